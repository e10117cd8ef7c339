"""What a player has chosen: a game, and a measurement for it.

A Choice never changes. Each method gives a new one, and a Session says whether it may be taken.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ..core.arrays import alike
from ..core.bloch import XZ_CIRCLE, Circle, circle_of
from ..core.game import Game
from ..core.measurement import (
    LETTERS,
    OPTIMAL_KINDS,
    Kind,
    Measurement,
    arrow_weights,
    on_arrows,
    on_axes,
)
from ..core.paper import LARGEST_K, LARGEST_THETA, PaperGame, paper_game
from ..core.probabilities import probabilities
from ..core.tolerances import GAP
from ..devices.deck import Deck, Request
from ..devices.plans import require_playable
from ..errors import InputError
from ..solver.solution import Solution, solve
from .dragging import drag

THETA_STEP = 5
SMALLEST_THETA = 1
"""Where stepping down stops, since θ = 0° is no game."""


@dataclass(frozen=True, eq=False)
class Choice:
    solution: Solution
    kind: Kind = Kind.STANDARD
    axes: tuple[float, ...] = (0.0,)
    """The one or two axes of the player's own measurement, or its three arrows, in degrees."""
    turning: int = 0
    """Which of those `turn` moves."""

    @property
    def game(self) -> Game:
        return self.solution.game

    @property
    def kinds(self) -> tuple[Kind, ...]:
        """The measurements on offer. Axes of one's own need a qubit."""
        if self.game.dimension == 2:
            return (*OPTIMAL_KINDS, Kind.OWN)
        return OPTIMAL_KINDS

    @property
    def has_arrows(self) -> bool:
        """Whether the player's own measurement is three arrows, and not axes."""
        return len(self.axes) == len(LETTERS)

    @property
    def lettered(self) -> dict[str, float]:
        """The angle of each axis or arrow, by its letter."""
        return dict(zip(LETTERS, self.axes, strict=False))

    @property
    def circle(self) -> Circle:
        """Where the axes or arrows lie: on the circle that holds the states, if there is one."""
        return circle_of(self.game.states) or XZ_CIRCLE

    @cached_property
    def own(self) -> Measurement:
        """Raises InputError if the arrows are no measurement."""
        if self.has_arrows:
            return on_arrows(self.axes, self.circle)
        return on_axes(self.lettered, circle=self.circle)

    @property
    def weights(self) -> tuple[float, ...]:
        """The weight of each arrow, or of either end of each axis. It raises as `own` does."""
        if self.has_arrows:
            return arrow_weights(self.axes)
        return tuple(1 / len(self.axes) for _ in self.axes)

    @cached_property
    def own_objection(self) -> str:
        """Why the player's arrows are no measurement, whichever kind is picked. Empty if they are.

        Arrows may stand like that, since the way from one measurement to another can lead there.
        """
        try:
            self.of_kind(Kind.OWN)
        except InputError as error:
            return str(error)
        return ""

    @property
    def objection(self) -> str:
        """Why what is picked is no measurement. Unless this is empty, `measurement` raises it."""
        if self.kind == Kind.OWN:
            return self.own_objection
        return ""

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
        if self.kind == Kind.OWN and not self.objection:
            kinds.append(Kind.OWN)
        return [(self.game, self.of_kind(kind)) for kind in kinds]

    # Another measurement

    def pick(self, kind: Kind) -> Self:
        if kind not in self.kinds:
            raise InputError("Axes of your own need a qubit. This game has a larger system.")
        return replace(self, kind=kind)

    def along(self, *axes: float) -> Self:
        """One axis, two axes for a coin to pick from, or three arrows."""
        if not 1 <= len(axes) <= len(LETTERS):
            raise InputError("Give one or two axes, or three arrows.")
        within_a_half_turn = tuple(180 - (180 - axis) % 360 for axis in axes)
        turning = min(self.turning, len(axes) - 1)
        return replace(self.pick(Kind.OWN), axes=within_a_half_turn, turning=turning)

    def turn(self, degrees: float) -> Self:
        axes = list(self.axes)
        axes[self.turning] += degrees
        return self.along(*axes)

    def toggle_second_axis(self) -> Self:
        first = self.axes[0]
        if len(self.axes) != 2:
            second = first - 90
        elif self.kind == Kind.OWN:
            return self.along(first)
        else:  # two axes were set up earlier, and another measurement was picked since
            second = self.axes[1]
        return replace(self.along(first, second), turning=1)

    def toggle_arrows(self) -> Self:
        """To three evenly spaced arrows that start at the first axis, or back to that axis."""
        first = self.axes[0]
        if not self.has_arrows:
            return self.along(first, first + 120, first + 240)
        if self.kind == Kind.OWN:
            return self.along(first)
        return self.pick(Kind.OWN)  # the arrows that were set up earlier

    def other_axis(self) -> Self:
        return replace(self, turning=(self.turning + 1) % len(self.axes))

    def dragged(self, degrees: float, started: bool) -> Self:
        """With an arrow, or an end of an axis, where the mouse is. A drag starts at the nearest."""
        ends = 1 if self.has_arrows else 2
        held, angle = drag(self.axes, ends, degrees, None if started else self.turning)
        axes = list(self.axes)
        axes[held] = round(angle)
        return replace(self.along(*axes), turning=held)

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
            held = decks_version_of(deck, self.game, solution.measurement(kind))
            solution = solution.with_measurement(held)
        return replace(self, solution=solution)

    def playable_from(self, deck: Deck) -> Self:
        """A measurement that the deck has shots of, if a player can pick one. Otherwise this."""
        candidates = [self.pick(kind) for kind in OPTIMAL_KINDS]
        if Kind.OWN in self.kinds:
            for stack in deck.stacks:
                axes = _axes_of(stack.measurement, self.circle)
                if axes:
                    candidates.append(self.along(*axes))
        for candidate in candidates:
            if not candidate.objection and deck.find(candidate.game, candidate.measurement):
                return candidate
        return self


def directions(measurement: Measurement, circle: Circle) -> dict[str, float]:
    """The angle on this circle of each outcome that can occur, in degrees."""
    up, right = circle
    angles = {}
    for outcome, vector in measurement.bloch_vectors.items():
        angles[outcome] = math.degrees(math.atan2(vector @ right, vector @ up))
    return angles


def _axes_of(measurement: Measurement, circle: Circle) -> list[float]:
    """The only axes or arrows on this circle that could give the measurement, if any could."""
    angles = directions(measurement, circle)
    ends = list(angles.values())
    if len(measurement.outcomes) == len(LETTERS) and len(ends) > 1:
        # An arrow with no weight may point anywhere off the axis of the other two.
        return [angles.get(outcome, ends[0] + 90) for outcome in measurement.outcomes]
    if len(ends) in (2, 4):  # one axis or two, each with its plus end first
        return ends[::2]
    return []


def decks_version_of(deck: Deck, game: Game, measurement: Measurement) -> Measurement:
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
