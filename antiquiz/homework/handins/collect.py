"""Finding the hand-ins among the files, folders and zips that a teacher names.

What cannot be marked is named, with whose it is, and never stops the rest from being marked.
"""

import glob
import io
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import IO

from ...errors import Damaged, InputError, NewerFormat, located
from ...files.reading import MEGABYTE, decode, unreadable
from ...plain.terminal import STATUS
from ...render.phrases import counted, printable
from ..assignment import Assignment, Bank
from ..handin import KIND, LARGEST_MEGABYTES, HandIn, OtherLessons, parse_handin
from ..roster.roster import Student
from . import contents, zips
from .typed import typed_table
from .uploaders import Uploaders
from .zips import INNER_FILES, INNER_MEGABYTES, MAX_FILES, Allowance, Member

MOST_PROBLEMS_PER_ZIP = 5
"""Of a student's own zip, which may hold a whole folder of other things."""
MOST_PASTED = 10


def collect(
    paths: Sequence[Path], students: Sequence[Student], own: Bank | None, task: Assignment | None
) -> "Collected":
    """`own` is what --lessons gave, and `task` what --code gave."""
    collected = Collected(students, own, task)
    named = {os.path.realpath(path) for path in paths}
    for path in files_in(paths):
        if os.path.isfile(path):
            file = _OnDisk(path, named=os.path.realpath(path) in named)
            collected.add(_Found(file, str(path), path.parts))
        else:
            collected.problems.append(f"{path}: there is no such file. Check the path.")
    # A student who sent their working beside their answers is not unmarked.
    for handin in collected.handins:
        collected.unmarked.pop(handin.uploader or handin.name, None)
    return collected


# Files on disk


def files_in(paths: Sequence[Path]) -> list[Path]:
    """The files named and those in the folders named, each once even if links lead to it."""
    files = []
    for path in paths:
        for match in _matches(path):
            for file in _files_under(match):
                files.append(file)
                if len(files) > MAX_FILES:
                    limit = f"There are over {MAX_FILES:,} files, which is the limit."
                    raise InputError(f"{limit} Name the folder of the hand-ins.")
    by_real_path = {os.path.realpath(file): file for file in files}
    return list(by_real_path.values())


def _matches(path: Path) -> list[Path]:
    """What * and ? stand for, which cmd and PowerShell leave to us. Else the path itself."""
    if os.path.lexists(path):
        return [path]
    pattern = str(path).replace("[", "[[]")  # in cmd a bracket is only a bracket
    matches = [Path(match) for match in sorted(glob.glob(pattern))]
    return [match for match in matches if not zips.is_hidden(match.name)] or [path]


def _files_under(path: Path) -> Iterator[Path]:
    """A file itself, or the files in a folder at any depth, except hidden ones."""
    if not os.path.isdir(path):
        yield path
        return
    for folder, subfolders, names in os.walk(path):
        visible = [name for name in subfolders if not zips.is_hidden(name)]
        subfolders[:] = sorted(visible)  # os.walk enters only those that are left in its list
        for name in sorted(names):
            if not zips.is_hidden(name):
                yield Path(folder, name)


@dataclass(frozen=True)
class _OnDisk:
    """A file on disk, which can be asked what a file in a zip can."""

    path: Path
    named: bool
    """The teacher named this file, and not just its folder."""

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        try:
            with self.path.open("rb") as file:
                yield file
        except OSError as error:
            raise unreadable(self.path, error) from error

    @property
    def size(self) -> int:
        with self.opened() as file:
            return file.seek(0, os.SEEK_END)

    @property
    def modified(self) -> datetime:
        with self.opened() as file:
            return datetime.fromtimestamp(max(0, os.fstat(file.fileno()).st_mtime), UTC)

    def read(self, most: int) -> bytes:
        with self.opened() as file:
            return file.read(most)


# Reading each file


@dataclass(frozen=True)
class _Found:
    file: _OnDisk | Member
    source: str
    parts: tuple[str, ...]
    """Its folders, the zips around it and its name."""
    uploader: str = ""


