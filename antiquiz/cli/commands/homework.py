"""Homework: a teacher runs `antiquiz assign`, each student `quiz`, and the teacher `grade`."""

from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from ...errors import InputError
from ...files.writing import require_writable
from ...homework import grading
from ...homework.assignment import (
    NEWEST_SET,
    Bank,
    assignment,
    is_for_own_lessons,
    own_bank,
    require_check,
)
from ...homework.handin import Quiz
from ...homework.handins.collect import collect
from ...homework.marks.export import require_column, write_export
from ...homework.marks.gradebook import require_gradebook, write_gradebook
from ...homework.matching import ClassList
from ...homework.pages.feedback import write_feedback
from ...homework.pages.sheets import write_sheets
from ...homework.quiz_plain import plain_quiz
from ...homework.report import as_json, say_report, warn_about
from ...homework.results import Grades
from ...homework.roster.roster import Roster, read_roster
from ...plain.terminal import STATUS, choose, say, say_json, someone_can_answer, warn
from ...render.phrases import counted
from ..outputs import output_file
from .launch import run_app

MOST_NAMES_LISTED = 40


def _roster(arguments: Namespace) -> Roster:
    path = Path(arguments.roster).expanduser()
    ask = choose if someone_can_answer() else None
    return read_roster(path, warn, arguments.name_column, arguments.encoding, ask)


def _own_questions(arguments: Namespace) -> Bank | None:
    if arguments.lessons is None:
        return None
    return own_bank(Path(arguments.lessons).expanduser())


def assign(arguments: Namespace) -> None:
    homework = assignment(
        arguments.code, arguments.cover, arguments.questions, _own_questions(arguments)
    )
    roster = _roster(arguments)
    students = [student.name for student in roster.students]
    folder = Path(arguments.out).expanduser()
    require_writable(folder / "answer-key.html")
    answers = write_sheets(
        homework, students, folder, bool(arguments.overwrite), STATUS.if_slow, warn
    )
    _warn_of_older_sheets(folder, len(students))

    if arguments.json:
        entries = []
        for name, own_answers in zip(students, answers, strict=True):
            entries.append({"name": name, "answers": own_answers})
        say_json({"code": homework.code, "students": entries, "roster": roster.summary})
        return

    sheets = counted(len(students), "worksheet")
    questions = counted(homework.count, "question")
    say(roster.summary)
    say(f"{sheets} of {questions}, with the code {homework.code}, in {folder}")
    say(f"For: {_some_names(students)}")
    say("Keep answer-key.html to yourself. Send each student their sheet to fill in.")
    say("For paper, print all-sheets.html, and later type the answers into typed-answers.csv.")
    if homework.bank.folder is None and homework.bank.number < NEWEST_SET:
        newer = f"{homework.name}@{NEWEST_SET}"
        say(f"These are from an earlier set of questions. --code {newer} takes the newest.")


def _warn_of_older_sheets(folder: Path, written: int) -> None:
    present = len(list(folder.glob("sheet-*.html")))
    if present > written:
        older = counted(present - written, "older sheet")
        warn(f"{folder} also holds {older}, which the new answer key does not cover.")


def _some_names(students: list[str]) -> str:
    if len(students) > MOST_NAMES_LISTED:
        students = [*students[:3], "…", students[-1]]
    return "; ".join(students)


def quiz(arguments: Namespace) -> None:
    handin_path = Path(arguments.out).expanduser()
    own = _own_questions(arguments)
    if arguments.check is not None and is_for_own_lessons(arguments.check) and own is None:
        remedy = "Name their folder with --lessons."
        raise InputError(f"Your sheet is from your teacher's own lessons. {remedy}")
    homework = assignment(arguments.code, own=own)
    if arguments.check is not None:
        require_check(arguments.check, homework, arguments.name)
    own_quiz = Quiz(homework, arguments.name, handin_path)
    if arguments.plain:
        with suppress(EOFError):
            plain_quiz(own_quiz)
    else:
        from ...homework.quiz_screen import QuizScreen  # imported here to save start-up time

        run_app(arguments, lambda: QuizScreen(own_quiz))
    say(own_quiz.summary)


def grade(arguments: Namespace) -> None:
    roster = None
    if arguments.roster is not None:
        roster = _roster(arguments)
    students = roster.students if roster else []
    class_list = ClassList(students, arguments.same or [])
    paths = [Path(name).expanduser() for name in arguments.handins]
    marks_path = _marks_path(arguments, roster, paths)
    own = _own_questions(arguments)
    homework = None
    if arguments.code is not None:
        homework = assignment(arguments.code, own=own)

    collected = collect(paths, students, own, homework, STATUS.if_slow)
    grades = grading.grade(collected, class_list, homework, STATUS.if_slow)
    warn_about(grades, list(class_list.unused))
    written = _write(arguments, grades, roster, marks_path)
    if arguments.json:
        say_json(as_json(grades, roster))
    else:
        say_report(grades, roster)
        if written:
            say("", *written)


def _marks_path(arguments: Namespace, roster: Roster | None, paths: list[Path]) -> Path | None:
    """Where the marks go. What cannot work is refused here, before any marking."""
    if arguments.into is None:
        path = output_file(arguments.csv, "gradebook", arguments.roster, *paths)
        if path:
            require_gradebook(path)
        return path
    if roster is None or arguments.csv is None:
        raise InputError("--into needs your export as --roster, and a name for its copy as --csv.")
    path = output_file(arguments.csv, "export", arguments.roster, *paths)
    assert path is not None
    require_column(roster, arguments.into, path)
    return path


def _write(
    arguments: Namespace, grades: Grades, roster: Roster | None, marks_path: Path | None
) -> list[str]:
    """Write the files that were asked for, and give a sentence on each."""
    written = []
    overwrite = bool(arguments.overwrite)
    if marks_path and roster and arguments.into is not None:
        written.append(write_export(grades, roster, arguments.into, marks_path, overwrite, warn))
    elif marks_path:
        delimiter = ";" if arguments.semicolon else ","
        write_gradebook(grades, marks_path, delimiter, overwrite, warn)
        written.append(f"The marks are in {marks_path}.")
    if arguments.feedback is not None:
        folder = Path(arguments.feedback).expanduser()
        pages = write_feedback(grades, folder, STATUS.if_slow)
        written.append(f"Feedback for {counted(pages, 'student')} is in {folder}.")
        older = len(list(folder.glob("feedback-*.html"))) - pages
        if older > 0:
            warn(f"{folder} also holds {counted(older, 'older page')}, which may be out of date.")
    return written
