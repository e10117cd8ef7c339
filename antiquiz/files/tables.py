"""The rows and cells of CSV, as spreadsheets, platforms and people write it.

The csv module will not do for reading. It forgets which cells were quoted and how each line ended,
which a faithful copy needs, and one stray quote makes it refuse or swallow the rest of a file.
"""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from ..errors import InputError
from .reading import BYTE_ORDER_MARK, DOS_END_OF_FILE, detect_encoding

DELIMITERS = ",;\t|"
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "mac_roman", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp1257", "cp850", "cp874", "cp932", "gbk", "cp949", "cp950"),
)
"""What a spreadsheet's plain "CSV" is in, from one country to another."""
ROWS_SEARCHED = 50
# With these, Python keeps a byte-order mark as a character. UTF-32's begins like UTF-16's.
MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")

# A cell in quotes, in which a quote is doubled.
QUOTED = re.compile(r' *"(?P<text>(?:[^"]|"")*+)" *')
LINE_END = re.compile(r"\r\n|\r|\n")
NUMBER = re.compile(r"[+-]?(\d{1,20}([.,]\d{0,20})?|[.,]\d{1,20})")
WITH_DECIMALS = re.compile(r"\d+([.,])\d{1,2}")
WORD = re.compile(r"\w+")
# The start of a cell that a spreadsheet would not keep as text.
NOT_KEPT_AS_TEXT = re.compile(
    r"[=+\-@＝＋－＠#]"  # a formula or an error value
    r"|[\d\W]+(e\d+)?$"  # a number or a date, such as 007, 1e5 or 1/2
    r"|(true|false)$",
    re.IGNORECASE,
)


@dataclass(eq=False)
class Row:
    line: int
    """The line on which the row ends, counting from 1. A cell in quotes can span several."""
    cells: list[str]
    """The text of each cell, without its quotes or the spaces around it."""
    after_gap: bool = False
    """Whether the row above it is empty."""
    written: list[str] = field(default_factory=list)
    """The cells just as they stand in the file."""
    line_end: str = ""

    def cell(self, place: int) -> str:
        """The cell at this place, which is empty if the row ends before it."""
        return self.cells[place] if place < len(self.cells) else ""

    def joined(self, places: Iterable[int]) -> str:
        return " ".join(self.cell(place) for place in places if self.cell(place))

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def is_all_quoted(self) -> bool:
        return all(QUOTED.fullmatch(cell) for cell in self.written)

    @property
    def first_line(self) -> int:
        return self.line - _line_breaks_in(self.written)


