"""Finding a place for each label of a drawing, where it touches no other label and no symbol."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .grid import shortened, width_of
from .panels import FAINT, Marker

Cell = tuple[int, int]
"""A column and a row."""

SYMBOL_ORDER = "✗○●◆★"
"""Of several symbols in one cell, the latest in this list is the one that shows."""
NEAR_A_POLE = 0.26
"""A state that is less far than this to one side, 15° on the rim, is named above or below."""
ALONG_THE_AXIS = (1, 1.2, 0.8, 1.4, 0.6, 1.55)
"""Where an outcome's name may slide to, as multiples of its proper distance from the centre."""
REACH = 3
"""How many rows a label may stray from its place before it is shortened."""
NEARBY = sorted(
    ((x, y) for x in range(-4 * REACH, 4 * REACH + 1) for y in range(-REACH, REACH + 1)),
    key=lambda step: math.hypot(step[0], 2 * step[1]),
)
MIRRORED = str.maketrans("╭╰├", "╮╯┤")


@dataclass(frozen=True)
class Frame:
    """Where the unit circle lies. A cell is twice as high as it is wide."""

    x: float
    y: float
    radius: float
    """In rows."""

    def point(self, x: float, y: float) -> tuple[float, float]:
        return self.x + 2 * self.radius * x, self.y - self.radius * y

    def cell(self, x: float, y: float) -> Cell:
        # Rounding first keeps two states that differ by rounding error in one cell.
        column, row = self.point(round(x, 6), round(y, 6))
        return math.floor(column), math.floor(row)


@dataclass(frozen=True)
class Placed:
    column: int
    row: int
    text: str
    tone: str


class Labels:
    """`placed` is every symbol and label. Labels that find no place at all are counted there."""

    def __init__(self, marks: Sequence[Marker], frame: Frame, width: int, height: int) -> None:
        self.placed: list[Placed] = []
        self.crowded = False
        """Whether a label was shortened or left out for the sake of the others."""
        self._frame = frame
        self._width = width
        self._height = height
        self._taken: set[Cell] = set()
        self._unnamed = 0

        spots: dict[Cell, list[Marker]] = {}
        for mark in marks:
            if mark.symbol:
                spots.setdefault(frame.cell(mark.x, mark.y), []).append(mark)
        for (column, row), sharing in spots.items():
            top = max(sharing, key=lambda mark: SYMBOL_ORDER.find(mark.symbol))
            self._put(column, row, top.symbol, top.tone.replace("strike", ""))

        # Each spot gets its chance of a good place before any label goes looking further away.
        homeless = []
        for spot, sharing in sorted(spots.items(), key=lambda item: -len(item[1])):
            named = _named(sharing)
            if named and not self._name_spot(spot, named):
                homeless += named
        for mark in marks:
            if mark.label and not mark.symbol and not self._name_axis(mark):
                homeless.append(mark)
        for mark in homeless:
            self._squeeze_in(mark)
        if self._unnamed:
            self._count_unnamed()

    def _name_spot(self, spot: Cell, marks: list[Marker]) -> bool:
        if len(marks) > 1:
            return self._name_in_a_bracket(spot, marks)
        [mark] = marks
        for column, row in _around(spot, mark):
            if self._is_free(column, row, mark.label):
                self._put(column, row, mark.label, mark.tone)
                if row == spot[1]:  # no line shall run between a symbol and its name
                    towards_label = 1 if column > spot[0] else -1
                    self._put(spot[0] + towards_label, row, " ", "")
                return True
        return False

    def _name_in_a_bracket(self, spot: Cell, marks: list[Marker]) -> bool:
        """The states that share a spot are listed beside it, one to a row."""
        column, row = spot
        outwards = 1 if marks[0].x > -0.01 else -1
        middle = (len(marks) - 1) / 2 + math.copysign(0.1, marks[0].y)
        levels = sorted(range(len(marks)), key=lambda level: abs(level - middle))
        for side in (outwards, -outwards):
            for level in levels:  # which of the rows is level with the spot
                entries = _bracketed(marks, column, row - level, level, side)
                if all(self._fits_in_a_bracket(entry, spot) for entry in entries):
                    for entry in entries:
                        self._put(entry.column, entry.row, entry.text, entry.tone)
                    return True
        return False

    def _fits_in_a_bracket(self, entry: Placed, spot: Cell) -> bool:
        return self._is_free(entry.column, entry.row, entry.text, may_touch=spot)

    def _name_axis(self, mark: Marker) -> bool:
        for share in ALONG_THE_AXIS:
            column, row = self._frame.cell(share * mark.x, share * mark.y)
            column -= width_of(mark.label) // 2
            if self._is_free(column, row, mark.label):
                self._put(column, row, mark.label, mark.tone)
                return True
        return False

    def _squeeze_in(self, mark: Marker) -> None:
        """In the nearest gap, shortened if it must be."""
        spot_column, spot_row = self._frame.cell(mark.x, mark.y)
        whole = width_of(mark.label)
        for most in sorted({whole, min(whole, 5), min(whole, 3), min(whole, 2)}, reverse=True):
            text = shortened(mark.label, most)
            start = spot_column - width_of(text) // 2
            for right, down in NEARBY:
                if self._is_free(start + right, spot_row + down, text):
                    self._put(start + right, spot_row + down, text, mark.tone)
                    return
            self.crowded = True
        self._unnamed += 1

    def _count_unnamed(self) -> None:
        """Say how many labels are missing, in the first gap from the bottom."""
        for text in (f"{self._unnamed} unnamed", f"+{self._unnamed}…", "…"):
            for row in reversed(range(self._height)):
                for column in range(self._width):
                    if self._is_free(column, row, text):
                        self._put(column, row, text, FAINT)
                        return

    def _is_free(self, column: int, row: int, text: str, may_touch: Cell | None = None) -> bool:
        """Whether the text fits there, with a space at either end."""
        end = column + width_of(text)
        if column < 0 or end > self._width or not 0 <= row < self._height:
            return False
        for x in range(column - 1, end + 1):
            if (x, row) in self._taken and (x, row) != may_touch:
                return False
        return True

    def _put(self, column: int, row: int, text: str, tone: str) -> None:
        self.placed.append(Placed(column, row, text, tone))
        self._taken.update((column + x, row) for x in range(width_of(text)))


