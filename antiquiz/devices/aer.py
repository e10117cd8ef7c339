"""Circuits on Aer, with or without a device's noise.

Aer works out each circuit's exact distribution, and NumPy adds the readout error. Shots drawn from
that are distributed like those of a simulation shot by shot, and a seed gives the same ones in
every version of Aer.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import Instruction
from qiskit.transpiler import Target
from qiskit_aer import AerSimulator
from qiskit_aer.library import SaveProbabilities
from qiskit_aer.noise import NoiseModel
from qiskit_aer.noise.device import basic_device_gate_errors

from ..core.arrays import Array
from .calibration import Calibration, calibration
from .circuits import build, transpiled
from .deck import Source
from .plans import CircuitPlan
from .qubits import choose_qubits

CIRCUITS_AT_ONCE = 100
"""Progress is reported after this many."""


class Listing(NamedTuple):
    """What a circuit does, with its qubits numbered as on the device."""

    gates: list[tuple[Instruction, tuple[int, ...]]]
    """Each gate, and the qubits that it acts on."""
    measured: list[int]
    """The qubit that is read into each bit of the result, the lowest bit first."""


def simulate(
    source: Source, plans: Sequence[CircuitPlan], progress: Callable[[str], None]
) -> tuple[Source, list[Array]]:
    """The source with all the qubits that were used, and each circuit's distribution."""
    chances: list[Array] = []
    for start in range(0, len(plans), CIRCUITS_AT_ONCE):
        progress(f"{source}: circuit {start + 1} of {len(plans)}")
        chances += distributions(source, plans[start : start + CIRCUITS_AT_ONCE])
    if not source.noiseless:
        source = replace(source, qubits=_qubits_used(source, plans))
    return source, chances


def circuits_as_run(source: Source, plans: Sequence[CircuitPlan]) -> list[QuantumCircuit]:
    """A model of a device runs the circuits transpiled, and the noiseless simulator as built."""
    if source.noiseless:
        return [build(plan) for plan in plans]
    target = calibration(source.backend).target
    return transpiled(plans, target, _qubits_used(source, plans))


def _qubits_used(source: Source, plans: Sequence[CircuitPlan]) -> tuple[int, ...]:
    """The source's qubit, and as many of its neighbours as the widest circuit needs."""
    target = calibration(source.backend).target
    width = max(plan.width for plan in plans)
    return choose_qubits(target, width, first=source.qubits[0])


def distributions(source: Source, plans: Sequence[CircuitPlan]) -> list[Array]:
    """For each circuit, the chance of reading each number."""
    listings = [_listing(circuit) for circuit in circuits_as_run(source, plans)]
    # A density matrix of the whole device would be far too large, so idle qubits are left out.
    active = _active_qubits(listings)
    circuits = [_on_active_qubits(listing, active) for listing in listings]
    if source.noiseless:
        return _before_readout(circuits, noise=None)

    device = calibration(source.backend)
    noise = _gate_noise(device.target, listings, active)
    chances = []
    for listing, true_chances in zip(listings, _before_readout(circuits, noise), strict=True):
        chances.append(_readout_matrix(device, listing.measured) @ true_chances)
    return chances


def _listing(circuit: QuantumCircuit) -> Listing:
    gates = []
    measured = [0] * circuit.num_clbits
    for instruction in circuit.data:
        qubits = tuple(circuit.find_bit(qubit).index for qubit in instruction.qubits)
        if instruction.name == "measure":
            bit = circuit.find_bit(instruction.clbits[0]).index
            measured[bit] = qubits[0]
        elif instruction.name != "barrier":
            gates.append((instruction.operation, qubits))
    return Listing(gates, measured)


def _active_qubits(listings: Sequence[Listing]) -> list[int]:
    """The qubits that some circuit turns or reads. Aer knows each by its place in this list."""
    active = set()
    for listing in listings:
        active.update(listing.measured)
        for _, qubits in listing.gates:
            active.update(qubits)
    return sorted(active)


def _renumbered(qubits: Sequence[int], active: list[int]) -> tuple[int, ...]:
    return tuple(active.index(qubit) for qubit in qubits)


def _on_active_qubits(listing: Listing, active: list[int]) -> QuantumCircuit:
    """The circuit for Aer, which saves the probabilities where the device would measure."""
    circuit = QuantumCircuit(len(active))
    for gate, qubits in listing.gates:
        circuit.append(gate, _renumbered(qubits, active), copy=False)
    save = SaveProbabilities(len(listing.measured))
    circuit.append(save, _renumbered(listing.measured, active))
    return circuit


def _before_readout(circuits: list[QuantumCircuit], noise: NoiseModel | None) -> list[Array]:
    """Each circuit's distribution if its qubits were read without error."""
    simulator = AerSimulator(method="density_matrix", noise_model=noise, max_parallel_threads=1)
    result = simulator.run(circuits, shots=1).result()
    chances = []
    for place in range(len(circuits)):
        saved = result.data(place)["probabilities"]
        chances.append(np.clip(saved, 0, None))  # rounding can leave a zero just below 0
    return chances


def _gate_noise(target: Target, listings: Sequence[Listing], active: list[int]) -> NoiseModel:
    """Aer's usual model: relaxation during a gate, then depolarising up to the gate's error."""
    used = _used_part(target, listings, active)
    noise = NoiseModel(basis_gates=list(used.operation_names))
    for name, qubits, error in basic_device_gate_errors(target=used):
        noise.add_quantum_error(error, name, qubits)
    return noise


def _used_part(target: Target, listings: Sequence[Listing], active: list[int]) -> Target:
    """The device cut down to the active qubits, and to the gates that these circuits use."""
    qubits_by_gate: dict[str, set[tuple[int, ...]]] = {}
    for listing in listings:
        for gate, qubits in listing.gates:
            qubits_by_gate.setdefault(gate.name, set()).add(qubits)

    qubit_properties = [target.qubit_properties[qubit] for qubit in active]
    used = Target(num_qubits=len(active), qubit_properties=qubit_properties)
    for name in sorted(qubits_by_gate):
        properties = {}
        for qubits in qubits_by_gate[name]:
            properties[_renumbered(qubits, active)] = target[name][qubits]
        used.add_instruction(target.operation_from_name(name), properties)
    return used


def _readout_matrix(device: Calibration, measured: list[int]) -> Array:
    """[number read, true number]: the chance of the one, given the other.

    Qubits are misread independently, so this is a Kronecker product, with the highest bit first.
    """
    matrix: Array = np.ones((1, 1))
    for qubit in reversed(measured):
        false_one, false_zero = device.misreads[qubit]
        one_qubit = np.array([[1 - false_one, false_zero], [false_one, 1 - false_zero]])
        matrix = np.kron(matrix, one_qubit)
    return matrix
