"""Exhibits of a lone qubit with a dial: its state, its ket, and gates that act on it."""

import numpy as np
from rich.text import Text

from ...core.arrays import Array, dagger
from ...core.bloch import bloch, bloch_vector, on_circle, rz
from ...core.game import Game
from ...core.inputs import Input
from ...core.measurement import Kind, Measurement
from ...core.probabilities import probabilities
from ...puzzles.landscape import angle_of
from ...render.panels import FAINT, RIM, Drawing, Marker, Panel, Sphere, Stroke, Table, Vector
from ...render.phrases import percent, rounded
from ...render.sphere import NEAR_SYMBOL, seen_from
from ...views.bloch import POSSIBLE, picture
from ...views.notation import TONES, coordinates
from ..exhibit import Dial, Exhibit, Scoring
from .functions import Z_MEASUREMENT, one_qubit, place_of
from .matrices import ket, ket_words, ry
from .numbers import born, born_with_phase, steps
from .registry import lesson_name
from .stills import bars

SIDEWAYS = 90
"""The angle of the x axis, along which a phase shows best."""
LANDMARKS: dict[str, Vector] = {"0": (0, 0, 1), "1": (0, 0, -1), "x": (1, 0, 0), "y": (0, 1, 0)}
SQRT_X = np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2
"""√X: a quarter turn about the x axis."""
HELPER_OUTCOMES = ("right", "left", "down")


# On the circle


@lesson_name("tilt")
def tilt() -> Exhibit:
    """One state and its chances of 0 and 1. The dial tilts the state."""

    def view(angle: float) -> list[Panel]:
        chances = bars(f"State at {angle:g}°", {"0": born(angle), "1": 1 - born(angle)})
        return [picture(one_qubit(angle), Z_MEASUREMENT), chances]

    def score(angle: float) -> float:
        return 100 * born(angle)

    dial = Dial("the state", steps(0, 180, 2), start=0, ends=1)
    scoring = Scoring("Chance of 0, %", score, steps(0, 180, 45), window=(0, 100))
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("ket_dial")
def ket_dial() -> Exhibit:
    """One state on the Bloch circle, with its ket. The dial takes it once round."""

    def view(angle: float) -> list[Panel]:
        zero, one = ket(angle).real
        caption = Text.assemble(f"State at {angle:g}°\n", (ket_words(zero, one), "bold"))
        return [picture(one_qubit(angle), Z_MEASUREMENT), caption]

    return Exhibit(view, Dial("the state", steps(0, 360, 2), start=0, ends=1))


@lesson_name("mixture")
def mixture() -> Exhibit:
    """A pure state P and the even mixture M, with their chances of +u. The dial turns the axis."""
    game = Game([Input("P", on_circle(90)), Input("M", bloch(0, 0, 0))], exclude=0)

    def view(axis: float) -> list[Panel]:
        measurement = Measurement.along(axis)
        pure, mixed = probabilities(game, measurement).likelihood[:, 0]
        chances = bars(f"Axis at {axis:g}°: chance of +u", {"P": pure, "M": mixed})
        return [picture(game, measurement), chances]

    def score(axis: float) -> float:
        pure, _ = probabilities(game, Measurement.along(axis)).likelihood[:, 0]
        return 100 * float(pure)

    dial = Dial("the axis", steps(-180, 180, 5), start=0, ends=2)
    scoring = Scoring("P's chance of +u, %", score, steps(-180, 180, 90), window=(0, 100))
    return Exhibit(view, dial, scoring=scoring)


# On the sphere


@lesson_name("spin")
def spin(angle: float) -> Exhibit:
    """One state on the Bloch sphere, and its chances of 0 and 1. The dial spins it with Rz."""
    tone = TONES[Kind.STANDARD]
    poles = {"0": (0.0, 0.0, 1.0), "1": (0.0, 0.0, -1.0)}

    def view(turn: float) -> list[Panel]:
        x, y, z = bloch_vector(rz(turn) @ on_circle(angle) @ dagger(rz(turn))).tolist()
        axes = [(tone, pole) for pole in poles.values()]
        marks = [(Marker(0, 0, "", name, tone), pole) for name, pole in poles.items()]
        axes.append(("bold", (x, y, z)))
        marks.append((Marker(0, 0, NEAR_SYMBOL, "state", "bold"), (x, y, z)))
        words = f"On the Bloch sphere, the state is at {coordinates((x, y, z))}."
        chances = bars(f"After Rz({turn:g}°)", {"0": born(angle), "1": 1 - born(angle)})
        return [seen_from(Sphere(axes, marks), words), chances]

    return Exhibit(view, Dial("the angle of Rz", steps(0, 360, 15), start=0))


@lesson_name("phase_dial")
def phase_dial(angle: float) -> Exhibit:
    """A state on the Bloch sphere, with its chances along z and x. The dial sets its phase."""

    def score(phase: float) -> float:
        return 100 * born_with_phase(angle, phase, SIDEWAYS)

    def view(phase: float) -> list[Panel]:
        zero = percent(born_with_phase(angle, phase, 0), 1)
        caption = f"φ = {phase:g}°\nChance of 0:  {zero}\nChance of +x: {score(phase):.1f}%"
        return [_on_sphere({"state": ket(angle, phase)}), Text(caption)]

    dial = Dial("the phase", steps(0, 360, 5), start=0)
    scoring = Scoring("Chance of +x, %", score, steps(0, 360, 90), window=(0, 100))
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("pulses")
def pulses() -> Exhibit:
    """Where √X, Rz and √X take |0⟩, one after another. The dial sets the angle of Rz."""

    def view(angle: float) -> list[Panel]:
        first = SQRT_X @ ket(0)
        second = rz(angle) @ first
        third = SQRT_X @ second
        end = _whole_degrees(np.outer(third, third.conj()))
        caption = f"A: after √X\nB: after Rz({angle:g}°)\nC: after √X, at {end:g}°"
        return [_on_sphere({"A": first, "B": second, "C": third}), Text(caption)]

    return Exhibit(view, Dial("the angle of Rz", steps(0, 180, 5), start=45))


def _on_sphere(kets: dict[str, Array]) -> Drawing:
    """Named states on the Bloch sphere, with its axes. The last state has an arrow."""
    axes = [(FAINT, end) for end in LANDMARKS.values()]
    marks = [(Marker(0, 0, "", name, FAINT), end) for name, end in LANDMARKS.items()]
    places = []
    for name, state in kets.items():
        x, y, z = bloch_vector(np.outer(state, state.conj())).tolist()
        marks.append((Marker(0, 0, POSSIBLE.symbol, name, POSSIBLE.tone), (x, y, z)))
        places.append(f"{name} at {coordinates((x, y, z))}")
    _, last = marks[-1]
    axes.append((TONES[Kind.OWN], last))
    return seen_from(Sphere(axes, marks), f"On the Bloch sphere: {'; '.join(places)}.")


# With a helper qubit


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
            arrow = f"{_whole_degrees(effect):g}°" if occurs else ""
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


def _whole_degrees(operator: Array) -> float:
    """Where the arrow of a state or an effect points, in degrees clockwise from the top."""
    vector = bloch_vector(operator).round(12) + 0.0  # adding 0.0 turns -0.0 into 0.0
    return rounded(angle_of(vector), 0)
