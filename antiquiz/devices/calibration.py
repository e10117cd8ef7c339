"""What is known of a device's noise: the paper's figures for ibmq_manila, or an IBM snapshot."""

import warnings
from dataclasses import dataclass
from functools import cache
from typing import Any

from qiskit.circuit import Measure, Parameter
from qiskit.circuit.library import CXGate, RZGate, SXGate, XGate
from qiskit.transpiler import InstructionProperties, QubitProperties, Target

from ..core.paper import MANILA
from ..errors import InputError, suggest
from .manila import CX_ERROR, CX_SECONDS, MICROSECOND, PULSE_SECONDS
from .qubits import choose_qubits

GIGAHERTZ = 1e9


@dataclass(frozen=True)
class Calibration:
    target: Target
    """Qiskit's description of a device: its qubits, and its gates with their times and errors."""
    misreads: tuple[tuple[float, float], ...]
    """For each qubit, the chance of reading 1 for a 0, and that of reading 0 for a 1."""

    def errors(self, qubit: int) -> tuple[float, float]:
        """The mean of a qubit's two readout errors, and the error of one pulse on it."""
        choose_qubits(self.target, 1, first=qubit)  # refuses a qubit that the device lacks
        pulse = self.target["sx"].get((qubit,)) if "sx" in self.target else None
        gate_error = pulse.error if pulse and pulse.error else 0.0
        return sum(self.misreads[qubit]) / 2, min(gate_error, 0.5)


@cache
def calibration(backend: str) -> Calibration:
    """`backend` is `manila` or `fake_NAME`."""
    if backend == "manila":
        return _from_paper()
    return _from_snapshot(backend)


def _from_paper() -> Calibration:
    qubits = []
    misreads = []
    # A Target takes each gate's properties as a table, by the qubits that the gate acts on.
    exact = {}
    pulses = {}
    measures = {}
    for qubit, (frequency, t1, t2, gate_error, readout_error) in enumerate(MANILA):
        qubits.append(QubitProperties(t1 * MICROSECOND, t2 * MICROSECOND, frequency * GIGAHERTZ))
        misreads.append((readout_error, readout_error))
        exact[(qubit,)] = InstructionProperties(duration=0, error=0)
        pulses[(qubit,)] = InstructionProperties(PULSE_SECONDS, gate_error)
        measures[(qubit,)] = InstructionProperties(error=readout_error)

    target = Target(num_qubits=len(qubits), qubit_properties=qubits)
    target.add_instruction(RZGate(Parameter("angle")), exact)
    target.add_instruction(SXGate(), pulses)
    target.add_instruction(XGate(), pulses)
    target.add_instruction(CXGate(), _links_in_a_line(len(qubits)))
    target.add_instruction(Measure(), measures)
    return Calibration(target, tuple(misreads))


def _links_in_a_line(qubits: int) -> dict[tuple[int, int], InstructionProperties]:
    """CX works between neighbours, in both directions."""
    links = {}
    for qubit in range(qubits - 1):
        links[qubit, qubit + 1] = InstructionProperties(CX_SECONDS, CX_ERROR)
        links[qubit + 1, qubit] = InstructionProperties(CX_SECONDS, CX_ERROR)
    return links


def _from_snapshot(backend: str) -> Calibration:
    known = _snapshots()
    if backend not in known:
        raise InputError(f'IBM\'s client has no snapshot "{backend}". {suggest(backend, known)}')
    with warnings.catch_warnings(action="ignore"):
        snapshot = known[backend]()
        target = snapshot.target
        properties = snapshot.properties()
    misreads = tuple(_misreads(properties, qubit) for qubit in range(target.num_qubits))
    return Calibration(target, misreads)


def _snapshots() -> dict[str, type]:
    """The classes of the snapshots in IBM's client, by their names."""
    # The client takes two seconds and 90 MB to load, which the Manila model does without.
    from qiskit_ibm_runtime import fake_provider

    snapshots = {}
    for attribute in dir(fake_provider):
        member = getattr(fake_provider, attribute)
        if getattr(member, "backend_name", None):
            snapshots[member.backend_name] = member
    return snapshots


def _misreads(properties: Any, qubit: int) -> tuple[float, float]:
    """A snapshot may give only the mean of the two readout errors."""
    figures = {name: value for name, (value, _date) in properties.qubit_property(qubit).items()}
    mean = figures.get("readout_error", 0.0)
    return figures.get("prob_meas1_prep0", mean), figures.get("prob_meas0_prep1", mean)
