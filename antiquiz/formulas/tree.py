"""A formula as a tree, and the tree written out as text that has one reading only."""

import json
from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Quoted:
    words: str


@dataclass(frozen=True)
class Items:
    items: tuple["Tree", ...]


@dataclass(frozen=True)
class Signed:
    sign: str
    operand: "Tree"


@dataclass(frozen=True)
class Unit:
    """A number with °, rad or % after it."""

    unit: str
    operand: "Tree"


@dataclass(frozen=True)
class Operation:
    sign: str
    left: "Tree"
    right: "Tree"


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple["Tree", ...]


Tree = Number | Name | Quoted | Items | Signed | Unit | Operation | Call

# How tightly a part of a formula holds together, from the loosest to the tightest.
COMPARISON, SUM, PRODUCT, POWER, ATOM = range(5)
BINDING = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "%": PRODUCT, "^": POWER}


def parts(tree: Tree) -> Iterator[Tree]:
    """The tree, and every tree inside it."""
    yield tree
    match tree:
        case Signed(_, operand) | Unit(_, operand):
            yield from parts(operand)
        case Operation(_, left, right):
            yield from parts(left)
            yield from parts(right)
        case Items(inner) | Call(_, inner):
            for part in inner:
                yield from parts(part)


def written(tree: Tree) -> str:
    """
    >>> written(Operation("*", Operation("/", Number(1), Number(2)), Name("pi")))
    '(1/2)*pi'
    """
    match tree:
        case Number(value):
            return repr(value).removesuffix(".0")
        case Name(name):
            return name
        case Quoted(words):
            return json.dumps(words, ensure_ascii=False)
        case Items(items):
            return f"[{_with_commas(items)}]"
        case Call(function, arguments):
            return f"{function}({_with_commas(arguments)})"
        case Signed(sign, operand):
            return sign + _bracketed(operand, POWER)
        case Unit(unit, operand):
            suffix = " rad" if unit == "rad" else unit
            return _bracketed(operand, ATOM) + suffix
        case Operation():
            return _operation(tree)


def _with_commas(trees: tuple[Tree, ...]) -> str:
    return ", ".join(written(tree) for tree in trees)


def _operation(tree: Operation) -> str:
    binding = _binding(tree)
    least_left = binding
    if binding in (COMPARISON, POWER):
        least_left = binding + 1
    elif binding == PRODUCT and not _is_plain_factor(tree.left):
        least_left = ATOM
    left = _bracketed(tree.left, least_left)
    right = _bracketed(tree.right, binding + 1)
    if binding <= SUM or tree.sign == "%":
        return f"{left} {tree.sign} {right}"
    return f"{left}{tree.sign}{right}"


def _is_plain_factor(tree: Tree) -> bool:
    """(1/2)*pi is clearer than 1/2*pi, and (2^1)/2 than 2^1/2."""
    if not isinstance(tree, Operation):
        return True
    if tree.sign == "*":
        return _is_plain_factor(tree.right)
    return tree.sign == "^" and tree.right != Number(1)


def _binding(tree: Tree) -> int:
    match tree:
        case Operation(sign):
            return BINDING.get(sign, COMPARISON)
        case Signed():
            return SUM
        case Unit(unit):  # a % at the end of a sum could belong to all of it
            return COMPARISON if unit == "%" else SUM
    return ATOM


def _bracketed(tree: Tree, least: int) -> str:
    """In brackets, unless it holds together at least this tightly."""
    return written(tree) if _binding(tree) >= least else f"({written(tree)})"
