"""Answers as students write them."""

from pathlib import Path

import pytest

from antiquiz import InputError
from antiquiz.course.lesson import load_course
from antiquiz.course.question import pose
from antiquiz.formulas.typed import parse_number
from antiquiz.homework.assignment import assignment
from antiquiz.homework.handins.typed import answer_in
from antiquiz.homework.pages.key import right_answer, tolerance


def posed(*settings):
    Path("mine").mkdir(exist_ok=True)
    lines = [
        "# One",
        "## Step",
        "How much?",
        *(f"- {line}" for line in settings),
        "- solution: So.",
    ]
    Path("mine/01-one.md").write_text("\n".join(lines), encoding="utf-8")
    return pose(load_course(Path("mine"))[0].steps[0], "")


@pytest.fixture(autouse=True)
def _in_a_folder(home):
    pass


RIGHT = {
    "chance: 0.386": ["0.386 (38.6%)", "38.6% (0.386)", "0.386(38.6%)", "p = 0.386 (38.6 %)."],
    "chance: 0.5": ["1/2 (50%)", "0.5 (1/2)", "½ or 50%"],
    "chance: 0.75": [
        *("0.75 (3/4)", "0.75（3/4）", "3/4 = 0.75 (75%)", "P(win) = 3/4 = 0.75", "3 wins in 4"),
        *("0.5(1+0.5)", "0.25(3)", "0.25·3", "0·75", "٠٫٧٥", "0.75.", "0.75 (cos(30)^2)"),
    ],
    "chance: 0.25": ["0.5(0.5)", "0.5 (0.5)", "1/2 (0.5)", "0.5 (1 - 0.5)", "0.5 (cos 60°)"],
    "chance: 7/12": ["0.58(3)", "7/12 ≈ 0.58", "7/12 (about 58%)", "58·3%"],
    "chance: 1/3": ["0.(3)", "1/3 = 0.333...", "80 of 240"],
    "chance: 2/3": ["2/3 = 0.667", "2/3 = 0.666"],
    "chance: 0.313": ["0.313 = 31.3%"],
    "chance: 0.428": ["0.428."],
    "chance: 0.553": ["0.553...", "0.553…"],
    "chance: cos(30)": ["cos 60/2"],
    "count: 80": ["80 (240/3)", "80 of 240", "80 times", "80 wins out of 240", "240*0.333 = 80"],
    "count: 125": ["125 of 500", "1/4 of 500", "25% of 500"],
    "count: 64": ["192/3 = 64"],
    "count: 44": ["44 wins"],
    "count: 12": ["12 wins", "12 rules"],
    "angle: 30": ["30° (π/6)", "pi/6 (30°)", "30° = 0.52 rad"],
    "number: 186.5": ["186.5 ms", "186.5ms"],
    "number: -0.5": ["ー０．５"],
    "number: 0.604": ["60.4%", "0.604 (60.4%)", "0.604 = 60.4%"],
    "number: 2.5": ["2.5%", "2.5 percentage points"],
}
WRONG = {
    "chance: 0.5": ["0.5(0.5)", "0.5 (0.5)", "0.5 (0.25)", "0.25 (50%)", "0.5 or 0.25"],
    "chance: 0.25": ["1/2 (50%)", "0.5 = 0.25", "0.25 = 0.5", "0.25(3)", "1/4 = 0.26"],
    "chance: 0.313": ["0.313 = 31.4%"],
    "chance: 0.6": ["0.6 = 1"],
    "count: 64": ["192/3 = 65", "192/4 = 64", "64 (65)"],
    "count: 240": ["80 of 240"],
    "angle: 30": ["30° = π/3"],
}


def cases(table):
    return [(asked, typed) for asked, answers in table.items() for typed in answers]


@pytest.mark.parametrize("asked, typed", cases(RIGHT))
def test_a_right_answer_is_right_also_from_a_spreadsheet(asked, typed):
    step = posed(asked)
    assert step.question.mark(typed).right
    assert answer_in(typed, lambda: step) == typed


@pytest.mark.parametrize("asked, typed", cases(WRONG))
def test_a_wrong_answer_is_wrong_and_says_how_it_was_read(asked, typed):
    mark = posed(asked).question.mark(typed)
    assert not mark.right
    assert mark.read_as


@pytest.mark.parametrize("typed", ["2 thirds", "2 thousands", "2 squared", "2 or more", "...", "="])
def test_words_that_change_the_value_are_not_dropped(typed):
    with pytest.raises(InputError):
        posed("count: 2").question.mark(typed)


def test_two_readings_are_no_way_to_bet_on_a_foreseen_mistake_too():
    both = "sqrt(1/8)/1(sqrt(2))"  # 0.5, or 0.25
    assert posed("chance: 0.25").question.mark(both).chosen == "0.25 = 25%"
    mark = posed("chance: 0.25", "wrong: 0.5 | Forgets the coin | No.").question.mark(both)
    assert (mark.right, mark.misconception) == (False, "Forgets the coin")


def test_a_rate_of_wins_does_not_pass_for_a_lead_in_points():
    assert not posed("number: 0.6", "within: 0.02").question.mark("60%").right


@pytest.mark.parametrize("key", ["the-proof/spend-the-budget", "the-theorem/what-one-effect-earns"])
def test_the_courses_numbers_that_are_chances_can_be_given_in_percent(key):
    [step] = [step for lesson in load_course() for step in lesson.steps if step.key == key]
    question = pose(step, "").question
    assert question.mark(f"{100 * question.right[0]:.1f}%").right


def test_what_the_key_prints_passes_to_its_very_edge():
    question = posed("chance: 0.311004", "within: 0.001").question
    assert (right_answer(question), tolerance(question)) == ("0.311", ["± 0.001"])
    passing = [
        typed for typed in ("0.3099", "0.310", "0.312", "0.3121") if question.mark(typed).right
    ]
    assert passing == ["0.310", "0.312"]


def test_options_and_files_keep_their_readings():
    assert parse_number("0.75 (3/4)") == 0.5625
    with pytest.raises(InputError):
        parse_number("3/4 = 0.75")


def test_the_learner_is_shown_what_was_typed_and_read(cli):
    posed("chance: 0.3")
    shown = cli("learn", "--lessons", "mine", "--plain", typed="0.4\n0.4(2)\n").out
    assert shown.count("You typed") == 1
    assert 'You typed "0.4(2)". Read as 0.4*2 = 0.8 = 80%' in shown


def test_the_teacher_is_shown_each_wrong_answer_that_is_more_than_a_number(cli):
    answers = [step.question.model for step in assignment("week3").questions("Marie Curie")]
    answers[0] = "7"
    answers[3] = "0.1 (20%)"
    answers[5] = "1/4 = 0.3"
    typed = "\n".join(answers) + "\n"
    cli("quiz", "week3", "--name", "Marie Curie", "--out", "c.json", "--plain", typed=typed)
    listed = cli("grade", "c.json", "--json").json["marked_wrong"]
    assert [(entry["question"], entry["answer"], entry["read_as"]) for entry in listed] == [
        (4, "0.1 (20%)", "0.1*(20%) = 0.02 = 2%"),
        (6, "1/4 = 0.3", "two values that differ: 0.25 = 25% and 0.3 = 30%"),
    ]
    assert "Q4: 0.1 (20%)\n  read as 0.1*(20%) = 0.02 = 2%" in cli("grade", "c.json").out
