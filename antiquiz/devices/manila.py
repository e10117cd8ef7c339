"""The model of ibmq_manila: what it has to assume, and its closed form for one qubit."""

import math

import numpy as np

from ..core.arrays import Array
from ..core.paper import MANILA
from ..core.tolerances import ROUNDING
from .plans import CircuitPlan

RETIRED = "IBM retired ibmq_manila on 26 September 2023, so no account can reach it."

# The paper's calibration has none of these three. They are round figures near those of IBM's
# later snapshot of the device.
PULSE_SECONDS = 35.56e-9
CX_SECONDS = 350e-9
CX_ERROR = 0.01

MICROSECOND = 1e-6
NO_AMPLITUDE = ROUNDING**2
"""A probability this small comes from an amplitude that is only rounding error."""


def distribution(plan: CircuitPlan, qubit: int) -> Array:
    """The chances of reading 0 and 1 from a circuit of one qubit: what Aer finds, without Qiskit.

    Only the height of the Bloch vector is read. A readout error e shrinks it by 1 − 2e, and then
    P(0) = (1 + height)/2.
    """
    *_, readout_error = MANILA[qubit]
    height = _height_after_gates(plan, qubit) * (1 - 2 * readout_error)
    return np.array([(1 + height) / 2, (1 - height) / 2])


def _height_after_gates(plan: CircuitPlan, qubit: int) -> float:
    """The circuit is one turn of |0⟩, which the transpiler makes from pulses and exact RZ gates.

    No turn takes no pulse, a quarter or a half turn takes one, and any other turn takes two. During
    a pulse of length t, the vector's height shrinks by exp(−t/T1) and the rest by exp(−t/T2), and
    decay towards |0⟩ lifts it by 1 − exp(−t/T1). Depolarising then shrinks the whole vector by as
    much as brings the mean over the three axes to 1 − 2 × the gate's error.
    """
    _, t1, t2, gate_error, _ = MANILA[qubit]
    t1_shrink = math.exp(-PULSE_SECONDS / (t1 * MICROSECOND))
    t2_shrink = math.exp(-PULSE_SECONDS / (t2 * MICROSECOND))
    depolarising = min((1 - 2 * gate_error) * 3 / (t1_shrink + 2 * t2_shrink), 1)

    ideal_zero, ideal_one = plan.born_distribution()
    height = float(ideal_zero - ideal_one)
    if ideal_one <= NO_AMPLITUDE:  # no turn
        return height

    height = height * depolarising * t1_shrink  # the last pulse
    if ideal_zero > NO_AMPLITUDE:
        # Not a half turn, so an earlier pulse left the vector on the equator. A quarter turn has
        # no such pulse, but its height is 0 either way.
        height *= depolarising * t2_shrink
    return height + 1 - t1_shrink


def retirement_note(backend: str) -> str:
    """What to tell someone who asks for the real device; empty for any other backend."""
    if backend.lower() != "ibmq_manila":
        return ""
    return f"{RETIRED} This is a model of it, with the paper's calibration."
