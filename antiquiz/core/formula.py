"""A calculator for learners' answers and teachers' lessons.

It walks Python's syntax tree and knows numbers, words, lists, arithmetic, comparisons and the names it
is handed. It has no attributes, indexing or loops, so a formula can reach nothing else.
"""

import ast
import math
import operator
import warnings
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from .errors import InputError, suggest

LONGEST = 300
BINARY: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Mod: operator.mod,
    ast.Pow: math.pow,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


def evaluate(formula: str, names: Mapping[str, Any]) -> Any:
    """
    >>> evaluate("(4 + sqrt(x)) / 2^2", {"sqrt": math.sqrt, "x": 16})
    2.0
    """
    try:
        return _value(_parse(formula), names)
    except InputError:
        raise
    except (TypeError, AttributeError):
        raise InputError(f'"{formula}" cannot be worked out. Check the number and order of its arguments.') from None
    except (ArithmeticError, ValueError, LookupError, RecursionError) as error:
        raise InputError(f'"{formula}" cannot be worked out ({error}).') from None


@lru_cache(maxsize=2048)
def _parse(formula: str) -> ast.expr:
    if len(formula) > LONGEST:
        raise InputError(f"A formula may have at most {LONGEST} characters.")
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(formula.strip().replace("^", "**"), mode="eval").body
    except (SyntaxError, MemoryError):
        raise InputError(f'"{formula}" is not a formula. Check its brackets and quotes.') from None


def _value(node: ast.expr, names: Mapping[str, Any]) -> Any:
    def number(part: ast.expr) -> float:
        return finite(_value(part, names))

    match node:
        case ast.Constant(value=str() as text):
            return text
        case ast.Constant(value=int() | float() as value):
            return finite(value)
        case ast.Name(id=name):
            if name not in names:
                raise InputError(f'"{name}" is not a known name. {suggest(name, names)}')
            return names[name]
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return tuple(_value(item, names) for item in items)
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=part):
            return -number(part) if isinstance(sign, ast.USub) else number(part)
        case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if type(op) in BINARY:
            return finite(BINARY[type(op)](number(left), number(right)))
        case ast.Call(func=ast.Name() as function, args=arguments, keywords=[]):
            return _value(function, names)(*(_value(argument, names) for argument in arguments))
    raise InputError(f'"{ast.unparse(node)}" is not allowed: use numbers, + - * / ^ and the named functions.')


def finite(value: object) -> float:
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError("it needs a finite number")
    return float(value)
