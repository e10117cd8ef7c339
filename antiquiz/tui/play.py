"""The game: rounds on whatever supplies the shots, with the scoreboard."""

from collections.abc import Iterable

from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from ..core.game import Game
from ..core.paper import paper_game
from ..devices.backends import Simulator
from ..devices.manila import retirement_note
from ..errors import AntiquizError, InputError
from ..formats.gamefile import load_game, shipped_games
from ..play.choice import choice_for
from ..play.round import Phase
from ..play.session import Freedom, Session
from ..views import round as words
from ..views.bloch import picture
from ..views.phrases import listed
from ..views.scoreboard import scoreboard
from .board import Board
from .dialogs import Menu, Typing
from .jobs import Job
from .lab import LabScreen
from .page import Keys, Page, Scroll, TextView
from .reports import CircuitScreen, RaceScreen, ReviewScreen
from .steering import steer, steering_keys, title
from .timeline import history, timeline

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

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._picture = Board("picture")
        self._steps = TextView()
        self._score = TextView(id="score")
        self._history = TextView(id="history")

    def body(self) -> Iterable[Widget]:
        yield Horizontal(
            self._picture, Vertical(Scroll(self._steps), self._history, id="steps"), id="round"
        )
        yield self._score

    def on_mount(self) -> None:
        if isinstance(backend := self.session.backend, Simulator):
            self.call_after_refresh(backend.warm_up)

    def press(self, key: str) -> bool:
        session = self.session
        keys = words.answer_keys(session.choice.game)
        if self.working and key not in ("escape", "q"):
            return True
        if key in ("enter", "space"):
            self.advance()
        elif session.phase == Phase.GUESS and key != "q" and key.upper() in keys:
            session.guess(keys.index(key.upper()))
        elif session.picks_measurement and session.phase == Phase.MEASURE and key in ("up", "down"):
            session.choose(session.choice.next_kind(1 if key == "down" else -1))
        elif key == "c":
            self.wait_for("Drawing the circuit…", session.circuit, self._show_circuit)
        elif key == "b":
            self._choose_backend()
        else:
            return steer(self, session, key) or super().press(key)
        return True

    def _show_circuit(self, diagrams: str) -> None:
        self.app.push_screen(CircuitScreen(diagrams))

    def advance(self) -> None:
        session = self.session
        if session.phase == Phase.RESULT:
            session.next_round()
        elif session.phase == Phase.OUTCOME:
            session.show_hint()
        elif session.phase == Phase.MEASURE:
            self._measure()

    def _measure(self) -> None:
        session = self.session
        if session.has_shots:
            session.measure()
        elif session.needs_job:
            self.order()
        elif session.backend.simulated:
            label = "Running the circuits on the simulator…"
            self.wait_for(label, session.prepare_shots, lambda _: session.measure())
        else:
            remedy = "Change the measurement, or press b for a backend."
            raise InputError(f"{session.why_no_shots} {remedy}")

    def order(self) -> None:
        session = self.session
        Job(self, session).start(session.order_shots, lambda _: session.adopt_decks())

    def _choose_backend(self) -> None:
        self.session.require(Freedom.BACKEND)
        names = [name for name in BACKENDS if name != "deck" or name in self.session.kept_backends]

        def switch(name: str) -> None:
            self.message = retirement_note(name)
            self.wait_for(
                "Loading the backend…",
                lambda: self.session.backend_named(name),
                self.session.switch_backend,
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
        session, step, played = self.session, self.session.phase, self.session.round
        if played is None:
            drawing = picture(session.choice.game, session.choice.measurement)
        else:
            struck = words.ruled_out_inputs(played) if step >= Phase.GUESS else ()
            drawing = picture(
                played.game,
                played.measurement,
                played.outcome,
                struck,
                played.input if step == Phase.RESULT else None,
            )
        self._picture.show([[drawing]])
        width = self._steps.size.width or 45
        self._steps.show(
            timeline(session.choice, played, step, width, session.picks_measurement, session.noisy)
        )
        self._score.show(scoreboard(session.score, session.picks_measurement))
        if self.size.height >= 32:
            self._history.show(
                history(session.match.rounds, self.size.height - 29) if session.match.rounds else ""
            )
        if played and step == Phase.GUESS:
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
        if played and step == Phase.OUTCOME:
            if played.game.exclude == 0:
                return "No hint comes in this game. Press Enter to guess.", [("Enter", "go on")]
            measured = f"The {words.system(played.game)} is measured."
            return f"{measured} Only now comes the hint: press Enter.", [("Enter", "hint")]
        if step == Phase.RESULT:
            picks = [("s", "standard"), ("a", "anticipative")]
            return "Press Enter for the next round.", [
                ("Enter", "next"),
                *(picks * session.picks_measurement),
            ]
        steering = [("↑↓", "pick"), *steering_keys(session)]
        if session.picks_measurement:
            prompt = "Pick a measurement, then press Enter to measure."
        else:
            prompt = f"Press Enter to measure the {words.system(session.choice.game)}."
        if session.needs_job:
            prompt = (
                "Waiting for IBM. Look around meanwhile."
                if self.shell.job
                else f"{session.why_no_shots} Enter offers a job."
            )
        return prompt, [("Enter", "measure"), *(steering * session.picks_measurement)]


class PlayScreen(RoundScreen):
    def on_mount(self) -> None:
        if self.session.backend.live and not self.session.backend.decks and not self.shell.job:
            self.order()

    def press(self, key: str) -> bool:
        if self.working or key not in ("r", "l", "f", "g"):
            return super().press(key)
        self.session.require_between_rounds()
        if key == "g":
            self._choose_game()
        elif key != "f":
            self.app.push_screen((ReviewScreen if key == "r" else LabScreen)(self.session))
        elif self.session.backend.simulated:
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
                "Solving the game…",
                lambda: choice_for(game, self.progress),
                self.session.switch_game,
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
        between = self.session.between_rounds
        return (
            title("Play", self.session),
            prompt,
            [keys, [*(elsewhere * between), ("?", "help"), ("Esc", "home")]],
        )
