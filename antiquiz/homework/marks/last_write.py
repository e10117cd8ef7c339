"""What `grade` last wrote to each file, which tells its marks from those that a teacher typed.

Only digests are kept, and no path, name or mark.
"""

import base64
import hashlib
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from ...files.records import Store
from ...files.writing import write_bytes
from .csv_file import normalised

DIGEST_LETTERS = 8
MOST_FILES = 200
MOST_CELLS = 220_000
"""In all files together. The record then stays under the 2 MB that a store reads."""
FIELDS = ("subject", "whole", "rest", "cells")
"""The digests that are kept for a file: of what its marks are for, of its bytes if all were ours,
of what was copied from an export, and of each cell that is ours."""

Warn = Callable[[str], None]


def digest(*parts: str | bytes) -> str:
    """48 bits of SHA-256, in eight letters."""
    hashed = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else part.encode("utf-8", "surrogatepass")
        hashed.update(b"%d:%b" % (len(data), data))
    return base64.urlsafe_b64encode(hashed.digest()).decode()[:DIGEST_LETTERS]


class GradebookStore(Store):
    """The file gradebooks.json in the data folder."""

    kind = "gradebooks"
    afresh = "marks that differ from the computed ones are kept"

    def __init__(self, warn: Warn) -> None:
        self.files: dict[str, dict[str, str]] = {}
        """The `FIELDS` for the digest of each path. The file that was written last comes last."""
        super().__init__(warn)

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


class Confirmations:
    """Whose a name or a hand-in is, as the teacher said with --same in any run.

    They are one more entry of the store. Its cells are pairs: what was handed in, and whose it is.
    """

    KEY = digest("--same")

    def __init__(self, names: Iterable[str], warn: Warn) -> None:
        self._store = GradebookStore(warn)
        self._names = {digest(name): name for name in names}
        cells = _digests_in(self._store.files.get(self.KEY, {}).get("cells", ""))
        self._owners = dict(zip(cells[::2], cells[1::2], strict=False))
        self._was_used = False

    def owner(self, *what: str) -> str:
        """Empty if nothing was said, or that student is not on this roster."""
        name = self._names.get(self._owners.get(digest(*what), ""), "")
        self._was_used |= bool(name)
        return name

    def note(self, owner: str, *what: str) -> None:
        self._owners[digest(*what)] = digest(owner)
        self._was_used = True

    def save(self) -> None:
        """Also if they were only looked up, since the store forgets its oldest entries."""
        if self._was_used:
            cells = "".join(what + owner for what, owner in self._owners.items())
            self._store.keep(self.KEY, dict.fromkeys(FIELDS, "") | {"cells": cells})


def _digests_in(cells: str) -> list[str]:
    return [cells[start : start + DIGEST_LETTERS] for start in range(0, len(cells), DIGEST_LETTERS)]


def _path_key(path: Path) -> str:
    return digest(os.path.normcase(os.path.realpath(path)))


class LastWrite:
    """What was last written to one path, and what is being written to it now.

    `subject` says what the marks are for, such as the assignment's code.
    """

    def __init__(self, path: Path, subject: str, warn: Warn) -> None:
        self._store = GradebookStore(warn)
        self.path = path
        self._key = _path_key(path)
        self._subject = digest(subject)
        self._last = self._store.files.get(self._key, dict.fromkeys(FIELDS, ""))
        self._last_cells = set(_digests_in(self._last["cells"]))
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

    def note(self, row: str, heading: str, value: str | int) -> None:
        """This cell is ours, and may be replaced next time."""
        if value != "":
            self._new_cells.add(digest(row, heading, normalised(value)))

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
        self._store.keep(self._key, both)
        write_bytes(self.path, data)
        self._store.keep(self._key, new)
