"""Charts and drawings for where there are only lines of text."""

from collections.abc import Iterable

import numpy as np
from rich.console import Console
from rich.text import Text

from .chart import draw_chart
from .grid import Grid
from .matrices import UNLIMITED, Fitted
from .panels import Chart, Drawing, Panel, Series, Table
from .phrases import rounded

ASCII = str.maketrans("▀▄█˙·╵╷│┤└┬─", "'.:'.|||+++-") | {ord("╌"): "- "}
"""For each sign that a chart without braille is drawn with."""


def in_words(panel: Panel) -> Table | Text:
    """What a screen reader can read: a drawing's description, or some of a chart's values."""
    if isinstance(panel, Drawing):
        return Text(panel.words)
    if isinstance(panel, Chart):
        return _chart_as_table(panel)
    if isinstance(panel, Fitted):
        return _fitted(panel)
    return panel


def _fitted(text: Fitted) -> Text:
    """Laid out for the terminal. Whatever reads a pipe can do its own wrapping."""
    console = Console()
    lines = text.at_width(console.width if console.is_terminal else UNLIMITED, plain=True)
    lines.no_wrap = True  # only code and matrices can still be too long, and a break spoils them
    return lines


def _chart_as_table(chart: Chart) -> Table:
    names = {series.tone: series.name or series.label for series in chart.series if series.label}
    ticks = {tick: label for tick, label in chart.ticks.items() if label}
    lines = [series for series in chart.series if not series.mark and series.tone in names]
    measured = [series for series in chart.series if series.places]
    if not measured:
        rows = [[names[line.tone], *_heights(line, ticks)] for line in lines]
        return Table(chart.title, ["", *ticks.values()], rows)

    # Nothing was measured between the points, so take the point that is nearest to each tick.
    measured_at = np.array(measured[0].x)
    nearest = sorted({int(np.abs(measured_at - tick).argmin()) for tick in ticks})
    rows = []
    for line in lines:
        rows.append([f"{names[line.tone]}, theory", *_heights(line, measured_at[nearest])])
    for series in measured:
        values = [f"{series.y[point]:.2f} ± {series.errors[point]:.2f}" for point in nearest]
        rows.append([names[series.tone], *values])
    places = [measured[0].places[point] for point in nearest]
    return Table(chart.title, ["", *places], rows)


def _heights(line: Series, positions: Iterable[float]) -> list[str]:
    heights = [np.interp(x, line.x, line.y) for x in positions]
    return [f"{rounded(height, 2):.2f}" for height in heights]


def sketch(chart: Chart, width: int = 78, height: int = 18) -> Text:
    """A chart drawn in ASCII, which any terminal or log can hold."""
    grid = Grid(width, height, braille=False)
    draw_chart(grid, chart)
    lines = []
    for pieces in grid.lines():
        line = Text.assemble(*((text.translate(ASCII), tone) for text, tone in pieces))
        line.rstrip()
        lines.append(line)
    return Text("\n").join(lines)
