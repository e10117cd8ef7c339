"""TOML text as data, in a time that grows only with its length."""

import re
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


def read_toml(text: str) -> dict[str, Any]:
    import tomllib  # here, to save start-up time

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
        reason = str(error)[:200]
        raise InputError(
            f"is not valid TOML: {reason}. "
            'Put names and complex numbers in straight quotes ("0.5i"), and write decimals as 0.5.'
        ) from None
