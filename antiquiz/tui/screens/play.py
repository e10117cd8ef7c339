"""Free play: matches of twelve rounds, and the ways to the other screens."""

from rich.text import Text
from textual.binding import Binding

from ...core.game import Game
from ...core.paper import paper_game
from ...files.gamefile import load_game, shipped_games
from ...files.keeper import Keeper
from ...play.choice import choice_for
from ...play.match import MATCH_LENGTH
from ...play.round import Phase
from ...play.session import Freedom
from ...views.solution import named_by_meaning
from .dialogs import Menu, Typing
from .lab import LabScreen
from .reports import DebriefScreen, RaceScreen, ReviewScreen
from .round import RoundScreen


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

    def in_footer(self, action: str) -> bool:
        measuring = self.session.phase == Phase.MEASURE
        if action == "debrief":
            return not measuring
        if action in ("review", "lab"):
            return self.wide
        if action == "game":
            return measuring
        return super().in_footer(action)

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
        shipped = [paper_game(), *(load_game(name) for name in shipped_games())]
        games = dict(zip("123456789abcde", shipped, strict=False))

        def chosen(key: str | None) -> None:
            if key == "f":
                example = Keeper.current.to_name_a_game
                self.app.push_screen(Typing("Which game file?", example, self._start_from_file))
            elif key:
                self._start(games[key])

        options = {key: game.name for key, game in games.items()}
        options["f"] = "A file of your own…"
        about = {key: game.about for key, game in games.items()}
        self.app.push_screen(Menu("Which game?", "", options, about), chosen)

    def _start_from_file(self, path: str) -> None:
        self._start(load_game(path.strip()))

    def _start(self, game: Game) -> None:
        label = "Solving the game…"
        self.wait_for(
            label,
            lambda: named_by_meaning(choice_for(game, self.progress)),
            self.session.switch_game,
        )

    def action_race(self) -> None:
        def answered(key: str | None) -> None:
            if key == "y":
                self.app.push_screen(RaceScreen(self.session))

        self.session.require_between_rounds()
        if self.session.backend.simulated:
            answered("y")
        else:
            reason = "This takes new shots by the thousand. Yours stay as they are."
            menu = Menu("Fast-forward on the simulator?", reason, {"y": "Yes, simulate", "n": "No"})
            self.app.push_screen(menu, answered)
