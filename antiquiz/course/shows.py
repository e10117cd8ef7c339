"""What a step's `show:` setting gives: an exhibit, perhaps with a dial, or rounds to play."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from ..play.choice import Choice
from ..play.session import Freedom
from ..views.panels import Panel

LEAP = 10


@dataclass(frozen=True)
class Dial:
    """A number that the learner turns. It stops only at `values`, which are in rising order."""

    name: str
    """What is turned, as it stands in a sentence: "the axis"."""
    values: tuple[float, ...]
    start: float

    def nearest(self, value: float) -> float:
        return min(self.values, key=lambda stop: abs(stop - value))

    @property
    def leap(self) -> int:
        """The stops that Shift with an arrow key moves: about ten units, in 1 to 10 stops."""
        gaps = [high - low for low, high in pairwise(self.values)]
        stops = round(LEAP / min(gaps, default=1))
        return min(max(stops, 1), LEAP)

    def turned(self, value: float, stops: int) -> float:
        """The value this many stops further on. The dial goes no further than its ends."""
        place = self.values.index(self.nearest(value)) + stops
        last = len(self.values) - 1
        return self.values[min(max(place, 0), last)]


@dataclass(frozen=True)
class Exhibit:
    """Pictures, tables and text that stand beside a step."""

    view: Callable[[float], list[Panel]]
    """The panels to show, for the dial's value. Without a dial that value is 0."""
    dial: Dial | None = None
    slow: bool = False
    """Whether `view` runs a simulator, or solves a game other than the paper's, which is quick.

    The app then calls it in the background.
    """


@dataclass(frozen=True)
class Rounds:
    """Rounds of the game itself. `freedom` is what the learner may change."""

    choice: Choice
    count: int
    freedom: Freedom
    backend: str


def still(*panels: Panel) -> Exhibit:
    """An exhibit with no dial."""
    return Exhibit(lambda _: list(panels))
