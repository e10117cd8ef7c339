"""The rows of a class list, each with the number of its line, and what their cells look like."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ...errors import InputError
from ...render.phrases import listed

ADDRESS = re.compile(r"[^@\s]+@[^@\s]+")
# A mark, a count or an ID, perhaps with a decimal comma.
NUMBER = re.compile(r"\d+([.,]\d+)?%?")
DIGIT = re.compile(r"\d")
# Nearly every name is free of these, and nearly every ID, address, date and mark has one.
NOT_IN_A_NAME = re.compile(r"[\d@:/=_#]")


class Row(NamedTuple):
    line: int
    """The line on which the row ends, since a cell in quotes can span several."""
    cells: list[str]
    after_gap: bool = False
    """Whether the row above it is empty."""

    def cell(self, place: int) -> str:
        """The cell at this place, which is empty if the row ends before it."""
        if place < len(self.cells):
            return self.cells[place]
        return ""

    def joined(self, places: Iterable[int]) -> str:
        return " ".join(self.cell(place) for place in places if self.cell(place))

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Entry(NamedTuple):
    """A name or a title as it was written, with the number of its line."""

    line: int
    text: str
    ids: tuple[str, ...] = ()
    """One for each column of IDs, the steadiest first. Empty where the row has none."""

    @property
    def subject(self) -> str:
        """The words that begin a warning about this entry."""
        return f"Line {self.line} of the roster, {self.text!r:.60},"


def split_rows(text: str, delimiter: str) -> list[Row]:
    """The rows that are not empty. In a line whose quotes do not pair up, they are text."""
    try:
        numbered = _parsed(text, delimiter)
    except csv.Error:
        lines = enumerate(text.split("\n"), 1)
        numbered = [(number, _cells_of_line(line, delimiter)) for number, line in lines]
    rows = []
    after_gap = False
    for line, cells in numbered:
        stripped = [cell.strip() for cell in cells]
        if any(stripped):
            rows.append(Row(line, stripped, after_gap))
        after_gap = not any(stripped)
    return rows


def _parsed(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    return [(reader.line_num, cells) for cells in reader]


def _cells_of_line(line: str, delimiter: str) -> list[str]:
    try:
        return _parsed(line + "\n", delimiter)[0][1]
    except csv.Error:
        return line.split(delimiter)


def cells_at(rows: list[Row], place: int) -> list[str]:
    """The cells of a column that are not empty."""
    return [row.cell(place) for row in rows if row.cell(place)]


def mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    """Whether more than half of the cells pass the test."""
    passed = len([cell for cell in cells if test(cell)])
    return 2 * passed > len(cells)


def could_be_name(cell: str) -> bool:
    """Whether a cell is made of words. One Latin letter is a group or a grade."""
    letters = len([character for character in cell if character.isalpha()])
    fewest = 2 if cell.isascii() else 1
    return letters >= fewest and not NOT_IN_A_NAME.search(cell)


def is_one_word(name: str) -> bool:
    """Whether this looks like half of a name. Chinese, Japanese and Korean need no space."""
    if " " in name or "," in name:
        return False
    is_wide = any(unicodedata.east_asian_width(character) == "W" for character in name)
    return not is_wide or len(name) == 1


# What happens when a class list could be read in two ways: a question, a warning or a refusal.

MOST_LINES_NAMED = 5

Warn = Callable[[str], None]
Ask = Callable[[str, list[str]], int]
"""Puts a question with its options to a person, and gives the place of the chosen one, from 0."""


class Teacher(NamedTuple):
    """The ways to reach whoever gave the class list. `ask` is None if nobody is at a terminal."""

    warn: Warn
    ask: Ask | None

    def choose(self, doubt: str, options: list[str], remedy: str) -> int:
        """The option that the teacher picks. If nobody can be asked, the list is refused."""
        if self.ask is None:
            raise InputError(f"{doubt}. {remedy}")
        return self.ask(f"In the roster, {doubt}. Which is right?", options)

    def counts_as_students(self, entries: list[Entry], doubt: str, likely: bool = True) -> bool:
        """Whether these are students. If nobody can be asked, a warning says what was assumed."""
        opening = f"In the roster, {doubt}: {lines_of(entries)}."
        if self.ask is not None:
            options = ["Keep on the roster", "Leave out"]
            return self.ask(f"{opening} What is to be done?", options) == 0
        if likely:
            self.warn(f"{opening} Kept; delete any line that is not a student.")
        else:
            self.warn(f"{opening} Left out; if one is a student, fill in their row.")
        return likely


def lines_of(entries: list[Entry]) -> str:
    """A phrase such as "line 2 ('Date') and line 3 ('Points')"."""
    named = [f"line {entry.line} ({entry.text!r:.40})" for entry in entries[:MOST_LINES_NAMED]]
    if len(entries) > MOST_LINES_NAMED:
        named.append(f"{len(entries) - MOST_LINES_NAMED:,} more")
    return listed(named)
