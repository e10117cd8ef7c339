"""Reading the students from a class list, as a teacher or a learning platform has saved it."""

import codecs
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...errors import InputError, located
from ...files.reading import decode, detect_encoding, read_bytes
from ...files.tables import Row
from ...files.workbooks import SAVE_AS_CSV, ZIP_START, workbook_as_csv
from ...render.phrases import counted, listed
from ..names import clean_name, name_key, plain_words
from .columns import id_columns, id_in, named_columns, roster_columns, unknown_columns
from .guessing import Ask, Entry, Teacher, Warn, could_be_name, is_one_word, lines_of
from .header import (
    NameTable,
    RowsByDelimiter,
    headed_table,
    is_title_at,
    numbered_places,
    require_places,
    second_header,
    split_every_way,
    table_from_cells,
    with_top_row_settled,
    without_repeated_headers,
)
from .headings import CANVAS_ROW, NOT_A_NAME
from .name_list import TITLE, bare_entries, has_columns, warn_of_title
from .non_students import NamedRows, students_among

MAX_STUDENTS = 5000
MAX_LINES = 20 * MAX_STUDENTS
LARGEST_MEGABYTES = 10
OLD_WORKBOOK_STARTS = (b"\xd0\xcf\x11\xe0", b"<?xml", b"<html")
"""The first bytes of .xls files, of locked workbooks, and of exports that pose as .xls."""
MOST_TITLES_NAMED = 3
# A first line such as sep=; tells Excel the delimiter.
DELIMITER_LINE = re.compile(r'\A"?sep=(.)"?', re.IGNORECASE)
# In anonymous marking, Moodle's worksheet has no names between these two columns.
ANONYMOUS_WORKSHEET = re.compile(r'"?Identifier"?[,;\t]"?Status\b')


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
        found = _find_entries(text, column, Teacher(warn, ask))
        students = _students(found.entries, warn)

    source = f"the {found.columns}" if found.columns else "a list without a heading"
    number = counted(len(students), "student")
    return Roster(
        students=students,
        summary=f'Found {number} in {source}, starting with "{students[0].name}".',
        path=path,
        encoding=_encoding_of(data, encoding),
        delimiter=found.delimiter,
        header_line=found.header_line,
        data=data,
    )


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


def _encoding_of(data: bytes, given: str | None) -> str:
    """The encoding in which to write the file again, with its byte-order mark if it has one."""
    if not given or (data.startswith(codecs.BOM_UTF8) and codecs.lookup(given).name == "utf-8"):
        return detect_encoding(data)
    return given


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
    for group in namesakes.values():
        for entry, name in zip(group, _told_apart(group), strict=True):
            ids = tuple(dict.fromkeys(cell for cell in entry.ids if cell))
            students.append(Student(name=name, given_name=entry.text, ids=ids, line=entry.line))
    students.sort(key=lambda student: student.line)
    if len(namesakes) < count:
        _require_distinct(students)

    renamed = [Entry(each.line, each.name) for each in students if each.name != each.given_name]
    if renamed:
        warn(
            f"In the roster, students of the same name get their ID after it: {lines_of(renamed)}."
        )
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


@dataclass(frozen=True)
class _Reading:
    entries: list[Entry]
    columns: str = ""
    """A phrase that names the columns of the names. Empty for a bare list."""
    delimiter: str = ""
    header_line: int = 0


def _find_entries(text: str, column: str | None, teacher: Teacher) -> _Reading:
    """The students in the text. Each guess about who is not one gets a warning or a question."""
    declaration = DELIMITER_LINE.match(text)
    declared = declaration[1].strip('" ') if declaration else ""
    text = DELIMITER_LINE.sub("", text)  # its line end stays, and so the lines keep their numbers
    splits = split_every_way(text, declared)
    places = numbered_places(column, splits)
    heading = None if places else column

    table = headed_table(splits, heading)
    if table is not None:
        table, later = _first_table(table, teacher)
        require_places(table, places)
        if heading:
            places = named_columns(table, heading)
        places = places or roster_columns(table, teacher)
    elif heading:
        remedy = "Give its heading exactly or its number, or two of them as First+Last or 2+1."
        raise InputError(f'has no column "{column}". {remedy}')
    elif _is_bare(splits, declared, places):
        return _Reading(_without_labels(bare_entries(splits["\t"], teacher), teacher))
    else:
        table, later = _first_table(table_from_cells(splits), teacher)
        require_places(table, places)
        places = places or unknown_columns(table, teacher)
        table = with_top_row_settled(table, places, teacher)

    _warn_of_titles(table, teacher)
    entries = _entries_of(table, places, teacher)
    if later:
        _leave_out_second_table(later, table, places, teacher)
    noun = "column" if len(places) == 1 else "columns"
    columns = f"{noun} {listed([table.label(place) for place in places])}"
    return _Reading(entries, columns, _delimiter(table, splits, declared), table.header.line)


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


