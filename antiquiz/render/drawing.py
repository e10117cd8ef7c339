"""A drawing in terminal cells: as large a circle as leaves room for its labels."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from .grid import DOTTED, SOLID, Grid, shortened, width_of
from .labels import Frame, Labels
from .panels import Drawing, Marker

SMALLEST_SHARE = 0.7
"""Long labels may shrink the circle to this share of the largest that fits, and no further."""


def draw_drawing(grid: Grid, drawing: Drawing) -> Frame:
    """Fill the grid with the drawing, and say where its circle lies."""
    frame, labels = lay_out(drawing, grid.width, grid.height)
    last_tone = ""
    for stroke in drawing.strokes:
        if stroke.tone != last_tone:  # or an axis would give its colour to the rim where they meet
            grid.start_layer()
        last_tone = stroke.tone
        points = [frame.point(x, y) for x, y in stroke.points]
        grid.stroke(points, stroke.tone, DOTTED if stroke.dotted else SOLID)
    for placed in labels.placed:
        grid.write(placed.column, placed.row, placed.text, placed.tone)
    return frame


def lay_out(drawing: Drawing, width: int, height: int) -> tuple[Frame, Labels]:
    """The labels have their notes only if there is room for all of them."""
    longest = max(width // 3, 2)
    turns = drawing.sphere is not None
    bare = [replace(mark, label=shortened(mark.label, longest)) for mark in drawing.marks]
    if any(mark.note for mark in bare):
        noted = [replace(mark, label=f"{mark.label} {mark.note}".strip()) for mark in bare]
        frame = _frame(noted, width, height, turns)
        labels = Labels(noted, frame, width, height)
        if not labels.crowded:
            return frame, labels
    frame = _frame(bare, width, height, turns)
    return frame, Labels(bare, frame, width, height)


def _frame(marks: Sequence[Marker], width: int, height: int, turns: bool) -> Frame:
    """The largest circle with a row above and below it, and room for the names at its sides.

    It depends on the states' names and sides alone, so it keeps still during a round.
    """
    left, right = _margins(marks)
    if turns:  # any state may come to either side
        left = right = max((width_of(mark.label) + 1 for mark in marks if mark.symbol), default=0)
    column = (width - 1) // 2
    row = (height - 1) // 2
    # These radii are in columns, from the middle cell to the cell that the rim runs through.
    largest = min(2 * row - 1, column)
    radius = min(largest, column - left, width - 1 - column - right)
    if radius < SMALLEST_SHARE * largest:
        # Names that crowd one side push the circle towards the other.
        radius = min(largest, (width - 1 - left - right) // 2)
        radius = max(radius, round(SMALLEST_SHARE * largest))
        column = (width - 1 + left - right) // 2
        column = min(max(column, radius), width - 1 - radius)
    # A rim that just reached into the next row of dots would have a bump at each extreme.
    return Frame(column + 0.5, row + 0.5, max(radius / 2 - 0.02, 0.25))


def _margins(marks: Sequence[Marker]) -> tuple[int, int]:
    """The columns that names take to the left and to the right of the circle."""
    states = [mark for mark in marks if mark.symbol and mark.label]
    sharing = Counter((round(mark.x, 3), round(mark.y, 3)) for mark in states)
    left = 0
    right = 0
    for mark in states:
        needed = width_of(mark.label) + 1
        if sharing[round(mark.x, 3), round(mark.y, 3)] > 1:
            needed += 1  # it may have to show its own symbol
        if mark.x < -0.01:
            left = max(left, needed)
        elif mark.x > 0.01:
            right = max(right, needed)
    return left, right
