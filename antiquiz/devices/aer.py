"""Circuits on Aer, with or without a device's noise.

Aer works out each circuit's exact distribution, and readout error is then a little NumPy. Drawing from that
samples what shot-by-shot simulation samples, and a seed means the same in every version of Aer.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np
from qiskit import QuantumCircuit
from qiskit.transpiler import Target
from qiskit_aer import AerSimulator
from qiskit_aer.library import SaveProbabilities
from qiskit_aer.noise import NoiseModel
from qiskit_aer.noise.device import basic_device_gate_errors

from ..arrays import Array
from .calibration import Calibration, calibration
from .circuits import build, choose_qubits, transpile, width
from .deck import Source
from .plans import CircuitPlan

BATCH = 100


def simulate(
    source: Source, circuit_plans: Sequence[CircuitPlan], report: Callable[[str], None]
) -> tuple[Source, list[Array]]:
    """The source with the qubits that were used, and each circuit's distribution."""
    chances: list[Array] = []
    for start in range(0, len(circuit_plans), BATCH):
        report(f"{source}: circuit {start + 1} of {len(circuit_plans)}")
        chances += distributions(source, circuit_plans[start : start + BATCH])
    if source.qubits:
        used = choose_qubits(
            calibration(source.backend).target, max(map(width, circuit_plans)), source.qubits[0]
        )
        source = replace(source, qubits=used)
    return source, chances


def fitted(source: Source, circuit_plans: Sequence[CircuitPlan]) -> list[QuantumCircuit]:
    """The circuits as this simulator or model runs them."""
    circuits = [build(plan) for plan in circuit_plans]
    if source.backend == "simulator":
        return circuits
    target = calibration(source.backend).target
    return transpile(
        circuits, target, choose_qubits(target, max(map(width, circuit_plans)), source.qubits[0])
    )


def distributions(source: Source, circuit_plans: Sequence[CircuitPlan]) -> list[Array]:
    """For each circuit, the chance of reading each number."""
    device = None if source.backend == "simulator" else calibration(source.backend)
    circuits = fitted(source, circuit_plans)
    steps = [
        [
            (step, [c.find_bit(q).index for q in step.qubits])
            for step in c.data
            if step.name != "barrier"
        ]
        for c in circuits
    ]
    active = sorted({qubit for own in steps for _, qubits in own for qubit in qubits})
    compact, readers, gates = [], [], set()
    for circuit, own in zip(circuits, steps, strict=True):
        small, read = QuantumCircuit(len(active)), [0] * circuit.num_clbits
        for step, qubits in own:
            if step.name == "measure":
                read[circuit.find_bit(step.clbits[0]).index] = qubits[0]
            else:
                small.append(step.operation, [active.index(qubit) for qubit in qubits], copy=False)
                gates.add((step.name, tuple(qubits)))
        small.append(SaveProbabilities(len(read)), [active.index(qubit) for qubit in read])
        compact.append(small)
        readers.append(read)
    noise = gate_noise(device.target, gates, active) if device else None
    simulator = AerSimulator(method="density_matrix", noise_model=noise, max_parallel_threads=1)
    result = simulator.run(compact, shots=1).result()
    ideal = [np.clip(result.data(i)["probabilities"], 0, None) for i in range(len(compact))]
    return (
        [_misread(device, read) @ row for read, row in zip(readers, ideal, strict=True)]
        if device
        else ideal
    )


def gate_noise(
    target: Target, gates: set[tuple[str, tuple[int, ...]]], active: list[int]
) -> NoiseModel:
    """Aer's usual model (relaxation during a gate, then depolarising up to its error) for these gates only."""
    part = Target(
        num_qubits=len(active), qubit_properties=[target.qubit_properties[q] for q in active]
    )
    for name in sorted({name for name, _ in gates}):
        places = {
            tuple(map(active.index, qubits)): target[name][qubits]
            for n, qubits in gates
            if n == name
        }
        part.add_instruction(target.operation_from_name(name), places)
    model = NoiseModel(basis_gates=list(part.operation_names))
    for name, qubits, error in basic_device_gate_errors(target=part):
        model.add_quantum_error(error, name, qubits)
    return model


def _misread(device: Calibration, qubits: list[int]) -> Array:
    flips = [device.misreads[qubit] for qubit in reversed(qubits)]
    return np.asarray(
        reduce(np.kron, [np.array([[1 - up, down], [up, 1 - down]]) for up, down in flips])
    )
