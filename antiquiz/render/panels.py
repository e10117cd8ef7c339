"""Tables, charts and drawings, not yet tied to a screen or a page.

A tone is a Rich style, such as "bold red". Its colours are the terminal's basic ones, which each
theme maps to its own. Nothing depends on colour alone.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.measure import Measurement as WidthRange
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

GOOD = "green"
BAD = "red"
FAINT = "dim"
GUTTER = "  "
"""What stands between two columns."""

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

    def widths(self) -> list[int]:
        """The width of each column, if nothing is wrapped."""
        widths = []
        for column in zip(self.header, *self.rows, strict=True):
            widths.append(max(cell_len(str(cell)) for cell in column))
        return widths

    @property
    def width(self) -> int:
        gutters = len(GUTTER) * (len(self.header) - 1)
        return max(sum(self.widths()) + gutters, cell_len(self.title))

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> WidthRange:
        return WidthRange(1, self.width)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        widths = self.widths()
        if self.title:
            yield Text(self.title, "bold")
        for block in self._blocks(widths, options.max_width):
            if self.words or _block_width(block, widths) > options.max_width:
                yield self._wrapped(block)
            else:
                yield from self._aligned(block, widths, console)
        if self.note:
            yield Text(self.note, FAINT)

    def _blocks(self, widths: list[int], room: int) -> list[list[int]]:
        """The columns that stand side by side. Each block begins with the first column."""
        blocks = [[0]]
        for column in range(1, len(widths)):
            block = blocks[-1]
            too_wide = _block_width([*block, column], widths) > room
            if too_wide and len(block) > 1 and not self.words:
                blocks.append([0, column])
            else:
                block.append(column)
        return blocks

    def _is_right_aligned(self, column: int) -> bool:
        return column > 0 and self.figures and not self.words

    def _wrapped(self, block: list[int]) -> RenderableType:
        from rich.table import Table as RichTable  # imported here to save start-up time

        has_header = any(self.header)
        table = RichTable(box=None, pad_edge=False, show_header=has_header)
        table.header_style = "underline"
        for column in block:
            name = Text(self.header[column])
            if self._is_right_aligned(column):
                table.add_column(name, justify="right", overflow="fold")
            else:
                table.add_column(name, justify="left", overflow="fold")
        for row in self.rows:
            cells = [Text.assemble(row[column]) for column in block]
            table.add_row(*cells)
        return table

    def _aligned(self, block: list[int], widths: list[int], console: Console) -> Iterator[Segment]:
        """What `_wrapped` draws when nothing needs wrapping, without Rich's slow layout."""
        if any(self.header):
            names = self._row(self.header, block, widths, console)
            yield Segment("".join(piece.text for piece in names), Style(underline=True))
            yield Segment.line()
        for row in self.rows:
            yield from Segment.simplify(self._row(row, block, widths, console))
            yield Segment.line()

    def _row(
        self, row: Sequence[Cell], block: list[int], widths: list[int], console: Console
    ) -> Iterator[Segment]:
        """The cells, each with spaces to fill its column."""
        for column in block:
            cell = row[column]
            if column != block[0]:
                yield Segment(GUTTER)
            if self._is_right_aligned(column):
                length = len(str(cell).rstrip())  # Rich drops the spaces at the end, too
                if length < len(cell):
                    cell = cell[:length]
                yield Segment(" " * (widths[column] - cell_len(str(cell))))
                yield from _segments(cell, console)
            else:
                yield from _segments(cell, console)
                yield Segment(" " * (widths[column] - cell_len(str(cell))))


def _segments(cell: Cell, console: Console) -> Iterable[Segment]:
    if isinstance(cell, str):
        return [Segment(cell)]
    if not cell.spans:  # it has one tone throughout, which is quicker
        return [Segment(cell.plain, console.get_style(cell.style))]
    return cell.render(console)


@dataclass(frozen=True)
class Gallery(Table):
    """Small pictures, one to a column. Those that do not fit side by side go on below."""

    def _blocks(self, widths: list[int], room: int) -> list[list[int]]:
        blocks = [[0]]
        for column in range(1, len(widths)):
            if _block_width([*blocks[-1], column], widths) > room:
                blocks.append([column])
            else:
                blocks[-1].append(column)
        return blocks


def _block_width(block: list[int], widths: list[int]) -> int:
    gutters = len(GUTTER) * (len(block) - 1)
    return sum(widths[column] for column in block) + gutters


@dataclass(frozen=True)
class Series:
    """A line in a chart, or a set of points."""

    label: str
    """For the legend. A series without a label is left out of it."""
    tone: str
    x: Sequence[float]
    y: Sequence[float]
    mark: str = ""
    """The letter that is drawn at each point. Without one, the series is a line."""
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

    def limits(self) -> tuple[float, float]:
        """The ends of the y axis, a little beyond the extent."""
        low, high = self.extent()
        margin = max((high - low) / 20, 0.05)
        return low - margin, high + margin

    def levels(self, most: int) -> list[float]:
        """At most this many round values to label the y axis with, as close as they can be."""
        low, high = self.limits()
        for step in _round_steps():
            multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
            if len(multiples) <= most:
                break
        return [round(multiple * step, 2) for multiple in multiples]

    def legend(self) -> Text:
        entries = [_legend_entry(series) for series in self.series if series.label]
        return Text("  ").join(entries)


def _round_steps() -> Iterator[float]:
    """0.01, 0.02, 0.05, 0.1, 0.2 and so on."""
    for power in range(-2, 9):
        for digit in (1, 2, 5):
            yield digit * 10.0**power


def _legend_entry(series: Series) -> Text:
    """The mark and the label. If the label begins with the mark, that letter serves as both."""
    if not series.mark:
        return Text.assemble(f"─ {series.label}", style=series.tone)
    if series.label[0] == series.mark:
        rest = series.label[1:]
    else:
        rest = f" {series.label}"
    return Text.assemble((series.mark, "bold underline"), rest, style=series.tone)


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
    """What lies in the Bloch sphere, before a side is chosen to see it from."""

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
