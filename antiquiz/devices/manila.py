"""The model of ibmq_manila: what we had to assume, and what it comes to for a circuit on one qubit."""

import math

import numpy as np

from ..arrays import Array
from ..core.paper import MANILA
from .plans import CircuitPlan

RETIRED = "IBM retired ibmq_manila on 26 September 2023, so no account can reach it."

# The paper's calibration has none of these. They are round figures near those of IBM's later snapshot of the device.
PULSE_SECONDS = 35.56e-9
CX_SECONDS = 350e-9
CX_ERROR = 0.01


def distribution(plan: CircuitPlan, qubit: int) -> Array:
    """What Aer finds for the transpiled circuit, without the wait for Qiskit to load.

    All that is read is the height z of the Bloch vector. Any turn takes two pulses, a quarter or half turn one,
    and no turn none. Each pulse shrinks the vector, by depolarising and by T1 or T2, and T1 lifts it a little.
    """
    _, t1, t2, gate_error, misread = MANILA[qubit]
    upright, level = (math.exp(-PULSE_SECONDS / (time * 1e-6)) for time in (t1, t2))
    kept = min((1 - 2 * gate_error) * 3 / (upright + 2 * level), 1)
    stays, flips = np.abs(plan.readout.unitary @ plan.ket) ** 2
    z = stays - flips
    if flips > 1e-24:
        z = z * kept * upright * (kept * level if stays > 1e-24 else 1) + 1 - upright
    z *= 1 - 2 * misread
    return np.array([(1 + z) / 2, (1 - z) / 2])


def retirement_note(backend: str) -> str:
    """What to tell someone who asks for the real device; empty for any other backend."""
    if backend.lower() != "ibmq_manila":
        return ""
    return f"{RETIRED} This is a model of it, with the paper's calibration."
