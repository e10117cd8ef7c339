"""`antiquiz assign`, `quiz` and `grade`"""

from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from ...classroom import grading
from ...classroom.assignment import assignment
from ...classroom.handin import Quiz
from ...classroom.roster import read_roster
from ...classroom.sheets import write_sheets
from ...formats.files import require_writable, write_text
from ...views.panels import Table, counted
from ..options import target
from ..plain.quiz import plain_quiz
from ..terminal import STATUS, say, say_json, warn
from .launch import run_app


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
            plain_quiz(sitting)
    else:
        from ...tui.quiz import QuizScreen

        run_app(arguments, lambda: QuizScreen(sitting))
    say(sitting.summary)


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
