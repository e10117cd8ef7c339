"""The Bloch circle or sphere on the screen. The home screen shows one, so it needs no NumPy."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.geometry import Offset, Size, clamp
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from ...render.chart import draw_chart
from ...render.grid import DOTTED, SOLID, Grid, Line, shortened, width_of
from ...render.labels import Frame, Labels
from ...render.panels import Chart, Dotted, Drawing, Marker
from ...render.sphere import TILT, TURN, seen_from

# A widget that shows a Grid.


class Raster(Widget):
    """A subclass says how to `draw`, and calls `redraw` when it has something else to show."""

    DEFAULT_CSS = "Raster { width: 1fr; height: 1fr; }"

    def __init__(self, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self._lines: list[Line] = []
        self._drawn_for: Size | None = None
        """The size of the lines. None if they are out of date."""

    def draw(self, grid: Grid) -> None:
        raise NotImplementedError

    def redraw(self) -> None:
        self._drawn_for = None
        self.refresh()

    def render_line(self, y: int) -> Strip:
        size = self.size
        if self._drawn_for != size:
            self._drawn_for = size
            grid = Grid(size.width, size.height, getattr(self.app, "braille", True))
            if size.area:
                self.draw(grid)
            self._lines = grid.lines()
        line = self._lines[y] if y < len(self._lines) else ()
        plain = self.rich_style
        segments = [Segment(text, plain + Style.parse(tone)) for text, tone in line]
        return Strip(segments).adjust_cell_length(size.width, plain)


# The Bloch circle or sphere on the screen. The home screen shows one, so it needs no NumPy.

SMALLEST_SHARE = 0.7
"""Long labels may shrink the circle to this share of the largest that fits, and no further."""
ROWS_FOR_A_MERIDIAN = 16
"""A smaller sphere has lines enough without one."""
MOST_TILT = 80
"""From straight above, a drag could not turn the sphere."""


class DrawingView(Raster):
    """On a circle the mouse points at an angle. On a sphere it turns the sphere."""

    class Dragged(Message):
        """The mouse was pressed on a circle (`started`), or has moved since then."""

        def __init__(self, degrees: int, started: bool) -> None:
            super().__init__()
            self.degrees = degrees
            """Clockwise from the top, from 0 to 359."""
            self.started = started

    def __init__(self, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.drawing: Drawing | None = None
        self._turn: float = TURN
        self._tilt: float = TILT
        self._frame: Frame | None = None
        self._held_at: Offset | None = None
        self._degrees: int | None = None

    def show(self, drawing: Drawing) -> None:
        if drawing != self.drawing:
            self.drawing = drawing
            self.redraw()

    @property
    def shows_sphere(self) -> bool:
        return self.drawing is not None and self.drawing.sphere is not None

    def turn_sphere(self, degrees: float, tilt: float = 0) -> None:
        """Move the near side of the sphere to the right by `degrees`, and down by `tilt`."""
        if self.shows_sphere:
            self._turn = (self._turn - degrees) % 360
            self._tilt = clamp(self._tilt + tilt, -MOST_TILT, MOST_TILT)
            self.redraw()

    def draw(self, grid: Grid) -> None:
        drawing = self.drawing
        if drawing is None:
            return
        if drawing.sphere is not None:
            is_large = min(grid.height, grid.width // 2) >= ROWS_FOR_A_MERIDIAN
            drawing = seen_from(drawing.sphere, drawing.words, self._turn, self._tilt, is_large)
        self._frame = draw_drawing(grid, drawing)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if event.button != 1 or self._frame is None:
            return
        self.capture_mouse()
        self._held_at = event.screen_offset
        self._degrees = None
        if not self.shows_sphere:
            self._point_at(event.screen_offset, self._frame)

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self._held_at is None or self._frame is None:
            return
        if self.shows_sphere:
            # The point that is nearest to the eye keeps up with the mouse.
            right, down = event.screen_offset - self._held_at
            degrees_per_row = math.degrees(1 / self._frame.radius)
            self.turn_sphere(right / 2 * degrees_per_row, down * degrees_per_row)
        else:
            self._point_at(event.screen_offset, self._frame)
        self._held_at = event.screen_offset

    def on_mouse_up(self) -> None:
        self._let_go()

    def on_hide(self) -> None:
        self._let_go()

    def on_mouse_release(self) -> None:
        """Textual takes the mouse away when another screen opens."""
        if self.app.mouse_captured is not self:
            self._held_at = None

    def _let_go(self) -> None:
        self._held_at = None
        self.release_mouse()

    def _point_at(self, mouse: Offset, frame: Frame) -> None:
        column, row = mouse - self.content_region.offset
        right = (column + 0.5 - frame.x) / 2
        up = frame.y - (row + 0.5)
        if right == 0 and up == 0:  # the centre has no direction
            return
        degrees = round(math.degrees(math.atan2(right, up))) % 360
        if degrees != self._degrees:
            self.post_message(self.Dragged(degrees, started=self._degrees is None))
            self._degrees = degrees


def draw_drawing(grid: Grid, drawing: Drawing) -> Frame:
    """Fill the grid with the drawing, and say where its circle lies."""
    frame, labels = lay_out(drawing, grid.width, grid.height)
    last_tone = ""
    for stroke in drawing.strokes:
        tone, points = stroke
        if tone != last_tone:  # or an axis would give its colour to the rim where they meet
            grid.start_layer()
        last_tone = tone
        pattern = DOTTED if isinstance(stroke, Dotted) else SOLID
        grid.stroke([frame.point(x, y) for x, y in points], tone, pattern)
    for placed in labels.placed:
        grid.write(*placed)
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
        column = clamp((width - 1 + left - right) // 2, radius, width - 1 - radius)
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


class ChartView(Raster):
    def __init__(self, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.chart: Chart | None = None

    def show(self, chart: Chart) -> None:
        if chart != self.chart:
            self.chart = chart
            self.redraw()

    def draw(self, grid: Grid) -> None:
        if self.chart is not None:
            draw_chart(grid, self.chart)
