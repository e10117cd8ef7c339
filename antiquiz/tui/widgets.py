"""Panels on the screen: text, lists, pictures, and a board that sets them out in rows.

Each widget shows what it is given, and owns no rule.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual import events, on
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.geometry import Offset, Size, clamp
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import OptionList

from ..render.chart import draw_chart
from ..render.drawing import draw_drawing
from ..render.grid import Grid, Line
from ..render.labels import Frame
from ..render.matrices import Fitted
from ..render.panels import Chart, Drawing, Panel, Table
from ..render.sphere import TILT, TURN, seen_from

T = TypeVar("T")
W = TypeVar("W", bound=Widget)

ROWS_FOR_A_MERIDIAN = 16
"""A smaller sphere has lines enough without one."""
MOST_TILT = 80
"""From straight above, a drag could not turn the sphere."""
FRAME_WIDTH = 4
"""A line and a space on either side."""
TITLE_MARGINS = 6


def in_frame(widget: W, title: str) -> W:
    """Give a widget a frame with this title, which is never read as markup."""
    widget.add_class("framed")
    content = Content(title)
    if widget.border_title != content.markup:
        widget.border_title = content
    return widget


class Scroll(VerticalScroll, can_focus=False):
    """Scrolled by the wheel, and by the keys of its screen."""

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        """Text is taller beside a scrollbar. If that were left out, the bar would keep itself."""
        width -= self.scrollbar_size_vertical
        return super().get_content_height(container, viewport, width)


# Text


class TextView(Widget):
    """Text or a table. Strings are never read as markup.

    Textual's Static would not do: it fixes a text's lines before the width is known, and
    matrices and Markdown are laid out for their width.
    """

    def __init__(
        self, content: str | Text | Table = "", id: str | None = None, classes: str | None = None
    ) -> None:
        super().__init__(id=id, classes=classes)
        self.content: Text | Table = Text()
        self._wrapped: dict[int, list[Strip]] = {}
        """The content's lines, for each width that has been asked about."""
        self.show(content)

    def show(self, content: str | Text | Table) -> None:
        if not isinstance(content, Table | Fitted):
            content = Text.assemble(content)  # Text's == ignores a style that covers all of it
        if content != self.content:
            self.content = content
            self._wrapped = {}
            self.refresh(layout=True)

    def render_line(self, y: int) -> Strip:
        width = self.size.width
        lines = self._lines(width)
        line = lines[y] if y < len(lines) else Strip([])
        return line.adjust_cell_length(width).apply_style(self.rich_style)

    def _lines(self, width: int) -> list[Strip]:
        if width not in self._wrapped:
            console = self.app.console
            on_one_line = self.styles.text_wrap == "nowrap"
            centred = self.styles.text_align == "center"
            options = console.options.update(
                width=max(width, 1),
                justify="center" if centred else "default",
                no_wrap=on_one_line,
                overflow="ellipsis" if on_one_line else "fold",
                height=None,
            )
            lines = console.render_lines(self.content, options, pad=False)
            self._wrapped[width] = [Strip(line) for line in lines]
        return self._wrapped[width]

    def get_content_width(self, container: Size, viewport: Size) -> int:
        if isinstance(self.content, Table):
            return min(self.content.width, container.width)
        return container.width

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines(width))


class KeyBar(TextView):
    """Keys to read or to click.

    The page itself could not press them, since a message never bubbles past its own sender.
    """

    def on_click(self, event: events.Click) -> None:
        if "key" in event.style.meta:
            self.app.simulate_key(event.style.meta["key"])


class Listing(OptionList):
    """Lines to pick from. The mark stays where it is when they change."""

    lines: Sequence[Text] = ()

    def show(self, lines: Sequence[Text]) -> None:
        if len(lines) != self.option_count:
            self.set_options(lines)
        elif lines != self.lines:
            for index, line in enumerate(lines):
                self.replace_option_prompt_at_index(index, line)
            self.refresh(layout=True)
        self.lines = lines


# Pictures


class Raster(Widget, Generic[T]):
    """Content that is drawn on a grid of cells. A subclass says how to `draw` it."""

    content: T | None = None
    _lines: Sequence[Line] = ()
    _drawn_for: Size | None = None
    """The size of the lines. None if they are out of date."""

    def draw(self, grid: Grid, content: T) -> None:
        raise NotImplementedError

    def show(self, content: T) -> None:
        if content != self.content:
            self.content = content
            self.redraw()

    def redraw(self) -> None:
        self._drawn_for = None
        self.refresh()

    def render_line(self, y: int) -> Strip:
        size = self.size
        if self._drawn_for != size:
            self._drawn_for = size
            grid = Grid(size.width, size.height, getattr(self.app, "braille", True))
            if size.area and self.content is not None:
                self.draw(grid, self.content)
            self._lines = grid.lines()
        line = self._lines[y] if y < len(self._lines) else ()
        plain = self.rich_style
        segments = [Segment(text, plain + Style.parse(tone)) for text, tone in line]
        return Strip(segments).adjust_cell_length(size.width, plain)


