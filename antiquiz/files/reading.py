"""Reading text as people save it, in whatever encoding.

The message of an InputError from here has no subject ("is damaged…"). The caller puts the file's
name in front of it.
"""

import codecs
import errno
import os
import re
from pathlib import Path

from ..errors import InputError

MEGABYTE = 2**20

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Bytes that cp1252, the Western code page of Windows, would turn into nonsense.
NOT_WESTERN = re.compile(
    rb"""
      [\xa1-\xff]{4}                      # a word in another script
    | [\xc2\xc3] [\x80-\x90\xa1-\xbf]     # a letter in UTF-8

    # Mac Roman. Its accented letters and quotation marks come out as signs and capitals.
    | [a-z] [\x8a\x8c\x8e\x9f\xc9\xd0-\xd5]                # at the end of a word
    | [A-Za-z] [\x80-\x83\x86-\x89\x8b\x98\x99\x9b] [a-z]  # inside one
    | [^\Waeiouy]{3} \x9a [^\Waeiouy]                      # Schrodinger's umlaut
    | (?<!\S) [\xa5\xd0\xd1] \s                            # a bullet or a dash
    | \d \xa1 | \xc3 [\d(] | \xb9 /                        # degrees, a root or pi
    """,
    re.VERBOSE,
)
DOS_END_OF_FILE = "\x1a"
BYTE_ORDER_MARK = "\ufeff"
NO_BREAK_SPACE = "\xa0"
NOT_TEXT = "is not text in a known encoding. Save it as UTF-8."
IN_USE = "seems to be open in another program, such as Excel. Close it there, and try again."


def read_text(path: Path, megabytes: int = 2) -> str:
    return decode(read_bytes(path, megabytes))


def read_bytes(path: Path, megabytes: int = 2) -> bytes:
    limit = megabytes * MEGABYTE
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)  # one byte more shows that the file is too large
    except OSError as error:
        raise unreadable(path, error) from error
    if len(data) > limit:
        raise InputError(f"is larger than the limit of {megabytes} MB. Is it the right file?")
    return data


def unreadable(path: Path, error: OSError) -> InputError:
    if is_in_use(path, error, os.R_OK):
        return InputError(IN_USE)
    return InputError(f"cannot be read ({error.strerror}). Check the path.")


def is_in_use(path: Path, error: OSError, access: int) -> bool:
    """Windows only says "access denied". The sign is that the file's permissions allow it."""
    refused = error.errno in (errno.EACCES, errno.EBUSY)
    return refused and os.path.isfile(path) and os.access(path, access)


def detect_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark names, or else the first of UTF-16, UTF-8 and cp1252."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding

    # In UTF-16 a Latin letter is two bytes, of which one is zero.
    zeros_first = data[0::2].count(0)
    zeros_second = data[1::2].count(0)
    if zeros_first - zeros_second > len(data) / 8:
        return "utf-16-be"
    if zeros_second - zeros_first > len(data) / 8:
        return "utf-16-le"

    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a file, with plain spaces and line ends. A missing encoding is detected."""
    if not encoding:
        encoding = detect_encoding(data)
        if encoding == "cp1252":
            _require_western(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        remedy = "Try cp1250, cp1251 or mac_roman."
        raise InputError(f'"{encoding}" is not an encoding. {remedy}') from None
    except UnicodeError:
        raise InputError(NOT_TEXT) from None
    if text.startswith("{\\rtf"):
        remedy = "Save it as plain text. In TextEdit, that is Format, Make Plain Text."
        raise InputError(f"was saved as rich text (RTF). {remedy}")
    if "\0" in text:
        raise InputError(NOT_TEXT)

    text = text.rstrip(DOS_END_OF_FILE)
    text = text.replace(BYTE_ORDER_MARK, "")
    text = text.replace(NO_BREAK_SPACE, " ")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _require_western(data: bytes) -> None:
    """cp1252 reads nearly any bytes, so look for signs that it is the wrong guess."""
    foreign = NOT_WESTERN.search(data)
    if foreign:
        line = data.count(b"\n", 0, foreign.start()) + 1
        problem = "is in an encoding that cannot be told, or in a mix of two"
        raise InputError(f"line {line} {problem}. Save it as UTF-8.")
