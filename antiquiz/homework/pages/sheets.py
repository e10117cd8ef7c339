"""Writing the files of `assign`, in an order that is safe at whatever moment it is stopped."""

import os
from collections.abc import Callable, Collection
from pathlib import Path

from ...course.question import PosedStep
from ...errors import DiskError, InputError
from ...files.reading import read_text
from ...files.writing import require_replaceable, write_text
from ..assignment import Assignment
from ..handins.typed import blank_table, is_blank_table
from .html import file_names, once_per_question, read_page
from .key import answer_key, key_row
from .worksheet import all_sheets, question_section, question_words, worksheet

ANSWER_KEY = "answer-key.html"
ALL_SHEETS = "all-sheets.html"
TYPED_ANSWERS = "typed-answers.csv"
UNFINISHED = "assign-is-unfinished.txt"
UNFINISHED_NOTE = (
    "antiquiz assign has not finished here, so some of these files are missing or old. "
    "Run it again."
)


def write_sheets(
    assignment: Assignment,
    students: list[str],
    folder: Path,
    overwrite: bool,
    report: Callable[[str], None],
    warn: Callable[[str], None],
) -> list[list[str]]:
    """Write the answer key, the sheets and a table for answers on paper.

    Returns each student's right answers. `warn` is told if a table with answers in it was kept.
    """
    sheet_names = file_names("sheet", students)
    names = [ANSWER_KEY, *sheet_names, ALL_SHEETS]
    keep_table = _may_hold_answers(folder / TYPED_ANSWERS)
    if not keep_table:
        names.append(TYPED_ANSWERS)
    unfinished = _left_unfinished(folder)
    if not overwrite:
        _require_absent(folder, [name for name in names if name not in unfinished])
        for name in unfinished - {TYPED_ANSWERS}:
            require_replaceable(
                folder / name, "our page", read_page, "Move it, or use --overwrite."
            )

    # Whatever can be wrong with a question shows here, before any file is touched.
    words_for = once_per_question(question_words)
    row_for = once_per_question(key_row)
    posed_to_each = []
    sections_of_each = []
    rows_of_each = []
    for number, student in enumerate(students, 1):
        report(f"Numbers for student {number:,} of {len(students):,}")
        questions = assignment.questions(student)
        posed_to_each.append(questions)
        numbered = list(enumerate(questions, 1))
        sections_of_each.append(
            [question_section(*question, words_for(*question), student) for question in numbered]
        )
        rows_of_each.append([row_for(*question) for question in numbered])

    # The old sheets go before their key does, and the new key comes before its sheets.
    replaced = sorted({*names, *unfinished} - {ANSWER_KEY, TYPED_ANSWERS})
    write_text(folder / UNFINISHED, "\n".join([UNFINISHED_NOTE, *sorted({*names, *replaced})]))
    for name in replaced:
        _remove(folder / name)
    if unfinished:
        for half_written in folder.glob(".antiquiz-*.tmp"):
            _remove(half_written)
    write_text(folder / ANSWER_KEY, answer_key(assignment, students, rows_of_each))
    if not keep_table:
        write_text(folder / TYPED_ANSWERS, blank_table(assignment, students), "utf-8-sig")
    for place, student in enumerate(students):
        report(f"Sheet {place + 1:,} of {len(students):,}")
        sheet = worksheet(assignment, student, posed_to_each[place], sections_of_each[place])
        write_text(folder / sheet_names[place], sheet)
    write_text(folder / ALL_SHEETS, all_sheets(assignment, students, sections_of_each))
    _remove(folder / UNFINISHED)

    if keep_table:
        warn(
            f"{folder / TYPED_ANSWERS} has been filled in, so it was kept as it is. "
            "For a blank table that fits the new sheets, move it away and run this again."
        )
    return [_right_answers(questions) for questions in posed_to_each]


def _right_answers(questions: list[PosedStep]) -> list[str]:
    return [posed.question.model for posed in questions if posed.question]


def _may_hold_answers(path: Path) -> bool:
    """False only if there is no such file, or it can be seen to be a blank table."""
    if not os.path.lexists(path):
        return False
    if not path.is_file():
        return True
    try:
        return not is_blank_table(read_text(path))
    except InputError:
        return True


def _left_unfinished(folder: Path) -> set[str]:
    """The files of a run that was stopped. The next run may replace or remove them unasked."""
    listed = require_replaceable(folder / UNFINISHED, "a note of ours", _read_note) or []
    ours = {path.name for path in folder.glob("sheet-*.html")}
    return set(listed) & {ANSWER_KEY, ALL_SHEETS, TYPED_ANSWERS, *ours}


def _read_note(path: Path) -> list[str]:
    note, *listed = read_text(path).split("\n")
    if note != UNFINISHED_NOTE:
        raise InputError("is not our note.")
    return listed


def _require_absent(folder: Path, names: Collection[str]) -> None:
    existing = [name for name in names if os.path.lexists(folder / name)]
    if existing:
        first, *others = existing
        files = f"{first} and {len(others):,} more" if others else first
        remedy = "Use another folder, or --overwrite."
        raise InputError(f"{folder} already holds {files}. Nothing was written. {remedy}")


def _remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        remedy = "Close it in Excel or wherever it is open, and run this again."
        raise DiskError(f"Cannot replace {path} ({error.strerror}). {remedy}") from error
