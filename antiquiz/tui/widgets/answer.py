"""A line to type an answer on."""

from rich.text import Text
from textual.widgets import Input

from ...views.panels import FAINT
from ...views.phrases import printable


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


def live_reading(value: str, ambiguous: bool) -> Text:
    """What stands by a line while it is being typed. `value` is empty if it cannot be read."""
    if ambiguous:
        return Text("two readings: Enter shows them", "bold")
    if not value:
        return Text("not readable yet", FAINT)
    return Text.assemble(("read as ", FAINT), (printable(value), "bold"))
