"""The rows and cells of CSV, as spreadsheets, platforms and people write it.

The csv module will not do for reading. It forgets which cells were quoted and how each line ended,
which a faithful copy needs, and one stray quote makes it refuse or swallow the rest of a file.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

DELIMITERS = ",;\t|"
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "mac_roman", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp1257", "cp850", "cp874", "cp932", "gbk", "cp949", "cp950"),
)
"""What a spreadsheet's plain "CSV" is in, from one country to another."""

# A cell in quotes, in which a quote is doubled.
QUOTED = re.compile(r' *"(?P<text>(?:[^"]|"")*+)" *')
LINE_END = re.compile(r"\r\n|\r|\n")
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


def as_text(cell: str) -> str:
    """The cell with a leading apostrophe, if a spreadsheet needs one to keep it as text."""
    if NOT_KEPT_AS_TEXT.match(cell):
        return f"'{cell}"
    return cell
