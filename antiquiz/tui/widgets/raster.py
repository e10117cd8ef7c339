"""A widget that shows a Grid."""

from functools import lru_cache

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Size

from . import grid as grids
from .grid import Grid
from .lines import Line, LineView


class Raster(LineView):
    """A subclass says how to `draw`, and calls `redraw` when it has something else to show."""

    DEFAULT_CSS = "Raster { width: 1fr; height: 1fr; }"

    def __init__(self, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self._lines: list[Line] = []
        self._drawn_for: tuple[Size, bool] | None = None
        """The size of the lines and whether they use braille. None if they are out of date."""

    def draw(self, grid: Grid) -> None:
        raise NotImplementedError

    def redraw(self) -> None:
        is_seen = self.is_attached and self.screen.is_current and self.visible
        is_up_to_date = is_seen and self._drawn_for == self._conditions()
        self._drawn_for = None
        if is_up_to_date:
            self.repaint_changes(self._lines)
        else:
            self.refresh()  # it is drawn when Textual next asks for it

    def _conditions(self) -> tuple[Size, bool]:
        return self.size, getattr(self.app, "braille", True)

    def lines(self) -> list[Line]:
        conditions = self._conditions()
        if self._drawn_for != conditions:
            self._drawn_for = conditions
            size, braille = conditions
            grid = Grid(size.width, size.height, braille)
            if size.area:
                self.draw(grid)
            self._lines = [_styled(line) for line in grid.lines()]
        return self._lines


@lru_cache(maxsize=1024)
def _styled(line: grids.Line) -> Line:
    return tuple(Segment(text, Style.parse(tone)) for text, tone in line)