def _named(sharing: list[Marker]) -> list[Marker]:
    """Those with labels. Where one symbol cannot speak for all, ✗ or ★ begins a label."""
    symbols = {mark.symbol for mark in sharing}
    named = []
    for mark in sharing:
        if mark.label and len(symbols) > 1 and mark.symbol in "✗★":
            named.append(replace(mark, label=mark.symbol + mark.label))
        elif mark.label:
            named.append(mark)
    return named


def _around(spot: Cell, mark: Marker) -> Iterator[Cell]:
    """Where a label may start so that it is next to its symbol. Outside the circle is best."""
    column, row = spot
    width = width_of(mark.label)
    away = -1 if mark.y >= 0 else 1
    centred = column - width // 2
    if mark.x > -0.01:
        outside, inside = (column + 2, column - 1 - width)
        corner = column + 1
    else:
        outside, inside = (column - 1 - width, column + 2)
        corner = column - width
    if abs(mark.x) < NEAR_A_POLE and abs(mark.y) > 0.5:
        yield centred, row + away
    yield outside, row
    yield corner, row + away
    yield centred, row + away
    yield inside, row
    yield corner, row - away
    yield centred, row - away


def _bracketed(marks: list[Marker], column: int, top: int, level: int, side: int) -> list[Placed]:
    """A list to the right of a column, or to the left for side -1, and the bracket between."""
    last = len(marks) - 1
    entries = []
    for place, mark in enumerate(marks):
        if place == 0:
            joint = "┬" if place == level else "╭"
        elif place == last:
            joint = "┴" if place == level else "╰"
        else:
            joint = "┼" if place == level else "├"
        start = column + 2
        if side < 0:
            joint = joint.translate(MIRRORED)
            start = column - 1 - width_of(mark.label)
        entries.append(Placed(column + side, top + place, joint, FAINT))
        entries.append(Placed(start, top + place, mark.label, mark.tone))
    return entries
