"""Numbers, lists and other people's text, written out for a reader."""

from collections.abc import Sequence

from ..core.tolerances import ROUNDING

JOINERS = "\u200c\u200d"
"""Invisible characters that Persian and the Indic scripts need to spell words."""


def rounded(value: float, digits: int) -> float:
    """Like `round`, but a small negative number becomes 0 and is not printed as -0."""
    return round(value, digits) + 0.0


def percent(chance: float, digits: int = 1) -> str:
    percentage = rounded(100 * chance, digits)
    return f"{percentage:.{digits}f}%"


def chance_words(chance: float, digits: int = 1) -> str:
    """A percentage that is 0% only for what never happens, and 100% only for what always does.

    >>> [chance_words(chance, 0) for chance in (0, 0.004, 0.5, 0.996, 1)]
    ['0%', '<1%', '50%', '>99%', '100%']
    """
    shown = percent(chance, digits)
    last_digit = 10.0 ** -(digits + 2)
    if shown == percent(0, digits) and chance > ROUNDING:
        return "<" + percent(last_digit, digits)
    if shown == percent(1, digits) and chance < 1 - ROUNDING:
        return ">" + percent(1 - last_digit, digits)
    return shown


def bar(share: float, width: int) -> str:
    """A bar that fills this share of `width` columns, to the nearest half column."""
    share = round(share, 9)  # so that shares that tie get bars of the same length
    half_columns = round(share * width * 2)
    blocks = "█" * (half_columns // 2)
    if half_columns % 2 == 1:
        blocks += "▌"
    return blocks.ljust(width)


def listed(names: Sequence[str], last: str = "and") -> str:
    """The names as a phrase, with the word `last` before the final one: "a, b and c"."""
    if len(names) <= 1:
        return "".join(names)
    leading = ", ".join(names[:-1])
    return f"{leading} {last} {names[-1]}"


def counted(number: int, thing: str) -> str:
    """A number with its noun: "1 round", or "1,000 rounds"."""
    if number == 1:
        return f"{number} {thing}"
    return f"{number:,} {thing}s"


def printable(text: str) -> str:
    """Someone else's text, without the control codes that could take over a terminal."""
    if text.isprintable():
        return text
    kept = []
    for character in text:
        if character.isprintable() or character == "\n" or character in JOINERS:
            kept.append(character)
        elif character.isspace():
            kept.append(" ")
        else:
            kept.append("?")
    return "".join(kept)
