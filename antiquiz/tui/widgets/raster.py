"""A widget that shows a Grid, and repaints only the rows that have changed."""

from functools import lru_cache

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from .grid import Grid, Line


class Raster(Widget):
    """A subclass says how to `draw`, and calls `redraw` when it has something else to show."""

    ALLOW_SELECT = False
    DEFAULT_CSS = "Raster { width: 1fr; height: 1fr; }"

    def __init__(self, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.auto_links = False
        self._lines: list[Line] = []
        self._width = 0
        self._drawn_for: tuple[Size, bool] | None = None
        """The size of the lines and whether they use braille. None if they are out of date."""
        self._plain_style = Style()

    def draw(self, grid: Grid) -> None:
        raise NotImplementedError

    def redraw(self) -> None:
        is_seen = self.is_attached and self.screen.is_current and self.visible
        if not is_seen or self._drawn_for != self._conditions():
            self._drawn_for = None  # it is drawn when Textual next asks for it
            self.refresh()
            return
        before = self._lines
        self._draw_lines()
        # From border to border, since Textual takes longer to cut a row than to paint it.
        left = -self.gutter.left
        width = self.outer_size.width
        changed = []
        for row, line in enumerate(self._lines):
            if line != before[row]:
                changed.append(Region(left, row, width, 1))
        if changed:
            self.refresh(*changed)

    def _conditions(self) -> tuple[Size, bool]:
        return self.size, getattr(self.app, "braille", True)

    def _draw_lines(self) -> None:
        self._drawn_for = self._conditions()
        size, braille = self._drawn_for
        grid = Grid(size.width, size.height, braille)
        if size.area:
            self.draw(grid)
        self._lines = grid.lines()
        self._width = size.width

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._drawn_for != self._conditions():
            self._draw_lines()
        self._plain_style = self.rich_style
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        if not 0 <= y < len(self._lines):
            return Strip([])
        # Every segment has a style, since Textual's filter for NO_COLOR fails without one.
        segments = [Segment(text, _style(self._plain_style, tone)) for text, tone in self._lines[y]]
        return Strip(segments, self._width)


@lru_cache(maxsize=256)
def _style(plain: Style, tone: str) -> Style:
    return plain + Style.parse(tone)
