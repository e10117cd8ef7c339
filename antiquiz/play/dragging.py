"""Dragging an axis or an arrow round the Bloch circle, in a match, a puzzle or a lesson."""

import math
from collections.abc import Sequence


def drag(angles: Sequence[float], ends: int, mouse: float, held: int | None) -> tuple[int, float]:
    """Which of the angles follows the mouse, and where it comes to. All are in degrees.

    An arrow has one end. An axis has two `ends`, and the nearer one follows. When a drag starts
    nothing is `held`, and the mouse takes whichever is nearest.
    """
    turns = [math.remainder(mouse - angle, 360 / ends) for angle in angles]
    if held is None:
        held = turns.index(min(turns, key=abs))
    return held, angles[held] + turns[held]
