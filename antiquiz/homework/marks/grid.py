"""A CSV file whose cells can be changed while every other byte stays as it was.

The csv module cannot do that: it forgets which cells were quoted, and how each line ended.
"""

import codecs
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from ...errors import InputError
from ...files.reading import BYTE_ORDER_MARK, DOS_END_OF_FILE, detect_encoding

LARGEST_MEGABYTES = 20
DELIMITERS = ",;\t|"
ROWS_SEARCHED = 50
# With these, Python keeps a byte-order mark as a character. UTF-32's begins like UTF-16's.
MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("mac_roman", "cp850", "cp932", "gbk", "cp949", "cp950"),
)
"""What a spreadsheet's plain "CSV" is in, from one country to another."""

QUOTED = re.compile(r' *"((?:[^"]|"")*+)" *')
LINE_END = re.compile(r"\r\n|\r|\n")
NUMBER = re.compile(r"[+-]?(\d{1,20}([.,]\d{0,20})?|[.,]\d{1,20})")
WORD = re.compile(r"\w+")

Left = TypeVar("Left")
Right = TypeVar("Right")


@dataclass(eq=False)
class GridRow:
    written: list[str]
    """The cells as they stand in the file, with their quotes."""
    end: str
    line: int = 0
    """The line on which the row ends, counting from 1."""

    def cell(self, place: int) -> str:
        """The text at this place, which is empty if the row ends before it."""
        if place >= len(self.written):
            return ""
        quoted = QUOTED.fullmatch(self.written[place])
        if quoted:
            return quoted[1].replace('""', '"').strip()
        return self.written[place].strip()

    @property
    def cells(self) -> list[str]:
        return [self.cell(place) for place in range(len(self.written))]

    @property
    def is_all_quoted(self) -> bool:
        return all(QUOTED.fullmatch(cell) for cell in self.written)


@dataclass
class Grid:
    above: list[GridRow]
    header: GridRow
    body: list[GridRow]
    delimiter: str
    encoding: str
    start: str
    """The byte-order mark, if there is one."""
    finish: str
    """The end-of-file mark of DOS, if there is one."""

    def put(self, row: GridRow, place: int, value: str | int) -> None:
        """Change one cell, and quote it in the manner of the file."""
        text = str(value)
        is_text = isinstance(value, str)
        was_quoted = place < len(row.written) and QUOTED.fullmatch(row.written[place])
        by_custom = self.header.is_all_quoted and (is_text or row.is_all_quoted)
        by_need = any(sign in text for sign in f'"\r\n{self.delimiter}')
        if by_need or by_custom or (is_text and was_quoted):
            text = '"' + text.replace('"', '""') + '"'
        row.written += [""] * (place + 1 - len(row.written))
        row.written[place] = text

    def add_row(self) -> GridRow:
        """A new row at the bottom, so that no formula comes to mean other cells."""
        last = self.body[-1] if self.body else self.header
        row = GridRow([""] * len(self.header.written), last.end)
        last.end = last.end or self.header.end or "\r\n"
        self.body.append(row)
        return row

    def as_bytes(self) -> bytes:
        """The file. If its code page lacks a letter that was put in, it becomes UTF-8."""
        rows = [*self.above, self.header, *self.body]
        text = "".join(self.delimiter.join(row.written) + row.end for row in rows) + self.finish
        try:
            return (self.start + text).encode(self.encoding, "surrogateescape")
        except UnicodeEncodeError:
            return text.encode("utf-8-sig", "surrogateescape")


def parse_grid(
    data: bytes, encoding: str, delimiters: str, is_header: Callable[[GridRow], bool]
) -> Grid | None:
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
        rows = _rows(text, delimiter)
        above: list[GridRow] = []
        for row in rows:
            if is_header(row):
                grid = Grid(above, row, list(rows), delimiter, encoding, start, finish)
                if grid.as_bytes() != data:  # some Asian code pages have two codes for a letter
                    raise InputError(f"cannot be copied exactly as {encoding}. Save it as UTF-8.")
                return grid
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


def _rows(text: str, delimiter: str) -> Iterator[GridRow]:
    """Every row, blank ones too. A quote that is not closed at the end of a cell is just text."""
    stops = re.escape(delimiter) + r"\r\n"
    cell_and_stop = re.compile(
        rf'(?P<cell> *"(?:[^"]|"")*+" *|[^{stops}]*)(?P<stop>\r\n|[{stops}]|\Z)'
    )
    line = 0
    cells: list[str] = []
    for found in cell_and_stop.finditer(text):
        if found.start() == len(text) and not cells:
            return
        cells.append(found["cell"])
        if found["stop"] != delimiter:
            line += 1 + len(LINE_END.findall(delimiter.join(cells)))
            yield GridRow(cells, found["stop"], line)
            cells = []


def likely_encoding(data: bytes, names: Iterable[str]) -> str:
    """The encoding of a file that was saved again: of the code pages, the one that spells names."""
    encoding = detect_encoding(data)
    if encoding != "cp1252":
        return encoding
    words = set(WORD.findall(" ".join(names)))

    def words_spelt(code_page: str) -> int:
        return len(words.intersection(WORD.findall(data.decode(code_page, "replace"))))

    return max(CODE_PAGES, key=words_spelt)


def number_in(cell: str) -> Decimal | None:
    """The number that a cell holds, with a decimal point or a decimal comma."""
    if NUMBER.fullmatch(cell):
        return Decimal(cell.replace(",", "."))
    return None


@lru_cache(maxsize=1024)  # most cells hold one of a few values
def meaning(cell: str | int) -> str:
    """A text that is the same however a spreadsheet has saved the cell.

    >>> [meaning(cell) for cell in ("8.00", "6,5", "'007", "100", " EX")]
    ['8', '6.5', '7', '100', 'EX']
    """
    text = " ".join(str(cell).split()).removeprefix("'")
    number = number_in(text)
    if number is None:
        return text
    return f"{number.normalize():f}"


def paired(
    left: Sequence[Left],
    right: Sequence[Right],
    keys: Iterable[tuple[Callable[[Left], Hashable], Callable[[Right], Hashable]]],
) -> dict[Left, Right]:
    """Partners that share a key which no other has. Each pair of keys is tried on those left."""
    partners: dict[Left, Right] = {}
    for left_key, right_key in keys:
        taken = set(partners.values())
        singles = _by_unique_key([each for each in left if each not in partners], left_key)
        others = _by_unique_key([each for each in right if each not in taken], right_key)
        partners |= {each: others[key] for key, each in singles.items() if key in others}
    return partners


def _by_unique_key(things: list[Left], key_of: Callable[[Left], Hashable]) -> dict[Hashable, Left]:
    keys = [key_of(thing) for thing in things]
    times = Counter(keys)
    return {key: thing for key, thing in zip(keys, things, strict=True) if key and times[key] == 1}
