"""Tables, charts and drawings, not yet tied to a screen or a page.

A tone is a Rich style, such as "bold red". Its colours are the terminal's basic ones, which each
theme maps to its own. Nothing depends on colour alone.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderResult
from rich.table import Table as RichTable
from rich.text import Text

GOOD = "green"
BAD = "red"
FAINT = "dim"
GUTTER = 2
"""The spaces that Rich puts between two columns."""

Cell = str | Text


@dataclass(frozen=True)
class Table:
    """Every cell is text, never markup.

    A table that is wider than the screen is cut into blocks of columns, one below the other.
    Each block repeats the first column.
    """

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    words: bool = False
    """The cells are phrases, to be aligned left and wrapped."""
    figures: bool = True
    """The cells are numbers, to be aligned right. False aligns them left without wrapping."""

    @property
    def width(self) -> int:
        """If nothing is wrapped."""
        return max(self._width_of(range(len(self.header))), cell_len(self.title))

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        if self.title:
            yield Text(self.title, "bold")
        for block in self._blocks(options.max_width):
            yield self._for_rich(block)
        if self.note:
            yield Text(self.note, FAINT)

    def _width_of(self, block: Sequence[int]) -> int:
        """Of these columns, side by side."""
        width = GUTTER * (len(block) - 1)
        for column in block:
            width += max(cell_len(str(row[column])) for row in (self.header, *self.rows))
        return width

    def _blocks(self, room: int) -> list[list[int]]:
        """The columns that stand side by side. Each block begins with the first column."""
        blocks = [[0]]
        for column in range(1, len(self.header)):
            block = blocks[-1]
            if self.words or len(block) == 1 or self._width_of([*block, column]) <= room:
                block.append(column)
            else:
                blocks.append([0, column])
        return blocks

    def _for_rich(self, block: list[int]) -> RichTable:
        table = RichTable(box=None, pad_edge=False, header_style="underline")
        table.show_header = any(self.header)
        for column in block:
            is_figure = column > 0 and self.figures and not self.words
            name = Text(self.header[column])
            table.add_column(name, justify="right" if is_figure else "left", overflow="fold")
        for row in self.rows:
            cells = [Text.assemble(row[column]) for column in block]
            table.add_row(*cells)
        return table


@dataclass(frozen=True)
class Gallery(Table):
    """Small pictures, one to a column. Those that do not fit side by side go on below."""

    def _blocks(self, room: int) -> list[list[int]]:
        blocks = [[0]]
        for column in range(1, len(self.header)):
            if self._width_of([*blocks[-1], column]) <= room:
                blocks[-1].append(column)
            else:
                blocks.append([column])
        return blocks


@dataclass(frozen=True)
class Series:
    """A line in a chart, or a set of points."""

    label: str
    """For the legend. A series without a label is left out of it."""
    tone: str
    x: Sequence[float]
    y: Sequence[float]
    mark: str = ""
    """The letter that is drawn at each point. Without one it is a line, and x must rise."""
    errors: Sequence[float] = ()
    """How far each error bar reaches above and below its point."""
    places: Sequence[str] = ()
    """For measured points, each x in words, such as "θ = 30°"."""
    name: str = ""
    """What to call it without colour, if the label leaves something to the colour."""

    def points(self) -> list[tuple[float, float, float]]:
        """The x, y and error of each point."""
        errors = self.errors or [0.0] * len(self.x)
        return list(zip(self.x, self.y, errors, strict=True))


@dataclass(frozen=True)
class Chart:
    title: str
    ticks: dict[float, str]
    """The labels along the x axis. The first and the last tick are its ends."""
    series: Sequence[Series]
    floor: float = -math.inf
    """Lines may be cut off below this."""

    def extent(self) -> tuple[float, float]:
        """The lowest and the highest y that must be seen, error bars included."""
        heights = []
        for series in self.series:
            for _, y, error in series.points():
                if not math.isfinite(y + error):
                    continue
                if series.mark:
                    heights += [y - error, y + error]
                else:
                    heights.append(max(y, self.floor))
        return min(heights, default=0), max(heights, default=0)


@dataclass(frozen=True)
class Marker:
    """A symbol at (x, y) with its label further out, or without a symbol just a label there."""

    x: float
    y: float
    symbol: str
    label: str
    tone: str
    note: str = ""
    """Follows the label where there is room, such as a state's prior."""


Vector = tuple[float, float, float]

RIM = [(math.sin(step * math.pi / 60), math.cos(step * math.pi / 60)) for step in range(121)]
"""The unit circle, in steps of 3°."""


@dataclass(frozen=True)
class Stroke:
    """A line through some points."""

    tone: str
    points: Sequence[tuple[float, float]]
    dotted: bool = False


@dataclass(frozen=True)
class Sphere:
    """What lies in a sphere, before a side is chosen to see it from."""

    axes: Sequence[tuple[str, Vector]]
    """The tone and the end of each line from the centre."""
    marks: Sequence[tuple[Marker, Vector]]
    """Each marker with its place. The view sets its x and y."""


@dataclass(frozen=True)
class Drawing:
    """Lines and markers within the unit circle, with y upwards."""

    strokes: Sequence[Stroke]
    marks: Sequence[Marker]
    words: str
    """The same in a sentence, for a reader who cannot see the drawing."""
    sphere: Sphere | None = None
    """If this is one view of a sphere, what is needed to draw the others."""


Panel = Table | Chart | Drawing | Text
