"""A picture of a game's states and a measurement.

A qubit is drawn on a Bloch circle if everything lies on one, and otherwise on the Bloch sphere.
A larger system gets a shaded table of which state gives which outcome.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
from rich.cells import set_cell_size
from rich.text import Text

from ..core.arrays import Array
from ..core.bloch import Circle, bloch_vector, circle_of
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import probabilities
from ..core.tolerances import ROUNDING, THREE_DECIMALS
from ..render.panels import BAD, FAINT, GOOD, RIM, Drawing, Gallery, Marker, Sphere, Stroke, Vector
from ..render.phrases import chance_words
from ..render.sphere import NEAR_SYMBOL, seen_from
from .notation import TONES, angle_text, coordinates

OUTCOME_LABEL_AT = 0.55
"""How far out along its axis an outcome is named. The rim is left to the states."""

SHADES = "·░▒▓█"
MOST_WIDE_COLUMNS = 9
"""With more outcomes than this, each gets one character of shade in place of two."""
WIDEST_NAME = 10


@dataclass(frozen=True)
class Look:
    """How a state is drawn."""

    symbol: str
    tone: str


SENT = Look("★", f"bold {GOOD}")
RULED_OUT = Look("✗", f"strike {BAD}")
POSSIBLE = Look(NEAR_SYMBOL, "bold")


def picture(
    game: Game,
    measurement: Measurement | None = None,
    outcome: int | None = None,
    struck: Collection[int] = (),
    true: int | None = None,
    lit: Collection[int] | None = None,
) -> Drawing | Text:
    """`struck` are the inputs that the hint has ruled out, and `true` is the one that was sent.

    The outcomes in `lit` are bright and named, and the others faint. By default that is the
    `outcome` once there is one, and until then all of them.
    """
    if lit is None and outcome is not None:
        lit = [outcome]
    looks = _looks(game, struck, true)
    if game.dimension > 2:
        return _shaded_table(game, measurement, lit, looks)

    states = dict(zip(game.inputs, map(bloch_vector, game.states), strict=True))
    marks = list(zip(_state_markers(game, looks), map(_as_tuple, states.values()), strict=True))
    axes: list[tuple[str, Vector]] = []
    directions = {}
    if measurement is not None:
        directions = dict(measurement.bloch_vectors)
        axes, names = _outcomes(measurement, outcome, lit)
        marks += names
    circle = _common_circle(game, directions)
    words = _description(states, directions, circle)
    if circle is None:
        return seen_from(Sphere(axes, marks), words)
    return _on_circle(Sphere(axes, marks), circle, words)


def gallery(game: Game, struck: Collection[int] = (), true: int | None = None) -> Gallery | None:
    """The sketches of the inputs, marked as in `picture`. None for a game that has none."""
    if not game.sketches or not any(game.sketches):
        return None
    height = max(len(sketch.splitlines()) for sketch in game.sketches)
    columns = []
    for x, look in enumerate(_looks(game, struck, true)):
        columns.append(_tile(game.inputs[x], game.sketches[x], look, height))
    rows = list(zip(*columns, strict=True))
    return Gallery("", [""] * len(columns), rows, figures=False)


def _tile(name: str, sketch: str, look: Look, height: int) -> list[Text]:
    """The name, and under it the lines of the sketch."""
    # The name's symbol always has its place, so that nothing moves during a round.
    heading = Text(name, look.tone)
    if look == POSSIBLE:
        heading.append(" ")
        tone = ""
    else:
        heading.append(look.symbol)
        tone = look.tone.replace("strike", "")
    lines = sketch.splitlines()
    lines += [""] * (height - len(lines))
    return [heading, *(Text(line, tone) for line in lines)]


def _looks(game: Game, struck: Collection[int], true: int | None) -> list[Look]:
    looks = []
    for x in range(len(game.inputs)):
        if x == true:
            looks.append(SENT)
        elif x in struck:
            looks.append(RULED_OUT)
        else:
            looks.append(POSSIBLE)
    return looks


def _state_markers(game: Game, looks: list[Look]) -> list[Marker]:
    """Their places are left to the view of the sphere."""
    are_equally_likely = np.ptp(game.priors) < ROUNDING
    markers = []
    for name, prior, look in zip(game.inputs, game.priors.tolist(), looks, strict=True):
        note = "" if are_equally_likely else chance_words(prior, 0)
        markers.append(Marker(0, 0, look.symbol, name, look.tone, note))
    return markers


def _outcomes(
    measurement: Measurement, outcome: int | None, lit: Collection[int] | None
) -> tuple[list[tuple[str, Vector]], list[tuple[Marker, Vector]]]:
    """The axis of each outcome, faint ones first, and the names of those that are lit."""
    tone = TONES[measurement.kind]
    faint = []
    bright = []
    names = []
    for name, vector in measurement.bloch_vectors.items():
        z = measurement.outcomes.index(name)
        if lit is not None and z not in lit:
            faint.append((FAINT, _as_tuple(vector)))
            continue
        bright.append((tone, _as_tuple(vector)))
        name_tone = f"bold {tone}"
        if z == outcome:
            name_tone += " reverse"
        label = Marker(0, 0, "", name, name_tone)
        names.append((label, _as_tuple(OUTCOME_LABEL_AT * vector)))
    return faint + bright, names


def _as_tuple(vector: Array) -> Vector:
    x, y, z = vector.tolist()
    return x, y, z


def _on_circle(sphere: Sphere, circle: Circle, words: str) -> Drawing:
    """The cut through the sphere in which everything lies."""
    strokes = [Stroke(FAINT, RIM)]
    for tone, vector in sphere.axes:
        ends = [(0.0, 0.0), _flat(vector, circle)]
        strokes.append(Stroke(tone, ends, dotted=tone == FAINT))
    markers = []
    for marker, vector in sphere.marks:
        right, up = _flat(vector, circle)
        markers.append(replace(marker, x=right, y=up))
    return Drawing(strokes, markers, words)


def _flat(vector: Array | Vector, circle: Circle) -> tuple[float, float]:
    """A Bloch vector's parts to the right and up."""
    up, right = np.dot(circle, vector)
    return float(right), float(up)


