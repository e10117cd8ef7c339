"""The lab's sandbox in the app."""

import re

import pytest

from antiquiz import load_game
from tests.tui.driver import running


@pytest.mark.parametrize("size", [(80, 24), (110, 32), (160, 45)])
def test_the_scores_follow_the_keys_and_undo(size):
    with running(size=size) as user:
        user.press("l")
        user.until("+1.35")
        assert not user.overflow
        user.press("r", "g")
        user.until("85.36%")
        assert "say A if red, B if blue" in user.text
        assert not user.overflow
        user.press("u", "x", "enter")
        user.answer("105")
        user.until("Dare met")
        user.press("down", "down", "shift+right", "shift+right", "shift+right")
        user.until("+3.87")
        user.press("r", "2", "x")
        user.until("No such game")
        user.press("p")
        assert user.prose.count("but B has 1") == 2
        user.press("u", "u", "escape", "l")
        user.until("+3.87")


def test_the_mouse_does_it_too():
    with running() as user:
        user.press("l")
        user.until("+1.35")
        user.click("25%")
        user.click("→ change  n")
        user.until(lambda: re.search(r"A +45° +30%", user.text), seconds=5)
        column, row = user.place_of("● B")
        user.drag((column, row), (column - 3, row), (column - 6, row))
        assert user.page.sandbox.states[1].angle > 170
        user.click("undo")
        user.until(lambda: user.page.sandbox.states[1].angle == 135, seconds=5)
        user.click("p play")
        user.until("Play · My game")


def test_the_ways_on(tmp_path, monkeypatch):
    monkeypatch.setattr("antiquiz.tui.app.NOTE_SECONDS", 0.1)  # the note would cover the scores
    with running() as user:
        user.press("l", "n", "s")
        user.answer(str(tmp_path / "five"))
        assert len(load_game(tmp_path / "five.toml").inputs) == 5
        user.press("o", "f")
        user.answer("tetrahedron")
        assert "do not lie on one Bloch circle" in user.prose
        user.answer("sideways")
        user.until("+20.00")
        for keys, words in (("z", "Puzzle"), ("1", "Born table"), ("2", "Readout error")):
            user.press(keys)
            user.until(words)
            user.press("escape")
        user.press("3")
        assert "press b" in " ".join(user.prose.split())
        user.press("b", "2")
        user.until("manila (simulated model")


def test_q_asks_before_it_loses_a_game_and_the_noise_page_names_its_own():
    with running() as user:
        user.press("l", "x", "q")
        user.until("Your game is not saved")
        user.press("s")
        user.answer("mine")
        assert len(load_game("mine.toml").inputs) == 3
        assert not user.page.bench.is_unsaved
        user.press("2")
        assert "the paper's game" in user.lines[0]
