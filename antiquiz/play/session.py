"""One player at the game, and every rule about what they may do when.

The app and plain mode only show a Session and pass commands on to it. A command that the rules
forbid raises an InputError that says why, and changes nothing.

A Choice is a game together with a measurement for it. A Match holds the rounds that share a
score, and a player meets them twelve at a time. Shots come from a backend in decks, which
devices/deck.py describes.
"""

from enum import IntEnum

from ..core.measurement import Measurement
from ..devices.backends import Backend, Simulator
from ..devices.deck import Source
from ..devices.dialog import JobDialog
from ..devices.ibm.live import LiveDevice
from ..devices.plans import circuit_plans
from ..devices.worker import HARDWARE, require_installed
from ..errors import InputError
from . import experiment
from .autoplay import Tally, race
from .choice import Choice
from .match import MATCH_LENGTH, Match, Score
from .round import NO_GUESS, Phase, Round
from .sandbox import Workbench

FAST_FORWARD = 100_000
# The lab's experiment on hardware takes half a minute of device time. The paper's takes 47 minutes.
LIVE_ANGLES = 5
LIVE_SHOTS = 1000


class Freedom(IntEnum):
    """What the player may change between rounds. Each level includes those before it."""

    BACKEND = 0
    MEASUREMENT = 1
    GAME = 2


