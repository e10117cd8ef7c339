"""What every lesson of the course must hold to, however it is rewritten."""

import json
import re
import shutil
from functools import cache

import pytest

from antiquiz.course.answers import HALF_A_HUNDREDTH, Numeric, Pick
from antiquiz.course.exhibit import Exhibit
from antiquiz.course.lesson import QUESTIONS, lesson_files, load_course
from antiquiz.course.progress import Progress
from antiquiz.course.question import pose
from antiquiz.plain.terminal import _in_ascii
from tests.helpers import SAMPLES

COURSE = load_course()
ASKING = [step for lesson in COURSE for step in lesson.steps if step.first(*QUESTIONS)]
DRAWS = 8
NUMBER = re.compile(r"\d+(?:\.\d+)?%?")


@cache
def draws(step):
    return [pose(step, str(seed)) for seed in range(DRAWS)]


def has_dial(step):
    show = draws(step)[0].show
    return isinstance(show, Exhibit) and bool(show.dials)


def test_no_answer_can_be_learned_by_heart():
    """With a dial the learner finds the answer, and a strategy table has too many cells."""
    fixed = []
    for step in ASKING:
        answers = {posed.question.model for posed in draws(step)}
        if len(answers) == 1 and not has_dial(step) and not step.first("table"):
            fixed.append(step.key)
    assert fixed == []


def test_no_choice_can_be_passed_by_trying_each_option():
    choices = [step for step in ASKING if isinstance(draws(step)[0].answer, Pick)]
    assert choices
    assert [step.key for step in choices if not step.first("streak")] == []


def test_no_number_can_be_copied_from_the_title_or_the_text():
    def can_be_copied(posed):
        shown = NUMBER.findall(f"{posed.step.title} {posed.text}")
        return any(is_right(posed.question, number) for number in shown)

    def is_right(question, typed):
        try:
            return question.mark(typed).right
        except ValueError:
            return False

    copied = []
    for step in ASKING:
        if step.first("streak") or not isinstance(draws(step)[0].answer, Numeric):
            continue
        if all(can_be_copied(posed) for posed in draws(step)):
            copied.append(step.key)
    assert copied == []


@pytest.mark.parametrize("lesson", COURSE, ids=lambda lesson: lesson.key)
def test_a_lesson_ends_with_a_recap_and_has_questions_for_the_test(lesson):
    assert lesson.steps[-1].title == "Recap"
    assert len(lesson.tested) >= 2


@pytest.mark.parametrize(
    "sample, lessons",
    [("version-1/progress-of-the-whole-course.json", 10), ("progress-of-sixteen-lessons.json", 16)],
)
def test_a_lesson_that_was_finished_in_a_release_stays_finished(home, sample, lessons):
    def finished():
        progress = Progress(pytest.fail)
        return [lesson for lesson in COURSE if progress.count(lesson) == len(lesson.steps)]

    home.mkdir()
    shutil.copy(SAMPLES / sample, home / "progress.json")
    assert finished() == COURSE[:lessons]
    Progress(pytest.fail).reset(COURSE[8:9])  # this also writes the file afresh
    assert finished() == COURSE[:8] + COURSE[9:lessons]
    assert Progress(pytest.fail).count(COURSE[8]) == 0


def test_a_lesson_that_was_left_halfway_in_a_release_is_not_finished(home):
    record = json.loads((SAMPLES / "progress-of-sixteen-lessons.json").read_text(encoding="utf-8"))
    record["done"].remove("anticipate/beat-it")
    home.mkdir()
    (home / "progress.json").write_text(json.dumps(record), encoding="utf-8")
    assert Progress(pytest.fail).resume_at(COURSE[4]) == 1


def test_no_step_is_done_by_doing_another():
    keys = [key for lesson in COURSE for step in lesson.steps for key in step.keys]
    assert len(keys) == len(set(keys))


def test_the_first_sixteen_lessons_leave_room_for_the_rest():
    assert sum(len(lesson.steps) for lesson in COURSE[:16]) <= 196


def test_every_sign_in_the_course_can_be_spelled_in_ascii():
    text = "".join(path.read_text(encoding="utf-8") for path in lesson_files(None))
    signs = {sign for sign in text if not sign.isascii()}
    assert {sign for sign in signs if _in_ascii(sign) == "?"} == set()
    assert [_in_ascii(sign) for sign in "⟨ρ½"] == ["<", "rho", "(1/2)"]


def test_a_question_that_needs_a_third_decimal_says_so():
    silent = []
    for step in ASKING:
        answer = draws(step)[0].answer
        if not isinstance(answer, Numeric) or answer.lenient or answer.kind == "count":
            continue
        if answer.within < HALF_A_HUNDREDTH and "decimals" not in step.text:
            silent.append(step.key)
    assert silent == []
