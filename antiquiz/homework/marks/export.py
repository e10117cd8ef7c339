"""A copy of the teacher's own export with one column filled, to be imported again.

Every byte outside the changed cells stays as it was. If an earlier copy is in the way, its marks
are merged by the rules in merge.py. If more than marks was typed into it, it is filled where it is.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ...errors import InputError, located
from ...files.reading import read_bytes
from ...files.tables import DELIMITERS, QUOTED, Row
from ...files.writing import locked, require_replaceable
from ...render.phrases import counted, listed
from ..results import Grades, scaled, written
from ..roster.roster import Roster, Student
from .csv_file import LARGEST_MEGABYTES, CsvFile, likely_encoding, normalised, parse_csv
from .export_columns import ExportColumns, title_of
from .gradebook import is_gradebook_header
from .last_write import LastWrite, Warn, digest
from .merge import Merge, first_few, paired

NO_MARK = ("", "-")
"""Moodle exports a hyphen where there is no mark."""
COMPUTED = "computed"
COPIED = "copied"
"""The two kinds of cell that we write: a score, and a mark that the export already held."""


def require_column(roster: Roster, column: str, path: Path) -> None:
    """Refuse a column or a file that cannot take the marks, before the marking begins."""
    export = _Export(roster, column)
    # Whether a copy without this column may be replaced depends on what was typed into it.
    record = LastWrite(path, "", lambda message: None)
    data = _content(path, roster)
    if not record.is_untouched(data):
        _existing_copy(export, path)


@locked()
def write_export(
    grades: Grades, roster: Roster, column: str, path: Path, overwrite: bool, warn: Warn
) -> tuple[str, dict[str, str]]:
    """Write the export to `path` with the scores in `column`.

    Returns a sentence on what was filled, and by name the marks that stay in place of ours.
    """
    export = _Export(roster, column)
    sign = export.file.decimal_sign
    if export.is_new and export.columns.points_row:
        export.file.put(export.columns.points_row, export.place, written(grades.maximum, sign))
    record = LastWrite(path, f"{grades.assignment.code} {title_of(export.heading)}", warn)
    copy = _earlier_copy(export, path, record)
    is_replaced = copy is None and record.knows_path and path.is_file()

    merge = _ExportMerge(export, copy, record, overwrite)
    # A student with no hand-in can have a correction too, such as for a scan.
    points = {name: scaled(share, grades.maximum) for name, share in grades.corrections.items()}
    points |= {result.name: grades.points(result) for result in grades.results}
    merge.take({name: written(mark, sign) for name, mark in points.items()})
    if merge.is_in_place:
        record.write(merge.file.as_bytes(), is_all_ours=False)
    else:
        record.write(merge.file.as_bytes(), not merge.holds_typed, export.rest)

    merge.report(warn, is_guess=merge.holds_typed and not record.knows_subject)
    if is_replaced:
        warn(f"{path} was for another assignment or column. Nothing typed is lost in replacing it.")
    _warn_of_strangers(grades, roster, path, warn)
    _warn_of_column(export, grades, warn)
    which = "the new column" if export.is_new else "the column"
    filled = f'{counted(merge.filled, "mark")} in {which} "{export.heading}"'
    return f"{path} is {roster.path} with {filled}.", merge.corrected


def rows_of(roster: Roster) -> tuple[Row, dict[Row, Student]]:
    """The roster's header, and each student's row."""
    file = _file_of(roster)
    return file.header, _students_by_row(file, roster)


def _students_by_row(file: CsvFile, roster: Roster) -> dict[Row, Student]:
    rows = {row.line: row for row in file.body}
    if not all(student.line in rows for student in roster.students):
        raise _unclear()
    return {rows[student.line]: student for student in roster.students}


class _Export:
    """The teacher's export, with the column for the marks found or added."""

    def __init__(self, roster: Roster, column: str) -> None:
        self.roster = roster
        with located(str(roster.path)):
            self.file = _file_of(roster)
            self.students = _students_by_row(self.file, roster)
            self.columns = ExportColumns(self.file, self.students)
            if not self.columns.name_places and not self.columns.id_places:
                raise _unclear()
            place = self.columns.find(column.strip())
            self.is_new = place is None
            self.place = self._add(column.strip()) if place is None else place
        self.heading = self.file.header.cell(self.place)
        self.who_places = sorted({*self.columns.name_places, *self.columns.id_places})
        self.who = _key_from(self.who_places)
        """What a row is known by in the record: its names and IDs."""

    @property
    def rest(self) -> str:
        return _digest_of_rest(self.file, self.place)

    def _add(self, heading: str) -> int:
        file = self.file
        try:
            heading.encode(file.encoding)
        except UnicodeEncodeError:
            remedy = "Choose another heading, or save the export as UTF-8."
            raise InputError(
                f'is in {file.encoding}, which cannot hold "{heading}". {remedy}'
            ) from None
        return file.add_column(heading, last_line=max(row.line for row in self.students))


