"""Where a match gets its shots: decks that run out, or a simulator that makes more on demand."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np

from ..core.arrays import Array
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.paper import MANILA, PaperGame
from ..errors import InputError, OutOfShots, require_range
from . import manila
from .deck import Deck, Request, Source, Stack, blank_deck, why_no_shots
from .dialog import JobDialog
from .plans import CircuitPlan
from .worker import AER, QISKIT, SNAPSHOTS, installed, require_installed

if TYPE_CHECKING:
    from .ibm.live import LiveDevice

REFILL_SHOTS = 256
"""How many shots of each circuit a simulator makes when a match runs out."""
DECKS_KEPT = 8
"""A simulator keeps its latest decks, so that going back to a measurement needs no waiting."""
CLOSED_FORM_ABOVE = 100
"""For more of the paper's circuits than this, as in its experiment, the Manila model skips Aer.
The experiment then takes 0.5 s and 43 MB, against 1.5 s and 108 MB."""
CHANCE_DECIMALS = 12
"""The last bits of a probability differ between machines. Rounding here keeps a seed's shots."""
NO_DIAGRAM = "Drawing a circuit needs Qiskit and Aer, which are not installed here."


class Backend:
    """Decks, from a file or from hardware. With `live`, a job brings another when they run out."""

    simulated = False

    def __init__(self, deck: Deck | None = None, live: "LiveDevice | None" = None) -> None:
        self.decks = [deck] if deck else []
        self.live = live

    def __str__(self) -> str:
        if not self.decks:
            return "IBM hardware (no job yet)"
        source = self.decks[-1].source
        if self.live:
            return str(source)
        return f"deck from {source}"

    def ready(self, game: Game, measurement: Measurement) -> tuple[Stack, Source] | None:
        """Shots for the next round from the newest deck that has them, if any does."""
        for deck in reversed(self.decks):
            stack = deck.find(game, measurement)
            if stack and stack.can_deal(game):
                return stack, deck.source
        return None

    def shots(self, game: Game, measurement: Measurement) -> tuple[Stack, Source]:
        """Shots for the next round. A simulator may take a moment."""
        found = self.ready(game, measurement)
        if found is None:
            raise OutOfShots(self.why_no_shots_for(game, measurement))
        return found

    def why_no_shots_for(self, game: Game, measurement: Measurement) -> str:
        """Why no shots are ready, in a sentence for the user."""
        stacks = [stack for deck in self.decks for stack in deck.stacks]
        return why_no_shots(stacks, game, measurement)

    def deck_for(self, requests: Sequence[Request], shots: int, dialog: JobDialog) -> Deck:
        """One deck for a whole run. A deck from a file is given as it is."""
        if self.live:
            return self.live.obtain(requests, shots, dialog)
        return self.decks[-1]

    def diagrams(self, plan: CircuitPlan, source: Source) -> tuple[str, str]:
        """A circuit as written, and either the circuit as run or why that is not shown."""
        if not installed(AER):  # no error, so that a lesson can go on past its circuit
            return NO_DIAGRAM, NO_DIAGRAM
        return QISKIT.call(lambda: self._draw_both(plan, source))

    def _draw_both(self, plan: CircuitPlan, source: Source) -> tuple[str, str]:
        from .aer import circuits_as_run
        from .circuits import build, draw, transpiled

        written = draw(build(plan))
        if source.noiseless:
            remedy = "Pick the manila backend to see native gates."
            return written, f"The simulator runs it unchanged. {remedy}"
        if not source.hardware and not source.job:
            [as_run] = circuits_as_run(source, [plan])
            return written, draw(as_run)
        if self.live and source.backend in self.live.targets:
            [as_run] = transpiled([plan], self.live.targets[source.backend], source.qubits)
            return written, draw(as_run)
        return written, "A deck keeps the shots, not the transpiled circuits."


