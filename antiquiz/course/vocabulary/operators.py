"""Density matrices and effects, and the arithmetic of 2×2 matrices."""

import numpy as np

from ...core.arrays import Array, dagger
from ...core.bloch import on_circle
from ...core.game import Game
from ...core.tolerances import ROUNDING
from ...errors import InputError, require_range
from .functions import NamedMeasurement, named_measurement, place_of
from .registry import lesson_name


def require_matrix(value: object, function: str) -> Array:
    if not isinstance(value, np.ndarray) or value.ndim != 2:
        raise InputError(f"`{function}` takes a matrix, such as density(60) or matrix(1, 0, 0, 1).")
    return value


def real_number(value: complex, what: str) -> float:
    """A lesson's numbers are real. What rounding left of a zero becomes zero again."""
    if abs(value.imag) > ROUNDING:
        raise InputError(f"{what} is complex, and a lesson's numbers must be real.")
    if abs(value.real) < ROUNDING:
        return 0.0
    return float(value.real)


# States and effects


@lesson_name("density")
def density(angle: float) -> Array:
    """ρ = (1 + a·σ)/2, for the pure state whose arrow a is at this angle."""
    return on_circle(angle)


@lesson_name("ensemble")
def ensemble(game: Game, state: str) -> Array:
    """E(x) = p(x) ρ(x): a state's density matrix, times the chance that it is sent."""
    x = place_of(state, game.inputs, "a state of this game")
    return np.array(game.ensemble[x])


@lesson_name("effect")
def effect(game: Game, named: NamedMeasurement, outcome: str) -> Array:
    """M(z): the matrix of one outcome of a measurement."""
    measurement = named_measurement(game, named)
    z = place_of(outcome, measurement.outcomes, "an outcome of this measurement")
    return np.array(measurement.effects[z])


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
    matrices = [require_matrix(term, "combine") for term in terms[1::2]]
    all_numbers = all(isinstance(weight, int | float) for weight in weights)
    if not matrices or len(weights) != len(matrices) or not all_numbers:
        raise InputError("`combine` takes a number and then a matrix, for each term of the sum.")
    require_one_size(matrices)
    return np.asarray(sum(weight * term for weight, term in zip(weights, matrices, strict=True)))


def require_one_size(matrices: list[Array]) -> None:
    if len({term.shape for term in matrices}) > 1:
        raise InputError("The matrices must be of one size.")


@lesson_name("entry")
def entry(operator: Array, row: float, column: float) -> float:
    """The entry in this row and column, counting from 1."""
    rows, columns = require_matrix(operator, "entry").shape
    i = require_range("The row", int(row), 1, rows) - 1
    j = require_range("The column", int(column), 1, columns) - 1
    return real_number(operator[i, j], "This entry")


@lesson_name("trace")
def trace(first: Array, second: Array | None = None) -> float:
    """tr A, the sum of the diagonal. With two matrices it is tr AB."""
    product = require_matrix(first, "trace")
    if second is not None:
        require_one_size([first, require_matrix(second, "trace")])
        product = first @ second
    return real_number(np.trace(product), "This trace")


@lesson_name("eigenvalues")
def eigenvalues(operator: Array) -> tuple[float, ...]:
    """The eigenvalues of a Hermitian matrix, the largest first."""
    require_matrix(operator, "eigenvalues")
    if np.abs(operator - dagger(operator)).max() > ROUNDING:
        raise InputError("`eigenvalues` takes a Hermitian matrix: a real one must be symmetric.")
    rising = np.linalg.eigvalsh(operator)
    return tuple(real_number(value, "An eigenvalue") for value in rising[::-1])
