"""Free play and the lab in the app."""

import re
from pathlib import Path

import pytest
from textual import events
from textual.geometry import Size

from tests.helpers import GAMES
from tests.tui.driver import play_round, running

VERDICT = re.compile("Best guess, and you win|Best guess, bad luck|Lucky|You lose")
# The review's ✓ for one good guess, or ✓×3 for three.
TICKS = re.compile(r"✓(?:×(\d+))?")
# An answer of twelve-qutrits.toml, its bar and its chance.
BAR = re.compile(r"s\d+ [ █▌·]+<?\d+%")
BRAILLE = re.compile("[\u2801-\u28ff]")


def test_a_newcomer_is_in_a_round_in_two_keys_and_guesses_by_clicking_a_card():
    with running("--seed", 3) as user:
        user.click("Play")
        assert "%" not in user.text  # the scores are for the debrief
        user.press("enter", "a")
        assert user.page.session.choice.kind == "standard"
        assert "Finish this round first" in user.text
        user.press("c")
        assert "Finish a round first" in user.text
        assert "✗ -a" in user.text
        assert "★" not in user.text
        assert "█" not in user.text
        user.click("✗ -a")
        assert "Guess an answer that is still in play" in user.text
        user.click("─ 3 ")
        for words in ("The state was +b", "Lucky, but ν would have said +a", "█", "50%"):
            assert words in user.text
        assert "you 1, ν 0" in user.text
        user.press("e")
        assert re.search(r"\+b +25% +25% +33% +25%", user.text)
        assert not user.overflow


def test_a_match_ends_in_a_debrief_whose_advice_can_be_taken_and_one_can_play_on():
    with running("play", "--seed", 5, "--theta", 60) as user:
        session = user.page.session
        verdicts = set()
        for number in range(12):
            play_round(user, best=True)
            verdicts.add(VERDICT.search(user.text)[0])
            assert f"Best guesses  {number + 1} of {number + 1}" in user.text
        assert len(verdicts) == 2
        user.press("enter")
        assert "12 best guesses in 12 rounds" in user.text
        assert "62.50%" in user.line_with("standard")  # (3 + cos² 30°)/6
        assert "63.38%" in user.line_with("anticipative")  # (4 + √13)/12
        assert not user.overflow
        user.press("t")
        assert play_round(user, best=False).measurement.name == "anticipative"
        assert "Best guesses  0 of 1" in user.text
        user.press("s", "r")
        assert "12 rounds with this measurement, 12 guessed as ν would" in user.text
        table = user.text.partition("not +a")[2].partition("Your guesses")[0]
        assert sum(int(times or 1) for times in TICKS.findall(table)) == 12
        assert len(session.match.rounds) == 13


def test_a_large_window_fills_in_the_guesses_beside_nu_and_shows_the_working():
    with running("play", "--seed", 3, size=(160, 50)) as user:
        user.press("enter")
        assert "✓" not in user.text.partition("Your guesses beside ν")[2].partition("✓ as ν")[0]
        user.press("3")
        assert re.search(r"\+a +· +\+b ✗ \+a +· +·", user.text)
        # Outcome +a comes from +a half the time, and hint "not -a" a third of the time.
        assert re.search(r"\+a +25% +50% +33% +50%", user.text)
        assert re.search(r"1 +\+a +not -a +\+b +\+a +\+b +won", user.text)


def test_three_arrows_are_played_and_half_a_circle_is_explained():
    with running("play", "trine", "-k", 0, "--seed", 1) as user:
        user.click("three arrows")
        assert user.text.count("0.667") == 3
        user.press("tab", *["shift+left"] * 7, "enter")
        assert "half circle" in user.prose
        assert not user.overflow
        assert user.page.session.round is None
        for key in "lrf":
            user.press(key)
            assert "half circle" in user.prose
            user.press("escape")
        user.press(*["shift+right"] * 7)
        assert play_round(user).measurement.outcomes == ("u", "v", "w")
        user.press("l")
        assert "ν wins 66.67%" in user.text


