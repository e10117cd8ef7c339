"""The gradebook: a table with a row for each student and a mark for each question.

One that exists already is brought up to date by the rules in merge.py.
"""

import re
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from pathlib import Path

from ...errors import InputError, located
from ...files.reading import read_bytes
from ...files.records import VERSION, require_version
from ...files.tables import (
    DELIMITERS,
    Row,
    as_csv,
    as_text,
    likely_encoding,
    normalised,
    number_in,
    parse_csv,
)
from ...files.writing import locked, require_replaceable
from ..grading import MISSING, STRANGER, Grades, scaled, written
from ..names import loose_key
from .merge import LARGEST_MEGABYTES, Merge, Warn, paired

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


def gradebook(grades: Grades, delimiter: str = ",") -> bytes:
    """A new gradebook. Its byte-order mark makes Excel read it as UTF-8."""
    rows = [cells.values() for cells in _computed_rows(grades, delimiter).values()]
    text = as_csv([_headings(grades), *rows], delimiter, quote_text=True)
    return text.encode("utf-8-sig", "replace")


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
        rows[name] = ["", maximum, *[""] * count, grades.why_missing.get(name, MISSING)]

    headings = _headings(grades)
    return {
        name: dict(zip(headings, [as_text(name), *cells, code, VERSION], strict=True))
        for name, cells in rows.items()
    }


def is_gradebook_header(row: Row) -> bool:
    cells = set(row.cells)
    return {"Name", "Score", "Out of"} <= cells and bool({"Q1", "Code", "Format"} & cells)


def require_gradebook(path: Path, names: Iterable[str] = ()) -> "Gradebook | None":
    """The gradebook that is there, if there is a file. One of any other kind is refused."""
    remedy = (
        "Choose another name, or, if it is one, give it back the headings Name, Score, Out of "
        "and Code."
    )
    return require_replaceable(path, "a gradebook of ours", partial(Gradebook, names=names), remedy)


def is_gradebook(path: Path) -> bool:
    try:
        return path.suffix.lower() == ".csv" and bool(require_gradebook(path))
    except InputError:
        return False


@locked()
def write_gradebook(
    grades: Grades, path: Path, delimiter: str, overwrite: bool, warn: Warn
) -> dict[str, str]:
    """Write the gradebook, or bring the one that is there up to date.

    Returns, by name, the scores that stay in place of ours.
    """
    computed = _computed_rows(grades, delimiter)
    code = grades.assignment.code
    merge = Merge(path, code, warn, overwrite)
    book = require_gradebook(path, computed)
    if book and not merge.knows_path and book.is_as_first_written():
        _adopt(book, computed, code, merge)
    if book and not book.is_for(code, merge):
        _require_nothing_typed(book, merge)
    elif book:
        is_untouched = merge.is_untouched(book.file.as_bytes())
        _update_rows(book, _computed_rows(grades, book.file.delimiter), merge)
        if not is_untouched or merge.without_handin:
            merge.write(book.file.as_bytes(), is_all_ours=False)
            return merge.corrected

    # With nothing to keep, the order and the delimiter are those of a new file.
    for name, cells in computed.items():
        for heading, value in cells.items():
            merge.note(normalised(name), heading, value)
    merge.write(gradebook(grades, delimiter), is_all_ours=True)
    return merge.corrected


def corrections_in(path: Path, grades: Grades, warn: Warn) -> dict[str, Fraction]:
    """The scores that were typed into a gradebook, each as a share of its maximum, by name."""
    computed = {each.name: Fraction(each.score, len(each.marks)) for each in grades.results}
    names = [*computed, *grades.missing]
    book = Gradebook(path, names)
    merge = Merge(path, grades.assignment.code, warn)
    if not book.is_for(grades.assignment.code, merge):
        warn(f"{path} is not the gradebook of {grades.assignment.code}, so it is not used.")
        return {}
    shares = {}
    for name, row in book.rows_of(names).items():
        typed = book.cell(row, "Score")
        if not typed or merge.wrote(normalised(name), "Score", typed):
            continue
        score = number_in(typed)
        maximum = number_in(book.cell(row, "Out of"))
        if score is None or not maximum:
            warn(f"{name}'s score in {path} is no number out of a maximum, so it is not used.")
        elif name not in computed or score != scaled(computed[name], maximum):
            shares[name] = Fraction(score) / Fraction(maximum)
    return shares


