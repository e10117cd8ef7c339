"""Which student on the roster a hand-in belongs to, when its name is not quite theirs."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from difflib import get_close_matches

from ..errors import InputError
from ..files.tables import normalised
from .handin import HandIn
from .handins.uploaders import moodle_numbers
from .marks.merge import GradebookStore, Warn, digest, digests_in
from .names import loose_key, name_key, run_together
from .roster.roster import Student

WRITTEN_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
MOST_COMPARED = 500
"""Spellings are compared with at most this many names, since each comparison is slow."""
WITH_ID = re.compile(r"(?P<name>.+) \((?P<id>[^()]+)\)")
"""How a sheet names one of two namesakes."""


class Confirmations:
    """Whose a name or a hand-in is, as the teacher said with --same in any run.

    They are one more entry of the store. Its cells are pairs: what was handed in, and whose it is.
    """

    KEY = digest("--same")

    def __init__(self, names: Iterable[str], warn: Warn) -> None:
        self._store = GradebookStore(warn)
        self._names = {digest(name): name for name in names}
        cells = digests_in(self._store.entry(self.KEY)["cells"])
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
            self._store.keep(self.KEY, self._store.entry(self.KEY) | {"cells": cells})


class ClassList:
    """`same` is what the teacher gave as --same. Each is "typed name=listed" or "file=listed"."""

    def __init__(self, students: Sequence[Student], same: Sequence[str], warn: Warn) -> None:
        self.students = {student.name: student for student in students}
        self.earlier = Confirmations(self.students, warn)
        self._exact = {name_key(name): name for name in self.students}
        self._loose: dict[str, list[str]] = defaultdict(list)
        self._by_word: dict[str, list[str]] = defaultdict(list)
        for student in students:
            for key in _spellings(student.name) | _spellings(student.given_name):
                self._loose[key].append(student.name)
            for word in _words(student.given_name):
                self._by_word[word].append(student.name)

        self._confirmed = dict(self._pair(pair) for pair in same)
        self.unused = dict.fromkeys(self._confirmed)
        """The names and files in --same that no hand-in has had."""
        self._as_file = {path_parts(typed): typed for typed in self._confirmed}
        self._as_name = {}
        for typed in self._confirmed:
            with suppress(InputError):  # a long path is no name
                self._as_name[name_key(typed)] = typed

    def _pair(self, pair: str) -> tuple[str, str]:
        typed, _, listed = pair.rpartition("=")
        if not typed.strip() or not listed.strip():
            raise InputError('Write --same as "the name typed=the name on the roster".')
        candidates = self.alike(listed)
        name = self._exact.get(name_key(listed))
        if name is None and len(candidates) != 1:
            remedy = "Give the roster with --roster, and the name as it is on the sheet."
            raise InputError(f'"{listed.strip()}" in --same is not one student. {remedy}')
        return typed.strip(), name or candidates[0]

    def alike(self, name: str) -> list[str]:
        """The students of whose name this is a spelling."""
        found = {listed for key in _spellings(name) for listed in self._loose.get(key, [])}
        return sorted(found)

    def whose(self, handin: HandIn) -> str:
        """The name on the roster. Empty unless there is just one student that it can be."""
        typed = self._in_same(handin)
        if not typed:
            return self._remembered(handin) or self.renamed(handin) or self._by_name(handin)
        self.unused.pop(typed, None)
        owner = self._confirmed[typed]
        # Remember this very hand-in, and also its name if it was the name that was confirmed.
        self.earlier.note(owner, *_fingerprint(handin))
        if typed == self._as_name.get(name_key(handin.name)):
            self.earlier.note(owner, name_key(handin.name))
        return owner

    def _by_name(self, handin: HandIn) -> str:
        exact = self._exact.get(name_key(handin.name), "")
        if exact and handin.uploader in ("", exact):
            return exact
        alike = self.alike(handin.name)
        if handin.uploader in alike:  # the platform knows which of two like names it is
            return handin.uploader
        return exact or (alike[0] if len(alike) == 1 else "")

    def renamed(self, handin: HandIn) -> str:
        """Whose it is, if the sheet was made from a list that calls the student something else.

        Two lists may tell namesakes apart by different IDs, and one of them may be anonymous.
        """
        if name_key(handin.name) in self._exact:
            return ""
        uploader = self.students.get(handin.uploader)
        if uploader and (_is_anonymous(uploader) or handin.name in uploader.ids):
            return uploader.name
        with_id = WITH_ID.fullmatch(handin.name)
        if not with_id:
            return ""
        namesakes = self.alike(with_id["name"])
        for name in namesakes:
            if normalised(with_id["id"]) in map(normalised, self.students[name].ids):
                return name
        if not uploader or uploader.name not in namesakes:
            return ""
        # If one of two namesakes has left the roster, the platform's name fits the other as well.
        has_their_number = uploader.participant in moodle_numbers(path_parts(handin.source))
        return uploader.name if len(namesakes) > 1 or has_their_number else ""

    def _remembered(self, handin: HandIn) -> str:
        owner = self.earlier.owner(*_fingerprint(handin))
        if owner or self.alike(handin.name):
            return owner
        owner = self.earlier.owner(name_key(handin.name))
        return owner if handin.uploader in ("", owner) else ""

    def _in_same(self, handin: HandIn) -> str:
        """What stands for this hand-in in --same: the end of its path, or else its name."""
        parts = path_parts(handin.source)
        for start in range(len(parts)):
            if parts[start:] in self._as_file:
                return self._as_file[parts[start:]]
        return self._as_name.get(name_key(handin.name), "")

    def likely(self, handin: HandIn, missing: Collection[str]) -> list[str]:
        """The students whom a name that is not on the roster most probably means."""
        if handin.uploader:
            return [handin.uploader]
        shared: dict[str, int] = defaultdict(int)
        for word in _words(handin.name):
            for name in self._by_word.get(word, [])[:MOST_COMPARED]:
                shared[name] += 1
        if shared:
            most = max(shared.values())
            return [name for name, count in shared.items() if count == most]
        if len(missing) > MOST_COMPARED:
            return []
        by_key = {loose_key(name): name for name in missing}
        return [by_key[key] for key in get_close_matches(loose_key(handin.name), by_key, n=1)]


def _is_anonymous(student: Student) -> bool:
    """Whether their name is only Moodle's number for them, such as "Participant 16"."""
    numbers = re.findall(r"\d+$", student.name)
    return any(f"Participant {number}" in student.ids for number in numbers)


def _fingerprint(handin: HandIn) -> list[str]:
    """What tells a hand-in from any other, even from a classmate's copy of it."""
    origin = handin.uploader or "/".join(path_parts(handin.source)[-2:])
    return [origin, handin.name, handin.assignment.code, *handin.answers]


def path_parts(source: str) -> tuple[str, ...]:
    return tuple(source.replace("\\", "/").split("/"))


def _spellings(name: str) -> set[str]:
    """Keys of which two spellings of one name have at least one in common.

    Words may also be run together, as in "Annemarie" or "王小明", and ü may be written as ue.
    """
    keys = set()
    for spelling in (name, name.lower().translate(WRITTEN_OUT)):
        keys.add(loose_key(spelling))
        keys |= run_together(spelling)
    return keys


def _words(name: str) -> set[str]:
    """Initials are left out, since too many names share them."""
    keys = {loose_key(word) for word in name.replace("-", " ").split()}
    return {key for key in keys if len(key) > 1}
