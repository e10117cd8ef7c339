"""A sphere as a flat drawing, seen from any side."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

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

View = NDArray[np.float64]
"""A rotation. Its rows are the directions to the right, up and towards the eye."""


def seen_from(
    sphere: Sphere, words: str, turn: float = TURN, tilt: float = TILT, meridian: bool = False
) -> Drawing:
    """The eye starts on the −y axis, goes `turn` degrees round z, and rises by `tilt` degrees.

    On the far side, lines are dotted and points are hollow and faint. The meridian is the
    circle through y and z.
    """
    view = _view(turn, tilt)
    strokes = [Stroke(FAINT, RIM), *_great_circle(X, Y, view)]
    if meridian:
        strokes += _great_circle(Y, Z, view)
    axes = []
    for tone, vector in sphere.axes:
        right, up, near = (view @ vector).tolist()
        ends = [(0.0, 0.0), (right, up)]
        if FAINT in tone or near < -EDGE:
            strokes.append(Stroke(tone, ends, dotted=True))
        else:
            axes.append(Stroke(tone, ends))

    marks = []
    for marker, vector in sphere.marks:
        right, up, near = (view @ vector).tolist()
        marks.append(_at_depth(replace(marker, x=right, y=up), near))
    return Drawing(strokes + axes, marks, words, sphere)


def _view(turn: float, tilt: float) -> View:
    cos_turn = math.cos(math.radians(turn))
    sin_turn = math.sin(math.radians(turn))
    cos_tilt = math.cos(math.radians(tilt))
    sin_tilt = math.sin(math.radians(tilt))
    right = (cos_turn, sin_turn, 0.0)
    up = (-sin_tilt * sin_turn, sin_tilt * cos_turn, cos_tilt)
    towards_eye = (cos_tilt * sin_turn, -cos_tilt * cos_turn, sin_tilt)
    return np.array([right, up, towards_eye])


def _great_circle(u: Vector, v: Vector, view: View) -> list[Stroke]:
    """The far half and the near half of the circle u cos t + v sin t."""
    towards_eye = view[2]
    nearest = math.atan2(towards_eye @ v, towards_eye @ u)
    t = nearest + np.radians(np.arange(-90, 91, 6))
    right, up, _ = view @ (np.outer(u, np.cos(t)) + np.outer(v, np.sin(t)))
    near = list(zip(right.tolist(), up.tolist(), strict=True))
    far = [(-x, -y) for x, y in near]
    return [Stroke(FAINT, far, dotted=True), Stroke(FAINT, near)]


def _at_depth(marker: Marker, near: float) -> Marker:
    if near >= -EDGE or not marker.symbol:
        return marker
    if marker.symbol == NEAR_SYMBOL:
        return replace(marker, symbol=FAR_SYMBOL, tone=FAINT)
    return replace(marker, tone=marker.tone.replace("bold", "").strip() + f" {FAINT}")
