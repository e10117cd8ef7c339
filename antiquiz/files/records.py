"""Our own JSON files, each marked with its kind and its format version.

As in reading.py, the caller puts the file's name in front of an InputError's message.
"""

import json
import os
from collections.abc import Callable
from copy import copy
from pathlib import Path
from typing import Any, Self
from weakref import WeakSet

from ..errors import Damaged, DiskError, FileInUse, InputError, NewerFormat
from .folders import data_folder
from .keeper import Keeper
from .reading import read_text
from .writing import locked, write_text

VERSION = 1
"""The format version of every kind of file, both those we write and those teachers write."""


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
        raise Damaged(f"is damaged, or is not an antiquiz {kind} file. {remedy}") from None
    if not isinstance(record, dict) or record.get("format") != f"antiquiz {kind}":
        raise InputError(f"is not an antiquiz {kind} file. Check the path.")
    require_version(record.get("version"))
    return record


def require_version(version: object) -> None:
    """Refuse a format version that this release cannot read."""
    if not isinstance(version, int) or isinstance(version, bool) or version < 1:
        raise Damaged(f"is damaged: its format version should be {VERSION}.")
    if version > VERSION:
        remedy = "Upgrade to open it."
        raise NewerFormat(f"has format version {version}, from a newer antiquiz. {remedy}")


def set_aside(path: Path) -> Path:
    """Give a damaged file another name, and return that. If this fails, return its own path."""
    kept = path.with_name(f"{path.name}.damaged-{os.urandom(3).hex()}")
    try:
        path.rename(kept)
    except OSError:
        return path
    Keeper.current.keep(kept)
    return kept


class Store:
    """A record of what a learner has achieved, which several running copies may change at once.

    Trouble with the file never stops the learner. Each kind of trouble goes to `warn` once, and
    changes are then kept until the program ends.
    A subclass says what the file holds, in `_take` and `_content`, and how two merge, in `_add`.
    """

    kind: str
    """The name of the file and of its format, which messages use too: "progress"."""
    afresh: str
    """What follows from a damaged file, in words: "the course starts afresh"."""
    _in_use: "WeakSet[Store]" = WeakSet()

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.path = data_folder() / f"{self.kind}.json"
        self._unsaved: list[Callable[[], None]] = []
        self._warn = warn
        self._warned: set[str] = set()
        self._read()
        Store._in_use.add(self)

    @staticmethod
    def catch_up() -> None:
        """Let every record in use take what its file holds now."""
        for store in Store._in_use:
            store._read()

    def holding(self, record: dict[str, Any]) -> Self:
        """Another of this kind, with what a file from elsewhere holds."""
        other = copy(self)
        if not other._take(record):
            raise Damaged("is damaged. Save it again where it came from.")
        return other

    def merge(self, other: Self) -> None:
        """Nothing that either has achieved is lost."""
        self._change(lambda: self._add(other))

    def _add(self, other: Self) -> None:
        """Take in the achievements of another."""
        raise NotImplementedError

    def _take(self, record: dict[str, Any]) -> bool:
        """Take over what the file holds. If it is damaged, take nothing and return False."""
        raise NotImplementedError

    def _content(self) -> dict[str, Any]:
        """What the file should hold."""
        raise NotImplementedError

    def _change(self, change: Callable[[], None]) -> None:
        """Read, change and write under a lock, so that two running copies lose nothing.

        `change` is called more than once, so repeating it must do no harm.
        """
        change()  # at once, so that it holds even if the file cannot be reached
        self._unsaved.append(change)
        try:
            with locked(self.kind):
                may_replace = self._read()
                for unsaved in self._unsaved:
                    unsaved()  # again, on top of whatever another copy has saved
                if may_replace:
                    write_record(self.path, self.kind, self._content())
                    self._unsaved.clear()
        except FileInUse as error:
            self._warn_once(f"{self.kind.capitalize()} is not saved yet: {error}")
        except DiskError:
            problem = f"{self.kind.capitalize()} cannot be saved in {self.path.parent}."
            self._warn_once(f"{problem} Set ANTIQUIZ_HOME to a folder of yours.")

    def _read(self) -> bool:
        """Take what the file holds, and say whether the file may be replaced."""
        try:
            if self._take(read_record(self.path, self.kind)):
                return True
        except InputError as error:
            if isinstance(error.__cause__, FileNotFoundError | NotADirectoryError):
                return True  # there is no file yet
            if isinstance(error, NewerFormat) or isinstance(error.__cause__, OSError):
                result = "It is left alone, and new progress is not saved."
                self._warn_once(f"{self.path} {error} {result}")
                return False
        kept = set_aside(self.path)
        result = f"It is kept as {kept}, and {self.afresh}."
        self._warn_once(f"Your {self.kind} file is damaged. {result}")
        return kept != self.path

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self._warn(message)
