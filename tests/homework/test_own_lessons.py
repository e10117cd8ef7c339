"""Homework from a teacher's own lessons."""

import shutil
from pathlib import Path

import pytest

from antiquiz.homework.assignment import assignment, check_for, own_bank

LESSON = """# Tilts
## Chance
The state is {angle}° from 0. What is the chance of 0?
- draw: `angle = steps(10, 170, 1)`
- show: `qubit(angle)`
- chance: `born(angle)`
- wrong: `cos(angle)^2` | Forgets to halve the angle | Halve it.
- solution: It is {born(angle)}.
## Count
What is twice {n}?
- draw: `n = steps(1, 500, 1)`
- count: `2 * n`
- solution: It is {2 * n}.
## Dial
Find the side.
- show: `tilt()`
- angle: `90`
- solution: There.
"""
NAME = "Marie Curie"


def write(text):
    Path("mine").mkdir(exist_ok=True)
    Path("mine/0-read-first.md").write_text("# No questions\n## Text\nWords.", encoding="utf-8")
    Path("mine/1-tilts.md").write_text(text, encoding="utf-8")


@pytest.fixture
def handed_in(cli):
    """The student has the lessons in a folder of another name."""
    write(LESSON)
    Path("class.txt").write_text(NAME, encoding="utf-8")
    made = cli("assign", "class.txt", "--code", "w", "--out", "out", "--lessons", "mine", "--json")
    [student] = made.json["students"]
    shutil.copytree("mine", "mine (1)")
    check = check_for(assignment("w", own=own_bank(Path("mine"))), NAME)
    command = "quiz", "w", "--name", NAME, "--check", check, "--out", "a.json", "--plain"
    assert cli(*command, "--lessons", "mine (1)", typed="\n".join(student["answers"])).code == 0
    return command


def graded(cli):
    return cli("grade", "a.json", "--lessons", "mine", "--json")


def test_from_assign_to_grade_with_the_questions_that_can_be_printed(cli, handed_in):
    ran = graded(cli)
    assert ran.json["students"] == [{"name": NAME, "score": 2, "out_of": 2, "remark": ""}]
    assert not ran.err


def test_the_numbers_never_change():
    write(LESSON)
    questions = assignment("w", own=own_bank(Path("mine"))).questions(NAME)
    assert [posed.parameters for posed in questions] == [{"angle": 84.0}, {"n": 334.0}]
    assert check_for(assignment("w", own=own_bank(Path("mine"))), NAME) == "u9v-v37-tf2"


def test_forgetting_the_lessons_is_said(cli, handed_in):
    assert "with --lessons" in cli("grade", "a.json").err
    assert "with --lessons" in cli(*handed_in).err


def test_a_changed_answer_is_noticed_by_quiz_and_by_grade(cli, handed_in):
    write(LESSON.replace("`2 * n`", "`3 * n`"))
    ran = graded(cli)
    assert ran.json["students"][0]["score"] == 1
    assert "lessons have changed" in ran.json["students"][0]["remark"]
    assert "have changed since 1 student got them" in ran.err
    assert "not the lessons that your sheet" in cli(*handed_in, "--lessons", "mine").err


@pytest.mark.parametrize("old, new", [("## Count", "## Double"), ("- show: `tilt()`\n", "")])
def test_with_other_questions_nothing_is_marked(cli, handed_in, old, new):
    write(LESSON.replace(old, new))
    ran = cli("grade", "a.json", "--lessons", "mine")
    assert ran.code == 2
    assert "have changed since" in ran.err


def test_a_better_solution_or_other_line_ends_are_no_change(cli, handed_in):
    mended = LESSON.replace("Halve it.", "Halve it first.").replace("It is", "That makes")
    Path("mine/1-tilts.md").write_bytes(mended.replace("\n", "\r\n").encode("utf-8-sig"))
    assert not graded(cli).err


def test_marks_choose_the_questions_and_a_marked_dial_is_refused(cli):
    write(LESSON.replace("- count:", "- homework: 1\n- count:"))
    assert [step.title for step in assignment("w", own=own_bank(Path("mine"))).steps] == ["Count"]
    command = "quiz", "w", "--name", NAME, "--out", "a.json", "--plain", "--lessons", "mine"
    assert "no question for homework" in cli("quiz", "w.L1", *command[2:]).err
    write(LESSON + "- homework: 1\n")
    assert "only a still picture" in cli(*command).err
