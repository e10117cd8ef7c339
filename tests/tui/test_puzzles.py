"""Puzzles in the app."""

import re

import pytest

from antiquiz.puzzles.finding import shipped_puzzles
from antiquiz.puzzles.stars import Stars
from tests.tui.driver import running

SCORE = re.compile(r"\d\.\d+%")


def table_rows(puzzle):
    return len(puzzle.game.hints) if puzzle.game.exclude is None else 0


def test_the_score_is_hidden_until_the_commit_and_stars_are_kept():
    with running() as user:
        user.press("z", "enter", "t")
        page = user.page
        assert page.puzzle.tip[:20] in user.prose
        assert not SCORE.search(user.text)
        user.press("enter")
        assert "☆☆☆ You win" in user.text
        user.press("right")
        best = round(page.attempt.result.best_choice.axes[0])
        user.press("r")
        tens, ones = divmod((best - round(page.choice.axes[0])) % 180, 10)
        user.press(*["shift+right"] * tens, *["right"] * ones, "enter")
        assert "★★★ You win" in user.text
        assert "certified optimum" in user.text
        user.press("enter")
        assert "Puzzle 2" in user.text
        user.press("escape")
        assert "★★★" in user.line_with(page.puzzle.title)
        user.press("escape")
        assert "★ 3 of" in user.text
    assert Stars(pytest.fail).of(page.puzzle.key) == 3


@pytest.mark.parametrize(
    "length",
    [
        lambda puzzle: len(puzzle.story) // 40 + len(puzzle.game.inputs),
        lambda puzzle: len(puzzle.story) // 40 + len(puzzle.game.inputs) + table_rows(puzzle),
        lambda puzzle: len(puzzle.why),
    ],
)
def test_the_longest_puzzles_fit_the_smallest_window_before_and_after_the_commit(length):
    with running("puzzle", max(shipped_puzzles(), key=length).label) as user:
        for key in ("w", "enter", "a"):
            user.press(key)
            screen = user.text
            for column in user.page.query("Board > Horizontal > Vertical"):
                assert column.virtual_size.height <= column.size.height, screen


@pytest.mark.parametrize(
    "keys, axes",
    [
        ("1 3 0", [130]),
        ("- 5 9 backspace 0", [-50]),
        ("2 2 . 5", [22.5]),
        ("p i / 3", [60]),
        ("4 0 right 7", [7]),
        ("w tab 1 0 0", [0, 100, -120]),
        ("1 0 space 1 3 0 space 2 5 0", [10, 130, -110]),
    ],
)
def test_typed_angles_are_what_is_committed(keys, axes):
    with running("puzzle", 2) as user:
        user.press(*keys.split(), "enter", "9")
        assert user.page.attempt.result
        assert user.page.choice.axes == pytest.approx(axes)


def test_half_an_angle_commits_nothing():
    with running("puzzle", 1) as user:
        user.press("-", "enter")
        assert user.page.attempt.result is None


def test_the_answer_comes_on_request_and_copying_it_earns_nothing():
    with running("puzzle", 1) as user:
        user.press("a", "enter")
        assert "130°" not in user.text
        assert "Wins, %" not in user.text
        user.press("a")
        assert "130°" in user.text
        user.press("r", *"130", "enter")
        assert "You win 75.00%" in user.text
        assert "★" not in user.text


def test_arrows_in_a_half_circle_cannot_be_committed():
    with running("puzzle", 1) as user:
        user.press("w", *["shift+right"] * 7, "enter")
        assert "half circle" in user.prose
        assert user.page.attempt.result is None


def test_a_shared_code_opens_the_same_puzzle_and_a_bad_one_is_refused():
    with running("puzzle") as user:
        user.press("d")
        daily = user.page.puzzle
        user.press("escape", "c", *daily.label.lower(), "enter")
        assert user.page.puzzle.key == daily.key
        user.press("escape", "c", *"[/", "enter")
        assert '"[/"' in user.text


def test_a_pasted_angle_is_taken():
    with running("puzzle", 1) as user:
        user.write("\x1b[200~130\n\x1b[201~")
        user.press("enter")
        assert "★★★ You win" in user.text
