"""A picture of a game's states and a measurement.

A qubit is drawn on a Bloch circle if everything lies on one, and otherwise on the Bloch sphere.
A larger system gets a shaded table of which state gives which outcome.
"""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from rich.cells import set_cell_size
from rich.text import Text

from ..arrays import Array
from ..core.bloch import Circle, bloch_vector, circle_of
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import probabilities
from ..tolerances import THREE_DECIMALS
from .panels import BAD, FAINT, GOOD, TONES, Drawing, Marker, Stroke
from .phrases import rounded

RIM = [(math.sin(step * math.pi / 60), math.cos(step * math.pi / 60)) for step in range(121)]
"""The unit circle, in steps of 3°."""
SPHERE_VIEW = np.array([[0.906, 0.423, 0], [-0.131, 0.280, 0.951], [0.402, -0.862, 0.309]])
"""Right, up and towards the eye, for a view of the sphere in which no axis hides another."""
EQUATOR = [(x, SPHERE_VIEW[2, 2] * y) for x, y in RIM]
OUTCOME_LABEL_AT = 0.55
"""How far out along its axis an outcome is named. The rim is left to the states."""

SHADES = "·░▒▓█"
MOST_WIDE_COLUMNS = 9
"""With more outcomes than this, each gets one character of shade in place of two."""
WIDEST_NAME = 10


class Look(NamedTuple):
    """How a state is drawn."""

    symbol: str
    tone: str


SENT = Look("★", f"bold {GOOD}")
RULED_OUT = Look("✗", f"strike {BAD}")
POSSIBLE = Look("●", "bold")
ON_THE_FAR_SIDE = Look("○", "bold")


def picture(
    game: Game,
    measurement: Measurement | None = None,
    outcome: int | None = None,
    struck: Collection[int] = (),
    true: int | None = None,
) -> Drawing | Text:
    """`struck` are the inputs that the hint has ruled out, and `true` is the one that was sent.

    Once there is an `outcome`, the measurement's other outcomes are not drawn.
    """
    looks = []
    for x in range(len(game.inputs)):
        if x == true:
            looks.append(SENT)
        elif x in struck:
            looks.append(RULED_OUT)
        else:
            looks.append(POSSIBLE)
    if game.dimension > 2:
        return _shaded_table(game, measurement, outcome, looks)
    return _qubit_drawing(game, measurement, outcome, looks)


def coordinates(vector: Array) -> str:
    parts = [f"{rounded(value, 3):.3f}" for value in vector]
    return "(" + ", ".join(parts) + ")"


def _qubit_drawing(
    game: Game, measurement: Measurement | None, outcome: int | None, looks: list[Look]
) -> Drawing:
    circle = _common_circle(game, measurement)
    view = _view_of(circle)
    strokes: list[Stroke] = [(FAINT, RIM)]
    if circle is None:
        strokes.append((FAINT, EQUATOR))

    markers = []
    for name, state, look in zip(game.inputs, game.states, looks, strict=True):
        right, up, towards_eye = view @ bloch_vector(state)
        if look == POSSIBLE and towards_eye < 0:
            look = ON_THE_FAR_SIDE
        markers.append(Marker(right, up, look.symbol, name, look.tone))

    if measurement is not None:
        tone = TONES[measurement.kind]
        label_tone = f"bold {tone}"
        if outcome is not None:
            label_tone += " reverse"
        for name, vector in measurement.bloch_vectors.items():
            if outcome is None or name == measurement.outcomes[outcome]:
                right, up, _ = view @ vector
                strokes.append((tone, [(0, 0), (right, up)]))
                label = Marker(
                    OUTCOME_LABEL_AT * right, OUTCOME_LABEL_AT * up, "", name, label_tone
                )
                markers.append(label)

    return Drawing(strokes, markers, _description(game, measurement, circle))


def _common_circle(game: Game, measurement: Measurement | None) -> Circle | None:
    """The Bloch circle that holds the states and the outcomes, if there is one."""
    circle = circle_of(game.states)
    if circle is None or measurement is None:
        return circle
    up, right = circle
    for vector in measurement.bloch_vectors.values():
        out_of_plane = np.linalg.det(np.array([up, right, vector]))  # (up × right) · vector
        if abs(out_of_plane) > THREE_DECIMALS:
            return None
    return circle


def _view_of(circle: Circle | None) -> Array:
    """The matrix that takes a Bloch vector to its parts to the right, up and towards the eye."""
    if circle is None:
        return SPHERE_VIEW
    up, right = circle
    return np.array([right, up, (0, 0, 0)])


def _description(game: Game, measurement: Measurement | None, circle: Circle | None) -> str:
    if circle is None:
        shape = "sphere"
    else:
        shape = "circle, in degrees clockwise from the top"
    vectors = [bloch_vector(state) for state in game.states]
    states = _positions(dict(zip(game.inputs, vectors, strict=True)), circle)
    words = f"On the Bloch {shape}: {states}."
    if measurement is not None:
        outcomes = _positions(measurement.bloch_vectors, circle)
        words += f" Outcomes: {outcomes}."
    return words


def _positions(vectors: dict[str, Array], circle: Circle | None) -> str:
    return "; ".join(f"{name} at {_position(vector, circle)}" for name, vector in vectors.items())


def _position(vector: Array, circle: Circle | None) -> str:
    if circle is None:
        return coordinates(vector)
    right, up, _ = _view_of(circle) @ vector
    length = round(math.hypot(right, up), 2)
    if length == 0:
        return "the centre"
    angle = rounded(math.degrees(math.atan2(right, up)), 1)
    if length == 1:
        return f"{angle:g}°"
    return f"{angle:g}°, {length:g} of the way out"


def _shaded_table(
    game: Game, measurement: Measurement | None, outcome: int | None, looks: list[Look]
) -> Text:
    """A row for each state x and a column for each outcome z, shaded by P(z|x)."""
    text = Text(f"States of dimension {game.dimension}", "", no_wrap=True, overflow="crop")
    if measurement is not None:
        text.append("\nA column for each outcome;\nthe fuller, the likelier.", FAINT)
    longest_name = max(len(name) for name in game.inputs)
    name_width = min(longest_name, WIDEST_NAME)
    for x, look in enumerate(looks):
        name = set_cell_size(game.inputs[x], name_width)
        text.append(f"\n{look.symbol} {name} ", look.tone)
        if measurement is not None:
            likelihood = probabilities(game, measurement).likelihood
            for shade in _shades(likelihood[x] / likelihood.max(), outcome):
                text.append(shade, TONES[measurement.kind])
    return text


def _shades(shares: Array, outcome: int | None) -> list[str]:
    """One row of the table. `shares` run from 0 to 1, which is the fullest shade."""
    width = 2 if len(shares) <= MOST_WIDE_COLUMNS else 1
    fullest = len(SHADES) - 1
    shades = []
    for z, share in enumerate(shares):
        if outcome is None or z == outcome:
            shade = SHADES[round(fullest * share)]
        else:
            shade = " "
        shades.append(shade * width)
    return shades
