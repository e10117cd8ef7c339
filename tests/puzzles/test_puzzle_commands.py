"""`antiquiz puzzle` in plain mode, and `antiquiz check` on good and bad puzzles."""

from pathlib import Path

import pytest

from antiquiz.course.check import Findings
from antiquiz.course.check_puzzles import check_puzzles
from antiquiz.puzzles.stars import Stars

GOOD = """
version = 1
title = "Two"
story = "Tell them apart."
tip = "Think."
why = "It is {best}."
exclude = 0
inputs = [{ name = "a", angle = 10 }, { name = "b", angle = 70 }]
"""


@pytest.fixture
def no_lessons(monkeypatch):
    """The course takes long to check, and has tests of its own."""
    monkeypatch.setattr("antiquiz.course.check.check", lambda folder: Findings())


def saved(text, name="01-two.toml"):
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def test_a_dialogue(cli):
    ran = cli("puzzle", "--plain", typed="tip\n40\ncommit\nretry\n-50\nc\n\nq\nnot read\n")
    before, after = ran.out.split("☆☆☆ You win 50.00% of rounds.")
    assert ran.err == ""
    assert "Tip: " in before
    assert "75" not in before
    assert "★★★ You win 75.00% of rounds." in after
    assert "Puzzle 2: " in after
    assert "You have 3 of the" in after


def test_plain_mode_goes_on_where_stars_are_missing(cli):
    Stars(pytest.fail).record("two-states", 1, 0.7)
    assert "Puzzle 2: " in cli("puzzle", "--plain").out
    assert "★☆☆    70.00%" in cli("puzzle", "--list").out


@pytest.mark.parametrize(
    "line, complaint",
    [
        ("comit", 'Did you mean "commit"?'),
        ("1 2 3 4", "three arrows"),
        ("commit 0 10 20", "half circle"),
        ("commit 12x", "12x"),
        ("puzzle 99", "There is no puzzle"),
    ],
)
def test_a_bad_line_commits_nothing(cli, home, line, complaint):
    ran = cli("puzzle", 1, "--plain", typed=line + "\n")
    assert ran.code == 0
    assert complaint in ran.err
    assert not home.exists()


def test_an_unknown_puzzle_is_bad_input(cli):
    assert cli("puzzle", "trine", "--plain").code == 2


def test_the_check_counts_the_puzzles(cli, no_lessons, monkeypatch):
    monkeypatch.setattr("antiquiz.cli.commands.check.shipped_files", lambda: [saved(GOOD)])
    report = cli("check", "--json").json
    assert report == {"lessons": 0, "questions": 0, "problems": [], "puzzles": 1}


def test_a_bad_puzzle_fails_the_command(cli, no_lessons, monkeypatch):
    bad = saved(GOOD.replace("angle = 70", "angle = 190"))
    monkeypatch.setattr("antiquiz.cli.commands.check.shipped_files", lambda: [bad])
    ran = cli("check")
    assert ran.code == 2
    assert "01-two.toml: an axis on a earns three stars" in ran.out


@pytest.mark.parametrize(
    "old, new, problem",
    [
        ("angle = 70", "angle = 10", "a random axis does nearly as well"),
        ("angle = 70", "angle = -10", "an axis at 90° earns three stars"),
        ("exclude = 0", 'exclude = 0\nanswer_is = ["state"]', "no such try earns three stars"),
        ("Tell them apart.", "word " * 50, "`story` takes over 5 lines"),
        ("{best}", "{bset}", 'Did you mean "best"?'),
        ('tip = "Think."', "", "`tip` is missing"),
        ("angle = 70", "length = 1", "needs an `angle`"),
        ("version = 1", "version = 2", "newer antiquiz"),
    ],
)
def test_what_the_check_finds(old, new, problem):
    assert problem in "\n".join(check_puzzles([saved(GOOD.replace(old, new))]))


def test_the_check_finds_a_peak_that_is_too_narrow(monkeypatch):
    monkeypatch.setattr("antiquiz.course.check_puzzles.SLACK", 12)  # this one is 10° wide each way
    [problem] = check_puzzles([saved(GOOD)])
    assert "three stars are lost" in problem


def test_two_puzzles_may_not_share_their_stars():
    [problem] = check_puzzles([saved(GOOD), saved(GOOD, "02-two.toml")])
    assert "share stars" in problem
