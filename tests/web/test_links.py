"""A link means a command, and what it holds is only ever data."""

import re
import shutil
from pathlib import Path
from urllib.parse import quote

import pytest

from antiquiz.cli.arguments import parse
from antiquiz.cli.main import main
from antiquiz.errors import InputError
from antiquiz.files.gamefile import shipped_games
from antiquiz.web.links import command_for
from tests.helpers import SAMPLES


@pytest.fixture
def site(tmp_path):
    """With a teacher's lessons, a game of theirs, and a deck of the paper's game."""
    lessons = tmp_path / "site" / "lessons" / "optics"
    shutil.copytree(SAMPLES / "homework-of-every-kind", lessons)
    (lessons / "games").mkdir()
    shutil.copy(shipped_games()["trine"], lessons / "games" / "Mine.toml")
    assert main(["run", "--backend=manila", f"--save={tmp_path}/site/deck.json"]) == 0
    return tmp_path / "site"


def meaning(query, site=Path("no site")):
    return parse(command_for(query, site))


@pytest.mark.parametrize(
    "query, command, subject",
    [
        ("", None, {}),
        ("?utm_source=mail&hardware&deck=/etc/passwd", None, {"hardware": None, "deck": None}),
        ("?lesson=5", "learn", {"lesson": "5"}),
        ("?lesson=--reset", "learn", {"lesson": "--reset", "reset": None}),
        ("?game=Trine", "play", {"game": str(shipped_games()["trine"])}),
        ("?game", "play", {"game": None}),
        ("?puzzle=WEEK3", "puzzle", {"puzzle": "WEEK3"}),
        ("?puzzle=7", "puzzle", {"puzzle": "7"}),
        ("?puzzle=daily", "puzzle", {"puzzle": "daily"}),
        ("?homework=week3@2&name=Marie+Curie", "quiz", {"code": "week3@2", "name": "Marie Curie"}),
        ("?homework=w.L1-3+6&name=--plain", "quiz", {"code": "w.L1-3+6", "plain": None}),
    ],
)
def test_what_a_link_opens(query, command, subject):
    arguments = meaning(query)
    assert arguments.command == command
    assert {key: getattr(arguments, key) for key in subject} == subject


@pytest.mark.parametrize("subject", ["game", "puzzle", "homework"])
@pytest.mark.parametrize("value", [str(shipped_games()["trine"]), "../deck.json", "--help", "~"])
def test_a_path_or_an_option_is_refused(subject, value, site):
    with pytest.raises(InputError, match=r"has no|is not a code"):
        command_for(f"?{subject}={quote(value)}&name=A", site)


@pytest.mark.parametrize(
    "query, words", [("?lesson=1&game=trine", "one thing"), ("?homework=week3", "your name")]
)
def test_a_bad_link_gets_a_clear_word(query, words):
    with pytest.raises(InputError, match=words):
        meaning(query)


def test_each_student_and_code_has_one_hand_in(tmp_path):
    def handin(code, name):
        return Path(meaning(f"?homework={code}&name={quote(name)}").out)

    first = handin("week3", "Marie Curie")
    assert handin("WEEK3", "curie, marie") == first
    others = [
        handin("week3@2", "Marie Curie"),
        handin("week3", "../../Marie"),
        handin("week3", "Marie-Curie"),
    ]
    assert first not in others
    assert {other.parent.parent for other in others} == {first.parent.parent}


@pytest.mark.parametrize("query", ["", "?lesson=1", "?game", "?puzzle=1", "?puzzle=mine"])
def test_the_teachers_lessons_and_deck_go_with_every_link(query, site):
    arguments = meaning(query, site)
    assert Path(arguments.lessons) == site / "lessons" / "optics"
    assert Path(arguments.deck) == site / "deck.json"


def test_a_game_that_the_deck_lacks_is_refused(site):
    with pytest.raises(InputError, match="no shots of the game"):
        command_for("?game=mine", site)
    (site / "deck.json").unlink()
    for name in ("mine", "games/Mine.toml"):
        assert Path(meaning(f"?game={name}", site).game).name == "Mine.toml"


def test_homework_is_from_the_teachers_lessons_unless_its_code_names_a_set(site):
    assert meaning("?homework=week3&name=A", site).lessons
    assert meaning("?homework=week3@1&name=A", site).lessons is None


def test_changed_questions_begin_a_new_hand_in(site):
    before = meaning("?homework=week3.Q1&name=A", site).out
    lesson = site / "lessons" / "optics" / "01-every-kind.md"
    lesson.write_text(
        re.sub(r"(?m)^## .*", r"\g<0>\nThink first.", lesson.read_text("utf-8")), "utf-8"
    )
    assert meaning("?homework=week3.Q1&name=A", site).out != before
