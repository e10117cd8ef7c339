"""The Bloch picture of a qubit: a state is an arrow r, of length 1 if it is pure (section III)."""

import cmath
import math

import numpy as np

from .arrays import Array, frozen
from .tolerances import ON_CIRCLE
from .values import finite_real

PAULI = frozen(np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]))
"""σ = (σx, σy, σz)."""

Circle = tuple[tuple[float, ...], tuple[float, ...]]
"""The Bloch vectors that point up and to the right on a Bloch circle."""
XZ_CIRCLE: Circle = ((0, 0, 1), (1, 0, 0))
"""The usual circle, with |0⟩ at the top and |+⟩ on the right."""


def bloch(x: float, y: float, z: float) -> Array:
    """The qubit state ρ = (1 + r·σ)/2 with Bloch vector r = (x, y, z)."""
    x = finite_real(x, "x")
    y = finite_real(y, "y")
    z = finite_real(z, "z")
    return np.asarray((np.eye(2) + x * PAULI[0] + y * PAULI[1] + z * PAULI[2]) / 2)


def bloch_vector(operator: Array) -> Array:
    """r = tr(σA) / tr A, for a qubit operator A."""
    return np.asarray(np.einsum("kij,ji->k", PAULI, operator).real / np.trace(operator).real)


def on_circle(degrees: float, circle: Circle = XZ_CIRCLE) -> Array:
    """The state `degrees` clockwise from the top of a circle: RY(degrees)|0⟩ on the usual one."""
    up, right = np.array(circle)
    angle = math.radians(degrees)
    vector = math.cos(angle) * up + math.sin(angle) * right
    return bloch(*vector)


def rz(degrees: float) -> Array:
    """Rz(φ) = diag(exp(−iφ/2), exp(iφ/2)), which adds φ to the phase of |1⟩ against |0⟩."""
    half = math.radians(degrees) / 2
    return np.diag([cmath.exp(-1j * half), cmath.exp(1j * half)])


def circle_of(states: Array) -> Circle | None:
    """The Bloch circle on which all these states lie, if there is one: XZ_CIRCLE if it will do."""
    if states.shape[1] != 2:
        return None
    vectors = np.array([bloch_vector(state) for state in states])
    y_axis = np.array([0, 1, 0])
    # The last singular vector is the direction in which the Bloch vectors reach least far.
    flattest = np.linalg.svd(vectors).Vh[2]
    for normal in (y_axis, flattest):
        if np.abs(vectors @ normal).max() < ON_CIRCLE:
            return _circle_across(normal)
    return None


def _circle_across(normal: Array) -> Circle:
    """Its top is as near to z as can be, or to x if the plane lies nearly flat."""
    up = np.array([0, 0, 1] if abs(normal[2]) < 0.9 else [1, 0, 0])
    up = up - (up @ normal) * normal
    up = up / np.linalg.norm(up)
    right = np.cross(normal, up)
    return tuple(up), tuple(right)