def test_an_axis_is_dragged_and_a_sphere_is_turned():
    with running("play", "--seed", 1) as user:
        left = user.place_of("+b ●")
        right = user.place_of("● +a")
        user.drag((left[0] + 3, left[1]), right)
        assert user.page.choice.kind == "own"
        assert user.page.choice.axes[0] == pytest.approx(45, abs=5)
    with running("play", "tetrahedron", "--seed", 1) as user:
        before = user.text
        user.press("v")
        turned = user.text
        user.drag((12, 9), (20, 9))
        assert len({before, turned, user.text}) == 3
        assert user.page.choice.kind == "standard"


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
        assert re.search(r"▶ u +27°", user.text)
        user.press("x", "tab", "left")
        assert re.search(r"▶ u +26°", user.text)
        assert re.search(r"  v +-63°", user.text)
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
        user.press("l", "3")
        assert "Undecided in about 30% of runs" in user.prose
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
        session.show_hint()
        user.press("enter", str(session.round.best[0] + 1))
        assert "That was noise" in user.prose
        assert "These chances leave out the noise" in user.text
        assert not user.overflow
        user.press("c")
        assert "Ry(" in user.text
        assert "Transpiled for manila" in user.text
        user.press("escape", "b", "4")
        user.answer("fake_[/nothing")
        assert "no snapshot" in user.text
        assert "manila (simulated model" in user.text


def test_every_shipped_game_plays_from_the_list():
    with running("play", "--seed", 1) as user:
        for key in "234567":
            user.press("g", key)
            game = user.page.session.choice.game
            assert game.about[:25] in user.text
            assert not user.overflow
            for name in game.inputs:
                assert name in user.text
            user.press("a")
            assert play_round(user).optimal
            assert "Best guess" in user.text
            assert not user.overflow


def test_twelve_answers_fit():
    with running("play", GAMES / "twelve-qutrits.toml", "--seed", 1, "--backend", "manila") as user:
        play_round(user)
        assert user.text.partition("Best guesses")[2].count("✗ s") == 3
        assert len(BAR.findall(user.text)) == 9
        user.press("pagedown")
        user.press("enter")
        played = user.page.session.round
        user.press("123456789abc"[played.in_play[-1]])
        assert user.page.session.round.guess == played.in_play[-1] >= 9
        assert " s12 " in user.text.partition("Best guesses")[0]  # the picture scrolls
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
    "keys", ["", "p enter", "p enter 1 d", "p f", "p b", "l", "?", "6 pagedown", "z enter enter"]
)
def test_every_screen_survives_shrinking_and_comes_back_the_same(keys):
    with running("--seed", 1) as user:
        user.press(*keys.split())
        user.until(lambda: "solving…" not in user.text)
        before = user.whole_text
        for size in ((3, 2), (160, 50), (80, 24)):
            user.resize(*size)
        user.until(lambda: user.text == before, seconds=10)


@pytest.mark.parametrize("keys", ["", "b", "t", "?"])
def test_a_screen_settles_at_the_size_of_the_window_though_an_older_size_waits(keys, monkeypatch):
    with running("play") as user:
        user.press(*keys.split())
        before = user.whole_text
        screen = user.page
        lay_out = screen._refresh_layout
        sizes = []

        def counted(size=None, scroll=False):
            sizes.append(size)
            if len(sizes) < 20:  # or an endless round would hang the test
                lay_out(size, scroll)

        async def resize_twice():
            older, present = Size(100, 30), Size(80, 24)
            screen.post_message(events.Resize(older, older))
            screen.call_later(lambda: None)  # Textual would merge two that are neighbours
            screen.post_message(events.Resize(present, present))

        monkeypatch.setattr(screen, "_refresh_layout", counted)
        user.do(resize_twice())
        assert user.text == before
        assert 0 < len(sizes) < 20


def test_light_theme_and_no_braille():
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


def test_the_graphs_of_chromatic_are_drawn_in_the_app_and_in_plain_mode(cli):
    with running("play", "chromatic") as user:
        user.press("l")
        user.until("esc back")
        assert "●───●" in user.text.partition("paw")[2]
    assert "●───●" in cli("play", "chromatic", "--plain").out
