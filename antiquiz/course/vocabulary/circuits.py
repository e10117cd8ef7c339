"""Measurements as circuits. The gates are plain matrices here, so that no lesson loads Qiskit."""

import math

import numpy as np
from rich.text import Text

from ...core.arrays import Array, dagger
from ...core.bloch import bloch_vector, rz
from ...core.measurement import Measurement
from ...core.values import finite_real
from ...render.panels import FAINT, RIM, Drawing, Marker, Panel, Stroke, Table
from ...render.phrases import rounded
from ...views.notation import TONES
from ..exhibit import Dial, Exhibit
from .functions import place_of, steps
from .kets import SIDEWAYS, ket, on_sphere
from .registry import lesson_name

SQRT_X = np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2
"""√X: a quarter turn about the x axis."""
HELPER_OUTCOMES = ("right", "left", "down")


@lesson_name("ry")
def ry(angle: float) -> Array:
    """Ry(t) turns the circle clockwise by t, so its columns are the kets at t and t + 180°."""
    angle = finite_real(angle, "The angle")
    return np.column_stack([ket(angle), ket(angle + 180)]).real


def angle_of(operator: Array) -> float:
    """Where the arrow of a state or an effect points, in degrees clockwise from the top."""
    right, _, up = bloch_vector(operator).round(12) + 0.0  # adding 0.0 turns -0.0 into 0.0
    return math.degrees(math.atan2(right, up))


@lesson_name("pulses")
def pulses() -> Exhibit:
    """Where √X, Rz and √X take |0⟩, one after another. The dial sets the angle of Rz."""

    def view(angle: float) -> list[Panel]:
        first = SQRT_X @ ket(0)
        second = rz(angle) @ first
        third = SQRT_X @ second
        end = rounded(angle_of(np.outer(third, third.conj())), 0)
        caption = f"A: after √X\nB: after Rz({angle:g}°)\nC: after √X, at {end:g}°"
        return [on_sphere({"A": first, "B": second, "C": third}), Text(caption)]

    return Exhibit(view, Dial("the angle of Rz", steps(0, 180, 5), start=45))


def helper_measurement(turn: float) -> Measurement:
    """The three outcomes of a circuit in which the qubit's |1⟩ turns a helper qubit by Ry(turn).

    If the helper reads 1, the outcome is "down". Otherwise the qubit, measured along x, says
    "right" or "left". A reading with the amplitude K|a⟩ has the effect K†K.
    """
    stays, flips = ry(turn)[:, 0]
    helper_reads_0 = np.diag([1, stays])
    helper_reads_1 = np.diag([0, flips])
    right, left = ry(-SIDEWAYS) @ helper_reads_0
    down = dagger(helper_reads_1) @ helper_reads_1
    return Measurement(HELPER_OUTCOMES, [np.outer(right, right), np.outer(left, left), down])


@lesson_name("helper_effect")
def helper_effect(turn: float, outcome: str) -> Array:
    """The effect of "right", "left" or "down" in `helper_measurement`."""
    z = place_of(outcome, HELPER_OUTCOMES, "an outcome of this circuit")
    return np.array(helper_measurement(turn).effects[z])


@lesson_name("helper_dial")
def helper_dial() -> Exhibit:
    """The arrows and weights of `helper_measurement`. The dial sets the helper qubit's turn."""

    def view(turn: float) -> list[Panel]:
        measurement = helper_measurement(turn)
        rows = []
        for outcome, effect in zip(measurement.outcomes, measurement.effects, strict=True):
            occurs = outcome in measurement.bloch_vectors
            arrow = f"{rounded(angle_of(effect), 0):g}°" if occurs else ""
            rows.append([outcome, arrow, f"{np.trace(effect).real:.3f}"])
        table = Table("", [f"γ = {turn:g}°", "arrow", "weight"], rows)
        return [_arrows_alone(measurement), table]

    return Exhibit(view, Dial("the helper qubit's turn", steps(0, 180, 2), start=0))


def _arrows_alone(measurement: Measurement) -> Drawing:
    """A measurement on the Bloch circle, with no state."""
    tone = TONES[measurement.kind]
    strokes = [Stroke(FAINT, RIM)]
    marks = []
    for outcome, (right, _, up) in measurement.bloch_vectors.items():
        strokes.append(Stroke(tone, [(0, 0), (right, up)]))
        marks.append(Marker(right, up, "◆", outcome, tone))
    return Drawing(strokes, marks, "The arrows of the outcomes, on the Bloch circle.")