class Session:
    """A lesson gives less `freedom` than free play, and a `length` in rounds."""

    def __init__(
        self,
        choice: Choice,
        backend: Backend,
        seed: int,
        freedom: Freedom = Freedom.GAME,
        length: int | None = None,
    ) -> None:
        self._choice = choice
        self.backend = backend
        self.seed = seed
        self.freedom = freedom
        self.length = length
        self.rounds_played = 0
        """Over all matches. Another backend or game starts a new match."""
        self.kept_backends: dict[str, Backend] = {}
        """Shots that cannot be made again wait here while the player tries another backend."""
        if not backend.simulated:
            self.kept_backends["hardware" if backend.live else "deck"] = backend
        self.workbench = Workbench()
        """The lab's sandbox, which stays as it was left."""
        self._side_trips = 0
        self._start_match()

    def _start_match(self) -> None:
        self.match = Match(self.seed)
        self.round: Round | None = None
        self._hint_shown = False
        self.adopt_decks()

    # Where things stand

    @property
    def choice(self) -> Choice:
        return self._choice

    @property
    def phase(self) -> Phase:
        if self.round is None:
            return Phase.MEASURE
        if self.round.guess != NO_GUESS:
            return Phase.RESULT
        if self._hint_shown:
            return Phase.GUESS
        return Phase.OUTCOME

    @property
    def between_rounds(self) -> bool:
        return self.phase in (Phase.MEASURE, Phase.RESULT)

    @property
    def finished(self) -> bool:
        """Whether all the rounds that a lesson set have been played."""
        return self.length is not None and self.rounds_played >= self.length

    @property
    def picks_measurement(self) -> bool:
        return self.freedom >= Freedom.MEASUREMENT

    @property
    def score(self) -> Score | None:
        """The score in the game that is chosen now."""
        return self.match.score(self.choice.game)

    @property
    def match_rounds(self) -> list[Round]:
        """The finished rounds of the current match of twelve, in the game that is chosen now."""
        return self.match.latest_twelve(self.choice.game, going_on=not self.between_rounds)

    @property
    def match_over(self) -> bool:
        """Whether the twelfth round is played, and the next not measured. Never in a lesson."""
        return self.length is None and len(self.match_rounds) == MATCH_LENGTH

    # What may be changed between rounds

    def require_between_rounds(self) -> None:
        if not self.between_rounds:
            raise InputError("Measuring cannot be undone. Finish this round first.")

    def require(self, freedom: Freedom) -> None:
        """Refuse unless this may be changed now. Call it before a menu or a slow preparation."""
        if self.freedom < freedom:
            fixed = "the game" if self.picks_measurement else "the game and the measurement"
            raise InputError(f"The lesson sets {fixed} for these rounds.")
        self.require_between_rounds()

    def choose(self, choice: Choice) -> None:
        """Take another measurement, θ or k. The last round's result is then put away."""
        if choice.game == self.choice.game:
            self.require(Freedom.MEASUREMENT)
        else:
            self.require(Freedom.GAME)
        self._choice = choice
        self.round = None

    def switch_game(self, choice: Choice) -> None:
        """Start a new match of another game."""
        self.require(Freedom.GAME)
        self._choice = choice
        if self.backend.simulated:
            self.backend.decks.clear()  # they would name the last game's qubits
        self._start_next_match()

    def switch_backend(self, backend: Backend) -> None:
        """A score never mixes backends, so this starts a new match."""
        self.require(Freedom.BACKEND)
        self.backend = backend
        self._start_next_match()

    def _start_next_match(self) -> None:
        # With the same seed it would deal the same states and hints again.
        self.seed += self.match.dealt
        self._start_match()

    def backend_named(self, name: str) -> Backend:
        """A simulator, `hardware`, or the `deck` that we began with. This can take a moment."""
        if name == "hardware" and name not in self.kept_backends:
            require_installed(HARDWARE, "IBM's hardware")
            self.kept_backends[name] = Backend(live=LiveDevice())
        if name in self.kept_backends:
            return self.kept_backends[name]
        return Simulator(name, self.seed + self.match.dealt).checked()

    # A round, in the order that is the point of the game

    def measure(self) -> Round:
        self.require_between_rounds()
        choice = self.choice
        stack, source = self.backend.shots(choice.game, choice.measurement)
        self.round = self.match.measure(choice.solution, choice.measurement, stack, source)
        self._hint_shown = False
        return self.round

    def show_hint(self) -> None:
        if self.phase != Phase.OUTCOME:
            raise InputError("The hint comes once, after the outcome.")
        self._hint_shown = True

    def guess(self, answer: int) -> Round:
        if self.round is None or self.phase != Phase.GUESS:
            raise InputError("The guess comes last. Measure first, and hear the hint.")
        self.round = self.match.guess(self.round, answer)
        self.rounds_played += 1
        return self.round

    def next_round(self) -> None:
        """Put the result away."""
        self.require_between_rounds()
        self.round = None

    # Shots

    @property
    def has_shots(self) -> bool:
        """Whether the next round can start with no waiting."""
        if self.choice.objection:
            return False
        return self.backend.ready(self.choice.game, self.choice.measurement) is not None

    @property
    def needs_job(self) -> bool:
        """Whether the next round must wait for hardware."""
        if self.choice.objection:  # no job could help
            return False
        return self.backend.live is not None and not self.has_shots

    @property
    def why_no_shots(self) -> str:
        if self.choice.objection:
            return self.choice.objection
        return self.backend.why_no_shots_for(self.choice.game, self.choice.measurement)

    @property
    def noisy(self) -> bool:
        """Whether the shots may differ from theory."""
        if isinstance(self.backend, Simulator):
            return not self.backend.source.noiseless
        if self.backend.live:
            return True
        return any(not deck.source.noiseless for deck in self.backend.decks)

    def prepare_shots(self) -> None:
        """Make sure of a shot for the next round. A simulator takes a moment; a deck may refuse."""
        self.backend.shots(self.choice.game, self.choice.measurement)

    def order_shots(self, dialog: JobDialog) -> None:
        """Get a match's worth of shots from hardware. Call `adopt_decks` afterwards."""
        backend = self.backend
        if backend.live:
            deck = backend.live.obtain(self.choice.requests(), None, dialog)
            backend.decks.append(deck)

    def adopt_decks(self) -> None:
        """Where optima tie, switch to the ones that the decks have shots for."""
        for deck in self.backend.decks:
            self._choice = self.choice.as_measured(deck)

    # Side trips, which leave the match as it was

    def beside(self, choice: Choice) -> "Session":
        """A session of its own for another game. In place of a deck or hardware it simulates."""
        seed = self._side_trip_seed()
        return Session(choice, self._simulator(seed), seed)

    def circuit(self) -> str:
        """The last finished round's circuit. A circuit shows the state, so not the current one."""
        if not self.match.rounds:
            raise InputError("Finish a round first. Its circuit would give the state away.")
        last = self.match.rounds[-1]
        plan = circuit_plans(last.game, last.measurement)[last.pile]
        written, transpiled = self.backend.diagrams(plan, last.source)
        state = last.game.inputs[last.input]
        steps = f"Prepare {state}, turn it for the {last.measurement.name} measurement, read"
        return f"{steps}:\n{written}\n\nTranspiled for {last.source}:\n{transpiled}"

    def fast_forward(self) -> tuple[Source, dict[Measurement, Tally]]:
        """On a deck or hardware this uses the simulator, so get the player's consent first."""
        if self.choice.objection:
            raise InputError(self.choice.objection)
        seed = self._side_trip_seed()
        return race(self._simulator(seed), self.choice.requests(), FAST_FORWARD, seed)

    @property
    def experiment_size(self) -> tuple[int, int]:
        """The angles, and the shots for each circuit."""
        if self.backend.live:
            return LIVE_ANGLES, LIVE_SHOTS
        return experiment.ANGLES, experiment.SHOTS

    def experiment(self, dialog: JobDialog) -> experiment.Experiment:
        backend = self.backend
        if backend.simulated:
            backend = self._simulator(self._side_trip_seed())
        angles, shots = self.experiment_size
        deck = backend.deck_for(experiment.requests(angles), shots, dialog)
        return experiment.analyse(deck)

    def _side_trip_seed(self) -> int:
        """A new one each time, and far from the seeds of the matches."""
        self._side_trips += 1
        return self.seed + 10**9 * self._side_trips

    def _simulator(self, seed: int) -> Simulator:
        if isinstance(self.backend, Simulator):
            return self.backend.with_seed(seed)
        return Simulator("simulator", seed)
