"""Help: the keys of the screen that it was opened from, and the glossary."""

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.screen import ModalScreen

from ...render.panels import Cell, Table
from ...views.glossary import GLOSSARY
from ..widgets.text import TextView
from .dialogs import FollowsTheWindow

HOW = (
    "In the main game a qubit holds one of four states, and you are to name it. First you "
    "measure. Only then does a hint rule out wrong answers, and you guess. Knowing that the hint "
    "will come can change which measurement is best. Other games have other states and hints."
)
MOST_KEYS_NAMED = 4


class HelpScreen(FollowsTheWindow, ModalScreen[None]):
    """`keys` are {what they do: their bindings}."""

    AUTO_FOCUS = "VerticalScroll"
    BINDINGS = [Binding("escape,question_mark,f1,q", "dismiss")]

    def __init__(self, keys: dict[str, list[Binding]]) -> None:
        super().__init__()
        self.keys = keys

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog") as dialog:
            dialog.border_title = "Help"
            dialog.border_subtitle = "↑↓ and PgDn scroll to the glossary; Esc goes back"
            for content in (Text(HOW), self._key_table(), GLOSSARY):
                view = TextView()
                view.show(content)
                yield view

    def _key_table(self) -> Table:
        rows: list[list[Cell]] = []
        for does, bindings in self.keys.items():
            names = [self.app.get_key_display(binding) for binding in bindings]
            if len(names) > MOST_KEYS_NAMED:
                names = [names[0], "…", names[-1]]
            rows.append([Text(" ".join(names), "bold blue"), does])
        return Table("Keys on this screen (^ is Ctrl)", ["", ""], rows, words=True)
