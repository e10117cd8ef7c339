"""The kinds of answer: a number, a pick from a list, or a strategy table.

Each kind has a `form`, which says what to type. It can `read` typed text as a value, `write` a
value as one would type it, and say whether two values are the `same`.
"""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

import numpy as np
from rich.text import Text

from ..core.game import Game, Hint
from ..core.lookup import parse_label, plain
from ..core.measurement import Measurement
from ..core.paper import PaperGame
from ..core.probabilities import best_guesses, success
from ..core.tolerances import ROUNDING
from ..errors import InputError
from ..formulas.evaluator import finite
from ..formulas.readings import NumberKind, Reading
from ..formulas.statements import fair_readings
from ..formulas.typed import AMOUNT, ANGLE, CHANCE, COUNT, FINE_AMOUNT, LARGE_AMOUNT
from ..render.panels import Table
from ..render.phrases import listed, percent, rounded

WITHIN = {"chance": 0.001, "count": 1e-6, "number": 0.01, "angle": 1.0, "axis": 1.0}
"""How near a number must be, unless the step sets `within`."""
FORMS = {
    "chance": "a chance, like 0.125, 1/8 or 12.5%",
    "count": "a whole number",
    "number": "a number",
    "angle": "an angle in degrees",
    "axis": "an angle in degrees",
}
PERIODS = {"angle": 360, "axis": 180}
"""Angles are the same a whole turn apart, and axes half a turn."""
HALF_A_HUNDREDTH = 0.005
"""The most that rounding to two decimals changes a number."""
LONGEST_LABEL = 3

# A number in digits and nothing else, which leaves nothing to misread.
PLAIN_NUMBER = re.compile(r"\s*-?[0-9]*\.?[0-9]+\s*")
# Two or more letters.
WORD = re.compile(r"[^\W\d]{2,}")
# A guess in a table, up to the next space, comma or semicolon.
GUESS = re.compile(r"[^\s,;]+")
# In the paper's game guesses need nothing between them, as in +a-b or 3111.
PAPER_GUESS = re.compile(r"[-+]? ?[ab]|[^\s,;+-]")

# Many draws of a question have the same answers, and so have many students.
_readings = lru_cache(maxsize=4096)(fair_readings)


@dataclass(frozen=True)
class Numeric:
    kind: str
    """The setting that asks for it: chance, count, number, angle or axis."""
    within: float
    lenient: bool
    """Whether a chance may be rounded to two decimals."""

    @property
    def form(self) -> str:
        return FORMS[self.kind]

    @property
    def wanted(self) -> NumberKind:
        if self.kind in ("angle", "axis"):
            return ANGLE
        if self.kind == "chance":
            return CHANCE
        if self.kind == "count":
            return COUNT
        if self.within >= 1:
            return LARGE_AMOUNT
        if self.within <= WITHIN["number"]:  # asked for as finely as a chance, so it may be one
            return FINE_AMOUNT
        return AMOUNT

    def readings(self, typed: str) -> list[Reading]:
        return _readings(typed, self.wanted)

    def read(self, typed: str) -> float:
        return self.readings(typed)[0].value

    def write(self, value: Any) -> str:
        return np.format_float_positional(rounded(finite(value), self._decimals), trim="-")

    @property
    def _decimals(self) -> int:
        """Two more than the tolerance needs, so that a written value is well within it."""
        if self.kind == "count":
            return 0
        needed = -int(np.floor(np.log10(2 * self.within)))
        return max(needed + 2, 0)

    def same(self, given: float, value: Any) -> bool:
        gap = abs(given - finite(value))
        if self.kind in PERIODS:
            period = PERIODS[self.kind]
            gap = min(gap % period, -gap % period)  # the shorter way round
        return gap <= self.within + ROUNDING

    def passes_for(self, given: float, value: Any) -> bool:
        """Whether `given` is near enough to `value`, or to what the answer key prints for it."""
        printed = float(self.write(value))
        as_printed = replace(self, within=float(f"{self.within:g}"))
        fits_key = self.same(printed, value) and as_printed.same(given, printed)
        return fits_key or self.same(given, value)

    def rounds_to(self, given: float, value: Any) -> bool:
        """Whether `given` is `value` to two decimals, in a question that allows such rounding."""
        has_two_decimals = abs(given - round(given, 2)) < ROUNDING
        if not self.lenient or not has_two_decimals:
            return False
        return bool(abs(given - value) <= HALF_A_HUNDREDTH + ROUNDING)


@dataclass(frozen=True)
class Pick:
    """One of some short labels, or one of some phrases, which are shown with numbers."""

    among: tuple[str, ...]

    @property
    def phrases(self) -> bool:
        return self._numbered and any(len(option) > LONGEST_LABEL for option in self.among)

    @property
    def _numbered(self) -> bool:
        """Not if the options are numbers themselves, since "1" could then mean two of them."""
        numbers = {str(number) for number in range(1, len(self.among) + 1)}
        return not self.among[0].isdecimal() and numbers.isdisjoint(self.among)

    @property
    def form(self) -> str:
        if self.phrases:
            return f"a number from 1 to {len(self.among)}"
        return "one of " + ", ".join(self.among)

    def read(self, typed: str) -> str:
        """The option itself will do, or its number, or a word that is in one phrase only."""
        try:
            return parse_label(typed, self.among)
        except InputError:
            option = self._by_number(typed) or self._by_word(typed)
        if not option:
            raise InputError(f'"{typed[:40]}" is not a choice here. Type {self.form}.')
        return option

    def _by_number(self, typed: str) -> str | None:
        if not self._numbered:
            return None
        numbered = {str(number): option for number, option in enumerate(self.among, 1)}
        return numbered.get(plain(typed).rstrip(".)"))

    def _by_word(self, typed: str) -> str | None:
        word = plain(typed)
        holding = [phrase for phrase in self.among if word in WORD.findall(plain(phrase))]
        if self.phrases and len(holding) == 1:
            return holding[0]
        return None

    def write(self, value: Any) -> str:
        if value not in self.among:
            raise InputError(f'"{value}" is not among the choices. Add it to `among`.')
        if self.phrases:
            return str(self.among.index(value) + 1)
        return str(value)

    def same(self, given: str, value: Any) -> bool:
        return bool(given == value)


