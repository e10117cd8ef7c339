"""A copy of the teacher's own export with one column filled, to be imported again.

Every byte outside the changed cells stays as it was. If an earlier copy is in the way, the marks
that were typed into it are carried over. If more than that was typed, it is filled where it is.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ...errors import InputError, located
from ...files.reading import read_bytes
from ...files.writing import locked, require_replaceable
from ...render.phrases import counted, listed
from ..results import Grades
from ..roster.roster import Roster
from .export_columns import ExportColumns, title_of
from .gradebook import is_gradebook_header
from .grid import (
    DELIMITERS,
    LARGEST_MEGABYTES,
    QUOTED,
    Grid,
    GridRow,
    likely_encoding,
    meaning,
    paired,
    parse_grid,
)
from .written import Memory, Warn, digest, some, warn_of_earlier, warn_of_kept

NO_MARK = ("", "-")
"""Moodle exports a hyphen where there is no mark."""
COMPUTED = "computed"
COPIED = "copied"
"""The two kinds of cell that we write: a score, and a mark that the export already held."""


def require_column(roster: Roster, column: str, path: Path) -> None:
    """Refuse a column or a file that cannot take the marks, before the marking begins."""
    export = _Export(roster, column)
    # Whether a copy without this column may be replaced depends on what was typed into it.
    memory = Memory(path, "", lambda message: None)
    data = _content(path, roster)
    if not memory.is_untouched(data):
        _existing_copy(export, path)


@locked()
def write_export(
    grades: Grades, roster: Roster, column: str, path: Path, overwrite: bool, warn: Warn
) -> str:
    """Write the export to `path` with the scores in `column`, and say what was filled."""
    export = _Export(roster, column)
    if export.is_new and export.columns.points_row:
        export.grid.put(export.columns.points_row, export.place, grades.assignment.count)
    memory = Memory(path, f"{grades.assignment.code} {title_of(export.heading)}", warn)
    copy = _earlier_copy(export, path, memory)
    is_replaced = copy is None and memory.knows_path and path.is_file()

    fill = _Fill(export, copy, memory, overwrite)
    fill.take({result.name: result.score for result in grades.results})
    data = fill.grid.as_bytes()
    if fill.is_in_place:
        memory.write(data, is_all_ours=False)
    else:
        memory.write(data, not fill.holds_typed, _rest(export.grid, export.place))

    fill.report(path, warn)
    if is_replaced:
        warn(f"{path} was for another assignment or column. Nothing typed is lost in replacing it.")
    _warn_of_strangers(grades, roster, path, warn)
    _warn_of_column(export, grades.assignment.count, warn)
    which = "the new column" if export.is_new else "the column"
    filled = f'{counted(fill.filled, "mark")} in {which} "{export.heading}"'
    return f"{path} is {roster.path} with {filled}."


class _Export:
    """The teacher's export, with the column for the marks found or added."""

    def __init__(self, roster: Roster, column: str) -> None:
        self.roster = roster
        with located(str(roster.path)):
            self.grid = _grid_of(roster)
            rows = {row.line: row for row in self.grid.body}
            if not all(student.line in rows for student in roster.students):
                raise _unclear()
            self.students = {rows[student.line]: student for student in roster.students}
            self.columns = ExportColumns(self.grid, self.students)
            if not self.columns.name_places and not self.columns.id_places:
                raise _unclear()
            place = self.columns.find(column.strip())
            self.is_new = place is None
            self.place = self._add(column.strip()) if place is None else place
        self.heading = self.grid.header.cell(self.place)
        self.who_places = sorted({*self.columns.name_places, *self.columns.id_places})
        self.who = _key_from(self.who_places)

    def name_in(self, row: GridRow) -> str:
        """Empty unless the row is a student's."""
        return self.students[row].name if row in self.students else ""

    def mark_in(self, row: GridRow) -> str:
        return "" if row.cell(self.place) in NO_MARK else row.cell(self.place)

    def _add(self, heading: str) -> int:
        """Add a last column. Each full row gets a cell, since importers count them."""
        grid = self.grid
        try:
            heading.encode(grid.encoding)
        except UnicodeEncodeError:
            remedy = "Choose another heading, or save the export as UTF-8."
            raise InputError(
                f'is in {grid.encoding}, which cannot hold "{heading}". {remedy}'
            ) from None

        place = len(grid.header.written)
        last_student = max(row.line for row in self.students)
        for row in grid.body:
            is_blank = row.written == [""]
            if is_blank and row.line > last_student:
                break  # what follows is another table
            if len(row.written) >= place and not is_blank:
                is_quoted = grid.header.is_all_quoted and row.is_all_quoted
                row.written.insert(place, '""' if is_quoted else "")
        grid.put(grid.header, place, heading)
        return place


