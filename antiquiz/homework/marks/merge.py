"""Putting new marks into a file that the teacher may have edited: a gradebook or an export's copy.

Each cell is compared with what we last wrote into it, and with its new value:

1. A cell that is empty, or still holds what we wrote, takes the new value.
2. Any other cell is the teacher's, and stays. They are told of each mark that differs from ours.
3. With --overwrite, a computed mark replaces a typed one. Their other cells stay even so.
4. With no record of what we wrote, a cell counts as ours if it agrees with the new value.
5. A student who has a mark but no hand-in this time keeps that mark, and the teacher is told.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

from ...render.phrases import counted
from .csv_file import normalised
from .last_write import LastWrite, Warn

MOST_LISTED = 20

Left = TypeVar("Left")
Right = TypeVar("Right")


class Merge:
    """Applies those rules to one file, and gathers what the teacher should hear of."""

    def __init__(self, record: LastWrite, overwrite: bool) -> None:
        self.record = record
        self.overwrite = overwrite
        self.without_handin: list[str] = []
        """The students of rule 5."""
        self.corrected: dict[str, str] = {}
        """The whole marks that the teacher gave in place of ours, by name."""
        self._differing: dict[str, list[str]] = defaultdict(list)

    def may_replace(self, held: str, new: str | int, is_ours: bool, is_mark: bool = True) -> bool:
        """Whether a cell takes the new value, by rules 1 to 4."""
        if not held or is_ours or (is_mark and self.overwrite):
            return True
        return not self.record.knows_subject and normalised(held) == normalised(new)

    def keep(self, name: str, held: str, computed: str | int, heading: str = "") -> None:
        """Note that this student's mark stays, if it differs from the computed one."""
        if normalised(held) != normalised(computed):
            self._differing[name].append(f"{heading} {held:.30} (computed {computed})".lstrip())

    def report(self, warn: Warn, is_guess: bool) -> None:
        """`is_guess` tells that marks were taken as typed only for lack of a record."""
        path = self.record.path
        if self._differing:
            students = counted(len(self._differing), "student")
            start = f"{path} keeps marks that differ from the computed ones, for {students}:"
            lines = [f"{name}: {', '.join(marks)}" for name, marks in self._differing.items()]
            remedy = "--overwrite replaces them."
            if is_guess:
                remedy = (
                    f"This computer has no record of which were typed, so all are kept. {remedy}"
                )
            warn("\n  ".join([start, first_few(lines, "\n  ")]) + f"\n{remedy}")
        if self.without_handin:
            warn(
                f"{path} keeps the earlier marks of those with no hand-in this time: "
                f"{first_few(self.without_handin)}. Choose another --csv for a file without them."
            )


def first_few(names: Sequence[str], separator: str = "; ") -> str:
    """The names in a row, or the first of many."""
    shown = list(names[:MOST_LISTED])
    if len(names) > MOST_LISTED:
        shown.append(f"and {len(names) - MOST_LISTED:,} more")
    return separator.join(shown)


def paired(
    left: Sequence[Left],
    right: Sequence[Right],
    keys: Iterable[tuple[Callable[[Left], Hashable], Callable[[Right], Hashable]]],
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
