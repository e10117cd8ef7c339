"""A chart on the screen: its heading, even axes, lines, marks and error bars."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...views.panels import FAINT, Chart, Series
from .axes import Axis, label_start, x_axis, y_axis
from .grid import DOTTED, Grid, Point, shortened, width_of
from .legend import dashes, heading
from .raster import Raster

FINE_MARKS = ("·", "•")
"""These are drawn as dots of the grid, so that a trace of many points keeps them all."""
ROOMY = 10
"""In fewer rows than this, the labels along x stand in the axis, to save a row."""
FEWEST_COLUMNS = 10


class ChartView(Raster):
    def __init__(self, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.chart: Chart | None = None

    def show(self, chart: Chart) -> None:
        if chart != self.chart:
            self.chart = chart
            self.redraw()

    def draw(self, grid: Grid) -> None:
        if self.chart is not None:
            draw_chart(grid, self.chart)


class Plot(NamedTuple):
    """The part of the grid that lies within the axes."""

    left: int
    top: int
    x: Axis
    y: Axis

    @property
    def bottom(self) -> int:
        """The row of the x axis."""
        return self.top + self.y.cells

    def point(self, x: float, y: float) -> Point:
        return self.left + self.x.place(x), self.bottom - self.y.place(y)

    def cell(self, x: float, y: float) -> tuple[int, int]:
        return self.left + self.x.cell(x), self.bottom - 1 - self.y.cell(y)

    def holds(self, x: float) -> bool:
        return -0.01 <= self.x.place(x) <= self.x.cells + 0.01


def draw_chart(grid: Grid, chart: Chart) -> Plot | None:
    """Fill the grid with the chart, and say where its plot lies, if there is room for one."""
    rows = heading(chart, grid.width, max(grid.height // 5, 2))
    axis_rows = 2 if grid.height >= ROOMY else 1
    plot_rows = grid.height - len(rows) - axis_rows
    if plot_rows < 1 or grid.width < FEWEST_COLUMNS:
        grid.write(0, 0, shortened("No room for the chart", grid.width), FAINT)
        return None
    for row, words in enumerate(rows):
        column = 0
        for text, tone in words:
            grid.write(column, row, text, tone)
            column += width_of(text)

    y = y_axis(*chart.extent(), plot_rows)
    left = max(map(len, y.labels.values()), default=0) + 1
    x = x_axis(chart.ticks, max(grid.width - left, 1), left)
    plot = Plot(left, len(rows), x, y)
    _draw_lines(grid, plot, chart)
    _draw_marks(grid, plot, chart)
    _draw_axes(grid, plot)
    return plot


def _draw_axes(grid: Grid, plot: Plot) -> None:
    for cell in range(plot.y.cells):
        if cell in plot.y.labels:
            text = plot.y.labels[cell] + "┤"
        else:
            text = "│"
        grid.write(plot.left - len(text), plot.bottom - 1 - cell, text, FAINT)

    ticks = "".join("┬" if cell in plot.x.labels else "─" for cell in range(plot.x.cells))
    grid.write(plot.left - 1, plot.bottom, "└" + ticks, FAINT)
    for cell, label in plot.x.labels.items():
        start = label_start(cell, label, grid.width - plot.left, plot.left)
        grid.write(plot.left + start, grid.height - 1, label, FAINT)


def _draw_lines(grid: Grid, plot: Plot, chart: Chart) -> None:
    patterns = dashes(chart)
    lines = [series for series in chart.series if not series.mark]
    # Dotted lines are for comparison, so the others lie on top of them.
    lines.sort(key=lambda line: patterns[line.tone, line.label].pattern != DOTTED)
    for line in lines:
        points = [plot.point(x, y) for x, y, _ in line.points()]
        for piece in _within(points, plot):
            grid.stroke(piece, line.tone, patterns[line.tone, line.label].pattern)


def _within(points: list[Point], plot: Plot) -> Iterator[list[Point]]:
    """The pieces of a line that lie in the plot."""
    edge = 0.001  # the far edge of a cell belongs to the next one
    lows = (plot.left, plot.top)
    highs = (plot.left + plot.x.cells - edge, plot.bottom - edge)
    piece: list[Point] = []
    for start, end in pairwise(points[:1] + points):
        ends = _clipped(start, end, lows, highs)
        if ends is None:
            continue
        if piece and piece[-1] != ends[0]:
            yield piece
            piece = []
        if not piece:
            piece.append(ends[0])
        piece.append(ends[1])
    if piece:
        yield piece


def _clipped(start: Point, end: Point, lows: Point, highs: Point) -> tuple[Point, Point] | None:
    """The part of start + t (end − start), for t from 0 to 1, that lies in a box."""
    if all(lows[0] <= x <= highs[0] and lows[1] <= y <= highs[1] for x, y in (start, end)):
        return start, end
    if not all(map(math.isfinite, (*start, *end))):
        return None
    enters = 0.0
    leaves = 1.0
    for origin, target, low, high in zip(start, end, lows, highs, strict=True):
        if origin != target:
            crossings = [(side - origin) / (target - origin) for side in (low, high)]
            enters = max(enters, min(crossings))
            leaves = min(leaves, max(crossings))
        elif not low <= origin <= high:
            return None
    if enters > leaves:
        return None
    return _between(start, end, enters), _between(start, end, leaves)


def _between(start: Point, end: Point, share: float) -> Point:
    x = (1 - share) * start[0] + share * end[0]
    y = (1 - share) * start[1] + share * end[1]
    return x, y


def _draw_marks(grid: Grid, plot: Plot, chart: Chart) -> None:
    """Where marks of two series meet, the earlier one steps aside, so that both can be seen."""
    marks: dict[tuple[int, int], Series] = {}
    for series in reversed(chart.series):
        if not series.mark:
            continue
        for x, y, error in _shown_points(series, plot):
            if series.mark in FINE_MARKS:
                grid.dot(*plot.point(x, y), series.tone)
                column, row = plot.cell(x, y)
            else:
                column, row = _free_cell(plot.cell(x, y), series, marks, plot)
                marks[column, row] = series
            if error:
                _, top = plot.point(x, y + error)
                _, bottom = plot.point(x, y - error)
                grid.bar(column + 0.5, top, bottom, series.tone)
    for (column, row), series in marks.items():
        grid.write(column, row, series.mark, f"bold {series.tone}")


def _shown_points(series: Series, plot: Plot) -> list[tuple[float, float, float]]:
    """Measurements that would stand shoulder to shoulder are thinned, so that the lines show."""
    points = []
    for x, y, error in series.points():
        if plot.holds(x) and math.isfinite(y + error):
            points.append((x, y, error))
    if series.errors and series.mark not in FINE_MARKS:
        stride = max(math.ceil(2 * len(points) / plot.x.cells), 1)
        return points[::-stride]
    return points


def _free_cell(
    cell: tuple[int, int], series: Series, marks: dict[tuple[int, int], Series], plot: Plot
) -> tuple[int, int]:
    column, row = cell
    for aside in (0, -1, 1, -2, 2):
        is_inside = 0 <= column + aside - plot.left < plot.x.cells
        if is_inside and marks.get((column + aside, row), series) is series:
            return column + aside, row
    return cell
