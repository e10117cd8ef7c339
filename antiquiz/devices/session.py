"""One player at the game: the choice, the match and the source of shots. The app and plain mode drive it."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..core import experiment
from ..core.bases import require_playable, trials
from ..core.choice import Choice
from ..core.deck import Source
from ..core.deckfile import as_measured
from ..core.errors import InputError
from ..core.game import Game
from ..core.match import Match, Round
from ..core.measurement import Measurement
from ..core.solution import solve
from .supply import RETIRED, Simulator, Supply

if TYPE_CHECKING:
    from .live import Customer

FAST_FORWARD = 100_000
LIVE_ANGLES, LIVE_SHOTS = 5, 1000
"""The lab's experiment on hardware: half a minute of device time, where the paper's takes 47 minutes."""


class Session:
    def __init__(self, choice: Choice, supply: Supply, seed: int) -> None:
        self.choice, self.supply, self.seed = choice, supply, seed
        self.stores = {} if supply.simulated else {"hardware" if supply.live else "deck": supply}
        """Shots that cannot be made again stay here while the player tries another backend."""
        self._side_trips = 0
        self._restart()

    def _restart(self) -> None:
        self.match = Match(self.seed)
        self.round: Round | None = None
        self.adopt()

    def adopt(self) -> None:
        """Play the very measurements that the decks hold."""
        for deck in self.supply.decks:
            self.choice = replace(self.choice, solution=as_measured(self.choice.solution, deck))

    @property
    def ready(self) -> bool:
        return self.supply.ready(self.choice.game, self.choice.measurement) is not None

    @property
    def noisy(self) -> bool:
        """Whether the shots may differ from theory."""
        if isinstance(self.supply, Simulator):
            return self.supply.source.backend != "simulator"
        if self.supply.live:
            return True
        return any(deck.source.backend != "simulator" for deck in self.supply.decks)

    @property
    def lack(self) -> str:
        return self.supply.lack(self.choice.game, self.choice.measurement)

    def stock(self) -> None:
        """Make sure of a shot for the next round. A simulator takes a moment; a deck may refuse."""
        self.supply.shots(self.choice.game, self.choice.measurement)

    def order(self, customer: "Customer") -> None:
        """Get a match's worth of shots from hardware."""
        supply = self.supply
        if supply.live:
            supply.decks.append(supply.live.obtain(self.choice.requests(), None, customer))

    def measure(self) -> Round:
        stack, source = self.supply.shots(self.choice.game, self.choice.measurement)
        self.round = self.match.measure(
            self.choice.solution, self.choice.measurement, stack, source
        )
        return self.round

    def guess(self, answer: int) -> Round:
        assert self.round is not None
        self.round = self.match.guess(self.round, answer)
        return self.round

    def circuit(self) -> str:
        """The last finished round's circuit: that of a round in progress would give its state away."""
        if not self.match.rounds:
            raise InputError("Finish a round first. Its circuit would give the state away.")
        last = self.match.rounds[-1]
        written, run = self.supply.diagrams(
            trials(last.game, last.measurement)[last.pile], last.source
        )
        what = f"Prepare {last.game.inputs[last.input]}, turn it for the {last.measurement.name} measurement, read"
        return f"{what}:\n{written}\n\nTranspiled for {last.source}:\n{run}"

    def supply_named(self, backend: str) -> Supply:
        """A backend, `hardware`, or the `deck` that we began with. Checking a snapshot takes a moment."""
        if backend == "hardware" and backend not in self.stores:
            from .live import Live

            self.stores[backend] = Supply(live=Live())
        return (
            self.stores.get(backend) or Simulator(backend, self.seed + self.match.dealt).checked()
        )

    def use(self, supply: Supply) -> None:
        """A score never mixes backends, so this starts a new match."""
        self.supply, self.seed = supply, self.seed + self.match.dealt
        self._restart()

    def play(self, choice: Choice) -> None:
        self.choice = choice
        if self.supply.simulated:
            self.supply.decks.clear()  # they would name the last game's qubits
        self.use(self.supply)

    def _side_simulator(self) -> tuple[Simulator, int]:
        self._side_trips += 1
        seed = self.seed + 10**9 * self._side_trips
        return self.supply.twin(seed) if isinstance(self.supply, Simulator) else Simulator(
            "simulator", seed
        ), seed

    def fast_forward(self) -> tuple[Source, dict[Measurement, list[tuple[int, int]]]]:
        """On a deck or hardware this uses the simulator, so ask first."""
        simulator, seed = self._side_simulator()
        return simulator.race(self.choice.requests(), FAST_FORWARD, seed)

    @property
    def experiment_size(self) -> tuple[int, int]:
        """The angles, and the shots for each circuit."""
        if self.supply.live:
            return LIVE_ANGLES, LIVE_SHOTS
        return experiment.ANGLES, experiment.SHOTS

    def experiment(self, customer: "Customer") -> experiment.Experiment:
        supply = self._side_simulator()[0] if self.supply.simulated else self.supply
        angles, shots = self.experiment_size
        return experiment.analyse(supply.deck_for(experiment.requests(angles), shots, customer))


def choice_for(game: Game, progress: Callable[[str], None] = lambda _: None) -> Choice:
    require_playable(game)
    return Choice(solve(game, progress=progress))


def retirement_note(backend: str) -> str:
    return f"{RETIRED} This is a model of it, with the paper's calibration." * (
        backend.lower() == "ibmq_manila"
    )
