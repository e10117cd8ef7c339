"""A widget that is drawn line by line, and repaints only the lines that have changed.

Textual works out a widget's frame anew for each line that it paints, and goes over every widget
near a change. In a large window that takes longer than all of the physics.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from rich.segment import Segment
from rich.style import Style
from textual.color import Color
from textual.filter import LineFilter
from textual.geometry import Region, Spacing
from textual.strip import Strip
from textual.widget import Widget

Line = tuple[Segment, ...]


class Look(NamedTuple):
    """What turns a line of content into a line of the screen."""

    plain: Style
    width: int
    padding: Spacing
    frame: Color | None
    filters: tuple[LineFilter, ...]
    """These apply the theme's colours, and NO_COLOR."""


class LineView(Widget):
    """A subclass supplies `lines`. Its border, if it has one, must be round."""

    ALLOW_SELECT = False

    def __init__(self, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.auto_links = False
        self._edges: dict[tuple[object, ...], list[Strip]] = {}
        """The top and the bottom of the frame, which Textual draws, with the title."""

    def lines(self) -> Sequence[Line]:
        """The content, at the widget's present size."""
        raise NotImplementedError

    def repaint_changes(self, before: Sequence[Line]) -> None:
        pairs = enumerate(zip_longest(before, self.lines()))
        changed = [Region(0, row, self.size.width, 1) for row, (old, new) in pairs if old != new]
        if changed:
            self.refresh(*changed)

    def render_line(self, y: int) -> Strip:
        """Not used, since `render_lines` draws the content."""
        return Strip([])

    def render_lines(self, crop: Region) -> list[Strip]:
        kind, colour = self.styles.border_left
        padding = self.styles.padding
        size = self.size
        filters = tuple(self.get_line_filters())
        look = Look(self.rich_style, size.width, padding, colour if kind else None, filters)
        top = padding.top + bool(kind)
        edges = (0, top + size.height + padding.bottom) if kind else ()
        lines = self.lines()[: size.height]

        strips = []
        for y in crop.line_range:
            if y in edges:
                strips += self._edge(Region(crop.x, y, crop.width, 1), look)
            else:
                line = lines[y - top] if 0 <= y - top < len(lines) else ()
                strip = _strip(line, look)
                if crop.width < strip.cell_length:  # part of the widget is out of sight
                    strip = strip.crop(crop.x, crop.right)
                strips.append(strip)
        return strips

    def _edge(self, region: Region, look: Look) -> list[Strip]:
        key = (region, look, self.size, self.border_title)
        if key not in self._edges:
            if len(self._edges) > 1:  # the size, the title or the theme has changed
                self._edges.clear()
            self._edges[key] = super().render_lines(region)
        return self._edges[key]


@lru_cache(maxsize=2048)
def _strip(line: Line, look: Look) -> Strip:
    content = Segment.adjust_line_length(list(line), look.width)
    segments = [Segment(" " * look.padding.left), *content, Segment(" " * look.padding.right)]
    if look.frame is not None:
        side = Segment("│", Style.parse(look.frame.hex))
        segments = [side, *segments, side]
    # Every segment gets a style, since Textual's filter for NO_COLOR fails without one.
    segments = [Segment(text, look.plain + style) for text, style, _ in segments if text]
    background = Color.from_rich_color(look.plain.bgcolor)
    for line_filter in look.filters:
        segments = line_filter.apply(segments, background)
    sides = 0 if look.frame is None else 2
    return Strip(segments, look.width + look.padding.width + sides)
