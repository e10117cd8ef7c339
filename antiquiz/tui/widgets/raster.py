"""A widget that shows a Grid."""

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Size
from textual.strip import Strip
from textual.widget import Widget

from .grid import Grid, Line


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