def _grid_of(roster: Roster) -> Grid:
    if not roster.header_line:
        raise InputError(
            "is a list without headings, so it has no column to fill. Give --roster your "
            "platform's export, or leave out --into."
        )
    data = read_bytes(roster.path, LARGEST_MEGABYTES)
    delimiter = roster.delimiter or ","
    grid = parse_grid(data, roster.encoding, delimiter, lambda row: row.line == roster.header_line)
    if grid is None:
        raise _unclear()
    rows = [*grid.above, grid.header, *grid.body]
    if all(len(row.written) == 1 for row in rows):
        # A single column shows no delimiter, so take one that splits no name.
        bare = "".join(row.written[0] for row in rows if not QUOTED.fullmatch(row.written[0]))
        grid.delimiter = next((sign for sign in DELIMITERS if sign not in bare), delimiter)
    return grid


def _unclear() -> InputError:
    return InputError(
        "its rows cannot be told apart safely, perhaps because a quotation mark is not closed. "
        "Export it again, or save it as CSV from a spreadsheet."
    )


def _rest(grid: Grid, place: int | None) -> str:
    """A digest of all but one column, whatever the order of the rows and the way of saving."""
    rows = []
    for row in [*grid.above, grid.header, *grid.body]:
        cells = [meaning(cell) for each, cell in enumerate(row.cells) if each != place]
        text = "\t".join(cells).rstrip("\t")
        if text and not text.lower().startswith("sep="):
            rows.append(text)
    return digest(*sorted(rows))


# The file that is there already


def _content(path: Path, roster: Roster) -> bytes:
    if not path.is_file():
        return b""
    if path.samefile(roster.path):
        raise InputError(
            f"{path} is the export itself, which is kept as it is. Choose another name."
        )
    with located(str(path)):
        return read_bytes(path, LARGEST_MEGABYTES)


class _Copy:
    """An earlier copy of the export, perhaps edited and saved again by a spreadsheet."""

    def __init__(self, export: _Export, path: Path) -> None:
        self._export = export
        data = _content(path, export.roster)
        columns = export.columns
        headings = [columns.headings[place] for place in export.who_places]
        names = [student.given_name for student in export.roster.students]
        encoding = likely_encoding(data, [*names, *headings])
        delimiters = export.grid.delimiter + DELIMITERS
        with located(str(path)):
            grid = parse_grid(data, encoding, delimiters, lambda row: {*headings} <= {*row.cells})

        other_kind = InputError("is no copy of this export.")
        if grid is None or is_gradebook_header(grid.header) != is_gradebook_header(
            export.grid.header
        ):
            raise other_kind
        self.grid = grid
        self._places = [grid.header.cells.index(heading) for heading in headings]
        self.place = self._place_of_marks()
        self.rest = _rest(grid, self.place)
        self.is_like_export = self.rest == _rest(export.grid, export.place)
        self.rows = self._partners()
        """For each row of the export, the same one here."""
        shares_students = any(row in self.rows for row in export.students)
        if not self.is_like_export and (self.place is None or not shares_students):
            raise other_kind

    def _place_of_marks(self) -> int | None:
        """A column that was new has since got the platform's additions, if it was imported."""
        cells = self.grid.header.cells
        for heading in (self._export.heading, title_of(self._export.heading)):
            if heading in cells:
                return cells.index(heading)
        return None

    def _partners(self) -> dict[GridRow, GridRow]:
        """Rows are paired by names and IDs together, then by each ID, and last by the names."""
        columns = self._export.columns
        here = dict(zip(self._export.who_places, self._places, strict=True))
        each_id = [[place] for place in columns.id_places]
        choices = [self._export.who_places, *each_id, columns.name_places]
        keys = [
            (_key_from(places), _key_from([here[each] for each in places])) for places in choices
        ]
        return paired(self._export.grid.body, self.grid.body, keys)

    def mark_in(self, row: GridRow | None) -> str:
        if row is None or self.place is None or row.cell(self.place) in NO_MARK:
            return ""
        return row.cell(self.place)

    def who(self, row: GridRow) -> str:
        return _key_from(self._places)(row)


