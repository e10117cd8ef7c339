"""Text and tables on the screen, and the line that an answer is typed on."""

from itertools import groupby

from rich.style import Style
from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.content import Content
from textual.geometry import Size
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import Input

from ...render.matrices import Fitted
from ...render.panels import FAINT, Table
from ...render.phrases import printable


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
    """The keys that matter now, to read or to click.

    Textual's Footer makes new widgets whenever they change, which in a round is at every key.
    That key then takes 80 ms, and not 30.
    """

    def show_keys(self, bindings: list[Binding]) -> None:
        """Each action shows its first key, and the keys of a group share their description."""
        first_keys: dict[str, Binding] = {}
        for binding in bindings:
            if binding.show:
                first_keys.setdefault(binding.action, binding)
        groups = groupby(first_keys.values(), lambda key: key.group or key)
        line = Text("  ").join(self._entry(list(keys), group.description) for group, keys in groups)

        palette = self._entry([Binding(self.app.COMMAND_PALETTE_BINDING, "")], "palette")
        gap = self.app.size.width - 2 - line.cell_len - palette.cell_len
        self.show(line + " " * gap + palette if gap >= 2 else line)

    def _entry(self, keys: list[Binding], description: str) -> Text:
        entry = Text()
        for key in keys:
            click = Style(meta={"key": key.key})
            entry.append(self.app.get_key_display(key) + " ", click + Style.parse("bold blue"))
        return entry.append(description, click)

    def on_click(self, event: events.Click) -> None:
        if "key" in event.style.meta:
            event.stop()
            self.app.simulate_key(event.style.meta["key"])


class Scroll(VerticalScroll, can_focus=False):
    """Scrolled by the wheel, and by the keys of its screen."""

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        """Text is taller beside a scrollbar. If that were left out, the bar would keep itself."""
        width -= self.scrollbar_size_vertical
        return super().get_content_height(container, viewport, width)


def entitle(widget: Widget, title: str) -> None:
    """Write a title into a widget's frame. It is never read as markup."""
    content = Content(title)
    if widget.border_title != content.markup:
        widget.border_title = content


class AnswerLine(Input):
    """No answer needs a question mark, so that key is left to open help."""

    def __init__(self, longest: int) -> None:
        super().__init__(max_length=longest, compact=True, select_on_focus=False)
        self.cursor_blink = False  # blinking would keep the processor awake

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character != "?" and super().check_consume_key(key, character)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Enter is left to the screen, which names it in the footer."""
        return action != "submit"

    def write(self, text: str) -> None:
        self.value = text
        self.cursor_position = len(text)


def live_reading(value: str, ambiguous: bool = False) -> Text:
    """What stands by a line while it is being typed. `value` is empty if it cannot be read."""
    if ambiguous:
        return Text("two readings: Enter shows them", "bold")
    if not value:
        return Text("not readable yet", FAINT)
    return Text.assemble(("read as ", FAINT), (printable(value), "bold"))
