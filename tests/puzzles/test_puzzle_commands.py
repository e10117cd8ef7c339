"""`antiquiz puzzle` in plain mode, and `antiquiz check` on good and bad puzzles."""

import json
from pathlib import Path

import pytest

import antiquiz as aq
from antiquiz.course.check import Findings
from antiquiz.course.check_puzzles import check_puzzles
from antiquiz.puzzles.attempt import marking_of
from antiquiz.puzzles.finding import find_puzzle
from antiquiz.puzzles.posing import puzzle_from_game
from antiquiz.puzzles.puzzle import shipped_keys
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
BARE = GOOD[GOOD.index("exclude") :]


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


def test_the_answer_comes_on_request_and_copying_it_earns_nothing(cli):
    assert "130°" not in cli("puzzle", 1, "--plain", typed="answer\ncommit\n").out
    ran = cli("puzzle", 1, "--plain", typed="commit\nanswer\nretry\ncommit 130\n")
    assert "The best is an axis at 130°." in ran.out
    assert "You have 0 of the" in ran.out
    assert "Puzzle 2: " in cli("puzzle", "--plain").out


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
        ('tip = "Think."', "tip = [1]", "tip"),
        ("angle = 70", "length = 1", "exactly one of `angle`"),
        ("version = 1", "version = 2", "newer antiquiz"),
    ],
)
def test_what_the_check_finds(old, new, problem):
    assert problem in "\n".join(check_puzzles([saved(GOOD.replace(old, new))]))


def test_the_check_finds_a_peak_that_is_too_narrow(monkeypatch):
    monkeypatch.setattr("antiquiz.course.check_puzzles.SLACK", 12)  # this one is 10° wide each way
    [problem] = check_puzzles([saved(GOOD)])
    assert "three stars are lost" in problem


def test_the_check_takes_the_puzzles_of_a_teachers_folder(cli):
    Path("mine/puzzles").mkdir(parents=True)
    saved(GOOD, "mine/good.toml")
    saved(GOOD.replace("70", "190"), "mine/puzzles/bad.TOML")
    saved(BARE.replace("70", "190"), "mine/only-a-game.toml")
    report = json.loads(cli("check", "mine", "--json").out)
    assert report["puzzles"] == 2
    assert report["problems"]
    assert all("bad.TOML" in problem for problem in report["problems"])


@pytest.mark.parametrize("text, story", [(GOOD, "Tell them apart."), (BARE, "Find the meas")])
def test_a_file_is_posed_with_or_without_a_story(cli, text, story):
    ran = cli("puzzle", saved(text), "--plain", typed="tip\ncommit 130\n")
    assert story in ran.out
    assert "★★★ You win 75.00%" in ran.out
    assert "You have 0 of" in ran.out


def test_a_number_or_a_code_comes_before_a_file_of_that_name():
    for name in ("2", "T001"):
        assert find_puzzle(str(saved(GOOD, name))).title != "Two"
        assert find_puzzle(f"./{name}").title == "Two"
        assert not find_puzzle(f"./{name}").is_endless


def test_stars_go_with_a_files_game_and_not_with_its_name():
    def key(text, name="01-two-states.toml"):
        return find_puzzle(str(saved(text, name))).key

    assert key(GOOD) == key(BARE, "moved.toml")
    others = [key(GOOD.replace("70", new)) for new in ("71", "70, prior = 2", "70, length = 0.9")]
    keys = [key(GOOD), *others, *shipped_keys()]
    assert len(set(keys)) == len(keys)


def test_a_why_is_text_and_no_format(cli):
    path = saved(GOOD.replace("{best}", "{best}, {best.real} {a, b} { [bold]"))
    ran = cli("puzzle", path, "--plain", typed="commit 130\n")
    assert "It is 130°, {best.real} {a, b} { [bold]." in ran.out


def test_a_puzzle_file_opens_as_a_game(cli):
    game = aq.load_game(saved(GOOD))
    assert game.name == "Two"
    assert aq.solve(game).upper_bound == pytest.approx(3 / 4)
    assert cli("play", saved(GOOD), "--plain").code == 0


@pytest.mark.parametrize(
    "state, vector",
    [
        ("angle = 90", [1, 0, 0]),
        ('angle = "pi/2"', [1, 0, 0]),
        ("angle = 180, length = 0.5", [0, 0, -0.5]),
    ],
)
def test_an_angle_is_read_and_saved_as_one(state, vector):
    game = aq.load_game(saved(BARE.replace("angle = 70", state)))
    assert game.states[1] == pytest.approx(aq.bloch(*vector))
    game.save("again.toml")
    assert "bloch" not in Path("again.toml").read_text(encoding="utf-8")
    assert aq.load_game("again.toml").states == pytest.approx(game.states, abs=1e-15)


@pytest.mark.parametrize("state", ["angle = 70.0001", "bloch = [0.6, 1e-6, 0]"])
def test_saving_rounds_no_state_to_an_angle(state):
    aq.load_game(saved(BARE.replace("angle = 70", state))).save("again.toml")
    assert "angle" not in Path("again.toml").read_text(encoding="utf-8")


def test_a_game_on_any_circle_makes_a_puzzle():
    inputs = [aq.Input("a", aq.bloch(1, 0, 0)), aq.Input("b", aq.bloch(0, 1, 0))]
    marking = marking_of(puzzle_from_game(aq.Game(inputs, exclude=0)).game)
    assert marking.landscape.highest_score == pytest.approx((2 + 2**0.5) / 4)


@pytest.mark.parametrize(
    "game, reason",
    [
        (lambda: aq.load_game("tetrahedron"), "one Bloch circle"),
        (lambda: aq.Game([aq.Input("a", [1, 0, 0]), aq.Input("b", [1, 1, 1])]), "one Bloch circle"),
        (lambda: aq.paper_game(k=3), "nothing to find"),
        (lambda: aq.Game([aq.Input(str(n), [1, n]) for n in range(13)]), "12"),
    ],
)
def test_why_a_game_makes_no_puzzle(game, reason):
    with pytest.raises(aq.InputError, match=reason):
        puzzle_from_game(game())
