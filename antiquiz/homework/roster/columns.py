"""Which columns of a class list hold the names and which the IDs, by their headings and cells."""

import re
from itertools import pairwise

from ...errors import InputError
from ...files.tables import Row
from ...render.phrases import listed
from ..names import plain_words
from .clues import (
    ADDRESS,
    ADDRESS_HEADING,
    FURTHER_HEADINGS,
    LIST_HEADINGS,
    LOGIN_HEADING,
    MAIN_HEADINGS,
    NOT_A_NAME,
    NOT_THEIR_OWN,
    NUMBER_HEADING,
    OTHER_HEADINGS,
    PASSING_HEADING,
    PERHAPS_NICKNAME,
    ROLE_HEADINGS,
    SECOND_SURNAME,
    WHOLE_OR_HALF,
    Teacher,
    could_be_name,
    is_one_word,
    mostly,
)
from .table import NameTable, wanted_keys

MOST_OPTIONS = 9
# Too long for a mark or for the number of a row: 20067930, #01400001 or A0123456X.
STUDENT_NUMBER = re.compile(r"#?[A-Za-z]{0,3}\d{5,12}[A-Za-z]?")
# What people and programs write where there is no ID.
NO_ID = re.compile(r"\W*|n/?a|none|null|tb[ad]|pending|unknown", re.IGNORECASE)

Places = list[int]
"""The places of the cells that make up a name, in order."""


def named_columns(table: NameTable, column: str) -> Places:
    """The columns whose headings the teacher gave."""
    wanted = wanted_keys(column)
    _require_once(table, wanted)
    return [table.keys.index(key) for key in wanted]


def name_columns(header: list[str], body: list[Row]) -> Places:
    """The columns of the names in any table, by their headings alone. There may be none."""
    table = NameTable(",", [], Row(1, header), body)
    return _headed_columns(table, Teacher(warn=lambda _: None, ask=None))


def roster_columns(table: NameTable, teacher: Teacher) -> Places:
    """The columns that the headings point to, unless the cells speak against them."""
    places = _headed_columns(table, teacher)
    if len(places) == 1:
        places = _fuller_column(table, places[0], teacher) or places
    if len(places) == 1:
        places = _with_other_half(table, places[0], teacher)
    return places


def unknown_columns(table: NameTable, teacher: Teacher) -> Places:
    """With no known heading, the cells can only narrow the choice down."""
    wordy = _columns_of_names(table)
    whole = [[place] for place in wordy if not mostly(table.column(place), is_one_word)]
    readings = list(whole)
    for left, right in pairwise(wordy):
        readings += [[left, right], [right, left]]
    readings += [[place] for place in wordy if [place] not in whole]
    line = table.header.line or table.below[0].line
    doubt = f"line {line} has several columns, and no header says which holds the names"
    if not readings:
        raise InputError(f"{doubt}. Add a header row with Name above them, or give --name-column.")
    return _choose(table, readings, doubt, teacher)


# By the headings


def _headed_columns(table: NameTable, teacher: Teacher) -> Places:
    _require_once(table, [key for key in table.keys if key in MAIN_HEADINGS])
    readings = _readings(table, MAIN_HEADINGS)
    if len(readings) == 1 and len(readings[0]) == 1:
        readings = _completed(table, readings[0][0])
    readings = readings or _readings(table, MAIN_HEADINGS | FURTHER_HEADINGS)
    if len(readings) > 1:
        rivals = sorted({place for places in readings for place in places})
        labels = listed([table.label(place) for place in rivals])
        doubt = f"the columns {labels} could each hold the names"
        return _choose(table, readings, doubt, teacher)
    if readings:
        return readings[0]
    # The students are listed by number, or the column is empty.
    keys = table.keys
    known = [
        place for place, key in enumerate(keys) if key in MAIN_HEADINGS or key in LIST_HEADINGS
    ]
    return (known or [place for place, key in enumerate(keys) if key in FURTHER_HEADINGS])[:1]


def _require_once(table: NameTable, wanted: list[str]) -> None:
    keys = table.keys
    for cell, key in zip(table.header.cells, keys, strict=True):
        if key in wanted and keys.count(key) > 1:
            remedy = "Put all students in one, or give its number with --name-column."
            raise InputError(f'two columns are headed "{cell}". {remedy}')


def _places_by_part(table: NameTable, headings: dict[str, str]) -> dict[str, Places]:
    places: dict[str, Places] = {"whole": [], "first": [], "middle": [], "last": []}
    for place, key in enumerate(table.keys):
        if key in headings or key in LIST_HEADINGS:
            text = "".join(table.column(place))
            if any(character.isalpha() for character in text):  # Student may head numbers
                places[headings.get(key, "whole")].append(place)
    return places


