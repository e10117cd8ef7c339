"""Reading text as people save it, and writing it so that a crash loses nothing."""

import codecs
import json
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import DiskError, InputError, NewerFormat

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\xc2\xc3][\x80-\x90\xa1-\xbf]")
"""Bytes that cp1252 would turn into nonsense: a word in another script, or a letter of UTF-8."""
VERSION = 1
"""The format version of every kind of file, both those we write and those teachers write."""


def data_folder() -> Path:
    from platformdirs import user_data_path

    home = os.environ.get("ANTIQUIZ_HOME")
    return Path(home).expanduser() if home else user_data_path("antiquiz", appauthor=False)


def shipped_lessons() -> Path:
    """lessons/ lies inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / "lessons" if (package / "lessons").is_dir() else package.parent / "lessons"


def read_bytes(path: Path, megabytes: int = 2) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(megabytes * 2**20 + 1)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}). Check the path.") from error
    if len(data) > megabytes * 2**20:
        raise InputError(f"is larger than the limit of {megabytes} MB. Is it the right file?")
    return data


def detect_encoding(data: bytes) -> str:
    """By byte-order mark; failing that UTF-16 if every other byte is zero, UTF-8 if valid, else cp1252."""
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a file, with plain spaces and line ends."""
    taken = encoding or detect_encoding(data)
    if not encoding and taken == "cp1252" and (odd := NOT_WESTERN.search(data)):
        line = data.count(b"\n", 0, odd.start()) + 1
        raise InputError(
            f"line {line} is in an encoding that cannot be told, or in a mix of two. Save it as UTF-8."
        )
    try:
        text = data.decode(taken)
    except LookupError:
        raise InputError(
            f'"{encoding}" is not an encoding. Try cp1250, cp1251 or mac_roman.'
        ) from None
    except UnicodeError:
        text = "\0"
    text = text.rstrip("\x1a")
    if "\0" in text:
        raise InputError("is not text in a known encoding. Save it as UTF-8.")
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")


def read_text(path: Path, megabytes: int = 2) -> str:
    return decode(read_bytes(path, megabytes))


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    """Write beside the target and rename, so a reader finds the old file or the new one, never half."""
    path = Path(os.path.realpath(path))
    scratch = path.parent / f".antiquiz-{os.urandom(6).hex()}.tmp"
    try:
        if path.exists() and not path.is_file():
            raise OSError(0, "it is not an ordinary file")
        path.parent.mkdir(parents=True, exist_ok=True)
        with scratch.open("x", encoding=encoding, errors="replace", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(path)
    except OSError as error:
        raise _unwritable(path, error) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def require_writable(path: Path) -> None:
    """Fail now, not after the work that the file is to hold."""
    if path.is_dir():
        raise _unwritable(path, OSError(0, "it is a folder"))
    probe = path.parent / f".antiquiz-{os.urandom(6).hex()}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError as error:
        raise _unwritable(path, error) from error


def _unwritable(path: Path, error: OSError) -> DiskError:
    return DiskError(
        f"Cannot write {path} ({error.strerror}). Choose a place that you can write to."
    )


def require_version(version: object) -> None:
    if not isinstance(version, int) or isinstance(version, bool) or version < 1:
        raise InputError(f"is damaged: its format version should be {VERSION}.")
    if version > VERSION:
        raise NewerFormat(
            f"has format version {version}, from a newer antiquiz. Upgrade to open it."
        )


def write_record(path: Path, kind: str, content: dict[str, Any], indent: int | None = 1) -> None:
    """Write one of our JSON files, marked with its kind and format version."""
    record = {"format": f"antiquiz {kind}", "version": VERSION, **content}
    write_text(path, json.dumps(record, indent=indent) + "\n")


def read_record(path: Path, kind: str, megabytes: int = 2) -> dict[str, Any]:
    text = read_text(path, megabytes)
    try:
        record = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(
            f"is damaged, or is not an antiquiz {kind} file. If it should be, get a fresh copy."
        ) from None
    if not isinstance(record, dict) or record.get("format") != f"antiquiz {kind}":
        raise InputError(f"is not an antiquiz {kind} file. Check the path.")
    require_version(record.get("version"))
    return record


def set_aside(path: Path) -> Path:
    """Move a damaged file out of the way, keeping it. Returns where it is now."""
    kept = path.with_name(f"{path.name}.damaged-{os.urandom(3).hex()}")
    try:
        return path.rename(kept)
    except OSError:
        return path
