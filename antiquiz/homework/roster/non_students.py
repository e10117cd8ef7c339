"""The rows of a table that are not students: staff, labels, and the platforms' own additions."""

import re

from ...errors import InputError
from ...files.tables import Row
from .columns import is_canvas
from .guessing import DIGIT, NUMBER, Entry, Teacher, cells_at, could_be_name, is_one_word, mostly
from .header import NameTable
from .headings import (
    CANVAS_ROW,
    LABELS,
    LEADING_ROLES,
    ROLE_HEADINGS,
    STAFF_ROLES,
    STUDENT_ROLES,
    heading_key,
)

PREVIEW_ACCOUNT = "_previewuser"
"""How the login ends that Blackboard makes for a teacher to see the course as a student."""

NamedRows = list[tuple[Row, Entry]]
"""Each row that has a name, with the entry that it gives."""


def students_among(
    rows: NamedRows, table: NameTable, places: list[int], teacher: Teacher
) -> list[Entry]:
    """The entries that are students. `places` are the columns of the names."""
    rows = [(row, entry) for row, entry in rows if not CANVAS_ROW.fullmatch(entry.text)]
    rows = _without_staff(rows, table, places, teacher)
    rows = _without_labels(rows, table, places, teacher)
    rows = _without_likely_staff(rows, table, places, teacher)
    if _is_participants_list(table):
        rows = _without_unmarked_staff(rows, table, teacher)
    return [entry for _, entry in rows]


def _without(rows: NamedRows, entries: list[Entry]) -> NamedRows:
    lines = {entry.line for entry in entries}
    return [(row, entry) for row, entry in rows if entry.line not in lines]


# Staff


def _without_staff(
    rows: NamedRows, table: NameTable, places: list[int], teacher: Teacher
) -> NamedRows:
    staff_by_place = {
        place: roles
        for place in range(table.width)
        if place not in places and (roles := _staff_roles(table, place))
    }
    staff = []
    for row, entry in rows:
        has_role = any(_is_only(row.cell(place), roles) for place, roles in staff_by_place.items())
        if has_role or any(cell.endswith(PREVIEW_ACCOUNT) for cell in entry.ids):
            teacher.warn(f"{entry.subject} has the role of staff, and is left out.")
            staff.append(entry)
    return _without(rows, staff)


def _staff_roles(table: NameTable, place: int) -> set[str]:
    """The words that mean staff in this column. There are none unless it holds roles."""
    cells = cells_at(table.below, place)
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


def _without_likely_staff(
    rows: NamedRows, table: NameTable, places: list[int], teacher: Teacher
) -> NamedRows:
    """In any language, staff lack the students' number, and differ where all students agree."""
    kinds_of_id = len(rows[0][1].ids) if rows else 0
    for kind in range(kinds_of_id):
        holders = [row for row, entry in rows if entry.ids[kind]]
        others = [(row, entry) for row, entry in rows if any(entry.ids) and not entry.ids[kind]]
        if not others or len(holders) < max(2, len(others)):
            continue
        for place in range(table.width):
            usual = {row.cell(place) for row in holders}
            if place in places or len(usual) > 1 or not could_be_name(min(usual)):
                continue
            odd = [entry for row, entry in others if row.cell(place) not in {*usual, ""}]
            if odd:
                doubt = f"a missing ID and the column {table.label(place)} suggest staff"
                return rows if teacher.counts_as_students(odd, doubt) else _without(rows, odd)
    return rows


def _is_participants_list(table: NameTable) -> bool:
    """Moodle's has the two names first, the address, and the groups last, but no roles."""
    keys = table.keys
    has_names = keys[:1] == ["firstname"] and keys[1:2] in (["lastname"], ["surname"])
    has_rest = "emailaddress" in keys and keys[-1] == "groups"
    return has_names and has_rest and ROLE_HEADINGS.isdisjoint(keys)


def _without_unmarked_staff(rows: NamedRows, table: NameTable, teacher: Teacher) -> NamedRows:
    """The only sign of staff in that list is that they lack a number or a group."""
    doubt = "Moodle's list of participants includes staff, and does not say who they are"
    for key, noun in (("idnumber", "ID number"), ("groups", "group")):
        if key in table.keys:
            lacking = [entry for row, entry in rows if not row.cell(table.keys.index(key))]
            if 0 < len(lacking) <= len(rows) / 2:
                are_students = teacher.counts_as_students(lacking, f"{doubt}. These have no {noun}")
                return rows if are_students else _without(rows, lacking)
    remedy = "Filter it by the role Student before you download it, or use the grading worksheet."
    if teacher.ask is None:
        teacher.warn(f"{doubt}. {remedy}")
    elif teacher.ask(f"{doubt}. Who is on this one?", ["Only students", "Staff too"]):
        raise InputError(f"has staff on it. {remedy}")
    return rows


# Rows without an ID


def _without_labels(
    rows: NamedRows, table: NameTable, places: list[int], teacher: Teacher
) -> NamedRows:
    """A row without the ID that others have is a label, or a student who merely lacks one."""
    identified = [(row, entry) for row, entry in rows if any(entry.ids)]
    if not identified or "githubusername" in table.keys:  # there, an ID comes with the first login
        return rows
    first_line = identified[0][1].line
    names_are_longer = not mostly([entry.text for _, entry in identified], is_one_word)
    lacking = [(row, entry) for row, entry in rows if not any(entry.ids)]

    def is_label(entry: Entry) -> bool:
        # In Canvas every student has an ID, whatever the language of "Points Possible".
        return heading_key(entry.text) in LABELS or (is_canvas(table) and is_on_top(entry))

    def is_on_top(entry: Entry) -> bool:
        return entry.line < first_line and "," not in entry.text

    def is_short(row: Row, entry: Entry) -> bool:
        is_half = len(places) > 1 and entry.text in row.cells
        return is_half or (names_are_longer and is_one_word(entry.text))

    labels = [entry for _, entry in lacking if is_label(entry)]
    short = [(row, entry) for row, entry in _without(lacking, labels) if is_short(row, entry)]
    for entry in labels:
        teacher.warn(f"{entry.subject} is taken as a label, and is left out.")

    doubt = "some rows have neither a full name nor the ID or address that others have"
    on_top = [(row, entry) for row, entry in short if is_on_top(entry)]
    if _has_a_date([row for row, _ in on_top], [row for row, _ in identified]):
        entries = [entry for _, entry in on_top]
        short = _without(short, entries)
        lacking = _without(lacking, entries)
        if not teacher.counts_as_students(entries, doubt, likely=False):
            labels += entries
    entries = [entry for _, entry in short]
    if entries and not teacher.counts_as_students(entries, doubt):
        labels += entries

    rest = [entry for _, entry in _without(lacking, labels + entries)]
    doubt = "some rows lack the ID or address that the others have"
    if 0 < len(rest) <= len(identified) and not teacher.counts_as_students(rest, doubt):
        labels += rest
    return _without(rows, labels)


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
