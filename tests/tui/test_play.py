"""Free play and the lab in the app."""

import re
from pathlib import Path

import pytest

from tests.helpers import GAMES
from tests.tui.driver import play_round, running

VERDICT = re.compile("Best guess, and you win|Best guess, bad luck|Lucky|You lose")
# The scoreboard of someone who has made only the best guesses, with the best measurement for 60°.
FLAWLESS = re.compile(r"estimate \d+ to 63.4%, best 63.4%; lost 0.0 measuring, 0 to \d+ guessing")
# The review's ✓ for one good guess, or ✓×3 for three.
TICKS = re.compile(r"✓(?:×(\d+))?")
# An answer of twelve-qutrits.toml, its bar and its chance.
BAR = re.compile(r"s\d+ [ █▌]+\d+%")
BRAILLE = re.compile("[\u2801-\u28ff]")


def test_a_newcomer_is_in_a_round_in_two_keys_and_sees_the_events_in_order():
    with running("--seed", 3) as user:
        user.press("p", "enter")
        assert "▶ 2 Outcome" in user.text
        assert "✗" not in user.text
        assert "is ruled out" not in user.text
        user.press("1", "a", "c")
        assert "1 Measure standard" in user.text
        assert user.page.session.choice.kind == "standard"
        assert "Finish a round first" in user.text
        user.press("enter")
        assert "-a is ruled out" in user.text
        assert "★" not in user.text
        assert "█" not in user.text
        user.press("2")
        assert "Guess an answer that is still in play" in user.text
        user.click("3 +b")
        for words in ("the state was +b", "Lucky, but ν would have said +a", "█", "50%"):
            assert words in user.text
        assert "you 1, ν 0, of 1 round" in user.text


def test_a_whole_match_its_scoreboard_and_its_review():
    with running("play", "--seed", 5, "--theta", 60) as user:
        user.press("a")
        verdicts = set()
        for number in range(16):
            played = play_round(user, best=number < 12)
            assert played.measurement.name == "anticipative"
            assert not user.overflow
            verdicts.add(VERDICT.search(user.text)[0])
            if number == 11:
                assert FLAWLESS.search(user.text)
        wins = sum(played.won for played in user.page.session.match.rounds)
        assert len(verdicts) >= 3
        assert f"you {wins}, " in user.text
        assert "to 63.4%" not in user.text
        user.press("r")
        assert "16 rounds with this measurement, 12 guessed as ν would" in user.text
        table = user.text.partition("not +a")[2]
        assert sum(int(times or 1) for times in TICKS.findall(table)) == 12


def test_a_seed_repeats_a_match_whatever_side_trips_are_taken():
    def match(*side_trip):
        with running("play", "--seed", 8, "--backend", "manila") as user:
            user.press(*side_trip)
            rounds = [play_round(user) for _ in range(5)]
        return [(played.input, played.outcome, played.hint) for played in rounds]

    assert match() == match("f", "escape", "l", "3", "enter", "escape")


def test_own_axes_theta_and_k_and_the_lab_follow_the_keys():
    with running("play", "--seed", 1) as user:
        user.press("shift+right", "shift+right", *["right"] * 7)
        assert re.search(r"u 27° +59.68%", user.text)
        user.press("x", "tab", "left")
        assert "[u 26°] v -63°" in user.text
        user.press("x", "k", "t")
        user.answer("100")
        assert "at most 90°" in user.text
        user.answer("pi/3")
        user.press("l")
        assert "θ = 60° · k = 2" in user.text
        assert "+u" in user.text
        assert not user.overflow
        user.press("a", "k", "k", "k")
        assert "0.106  0.019  0.123  0.002" in user.text
        assert "+a > +b > -b > -a" in user.text
        assert "+0.88" in user.text
        user.press(*"++++++")
        assert "+1.35" in user.text
        user.press("2", "shift+right", "shift+right")
        assert "above a noiseless" in user.text
        user.press("shift+right")
        assert "below a noiseless" in user.text
        assert "ends at 2.57%" in user.text
        user.press("3", "enter")
        assert "400 circuits × 20,000 shots on simulator" in user.text
        assert user.text.count("holds") == 3


