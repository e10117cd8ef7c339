"""The course as lines of text."""

import sys
from contextlib import suppress

from ...course.answers import Grid
from ...course.exhibits import Rounds
from ...course.learner import Learner
from ...course.lesson import Lesson
from ...course.visit import LessonVisit, panels
from ...errors import InputError
from ...formats.numbers.readings import read
from ...formats.numbers.typed import LARGE_AMOUNT
from ...views.panels import Table, counted
from ..terminal import ask, say, warn
from .game import Quit, lesson_rounds

COMMANDS = "At any step you can type tip, retry (new numbers), back, skip or quit."


def contents(learner: Learner) -> None:
    rows = [
        [str(number), lesson.title, f"{learner.progress.count(lesson)} of {len(lesson.steps)}"]
        for number, lesson in enumerate(learner.course, 1)
    ]
    say(Table("", ["", "lesson", "steps done"], rows, words=True))


def study(learner: Learner, lesson: Lesson | None, yes: bool) -> None:
    say(COMMANDS)
    with suppress(EOFError):
        while lesson:
            visit = learner.visit(lesson)
            say("", f"Lesson {learner.course.index(lesson) + 1}: {lesson.title}")
            while not visit.finished:
                _step(learner, visit, yes)
            say("", learner.farewell(lesson))
            lesson = learner.progress.next_lesson(learner.course)
            if lesson and ask(f'Enter opens "{lesson.title}"; quit stops:').strip():
                break


def _step(learner: Learner, visit: LessonVisit, yes: bool) -> None:
    posed = visit.posed
    say(
        "",
        f"Step {visit.index + 1} of {len(visit.lesson.steps)}: {posed.step.title}",
        posed.wording(),
    )
    if isinstance(posed.show, Rounds):
        if not _obeyed(visit, ask(f"Enter starts {counted(posed.show.count, 'round')}:")):
            lesson_rounds(learner.session_for(visit, posed.show), yes)
            visit.advance()
        return
    say(*panels(posed, visit.value))
    if visit.dial:
        say(
            f"Here you change {visit.dial.name} by typing + or -, or `turn` and a value, like `turn {visit.value:g}`."
        )
    while visit.posed is posed and not visit.finished:
        if visit.open and posed.answer:
            prompt = f"Answer ({posed.answer.form}{f'; Enter gives {visit.value:g}' * visit.dial_answers}):"
        else:
            prompt = "Enter tries one with fresh numbers:" if visit.again else "Enter goes on:"
        if _obeyed(visit, typed := ask(prompt)):
            continue
        if not visit.open:
            visit.advance()
            continue
        visit.answer(typed, can_ask=sys.stdin.isatty())  # a pipe's next line is for the next prompt
        if isinstance(posed.answer, Grid):
            say(posed.answer.table(typed))
        elif visit.heard.value:
            if visit.heard.objection:
                warn(visit.heard.objection)
            say(f"Read as {visit.heard.in_full}")
        say(visit.feedback)


def _obeyed(visit: LessonVisit, typed: str) -> bool:
    """Whether the line was a command."""
    match typed.lower().split():
        case ["quit" | "q" | "exit"]:
            raise Quit
        case ["tip" | "hint" | "?"]:
            visit.tip()
            say(visit.feedback or "This step has no tips.")
        case ["help"]:
            say(COMMANDS)
        case ["retry"]:
            visit.retry()
        case ["skip" | "back" as way]:
            visit.move(1 if way == "skip" else -1)
        case ["+" | "-" as way] if visit.dial:
            visit.turn(1 if way == "+" else -1)
            say(*panels(visit.posed, visit.value))
        case ["turn", value] if visit.dial:
            try:
                visit.value = visit.dial.nearest(read(value, LARGE_AMOUNT).value)
                say(*panels(visit.posed, visit.value))
            except InputError as error:
                warn(str(error))
        case _:
            return False
    return True
