"""Names as people type them, matched to the names that a game has."""

import unicodedata
from collections.abc import Sequence

from ..errors import InputError

LABEL_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "‐": "-", "×": "*", "·": "*", "÷": "/", "⁄": "/", "π": "pi"}
    | {"²": "^2", "³": "^3", "º": "°", "˚": "°"}
)
"""An assignment's code is spelt by this table, so a change to it would change questions."""


def visible(text: str) -> str:
    """Without the marks of direction and joining that come along with pasted text."""
    return "".join(letter for letter in text if unicodedata.category(letter) != "Cf")


def plain(text: str) -> str:
    """Lower case, with look-alike signs made ASCII and invisible marks dropped."""
    ordinary = unicodedata.normalize("NFKC", visible(text).translate(LABEL_SIGNS))
    return ordinary.translate(LABEL_SIGNS).strip().casefold()


def parse_label(text: str, labels: Sequence[str]) -> str:
    """The label that `text` names, whatever its case, spacing or kind of minus. `a` means `+a`."""
    if text.strip() in labels:
        return text.strip()
    typed = "".join(plain(text).split())
    for spelling in (typed, "+" + typed):
        found = [label for label in labels if "".join(plain(label).split()) == spelling]
        if len(found) == 1:
            return found[0]
    raise InputError(f'"{text[:40]}" is not one of {", ".join(labels)}.')
