"""Whose a file is, as told by the name that Canvas or Moodle gave it, or by a name in its path."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import PurePosixPath

from ..names import plain_words, run_together
from ..roster.roster import Student
from .zips import as_utf8

# "Ada Alpha_512_assignsubmission_file_" is a folder, or the start of a file's name. The number is
# the student's in this assignment only. In anonymous marking the name is "Participant".
MOODLE = re.compile(r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_")
# "alphaada_LATE_1000_77_week3-1.json" has the student's ID, the file's ID and the file's own name,
# which gets -1 or -2 if it is sent again. Online text is "alphaada_1000_text.html".
CANVAS_END = r"_(?:\d+_.|(?:text|link)\.html$)"
CANVAS = re.compile(rf"(?P<name>[^\s_A-Z]+(?:_[^\s_A-Z\d]+)*?)_(?:LATE_)?(?P<id>\d+){CANVAS_END}")
CANVAS_ANONYMOUS = re.compile(rf"(?:LATE_)?(?P<name>anon_[A-Za-z0-9]+){CANVAS_END}")
CANVAS_LATE = re.compile(r"(?:[^\s_A-Z\d]+_)*LATE_(?:\d+|anon)_")
# Cameras and scanners name files much as Canvas does, as in scan_20260301_0001_a.pdf.
DATE = re.compile(r"20\d\d(?:[01]\d[0-3]\d)?")
# How Windows may take the names in a zip when it unpacks one.
DOS_ENCODINGS = ("cp437", "cp850", "cp852", "cp866")
MOST_WORDS_IN_A_NAME = 8


class Uploaders:
    """Finds students by the paths of files. `parts` is always a file's folders and its name."""

    def __init__(self, students: Sequence[Student]) -> None:
        self._by_name: dict[str, set[Student]] = defaultdict(set)
        self._by_id: dict[str, set[Student]] = defaultdict(set)
        self._by_surname: dict[str, set[Student]] = defaultdict(set)
        for student in students:
            words = plain_words(student.given_name)
            # Canvas runs the last name and the first together, and each may have several words.
            for key in run_together(student.given_name):
                self._by_name[key].add(student)
            if words:
                self._by_surname[words[-1]].add(student)
            for identifier in student.ids:
                self._by_id[_key(identifier)].add(student)

    def by_platform(self, parts: Sequence[str]) -> str:
        """The name on the roster, or else as the path gives it. Empty if no platform named it.

        The outermost name counts, since a student chooses those inside it.
        """
        for place, part in enumerate(parts, 1):
            name = self._from_moodle(part) or self._from_canvas(part, is_file=place == len(parts))
            if name:
                return name
        return ""

    def by_name_in(self, parts: Sequence[str]) -> str:
        """The one student whom the file's own name, or else the nearest folder's, mentions."""
        stem = PurePosixPath(parts[-1]).stem
        for part in (stem, *reversed(parts[:-1])):
            words = plain_words(part)
            mentioned = self._mentioned(words)
            if len({_key(student.given_name) for student in mentioned}) > 1:
                return ""
            if name := _only(self._narrowed(mentioned, words)):
                return name
        key = _key(stem)
        by_login = None if key.isdecimal() else self._by_id.get(key)  # 1.jpg is just a first page
        return _only(by_login or self._by_surname.get(key, set()))

    def _from_moodle(self, part: str) -> str:
        found = MOODLE.match(part)
        if not found:
            return ""
        name = _mended(found["name"]).replace("_", " ")
        words = plain_words(name)
        participant = f"{name} {found['number']}"
        # A site may put a group or a login before the name. Its grading worksheet lists each
        # student as "Participant 512".
        named = self._by_name.get("".join(words)) or self._mentioned(words)
        numbered = [f"Participant {found['number']}", participant]
        if not named:
            named = self._with_id(numbered)
        on_roster = _only(self._narrowed(named, [*numbered, found["number"], *words], name))
        is_anonymous = len(words) == 1 and not named
        return on_roster or (participant if is_anonymous else name)

    def _from_canvas(self, part: str, is_file: bool) -> str:
        if anonymous := CANVAS_ANONYMOUS.match(part):
            return anonymous["name"]
        found = CANVAS.match(part)
        if not found:
            return ""
        name = _mended(found["name"])
        named = self._by_name.get(_key(name))
        if named:
            return _only(self._narrowed(named, [found["id"]])) or name
        has_digits = any(character.isdigit() for character in name)
        if has_digits or not is_file:
            return ""
        on_roster = _only(self._with_id([found["id"]]))
        return on_roster or ("" if DATE.fullmatch(found["id"]) else name)

    def _mentioned(self, words: list[str]) -> set[Student]:
        """Those whose whole name is among these words. A name inside a longer one gives way."""
        mentioned: set[Student] = set()
        reached = 0
        for start in range(len(words)):
            furthest = min(len(words), start + MOST_WORDS_IN_A_NAME)
            for end in range(furthest, max(start, reached), -1):
                if named := self._by_name.get("".join(words[start:end])):
                    mentioned |= named
                    reached = end
                    break
        return mentioned

    def _with_id(self, ids: Iterable[str]) -> set[Student]:
        return {student for text in ids for student in self._by_id.get(_key(text), ())}

    def _narrowed(self, named: set[Student], ids: list[str], spelling: str = "") -> set[Student]:
        """Of students with like names, those with one of these IDs, or else with this spelling."""
        if len(named) < 2:
            return named
        spelt_so = {student for student in named if student.given_name == spelling}
        return (named & self._with_id(ids)) or spelt_so


def moodle_numbers(parts: Sequence[str]) -> list[str]:
    """The participants' numbers that Moodle put into this path."""
    return [found["number"] for part in parts if (found := MOODLE.match(part))]


def _only(students: set[Student]) -> str:
    return next(iter(students)).name if len(students) == 1 else ""


def _key(text: str) -> str:
    return "".join(plain_words(text))


def _mended(name: str) -> str:
    for encoding in DOS_ENCODINGS:
        name = as_utf8(name, encoding)
    return name