def _file_of(roster: Roster) -> CsvFile:
    if not roster.header_line:
        raise InputError(
            "is a list without headings, so it has no column to fill. Give --roster your "
            "platform's export, or leave out --into."
        )
    data = roster.data
    delimiter = roster.delimiter or ","
    file = parse_csv(data, roster.encoding, delimiter, lambda row: row.line == roster.header_line)
    if file is None:
        raise _unclear()
    rows = file.rows
    if all(len(row.written) == 1 for row in rows):
        # A single column shows no delimiter, so take one that splits no name.
        bare = "".join(row.written[0] for row in rows if not QUOTED.fullmatch(row.written[0]))
        file.delimiter = next((sign for sign in DELIMITERS if sign not in bare), delimiter)
    return file


def _unclear() -> InputError:
    return InputError(
        "its rows cannot be told apart safely, perhaps because a quotation mark is not closed. "
        "Export it again, or save it as CSV from a spreadsheet."
    )


def _mark_in(row: Row | None, place: int | None) -> str:
    """Empty if there is no such row or column, or no mark in it."""
    if row is None or place is None or row.cell(place) in NO_MARK:
        return ""
    return row.cell(place)


def _digest_of_rest(file: CsvFile, place: int | None) -> str:
    """A digest of all but one column, whatever the order of the rows and the way of saving."""
    rows = []
    for row in file.rows:
        cells = [normalised(cell) for each, cell in enumerate(row.cells) if each != place]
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
        delimiters = export.file.delimiter + DELIMITERS
        with located(str(path)):
            file = parse_csv(data, encoding, delimiters, lambda row: {*headings} <= {*row.cells})

        other_kind = InputError("is no copy of this export.")
        export_is_gradebook = is_gradebook_header(export.file.header)
        if file is None or is_gradebook_header(file.header) != export_is_gradebook:
            raise other_kind
        self.file = file
        self._places = [file.header.cells.index(heading) for heading in headings]
        self.place = self._place_of_marks()
        self.rest = _digest_of_rest(file, self.place)
        self.is_like_export = self.rest == export.rest
        self.rows = self._partners()
        """For each row of the export, the same one here."""
        shares_students = any(row in self.rows for row in export.students)
        if not self.is_like_export and (self.place is None or not shares_students):
            raise other_kind

    def _place_of_marks(self) -> int | None:
        """A column that was new has since got the platform's additions, if it was imported."""
        cells = self.file.header.cells
        for heading in (self._export.heading, title_of(self._export.heading)):
            if heading in cells:
                return cells.index(heading)
        return None

    def _partners(self) -> dict[Row, Row]:
        """Rows are paired by names and IDs together, then by each ID, and last by the names."""
        columns = self._export.columns
        here = dict(zip(self._export.who_places, self._places, strict=True))
        each_id = [[place] for place in columns.id_places]
        choices = [self._export.who_places, *each_id, columns.name_places]
        keys = [
            (_key_from(places), _key_from([here[each] for each in places])) for places in choices
        ]
        return paired(self._export.file.body, self.file.body, keys)

    def typed_marks(self, record: LastWrite) -> dict[Row, str]:
        """The marks that are neither ours nor the export's, by their rows here."""
        export = self._export
        originals = {own: row for row, own in self.rows.items()}
        typed = {}
        for own in self.file.body:
            mark = _mark_in(own, self.place)
            row = originals.get(own)
            who = export.who(row) if row else _key_from(self._places)(own)
            is_ours = record.wrote(who, COMPUTED, mark) or record.wrote(who, COPIED, mark)
            is_exported = row and normalised(mark) == normalised(_mark_in(row, export.place))
            if mark and not is_ours and not is_exported:
                typed[own] = mark
        return typed

    def has_other_edits(self, record: LastWrite) -> bool:
        """Whether anything was changed outside the column of the marks."""
        return not self.is_like_export and not record.has_rest(self.rest)


def _key_from(places: list[int]) -> Callable[[Row], str]:
    return lambda row: "\t".join(normalised(row.cell(place)) for place in places).strip()


def _existing_copy(export: _Export, path: Path) -> _Copy | None:
    kind = f'a copy of {export.roster.path} with the column "{export.heading}"'
    return require_replaceable(path, kind, partial(_Copy, export))


def _earlier_copy(export: _Export, path: Path, record: LastWrite) -> _Copy | None:
    """The copy to merge with. None if there is no file, or it can be replaced without loss."""
    data = _content(path, export.roster)
    if record.is_untouched(data) and not record.knows_subject:
        return None
    copy = _existing_copy(export, path)
    if copy and record.knows_path and not record.knows_subject:
        if copy.typed_marks(record) or copy.has_other_edits(record):
            raise InputError(
                f"{path} was written for another assignment, and what was typed into it would be "
                "lost. Choose another name, or delete it."
            )
        return None
    return copy


