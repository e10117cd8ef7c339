"""Which rows of a table are students, and which are titles, labels, staff or a platform's own."""

import re

from ...errors import InputError
from ...files.tables import Row
from ..names import plain_words
from .clues import (
    CANVAS_ROW,
    DIGIT,
    LABELS,
    LEADING_ROLES,
    NOT_A_NAME,
    NUMBER,
    ROLE_HEADINGS,
    STAFF_ROLES,
    STUDENT_ROLES,
    Entry,
    Teacher,
    cells_at,
    could_be_name,
    heading_key,
    is_one_word,
    lines_of,
    mostly,
)
from .columns import id_columns, id_in
from .name_list import TITLE, warn_of_title
from .table import NameTable

MOST_TITLES_NAMED = 3
PREVIEW_ACCOUNT = "_previewuser"
"""How the login ends that Blackboard makes for a teacher to see the course as a student."""


def student_entries(table: NameTable, later: list[Row], teacher: Teacher) -> list[Entry]:
    """`later` has the rows of a second table, if one follows."""
    _warn_of_titles(table, teacher)
    entries = _named_entries(table, teacher)
    entries = [entry for entry in entries if not CANVAS_ROW.fullmatch(entry.text)]
    entries = _without(entries, _staff(entries, table, teacher))
    entries = _without(entries, _labels_without_id(entries, table, teacher))
    entries = _without(entries, _likely_staff(entries, table, teacher))
    if _is_participants_list(table):
        entries = _without(entries, _unmarked_staff(entries, table, teacher))
    if later:
        _leave_out_second_table(later, table, teacher)
    return entries


def _without(entries: list[Entry], others: list[Entry]) -> list[Entry]:
    lines = {entry.line for entry in others}
    return [entry for entry in entries if entry.line not in lines]


def _named_entries(table: NameTable, teacher: Teacher) -> list[Entry]:
    id_places = id_columns(table)
    named = []
    nameless = []
    for row in table.below:
        ids = tuple(id_in(row, place) for place in id_places)
        entry = Entry(row, _name_in(row, table), ids)
        if entry.text:
            named += without_totals([entry], teacher)
        elif any(ids) or table.keys[1:2] != ["id"] or _has_students(named):
            # That spares the row without a name that Canvas puts above the first student.
            nameless.append(Entry(row, " ".join(row.filled)))
    if len(nameless) == 1:
        teacher.warn(f"{nameless[0].subject} has no name, and is left out.")
    elif nameless:
        teacher.warn(f"In the roster, rows with no name are left out: {lines_of(nameless)}.")
    return named


def _has_students(named: list[Entry]) -> bool:
    """Whether there is more than Canvas's "Points Possible" so far."""
    return len(named) > 1 or any(any(entry.ids) for entry in named)


def _name_in(row: Row, table: NameTable) -> str:
    if any(row.cells[table.width :]):
        remedy = "Put names that hold a comma in quotes."
        raise InputError(f"line {row.line} has more cells than the header. {remedy}")
    name = row.joined(table.name_places)
    if "\n" in name and table.delimiter in name.partition("\n")[0].rstrip(","):
        raise InputError(f"line {row.line} ends a name that spans rows. Remove its stray quotes.")
    if name.count('"') == 1:  # a quote that was opened and never closed
        return name.removeprefix('"')
    return name


def without_totals(entries: list[Entry], teacher: Teacher) -> list[Entry]:
    """Without such lines as "Total: 31" and "Group A"."""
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
    titles = [Entry(row, " ".join(row.filled)) for row in table.above]
    looks_titled = any(TITLE.search(title.text) for title in titles)
    if table.width == 1 and len(titles) > 2 and not looks_titled:
        fault = "is a heading, but there seem to be names above it"
        raise InputError(f"line {table.header.line} {fault}. Move it to the top.")
    if len(titles) > MOST_TITLES_NAMED:
        teacher.warn(f"In the roster, what stands above the table is left out: {lines_of(titles)}.")
        return
    for title in titles:
        warn_of_title(title, teacher.warn)


def _leave_out_second_table(later: list[Row], table: NameTable, teacher: Teacher) -> None:
    """A second table may go if it only repeats people, as a meeting's log of activities does."""
    known = {word for row in table.below for word in plain_words(row.joined(table.name_places))}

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


# Staff


def _staff(entries: list[Entry], table: NameTable, teacher: Teacher) -> list[Entry]:
    staff_by_place = {
        place: roles
        for place in range(table.width)
        if place not in table.name_places and (roles := _staff_roles(table, place))
    }
    staff = []
    for entry in entries:
        row = entry.row
        has_role = any(_is_only(row.cell(place), roles) for place, roles in staff_by_place.items())
        if has_role or any(cell.endswith(PREVIEW_ACCOUNT) for cell in entry.ids):
            teacher.warn(f"{entry.subject} has the role of staff, and is left out.")
            staff.append(entry)
    return staff


