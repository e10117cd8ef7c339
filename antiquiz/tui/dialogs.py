"""Questions that interrupt: pick one of some options, or type a line."""

from collections.abc import Callable, Mapping

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input

from ..errors import AntiquizError
from ..views.panels import BAD, FAINT
from ..views.phrases import printable
from .page import Scroll, TextView, clickable, key_name


def live_reading(value: str, ambiguous: bool) -> Text:
    """What stands by a line while it is being typed. `value` is empty if it cannot be read."""
    if ambiguous:
        return Text("two readings: Enter shows them", "bold")
    if not value:
        return Text("not readable yet", FAINT)
    return Text.assemble(("read as ", FAINT), (printable(value), "bold"))


class Menu(ModalScreen[str | None]):
    """`options` are {key: label}, and Enter takes the marked one.

    The result is the key, or None after Esc.
    """

    def __init__(
        self,
        heading: str,
        words: str,
        options: Mapping[str, str],
        about: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__()
        self.heading, self.words, self.options, self.about = (
            heading,
            printable(words),
            options,
            about or {},
        )
        self._at, self._view = 0, TextView()

    def compose(self) -> ComposeResult:
        yield Scroll(self._view, classes="dialog")

    def on_mount(self) -> None:
        marked = list(self.options)[self._at]
        lines = [Text(self.heading, "bold"), *([Text(self.words)] if self.words else []), Text()]
        for key, label in self.options.items():
            line = Text.assemble(
                "▶ " if key == marked else "  ",
                (key, "bold blue"),
                " ",
                (label, "bold" * (key == marked)),
            )
            lines.append(clickable(line, key))
        lines += [Text(), Text(self.about[marked])] if marked in self.about else []
        self._view.show(
            Text("\n").join(
                [*lines, Text(), Text("Press a key, or ↑↓ and Enter. Esc goes back.", FAINT)]
            )
        )

    def on_key(self, event: events.Key) -> None:
        event.stop()
        self._press(key_name(event))

    def on_click(self, event: events.Click) -> None:
        self._press(event.style.meta.get("key", ""))

    def _press(self, key: str) -> None:
        if key in ("up", "down"):
            self._at = (self._at + (1 if key == "down" else -1)) % len(self.options)
            self.on_mount()
        elif key in (*self.options, "enter", "escape") and self.is_active:
            self.dismiss({"enter": list(self.options)[self._at], "escape": None}.get(key, key))


class Typing(ModalScreen[None]):
    """Hands the line to `take`, and stays open with the reason if that refuses it.

    `preview` gives what to show under the line while it is being typed.
    """

    def __init__(
        self,
        heading: str,
        example: str,
        take: Callable[[str], object],
        preview: Callable[[str], Text] | None = None,
    ) -> None:
        super().__init__()
        self.heading = heading
        self.example = example
        self.take = take
        self.preview = preview
        self._view = TextView()
        self._reading = TextView()

    def compose(self) -> ComposeResult:
        instructions = (f"\n{self.example} Esc goes back.", FAINT)
        self._view.show(Text.assemble((self.heading, "bold"), instructions))
        with Vertical(classes="dialog"):
            yield self._view
            yield Input(max_length=500, compact=True)
            if self.preview:
                self._reading.show(" ")  # keeps its row, so that the dialog does not jump
                yield self._reading

    def on_input_changed(self, event: Input.Changed) -> None:
        if self.preview:
            self._reading.show(self.preview(event.value) if event.value.strip() else " ")

    def on_key(self, event: events.Key) -> None:
        if event.key == "escape" and self.is_active:
            event.stop()
            self.dismiss()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if not self.is_active:
            return
        try:
            self.take(event.value)
        except AntiquizError as error:
            self._view.show(
                Text.assemble((self.heading, "bold"), (f"\n{printable(str(error))}", BAD))
            )
        else:
            self.dismiss()
