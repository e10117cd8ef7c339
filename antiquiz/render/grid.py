"""A grid of terminal cells, on which lines are drawn in dots that are finer than a cell.

A position is (x, y) in cells from the top left corner. The middle of the first cell is (0.5, 0.5).

We draw for ourselves, since textual-plot and textual-hires-canvas take about five times as long to
repaint a drawing and two charts, and put equal steps of an axis on unequal numbers of rows.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from rich.cells import cell_len

from .panels import FAINT

Point = tuple[float, float]
Line = tuple[tuple[str, str], ...]
"""A row of the grid, as pieces of text with their tones."""

SOLID = "#"
"""In a pattern, each "#" is a dot of the line that is drawn, and each space one that is not."""
DOTTED = "#  "
SPARSE_SPECKS = "# "
NUDGE = 1e-6
"""Keeps a line that runs exactly between two rows of dots from wavering with rounding error."""


class Dots(NamedTuple):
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
        self._rows: list[dict[int, tuple[str, str]]] = [{} for _ in range(height)]
        """For each column that is in use, its letter and tone."""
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
        column, across = divmod(math.floor(x * dots.across + NUDGE), dots.across)
        row, down = divmod(math.floor(y * dots.down + NUDGE), dots.down)
        self._add(column, row, dots, dots.bits[down][across], tone)
        if self._braille:  # one dot is too faint to notice, so the one above or below joins it
            partner = down + 1 if down % 2 == 0 else down - 1
            self._add(column, row, dots, dots.bits[partner][across], tone)

    def bar(self, x: float, top: float, bottom: float, tone: str) -> None:
        dots = BRAILLE if self._braille else UPRIGHTS
        self._trace([(x, top), (x, bottom)], tone, dots, SOLID)

    def start_layer(self) -> None:
        """Later lines replace the dots in the cells that they cross, in place of adding to them."""
        self._bits.clear()

    def _trace(self, points: Sequence[Point], tone: str, dots: Dots, pattern: str) -> None:
        for (column, row), bits in _traced(tuple(points), dots, pattern).items():
            self._add(column, row, dots, bits, tone)

    def _add(self, column: int, row: int, dots: Dots, bits: int, tone: str) -> None:
        if 0 <= column < self.width and 0 <= row < self.height:
            earlier_dots, earlier_bits = self._bits.get((column, row), (None, 0))
            if earlier_dots is dots:
                bits |= earlier_bits
            self._bits[column, row] = (dots, bits)
            self._rows[row][column] = (dots.letters[bits], tone)

    def write(self, column: int, row: int, text: str, tone: str = "") -> None:
        if not 0 <= row < self.height:
            return
        for letter, width in _letters(text):
            if column >= 0 and column + width <= self.width:
                self._rows[row][column] = (letter, tone)
                if width == 2:
                    self._rows[row][column + 1] = ("", tone)
            column += width

    def lines(self) -> list[Line]:
        return [self._line(row) for row in self._rows]

    def _line(self, row: dict[int, tuple[str, str]]) -> Line:
        """In as few pieces as can be, since Textual's work grows with their number."""
        pieces = []
        text = ""
        tone = ""
        end = 0
        for column in [*sorted(row), self.width]:
            letter, next_tone = row.get(column, ("", ""))
            if column > end:
                if _shows_on_spaces(tone):
                    pieces.append((text, tone))
                    text = ""
                    tone = ""
                text += " " * (column - end)
            if next_tone != tone:
                pieces.append((text, tone))
                text = ""
                tone = next_tone
            text += letter
            end = column + 1
        pieces.append((text, tone))
        return tuple(piece for piece in pieces if piece[0])


@lru_cache(maxsize=64)
def _shows_on_spaces(tone: str) -> bool:
    return not {"reverse", "strike", "underline", "on"}.isdisjoint(tone.split())


@lru_cache(maxsize=64)
def _traced(points: tuple[Point, ...], dots: Dots, pattern: str) -> dict[tuple[int, int], int]:
    """The bits of each cell along a line. A rim or a curve that stays the same is traced once."""
    cells: dict[tuple[int, int], int] = {}
    for count, (x, y) in enumerate(_thinned(list(_dots_along(points, dots)))):
        if pattern[count % len(pattern)] != " ":
            column, across = divmod(x, dots.across)
            row, down = divmod(y, dots.down)
            cells[column, row] = cells.get((column, row), 0) | dots.bits[down][across]
    return cells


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


@lru_cache(maxsize=1024)
def _letters(text: str) -> list[tuple[str, int]]:
    """Each letter with its accents, and the number of cells that it takes."""
    letters: list[str] = []
    for character in text:
        if character < " " or "\x7f" <= character < "\xa0":  # it would act on the terminal
            letters.append(" ")
        elif letters and _joins(letters[-1], character):
            letters[-1] += character
        elif cell_len(character):
            letters.append(character)
    return [(letter, cell_len(letter)) for letter in letters]


def _joins(letter: str, character: str) -> bool:
    """Whether the character is an accent on the letter, or another part of the same emoji."""
    return not cell_len(character) or cell_len(letter + character) == cell_len(letter)


@lru_cache(maxsize=1024)
def width_of(text: str) -> int:
    return sum(width for _, width in _letters(text))


def shortened(text: str, most: int) -> str:
    """The text in at most this many cells, ending in "…" if any of it is missing."""
    if width_of(text) <= most:
        return text
    kept = ""
    room = most - 1
    for letter, width in _letters(text):
        room -= width
        if room < 0:
            break
        kept += letter
    return kept + "…"
