"""What every screen has: a title, a line that says what to do next, and the keys."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar, cast

from rich.style import Style
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.content import Content
from textual.screen import Screen
from textual.widget import Widget

from ..errors import AntiquizError
from ..views.panels import BAD, Table
from ..views.phrases import printable
from .app import Antiquiz

T = TypeVar("T")
Keys = Sequence[Sequence[tuple[str, str]]]
"""Lines of (key, what it does)."""
KEY_NAMES = {
    "Enter": "enter",
    "Esc": "escape",
    "Tab": "tab",
    "PgUp": "pageup",
    "PgDn": "pagedown",
    "F1": "f1",
}
KEY_NAMES |= {"←→": "right", "↑↓": "down", "+-": "+", "^R": "ctrl+r"}
ARROWS = ("left", "right", "shift+left", "shift+right")


def clickable(text: Text, key: str) -> Text:
    """A click on this text presses the key."""
    text.stylize(Style.from_meta({"key": KEY_NAMES.get(key, key)}))
    return text


def _spaced(entries: list[Text], width: int) -> Text:
    roomy = Text("  ").join(entries)
    return roomy if roomy.cell_len <= width else Text(" ").join(entries)


def stops(arrow: str, leap: int = 10) -> int:
    """How far one of the ARROWS turns a dial."""
    return (leap if "shift" in arrow else 1) * (1 if "right" in arrow else -1)


def key_name(event: events.Key) -> str:
    return (
        event.character
        if event.character and event.is_printable and event.key != "space"
        else event.key
    )


class TextView(Widget):
    """Text or a table. Strings are never read as markup."""

    content: Text | Table = Text()

    def show(self, content: str | Text | Table) -> None:
        if not isinstance(content, Table):
            content = Text.assemble(
                content
            )  # Textual applies the theme to spans only, not to a base style
        if content != self.content:
            before, self.content = self._shape(), content
            self.refresh(layout=self._shape() != before)  # a new layout repaints the whole screen

    def _shape(self) -> object:
        """Equal for two contents only if they take the same room."""
        content, width = self.content, self.size.width
        if isinstance(content, Text):
            least = (
                self.parent.size.height
                if self.styles.min_height and isinstance(self.parent, Widget)
                else 0
            )
            return max(Content(content.plain).get_height({}, width), least) if width else content
        return (
            (content.widths(), len(content.rows), content.title, content.note)
            if content.width <= width
            else content
        )

    def render(self) -> Text | Table:
        return self.content


class Scroll(VerticalScroll, can_focus=False):
    """Scrolled by the screen's keys."""


class Page(Screen[None]):
    """A subclass supplies `body`, acts on keys in `press`, and updates its widgets in `show`."""

    AUTO_FOCUS = ""

    def __init__(self) -> None:
        super().__init__()
        self.message = ""
        """Why the last key did nothing. It stands in for the prompt until the next key."""
        self.working = ""
        self._lines = {name: TextView(id=name) for name in ("title", "job", "prompt", "keys")}

    @property
    def shell(self) -> Antiquiz:
        return cast(Antiquiz, self.app)

    def body(self) -> Iterable[Widget]:
        raise NotImplementedError

    def show(self) -> tuple[str | Text, str, Keys]:
        """Returns the title, the prompt and the keys."""
        raise NotImplementedError

    def press(self, key: str) -> bool:
        """Whether the key meant anything."""
        if key in ("up", "down", "pageup", "pagedown"):
            for scroll in self.query(Scroll):
                lines = max(scroll.size.height - 1, 1) if "page" in key else 1
                scroll.scroll_relative(y=-lines if "up" in key else lines, animate=False)
        elif key in ("?", "f1"):
            self.app.push_screen(self.shell.help_screen())
        elif key == "escape":
            self.shell.back()
        elif key == "q":
            self.app.exit()
        else:
            return False
        return True

    def compose(self) -> ComposeResult:
        title, *foot = self._lines.values()
        yield title
        yield from self.body()
        yield from foot

    def on_mount(self) -> None:
        self.update()

    def on_screen_resume(self) -> None:
        self.update()

    def on_resize(self) -> None:
        self.update()

    def on_key(self, event: events.Key) -> None:
        if self.act(key_name(event)):
            event.stop()
            event.prevent_default()

    def on_click(self, event: events.Click) -> None:
        if key := event.style.meta.get("key"):
            self.act(key)

    def act(self, key: str) -> bool:
        self.message, handled = "", True
        if not self.is_active:  # a key that was typed ahead, for a screen that has since been left
            return handled
        try:
            handled = self.press(key)
        except AntiquizError as error:
            self.message = str(error)
        self.update()
        return handled

    def update(self) -> None:
        if not self.is_attached:
            return
        title, prompt, keys = self.show()
        lines = self._lines
        lines["title"].show(title)
        lines["job"].show(self.shell.job_status)
        lines["job"].display = bool(self.shell.job_status)
        prompt = self.working or prompt
        lines["prompt"].show(Text(printable(self.message), BAD) if self.message else prompt)
        lines["prompt"].display = bool(self.message or prompt)
        entries = (
            [clickable(Text.assemble((key, "bold blue"), f" {does}"), key) for key, does in line]
            for line in keys
        )
        lines["keys"].show(Text("\n").join(_spaced(line, self.size.width - 1) for line in entries))

    def wait_for(self, label: str, work: Callable[[], T], done: Callable[[T], object]) -> None:
        """Do slow work off the UI thread, one thing at a time, with `label` as the prompt."""

        def finish(result: T) -> None:
            self.working = ""
            try:
                if self.is_attached:
                    done(result)
            except AntiquizError as error:
                self.message = str(error)
            self.update()

        def fail(error: AntiquizError) -> None:
            self.working, self.message = "", str(error)
            self.update()

        if not self.working:
            self.working = label
            self.shell.background(work, finish, fail)

    def progress(self, text: str) -> None:
        """For slow work to call from its thread."""
        if self.working:
            self.working = text
            self.shell.later(self.update)
