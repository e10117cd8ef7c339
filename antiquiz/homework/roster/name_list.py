"""A class list without columns: a name on each line, perhaps numbered, perhaps under a title."""

import re
import unicodedata

from ...errors import InputError
from ...files.tables import Row
from ..names import plain_words
from .clues import (
    DIGIT,
    FURTHER_HEADINGS,
    HEADING_WORDS,
    Entry,
    Teacher,
    Warn,
    heading_key,
    is_one_word,
)

FEWEST_IN_ORDER = 6
"""This many names are in alphabetical order by chance in one list of 720."""
CODE_SIGNS = ("=", "+", "-", "@", "<")
"""A line that begins like a formula or a tag is one name, whatever delimiters it holds."""

# A title ends in a colon, begins with #, or has a word that no name has.
TITLE = re.compile(
    r":$|^#|\b(class|course|roster|list|students|group|section|physics|term|id)\b",
    re.IGNORECASE,
)
# The "1. " or "1) " in front of a name in a numbered list.
NUMBERING = re.compile(r"^\d+[.)] +")
# As in a year or the number of a course.
TWO_DIGITS = re.compile(r"\d\d")
# A line that is more than a name, even one that is written as "Last, First".
SEVERAL_COLUMNS = re.compile(
    r"\t|;"  # a tab or a semicolon
    r"|^[^()]*,[^ ]"  # a comma with no space after it, and no bracket before it
    r"|,.*[,@\d]"  # a comma, and then another comma, an address or a number
)
# "Marie Curie, Max Born" has the same form as "de Broglie, Louis Victor".
PERHAPS_TWO_NAMES = re.compile(r"[^,]+ [^,]+, [^,]+ [^,]+")


def has_columns(rows: list[Row]) -> bool:
    """Whether a line other than the title is more than a name."""
    entries = _lines(rows)
    if len(entries) > 1 and _is_plainly_title(entries[0], entries[1:]):
        entries.pop(0)
    return any(
        SEVERAL_COLUMNS.search(entry.text) and not entry.text.startswith(CODE_SIGNS)
        for entry in _without_numbering(entries)
    )


def bare_entries(rows: list[Row], teacher: Teacher) -> list[Entry]:
    entries = _lines(rows)
    if len(entries) > 1 and _is_title(entries[0], entries[1:], teacher):
        entries.pop(0)
    entries = _without_numbering(entries)
    if len(entries) == 1 and PERHAPS_TWO_NAMES.fullmatch(entries[0].text):
        remedy = "Put each on a line, under the heading Name."
        raise InputError(f"line {entries[0].line} could be one student or two. {remedy}")
    return entries


def warn_of_title(title: Entry, warn: Warn) -> None:
    warn(f"{title.subject} is taken as a title. If it is a student, put Name above it.")


def _lines(rows: list[Row]) -> list[Entry]:
    entries = [Entry(row, " \t".join(row.filled).strip(",; ")) for row in rows]
    return [entry for entry in entries if entry.text]


def _without_numbering(entries: list[Entry]) -> list[Entry]:
    if all(NUMBERING.match(entry.text) for entry in entries):
        return [Entry(entry.row, NUMBERING.sub("", entry.text)) for entry in entries]
    return entries


def _is_title(top: Entry, rest: list[Entry], teacher: Teacher) -> bool:
    """Whether the top line is a title or a heading, and not a student."""
    if _is_plainly_title(top, rest):
        warn_of_title(top, teacher.warn)
        return True

    blank_line_below = rest[0].line > top.line + 1
    no_other_blank_line = rest[-1].line - rest[0].line == len(rest) - 1
    if len(rest) > 1 and blank_line_below and no_other_blank_line:
        doubt = f"line {top.line}, {top.text!r:.60}, could be a title or a student"
        return teacher.choose(doubt, ["A title", "A student"], "Put Name above the names.") == 0
    names = [entry.text for entry in rest]
    if heading_key(top.text) in FURTHER_HEADINGS or _stands_out(top.text, names):
        doubt = "the top line is unlike the others, and may be a heading"
        return bool(teacher.leaves_out([top], doubt))
    return False


def _is_plainly_title(top: Entry, rest: list[Entry]) -> bool:
    if TITLE.search(top.text):
        return True
    names = [NUMBERING.sub("", entry.text) for entry in rest]
    if TWO_DIGITS.search(top.text) and not any(DIGIT.search(name) for name in names):
        return True
    if SEVERAL_COLUMNS.search(top.text):
        return False
    if not NUMBERING.match(top.text) and all(NUMBERING.match(entry.text) for entry in rest):
        return True
    words = HEADING_WORDS.intersection(heading_key(word) for word in top.text.split())
    return any(word not in heading_key(names[0]) for word in words)


def _stands_out(top: str, names: list[str]) -> bool:
    """Whether the top line lacks something that most names have in common."""
    for trait in (is_one_word, _script, _capitals, lambda name: "," in name):
        alike = len([name for name in names if trait(name) == trait(top)])
        if (len(names) > 1 or is_one_word(top)) and 4 * alike < len(names):
            return True
    if len(names) < FEWEST_IN_ORDER:
        return False
    words = [plain_words(name) or [""] for name in [top, *names]]
    by_start = [each[0] for each in words]
    by_end = [each[-1] for each in words]
    in_order = [order for order in (by_start, by_end) if order[1:] == sorted(order[1:])]
    return bool(in_order) and all(order[0] > order[1] for order in in_order)


def _script(name: str) -> str:
    """LATIN, CYRILLIC and so on, by the first letter."""
    letter = next((character for character in name if character.isalpha()), " ")
    return unicodedata.name(letter, "").partition(" ")[0]


def _capitals(name: str) -> tuple[bool, bool]:
    """Whether all is in capitals, and whether the last word starts with a small letter."""
    return name.isupper(), name.rpartition(" ")[2][:1].islower()
