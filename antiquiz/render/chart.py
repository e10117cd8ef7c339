"""A chart in terminal cells: its axes, its heading, and its lines, marks and error bars.

The axes are even: equal steps take equal numbers of cells, and each label is in the middle of one.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .grid import DOTTED, SOLID, Grid, Line, Point, shortened, width_of
from .panels import FAINT, Chart, Series

# The axes

SMALLEST_RANGE = 0.1
"""Of y. A flat line needs a scale too, and rounding error must not look like a hill."""
FULL_ENOUGH = 0.8
"""Labels along x are thinned out if, to space them evenly, the plot would fill less than this."""


@dataclass(frozen=True)
class Axis:
    start: float
    """The value in the middle of the first cell, at the left or at the bottom."""
    unit: float
    """The change in value from one cell to the next."""
    cells: int
    labels: dict[int, str]
    """By cell."""

    def place(self, value: float) -> float:
        """In cells from the outer edge of the first."""
        return (value - self.start) / self.unit + 0.5

    def cell(self, value: float) -> int:
        return min(max(math.floor(self.place(value)), 0), self.cells - 1)


def _y_axis(low: float, high: float, rows: int) -> Axis:
    """Of the even axes with round labels that hold low to high, the one that reads best."""
    missing = max(SMALLEST_RANGE - (high - low), 0)
    low -= missing / 2
    high += missing / 2
    best_spacing = min(max(rows / 5, 2), 6)

    def merit(axis: Axis) -> tuple[int, float]:
        filled = (high - low) / (axis.unit * rows)
        spacing = rows / max(len(axis.labels), 1)
        return min(len(axis.labels), 2), filled - 0.3 * abs(math.log(spacing / best_spacing))

    return max(_y_axes(low, high, rows), key=merit)


def _y_axes(low: float, high: float, rows: int) -> Iterator[Axis]:
    """For each round step, the axis that gives it the most rows."""
    finest = math.floor(math.log10((high - low) / rows))
    for power in range(finest, finest + 4):
        for digit in (1, 2, 5):
            step = digit * 10.0**power
            most = min(math.floor(rows * step / (high - low)), rows)
            for spacing in range(most, 0, -1):
                unit = step / spacing
                spare = rows - 1 - (round(high / unit) - round(low / unit))
                if spare >= 0:
                    # Count in rows from zero. Spare rows do not take a positive chart below it.
                    bottom = round(low / unit) - spare // 2
                    if round(low / unit) >= 0:
                        bottom = max(bottom, 0)
                    labels = {}
                    for row in range(-bottom % spacing, rows, spacing):
                        labels[row] = f"{(bottom + row) * unit:.{max(-power, 0)}f}"
                    yield Axis(bottom * unit, unit, rows, labels)
                    break


def _x_axis(ticks: dict[float, str], columns: int, margin: int) -> Axis:
    """From the first tick to the last, with as many of their labels as stay apart.

    The first label may reach into the `margin`, the columns to the left of the axis.
    """
    first = min(ticks, default=0)
    last = max(ticks, default=0)
    if first == last:
        first -= 1
        last += 1
    finest_unit = (last - first) / max(columns - 1, 1)
    labelled = sorted(tick for tick, label in ticks.items() if label)
    for stride in range(1, len(labelled) + 1):
        kept = labelled[::stride]
        unit = _even_unit(kept, finest_unit)
        # The first label is in the middle of a cell, and so then are the others.
        start = kept[0] - unit * round((kept[0] - first) / unit)
        cells = min(round((last - start) / unit) + 1, columns)
        labels = {round((tick - start) / unit): ticks[tick] for tick in kept}
        is_full = finest_unit / unit >= FULL_ENOUGH
        if is_full and len(labels) == len(kept) and _stay_apart(labels, columns, margin):
            return Axis(start, unit, cells, labels)
    return Axis(first, finest_unit, columns, {})


def _even_unit(ticks: list[float], finest: float) -> float:
    """The finest unit that goes a whole number of times into each gap between the ticks."""
    gaps = [after - before for before, after in pairwise(ticks)]
    if not gaps:
        return finest
    are_equal = math.isclose(min(gaps), max(gaps))
    for cells in range(math.floor(min(gaps) / finest + 1e-9), 0, -1):
        unit = min(gaps) / cells
        divides = all(abs(math.remainder(gap, unit)) < 1e-6 * unit for gap in gaps)
        if divides and (are_equal or finest / unit >= FULL_ENOUGH):
            return unit
    return finest  # the ticks have no common step, so each goes to its nearest cell


def _label_start(cell: int, label: str, columns: int, margin: int) -> int:
    """A label along x is centred on its cell, unless it would then be cut at an edge."""
    width = width_of(label)
    return max(min(cell - (width - 1) // 2, columns - width), -margin)


def _stay_apart(labels: dict[int, str], columns: int, margin: int) -> bool:
    end = -margin - 1
    for cell, label in labels.items():
        start = _label_start(cell, label, columns, margin)
        if start <= end:
            return False
        end = start + width_of(label)
    return end <= columns


# The heading, and the patterns that tell lines apart without colour

GAP = "  "
SHORTEST_WORD = 3


@dataclass(frozen=True)
class Dash:
    pattern: str
    sample: str
    """What stands for it in the legend."""


UNBROKEN = Dash(SOLID, "──")
DASHES = Dash("####  ", "╌╌")
DOTS = Dash(DOTTED, "··")
DASH_DOT = Dash("#######  #  ", "─·")
DASH_DOT_DOT = Dash("#######  #  #  ", "─··")
USUAL = {FAINT: DOTS, "blue": DASHES}
"""These keep their pattern from chart to chart."""


def _dashes(chart: Chart) -> dict[tuple[str, str], Dash]:
    """A pattern for each tone and label among the lines. Up to five are all different."""
    lines = dict.fromkeys((series.tone, series.label) for series in chart.series if not series.mark)
    chosen: dict[tuple[str, str], Dash] = {}
    for tone, label in sorted(lines, key=lambda line: line[0] not in USUAL):
        wishes = [USUAL.get(tone, UNBROKEN), DASH_DOT, DASHES, DOTS, DASH_DOT_DOT, UNBROKEN]
        unused = [dash for dash in wishes if dash not in chosen.values()]
        chosen[tone, label] = (unused or wishes)[0]
    return chosen


def _heading(chart: Chart, width: int, most_rows: int) -> list[Line]:
    """The title and the legend, in rows. Words are shortened until they fit; numbers never are."""
    title: list[Line] = []
    if chart.title:
        title.append([(shortened(chart.title, width), "bold")])
    for legend in _legends(chart):
        apart = title + _wrapped(legend, width)
        rows = min(apart, _wrapped(title + legend, width), key=len)
        if len(rows) <= most_rows and all(_width(row) <= width for row in rows):
            return rows
    # The marks must stay explained, even if that takes rows from the plot.
    return [_cut(row, width) for row in rows]


def _legends(chart: Chart) -> Iterator[list[Line]]:
    """The entries in full, and then ever shorter."""
    labelled = [series for series in chart.series if series.label]
    patterns = _dashes(chart)
    longest = max((len(series.label) for series in labelled), default=0)
    yield [_entry(series, series.label, patterns) for series in labelled]
    for letters in range(min(longest, 12), SHORTEST_WORD - 1, -1):
        yield [_entry(series, _abridged(series.label, letters), patterns) for series in labelled]
    yield [_entry(series, _one_word(series.label), patterns) for series in labelled]


def _abridged(label: str, letters: int) -> str:
    """With each longer word cut to this many letters."""
    return re.sub(rf"([^\W\d]{{{letters}}})[^\W\d]{{2,}}", r"\1…", label)


def _one_word(label: str) -> str:
    """The start of the first word, and any numbers."""
    words = _abridged(label, SHORTEST_WORD).split()
    kept = words[:1] + [word for word in words[1:] if re.search(r"\d", word)]
    if kept and kept != words and not kept[0].endswith("…"):
        kept[0] += "…"
    return " ".join(kept)


def _entry(series: Series, label: str, patterns: dict[tuple[str, str], Dash]) -> Line:
    """A series of marks also explains the line without a label that has its tone."""
    tone = series.tone
    if not series.mark:
        return [(f"{patterns[tone, series.label].sample} {label}", tone)]
    entry = []
    if (tone, "") in patterns:
        entry.append((f"{patterns[tone, ''].sample} ", tone))
    if label.startswith(series.mark):  # that letter serves as both
        rest = label.removeprefix(series.mark)
        return [*entry, (series.mark, f"bold underline {tone}"), (rest, tone)]
    return [*entry, (series.mark, f"bold {tone}"), (f" {label}", tone)]


def _wrapped(entries: list[Line], width: int) -> list[Line]:
    rows: list[Line] = []
    for entry in entries:
        if rows and _width(rows[-1]) + len(GAP) + _width(entry) <= width:
            rows[-1] += [(GAP, ""), *entry]
        else:
            rows.append(list(entry))
    return rows


def _cut(row: Line, width: int) -> Line:
    kept = []
    for text, tone in row:
        if width > 0:
            kept.append((shortened(text, width), tone))
        width -= width_of(text)
    return kept


def _width(words: Line) -> int:
    return sum(width_of(text) for text, _ in words)


# The plot

FINE_MARKS = ("·", "•")
"""These are drawn as dots of the grid, so that a trace of many points keeps them all."""
ROOMY = 10
"""In fewer rows than this, the labels along x stand in the axis, to save a row."""
FEWEST_COLUMNS = 10


@dataclass(frozen=True)
class Plot:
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
    rows = _heading(chart, grid.width, max(grid.height // 5, 2))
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

    y = _y_axis(*chart.extent(), plot_rows)
    left = max(map(len, y.labels.values()), default=0) + 1
    x = _x_axis(chart.ticks, max(grid.width - left, 1), left)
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
        start = _label_start(cell, label, grid.width - plot.left, plot.left)
        grid.write(plot.left + start, grid.height - 1, label, FAINT)


def _draw_lines(grid: Grid, plot: Plot, chart: Chart) -> None:
    patterns = _dashes(chart)
    lines = [series for series in chart.series if not series.mark and len(series.x)]
    # Dotted lines are for comparison, so the others lie on top of them.
    lines.sort(key=lambda line: patterns[line.tone, line.label].pattern != DOTTED)
    for line in lines:
        grid.stroke(_path(line, plot), line.tone, patterns[line.tone, line.label].pattern)


def _path(line: Series, plot: Plot) -> list[Point]:
    """The points of a line, and one in each column. Too low, it hides behind the x axis."""
    columns = plot.x.start + plot.x.unit * np.arange(plot.x.cells)
    xs = np.union1d(line.x, columns)
    ys = np.interp(xs, line.x, line.y, left=np.nan, right=np.nan)
    behind_the_axis = plot.y.start - plot.y.unit
    path = []
    for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
        if plot.holds(x) and math.isfinite(y):
            path.append(plot.point(x, max(y, behind_the_axis)))
    return path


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
