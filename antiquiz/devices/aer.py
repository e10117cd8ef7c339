"""Circuits on Aer, with or without a device's noise.

Aer works out each circuit's exact distribution, and NumPy adds the readout error. Shots drawn from
that are distributed like those of a simulation shot by shot, and a seed gives the same ones in
every version of Aer.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import Instruction
from qiskit.transpiler import InstructionProperties, Target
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
    circuits = circuits_as_run(source, plans)
    if source.noiseless:
        return _before_readout(circuits, noise=None)

    device = calibration(source.backend)
    noise = _gate_noise(device.target, circuits)
    chances = []
    for circuit, true_chances in zip(circuits, _before_readout(circuits, noise), strict=True):
        chances.append(_readout_matrix(device, _measured_qubits(circuit)) @ true_chances)
    return chances


def _gates(circuit: QuantumCircuit) -> list[tuple[Instruction, tuple[int, ...]]]:
    """Each gate, and the numbers of the qubits that it acts on."""
    gates = []
    for instruction in circuit.data:
        if instruction.name not in ("measure", "barrier"):
            qubits = tuple(circuit.find_bit(qubit).index for qubit in instruction.qubits)
            gates.append((instruction.operation, qubits))
    return gates


def _measured_qubits(circuit: QuantumCircuit) -> list[int]:
    """The qubit that is read into each bit of the result, the lowest bit first."""
    measured = [0] * circuit.num_clbits
    for instruction in circuit.data:
        if instruction.name == "measure":
            bit = circuit.find_bit(instruction.clbits[0]).index
            measured[bit] = circuit.find_bit(instruction.qubits[0]).index
    return measured


def _saving_probabilities(circuit: QuantumCircuit) -> QuantumCircuit:
    """The circuit for Aer, which saves the probabilities where the device would measure.

    With `remove_final_measurements`, the experiment on 133 qubits takes 3.9 s in place of 0.9 s.
    """
    gates = _gates(circuit)
    measured = _measured_qubits(circuit)
    in_use = measured + [qubit for _, qubits in gates for qubit in qubits]
    saving = QuantumCircuit(max(in_use) + 1)
    for gate, qubits in gates:
        saving.append(gate, qubits, copy=False)
    saving.append(SaveProbabilities(len(measured)), measured)
    return saving


def _before_readout(circuits: list[QuantumCircuit], noise: NoiseModel | None) -> list[Array]:
    """Each circuit's distribution if its qubits were read without error.

    A density matrix of a whole device would be far too large, but Aer leaves idle qubits out.
    """
    simulator = AerSimulator(method="density_matrix", noise_model=noise, max_parallel_threads=1)
    saving = [_saving_probabilities(circuit) for circuit in circuits]
    result = simulator.run(saving, shots=1).result()
    chances = []
    for place in range(len(circuits)):
        saved = result.data(place)["probabilities"]
        chances.append(np.clip(saved, 0, None))  # rounding can leave a zero just below 0
    return chances


def _gate_noise(target: Target, circuits: list[QuantumCircuit]) -> NoiseModel:
    """Aer's usual model: relaxation during a gate, then depolarising up to the gate's error."""
    used = _used_part(target, circuits)
    noise = NoiseModel(basis_gates=list(used.operation_names))
    for name, qubits, error in basic_device_gate_errors(target=used):
        noise.add_quantum_error(error, name, qubits)
    return noise


def _used_part(target: Target, circuits: list[QuantumCircuit]) -> Target:
    """The device with only the gates that these circuits use.

    The noise of all its gates takes 0.3 s to make on Manila, and 10 s on 133 qubits.
    """
    properties: dict[str, dict[tuple[int, ...], InstructionProperties]] = defaultdict(dict)
    for circuit in circuits:
        for gate, qubits in _gates(circuit):
            properties[gate.name][qubits] = target[gate.name][qubits]

    used = Target(num_qubits=target.num_qubits, qubit_properties=target.qubit_properties)
    for name in sorted(properties):
        used.add_instruction(target.operation_from_name(name), properties[name])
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
