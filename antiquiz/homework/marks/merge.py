"""Putting new marks into a file that the teacher may have edited: a gradebook or an export's copy.

Each cell is compared with what we last wrote into it, and with its new value:

1. A cell that is empty, or still holds what we wrote, takes the new value.
2. Any other cell is the teacher's, and stays. They are told of each mark that differs from ours.
3. With --overwrite, a computed mark replaces a typed one. Their other cells stay even so.
4. With no record of what we wrote, a cell counts as ours if it agrees with the new value.
5. A student who has a mark but no hand-in this time keeps that mark, and the teacher is told.

What we last wrote is remembered in the data folder. Only digests are kept: no path, name or mark.
"""

import base64
import hashlib
import os
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from ...files.records import Store
from ...files.tables import normalised
from ...files.writing import write_bytes
from ...render.phrases import counted

LARGEST_MEGABYTES = 20
MOST_LISTED = 20
DIGEST_LETTERS = 8
MOST_FILES = 200
MOST_CELLS = 220_000
"""In all files together. The record then stays under the 2 MB that a store reads."""
FIELDS = ("subject", "whole", "rest", "cells")
"""The digests that are kept for a file: of what its marks are for, of its bytes if all were ours,
of what was copied from an export, and of each cell that is ours."""

Warn = Callable[[str], None]
Left = TypeVar("Left")
Right = TypeVar("Right")


