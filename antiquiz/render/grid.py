"""A grid of terminal cells, on which lines are drawn in dots that are finer than a cell.

A position is (x, y) in cells from the top left corner. The middle of the first cell is (0.5, 0.5).

We draw for ourselves, since textual-plot and textual-hires-canvas put equal steps of an axis on
unequal numbers of rows.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from rich.cells import cell_len, set_cell_size, split_graphemes

from .panels import FAINT

Point = tuple[float, float]
Line = list[tuple[str, str]]
"""A row of the grid, as pieces of text with their tones."""

SOLID = "#"
"""In a pattern, each "#" is a dot of the line that is drawn, and each space one that is not."""
DOTTED = "#  "
SPARSE_SPECKS = "# "
NUDGE = 1e-6
"""Keeps a line that runs exactly between two rows of dots from wavering with rounding error."""
CONTROL_CODES = re.compile(r"[\x00-\x1f\x7f-\x9f]")
"""These would act on the terminal, so each is written as a space."""


@dataclass(frozen=True)
class Dots:
    """How a cell is divided."""

    across: int
    down: int
    bits: tuple[tuple[int, ...], ...]
    """[row][column]: the bit of each dot."""
    letters: str
    """The letter for each sum of bits."""


BRAILLE_LETTERS = "".join(chr(0x2800 + bits) for bits in range(256))
BRAILLE = Dots(2, 4, ((1, 8), (2, 16), (4, 32), (64, 128)), BRAILLE_LETTERS)
HALF_BLOCKS = Dots(1, 2, ((1,), (2,)), " ▀▄█")
SPECKS = Dots(1, 3, ((1,), (2,), (4,)), " ˙··.··:")
UPRIGHTS = Dots(1, 2, ((1,), (2,)), " ╵╷│")


class Grid:
    """Whatever falls outside it is left out. Text covers dots.

    Without braille, a line is made of half blocks. They are too heavy for a faint or dotted line
    and for single points, which get specks, and for a bar, which gets a rule.
    """

    def __init__(self, width: int, height: int, braille: bool) -> None:
        self.width = width
        self.height = height
        self._braille = braille
        self._rows = [[(" ", "")] * width for _ in range(height)]
        """The letter and the tone of each cell."""
        self._bits: dict[tuple[int, int], tuple[Dots, int]] = {}
        """The dots in each cell that a later line adds its own to."""

    def stroke(self, points: Sequence[Point], tone: str, pattern: str = SOLID) -> None:
        """A line through the points. A cell has one tone, which is that of the last line in it."""
        if self._braille:
            self._trace(points, tone, BRAILLE, pattern)
        elif pattern == DOTTED:
            self._trace(points, tone, SPECKS, SPARSE_SPECKS)
        elif tone == FAINT:
            self._trace(points, tone, SPECKS, pattern)
        else:
            self._trace(points, tone, HALF_BLOCKS, pattern)

    def dot(self, x: float, y: float, tone: str) -> None:
        dots = BRAILLE if self._braille else SPECKS
        across = math.floor(x * dots.across + NUDGE)
        down = math.floor(y * dots.down + NUDGE)
        self._add(across, down, dots, tone)
        if self._braille:  # one dot is too faint to notice, so the one above or below joins it
            partner = down + 1 if down % 2 == 0 else down - 1
            self._add(across, partner, dots, tone)

    def bar(self, x: float, top: float, bottom: float, tone: str) -> None:
        dots = BRAILLE if self._braille else UPRIGHTS
        self._trace([(x, top), (x, bottom)], tone, dots, SOLID)

    def start_layer(self) -> None:
        """Later lines replace the dots in the cells that they cross, in place of adding to them."""
        self._bits.clear()

    def _trace(self, points: Sequence[Point], tone: str, dots: Dots, pattern: str) -> None:
        path = _thinned(list(_dots_along(points, dots)))
        for count, (x, y) in enumerate(path):
            if pattern[count % len(pattern)] != " ":
                self._add(x, y, dots, tone)

    def _add(self, x: int, y: int, dots: Dots, tone: str) -> None:
        """One more dot. Here x and y count dots, and not cells."""
        column, across = divmod(x, dots.across)
        row, down = divmod(y, dots.down)
        if 0 <= column < self.width and 0 <= row < self.height:
            bits = dots.bits[down][across]
            earlier_dots, earlier_bits = self._bits.get((column, row), (None, 0))
            if earlier_dots is dots:
                bits |= earlier_bits
            self._bits[column, row] = (dots, bits)
            self._rows[row][column] = (dots.letters[bits], tone)

    def write(self, column: int, row: int, text: str, tone: str = "") -> None:
        if not 0 <= row < self.height:
            return
        text = CONTROL_CODES.sub(" ", text)
        letters, _ = split_graphemes(text)  # each with its accents
        for start, end, width in letters:
            if width and 0 <= column <= self.width - width:
                self._rows[row][column] = (text[start:end], tone)
                if width == 2:
                    self._rows[row][column + 1] = ("", tone)
            column += width

    def lines(self) -> list[Line]:
        lines = []
        for row in self._rows:
            runs = groupby(row, key=lambda cell: cell[1])
            lines.append([("".join(letter for letter, _ in run), tone) for tone, run in runs])
        return lines


def _dots_along(points: Sequence[Point], dots: Dots) -> Iterator[tuple[int, int]]:
    """The dots that a line passes through, each touching the one before."""
    scaled = [(x * dots.across + NUDGE, y * dots.down + NUDGE) for x, y in points]
    last = None
    for (x0, y0), (x1, y1) in pairwise(scaled[:1] + scaled):
        steps = max(math.ceil(abs(x1 - x0)), math.ceil(abs(y1 - y0)), 1)
        step_x = (x1 - x0) / steps
        step_y = (y1 - y0) / steps
        for step in range(1, steps + 1):
            dot = (math.floor(x0 + step * step_x), math.floor(y0 + step * step_y))
            if dot != last:
                yield dot
                last = dot


def _thinned(path: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Without the dot in the corner of each stair, which makes a line look uneven."""
    kept = path[:1]
    for dot, (next_x, next_y) in pairwise(path[1:]):
        last_x, last_y = kept[-1]
        if abs(next_x - last_x) != 1 or abs(next_y - last_y) != 1:
            kept.append(dot)
    return kept + path[1:][-1:]


def width_of(text: str) -> int:
    """The cells that the text takes in a grid."""
    return cell_len(CONTROL_CODES.sub(" ", text))


def shortened(text: str, most: int) -> str:
    """The text in at most this many cells, ending in "…" if any of it is missing."""
    if width_of(text) <= most:
        return text
    return set_cell_size(CONTROL_CODES.sub(" ", text), max(most - 1, 0)) + "…"
