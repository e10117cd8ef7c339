"""Reading the students from a class list, as a teacher or a learning platform has saved it."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...errors import InputError, located
from ...files.reading import decode, detect_encoding, read_bytes
from ...files.tables import CsvFile, Row, parse_csv
from ...files.workbooks import SAVE_AS_CSV, ZIP_START, workbook_as_csv
from ...render.phrases import counted, listed
from ..names import clean_name, name_key
from .clues import CANVAS_ROW, Ask, Entry, Teacher, Warn, lines_of
from .columns import named_columns, roster_columns, unknown_columns
from .name_list import bare_entries, has_columns
from .rows import student_entries, without_totals
from .table import (
    NO_HEADER,
    NameTable,
    RowsByDelimiter,
    first_table,
    headed_table,
    numbered_places,
    require_places,
    split_every_way,
    table_from_cells,
    with_top_row_settled,
)

MAX_STUDENTS = 5000
MAX_LINES = 20 * MAX_STUDENTS
LARGEST_MEGABYTES = 10
OLD_WORKBOOK_STARTS = (b"\xd0\xcf\x11\xe0", b"<?xml", b"<html")
"""The first bytes of .xls files, of locked workbooks, and of exports that pose as .xls."""
# A first line such as sep=; tells Excel the delimiter.
DELIMITER_LINE = re.compile(r'\A"?sep=(.)"?', re.IGNORECASE)
# In anonymous marking, Moodle's worksheet has no names between these two columns.
ANONYMOUS_WORKSHEET = re.compile(r'"?Identifier"?[,;\t]"?Status\b')
UNCLEAR = (
    "its rows cannot be told apart safely, perhaps because a quotation mark is not closed. "
    "Export it again, or save it as CSV from a spreadsheet."
)


@dataclass(frozen=True)
class Student:
    name: str
    """As on their sheet, and unlike any other on the roster. A shared name has the ID after it."""
    given_name: str
    """As on the roster, without that ID."""
    ids: tuple[str, ...] = ()
    """The cells that identify them: IDs, logins and addresses, steadiest first."""
    line: int = 0
    """The line of the file on which their row ends, counting from 1."""
    participant: str = ""
    """Their number in this assignment, if the roster is Moodle's grading worksheet."""
    delay: str = ""
    """In that worksheet's words, such as "2 days 3 hours late". Empty if they were not."""


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    summary: str
    """A sentence that says which columns were used, and how many students were found."""
    path: Path
    encoding: str
    delimiter: str = ""
    """Empty for a bare list."""
    header_line: int = 0
    """The line on which the header ends. 0 for a bare list, or a table without a header."""
    data: bytes = field(default=b"", repr=False)
    """The content of the file. For a workbook, that of its sheet as CSV."""

    def table(self) -> tuple[CsvFile, dict[Row, Student]]:
        """The file just as it was saved, and the student in each of its rows."""
        if not self.header_line:
            raise InputError(
                "is a list without headings, so it has no column to fill. Give --roster your "
                "platform's export, or leave out --into."
            )
        line = self.header_line
        file = parse_csv(self.data, self.encoding, self.delimiter, lambda row: row.line == line)
        rows = {row.line: row for row in file.body} if file else {}
        if file is None or not all(student.line in rows for student in self.students):
            raise InputError(UNCLEAR)
        return file, {rows[student.line]: student for student in self.students}


def read_roster(
    path: Path,
    warn: Warn,
    column: str | None = None,
    encoding: str | None = None,
    ask: Ask | None = None,
) -> Roster:
    """The students, in the order of the file.

    `column` is the heading or the number of the names' column, or several joined by +, as for first
    and last names. `ask` settles what is in doubt. Without it, a doubt is a warning or an error.
    """
    with located(str(path)):
        data = read_bytes(path, LARGEST_MEGABYTES)
        if data.startswith(ZIP_START):
            data = workbook_as_csv(data, LARGEST_MEGABYTES, warn)
            encoding = None
        text = _roster_text(data, encoding)
        if not encoding and detect_encoding(data) == "cp1252":
            remedy = "If names look wrong, give its --encoding, such as cp1250."
            warn(f"{path} is read as cp1252. {remedy}")
        if column is None and ANONYMOUS_WORKSHEET.match(text):
            column = "Identifier"
        entries, table = _find_entries(text, column, Teacher(warn, ask))
        students = _students(entries, warn)

    source = "a list without a heading"
    if labels := [table.label(place) for place in table.name_places]:
        source = f"the {'column' if len(labels) == 1 else 'columns'} {listed(labels)}"
    number = counted(len(students), "student")
    summary = f'Found {number} in {source}, starting with "{students[0].name}".'
    encoding = encoding or detect_encoding(data)
    return Roster(students, summary, path, encoding, table.delimiter, table.header.line, data)


