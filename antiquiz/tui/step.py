"""What a lesson and a quiz share: a step with its text, its exhibit and a line to answer on."""

from collections.abc import Iterable, Sequence

from rich.text import Text
from textual.containers import Container, Horizontal
from textual.widget import Widget
from textual.widgets import Input

from ..course.answers import Answer, StrategyTable, echo
from ..formats.numbers.formula import LONGEST
from ..views.panels import Drawing, Panel, Table
from .board import Board, in_rows
from .dialogs import live_reading
from .page import Page, Scroll, TextView

SIDE = 35
"""The columns that an exhibit may take and still stand beside the text."""


class StepScreen(Page):
    def __init__(self) -> None:
        super().__init__()
        self.words, self.board, self.feedback = (
            TextView(),
            Board("exhibit"),
            TextView(id="feedback"),
        )
        self.line = Input(max_length=LONGEST, compact=True, select_on_focus=False)
        self._stage = Container(Scroll(self.words, id="text"), self.board, id="stage")
        label = TextView()
        label.show(Text("Answer ▶", "bold"))
        self._reading = TextView(id="reading")
        self._answer = Horizontal(label, self.line, self._reading, id="answer")

    def body(self) -> Iterable[Widget]:
        yield from (self._stage, self.feedback, self._answer)

    def on_input_changed(self) -> None:
        self.update()

    def show_reading(self, answer: Answer | None) -> None:
        """Beside the line, so that the step needs no more room. A table shows its own cells."""
        typed = self.line.value.strip()
        self._reading.display = (
            bool(typed) and answer is not None and not isinstance(answer, StrategyTable)
        )
        if answer is not None and self._reading.display:
            heard = echo(answer, typed)
            self._reading.show(live_reading(heard.value, heard.ambiguous))

    def show_step(
        self, title: str, text: Text, panels: Sequence[Panel], feedback: Text, asks: bool
    ) -> None:
        self.words.show(Text.assemble((title, "bold blue"), "\n\n", text))
        self.board.show(in_rows(panels))
        narrow = all(isinstance(panel, Table) and panel.width <= SIDE for panel in panels)
        self._stage.set_class(bool(panels) and (narrow or isinstance(panels[0], Drawing)), "beside")
        self._stage.set_class(not panels, "alone")
        self.feedback.show(feedback)
        self.feedback.display, self._answer.display = bool(feedback), asks
        if asks != (self.focused is self.line):
            self.set_focus(self.line if asks else None)