def _key_from(places: list[int]) -> Callable[[GridRow], str]:
    return lambda row: "\t".join(meaning(row.cell(place)) for place in places).strip()


def _existing_copy(export: _Export, path: Path) -> _Copy | None:
    kind = f'a copy of {export.roster.path} with the column "{export.heading}"'
    return require_replaceable(path, kind, partial(_Copy, export))


def _earlier_copy(export: _Export, path: Path, memory: Memory) -> _Copy | None:
    """The copy to merge with. None if there is no file, or it can be replaced without loss."""
    data = _content(path, export.roster)
    if memory.is_untouched(data) and not memory.knows_subject:
        return None
    copy = _existing_copy(export, path)
    if copy and memory.knows_path and not memory.knows_subject:
        typed = _Fill(export, copy, memory, False).typed_marks()
        if typed or not (copy.is_like_export or memory.has_rest(copy.rest)):
            raise InputError(
                f"{path} was written for another assignment, and what was typed into it would be "
                "lost. Choose another name, or delete it."
            )
        return None
    return copy


class _Fill:
    """Puts the scores into the export, or into the copy if that holds more than marks."""

    def __init__(
        self, export: _Export, copy: _Copy | None, memory: Memory, overwrite: bool
    ) -> None:
        self.export = export
        self.copy = copy
        self.memory = memory
        self.overwrite = overwrite
        self.grid = export.grid
        self.place = export.place
        self.is_in_place = False
        if copy and copy.place is not None and self._holds_more_than_marks(copy):
            self.grid = copy.grid
            self.place = copy.place
            self.is_in_place = True

        self.filled = 0
        self.holds_typed = False
        self.kept: list[str] = []
        self.earlier: list[str] = []
        self.without_row: list[str] = []
        self.rivals: list[str] = []
        """Those who have one mark in the copy and another in the export."""

    def typed_marks(self) -> dict[GridRow, str]:
        """What the teacher may have typed in the copy's column, by the copy's rows."""
        copy = self.copy
        if copy is None:
            return {}
        originals = {own: row for row, own in copy.rows.items()}
        typed = {}
        for own in copy.grid.body:
            mark = copy.mark_in(own)
            row = originals.get(own)
            who = self.export.who(row) if row else copy.who(own)
            is_ours = self.memory.wrote(who, COMPUTED, mark) or self.memory.wrote(who, COPIED, mark)
            is_exported = row and meaning(mark) == meaning(self.export.mark_in(row))
            if mark and not is_ours and not is_exported:
                typed[own] = mark
        return typed

    def _holds_more_than_marks(self, copy: _Copy) -> bool:
        """Whether anything typed would be lost, or spoilt, in a new copy of the export."""
        if not copy.is_like_export and not self.memory.has_rest(copy.rest):
            return True
        carried = set(copy.rows.values())
        typed = self.typed_marks().items()
        return any(row not in carried or mark.startswith("=") for row, mark in typed)

    def take(self, scores: dict[str, int]) -> None:
        copy = self.copy
        typed = self.typed_marks()
        for row in self.export.grid.body:
            name = self.export.name_in(row)
            score = scores.get(name)
            own = copy.rows.get(row) if copy else None
            target = own if self.is_in_place else row
            if target is None:
                if score is not None:
                    self.without_row.append(name)
                continue

            last = copy.mark_in(own) if copy else ""
            value = self._value(row, score, last, is_typed=own in typed)
            if meaning(target.cell(self.place)) != meaning(value):
                self.grid.put(target, self.place, value)
            if score is not None and meaning(value) == meaning(score):
                self.filled += 1
            elif score is not None:
                self.kept.append(f"{name}: {value:.30} (computed {score})")

    def _value(self, row: GridRow, score: int | None, last: str, is_typed: bool) -> str | int:
        """A mark typed in the copy comes first, then one in the export, and then the score.

        `last` is the mark in the copy.
        """
        who = self.export.who(row)
        name = self.export.name_in(row)
        exported = self.export.mark_in(row)
        if score is not None:
            # With no record of the copy, a mark in it that agrees is taken as ours.
            agrees = not self.memory.knows_subject and meaning(last) == meaning(score)
            if self.overwrite or (not exported and (agrees or not is_typed)):
                self.memory.note(who, COMPUTED, score)
                return score
        if is_typed:
            self.holds_typed = True
            if name and exported:
                self.rivals.append(f"{name} ({last:.30}, not {exported:.30})")
            elif name and score is None:
                self.earlier.append(name)
            return last
        if exported:
            self.memory.note(who, COPIED, exported)
            return exported
        if self.memory.wrote(who, COMPUTED, last):
            self.memory.note(who, COMPUTED, last)
            self.earlier.append(name or who)
            return last
        return row.cell(self.export.place)

    def report(self, path: Path, warn: Warn) -> None:
        is_remembered = self.memory.knows_subject or not self.holds_typed
        warn_of_kept(path, self.kept, is_remembered, warn)
        warn_of_earlier(path, self.earlier, warn)
        export = self.export.roster.path
        if self.rivals:
            warn(f"{path} keeps its own marks in place of those in {export}: {some(self.rivals)}.")
        if self.is_in_place:
            warn(
                f"{path} holds changes that {export} does not, so it is filled as it stands, and "
                "importing it imports them too. Choose another --csv for a fresh copy."
            )
        if self.without_row:
            warn(f"{path} has no row for the marks of {some(self.without_row)}.")


