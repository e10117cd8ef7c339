"""The dials of the step at hand: where they stand, how they move, and the trace they leave."""

from collections.abc import Collection

from ..core.measurement import Kind
from ..core.tolerances import ROUNDING
from ..errors import InputError
from ..play.dragging import drag
from ..render.panels import Chart, Series
from ..views.notation import TONES
from .exhibit import Dial, Exhibit, Scoring, Show, Values

SEEN = "•"
PRESENT = "◆"
BLANK = " "
HIGHEST = 100
"""No score is above 100%, or below 0."""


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
        self._seen = {self.values}

    @property
    def dial(self) -> Dial | None:
        """The one that is being turned."""
        if not self.dials:
            return None
        return self.dials[self.turning]

    @property
    def value(self) -> float:
        """Where that dial stands."""
        if not self.dials:
            return 0.0
        return self.values[self.turning]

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
        self._seen.add(values)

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
        if self._scoring is None:
            return None
        return _trace(self._scoring, self._seen, self.values, self.turning)


def _trace(scoring: Scoring, seen: Collection[Values], present: Values, turning: int) -> Chart:
    """The score against one dial. Of several, only what was seen with the others where they are."""
    scores = {}
    for values in seen:
        if _without(values, turning) == _without(present, turning):
            score = scoring.at(*values)
            if score is not None:
                scores[scoring.position(values[turning])] = score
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
    score = scoring.at(*present)
    if score is not None:
        here = scoring.position(present[turning])
        series.append(Series("", f"bold {tone}", [here], [score], mark=PRESENT))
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
