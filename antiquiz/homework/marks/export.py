"""A copy of the teacher's own export with one column filled, to be imported again.

Every byte outside the changed cells stays as it was. If an earlier copy is in the way, its marks
are merged by the rules in merge.py. If more than marks was typed into it, it is filled where it is.
"""

from functools import partial
from pathlib import Path

from ...errors import InputError, located
from ...files.reading import read_bytes
from ...files.tables import DELIMITERS, CsvFile, Row, likely_encoding, normalised, parse_csv
from ...files.writing import locked, require_replaceable
from ...render.phrases import counted
from ..grading import Grades, scaled, written
from ..roster.roster import Roster
from .export_columns import Export, title_of
from .gradebook import is_gradebook_header
from .merge import LARGEST_MEGABYTES, Merge, Warn, digest, first_few, paired

NO_MARK = ("", "-")
"""Moodle exports a hyphen where there is no mark."""
COMPUTED = "computed"
COPIED = "copied"
"""The two kinds of cell that we write: a score, and a mark that the export already held."""


def require_column(roster: Roster, column: str, path: Path) -> None:
    """Refuse a column or a file that cannot take the marks, before the marking begins."""
    _existing_copy(Export(roster, column), Merge(path, "", lambda message: None))


@locked()
def write_export(
    grades: Grades, roster: Roster, column: str, path: Path, overwrite: bool, warn: Warn
) -> tuple[str, dict[str, str]]:
    """Write the export to `path` with the scores in `column`.

    Returns a sentence on what was filled, and by name the marks that stay in place of ours.
    """
    export = Export(roster, column)
    sign = export.file.decimal_sign
    if export.is_new and export.points_row:
        export.file.put(export.points_row, export.place, written(grades.maximum, sign))
    merge = Merge(path, f"{grades.assignment.code} {title_of(export.heading)}", warn, overwrite)
    copy = _existing_copy(export, merge)
    if copy and merge.knows_path and not merge.knows_subject:
        if copy.typed or copy.has_other_edits:
            raise InputError(
                f"{path} was written for another assignment, and what was typed into it would be "
                "lost. Choose another name, or delete it."
            )
        copy = None
    is_replaced = copy is None and merge.knows_path and path.is_file()

    # A student with no hand-in can have a correction too, such as for a scan.
    points = {name: scaled(share, grades.maximum) for name, share in grades.corrections.items()}
    points |= {result.name: grades.points(result) for result in grades.results}
    scores = {name: written(mark, sign) for name, mark in points.items()}
    filled = counted(_fill(export, copy, scores, merge), "mark")

    if grades.out_of and merge.corrected:
        warn(f"Marks that you typed are not scaled. Check that they are out of {grades.out_of}.")
    if is_replaced:
        warn(f"{path} was for another assignment or column. Nothing typed is lost in replacing it.")
    names = {student.name for student in roster.students}
    others = [result for result in grades.results if result.name not in names]
    strangers = [f"{result.name} ({written(grades.points(result))})" for result in others]
    if strangers:
        warn(f"Not on the roster, and so not in {path}: {first_few(strangers)}.")
    export.warn_of_column(grades, warn)
    which = "the new column" if export.is_new else "the column"
    return f'{path} is {roster.path} with {filled} in {which} "{export.heading}".', merge.corrected


def _fill(export: Export, copy: "_Copy | None", scores: dict[str, int | str], merge: Merge) -> int:
    """Write the export, or the copy if that holds more than marks. Returns how many are ours."""
    file = export.file
    place = export.place
    rows = {row: row for row in file.body}  # for each row of the export, the one to write into
    if copy and copy.place is not None and copy.holds_more_than_marks():
        file = copy.file
        place = copy.place
        rows = copy.rows

    filled = 0
    for row in export.file.body:
        name = export.students[row].name if row in export.students else ""
        score = scores.get(name)
        if row not in rows:
            if score is not None:
                merge.tell("has no row for the marks of", name)
            continue
        mark = _merged_mark(export, copy, row, name, score, merge)
        file.update(rows[row], place, mark)
        if score is not None and normalised(mark) == normalised(score):
            filled += 1
        elif score is not None:
            merge.corrected[name] = str(mark)
            merge.keep(name, str(mark), score)

    if file is export.file:
        merge.write(file.as_bytes(), not merge.keeps_typed, _digest_of_rest(file, place))
    else:
        merge.write(file.as_bytes(), is_all_ours=False)
        merge.warn(
            f"{merge.path} holds changes that {export.roster.path} does not, so it is filled as it "
            "stands, and importing it imports them too. Choose another --csv for a fresh copy."
        )
    return filled


