"""The formulas of a teacher's lesson.

Beyond a typed number they have quoted words, lists, comparisons, remainders and names of their own.
They have no attributes, indexing or loops, so a formula can reach nothing else.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ...errors import InputError
from .arithmetic import FUNCTIONS
from .evaluator import finite, value_of
from .parser import trees
from .tokens import LONGEST, UNITS, lesson_tokens
from .tree import Tree, written

__all__ = ["LONGEST", "evaluate", "finite"]

OUR_WORDS = (*FUNCTIONS, *UNITS, "log", "of", "in")
"""The words that the parser acts on, unless the lesson has given them a meaning of its own."""


def evaluate(formula: str, names: Mapping[str, Any]) -> Any:
    """The value of a formula that may use these names.

    >>> evaluate("(4 + sqrt(x)) / 2^2", {"x": 16})
    2.0
    """
    tree = _parse(formula, tuple(word for word in OUR_WORDS if word in names))
    try:
        return value_of(tree, names)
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
