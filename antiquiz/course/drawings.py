"""Circuits drawn as text. The course needs Qiskit for this alone."""

import numpy as np

from ..devices.backends import Simulator
from ..devices.plans import CircuitPlan

DRAWINGS: dict[str, str] = {}
"""Each drawing so far, by its `drawing_key`. A browser has no Qiskit, and is given them all."""


def drawn_circuit(plan: CircuitPlan, backend: str) -> str:
    """The circuit as written, or as a device runs it."""
    key = drawing_key(plan, backend)
    if key not in DRAWINGS:
        simulator = Simulator(backend, seed=0)
        written, transpiled = simulator.diagrams(plan, simulator.source)
        DRAWINGS[key] = written if backend == "simulator" else f"On {simulator}:\n{transpiled}"
    return DRAWINGS[key]


def drawing_key(plan: CircuitPlan, backend: str) -> str:
    """The state and the basis as projectors, since a vector's phase depends on the machine."""
    basis = plan.readout.unitary[:, : len(plan.ket)]
    projectors = np.array([np.outer(vector, vector.conj()) for vector in (plan.ket, *basis)])
    millionths = np.rint(np.array([projectors.real, projectors.imag]) * 1e6).astype(int)
    return f"{backend} {millionths.ravel().tolist()}"
