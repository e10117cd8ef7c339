"""What opens over a page: a menu, a line to type, and help."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.message_pump import MessagePump
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Input, OptionList
from textual.widgets.option_list import Option

from ...errors import AntiquizError
from ...render.panels import BAD, FAINT, Cell, Table
from ...render.phrases import printable
from ...views.glossary import GLOSSARY
from ..widgets import Scroll, TextView

LONGEST_LINE = 500
GAME_IN_SHORT = (
    "In the main game a qubit holds one of four states, and you are to name it. First you "
    "measure. Only then does a hint rule out wrong answers, and you guess. Knowing that the hint "
    "will come can change which measurement is best. Other games have other states and hints."
)
MOST_KEYS_NAMED = 4


class FollowsTheWindow(MessagePump):
    """Every screen lists this before its Textual base, so that its handler runs first.

    Textual lays a screen out for the size that a Resize names, and then sends the screen that size
    once more. So if two sizes are waiting, the older one can win, or the two take turns for ever.
    """

    def on_resize(self, event: events.Resize) -> None:
        event.size = self.app.size


def live_reading(value: str, ambiguous: bool = False) -> Text:
    """What stands by a line while it is being typed. `value` is empty if it cannot be read."""
    if ambiguous:
        return Text("two readings: Enter shows them", "bold")
    if not value:
        return Text("not readable yet", FAINT)
    return Text.assemble(("read as ", FAINT), (printable(value), "bold"))


class Dialog(FollowsTheWindow, ModalScreen[str | None]):
    """The `parts` in a frame, with `how_to` on its lower edge."""

    BINDINGS = [Binding("escape", "dismiss")]

    def __init__(self, heading: str, how_to: str, *parts: Widget) -> None:
        super().__init__()
        self.frame = Scroll(*parts, classes="dialog")
        self.frame.border_title = Content(heading)
        self.frame.border_subtitle = how_to

    def compose(self) -> ComposeResult:
        yield self.frame


@dataclass(frozen=True)
class Entry:
    """A line of a menu, and what it does. `about` says more of it while it is marked."""

    label: str
    do: Callable[[], object] = lambda: None
    about: str = ""


class Menu(Dialog):
    """The result is the key of an entry, or None after Esc."""

    def __init__(self, heading: str, words: str, entries: Mapping[str, Entry]) -> None:
        self.entries = entries
        self._about = TextView(id="about")
        self._about.display = any(entry.about for entry in entries.values())
        introduction = TextView(printable(words) + "\n ")
        introduction.display = bool(words)
        options = []
        for key, entry in entries.items():
            options.append(Option(Text.assemble((f" {key} ", "bold"), " ", entry.label), id=key))
        parts = (introduction, OptionList(*options, compact=True), self._about)
        super().__init__(heading, "a key, or ↑↓ and Enter; Esc goes back", *parts)

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self._about.show(self.entries[str(event.option.id)].about)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.is_active:
            self.dismiss(event.option.id)

    def on_key(self, event: events.Key) -> None:
        if event.character in self.entries and self.is_active:
            event.stop()
            self.dismiss(event.character)


class Typing(Dialog):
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
        self.example = Text(example, FAINT)
        self.take = take
        self.preview = preview
        self._reply = TextView(self.example)
        line = Input(max_length=LONGEST_LINE, compact=True)
        line.cursor_blink = False  # blinking would keep the processor awake
        super().__init__(heading, "Esc goes back", line, self._reply)

    def on_input_changed(self, event: Input.Changed) -> None:
        if self.preview and event.value.strip():
            self._reply.show(self.preview(event.value))
        else:
            self._reply.show(self.example)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if not self.is_active:
            return
        try:
            self.take(event.value)
        except AntiquizError as error:
            self._reply.show(Text(printable(str(error)), BAD))
        else:
            self.dismiss()


class HelpScreen(Dialog):
    """The keys of the page below, as {what they do: their bindings}, and the glossary."""

    BINDINGS = [Binding("question_mark,f1,q", "dismiss")]

    def __init__(self, keys: dict[str, list[Binding]]) -> None:
        parts = (TextView(GAME_IN_SHORT), TextView(self._key_table(keys)), TextView(GLOSSARY))
        super().__init__("Help", "↑↓ and PgDn scroll to the glossary; Esc goes back", *parts)
        self.frame.can_focus = True

    def _key_table(self, keys: dict[str, list[Binding]]) -> Table:
        rows: list[list[Cell]] = []
        for does, bindings in keys.items():
            names = [self.app.get_key_display(binding) for binding in bindings]
            if len(names) > MOST_KEYS_NAMED:
                names = [names[0], "…", names[-1]]
            rows.append([Text(" ".join(names), "bold blue"), does])
        return Table("Keys on this screen (^ is Ctrl)", ["", ""], rows, words=True)
