"""Small pieces of linear algebra, and arrays that cannot be changed."""

import math
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import ReadOnly
from .tolerances import SAME, ZERO_EIGENVALUE

Array = NDArray[Any]


def dagger(matrix: Array) -> Array:
    """The conjugate transpose A† of a matrix, or of each matrix in a stack."""
    return np.swapaxes(matrix, -1, -2).conj()


def pure_parts(operator: Array) -> list[Array]:
    """Vectors v whose |v⟩⟨v| add up to a positive operator, the longest first."""
    eigenvalues, eigenvectors = np.linalg.eigh(operator)
    parts = []
    for eigenvalue, eigenvector in zip(eigenvalues, eigenvectors.T, strict=True):
        if eigenvalue > ZERO_EIGENVALUE:
            parts.append(math.sqrt(eigenvalue) * eigenvector)
    return parts[::-1]


def alike(first: Array, second: Array) -> bool:
    """Whether two arrays differ by no more than the solver's precision."""
    return first.shape == second.shape and bool(np.abs(first - second).max() < SAME)


def normalised(weights: Array) -> Array:
    """Weights scaled to add up to 1. Zeros alone stay zeros."""
    # fsum rounds only once, so not even the last bit depends on the order of the weights.
    total = math.fsum(weights)
    if total == 0:
        return weights
    return weights / total


def find_basis(units: Array, candidates: list[int]) -> list[int]:
    """The first of these unit vectors that form an orthonormal basis; empty if none do."""
    overlaps = np.abs(units[candidates].conj() @ units[candidates].T)
    orthogonal = [set(np.flatnonzero(row < SAME).tolist()) for row in overlaps]

    def extended(chosen: list[int], left: set[int]) -> list[int]:
        missing = units.shape[1] - len(chosen)
        if not missing:
            return chosen
        while len(left) >= missing:
            first = min(left)
            left = left - {first}
            basis = extended([*chosen, first], left & orthogonal[first])
            if basis:
                return basis
        return []

    return [candidates[place] for place in extended([], set(range(len(candidates))))]


def frozen(values: ArrayLike) -> Array:
    """A copy that cannot be changed."""
    array = np.asarray(values)
    # The `writeable` flag of an ordinary array can be set again. One that lives in bytes refuses.
    return np.frombuffer(array.tobytes(), dtype=array.dtype).reshape(array.shape)


class SetOnce:
    """The attributes named in READ_ONLY keep their first value, in copies and pickles too.

    Results that were worked out from a game or a measurement then stay true.
    """

    READ_ONLY: ClassVar[tuple[str, ...]]

    def __setattr__(self, name: str, value: object) -> None:
        if name in self.READ_ONLY and hasattr(self, name):
            raise _read_only(name)
        self.__setstate__({name: value})

    def __delattr__(self, name: str) -> None:
        if name in self.READ_ONLY:
            raise _read_only(name)
        super().__delattr__(name)

    def __setstate__(self, state: dict[str, object]) -> None:
        """Set attributes without asking. Python calls this to fill a copy, or to read a pickle."""
        for name, value in state.items():
            if name in self.READ_ONLY and isinstance(value, np.ndarray):
                value = frozen(value)
            object.__setattr__(self, name, value)

    if not TYPE_CHECKING:  # or mypy would accept any attribute

        def __getattribute__(self, name: str) -> Any:
            """Even a frozen array takes a new `shape`, so each reader gets a view of their own."""
            value = object.__getattribute__(self, name)
            if isinstance(value, np.ndarray) and name in self.READ_ONLY:
                return value.view()
            return value


def _read_only(name: str) -> ReadOnly:
    return ReadOnly(f"`{name}` cannot be changed. Make a new Game or Measurement instead.")