@dataclass(frozen=True)
class StrategyTable:
    """A strategy table, typed cell by cell: a row for each outcome, a column for each hint."""

    game: Game
    measurement: Measurement
    outcomes: tuple[str, ...]
    """The rows that the learner fills in."""

    @cached_property
    def cells(self) -> list[tuple[str, Hint]]:
        """The outcome and the hint of each cell, row by row."""
        return list(product(self.outcomes, self.game.hints))

    @cached_property
    def best(self) -> list[tuple[str, ...]]:
        """The best guesses of each cell."""
        return [best_guesses(self.game, self.measurement, *cell) for cell in self.cells]

    @property
    def model(self) -> tuple[str, ...]:
        """The table as ν fills it."""
        return tuple(tied[0] for tied in self.best)

    @property
    def form(self) -> str:
        keys = " ".join(f"{number}={answer}" for number, answer in enumerate(self.game.answers, 1))
        return f"{len(self.cells)} guesses in a row, by name or by number ({keys})"

    def so_far(self, typed: str) -> tuple[str, ...]:
        """The guesses that have been typed, however many they are."""
        pattern = PAPER_GUESS if isinstance(self.game, PaperGame) else GUESS
        one_guess = Pick(self.game.answers)
        return tuple(one_guess.read(word) for word in pattern.findall(plain(typed)))

    def read(self, typed: str) -> tuple[str, ...]:
        guesses = self.so_far(typed)
        if len(guesses) != len(self.cells):
            filled = f"{len(guesses)} of {len(self.cells)} cells"
            raise InputError(f"That fills {filled}. Type {self.form}.")
        return guesses

    def write(self, value: Any) -> str:
        return " ".join(value)

    def same(self, given: tuple[str, ...], value: Any) -> bool:
        return given == tuple(value)

    def faults(self, guesses: tuple[str, ...]) -> list[tuple[str, Hint]]:
        """The cells whose guess is not a best one."""
        checked = zip(self.cells, guesses, self.best, strict=True)
        return [cell for cell, guess, best in checked if guess not in best]

    def report(self, guesses: tuple[str, ...]) -> str:
        """A sentence with the table's exact score, and the first cell that could be better."""
        report = f"Your table wins {percent(self._score(guesses), 2)}"
        if len(self.outcomes) < len(self.measurement.outcomes):
            others = [z for z in self.measurement.outcomes if z not in self.outcomes]
            report += f" if ν guesses after {listed(others)}"
        faults = self.faults(guesses)
        if not faults:
            return report + "."
        outcome, hint = faults[0]
        ideal = percent(success(self.game, self.measurement), 2)
        advice = f"Look again at outcome {outcome} with {hint.name} ruled out."
        return f"{report}; {ideal} is possible. {advice}"

    def _score(self, guesses: tuple[str, ...]) -> float:
        """ν plays any row that the learner was not asked for."""
        filled = dict(zip(self.cells, guesses, strict=True))

        def strategy(outcome: str, hint: Hint) -> str:
            if (outcome, hint) in filled:
                return filled[outcome, hint]
            return best_guesses(self.game, self.measurement, outcome, hint)[0]

        return success(self.game, self.measurement, strategy)

    def table(self, typed: str) -> Table:
        """The table with what has been typed so far, and a ? in the next cell."""
        try:
            guesses = self.so_far(typed)
        except InputError:
            guesses = ()
        cells = [Text(guess, "bold") for guess in guesses]
        cells.append(Text(" ?", "reverse"))
        while len(cells) < len(self.cells):
            cells.append(Text("·"))

        width = len(self.game.hints)
        rows = []
        for row, outcome in enumerate(self.outcomes):
            start = row * width
            rows.append([Text(outcome), *cells[start : start + width]])
        hints = [hint.name for hint in self.game.hints]
        return Table("         ruled out", ["outcome", *hints], rows)


Answer = Numeric | Pick | StrategyTable


@dataclass(frozen=True)
class Echo:
    """What a typed answer was read as. It never tells whether the answer is right."""

    value: str = ""
    """Its likeliest reading. Empty if the answer cannot be read."""
    in_full: str = ""
    """The same, with the formula that gave it."""
    objection: str = ""
    """Why a person should type it again. With a `value` too, it is one of several readings."""
    ambiguous: bool = False


def echo(answer: Answer, typed: str) -> Echo:
    try:
        if isinstance(answer, Numeric):
            reading = answer.readings(typed)[0]
            ambiguous = bool(reading.question)
            return Echo(reading.shown, reading.in_full, reading.question, ambiguous)
        if isinstance(answer, StrategyTable):
            words = answer.write(answer.read(typed))
        else:
            words = answer.read(typed)
    except InputError as error:
        return Echo(objection=str(error))
    return Echo(words, words)
