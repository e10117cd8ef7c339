"""Moodle's grading worksheet, and the zip that gives each student their own file in one upload.

The formats are those of `mod/assign/gradingtable.php` and `mod/assign/feedback/file/` in Moodle.
"""

import io
import re
import zipfile
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import InputError
from ..files.reading import MEGABYTE
from ..files.writing import require_replaceable, write_bytes
from .handins import zips
from .marks.export import rows_of
from .marks.export_columns import MAXIMUM
from .names import file_stem
from .pages.html import CLOSING, LARGEST_MEGABYTES, OPENING
from .roster.roster import Roster, Student

ZIP = "for-moodle.zip"
ZIP_COMMENT = b"antiquiz for-moodle 1"
IDENTIFIER = re.compile(r"(?P<word>\D{3,})(?P<number>\d+)")
"""Such as "Participant 16", in the site's language. The number holds for one assignment only."""
STATUS_HEADING = re.compile(r"e?sta(tus|tut|to|t|do)", re.IGNORECASE)
# The second part of "Submitted for grading - 2 days 3 hours late - Graded". Of the other things
# that may stand there in a hand-in's status, only an extension has a number, and that has a year.
DELAY = re.compile(r"(?!.*\d{4}).*\d.*")


@dataclass(frozen=True)
class Participant:
    number: str
    delay: str
    """In Moodle's own words, such as "2 days 3 hours late". Empty for work that came in time."""


def participants(roster: Roster | None) -> dict[str, Participant]:
    """By each student's name. Empty unless the roster is Moodle's grading worksheet."""
    if roster is None:
        return {}
    try:
        header, rows = rows_of(roster)
    except InputError:  # such as a bare list of names
        return {}
    has_maximum = any(MAXIMUM.fullmatch(heading.lower()) for heading in header.cells)
    places = [place for place, cell in enumerate(header.cells) if STATUS_HEADING.fullmatch(cell)]
    found = {}
    for row, student in rows.items():
        identifier = IDENTIFIER.fullmatch(row.cell(0))
        if not identifier or not (has_maximum or identifier["word"].startswith("Participant")):
            return {}
        status = row.cell(places[0]).split(" - ") if places else []
        is_late = len(status) > 1 and DELAY.fullmatch(status[1])
        found[student.name] = Participant(identifier["number"], status[1] if is_late else "")
    return found


def with_number(student: Student, participant: Participant | None) -> Student:
    """The student, also known by the ID that an English site would give them."""
    if participant is None:
        return student
    return replace(student, ids=(*student.ids, f"Participant {participant.number}"))


def require_free_zip(folder: Path) -> None:
    require_replaceable(folder / ZIP, "a zip of ours", _read_zip, "Move it, or use another folder.")


def write_zip(folder: Path, files: dict[str, str], by_name: dict[str, Participant]) -> None:
    """`files` has the name of each student's page in the folder. Nothing else goes in."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = ZIP_COMMENT
        for name, file in files.items():
            if name in by_name:
                # Moodle goes by what follows the first underscore, and a stem holds none.
                own_folder = f"{file_stem(name)}_{by_name[name].number}_assignsubmission_file"
                archive.writestr(f"{own_folder}/{file}", (folder / file).read_bytes())
    require_free_zip(folder)
    write_bytes(folder / ZIP, data.getvalue())


def _read_zip(path: Path) -> None:
    """It is ours if it has our comment, and nothing but our pages was put into it."""
    with path.open("rb") as file, zips.opened(file, zips.Allowance()) as members:
        for member in members:
            page = member.read(LARGEST_MEGABYTES * MEGABYTE)
            is_our_page = page.startswith(OPENING.encode()) and page.endswith(CLOSING.encode())
            if member.archive.comment != ZIP_COMMENT or not is_our_page:
                raise InputError("holds what we did not put there.")
