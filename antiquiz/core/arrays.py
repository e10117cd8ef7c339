"""Small pieces of linear algebra."""

import math
from typing import Any, Generic, NoReturn, TypeVar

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


# Arrays and attributes that cannot be changed, so that results worked out from them stay true.

Value = TypeVar("Value")


def frozen(values: ArrayLike) -> Array:
    """A copy that cannot be changed."""
    array = np.asarray(values)
    # The `writeable` flag of an ordinary array can be set again. One that lives in bytes refuses.
    return np.frombuffer(array.tobytes(), dtype=array.dtype).reshape(array.shape)


class Fixed(Generic[Value]):
    """An attribute that only `fix` can set. Until then it is None."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: object, owner: type | None = None) -> Value:
        value: Any = self if instance is None else vars(instance).get(self.name)
        if isinstance(value, np.ndarray):
            # Even a frozen array takes a new `shape`, so each reader gets a view of their own.
            value = value.view()
        return value  # type: ignore[no-any-return]

    def __set__(self, instance: object, value: object) -> NoReturn:
        self.__delete__(instance)

    def __delete__(self, instance: object) -> NoReturn:
        raise ReadOnly(f"`{self.name}` cannot be changed. Make a new Game or Measurement instead.")


def fix(instance: object, /, **attributes: object) -> None:
    """Set the attributes of an object that is being made, copied or unpickled."""
    for name, value in attributes.items():
        is_fixed = isinstance(getattr(type(instance), name, None), Fixed)
        if is_fixed and isinstance(value, np.ndarray):
            value = frozen(value)
        vars(instance)[name] = value
