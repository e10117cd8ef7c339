"""Numbers, chances, angles and counts as people type them.

`read` gives a number with what to show and what to ask. The `parse_` functions give the value
alone, for where nobody can be asked.
"""

import math
import re
from dataclasses import replace

from ..core.lookup import plain
from ..core.tolerances import TIE
from ..errors import InputError, require_range
from .arithmetic import Quantity
from .evaluator import as_angle
from .readings import NumberKind, SeveralReadings, decimal, quoted, read
from .tree import Tree, Unit, parts

CERTAIN = 1.001
"""The most that a chance of 1 can come to by rounding. More than this is in percent."""
NEARLY_WHOLE = 1e-6
"""How far from a whole number a count may be, as in 3*0.3333333."""
# 1.57 or 1,57, with no unit.
BARE_DECIMAL = re.compile(r"\d*[.,]\d+")


def _is_percent(tree: Tree) -> bool:
    return isinstance(tree, Unit) and tree.unit == "%"


def _chance(number: Quantity, tree: Tree) -> float:
    """58.3 can only mean 58.3%."""
    if CERTAIN < number.real <= 100 * CERTAIN and not _is_percent(tree):
        return number.real / 100
    return number.real


def _shown_chance(value: complex) -> str:
    if not 0 <= value.real <= CERTAIN:
        return f"{decimal(value)}, outside 0 to 1"
    return f"{decimal(value)} = {decimal(100 * value, 4)}%"


def _degrees(number: Quantity, tree: Tree) -> float:
    if any(_is_percent(part) for part in parts(tree)):
        raise InputError("An angle has no % in it.")
    number = as_angle(number, tree)
    if not number.in_radians:
        return number.angle
    if 90 < number.angle < 90.02:  # 1.571rad means a right angle
        return 90.0
    return round(number.angle, 12)


NUMBER = NumberKind()
COMPLEX = NumberKind(
    examples='0.5, "0.5-0.5i" or "exp(i*pi/4)"', value=lambda number, _: number.value
)
CHANCE = NumberKind(
    value=_chance, possible=lambda value: -TIE <= value <= CERTAIN, shown=_shown_chance
)
ANGLE = NumberKind(
    noun="an angle",
    examples="60, 22.5, pi/3 or 1.05rad",
    value=_degrees,
    possible=lambda degrees: abs(degrees) <= 720,
    shown=lambda degrees: decimal(degrees, 4) + "°",
)
AMOUNT = NumberKind(examples="2.5, 5/2 or sqrt(6)", may_be_in_percent=True)
"""A number in the unit that its question names, which may be percent."""
FINE_AMOUNT = replace(AMOUNT, may_be_chance=True)
LARGE_AMOUNT = replace(AMOUNT, large=True)
COUNT = replace(
    LARGE_AMOUNT,
    examples="12 or 3*4",
    possible=lambda value: abs(value - round(value)) <= NEARLY_WHOLE,
    shown=lambda value: decimal(value, 7),
    whole=True,
)


def parse_number(text: str) -> float:
    """
    >>> [parse_number(text) for text in ("1/2", "0,5", "50 %", "½", "√4/4", "1 in 2")]
    [0.5, 0.5, 0.5, 0.5, 0.5, 0.5]
    """
    return read(text, NUMBER).value


def parse_count(text: str, what: str, low: int, high: int) -> int:
    try:
        value = read(text, replace(COUNT, may_be_in_percent=False)).value
    except SeveralReadings as question:
        raise InputError(f"{what}: {question}") from None
    except InputError:
        value = math.nan
    if not value.is_integer() or abs(value) > 1e15:
        wanted = f"a whole number from {low:,} to {high:,}"
        raise InputError(f"{what} must be {wanted}, not {quoted(text)}.")
    return require_range(what, int(value), low, high)


def parse_angle(text: str) -> float:
    """In degrees.

    >>> [round(parse_angle(text), 1) for text in ("60", "60°", "22,5", "pi/3", "1.05rad")]
    [60.0, 60.0, 22.5, 60.0, 60.2]
    """
    return read(text, ANGLE).value


def radians_note(text: str) -> str:
    """A remark on an angle that `parse_angle` may not have taken as it was meant, or nothing."""
    try:
        angle = read(text, ANGLE)
    except InputError:
        return ""
    if angle.question:
        return f"{angle.question} It is taken as {angle.shown}."
    if BARE_DECIMAL.fullmatch(plain(text)) and 0 < angle.value < 1.6:
        number = f"{angle.value:g}"
        return f"{number} is taken as degrees. It looks like radians: for that, type {number}rad."
    return ""
