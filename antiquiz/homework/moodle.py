"""Moodle's grading worksheet, and the zip that gives each student their own file in one upload.

The formats are those of `mod/assign/gradingtable.php` and `mod/assign/feedback/file/` in Moodle.
"""

import re
from dataclasses import replace
from pathlib import Path

from ..errors import InputError
from ..files.reading import MEGABYTE
from ..files.writing import require_replaceable, write_bytes
from .handins import zips
from .marks.export_columns import MAXIMUM
from .names import file_stem
from .pages.html import CLOSING, LARGEST_MEGABYTES, OPENING
from .roster.clues import Warn
from .roster.roster import Roster, Student

ZIP = "for-moodle.zip"
ZIP_COMMENT = b"antiquiz for-moodle 1"
IDENTIFIER = re.compile(r"(?P<word>\D{3,})(?P<number>\d+)")
"""Such as "Participant 16", in the site's language. The number holds for one assignment only."""
STATUS_HEADING = re.compile(r"e?sta(tus|tut|to|t|do)", re.IGNORECASE)
# The second part of "Submitted for grading - 2 days 3 hours late - Graded". Of the other things
# that may stand there in a hand-in's status, only an extension has a number, and that has a year.
DELAY = re.compile(r"(?!.*\d{4}).*\d.*")


def participants(roster: Roster) -> list[Student]:
    """The students. If the roster is Moodle's worksheet, each has their number and their delay."""
    try:
        file, rows = roster.table()
    except InputError:  # such as a bare list of names
        return roster.students
    headings = file.header.cells
    has_maximum = any(MAXIMUM.fullmatch(heading.lower()) for heading in headings)
    places = [place for place, cell in enumerate(headings) if STATUS_HEADING.fullmatch(cell)]
    students = []
    for row, student in rows.items():
        identifier = IDENTIFIER.fullmatch(row.cell(0))
        if not identifier or not (has_maximum or identifier["word"].startswith("Participant")):
            return roster.students
        number = identifier["number"]
        ids = (*student.ids, f"Participant {number}")  # as an English site would call them
        status = row.cell(places[0]).split(" - ") if places else []
        delay = status[1] if len(status) > 1 and DELAY.fullmatch(status[1]) else ""
        students.append(replace(student, ids=ids, participant=number, delay=delay))
    return students


def require_free_zip(folder: Path, students: list[Student]) -> None:
    if any(student.participant for student in students):
        remedy = "Move it, or use another folder."
        require_replaceable(folder / ZIP, "a zip of ours", _read_zip, remedy)


def write_zip(folder: Path, files: dict[str, str], students: list[Student], warn: Warn) -> str:
    """Write the zip if the roster is Moodle's worksheet, and say what to do with it.

    `files` has the name of each student's page in the folder. Nothing else goes in.
    """
    path = folder / ZIP
    if not any(student.participant for student in students):
        if path.exists():
            warn(f"{path} is from an earlier run. Only Moodle's worksheet as the roster renews it.")
        return ""
    pages = {}
    for student in students:
        if file := files.get(student.name):
            # Moodle goes by what follows the first underscore, and a stem holds none.
            own_folder = f"{file_stem(student.name)}_{student.participant}_assignsubmission_file"
            pages[f"{own_folder}/{file}"] = (folder / file).read_bytes()
    require_free_zip(folder, students)
    write_bytes(path, zips.packed(pages, ZIP_COMMENT))
    return f'Give {path} to Moodle\'s "Upload multiple feedback files in a zip".'


def _read_zip(path: Path) -> None:
    """It is ours if it has our comment, and nothing but our pages was put into it."""
    with path.open("rb") as file, zips.opened(file, zips.Allowance()) as members:
        for member in members:
            page = member.read(LARGEST_MEGABYTES * MEGABYTE)
            is_our_page = page.startswith(OPENING.encode()) and page.endswith(CLOSING.encode())
            if member.archive.comment != ZIP_COMMENT or not is_our_page:
                raise InputError("holds what we did not put there.")
