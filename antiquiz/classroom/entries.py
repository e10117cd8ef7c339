"""Finding the names in the text of a class list: a table with a header, or a bare list."""

import csv
import io
import re
from collections.abc import Callable
from typing import NamedTuple

from ..errors import InputError
from .columns import Row, header_row, heading_key, name_columns

DELIMITERS = "\t;,"
CODE_SIGNS = ("=", "+", "-", "@", "<")
"""A line that begins like a formula or a tag is one name, whatever delimiters it holds."""

# A title ends in a colon, begins with #, or has a word that no name has.
TITLE = re.compile(
    r":$|^#|\b(class|course|roster|list|students|group|section|physics|term|id)\b",
    re.IGNORECASE,
)
# The "1. " or "1) " in front of a name in a numbered list.
NUMBERING = re.compile(r"^\d+[.)] +")
# Any digit, and two in a row as in a year or the number of a course.
ONE_DIGIT = re.compile(r"\d")
TWO_DIGITS = re.compile(r"\d\d")
# The roles that learning platforms give to those who are not students.
STAFF = re.compile(
    r"(non-editing |editing)?teacher|instructor|ta|teaching assistant|observer|designer|manager",
    re.IGNORECASE,
)
# A line that is more than a name, even one that is written as "Last, First".
SEVERAL_COLUMNS = re.compile(
    r"\t|;"  # a tab or a semicolon
    r"|^[^()]*,[^ ]"  # a comma with no space after it, and no bracket before it
    r"|,.*[,@\d]"  # a comma, and then another comma, an address or a number
)
# "Marie Curie, Max Born" has the same form as "de Broglie, Louis Victor".
PERHAPS_TWO_NAMES = re.compile(r"[^,]+ [^,]+, [^,]+ [^,]+")

Warn = Callable[[str], None]


class Entry(NamedTuple):
    """A name or a title as it was written, with the number of its line."""

    line: int
    text: str

    @property
    def subject(self) -> str:
        """The words that begin a warning about this entry."""
        return f"Line {self.line} of the roster, {self.text!r:.60},"


def find_entries(text: str, column: str | None, warn: Warn) -> list[Entry]:
    """The names in the text. Each guess about what is not a name gets a warning."""
    # The right delimiter is the one that gives a header, and the widest if several do.
    tables = []
    for delimiter in DELIMITERS:
        rows = _split(text, delimiter)
        place = header_row(rows, column)
        if place is not None:
            tables.append(_HeadedTable(rows[:place], rows[place], rows[place + 1 :]))
    if tables:
        widest = max(tables, key=lambda table: len(table.header.cells))
        return _from_table(widest, column, warn)
    if column:
        remedy = "Give its heading exactly, or two headings as First+Last."
        raise InputError(f'has no column "{column}". {remedy}')
    return _from_bare_list(_split(text, "\t"), warn)


def _split(text: str, delimiter: str) -> list[Row]:
    """The rows that are not empty. If the quotes do not pair up, they are taken as text."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        numbered = [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        split_lines = [line.split(delimiter) for line in text.split("\n")]
        numbered = list(enumerate(split_lines, 1))
    rows = []
    for line, cells in numbered:
        stripped = [cell.strip() for cell in cells]
        if any(stripped):
            rows.append(Row(line, stripped))
    return rows


def _joined(row: Row, separator: str) -> str:
    return separator.join(cell for cell in row.cells if cell)


def _warn_of_title(title: Entry, warn: Warn) -> None:
    warn(f"{title.subject} is taken as a title. If it is a student, put Name above it.")


# A table with a header


class _HeadedTable(NamedTuple):
    above: list[Row]
    header: Row
    below: list[Row]


def _from_table(table: _HeadedTable, column: str | None, warn: Warn) -> list[Entry]:
    for title in _titles_of(table):
        _warn_of_title(title, warn)
    header = table.header.cells
    body = [row for row in table.below if row.cells != header]  # each page may repeat the header
    name_places = name_columns(header, body, column)
    keys = [heading_key(cell) for cell in header]
    role_places = [place for place, key in enumerate(keys) if key in ("role", "roles")]

    entries = []
    for row in body:
        if any(row.cells[len(header) :]):
            remedy = "Put names that hold a comma in quotes."
            raise InputError(f"line {row.line} has more cells than the header. {remedy}")
        parts = [row.cells[place] for place in name_places if place < len(row.cells)]
        name = " ".join(parts).strip()
        if any(STAFF.fullmatch(row.cell(place)) for place in role_places):
            warn(f"{Entry(row.line, name).subject} has the role of staff, and is left out.")
        elif name:
            if name.count('"') == 1:  # a quote that was opened and never closed
                name = name.removeprefix('"')
            entries.append(Entry(row.line, name))
        elif entries:  # Canvas puts a row without a name above the first student
            warn(f"Line {row.line} of the roster has no name, and is left out.")
    return entries


def _titles_of(table: _HeadedTable) -> list[Entry]:
    """The rows above the header, unless they look like students."""
    titles = [Entry(row.line, _joined(row, " ")) for row in table.above]
    looks_titled = any(TITLE.search(title.text) for title in titles)
    if len(table.header.cells) == 1 and len(titles) > 2 and not looks_titled:
        fault = "is a heading, but there seem to be names above it"
        raise InputError(f"line {table.header.line} {fault}. Move it to the top.")
    return titles


# A bare list


def _from_bare_list(rows: list[Row], warn: Warn) -> list[Entry]:
    """A name on each line, perhaps numbered, perhaps as "Last, First", perhaps under a title."""
    entries = []
    for row in rows:
        text = _joined(row, " \t").strip(",; ")
        if text:
            entries.append(Entry(row.line, text))

    title = None
    if len(entries) > 1 and _is_title(entries[0], entries[1:]):
        title = entries.pop(0)
    if all(NUMBERING.match(entry.text) for entry in entries):
        entries = [Entry(line, NUMBERING.sub("", text)) for line, text in entries]
    for entry in entries:
        _require_one_name(entry, is_only_line=len(entries) == 1)
    if title is not None:
        _warn_of_title(title, warn)
    return entries


def _is_title(top: Entry, rest: list[Entry]) -> bool:
    """Whether the top line of a bare list is a title. If that cannot be told, it is an error."""
    if TITLE.search(top.text):
        return True
    names = [NUMBERING.sub("", entry.text) for entry in rest]
    names_have_digits = any(ONE_DIGIT.search(name) for name in names)
    if TWO_DIGITS.search(top.text) and not names_have_digits:
        return True

    blank_line_below = rest[0].line > top.line + 1
    no_other_blank_line = rest[-1].line - rest[0].line == len(rest) - 1
    if len(rest) > 1 and blank_line_below and no_other_blank_line:
        fault = "could be a title or a student"
        raise InputError(f"line {top.line}, {top.text!r:.60}, {fault}. Put Name above the names.")
    return False


def _require_one_name(entry: Entry, is_only_line: bool) -> None:
    if SEVERAL_COLUMNS.search(entry.text) and not entry.text.startswith(CODE_SIGNS):
        raise InputError(
            f"line {entry.line} has several columns, and no header says which holds the names. "
            "Add a header row with Name above them; or, if there is one, give their heading with "
            "--name-column."
        )
    if is_only_line and PERHAPS_TWO_NAMES.fullmatch(entry.text):
        remedy = "Put each on a line, under the heading Name."
        raise InputError(f"line {entry.line} could be one student or two. {remedy}")
