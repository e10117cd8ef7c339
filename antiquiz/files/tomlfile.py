"""TOML text as data, in a time that grows only with its length."""

import re
import tomllib
from typing import Any

from ..errors import InputError

MOST_PARTS = 2
"""The most parts in a dotted key, such as given.c. A game needs no more than two, and the time
that tomllib takes grows with the square of their number."""

# The three ways to write a part of a key: bare, "in double quotes" or 'in single quotes'.
# The + in ++ and *+ forbids going back over what was matched, which keeps the search quick.
_BARE = r"[A-Za-z0-9_-]++"
_QUOTED = r'"(?:[^"\\\n]|\\.)*+"?'
_LITERAL = r"'[^'\n]*+'?"
_PART = f"(?:{_BARE}|{_QUOTED}|{_LITERAL})"
_DOTTED_PART = rf"[ \t]*+\.[ \t]*+{_PART}"
_PIECES = re.compile(
    "|".join(
        [
            r"#[^\n]*+",  # a comment
            r'"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}',  # text of several lines
            r"'''(?:[^']|'(?!''))*+'{0,5}",  # the same, in single quotes
            rf"(?P<too_long>{_PART}(?:{_DOTTED_PART}){{{MOST_PARTS}}})",
            _PART,
        ]
    )
)
"""Comments and strings are matched whole, so that the dots in them are passed over."""

STATE = re.compile(r"^[ \t]*+(?:ket|bloch|density)[ \t]*+=[-+\d\s.,\[\]]*+", re.MULTILINE)
# 0,6 is a decimal where the entries themselves stand apart. 0,0 and 0,1 may be two entries.
DECIMAL_COMMA = re.compile(r"(?<![\d.,])0,(?![01]\b)\d++(?!\.)")
ENTRIES_APART = re.compile(r"\d,\s")
LINE_AT_FAULT = re.compile(r"at line (\d+)")
USUAL_MISTAKES = {
    r"[“”‘’„]": 'Use straight quotes ("), not curly ones.',
    r"[/*√π%°]|sqrt|\d[ij]\b": 'Put a formula or a complex number in quotes, like "1/2" or "0.5i".',
    r"\d,\d": "Write decimals with a point, as in 0.5.",
    r"(?<!\d)\.\d": "Write 0.5, not .5.",
    r"[−–]": "Use the keyboard's minus sign (-).",
}
"""What to look for, outside quotes, in a line that is not TOML, and the remedy."""


def read_toml(text: str) -> dict[str, Any]:
    if text.lstrip().startswith("```"):
        raise InputError("starts with ```, as if copied from a web page. Delete the lines of ```.")
    for piece in _PIECES.finditer(text):
        if piece["too_long"]:
            line = text.count("\n", 0, piece.start()) + 1
            raise InputError(
                f"line {line} has a key of more than {MOST_PARTS} dotted parts. "
                "Put a name with dots in quotes."
            )
    _refuse_decimal_commas(text)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("has brackets nested too deep. A game needs two levels at most.") from None
    except ValueError as error:
        reason = str(error)[:200]
        raise InputError(f"is not valid TOML: {reason}. {_remedy(text, reason)}") from None


def _refuse_decimal_commas(text: str) -> None:
    """ket = [0,6, 0,8] is good TOML, but for four numbers."""
    for state in STATE.finditer(text):
        decimal = DECIMAL_COMMA.search(state[0])
        if decimal and ENTRIES_APART.search(state[0]):
            line = text.count("\n", 0, state.start()) + 1
            raise InputError(
                f"line {line} seems to have a decimal comma in {decimal[0]:.20}. Write decimals "
                "with a point, and put a space after each comma between entries."
            )


def _remedy(text: str, reason: str) -> str:
    place = LINE_AT_FAULT.search(reason)
    line = text.split("\n")[int(place[1]) - 1 if place else -1]
    outside_quotes = re.sub(f"{_QUOTED}|#.*", "", line)
    for sign, remedy in USUAL_MISTAKES.items():
        if re.search(sign, outside_quotes):
            return remedy
    return 'Write each line as key = value, with names and text in straight quotes, like "up".'
