"""The states and a measurement on the Bloch circle; on the sphere, or as shades, where a circle will not do."""

import math
from collections.abc import Collection

import numpy as np
from rich.cells import set_cell_size
from rich.text import Text

from ..arrays import Array
from ..core.bloch import bloch_vector, circle_of
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import probabilities
from .panels import BAD, FAINT, GOOD, TONES, Drawing, Marker

RIM = [(math.sin(step * math.pi / 60), math.cos(step * math.pi / 60)) for step in range(121)]
SLANT = np.array([[0.906, 0.423, 0], [-0.131, 0.280, 0.951], [0.402, -0.862, 0.309]])
"""Right, up and towards the eye, for a view of the sphere in which no axis hides another."""
EQUATOR = [(x, SLANT[2, 2] * y) for x, y in RIM]


def picture(
    game: Game,
    measurement: Measurement | None = None,
    outcome: int | None = None,
    struck: Collection[int] = (),
    true: int | None = None,
) -> Drawing | Text:
    """`struck` are the inputs that the hint has ruled out, and `true` the one that was sent."""
    looks = [
        ("★", f"bold {GOOD}")
        if x == true
        else ("✗", f"strike {BAD}")
        if x in struck
        else ("●", "bold")
        for x in range(len(game.inputs))
    ]
    if game.dimension > 2:
        return _shades(game, measurement, outcome, looks)
    plane = circle_of(game.states)
    ends = measurement.bloch_vectors if measurement else {}
    if plane and any(abs(np.linalg.det(np.array([*plane, end]))) > 5e-3 for end in ends.values()):
        plane = None
    view = np.array([plane[1], plane[0], (0, 0, 0)]) if plane else SLANT

    def where(vector: Array) -> str:
        if not plane:
            return coordinates(vector)
        x, y, _ = view @ vector
        length = round(math.hypot(x, y), 2)
        if length == 0:
            return "the centre"
        angle = f"{round(math.degrees(math.atan2(x, y)), 1) + 0.0:g}°"
        return angle if length == 1 else f"{angle}, {length:g} of the way out"

    strokes = [(FAINT, RIM)] if plane else [(FAINT, RIM), (FAINT, EQUATOR)]
    marks, places = [], []
    for name, state, (symbol, tone) in zip(game.inputs, game.states, looks, strict=True):
        x, y, depth = view @ bloch_vector(state)
        marks.append(Marker(x, y, "○" if depth < 0 and symbol == "●" else symbol, name, tone))
        places.append(f"{name} at {where(bloch_vector(state))}")
    shape = "circle, in degrees clockwise from the top" if plane else "sphere"
    words = f"On the Bloch {shape}: {'; '.join(places)}."
    if measurement:
        tone = TONES.get(measurement.name, TONES["own"])
        for name, end in ends.items():
            if outcome is None or name == measurement.outcomes[outcome]:
                x, y, _ = view @ end
                strokes.append((tone, [(0, 0), (x, y)]))
                marks.append(
                    Marker(
                        0.55 * x,
                        0.55 * y,
                        "",
                        name,
                        f"bold {tone}" + " reverse" * (outcome is not None),
                    )
                )
        words += f" Outcomes: {'; '.join(f'{name} at {where(end)}' for name, end in ends.items())}."
    return Drawing(strokes, marks, words)


def coordinates(vector: Array) -> str:
    return "(" + ", ".join(f"{value:.3f}" for value in vector.round(3) + 0.0) + ")"


def _shades(
    game: Game, measurement: Measurement | None, outcome: int | None, looks: list[tuple[str, str]]
) -> Text:
    """A larger system has no Bloch picture. What a player needs is which state gives which outcome."""
    text = Text(f"States of dimension {game.dimension}", "", no_wrap=True, overflow="crop")
    if measurement:
        text.append("\nA column for each outcome;\nthe fuller, the likelier.", FAINT)
    width = min(max(map(len, game.inputs)), 10)
    for x, (name, (symbol, tone)) in enumerate(zip(game.inputs, looks, strict=True)):
        text.append(f"\n{symbol} {set_cell_size(name, width)} ", tone)
        if measurement:
            table = probabilities(game, measurement).likelihood
            for z, chance in enumerate(table[x] / table.max()):
                shade = "·░▒▓█"[round(4 * chance)] * (2 if len(table[x]) <= 9 else 1)
                text.append(
                    shade if outcome in (None, z) else " " * len(shade), TONES[measurement.name]
                )
    return text
