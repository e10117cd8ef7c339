"""States and measurements as matrices, and the Bloch picture of them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError

Array = NDArray[Any]
Plane = tuple[tuple[float, ...], tuple[float, ...]]
"""The Bloch vectors that point up and to the right on a Bloch circle."""

PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
UPRIGHT: Plane = ((0, 0, 1), (1, 0, 0))


def bloch(x: float, y: float, z: float) -> Array:
    """The qubit state (1 + r·σ)/2 with Bloch vector r = (x, y, z)."""
    return np.asarray((np.eye(2) + x * PAULI[0] + y * PAULI[1] + z * PAULI[2]) / 2)


def bloch_vector(operator: Array) -> Array:
    """The Bloch vector of a qubit operator, scaled to trace one."""
    return np.asarray(np.einsum("kij,ji->k", PAULI, operator).real / np.trace(operator).real)


def on_circle(degrees: float, plane: Plane = UPRIGHT) -> Array:
    """The state `degrees` clockwise from the top of the Bloch circle: RY(degrees)|0⟩ on the usual one."""
    angle = math.radians(degrees)
    return bloch(*(math.cos(angle) * np.array(plane[0]) + math.sin(angle) * np.array(plane[1])))


def circle_of(states: Array) -> Plane | None:
    """The Bloch circle on which all these states lie, if there is one."""
    if states.shape[1] != 2:
        return None
    vectors = np.array([bloch_vector(state) for state in states])
    for normal in (np.array([0, 1, 0]), np.linalg.svd(vectors)[2][2]):
        if np.abs(vectors @ normal).max() < 2e-3:
            up = np.array([0, 0, 1] if abs(normal[2]) < 0.9 else [1, 0, 0])
            up = up - (up @ normal) * normal
            up = up / np.linalg.norm(up)
            return tuple(up), tuple(np.cross(normal, up))
    return None


def dagger(matrix: Array) -> Array:
    return np.swapaxes(matrix, -1, -2).conj()


def frozen(values: ArrayLike) -> Array:
    """A copy that cannot be changed, so that results worked out from it can be kept."""
    array = np.array(values)
    array.flags.writeable = False
    return array


def pure_parts(operator: Array, smallest: float = 1e-9) -> list[Array]:
    """Vectors v whose |v⟩⟨v| add up to a positive operator, the longest first."""
    weights, vectors = np.linalg.eigh(operator)
    return [math.sqrt(w) * v for w, v in zip(weights[::-1], vectors.T[::-1], strict=True) if w > smallest]


@dataclass(frozen=True, eq=False, repr=False)
class Measurement:
    """A POVM (M in the paper): for each outcome a positive matrix, its effect. The effects sum to 1."""

    outcomes: tuple[str, ...]
    effects: Array
    name: str = "own"

    def __post_init__(self) -> None:
        try:
            effects = frozen(np.array(self.effects, dtype=complex))
        except (TypeError, ValueError):
            effects = np.empty(0)
        if effects.ndim != 3 or effects.shape[1] != effects.shape[2] or not np.isfinite(effects).all():
            raise InputError("The effects must be square matrices of one size, with finite entries.")
        if not len(set(self.outcomes)) == len(self.outcomes) == len(effects):
            raise InputError("A measurement needs one effect for each outcome, and distinct outcome names.")
        if np.abs(effects.sum(axis=0) - np.eye(effects.shape[1])).max() > 1e-8:
            raise InputError("The effects of a measurement must add up to the identity.")
        if np.abs(effects - dagger(effects)).max() > 1e-8 or np.linalg.eigvalsh(effects).min() < -1e-8:
            raise InputError("Every effect must be a positive matrix.")
        object.__setattr__(self, "outcomes", tuple(self.outcomes))
        object.__setattr__(self, "effects", effects)

    @staticmethod
    def along(*degrees: float) -> "Measurement":
        """Measure a qubit along one axis of the Bloch circle, or one of two that a fair coin picks.

        >>> Measurement.along(45, -45)
        Measurement('own', outcomes +u, -u, +v, -v)
        """
        if not 1 <= len(degrees) <= 2:
            raise InputError("Give one or two axes.")
        return on_axes(dict(zip("uv", degrees, strict=False)))

    @property
    def bloch_vectors(self) -> dict[str, Array]:
        """The direction of each outcome. Empty unless a qubit is measured."""
        pairs = zip(self.outcomes, self.effects, strict=True)
        return {name: bloch_vector(effect) for name, effect in pairs if len(effect) == 2 and effect.any()}

    def __repr__(self) -> str:
        return f"Measurement({self.name!r}, outcomes {', '.join(self.outcomes)})"


def on_axes(axes: dict[str, float], name: str = "own", plane: Plane = UPRIGHT) -> Measurement:
    """A fair choice among lettered axes, with an outcome at each end of each."""
    if not all(map(math.isfinite, axes.values())):
        raise InputError("An axis must be a finite angle in degrees.")
    ends = [on_circle(degrees, plane) for degrees in axes.values()]
    effects = [effect / len(axes) for end in ends for effect in (end, np.eye(2) - end)]
    return Measurement(tuple(sign + letter for letter in axes for sign in "+-"), np.array(effects), name)


def alike(first: Array, second: Array) -> bool:
    return first.shape == second.shape and bool(np.abs(first - second).max() < 1e-7)
