"""Class lists as teachers and their learning platforms save them."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path

from ..core.errors import InputError, located
from ..core.files import decode, detect_encoding, read_bytes
from .names import name_key, tidy_name

MAX_STUDENTS = 5000
HEADINGS = {
    "whole": "name fullname student studentname studentsname studentfullname nameofstudent pupil pupilname learner "
    "participant displayname sortablename lastnamefirstname firstnamelastname firstnamesurname nom nome naam nimi",
    "first": "firstname firstnames first givenname givennames forename studentfirstname vorname prenom nombre "
    "voornaam etunimi",
    "last": "lastname last surname familyname studentlastname nachname familienname nomdefamille apellido apellidos "
    "cognome achternaam sukunimi",
}
ROLES = {heading: role for role, headings in HEADINGS.items() for heading in headings.split()}
LIST_TITLES = ("names", "students", "studentnames", "pupils", "participants", "roster", "classlist")
NOT_STUDENTS = ("pointspossible", "teststudent")
"""Rows that Canvas adds."""
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"<?xml", b"<html")
ASK = "Add a header row with a column called Name, or name the column with --name-column."
Row = tuple[int, list[str]]
Warn = Callable[[str], None]


def read_roster(path: Path, warn: Warn, column: str | None = None, encoding: str | None = None) -> list[str]:
    """`column` is the heading of the names, or two headings joined by + for first and last names."""
    with located(str(path)):
        data = read_bytes(path, megabytes=10)
        if data.startswith(WORKBOOKS):
            raise InputError("is a workbook or a document. In your spreadsheet, choose Save As and then CSV.")
        text = decode(data, encoding)
        if not encoding and detect_encoding(data) == "cp1252":
            warn(f"{path} is read as cp1252. If names look wrong, give its --encoding, such as cp1250.")
        if text.count("\n") > 20 * MAX_STUDENTS:
            raise InputError(f"has far more lines than the limit of {MAX_STUDENTS:,} students. Split the class.")
        return _distinct(_entries(re.sub(r'(?i)\A"?sep=."?', "", text), column, warn))


def _entries(text: str, column: str | None, warn: Warn) -> list[tuple[int, str]]:
    readings = [_rows(text, delimiter) for delimiter in "\t;,"]
    headed = [(rows, at) for rows in readings if (at := _header_row(rows, column)) is not None]
    if not headed:
        if column:
            raise InputError(f'has no column "{column}". Give its heading exactly, or two headings as First+Last.')
        return _bare_list(readings, warn)
    rows, at = max(headed, key=lambda reading: len(reading[0][reading[1]][1]))
    header, body = rows[at][1], [row for row in rows[at + 1 :] if row[1] != rows[at][1]]
    places, entries = _name_columns(header, body, column), []
    for line, cells in body:
        if any(cells[len(header) :]):
            raise InputError(f"line {line} has more cells than the header. Put names that hold a comma in quotes.")
        if name := " ".join(cells[place] for place in places if place < len(cells)).strip():
            entries.append((line, name))
        elif entries:
            warn(f"Line {line} of the roster has no name, and is left out.")
    return entries


def _rows(text: str, delimiter: str) -> list[Row]:
    """The rows that are not empty, with their line numbers. Quotes that do not pair up are just text."""
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
        rows = [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        rows = [(line, row.split(delimiter)) for line, row in enumerate(text.split("\n"), 1)]
    return [(line, [cell.strip() for cell in cells]) for line, cells in rows if any(map(str.strip, cells))]


def _heading(cell: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", cell.replace("(s)", "")).casefold()))


def _header_row(rows: list[Row], column: str | None) -> int | None:
    """The first row with a heading for names, unless it is a one-cell title and a header follows."""
    found = None
    for at, (_, cells) in enumerate(rows[:30]):
        headings = [_heading(cell) for cell in cells if cell]
        if column:
            fits = all(_heading(part) in headings for part in column.split("+"))
        else:
            fits = any(h in ROLES for h in headings) or (len(headings) == 1 and headings[0] in LIST_TITLES)
        if fits and (found is None or at <= found + 3):
            found = at
            if len(headings) > 1:
                break
    return found


def _name_columns(header: list[str], body: list[Row], column: str | None) -> list[int]:
    headings = [_heading(cell) for cell in header]
    if column:
        return [headings.index(_heading(part)) for part in column.split("+")]
    places: dict[str, list[int]] = {role: [] for role in HEADINGS}
    for place, heading in enumerate(headings):
        values = "".join(cells[place] for _, cells in body if place < len(cells))
        if (heading in ROLES or heading in LIST_TITLES) and any(map(str.isalpha, values)):
            places[ROLES.get(heading, "whole")].append(place)
    whole, first, last = places.values()
    if len(first) == len(last) == 1:
        return first + last
    if len(whole) == 1 and len(first + last) == 1 and headings[whole[0]] in ("name", "nom", "nome", "naam"):
        return first + whole + last  # beside "Surname" or "Vorname", "Name" is the other half
    if len(whole) == 1 or len(whole + first + last) == 1:
        return whole or first + last
    if not whole + first + last:
        return [next(place for place, heading in enumerate(headings) if heading in (*ROLES, *LIST_TITLES))]
    rivals = " and ".join(f'"{header[place]}"' for place in sorted(whole + first + last))
    raise InputError(f"the columns {rivals} could each hold the names. Pick one with --name-column.")


def _bare_list(readings: list[list[Row]], warn: Warn) -> list[tuple[int, str]]:
    """A name on each line, perhaps as "Last, First", perhaps under a title."""
    entries = [(line, " \t".join(filter(None, cells)).strip(",; ")) for line, cells in readings[0]]
    entries = [(line, name) for line, name in entries if name]
    if len(entries) > 1:
        (line, top), rest = entries[0], entries[1:]
        wordy = re.search(r"(?i):$|^#|\b(class|course|roster|list|students|group|section|physics)\b", top)
        if (wordy or re.search(r"\d\d", top)) and not any(re.search(r"\d", name) for _, name in rest):
            warn(f"Line {line} of the roster, {top!r:.60}, is taken as a title. If it is a student, put Name above it.")
            entries = rest
        elif len(rest) > 1 and rest[0][0] > line + 1 and rest[-1][0] - rest[0][0] == len(rest) - 1:
            raise InputError(f"line {line}, {top!r:.60}, could be a title or a student. Put Name above the names.")
    for line, name in entries:
        if re.search(r"\t|\w;|^[^()]*,[^ ]|,.*[,@\d]", name) and not name.startswith(("=", "+", "-", "@", "<")):
            raise InputError(f"line {line} has several columns, and no header says which holds the names. {ASK}")
    return entries


def _distinct(entries: list[tuple[int, str]]) -> list[str]:
    if len(entries) > MAX_STUDENTS + len(NOT_STUDENTS):
        raise InputError(f"has {len(entries):,} students; the limit is {MAX_STUDENTS:,}. Split the class.")
    students: dict[str, tuple[int, str]] = {}
    for line, text in entries:
        with located(f"line {line}"):
            name = tidy_name(text)
        if (key := name_key(name)) in students:
            raise InputError(
                f'lines {students[key][0]} and {line} are both "{name}". If they are two students, add an initial '
                "or a number to one name, which that student then types as it is on the sheet. If not, delete one."
            )
        if key not in NOT_STUDENTS:
            students[key] = line, name
    if not students:
        raise InputError("holds no students. Put one name on each line, under the heading Name.")
    return [name for _, name in students.values()]
