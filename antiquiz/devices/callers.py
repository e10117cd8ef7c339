"""A Qiskit backend that a user's program made: Aer with its own noise, a fake device, or any other.

Devices of an IBM account take the live path instead. This file is loaded only after the caller
has loaded Qiskit, and works on the caller's own thread.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qiskit import QuantumCircuit, transpile

from ..core.arrays import Array
from ..errors import DeviceError, InputError
from .backends import Backend
from .circuits import build
from .deck import Deck, Request, Source, blank_deck
from .dialog import JobDialog
from .qubits import choose_qubits

LONGEST_REASON = 300
"""Characters of a backend's own error. Aer repeats its message for each circuit."""
SIMULATOR_MODULES = ("qiskit_aer", "fake_provider", "basic_provider")
"""A backend is known to be a simulator if its class comes from one of these."""


@dataclass(frozen=True)
class CallersSource(Source):
    """Of another provider's backend we cannot tell whether it is real, so we claim neither."""

    simulated: bool = False

    @property
    def noiseless(self) -> bool:
        return False

    def __str__(self) -> str:
        details = ["your Qiskit backend"]
        if self.simulated:
            details.insert(0, "simulated")
        if self.qubits:
            details.append(self.qubits_in_words)
        return f"{self.backend} ({', '.join(details)})"


class CallersBackend(Backend):
    """Each deck is one call of the backend's `run`."""

    def __init__(self, device: Any, seed: int) -> None:
        super().__init__()
        self.device = device
        self.seed = seed

    def __str__(self) -> str:
        return str(self._source(qubits=()))

    def deck_for(self, requests: Sequence[Request], shots: int, dialog: JobDialog) -> Deck:
        """The requests are one measurement, or the experiment. So all circuits are equally wide."""
        blank, plans = blank_deck(self._source(qubits=()), requests)
        circuits = [build(plan) for plan in plans]
        needs_transpiling = not all(self._runs_as_it_is(circuit) for circuit in circuits)
        qubits: tuple[int, ...] = ()
        if needs_transpiling:
            qubits = self._qubits(plans[0].width)
        try:
            if needs_transpiling:
                circuits = self._transpiled(circuits, qubits)
            counts = self._run(circuits, shots)
        except Exception as error:
            reason = textwrap.shorten(str(error), LONGEST_REASON, placeholder=" …")
            raise DeviceError(f"{self.device.name} gave no shots: {reason}") from error
        return replace(blank.filled(counts), source=self._source(qubits))

    def _runs_as_it_is(self, circuit: QuantumCircuit) -> bool:
        """Whether it needs only the first qubit, and gates which that qubit has."""
        if circuit.num_qubits > 1:
            return False
        target = self.device.target
        return all(target.instruction_supported(gate, (0,)) for gate in circuit.count_ops())

    def _source(self, qubits: tuple[int, ...]) -> Source:
        modules = " ".join(kind.__module__ for kind in type(self.device).__mro__)
        simulated = any(name in modules for name in SIMULATOR_MODULES)
        return CallersSource(str(self.device.name), qubits=qubits, simulated=simulated)

    def _qubits(self, width: int) -> tuple[int, ...]:
        """The best qubits of a device. None are chosen where all are alike or none is described."""
        target = self.device.target
        if target.num_qubits and target.num_qubits < width:
            has = f"{self.device.name} has {target.num_qubits}"
            raise InputError(f"This measurement needs {width} qubits, and {has}.")
        if target.build_coupling_map() is None:
            return ()
        try:
            return choose_qubits(target, width, first=None)
        except InputError:
            return ()

    def _transpiled(self, circuits: list[QuantumCircuit], qubits: tuple[int, ...]) -> list[Any]:
        """On a plain simulator our gates stay as they are, since its noise may be tied to them."""
        fitted = transpile(
            circuits,
            self.device,
            optimization_level=2 if qubits else 0,
            initial_layout=list(qubits) or None,
            seed_transpiler=0,
            num_processes=1,  # a script with no `if __name__` guard must not be started again
        )
        return list(fitted)

    def _run(self, circuits: list[Any], shots: int) -> list[Array]:
        """For each circuit, how many shots read each number."""
        options = {"shots": shots}
        if hasattr(self.device.options, "seed_simulator"):
            options["seed_simulator"] = int(np.random.default_rng([self.seed, 1]).integers(2**31))
        result = self.device.run(circuits, **options).result()
        rows = []
        for place, circuit in enumerate(circuits):
            row = np.zeros(2**circuit.num_clbits, dtype=int)
            for bits, count in result.get_counts(place).items():
                row[int(bits, 2)] = count
            rows.append(row)
        return rows
