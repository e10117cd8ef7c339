"""Free play: matches of twelve rounds, and the ways to the other screens."""

from rich.text import Text
from textual.binding import Binding

from ...play.match import MATCH_LENGTH
from ...play.round import Phase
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
        if backend.live and not backend.decks and not self.shell.job:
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
        from .debrief import DebriefScreen  # imported here to save start-up time

        self.session.require_between_rounds()
        self.app.push_screen(DebriefScreen(self.session, self.action_game))
        if self._just_ended:
            self.session.next_round()

    def action_review(self) -> None:
        from .reports import ReviewScreen  # imported here to save start-up time

        self.session.require_between_rounds()
        self.app.push_screen(ReviewScreen(self.session))

    def action_lab(self) -> None:
        from .lab import LabScreen  # imported here to save start-up time

        self.session.require_between_rounds()
        self.app.push_screen(LabScreen(self.session))

    def action_game(self) -> None:
        from .menus import choose_game  # imported here to save start-up time

        choose_game(self, self.session)

    def action_race(self) -> None:
        from .dialogs import Menu  # imported here to save start-up time
        from .reports import RaceScreen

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