class ChartView(Raster[Chart]):
    def draw(self, grid: Grid, chart: Chart) -> None:
        draw_chart(grid, chart)


class DrawingView(Raster[Drawing]):
    """On a circle the mouse points at an angle. On a sphere it turns the sphere."""

    @dataclass
    class Dragged(Message):
        """The mouse was pressed on a circle (`started`), or has moved since then."""

        degrees: int
        """Clockwise from the top, from 0 to 359."""
        started: bool

    _turn: float = TURN
    _tilt: float = TILT
    _frame: Frame | None = None
    _held_at: Offset | None = None
    _degrees: int | None = None

    @property
    def shows_sphere(self) -> bool:
        return self.content is not None and self.content.sphere is not None

    def turn_sphere(self, degrees: float, tilt: float = 0) -> None:
        """Move the near side of the sphere to the right by `degrees`, and down by `tilt`."""
        if self.shows_sphere:
            self._turn = (self._turn - degrees) % 360
            self._tilt = clamp(self._tilt + tilt, -MOST_TILT, MOST_TILT)
            self.redraw()

    def draw(self, grid: Grid, drawing: Drawing) -> None:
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

    @on(events.MouseUp)
    @on(events.Hide)
    def _let_go(self) -> None:
        self._held_at = None
        self.release_mouse()

    def on_mouse_release(self) -> None:
        """Textual takes the mouse away when another screen opens."""
        if self.app.mouse_captured is not self:
            self._held_at = None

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


# Rows of panels


@dataclass(frozen=True)
class Framed:
    """A panel in a frame, with a title."""

    title: str
    panel: Panel


def framed(panel: Panel, title: str = "") -> Framed:
    """A table's or a chart's own title moves into the frame."""
    if isinstance(panel, Table | Chart) and panel.title:
        return Framed(title or panel.title, replace(panel, title=""))
    return Framed(title, panel)


Item = Panel | Framed
Row = Sequence[Item | list[Item]]
"""Side by side. A list within a row is a column, whose items stand one above the other."""


def _panel(item: Item) -> Panel:
    return item.panel if isinstance(item, Framed) else item


class Board(Scroll):
    """Pictures share the height that text and tables leave."""

    _rows: Sequence[list[list[Item]]] = ()
    _columns: Sequence["Column"] = ()

    def show(self, rows: Sequence[Row]) -> None:
        shape_before = self._shape()
        self._rows = [[_as_column(cell) for cell in row] for row in rows if row]
        if self._shape() != shape_before:
            self._columns = []
            if self.is_mounted:
                self.refresh(recompose=True)
        contents = [items for row in self._rows for items in row]
        for column, items in zip(self._columns, contents, strict=False):
            column.show(items)

    def _shape(self) -> object:
        """Equal for two sets of rows if the same widgets can show both."""
        return [[_kinds(items) for items in row] for row in self._rows]

    def compose(self) -> ComposeResult:
        self._columns = []
        for row in self._rows:
            columns = [Column(items, alone=len(row) == 1) for items in row]
            self._columns += columns
            columns[0].add_class("leftmost")
            has_picture = any(column.has_class("pictures") for column in columns)
            yield Horizontal(*columns, classes="pictures" if has_picture else "words")


class Column(Vertical):
    """A column of tables is as wide as they need, and leaves the rest to its neighbours."""

    def __init__(self, items: list[Item], alone: bool) -> None:
        panels = [_panel(item) for item in items]
        kind = "words"
        if any(isinstance(panel, Drawing | Chart) for panel in panels):
            kind = "pictures"
        elif not alone and all(isinstance(panel, Table) for panel in panels):
            kind = "tables"
        self.views = [_view_for(panel) for panel in panels]
        self.views[-1].add_class("last")
        super().__init__(*self.views, classes=kind)
        self.show(items)

    def show(self, items: list[Item]) -> None:
        for view, item in zip(self.views, items, strict=True):
            view.show(_panel(item))  # type: ignore[arg-type]  # the view was made for its kind
            if isinstance(item, Framed):
                in_frame(view, item.title)
        if self.has_class("tables"):
            self.styles.width = max(_width(item) for item in items)


def _as_column(cell: Item | list[Item]) -> list[Item]:
    return cell if isinstance(cell, list) else [cell]


def _kinds(items: list[Item]) -> list[tuple[type, type]]:
    return [(type(item), type(_panel(item))) for item in items]


def _width(item: Item) -> int:
    table = _panel(item)
    assert isinstance(table, Table)
    if isinstance(item, Framed):
        return max(table.width + FRAME_WIDTH, len(item.title) + TITLE_MARGINS)
    return table.width


def _view_for(panel: Panel) -> TextView | DrawingView | ChartView:
    if isinstance(panel, Drawing):
        return DrawingView()
    if isinstance(panel, Chart):
        return ChartView()
    return TextView(classes="table" if isinstance(panel, Table) else None)