class Merge:
    """Applies those rules to one file, and gathers what the teacher should hear of.

    `subject` says what the marks are for, such as the assignment's code.
    """

    def __init__(self, path: Path, subject: str, warn: Warn, overwrite: bool = False) -> None:
        self.path = path
        self.warn = warn
        self.overwrite = overwrite
        self._store = GradebookStore(warn)
        self._subject = digest(subject)
        self._last = self._store.entry(_path_key(path))
        self._last_cells = set(digests_in(self._last["cells"]))
        self._new_cells: set[str] = set()

        self.corrected: dict[str, str] = {}
        """The whole marks that the teacher gave in place of ours, by name."""
        self.keeps_typed = False
        """Whether a mark that was typed into this very file stays."""
        self.without_handin: list[str] = []
        """The students of rule 5."""
        self._differing: dict[str, list[str]] = defaultdict(list)
        self._notices: dict[tuple[str, str], list[str]] = defaultdict(list)

    # What we wrote last time

    @property
    def knows_path(self) -> bool:
        return bool(self._last["subject"])

    @property
    def knows_subject(self) -> bool:
        return self._last["subject"] == self._subject

    def adopt(self, subject: str, cells: Iterable[tuple[str, str, str]]) -> None:
        """Take these cells, each a row, a heading and a value, for what was last written."""
        self._last = self._last | {"subject": digest(subject)}
        self._last_cells = {
            digest(row, heading, normalised(value)) for row, heading, value in cells
        }

    def is_untouched(self, data: bytes) -> bool:
        """Whether these are the very bytes that were written, with nothing typed among them."""
        return digest(data) in self._last["whole"]

    def has_rest(self, rest: str) -> bool:
        """Whether this is the digest of the cells that were copied from an export."""
        return rest in self._last["rest"]

    def wrote(self, row: str, heading: str, value: str | int) -> bool:
        return digest(row, heading, normalised(value)) in self._last_cells

    # This time

    def may_replace(self, held: str, new: str | int, is_ours: bool, is_mark: bool = True) -> bool:
        """Whether a cell takes the new value, by rules 1 to 4."""
        if not held or is_ours or (is_mark and self.overwrite):
            return True
        return not self.knows_subject and normalised(held) == normalised(new)

    def note(self, row: str, heading: str, value: str | int) -> None:
        """This cell is ours, and may be replaced next time."""
        if value != "":
            self._new_cells.add(digest(row, heading, normalised(value)))

    def keep(self, name: str, held: str, computed: str | int, heading: str = "") -> None:
        """Note that this student's mark stays, if it differs from the computed one."""
        if normalised(held) != normalised(computed):
            self._differing[name].append(f"{heading} {held:.30} (computed {computed})".lstrip())

    def tell(self, start: str, name: str, end: str = ".") -> None:
        """Say this of the file. All the names with the same start and end share one sentence."""
        self._notices[start, end].append(name)

    def write(self, data: bytes, is_all_ours: bool, rest: str = "") -> None:
        """Write the file, remember what is ours in it, and say what was kept.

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
        self._store.keep(_path_key(self.path), both)
        write_bytes(self.path, data)
        self._store.keep(_path_key(self.path), new)
        self._report()

    def _report(self) -> None:
        if self._differing:
            students = counted(len(self._differing), "student")
            start = f"{self.path} keeps marks that differ from the computed ones, for {students}:"
            lines = [f"{name}: {', '.join(marks)}" for name, marks in self._differing.items()]
            remedy = "--overwrite replaces them."
            if self.keeps_typed and not self.knows_subject:
                reason = "This computer has no record of which were typed, so all are kept."
                remedy = f"{reason} {remedy}"
            self.warn("\n  ".join([start, first_few(lines, "\n  ")]) + f"\n{remedy}")
        if self.without_handin:
            self.warn(
                f"{self.path} keeps the earlier marks of those with no hand-in this time: "
                f"{first_few(self.without_handin)}. Choose another --csv for a file without them."
            )
        for (start, end), names in self._notices.items():
            self.warn(f"{self.path} {start} {first_few(names)}{end}")


def first_few(names: Sequence[str], separator: str = "; ") -> str:
    """The names in a row, or the first of many."""
    shown = list(names[:MOST_LISTED])
    if len(names) > MOST_LISTED:
        shown.append(f"and {len(names) - MOST_LISTED:,} more")
    return separator.join(shown)


def paired(
    left: Sequence[Left],
    right: Sequence[Right],
    *keys: tuple[Callable[[Left], Hashable], Callable[[Right], Hashable]],
) -> dict[Left, Right]:
    """Partners that share a key which no other has. Each pair of keys is tried on those left."""
    partners: dict[Left, Right] = {}
    for left_key, right_key in keys:
        taken = set(partners.values())
        singles = _by_unique_key([each for each in left if each not in partners], left_key)
        others = _by_unique_key([each for each in right if each not in taken], right_key)
        partners |= {each: others[key] for key, each in singles.items() if key in others}
    return partners


def _by_unique_key(things: list[Left], key_of: Callable[[Left], Hashable]) -> dict[Hashable, Left]:
    keys = [key_of(thing) for thing in things]
    times = Counter(keys)
    return {key: thing for key, thing in zip(keys, things, strict=True) if key and times[key] == 1}


# The record of what we wrote


def digest(*parts: str | bytes) -> str:
    """48 bits of SHA-256, in eight letters."""
    hashed = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else part.encode("utf-8", "surrogatepass")
        hashed.update(b"%d:%b" % (len(data), data))
    return base64.urlsafe_b64encode(hashed.digest()).decode()[:DIGEST_LETTERS]


def digests_in(cells: str) -> list[str]:
    return [cells[start : start + DIGEST_LETTERS] for start in range(0, len(cells), DIGEST_LETTERS)]


def _path_key(path: Path) -> str:
    return digest(os.path.normcase(os.path.realpath(path)))


class GradebookStore(Store):
    """The file gradebooks.json in the data folder."""

    kind = "gradebooks"
    afresh = "marks that differ from the computed ones are kept"

    def __init__(self, warn: Warn) -> None:
        self.files: dict[str, dict[str, str]] = {}
        """The `FIELDS` for the digest of each path. The file that was written last comes last."""
        super().__init__(warn)

    def entry(self, key: str) -> dict[str, str]:
        return self.files.get(key, dict.fromkeys(FIELDS, ""))

    def keep(self, key: str, entry: dict[str, str]) -> None:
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
