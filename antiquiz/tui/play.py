"""The game: rounds on whatever supplies the shots, with the scoreboard."""

from collections.abc import Iterable

from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from ..core.errors import AntiquizError, InputError
from ..core.game import Game
from ..core.gamefile import load_game, shipped_games
from ..core.paper import paper_game
from ..devices.session import Session, choice_for, retirement_note
from ..devices.supply import Simulator
from ..views import round as words
from ..views.bloch import picture
from ..views.panels import listed
from ..views.scoreboard import scoreboard
from .board import Board
from .dialogs import Menu, Typing
from .jobs import Job
from .lab import LabScreen
from .page import Keys, Page, Scroll, Words
from .reports import CircuitScreen, RaceScreen, ReviewScreen
from .steering import steer, steering_keys, title
from .timeline import GUESS, MEASURE, OUTCOME, RESULT, history, timeline

BACKENDS = {
    "simulator": "Simulator, with no noise",
    "manila": "Model of ibmq_manila, from the paper's calibration",
    "fake_manila": "Model of ibmq_manila, from IBM's later snapshot",
    "other": "Model of another IBM device…",
    "hardware": "Live IBM hardware (needs an account; asks before sending)",
    "deck": "The deck that you started with",
}


class RoundScreen(Page):
    """The five steps of a round. Free play and the lessons each add their own keys."""

    def __init__(self, session: Session, free: bool = True, game_too: bool = True) -> None:
        super().__init__()
        self.session, self.free, self.game_too = session, free, game_too
        self._hinted = False
        self._picture, self._steps, self._score = Board("picture"), Words(), Words(id="score")
        self._history = Words(id="history")

    @property
    def step(self) -> int:
        played = self.session.round
        return (
            MEASURE
            if played is None
            else RESULT
            if played.guess >= 0
            else GUESS
            if self._hinted
            else OUTCOME
        )

    def body(self) -> Iterable[Widget]:
        yield Horizontal(
            self._picture, Vertical(Scroll(self._steps), self._history, id="steps"), id="round"
        )
        yield self._score

    def on_mount(self) -> None:
        if isinstance(supply := self.session.supply, Simulator):
            self.call_after_refresh(supply.warm_up)

    def press(self, key: str) -> bool:
        session, step = self.session, self.step
        keys, kinds = words.answer_keys(session.choice.game), session.choice.kinds
        if self.working and key not in ("escape", "q"):
            return True
        if key in ("enter", "space"):
            self.advance()
        elif step == GUESS and key != "q" and key.upper() in keys:
            session.guess(keys.index(key.upper()))
        elif self.free and step == MEASURE and key in ("up", "down"):
            session.choice = session.choice.pick(
                kinds[
                    (kinds.index(session.choice.kind) + (1 if key == "down" else -1)) % len(kinds)
                ]
            )
        elif self.free and step in (MEASURE, RESULT) and steer(self, session, key, self.game_too):
            session.round = None
        elif key == "c":
            self.wait_for(
                "Drawing the circuit…",
                session.circuit,
                lambda text: self.app.push_screen(CircuitScreen(text)),
            )
        elif key == "b":
            self.between_rounds()
            self._choose_backend()
        elif self.free and key in ("s", "a", "o", "x", "left", "right", "+", "-", "t", "k"):
            self.between_rounds()
        else:
            return super().press(key)
        return True

    def between_rounds(self) -> None:
        if self.step not in (MEASURE, RESULT):
            raise InputError("Measuring cannot be undone. Finish this round first.")

    def advance(self) -> None:
        session = self.session
        if self.step == RESULT:
            session.round = None
        elif self.step != MEASURE:
            self._hinted = True
        elif session.ready:
            self._measure()
        elif session.supply.live:
            self.order()
        elif session.supply.simulated:
            self.wait_for(
                "Running the circuits on the simulator…", session.stock, lambda _: self._measure()
            )
        else:
            raise InputError(f"{session.lack} Change the measurement, or press b for a backend.")

    def _measure(self) -> None:
        self._hinted = False
        self.session.measure()

    def order(self) -> None:
        Job(self, self.session).start(self.session.order, lambda _: self.session.adopt())

    def _choose_backend(self) -> None:
        names = [name for name in BACKENDS if name != "deck" or name in self.session.stores]

        def switch(name: str) -> None:
            self.message = retirement_note(name)
            self.wait_for(
                "Loading the backend…", lambda: self.session.supply_named(name), self.session.use
            )

        def chosen(key: str | None) -> None:
            if key and names[int(key) - 1] == "other":
                self.app.push_screen(
                    Typing("Which of IBM's snapshots?", "Like fake_torino.", switch)
                )
            elif key:
                switch(names[int(key) - 1])

        if self.shell.job:
            raise AntiquizError("A job is under way. Wait for it, or cancel it with Ctrl+X.")
        options = {str(number): BACKENDS[name] for number, name in enumerate(names, 1)}
        self.app.push_screen(
            Menu("Where shall the shots come from?", "A change starts a new score.", options),
            chosen,
        )

    def show_round(self) -> tuple[str, list[tuple[str, str]]]:
        """Returns the prompt, and the keys of this step."""
        session, step, played = self.session, self.step, self.session.round
        if played is None:
            drawing = picture(session.choice.game, session.choice.measurement)
        else:
            struck = words.struck_inputs(played) if step >= GUESS else ()
            drawing = picture(
                played.game,
                played.measurement,
                played.outcome,
                struck,
                played.input if step == RESULT else None,
            )
        self._picture.show([[drawing]])
        width = self._steps.size.width or 45
        self._steps.show(timeline(session.choice, played, step, width, self.free, session.noisy))
        self._score.show(scoreboard(session.match.score(), self.free))
        if self.size.height >= 32:
            self._history.show(
                history(session.match.rounds, self.size.height - 29) if session.match.rounds else ""
            )
        if played and step == GUESS:
            out = played.game.hints[played.hint].excluded
            keys = [
                key
                for key, name in zip(
                    words.answer_keys(played.game), played.game.answers, strict=True
                )
                if name not in out
            ]
            press = listed(keys, "or") if len(keys) < 7 else "its key"
            return f"Your guess: press {press}, or click an answer.", [
                (f"{keys[0]}…{keys[-1]}", "guess")
            ]
        if played and step == OUTCOME:
            if played.game.exclude == 0:
                return "No hint comes in this game. Press Enter to guess.", [("Enter", "go on")]
            measured = f"The {words.system(played.game)} is measured."
            return f"{measured} Only now comes the hint: press Enter.", [("Enter", "hint")]
        if step == RESULT:
            picks = [("s", "standard"), ("a", "anticipative")]
            return "Press Enter for the next round.", [("Enter", "next"), *(picks * self.free)]
        steering = [("↑↓", "pick"), *steering_keys(session, self.game_too)]
        if self.free:
            prompt = "Pick a measurement, then press Enter to measure."
        else:
            prompt = f"Press Enter to measure the {words.system(session.choice.game)}."
        if session.supply.live and not session.ready:
            prompt = (
                "Waiting for IBM. Look around meanwhile."
                if self.shell.job
                else f"{session.lack} Enter offers a job."
            )
        return prompt, [("Enter", "measure"), *(steering * self.free)]