class Gradebook:
    """One that exists. `names` help to tell its encoding, if a spreadsheet has saved it."""

    def __init__(self, path: Path, names: Iterable[str]) -> None:
        with located(str(path)):
            data = read_bytes(path, LARGEST_MEGABYTES)
            file = parse_csv(data, likely_encoding(data, names), DELIMITERS, is_gradebook_header)
            if file is None:
                raise InputError("lacks our headings.")
            self.file = file
            ours = filter(OUR_HEADING.fullmatch, file.header.cells)
            self.places = {heading: file.header.cells.index(heading) for heading in ours}
            """Where each of our columns now stands, unless the teacher has deleted it."""
            version = self.most_common("Format")
            if version.isdecimal():
                require_version(int(version))
        self.code = self.most_common("Code")

    def name_in(self, row: Row) -> str:
        return normalised(row.cell(self.places["Name"]))

    def cell(self, row: Row, heading: str) -> str:
        return row.cell(self.places[heading]) if heading in self.places else ""

    def most_common(self, heading: str) -> str:
        """What most rows hold in this column."""
        values = Counter(normalised(self.cell(row, heading)) for row in self.file.body)
        del values[""]
        return values.most_common(1)[0][0] if values else ""

    def is_for(self, code: str, merge: Merge) -> bool:
        if self.code:
            return self.code.casefold() == normalised(code).casefold()
        return merge.knows_subject

    def rows_of(self, names: list[str]) -> dict[str, Row]:
        """Each student's first row, even if the name has been respelt or has lost letters."""
        first_rows: dict[str, Row] = {}
        for row in self.file.body:
            first_rows.setdefault(self.cell(row, "Name"), row)

        def in_code_page(name: str) -> str:
            encoding = self.file.encoding
            return normalised(name.encode(encoding, "replace").decode(encoding))

        return paired(
            names,
            list(first_rows.values()),
            (as_text, lambda row: self.cell(row, "Name")),
            (normalised, self.name_in),
            (in_code_page, self.name_in),
            (loose_key, lambda row: loose_key(self.name_in(row))),
        )

    def has_mark(self, row: Row) -> bool:
        """Whether the row holds a mark, for the whole or for a question. A formula is none."""
        cells = [self.cell(row, heading) for heading in filter(MARK_HEADING.fullmatch, self.places)]
        return any(cell and not cell.startswith("=") for cell in cells)

    def our_cells(self, row: Row, name: str, merge: Merge) -> dict[str, str]:
        """The cells that are as we left them, under this name or the one in the row."""
        names = {name, self.name_in(row)}
        ours = {}
        for heading in self.places:
            cell = self.cell(row, heading)
            if cell and any(merge.wrote(each, heading, cell) for each in names):
                ours[heading] = cell
        return ours

    def is_ours(self, row: Row, merge: Merge) -> bool:
        """Whether nothing in this row was typed."""
        return len(self.our_cells(row, self.name_in(row), merge)) == len(row.filled)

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


def _adopt(book: Gradebook, computed: dict[str, Cells], code: str, merge: Merge) -> None:
    """Take all cells for ours. Say what is replaced, so that nothing is lost if we misjudge."""
    scores = {normalised(name): str(cells["Score"]) for name, cells in computed.items()}
    held = []
    changes = []
    for row in book.file.body:
        name = book.name_in(row)
        held += [(name, heading, book.cell(row, heading)) for heading in book.places]
        old = book.cell(row, "Score")
        if old and scores.get(name, "") not in ("", old):
            changes.append(f"{name} from {old} to {scores[name]}")
    merge.adopt(book.code, held)
    if changes and book.code == normalised(code):
        merge.warn(f"These scores change: {'; '.join(changes)}.")