def _staff_roles(table: NameTable, place: int) -> set[str]:
    """The words that mean staff in this column. There are none unless it holds roles."""
    cells = table.column(place)
    words = {cell: heading_key(cell) for cell in set(cells) if could_be_name(cell.replace("/", ""))}
    is_headed = heading_key(table.header.cell(place)) in ROLE_HEADINGS
    has_students = not STUDENT_ROLES.isdisjoint(words.values())
    known = STUDENT_ROLES | STAFF_ROLES | LEADING_ROLES
    if has_students and (is_headed or mostly(cells, lambda cell: words.get(cell) in known)):
        return STAFF_ROLES | LEADING_ROLES
    if is_headed and "participantidupn" in table.keys:  # in Teams, students may all be presenters
        return STAFF_ROLES | LEADING_ROLES
    return STAFF_ROLES if is_headed else set()


def _is_only(cell: str, roles: set[str]) -> bool:
    """Whether all the roles in a cell such as "Teacher, Manager" are among these."""
    return all(heading_key(role) in roles for role in re.split("[,;]", cell))


def _likely_staff(entries: list[Entry], table: NameTable, teacher: Teacher) -> list[Entry]:
    """In any language, staff lack the students' number, and differ where all students agree."""
    kinds_of_id = len(entries[0].ids) if entries else 0
    for kind in range(kinds_of_id):
        holders = [entry for entry in entries if entry.ids[kind]]
        others = [entry for entry in entries if any(entry.ids) and not entry.ids[kind]]
        if not others or len(holders) < max(2, len(others)):
            continue
        for place in range(table.width):
            usual = {entry.row.cell(place) for entry in holders}
            if place in table.name_places or len(usual) > 1 or not could_be_name(min(usual)):
                continue
            odd = [entry for entry in others if entry.row.cell(place) not in {*usual, ""}]
            if odd:
                doubt = f"a missing ID and the column {table.label(place)} suggest staff"
                return teacher.leaves_out(odd, doubt)
    return []


def _is_participants_list(table: NameTable) -> bool:
    """Moodle's has the two names first, the address, and the groups last, but no roles."""
    keys = table.keys
    has_names = keys[:1] == ["firstname"] and keys[1:2] in (["lastname"], ["surname"])
    has_rest = "emailaddress" in keys and keys[-1] == "groups"
    return has_names and has_rest and ROLE_HEADINGS.isdisjoint(keys)


def _unmarked_staff(entries: list[Entry], table: NameTable, teacher: Teacher) -> list[Entry]:
    """The only sign of staff in that list is that they lack a number or a group."""
    doubt = "Moodle's list of participants includes staff, and does not say who they are"
    for key, noun in (("idnumber", "ID number"), ("groups", "group")):
        if key in table.keys:
            lacking = [entry for entry in entries if not entry.row.cell(table.keys.index(key))]
            if 0 < len(lacking) <= len(entries) / 2:
                return teacher.leaves_out(lacking, f"{doubt}. These have no {noun}")
    remedy = "Filter it by the role Student before you download it, or use the grading worksheet."
    if teacher.ask is None:
        teacher.warn(f"{doubt}. {remedy}")
    elif teacher.ask(f"{doubt}. Who is on this one?", ["Only students", "Staff too"]):
        raise InputError(f"has staff on it. {remedy}")
    return []


# Rows without an ID


def _labels_without_id(entries: list[Entry], table: NameTable, teacher: Teacher) -> list[Entry]:
    """A row without the ID that others have is a label, or a student who merely lacks one."""
    identified = [entry for entry in entries if any(entry.ids)]
    if not identified or "githubusername" in table.keys:  # there, an ID comes with the first login
        return []
    names_are_longer = not mostly([entry.text for entry in identified], is_one_word)
    is_canvas = table.keys[1:2] == ["id"] and bool({"sisloginid", "sisuserid"} & set(table.keys))

    def is_label(entry: Entry) -> bool:
        # In Canvas every student has an ID, whatever the language of "Points Possible".
        return heading_key(entry.text) in LABELS or (is_canvas and is_on_top(entry))

    def is_on_top(entry: Entry) -> bool:
        return entry.line < identified[0].line and "," not in entry.text

    def is_short(entry: Entry) -> bool:
        is_half = len(table.name_places) > 1 and entry.text in entry.row.cells
        return is_half or (names_are_longer and is_one_word(entry.text))

    lacking = _without(entries, identified)
    labels = [entry for entry in lacking if is_label(entry)]
    for entry in labels:
        teacher.warn(f"{entry.subject} is taken as a label, and is left out.")
    short = [entry for entry in _without(lacking, labels) if is_short(entry)]
    rest = _without(lacking, labels + short)

    doubt = "some rows have neither a full name nor the ID or address that others have"
    on_top = [entry for entry in short if is_on_top(entry)]
    if _has_a_date([entry.row for entry in on_top], [entry.row for entry in identified]):
        labels += teacher.leaves_out(on_top, doubt, likely_students=False)
        short = _without(short, on_top)
    if short:
        labels += teacher.leaves_out(short, doubt)
    if 0 < len(rest) <= len(identified):
        labels += teacher.leaves_out(rest, "some rows lack the ID or address that the others have")
    return labels


def _has_a_date(rows: list[Row], students: list[Row]) -> bool:
    """Whether a row has something like "Sep 1" where the students have marks or nothing."""
    dated = {
        place
        for row in rows
        for place, cell in enumerate(row.cells)
        if DIGIT.search(cell) and not NUMBER.fullmatch(cell)
    }
    if len(rows) < 2:  # Google Classroom has a row of dates and a row of points
        return False
    return any(all(NUMBER.fullmatch(cell) for cell in cells_at(students, at)) for at in dated)
