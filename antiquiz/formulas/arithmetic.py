"""The functions and constants of every formula, and arithmetic that keeps track of angles.

An angle is in degrees, unless it is marked `rad` or is a multiple of π.
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..core.tolerances import LAST_DIGIT, ROUNDING
from ..errors import InputError


@dataclass(frozen=True)
class Quantity:
    """A number, with the power of each unit of angle in it. π counts as π radians."""

    value: complex
    radians: float = 0
    degrees: float = 0
    arcs: float = 0
    """Degrees that came from asin, acos or atan. They turn into radians on meeting π."""

    def __post_init__(self) -> None:
        if not cmath.isfinite(self.value):
            raise OverflowError

    @property
    def in_radians(self) -> bool:
        return self.radians > 0

    @property
    def in_degrees(self) -> bool:
        """Whether it is known to be in degrees. 30°·π/180 is not, since it has been converted."""
        return self.degrees + self.arcs > 0 and not self.in_radians

    @property
    def real(self) -> float:
        """The value of a real number, such as exp(iπ) with its rounding error."""
        if abs(self.value.imag) > max(ROUNDING * abs(self.value.real), LAST_DIGIT):
            raise InputError("It needs a real number where it has a complex one.")
        return float(self.value.real)

    @property
    def angle(self) -> float:
        """In degrees."""
        if self.degrees + self.arcs > 1:
            raise InputError("It needs an angle where it has a power of one.")
        if self.in_radians:
            return Quantity(math.degrees(self.real)).real
        return self.real


def _as_radians(number: Quantity) -> Quantity:
    if number.in_degrees:
        return Quantity(number.value * math.pi / 180, radians=1)
    return number


def add(left: Quantity, right: Quantity) -> Quantity:
    """A bare number takes the unit of the other term, as in 90 − atan(2)."""
    if left.in_radians or right.in_radians:
        return Quantity(_as_radians(left).value + _as_radians(right).value, radians=1)
    term_with_unit = left if left.in_degrees else right
    return replace(term_with_unit, value=left.value + right.value)


def negative(number: Quantity) -> Quantity:
    return replace(number, value=-number.value)


def subtract(left: Quantity, right: Quantity) -> Quantity:
    return add(left, negative(right))


def multiply(left: Quantity, right: Quantity) -> Quantity:
    return _with_units(left.value * right.value, left, right, 1)


def divide(left: Quantity, right: Quantity) -> Quantity:
    return _with_units(left.value / right.value, left, right, -1)


def _with_units(value: complex, left: Quantity, right: Quantity, sign: int) -> Quantity:
    """The units of a product (`sign` is 1) or of a quotient (`sign` is -1)."""
    radians = left.radians + sign * right.radians
    degrees = left.degrees + sign * right.degrees
    arcs = left.arcs + sign * right.arcs
    if arcs == 1 and radians == -1:  # whoever writes atan(x)·180/π takes atan to give radians
        return Quantity(value * math.pi / 180, degrees=degrees)
    return Quantity(value, radians, degrees, arcs)


def remainder(left: Quantity, right: Quantity) -> Quantity:
    return replace(left, value=left.real % right.real)


def power(base: Quantity, exponent: Quantity) -> Quantity:
    if base.value == math.e:
        return _exp(exponent)
    if exponent.value.imag:
        return Quantity(base.value**exponent.value)
    times = exponent.real
    value = _unsigned_zero(base.value) ** times
    return Quantity(value, base.radians * times, base.degrees * times, base.arcs * times)


def _unsigned_zero(value: complex) -> complex:
    """A real value as a float: an imaginary part of −0 would pick the other root."""
    return value if value.imag else float(value.real)


def with_unit(number: Quantity, unit: str) -> Quantity:
    """`unit` is °, rad or %."""
    if unit == "%":
        return replace(number, value=number.value / 100)
    if unit == "°":
        return Quantity(number.value, degrees=1)
    return Quantity(_as_radians(number).value, radians=1)


def _exp(number: Quantity) -> Quantity:
    """A phase is in radians, unless it says otherwise: exp(iπ/4) = exp(i·45°)."""
    return Quantity(_unsigned_zero(cmath.exp(_as_radians(number).value)))


def _sqrt(number: Quantity) -> Quantity:
    root = _unsigned_zero(cmath.sqrt(_unsigned_zero(number.value)))
    return Quantity(root, number.radians / 2, number.degrees / 2, number.arcs / 2)


def _abs(number: Quantity) -> Quantity:
    return replace(number, value=abs(number.value))


def _tan(radians: float) -> float:
    if abs(math.cos(radians)) < LAST_DIGIT:
        raise InputError("The tangent of a right angle is infinite.")
    return math.tan(radians)


Function = Callable[[Quantity], Quantity]


def _of_angle(function: Callable[[float], float]) -> Function:
    def apply(number: Quantity) -> Quantity:
        radians = number.real if number.in_radians else math.radians(number.angle)
        return Quantity(function(radians))

    return apply


def _to_angle(function: Callable[[float], float], largest: float) -> Function:
    def apply(number: Quantity) -> Quantity:
        if abs(number.real) > largest + ROUNDING:
            raise InputError(f"{function.__name__} takes a number from -1 to 1.")
        ratio = max(-largest, min(number.real, largest))
        return Quantity(math.degrees(function(ratio)), arcs=1)

    return apply


def _logarithm(function: Callable[[float], float]) -> Function:
    def apply(number: Quantity) -> Quantity:
        if number.real <= 0:
            raise InputError("Only a positive number has a logarithm.")
        return Quantity(function(number.real))

    return apply


TRIGONOMETRIC = ("sin", "cos", "tan")
FUNCTIONS: dict[str, Function] = {
    "sqrt": _sqrt,
    "abs": _abs,
    "exp": _exp,
    "ln": _logarithm(math.log),
    "log2": _logarithm(math.log2),
    "log10": _logarithm(math.log10),
    "sin": _of_angle(math.sin),
    "cos": _of_angle(math.cos),
    "tan": _of_angle(_tan),
    **dict.fromkeys(("asin", "arcsin"), _to_angle(math.asin, 1)),
    **dict.fromkeys(("acos", "arccos"), _to_angle(math.acos, 1)),
    **dict.fromkeys(("atan", "arctan"), _to_angle(math.atan, math.inf)),
}
CONSTANTS = {"pi": Quantity(math.pi, radians=1), "e": Quantity(math.e), "i": Quantity(1j)}
OPERATIONS: dict[str, Callable[[Quantity, Quantity], Quantity]] = {
    "+": add,
    "-": subtract,
    "*": multiply,
    "/": divide,
    "%": remainder,
    "^": power,
    "<": lambda left, right: Quantity(float(left.real < right.real)),
    "<=": lambda left, right: Quantity(float(left.real <= right.real)),
    ">": lambda left, right: Quantity(float(left.real > right.real)),
    ">=": lambda left, right: Quantity(float(left.real >= right.real)),
}
