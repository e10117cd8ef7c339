"""Screens to read: the debrief of a match, the review, the fast-forward, and a circuit."""

from collections.abc import Callable, Iterable

from rich.text import Text
from textual.binding import Binding
from textual.containers import Vertical
from textual.widget import Widget

from ...core.paper import PaperGame
from ...devices.deck import Source
from ...play.session import FAST_FORWARD, Session
from ...render.panels import Table
from ...views.choice import choice_picture
from ...views.debrief import debrief, luck_chart
from ...views.match import history
from ...views.race import Tallies, race_charts, race_table, race_verdict
from ...views.round import heading, system
from ...views.tables import review
from ..widgets.board import Board, Framed, Item, Row, framed
from ..widgets.text import Scroll, TextView, entitle
from .page import Page
from .steering import SessionPage, no_measurement


class Section(Vertical):
    """In a large window it has a frame. In a small one app.tcss keeps only the line on top."""

    def __init__(self, title: str, contents: list[Text | Table]) -> None:
        super().__init__(*(TextView(content) for content in contents), classes="framed")
        entitle(self, title)


class DebriefScreen(Page):
    """What was luck, what the guesses and the measurement cost, and what to try next."""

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
        sections = [Section(title, contents) for title, contents in self.debrief.sections]
        yield TextView(self.debrief.headline, id="headline")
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
        self.app.action_leave()

    def action_game(self) -> None:
        self.app.action_leave()
        self._choose_game()


class ReviewScreen(SessionPage):
    """The table of ν, with the player's guesses marked in it."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._board = Board()

    def body(self) -> Iterable[Widget]:
        yield self._board

    def heading(self) -> tuple[str, str]:
        seed = f" · seed {self.session.seed}" if self.session.backend.simulated else ""
        return self.named("Review"), self.source + seed

    def in_footer(self, action: str) -> bool:
        return action in ("pick", "help", "leave", "turn_sphere")

    def show(self) -> None:
        choice = self.choice
        rounds = self.session.match.rounds
        drawing = Framed(f"The {system(choice.game)}", choice_picture(choice))
        if choice.objection:
            self._board.show([[drawing, no_measurement(choice)]])
            return
        table, explanation = review(choice.game, choice.measurement, rounds)
        rows: list[Row] = [[framed(table)], [Framed("Your guesses", explanation)]]
        below: list[Item] = [drawing]
        if self.session.match_rounds:
            below.append(Framed("This match", history(self.session.match_rounds)))
        if self.tall:
            rows.append(below)
        elif isinstance(choice.game, PaperGame):  # other games' tables leave it too little room
            rows.append([drawing])
        self._board.show(rows)


class RaceScreen(Page):
    """The fast-forward: ν plays so many rounds that luck no longer hides the advantage."""

    BINDINGS = [Binding("enter,f", "race", "again", tooltip="Play these rounds again")]

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.result: tuple[Source, Tallies] | None = None
        self._board = Board()

    def body(self) -> Iterable[Widget]:
        yield self._board

    def on_mount(self) -> None:
        self.action_race()

    def action_race(self) -> None:
        def keep(result: tuple[Source, Tallies]) -> None:
            self.result = result

        label = f"ν is playing {FAST_FORWARD:,} rounds with each measurement…"
        self.wait_for(label, self.session.fast_forward, keep)

    def heading(self) -> tuple[str, str]:
        return f"Fast-forward · {heading(self.session.choice.game)}", ""

    def show(self) -> None:
        if self.result:
            source, tallies = self.result
            plots = [framed(chart) for chart in race_charts(tallies)]
            table = race_table(self.session.choice.game, source, tallies)
            self._board.show([plots, [framed(table)]])

    def prompt(self) -> str:
        if self.result is None:
            return ""
        _, tallies = self.result
        return race_verdict(tallies).plain


class CircuitScreen(Page):
    def __init__(self, diagrams: str) -> None:
        super().__init__()
        self.diagrams = diagrams
        self._board = Board()

    def body(self) -> Iterable[Widget]:
        yield self._board

    def heading(self) -> tuple[str, str]:
        return "The last round's circuit", ""

    def show(self) -> None:
        self._board.show([[Framed("Circuit", Text(self.diagrams))]])

    def prompt(self) -> str:
        return "Angles are in radians. M reads a qubit."