def _common_circle(game: Game, directions: dict[str, Array]) -> Circle | None:
    """The Bloch circle that holds the states and the outcomes' directions, if there is one."""
    circle = circle_of(game.states)
    if circle is None:
        return None
    for vector in directions.values():
        right, up = _flat(vector, circle)
        out_of_plane_squared = vector @ vector - right**2 - up**2
        if out_of_plane_squared > THREE_DECIMALS**2:
            return None
    return circle


def _description(
    states: dict[str, Array], directions: dict[str, Array], circle: Circle | None
) -> str:
    if circle is None:
        shape = "sphere"
    else:
        shape = "circle, in degrees clockwise from the top"
    words = f"On the Bloch {shape}: {_positions(states, circle)}."
    if directions:
        words += f" Outcomes: {_positions(directions, circle)}."
    return words


def _positions(vectors: dict[str, Array], circle: Circle | None) -> str:
    return "; ".join(f"{name} at {_position(vector, circle)}" for name, vector in vectors.items())


def _position(vector: Array, circle: Circle | None) -> str:
    if circle is None:
        return coordinates(vector)
    right, up = _flat(vector, circle)
    length = round(math.hypot(right, up), 2)
    if length == 0:
        return "the centre"
    angle = angle_text(math.degrees(math.atan2(right, up)))
    if length == 1:
        return angle
    return f"{angle}, {length:g} of the way out"


def _shaded_table(
    game: Game, measurement: Measurement | None, lit: Collection[int] | None, looks: list[Look]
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
            for shade in _shades(likelihood[x] / likelihood.max(), lit):
                text.append(shade, TONES[measurement.kind])
    return text


def _shades(shares: Array, lit: Collection[int] | None) -> list[str]:
    """One row of the table. `shares` run from 0 to 1, which is the fullest shade."""
    width = 2 if len(shares) <= MOST_WIDE_COLUMNS else 1
    fullest = len(SHADES) - 1
    shades = []
    for z, share in enumerate(shares):
        if lit is None or z in lit:
            shade = SHADES[round(fullest * share)]
        else:
            shade = " "
        shades.append(shade * width)
    return shades
