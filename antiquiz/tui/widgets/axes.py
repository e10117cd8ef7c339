"""Even axes: equal steps take equal numbers of cells, and each label is in the middle of one."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .grid import width_of

SMALLEST_RANGE = 0.1
"""Of y. A flat line needs a scale too, and rounding error must not look like a hill."""
FULL_ENOUGH = 0.8
"""Labels along x are thinned out if, to space them evenly, the plot would fill less than this."""


class Axis(NamedTuple):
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


def y_axis(low: float, high: float, rows: int) -> Axis:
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


def x_axis(ticks: dict[float, str], columns: int, margin: int) -> Axis:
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


def label_start(cell: int, label: str, columns: int, margin: int) -> int:
    """A label along x is centred on its cell, unless it would then be cut at an edge."""
    width = width_of(label)
    return max(min(cell - (width - 1) // 2, columns - width), -margin)


def _stay_apart(labels: dict[int, str], columns: int, margin: int) -> bool:
    end = -margin - 1
    for cell, label in labels.items():
        start = label_start(cell, label, columns, margin)
        if start <= end:
            return False
        end = start + width_of(label)
    return end <= columns
