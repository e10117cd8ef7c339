"""The gradebook: a table with a row for each student and a mark for each question.

One that exists already is merged three ways: a cell that is empty, or still holds what we last
wrote, takes the new value. Any other cell is the teacher's, and stays.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from ...errors import InputError, located
from ...files.reading import read_bytes
from ...files.records import VERSION, require_version
from ...files.writing import locked, require_replaceable
from ..names import loose_key
from ..results import STRANGER, Grades
from .grid import (
    DELIMITERS,
    LARGEST_MEGABYTES,
    Grid,
    GridRow,
    likely_encoding,
    meaning,
    paired,
    parse_grid,
)
from .written import Memory, Warn, some, warn_of_earlier, warn_of_kept

# The start of a cell that a spreadsheet would not keep as text.
NOT_KEPT_AS_TEXT = re.compile(
    r"[=+\-@＝＋－＠#]"  # a formula or an error value
    r"|[\d\W]+(e\d+)?$"  # a number or a date, such as 007, 1e5 or 1/2
    r"|(true|false)$",
    re.IGNORECASE,
)
MARK_HEADING = re.compile(r"Score|Q\d+")
OUR_HEADING = re.compile(r"Name|Score|Out of|Q\d+|Remark|Code|Format")
# A byte-order mark, and lines of whole numbers and quoted text that end as on Windows.
AS_WRITTEN = re.compile(rb'\xef\xbb\xbf(?:(?:\d+|"(?:[^"]|"")*+")(?:[,;]|\r\n))*+')
FIRST_REMARKS = re.compile(
    r"((missing|not on the roster|unfinished|handed in more than once|numbers in the file differ"
    r"|Q\d+ has two readings)(; )?)*"
)

Cells = dict[str, str | int]
"""A student's row, by heading."""


def gradebook(grades: Grades, delimiter: str = ",") -> str:
    """The marks as CSV, to be saved as utf-8-sig so that Excel reads it right.

    It holds only whole numbers, so it means the same where decimals have a comma.
    """
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(_headings(grades))
    writer.writerows(cells.values() for cells in _computed_rows(grades).values())
    return text.getvalue()


def as_text(cell: str) -> str:
    """A leading apostrophe makes a spreadsheet keep a cell as text."""
    if NOT_KEPT_AS_TEXT.match(cell):
        return f"'{cell}"
    return cell


def _headings(grades: Grades) -> list[str]:
    questions = [f"Q{number}" for number in range(1, grades.assignment.count + 1)]
    return ["Name", "Score", "Out of", *questions, "Remark", "Code", "Format"]


def _computed_rows(grades: Grades) -> dict[str, Cells]:
    """Each student's row, by name."""
    count = grades.assignment.count
    code = as_text(grades.assignment.code)
    rows: dict[str, list[str | int]] = {}
    for result in grades.results:
        points = [int(mark.right) for mark in result.marks]
        rows[result.name] = [result.score, count, *points, result.remark]
    for name in grades.missing:
        rows[name] = ["", count, *[""] * count, grades.remark_on_missing(name)]

    headings = _headings(grades)
    return {
        name: dict(zip(headings, [as_text(name), *cells, code, VERSION], strict=True))
        for name, cells in rows.items()
    }


def is_gradebook_header(row: GridRow) -> bool:
    cells = set(row.cells)
    return {"Name", "Score", "Out of"} <= cells and bool({"Q1", "Code", "Format"} & cells)


def require_gradebook(path: Path) -> None:
    """Refuse a file of any other kind, before the marking begins."""
    _existing(path, [])


