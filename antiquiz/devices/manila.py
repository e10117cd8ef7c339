"""The model of ibmq_manila: what we had to assume, and what it comes to for a circuit on one qubit."""

import math

import numpy as np

from ..core.bases import Trial
from ..core.measurement import Array
from ..core.paper import MANILA

# The paper's calibration has none of these. They are round figures near those of IBM's later snapshot of the device.
PULSE_SECONDS = 35.56e-9
CX_SECONDS = 350e-9
CX_ERROR = 0.01


def distribution(trial: Trial, qubit: int) -> Array:
    """What Aer finds for the transpiled circuit, without the wait for Qiskit to load.

    All that is read is the height z of the Bloch vector. Any turn takes two pulses, a quarter or half turn one,
    and no turn none. Each pulse shrinks the vector, by depolarising and by T1 or T2, and T1 lifts it a little.
    """
    _, t1, t2, gate_error, misread = MANILA[qubit]
    upright, level = (math.exp(-PULSE_SECONDS / (time * 1e-6)) for time in (t1, t2))
    kept = min((1 - 2 * gate_error) * 3 / (upright + 2 * level), 1)
    stays, flips = np.abs(trial.setting.unitary @ trial.ket) ** 2
    z = stays - flips
    if flips > 1e-24:
        z = z * kept * upright * (kept * level if stays > 1e-24 else 1) + 1 - upright
    z *= 1 - 2 * misread
    return np.array([(1 + z) / 2, (1 - z) / 2])
