"""What a step shows: an exhibit, with its dials and their trace, or rounds to play."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from ..core.measurement import Kind
from ..core.tolerances import ROUNDING
from ..errors import InputError
from ..play.asking import Questions
from ..play.choice import Choice
from ..play.dragging import drag
from ..play.session import Freedom
from ..render.panels import Chart, Panel, Series
from ..views.notation import TONES

Values = tuple[float, ...]
"""Where each dial of an exhibit stands."""

LEAP = 10
SEEN = "•"
PRESENT = "◆"
BLANK = " "
HIGHEST = 100
"""No score is above 100%, or below 0."""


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


class Exhibit:
    """Pictures, tables and text that stand beside a step.

    `view` gives the panels for the dial's value, which is 0 if there is no dial. With several
    dials it takes a value for each, and then the place of the one being turned.
    """

    def __init__(
        self,
        view: Callable[..., list[Panel]],
        *dials: Dial,
        slow: bool = False,
        scoring: Scoring | None = None,
    ) -> None:
        self.view = view
        self.dials = dials
        self.starts = tuple(dial.start for dial in dials)
        self.slow = slow
        """Whether `view` runs a simulator, or solves a game other than the paper's, which is quick.

        The app then calls it in the background.
        """
        self.scoring = scoring
        """If the dials change a score, which then leaves a trace."""
        self.printable = not slow and not dials

    def panels(self, values: Values, turning: int | None) -> list[Panel]:
        """With no values, the dials stand where they start."""
        values = values or self.starts or (0,)
        if len(self.dials) > 1:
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


class Turning:
    """The part of a `LessonVisit` that keys and the mouse turn."""

    def _take_dials(self, show: Show | None) -> None:
        """Start on the dials of what a step shows, if it has any."""
        self.dials: tuple[Dial, ...] = ()
        self.values: Values = ()
        """Where each dial stands."""
        self.turning = 0
        """The place of the dial that is being turned."""
        self._scoring: Scoring | None = None
        if isinstance(show, Exhibit):
            self._scoring = show.scoring
            self.dials = show.dials
            self.values = show.starts
        self._seen: dict[Values, float | None] = {self.values: None}
        """Where the dials have stood, with the score there once it is known."""

    @property
    def dial(self) -> Dial | None:
        """The one that is being turned."""
        return self.dials[self.turning] if self.dials else None

    @property
    def value(self) -> float:
        """Where that dial stands."""
        return self.values[self.turning] if self.dials else 0.0

    def turn(self, stops: int) -> None:
        if self.dial:
            self.turn_to(self.dial.turned(self.value, stops))

    def turn_to(self, value: float) -> None:
        """Set the dial that is being turned to the stop that is nearest to this value."""
        if self.dial is None:
            return
        values = list(self.values)
        values[self.turning] = self.dial.nearest(value)
        self._stand_at(tuple(values))

    def turn_all_to(self, values: Values) -> None:
        if len(values) != len(self.dials):
            raise InputError(f"Give one value, or one for each of the {len(self.dials)} dials.")
        pairs = zip(self.dials, values, strict=True)
        self._stand_at(tuple(dial.nearest(value) for dial, value in pairs))

    def _stand_at(self, values: Values) -> None:
        self.values = values
        self._seen.setdefault(values)

    def next_dial(self, by: int = 1) -> None:
        if self.dials:
            self.turning = (self.turning + by) % len(self.dials)

    @property
    def can_drag(self) -> bool:
        """Whether the dials are angles on the picture."""
        return bool(self.dials) and all(dial.ends for dial in self.dials)

    def drag(self, degrees: float, started: bool) -> None:
        """Follow the mouse, in degrees clockwise from the top. It starts at the nearest dial."""
        if self.dial and self.can_drag:
            held = None if started else self.turning
            self.turning, angle = drag(self.values, self.dial.ends, degrees, held)
            self.turn_to(self.dial.nearest_angle(angle))

    def trace(self) -> Chart | None:
        """The scores seen so far at this step, if its dials change a score."""
        scoring = self._scoring
        if scoring is None:
            return None
        scores = {}
        others = _without(self.values, self.turning)
        for values, score in self._seen.items():
            if score is None:
                score = self._seen[values] = scoring.at(*values)
            # Of several dials, only what was seen with the others where they are now.
            if score is not None and _without(values, self.turning) == others:
                scores[scoring.position(values[self.turning])] = score
        return _trace(scoring, scores, scoring.position(self.value))


def _trace(scoring: Scoring, scores: dict[float, float], here: float) -> Chart:
    """The scores against the positions of one dial, with a mark where it stands."""
    positions = sorted(scores)
    heights = [scores[position] for position in positions]

    ticks = _ticks(scoring)
    ends = (min(ticks), max(ticks))
    # A chart spans what is drawn on it, so two blanks in its corners hold the y axis still.
    series = [Series("", "", ends, _widened(scoring.window, heights), mark=BLANK)]
    if scoring.standard is not None:
        level = (scoring.standard, scoring.standard)
        series.append(Series(Kind.STANDARD, TONES[Kind.STANDARD], ends, level))
    tone = TONES[Kind.OWN]
    if positions:
        series.append(Series("", tone, positions, heights, mark=SEEN))
    if here in scores:
        series.append(Series("", f"bold {tone}", [here], [scores[here]], mark=PRESENT))
    return Chart(scoring.title, ticks, series)


def _without(values: Values, place: int) -> Values:
    return values[:place] + values[place + 1 :]


def _ticks(scoring: Scoring) -> dict[float, str]:
    """Two ticks without a label leave room for a point at either end."""
    first = scoring.ticks[0]
    last = scoring.ticks[-1]
    room = (last - first) / 40
    ticks = {first - room: ""}
    for tick in scoring.ticks:
        ticks[tick] = f"{tick:g}{scoring.unit}"
    ticks[last + room] = ""
    return ticks


def _widened(window: tuple[float, float], scores: list[float]) -> tuple[float, float]:
    """Each end goes twice as far from the middle until all scores fit, so it seldom moves."""
    low, high = window
    middle = (low + high) / 2
    for score in scores:
        while score < low - ROUNDING:
            low -= middle - low
        while score > high + ROUNDING:
            high += high - middle
    return max(low, 0), min(high, HIGHEST)
