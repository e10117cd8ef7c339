"""Tables, charts and drawings, not yet tied to a screen or a page.

Colours are the terminal's basic ones, which each theme maps to its own. Nothing depends on colour alone.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.measure import Measurement
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

TONES = {"standard": "blue", "anticipative": "yellow", "own": "magenta"}
GOOD, BAD, FAINT = "green", "red", "dim"
GUTTER = "  "
ROUNDING = 1e-12
"""A chance this near to 0 or 1 differs from it by rounding error only."""


@dataclass(frozen=True)
class Table:
    """Every cell is text, never markup. A table wider than the screen goes on below, with its first column."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str | Text]]
    note: str = ""
    words: bool = False
    """The cells are phrases, to be aligned left and wrapped."""
    figures: bool = True
    """False aligns cells left without wrapping them."""

    def widths(self) -> list[int]:
        return [
            max(cell_len(str(cell)) for cell in column)
            for column in zip(self.header, *self.rows, strict=True)
        ]

    @property
    def width(self) -> int:
        return max(sum(self.widths()) + 2 * len(self.header) - 2, cell_len(self.title))

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return Measurement(1, self.width)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        widths = self.widths()
        if self.title:
            yield Text(self.title, "bold")
        for block in self._blocks(widths, options.max_width):
            if self.words or _span(block, widths) > options.max_width:
                yield self._wrapped(block)
            else:
                yield from self._aligned(block, widths, console)
        if self.note:
            yield Text(self.note, FAINT)

    def _blocks(self, widths: list[int], room: int) -> list[list[int]]:
        """The columns that stand side by side. Each block begins with the first column."""
        blocks = [[0]]
        for column in range(1, len(widths)):
            too_wide = _span([*blocks[-1], column], widths) > room
            if too_wide and len(blocks[-1]) > 1 and not self.words:
                blocks.append([0])
            blocks[-1].append(column)
        return blocks

    def _is_right_aligned(self, column: int) -> bool:
        return column > 0 and self.figures and not self.words

    def _wrapped(self, block: list[int]) -> RenderableType:
        from rich.table import Table as Grid

        grid = Grid(
            box=None, pad_edge=False, show_header=any(self.header), header_style="underline"
        )
        for column in block:
            grid.add_column(
                Text(self.header[column]),
                justify="right" if self._is_right_aligned(column) else "left",
                overflow="fold",
            )
        for row in self.rows:
            grid.add_row(*(Text.assemble(row[column]) for column in block))
        return grid

    def _aligned(self, block: list[int], widths: list[int], console: Console) -> Iterator[Segment]:
        """What `_wrapped` draws when nothing needs wrapping, without Rich's slow layout."""
        if any(self.header):
            names = [self._padded(self.header[column], column, widths) for column in block]
            yield Segment(GUTTER.join(map(str, names)), Style(underline=True))
            yield Segment.line()
        for row in self.rows:
            cells = [self._padded(row[column], column, widths) for column in block]
            if any(isinstance(cell, Text) for cell in cells):
                line = Text(GUTTER).join(Text.assemble(cell) for cell in cells)
                yield from line.render(console)
            else:
                yield Segment(GUTTER.join(map(str, cells)))
            yield Segment.line()

    def _padded(self, cell: str | Text, column: int, widths: list[int]) -> str | Text:
        if self._is_right_aligned(column):
            cell = cell[: len(str(cell).rstrip())]
            before = " " * (widths[column] - cell_len(str(cell)))
            return Text.assemble(before, cell) if isinstance(cell, Text) else before + cell
        after = " " * (widths[column] - cell_len(str(cell)))
        return Text.assemble(cell, after) if isinstance(cell, Text) else cell + after


def _span(block: list[int], widths: list[int]) -> int:
    return sum(widths[column] for column in block) + len(GUTTER) * (len(block) - 1)


@dataclass(frozen=True)
class Series:
    """A line; or, given a `mark`, points with error bars. `places` name each measured x."""

    label: str
    tone: str
    x: Sequence[float]
    y: Sequence[float]
    mark: str = ""
    errors: Sequence[float] = ()
    places: Sequence[str] = ()

    def points(self) -> list[tuple[float, float, float]]:
        return list(zip(self.x, self.y, self.errors or [0.0] * len(self.x), strict=True))


@dataclass(frozen=True)
class Chart:
    """The first and last of `ticks` are the ends of the x axis. Lines below `floor` may be cut off."""

    title: str
    ticks: dict[float, str]
    series: Sequence[Series]
    floor: float = -math.inf

    def limits(self) -> tuple[float, float]:
        """Wide enough for every error bar."""
        ends = [
            y + side * error
            for series in self.series
            for _, y, error in series.points()
            for side in (-1, 1)
        ]
        low, high = max(min(ends), self.floor), max(ends)
        margin = max((high - low) / 20, 0.05)
        return low - margin, high + margin

    def levels(self, most: int) -> list[float]:
        """Round values to label the y axis with."""
        low, high = self.limits()
        steps = (base * 10.0**power for power in range(-2, 9) for base in (1, 2, 5))
        step = next(
            step for step in steps if math.floor(high / step) - math.ceil(low / step) < most
        )
        return [
            round(i * step, 2) for i in range(math.ceil(low / step), math.floor(high / step) + 1)
        ]

    def legend(self) -> Text:
        """A mark that is its label's first letter is underlined there."""
        entries = []
        for series in (series for series in self.series if series.label):
            mark = series.mark or "─"
            rest = series.label[1:] if series.label[0] == mark else f" {series.label}"
            entries.append(
                Text.assemble((mark, "bold underline" * bool(series.mark)), rest, style=series.tone)
            )
        return Text("  ").join(entries)


@dataclass(frozen=True)
class Marker:
    """A symbol at (x, y), with a label that stands off from the centre."""

    x: float
    y: float
    symbol: str
    label: str
    tone: str


@dataclass(frozen=True)
class Drawing:
    """Lines and marks within the unit circle, y upwards. `words` says the same to one who cannot see it."""

    strokes: Sequence[tuple[str, Sequence[tuple[float, float]]]]
    marks: Sequence[Marker]
    words: str


Panel = Table | Chart | Drawing | Text


def percent(chance: float, digits: int = 1) -> str:
    return f"{round(100 * chance, digits) + 0.0:.{digits}f}%"


def chance_words(chance: float, digits: int = 1) -> str:
    """A percentage that is 0% only for what never happens, and 100% only for what always does.

    >>> [chance_words(chance, 0) for chance in (0, 0.004, 0.5, 0.996, 1)]
    ['0%', '<1%', '50%', '>99%', '100%']
    """
    shown = percent(chance, digits)
    last_digit = 10.0 ** -(digits + 2)
    if shown == percent(0, digits) and chance > ROUNDING:
        return "<" + percent(last_digit, digits)
    if shown == percent(1, digits) and chance < 1 - ROUNDING:
        return ">" + percent(1 - last_digit, digits)
    return shown


def bar(share: float, width: int) -> str:
    halves = round(round(share, 9) * width * 2)
    return ("█" * (halves // 2) + "▌" * (halves % 2)).ljust(width)


def listed(names: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def printable(text: str) -> str:
    """Someone else's text, without the control codes that could take over a terminal."""
    return "".join(
        c if c.isprintable() or c in "\n\u200c\u200d" else " " if c.isspace() else "?" for c in text
    )
