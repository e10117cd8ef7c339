"""The gradebook: a table with a row for each student and a mark for each question.

One that exists already is brought up to date by the rules in merge.py.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path

from ...errors import InputError, located
from ...files.reading import read_bytes
from ...files.records import VERSION, require_version
from ...files.tables import DELIMITERS, Row, as_text
from ...files.writing import locked, require_replaceable
from ..names import loose_key
from ..results import MISSING, STRANGER, Grades, scaled, written
from .csv_file import LARGEST_MEGABYTES, CsvFile, likely_encoding, normalised, number_in, parse_csv
from .last_write import LastWrite, Warn
from .merge import Merge, first_few, paired

MARK_HEADING = re.compile(r"Score|Q\d+")
OUR_HEADING = re.compile(r"Name|Score|Out of|Q\d+|Remark|Code|Format")
# A byte-order mark, and lines of whole numbers and quoted text that end as on Windows.
AS_WRITTEN = re.compile(rb'\xef\xbb\xbf(?:(?:\d+|"(?:[^"]|"")*+")(?:[,;]|\r\n))*+')
# All that the first release wrote under Remark.
FIRST_REMARKS = re.compile(
    r"((missing|not on the roster|unfinished|handed in more than once|numbers in the file differ"
    r"|Q\d+ has two readings)(; )?)*"
)

Cells = dict[str, str | int]
"""A student's row, by heading."""


def gradebook(grades: Grades, delimiter: str = ",") -> str:
    """The marks as CSV, to be saved as utf-8-sig so that Excel reads it right."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(_headings(grades))
    writer.writerows(cells.values() for cells in _computed_rows(grades, delimiter).values())
    return text.getvalue()


def _headings(grades: Grades) -> list[str]:
    questions = [f"Q{number}" for number in range(1, grades.assignment.count + 1)]
    return ["Name", "Score", "Out of", *questions, "Remark", "Code", "Format"]


def _computed_rows(grades: Grades, delimiter: str) -> dict[str, Cells]:
    """Each student's row, by name."""
    count = grades.assignment.count
    sign = "," if delimiter == ";" else "."  # else Excel may take 7.5 for the 7th of May
    maximum = written(grades.maximum, sign)
    code = as_text(grades.assignment.code)
    rows: dict[str, list[str | int]] = {}
    for result in grades.results:
        points = [int(mark.right) for mark in result.marks]
        rows[result.name] = [written(grades.points(result), sign), maximum, *points, result.remark]
    for name in grades.missing:
        rows[name] = ["", maximum, *[""] * count, grades.remark_on_missing(name)]

    headings = _headings(grades)
    return {
        name: dict(zip(headings, [as_text(name), *cells, code, VERSION], strict=True))
        for name, cells in rows.items()
    }


def is_gradebook_header(row: Row) -> bool:
    cells = set(row.cells)
    return {"Name", "Score", "Out of"} <= cells and bool({"Q1", "Code", "Format"} & cells)


def require_gradebook(path: Path) -> None:
    """Refuse a file of any other kind, before the marking begins."""
    _existing(path, [])


@locked()
def write_gradebook(
    grades: Grades, path: Path, delimiter: str, overwrite: bool, warn: Warn
) -> dict[str, str]:
    """Write the gradebook, or bring the one that is there up to date.

    Returns, by name, the scores that stay in place of ours.
    """
    computed = _computed_rows(grades, delimiter)
    record = LastWrite(path, grades.assignment.code, warn)
    book = _existing(path, computed)
    if book and not record.knows_path and book.is_as_first_written():
        record.adopt(book.most_common("Code"), book.cells())
        _warn_of_new_scores(book, computed, grades.assignment.code, warn)
    if book and not _is_for(book, grades.assignment.code, record):
        _require_nothing_typed(book, path, record, overwrite)
        book = None

    if book is None:
        _write_afresh(grades, delimiter, record)
        return {}
    is_untouched = record.is_untouched(book.file.as_bytes())
    merge = _GradebookMerge(book, record, overwrite)
    merge.take(_computed_rows(grades, book.file.delimiter))
    if is_untouched and not merge.without_handin:
        # With nothing to keep, the order and the delimiter are those of a new file.
        _write_afresh(grades, delimiter, record)
    else:
        record.write(book.file.as_bytes(), is_all_ours=False)
    merge.report(warn, is_guess=not record.knows_subject)
    return merge.corrected