class Collected:
    """What the files have given so far."""

    def __init__(
        self, students: Sequence[Student], own: Bank | None, task: Assignment | None
    ) -> None:
        self.handins: list[HandIn] = []
        self.problems: list[str] = []
        """For each file that cannot be marked, its name and the reason."""
        self.unmarked: dict[str, str] = {}
        """For a name on the roster, a remark such as "handed in a scan or photo"."""
        self._own = own
        self._roster_names = {student.name for student in students}
        self._uploaders = Uploaders(students)
        self._table_in = partial(typed_table, students=students, own=own, task=task)
        self._count = 0

    def add(self, found: _Found) -> None:
        self._count += 1
        STATUS.if_slow(f"File {self._count:,}")
        if not found.uploader:
            found = replace(found, uploader=self._uploaders.by_platform(found.parts))
        try:
            head = found.file.read(contents.HEAD)
            contents.refuse_other_kinds(head, found.parts[-1])
            if head.startswith(zips.ZIP_STARTS):
                self._add_zip(found, head)
            elif not contents.EMPTY_ONLINE_TEXT.fullmatch(head):
                self._add_text(found, _whole(found.file, LARGEST_MEGABYTES, head))
        except InputError as error:
            self._refuse(found, error)

    def _add_zip(self, found: _Found, head: bytes) -> None:
        earlier = len(self.problems)
        with _members(found, head) as members:
            contents.refuse_office_zip({"/".join(member.parts) for member in members}, head)
            if not members:
                raise InputError("is a zip with no files in it. Ask for it again.")
            for member in members:
                source = "/".join([found.source, *map(_one_line, member.parts)])
                self.add(_Found(member, source, found.parts + member.parts, found.uploader))

        unlisted = len(self.problems) - earlier - MOST_PROBLEMS_PER_ZIP
        if found.uploader and unlisted > 1:
            others = counted(unlisted, "more file")
            self.problems[-unlisted:] = [f"{found.source}: holds {others} that cannot be marked."]

    def _add_text(self, found: _Found, data: bytes) -> None:
        """A hand-in as it was saved, a hand-in among other text, or a table of typed answers."""
        try:
            self._add_handin(found, data)
            return
        except (OtherLessons, NewerFormat):
            raise
        except InputError as error:
            fault = error

        try:
            text = decode(data)
        except InputError:
            text = ""
        pasted = contents.pasted_handins(text)
        for record in pasted[-MOST_PASTED:]:
            self._add_handin(found, record)
        if pasted:
            return
        # Only a teacher types a table, since it can speak for any student.
        if not found.uploader and self._add_table(found, data):
            return
        if found.parts[-1].lower().endswith((".csv", ".tsv")):
            remedy = "A table needs a column of names and Q1, Q2, …, and must be the teacher's."
            raise InputError(f"is not a table of typed answers. {remedy}")
        if found.uploader and not text.lstrip().startswith("{"):
            remedy = "Ask for the file that the sheet saves, or type its answers into the table."
            raise InputError(f"holds no antiquiz {KIND}. {remedy}")
        raise fault

    def _add_handin(self, found: _Found, data: bytes) -> None:
        handin = parse_handin(data, found.source, self._own)
        self.handins.append(replace(handin, uploader=found.uploader))

    def _add_table(self, found: _Found, data: bytes) -> bool:
        table = self._table_in(data)
        if table is None:
            return False
        saved = found.file.modified
        for row in table.answered_rows(named=isinstance(found.file, _OnDisk) and found.file.named):
            source = f"{found.source}: line {row.first_line}"
            try:
                with located(source):
                    self.handins.append(table.handin(row, source, saved))
            except InputError as error:
                self._remark(table.name(row), "typed answers could not be read")
                self.problems.append(printable(str(error)))
        return True

    def _refuse(self, found: _Found, error: InputError) -> None:
        reason = str(error)
        owner = found.uploader or self._uploaders.by_name_in(found.parts)
        if owner:
            fault, _, remedy = reason.partition(". ")
            reason = f"{fault.rstrip('.')} (from {_one_line(owner)}). {remedy}".strip()
        self.problems.append(f"{found.source}: {reason}")

        if isinstance(error, contents.Unmarkable):
            self._remark(owner, f"handed in {error.kind}")
        elif isinstance(error, Damaged):
            self._remark(owner, "handed in a damaged file")
        else:
            self._remark(owner, "handed in a file that could not be marked")

    def _remark(self, name: str, remark: str) -> None:
        if name in self._roster_names:
            self.unmarked.setdefault(name, remark)


def _whole(file: _OnDisk | Member, megabytes: int, head: bytes) -> bytes:
    if len(head) < contents.HEAD:
        return head
    if file.size > megabytes * MEGABYTE:
        raise InputError(f"is larger than the limit of {megabytes} MB. Is it the right file?")
    return file.read(megabytes * MEGABYTE)


@contextmanager
def _members(found: _Found, head: bytes) -> Iterator[list[Member]]:
    """A student's own zip has lower limits than a download, so that it cannot use those up."""
    if isinstance(found.file, Member):
        data = _whole(found.file, INNER_MEGABYTES, head)
        inner = Allowance(INNER_FILES, INNER_MEGABYTES, found.file.allowance)
        with zips.opened(io.BytesIO(data), inner) as members:
            yield members
        return
    allowance = Allowance(INNER_FILES, INNER_MEGABYTES) if found.uploader else Allowance()
    with found.file.opened() as file, zips.opened(file, allowance) as members:
        yield members


def _one_line(name: str) -> str:
    return printable(name).replace("\n", " ")
