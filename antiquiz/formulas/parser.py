"""From tokens to a tree, by recursive descent. From the loosest rule to the tightest:

    items       comparison, comparison, ...     (lessons only)
    comparison  sum < sum                       (lessons only)
    sum         product + product - ...
    product     factors * factors / factors, 1 in 3, 1/3 of 132
    factors     2 pi, 6 cos 87: a product with no sign
    signed      -power
    power       atom^signed, with ° or rad or %
    atom        a number, a name, a function and its argument, or brackets

Where people write one thing for two meanings, the parser comes to a `Fork`. It notes the fork and
takes the branch that it was told to, so that its caller can collect every reading.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum

from ..errors import InputError, did_you_mean
from .arithmetic import CONSTANTS, FUNCTIONS, TRIGONOMETRIC
from .tokens import END, UNITS, Token
from .tree import Call, Items, Name, Number, Operation, Quoted, Signed, Tree, Unit, parts

DEEPEST = 50
MOST_FORKS = 4
PI = Name("pi")


class Fork(Enum):
    """Each value shows the usual branch, and then the other."""

    DIVISOR = "1/2pi is (1/2)*pi, or 1/(2*pi)"
    EXPONENT = "2^3pi is (2^3)*pi, or 2^(3*pi)"
    ROOT = "√2pi is sqrt(2)*pi, or sqrt(2*pi)"
    OF = "0.2 of 0.5 is 0.2/0.5, or 0.2*0.5"
    SMALL_ANGLE = "cos(1) beside a pi is cos(1 rad), or cos(1°)"
    ARGUMENT = "cos 60/2 is cos(60)/2, or cos(60/2)"
    LOG = "log is ln, or log10"
    MIXED = "1 200/300 is 1200/300, or 1 + 200/300"


class Parser:
    """`own_names` is None for a typed number. In a lesson they hide our words of the same name."""

    def __init__(
        self,
        tokens: Sequence[Token],
        other_branch: Collection[Fork] = (),
        own_names: Collection[str] | None = None,
    ) -> None:
        self.forks: set[Fork] = set()
        self._tokens = tokens
        self._other_branch = other_branch
        self._in_lesson = own_names is not None
        self._own_names = own_names or ()
        self._place = 0
        self._depth = 0

    def tree(self) -> Tree:
        if not self._tokens:
            raise InputError("It is empty.")
        tree = self._items_or_one()
        if self._next != END:
            raise self._unexpected()
        return tree

    # Moving through the tokens

    def _peek(self, ahead: int) -> Token:
        place = self._place + ahead
        return self._tokens[place] if 0 <= place < len(self._tokens) else END

    @property
    def _next(self) -> Token:
        return self._peek(0)

    def _take(self) -> Token:
        self._place += 1
        return self._peek(-1)

    def _skip(self, sign: str) -> bool:
        """Pass over this sign if it is next, and say whether it was."""
        if not self._next.means(sign):
            return False
        self._take()
        return True

    def _close(self, bracket: str) -> None:
        if self._next == END:
            raise InputError(f'A closing "{bracket}" is missing.')
        if not self._skip(bracket):
            raise self._unexpected()

    def _unexpected(self) -> InputError:
        token = self._next
        if token == END:
            return InputError("Something is missing at its end.")
        if token.kind in ("number", "fraction"):
            return InputError(f"A sign such as * is missing before {token.text[:20]}.")
        return InputError(f'"{token.text[:20]}" is out of place.')

    def _takes_other(self, fork: Fork) -> bool:
        """Note that this fork was met, and say whether to take its less usual branch."""
        self.forks.add(fork)
        return fork in self._other_branch

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > DEEPEST:
            raise InputError(f"It is nested more than {DEEPEST} deep.")
        yield
        self._depth -= 1

    # What a token is

    def _is_function(self, token: Token) -> bool:
        return token.means(*FUNCTIONS, "log") and token.text not in self._own_names

    def _unit(self, token: Token) -> str:
        if token.means("%") and not self._in_lesson:
            return "%"
        if token.means(*UNITS) and token.text not in self._own_names:
            return UNITS[token.text]
        return ""

    def _is_of(self, token: Token) -> bool:
        return token.means("of", "in") and token.text not in self._own_names

    def _factor_follows(self) -> bool:
        """A number is no factor here: `2 3` and `pi 2` are more likely slips than products."""
        token = self._next
        if token.kind == "number":
            return self._peek(-1).means("i") and not self._in_lesson  # as in 0.5 + i0.5
        if token.kind == "word":
            return not self._unit(token) and not self._is_of(token)
        return token.means("(")

    # The rules

    def _items_or_one(self) -> Tree:
        first = self._comparison()
        if self._in_lesson and self._skip(","):
            return Items((first, *self._items()))
        return first

    def _items(self) -> tuple[Tree, ...]:
        items = []
        while self._next != END and not self._next.means(")", "]"):
            items.append(self._comparison())
            if not self._skip(","):
                break
        return tuple(items)

    def _comparison(self) -> Tree:
        left = self._sum()
        if self._in_lesson and self._next.means("<", "<=", ">", ">="):
            return Operation(self._take().text, left, self._sum())
        return left

    def _sum(self) -> Tree:
        tree = self._product()
        while self._next.means("+", "-"):
            tree = Operation(self._take().text, tree, self._product())
        return tree

    def _product(self) -> Tree:
        tree = self._factors(self._signed())
        while True:
            if self._skip("*"):
                tree = self._factors(Operation("*", tree, self._signed()))
            elif self._skip("/"):
                tree = self._factors(self._quotient(tree))
            elif self._in_lesson and self._skip("%"):
                tree = Operation("%", tree, self._signed())
            elif self._is_of(self._next):
                tree = self._of(tree)
            else:
                return tree

    def _factors(self, tree: Tree) -> Tree:
        while self._factor_follows():
            tree = Operation("*", tree, self._power())
        return tree

    def _quotient(self, top: Tree) -> Tree:
        bottom = self._signed()
        if self._factor_follows() and not self._next.spaced and self._takes_other(Fork.DIVISOR):
            bottom = self._factors(bottom)
        if isinstance(bottom, Unit) and _is_unit_of_quotient(top, bottom):
            return Unit(bottom.unit, Operation("/", top, bottom.operand))
        return Operation("/", top, bottom)

    def _of(self, left: Tree) -> Tree:
        """1 in 3 and 1 of 3 divide; 1/3 of 132 and 25% of 132 multiply."""
        word = self._take().text
        right = self._factors(self._signed())
        if word == "of" and _is_share(left):
            return Operation("*", left, right)
        counted = _is_whole(left) and _is_whole(right)
        if word == "of" and not counted and self._takes_other(Fork.OF):
            return Operation("*", left, right)
        if _is_share(left) and self._skip("/"):  # 1/4 out of 1/2
            right = self._quotient(right)
        elif self._next.means("*", "/") and self._takes_other(Fork.DIVISOR):
            right = Operation(self._take().text, right, self._factors(self._signed()))
        return Operation("/", left, right)

    def _signed(self, units: bool = True) -> Tree:
        if not self._next.means("+", "-"):
            return self._power(units)
        with self._deeper():
            return Signed(self._take().text, self._signed(units))

    def _power(self, units: bool = True) -> Tree:
        with self._deeper():
            tree = self._atom()
            if units:
                tree = self._with_unit(tree)
            if self._skip("^"):
                tree = Operation("^", tree, self._exponent())
                if units:
                    tree = self._with_unit(tree)
            return tree

    def _with_unit(self, tree: Tree) -> Tree:
        unit = self._unit(self._next)
        if not unit:
            return tree
        self._take()
        if unit == "°" and self._unit(self._next) == "°":  # 30° deg
            self._take()
        return Unit(unit, tree)

    def _exponent(self) -> Tree:
        exponent = self._signed(units=False)
        if self._peek(-1).means(")"):
            return exponent
        # Nobody raises to the power 1, so 2^1/2 may be a root. A lesson is written with more care.
        root = exponent == Number(1) and self._next.means("/") and not self._in_lesson
        glued = self._factor_follows() and not self._next.spaced
        phase = Name("i") in parts(exponent) and self._factor_follows()
        if (root or glued or phase) and self._takes_other(Fork.EXPONENT):
            return self._over(self._factors(exponent))
        return exponent

    def _over(self, top: Tree) -> Tree:
        """`top`, divided by what follows if a slash is next."""
        return self._quotient(top) if self._skip("/") else top

    def _atom(self) -> Tree:
        token = self._next
        if token.kind in ("number", "fraction"):
            return self._number()
        if token.kind == "quoted":
            words = ""
            while self._next.kind == "quoted":
                words += self._take().text
            return Quoted(words)
        if self._is_function(token):
            return self._function()
        if token.kind == "word":
            return self._name()
        if self._skip("("):
            if self._in_lesson and self._skip(")"):
                return Items(())
            inner = self._items_or_one()
            self._close(")")
            if self._in_lesson and isinstance(inner, Name) and self._skip("("):
                return Call(inner.name, self._arguments())
            return inner
        if self._skip("["):
            items = self._items()
            self._close("]")
            return Items(items)
        if self._skip("|"):
            inner = self._sum()
            self._close("|")
            return Call("abs", (inner,))
        raise self._unexpected()

    def _number(self) -> Tree:
        """12, ½, or a mixed fraction: 23½ or 23 1/2."""
        may_be_mixed = not self._peek(-1).means("/", "^")
        token = self._take()
        if token.kind == "fraction":
            return _fraction(*token.text.split("/"))
        if token.text.isdecimal() and self._next.kind == "fraction":
            return Operation("+", _literal(token.text), self._number())
        if may_be_mixed and token.text.isdecimal() and self._is_proper(self._next, 1):
            top = self._take().text
            self._take()
            return Operation("+", _literal(token.text), _fraction(top, self._take().text))
        whole, _, top = token.text.rpartition(" ")
        grouped = whole.isdecimal() and self._is_proper(Token("number", top), 0)
        if may_be_mixed and grouped and top[0] != "0" and self._takes_other(Fork.MIXED):
            self._take()
            return Operation("+", _literal(whole), _fraction(top, self._take().text))
        return _literal(token.text)

    def _is_proper(self, top: Token, ahead: int) -> bool:
        """Whether a slash stands this far ahead, and makes a fraction below 1 with `top`."""
        bottom = self._peek(ahead + 1)
        if not self._peek(ahead).means("/") or not top.kind == bottom.kind == "number":
            return False
        return (top.text + bottom.text).isdecimal() and int(top.text) < int(bottom.text)

    def _name(self) -> Tree:
        if self._in_lesson:
            name = self._take().text
            return Call(name, self._arguments()) if self._skip("(") else Name(name)
        if self._next.text in CONSTANTS:
            return Name(self._take().text)
        if self._unit(self._next) or self._is_of(self._next):
            raise self._unexpected()
        word = self._next.text[:20]
        remedy = did_you_mean(word, [*FUNCTIONS, "pi"])
        if remedy and len(word) > 1:  # one letter is meant as a variable
            raise InputError(f'"{word}" is not known. {remedy}')
        raise InputError(f'"{word}" is not known.')

    def _arguments(self) -> tuple[Tree, ...]:
        arguments = self._items() if self._in_lesson else (self._sum(),)
        self._close(")")
        return arguments

    def _function(self) -> Tree:
        """cos(27), cos 27, cos²27° or cos⁻¹(0.5)."""
        name = self._take().text
        if self._in_lesson and (self._next == END or self._next.means(",", ")", "]")):
            return Name(name)  # the function itself, as in `let: f = cos`
        if name == "log":
            name = "log10" if self._takes_other(Fork.LOG) else "ln"
        exponent = self._function_exponent() if self._skip("^") else None
        if name in TRIGONOMETRIC and exponent == Signed("-", Number(1)):
            name = "a" + name
            exponent = None
        if self._skip("("):
            arguments = self._arguments()
        elif name == "sqrt":
            arguments = (self._radicand(),)
        else:
            arguments = (self._bare_argument(),)
        if name in TRIGONOMETRIC and self._may_be_radians(arguments):
            unit = "°" if self._takes_other(Fork.SMALL_ANGLE) else "rad"
            arguments = (Unit(unit, arguments[0]),)
        call = Call(name, arguments)
        return call if exponent is None else Operation("^", call, exponent)

    def _function_exponent(self) -> Tree:
        with self._deeper():
            if self._skip("-"):
                return Signed("-", self._atom())
            return self._atom()

    def _radicand(self) -> Tree:
        """A root takes one number: √3/2 is half of √3, and √10 + 6 is 6 more than √10."""
        with self._deeper():
            radicand = self._signed(units=False) if self._next.means("-") else self._atom()
        if radicand == Number(1) and self._next.means("/") and self._takes_other(Fork.ROOT):
            return self._over(radicand)
        if self._next.means(*CONSTANTS) and not self._next.spaced and self._takes_other(Fork.ROOT):
            return Operation("*", radicand, self._power())
        return radicand

    def _bare_argument(self) -> Tree:
        """It runs to the next +, - or function: cos 2pi/3 + 1, or sin 30 cos 30."""
        with self._deeper():
            if self._next.means("+", "-"):
                return Signed(self._take().text, self._bare_argument())
            tree = self._with_unit(self._atom())
        while True:
            if self._next.means("^") and self._takes_other(Fork.ARGUMENT):
                self._take()
                tree = self._with_unit(Operation("^", tree, self._exponent()))
            elif self._next.means("/") and self._argument_goes_on():
                tree = self._over(tree)
            elif self._next.means("*") and self._argument_goes_on():
                tree = Operation(self._take().text, tree, self._signed())
            elif self._factor_follows() and self._argument_goes_on():
                tree = Operation("*", tree, self._power())
            else:
                return tree

    def _argument_goes_on(self) -> bool:
        following = self._peek(1) if self._next.means("*", "/") else self._next
        if self._is_function(following):
            return False
        if self._next.means("pi") or (self._next.means("/") and self._peek(-1).means("pi")):
            return True
        return self._takes_other(Fork.ARGUMENT)

    def _may_be_radians(self, arguments: tuple[Tree, ...]) -> bool:
        """A small angle with no unit, typed by someone who uses π elsewhere in the formula."""
        if self._in_lesson or not any(token.means("pi") for token in self._tokens):
            return False
        for part in parts(arguments[0]):
            if isinstance(part, Unit) or part == PI:
                return False
            if isinstance(part, Call) and part.function.endswith(TRIGONOMETRIC):
                return False
            if isinstance(part, Number) and part.value > 2 * math.pi:
                return False
        return True


def _literal(text: str) -> Number:
    try:
        if text[:2].lower() in ("0x", "0o", "0b"):
            value = float(int(text, 0))
        else:
            value = float(text.replace(" ", "").replace("'", ""))
    except (ValueError, OverflowError):
        raise InputError(f"The digits of {text[:20]} make no number.") from None
    if math.isinf(value):
        raise InputError("It is too large.")
    return Number(value)


def _fraction(top: str, bottom: str) -> Tree:
    return Operation("/", _literal(top), _literal(bottom))


def _is_whole(tree: Tree) -> bool:
    return isinstance(tree, Number) and tree.value.is_integer()


def _is_share(tree: Tree) -> bool:
    """Whether it ends in a fraction or a percentage."""
    match tree:
        case Operation("/") | Unit("%") | Operation("+", Number(), Operation("/")):
            return True
        case Operation("*", _, last) | Signed(_, last):
            return _is_share(last)
    return False


def _is_unit_of_quotient(top: Tree, bottom: Unit) -> bool:
    """pi/3 rad is (pi/3) rad. But 45°/90° is a ratio, and pi/180° converts."""
    if bottom.unit == "%":
        return False
    if bottom.unit == "°" and bottom.operand in (Number(180), Number(360)) and PI in parts(top):
        return False
    return not any(isinstance(part, Unit) and part.unit == bottom.unit for part in parts(top))


def trees(
    tokens: Sequence[Token], own_names: Collection[str] | None = None
) -> tuple[list[Tree], set[Fork]]:
    """Every way to parse the tokens, with the usual one first, and the forks between them.

    A person keeps to one habit within a formula, so all forks of a kind go the same way.
    """
    found: list[Tree] = []
    forks: set[Fork] = set()
    routes: list[frozenset[Fork]] = [frozenset()]
    for route in routes:  # which grows as forks are met
        parser = Parser(tokens, route, own_names)
        found.append(parser.tree())
        forks |= parser.forks
        if len(forks) > MOST_FORKS:
            raise InputError("It can be read in many ways. Add brackets.")
        for fork in Fork:
            if fork in parser.forks and route | {fork} not in routes:
                routes.append(route | {fork})
    return list(dict.fromkeys(found)), forks
