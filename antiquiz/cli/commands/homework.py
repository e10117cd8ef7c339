"""Homework: a teacher runs `antiquiz assign`, each student `quiz`, and the teacher `grade`.

Or the teacher runs `antiquiz bank`, and a platform does the rest.
"""

from argparse import Namespace
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from ...errors import InputError
from ...files.tables import number_in
from ...files.writing import require_writable, write_bytes
from ...formulas.typed import parse_count
from ...homework import grading, moodle
from ...homework.assignment import (
    NEWEST_SET,
    Bank,
    assignment,
    is_for_own_lessons,
    own_bank,
    require_check,
)
from ...homework.bank_files import platform_for
from ...homework.bank_variants import pools_of
from ...homework.grading import Grades
from ...homework.handin import Quiz
from ...homework.handins.collect import collect
from ...homework.marks.export import require_column, write_export
from ...homework.marks.gradebook import (
    corrections_in,
    is_gradebook,
    require_gradebook,
    write_gradebook,
)
from ...homework.matching import ClassList
from ...homework.pages.feedback import write_feedback
from ...homework.pages.html import file_names
from ...homework.pages.sheets import write_sheets
from ...homework.quiz_plain import plain_quiz
from ...homework.report import as_json, say_report, warn_about
from ...homework.roster.roster import Roster, Student, read_roster
from ...plain.terminal import choose, say, say_json, someone_can_answer, warn
from ...render.phrases import counted
from ..outputs import output_file
from .launch import run_app

MOST_NAMES_LISTED = 40
USUAL_VARIANTS = 20
MOST_VARIANTS = 100
LARGEST_MAXIMUM = 10_000


def _roster(arguments: Namespace) -> Roster:
    path = Path(arguments.roster).expanduser()
    ask = choose if someone_can_answer() else None
    return read_roster(path, warn, arguments.name_column, arguments.encoding, ask)


def _own_questions(arguments: Namespace) -> Bank | None:
    if arguments.lessons is None:
        return None
    return own_bank(Path(arguments.lessons).expanduser())


def bank(arguments: Namespace) -> None:
    own = _own_questions(arguments)
    usual_code = "homework" if own else f"homework@{NEWEST_SET}"
    code = usual_code if arguments.code is None else arguments.code
    homework = assignment(code, arguments.cover, arguments.questions, own)
    typed_variants = arguments.variants or str(USUAL_VARIANTS)
    wanted = parse_count(typed_variants, "The number of variants", 1, MOST_VARIANTS)
    path = Path(arguments.file).expanduser()
    platform = platform_for(path)
    pools = pools_of(homework, wanted, warn)
    write_bytes(path, platform.content(homework.code, pools))

    questions = counted(len(pools), "question")
    say(f"{questions} for {platform.name}, with the code {homework.code}, in {path}")
    for title, variants in pools.items():
        say(f"  {title}: {counted(len(variants), 'variant')}")
    say(platform.next_step)


def assign(arguments: Namespace) -> None:
    homework = assignment(
        arguments.code, arguments.cover, arguments.questions, _own_questions(arguments)
    )
    roster = _roster(arguments)
    students = moodle.participants(roster)
    names = [student.name for student in students]
    folder = Path(arguments.out).expanduser()
    require_writable(folder / "answer-key.html")
    moodle.require_free_zip(folder, students)
    answers = write_sheets(homework, names, folder, bool(arguments.overwrite), warn)
    _warn_of_older(folder, "sheet", len(names), "older sheet", "the new answer key does not cover")
    sheet_files = dict(zip(names, file_names("sheet", names), strict=True))
    upload = moodle.write_zip(folder, sheet_files, students, warn)

    if arguments.json:
        entries = []
        for name, own_answers in zip(names, answers, strict=True):
            entries.append({"name": name, "answers": own_answers})
        say_json({"code": homework.code, "students": entries, "roster": roster.summary})
        return

    sheets = counted(len(students), "worksheet")
    questions = counted(homework.count, "question")
    say(roster.summary)
    say(f"{sheets} of {questions}, with the code {homework.code}, in {folder}")
    say(f"For: {_some_names(names)}")
    say(
        f"Keep answer-key.html to yourself. {upload or 'Send each student their sheet to fill in.'}"
    )
    if upload:
        say("Download the worksheet again before you grade, or Moodle skips the marks as outdated.")
    say("For paper, print all-sheets.html, and later type the answers into typed-answers.csv.")
    if homework.bank.folder is None and homework.bank.number < NEWEST_SET:
        newer = f"{homework.name}@{NEWEST_SET}"
        say(f"These are from an earlier set of questions. --code {newer} takes the newest.")


