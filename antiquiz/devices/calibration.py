"""What is known of a device's noise: the paper's figures for ibmq_manila, or a snapshot from IBM."""

import warnings
from dataclasses import dataclass
from functools import cache

from qiskit.circuit import Measure, Parameter
from qiskit.circuit.library import CXGate, RZGate, SXGate, XGate
from qiskit.transpiler import InstructionProperties, QubitProperties, Target

from ..core.paper import MANILA
from ..errors import InputError, suggest
from .manila import CX_ERROR, CX_SECONDS, PULSE_SECONDS


@dataclass(frozen=True)
class Calibration:
    """`misreads[q]` is qubit q's chance of reading 1 for a 0, and of reading 0 for a 1."""

    target: Target
    misreads: tuple[tuple[float, float], ...]


@cache
def calibration(name: str) -> Calibration:
    return _manila() if name == "manila" else _snapshot(name)


def _manila() -> Calibration:
    qubits = [QubitProperties(t1 * 1e-6, t2 * 1e-6, ghz * 1e9) for ghz, t1, t2, _, _ in MANILA]
    target = Target(num_qubits=len(MANILA), qubit_properties=qubits)
    rows = {(qubit,): row for qubit, row in enumerate(MANILA)}
    target.add_instruction(
        RZGate(Parameter("angle")), {q: InstructionProperties(0, 0) for q in rows}
    )
    for gate in (SXGate(), XGate()):
        target.add_instruction(
            gate, {q: InstructionProperties(PULSE_SECONDS, row[3]) for q, row in rows.items()}
        )
    line = [pair for q in range(len(MANILA) - 1) for pair in ((q, q + 1), (q + 1, q))]
    target.add_instruction(
        CXGate(), {pair: InstructionProperties(CX_SECONDS, CX_ERROR) for pair in line}
    )
    target.add_instruction(
        Measure(), {q: InstructionProperties(error=row[4]) for q, row in rows.items()}
    )
    return Calibration(target, tuple((row[4], row[4]) for row in MANILA))


def snapshots() -> dict[str, type]:
    from qiskit_ibm_runtime import (
        fake_provider,  # two seconds and 90 MB that the Manila model does without
    )

    members = (getattr(fake_provider, name) for name in dir(fake_provider))
    return {
        member.backend_name: member for member in members if getattr(member, "backend_name", None)
    }


def _snapshot(name: str) -> Calibration:
    known = snapshots()
    if name not in known:
        raise InputError(f'IBM\'s client has no snapshot "{name}". {suggest(name, known)}')
    with warnings.catch_warnings(action="ignore"):
        backend = known[name]()
        target, properties = backend.target, backend.properties()
    misreads = []
    for qubit in range(target.num_qubits):
        figures = {key: value for key, (value, _) in properties.qubit_property(qubit).items()}
        mean = figures.get("readout_error", 0.0)
        misreads.append(
            (figures.get("prob_meas1_prep0", mean), figures.get("prob_meas0_prep1", mean))
        )
    return Calibration(target, tuple(misreads))