def _readings(table: NameTable, headings: dict[str, str]) -> list[Places]:
    """The ways to put a name together that these headings allow."""
    places = _places_by_part(table, headings)
    whole = places["whole"]
    first = places["first"]
    last = places["last"]
    halves = first + last

    if len(first) == 1 and len(last) == 1:
        return [first + places["middle"] + last]
    if len(whole) == 1:
        may_be_half = len(halves) == 1 and table.keys[whole[0]] in WHOLE_OR_HALF
        if may_be_half and not _includes(table.below, whole[0], halves[0]):
            return [first + whole + last]
        return [whole]
    pairs = [[given, family] for given in first for family in last]
    return pairs + [[place] for place in sorted(whole + halves)]


def _completed(table: NameTable, place: int) -> list[Places]:
    """The readings of a single column, with the other half of the name if a heading shows it."""
    keys = table.keys
    part = MAIN_HEADINGS.get(keys[place], "whole")
    if part == "whole" and keys[place] not in WHOLE_OR_HALF:
        return [[place]]
    further = _places_by_part(table, FURTHER_HEADINGS)
    is_short = mostly(table.column(place), is_one_word)

    def adds_to_it(other: int) -> bool:
        if keys[other] in PERHAPS_NICKNAME and part != "last":
            # "Apelido" is the surname in Portugal, and a nickname in Brazil.
            return is_short and (keys[place], keys[other]) == ("nome", "apelido")
        repeats_it = all(row.cell(other) in ("", row.cell(place)) for row in table.below)
        return not repeats_it and not _includes(table.below, place, other)

    first = [other for other in further["first"] if part != "first" and adds_to_it(other)]
    last = [other for other in further["last"] if part != "last" and adds_to_it(other)]
    if part == "whole" and not is_short:  # "Ada Alpha" needs no preferred first name
        first = []
    if first and last:
        return [[given, family] for given in first for family in last]
    if len(last) == 2 and keys[last[1]] in SECOND_SURNAME:
        return [[place, *last]]
    middle = _places_by_part(table, MAIN_HEADINGS)["middle"]
    readings = [[place, *middle, other] for other in last]
    for other in first:
        is_whole = _includes(table.below, other, place)
        readings.append([other] if is_whole else [other, *middle, place])
    return readings or [[place]]


# By the cells


def _includes(rows: list[Row], whole: int, part: int) -> bool:
    """Whether in most rows one cell has all the words of another, and more."""
    verdicts = [
        set(plain_words(row.cell(part))) < set(plain_words(row.cell(whole)))
        for row in rows
        if row.cell(part) and row.cell(whole)
    ]
    return 2 * sum(verdicts) > len(verdicts)


def _columns_of_names(table: NameTable) -> Places:
    """The columns of words that differ from row to row, and are not headed as something else."""
    keys = dict(enumerate(table.keys))
    places = []
    for place in range(table.width):
        key = keys.get(place, "")
        if key in OTHER_HEADINGS | ROLE_HEADINGS or LOGIN_HEADING.fullmatch(key):
            continue
        cells = table.column(place)
        is_filled = 2 * len(cells) > len(table.below)
        is_varied = 3 * len(set(cells)) > len(cells) and (len(set(cells)) > 1 or len(cells) == 1)
        if is_filled and is_varied and mostly(cells, could_be_name):
            places.append(place)
    return places


def _fuller_column(table: NameTable, place: int, teacher: Teacher) -> Places | None:
    """Another column, if it has a name for the rows in which this one has none."""
    keys = table.keys
    nameless = [row for row in table.below if not row.cell(place)]
    nameless = [row for row in nameless if not NOT_A_NAME.fullmatch(row.filled[0])]
    if "identifier" in keys and "githubusername" in keys:
        return _github_column(table, place, nameless, teacher)
    if not nameless:
        return None
    for other in _columns_of_names(table):
        cells = table.column(other)
        if other == place or NOT_THEIR_OWN.search(keys[other]) or mostly(cells, is_one_word):
            continue
        named = [row for row in table.below if row.cell(place)]
        agrees = any(_share_a_word(row.cell(place), row.cell(other)) for row in named)
        if (agrees or not named) and any(row.cell(other) for row in nameless):
            return _choose(table, [[other], [place]], _lacking(table, place, nameless), teacher)
    return None


