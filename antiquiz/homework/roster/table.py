"""Finding the table in the text of a class list: its delimiter, its header and where it ends.

`column` is always what the teacher gave as --name-column: a heading or a number, several joined by
+, or None.
"""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...errors import InputError
from ...files.tables import Row, filled_rows
from .clues import (
    ADDRESS,
    ADDRESS_HEADING,
    DIGIT,
    FURTHER_HEADINGS,
    LIST_HEADINGS,
    LOGIN_HEADING,
    MAIN_HEADINGS,
    NUMBER,
    NUMBER_HEADING,
    STUDENT_ROLES,
    Entry,
    Teacher,
    cells_at,
    could_be_name,
    heading_key,
    mostly,
)

USUAL_DELIMITERS = "\t;,"
ROWS_SEARCHED = 30
LONGEST_TITLE_BLOCK = 5
"""How many rows below one that could be the header a better one may still come."""
COLUMN_NUMBERS = re.compile(r" *[0-9]{1,4} *(\+ *[0-9]{1,4} *)*")
NO_HEADER = Row(0, [])


@dataclass(frozen=True)
class NameTable:
    """The rows that are not empty, split by one delimiter, above and below the header."""

    delimiter: str
    above: list[Row]
    header: Row
    below: list[Row]
    name_places: list[int] = field(default_factory=list)
    """The columns that make up a name, in order, once they are known."""

    @cached_property
    def keys(self) -> list[str]:
        return [heading_key(cell) for cell in self.header.cells]

    @property
    def width(self) -> int:
        return len((self.header if self.header.line else self.below[0]).cells)

    def column(self, place: int) -> list[str]:
        return cells_at(self.below, place)

    def label(self, place: int) -> str:
        """How a message names a column: by its heading, or else by its number."""
        heading = " ".join(self.header.cell(place).split())
        return f'"{heading:.40}"' if heading.isprintable() and heading else str(place + 1)


@dataclass(frozen=True, order=True)
class HeaderLikeness:
    """How much a row looks like a header. Rows are compared by these fields, in this order."""

    name_headings: int
    filled_cells: int
    without_digits: bool


RowsByDelimiter = dict[str, list[Row]]


def split_every_way(text: str, declared: str) -> RowsByDelimiter:
    return {
        delimiter: list(filled_rows(text, delimiter))
        for delimiter in {*USUAL_DELIMITERS, *declared}
    }


def wanted_keys(column: str) -> list[str]:
    return [heading_key(heading) for heading in column.split("+")]


def numbered_places(column: str | None, splits: RowsByDelimiter) -> list[int]:
    """The places that "2+1" stands for. There are none if `column` gives headings."""
    if not column or not COLUMN_NUMBERS.fullmatch(column):
        return []
    for rows in splits.values():  # a number on top of a column of names is its heading
        if rows and column in rows[0].cells:
            below = cells_at(rows[1:], rows[0].cells.index(column))
            if mostly(below, could_be_name):
                return []
    return [int(number) - 1 for number in column.split("+")]


# A header with known headings


def headed_table(splits: RowsByDelimiter, column: str | None) -> NameTable | None:
    """The right delimiter is the one that gives a header, and the widest if several do."""
    for further in (False, True):
        tables = []
        for delimiter in sorted(splits, key=USUAL_DELIMITERS.find):
            rows = splits[delimiter]
            place = _header_row(rows, column, further)
            if place is not None:
                tables.append(NameTable(delimiter, rows[:place], rows[place], rows[place + 1 :]))
        tables = [table for table in tables if not _is_split_wrongly(table)]
        if tables:
            return max(tables, key=lambda table: table.width)
    return None


def _is_split_wrongly(table: NameTable) -> bool:
    """A comma cuts "Name, Vorname;ID" in the wrong place, which leaves a ; in every row."""
    rows = [table.header, *table.below]
    if table.delimiter != ",":
        return False
    return any(all(other in "".join(row.cells) for row in rows) for other in ";\t")


def _header_row(rows: list[Row], column: str | None, further: bool) -> int | None:
    """The place of the header among the rows, if there is one.

    A title can hold a word such as Name too, so the first row with such a word may not be it.
    """
    header = None
    best = HeaderLikeness(0, 0, False)
    for place, row in enumerate(rows[:ROWS_SEARCHED]):
        likeness = _header_likeness(row, column, further)
        if likeness.name_headings == 0:
            continue
        if header is not None:
            is_better = likeness > best and place <= header + LONGEST_TITLE_BLOCK
            # "Students" with "Name" just below it is a title and a header.
            is_under_title = likeness == best and likeness.filled_cells == 1 and place == header + 1
            if not is_better and not is_under_title:
                continue
        header = place
        best = likeness
    return header


def _header_likeness(row: Row, column: str | None, further: bool) -> HeaderLikeness:
    keys = [heading_key(cell) for cell in row.filled]
    if column:
        has_all = set(wanted_keys(column)) <= set(keys)
        name_headings = 1 if has_all else 0
    elif len(keys) == 1 and keys[0] in LIST_HEADINGS:
        name_headings = 1
    elif further:
        name_headings = _further_headings(row, keys)
    else:
        name_headings = len([key for key in keys if key in MAIN_HEADINGS])
    has_digits = any(character.isdigit() for character in "".join(keys))
    return HeaderLikeness(name_headings, len(keys), not has_digits)


