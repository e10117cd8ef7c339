"""Where a match gets its shots: a simulator that makes more on demand, or decks that run out."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array, alike
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.paper import PaperGame
from ..errors import InputError, OutOfShots, require_range
from . import manila
from .deck import Deck, Request, Source, Stack, blank_deck
from .plans import CircuitPlan
from .worker import QISKIT

if TYPE_CHECKING:
    from .ibm.live import JobDialog, LiveDevice

BATCH_SHOTS = 256
BULK = 100
"""Past this many of the paper's circuits, as in its experiment, the Manila model is worked out in closed form."""


class Backend:
    """Decks, from a file or from hardware. With `live`, another can be ordered when they run out."""

    simulated = False

    def __init__(self, deck: Deck | None = None, live: "LiveDevice | None" = None) -> None:
        self.decks = [deck] if deck else []
        self.live = live

    def __str__(self) -> str:
        if not self.decks:
            return "IBM hardware (no job yet)"
        return f"{'' if self.live else 'deck from '}{self.decks[-1].source}"

    def ready(self, game: Game, measurement: Measurement) -> tuple[Stack, Source] | None:
        """Shots for the next round, if no waiting is needed. Skipping an empty pile would bias the game."""
        for deck in reversed(self.decks):
            stack = deck.find(game, measurement)
            if stack and stack.counts.sum(axis=1)[stack.shares(game) > 0].all():
                return stack, deck.source
        return None

    def shots(self, game: Game, measurement: Measurement) -> tuple[Stack, Source]:
        """Shots for the next round. A simulator may take a moment."""
        if found := self.ready(game, measurement):
            return found
        raise OutOfShots(self.lack(game, measurement))

    def deck_for(self, requests: Sequence[Request], shots: int, dialog: "JobDialog") -> Deck:
        """One deck for a whole run. A deck from a file is given as it is."""
        return self.live.obtain(requests, shots, dialog) if self.live else self.decks[-1]

    def lack(self, game: Game, measurement: Measurement) -> str:
        stacks = [stack for deck in self.decks for stack in deck.stacks]
        if not stacks:
            return "There are no shots from hardware yet."
        if any(stack.fits(game, measurement) for stack in stacks):
            return (
                f"The deck is spent for the {measurement.name} measurement: each shot is used once."
            )
        if any(alike(stack.states, game.states) for stack in stacks):
            return "The deck has no shots for this measurement: it was made for other axes, priors or hints."
        if (
            isinstance(game, PaperGame)
            and len(thetas := [f"{t:g}°" for t in dict.fromkeys(s.theta for s in stacks) if t]) > 1
        ):
            return f"The deck was made for other angles, such as {' and '.join(thetas[-2:])}, not θ = {game.theta:g}°."
        made, here = (
            f'"{title}"' + (f" at θ = {theta:g}°" if theta else "")
            for title, theta in (
                (stacks[-1].title, stacks[-1].theta),
                (game.name, game.theta if isinstance(game, PaperGame) else None),
            )
        )
        return f"The deck was made for another game: {made}{' with other states' if made == here else f', not {here}'}."

    def diagrams(self, plan: CircuitPlan, source: Source) -> tuple[str, str]:
        """A circuit as written and as run, or why the latter cannot be shown."""

        def work() -> tuple[str, str]:
            from .aer import fitted
            from .circuits import build, draw, transpile

            written = build(plan)
            if source.backend == "simulator":
                return draw(
                    written
                ), "The simulator runs it unchanged. Pick the manila backend to see native gates."
            if not source.hardware:
                return draw(written), draw(fitted(source, [plan])[0])
            if self.live and (target := self.live.targets.get(source.backend)):
                return draw(written), draw(transpile([written], target, source.qubits)[0])
            return draw(written), "A deck keeps the shots, not the transpiled circuits."

        return QISKIT.call(work)


class Simulator(Backend):
    """Aer: noiseless (`simulator`), the paper's device (`manila`) or one of IBM's snapshots (`fake_NAME`)."""

    simulated = True

    def __init__(self, backend: str, seed: int, qubit: int | None = None) -> None:
        super().__init__()
        backend = backend.strip().lower().removeprefix("ibmq_")
        if backend not in ("simulator", "manila") and not backend.startswith("fake_"):
            raise InputError(
                f'"{backend}" is not a backend. Use simulator, manila or fake_NAME (such as fake_manila); '
                "for a real device, use --hardware --device NAME."
            )
        if backend == "manila":
            require_range("--qubit", qubit or 0, 0, 4)
        if backend == "simulator" and qubit is not None:
            raise InputError("--qubit needs a device. Add --backend manila, or leave it out.")
        self.source = Source(backend, qubits=() if backend == "simulator" else (qubit or 0,))
        self._rng = np.random.default_rng([seed, 1])

    def __str__(self) -> str:
        return str(self.decks[-1].source if self.decks else self.source)

    def twin(self, seed: int) -> "Simulator":
        """The same device with its own chance, so that side trips leave a seeded match as it was."""
        return Simulator(self.source.backend, seed, next(iter(self.source.qubits), None))

    def checked(self) -> "Simulator":
        """Find a misspelt snapshot or a missing qubit now, not in the first round."""

        def work() -> None:
            from .calibration import calibration
            from .circuits import choose_qubits

            choose_qubits(calibration(self.source.backend).target, 1, self.source.qubits[0])

        if self.source.backend.startswith("fake_"):
            QISKIT.call(work)
        return self

    def deck_for(self, requests: Sequence[Request], shots: int, dialog: "JobDialog") -> Deck:
        return self.fill(requests, shots, dialog.status)

    def warm_up(self) -> None:
        QISKIT.submit(lambda: import_module(".aer", __package__))

    def fill(
        self,
        requests: Sequence[Request],
        shots: int,
        report: Callable[[str], None] = lambda _: None,
    ) -> Deck:
        source, (deck, circuit_plans) = self.source, blank_deck(self.source, requests)

        def on_aer() -> tuple[Source, list[Array]]:
            from .aer import simulate  # Qiskit: most of a second, and 75 MB

            return simulate(self.source, circuit_plans, report)

        if (
            source.backend == "manila"
            and len(circuit_plans) > BULK
            and all(isinstance(game, PaperGame) for game, _ in requests)
        ):
            report(f"{source}: circuit 1 of {len(circuit_plans)}")
            chances = [manila.distribution(plan, source.qubits[0]) for plan in circuit_plans]
        else:
            source, chances = QISKIT.call(on_aer)
        # Rounding keeps the last bit of a probability, which differs between machines, from changing a draw.
        counts = [
            self._rng.multinomial(shots, row.round(12) / row.round(12).sum()) for row in chances
        ]
        return Deck(source, deck.filled(counts).stacks)

    def shots(self, game: Game, measurement: Measurement) -> tuple[Stack, Source]:
        if not self.ready(game, measurement):
            self.decks = [*self.decks[-7:], self.fill([(game, measurement)], BATCH_SHOTS)]
        return super().shots(game, measurement)
