"""A student's answer, which may say more than a formula does: `3/4 = 0.75`, or `80 of 240 rounds`.

The answer is cut into statements of its value, and they must agree. What is left is its fair
readings, the likeliest first. Options, game files and lessons are not read in this way.
"""

import re
from contextlib import suppress
from dataclasses import replace

from ..core.lookup import visible
from ..core.tolerances import ROUNDING
from ..errors import InputError
from .readings import NumberKind, Reading, distinct, quoted, readings, without_name
from .tokens import FRACTIONS, LONGEST
from .typed import ANGLE, CHANCE, NUMBER

MOST_ROUNDED = 0.1
"""The largest share of a number that rounding may take away. So 1 is no way to state 0.6."""

# Signs of Arabic and East Asian keyboards, and the invisible times of equation editors.
OTHER_SIGNS = str.maketrans("٫٬٪ー。（）＝％\u2062", ".'%-.()=%*")
# What is counted or measured: "wins", "ms", "percentage points". "Thirds" would change the value.
NOUN = re.compile(
    r"""
    (?<![a-z]) (?: (?: percentage | standard ) \s )?
    (?! (?: [a-z]*(?:ths|cos|cents|illions) | halves | thirds | quarters | tens | dozens | hundreds
          | thousands | degs | degrees | rads | radians | abs | plus | minus | less ) \b )
    (?: [a-z]+s | point | round | rule | win | time | chance )
    (?= \s*$ | \s+ (?: of | out | in ) \b )
    """,
    re.VERBOSE | re.IGNORECASE,
)
# What stands between two statements, outside brackets.
EQUALS = re.compile(r"(?:[=≈]|\bor\b)(?![^()]*\))")
# One number in digits, as in -0.5, 38.6% or 1.05 rad. It may have been rounded.
IN_DIGITS = re.compile(r"(?:about|[\s=≈~+−-])*([\d.,]+)\s*(?:%|°|percent|deg\w*|rad\w*)?")
# A number or a fraction with no working, as in 3/4, 75% or π/6.
BARE_VALUE = re.compile(rf"[−-]?(?:[\d.,/ π%°{FRACTIONS}]|pi)+")
SUM = re.compile(r"\S\s*[+−-]")
PART_OF_WHOLE = re.compile(r"(?:about|[\s~])*(\d+)\s*(?:out\s*of|of|in)\s*(?:the\s+)?(\d+)")
RAISED_POINT = re.compile(r"(?<![\d.,])(\d+)·(?=\d+(?![\d.,·]))")
RECURRING = re.compile(r"0[.,](\d{0,2})\((\d+)\)")


class Contradiction(InputError):
    """The answer states two different values."""

    def __init__(self, text: str, first: Reading, second: Reading) -> None:
        self.values = f"two values that differ: {first.shown} and {second.shown}"
        super().__init__(f"{quoted(text)} states {self.values}.")


def fair_readings(text: str, kind: NumberKind) -> list[Reading]:
    """
    >>> [fair_readings(text, CHANCE)[0].value for text in ("3/4 = 0.75", "½ (50%)", "0.5(0.5)")]
    [0.75, 0.5, 0.25]
    """
    tidy = visible(text.translate(OTHER_SIGNS)).strip().rstrip(".…")
    sides = [side.strip() for side in EQUALS.split(without_name(tidy)) if side.strip()]
    if not sides or len(text) > LONGEST:
        return readings(text, kind)  # which says what is amiss
    if len(sides) == 1:
        sides = [tidy]  # so that a message quotes all of it
    found = _side(sides[0], kind)
    for side in sides[1:]:
        others = _side(side, kind)
        agreed = _agreed(found, others, kind)
        if not agreed:
            raise Contradiction(text, found[0], others[0])
        found = agreed
    possible = [reading for reading in found if kind.possible(reading.value)]
    return distinct(possible or found)


def _side(text: str, kind: NumberKind) -> list[Reading]:
    """A bracket at the end is a factor. If it equals what stands before it, it may restate that."""
    before, inside = _last_bracket(without_name(text).removeprefix("=").strip())
    restated = []
    with suppress(InputError):
        first = _statement(before.strip(), kind)
        second = _statement(inside.strip(), kind)
        if first[0].formula != second[0].formula:
            restated = _agreed(first, second, kind)
    try:
        product = _statement(text, kind)
    except InputError:
        if restated:
            return restated
        raise

    spaced = before[-1:].isspace()
    has_unit = "%" in text or "°" in text
    converts = has_unit and BARE_VALUE.fullmatch(before) and BARE_VALUE.fullmatch(inside)
    if restated and converts and spaced:  # nobody means 1/2 (50%) for a quarter
        return restated
    if converts or (spaced and not SUM.search(text)):
        return restated + product
    return product + _unusual(restated)


def _last_bracket(text: str) -> tuple[str, str]:
    """What stands before the bracket that closes the text, and what stands in it."""
    if text.endswith(")"):
        for start in reversed(range(len(text))):
            if text.count("(", start) == text.count(")", start):
                return text[:start], text[start + 1 : -1]
    return "", ""


def _statement(text: str, kind: NumberKind) -> list[Reading]:
    """The readings of a formula, and those that only this kind of question gives to it."""
    if kind is not ANGLE:
        text = NOUN.sub("", text).strip() or text
    bare = without_name(text).removeprefix("=").strip().lower()
    part = PART_OF_WHOLE.fullmatch(bare)
    if kind.large and part and int(part[1]) <= int(part[2]):
        return readings(part[1], kind)

    with_point = RAISED_POINT.sub(r"\1.", text)
    if any(int(whole) == 0 for whole in RAISED_POINT.findall(text)):  # 0·75 is no product
        text = with_point
    found = readings(text, kind)
    if with_point != text:
        found += _unusual(readings(with_point, kind))
    if kind.may_be_chance and bare.endswith(("%", "percent")):
        found += _unusual([share for share in readings(text, NUMBER) if abs(share.value) <= 1])
    if kind is CHANCE and (recurring := RECURRING.fullmatch(bare)):
        start, period = recurring.groups()
        fraction = f"{int(start + period) - int(start or 0)}/{'9' * len(period)}{'0' * len(start)}"
        if 0 < readings(text, NUMBER)[0].value <= 1:
            return found + _unusual(readings(fraction, kind))
        return readings(fraction, kind) + found

    if number := IN_DIGITS.fullmatch(bare):
        digits = int(re.sub(r"\D", "", number[1])) or 1
        return [replace(reading, last_digit=abs(reading.value) / digits) for reading in found]
    return found


def _unusual(found: list[Reading]) -> list[Reading]:
    return [replace(reading, unusual=True, question="") for reading in found]


def _agreed(first: list[Reading], second: list[Reading], kind: NumberKind) -> list[Reading]:
    """The values that both state. Of each pair the more exact one counts, if it can be meant."""
    agreed = []
    for one in first:
        for other in second:
            exact, rough = sorted((one, other), key=lambda reading: reading.last_digit)
            if _is_rounding(rough, exact.value):
                counts = exact if kind.possible(exact.value) else rough
                agreed.append(replace(counts, unusual=one.unusual and other.unusual, question=""))
    return distinct(agreed)


def _is_rounding(rough: Reading, value: float) -> bool:
    """Rounded at its last digit or cut off there: 2/3 is 0.667 and 0.666."""
    gap = abs(rough.value - value)
    rounded = gap <= rough.last_digit / 2 + ROUNDING
    cut_off = abs(rough.value) < abs(value) and gap < rough.last_digit - ROUNDING
    return (rounded or cut_off) and gap <= MOST_ROUNDED * abs(value) + ROUNDING
