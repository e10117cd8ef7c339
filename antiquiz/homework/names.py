"""Students' names: how they are shown, when two are the same, and what files they get."""

import re
import sys
import unicodedata

from ..errors import InputError
from ..render.phrases import JOINERS

LONGEST_NAME = 100
LONGEST_STEM = 40
LOOK_ALIKES = str.maketrans({"’": "'", "‘": "'", "ʼ": "'", "´": "'", "‐": "-", "‑": "-", "–": "-"})
"""The apostrophes and hyphens that word processors put in place of the plain ones."""
PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ŧ": "t", "æ": "ae", "œ": "oe", "þ": "th"}
)
"""Letters that Unicode does not split into a plain letter and an accent."""

# What may follow a comma without being a first name, as in "Martin King, Jr.".
NAME_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv)\.?", re.IGNORECASE)
# Spaces of every kind, and the invisible joiners.
SPACING = re.compile(rf"[\s{JOINERS}]")
# Marks that people leave out: the accents of Latin, Greek and Cyrillic, and the vowel points of
# Hebrew and Arabic. The vowel signs of Indian scripts and the voicing marks of kana spell a name.
ACCENTS = re.compile("[\\u0300-\\u036f\\u0591-\\u05bd\\u05bf-\\u05c7\\u064b-\\u065f\\u0670]")
# What stands inside a word, and does not end it: O'Sample is OSample.
INSIDE_A_WORD = re.compile(rf"['`ʻʿʾ{JOINERS}]")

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


def loose_key(name: str) -> str:
    """A text that is the same for names that differ in accents, punctuation, case or word order.

    "Núñez, José" meets "jose nunez", and "Anne-Marie O'Sample" meets "Anne Marie OSample".
    """
    return " ".join(sorted(plain_words(name))) or name


def plain_words(name: str) -> list[str]:
    """The words of a name as they are written, in small letters without accents or punctuation."""
    text = unicodedata.normalize("NFKD", name.translate(LOOK_ALIKES))
    text = text.upper().casefold()  # by way of capitals, so that ß becomes ss and ı becomes i
    text = ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    text = INSIDE_A_WORD.sub("", text).translate(PLAIN_LETTERS)
    spaced = ""
    for character in text:
        category = unicodedata.category(character)
        if category.startswith(LETTER_ACCENT_OR_DIGIT):
            spaced += character
        elif category != INVISIBLE:
            spaced += " "
    return spaced.split()


def run_together(name: str) -> set[str]:
    """A name's plain words with no space, starting from each of them.

    >>> sorted(run_together("Ada Alpha"))
    ['adaalpha', 'alphaada']
    """
    words = plain_words(name)
    return {"".join(words[start:] + words[:start]) for start in range(len(words))}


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
