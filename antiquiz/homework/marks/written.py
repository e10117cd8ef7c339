"""What `grade` last wrote to each file, which tells its marks from those that a teacher typed.

Only digests are kept, and no path, name or mark.
"""

import base64
import hashlib
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from ...files.records import Store
from ...files.writing import write_bytes
from ...render.phrases import counted
from .grid import meaning

DIGEST_LETTERS = 8
MOST_FILES = 200
MOST_CELLS = 220_000
"""In all files together. The record then stays under the 2 MB that a store reads."""
MOST_LISTED = 20
FIELDS = ("subject", "whole", "rest", "cells")

Warn = Callable[[str], None]


def digest(*parts: str | bytes) -> str:
    """48 bits of SHA-256, in eight letters."""
    hashed = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else part.encode("utf-8", "surrogatepass")
        hashed.update(b"%d:%b" % (len(data), data))
    return base64.urlsafe_b64encode(hashed.digest()).decode()[:DIGEST_LETTERS]


class Written(Store):
    kind = "gradebooks"
    afresh = "marks that differ from the computed ones are kept"

    def __init__(self, warn: Warn) -> None:
        self.files: dict[str, dict[str, str]] = {}
        """The `FIELDS` for the digest of each path. The file that was written last comes last."""
        super().__init__(warn)

    def record(self, key: str, entry: dict[str, str]) -> None:
        """Note a file, and forget the oldest ones if there is no room."""
        room = MOST_CELLS * DIGEST_LETTERS

        def add() -> None:
            self.files.pop(key, None)
            self.files[key] = {**entry, "cells": entry["cells"][:room]}
            used = sum(len(file["cells"]) for file in self.files.values())
            while used > room or len(self.files) > MOST_FILES:
                oldest = next(iter(self.files))
                used -= len(self.files.pop(oldest)["cells"])

        self._change(add)

    def _take(self, record: dict[str, Any]) -> bool:
        files = record.get("files")
        if not isinstance(files, dict) or not all(_is_sound(entry) for entry in files.values()):
            return False
        self.files = files
        return True

    def _content(self) -> dict[str, Any]:
        return {"files": self.files}


def _is_sound(entry: object) -> bool:
    return isinstance(entry, dict) and all(isinstance(entry.get(name), str) for name in FIELDS)


def _path_key(path: Path) -> str:
    return digest(os.path.normcase(os.path.realpath(path)))


class Memory:
    """What was last written to one path, and what is being written to it now.

    `subject` says what the marks are for, such as the assignment's code.
    """

    def __init__(self, path: Path, subject: str, warn: Warn) -> None:
        self._store = Written(warn)
        self._path = path
        self._key = _path_key(path)
        self._subject = digest(subject)
        self._last = self._store.files.get(self._key, dict.fromkeys(FIELDS, ""))
        cells = self._last["cells"]
        starts = range(0, len(cells), DIGEST_LETTERS)
        self._last_cells = {cells[start : start + DIGEST_LETTERS] for start in starts}
        self._new_cells: set[str] = set()

    @property
    def knows_path(self) -> bool:
        return bool(self._last["subject"])

    @property
    def knows_subject(self) -> bool:
        return self._last["subject"] == self._subject

    def adopt(self, subject: str, cells: Iterable[tuple[str, str, str]]) -> None:
        """Take these cells, each a row, a heading and a value, for what was last written."""
        self._last = self._last | {"subject": digest(subject)}
        self._last_cells = {digest(row, heading, meaning(value)) for row, heading, value in cells}

    def is_untouched(self, data: bytes) -> bool:
        """Whether these are the very bytes that were written, with nothing typed among them."""
        return digest(data) in self._last["whole"]

    def has_rest(self, rest: str) -> bool:
        """Whether this is the digest of the cells that were copied from an export."""
        return rest in self._last["rest"]

    def wrote(self, row: str, heading: str, value: str | int) -> bool:
        return digest(row, heading, meaning(value)) in self._last_cells

    def note(self, row: str, heading: str, value: str | int) -> None:
        """This cell is ours, and may be replaced next time."""
        if value != "":
            self._new_cells.add(digest(row, heading, meaning(value)))

    def write(self, data: bytes, is_all_ours: bool, rest: str = "") -> None:
        """Write the file, and remember what is ours in it.

        While it is written, the record covers both the old file and the new one. So our marks
        stay ours, at whatever moment the program is killed.
        """
        new = {
            "subject": self._subject,
            "whole": digest(data) if is_all_ours else "",
            "rest": rest,
            "cells": "".join(sorted(self._new_cells)),
        }
        both = {
            "subject": self._last["subject"] or self._subject,
            "whole": self._last["whole"] + new["whole"],
            "rest": self._last["rest"] + rest,
            "cells": "".join(sorted(self._last_cells | self._new_cells)),
        }
        self._store.record(self._key, both)
        write_bytes(self._path, data)
        self._store.record(self._key, new)


def some(names: Sequence[str], separator: str = "; ") -> str:
    """The names in a row, or the first of many."""
    shown = list(names[:MOST_LISTED])
    if len(names) > MOST_LISTED:
        shown.append(f"and {len(names) - MOST_LISTED:,} more")
    return separator.join(shown)


def warn_of_kept(path: Path, kept: Sequence[str], is_remembered: bool, warn: Warn) -> None:
    """Say which marks stand against a computed one. `kept` has a line for each student."""
    if not kept:
        return
    students = counted(len(kept), "student")
    start = f"{path} keeps marks that differ from the computed ones, for {students}:"
    remedy = "--overwrite replaces them."
    if not is_remembered:
        remedy = f"This computer has no record of which were typed, so all are kept. {remedy}"
    warn("\n  ".join([start, some(kept, "\n  ")]) + f"\n{remedy}")


def warn_of_earlier(path: Path, names: Sequence[str], warn: Warn) -> None:
    """Say whose marks stand without a hand-in, as when only the late ones were named."""
    if names:
        fact = f"{path} keeps the earlier marks of those with no hand-in this time: {some(names)}."
        warn(f"{fact} Choose another --csv for a file without them.")
