"""Small pieces of linear algebra."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def dagger(matrix: Array) -> Array:
    """The conjugate transpose A† of a matrix, or of each matrix in a stack."""
    return np.swapaxes(matrix, -1, -2).conj()


def pure_parts(operator: Array, smallest: float = 1e-9) -> list[Array]:
    """Vectors v whose |v⟩⟨v| add up to a positive operator, the longest first."""
    eigenvalues, eigenvectors = np.linalg.eigh(operator)
    parts = []
    for eigenvalue, eigenvector in zip(eigenvalues, eigenvectors.T, strict=True):
        if eigenvalue > smallest:
            parts.append(math.sqrt(eigenvalue) * eigenvector)
    return parts[::-1]


def alike(first: Array, second: Array) -> bool:
    """Whether two arrays differ by no more than the solver's precision."""
    return first.shape == second.shape and bool(np.abs(first - second).max() < 1e-7)


def normalised(weights: Array) -> Array:
    """Weights scaled to add up to 1. Zeros alone stay zeros."""
    # fsum rounds only once, so not even the last bit depends on the order of the weights.
    total = math.fsum(weights)
    if total == 0:
        return weights
    return weights / total
