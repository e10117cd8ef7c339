"""The Bloch sphere as a flat drawing, seen from any side. The app turns it, without NumPy."""

import math
from dataclasses import replace

from .panels import FAINT, RIM, Drawing, Marker, Sphere, Stroke, Vector

TURN = 25
TILT = 18
"""In degrees: a first view, from which no axis hides another."""
X = (1.0, 0.0, 0.0)
Y = (0.0, 1.0, 0.0)
Z = (0.0, 0.0, 1.0)
NEAR_SYMBOL = "●"
FAR_SYMBOL = "○"
EDGE = 1e-9
"""What is no further than this behind the rim counts as near."""


def seen_from(
    sphere: Sphere, words: str, turn: float = TURN, tilt: float = TILT, meridian: bool = False
) -> Drawing:
    """The eye starts on the −y axis, goes `turn` degrees round z, and rises by `tilt` degrees.

    On the far side, lines are dotted and states are hollow and faint. The meridian is the
    circle through y and z.
    """
    view = _view(turn, tilt)
    strokes = [Stroke(FAINT, RIM), *_great_circle(X, Y, view)]
    if meridian:
        strokes += _great_circle(Y, Z, view)
    axes = []
    for tone, vector in sphere.axes:
        right, up, near = _seen(vector, view)
        ends = [(0.0, 0.0), (right, up)]
        if FAINT in tone or near < -EDGE:
            strokes.append(Stroke(tone, ends, dotted=True))
        else:
            axes.append(Stroke(tone, ends))

    marks = []
    for marker, vector in sphere.marks:
        right, up, near = _seen(vector, view)
        marks.append(_at_depth(replace(marker, x=right, y=up), near))
    return Drawing(strokes + axes, marks, words, sphere)


def _view(turn: float, tilt: float) -> tuple[Vector, Vector, Vector]:
    """The directions to the right, up and towards the eye."""
    cos_turn = math.cos(math.radians(turn))
    sin_turn = math.sin(math.radians(turn))
    cos_tilt = math.cos(math.radians(tilt))
    sin_tilt = math.sin(math.radians(tilt))
    right = (cos_turn, sin_turn, 0.0)
    up = (-sin_tilt * sin_turn, sin_tilt * cos_turn, cos_tilt)
    towards_eye = (cos_tilt * sin_turn, -cos_tilt * cos_turn, sin_tilt)
    return right, up, towards_eye


def _seen(vector: Vector, view: tuple[Vector, Vector, Vector]) -> list[float]:
    x, y, z = vector
    return [x * along_x + y * along_y + z * along_z for along_x, along_y, along_z in view]


def _great_circle(u: Vector, v: Vector, view: tuple[Vector, Vector, Vector]) -> list[Stroke]:
    """The far half and the near half of the circle u cos t + v sin t."""
    u_right, u_up, u_near = _seen(u, view)
    v_right, v_up, v_near = _seen(v, view)
    nearest = math.atan2(v_near, u_near)
    near = []
    for degrees in range(-90, 91, 6):
        cos_t = math.cos(nearest + math.radians(degrees))
        sin_t = math.sin(nearest + math.radians(degrees))
        near.append((u_right * cos_t + v_right * sin_t, u_up * cos_t + v_up * sin_t))
    far = [(-x, -y) for x, y in near]
    return [Stroke(FAINT, far, dotted=True), Stroke(FAINT, near)]


def _at_depth(marker: Marker, near: float) -> Marker:
    if near >= -EDGE or not marker.symbol:
        return marker
    if marker.symbol == NEAR_SYMBOL:
        return replace(marker, symbol=FAR_SYMBOL, tone=FAINT)
    return replace(marker, tone=marker.tone.replace("bold", "").strip() + f" {FAINT}")