def _warn_of_strangers(grades: Grades, roster: Roster, path: Path, warn: Warn) -> None:
    names = {student.name for student in roster.students}
    strangers = [f"{each.name} ({each.score})" for each in grades.results if each.name not in names]
    if strangers:
        warn(f"Not on the roster, and so not in {path}: {some(strangers)}.")


def _warn_of_column(export: _Export, count: int, warn: Warn) -> None:
    """Say what may keep the marks from meaning the same on the platform."""
    columns = export.columns
    if not export.is_new:
        others = sorted(columns.maxima(export.place) - {count})
        if others:
            maxima = listed([meaning(f"{maximum:f}") for maximum in others[:3]], "or")
            warn(
                f'"{export.heading}" is out of {maxima} in {export.roster.path}, but the marks are '
                f"out of {count}, and are not scaled. Set its points to {count} on the platform."
            )
        return

    message = f'{export.roster.path} has no column "{export.heading}", so it is added as a new one.'
    near_misses = [f'"{heading}"' for heading in columns.near_misses(export.heading)]
    if columns.maximum_place:
        marks = columns.headings[columns.maximum_place - 1]
        message += f' Moodle reads a grading worksheet\'s marks only from "{marks}".'
    elif near_misses:
        message += f" Did you mean {listed(near_misses, 'or')}?"
    warn(message)
