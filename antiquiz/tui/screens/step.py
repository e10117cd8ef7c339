"""What a lesson and a quiz share: a question with its answer under it, beside an exhibit."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rich.text import Text
from textual.containers import Container, Horizontal, Vertical
from textual.widget import Widget
from textual.widgets import Input

from ...course.answers import Answer, Pick, StrategyTable, echo
from ...formulas.tokens import LONGEST
from ...render.panels import Chart, Drawing, Panel, Table
from ...render.wording import Wording
from ...views.glossary import words_used
from ..widgets import Board, ChartView, Listing, Scroll, TextView, in_frame
from .dialogs import live_reading
from .page import Page

NARROW_SIDE = 28
"""The columns that an exhibit has beside the question, in the smallest window."""


class AnswerLine(Input):
    """No answer needs a question mark, so that key is left to open help."""

    def __init__(self) -> None:
        super().__init__(max_length=LONGEST, compact=True, select_on_focus=False)
        self.placeholder = "your answer"
        self.cursor_blink = False  # blinking would keep the processor awake

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character != "?" and super().check_consume_key(key, character)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Enter is left to the screen, which names it in the footer."""
        return action != "submit"

    def write(self, text: str) -> None:
        self.value = text
        self.cursor_position = len(text)


class StepScreen(Page):
    """A subclass says in `submit` what an answer does."""

    def __init__(self) -> None:
        super().__init__()
        self.line = AnswerLine()
        self._text = TextView()
        self._choices = Listing(compact=True)
        self._choices.can_focus = False  # they can be clicked, and the line takes their numbers
        self._reading = TextView(id="reading")
        self._answer = Vertical(self.line, self._reading, id="answer")
        self._reply = TextView(id="reply")
        self._question = Scroll(self._text, self._choices, self._answer, self._reply, id="question")
        self._trace = ChartView(id="trace")
        self._notes = in_frame(TextView(id="notes"), "Notes")
        self._exhibit = Board(id="exhibit", classes="framed")
        self._outline = TextView(id="outline")
        asking = Vertical(self._question, self._trace, self._notes, id="asking")
        self._stage = Container(asking, self._exhibit, id="stage")

    def body(self) -> Iterable[Widget]:
        yield Horizontal(self._outline, self._stage, id="middle")

    def submit(self) -> None:
        """Take what is on the line as the answer."""
        raise NotImplementedError

    def on_input_changed(self) -> None:
        self.update()
        if self.line.value and self._question.max_scroll_y:  # a long text has pushed it down
            self._question.anchor()

    def picked(self, index: int) -> None:
        if self._answer.display:
            self.line.write(str(index + 1))
            self.submit()

    def show_question(
        self, title: str, text: str | Text, answer: Answer | None, asks: bool
    ) -> None:
        """A string is read as Markdown. While it `asks`, there is a line for the answer."""
        in_frame(self._question, title)
        self._text.show(Wording(text) if isinstance(text, str) else text)
        self._show_choices(answer)
        self._answer.display = asks
        self._question.set_class(not asks, "answered")
        if asks and answer:
            self._show_reading(answer)
        if self.line.is_mounted and asks != (self.focused is self.line):
            self.set_focus(self.line if asks else None, scroll_visible=False)

    def _show_choices(self, answer: Answer | None) -> None:
        phrases = answer.among if isinstance(answer, Pick) and answer.phrases else ()
        numbered = enumerate(phrases, 1)
        lines = [Text.assemble((f"{number} ", "bold blue"), words) for number, words in numbered]
        self._choices.show(lines)
        self._choices.display = bool(phrases)

    def _show_reading(self, answer: Answer) -> None:
        """How the line is being read. A table to fill in shows that in its own cells."""
        typed = self.line.value.strip()
        if not typed or isinstance(answer, StrategyTable):
            self._reading.show("")
        else:
            heard = echo(answer, typed)
            self._reading.show(live_reading(heard.value, heard.ambiguous))

    def show_reply(self, reply: Text) -> None:
        if reply and Text.assemble(reply) != self._reply.content:
            self._question.anchor()  # keeps the reply in sight under a long question
        self._reply.show(reply)
        self._reply.display = bool(reply)

    def show_exhibit(self, panels: Sequence[Panel], trace: Chart | None = None) -> None:
        """Charts stand side by side, and everything else in a row of its own."""
        charts = [panel for panel in panels if isinstance(panel, Chart)]
        others = [[panel] for panel in panels if not isinstance(panel, Chart)]
        self._exhibit.show([charts, *others])
        self._exhibit.display = bool(panels)
        arrangement = self._arrangement(panels)
        if not self._stage.has_class(arrangement):
            self._stage.set_classes(arrangement)
        self._trace.display = trace is not None
        if trace:
            in_frame(self._trace, trace.title)
            self._trace.show(replace(trace, title=""))

    def _arrangement(self, panels: Sequence[Panel]) -> str:
        """How the question stands to the exhibit. The answer is a class in app.tcss."""
        if not panels:
            return "alone"
        room = NARROW_SIDE
        if self.wide:
            room = self.app.size.width // 3
        narrow = all(isinstance(panel, Table) and panel.width <= room for panel in panels)
        if narrow or isinstance(panels[0], Drawing):
            return "beside"
        return "stacked"

    def show_notes(self, notes: Sequence[Text]) -> None:
        """They fill what room is left under the question. Call this after `show_exhibit`."""
        full_height = not self._stage.has_class("stacked")
        self._notes.display = self.tall and full_height and not self._trace.display
        if self._notes.display:
            words = Text()
            if not self._answer.display:  # the glossary might give an answer away
                words = words_used(str(self._text.content))
            self._notes.show(Text("\n\n").join(note for note in (words, *notes) if note))

    def show_outline(self, title: str, outline: Text) -> None:
        in_frame(self._outline, title)
        self._outline.show(outline)

    def clear_question(self) -> None:
        self.line.write("")
        self._choices.highlighted = None
        self._question.anchor(False)
        self._question.scroll_home(animate=False)
