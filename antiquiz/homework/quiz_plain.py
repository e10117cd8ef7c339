"""A quiz as lines of text."""

import sys

from ..course.visit import panels
from ..errors import InputError
from ..formulas.typed import parse_count
from ..plain.commands import Quit
from ..plain.terminal import ask, say, warn
from .handin import Quiz


def plain_quiz(quiz: Quiz) -> None:
    """Ask each question that has no answer yet. If all have one, ask them all again.

    Only a person at a terminal is asked anything more. In a pipe, that would put every later line
    out of step.
    """
    title = f"Quiz {quiz.assignment.code} for {quiz.name}"
    say(title, quiz.assignment.introduction, "An empty line skips a question; quit stops.")
    if sys.stdin.isatty():
        say("Type back to change the answer before.")
    to_ask = quiz.open or list(range(len(quiz.questions)))
    while to_ask:
        index = to_ask.pop(0)
        if not _ask_question(quiz, index):
            to_ask = [index - 1, index, *to_ask]
    say("", quiz.table())
    while sys.stdin.isatty():
        index = _question_to_change(len(quiz.questions))
        while not _ask_question(quiz, index):
            index -= 1
        say("", quiz.table())


def _ask_question(quiz: Quiz, index: int) -> bool:
    """Ask, and save the answer. False if the student wants to go back to the question before."""
    posed = quiz.questions[index]
    assert posed.answer is not None
    title = f"Question {index + 1} of {len(quiz.questions)}: {posed.step.title}"
    say("", title, posed.wording(), *panels(posed))
    form = posed.answer.form
    if quiz.answers[index]:
        form += f"; Enter keeps {quiz.answers[index]}"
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
        heard = quiz.echo(index, typed)
        if heard.objection:
            warn(heard.objection)
            if sys.stdin.isatty():
                continue
        quiz.answer(index, typed)
        if heard.value:
            say(f"Read as {heard.in_full}")
        else:
            say("It is saved as typed, and will earn nothing unless you change it.")
        return True


def _question_to_change(count: int) -> int:
    """The index of the question that the student names. Raises Quit when they have finished."""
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
