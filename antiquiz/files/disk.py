"""Reading text as people save it, and writing it so that a crash loses nothing.

The message of an InputError from here has no subject ("is damaged…"). The caller puts the file's
name in front of it.
"""

import codecs
import errno
import json
import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import DiskError, FileInUse, InputError, NewerFormat

VERSION = 1
"""The format version of every kind of file, both those we write and those teachers write."""
MEGABYTE = 2**20
ABANDONED_SECONDS = 60
"""No write takes this long, so a scratch file of this age was left by a program that was killed."""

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


# Where files are


def data_folder() -> Path:
    """Where progress and the records of jobs are kept: ANTIQUIZ_HOME, or the system's place."""
    from platformdirs import user_data_path  # here, to save start-up time

    home = os.environ.get("ANTIQUIZ_HOME")
    if home:
        return Path(home).expanduser()
    return user_data_path("antiquiz", appauthor=False)


def shipped_lessons() -> Path:
    """lessons/ lies inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parent.parent
    if (package / "lessons").is_dir():
        return package / "lessons"
    return package.parent / "lessons"


# Reading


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
    if _is_in_use(path, error, os.R_OK):
        return InputError(IN_USE)
    return InputError(f"cannot be read ({error.strerror}). Check the path.")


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


# Writing


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    write_bytes(path, text.encode(encoding, "replace"))


def write_bytes(path: Path, data: bytes) -> None:
    """Write a file beside the target and rename it, so that nobody ever finds half a file."""
    path = Path(os.path.realpath(path))  # so that a link stays a link
    scratch = _scratch_beside(path)
    try:
        if path.exists() and not path.is_file():
            raise _unwritable(path, "it is not an ordinary file")
        path.parent.mkdir(parents=True, exist_ok=True)
        _remove_abandoned(path.parent)
        with scratch.open("xb") as file:
            _copy_permissions(path, scratch)  # before there is anything to read
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with _noticing_use(path):
            scratch.replace(path)
    except OSError as error:
        raise _unwritable(path, error.strerror) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def _copy_permissions(old: Path, new: Path) -> None:
    """As far as the drive has permissions. On Windows, a file takes those of its folder."""
    if os.name == "posix":
        with suppress(OSError):
            shutil.chown(new, group=old.stat().st_gid)
        with suppress(OSError):
            shutil.copymode(old, new)


@cache  # once is enough for a folder that takes a thousand sheets
def _remove_abandoned(folder: Path) -> None:
    for scratch in folder.glob(".antiquiz-*.tmp"):
        with suppress(OSError):
            if time.time() - scratch.stat().st_mtime > ABANDONED_SECONDS:
                scratch.unlink()


def require_writable(path: Path) -> None:
    """Refuse a place that cannot be written to, before the work that the file is to hold."""
    if path.is_dir():
        raise _unwritable(path, "it is a folder")
    scratch = _scratch_beside(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch()
        scratch.unlink()
    except OSError as error:
        raise _unwritable(path, error.strerror) from error
    if path.is_file():
        # Any other failure does not count, since we replace the file and do not write into it.
        with suppress(OSError), _noticing_use(path):
            path.open("r+b").close()


@contextmanager
def _noticing_use(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if _is_in_use(path, error, os.W_OK):
            raise FileInUse(f"{path} {IN_USE}") from error
        raise


def _is_in_use(path: Path, error: OSError, access: int) -> bool:
    """Windows only says "access denied". The sign is that the file's permissions allow it."""
    refused = error.errno in (errno.EACCES, errno.EBUSY)
    return refused and os.path.isfile(path) and os.access(path, access)


def _scratch_beside(path: Path) -> Path:
    return path.parent / f".antiquiz-{os.urandom(6).hex()}.tmp"


def _unwritable(path: Path, reason: str | None) -> DiskError:
    return DiskError(f"Cannot write {path} ({reason}). Choose a place that you can write to.")


# Records: our own JSON files, each marked with its kind and its format version


def write_record(path: Path, kind: str, content: dict[str, Any], indent: int | None = 1) -> None:
    write_text(path, json.dumps(as_record(kind, content), indent=indent) + "\n")


def as_record(kind: str, content: dict[str, Any]) -> dict[str, Any]:
    return {"format": f"antiquiz {kind}", "version": VERSION, **content}


def read_record(path: Path, kind: str, megabytes: int = 2) -> dict[str, Any]:
    return parse_record(read_text(path, megabytes), kind)


def parse_record(text: str, kind: str) -> dict[str, Any]:
    try:
        record = json.loads(text)
    except (ValueError, RecursionError):
        remedy = "If it should be, get a fresh copy."
        raise InputError(f"is damaged, or is not an antiquiz {kind} file. {remedy}") from None
    if not isinstance(record, dict) or record.get("format") != f"antiquiz {kind}":
        raise InputError(f"is not an antiquiz {kind} file. Check the path.")
    require_version(record.get("version"))
    return record


def require_version(version: object) -> None:
    """Refuse a format version that this release cannot read."""
    if not isinstance(version, int) or isinstance(version, bool) or version < 1:
        raise InputError(f"is damaged: its format version should be {VERSION}.")
    if version > VERSION:
        remedy = "Upgrade to open it."
        raise NewerFormat(f"has format version {version}, from a newer antiquiz. {remedy}")


def set_aside(path: Path) -> Path:
    """Give a damaged file another name, and return that. If this fails, return its own path."""
    kept = path.with_name(f"{path.name}.damaged-{os.urandom(3).hex()}")
    try:
        return path.rename(kept)
    except OSError:
        return path
