"""The one register of the names that a lesson's formulas can use.

To add a function or an exhibit, put `@lesson_name("its_name")` above it, and give it a row in
docs/lessons.md. Teachers' lessons call these names, so none may change.

A lesson's numbers reach a function as floats, its words as strings and its lists as tuples.
The same arguments must always give the same result, since results are remembered.
"""

from collections.abc import Callable
from functools import lru_cache, partial, wraps
from pathlib import Path
from typing import Any, Literal, TypeVar

from ...formulas.evaluator import WithUnit

Function = TypeVar("Function", bound=Callable[..., Any])
Need = Literal["seed", "folder"]

NAMES: dict[str, Any] = {}
"""Each name, with its constant or its function."""
NEEDS: dict[str, Need] = {}
"""The functions whose first argument comes from the step, and not from the formula."""


def lesson_name(
    name: str, angles: bool = True, needs: Need | None = None
) -> Callable[[Function], Function]:
    """Let lessons call a function by this name. For Python callers it stays as it is.

    With `angles`, π in an argument means 180 degrees, so that born(pi/3) is born(60).
    With `needs`, the function first takes the draw's seed or the lesson's folder.
    """

    def enter(function: Function) -> Function:
        @wraps(function)
        def call(*arguments: Any) -> Any:
            if not angles:
                return function(*arguments)
            arguments = in_degrees(arguments)
            if needs == "seed" or _holds_a_matrix(arguments):
                return function(*arguments)
            return _remembered(function, arguments)

        assert name not in NAMES, f"{name} is taken"
        NAMES[name] = call
        if needs:
            NEEDS[name] = needs
        return function

    return enter


def names_for(seed: int, folder: Path) -> dict[str, Any]:
    """Every name, ready for the formulas of one step."""
    given = {"seed": seed, "folder": folder}
    return NAMES | {name: partial(NAMES[name], given[need]) for name, need in NEEDS.items()}


def in_degrees(value: Any) -> Any:
    """An angle such as pi/3 becomes 60, in a list too. Anything else stays as it is."""
    if isinstance(value, tuple):
        return tuple(in_degrees(item) for item in value)
    if isinstance(value, WithUnit):
        return round(value.quantity.angle, 12)
    return value


@lru_cache(maxsize=2048)
def _remembered(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """A step's text, tips and answers ask for the same values again, and so do its other draws."""
    return function(*arguments)


def _holds_a_matrix(arguments: tuple[Any, ...]) -> bool:
    """An array cannot be looked up among the remembered calls."""
    try:
        hash(arguments)
    except TypeError:
        return True
    return False
