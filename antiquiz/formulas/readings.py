"""Every way to read a typed number, and which of them counts.

Readings that the kind of number rules out are dropped. If several are left, the person is asked.
A file or a command line cannot be asked. There the first reading stands if it is a convention
of format 1 (see `_is_conventional`), and anything else is refused.
"""

import cmath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ..core.tolerances import NEVER
from ..errors import InputError
from .arithmetic import CONSTANTS, FUNCTIONS, Quantity
from .evaluator import number_of
from .parser import Fork, trees
from .tokens import UNITS, Token, typed_tokens
from .tree import Number, Operation, Tree, Unit, written

CONVENTIONAL_FORKS = {Fork.DIVISOR, Fork.EXPONENT, Fork.ROOT, Fork.OF, Fork.SMALL_ANGLE}
CONVENTIONAL_WORDS = {"pi", "i", "sqrt", "sin", "cos", "tan", "atan", "arctan", "of", "in", *UNITS}
MOST_SHOWN = 3
HUNDRED = Number(100)
# What stands between and after the numbers in "0.5 = 50%" or "60°".
AROUND_NUMBERS = re.compile(r"[ =°%]+")
# What stands before the number in "p = 0.7", "θ₁ ≈ 60" or "P(+a | 0) = 0.7".
NAME_FIRST = re.compile(r"\s*(?P<letters>[^\W\d_]++)\w*+(\([^()=]*\))?\s*[=≈]")


def decimal(value: complex, places: int = 6) -> str:
    """A number as text, with no zeros at its end."""
    if value.imag:
        real = decimal(value.real, places)
        imaginary = decimal(value.imag, places)
        plus = "+" if value.imag > 0 else ""
        return f"{real}{plus}{imaginary}i"
    if value and not 1e-3 <= abs(value) < 1e15:
        return f"{value.real:.6g}"
    return f"{value.real + 0.0:.{places}f}".rstrip("0").rstrip(".")


@dataclass(frozen=True)
class NumberKind:
    """What sort of number is wanted."""

    noun: str = "a number"
    examples: str = "0.25, 1/4 or 25%"
    value: Callable[[Quantity, Tree], complex] = lambda number, tree: number.real
    possible: Callable[[float], bool] = lambda value: True
    shown: Callable[[complex], str] = decimal
    large: bool = False
    """Whether a lone 1,200 or 1.200 is more likely to be 1200 than 1.2."""
    whole: bool = False
    """Whether it is a whole number, so that a lone 1,200 or 1.200 can only be 1200."""
    may_be_in_percent: bool = False
    """Whether a closing % can be the unit that the question asks for, so that 2.5% is 2.5."""
    may_be_chance: bool = False
    """Whether an answer of 2.5% can be 0.025 as well."""


@dataclass(frozen=True)
class Reading:
    number: complex
    formula: str
    """The way to type it that has no other reading."""
    shown: str
    """The value in words for the person, such as 26.5651°."""
    question: str = ""
    """What to ask, if there are other readings and somebody to ask."""
    unusual: bool = False
    """Whether it is one of several readings, and no convention speaks for it."""
    last_digit: float = 0
    """What the last digit is worth in an answer that may have been rounded."""

    @property
    def value(self) -> float:
        return self.number.real

    @property
    def in_full(self) -> str:
        """
        >>> Reading(0.5, "1/2", "0.5").in_full
        '1/2 = 0.5'
        """
        if self.formula.rstrip("°%") in AROUND_NUMBERS.split(self.shown):
            return self.shown
        return f"{self.formula} = {self.shown}"


class SeveralReadings(InputError):
    """The message shows each, and how to type it."""


def read(text: str, kind: NumberKind) -> Reading:
    """The one reading that counts."""
    first = readings(text, kind)[0]
    if first.unusual:
        raise SeveralReadings(first.question)
    return first


def readings(text: str, kind: NumberKind) -> list[Reading]:
    try:
        tokens = typed_tokens(without_name(text))
        while tokens and tokens[0].means("=", "~", "≈", "about"):
            tokens = tokens[1:]
        candidates, forks = _candidates(tokens, kind)
        found = _worked_out(candidates, kind)
    except InputError as error:
        remedy = f"Type it like {kind.examples}."
        raise InputError(f"{quoted(text)} is not {kind.noun}. {error} {remedy}") from None
    possible = [reading for reading in found if kind.possible(reading.value)]
    left = distinct(possible or found)
    if len(left) == 1:
        return left
    question = _question(text, left)
    several = [replace(reading, question=question, unusual=True) for reading in left]
    if left[0].formula == written(candidates[0]) and _is_conventional(tokens, forks):
        several[0] = replace(several[0], unusual=False)
    return several


def quoted(text: str, longest: int = 40) -> str:
    """For a message: short, and with nothing that a terminal would act on."""
    letters = "".join(letter for letter in text.strip()[:longest] if letter.isprintable())
    return f'"{letters}"'


def without_name(text: str) -> str:
    """From "p = 0.7" to "= 0.7". In "cos(30) = 0.9" the left side is a value, so that stays."""
    name = NAME_FIRST.match(text)
    if name is None or name["letters"].lower() in (*FUNCTIONS, *CONSTANTS, "π"):
        return text
    return "=" + text[name.end() :]


def _is_conventional(tokens: list[Token], forks: set[Fork]) -> bool:
    """Whether hand-ins and game files of format 1 give this text a meaning, which it must keep."""
    words = {token.text for token in tokens if token.kind == "word"}
    return forks <= CONVENTIONAL_FORKS and words <= CONVENTIONAL_WORDS


