"""The course as lines of text, and the author's check."""

import sys
from argparse import Namespace
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from ..core.errors import InputError
from ..core.readings import read
from ..core.typed import LARGE_AMOUNT
from ..course import check as checking
from ..course.answers import Grid
from ..course.exhibits import Rounds
from ..course.lesson import Lesson
from ..course.school import School
from ..course.walk import Walk, panels
from ..views.panels import Table, counted
from .game import PlainGame, Quit
from .terminal import ask, say, say_json, warn

COMMANDS = "At any step you can type tip, retry (new numbers), back, skip or quit."


def check(arguments: Namespace) -> int:
    findings = checking.check(
        None if arguments.folder is None else Path(arguments.folder).expanduser()
    )
    if arguments.json:
        say_json(asdict(findings))
    else:
        sizes = f"{counted(findings.lessons, 'lesson')}, {counted(findings.questions, 'question')}"
        say(
            *findings.problems,
            f"{sizes}, up to {checking.DRAWS} draws each: {counted(len(findings.problems), 'problem')}.",
        )
    return InputError.exit_code if findings.problems else 0


def contents(school: School) -> None:
    rows = [
        [str(number), lesson.title, f"{school.progress.count(lesson)} of {len(lesson.steps)}"]
        for number, lesson in enumerate(school.course, 1)
    ]
    say(Table("", ["", "lesson", "steps done"], rows, words=True))


def study(school: School, lesson: Lesson | None, yes: bool) -> None:
    say(COMMANDS)
    with suppress(EOFError):
        while lesson:
            walk = school.walk(lesson)
            say("", f"Lesson {school.course.index(lesson) + 1}: {lesson.title}")
            while not walk.finished:
                _step(school, walk, yes)
            say("", school.farewell(lesson))
            lesson = school.progress.next_lesson(school.course)
            if lesson and ask(f'Enter opens "{lesson.title}"; quit stops:').strip():
                break


def _step(school: School, walk: Walk, yes: bool) -> None:
    posed = walk.posed
    say(
        "",
        f"Step {walk.index + 1} of {len(walk.lesson.steps)}: {posed.step.title}",
        posed.wording(),
    )
    if isinstance(posed.show, Rounds):
        if not _obeyed(walk, ask(f"Enter starts {counted(posed.show.count, 'round')}:")):
            table = PlainGame(school.session_for(walk, posed.show), yes, posed.show.free)
            say(table.where(), table.source())
            for _ in range(posed.show.count):
                table.round()
            walk.advance()
        return
    say(*panels(posed, walk.value))
    if walk.dial:
        say(
            f"Here you change {walk.dial.name} by typing + or -, or `turn` and a value, like `turn {walk.value:g}`."
        )
    while walk.posed is posed and not walk.finished:
        if walk.open and posed.answer:
            prompt = f"Answer ({posed.answer.form}{f'; Enter gives {walk.value:g}' * walk.dial_answers}):"
        else:
            prompt = "Enter tries one with fresh numbers:" if walk.again else "Enter goes on:"
        if _obeyed(walk, typed := ask(prompt)):
            continue
        if not walk.open:
            walk.advance()
            continue
        walk.answer(typed, can_ask=sys.stdin.isatty())  # a pipe's next line is for the next prompt
        if isinstance(posed.answer, Grid):
            say(posed.answer.table(typed))
        elif walk.heard.value:
            if walk.heard.objection:
                warn(walk.heard.objection)
            say(f"Read as {walk.heard.in_full}")
        say(walk.feedback)


def _obeyed(walk: Walk, typed: str) -> bool:
    """Whether the line was a command."""
    match typed.lower().split():
        case ["quit" | "q" | "exit"]:
            raise Quit
        case ["tip" | "hint" | "?"]:
            walk.tip()
            say(walk.feedback or "This step has no tips.")
        case ["help"]:
            say(COMMANDS)
        case ["retry"]:
            walk.retry()
        case ["skip" | "back" as way]:
            walk.move(1 if way == "skip" else -1)
        case ["+" | "-" as way] if walk.dial:
            walk.turn(1 if way == "+" else -1)
            say(*panels(walk.posed, walk.value))
        case ["turn", value] if walk.dial:
            try:
                walk.value = walk.dial.nearest(read(value, LARGE_AMOUNT).value)
                say(*panels(walk.posed, walk.value))
            except InputError as error:
                warn(str(error))
        case _:
            return False
    return True
