"""What users give as states and effects, checked and turned into matrices."""

from typing import Any

import numpy as np

from ..arrays import Array, alike, dagger
from ..errors import InputError, WrongType, located, require_range
from ..tolerances import LAST_DIGIT, POVM, THREE_DECIMALS
from .foreign import MAX_DIMENSION, ket_or_matrix
from .values import as_list


def density_matrix(state: object) -> Array:
    """The density matrix ρ of a ket or of a matrix, with rounding errors repaired."""
    array = ket_or_matrix(state, "its state")
    require_range("its dimension", len(array), 2, MAX_DIMENSION)
    if array.ndim == 1:
        return projector(array)
    return _repaired(array)


def projector(ket: Array) -> Array:
    """|ψ⟩⟨ψ| / ⟨ψ|ψ⟩."""
    largest = np.abs(ket).max()
    if largest < 1e-300:
        raise InputError("its ket is all zeros. Give it at least one other entry.")
    ket = ket / largest  # so that the squares of huge or tiny entries fit in a float
    return np.asarray(np.outer(ket, ket.conj()) / np.vdot(ket, ket).real)


def _repaired(matrix: Array) -> Array:
    """A true state (ρ = ρ†, tr ρ = 1, ρ ≥ 0) from a matrix that is within THREE_DECIMALS of one."""
    if np.abs(matrix - dagger(matrix)).max() > THREE_DECIMALS:
        remedy = "Make entry (i, j) the conjugate of (j, i)."
        raise InputError(f"its density matrix is not Hermitian. {remedy}")
    matrix = (matrix + dagger(matrix)) / 2

    trace = np.trace(matrix).real
    if abs(trace - 1) > THREE_DECIMALS:
        remedy = "Make the diagonal add up to 1."
        raise InputError(f"its density matrix has trace {trace:.4g}. {remedy}")

    eigenvalues, eigenvectors = np.linalg.eigh(matrix)
    lowest = eigenvalues[0]
    if lowest < -THREE_DECIMALS:
        remedy = "A state has no negative one."
        raise InputError(f"its matrix has the eigenvalue {lowest:.3g}. {remedy}")
    if lowest < -LAST_DIGIT:
        matrix = (eigenvectors * eigenvalues.clip(0)) @ dagger(eigenvectors)
    return np.asarray(matrix / np.trace(matrix).real)


def povm(effects: object) -> Array:
    """[z, i, j]: effects M(z) with M(z) ≥ 0 and Σ M(z) = 1. A ket stands for its projector."""
    matrices = _matrices(effects)
    identity = np.eye(matrices.shape[1])
    if np.abs(matrices.sum(axis=0) - identity).max() > POVM:
        remedy = "Kets must form an orthogonal basis; give other effects as matrices."
        raise InputError(f"The effects of a measurement must add up to the identity. {remedy}")
    is_hermitian = np.abs(matrices - dagger(matrices)).max() <= POVM
    if not is_hermitian or np.linalg.eigvalsh(matrices).min() < -POVM:
        raise InputError("Every effect must be a positive matrix.")
    return matrices


def _matrices(effects: Any) -> Array:
    form = "Give a list of effects: square matrices of one size, or the kets of a basis."
    if isinstance(effects, set | frozenset):
        raise WrongType(f"A set has no order, so it pairs no effect with an outcome. {form}")
    matrices = []
    for number, effect in enumerate(as_list(effects, form), 1):
        with located(f"effect {number}"):
            matrices.append(_effect(effect))
    if len({matrix.shape for matrix in matrices}) != 1:
        raise InputError(f"The effects are missing or differ in size. {form}")

    if isinstance(effects, np.ndarray) and effects.ndim == 2:
        _require_one_reading(np.array(effects, dtype=complex))
    return np.array(matrices)


def _effect(effect: object) -> Array:
    array = ket_or_matrix(effect, "its value")
    if array.ndim == 2:
        return array
    require_range("its dimension", len(array), 2, MAX_DIMENSION)
    return projector(array)


def _require_one_reading(basis: Array) -> None:
    """`eigh` and unitaries hold their kets in columns, and np.array(kets) holds them in rows."""
    for row, column in zip(basis, basis.T, strict=False):
        if not column.any() or not alike(projector(row), projector(column)):
            remedy = "Write list(U.T) for its columns, or list(U) for its rows."
            raise InputError(f"The kets of a matrix U could be its columns or its rows. {remedy}")
