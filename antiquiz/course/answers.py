"""The kinds of answer: how each is read and shown, and when two are the same."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from rich.text import Text

from ..checks.labels import parse_label, plain
from ..core.game import Game, Hint
from ..core.measurement import Measurement
from ..core.paper import PaperGame
from ..core.probabilities import best_guesses, success
from ..errors import InputError
from ..formats.numbers import typed as kinds
from ..formats.numbers.formula import finite
from ..formats.numbers.readings import NumberKind, Reading, SeveralReadings, read
from ..views.panels import Table, percent

WITHIN = {"chance": 0.001, "count": 1e-6, "number": 0.01, "angle": 1.0, "axis": 1.0}
FORMS = {
    "chance": "a chance, like 0.125, 1/8 or 12.5%",
    "count": "a whole number",
    "number": "a number",
    "angle": "an angle in degrees",
    "axis": "an angle in degrees",
}
SPACE = r"[\s\u200b-\u202e\u2060-\u2069]"  # or a mark that pasting brings along
NOUN_AFTER = re.compile(rf"((percentage\s)?points?|rounds?|rules?){SPACE}*$", re.IGNORECASE)


@dataclass(frozen=True)
class Echo:
    """What a typed answer was read as. It never tells whether the answer is right."""

    value: str = ""
    """What would be marked. Empty if the answer cannot be read."""
    in_full: str = ""
    """The same, with the formula that gave it."""
    objection: str = ""
    """Why a person should type it again. With a `value` too, it is one of several readings."""
    ambiguous: bool = False


@dataclass(frozen=True)
class Numeric:
    """Angles are the same a whole turn apart, and axes half a turn."""

    kind: str
    within: float
    lenient: bool
    """Whether two decimals may do for a chance."""

    @property
    def form(self) -> str:
        return FORMS[self.kind]

    @property
    def _wanted(self) -> NumberKind:
        if self.kind in ("angle", "axis"):
            return kinds.ANGLE
        if self.kind == "chance":
            return kinds.CHANCE
        if self.kind == "count":
            return kinds.COUNT
        return kinds.LARGE_AMOUNT if self.within >= 1 else kinds.AMOUNT

    def reading(self, typed: str) -> Reading:
        if self._wanted is not kinds.ANGLE:
            typed = NOUN_AFTER.sub("", typed)
        return read(typed, self._wanted)

    def read(self, typed: str) -> float:
        return self.reading(typed).value

    def write(self, value: Any) -> str:
        digits = 0 if self.kind == "count" else max(2 - int(np.floor(np.log10(self.within * 2))), 0)
        return np.format_float_positional(round(finite(value), digits) + 0.0, trim="-")

    def same(self, given: float, value: Any) -> bool:
        gap = abs(given - finite(value))
        turn = {"angle": 360, "axis": 180}.get(self.kind)
        if turn:
            gap = min(gap % turn, -gap % turn)
        return gap <= self.within + 1e-12

    def rounds_to(self, given: float, value: Any) -> bool:
        """Whether this is the chance to two decimals, which will do unless a wrong answer is too."""
        two_decimals = abs(given - round(given, 2)) < 1e-12
        return self.lenient and two_decimals and abs(given - value) <= 0.005 + 1e-12


@dataclass(frozen=True)
class Pick:
    """One of some labels or phrases. Phrases are numbered, and the number or a telling word will do."""

    among: tuple[str, ...]

    @property
    def phrases(self) -> bool:
        return max(map(len, self.among)) > 3

    @property
    def form(self) -> str:
        return (
            f"a number from 1 to {len(self.among)}"
            if self.phrases
            else f"one of {', '.join(self.among)}"
        )

    def read(self, typed: str) -> str:
        numbered = {str(number): label for number, label in enumerate(self.among, 1)}
        try:
            return parse_label(typed, self.among)
        except InputError:
            if not self.among[0].isdecimal() and (label := numbered.get(plain(typed).rstrip(".)"))):
                return label
            named = [
                phrase
                for phrase in self.among
                if plain(typed) in re.findall(r"[^\W\d]{2,}", plain(phrase))
            ]
            if self.phrases and len(named) == 1:
                return named[0]
            raise InputError(f'"{typed[:40]}" is not a choice here. Type {self.form}.') from None

    def write(self, value: Any) -> str:
        if value not in self.among:
            raise InputError(f'"{value}" is not among the choices. Add it to `among`.')
        return str(self.among.index(value) + 1) if self.phrases else str(value)

    def same(self, given: str, value: Any) -> bool:
        return bool(given == value)


@dataclass(frozen=True)
class Grid:
    """Rows of a strategy table, typed cell by cell: a row for each outcome, a column for each hint."""

    game: Game
    measurement: Measurement
    outcomes: tuple[str, ...]

    @property
    def cells(self) -> list[tuple[str, Hint]]:
        return [(outcome, hint) for outcome in self.outcomes for hint in self.game.hints]

    @property
    def form(self) -> str:
        keys = " ".join(f"{number}={answer}" for number, answer in enumerate(self.game.answers, 1))
        return f"{len(self.cells)} guesses in a row, by name or by number ({keys})"

    def so_far(self, typed: str) -> tuple[str, ...]:
        text = plain(typed)
        words = re.findall(
            r"[-+]? ?[ab]|[^\s,;+-]" if isinstance(self.game, PaperGame) else r"[^\s,;]+", text
        )
        return tuple(Pick(self.game.answers).read(word) for word in words)

    def read(self, typed: str) -> tuple[str, ...]:
        if len(guesses := self.so_far(typed)) != len(self.cells):
            raise InputError(
                f"That fills {len(guesses)} of {len(self.cells)} cells. Type {self.form}."
            )
        return guesses

    def write(self, value: Any) -> str:
        return " ".join(value)

    def same(self, given: tuple[str, ...], value: Any) -> bool:
        return given == tuple(value)

    def best(self) -> list[tuple[str, ...]]:
        return [best_guesses(self.game, self.measurement, *cell) for cell in self.cells]

    def faults(self, guesses: tuple[str, ...]) -> list[tuple[str, Hint]]:
        return [
            cell
            for cell, guess, best in zip(self.cells, guesses, self.best(), strict=True)
            if guess not in best
        ]

    def report(self, guesses: tuple[str, ...]) -> str:
        """The exact score, with ν playing any row that the learner was not asked for."""
        filled = dict(zip(self.cells, guesses, strict=True))

        def strategy(outcome: str, hint: Hint) -> str:
            return (
                filled.get((outcome, hint))
                or best_guesses(self.game, self.measurement, outcome, hint)[0]
            )

        words = f"Your table wins {percent(success(self.game, self.measurement, strategy), 2)}"
        words += " with ν in the other rows" * (len(self.outcomes) < len(self.measurement.outcomes))
        for outcome, hint in self.faults(guesses):
            ideal = percent(success(self.game, self.measurement), 2)
            return f"{words}; {ideal} is possible. Look again at outcome {outcome} with {hint.name} ruled out."
        return words + "."

    def table(self, typed: str) -> Table:
        try:
            guesses = self.so_far(typed)
        except InputError:
            guesses = self.so_far("")
        cells = iter([*(Text(guess, "bold") for guess in guesses), Text(" ?", "reverse")])
        rows = [
            [Text(outcome), *(next(cells, Text("·")) for _ in self.game.hints)]
            for outcome in self.outcomes
        ]
        return Table(
            "         ruled out", ["outcome", *(hint.name for hint in self.game.hints)], rows
        )


Answer = Numeric | Pick | Grid


def echo(answer: Answer, typed: str) -> Echo:
    try:
        if isinstance(answer, Numeric):
            reading = answer.reading(typed)
            return Echo(reading.shown, reading.in_full, reading.question, bool(reading.question))
        chosen = answer.read(typed)
    except InputError as error:
        return Echo(objection=str(error), ambiguous=isinstance(error, SeveralReadings))
    words = chosen if isinstance(chosen, str) else " ".join(chosen)
    return Echo(words, words)
