"""The scores that a learner has seen while turning a dial, as a chart that fills in."""

import math
from collections.abc import Callable, Collection

from ..core.measurement import Kind
from ..immutable import Immutable
from ..tolerances import ROUNDING
from ..views.panels import TONES, Chart, Series

Values = tuple[float, ...]
"""Where each dial of an exhibit stands."""

SEEN = "•"
PRESENT = "◆"
BLANK = " "
HIGHEST = 100
"""No score is above 100%, or below 0."""


class Scoring(Immutable):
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


def trace(scoring: Scoring, seen: Collection[Values], present: Values, turning: int) -> Chart:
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
