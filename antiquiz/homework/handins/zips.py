"""Zips in memory, which are read within limits. Nothing is unpacked to disk.

The message of an InputError from here has no subject. The caller puts the file's name in front.
"""

import io
import os
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import IO

from ...errors import Damaged, InputError
from ...files.reading import MEGABYTE
from ..roster.roster import MAX_STUDENTS

MAX_FILES = 4 * MAX_STUDENTS
DOWNLOAD_MEGABYTES = 500
"""The most that is unpacked from a zip that the teacher names."""
INNER_FILES = 1000
INNER_MEGABYTES = 50
"""The largest zip inside another, and the most that is unpacked from it."""
MAX_DEPTH = 3
SMALL = 64 * 1024
"""Files up to this size are always read, so nobody can use up what a hand-in needs."""

ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
ENCRYPTED = 0x1
NAME_IS_UTF8 = 0x800
UNICODE_NAME_FIELD = 0x7075
# Python would unpack bzip2 and LZMA with no bound on the memory that they take.
USUAL_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
# The records at the end of a zip, which a comment of up to 64 kB may follow.
END, END_64 = b"PK\x05\x06", b"PK\x06\x06"
LONGEST_END = 66_000
BYTES_PER_ENTRY = 1000
"""Far more than an entry takes, on average, in a zip's table of contents."""
# All that zipfile raises for damaged data.
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    NotImplementedError,
    OSError,
    OverflowError,
    ValueError,
)
UNPACK = "Unpack it, and name the folder of the hand-ins."


@dataclass
class Allowance:
    """What may be unpacked from one zip. It also counts against the zips around that one."""

    max_files: int = MAX_FILES
    megabytes: int = DOWNLOAD_MEGABYTES
    outer: "Allowance | None" = None
    files: int = 0
    size: int = 0

    def with_outer(self) -> list["Allowance"]:
        return [self, *self.outer.with_outer()] if self.outer else [self]

    def require_room(self, files: int) -> None:
        for allowance in self.with_outer():
            if allowance.files + files > allowance.max_files:
                limit = f"the limit of {allowance.max_files:,} files in a zip"
                raise InputError(f"goes past {limit}. {UNPACK}")

    def take_files(self, files: int) -> None:
        self.require_room(files)
        for allowance in self.with_outer():
            allowance.files += files

    def take_bytes(self, size: int) -> None:
        if size <= SMALL:
            return
        for allowance in self.with_outer():
            if allowance.size + size > allowance.megabytes * MEGABYTE:
                limit = f"the limit of {allowance.megabytes} MB unpacked from a zip"
                raise InputError(f"goes past {limit}. {UNPACK}")
        for allowance in self.with_outer():
            allowance.size += size


@dataclass(frozen=True)
class Member:
    """A file in a zip."""

    archive: zipfile.ZipFile
    info: zipfile.ZipInfo
    parts: tuple[str, ...]
    """Its folders and its name."""
    allowance: Allowance

    @property
    def size(self) -> int:
        return self.info.file_size

    @property
    def modified(self) -> datetime:
        """A zip keeps local time. Some programs leave zeros there, which make no date."""
        try:
            return datetime(*self.info.date_time).astimezone(UTC)
        except (ValueError, OSError):
            return datetime(1980, 1, 1, tzinfo=UTC)

    def read(self, most: int) -> bytes:
        """Its first bytes. No more than these are unpacked, whatever size the zip claims."""
        if self.info.flag_bits & ENCRYPTED:
            raise InputError("is locked with a password. Ask for it again without one.")
        if self.info.compress_type not in USUAL_METHODS:
            raise InputError(f"is compressed in an unusual way. {UNPACK}")
        wanted = min(most, self.size)
        self.allowance.take_bytes(wanted)
        with _noticing_damage(), self.archive.open(self.info) as file:
            return file.read(wanted)


@contextmanager
def _noticing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:  # which is a ValueError too
        raise
    except DAMAGE:
        raise Damaged("is damaged. Download it again, or ask for it again.") from None


@contextmanager
def opened(file: IO[bytes], allowance: Allowance) -> Iterator[list[Member]]:
    """The files in a zip in the order of their names, except hidden ones."""
    if len(allowance.with_outer()) > MAX_DEPTH:
        raise InputError(f"goes past the limit of {MAX_DEPTH} zips inside one another. {UNPACK}")
    with _noticing_damage():
        allowance.require_room(_claimed_entries(file) // 4)  # folders and hidden files are free
        archive = zipfile.ZipFile(file)
    with archive:
        members = []
        for info in archive.infolist():
            name = _name_of(info).replace("\\", "/")
            parts = tuple(part for part in name.split("/") if part not in ("", ".", ".."))
            if parts and not name.endswith("/") and not any(map(is_hidden, parts)):
                members.append(Member(archive, info, parts, allowance))
        allowance.take_files(len(members))
        yield sorted(members, key=lambda member: member.parts)


def packed(files: dict[str, bytes], comment: bytes = b"") -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = comment
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def is_hidden(name: str) -> bool:
    """Whether macOS, Linux, Windows or Office keeps this file or folder out of sight."""
    return name.startswith((".", "__MACOSX", "~$")) or name.lower() in ("thumbs.db", "desktop.ini")


def _claimed_entries(file: IO[bytes]) -> int:
    """How long the table of contents is. zipfile would read it all, however long."""
    length = file.seek(0, os.SEEK_END)
    file.seek(max(0, length - LONGEST_END))
    tail = file.read()
    end = tail.rindex(END)
    end_64 = end - 76  # zip64 puts a record of 56 bytes and a pointer of 20 before the end
    if end_64 >= 0 and tail.startswith(END_64, end_64):
        count, size = struct.unpack_from("<QQ", tail, end_64 + 32)
    else:
        count, size = struct.unpack_from("<HL", tail, end + 10)
    return int(max(count, size // BYTES_PER_ENTRY))


def _name_of(info: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 without saying so, or put it in a field beside the name."""
    if info.flag_bits & NAME_IS_UTF8:
        return info.filename
    extra = info.extra
    while len(extra) >= 4:
        kind, length = struct.unpack_from("<HH", extra)
        if kind == UNICODE_NAME_FIELD and length > 5:
            return extra[9 : 4 + length].decode(errors="replace")  # after a version and a checksum
        extra = extra[4 + length :]
    return as_utf8(info.filename, "cp437")


def as_utf8(name: str, taken_for: str) -> str:
    """Mend a name in UTF-8 that was taken for another encoding. Any other stays as it is.

    >>> as_utf8("Jos├⌐", "cp437"), as_utf8("José", "cp437")
    ('José', 'José')
    """
    with suppress(UnicodeError):
        return name.encode(taken_for).decode()
    return name
