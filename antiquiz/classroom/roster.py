"""Class lists as teachers and their learning platforms save them."""

import csv
import io
import re
from collections.abc import Callable
from pathlib import Path

from ..errors import InputError, located
from ..formats.files import decode, detect_encoding, read_bytes
from .columns import Row, header_row, heading, name_columns
from .names import clean_name, name_key

MAX_STUDENTS = 5000
NOT_STUDENTS = ("pointspossible", "teststudent")
"""Rows that Canvas adds."""
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"<?xml", b"<html")
TITLE = re.compile(
    r"(?i):$|^#|\b(class|course|roster|list|students|group|section|physics|term|id)\b"
)
NUMBERING = re.compile(r"^\d+[.)] +")
SUMMARY = re.compile(
    r"(?i)(class )?(total|average|mean|median)( students)?[\W\d]*|(group|section) \w{1,3}:?|```\w*"
)
STAFF = re.compile(
    r"(?i)(non-editing |editing)?teacher|instructor|ta|teaching assistant|observer|designer|manager"
)
ASK = "Add a header row with Name above them; or, if there is one, give their heading with --name-column."
Warn = Callable[[str], None]


def read_roster(
    path: Path, warn: Warn, column: str | None = None, encoding: str | None = None
) -> list[str]:
    """`column` is the heading of the names, or several joined by +, as for first and last names."""
    with located(str(path)):
        data = read_bytes(path, megabytes=10)
        if data.startswith(WORKBOOKS):
            raise InputError(
                "is a workbook or a document. In your spreadsheet, choose Save As and then CSV."
            )
        try:
            text = decode(data, encoding)
        except InputError as error:
            raise InputError(
                str(error) + " Or give its --encoding, such as cp1251." * (not encoding)
            ) from None
        if not encoding and detect_encoding(data) == "cp1252":
            warn(
                f"{path} is read as cp1252. If names look wrong, give its --encoding, such as cp1250."
            )
        if text.count("\n") > 20 * MAX_STUDENTS:
            raise InputError(
                f"has far more lines than the limit of {MAX_STUDENTS:,} students. Split the class."
            )
        return _distinct(_entries(re.sub(r'(?i)\A"?sep=."?', "", text), column, warn), warn)


def _entries(text: str, column: str | None, warn: Warn) -> list[tuple[int, str]]:
    readings = [_rows(text, delimiter) for delimiter in "\t;,"]
    headed = [(rows, at) for rows in readings if (at := header_row(rows, column)) is not None]
    if not headed:
        if column:
            raise InputError(
                f'has no column "{column}". Give its heading exactly, or two headings as First+Last.'
            )
        return _bare_list(readings[0], warn)
    rows, at = max(headed, key=lambda reading: len(reading[0][reading[1]][1]))
    header, body = rows[at][1], [row for row in rows[at + 1 :] if row[1] != rows[at][1]]
    above = [(line, " ".join(filter(None, cells))) for line, cells in rows[:at]]
    if len(header) == 1 and len(above) > 2 and not any(TITLE.search(text) for _, text in above):
        raise InputError(
            f"line {rows[at][0]} is a heading, but there seem to be names above it. Move it to the top."
        )
    _pass_over(above, warn)
    places, entries = name_columns(header, body, column), []
    roles = [place for place, cell in enumerate(header) if heading(cell) in ("role", "roles")]
    for line, cells in body:
        if any(cells[len(header) :]):
            raise InputError(
                f"line {line} has more cells than the header. Put names that hold a comma in quotes."
            )
        name = " ".join(cells[place] for place in places if place < len(cells)).strip()
        if any(STAFF.fullmatch(cells[place]) for place in roles if place < len(cells)):
            warn(
                f"Line {line} of the roster, {name!r:.60}, has the role of staff, and is left out."
            )
        elif name:
            entries.append((line, name.removeprefix('"') if name.count('"') == 1 else name))
        elif entries:
            warn(f"Line {line} of the roster has no name, and is left out.")
    return entries


def _rows(text: str, delimiter: str) -> list[Row]:
    """The rows that are not empty, with their line numbers. Quotes that do not pair up are just text."""
    try:
        reader = csv.reader(
            io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        rows = [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        rows = [(line, row.split(delimiter)) for line, row in enumerate(text.split("\n"), 1)]
    return [
        (line, [cell.strip() for cell in cells])
        for line, cells in rows
        if any(map(str.strip, cells))
    ]


def _bare_list(rows: list[Row], warn: Warn) -> list[tuple[int, str]]:
    """A name on each line, perhaps numbered, perhaps as "Last, First", perhaps under a title."""
    entries = [(line, " \t".join(filter(None, cells)).strip(",; ")) for line, cells in rows]
    entries = [(line, name) for line, name in entries if name]
    title = None
    if len(entries) > 1:
        (line, top), rest = entries[0], entries[1:]
        digits = any(re.search(r"\d", NUMBERING.sub("", name)) for _, name in rest)
        if TITLE.search(top) or (re.search(r"\d\d", top) and not digits):
            title, entries = entries[0], rest
        elif len(rest) > 1 and rest[0][0] > line + 1 and rest[-1][0] - rest[0][0] == len(rest) - 1:
            raise InputError(
                f"line {line}, {top!r:.60}, could be a title or a student. Put Name above the names."
            )
    if all(NUMBERING.match(name) for _, name in entries):
        entries = [(line, NUMBERING.sub("", name)) for line, name in entries]
    for line, name in entries:
        if re.search(r"\t|;|^[^()]*,[^ ]|,.*[,@\d]", name) and not name.startswith(
            ("=", "+", "-", "@", "<")
        ):
            raise InputError(
                f"line {line} has several columns, and no header says which holds the names. {ASK}"
            )
        if len(entries) == 1 and re.fullmatch(r"[^,]+ [^,]+, [^,]+ [^,]+", name):
            raise InputError(
                f"line {line} could be one student or two. Put each on a line, under the heading Name."
            )
    _pass_over([title] if title else [], warn)
    return entries


def _pass_over(titles: list[tuple[int, str]], warn: Warn) -> None:
    for line, text in titles:
        warn(
            f"Line {line} of the roster, {text!r:.60}, is taken as a title. If it is a student, put Name above it."
        )


def _distinct(entries: list[tuple[int, str]], warn: Warn) -> list[str]:
    if len(entries) > MAX_STUDENTS + len(NOT_STUDENTS):
        raise InputError(
            f"has {len(entries):,} students; the limit is {MAX_STUDENTS:,}. Split the class."
        )
    students: dict[str, tuple[int, str]] = {}
    for line, text in entries:
        if SUMMARY.fullmatch(text):
            warn(f"Line {line} of the roster, {text!r:.60}, is taken as a label, and is left out.")
            continue
        with located(f"line {line}"):
            name = clean_name(text)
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