def _candidates(tokens: list[Token], kind: NumberKind) -> tuple[list[Tree], set[Fork]]:
    candidates: list[Tree] = []
    forks: set[Fork] = set()
    for spelling in _separator_readings(tokens, kind):
        parsed, met = trees(spelling)
        forks |= met
        if not tokens[-1].means("%"):
            candidates += parsed
        elif kind.may_be_in_percent:
            candidates += _percent_as_unit(spelling, parsed)
        else:
            candidates += _percent_as_hundredth(spelling, parsed)
    return candidates, forks


def _worked_out(candidates: list[Tree], kind: NumberKind) -> list[Reading]:
    """The readings that have a value. If none has, the first one's error is raised."""
    readings = []
    reasons = []
    for tree in candidates:
        try:
            value = kind.value(number_of(tree, {}), tree)
        except ZeroDivisionError:
            reasons.append("It divides by zero.")
        except OverflowError:
            reasons.append("It is too large.")
        except InputError as error:
            reasons.append(str(error))
        else:
            readings.append(Reading(value, written(tree), kind.shown(value)))
    if not readings:
        raise InputError(reasons[0])
    return readings


def distinct(readings: list[Reading]) -> list[Reading]:
    kept: list[Reading] = []
    for reading in readings:
        if not any(cmath.isclose(reading.number, one.number, abs_tol=NEVER) for one in kept):
            kept.append(reading)
    return kept


def _question(text: str, readings: list[Reading]) -> str:
    ways = []
    for reading in readings[:MOST_SHOWN]:
        formula = reading.formula
        if _is_grouped(formula, "."):  # 1.234 would be asked about again
            formula += "0"
        ways.append(f"{formula} for {reading.shown}")
    count = "two" if len(readings) == 2 else "several"
    choices = ", or ".join(ways)
    return f"{quoted(text)} has {count} readings. Type {choices}."


# Commas and points


def _separator_readings(tokens: list[Token], kind: NumberKind) -> Iterator[list[Token]]:
    """The tokens with plain decimal numbers, for each thing that 1,234 or 1.234 can mean."""
    numbers = [token.text for token in tokens if token.kind == "number"]
    alone = len(tokens) == 1
    decimal_fits = all(number.count(",") + number.count(".") <= 1 for number in numbers)
    # Each reading is named by the mark that groups thousands in it. With "", no mark does.
    grouping = []
    for mark in ",.":
        marked = [number for number in numbers if mark in number]
        offered = mark == "," or not decimal_fits or (alone and kind.large)
        if offered and marked and all(_is_grouped(number, mark) for number in marked):
            grouping.append(mark)
    may_be_decimal = decimal_fits and not (alone and kind.whole)
    if may_be_decimal or not grouping:
        thousands_likelier = (alone and kind.large) or _only_divides_by_thousands(tokens)
        if thousands_likelier:
            grouping.append("")
        else:
            grouping.insert(0, "")
    for mark in grouping:
        yield [_ungrouped(token, mark) for token in tokens]


def _is_grouped(number: str, mark: str) -> bool:
    """Whether `mark` can group its thousands, as the comma does in 1,234,567.8."""
    other = "." if mark == "," else ","
    return bool(re.fullmatch(rf"[1-9]\d{{0,2}}([{mark}]\d{{3}})+([{other}]\d*)?", number))


def _only_divides_by_thousands(tokens: list[Token]) -> bool:
    """As in 794/1,000. Few people would divide by 1.000."""
    for before, token in zip([Token("sign", ""), *tokens], tokens, strict=False):
        divides_by_thousands = before.means("/", "in", "of") and token.text.endswith(",000")
        if "," in token.text and not divides_by_thousands:
            return False
    return True


def _ungrouped(token: Token, mark: str) -> Token:
    if token.kind != "number":
        return token
    return replace(token, text=token.text.replace(mark, "").replace(",", "."))


# A percent sign at the end


def _percent_as_hundredth(tokens: list[Token], parsed: list[Tree]) -> list[Tree]:
    """It belongs to the last number, as in 0.5 + 8%, or to everything, as in 100/3%."""
    if _has_other_percent(tokens):
        return parsed
    without_sign, _ = trees(tokens[:-1])
    of_everything: list[Tree] = [Unit("%", tree) for tree in without_sign]
    if tokens[-2].kind == "number":
        return parsed + of_everything
    return of_everything + parsed


def _percent_as_unit(tokens: list[Token], parsed: list[Tree]) -> list[Tree]:
    """2.5% and 0.025*100% are 2.5, but 500*17.86% is a share of 500."""
    if _has_other_percent(tokens):
        in_percent: list[Tree] = [Operation("*", HUNDRED, tree) for tree in parsed]
    else:
        in_percent, _ = trees(tokens[:-1])
        if not _takes_a_share(parsed[0]):
            return in_percent
    return [tree for tree in in_percent if not _is_over_100(tree)] + parsed


def _has_other_percent(tokens: list[Token]) -> bool:
    return any(token.means("%") for token in tokens[:-1])


def _takes_a_share(tree: Tree) -> bool:
    match tree:
        case Operation("*", left, Unit("%", right)):
            return HUNDRED not in (left, right)
        case Operation("+" | "-", _, last):
            return _takes_a_share(last)
    return False


def _is_over_100(tree: Tree) -> bool:
    try:
        return abs(number_of(tree, {}).value) > 100
    except (InputError, ArithmeticError):
        return False
