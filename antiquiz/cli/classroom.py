"""`antiquiz assign`, `quiz` and `grade`"""

import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from ..classroom import grading
from ..classroom.assignment import GAME, assignment
from ..classroom.handin import Quiz
from ..classroom.roster import read_roster
from ..classroom.sheets import write_sheets
from ..core.errors import InputError
from ..core.files import require_writable, write_text
from ..core.typed import parse_count
from ..course.walk import panels
from ..views.panels import Table, counted
from .game import Quit
from .launch import run_app
from .options import target
from .terminal import STATUS, ask, say, say_json, warn


def _roster(arguments: Namespace) -> list[str]:
    return read_roster(
        Path(arguments.roster).expanduser(), warn, arguments.name_column, arguments.encoding
    )


def assign(arguments: Namespace) -> None:
    task = assignment(arguments.code, arguments.cover, arguments.questions)
    students, folder = _roster(arguments), Path(arguments.out).expanduser()
    require_writable(folder / "answer-key.html")
    answers = write_sheets(task, students, folder, bool(arguments.overwrite), STATUS.if_slow)
    if others := len(list(folder.glob("sheet-*.html"))) - len(students):
        warn(
            f"{folder} also holds {counted(others, 'older sheet')}, which the new answer key does not cover."
        )
    if arguments.json:
        entries = [
            {"name": name, "answers": own} for name, own in zip(students, answers, strict=True)
        ]
        return say_json({"code": task.code, "students": entries})
    names = "; ".join(students if len(students) <= 40 else [*students[:3], "…", students[-1]])
    sheets = f"{counted(len(students), 'worksheet')} of {counted(task.count, 'question')}"
    say(f"{sheets}, with the code {task.code}, in {folder}")
    say(
        f"For: {names}",
        "Keep answer-key.html to yourself. Each sheet tells its student what to type.",
    )


def quiz(arguments: Namespace) -> None:
    sitting = Quiz(assignment(arguments.code), arguments.name, Path(arguments.out).expanduser())
    if arguments.plain:
        with suppress(EOFError):
            _plain_quiz(sitting)
    else:
        from ..tui.quiz import QuizScreen

        run_app(arguments, lambda: QuizScreen(sitting))
    say(sitting.summary)


def _plain_quiz(sitting: Quiz) -> None:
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


def grade(arguments: Namespace) -> None:
    roster = [] if arguments.roster is None else _roster(arguments)
    named = [Path(name).expanduser() for name in arguments.handins]
    book = target(arguments.csv, "gradebook", arguments.roster, *named)
    task = None if arguments.code is None else assignment(arguments.code)
    files = grading.files_in(named)
    grades = grading.grade(files, roster, task, STATUS.if_slow)
    for problem in grades.problems:
        warn(f"Not marked: {problem}")
    if book:
        write_text(
            book, grading.gradebook(grades, ";" if arguments.semicolon else ","), "utf-8-sig"
        )
    count, steps = grades.assignment.count, grades.assignment.steps
    if arguments.json:
        students = [
            {"name": r.name, "score": r.score, "out_of": count, "remark": r.remark}
            for r in grades.results
        ]
        return say_json(
            {
                "code": grades.assignment.code,
                "students": students,
                "missing": grades.missing,
                "problems": grades.problems,
            }
        )
    rows = [
        [r.name, f"{r.score}/{count}", "".join("✓" if m.right else "·" for m in r.marks), r.remark]
        for r in grades.results
    ]
    title = f"{grades.assignment.code}: {counted(len(rows), 'hand-in')}"
    say(Table(title, ["student", "score", "questions", ""], rows, words=True))
    for rank, (place, causes) in enumerate(grades.most_missed()[:5]):
        say(
            *["", "Most missed"] * (not rank),
            f"Q{place + 1} {steps[place].title}: missed by {causes.total()} of {len(rows)}",
        )
        say(*(f"  {times:>4} × {cause}" for cause, times in causes.most_common()))
    if roster:
        say("", f"Missing: {'; '.join(grades.missing) or 'nobody'}")
