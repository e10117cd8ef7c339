"""Measurements (the paper, section II B), and those of a qubit along axes or three arrows."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from ..errors import InputError, WrongType
from .arrays import Array, SetOnce
from .bloch import XZ_CIRCLE, Circle, bloch_vector, on_circle
from .tolerances import ROUNDING
from .values import finite_real, native, outcome_names, povm, shown


class Kind(StrEnum):
    """The paper's two kinds of measurement (section II A), and any other."""

    STANDARD = "standard"
    """The best one if no hint comes."""
    ANTICIPATIVE = "anticipative"
    """The best one if a hint comes later. In the paper's game it is ±m, ±n for any k."""
    OWN = "own"
    """Whatever a player or a program has set up."""


OPTIMAL_KINDS = (Kind.STANDARD, Kind.ANTICIPATIVE)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Measurement(SetOnce):
    """A POVM, M in the paper: for each outcome z an effect M(z) ≥ 0, with Σ M(z) = 1.

    The effects are matrices, or the kets of a basis.

    >>> Measurement(["+", "-"], [[1, 1], [1, -1]])
    Measurement('own', outcomes +, -)
    """

    outcomes: tuple[str, ...]
    effects: Array
    """[z, i, j]: the matrices M(z)."""
    name: str = "own"

    READ_ONLY = ("effects",)
    """A frozen dataclass refuses assignments, but would let an array be written into."""

    def __init__(self, outcomes: Iterable[Any], effects: Iterable[Any], name: str = "own") -> None:
        names = outcome_names(outcomes)
        matrices = povm(effects)
        if len(names) != len(matrices) or len(set(names)) < len(names):
            need = "one effect for each outcome, and distinct outcome names"
            raise InputError(f"A measurement needs {need}.")
        self.__setstate__({"outcomes": names, "effects": matrices, "name": native(name)})

    @staticmethod
    def along(*degrees: float) -> "Measurement":
        """Measure a qubit along one axis of the Bloch circle, or one of two that a fair coin picks.

        >>> Measurement.along(45, -45)
        Measurement('own', outcomes +u, -u, +v, -v)
        """
        if not 1 <= len(degrees) <= 2:
            raise InputError("Give one or two axes, in degrees, like Measurement.along(45, -45).")
        return on_axes(dict(zip("uv", degrees, strict=False)))

    @property
    def kind(self) -> Kind:
        """Programs may give any name. Only two have a meaning."""
        if self.name in OPTIMAL_KINDS:
            return Kind(self.name)
        return Kind.OWN

    @property
    def bloch_vectors(self) -> dict[str, Array]:
        """The direction of each outcome that can occur. Empty unless a qubit is measured."""
        vectors = {}
        for outcome, effect in zip(self.outcomes, self.effects, strict=True):
            if len(effect) == 2 and np.trace(effect).real > 0:
                vectors[outcome] = bloch_vector(effect)
        return vectors

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from ..views.notebook import measurement_html

        return measurement_html(self)

    def __repr__(self) -> str:
        outcomes = ", ".join(str(outcome) for outcome in self.outcomes)
        return f"Measurement({self.name!r}, outcomes {outcomes})"


def require_measurement(value: object) -> Measurement:
    if not isinstance(value, Measurement):
        remedy = "Use solve(game).standard, Measurement.along(0) or Measurement(outcomes, effects)."
        raise WrongType(f"{shown(value)} is not a Measurement. {remedy}")
    return value


def on_axes(
    axes: dict[str, float], kind: Kind = Kind.OWN, circle: Circle = XZ_CIRCLE
) -> Measurement:
    """A fair choice among n lettered axes u, given in degrees: M(±u) = (1 ± u·σ) / 2n."""
    outcomes = []
    effects = []
    for letter, degrees in axes.items():
        plus = on_circle(finite_real(degrees, "An axis, in degrees,"), circle)
        minus = np.eye(2) - plus
        outcomes += [f"+{letter}", f"-{letter}"]
        effects += [plus / len(axes), minus / len(axes)]
    return Measurement(outcomes, effects, kind.value)


# A qubit measurement made of three arrows on a Bloch circle.
#
# An arrow u with the weight w is the effect M(u) = w(1 + u·σ)/2. The effects add up to 1 only if
# Σ w = 2 and Σ w·u = 0, so the directions of three arrows decide their weights.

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
