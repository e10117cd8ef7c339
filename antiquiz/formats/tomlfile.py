"""TOML text as data, in a time that grows only with its length."""

import re
from typing import Any

from ..errors import InputError

MOST_PARTS = 2
"""In a dotted key. A game needs no more, and tomllib's work grows with the square of this."""

_BARE = r"[A-Za-z0-9_-]++"
_QUOTED = r'"(?:[^"\\\n]|\\.)*+"?'
_LITERAL = r"'[^'\n]*+'?"
_PART = f"(?:{_BARE}|{_QUOTED}|{_LITERAL})"
_DOTTED_PART = rf"[ \t]*+\.[ \t]*+{_PART}"
_PIECES = re.compile(
    "|".join(
        [
            r"#[^\n]*+",
            r'"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}',
            r"'''(?:[^']|'(?!''))*+'{0,5}",
            rf"(?P<too_long>{_PART}(?:{_DOTTED_PART}){{{MOST_PARTS}}})",
            _PART,
        ]
    )
)
"""Comments and strings are matched whole, so that the dots in them are passed over."""


def read_toml(text: str) -> dict[str, Any]:
    import tomllib

    if text.lstrip().startswith("```"):
        raise InputError("starts with ```, as if copied from a web page. Delete the lines of ```.")
    for piece in _PIECES.finditer(text):
        if piece["too_long"]:
            line = text.count("\n", 0, piece.start()) + 1
            raise InputError(
                f"line {line} has a key of more than {MOST_PARTS} dotted parts. "
                "Put a name with dots in quotes."
            )
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("has brackets nested too deep. A game needs two levels at most.") from None
    except ValueError as error:
        remedy = (
            'Put names and complex numbers in straight quotes ("0.5i"), and write decimals as 0.5.'
        )
        raise InputError(f"is not valid TOML: {str(error)[:200]}. {remedy}") from None