@locked()
def write_gradebook(
    grades: Grades, path: Path, delimiter: str, overwrite: bool, warn: Warn
) -> None:
    """Write the gradebook, or bring the one that is there up to date.

    With `overwrite`, a computed mark replaces a typed one. The teacher's other cells stay even so.
    """
    computed = _computed_rows(grades)
    memory = Memory(path, grades.assignment.code, warn)
    book = _existing(path, computed)
    if book and not memory.knows_path and book.is_as_first_written():
        memory.adopt(book.usual("Code"), book.cells())
        _warn_of_new_scores(book, computed, grades.assignment.code, warn)
    if book and not _is_for(book, grades.assignment.code, memory):
        _require_nothing_typed(book, path, memory, overwrite)
        book = None

    if book is None:
        _write_afresh(grades, delimiter, memory)
        return
    is_untouched = memory.is_untouched(book.grid.as_bytes())
    merge = _Merge(book, memory, overwrite)
    merge.take(computed)
    if is_untouched and not merge.earlier:
        # With nothing to keep, the order and the delimiter are those of a new file.
        _write_afresh(grades, delimiter, memory)
    else:
        memory.write(book.grid.as_bytes(), is_all_ours=False)
    merge.report(path, warn)


def _warn_of_new_scores(book: "_Book", computed: dict[str, Cells], code: str, warn: Warn) -> None:
    """With no record to go by, say what is replaced, so that nothing is lost if we misjudge."""
    if book.usual("Code") != meaning(code):
        return
    scores = {meaning(name): str(cells["Score"]) for name, cells in computed.items()}
    changes = []
    for row in book.grid.body:
        name = book.name_in(row)
        old = book.cell(row, "Score")
        if old and scores.get(name, "") not in ("", old):
            changes.append(f"{name} from {old} to {scores[name]}")
    if changes:
        warn(f"These scores change: {'; '.join(changes)}.")


def _write_afresh(grades: Grades, delimiter: str, memory: Memory) -> None:
    data = gradebook(grades, delimiter).encode("utf-8-sig", "replace")
    for name, cells in _computed_rows(grades).items():
        for heading, value in cells.items():
            memory.note(meaning(name), heading, value)
    memory.write(data, is_all_ours=True)


# The gradebook that is there already


class _Book:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.places: dict[str, int] = {}
        """Where each of our columns now stands, unless the teacher has deleted it."""
        for place, heading in enumerate(grid.header.cells):
            if OUR_HEADING.fullmatch(heading):
                self.places.setdefault(heading, place)

    def name_in(self, row: GridRow) -> str:
        return meaning(row.cell(self.places["Name"]))

    def cell(self, row: GridRow, heading: str) -> str:
        return row.cell(self.places[heading]) if heading in self.places else ""

    def usual(self, heading: str) -> str:
        """What most rows hold in this column."""
        values = Counter(meaning(self.cell(row, heading)) for row in self.grid.body)
        del values[""]
        return values.most_common(1)[0][0] if values else ""

    def cells(self) -> Iterator[tuple[str, str, str]]:
        """The name, the heading and the value of each cell under our headings."""
        for row in self.grid.body:
            for heading in self.places:
                yield self.name_in(row), heading, self.cell(row, heading)

    def is_as_first_written(self) -> bool:
        """Whether it shows no sign of an edit, as a gradebook of the first release would.

        No spreadsheet keeps our way of quoting, and a score that was changed in a text editor
        is no longer the sum of its row.
        """
        header = self.grid.header.cells
        if self.grid.above or list(self.places) != header:
            return False
        if not AS_WRITTEN.fullmatch(self.grid.as_bytes()):
            return False
        questions = [heading for heading in header if heading.startswith("Q")]
        for row in self.grid.body:
            points = [self.cell(row, heading) for heading in questions]
            score = str(points.count("1")) if set(points) <= {"0", "1"} else "".join(points)
            if self.cell(row, "Score") != score or len(row.cells) != len(header):
                return False
            if not FIRST_REMARKS.fullmatch(self.cell(row, "Remark")):
                return False
        return True

    def is_ours(self, row: GridRow, memory: Memory) -> bool:
        """Whether nothing in this row was typed."""
        name = self.name_in(row)
        header = self.grid.header
        filled = [(header.cell(place), cell) for place, cell in enumerate(row.cells) if cell]
        return all(memory.wrote(name, heading, cell) for heading, cell in filled)