class PlayScreen(RoundScreen):
    def on_mount(self) -> None:
        if self.session.supply.live and not self.session.supply.decks and not self.shell.job:
            self.order()

    def press(self, key: str) -> bool:
        if self.working or key not in ("r", "l", "f", "g"):
            return super().press(key)
        self.between_rounds()
        if key == "g":
            self._choose_game()
        elif key != "f":
            self.app.push_screen((ReviewScreen if key == "r" else LabScreen)(self.session))
        elif self.session.supply.simulated:
            self._race()
        else:
            reason = "This takes new shots by the thousand. Yours stay as they are."
            menu = Menu("Fast-forward on the simulator?", reason, {"y": "Yes, simulate", "n": "No"})
            self.app.push_screen(menu, lambda key: self._race() if key == "y" else None)
        return True

    def _race(self) -> None:
        self.app.push_screen(RaceScreen(self.session))

    def _choose_game(self) -> None:
        games = {
            str(n): game
            for n, game in enumerate([paper_game(), *map(load_game, shipped_games())], 1)
        }

        def chosen(key: str | None) -> None:
            if key == "f":
                self.app.push_screen(
                    Typing(
                        "Which game file?",
                        "Like games/mine.toml.",
                        lambda path: start(load_game(path.strip())),
                    )
                )
            elif key:
                start(games[key])

        def start(game: Game) -> None:
            self.wait_for(
                "Solving the game…", lambda: choice_for(game, self.progress), self.session.play
            )

        options = {key: game.name for key, game in games.items()} | {"f": "A file of your own…"}
        self.app.push_screen(
            Menu("Which game?", "", options, {key: game.about for key, game in games.items()}),
            chosen,
        )

    def show(self) -> tuple[Text, str, Keys]:
        prompt, keys = self.show_round()
        elsewhere = [
            ("f", "fast-forward"),
            ("r", "review"),
            ("l", "lab"),
            ("c", "circuit"),
            ("b", "backend"),
            ("g", "game"),
        ]
        between = self.step in (MEASURE, RESULT)
        return (
            title("Play", self.session),
            prompt,
            [keys, [*(elsewhere * between), ("?", "help"), ("Esc", "home")]],
        )
