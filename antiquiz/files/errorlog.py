"""The log of unexpected errors, which a user can send to whoever looks after antiquiz.

It holds tracebacks, but never the values of variables, and never an IBM key.
"""

import os
import re
import sys
import traceback
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from .. import __version__
from ..errors import InputError, one_line
from .folders import data_folder, typed_path
from .reading import read_bytes, read_text
from .records import VERSION
from .writing import locked, write_text

FIRST_LINE = f"antiquiz error log, format version {VERSION}\n"
ENTRY_START = "\n=== "
ENTRIES_KEPT = 10
LONGEST_ENTRY = 20_000
"""In characters. Together with ENTRIES_KEPT, this bounds the size of the log."""
LONGEST_SUMMARY = 100

ACCOUNT_FILE = "~/.qiskit/qiskit-ibm.json"
HIDDEN = "[key]"
PIECE_OF_A_KEY = 12
"""This many characters in a row from a known key are hidden too, since messages cut text short."""

# "token": "abc" in the account file. A pattern finds it even where the JSON is damaged.
SAVED_KEY = re.compile(r'"token"\s*:\s*"([^"\n]+)')
# Bearer abc, apikey=abc or 'access_token': 'abc', as a request or its answer would be quoted.
LABELLED_KEY = re.compile(
    r"""(?P<label> bearer(\s+|%20) | (api[_-]?key|token) [\\"']* \s* [:=] \s* b?[\\"']+
                 | (api[_-]?key|token) (=|:[ ]) )
        [\w.~+/=%-]{8,}""",
    re.IGNORECASE | re.VERBOSE,
)
# The bearer tokens that IBM gives out are JSON web tokens, and all of those begin with eyJ.
WEB_TOKEN = re.compile(r"eyJ[\w.-]{8,}")
# A run of the characters that keys are made of.
WORD = re.compile(r"[A-Za-z0-9_-]+")
KEY_LENGTH = 44


def log_error(error: BaseException, keys: Sequence[str] = ()) -> str:
    """Add the error to the log, and return a line that tells the user what happened and where.

    If the log cannot be written, the traceback follows that line. `keys` is as in `without_keys`.
    """
    details = without_keys("".join(traceback.format_exception(error)), keys)
    kind_and_text = without_keys("".join(traceback.format_exception_only(error)), keys)
    summary = one_line(kind_and_text)
    if len(summary) > LONGEST_SUMMARY:
        summary = summary[:LONGEST_SUMMARY] + "…"
    opening = f"Unexpected error ({summary})."
    try:
        path = data_folder() / "errors.log"
        _append(path, details)
    except Exception:  # whatever is wrong with the log, it must not hide the error itself
        no_log = "The data folder cannot take a log, so the traceback goes to the terminal."
        return f"{opening} {no_log}\n{_shortened(details).rstrip()}"
    return f"{opening} The traceback is in {path}"


# The file


def _append(path: Path, details: str) -> None:
    when = datetime.now(UTC).isoformat(timespec="seconds")
    python = sys.version.split()[0]
    entry = f"{when}, antiquiz {__version__}, Python {python} on {sys.platform}\n{details}"
    with locked(path.name):
        entries = [*_earlier_entries(path), entry]
        kept = [_shortened(entry) for entry in entries[-ENTRIES_KEPT:]]
        write_text(path, ENTRY_START.join([FIRST_LINE, *kept]))


def _earlier_entries(path: Path) -> list[str]:
    """A log that is missing, damaged or in another format is started afresh."""
    try:
        text = read_bytes(path).decode("utf-8", "replace")
    except InputError:
        return []
    first_line, *entries = text.split(ENTRY_START)
    if first_line != FIRST_LINE:
        return []
    return entries


def _shortened(entry: str) -> str:
    """The beginning and the end of a traceback say the most, so the middle goes."""
    if len(entry) <= LONGEST_ENTRY:
        return entry
    gap = "\n[left out]\n"
    half = (LONGEST_ENTRY - len(gap)) // 2
    return entry[:half] + gap + entry[-half:]


# Keys


def without_keys(text: str, others: Sequence[str] = ()) -> str:
    """Hide the keys that this user has set up, these others, and anything that looks like one."""
    keys = [key.strip() for key in (*_known_keys(), *others) if key.strip()]
    pieces = set()
    for key in keys:
        for start in range(len(key) - PIECE_OF_A_KEY + 1):
            pieces.add(key[start : start + PIECE_OF_A_KEY])

    def hide_if_key(match: re.Match[str]) -> str:
        word = match[0]
        if _looks_like_a_key(word) or any(piece in word for piece in pieces):
            return HIDDEN
        return word

    text = LABELLED_KEY.sub(rf"\g<label>{HIDDEN}", text)
    text = WEB_TOKEN.sub(HIDDEN, text)
    text = WORD.sub(hide_if_key, text)
    for key in keys:  # one that is short, or has unusual characters
        text = text.replace(key, HIDDEN)
    return text


def _known_keys() -> list[str]:
    """From the two places where IBM's client looks: the environment, and the account file."""
    try:
        saved = read_text(typed_path(ACCOUNT_FILE))
    except InputError:
        saved = ""
    return [os.environ.get("QISKIT_IBM_TOKEN", ""), *SAVED_KEY.findall(saved)]


def _looks_like_a_key(word: str) -> bool:
    """A name in a program can be as long as a key, but then it has no digits or capitals."""
    if len(word) < KEY_LENGTH:
        return False
    return any(letter.isdigit() or letter.isupper() for letter in word)
