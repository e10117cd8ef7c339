"""The value of a formula: `number_of` for the tree of a typed number, `evaluate` for a lesson's.

Beyond a typed number, a lesson's formula has quoted words, lists, comparisons, remainders and
names. It has no attributes, indexing or loops, so it reaches our functions and the names that it
is given, and nothing else.
"""

import math
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ..errors import InputError, suggest
from . import arithmetic
from .arithmetic import CONSTANTS, FUNCTIONS, OPERATIONS, TRIGONOMETRIC, Quantity
from .parser import trees
from .tokens import LONGEST, UNITS, lesson_tokens
from .tree import Call, Items, Name, Number, Operation, Quoted, Signed, Tree, Unit, parts, written

BUILT_IN: dict[str, Any] = {
    **FUNCTIONS,
    **CONSTANTS,
    "π": CONSTANTS["pi"],
    "True": 1.0,
    "False": 0.0,
}
OUR_WORDS = (*FUNCTIONS, *UNITS, "log", "of", "in")
"""The words that the parser acts on, unless the lesson has given them a meaning of its own."""


class WithUnit(float):
    """A float that remembers its unit, so that cos(t) is right after `let: t = pi/3`."""

    quantity: Quantity


def finite(value: object) -> float:
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError("it needs a finite number")
    return float(value)


def number_of(tree: Tree, names: Mapping[str, Any]) -> Quantity:
    value = _value(tree, names)
    if isinstance(value, Quantity):
        return value
    if isinstance(value, WithUnit):
        return value.quantity
    try:
        return Quantity(finite(value))
    except (ValueError, OverflowError):
        raise InputError(f"{written(tree)[:40]} is not a finite number.") from None


def as_angle(number: Quantity, tree: Tree) -> Quantity:
    """The number with the unit that it has as an angle.

    In a formula with 90, 180 or 360, a π converts between degrees and radians. In any other it
    converts nothing: 3/π is in radians, and π·10° is still in degrees.
    """
    inside = list(parts(tree))
    converts = any(Number(degrees) in inside for degrees in (90, 180, 360))
    if Name("pi") not in inside or converts:
        return number
    if number.degrees > 0:
        return Quantity(number.value, degrees=number.degrees)
    if number.radians < 0:
        return Quantity(number.value, radians=1)
    return number


def _plain_value(tree: Tree, names: Mapping[str, Any]) -> Any:
    """A float, a word, a tuple, or whatever one of `names` holds or returns."""
    value = _value(tree, names)
    if not isinstance(value, Quantity):
        return value
    if value == Quantity(value.value):  # it has no unit
        return value.real
    number = WithUnit(value.real)
    number.quantity = value
    return number


def _value(tree: Tree, names: Mapping[str, Any]) -> Any:
    match tree:
        case Number(value):
            return Quantity(value)
        case Quoted(words):
            return words
        case Name(name):
            return _named(name, names)
        case Items(items):
            return tuple(_plain_value(item, names) for item in items)
        case Signed(sign, operand):
            number = number_of(operand, names)
            return arithmetic.negative(number) if sign == "-" else number
        case Unit(unit, operand):
            return arithmetic.with_unit(number_of(operand, names), unit)
        case Operation(sign, left, right):
            return OPERATIONS[sign](number_of(left, names), number_of(right, names))
        case Call():
            return _call(tree, names)


def _named(name: str, names: Mapping[str, Any]) -> Any:
    for known in (names, BUILT_IN):
        for spelling in (name, unicodedata.normalize("NFKC", name)):
            if spelling in known:
                return known[spelling]
    remedy = suggest(name, [*names, *FUNCTIONS, *CONSTANTS])
    raise InputError(f'"{name}" is not a known name. {remedy}')


def _call(call: Call, names: Mapping[str, Any]) -> Any:
    function = _named(call.function, names)
    if not callable(function):
        raise InputError(f'"{call.function}" is not a function. To multiply, put a * after it.')
    if function not in FUNCTIONS.values():
        return function(*(_plain_value(argument, names) for argument in call.arguments))
    if len(call.arguments) != 1:
        raise InputError(f"{call.function} takes one number.")
    number = number_of(call.arguments[0], names)
    if any(function is FUNCTIONS[name] for name in TRIGONOMETRIC):
        number = as_angle(number, call.arguments[0])
    return function(number)


def evaluate(formula: str, names: Mapping[str, Any]) -> Any:
    """The value of a formula that may use these names.

    >>> evaluate("(4 + sqrt(x)) / 2^2", {"x": 16})
    2.0
    """
    tree = _parse(formula, tuple(word for word in OUR_WORDS if word in names))
    try:
        return _plain_value(tree, names)
    except InputError:
        raise
    except (TypeError, AttributeError):
        remedy = "Check the number and order of its arguments."
        raise InputError(f'"{formula}" cannot be worked out. {remedy}') from None
    except OverflowError:
        raise InputError(f'"{formula}" cannot be worked out (it is too large).') from None
    except (ArithmeticError, ValueError, LookupError) as error:
        raise InputError(f'"{formula}" cannot be worked out ({error}).') from None


@lru_cache(maxsize=2048)
def _parse(formula: str, own_names: tuple[str, ...]) -> Tree:
    try:
        readings, _ = trees(lesson_tokens(formula), own_names)
    except InputError as error:
        raise InputError(f'"{formula[:LONGEST]}" is not a formula. {error}') from None
    if len(readings) > 1:
        first = written(readings[0])
        second = written(readings[1])
        raise InputError(f'"{formula}" has two readings. Write {first}, or {second}.')
    return readings[0]