def _merged_mark(
    export: Export, copy: "_Copy | None", row: Row, name: str, score: int | str | None, merge: Merge
) -> str | int:
    """A mark typed in the copy comes first, then one in the export, and then the score."""
    who = _key(export.who_places, row)
    exported = _mark_in(row, export.place)
    held = _mark_in(copy.rows.get(row), copy.place) if copy else ""
    is_typed = copy is not None and copy.rows.get(row) in copy.typed

    is_free = merge.overwrite or not exported  # a mark in the export is the teacher's
    if score is not None and is_free and merge.may_replace(held, score, is_ours=not is_typed):
        merge.note(who, COMPUTED, score)
        return score
    if is_typed:
        merge.keeps_typed = True
        if name and exported:
            rivals = f"{name} ({held:.30}, not {exported:.30})"
            merge.tell(f"keeps its own marks in place of those in {export.roster.path}:", rivals)
        elif name and score is None:
            merge.without_handin.append(name)
        return held
    if exported:
        merge.note(who, COPIED, exported)
        return exported
    if merge.wrote(who, COMPUTED, held):
        merge.note(who, COMPUTED, held)
        merge.without_handin.append(name or who)
        return held
    return row.cell(export.place)


def _key(places: list[int], row: Row) -> str:
    """What a row is known by, such as its names and IDs."""
    return "\t".join(normalised(row.cell(place)) for place in places).strip()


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


def _existing_copy(export: Export, merge: Merge) -> "_Copy | None":
    """None if there is no file, or it is all ours and for something else. Others are refused."""
    path = merge.path
    data = b""
    if path.is_file():
        if path.samefile(export.roster.path):
            remedy = "Choose another name."
            raise InputError(f"{path} is the export itself, which is kept as it is. {remedy}")
        with located(str(path)):
            data = read_bytes(path, LARGEST_MEGABYTES)
    if merge.is_untouched(data) and not merge.knows_subject:
        return None
    kind = f'a copy of {export.roster.path} with the column "{export.heading}"'
    return require_replaceable(path, kind, lambda _: _Copy(data, export, merge))


class _Copy:
    """An earlier copy of the export, perhaps edited and saved again by a spreadsheet."""

    def __init__(self, data: bytes, export: Export, merge: Merge) -> None:
        headings = [export.headings[place] for place in export.who_places]
        names = [student.given_name for student in export.roster.students]
        encoding = likely_encoding(data, [*names, *headings])
        delimiters = export.file.delimiter + DELIMITERS
        file = parse_csv(data, encoding, delimiters, lambda row: {*headings} <= {*row.cells})
        export_is_gradebook = is_gradebook_header(export.file.header)
        if file is None or is_gradebook_header(file.header) != export_is_gradebook:
            raise InputError("is no copy of this export.")
        self.file = file
        header = file.header.cells
        self._who_places = [header.index(heading) for heading in headings]
        # A column that was new has since got the platform's additions, if it was imported.
        spellings = (export.heading, title_of(export.heading))
        self.place = next((header.index(each) for each in spellings if each in header), None)
        self.rows = self._partners(export)
        """For each row of the export, the same one here."""

        rest = _digest_of_rest(file, self.place)
        is_like_export = rest == _digest_of_rest(export.file, export.place)
        shares_students = any(row in self.rows for row in export.students)
        if not is_like_export and (self.place is None or not shares_students):
            raise InputError("is no copy of this export.")
        self.has_other_edits = not is_like_export and not merge.has_rest(rest)
        """Whether anything was changed outside the column of the marks."""
        self.typed = self._typed_marks(export, merge)

    def _partners(self, export: Export) -> dict[Row, Row]:
        """Rows are paired by names and IDs together, then by each ID, and last by the names."""
        here = dict(zip(export.who_places, self._who_places, strict=True))
        each_id = [[place] for place in export.id_places]
        keys = []
        for places in [export.who_places, *each_id, export.name_places]:
            keys.append((partial(_key, places), partial(_key, [here[each] for each in places])))
        return paired(export.file.body, self.file.body, *keys)

    def _typed_marks(self, export: Export, merge: Merge) -> dict[Row, str]:
        """The marks that are neither ours nor the export's, by their rows here."""
        originals = {own: row for row, own in self.rows.items()}
        typed = {}
        for own in self.file.body:
            mark = _mark_in(own, self.place)
            row = originals.get(own)
            who = _key(export.who_places, row) if row else _key(self._who_places, own)
            is_ours = merge.wrote(who, COMPUTED, mark) or merge.wrote(who, COPIED, mark)
            is_exported = row and normalised(mark) == normalised(_mark_in(row, export.place))
            if mark and not is_ours and not is_exported:
                typed[own] = mark
        return typed

    def holds_more_than_marks(self) -> bool:
        """Whether anything typed would be lost, or spoilt, in a new copy of the export."""
        has_own_row = not set(self.typed) <= set(self.rows.values())
        has_formula = any(mark.startswith("=") for mark in self.typed.values())
        return has_own_row or has_formula or self.has_other_edits
