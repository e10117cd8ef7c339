"""Free play: matches of twelve rounds, with their debrief, review and fast-forward."""

from collections.abc import Callable, Iterable
from functools import partial

from rich.text import Text
from textual.binding import Binding
from textual.containers import Vertical
from textual.widget import Widget

from ...core.game import Game
from ...core.paper import paper_game
from ...devices.deck import Source
from ...files.gamefile import load_game, shipped_games
from ...files.keeper import Keeper
from ...play.choice import Choice, choice_for
from ...play.match import MATCH_LENGTH
from ...play.round import Phase
from ...play.session import FAST_FORWARD, Freedom, Session
from ...views.debrief import debrief, luck_chart
from ...views.match import history
from ...views.race import Tallies, race_charts, race_table, race_verdict
from ...views.round import heading
from ...views.solution import named_by_meaning
from ...views.tables import review
from ..widgets import Board, Framed, Item, Row, Scroll, TextView, framed, in_frame
from .dialogs import Entry, Typing
from .lab import LabScreen
from .page import Page
from .round import RoundScreen
from .steering import OWN_ACTIONS, PAPER_ACTIONS, SessionPage


class PlayScreen(RoundScreen):
    BINDINGS = [
        Binding("enter,space", "measure", "go on", tooltip="Measure, or end the match"),
        Binding("d", "debrief", "debrief", tooltip="Debrief: luck, guesses and the scores"),
        Binding("r", "review", "review", tooltip="Review: your guesses in the table of ν"),
        Binding("g", "game", "game", tooltip="Game: play another one"),
        Binding("l", "lab", "lab", tooltip="Lab: exact tables and curves"),
        Binding("f", "race", show=False, tooltip="Fast-forward: ν plays 100,000 rounds"),
    ]

    def on_mount(self) -> None:
        backend = self.session.backend
        if backend.live and not backend.decks and not self.app.job:
            self.order_shots()

    def heading(self) -> tuple[str, str]:
        return self.named("Play"), self.source

    @property
    def _just_ended(self) -> bool:
        return self.session.match_over and self.session.phase == Phase.RESULT

    def prompt(self) -> str | Text:
        if self._just_ended:
            return f"That was round {MATCH_LENGTH}. Press Enter to see how you did."
        return super().prompt()

    def in_footer(self) -> dict[str, bool]:
        measuring = self.session.phase == Phase.MEASURE
        shown = {"debrief": not measuring, "game": measuring, "review": self.wide, "lab": self.wide}
        return super().in_footer() | shown

    def action_measure(self) -> None:
        if self._just_ended:
            self.action_debrief()
        else:
            super().action_measure()

    def action_debrief(self) -> None:
        self.session.require_between_rounds()
        self.app.push_screen(DebriefScreen(self.session, self.action_game))
        if self._just_ended:
            self.session.next_round()

    def action_review(self) -> None:
        self.session.require_between_rounds()
        self.app.push_screen(ReviewScreen(self.session))

    def action_lab(self) -> None:
        self.session.require_between_rounds()
        self.app.push_screen(LabScreen(self.session))

    def action_game(self) -> None:
        self.session.require(Freedom.GAME)
        games = [paper_game(), *(load_game(name) for name in shipped_games())]
        choose_game(self, "Which game?", games, self._start, self._start_from_file)

    def _start_from_file(self, path: str) -> None:
        self._start(load_game(path.strip()))

    def _start(self, game: Game) -> None:
        def solve() -> Choice:
            return named_by_meaning(choice_for(game, self.progress))

        self.wait_for("Solving the game…", solve, self.session.switch_game)

    def action_race(self) -> None:
        def race() -> None:
            self.app.push_screen(RaceScreen(self.session))

        self.session.require_between_rounds()
        if self.session.backend.simulated:
            race()
        else:
            reason = "This takes new shots by the thousand. Yours stay as they are."
            entries = {"y": Entry("Yes, simulate", race), "n": Entry("No")}
            self.menu("Fast-forward on the simulator?", reason, entries)


def choose_game(
    page: Page,
    question: str,
    games: Iterable[Game],
    take_game: Callable[[Game], None],
    take_file: Callable[[str], None],
) -> None:
    def ask_for_file() -> None:
        page.app.push_screen(Typing("Which game file?", Keeper.current.to_name_a_game, take_file))

    entries = {}
    for key, game in zip("123456789abcde", games, strict=False):
        entries[key] = Entry(game.name, partial(take_game, game), game.about)
    entries["f"] = Entry("A file of your own…", ask_for_file)
    page.menu(question, "", entries)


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
        sections = []
        for title, contents in self.debrief.sections:
            section = Vertical(*(TextView(content) for content in contents), classes="section")
            sections.append(in_frame(section, title))
        yield TextView(self.debrief.headline, id="headline")
        yield Vertical(Scroll(*sections, id="sections"), self._pictures, id="middle")

    def heading(self) -> tuple[str, str]:
        return f"Debrief · {heading(self.session.choice.game)}", str(self.session.backend)

    def show(self) -> None:
        self._pictures.display = self.wide and self.tall
        if self._pictures.display:
            rounds = framed(history(self.session.match_rounds), "The rounds")
            self._pictures.show([[[framed(luck_chart(self.session)), rounds]]])

    def allowed(self) -> dict[str, bool]:
        return {"take_advice": self.debrief.suggestion is not None}

    def action_take_advice(self) -> None:
        assert self.debrief.suggestion is not None
        self.session.choose(self.debrief.suggestion)
        self.app.action_leave()

    def action_game(self) -> None:
        self.app.action_leave()
        self._choose_game()


class ReviewScreen(SessionPage):
    """The table of ν, with the player's guesses marked in it."""

    def heading(self) -> tuple[str, str]:
        seed = f" · seed {self.session.seed}" if self.session.backend.simulated else ""
        return self.named("Review"), self.source + seed

    def in_footer(self) -> dict[str, bool]:
        return dict.fromkeys((*OWN_ACTIONS, *PAPER_ACTIONS), False)

    def show(self) -> None:
        choice = self.choice
        rounds = self.session.match.rounds
        drawing = self.picture()
        if choice.objection:
            self.board.show([[drawing, self.no_measurement()]])
            return
        table, explanation = review(choice.game, choice.measurement, rounds)
        rows: list[Row] = [[framed(table)], [Framed("Your guesses", explanation)]]
        below: list[Item] = [drawing]
        if self.session.match_rounds:
            below.append(Framed("This match", history(self.session.match_rounds)))
        if self.tall:
            rows.append(below)
        elif self.is_paper_game:  # other games' tables leave it too little room
            rows.append([drawing])
        self.board.show(rows)


class RaceScreen(Page):
    """The fast-forward: ν plays so many rounds that luck no longer hides the advantage."""

    BINDINGS = [Binding("enter,f", "race", "again", tooltip="Play these rounds again")]

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.result: tuple[Source, Tallies] | None = None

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
            self.board.show([plots, [framed(table)]])

    def prompt(self) -> str:
        if self.result is None:
            return ""
        _, tallies = self.result
        return race_verdict(tallies).plain