def _roster_text(data: bytes, encoding: str | None) -> str:
    if data.startswith(OLD_WORKBOOK_STARTS):
        raise InputError(f"is an old or locked workbook, or a document. {SAVE_AS_CSV}")
    try:
        text = decode(data, encoding)
    except InputError as error:
        message = str(error)
        if not encoding:
            message += " Or give its --encoding, such as cp1251."
        raise InputError(message) from None
    if text.count("\n") > MAX_LINES:
        limit = f"the limit of {MAX_STUDENTS:,} students"
        raise InputError(f"has far more lines than {limit}. Split the class.")
    return text


# From entries to students


def _students(entries: list[Entry], warn: Warn) -> list[Student]:
    """The students with clean names, of which no two are the same."""
    namesakes: dict[str, list[Entry]] = {}
    for entry in entries:
        with located(f"line {entry.line}"):
            name = clean_name(entry.text)
        if not CANVAS_ROW.fullmatch(name):
            namesakes.setdefault(name_key(name), []).append(replace(entry, text=name))

    count = sum(len(group) for group in namesakes.values())
    if count > MAX_STUDENTS:
        raise InputError(f"has {count:,} students; the limit is {MAX_STUDENTS:,}. Split the class.")
    if count == 0:
        raise InputError("holds no students. Put one name on each line, under the heading Name.")

    students = []
    renamed = []
    for group in namesakes.values():
        for entry, name in zip(group, _told_apart(group), strict=True):
            ids = tuple(dict.fromkeys(cell for cell in entry.ids if cell))
            students.append(Student(name=name, given_name=entry.text, ids=ids, line=entry.line))
            if name != entry.text:
                renamed.append(Entry(entry.row, name))
    students.sort(key=lambda student: student.line)
    if len(namesakes) < count:
        _require_distinct(students)
    if renamed:
        lines = lines_of(sorted(renamed, key=lambda entry: entry.line))
        warn(f"In the roster, students of the same name get their ID after it: {lines}.")
    return students


def _told_apart(group: list[Entry]) -> list[str]:
    """The names of namesakes, each with its ID from the steadiest column that has one for all.

    They stay equal if there is no such column, or if an ID shows one student to be listed twice.
    """
    names = [entry.text for entry in group]
    if len(group) == 1:
        return names
    for cells in zip(*(entry.ids for entry in group), strict=True):
        ids = [cell.removeprefix("#") for cell in cells if cell]  # Brightspace writes #1001
        if len({cell.casefold() for cell in ids}) < len(ids):
            break
        if len(ids) == len(group):
            with located(f"line {group[0].line}"):
                return [clean_name(f"{name} ({own})") for name, own in zip(names, ids, strict=True)]
    return names


def _require_distinct(students: list[Student]) -> None:
    line_of: dict[str, int] = {}
    for student in students:
        first = line_of.setdefault(name_key(student.name), student.line)
        if first != student.line:
            raise InputError(
                f'lines {first} and {student.line} are both "{student.name}". '
                "If they are two students, add an initial or a number to one name, which that "
                "student then types as it is on the sheet. If not, delete one."
            )


# Finding the entries: in a table, or in a bare list


def _find_entries(text: str, column: str | None, teacher: Teacher) -> tuple[list[Entry], NameTable]:
    """The students in the text, and their table, which is empty for a bare list.

    Each guess about who is not a student gets a warning or a question.
    """
    declaration = DELIMITER_LINE.match(text)
    declared = declaration[1].strip('" ') if declaration else ""
    text = DELIMITER_LINE.sub("", text)  # its line end stays, and so the lines keep their numbers
    splits = split_every_way(text, declared)
    places = numbered_places(column, splits)
    heading = None if places else column

    table = headed_table(splits, heading)
    if table is not None:
        table, later = first_table(table, teacher)
        require_places(table, places)
        if heading:
            places = named_columns(table, heading)
        places = places or roster_columns(table, teacher)
    elif heading:
        remedy = "Give its heading exactly or its number, or two of them as First+Last or 2+1."
        raise InputError(f'has no column "{column}". {remedy}')
    elif _is_bare(splits, declared, places):
        entries = without_totals(bare_entries(splits["\t"], teacher), teacher)
        return entries, NameTable("", [], NO_HEADER, [])
    else:
        table, later = first_table(table_from_cells(splits), teacher)
        require_places(table, places)
        places = places or unknown_columns(table, teacher)
        table = with_top_row_settled(table, places, teacher)

    table = replace(table, name_places=places)
    entries = student_entries(table, later, teacher)
    return entries, replace(table, delimiter=_delimiter(table, splits, declared))


def _is_bare(splits: RowsByDelimiter, declared: str, places: list[int]) -> bool:
    rows = splits["\t"]
    if not all(splits.values()):
        return True
    if places not in ([], [0]):
        return False
    if declared and declared not in ",;\t" and any(len(row.filled) > 1 for row in splits[declared]):
        return False
    return not has_columns(rows)


def _delimiter(table: NameTable, splits: RowsByDelimiter, declared: str) -> str:
    """One column shows no delimiter, so it gets the most usual one that leaves its cells whole."""
    cells = {each: [row.cells for row in rows] for each, rows in splits.items()}
    candidates = f"{declared},;{table.delimiter}"
    return next(each for each in candidates if cells[each] == cells[table.delimiter])
