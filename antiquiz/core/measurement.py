"""Measurements, and the Bloch picture of a qubit (the paper, sections II B and III)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Array, alike, dagger, pure_parts
from .checks import finite_real, native, outcome_names, shown
from .errors import InputError, WrongType
from .readonly import Fixed, fix, frozen
from .states import povm

__all__ = [
    "PAULI",
    "UPRIGHT",
    "Array",
    "Measurement",
    "Plane",
    "alike",
    "bloch",
    "bloch_vector",
    "circle_of",
    "dagger",
    "frozen",
    "on_axes",
    "on_circle",
    "pure_parts",
    "require_measurement",
]

PAULI = frozen(np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]))
"""σ = (σx, σy, σz)."""

Plane = tuple[tuple[float, ...], tuple[float, ...]]
"""The Bloch vectors that point up and to the right on a Bloch circle."""
UPRIGHT: Plane = ((0, 0, 1), (1, 0, 0))
"""The usual circle, with |0⟩ at the top and |+⟩ on the right."""


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Measurement:
    """A POVM, M in the paper: for each outcome z an effect M(z) ≥ 0, with Σ M(z) = 1.

    The effects are matrices, or the kets of a basis.

    >>> Measurement(["+", "-"], [[1, 1], [1, -1]])
    Measurement('own', outcomes +, -)
    """

    outcomes: tuple[str, ...]
    effects: Fixed[Array] = Fixed()  # noqa: RUF009 (not a default value)
    """[z, i, j]: the matrices M(z)."""
    name: str = "own"

    def __init__(self, outcomes: Iterable[Any], effects: Iterable[Any], name: str = "own") -> None:
        names = outcome_names(outcomes)
        matrices = povm(effects)
        if len(names) != len(matrices) or len(set(names)) < len(names):
            need = "one effect for each outcome, and distinct outcome names"
            raise InputError(f"A measurement needs {need}.")
        fix(self, outcomes=names, effects=matrices, name=native(name))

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
    def bloch_vectors(self) -> dict[str, Array]:
        """The direction of each outcome that can occur. Empty unless a qubit is measured."""
        vectors = {}
        for outcome, effect in zip(self.outcomes, self.effects, strict=True):
            if len(effect) == 2 and np.trace(effect).real > 0:
                vectors[outcome] = bloch_vector(effect)
        return vectors

    def __setstate__(self, state: dict[str, object]) -> None:
        fix(self, **state)

    def __repr__(self) -> str:
        outcomes = ", ".join(str(outcome) for outcome in self.outcomes)
        return f"Measurement({self.name!r}, outcomes {outcomes})"


def require_measurement(value: object) -> Measurement:
    if not isinstance(value, Measurement):
        remedy = "Use solve(game).standard, Measurement.along(0) or Measurement(outcomes, effects)."
        raise WrongType(f"{shown(value)} is not a Measurement. {remedy}")
    return value


def on_axes(axes: dict[str, float], name: str = "own", plane: Plane = UPRIGHT) -> Measurement:
    """A fair choice among n lettered axes u, given in degrees: M(±u) = (1 ± u·σ) / 2n."""
    outcomes = []
    effects = []
    for letter, degrees in axes.items():
        plus = on_circle(finite_real(degrees, "An axis, in degrees,"), plane)
        minus = np.eye(2) - plus
        outcomes += [f"+{letter}", f"-{letter}"]
        effects += [plus / len(axes), minus / len(axes)]
    return Measurement(outcomes, effects, name)


def bloch(x: float, y: float, z: float) -> Array:
    """The qubit state ρ = (1 + r·σ)/2 with Bloch vector r = (x, y, z)."""
    x = finite_real(x, "x")
    y = finite_real(y, "y")
    z = finite_real(z, "z")
    return np.asarray((np.eye(2) + x * PAULI[0] + y * PAULI[1] + z * PAULI[2]) / 2)


def bloch_vector(operator: Array) -> Array:
    """r = tr(σA) / tr A, for a qubit operator A."""
    return np.asarray(np.einsum("kij,ji->k", PAULI, operator).real / np.trace(operator).real)


def on_circle(degrees: float, plane: Plane = UPRIGHT) -> Array:
    """The state `degrees` clockwise from the top of a circle: RY(degrees)|0⟩ on the usual one."""
    up, right = np.array(plane)
    angle = math.radians(degrees)
    vector = math.cos(angle) * up + math.sin(angle) * right
    return bloch(*vector)


def circle_of(states: Array) -> Plane | None:
    """The Bloch circle on which all these states lie, if there is one: UPRIGHT if it will do."""
    if states.shape[1] != 2:
        return None
    vectors = np.array([bloch_vector(state) for state in states])
    y_axis = np.array([0, 1, 0])
    # The last singular vector is the direction in which the Bloch vectors reach least far.
    flattest = np.linalg.svd(vectors).Vh[2]
    for normal in (y_axis, flattest):
        if np.abs(vectors @ normal).max() < 2e-3:  # as near as three decimals come
            return _plane_across(normal)
    return None


def _plane_across(normal: Array) -> Plane:
    """Its top is as near to z as can be, or to x if the plane lies nearly flat."""
    up = np.array([0, 0, 1] if abs(normal[2]) < 0.9 else [1, 0, 0])
    up = up - (up @ normal) * normal
    up = up / np.linalg.norm(up)
    right = np.cross(normal, up)
    return tuple(up), tuple(right)
