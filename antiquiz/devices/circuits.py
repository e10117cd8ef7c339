"""Circuit plans as Qiskit circuits: built, transpiled for a device, and drawn."""

import math
from collections.abc import Sequence

import numpy as np
from qiskit import QuantumCircuit
from qiskit.transpiler import PassManager, Target, generate_preset_pass_manager
from qiskit.transpiler.passes import Optimize1qGatesDecomposition

from ..core.arrays import Array
from ..core.bloch import bloch_vector
from .plans import CircuitPlan, extend_to_unitary

BLOCH_DECIMALS = 14
"""Rounding a Bloch vector here makes its zeros exact, so that no gate turns by a rounding error."""
MOST_GATES_DRAWN = 24
DIAGRAM_COLUMNS = 72


def build(plan: CircuitPlan) -> QuantumCircuit:
    """Prepare the state, turn the measurement's basis onto the device's own, and read."""
    circuit = QuantumCircuit(plan.width, plan.width)
    _prepare(circuit, plan.ket)
    _turn_basis(circuit, plan.readout.unitary)
    circuit.measure(circuit.qubits, circuit.clbits)
    return circuit


def _prepare(circuit: QuantumCircuit, ket: Array) -> None:
    """Take |0⟩ to the ket. One of dimension 3 or 4 lives on two qubits."""
    if len(ket) > 2:
        unitary = extend_to_unitary(ket[:, None], 4)
        circuit.unitary(unitary, [0, 1], label="prepare")
        return
    polar, azimuth = _bloch_angles(ket)
    circuit.ry(polar, 0)
    if azimuth:
        circuit.rz(azimuth, 0)


def _turn_basis(circuit: QuantumCircuit, unitary: Array) -> None:
    """Apply the readout's unitary U. On one qubit, that is undoing the preparation of U†|0⟩."""
    if circuit.num_qubits > 1:
        circuit.unitary(unitary, circuit.qubits, label="rotate")
        return
    polar, azimuth = _bloch_angles(unitary[0].conj())
    if azimuth:
        circuit.rz(-azimuth, 0)
    circuit.ry(-polar, 0)


def _bloch_angles(ket: Array) -> tuple[float, float]:
    """The polar angle and the azimuth for which RZ(azimuth) RY(polar) |0⟩ is this state."""
    vector = bloch_vector(np.outer(ket, ket.conj()))
    x, y, z = vector.round(BLOCH_DECIMALS) + 0.0  # adding zero turns -0.0 into 0.0
    if y == 0:
        # On the paper's circle RY alone will do, with a negative angle for negative x.
        return math.atan2(x, z), 0.0
    polar = math.atan2(math.hypot(x, y), z)
    azimuth = math.atan2(y, x)
    return polar, azimuth


def transpiled(
    plans: Sequence[CircuitPlan], target: Target, qubits: Sequence[int]
) -> list[QuantumCircuit]:
    """The circuits in the device's native gates, starting on the given qubits."""
    widths = {plan.width for plan in plans}
    transpilers = {width: _transpiler(target, qubits[:width]) for width in widths}
    circuits = []
    for plan in plans:
        circuit = build(plan)
        if plan.width == 1:
            circuit = _on_qubit(circuit, target, qubits[0])
        circuits.append(transpilers[plan.width].run(circuit))
    return circuits


def _transpiler(target: Target, qubits: Sequence[int]) -> PassManager:
    if len(qubits) == 1:
        # The preset passes take two seconds to load their plugins, and one qubit needs only this.
        return PassManager([Optimize1qGatesDecomposition(target=target)])
    return generate_preset_pass_manager(
        optimization_level=2, target=target, initial_layout=list(qubits), seed_transpiler=0
    )


def _on_qubit(circuit: QuantumCircuit, target: Target, qubit: int) -> QuantumCircuit:
    """Move a one-qubit circuit to its qubit of the device, as the preset passes do for the rest."""
    whole_device = QuantumCircuit(target.num_qubits, 1)
    return whole_device.compose(circuit, qubits=[qubit], clbits=[0], copy=False)


def draw(circuit: QuantumCircuit) -> str:
    """A diagram of a short circuit; the gate counts of a long one."""
    if circuit.size() > MOST_GATES_DRAWN:
        return ", ".join(f"{count} × {gate}" for gate, count in circuit.count_ops().items())
    without_phase = circuit.copy()
    without_phase.global_phase = 0
    diagram = without_phase.draw("text", idle_wires=False, fold=DIAGRAM_COLUMNS)
    return "\n".join(line.rstrip() for line in diagram.lines())