def _without_labels(entries: list[Entry], teacher: Teacher) -> list[Entry]:
    kept = []
    for entry in entries:
        if NOT_A_NAME.fullmatch(entry.text):
            teacher.warn(f"{entry.subject} is taken as a label, and is left out.")
        else:
            kept.append(entry)
    return kept


# Above and below the table


def _warn_of_titles(table: NameTable, teacher: Teacher) -> None:
    """The rows above the header are titles, unless they look like students."""
    titles = [Entry(row.line, " ".join(row.filled)) for row in table.above]
    looks_titled = any(TITLE.search(title.text) for title in titles)
    if table.width == 1 and len(titles) > 2 and not looks_titled:
        fault = "is a heading, but there seem to be names above it"
        raise InputError(f"line {table.header.line} {fault}. Move it to the top.")
    if len(titles) > MOST_TITLES_NAMED:
        teacher.warn(f"In the roster, what stands above the table is left out: {lines_of(titles)}.")
        return
    for title in titles:
        warn_of_title(title, teacher.warn)


def _first_table(table: NameTable, teacher: Teacher) -> tuple[NameTable, list[Row]]:
    """The table up to any second one, and the rows of that one from its header on."""
    end = second_header(table)
    later = [] if end is None else table.below[end:]
    rows = table.below[:end]
    if later and rows and is_title_at(table, len(rows) - 1) and not later[0].after_gap:
        rows.pop()
    titles = [
        Entry(row.line, row.filled[0])
        for place, row in enumerate(rows[:-1])
        if is_title_at(table, place) and rows[place + 1].cells == table.header.cells
    ]
    lines = {title.line for title in titles}
    for title in titles:
        teacher.warn(f"{title.subject} is taken as a title. The students below it are kept.")
    table = replace(table, below=[row for row in rows if row.line not in lines])
    return replace(table, below=without_repeated_headers(table)), later


def _leave_out_second_table(
    later: list[Row], table: NameTable, places: list[int], teacher: Teacher
) -> None:
    """A second table may go if it only repeats people, as a meeting's log of activities does."""
    known = {word for row in table.below for word in plain_words(row.joined(places))}

    def is_stranger(row: Row) -> bool:
        names = [plain_words(cell) for cell in row.filled if could_be_name(cell)]
        is_title = row.after_gap and len(row.filled) == 1 and is_one_word(row.filled[0])
        return bool(names) and not is_title and not any(known.issuperset(name) for name in names)

    line = later[0].line
    own_headings = set(table.header.filled)
    rows = [row for row in later[1:] if own_headings.isdisjoint(row.filled[:1])]
    if any(is_stranger(row) for row in rows):
        doubt = f"line {line} begins a second table, with other people in it"
        remedy = "Delete it, or move its students into the first table."
        if teacher.choose(doubt, ["Leave it out", "Stop, so that I can edit the file"], remedy):
            raise InputError(f"{doubt}. {remedy}")
    else:
        teacher.warn(f"Line {line} of the roster begins a second table, which is left out.")


# The rows of the table


def _entries_of(table: NameTable, places: list[int], teacher: Teacher) -> list[Entry]:
    id_places = id_columns(table, places)
    named: NamedRows = []
    nameless = []
    for row in table.below:
        ids = tuple(id_in(row, place) for place in id_places)
        entry = Entry(row.line, _name_in(row, table, places), ids)
        if entry.text:
            named += [(row, kept) for kept in _without_labels([entry], teacher)]
        elif any(entry.ids) or table.keys[1:2] != ["id"] or _has_students(named):
            # That spares the row without a name that Canvas puts above the first student.
            nameless.append(Entry(row.line, " ".join(row.filled)))
    if len(nameless) == 1:
        teacher.warn(f"{nameless[0].subject} has no name, and is left out.")
    elif nameless:
        teacher.warn(f"In the roster, rows with no name are left out: {lines_of(nameless)}.")
    return students_among(named, table, places, teacher)


def _has_students(named: NamedRows) -> bool:
    """Whether there is more than Canvas's "Points Possible" so far."""
    return len(named) > 1 or any(any(entry.ids) for _, entry in named)


def _name_in(row: Row, table: NameTable, places: list[int]) -> str:
    if any(row.cells[table.width :]):
        remedy = "Put names that hold a comma in quotes."
        raise InputError(f"line {row.line} has more cells than the header. {remedy}")
    name = row.joined(places)
    if "\n" in name and table.delimiter in name.partition("\n")[0].rstrip(","):
        raise InputError(f"line {row.line} ends a name that spans rows. Remove its stray quotes.")
    if name.count('"') == 1:  # a quote that was opened and never closed
        return name.removeprefix('"')
    return name
