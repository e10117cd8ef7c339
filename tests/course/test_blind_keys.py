"""Keys pressed without reading get nobody through the course."""

import re
from itertools import cycle

import pytest

from antiquiz import InputError
from antiquiz.course.answers import Pick
from antiquiz.course.drill import Drill
from antiquiz.course.exhibit import Rounds
from antiquiz.course.lesson import load_course
from antiquiz.course.progress import Progress, ReviewRecord
from antiquiz.course.question import pose
from antiquiz.course.visit import LessonVisit, streak
from antiquiz.devices.backends import Simulator

COURSE = load_course()
PRESSES = 12
ROUNDS = 30
# What stands in backticks, or in the prompt after "like".
EXAMPLE = re.compile(r"`([^`\n]+)`|like (0\.125)")


def visit_to(lesson, seed=0):
    return LessonVisit(lesson, Progress(pytest.fail), ReviewRecord(pytest.fail), seed)


def play(visit, guess):
    rounds = visit.posed.show
    backend = Simulator(rounds.backend, visit.index)
    drill = Drill(rounds, backend, visit.index, streak(visit.posed.step))
    while not drill.finished and drill.rounds_played < ROUNDS:
        played = drill.measure()
        drill.show_hint()
        answer = guess(played)
        if answer not in played.in_play:
            break  # the key is refused, however often it is pressed
        drill.guess(answer)
    return drill


def one_good_guess_in_two():
    picks = cycle([min, max])
    return lambda played: next(picks)(played.in_play, key=lambda y: played.chances[y])


def press(visit, key):
    """A first pick among a few options can be right by luck, so there the walk starts at a miss."""
    question = visit.posed.question
    step = visit.posed.step
    if isinstance(question.answer, Pick):
        visit.answer(question.answer.write(question.wrong[0].value))
    for _ in range(PRESSES if step.first("streak") else 2):
        if visit.again:
            visit.advance()
        if visit.open:
            visit.answer(key)


@pytest.mark.parametrize("key", ["", "1", "2"])
@pytest.mark.parametrize("lesson", COURSE, ids=lambda lesson: lesson.key)
def test_one_key_passes_no_question(lesson, key):
    visit = visit_to(lesson)
    asked = []
    while not visit.finished:
        if visit.posed.question:
            asked.append(visit.posed.step)
            press(visit, key)
        visit.move(1)
    assert asked
    assert [step.title for step in asked if visit.is_done(step)] == []


def visits_at_rounds():
    for lesson in COURSE:
        for index, step in enumerate(lesson.steps):
            if any("rounds(" in show.value for show in step.all("show")):
                visit = visit_to(lesson)
                visit.move(index)
                assert isinstance(visit.posed.show, Rounds)
                yield visit


def test_rounds_end_for_best_guesses_and_never_for_one_key():
    visits = list(visits_at_rounds())
    assert visits
    for visit in visits:
        assert not play(visit, lambda _: 0).finished, visit.posed.step.key
        drill = play(visit, one_good_guess_in_two())
        assert drill.rounds_played > visit.posed.show.count
        # Where the answers left are tied, the worst guess is a best one too.
        assert not drill.finished or all(played.optimal for played in drill.match.rounds[-3:])
        drill = play(visit, lambda played: played.nu)
        assert drill.finished
        assert drill.rounds_played <= visit.posed.show.count + 3


def test_no_example_of_what_to_type_is_the_answer():
    def is_right(question, typed):
        try:
            return question.mark(typed).right
        except InputError:
            return False

    given_away = set()
    for step in (step for lesson in COURSE for step in lesson.steps):
        if not step.first("chance") and "`" not in step.text:
            continue
        for seed in range(60 if "`" in step.text else 6):
            posed = pose(step, str(seed))
            if posed.question:
                examples = EXAMPLE.findall(f"{posed.text} {posed.answer.form}")
                if any(is_right(posed.question, "".join(parts)) for parts in examples):
                    given_away.add(step.key)
    assert given_away == set()
