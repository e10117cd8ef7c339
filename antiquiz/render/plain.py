"""Charts and drawings for where there are only lines of text."""

from collections.abc import Iterable

import numpy as np
from rich.console import Console
from rich.text import Text

from .matrices import UNLIMITED, Fitted
from .panels import Chart, Drawing, Panel, Series, Table
from .phrases import rounded

MARGIN = 8
"""The columns to the left of a sketch, which hold the y axis and its labels."""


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


def sketch(chart: Chart, width: int = 70, height: int = 14) -> Text:
    """A chart in ASCII, which any terminal or log can hold: dots for lines, letters for points."""
    canvas = _Canvas(chart, width, height)
    for series in chart.series:
        if series.mark:
            canvas.draw_points(series)
        else:
            canvas.draw_line(series)

    lines = [Text.assemble((chart.title, "bold"), "   ", chart.legend(), "  * both  . theory")]
    level_in_row = {canvas.row(level): f"{level:g}" for level in chart.levels(5)}
    for row, cells in enumerate(canvas.cells):
        y_axis = level_in_row.get(row, "") + " |"
        lines.append(Text.assemble(y_axis.rjust(MARGIN), *cells))
    lines.append(Text("+".rjust(MARGIN) + "-" * width))

    x_labels = ""
    for tick, label in chart.ticks.items():
        start = MARGIN + canvas.column(tick) - len(label) // 2
        x_labels = x_labels.ljust(start) + label
    lines.append(Text(x_labels))
    return Text("\n").join(lines)


class _Canvas:
    """The area inside a chart's axes, as rows of cells. A cell is a character and its tone."""

    def __init__(self, chart: Chart, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self.left = min(chart.ticks)
        self.right = max(chart.ticks)
        self.bottom, self.top = chart.limits()
        self.cells = [[(" ", "")] * width for _ in range(height)]

    def column(self, x: float) -> int:
        share = (x - self.left) / (self.right - self.left)
        return round(share * (self.width - 1))

    def row(self, y: float) -> int:
        share = (self.top - y) / (self.top - self.bottom)
        return round(share * (self.height - 1))

    def draw_line(self, series: Series) -> None:
        for x in np.linspace(self.left, self.right, self.width):
            y = float(np.interp(x, series.x, series.y))
            self.cells[self.row(y)][self.column(x)] = (".", series.tone)

    def draw_points(self, series: Series) -> None:
        """An error bar covers only blanks and dots. Two letters in one cell become a star."""
        for x, y, error in series.points():
            column = self.column(x)
            for row in range(self.row(y + error), self.row(y - error) + 1):
                character, _ = self.cells[row][column]
                if character in " .":
                    self.cells[row][column] = ("|", series.tone)

            row = self.row(y)
            character, _ = self.cells[row][column]
            if character.isalpha():
                self.cells[row][column] = ("*", "")
            else:
                self.cells[row][column] = (series.mark, series.tone)