def _existing(path: Path, names: Iterable[str]) -> _Book | None:
    remedy = (
        "Choose another name, or, if it is one, give it back the headings Name, Score, Out of "
        "and Code."
    )
    return require_replaceable(
        path, "a gradebook of ours", partial(_read_book, names=names), remedy
    )


def _read_book(path: Path, names: Iterable[str]) -> _Book:
    with located(str(path)):
        data = read_bytes(path, LARGEST_MEGABYTES)
        grid = parse_grid(data, likely_encoding(data, names), DELIMITERS, is_gradebook_header)
    if grid is None:
        raise InputError("lacks our headings.")
    book = _Book(grid)
    version = book.usual("Format")
    if version.isdecimal():
        with located(str(path)):
            require_version(int(version))
    return book


def _is_for(book: _Book, code: str, memory: Memory) -> bool:
    own_code = book.usual("Code")
    if own_code:
        return own_code.casefold() == meaning(code).casefold()
    return memory.knows_subject


def _require_nothing_typed(book: _Book, path: Path, memory: Memory, overwrite: bool) -> None:
    """Another assignment's gradebook may be replaced only if all of it can be computed again."""
    code = book.usual("Code")
    start = f"{path} is the gradebook of {code:.60}" if code else f"{path} names no assignment"
    if not memory.knows_path:
        if overwrite:
            return
        raise InputError(
            f"{start}, and this computer has no record of whether marks were typed into it. "
            "Choose another name, or replace it with --overwrite."
        )
    grid = book.grid
    has_own_heading = any(cell and not OUR_HEADING.fullmatch(cell) for cell in grid.header.cells)
    has_own_row = not all(book.is_ours(row, memory) for row in grid.above + grid.body)
    if has_own_heading or has_own_row:
        raise InputError(
            f"{start}, and what was typed into it would be lost. Choose another name, or delete it."
        )


