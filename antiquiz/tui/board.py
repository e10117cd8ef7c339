"""Panels on the screen: drawings, plots, and rows of these with tables and text."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import cast

from rich.cells import cell_len
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widget import Widget
from textual_hires_canvas import Canvas, HiResMode
from textual_plot import NumericAxisFormatter, PlotWidget

from ..views.panels import Chart, Drawing, Marker, Panel, Table
from .app import Antiquiz
from .page import Scroll, TextView


def _mode(widget: Widget) -> HiResMode:
    return HiResMode.BRAILLE if cast(Antiquiz, widget.app).braille else HiResMode.HALFBLOCK


class DrawingView(Canvas):
    def __init__(self, drawing: Drawing) -> None:
        super().__init__(1, 1)
        self.drawing = drawing

    def show(self, drawing: Drawing) -> None:
        if drawing != self.drawing:
            self.drawing = drawing
            self.on_resize()

    def on_resize(self) -> None:
        width, height = self.size
        longest = max(
            (cell_len(mark.label) for mark in self.drawing.marks if mark.symbol), default=0
        )
        # In rows, and twice that in columns.
        # A whole number of dots would leave a bump at each extreme.
        radius = max(min((height - 2) / 2, (width - 2 * min(longest, 5) - 3) / 4), 1) - 0.02

        def at(x: float, y: float) -> tuple[float, float]:
            return width // 2 + 0.5 + 2 * radius * x, (height - 1) // 2 + 0.5 - radius * y

        with self.batch_refresh():
            self.reset(self.size)
            for tone, points in self.drawing.strokes:
                ends = [at(*point) for point in points]
                self.draw_hires_lines([(*a, *b) for a, b in pairwise(ends)], _mode(self), tone)
            taken: set[tuple[int, int]] = set()
            spots = [
                (mark, int(x), int(y))
                for mark in self.drawing.marks
                for x, y in [at(mark.x, mark.y)]
            ]
            for mark, x, y in sorted(spots, key=lambda spot: spot[0].symbol == "★"):
                if mark.symbol:
                    self.set_pixel(x, y, mark.symbol, mark.tone.replace("strike", ""))
                    taken.add((x, y))
            for mark, x, y in spots:
                self._label(mark, x, y, taken)

    def _label(self, mark: Marker, x: int, y: int, taken: set[tuple[int, int]]) -> None:
        """Outside the circle for a symbol, else on the spot. If that is taken, then nearby."""
        if not (cells := _cells(mark.label, self.size.width // 3)):
            return
        inside = x - 1 - len(cells) if mark.x > 0 else x + 2
        if mark.symbol and abs(mark.y) > 0.93:
            y -= 1 if mark.y > 0 else -1
        if mark.symbol and abs(mark.x) > 0.01:
            cells = [" ", *cells] if mark.x > 0 else [*cells, " "]
            x = x + 1 if mark.x > 0 else x - len(cells)
        elif mark.symbol and abs(mark.y) <= 0.93:
            x += 2
        else:
            x -= len(cells) // 2
        outside = max(min(x, self.size.width - len(cells)), 0)
        places = [(outside, y), *([(inside, y)] if mark.symbol and inside >= 0 else [])]
        for x, row in places + [(outside, y + shift) for shift in (1, -1, 2, -2)]:
            wanted = {(x + i, row) for i in range(len(cells))}
            if 0 <= row < self.size.height and not wanted & taken:
                taken |= wanted | {(x - 1, row), (x + len(cells), row)}
                for i, cell in enumerate(cells):
                    self.set_pixel(x + i, row, cell, mark.tone if cell != " " else "")
                return


@lru_cache(maxsize=512)
def _cells(label: str, most: int) -> list[str]:
    """A string for each cell of the screen: a wide letter takes two cells, and an accent none."""
    text, cells = Text(label), list[str]()
    text.truncate(max(most, 2), overflow="ellipsis")
    for letter in text.plain:
        if cell_len(letter):
            cells += [letter, ""][: cell_len(letter)]
        elif cells:
            cells[-1] += letter
    return cells


class Ticks(NumericAxisFormatter):
    def __init__(self, labels: dict[float, str]) -> None:
        super().__init__()
        self.labels = labels

    def get_labels_for_ticks(self, ticks: Sequence[float]) -> list[str]:
        return [self.labels[tick] for tick in ticks]


class ChartView(Vertical):
    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self.chart, self._legend, self._plot = (
            chart,
            TextView(),
            PlotWidget(allow_pan_and_zoom=False),
        )
        self._plot.can_focus = False

    def compose(self) -> ComposeResult:
        yield self._legend
        yield self._plot

    def on_mount(self) -> None:
        self._plot.margin_top, self._plot.margin_bottom, self._plot.margin_left = 0, 1, 6
        self._draw()

    def on_resize(self) -> None:
        self._draw()

    def show(self, chart: Chart) -> None:
        if chart != self.chart:
            self.chart = chart
            if self.is_mounted:
                self._draw()
                # Left to the next frame, this would fill the canvas a frame too late.
                self._plot.render()

    def _draw(self) -> None:
        chart, plot = self.chart, self._plot
        legend = Text.assemble((chart.title, "bold"), "  ", chart.legend())
        self._legend.show(
            legend if legend.cell_len <= self.size.width else Text(chart.title, "bold")
        )
        plot.clear()
        for series in chart.series:
            if series.mark:
                stride = -(
                    -2 * len(series.x) // max(self.size.width - 10, 10)
                )  # leave the lines room to show
                x, y, errors = zip(*series.points()[::-stride], strict=True)
                plot.errorbar(
                    x,
                    y,
                    None,
                    errors if series.errors else None,
                    series.mark,
                    f"bold {series.tone}",
                )
            else:
                plot.plot(series.x, series.y, series.tone, _mode(self))
        ticks = {tick: label for tick, label in chart.ticks.items() if label}
        levels = chart.levels(min(max(self.size.height // 2 - 1, 3), 8))
        plot.set_xlimits(min(chart.ticks), max(chart.ticks))
        plot.set_ylimits(*chart.limits())
        plot.set_xticks(list(ticks))
        plot.set_x_formatter(Ticks(ticks))
        plot.set_yticks(levels)
        plot.set_y_formatter(Ticks({level: f"{level:g}" for level in levels}))


class Board(Scroll):
    """Rows of panels. Rows with pictures share the height that the others leave."""

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self.rows: Sequence[Sequence[Panel]] = ()
        self._views: list[TextView | DrawingView | ChartView] = []

    def show(self, rows: Sequence[Sequence[Panel]]) -> None:
        rows = [row for row in rows if row]
        same = [list(map(type, row)) for row in rows] == [list(map(type, row)) for row in self.rows]
        self.rows = rows
        if not same:
            self._views = []
            self.refresh(recompose=True)
        for view, panel in zip(self._views, (panel for row in rows for panel in row), strict=False):
            view.show(panel)  # type: ignore[arg-type]

    def compose(self) -> ComposeResult:
        self._views = []
        for row in self.rows:
            views = [_view(panel) for panel in row]
            self._views += views
            yield Horizontal(
                *views,
                classes="words" if all(isinstance(v, TextView) for v in views) else "pictures",
            )


def _view(panel: Panel) -> TextView | DrawingView | ChartView:
    if isinstance(panel, Text | Table):
        words = TextView(classes="table" if isinstance(panel, Table) else "")
        words.show(panel)
        return words
    return DrawingView(panel) if isinstance(panel, Drawing) else ChartView(panel)


def in_rows(panels: Sequence[Panel]) -> list[list[Panel]]:
    """Charts side by side, and everything else in a row of its own."""
    charts: list[Panel] = [panel for panel in panels if isinstance(panel, Chart)]
    others: list[list[Panel]] = [[panel] for panel in panels if not isinstance(panel, Chart)]
    return [charts, *others]
