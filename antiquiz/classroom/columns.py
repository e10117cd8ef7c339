"""Finding the header of a class list, and the columns that hold the names."""

import unicodedata

from ..errors import InputError

HEADINGS = {
    "whole": "name fullname student studentname studentsname studentfullname nameofstudent pupil pupilname learner "
    "participant displayname sortablename lastnamefirstname firstnamelastname firstnamesurname nom nome naam nimi "
    "adısoyadı фио 姓名 氏名 名前",
    "first": "firstname firstnames first givenname givennames forename studentfirstname vorname prenom nombre "
    "voornaam etunimi имя",
    "middle": "middlename middleinitial tussenvoegsel",
    "last": "lastname last surname familyname studentlastname nachname familienname nomdefamille apellido apellidos "
    "cognome achternaam sukunimi фамилия",
}
PARTS = {heading: part for part, headings in HEADINGS.items() for heading in headings.split()}
LIST_TITLES = ("names", "students", "studentnames", "pupils", "participants", "roster", "classlist")
Row = tuple[int, list[str]]
"""A line's number, and its cells."""


def heading(cell: str) -> str:
    return "".join(
        filter(str.isalnum, unicodedata.normalize("NFKD", cell.replace("(s)", "")).casefold())
    )


def header_row(rows: list[Row], column: str | None) -> int | None:
    """Of the rows with a heading for names, the one most like a header: a title can hold such a word too."""
    found, best = None, (0, 0, False)
    for at, (_, cells) in enumerate(rows[:30]):
        headings = [heading(cell) for cell in cells if cell]
        if column:
            fitting = int(all(heading(part) in headings for part in column.split("+")))
        else:
            fitting = sum(h in PARTS for h in headings) or int(
                len(headings) == 1 and headings[0] in LIST_TITLES
            )
        likeness = fitting, len(headings), not any(map(str.isdigit, "".join(headings)))
        below_a_title = found == at - 1 and likeness == best and len(headings) == 1
        if fitting and (found is None or (at <= found + 5 and likeness > best) or below_a_title):
            found, best = at, likeness
    return found


def name_columns(header: list[str], body: list[Row], column: str | None) -> list[int]:
    """The places of the cells that make up a name, in order."""
    headings = [heading(cell) for cell in header]
    wanted = [heading(part) for part in column.split("+")] if column else []
    for twice in (
        h for h in headings if headings.count(h) > 1 and (h in wanted if column else h in PARTS)
    ):
        raise InputError(
            f'two columns are headed "{header[headings.index(twice)]}". Put all students in one.'
        )
    if column:
        return [headings.index(part) for part in wanted]
    places: dict[str, list[int]] = {part: [] for part in HEADINGS}
    known = [place for place, h in enumerate(headings) if h in PARTS or h in LIST_TITLES]
    for place in known:
        if any(map(str.isalpha, "".join(cells[place] for _, cells in body if place < len(cells)))):
            places[PARTS.get(headings[place], "whole")].append(place)
    whole, first, middle, last = places.values()
    if len(first) == len(last) == 1:
        return first + middle + last
    if (
        len(whole) == 1
        and len(first + last) == 1
        and headings[whole[0]] in ("name", "nom", "nome", "naam")
    ):
        return first + whole + last  # beside "Surname" or "Vorname", "Name" is the other half
    if len(whole) == 1 or len(whole + first + last) <= 1:
        return whole or first + last or known[:1]
    rivals = " and ".join(f'"{header[place]}"' for place in sorted(whole + first + last))
    raise InputError(
        f"the columns {rivals} could each hold the names. Pick one with --name-column."
    )
