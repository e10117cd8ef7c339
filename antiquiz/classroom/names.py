"""Students' names: how they are shown, when two are the same, and what files they get."""

import re
import sys
import unicodedata

from ..errors import InputError
from ..views.phrases import JOINERS

LONGEST_NAME = 100
LONGEST_STEM = 40
LOOK_ALIKES = str.maketrans({"’": "'", "‘": "'", "ʼ": "'", "´": "'", "‐": "-", "‑": "-", "–": "-"})
"""The apostrophes and hyphens that word processors put in place of the plain ones."""

# What may follow a comma without being a first name, as in "Martin King, Jr.".
NAME_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv)\.?", re.IGNORECASE)
# Spaces of every kind, and the invisible joiners.
SPACING = re.compile(rf"[\s{JOINERS}]")

# Unicode's categories of characters, or their first letters.
INVISIBLE = "Cf"
UNPRINTABLE = ("Cc", "Cs")
LETTER_OR_ACCENT = ("L", "M")
LETTER_ACCENT_OR_DIGIT = ("L", "M", "N")


def clean_name(text: str) -> str:
    """The name with single spaces and no invisible marks. "Curie, Marie" becomes "Marie Curie"."""
    visible = ""
    for character in text:
        if unicodedata.category(character) != INVISIBLE or character in JOINERS:
            visible += character
    single_spaced = " ".join(visible.split())
    name = unicodedata.normalize("NFC", single_spaced)

    unprintable = any(unicodedata.category(character) in UNPRINTABLE for character in name)
    if unprintable or not 0 < len(name) <= LONGEST_NAME:
        remedy = f"Use 1 to {LONGEST_NAME} printable characters."
        raise InputError(f"{name!r:.50} is not a name. {remedy}")
    return _first_name_first(name)


def _first_name_first(name: str) -> str:
    """Turn "Last, First" round. Anything else with a comma in it stays as it is."""
    before_comma, _, after_comma = name.partition(",")
    last = before_comma.strip()
    first = after_comma.strip()
    if _is_words(last) and _is_words(first) and not NAME_SUFFIX.fullmatch(first):
        return f"{first} {last}"
    return name


def _is_words(text: str) -> bool:
    """Whether there is text, and it holds only letters and the punctuation of names."""
    for character in text.translate(LOOK_ALIKES):
        is_letter = unicodedata.category(character).startswith(LETTER_OR_ACCENT)
        if not is_letter and character not in " .'-":
            return False
    return text != ""


def name_key(name: str) -> str:
    """A text that is the same for a name whatever its case, spacing or Unicode form.

    A student's questions follow from it, so its result must never change.
    """
    key = clean_name(name).translate(LOOK_ALIKES)
    key = unicodedata.normalize("NFKD", key)
    key = key.upper().casefold()  # by way of capitals, so that Turkish ı becomes i
    key = unicodedata.normalize("NFKD", key)
    key = key.replace("i\u0307", "i")  # Turkish İ has become an i with a second dot
    return SPACING.sub("", key)


def file_stem(name: str) -> str:
    """Letters, digits and hyphens only, and short enough for any file system."""
    if sys.getfilesystemencoding() != "utf-8":
        accents_apart = unicodedata.normalize("NFKD", name)
        name = accents_apart.encode("ascii", "ignore").decode()
    words = ""
    for character in name.casefold():
        if unicodedata.category(character).startswith(LETTER_ACCENT_OR_DIGIT):
            words += character
        else:
            words += " "
    hyphenated = "-".join(words.split())
    stem = hyphenated[:LONGEST_STEM].strip("-")
    return stem or "student"