def _github_column(table: NameTable, place: int, nameless: list[Row], teacher: Teacher) -> Places:
    """GitHub Classroom has the teacher's list under "identifier". "name" is from a profile."""
    own = table.keys.index("identifier")
    holds_names = mostly(table.column(own), could_be_name)
    if nameless and holds_names:
        return [own]
    if nameless:
        return _choose(table, [[own], [place]], _lacking(table, place, nameless), teacher)
    if holds_names and any(row.cell(own) != row.cell(place) for row in table.below):
        doubt = f"the columns {table.label(own)} and {table.label(place)} give different names"
        return _choose(table, [[place], [own]], doubt, teacher, first_is_likely=True)
    return [place]


def _lacking(table: NameTable, place: int, nameless: list[Row]) -> str:
    return f"line {nameless[0].line} has someone with no name in the column {table.label(place)}"


def _share_a_word(one: str, other: str) -> bool:
    return not set(plain_words(one)).isdisjoint(plain_words(other))


def _with_other_half(table: NameTable, place: int, teacher: Teacher) -> Places:
    """Names of one word, beside a column of more words, may be halves of names."""
    cells = table.column(place)
    keys = table.keys
    part = (MAIN_HEADINGS | FURTHER_HEADINGS).get(keys[place], "whole")
    if not mostly(cells, is_one_word) and part != "last":
        return [place]
    readings: list[Places] = []
    is_surely_half = part == "last"
    for other in _columns_of_names(table):
        if other == place:
            continue
        if _includes(table.below, other, place):
            readings.insert(0, [other])
            is_surely_half = part != "whole"
        elif not _includes(table.below, place, other) and mostly(cells, is_one_word):
            both = [[place, other], [other, place]]
            readings += both[::-1] if part == "last" else both
    doubt = f"the column {table.label(place)} may hold only half of each name"
    if not readings:
        if part != "whole" and mostly(cells, is_one_word):
            teacher.warn(f"In the roster, {doubt}, and no column seems to hold the other half.")
        return [place]
    if is_surely_half:
        return _choose(table, [*readings, [place]], doubt, teacher)
    return _choose(table, [[place], *readings], doubt, teacher, first_is_likely=True)


# Asking


def _choose(
    table: NameTable,
    readings: list[Places],
    doubt: str,
    teacher: Teacher,
    first_is_likely: bool = False,
) -> Places:
    """The reading that the teacher picks. Each is shown by the name that it gives."""
    readings = readings[:MOST_OPTIONS]
    options = [f"{_example(table, places)} ({_option(places)})" for places in readings]
    if first_is_likely and teacher.ask is None:
        others = listed(options[1:3], "or")
        teacher.warn(f"In the roster, {doubt}. It is read as {options[0]}, not as {others}.")
        return readings[0]
    remedy = f"Pick one with --name-column: {listed(options[:4], 'or')}."
    places = readings[teacher.choose(doubt, options, remedy)]
    teacher.warn(f"To get the same names from this roster every time, give {_option(places)}.")
    return places


def _example(table: NameTable, places: Places) -> str:
    """A name from the middle of the table, where a header or a total is least likely."""
    names = [row.joined(places) for row in table.below if row.joined(places)] or [""]
    return f"{names[len(names) // 2]!r:.50}"


def _option(places: Places) -> str:
    return "--name-column " + "+".join(str(place + 1) for place in places)


# IDs: numbers, logins and addresses


def id_in(row: Row, place: int) -> str:
    cell = row.cell(place)
    return "" if NO_ID.fullmatch(cell) else cell


def id_columns(table: NameTable) -> list[int]:
    """Their places, the steadiest first. That puts Canvas's own ID before all others."""
    keys = dict(enumerate(table.keys))
    ranked = []
    for place in range(table.width):
        rows = [row for row in table.below if id_in(row, place)]
        cells = [row.cell(place) for row in rows]
        rank = _rank(keys.get(place, ""), cells)
        if rank is None or place in table.name_places:
            continue
        names = {row.joined(table.name_places) for row in rows}
        if 2 * len(set(cells)) > len(names):  # what most students share identifies none of them
            ranked.append((rank, place))
    return [place for _, place in sorted(ranked)]


def _rank(key: str, cells: list[str]) -> int | None:
    """Which kind of ID a column holds, if any. The lower the number, the steadier it is."""
    may_be_theirs = not NOT_THEIR_OWN.search(key)
    kinds = [
        key == "id",
        NUMBER_HEADING.fullmatch(key),
        LOGIN_HEADING.fullmatch(key),
        ADDRESS_HEADING.fullmatch(key) or (may_be_theirs and mostly(cells, ADDRESS.fullmatch)),
        may_be_theirs and mostly(cells, STUDENT_NUMBER.fullmatch),
        PASSING_HEADING.fullmatch(key),
    ]
    return next((rank for rank, fits in enumerate(kinds) if fits), None)
