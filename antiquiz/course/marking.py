"""Marking a typed answer to a question whose numbers have been drawn."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..formats.numbers.formula import finite
from ..formats.numbers.readings import MOST_SHOWN
from ..formats.numbers.statements import Contradiction
from ..immutable import Immutable
from .answers import HALF_A_HUNDREDTH, PLAIN_NUMBER, Answer, Numeric, StrategyTable


class Wrong(Immutable):
    """A wrong answer that the lesson's author foresaw."""

    value: Any
    misconception: str
    """Its name in a teacher's report."""
    reply: str
    """What the learner is told."""
    place: str


class Mark(Immutable):
    right: bool
    reply: str
    misconception: str = ""
    read_as: str = ""
    """How the answer was read, where that may explain the mark. Otherwise empty."""
    value: float | None = None
    """The number that was marked."""
    chosen: str = ""
    """The same in words, if it had to be chosen among several readings."""


ROUNDED_TOO_EARLY = Mark(
    False, "Close, but two decimals leave it open. Give three.", "Rounds too early"
)


class Question(Immutable):
    answer: Answer
    """The kind of answer that is wanted."""
    right: tuple[Any, ...]
    """Each of these values is right."""
    accept: Callable[[Any], bool]
    """Whether some other value is right too."""
    wrong: tuple[Wrong, ...]
    otherwise: str
    """The reply to a wrong answer that is not among `wrong`."""
    tips: tuple[str, ...]
    solution: str

    @property
    def model(self) -> str:
        """A right answer, as one would type it."""
        return self.answer.write(self.right[0])

    def mark(self, typed: str) -> Mark:
        """Raises InputError if the answer cannot be read."""
        if isinstance(self.answer, Numeric):
            return self._mark_readings(self.answer, typed)
        given = self.answer.read(typed)
        mark = self._mark_value(given)
        words = given if isinstance(given, str) else self.answer.write(given)
        if mark.right or words == typed.strip() or PLAIN_NUMBER.fullmatch(typed):
            return mark
        return replace(mark, read_as=words)

    def _mark_readings(self, answer: Numeric, typed: str) -> Mark:
        """Any fair reading may be right.

        But an unusual one does not count beside a foreseen mistake, or one could bet on both.
        """
        try:
            readings = answer.readings(typed)
        except Contradiction as error:
            return Mark(
                False, "Give one value.", "States two different values", read_as=error.values
            )
        marked = [(reading, self._mark_value(reading.value)) for reading in readings]
        mistakes = [(reading, mark) for reading, mark in marked if mark.misconception]
        right = [(reading, mark) for reading, mark in marked if mark.right]
        if mistakes:
            right = [(reading, mark) for reading, mark in right if not reading.unusual]
        taken, mark = (right or mistakes or marked)[0]

        chosen = taken.shown if taken.question or taken is not readings[0] else ""
        read_as = ""
        if mark.right and chosen:
            read_as = taken.in_full
        elif not mark.right and (chosen or not PLAIN_NUMBER.fullmatch(typed)):
            read_as = ", or ".join(reading.in_full for reading in readings[:MOST_SHOWN])
        return replace(mark, read_as=read_as, value=taken.value, chosen=chosen)

    def _mark_value(self, given: Any) -> Mark:
        answer: Any = self.answer  # Any, since each kind of answer has its own type of value
        report = ""
        if isinstance(answer, StrategyTable):
            report = answer.report(given) + " "

        passes = answer.passes_for if isinstance(answer, Numeric) else answer.same
        if self.accept(given) or any(passes(given, value) for value in self.right):
            return Mark(True, report + self.solution)
        for wrong in self.wrong:
            if answer.same(given, wrong.value):
                return Mark(False, report + wrong.reply, wrong.misconception)
        if isinstance(answer, Numeric):
            return self._mark_as_rounded(answer, given)
        return Mark(False, report + self.otherwise)

    def _mark_as_rounded(self, answer: Numeric, given: float) -> Mark:
        """The number matches nothing, but it may be a known value rounded to two decimals."""
        exact = self.right[0]
        near_wrong = [wrong for wrong in self.wrong if answer.rounds_to(given, wrong.value)]
        if answer.rounds_to(given, exact):
            if near_wrong:
                return ROUNDED_TOO_EARLY
            return Mark(True, self.solution)
        if near_wrong:
            return Mark(False, near_wrong[0].reply, near_wrong[0].misconception)
        needs_three_decimals = answer.within < HALF_A_HUNDREDTH
        if needs_three_decimals and given == round(finite(exact), 2):
            return ROUNDED_TOO_EARLY
        return Mark(False, self.otherwise)