class Simulator(Backend):
    """Noiseless (`simulator`), the paper's device (`manila`) or a snapshot (`fake_NAME`)."""

    simulated = True

    def __init__(self, backend: str, seed: int, qubit: int | None = None) -> None:
        super().__init__()
        self.source = _simulated_source(backend, qubit)
        # The 1 keeps these draws apart from the dealing of rounds, which has the same seed.
        self._rng = np.random.default_rng([seed, 1])

    def __str__(self) -> str:
        if self.decks:
            return str(self.decks[-1].source)  # this names any helper qubits too
        return str(self.source)

    def with_seed(self, seed: int) -> "Simulator":
        """The same device with another seed. Using it leaves this one's draws as they were."""
        qubit = None if self.source.noiseless else self.source.qubits[0]
        return Simulator(self.source.backend, seed, qubit)

    def checked(self) -> "Simulator":
        """Find a misspelt snapshot or a missing qubit at once, and not in the first round."""
        self.errors()
        return self

    def errors(self) -> tuple[float, float]:
        """The readout error of the qubit, and the error of one pulse on it."""
        source = self.source
        if source.noiseless:
            return 0.0, 0.0
        if source.backend == "manila":
            *_, gate_error, readout_error = MANILA[source.qubits[0]]
            return readout_error, gate_error

        def from_snapshot() -> tuple[float, float]:
            from .calibration import calibration

            return calibration(source.backend).errors(source.qubits[0])

        return QISKIT.call(from_snapshot)

    def warm_up(self) -> None:
        """Load Qiskit in the background, so that the first round need not wait for it."""
        if not self.source.without_aer:
            QISKIT.submit(lambda: import_module(".aer", __package__))

    def shots(self, game: Game, measurement: Measurement) -> tuple[Stack, Source]:
        if not self.ready(game, measurement):
            fresh = self.fill([(game, measurement)], REFILL_SHOTS)
            self.decks = [*self.decks, fresh][-DECKS_KEPT:]
        return super().shots(game, measurement)

    def deck_for(self, requests: Sequence[Request], shots: int, dialog: JobDialog) -> Deck:
        return self.fill(requests, shots, dialog.status)

    def fill(
        self,
        requests: Sequence[Request],
        shots: int,
        report: Callable[[str], None] = lambda _: None,
    ) -> Deck:
        """A new deck with this many shots of each circuit. `report` is told of the progress."""
        blank, plans = blank_deck(self.source, requests)
        papers_game = all(isinstance(game, PaperGame) for game, _ in requests)
        is_large = papers_game and len(plans) > CLOSED_FORM_ABOVE
        source = self.source
        if source.without_aer or (source.backend == "manila" and is_large):
            report(f"{source}: circuit 1 of {len(plans)}")
            distributions = [self._closed_form(plan) for plan in plans]
        else:
            source, distributions = QISKIT.call(lambda: self._on_aer(plans, report))
        counts = [self._draw_shots(chances, shots) for chances in distributions]
        return replace(blank.filled(counts), source=source)

    def _closed_form(self, plan: CircuitPlan) -> Array:
        if self.source.noiseless:
            return plan.born_distribution()
        if plan.width > 1:
            require_installed(AER, f"On manila, a measurement with {plan.width} qubits")
        return manila.distribution(plan, self.source.qubits[0])

    def _on_aer(
        self, plans: Sequence[CircuitPlan], report: Callable[[str], None]
    ) -> tuple[Source, list[Array]]:
        from .aer import simulate

        return simulate(self.source, plans, report)

    def _draw_shots(self, chances: Array, shots: int) -> Array:
        """How many of the shots read each number."""
        rounded = chances.round(CHANCE_DECIMALS)
        return self._rng.multinomial(shots, rounded / rounded.sum())


def _plain_name(backend: str) -> str:
    return backend.strip().lower().removeprefix("ibmq_")


def is_simulator_name(backend: str) -> bool:
    name = _plain_name(backend)
    return name in ("simulator", "manila") or name.startswith("fake_")


def _simulated_source(backend: str, qubit: int | None) -> Source:
    """From --backend and --qubit. A snapshot takes seconds to load, so `checked` looks at it."""
    name = _plain_name(backend)
    if name == "simulator":
        if qubit is not None:
            raise InputError("--qubit needs a device. Add --backend manila, or leave it out.")
        return Source(name, without_aer=not installed(AER))
    if qubit is None:
        qubit = 0
    if name == "manila":
        require_range("--qubit", qubit, 0, len(MANILA) - 1)
    elif is_simulator_name(name):
        require_installed(SNAPSHOTS, f"The backend {name}")
    else:
        raise InputError(
            f'"{name}" is not a backend. Use simulator, manila or fake_NAME (such as fake_manila); '
            "for a real device, use --hardware --device NAME."
        )
    return Source(name, qubits=(qubit,), without_aer=not installed(AER))
