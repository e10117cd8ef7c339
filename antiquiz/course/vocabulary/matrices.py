"""Kets, density matrices and gates, and the arithmetic of 2×2 matrices.

A ket is written with half the angle, so two angles a whole turn apart give opposite signs.
The gates are plain matrices, so that no lesson loads Qiskit.
"""

import cmath
import math
from functools import reduce
from typing import Any

import numpy as np

from ...core.arrays import Array, dagger
from ...core.bloch import on_circle
from ...core.tolerances import ROUNDING
from ...core.values import finite_real
from ...errors import InputError, require_range
from ...render.phrases import rounded
from .registry import lesson_name

# Kets, states and gates


@lesson_name("density")
def density(angle: float) -> Array:
    """ρ = (1 + a·σ)/2, for the pure state whose arrow a is at this angle."""
    return on_circle(angle)


@lesson_name("ket")
def ket(angle: float, phase: float = 0) -> Array:
    """cos(t/2)|0⟩ + e^(iφ) sin(t/2)|1⟩, for the angle t from the top and the phase φ."""
    half = math.radians(finite_real(angle, "The angle")) / 2
    turn = cmath.exp(1j * math.radians(finite_real(phase, "The phase")))
    return np.array([math.cos(half), turn * math.sin(half)])


@lesson_name("overlap")
def overlap(first: float, second: float) -> float:
    """⟨u|a⟩, for the kets at these two angles on the Bloch circle."""
    return float(np.vdot(ket(first), ket(second)).real)


@lesson_name("ket_words")
def ket_words(zero: float, one: float) -> str:
    """The ket with these real amplitudes, as text such as 0.6|0⟩ - 0.8|1⟩."""
    zero = rounded(finite_real(zero, "An amplitude"), 3)
    one = rounded(finite_real(one, "An amplitude"), 3)
    sign = "-" if one < 0 else "+"
    return f"{zero:g}|0⟩ {sign} {abs(one):g}|1⟩"


@lesson_name("ry")
def ry(angle: float) -> Array:
    """Ry(t) turns the circle clockwise by t, so its columns are the kets at t and t + 180°."""
    angle = finite_real(angle, "The angle")
    return np.column_stack([ket(angle), ket(angle + 180)]).real


@lesson_name("joint_effect")
def joint_effect(first: float, second: float, sharpness: float) -> Array:
    """G = (1 + η(a + b)·σ)/4, for the arrows a and b at these two angles and the sharpness η.

    The four choices of ±a and ±b give matrices that add up to 1, but they need not be positive.
    """
    if not 0 <= sharpness <= 1:
        raise InputError(f"The sharpness must be from 0 to 1, not {sharpness:g}.")
    one = np.eye(2)
    a_sigma = 2 * on_circle(first) - one
    b_sigma = 2 * on_circle(second) - one
    return np.asarray((one + sharpness * (a_sigma + b_sigma)) / 4)


# Arithmetic


@lesson_name("matrix")
def matrix(top_left: float, top_right: float, bottom_left: float, bottom_right: float) -> Array:
    """The 2×2 matrix with these entries, row by row."""
    entries = (top_left, top_right, bottom_left, bottom_right)
    if not all(isinstance(number, int | float) for number in entries):
        raise InputError("`matrix` takes four numbers, row by row.")
    return np.array(entries, dtype=float).reshape(2, 2)


@lesson_name("combine")
def combine(*terms: float | Array) -> Array:
    """w₁A + w₂B + …, for the arguments w₁, A, w₂, B and so on."""
    weights = terms[0::2]
    matrices = terms[1::2]
    _require_matrices("combine", *matrices)
    all_numbers = all(isinstance(weight, int | float) for weight in weights)
    if not matrices or len(weights) != len(matrices) or not all_numbers:
        raise InputError("`combine` takes a number and then a matrix, for each term of the sum.")
    return np.asarray(sum(weight * term for weight, term in zip(weights, matrices, strict=True)))


@lesson_name("entry")
def entry(operator: Array, row: float, column: float) -> float:
    """The entry in this row and column, counting from 1."""
    _require_matrices("entry", operator)
    rows, columns = operator.shape
    i = require_range("The row", int(row), 1, rows) - 1
    j = require_range("The column", int(column), 1, columns) - 1
    return _real(operator[i, j], "This entry")


@lesson_name("trace")
def trace(first: Array, second: Array | None = None) -> float:
    """tr A, the sum of the diagonal. With two matrices it is tr AB."""
    factors = [first] if second is None else [first, second]
    _require_matrices("trace", *factors)
    return _real(np.trace(reduce(np.matmul, factors)), "This trace")


@lesson_name("commutator")
def commutator(first: Array, second: Array) -> Array:
    """AB - BA."""
    _require_matrices("commutator", first, second)
    return np.asarray(first @ second - second @ first)


@lesson_name("eigenvalues")
def eigenvalues(operator: Array) -> tuple[float, ...]:
    """The eigenvalues of a Hermitian matrix, the largest first."""
    _require_matrices("eigenvalues", operator)
    if np.abs(operator - dagger(operator)).max() > ROUNDING:
        raise InputError("`eigenvalues` takes a Hermitian matrix: a real one must be symmetric.")
    rising = np.linalg.eigvalsh(operator)
    return tuple(_real(value, "An eigenvalue") for value in rising[::-1])


def _require_matrices(function: str, *values: Any) -> None:
    """Refuse all but matrices of one size."""
    if not all(isinstance(value, np.ndarray) and value.ndim == 2 for value in values):
        raise InputError(f"`{function}` takes a matrix, such as density(60) or matrix(1, 0, 0, 1).")
    if len({value.shape for value in values}) > 1:
        raise InputError("The matrices must be of one size.")


def _real(value: complex, what: str) -> float:
    """A lesson's numbers are real. What rounding left of a zero becomes zero again."""
    if abs(value.imag) > ROUNDING:
        raise InputError(f"{what} is complex, and a lesson's numbers must be real.")
    if abs(value.real) < ROUNDING:
        return 0.0
    return float(value.real)