def _require_nothing_typed(book: Gradebook, merge: Merge) -> None:
    """Another assignment's gradebook may be replaced only if all of it can be computed again."""
    whose = f"is the gradebook of {book.code:.60}" if book.code else "names no assignment"
    if not merge.knows_path:
        if merge.overwrite:
            return
        raise InputError(
            f"{merge.path} {whose}, and this computer has no record of whether marks were typed "
            "into it. Choose another name, or replace it with --overwrite."
        )
    file = book.file
    has_own_heading = not all(OUR_HEADING.fullmatch(cell) for cell in file.header.filled)
    has_own_row = not all(book.is_ours(row, merge) for row in file.above + file.body)
    if has_own_heading or has_own_row:
        loss = "what was typed into it would be lost"
        raise InputError(f"{merge.path} {whose}, and {loss}. Choose another name, or delete it.")


# Bringing a gradebook up to date


def _update_rows(book: Gradebook, computed: dict[str, Cells], merge: Merge) -> None:
    """Besides merging cells, this adds the rows of new students and removes our stale ones."""
    rows = book.rows_of(list(computed))
    taken = set(rows.values())
    spellings = {book.cell(row, "Name") for row in taken}
    stale = set()
    for row in book.file.body:
        if row in taken:
            continue
        name = book.name_in(row)
        if book.cell(row, "Name") in spellings:
            merge.tell("has several rows for", name, ". Only the first is kept up to date.")
        if not _is_stale(book, row, merge):
            _leave_row(book, row, name, merge)
            continue
        stale.add(row)
        if book.has_mark(row):
            merge.tell("no longer lists", name, ": no hand-in is marked under such a name now.")
    book.file.remove_rows(stale)

    for name, cells in computed.items():
        row = rows.get(name) or book.file.add_row()
        if cells["Score"] == "" and book.has_mark(row):
            _leave_row(book, row, normalised(name), merge)
            continue
        _update_row(book, row, normalised(name), cells, merge)
        score = book.cell(row, "Score")
        maximum = book.cell(row, "Out of")
        if normalised(maximum) != normalised(cells["Out of"]):
            merge.corrected[name] = f"{score} of {maximum}"
        elif normalised(score) != normalised(cells["Score"]):
            merge.corrected[name] = score


def _is_stale(book: Gradebook, row: Row, merge: Merge) -> bool:
    """A row of ours for a student who has left, or for a name that has found its student."""
    if not row.filled or not book.is_ours(row, merge):
        return False
    return not book.cell(row, "Score") or STRANGER in book.cell(row, "Remark")


def _leave_row(book: Gradebook, row: Row, name: str, merge: Merge) -> None:
    """Change nothing, and go on remembering which of the cells are ours."""
    ours = book.our_cells(row, name, merge)
    is_students = book.cell(row, "Code") or "Name" in ours
    if is_students and book.has_mark(row):
        merge.without_handin.append(name)
    for heading, cell in ours.items():
        merge.note(name, heading, cell)


def _update_row(book: Gradebook, row: Row, name: str, cells: Cells, merge: Merge) -> None:
    ours = book.our_cells(row, name, merge)
    if book.cell(row, "Remark") == MISSING:
        ours["Remark"] = MISSING
    score = book.cell(row, "Score")
    if "Out of" in ours and not merge.may_replace(score, cells["Score"], "Score" in ours):
        # A typed score keeps the maximum that it was typed for.
        cells = cells | {"Out of": ours["Out of"]}
    for heading, value in cells.items():
        if heading not in book.places:
            continue
        held = book.cell(row, heading)
        is_mark = bool(MARK_HEADING.fullmatch(heading)) and value != ""
        if merge.may_replace(held, value, heading in ours, is_mark):
            book.file.update(row, book.places[heading], value)
            merge.note(name, heading, value)
        elif is_mark:
            merge.keeps_typed = True
            merge.keep(name, held, value, heading)
        elif heading == "Remark" and _may_mislead(held, str(value), merge):
            new_remark = f"{name} ({value or 'none'})"
            merge.tell("keeps its remarks in place of the new ones for", new_remark)


def _may_mislead(held: str, remark: str, merge: Merge) -> bool:
    """Whether a remark that stays hides the new one. With no record, it may be our old one."""
    return not merge.knows_subject or (remark != MISSING and remark not in held)
