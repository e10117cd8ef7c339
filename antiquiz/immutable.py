"""Frozen dataclasses that are quick to define.

`@dataclass(frozen=True)` writes and compiles six methods for each class, and the app needs some
fifty such classes before it can show anything. Here only `__init__` is written for each class, and
the other five are shared.
"""

from dataclasses import Field, FrozenInstanceError, dataclass, field
from typing import Any, ClassVar, NoReturn, dataclass_transform


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
class Immutable:
    """A subclass is a dataclass whose fields cannot be changed. `replace` makes a changed copy.

    With `eq=False` an object equals only itself, which suits fields that hold arrays.

    >>> class Coin(Immutable):
    ...     heads: float = 0.5
    >>> Coin(), Coin() == Coin(0.5)
    (Coin(heads=0.5), True)
    """

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

    def __init_subclass__(cls, eq: bool = True) -> None:
        dataclass(cls, eq=False, repr=False)
        if not eq:
            cls.__eq__ = object.__eq__  # type: ignore[method-assign]
            cls.__hash__ = object.__hash__  # type: ignore[method-assign]

    def __setattr__(self, name: str, value: object) -> None:
        """Each field is set once, by `__init__`."""
        attributes = self.__dict__
        if name in attributes or name not in self.__dataclass_fields__:
            raise FrozenInstanceError(f"cannot assign to field {name!r}")
        attributes[name] = value

    def __delattr__(self, name: str) -> NoReturn:
        raise FrozenInstanceError(f"cannot delete field {name!r}")

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return _compared(self) == _compared(other)

    def __hash__(self) -> int:
        return hash(_compared(self))

    def __repr__(self) -> str:
        names = [each.name for each in self.__dataclass_fields__.values() if each.repr]
        values = ", ".join(f"{name}={getattr(self, name)!r}" for name in names)
        return f"{type(self).__qualname__}({values})"


def _compared(instance: Immutable) -> tuple[object, ...]:
    """The values that decide whether two objects are equal."""
    fields = instance.__dataclass_fields__.values()
    return tuple([getattr(instance, each.name) for each in fields if each.compare])