def test_the_lab_warns_of_a_small_run_before_it_starts():
    with running("play", "--backend", "manila") as user:
        assert "chance to win without noise" in user.text
        user.press("l", "3")
        assert "Undecided in about 30% of runs" in user.text
        assert not user.overflow


def test_fast_forward():
    with running("play", "--seed", 1) as user:
        user.press("f")
        assert re.search(r"anticipative +100,000 +59,\d+ .* 59.69%", user.text)
        assert "Luck alone rarely" in user.text


def test_switching_to_the_model_showing_a_circuit_and_explaining_noise():
    with running("play", "--seed", 2) as user:
        user.press("b", "2")
        session = user.page.session
        assert "manila (simulated model, qubit 0)" in user.text
        while not session.measure().forbidden:
            session.show_hint()
            session.guess(session.round.best[0])
        user.press("enter", str(session.round.best[0] + 1))
        assert "That was noise" in user.text
        assert not user.overflow
        user.press("c")
        assert "Ry(" in user.text
        assert "Transpiled for manila" in user.text
        user.press("escape", "b", "4")
        user.answer("fake_[/nothing")
        assert "no snapshot" in user.text
        assert "Shots: manila" in user.text


@pytest.mark.parametrize("key", "234567")
def test_every_shipped_game_plays_from_the_list(key):
    with running("play", "--seed", 1) as user:
        user.press("g", key)
        game = user.page.session.choice.game
        assert game.about[:25] in user.text
        assert not user.overflow
        for name in game.inputs:
            assert f" {name}" in user.text
        for measurement_key in "sa":
            user.press(measurement_key)
            assert play_round(user).optimal
            assert "Best guess" in user.text
            assert not user.overflow


def test_twelve_answers_fit():
    with running("play", GAMES / "twelve-qutrits.toml", "--seed", 1, "--backend", "manila") as user:
        play_round(user)
        assert user.text.count("✗ s") == 6
        assert len(BAR.findall(user.text)) == 9
        assert not user.overflow
        user.press("r")
        assert "✓" in user.text.partition("ruled out  ")[2]


def test_names_that_look_like_markup_stay_text():
    names = ["[/", "[b]x", "量子"]
    text = 'name = "[/b] [@click=app.quit]"\n'
    for x, name in enumerate(names):
        text += f'[[inputs]]\nname = "{name}"\nket = [1, {x}]\n'
    Path("odd.toml").write_text(text, encoding="utf-8")
    with running("play", "odd.toml") as user:
        play_round(user)
        for key in "rlc":
            user.press(key)
            assert any(name in user.text for name in names)
            user.press("escape")
        assert "[/b] [@click=app.quit]" in user.text
        for name in names:
            assert name in user.text


@pytest.mark.parametrize(
    "keys", ["", "p", "p enter enter", "p f", "p r", "p b", "l", "l 2", "?", "6 pagedown"]
)
def test_every_screen_survives_shrinking_and_comes_back_the_same(keys):
    with running("--seed", 1) as user:
        user.press(*keys.split())
        before = user.text
        for size in ((40, 12), (3, 2), (200, 60), (80, 24)):
            user.resize(*size)
        user.until(lambda: user.text == before, seconds=10)


def test_light_theme_no_braille_and_the_glossary():
    with running("play", "--seed", 1) as user:
        assert BRAILLE.search(user.text)
        assert user.app.current_theme.dark
    with running("play", "--no-braille", "--theme", "light") as user:
        assert not user.app.current_theme.dark
        assert not BRAILLE.search(user.text)
        user.press("l", "ctrl+t")
        assert user.app.current_theme.dark
        assert not BRAILLE.search(user.text)
        assert "▀" in user.text
        user.press("?", "pagedown")
        assert "ν (nu)" in user.text


def test_every_kind_of_picture_is_drawn_without_colour(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    with running("play", "--seed", 1) as user:
        for keys, words in (
            ("f", "95% interval"),
            ("escape l", "Born table"),
            ("2", "Readout"),
            ("3 enter", "holds"),
        ):
            user.press(*keys.split())
            assert words in user.text
