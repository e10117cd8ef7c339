"""Screens to read: a circuit, the review, and the fast-forward."""

from collections.abc import Iterable

from rich.text import Text
from textual.binding import Binding
from textual.widget import Widget

from ...core.paper import PaperGame
from ...devices.deck import Source
from ...play.session import FAST_FORWARD, Session
from ...render.panels import BAD
from ...views.choice import choice_picture
from ...views.match import history
from ...views.race import Tallies, race_charts, race_table, race_verdict
from ...views.round import heading, system
from ...views.tables import review
from ..widgets.board import Board, Framed, Item, Row, framed
from .page import Page
from .steering import SessionPage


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


class ReviewScreen(SessionPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._board = Board()

    def body(self) -> Iterable[Widget]:
        yield self._board

    def heading(self) -> tuple[str, str]:
        return self.named("Review"), self.source

    def in_footer(self, action: str) -> bool:
        return action in ("pick", "help", "leave", "turn_sphere")

    def show(self) -> None:
        choice = self.choice
        rounds = self.session.match.rounds
        drawing = Framed(f"The {system(choice.game)}", choice_picture(choice))
        if choice.objection:
            self._board.show([[drawing, Framed("No measurement", Text(choice.objection, BAD))]])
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