class _ExportMerge(Merge):
    """Puts the scores into the export, or into the copy if that holds more than marks."""

    def __init__(
        self, export: _Export, copy: _Copy | None, record: LastWrite, overwrite: bool
    ) -> None:
        super().__init__(record, overwrite)
        self.export = export
        self.copy = copy
        self.typed = copy.typed_marks(record) if copy else {}
        self.file = export.file
        self.place = export.place
        self.is_in_place = False
        if copy and copy.place is not None and self._holds_more_than_marks(copy):
            self.file = copy.file
            self.place = copy.place
            self.is_in_place = True

        self.filled = 0
        self.holds_typed = False
        self.without_row: list[str] = []
        self.rivals: list[str] = []
        """Those who have one mark in the copy and another in the export."""

    def _holds_more_than_marks(self, copy: _Copy) -> bool:
        """Whether anything typed would be lost, or spoilt, in a new copy of the export."""
        has_own_row = not set(self.typed) <= set(copy.rows.values())
        has_formula = any(mark.startswith("=") for mark in self.typed.values())
        return has_own_row or has_formula or copy.has_other_edits(self.record)

    def take(self, scores: dict[str, int | str]) -> None:
        for row in self.export.file.body:
            student = self.export.students.get(row)
            name = student.name if student else ""
            score = scores.get(name)
            in_copy = self.copy.rows.get(row) if self.copy else None
            target = in_copy if self.is_in_place else row
            if target is None:
                if score is not None:
                    self.without_row.append(name)
                continue

            value = self._value(row, in_copy, name, score)
            self.file.update(target, self.place, value)
            if score is not None:
                if normalised(value) == normalised(score):
                    self.filled += 1
                else:
                    self.corrected[name] = str(value)
                self.keep(name, str(value), score)

    def _value(
        self, row: Row, in_copy: Row | None, name: str, score: int | str | None
    ) -> str | int:
        """A mark typed in the copy comes first, then one in the export, and then the score."""
        who = self.export.who(row)
        exported = _mark_in(row, self.export.place)
        held = _mark_in(in_copy, self.copy.place) if self.copy else ""
        is_typed = in_copy in self.typed

        is_free = self.overwrite or not exported  # a mark in the export is the teacher's
        if score is not None and is_free and self.may_replace(held, score, is_ours=not is_typed):
            self.record.note(who, COMPUTED, score)
            return score
        if is_typed:
            self.holds_typed = True
            if name and exported:
                self.rivals.append(f"{name} ({held:.30}, not {exported:.30})")
            elif name and score is None:
                self.without_handin.append(name)
            return held
        if exported:
            self.record.note(who, COPIED, exported)
            return exported
        if self.record.wrote(who, COMPUTED, held):
            self.record.note(who, COMPUTED, held)
            self.without_handin.append(name or who)
            return held
        return row.cell(self.export.place)

    def report(self, warn: Warn, is_guess: bool) -> None:
        super().report(warn, is_guess)
        path = self.record.path
        export = self.export.roster.path
        if self.rivals:
            names = first_few(self.rivals)
            warn(f"{path} keeps its own marks in place of those in {export}: {names}.")
        if self.is_in_place:
            warn(
                f"{path} holds changes that {export} does not, so it is filled as it stands, and "
                "importing it imports them too. Choose another --csv for a fresh copy."
            )
        if self.without_row:
            warn(f"{path} has no row for the marks of {first_few(self.without_row)}.")


def _warn_of_strangers(grades: Grades, roster: Roster, path: Path, warn: Warn) -> None:
    names = {student.name for student in roster.students}
    others = [result for result in grades.results if result.name not in names]
    strangers = [f"{result.name} ({written(grades.points(result))})" for result in others]
    if strangers:
        warn(f"Not on the roster, and so not in {path}: {first_few(strangers)}.")


def _warn_of_column(export: _Export, grades: Grades, warn: Warn) -> None:
    """Say what may keep the marks from meaning the same on the platform."""
    columns = export.columns
    ours = written(grades.maximum)
    maxima = set() if export.is_new else columns.maxima(export.place)
    others = [str(written(maximum)) for maximum in sorted(maxima - {grades.maximum})]
    if others:
        warn(
            f'"{export.heading}" is out of {listed(others[:3], "or")} in {export.roster.path}, but '
            f"the marks are out of {ours}. Add --out-of {others[-1]}, or set its points to {ours} "
            "on the platform."
        )
    elif not maxima and not grades.out_of and not (export.is_new and columns.points_row):
        warn(
            f'{export.roster.path} does not say what "{export.heading}" is out of, so the marks '
            f"assume {ours}. If the platform has another maximum, such as 100, add --out-of 100."
        )
    if not export.is_new:
        return

    message = f'{export.roster.path} has no column "{export.heading}", so it is added as a new one.'
    near_misses = [f'"{heading}"' for heading in columns.near_misses(export.heading)]
    if columns.maximum_place:
        marks = columns.headings[columns.maximum_place - 1]
        message += f' Moodle reads a grading worksheet\'s marks only from "{marks}".'
    elif near_misses:
        message += f" Did you mean {listed(near_misses, 'or')}?"
    warn(message)
