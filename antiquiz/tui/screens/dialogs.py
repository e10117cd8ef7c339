"""What opens over a page: a menu, a line to type, and help."""

from collections.abc import Callable, Mapping

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical, VerticalScroll
from textual.message_pump import MessagePump
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList
from textual.widgets.option_list import Option

from ...errors import AntiquizError
from ...render.panels import BAD, FAINT, Cell, Table
from ...render.phrases import printable
from ...views.glossary import GLOSSARY
from ..widgets.text import Scroll, TextView, entitle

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


class Menu(FollowsTheWindow, ModalScreen[str | None]):
    """`options` are {key: label}, and `about` says more of the one that is marked.

    The result is the key, or None after Esc.
    """

    AUTO_FOCUS = "OptionList"
    BINDINGS = [Binding("escape", "dismiss")]

    def __init__(
        self,
        heading: str,
        words: str,
        options: Mapping[str, str],
        about: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__()
        self.heading = heading
        self.words = printable(words)
        self.options = options
        self.about = about or {}
        self._about = TextView(id="about")

    def compose(self) -> ComposeResult:
        options = []
        for key, label in self.options.items():
            options.append(Option(Text.assemble((f" {key} ", "bold"), " ", label), id=key))
        with Scroll(classes="dialog") as dialog:
            entitle(dialog, self.heading)
            dialog.border_subtitle = "a key, or ↑↓ and Enter; Esc goes back"
            if self.words:
                yield TextView(self.words + "\n ")
            yield OptionList(*options, compact=True)
            if self.about:
                yield self._about

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self._about.show(self.about.get(event.option.id or "", ""))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.is_active:
            self.dismiss(event.option.id)

    def on_key(self, event: events.Key) -> None:
        if event.character in self.options and self.is_active:
            event.stop()
            self.dismiss(event.character)


class Typing(FollowsTheWindow, ModalScreen[None]):
    """Hands the line to `take`, and stays open with the reason if that refuses it.

    `preview` gives what to show under the line while it is being typed.
    """

    AUTO_FOCUS = "Input"
    BINDINGS = [Binding("escape", "dismiss")]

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
        self._reply = TextView(id="reply")

    def compose(self) -> ComposeResult:
        line = Input(max_length=LONGEST_LINE, compact=True)
        line.cursor_blink = False  # blinking would keep the processor awake
        self._reply.show(Text(self.example, FAINT))
        with Vertical(classes="dialog") as dialog:
            entitle(dialog, self.heading)
            dialog.border_subtitle = "Esc goes back"
            yield line
            yield self._reply

    def on_input_changed(self, event: Input.Changed) -> None:
        if self.preview and event.value.strip():
            self._reply.show(self.preview(event.value))
        else:
            self._reply.show(Text(self.example, FAINT))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if not self.is_active:
            return
        try:
            self.take(event.value)
        except AntiquizError as error:
            self._reply.show(Text(printable(str(error)), BAD))
        else:
            self.dismiss()


class HelpScreen(FollowsTheWindow, ModalScreen[None]):
    """The keys of the page below, as {what they do: their bindings}, and the glossary."""

    AUTO_FOCUS = "VerticalScroll"
    BINDINGS = [Binding("escape,question_mark,f1,q", "dismiss")]

    def __init__(self, keys: dict[str, list[Binding]]) -> None:
        super().__init__()
        self.keys = keys

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog") as dialog:
            dialog.border_title = "Help"
            dialog.border_subtitle = "↑↓ and PgDn scroll to the glossary; Esc goes back"
            yield TextView(GAME_IN_SHORT)
            yield TextView(self._key_table())
            yield TextView(GLOSSARY)

    def _key_table(self) -> Table:
        rows: list[list[Cell]] = []
        for does, bindings in self.keys.items():
            names = [self.app.get_key_display(binding) for binding in bindings]
            if len(names) > MOST_KEYS_NAMED:
                names = [names[0], "…", names[-1]]
            rows.append([Text(" ".join(names), "bold blue"), does])
        return Table("Keys on this screen (^ is Ctrl)", ["", ""], rows, words=True)
