"""Text and tables on the screen."""

from rich.text import Text
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widget import Widget

from ...views.panels import Table


class TextView(Widget):
    """Text or a table. Strings are never read as markup."""

    content: Text | Table = Text()

    def __init__(self, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.auto_links = False  # there are none, and looking for them takes time

    def show(self, content: str | Text | Table) -> None:
        if not isinstance(content, Table):
            content = Text.assemble(content)  # Textual's themes reach spans, but not a base style
        if content == self.content:
            return
        room_before = self._room()
        self.content = content
        # A new layout repaints the whole screen, so we ask for one only when it is needed.
        self.refresh(layout=self._room() != room_before)

    def _room(self) -> object:
        """Equal for two contents only if they take the same room."""
        height = self.styles.height
        if height is not None and not height.is_auto:
            return None
        content = self.content
        width = self.size.width
        if isinstance(content, Table):
            if content.width > width:
                return content
            return content.widths(), len(content.rows), content.title, content.note
        if not width:
            return content
        lines = Content(content.plain).get_height({}, width)
        if self.styles.min_height and isinstance(self.parent, Widget):  # it fills its parent
            return max(lines, self.parent.size.height)
        return lines

    def render(self) -> Text | Table:
        return self.content


class Scroll(VerticalScroll, can_focus=False):
    """Scrolled by the wheel, and by the keys of its screen."""


def entitle(widget: Widget, title: str) -> None:
    """Write a title into a widget's frame. It is never read as markup."""
    if widget.border_title != Content(title).markup:
        widget.border_title = Content(title)
