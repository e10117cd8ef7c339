"""The codes of endless puzzles, and the chance events that follow from a code.

A code must give the same puzzle on every machine and in every release. So everything here comes
from SHA-256, and nothing from a random generator, which a library may change.
"""

import hashlib
import os
import re
from collections.abc import Sequence
from datetime import date
from typing import TypeVar

Option = TypeVar("Option")

# A letter first, so that it is no number, and a digit somewhere, so that it is no mistyped word.
CODE = re.compile(r"(?=.*[0-9])[A-Z][A-Z0-9]{3,5}")
# The codes that we make have no vowels, and nothing that looks like another sign.
LETTERS = "CDFHJKMNPRTVWX"
DIGITS = "3479"


class Dice:
    """The same seed gives the same picks, in the same order."""

    def __init__(self, seed: str) -> None:
        self._seed = seed
        self._throws = 0

    def pick(self, options: Sequence[Option]) -> Option:
        self._throws += 1
        digest = hashlib.sha256(f"{self._seed}/{self._throws}".encode()).digest()
        return options[int.from_bytes(digest) % len(options)]


def is_code(text: str) -> bool:
    return text.isascii() and CODE.fullmatch(text.upper()) is not None


def daily_code(day: date) -> str:
    return _code_from(Dice(f"daily/{day:%Y-%m-%d}"))


def fresh_code() -> str:
    return _code_from(Dice(os.urandom(8).hex()))


def _code_from(dice: Dice) -> str:
    places = (LETTERS, LETTERS, DIGITS, LETTERS, LETTERS, DIGITS)
    return "".join(dice.pick(signs) for signs in places)
