"""What marking gives: a result for each student, and what the teacher should look at."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from ..course.question import Mark, PosedStep
from .assignment import Assignment

UNREADABLE = "Unreadable answer"
NO_ANSWER = "No answer"
MISSING = "missing"
STRANGER = "not on the roster"


def scaled(share: Fraction, maximum: Decimal) -> Decimal:
    """That share of the maximum, to two decimals as the platforms show it. A half goes up.

    >>> scaled(Fraction(2, 3), Decimal(10)), scaled(Fraction(1, 8), Decimal(1))
    (Decimal('6.67'), Decimal('0.13'))
    """
    hundredths = math.floor(100 * share * Fraction(maximum) + Fraction(1, 2))
    return Decimal(hundredths) / 100


def written(points: Decimal, decimal_sign: str = ".") -> int | str:
    """A mark as it goes into a cell or a sentence.

    >>> written(Decimal("100.00")), written(Decimal("87.50"), ",")
    (100, '87,5')
    """
    if points == int(points):
        return int(points)
    return f"{points.normalize():f}".replace(".", decimal_sign)


@dataclass(frozen=True)
class Result:
    """One student's marks, and what the teacher should know of the hand-in."""

    name: str
    """As on the roster, if the student is on it."""
    assignment: Assignment
    """The class's, unless the student mistyped its code and answered the questions of that."""
    questions: list[PosedStep]
    """With the numbers that were marked."""
    answers: list[str]
    marks: list[Mark]
    remark: str
    unconfirmed: bool = False
    """The name probably means a student on the roster, whose sheet may give other marks."""
    lessons_changed: bool = False
    """A teacher's own questions are not what they were when the student got them."""

    @property
    def score(self) -> int:
        return sum(mark.right for mark in self.marks)


@dataclass(frozen=True)
class MarkedAnswer:
    """One student's answer to one question, for the teacher to look at."""

    student: str
    number: int
    typed: str
    mark: Mark
    right_answer: str


@dataclass(frozen=True)
class Grades:
    assignment: Assignment
    results: list[Result]
    missing: list[str]
    """The students on the roster for whom nothing was marked."""
    problems: list[str]
    """For each file that was not marked, its name and the reason."""
    why_missing: dict[str, str] = field(default_factory=dict)
    """For those of them who did hand something in, a remark such as "handed in a scan"."""
    to_confirm: dict[str, str] = field(default_factory=dict)
    """For a name that is not on the roster, or else its file, the likely student."""
    out_of: Decimal | None = None
    """What the teacher scales the marks to."""
    corrections: dict[str, Fraction] = field(default_factory=dict)
    """By name, the share of the maximum that the teacher gave in a gradebook of ours."""

    @property
    def maximum(self) -> Decimal:
        return self.out_of or Decimal(self.assignment.count)

    def points(self, result: Result) -> Decimal:
        computed = Fraction(result.score, self.assignment.count)
        return scaled(self.corrections.get(result.name, computed), self.maximum)

    def remark_on_missing(self, name: str) -> str:
        return self.why_missing.get(name, MISSING)

    @property
    def unreadable(self) -> list[MarkedAnswer]:
        return [answer for answer in self._answers() if answer.mark.misconception == UNREADABLE]

    @property
    def perhaps_misread(self) -> list[MarkedAnswer]:
        """The wrong answers that are more than a plain number."""
        return [each for each in self._answers() if each.mark.read_as and not each.mark.right]

    def _answers(self) -> Iterator[MarkedAnswer]:
        for result in self.results:
            for place, posed in enumerate(result.questions):
                assert posed.question is not None
                typed = result.answers[place]
                mark = result.marks[place]
                yield MarkedAnswer(result.name, place + 1, typed, mark, posed.question.model)

    @property
    def confirmed(self) -> list[Result]:
        return [result for result in self.results if not result.unconfirmed]

    @property
    def comparable(self) -> list[Result]:
        """The results that tell how the class did at each question."""
        return [result for result in self.confirmed if result.assignment == self.assignment]

    def most_missed(self) -> list[tuple[int, Counter[str]]]:
        """The place of each missed question and a count of its misconceptions, worst first."""
        results = self.comparable
        missed = {}
        for place in range(self.assignment.count):
            misconceptions: Counter[str] = Counter()
            for result in results:
                mark = result.marks[place]
                if not mark.right:
                    misconceptions[mark.misconception or "Another answer"] += 1
            if misconceptions:
                missed[place] = misconceptions
        places = sorted(missed, key=lambda place: missed[place].total(), reverse=True)
        return [(place, missed[place]) for place in places]
