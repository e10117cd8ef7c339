"""A step of a lesson in which the learner asks the qubit, with a card for each move."""

from collections.abc import Callable, Iterable

from rich.text import Text
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widget import Widget

from ...course.learner import Learner
from ...course.visit import LessonVisit
from ...play.asking import BATCH, Asking, Questions
from ...render.panels import GOOD
from ...views import asking as views
from ..widgets.cards import Cards, Face
from ..widgets.picture import DrawingView
from ..widgets.text import TextView, entitle
from .page import Page

GO_ON = "go on"
ROUNDS_IN_A_FRAME = 10
FRAME_SECONDS = 0.07


class AskingScreen(Page):
    """`follow` shows the step that the visit has moved to."""

    AUTO_FOCUS = "Cards"
    BINDINGS = [
        Binding("enter", "go_on", GO_ON, tooltip="Go on"),
        Binding("tab", "tip", "tip", tooltip="A tip"),
        Binding("pageup", "move(-1)", show=False, priority=True, tooltip="Back one step"),
        Binding("pagedown", "move(1)", "skip", priority=True, tooltip="Skip this step"),
    ]

    def __init__(
        self,
        learner: Learner,
        visit: LessonVisit,
        questions: Questions,
        follow: Callable[[Page], None],
    ) -> None:
        super().__init__()
        self.asking = Asking(questions, visit.seed * 100 + visit.index)
        self.learner = learner
        self.visit = visit
        self._follow = follow
        self._shown = BATCH
        """How many rounds of the latest batch the animation has reached."""
        self._tip = ""
        self._text = TextView(visit.posed.wording(), id="task", classes="framed")
        entitle(self._text, visit.posed.step.title)
        self._picture = DrawingView()
        self._happened = TextView(id="happened")
        self._cards = Cards(self._take_card)

    def body(self) -> Iterable[Widget]:
        yield self._text
        yield Horizontal(self._picture, self._happened, id="middle")
        yield self._cards

    # Actions

    def _moves(self) -> dict[str, Callable[[], None]]:
        moves = views.moves(self.asking)
        if self.asking.done and not self.asking.awaits_guess:
            moves[GO_ON] = self.action_go_on
        return moves

    def _take_card(self, key: str) -> None:
        move = list(self._moves().values())[int(key) - 1]
        self._tip = ""
        self._shown = BATCH
        move()
        if move == self.asking.run_batch and self.app.animation_level != "none":
            self._shown = 0
            self.set_timer(FRAME_SECONDS, self._show_more)

    def _show_more(self) -> None:
        self._shown = min(self._shown + ROUNDS_IN_A_FRAME, BATCH)
        self.update()
        if self._shown < BATCH:  # a repeating timer would drop frames on a slow machine
            self.set_timer(FRAME_SECONDS, self._show_more)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "go_on":
            return self.asking.done
        if action == "tip":
            return bool(self.asking.questions.tip) and not self.asking.done
        return super().check_action(action, parameters)

    def action_tip(self) -> None:
        self._tip = self.asking.questions.tip

    def action_go_on(self) -> None:
        self.visit.advance()
        self._follow(self)

    def action_move(self, by: int) -> None:
        self.visit.move(by)
        self._follow(self)

    # What is shown

    def heading(self) -> tuple[str, str]:
        return self.learner.place_of(self.visit), views.SOURCE

    def show(self) -> None:
        asking = self.asking
        asked = asking.round
        question = asked.question if asked else asking.learned
        true = asked.input if asked and not asking.awaits_guess else None
        self._picture.show(views.compass(asking.game, question, true))
        self._happened.show(Text("\n").join(self._lines()))
        numbered = enumerate(self._moves(), 1)
        self._cards.show([Face(str(key), name, "open", playable=True) for key, name in numbered])

    def _lines(self) -> list[Text]:
        """The round at hand above the scores, or between rounds the batches in full."""
        asking = self.asking
        lines = []
        if asking.round:
            lines += [
                *views.heard(asking, asking.round),
                *views.result(asking, asking.round),
                Text(),
            ]
        for question in asking.questions.measurements:
            shown = self._shown if question is asking.learned else BATCH
            lines.append(views.tally(asking, question, shown))
            if question in asking.batches and not asking.round:
                lines += [views.marks(asking, question, shown), Text()]
        return lines

    def prompt(self) -> str | Text:
        if self._tip:
            return f"Tip: {self._tip}"
        if self._shown < BATCH:
            return " "
        advice = views.advice(self.asking)
        if self.asking.done and not self.asking.round:
            return Text(f"{advice} Press Enter to go on.".strip(), GOOD)
        if self.asking.round or self.asking.batches:
            return advice
        return f"{advice} Press a card's number, or click it."
