"""What a spreadsheet does to the cells that are typed into it, and how much of that can be undone.

A cell whose answer is lost gets words in front. Marking then finds it unreadable and lists it,
where it would have taken the date 1/3/2026 for 1 ÷ 3 ÷ 2026.
"""

import re
from collections.abc import Callable

from ...course.answers import Numeric
from ...course.question import PosedStep
from ..books.gradebook import as_text

APOSTROPHES = ("'", "’", "‘")
# Another way to keep a cell as text.
QUOTED_FORMULA = re.compile(r'="(.*)"')
DATE = re.compile(
    r"""
      (?: \d\d? ([/.-]) \ ? \d\d? \1 \ ? (?: \d\d | \d{4} )   # 1/3/26 or 03.01.2026
        | \d{4} ([/.-]) \ ? \d\d? \2 \ ? \d\d? \.?            # 2026-01-03
      ) (?: [\ T] \d\d?:.* )?
    | 0\d [/.-] \d\d? | \d\d? [/-] 0\d                        # 01/03
    | (?! 0\. ) \d\d? \. \ ? \d\d? \.                         # 1.3.
    | (?: [0-2]?\d | 3[01] ) [\ ./-]+
      (?: [^\W\d_]{3,4} \.? | [IVX]+ )                        # 3-Jan or 01.III
    """,
    re.VERBOSE,
)
# What ends in a short word and is no date: a unit, or what is counted. "Mars" is a French month.
WITH_UNIT = re.compile(
    r".*\b(degs?|rad|rule|perc|pct)\.?|\d+ (?!mars)([a-z]+s|win|time)\.?", re.IGNORECASE
)
# A spreadsheet saves what it shows, and it shows 1.2345e4 as 1.23E+04.
ROUNDED = re.compile(r"-?\d[.,]\d+E\+\d\d")
# A date without its format is a count of days, such as 46025. And where a point groups thousands,
# 0.597 can become 597.
WHOLE_NUMBER = re.compile(r"\d{3,5}")
DAY_COUNT_DIGITS = 5
IN_THOUSANDS = re.compile(r"\d{4}")


def unguarded(cell: str) -> str:
    """A name, a code or a check without the apostrophe that kept it as text.

    >>> unguarded("'007"), unguarded("'t Hooft")
    ('007', "'t Hooft")
    """
    return cell[1:] if as_text(cell[1:]) == cell else cell


def answer_in(cell: str, question: Callable[[], PosedStep]) -> str:
    """The answer that was typed into a cell. Few cells need their `question`, which takes time."""
    if cell.startswith(APOSTROPHES):
        return cell[1:].strip()
    if quoted := QUOTED_FORMULA.fullmatch(cell):
        return quoted[1]
    if DATE.fullmatch(cell) and not WITH_UNIT.fullmatch(cell):
        return f"made a date by the spreadsheet: {cell}"
    if ROUNDED.fullmatch(cell):
        return f"rounded by the spreadsheet: {cell}"
    if WHOLE_NUMBER.fullmatch(cell) and _cannot_be_meant(cell, question()):
        return f"perhaps changed by the spreadsheet: {cell}"
    return cell.removeprefix("=") or cell  # -a becomes =-a


def _cannot_be_meant(digits: str, posed: PosedStep) -> bool:
    if not isinstance(posed.answer, Numeric):
        return False
    if posed.answer.kind == "chance":
        return int(digits) > 100
    assert posed.question is not None
    return len(digits) == DAY_COUNT_DIGITS and not IN_THOUSANDS.match(posed.question.model)