def is_gradebook(path: Path) -> bool:
    try:
        return path.suffix.lower() == ".csv" and bool(_existing(path, []))
    except InputError:
        return False


def corrections_in(path: Path, grades: Grades, warn: Warn) -> dict[str, Fraction]:
    """The scores that were typed into a gradebook, each as a share of its maximum, by name."""
    computed = {each.name: Fraction(each.score, len(each.marks)) for each in grades.results}
    names = [*computed, *grades.missing]
    book = _read_book(path, names)
    record = LastWrite(path, grades.assignment.code, warn)
    if not _is_for(book, grades.assignment.code, record):
        warn(f"{path} is not the gradebook of {grades.assignment.code}, so it is not used.")
        return {}
    shares = {}
    for name, row in _GradebookMerge(book, record, overwrite=False).rows_of(names).items():
        typed = book.cell(row, "Score")
        if not typed or record.wrote(normalised(name), "Score", typed):
            continue
        score = number_in(typed)
        maximum = number_in(book.cell(row, "Out of"))
        if score is None or not maximum:
            warn(f"{name}'s score in {path} is no number out of a maximum, so it is not used.")
        elif name not in computed or score != scaled(computed[name], maximum):
            shares[name] = Fraction(score) / Fraction(maximum)
    return shares


def _warn_of_new_scores(
    book: "_Gradebook", computed: dict[str, Cells], code: str, warn: Warn
) -> None:
    """With no record to go by, say what is replaced, so that nothing is lost if we misjudge."""
    if book.most_common("Code") != normalised(code):
        return
    scores = {normalised(name): str(cells["Score"]) for name, cells in computed.items()}
    changes = []
    for row in book.file.body:
        name = book.name_in(row)
        old = book.cell(row, "Score")
        if old and scores.get(name, "") not in ("", old):
            changes.append(f"{name} from {old} to {scores[name]}")
    if changes:
        warn(f"These scores change: {'; '.join(changes)}.")


def _write_afresh(grades: Grades, delimiter: str, record: LastWrite) -> None:
    data = gradebook(grades, delimiter).encode("utf-8-sig", "replace")
    for name, cells in _computed_rows(grades, delimiter).items():
        for heading, value in cells.items():
            record.note(normalised(name), heading, value)
    record.write(data, is_all_ours=True)


# The gradebook that is there already


class _Gradebook:
    def __init__(self, file: CsvFile) -> None:
        self.file = file
        self.places: dict[str, int] = {}
        """Where each of our columns now stands, unless the teacher has deleted it."""
        for place, heading in enumerate(file.header.cells):
            if OUR_HEADING.fullmatch(heading):
                self.places.setdefault(heading, place)

    def name_in(self, row: Row) -> str:
        return normalised(row.cell(self.places["Name"]))

    def cell(self, row: Row, heading: str) -> str:
        return row.cell(self.places[heading]) if heading in self.places else ""

    def most_common(self, heading: str) -> str:
        """What most rows hold in this column."""
        values = Counter(normalised(self.cell(row, heading)) for row in self.file.body)
        del values[""]
        return values.most_common(1)[0][0] if values else ""

    def cells(self) -> Iterator[tuple[str, str, str]]:
        """The name, the heading and the value of each cell under our headings."""
        for row in self.file.body:
            for heading in self.places:
                yield self.name_in(row), heading, self.cell(row, heading)

    def is_as_first_written(self) -> bool:
        """Whether it shows no sign of an edit, as a gradebook of the first release would.

        No spreadsheet keeps our way of quoting, and a score that was changed in a text editor
        is no longer the sum of its row.
        """
        header = self.file.header.cells
        if self.file.above or list(self.places) != header:
            return False
        if not AS_WRITTEN.fullmatch(self.file.as_bytes()):
            return False
        questions = [heading for heading in header if heading.startswith("Q")]
        for row in self.file.body:
            points = [self.cell(row, heading) for heading in questions]
            score = str(points.count("1")) if set(points) <= {"0", "1"} else "".join(points)
            if self.cell(row, "Score") != score or len(row.cells) != len(header):
                return False
            if not FIRST_REMARKS.fullmatch(self.cell(row, "Remark")):
                return False
        return True

    def is_ours(self, row: Row, record: LastWrite) -> bool:
        """Whether nothing in this row was typed."""
        name = self.name_in(row)
        header = self.file.header
        filled = [(header.cell(place), cell) for place, cell in enumerate(row.cells) if cell]
        return all(record.wrote(name, heading, cell) for heading, cell in filled)