def _warn_of_older(folder: Path, kind: str, written: int, noun: str, fault: str) -> None:
    older = len(list(folder.glob(f"{kind}-*.html"))) - written
    if older > 0:
        warn(f"{folder} also holds {counted(older, noun)}, which {fault}.")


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
    roster = None if arguments.roster is None else _roster(arguments)
    out_of = _out_of(arguments.out_of)
    students = moodle.participants(roster) if roster else []
    class_list = ClassList(students, arguments.same or [], warn)
    paths = [Path(name).expanduser() for name in arguments.handins]
    marks_path = _marks_path(arguments, roster, paths)
    own = _own_questions(arguments)
    homework = None if arguments.code is None else assignment(arguments.code, own=own)
    feedback = None if arguments.feedback is None else Path(arguments.feedback).expanduser()
    if feedback:
        moodle.require_free_zip(feedback, students)

    gradebooks = [path for path in paths if is_gradebook(path)]
    handins = [path for path in paths if path not in gradebooks]
    grades = grading.grade(collect(handins, students, own, homework), class_list, homework)
    grades = _corrected(replace(grades, out_of=out_of), gradebooks)
    class_list.earlier.save()
    warn_about(grades, list(class_list.unused))

    written = []
    corrected: dict[str, str] = {}
    if marks_path:
        sentence, corrected = _write_marks(arguments, grades, roster, marks_path)
        written.append(sentence)
    if feedback:
        written += _write_feedback(grades, feedback, corrected, students)
    if arguments.json:
        say_json(as_json(grades, roster))
    else:
        say_report(grades, roster)
        if written:
            say("", *written)


def _out_of(typed: str | None) -> Decimal | None:
    if typed is None:
        return None
    maximum = number_in(typed.strip())
    if maximum is None or not 1 <= maximum <= LARGEST_MAXIMUM or maximum != round(maximum, 2):
        limits = f"from 1 to {LARGEST_MAXIMUM:,}, with at most two decimals"
        raise InputError(f"--out-of takes a number {limits}, such as 100.")
    return maximum


def _corrected(grades: Grades, gradebooks: list[Path]) -> Grades:
    """With the scores that were typed into any gradebook that is named among the hand-ins."""
    for path in gradebooks:
        typed = corrections_in(path, grades, warn)
        grades = replace(grades, corrections=grades.corrections | typed)
        if typed:
            warn(f"The scores in {path} count in place of ours for {_some_names(list(typed))}.")
    return grades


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


def _write_marks(
    arguments: Namespace, grades: Grades, roster: Roster | None, path: Path
) -> tuple[str, dict[str, str]]:
    """Returns a sentence on the file, and by name the marks that stay in place of ours."""
    overwrite = bool(arguments.overwrite)
    if roster and arguments.into is not None:
        return write_export(grades, roster, arguments.into, path, overwrite, warn)
    delimiter = ";" if arguments.semicolon else ","
    return f"The marks are in {path}.", write_gradebook(grades, path, delimiter, overwrite, warn)


def _write_feedback(
    grades: Grades, folder: Path, corrected: dict[str, str], students: list[Student]
) -> list[str]:
    """Returns the sentences on what was written."""
    pages = write_feedback(grades, folder, corrected)
    written = [f"Feedback for {counted(len(pages), 'student')} is in {folder}."]
    if upload := moodle.write_zip(folder, pages, students, warn):
        written += [upload, "Upload the marks first, or Moodle skips them as outdated."]
    _warn_of_older(folder, "feedback", len(pages), "older page", "may be out of date")
    return written
