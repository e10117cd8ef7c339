"""After a match: what was luck, what the guesses and the measurement cost, and what to try."""

from collections.abc import Callable, Iterable

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.widget import Widget

from ...play.session import Session
from ...render.panels import Table
from ...views.debrief import debrief, luck_chart
from ...views.match import history
from ...views.round import heading
from ..widgets.board import Board, framed
from ..widgets.text import Scroll, TextView, entitle
from .page import Page


class Section(Vertical):
    """In a large window it has a frame. In a small one debrief.tcss keeps only the line on top."""

    def __init__(self, title: str, contents: list[Text | Table]) -> None:
        super().__init__(classes="framed")
        self.contents = contents
        entitle(self, title)

    def compose(self) -> ComposeResult:
        for content in self.contents:
            view = TextView()
            view.show(content)
            yield view


class DebriefScreen(Page):
    STYLES = "debrief.tcss"
    BINDINGS = [
        Binding("enter,space", "app.leave", "play on", tooltip="Play on"),
        Binding("t", "take_advice", "try it", tooltip="Play on, as suggested"),
        Binding("pagedown", "scroll_pages(1)", "more", tooltip="Scroll down"),
        Binding("g", "game", "another game", tooltip="Play another game"),
    ]

    def __init__(self, session: Session, choose_game: Callable[[], None]) -> None:
        super().__init__()
        self._choose_game = choose_game
        self.session = session
        self.debrief = debrief(session)
        self._pictures = Board(id="pictures")

    def body(self) -> Iterable[Widget]:
        headline = TextView(id="headline")
        headline.show(self.debrief.headline)
        sections = [Section(title, contents) for title, contents in self.debrief.sections]
        yield headline
        yield Vertical(Scroll(*sections, id="sections"), self._pictures, id="middle")

    def heading(self) -> tuple[str, str]:
        return f"Debrief · {heading(self.session.choice.game)}", str(self.session.backend)

    def show(self) -> None:
        self._pictures.display = self.wide and self.tall
        if self._pictures.display:
            rounds = framed(history(self.session.match_rounds), "The rounds")
            self._pictures.show([[[framed(luck_chart(self.session)), rounds]]])

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "take_advice":
            return self.debrief.suggestion is not None
        return super().check_action(action, parameters)

    def action_take_advice(self) -> None:
        assert self.debrief.suggestion is not None
        self.session.choose(self.debrief.suggestion)
        self.shell.action_leave()

    def action_game(self) -> None:
        self.shell.action_leave()
        self._choose_game()
