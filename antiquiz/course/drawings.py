"""Circuits that were drawn beforehand, for a Python that has no Qiskit to draw them."""

import numpy as np

from ..devices.plans import CircuitPlan

DRAWN_BEFOREHAND: dict[str, str] = {}
"""Each drawing, by its `drawing_key`."""


def drawing_key(plan: CircuitPlan, backend: str) -> str:
    """The state and the basis as projectors, since a vector's phase depends on the machine."""
    basis = plan.readout.unitary[:, : len(plan.ket)]
    projectors = np.array([np.outer(vector, vector.conj()) for vector in (plan.ket, *basis)])
    millionths = np.rint(np.array([projectors.real, projectors.imag]) * 1e6).astype(int)
    return f"{backend} {millionths.ravel().tolist()}"