def _further_headings(row: Row, keys: list[str]) -> int:
    """How many there are. One for half a name, such as Ime, may be somebody's name."""
    parts = [FURTHER_HEADINGS[key] for key in keys if key in FURTHER_HEADINGS]
    patterns = (NUMBER_HEADING, LOGIN_HEADING, ADDRESS_HEADING)
    heads_ids = any(pattern.fullmatch(key) for pattern in patterns for key in keys)
    if heads_ids or len(parts) > 1 or ("whole" in parts and not _holds_data(row)):
        return len(parts)
    return 0


def _holds_data(row: Row) -> bool:
    return any(NUMBER.fullmatch(cell) or ADDRESS.fullmatch(cell) for cell in row.cells)


# A header in an unknown language, or none


def table_from_cells(splits: RowsByDelimiter) -> NameTable:
    """The rows as a table. It has NO_HEADER unless the cells show that its top row is one."""
    delimiter = max(sorted(splits), key=lambda delimiter: _usual_width(splits[delimiter]))
    rows = splits[delimiter]
    width = _usual_width(rows)
    start = next(
        (
            place
            for place, row in enumerate(rows[:ROWS_SEARCHED])
            if len(row.cells) >= width and len(row.filled) > 1
        ),
        0,
    )
    above = rows[:start]
    top, *rest = rows[start:]
    heads_codes = any(could_be_name(top.cell(place)) for place in _coded_places(rest, width))
    if heads_codes and not _holds_data(top):
        return NameTable(delimiter, above, top, rest)
    return NameTable(delimiter, above, NO_HEADER, [top, *rest])


def with_top_row_settled(table: NameTable, places: list[int], teacher: Teacher) -> NameTable:
    """Where there are only words, nothing tells a header from a student, so the teacher must."""
    if table.header.line or _holds_data(table.below[0]):
        return table
    top, *rest = table.below
    if any(DIGIT.search(top.cell(place)) for place in _id_like_places(top, rest)):
        return table
    doubt = f"line {top.line}, {top.joined(places)!r:.60}, could be a header or a student"
    remedy = "If it is a header, give --name-column its headings. If not, add a header row."
    if teacher.choose(doubt, ["A header", "A student"], remedy) == 0:
        return NameTable(table.delimiter, table.above, top, rest)
    return table


def _id_like_places(top: Row, rest: list[Row]) -> list[int]:
    """The columns in which the top cell has letters and digits just where the next one has."""

    def form(cell: str) -> str:
        return re.sub(r"[^\W\d]", "a", re.sub(r"\d", "0", cell))

    places = range(len(top.cells)) if rest else range(0)
    return [place for place in places if form(top.cell(place)) == form(rest[0].cell(place))]


def _coded_places(rows: list[Row], width: int) -> list[int]:
    """The columns of numbers, IDs or addresses."""
    return [
        place
        for place in range(width)
        if mostly(cells_at(rows, place), lambda cell: DIGIT.search(cell) or "@" in cell)
    ]


def _usual_width(rows: list[Row]) -> int:
    widths = sorted(len(row.cells) for row in rows)
    return widths[len(widths) // 2] if widths else 0


def require_places(table: NameTable, places: list[int]) -> None:
    for place in places:
        if not 0 <= place < table.width:
            remedy = f"Give --name-column a number from 1 to {table.width}."
            raise InputError(f"has no column {place + 1}. {remedy}")


# Where the table ends


def first_table(table: NameTable, teacher: Teacher) -> tuple[NameTable, list[Row]]:
    """The table up to any second one, and the rows of that one from its header on."""
    end = _second_header(table)
    later = [] if end is None else table.below[end:]
    rows = table.below[:end]
    if later and rows and _is_title_at(table, len(rows) - 1) and not later[0].after_gap:
        rows.pop()
    titles = [
        Entry(row, row.filled[0])
        for place, row in enumerate(rows[:-1])
        if _is_title_at(table, place) and rows[place + 1].cells == table.header.cells
    ]
    for title in titles:
        teacher.warn(f"{title.subject} is taken as a title. The students below it are kept.")
        rows.remove(title.row)
    rows = [row for row in rows if row.cells != table.header.cells]  # each page may repeat it
    return replace(table, below=rows), later


def _second_header(table: NameTable) -> int | None:
    """The place, among the rows below the header, at which another table's header stands."""
    own = set(table.keys) - {""}
    if len(own) < 2:
        return None
    first_key = table.keys[0]
    headings = own | (MAIN_HEADINGS.keys() - STUDENT_ROLES)
    for place, row in enumerate(table.below):
        if row.cells == table.header.cells or _holds_data(row):
            continue
        keys = {heading_key(cell) for cell in row.filled}
        known = keys & headings
        # A student's row may hold such a word too, as the surname Last. So two signs must agree.
        signs = [
            row.after_gap or (place > 0 and _is_title_at(table, place - 1)),
            keys == known,
            len(keys & own) > 1,
            heading_key(row.cell(0)) == first_key != "",
        ]
        if len(keys) > 1 and sum(signs) > 1:
            return place
    return None


def _is_title_at(table: NameTable, place: int) -> bool:
    """Whether the row at this place below the header stands alone, as the title of a table."""
    row = table.below[place]
    return row.after_gap and len(row.filled) == 1 and len(table.header.filled) > 1
