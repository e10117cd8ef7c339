"""A learner's go at a puzzle: place a measurement, commit, and see what it earns."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations

from ..core.game import Game
from ..core.measurement import Kind
from ..core.probabilities import success
from ..core.tolerances import GAP
from ..errors import AntiquizError, InputError
from ..formulas.typed import parse_angle
from ..play.choice import Choice
from ..solver.solution import solve
from .landscape import HALF_TURN, Landscape, angle_of
from .puzzle import Puzzle
from .stars import MOST_STARS, Stars

STAR_SHARES = (0.40, 0.75, 0.95)
"""How much of the way from a random axis to the optimum earns one, two and three stars."""
STARTS = (0, 90, 45, 135, *range(HALF_TURN))
"""The axis starts at the first of these where blind keys earn the fewest stars."""


@dataclass(frozen=True)
class Result:
    score: float
    optimum: float
    """The solver's upper bound on every measurement."""
    stars: int
    counts: bool
    """Whether the stars are earned: not if the answer had been seen."""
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
        without_stars = [axis for axis in STARTS if self.stars(self.landscape.at(axis)) == 0]
        for most in range(MOST_STARS + 1):
            for axis in without_stars:
                if self._blind_stars(self.along(axis)) <= most:
                    return self.along(axis)
        return self.along(0)

    def _blind_stars(self, start: Choice) -> int:
        """The most that any single key earns from here."""
        tries = [start.toggle_arrows(), start.toggle_second_axis()]
        tries += [start.turn(degrees) for degrees in (-10, -1, 1, 10)]
        return max(self.stars(score_of(choice)) for choice in tries)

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


def typed_angles(text: str) -> list[float]:
    return [parse_angle(angle.rstrip(",")) for angle in text.split()]


class Attempt:
    """Nothing is saved, and there is no result, until the commit."""

    def __init__(self, puzzle: Puzzle, stars: Stars) -> None:
        self.puzzle = puzzle
        self.stars = stars
        self.marking = marking_of(puzzle.game)
        self.choice = self.marking.start
        self.typed = ""
        """The angles that the learner is typing, key by key. Any other change ends them."""
        self.result: Result | None = None

    def choose(self, choice: Choice) -> None:
        if self.result:
            raise InputError("You have committed to this measurement. Try again to change it.")
        if choice.kind != Kind.OWN:
            raise InputError("In a puzzle you place the measurement yourself.")
        if choice.game is not self.puzzle.game:
            raise InputError("A puzzle's game cannot be changed.")
        self.choice = choice
        self.typed = ""

    def type(self, typed: str) -> None:
        """The measurement follows each key, so that a commit takes what the learner sees."""
        self.choose(self.choice)  # it refuses after a commit
        with suppress(InputError):  # half an angle, like "-"
            self.choice = self._as_typed(typed)
        self.typed = typed.lstrip()

    def _as_typed(self, typed: str) -> Choice:
        """One angle moves the axis or arrow in hand. Several set them all."""
        angles = typed_angles(typed)
        if len(angles) == 1:
            return self.choice.turn(angles[0] - self.choice.axes[self.choice.turning])
        return self.choice.along(*angles)

    def commit(self) -> Result:
        if self.result:
            return self.result
        if self.typed:
            self.choose(self._as_typed(self.typed))
        if self.choice.objection:
            raise InputError(self.choice.objection)
        score = score_of(self.choice)
        stars = self.marking.stars(score)
        nearest_best = min(self.marking.best_choices, key=self._degrees_from)
        counts = not self.stars.has_seen_answer(self.puzzle.key)
        self.result = Result(score, self.marking.optimum, stars, counts, nearest_best)
        self.stars.record(self.puzzle.key, stars, score)
        return self.result

    @property
    def shows_answer(self) -> bool:
        return self.result is not None and self.stars.has_seen_answer(self.puzzle.key)

    def reveal(self) -> None:
        """Show the answer. The puzzle earns no more stars after that."""
        if self.result is None:
            raise InputError("Commit to a try of your own first. Then you can see the answer.")
        self.stars.see_answer(self.puzzle.key)

    def retry(self) -> None:
        """Hide the result again. The measurement stays where the learner left it."""
        self.result = None

    def _degrees_from(self, other: Choice) -> float:
        return abs(math.remainder(other.axes[0] - self.choice.axes[0], HALF_TURN))