class _Merge:
    """Puts computed rows into a gradebook, and gathers what the teacher should hear of."""

    def __init__(self, book: _Book, memory: Memory, overwrite: bool) -> None:
        self.book = book
        self.memory = memory
        self.overwrite = overwrite
        self.kept: list[str] = []
        """For each student with marks that stand against computed ones, a line that lists them."""
        self.earlier: list[str] = []
        """The students who have a mark, but no hand-in this time."""
        self.remarks: list[str] = []
        """The computed remarks whose cell the teacher has taken."""
        self.repeated: list[str] = []
        self.removed: list[str] = []

    def take(self, computed: dict[str, Cells]) -> None:
        grid = self.book.grid
        rows = self._rows_of(list(computed))
        taken = set(rows.values())
        stale = {row for row in grid.body if row not in taken and self._is_stale(row)}
        for row in grid.body:
            if row not in taken and row not in stale:
                self._leave(row, self.book.name_in(row))
            elif row in stale and self._has_mark(row):
                self.removed.append(self.book.name_in(row))
        self._remove(stale)

        for name, cells in computed.items():
            row = rows.get(name) or grid.add_row()
            if cells["Score"] == "" and self._has_mark(row):
                self._leave(row, meaning(name))
            else:
                self._update(row, meaning(name), cells)

    def _rows_of(self, names: list[str]) -> dict[str, GridRow]:
        """Each student's row, even if the name has been respelt or has lost letters."""
        book = self.book
        first_rows: dict[str, GridRow] = {}
        wanted = {meaning(name) for name in names}
        for row in book.grid.body:
            name = book.cell(row, "Name")
            if name in first_rows and meaning(name) in wanted:
                self.repeated.append(name)
            first_rows.setdefault(name, row)

        def in_code_page(name: str) -> str:
            encoding = book.grid.encoding
            return meaning(name.encode(encoding, "replace").decode(encoding))

        return paired(
            names,
            list(first_rows.values()),
            [
                (as_text, lambda row: book.cell(row, "Name")),
                (meaning, book.name_in),
                (in_code_page, book.name_in),
                (loose_key, lambda row: loose_key(book.name_in(row))),
            ],
        )

    def _has_mark(self, row: GridRow) -> bool:
        """Whether the row holds a mark, for the whole or for a question. A formula is none."""
        headings = filter(MARK_HEADING.fullmatch, self.book.places)
        cells = [self.book.cell(row, heading) for heading in headings]
        return any(cell and not cell.startswith("=") for cell in cells)

    def _wrote(self, row: GridRow, name: str, heading: str) -> bool:
        """Whether a cell is as we left it, under the student's name now or the one in the row."""
        cell = self.book.cell(row, heading)
        names = (name, self.book.name_in(row))
        return bool(cell) and any(self.memory.wrote(each, heading, cell) for each in names)

    def _is_stale(self, row: GridRow) -> bool:
        """A row of ours for a student who has left, or for a name that has found its student."""
        book = self.book
        if not any(row.cells) or not book.is_ours(row, self.memory):
            return False
        return not book.cell(row, "Score") or STRANGER in book.cell(row, "Remark")

    def _remove(self, rows: set[GridRow]) -> None:
        grid = self.book.grid
        if rows and any(cell.startswith("=") for row in grid.body for cell in row.cells):
            for row in rows:  # an empty row stays, since formulas count the rows
                row.written = [""] * len(row.written)
        else:
            grid.body = [row for row in grid.body if row not in rows]

    def _leave(self, row: GridRow, name: str) -> None:
        """Change nothing, and go on remembering which of the cells are ours."""
        is_students = self.book.cell(row, "Code") or self._wrote(row, name, "Name")
        if is_students and self._has_mark(row):
            self.earlier.append(name)
        for heading in self.book.places:
            if self._wrote(row, name, heading):
                self.memory.note(name, heading, self.book.cell(row, heading))

    def _update(self, row: GridRow, name: str, cells: Cells) -> None:
        ours = {heading for heading in self.book.places if self._wrote(row, name, heading)}
        kept = []
        for heading, value in cells.items():
            if heading not in self.book.places:
                continue
            held = self.book.cell(row, heading)
            is_same = meaning(held) == meaning(value)
            is_mark = MARK_HEADING.fullmatch(heading) and value != ""
            is_free = not held or heading in ours or (heading, held) == ("Remark", "missing")
            # A typed mark that agrees today is still typed, if there is a record to show it.
            is_taken_as_ours = is_same and not self.memory.knows_subject

            if is_free or is_taken_as_ours or (is_mark and self.overwrite):
                if not is_same:
                    self.book.grid.put(row, self.book.places[heading], value)
                self.memory.note(name, heading, value)
            elif is_mark and not is_same:
                kept.append(f"{heading} {held:.30} (computed {value})")
            elif heading == "Remark" and self._hides(held, str(value)):
                self.remarks.append(f"{name} ({value or 'none'})")
        if kept:
            self.kept.append(f"{name}: {', '.join(kept)}")

    def _hides(self, held: str, remark: str) -> bool:
        """Whether a remark that stays may mislead. With no record, it may be an old one of ours."""
        if self.memory.knows_subject:
            return remark != "missing" and remark not in held
        return True

    def report(self, path: Path, warn: Warn) -> None:
        warn_of_kept(path, self.kept, self.memory.knows_subject, warn)
        warn_of_earlier(path, self.earlier, warn)
        if self.remarks:
            warn(f"{path} keeps its remarks in place of the new ones for {some(self.remarks)}.")
        if self.removed:
            names = some(self.removed)
            warn(f"{path} no longer lists {names}: no hand-in is marked under such a name now.")
        if self.repeated:
            names = some(self.repeated)
            warn(f"{path} has several rows for {names}. Only the first is kept up to date.")