def _existing(path: Path, names: Iterable[str]) -> _Gradebook | None:
    remedy = (
        "Choose another name, or, if it is one, give it back the headings Name, Score, Out of "
        "and Code."
    )
    return require_replaceable(
        path, "a gradebook of ours", partial(_read_book, names=names), remedy
    )


def _read_book(path: Path, names: Iterable[str]) -> _Gradebook:
    with located(str(path)):
        data = read_bytes(path, LARGEST_MEGABYTES)
        file = parse_csv(data, likely_encoding(data, names), DELIMITERS, is_gradebook_header)
    if file is None:
        raise InputError("lacks our headings.")
    book = _Gradebook(file)
    version = book.most_common("Format")
    if version.isdecimal():
        with located(str(path)):
            require_version(int(version))
    return book


def _is_for(book: _Gradebook, code: str, record: LastWrite) -> bool:
    own_code = book.most_common("Code")
    if own_code:
        return own_code.casefold() == normalised(code).casefold()
    return record.knows_subject


def _require_nothing_typed(
    book: _Gradebook, path: Path, record: LastWrite, overwrite: bool
) -> None:
    """Another assignment's gradebook may be replaced only if all of it can be computed again."""
    code = book.most_common("Code")
    start = f"{path} is the gradebook of {code:.60}" if code else f"{path} names no assignment"
    if not record.knows_path:
        if overwrite:
            return
        raise InputError(
            f"{start}, and this computer has no record of whether marks were typed into it. "
            "Choose another name, or replace it with --overwrite."
        )
    file = book.file
    has_own_heading = any(cell and not OUR_HEADING.fullmatch(cell) for cell in file.header.cells)
    has_own_row = not all(book.is_ours(row, record) for row in file.above + file.body)
    if has_own_heading or has_own_row:
        raise InputError(
            f"{start}, and what was typed into it would be lost. Choose another name, or delete it."
        )


