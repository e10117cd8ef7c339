"""A qubit measurement made of three arrows on a Bloch circle.

An arrow u with the weight w is the effect M(u) = w(1 + u·σ)/2. The effects add up to 1 only if
Σ w = 2 and Σ w·u = 0, so the directions of three arrows decide their weights.
"""

import math
from collections.abc import Sequence

from ..checks.values import finite_real
from ..errors import InputError
from ..tolerances import ROUNDING
from .bloch import XZ_CIRCLE, Circle, on_circle
from .measurement import Kind, Measurement

LETTERS = ("u", "v", "w")
ONE_SIDED = (
    "These arrows fit in a half circle, so no weights can balance them. "
    "The chances of their outcomes would not add up to 1 for every state."
)


def arrow_weights(degrees: Sequence[float]) -> tuple[float, ...]:
    """The weights w ≥ 0 with Σ w = 2 and Σ w·u = 0, for three arrows given in degrees.

    As with three forces in balance, each is proportional to the sine of the angle between the
    other two. If two arrows are opposite they balance each other, and the third gets no weight.

    >>> arrow_weights([0, 180, 90])
    (1.0, 1.0, 0.0)
    """
    if len(degrees) != len(LETTERS):
        raise InputError(f"Give three arrows, not {len(degrees)}.")
    u, v, w = [finite_real(arrow, "An arrow, in degrees,") % 360 for arrow in degrees]
    sines = [_sine(w - v), _sine(u - w), _sine(v - u)]
    if not any(sines):
        return _weights_on_one_line([u, v, w])
    if min(sines) < 0 < max(sines):  # one weight would have to be negative
        raise InputError(ONE_SIDED)
    total = abs(sum(sines))
    return tuple(2 * abs(sine) / total for sine in sines)


def on_arrows(degrees: Sequence[float], circle: Circle = XZ_CIRCLE) -> Measurement:
    """The measurement with the outcomes u, v and w along these arrows: M(u) = w(1 + u·σ)/2."""
    effects = []
    for weight, arrow in zip(arrow_weights(degrees), degrees, strict=True):
        effects.append(weight * on_circle(arrow % 360, circle))
    return Measurement(LETTERS, effects, Kind.OWN.value)


def _sine(degrees: float) -> float:
    """Exactly 0 for arrows that are equal or opposite."""
    sine = math.sin(math.radians(degrees))
    if abs(sine) < ROUNDING:
        return 0.0
    return sine


def _weights_on_one_line(degrees: list[float]) -> tuple[float, ...]:
    """Each end of the axis has the weight 1. Two arrows at one end could share it in any way."""
    with_first = [math.cos(math.radians(arrow - degrees[0])) > 0 for arrow in degrees]
    if all(with_first):
        raise InputError(ONE_SIDED)
    return tuple(1 / with_first.count(end) for end in with_first)
