"""Kets and amplitudes.

A ket is written with half the angle, so two angles a whole turn apart give opposite signs.
"""

import cmath
import math
from functools import cache

import numpy as np
from rich.text import Text

from ...core.arrays import Array
from ...core.bloch import bloch_vector
from ...core.game import Game
from ...core.inputs import Input
from ...core.measurement import Kind, Measurement
from ...core.probabilities import probabilities
from ...core.values import finite_real
from ...render.panels import FAINT, Drawing, Marker, Panel, Sphere, Vector
from ...render.phrases import percent, rounded
from ...render.sphere import seen_from
from ...views.bloch import POSSIBLE, picture
from ...views.notation import TONES, coordinates
from ..exhibit import Dial, Exhibit, Scoring
from .functions import Z_MEASUREMENT, steps
from .registry import lesson_name
from .stills import one_qubit

SIDEWAYS = 90
"""The angle of the x axis, along which a phase shows best."""
LANDMARKS: dict[str, Vector] = {"0": (0, 0, 1), "1": (0, 0, -1), "x": (1, 0, 0), "y": (0, 1, 0)}


@lesson_name("ket")
def ket(angle: float, phase: float = 0) -> Array:
    """cos(t/2)|0⟩ + e^(iφ) sin(t/2)|1⟩, for the angle t from the top and the phase φ."""
    half = math.radians(finite_real(angle, "The angle")) / 2
    turn = cmath.exp(1j * math.radians(finite_real(phase, "The phase")))
    return np.array([math.cos(half), turn * math.sin(half)])


@lesson_name("overlap")
def overlap(first: float, second: float) -> float:
    """⟨u|a⟩, for the kets at these two angles on the Bloch circle."""
    return float(np.vdot(ket(first), ket(second)).real)


@lesson_name("born_with_phase")
def born_with_phase(angle: float, phase: float, axis: float) -> float:
    """|⟨u|a⟩|², for a state with this angle and phase, and the end +u of an axis on the circle."""
    game = Game([Input("state", ket(angle, phase))], exclude=0)
    return float(probabilities(game, Measurement.along(axis)).likelihood[0, 0])


@lesson_name("ket_words")
def ket_words(zero: float, one: float) -> str:
    """The ket with these real amplitudes, as text such as 0.6|0⟩ - 0.8|1⟩."""
    zero = rounded(finite_real(zero, "An amplitude"), 3)
    one = rounded(finite_real(one, "An amplitude"), 3)
    sign = "-" if one < 0 else "+"
    return f"{zero:g}|0⟩ {sign} {abs(one):g}|1⟩"


def on_sphere(kets: dict[str, Array]) -> Drawing:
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


@lesson_name("ket_dial")
def ket_dial() -> Exhibit:
    """One state on the Bloch circle, with its ket. The dial takes it once round."""

    def view(angle: float) -> list[Panel]:
        zero, one = ket(angle).real
        caption = Text.assemble(f"State at {angle:g}°\n", (ket_words(zero, one), "bold"))
        return [picture(one_qubit(angle), Z_MEASUREMENT), caption]

    return Exhibit(view, Dial("the state", steps(0, 360, 2), start=0, ends=1))


@lesson_name("phase_dial")
def phase_dial(angle: float) -> Exhibit:
    """A state on the Bloch sphere, with its chances along z and x. The dial sets its phase."""

    @cache
    def score(phase: float) -> float:
        return 100 * born_with_phase(angle, phase, SIDEWAYS)

    def view(phase: float) -> list[Panel]:
        zero = percent(born_with_phase(angle, phase, 0), 1)
        caption = f"φ = {phase:g}°\nChance of 0:  {zero}\nChance of +x: {score(phase):.1f}%"
        return [on_sphere({"state": ket(angle, phase)}), Text(caption)]

    dial = Dial("the phase", steps(0, 360, 5), start=0)
    scoring = Scoring("Chance of +x, %", score, steps(0, 360, 90), window=(0, 100))
    return Exhibit(view, dial, scoring=scoring)
