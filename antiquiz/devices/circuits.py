"""The game as Qiskit circuits, and those circuits fitted to a device."""

import math
from collections.abc import Sequence

import numpy as np
from qiskit import QuantumCircuit
from qiskit.transpiler import PassManager, Target, generate_preset_pass_manager
from qiskit.transpiler.passes import Optimize1qGatesDecomposition

from ..arrays import Array
from ..core.bloch import bloch_vector
from ..errors import InputError
from .plans import CircuitPlan, extend


def width(plan: CircuitPlan) -> int:
    return len(plan.readout.unitary).bit_length() - 1


def build(plan: CircuitPlan) -> QuantumCircuit:
    """Prepare the state, turn the measurement's basis onto the device's own, and read."""
    circuit = QuantumCircuit(width(plan), width(plan))
    if len(plan.ket) == 2:
        tilt, twist = _angles(plan.ket)
        circuit.ry(tilt, 0)
        if twist:
            circuit.rz(twist, 0)
    else:
        circuit.unitary(extend(plan.ket[:, None], 4), [0, 1], label="prepare")
    if width(plan) == 1:
        tilt, twist = _angles(plan.readout.unitary[0].conj())
        if twist:
            circuit.rz(-twist, 0)
        circuit.ry(-tilt, 0)
    else:
        circuit.unitary(plan.readout.unitary, circuit.qubits, label="rotate")
    circuit.measure(circuit.qubits, circuit.clbits)
    return circuit


def _angles(ket: Array) -> tuple[float, float]:
    """RZ(twist) RY(tilt) |0⟩ is this state. States on the paper's circle need no twist."""
    x, y, z = bloch_vector(np.outer(ket, ket.conj())).round(14) + 0.0
    return (math.atan2(math.hypot(x, y), z), math.atan2(y, x)) if y else (math.atan2(x, z), 0.0)


def transpile(
    circuits: Sequence[QuantumCircuit], target: Target, qubits: Sequence[int]
) -> list[QuantumCircuit]:
    """Native gates only, starting on the given qubits."""
    # The preset passes take two seconds to load their plugins, and one qubit needs only this one.
    managers = {1: PassManager([Optimize1qGatesDecomposition(target=target)])}
    fitted = []
    for circuit in circuits:
        size = circuit.num_qubits
        if size == 1:
            circuit = QuantumCircuit(target.num_qubits, 1).compose(
                circuit, [qubits[0]], [0], copy=False
            )
        elif size not in managers:
            managers[size] = generate_preset_pass_manager(
                2, target=target, initial_layout=list(qubits[:size]), seed_transpiler=0
            )
        fitted.append(managers[size].run(circuit))
    return fitted


def choose_qubits(target: Target, count: int, first: int | None) -> tuple[int, ...]:
    """Connected qubits with small errors, grown from `first` or from wherever gives the smallest."""
    if first is not None and not 0 <= first < target.num_qubits:
        raise InputError(
            f"--qubit must be from 0 to {target.num_qubits - 1} on this device, not {first}."
        )
    cost = [0.0] * target.num_qubits
    links: dict[int, dict[int, float]] = {qubit: {} for qubit in range(target.num_qubits)}
    for name in target.operation_names:
        for qubits, properties in target[name].items():
            error = getattr(properties, "error", None) or 0.0
            if qubits and len(qubits) == 2:
                links[qubits[0]][qubits[1]] = links[qubits[1]][qubits[0]] = error
            elif qubits and name in ("measure", "sx"):
                cost[qubits[0]] += error
    options = []
    for start in range(target.num_qubits) if first is None else [first]:
        chosen, total = [start], cost[start]
        while len(chosen) < count:
            edge = [
                (cost[q] + error, q)
                for own in chosen
                for q, error in links[own].items()
                if q not in chosen
            ]
            if not edge:
                break
            chosen, total = [*chosen, min(edge)[1]], total + min(edge)[0]
        if len(chosen) == count:
            options.append((total, tuple(chosen)))
    if not options:
        raise InputError(
            f"This game needs {count} connected qubits, and none were found. Try another qubit or device."
        )
    return min(options)[1]


def draw(circuit: QuantumCircuit) -> str:
    """A diagram of a short circuit; the gate counts of a long one."""
    if circuit.size() > 24:
        return ", ".join(f"{count} × {name}" for name, count in circuit.count_ops().items())
    bare = circuit.copy()
    bare.global_phase = 0
    diagram = bare.draw("text", idle_wires=False, fold=72)
    return "\n".join(line.rstrip() for line in diagram.lines())