def read_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Every row, empty ones too. A quote that is not closed at the end of a cell is just text."""
    stops = re.escape(delimiter) + r"\r\n"
    cell_and_stop = re.compile(
        rf"(?P<cell>{QUOTED.pattern}|[^{stops}]*)(?P<stop>\r\n|[{stops}]|\Z)"
    )
    line = 0
    after_gap = False
    written: list[str] = []
    for found in cell_and_stop.finditer(text):
        if found.start() == len(text) and not written:
            return  # the last line end begins no row
        written.append(found["cell"])
        if found["stop"] != delimiter:
            line += 1 + _line_breaks_in(written)
            cells = [unquoted(cell) for cell in written]
            yield Row(line, cells, after_gap, written, found["stop"])
            after_gap = not any(cells)
            written = []


def filled_rows(text: str, delimiter: str) -> Iterator[Row]:
    r"""The rows that have something in them.

    >>> [(row.line, row.cells) for row in filled_rows('Name,ID\n,\n"Curie, Marie", 7', ",")]
    [(1, ['Name', 'ID']), (3, ['Curie, Marie', '7'])]
    """
    return (row for row in read_rows(text, delimiter) if any(row.cells))


def _line_breaks_in(cells: list[str]) -> int:
    return len(LINE_END.findall("".join(cells)))


def unquoted(written: str) -> str:
    quoted = QUOTED.fullmatch(written)
    if quoted:
        return quoted["text"].replace('""', '"').strip()
    return written.strip()


def as_csv(rows: Iterable[Iterable[object]], delimiter: str = ",", quote_text: bool = False) -> str:
    text = io.StringIO()
    writer = csv.writer(
        text, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC if quote_text else csv.QUOTE_MINIMAL
    )
    writer.writerows(rows)
    return text.getvalue()


# What a spreadsheet makes of a cell


def as_text(cell: str) -> str:
    """The cell with a leading apostrophe, if a spreadsheet needs one to keep it as text."""
    if NOT_KEPT_AS_TEXT.match(cell):
        return f"'{cell}"
    return cell


def number_in(cell: str) -> Decimal | None:
    """The number that a cell holds, with a decimal point or a decimal comma."""
    if NUMBER.fullmatch(cell):
        return Decimal(cell.replace(",", "."))
    return None


@lru_cache(maxsize=1024)  # most cells repeat; this saves a third of the time to fill a wide export
def normalised(cell: str | int) -> str:
    """A text that is the same however a spreadsheet has saved the cell.

    >>> [normalised(cell) for cell in ("8.00", "6,5", "'007", "100", " EX")]
    ['8', '6.5', '7', '100', 'EX']
    """
    text = " ".join(str(cell).split()).removeprefix("'")
    number = number_in(text)
    if number is None:
        return text
    return f"{number.normalize():f}"


# Changing some cells of a file, while every other byte stays as it was


@dataclass
class CsvFile:
    above: list[Row]
    header: Row
    body: list[Row]
    delimiter: str
    encoding: str
    start: str
    """The byte-order mark, if there is one."""
    finish: str
    """The end-of-file mark of DOS, if there is one."""

    @property
    def rows(self) -> list[Row]:
        return [*self.above, self.header, *self.body]

    @property
    def decimal_sign(self) -> str:
        """That of the file's own numbers. With none to go by, semicolons suggest a comma."""
        cells = (cell for row in self.body for cell in row.cells)
        signs = (found[1] for found in map(WITH_DECIMALS.fullmatch, cells) if found)
        return next(signs, "," if self.delimiter == ";" else ".")

    def put(self, row: Row, place: int, value: str | int) -> None:
        """Change one cell, and quote it in the manner of the file."""
        text = str(value)
        is_text = isinstance(value, str)
        was_quoted = place < len(row.written) and QUOTED.fullmatch(row.written[place])
        by_custom = self.header.is_all_quoted and (is_text or row.is_all_quoted)
        by_need = any(sign in text for sign in f'"\r\n{self.delimiter}')
        if by_need or by_custom or (is_text and was_quoted):
            text = '"' + text.replace('"', '""') + '"'
        padding = [""] * (place + 1 - len(row.written))
        row.written += padding
        row.cells += padding
        row.written[place] = text
        row.cells[place] = unquoted(text)

    def update(self, row: Row, place: int, value: str | int) -> None:
        """Put the value in, unless the cell already has it in some form, such as 8.00 for 8."""
        if normalised(row.cell(place)) != normalised(value):
            self.put(row, place, value)

    def add_row(self) -> Row:
        """A new row at the bottom, so that no formula comes to mean other cells."""
        last = self.body[-1] if self.body else self.header
        width = len(self.header.cells)
        row = Row(last.line + 1, [""] * width, written=[""] * width, line_end=last.line_end)
        last.line_end = last.line_end or self.header.line_end or "\r\n"
        self.body.append(row)
        return row

    def remove_rows(self, rows: set[Row]) -> None:
        """If the file has a formula, they are only emptied, since formulas count the rows."""
        if any(cell.startswith("=") for row in self.body for cell in row.cells):
            for row in rows:
                row.written = [""] * len(row.written)
                row.cells = [""] * len(row.cells)
        else:
            self.body = [row for row in self.body if row not in rows]

    def add_column(self, heading: str, last_line: int) -> int:
        """Add a last column, down to the first blank line after `last_line`, and give its place.

        Each full row gets a cell, since importers count them.
        """
        place = len(self.header.written)
        for row in self.body:
            is_blank = row.written == [""]
            if is_blank and row.line > last_line:
                break  # what follows is another table
            if len(row.written) >= place and not is_blank:
                is_quoted = self.header.is_all_quoted and row.is_all_quoted
                row.written.insert(place, '""' if is_quoted else "")
                row.cells.insert(place, "")
        self.put(self.header, place, heading)
        return place

    def as_bytes(self) -> bytes:
        """The file. If its code page lacks a letter that was put in, it becomes UTF-8."""
        lines = [self.delimiter.join(row.written) + row.line_end for row in self.rows]
        text = "".join(lines) + self.finish
        try:
            return (self.start + text).encode(self.encoding, "surrogateescape")
        except UnicodeEncodeError:
            return text.encode("utf-8-sig", "surrogateescape")


def parse_csv(
    data: bytes, encoding: str, delimiters: str, is_header: Callable[[Row], bool]
) -> CsvFile | None:
    """The table under the first row that is a header with one of these delimiters, if any is."""
    encoding = _exact_encoding(data, encoding)
    try:
        whole = data.decode(encoding, "surrogateescape")
    except UnicodeError:
        return None
    start = BYTE_ORDER_MARK if whole.startswith(BYTE_ORDER_MARK) else ""
    text = whole.removeprefix(start).rstrip(DOS_END_OF_FILE)
    finish = whole[len(start) + len(text) :]

    for delimiter in delimiters:
        rows = read_rows(text, delimiter)
        above: list[Row] = []
        for row in rows:
            if is_header(row):
                file = CsvFile(above, row, list(rows), delimiter, encoding, start, finish)
                if file.as_bytes() != data:  # some Asian code pages have two codes for a letter
                    raise InputError(f"cannot be copied exactly as {encoding}. Save it as UTF-8.")
                return file
            above.append(row)
            if len(above) > ROWS_SEARCHED:
                break
    return None


def _exact_encoding(data: bytes, encoding: str) -> str:
    """A name for the encoding under which Python neither adds a byte-order mark nor drops one."""
    for marked in MARKED_ENCODINGS:
        if data.startswith(BYTE_ORDER_MARK.encode(marked)):
            return marked
    name = codecs.lookup(encoding).name
    return {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(name, name)


def likely_encoding(data: bytes, names: Iterable[str]) -> str:
    """The encoding of a file that was saved again: of the code pages, the one that spells names."""
    encoding = detect_encoding(data)
    if encoding != "cp1252":
        return encoding
    words = set(WORD.findall(" ".join(names)))

    def words_spelt(code_page: str) -> int:
        return len(words.intersection(WORD.findall(data.decode(code_page, "replace"))))

    return max(CODE_PAGES, key=words_spelt)
