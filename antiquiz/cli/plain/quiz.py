"""A quiz as lines of text."""

import sys

from ...classroom.assignment import GAME
from ...classroom.handin import Quiz
from ...course.visit import panels
from ...errors import InputError
from ...formats.numbers.typed import parse_count
from ..terminal import ask, say, warn
from .game import Quit


def plain_quiz(sitting: Quiz) -> None:
    """A line for each open question; for a finished quiz, each question again.

    Only a person at a terminal is asked anything more. In a pipe, that would put every later line
    out of step.
    """
    title = f"Quiz {sitting.assignment.code} for {sitting.name}"
    say(title, GAME, "An empty line skips a question; quit stops.")
    if sys.stdin.isatty():
        say("Type back to change the answer before.")
    waiting = sitting.open or list(range(len(sitting.questions)))
    while waiting:
        index = waiting.pop(0)
        if not _plain_question(sitting, index):
            waiting = [index - 1, index, *waiting]
    say("", sitting.table())
    while sys.stdin.isatty():
        index = _question_to_change(len(sitting.questions))
        while not _plain_question(sitting, index):
            index -= 1
        say("", sitting.table())


def _plain_question(sitting: Quiz, index: int) -> bool:
    """False if the student wants the question before this one."""
    posed = sitting.questions[index]
    assert posed.answer is not None
    title = f"Question {index + 1} of {len(sitting.questions)}: {posed.step.title}"
    say("", title, posed.wording(), *panels(posed))
    old = sitting.answers[index]
    form = f"{posed.answer.form}; Enter keeps {old}" if old else posed.answer.form
    while True:
        typed = ask(f"Answer ({form}):")
        word = typed.strip().lower()
        if not word:
            return True
        if word == "quit":
            raise Quit
        if word == "back" and sys.stdin.isatty():
            if index > 0:
                return False
            warn("This is the first question.")
            continue
        heard = sitting.echo(index, typed)
        if heard.objection:
            warn(heard.objection)
            if sys.stdin.isatty():
                continue
        sitting.answer(index, typed)
        if heard.value:
            say(f"Read as {heard.in_full}")
        else:
            say("It is saved as typed, and will earn nothing unless you change it.")
        return True


def _question_to_change(count: int) -> int:
    """Its index. Raises Quit if there is none."""
    while True:
        typed = ask("Enter finishes, or type the number of an answer to change:").strip().lower()
        if typed in ("", "quit"):
            raise Quit
        if typed == "back":
            return count - 1
        try:
            return parse_count(typed, "The question", 1, count) - 1
        except InputError as error:
            warn(str(error))
