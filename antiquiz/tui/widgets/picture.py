"""Pictures on the screen: the Bloch circle or sphere, and charts."""

import math

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.geometry import Offset, Size, clamp
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from ...render.chart import draw_chart
from ...render.drawing import draw_drawing
from ...render.grid import Grid, Line
from ...render.labels import Frame
from ...render.panels import Chart, Drawing
from ...render.sphere import TILT, TURN, seen_from

ROWS_FOR_A_MERIDIAN = 16
"""A smaller sphere has lines enough without one."""
MOST_TILT = 80
"""From straight above, a drag could not turn the sphere."""


class Raster(Widget):
    """A subclass says how to `draw`, and calls `redraw` when it has something else to show."""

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
