"""Marking a typed answer to a question whose numbers have been drawn."""

from collections.abc import Callable
from typing import Any

from ..formats.numbers.formula import finite
from ..immutable import Immutable
from .answers import HALF_A_HUNDREDTH, Answer, Numeric, StrategyTable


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
        answer: Any = self.answer  # Any, since each kind of answer has its own type of value
        given = answer.read(typed)
        report = ""
        if isinstance(answer, StrategyTable):
            report = answer.report(given) + " "

        if self.accept(given) or any(answer.same(given, value) for value in self.right):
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