class _GradebookMerge(Merge):
    """Besides merging cells, this adds the rows of new students and removes our stale ones."""

    def __init__(self, book: _Gradebook, record: LastWrite, overwrite: bool) -> None:
        super().__init__(record, overwrite)
        self.book = book
        self.unwritten_remarks: list[str] = []
        """The computed remarks whose cell the teacher has taken."""
        self.repeated: list[str] = []
        self.removed: list[str] = []

    def take(self, computed: dict[str, Cells]) -> None:
        file = self.book.file
        rows = self.rows_of(list(computed))
        taken = set(rows.values())
        stale = set()
        for row in file.body:
            if row in taken:
                continue
            if self._is_stale(row):
                stale.add(row)
                if self._has_mark(row):
                    self.removed.append(self.book.name_in(row))
            else:
                self._leave(row, self.book.name_in(row))
        file.remove_rows(stale)

        for name, cells in computed.items():
            row = rows.get(name) or file.add_row()
            if cells["Score"] == "" and self._has_mark(row):
                self._leave(row, normalised(name))
            else:
                self._update(row, normalised(name), cells)
                self._note_correction(row, name, cells)

    def _note_correction(self, row: Row, name: str, cells: Cells) -> None:
        score = self.book.cell(row, "Score")
        maximum = self.book.cell(row, "Out of")
        if normalised(maximum) != normalised(cells["Out of"]):
            self.corrected[name] = f"{score} of {maximum}"
        elif normalised(score) != normalised(cells["Score"]):
            self.corrected[name] = score

    def rows_of(self, names: list[str]) -> dict[str, Row]:
        """Each student's row, even if the name has been respelt or has lost letters."""
        book = self.book
        first_rows: dict[str, Row] = {}
        wanted = {normalised(name) for name in names}
        for row in book.file.body:
            name = book.cell(row, "Name")
            if name in first_rows and normalised(name) in wanted:
                self.repeated.append(name)
            first_rows.setdefault(name, row)

        def in_code_page(name: str) -> str:
            encoding = book.file.encoding
            return normalised(name.encode(encoding, "replace").decode(encoding))

        return paired(
            names,
            list(first_rows.values()),
            [
                (as_text, lambda row: book.cell(row, "Name")),
                (normalised, book.name_in),
                (in_code_page, book.name_in),
                (loose_key, lambda row: loose_key(book.name_in(row))),
            ],
        )

    def _has_mark(self, row: Row) -> bool:
        """Whether the row holds a mark, for the whole or for a question. A formula is none."""
        headings = filter(MARK_HEADING.fullmatch, self.book.places)
        cells = [self.book.cell(row, heading) for heading in headings]
        return any(cell and not cell.startswith("=") for cell in cells)

    def _our_headings(self, row: Row, name: str) -> set[str]:
        """Those of the cells that are as we left them, under this name or the one in the row."""
        names = {name, self.book.name_in(row)}
        ours = set()
        for heading in self.book.places:
            cell = self.book.cell(row, heading)
            if cell and any(self.record.wrote(each, heading, cell) for each in names):
                ours.add(heading)
        return ours

    def _is_stale(self, row: Row) -> bool:
        """A row of ours for a student who has left, or for a name that has found its student."""
        book = self.book
        if not any(row.cells) or not book.is_ours(row, self.record):
            return False
        return not book.cell(row, "Score") or STRANGER in book.cell(row, "Remark")

    def _leave(self, row: Row, name: str) -> None:
        """Change nothing, and go on remembering which of the cells are ours."""
        ours = self._our_headings(row, name)
        is_students = self.book.cell(row, "Code") or "Name" in ours
        if is_students and self._has_mark(row):
            self.without_handin.append(name)
        for heading in ours:
            self.record.note(name, heading, self.book.cell(row, heading))

    def _update(self, row: Row, name: str, cells: Cells) -> None:
        ours = self._our_headings(row, name)
        if self.book.cell(row, "Remark") == MISSING:
            ours.add("Remark")
        score = self.book.cell(row, "Score")
        if "Out of" in ours and not self.may_replace(score, cells["Score"], "Score" in ours):
            # A typed score keeps the maximum that it was typed for.
            cells = cells | {"Out of": self.book.cell(row, "Out of")}
        for heading, value in cells.items():
            if heading not in self.book.places:
                continue
            held = self.book.cell(row, heading)
            is_mark = bool(MARK_HEADING.fullmatch(heading)) and value != ""
            if self.may_replace(held, value, heading in ours, is_mark):
                self.book.file.update(row, self.book.places[heading], value)
                self.record.note(name, heading, value)
            elif is_mark:
                self.keep(name, held, value, heading)
            elif heading == "Remark" and self._may_mislead(held, str(value)):
                self.unwritten_remarks.append(f"{name} ({value or 'none'})")

    def _may_mislead(self, held: str, remark: str) -> bool:
        """Whether a remark that stays hides the new one. With no record, it may be our old one."""
        if self.record.knows_subject:
            return remark != MISSING and remark not in held
        return True

    def report(self, warn: Warn, is_guess: bool) -> None:
        super().report(warn, is_guess)
        path = self.record.path
        if self.unwritten_remarks:
            names = first_few(self.unwritten_remarks)
            warn(f"{path} keeps its remarks in place of the new ones for {names}.")
        if self.removed:
            names = first_few(self.removed)
            warn(f"{path} no longer lists {names}: no hand-in is marked under such a name now.")
        if self.repeated:
            names = first_few(self.repeated)
            warn(f"{path} has several rows for {names}. Only the first is kept up to date.")
