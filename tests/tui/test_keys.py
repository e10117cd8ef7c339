"""Keys as terminals really send them, and the footer, help and palette that follow from them."""

import json
import threading
from pathlib import Path

import pytest

from antiquiz.errors import InputError
from antiquiz.play.round import Phase
from antiquiz.play.session import Session
from tests.tui.driver import running, watch_a_measurement

QUIZ = ("quiz", "week3", "--name", "Marie Curie", "--out", "curie.json")
BACKSPACE = "\x7f"
# The kitty protocol's codes for the keypad, with Num Lock on and no text field.
KEYPAD_POINT = "\x1b[57409;129u"
KEYPAD_SLASH = "\x1b[57410;129u"
KEYPAD_ONE = "\x1b[57400;129u"


def saved_answers():
    handin = json.loads(Path("curie.json").read_text(encoding="utf-8"))
    return [entry["answer"] for entry in handin["questions"]]


@pytest.mark.parametrize(
    "sent, first, third",
    [
        ("111\rb\r0.25\r", "111", "0.25"),
        (f"45{BACKSPACE}6\rb\r", "46", ""),
        (f"{KEYPAD_ONE}{KEYPAD_SLASH}2\rb\r0{KEYPAD_POINT}5\r", "1/2", "0.5"),
        ("\x1b[200~77\x1b[201~\rb\r", "77", ""),  # pasted
    ],
)
def test_keys_that_arrive_together_act_in_order(sent, first, third):
    with running(*QUIZ) as user:
        user.write("\r" + sent)
    assert saved_answers()[:3] == [first, "b", third]


def test_keys_wait_for_a_new_screen_a_dialog_and_slow_work():
    with running("--seed", 3, animated=True) as user:
        user.write("pt60\rg2a\r")
        session = user.page.session
        assert session.choice.game.name == "BB84"
        assert session.round.measurement.name == "anticipative"


def test_caps_lock_changes_no_key_but_types_capitals():
    with running() as user:
        user.write("PA")
        assert user.page.session.choice.kind == "anticipative"
        user.write("GFAb")
        assert user.app.focused.value == "Ab"


@pytest.mark.parametrize("letter, layout", [("с", "Russian"), ("ψ", "Greek")])
def test_on_another_layout_a_note_names_it_once_and_ctrl_c_quits(letter, layout):
    with running() as user:
        user.write(letter * 3)
        user.until(f"Your keyboard is set to {layout}")
        assert len(user.page.query("Toast")) == 1
        user.write(f"\x1b[{ord(letter)};5u")
        assert user.app.return_code == 0


def test_accents_and_typed_text_bring_no_note_about_the_layout():
    with running("play") as user:
        user.write("éßµtЖπ")
        assert user.app.focused.value == "Жπ"
        assert not user.app._notifications


def test_the_question_mark_opens_help_while_typing_and_help_lists_that_screens_keys():
    with running("learn", 5) as user:
        user.write("1?")
        assert "Skip this step" in user.text
        assert "Fast-forward" not in user.text
        user.press("escape")
        assert user.page.line.value == "1"
        user.press("escape", "p", "f1")
        assert "Skip this step" not in user.text
        user.press("pagedown")
        user.until("Fast-forward")
        user.press("end")
        user.until("auxiliary ensemble")


def test_every_key_in_the_footer_can_be_clicked():
    with running("play", size=(120, 36)) as user:
        user.press("l")
        user.click("a o pick")
        assert user.page.session.choice.kind == "anticipative"
        user.click("2 noise")
        assert "Readout error" in user.text


def test_the_palette_runs_a_command_of_the_screen():
    with running("play") as user:
        user.press("ctrl+p", *"three arr")
        user.until("key: w")
        user.press("enter")
        user.until(lambda: user.app.screen_stack[1].choice.has_arrows)


def test_the_animation_shows_the_coin_then_the_outcome_and_only_then_the_hint():
    with running("play", "--seed", 3, animated=True) as user:
        frames = [user.text for _ in watch_a_measurement(user)]
        assert "The coin is in the air" in frames[0]
        assert "The coin picks axis a." in frames[-2]
        assert "✓ Outcome" not in "".join(frames[:-1])
        assert "✓ Outcome +a" in frames[-1]
        assert "✗" not in "".join(frames)
        assert "✗ -a" in user.text


def test_the_animation_ends_by_itself_any_key_skips_it_and_it_can_be_turned_off():
    with running("play", "-k", 0, animated=True) as user:
        session = user.page.session
        user.press("enter")
        user.until(lambda: session.phase == Phase.GUESS)
        user.press("1", "enter", "j")
        assert session.phase == Phase.GUESS
        user.press("1", "enter", "2")
        assert session.round.guess == 1
        user.press("ctrl+n", "enter")
        assert session.phase == Phase.GUESS


def test_a_small_window_says_what_is_needed():
    with running("play", size=(79, 24)) as user:
        assert "needs a window of 80×24" in user.text
        assert "This one is 79×24" in user.text
        user.resize(80, 23)
        assert "This one is 80×23" in user.text
        user.resize(80, 24)
        assert "needs a window" not in user.text
        assert "Your measurement" in user.text


def test_escape_leaves_slow_work_even_behind_another_key(monkeypatch):
    may_end = threading.Event()

    def slow(_):
        may_end.wait()
        raise InputError("Too late.")

    monkeypatch.setattr(Session, "fast_forward", slow)
    with running("play") as user:
        play = user.page
        try:
            user.app.simulate_key("f")
            user.app.simulate_key("x")
            user.until("ν is playing")
            user.app.simulate_key("escape")
            user.until(lambda: user.page is play, seconds=10)
        finally:
            may_end.set()
