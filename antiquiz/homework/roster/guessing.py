"""What each guess about a class list goes by: how cells look, and what the teacher says."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from ...errors import InputError
from ...files.tables import Row
from ...render.phrases import listed

ADDRESS = re.compile(r"[^@\s]+@[^@\s]+")
# A mark, a count or an ID, perhaps with a decimal comma.
NUMBER = re.compile(r"\d+([.,]\d+)?%?")
DIGIT = re.compile(r"\d")
# Nearly every name is free of these, and nearly every ID, address, date and mark has one.
NOT_IN_A_NAME = re.compile(r"[\d@:/=_#]")
MOST_LINES_NAMED = 5

Warn = Callable[[str], None]
Ask = Callable[[str, list[str]], int]
"""Puts a question with its options to a person, and gives the place of the chosen one, from 0."""


@dataclass(frozen=True)
class Entry:
    """A name or a title as it was written, with the number of its line."""

    line: int
    text: str
    ids: tuple[str, ...] = ()
    """One for each column of IDs, the steadiest first. Empty where the row has none."""

    @property
    def subject(self) -> str:
        """The words that begin a warning about this entry."""
        return f"Line {self.line} of the roster, {self.text!r:.60},"


# How cells look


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


# A doubt is a question, a warning or a refusal


@dataclass(frozen=True)
class Teacher:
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
