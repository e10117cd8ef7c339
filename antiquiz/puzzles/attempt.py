"""A learner's go at a puzzle: place a measurement, commit, and see what it earns."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations

from ..core.game import Game
from ..core.measurement import Kind
from ..core.probabilities import success
from ..core.tolerances import GAP
from ..errors import AntiquizError, InputError
from ..play.choice import Choice
from ..solver.solution import solve
from .landscape import HALF_TURN, Landscape, angle_of
from .puzzle import Puzzle
from .stars import Stars

STAR_SHARES = (0.40, 0.75, 0.95)
"""How much of the way from a random axis to the optimum earns one, two and three stars."""
STARTS = (0, 90, 45, 135, *range(HALF_TURN))
"""The axis starts at the first of these that earns no stars."""


@dataclass(frozen=True)
class Result:
    score: float
    optimum: float
    """The solver's upper bound on every measurement."""
    stars: int
    best_choice: Choice
    """One axis, or three arrows if no axis will do, that reaches the optimum."""


class Marking:
    """What each measurement earns in a puzzle's game."""

    def __init__(self, game: Game) -> None:
        self.solution = solve(game)
        self.landscape = Landscape(game)
        self.optimum = min(self.solution.upper_bound, 1.0)
        gap = self.optimum - self.landscape.average
        self.thresholds = [self.landscape.average + share * gap for share in STAR_SHARES]
        """The scores that earn one, two and three stars."""

    def stars(self, score: float) -> int:
        return sum(score >= threshold for threshold in self.thresholds)

    def along(self, *degrees: float) -> Choice:
        return Choice(self.solution).along(*degrees)

    @cached_property
    def start(self) -> Choice:
        earning_none = (axis for axis in STARTS if self.stars(self.landscape.at(axis)) == 0)
        return self.along(next(earning_none, 0))

    @cached_property
    def best_choices(self) -> list[Choice]:
        """Every axis that reaches the optimum. If none does, one set of three arrows that does."""
        axes = [self.along(axis) for axis in self.landscape.best_axes]
        if self._is_optimal(axes[0]):
            return axes

        # Any of an optimal measurement's arrows that balance are optimal by themselves.
        vectors = self.solution.anticipative.bloch_vectors.values()
        arrows = sorted(angle_of(vector) for vector in vectors)
        candidates = [self.along(arrow) for arrow in arrows]
        candidates += [self.along(*three) for three in combinations(arrows, 3)]
        for candidate in candidates:
            if self._is_optimal(candidate):
                return [candidate]
        raise AntiquizError(
            "No axis and no three arrows were found that reach the optimum. "
            "This is a fault in antiquiz."
        )

    def _is_optimal(self, choice: Choice) -> bool:
        return not choice.objection and score_of(choice) > self.optimum - 2 * GAP


@lru_cache(maxsize=1)
def marking_of(game: Game) -> Marking:
    """A game that has just been posed is not solved again for the attempt."""
    return Marking(game)


def score_of(choice: Choice) -> float:
    return success(choice.game, choice.measurement)


class Attempt:
    """Nothing is saved, and there is no result, until the commit."""

    def __init__(self, puzzle: Puzzle, stars: Stars) -> None:
        self.puzzle = puzzle
        self.stars = stars
        self.marking = marking_of(puzzle.game)
        self.choice = self.marking.start
        self.result: Result | None = None

    def choose(self, choice: Choice) -> None:
        if self.result:
            raise InputError("You have committed to this measurement. Try again to change it.")
        if choice.kind != Kind.OWN:
            raise InputError("In a puzzle you place the measurement yourself.")
        if choice.game is not self.puzzle.game:
            raise InputError("A puzzle's game cannot be changed.")
        self.choice = choice

    def commit(self) -> Result:
        if self.result:
            return self.result
        if self.choice.objection:
            raise InputError(self.choice.objection)
        score = score_of(self.choice)
        stars = self.marking.stars(score)
        nearest_best = min(self.marking.best_choices, key=self._degrees_from)
        self.result = Result(score, self.marking.optimum, stars, nearest_best)
        self.stars.record(self.puzzle.key, stars, score)
        return self.result

    def retry(self) -> None:
        """Hide the result again. The measurement stays where the learner left it."""
        self.result = None

    def _degrees_from(self, other: Choice) -> float:
        return abs(math.remainder(other.axes[0] - self.choice.axes[0], HALF_TURN))
