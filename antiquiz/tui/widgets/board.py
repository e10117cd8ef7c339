"""Rows of panels: drawings, charts, tables and text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical

from ...render.panels import Chart, Drawing, Panel, Table
from .picture import ChartView, DrawingView
from .text import Scroll, TextView, entitle

View = TextView | DrawingView | ChartView

FRAME_WIDTH = 4
"""A line and a space on either side."""
TITLE_MARGINS = 6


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


class Board(Scroll):
    """Pictures share the height that text and tables leave."""

    def __init__(self, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self._rows: list[list[list[Item]]] = []
        self._columns: list[Vertical] = []
        self._views: list[View] = []

    def show(self, rows: Sequence[Row]) -> None:
        shape_before = self._shape()
        self._rows = [[_as_column(cell) for cell in row] for row in rows if row]
        if self._shape() != shape_before:
            self._columns = []
            self._views = []
            if self.is_mounted:
                self.refresh(recompose=True)
        for view, item in zip(self._views, self._items(), strict=False):
            _fill(view, item)
        self._fit_tables()

    def _fit_tables(self) -> None:
        """A column of tables is as wide as they need, and leaves the rest to its neighbours."""
        columns = [column for row in self._rows for column in row]
        for container, items in zip(self._columns, columns, strict=False):
            if container.has_class("tables"):
                container.styles.width = max(_width(item) for item in items)

    def _items(self) -> Iterator[Item]:
        for row in self._rows:
            for column in row:
                yield from column

    def _shape(self) -> object:
        """Equal for two sets of rows if the same widgets can show both."""
        kinds = [(type(item), type(_panel(item))) for item in self._items()]
        lengths = [[len(column) for column in row] for row in self._rows]
        return kinds, lengths

    def compose(self) -> ComposeResult:
        self._columns = []
        self._views = []
        for row in self._rows:
            columns = [self._column(items, alone=len(row) == 1) for items in row]
            self._columns += columns
            columns[0].add_class("leftmost")
            has_picture = any(column.has_class("pictures") for column in columns)
            yield Horizontal(*columns, classes="pictures" if has_picture else "words")
        self._fit_tables()

    def _column(self, items: list[Item], alone: bool) -> Vertical:
        views = [_view_for(item) for item in items]
        self._views += views
        views[-1].add_class("last")
        panels = [_panel(item) for item in items]
        if any(isinstance(panel, Drawing | Chart) for panel in panels):
            return Vertical(*views, classes="pictures")
        if not alone and all(isinstance(panel, Table) for panel in panels):
            return Vertical(*views, classes="tables")
        return Vertical(*views, classes="words")


def in_rows(panels: Sequence[Panel]) -> list[Row]:
    """Charts side by side, and everything else in a row of its own."""
    rows: list[Row] = [[panel for panel in panels if isinstance(panel, Chart)]]
    rows += [[panel] for panel in panels if not isinstance(panel, Chart)]
    return rows


def _as_column(cell: Item | list[Item]) -> list[Item]:
    return cell if isinstance(cell, list) else [cell]


def _panel(item: Item) -> Panel:
    return item.panel if isinstance(item, Framed) else item


def _width(item: Item) -> int:
    table = _panel(item)
    assert isinstance(table, Table)
    if isinstance(item, Framed):
        return max(table.width + FRAME_WIDTH, len(item.title) + TITLE_MARGINS)
    return table.width


def _view_for(item: Item) -> View:
    panel = _panel(item)
    view: View
    if isinstance(panel, Drawing):
        view = DrawingView()
    elif isinstance(panel, Chart):
        view = ChartView()
    else:
        view = TextView(classes="table" if isinstance(panel, Table) else None)
    if isinstance(item, Framed):
        view.add_class("framed")
    _fill(view, item)
    return view


def _fill(view: View, item: Item) -> None:
    view.show(_panel(item))  # type: ignore[arg-type]  # the view was made for this kind of panel
    if isinstance(item, Framed):
        entitle(view, item.title)
