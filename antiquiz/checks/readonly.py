"""Arrays and attributes that cannot be changed, so that results worked out from them stay true."""

from typing import Any, Generic, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..errors import ReadOnly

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
