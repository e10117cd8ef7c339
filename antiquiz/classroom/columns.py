"""Finding the header of a class list, and the columns that hold the names.

`column` is always what the teacher gave as --name-column: a heading, several joined by +, or None.
"""

import unicodedata
from typing import NamedTuple

from ..errors import InputError

HEADINGS = {
    "whole": (
        "name fullname student studentname studentsname studentfullname nameofstudent pupil "
        "pupilname learner participant displayname sortablename lastnamefirstname "
        "firstnamelastname firstnamesurname nom nome naam nimi adısoyadı фио 姓名 氏名 名前"
    ),
    "first": (
        "firstname firstnames first givenname givennames forename studentfirstname vorname prenom "
        "nombre voornaam etunimi имя"
    ),
    "middle": "middlename middleinitial tussenvoegsel",
    "last": (
        "lastname last surname familyname studentlastname nachname familienname nomdefamille "
        "apellido apellidos cognome achternaam sukunimi фамилия"
    ),
}
"""For each part of a name, the headings that its column may have, as `heading_key` gives them."""
KEYS_BY_PART = {part: set(headings.split()) for part, headings in HEADINGS.items()}
LIST_HEADINGS = (
    "names",
    "students",
    "studentnames",
    "pupils",
    "participants",
    "roster",
    "classlist",
)
"""These make a row the header only if they stand alone in it."""
WHOLE_OR_HALF = ("name", "nom", "nome", "naam")
"""Beside "Surname" or "Vorname", these head the other half of the name."""

ROWS_SEARCHED = 30
LONGEST_TITLE_BLOCK = 5
"""How many rows below one that could be the header a better one may still come."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, place: int) -> str:
        """The cell at this place, which is empty if the row ends before it."""
        if place < len(self.cells):
            return self.cells[place]
        return ""


class HeaderLikeness(NamedTuple):
    """How much a row looks like a header. Rows are compared by these fields, in this order."""

    name_headings: int
    filled_cells: int
    without_digits: bool


def heading_key(cell: str) -> str:
    """A heading without case, accents, spaces or punctuation: "Prénom(s)" becomes "prenom"."""
    singular = cell.replace("(s)", "")
    accents_apart = unicodedata.normalize("NFKD", singular).casefold()
    return "".join(character for character in accents_apart if character.isalnum())


def header_row(rows: list[Row], column: str | None) -> int | None:
    """The place of the header among the rows, if there is one.

    A title can hold a word such as Name too, so the first row with such a word may not be it.
    """
    header = None
    best = HeaderLikeness(0, 0, False)
    for place, row in enumerate(rows[:ROWS_SEARCHED]):
        likeness = _header_likeness(row, column)
        if likeness.name_headings == 0:
            continue
        if header is not None:
            is_better = likeness > best and place <= header + LONGEST_TITLE_BLOCK
            # "Students" with "Name" just below it is a title and a header.
            is_under_title = likeness == best and likeness.filled_cells == 1 and place == header + 1
            if not is_better and not is_under_title:
                continue
        header = place
        best = likeness
    return header


def name_columns(header: list[str], body: list[Row], column: str | None) -> list[int]:
    """The places of the cells that make up a name, in order."""
    keys = [heading_key(cell) for cell in header]
    if column:
        wanted = _wanted_keys(column)
    else:
        wanted = [key for key in keys if _part_of_name(key)]
    for cell, key in zip(header, keys, strict=True):
        if key in wanted and keys.count(key) > 1:
            raise InputError(f'two columns are headed "{cell}". Put all students in one.')
    if column:
        return [keys.index(key) for key in wanted]
    return _guess_name_columns(header, body)


def _guess_name_columns(header: list[str], body: list[Row]) -> list[int]:
    keys = [heading_key(cell) for cell in header]
    known = [place for place, key in enumerate(keys) if _part_of_name(key) or key in LIST_HEADINGS]
    places: dict[str, list[int]] = {part: [] for part in HEADINGS}
    for place in known:
        if _holds_letters(body, place):  # a column headed Student may hold only numbers
            part = _part_of_name(keys[place]) or "whole"
            places[part].append(place)
    whole = places["whole"]
    first = places["first"]
    last = places["last"]
    halves = first + last

    if len(first) == 1 and len(last) == 1:
        return first + places["middle"] + last
    if len(whole) == 1:
        if len(halves) == 1 and keys[whole[0]] in WHOLE_OR_HALF:
            return first + whole + last
        return whole
    candidates = sorted(whole + halves)
    if len(candidates) > 1:
        rivals = " and ".join(f'"{header[place]}"' for place in candidates)
        remedy = "Pick one with --name-column."
        raise InputError(f"the columns {rivals} could each hold the names. {remedy}")
    if candidates:
        return candidates
    return known[:1]  # the students are listed by number


def _header_likeness(row: Row, column: str | None) -> HeaderLikeness:
    keys = [heading_key(cell) for cell in row.cells if cell]
    if column:
        has_all = set(_wanted_keys(column)) <= set(keys)
        name_headings = 1 if has_all else 0
    elif len(keys) == 1 and keys[0] in LIST_HEADINGS:
        name_headings = 1
    else:
        name_headings = len([key for key in keys if _part_of_name(key)])
    has_digits = any(character.isdigit() for character in "".join(keys))
    return HeaderLikeness(name_headings, len(keys), not has_digits)


def _wanted_keys(column: str) -> list[str]:
    return [heading_key(heading) for heading in column.split("+")]


def _part_of_name(key: str) -> str | None:
    """Which part of a name stands under this heading: whole, first, middle, last or none."""
    for part, keys in KEYS_BY_PART.items():
        if key in keys:
            return part
    return None


def _holds_letters(body: list[Row], place: int) -> bool:
    text = "".join(row.cell(place) for row in body)
    return any(character.isalpha() for character in text)
