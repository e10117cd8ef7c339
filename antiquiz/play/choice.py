"""What a player has chosen: a game, and a measurement for it.

A Choice never changes. Each method gives a new one, and a Session says whether it may be taken.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ..arrays import alike
from ..core.bloch import XZ_CIRCLE, circle_of
from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS, Kind, Measurement, on_axes
from ..core.paper import LARGEST_K, LARGEST_THETA, PaperGame, paper_game
from ..core.probabilities import probabilities
from ..devices.deck import Deck, Request
from ..devices.plans import require_playable
from ..errors import InputError
from ..solver.solution import Solution, solve
from ..tolerances import GAP

THETA_STEP = 5
SMALLEST_THETA = 1
"""Where stepping down stops, since θ = 0° is no game."""


@dataclass(frozen=True, eq=False)
class Choice:
    solution: Solution
    kind: Kind = Kind.STANDARD
    axes: tuple[float, ...] = (0.0,)
    """The one or two axes of the player's own measurement, in degrees."""
    turning: int = 0
    """Which of those axes `turn` moves."""

    @property
    def game(self) -> Game:
        return self.solution.game

    @property
    def kinds(self) -> tuple[Kind, ...]:
        """The measurements on offer. Axes of one's own need a qubit."""
        if self.game.dimension == 2:
            return (*OPTIMAL_KINDS, Kind.OWN)
        return OPTIMAL_KINDS

    @cached_property
    def own(self) -> Measurement:
        """The axes lie on the circle that holds the states, if there is one."""
        circle = circle_of(self.game.states) or XZ_CIRCLE
        lettered = dict(zip("uv", self.axes, strict=False))
        return on_axes(lettered, circle=circle)

    def of_kind(self, kind: Kind) -> Measurement:
        if kind == Kind.OWN:
            return self.own
        return self.solution.measurement(kind)

    @property
    def measurement(self) -> Measurement:
        return self.of_kind(self.kind)

    def requests(self) -> list[Request]:
        """What one job should measure so that it serves a whole match."""
        kinds = list(OPTIMAL_KINDS)
        if self.kind == Kind.OWN:
            kinds.append(Kind.OWN)
        return [(self.game, self.of_kind(kind)) for kind in kinds]

    # Another measurement

    def pick(self, kind: Kind) -> Self:
        if kind not in self.kinds:
            raise InputError("Axes of your own need a qubit. This game has a larger system.")
        return replace(self, kind=kind)

    def next_kind(self, by: int) -> Self:
        """One further down the list of measurements, or up it for -1."""
        place = self.kinds.index(self.kind) + by
        return self.pick(self.kinds[place % len(self.kinds)])

    def along(self, *axes: float) -> Self:
        if not 1 <= len(axes) <= 2:
            raise InputError("Give one or two axes.")
        within_a_half_turn = tuple(180 - (180 - axis) % 360 for axis in axes)
        turning = min(self.turning, len(axes) - 1)
        return replace(self.pick(Kind.OWN), axes=within_a_half_turn, turning=turning)

    def turn(self, degrees: float) -> Self:
        axes = list(self.axes)
        axes[self.turning] += degrees
        return self.along(*axes)

    def toggle_second_axis(self) -> Self:
        first = self.axes[0]
        if len(self.axes) == 1:
            second = first - 90
        elif self.kind == Kind.OWN:
            return self.along(first)
        else:  # two axes were set up earlier, and another measurement was picked since
            second = self.axes[1]
        return replace(self.along(first, second), turning=1)

    def other_axis(self) -> Self:
        return replace(self, turning=(self.turning + 1) % len(self.axes))

    # Another θ or k

    def require_paper_game(self) -> PaperGame:
        if not isinstance(self.game, PaperGame):
            remedy = "Others take -k at the start."
            raise InputError(f"θ and k can be changed in the paper's game only. {remedy}")
        return self.game

    def with_theta(self, theta: float) -> Self:
        game = paper_game(theta, self.require_paper_game().k)
        return replace(self, solution=solve(game))

    def with_k(self, k: int) -> Self:
        game = paper_game(self.require_paper_game().theta, k)
        return replace(self, solution=solve(game))

    def next_theta(self) -> Self:
        """The next multiple of THETA_STEP above θ, stopping at 90°."""
        theta = self.require_paper_game().theta
        above = (math.floor(theta / THETA_STEP) + 1) * THETA_STEP
        return self.with_theta(min(above, LARGEST_THETA))

    def previous_theta(self) -> Self:
        """The next multiple of THETA_STEP below θ, stopping short of 0°."""
        theta = self.require_paper_game().theta
        below = (math.ceil(theta / THETA_STEP) - 1) * THETA_STEP
        return self.with_theta(max(below, min(theta, SMALLEST_THETA)))

    def next_k(self) -> Self:
        """After the largest k comes 0."""
        k = self.require_paper_game().k
        return self.with_k((k + 1) % (LARGEST_K + 1))

    # The measurements of a deck

    def as_measured(self, deck: Deck) -> Self:
        """With the deck's measurements in place of the solver's, wherever they are just as good.

        Where optima tie, the machine or release that made the deck may have picked another one.
        """
        if isinstance(self.game, PaperGame):
            return self
        solution = self.solution
        for kind in OPTIMAL_KINDS:
            held = as_held_by(deck, self.game, solution.measurement(kind))
            solution = solution.with_measurement(held)
        return replace(self, solution=solution)

    def held_by(self, deck: Deck) -> Self:
        """A measurement that the deck has shots of, if a player can pick one. Otherwise this."""
        candidates = [self.pick(kind) for kind in OPTIMAL_KINDS]
        if Kind.OWN in self.kinds:
            up, right = circle_of(self.game.states) or XZ_CIRCLE
            for stack in deck.stacks:
                ends = list(stack.measurement.bloch_vectors.values())
                if len(ends) in (2, 4):  # one axis or two, each with its plus end first
                    radians = [math.atan2(end @ right, end @ up) for end in ends[::2]]
                    candidates.append(self.along(*map(math.degrees, radians)))
        for candidate in candidates:
            if deck.find(candidate.game, candidate.measurement):
                return candidate
        return self


def as_held_by(deck: Deck, game: Game, measurement: Measurement) -> Measurement:
    """The deck's own standard or anticipative measurement if it is as good, and else this one."""
    for stack in deck.stacks:
        same_kind = stack.measurement.kind == measurement.kind != Kind.OWN
        if not same_kind or not alike(stack.states, game.states):
            continue
        ours = probabilities(game, measurement)
        theirs = probabilities(game, stack.measurement)
        if measurement.kind == Kind.STANDARD and theirs.without_hint < ours.without_hint - GAP:
            continue
        if theirs.with_hint > ours.with_hint - GAP:
            return stack.measurement
    return measurement


def choice_for(game: Game, progress: Callable[[str], None] = lambda _: None) -> Choice:
    """The standard measurement of a game that can be played. Solving it may take a while."""
    require_playable(game)
    return Choice(solve(game, progress=progress))
