"""Marking, on the course's own questions."""

import pytest

from antiquiz import InputError
from antiquiz.core.paper import STATES
from antiquiz.course.answers import Pick
from antiquiz.course.check import check
from antiquiz.course.lesson import HOMEWORK_SETS, QUESTIONS, load_course
from antiquiz.course.progress import Progress, ReviewRecord
from antiquiz.course.question import Question, pose
from antiquiz.course.visit import LessonVisit
from antiquiz.course.vocabulary.registry import NAMES
from antiquiz.files.folders import shipped_lessons

COURSE = load_course()
STEPS = {step.key: step for lesson in COURSE for step in lesson.steps}


def question(key, **wanted):
    """The step's question, from the first seed that draws the wanted values."""
    for seed in range(2000):
        posed = pose(STEPS[key], str(seed))
        if wanted.items() <= posed.parameters.items():
            return posed.question
    pytest.fail(f"{key} never draws {wanted}")


def test_the_course_passes_its_own_check():
    findings = check()
    assert findings.problems == []
    assert findings.lessons == 19
    assert findings.questions >= 120


@pytest.mark.parametrize("number, questions", [(1, 28), (2, 68)])
@pytest.mark.slow  # test_released.py poses and marks these questions too
def test_a_set_of_homework_passes_the_check(monkeypatch, number, questions):
    monkeypatch.setattr("antiquiz.course.check.DRAWS", 5)  # these questions never change
    findings = check(shipped_lessons() / HOMEWORK_SETS[number - 1])
    assert findings.problems == []
    assert findings.questions == questions


def test_the_homework_on_the_opening_passes_the_check():
    assert check(shipped_lessons() / "opening").problems == []


def test_every_lesson_asks_for_a_prediction():
    for lesson in COURSE:
        assert any(step.first("predict") for step in lesson.steps), lesson.key


def test_every_question_has_a_tip_and_a_reply_to_a_wrong_answer():
    for step in STEPS.values():
        if step.first(*QUESTIONS):
            assert step.first("tip"), step.key
            assert step.first("wrong"), step.key


def test_every_function_and_exhibit_says_what_it_gives():
    for name, value in NAMES.items():
        if callable(value):
            assert value.__doc__, name


def test_where_enter_gives_the_dials_value_some_stop_of_the_dial_is_right():
    checked = 0
    for lesson in COURSE:
        visit = LessonVisit(lesson, Progress(pytest.fail), ReviewRecord(pytest.fail), 0)
        while not visit.finished:
            if visit.dial_answers:
                marks = (visit.posed.question.mark(f"{stop:g}") for stop in visit.dial.values)
                assert any(mark.right for mark in marks), visit.posed.step.key
                checked += 1
            visit.move(1)
    assert checked > 0


@pytest.mark.parametrize(
    "typed", ["(4+sqrt(10))/12", "0.597", "0,5969", "59.7%", "59,7 %", "59.7", ".597"]
)
def test_every_equivalent_form_is_right(typed):
    assert question("anticipate/the-other-end", theta=90).mark(typed).right


@pytest.mark.parametrize("typed", ["0.583", "7/12", "58.3%"])
def test_the_standard_score_does_not_pass_for_the_anticipative_one(typed):
    mark = question("anticipate/the-other-end", theta=90).mark(typed)
    assert not mark.right
    assert "standard measurement" in mark.reply
    assert mark.misconception


def test_two_decimals_will_do_only_where_they_settle_it():
    assert question("two-bits/the-ceiling", n=6).mark("0.33").right
    assert "Give three" in question("anticipate/the-other-end", theta=90).mark("0.60").reply
    assert not question("anticipate/the-other-end", theta=90).mark("0.58").right


def test_any_tied_guess_in_any_spelling():
    tie = Question(Pick(STATES), ("+b", "-b"), lambda _: False, (), "", (), "")
    for typed in ("+b", "−b", "+B", "b"):
        assert tie.mark(typed).right, typed
    for typed in ("-a", "+a"):
        assert not tie.mark(typed).right, typed


def test_an_axis_or_its_opposite():
    axis = question("anticipate/where-is-n", theta=90)
    for typed in ("26.6", "206,6°", "-153.4", "atan(1/2)"):
        assert axis.mark(typed).right, typed
    for typed in ("22.5", "-26.6"):
        assert not axis.mark(typed).right, typed


def test_an_answer_that_cannot_be_read_is_not_a_wrong_answer():
    with pytest.raises(InputError, match="not a number"):
        question("anticipate/the-other-end").mark("[/about half")


def test_a_strategy_table_is_scored_exactly():
    table = question("build-nu/the-whole-table", theta=60, order=1)
    assert "62.50%" in table.mark("3111 2422 3313 4442").reply
    assert table.mark(table.model).right
    blind = table.mark("1111 2222 3333 4444")
    assert not blind.right
    assert "50.00%" in blind.reply
    assert "outcome +a with +a ruled out" in blind.reply


@pytest.mark.parametrize("among", [("0.125", "1"), ("1000", "2000"), ("Never", "100"), STATES])
def test_a_choice_as_written_reads_as_itself(among):
    pick = Pick(among)
    assert tuple(pick.read(pick.write(option)) for option in among) == among


def test_results_that_the_core_supplies_are_the_expected_ones():
    assert "12 of the 16 cases" in question("build-nu/the-whole-table").solution
    tilted = question("what-is-quantum/try-to-beat-it", tilt=20)
    assert tilted.right[0] % 180 == pytest.approx(20, abs=1e-6)
