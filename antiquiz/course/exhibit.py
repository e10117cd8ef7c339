"""What a step's `show:` setting gives: an exhibit, perhaps with dials, or rounds to play."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from ..play.asking import Questions
from ..play.choice import Choice
from ..play.session import Freedom
from ..render.panels import Panel

Values = tuple[float, ...]
"""Where each dial of an exhibit stands."""

LEAP = 10


@dataclass(frozen=True)
class Scoring:
    """The score that an exhibit's dials change, and the axes to plot it on."""

    title: str
    at: Callable[..., float | None]
    """The score for the dials' values. It is quick, and None if there is none, or none yet."""
    ticks: tuple[float, ...]
    window: tuple[float, float]
    """The scores that the chart spans at first. It must not depend on where the peak is."""
    unit: str = "°"
    standard: float | None = None
    """The standard measurement's score, to be drawn as a level line."""
    half_turn: bool = False
    """Whether the dial is an axis, whose score repeats after 180°."""

    def position(self, value: float) -> float:
        if self.half_turn:
            return math.remainder(value, 180)
        return value


@dataclass(frozen=True)
class Dial:
    """A number that the learner turns. It stops only at `values`, which are in rising order."""

    name: str
    """What is turned, as it stands in a sentence: "the axis"."""
    values: tuple[float, ...]
    start: float
    ends: int = 0
    """If the dial is an angle on the picture, the ends to drag it by: an axis has two."""
    endless: bool = False
    """Whether it is an angle that goes on from its last stop to its first."""

    def nearest(self, value: float) -> float:
        if self.endless:
            return self.nearest_angle(value)
        return min(self.values, key=lambda stop: abs(stop - value))

    def nearest_angle(self, degrees: float) -> float:
        return min(self.values, key=lambda stop: abs(math.remainder(stop - degrees, 360)))

    @property
    def leap(self) -> int:
        """The stops that Shift with an arrow key moves: about ten units, in 1 to 10 stops."""
        gaps = [high - low for low, high in pairwise(self.values)]
        stops = round(LEAP / min(gaps, default=1))
        return min(max(stops, 1), LEAP)

    def turned(self, value: float, stops: int) -> float:
        """The value this many stops further on. Only an endless dial passes its last stop."""
        place = self.values.index(self.nearest(value)) + stops
        if self.endless:
            return self.values[place % len(self.values)]
        last = len(self.values) - 1
        return self.values[min(max(place, 0), last)]


@dataclass(frozen=True)
class Exhibit:
    """Pictures, tables and text that stand beside a step."""

    view: Callable[..., list[Panel]]
    """The panels to show, for the dial's value. Without a dial that value is 0.

    With several dials it takes a value for each, and then the place of the one being turned.
    """
    dial: Dial | None = None
    slow: bool = False
    """Whether `view` runs a simulator, or solves a game other than the paper's, which is quick.

    The app then calls it in the background.
    """
    more_dials: tuple[Dial, ...] = ()
    scoring: Scoring | None = None
    """If the dials change a score, which then leaves a trace."""

    @property
    def dials(self) -> tuple[Dial, ...]:
        if self.dial is None:
            return ()
        return (self.dial, *self.more_dials)

    @property
    def printable(self) -> bool:
        return not self.slow and not self.dial

    @property
    def starts(self) -> tuple[float, ...]:
        return tuple(dial.start for dial in self.dials)

    def panels(self, values: tuple[float, ...], turning: int | None) -> list[Panel]:
        """With no values, the dials stand where they start."""
        values = values or self.starts or (0,)
        if self.more_dials:
            return self.view(*values, turning)
        return self.view(*values)


@dataclass(frozen=True)
class Rounds:
    """Rounds of the game itself. `freedom` is what the learner may change."""

    choice: Choice
    count: int
    freedom: Freedom
    backend: str


Show = Exhibit | Rounds | Questions
"""What a step can show. The last two are played, and take the whole screen."""


def still(*panels: Panel) -> Exhibit:
    """An exhibit with no dial."""
    return Exhibit(lambda _: list(panels))
