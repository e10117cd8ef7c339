"""The stars and the best score that a learner has earned in each puzzle."""

from collections.abc import Callable
from typing import Any, Self

from ..files.records import Store

MOST_STARS = 3


class Stars(Store):
    kind = "stars"
    afresh = "the puzzles start afresh"

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._earned: dict[str, dict[str, Any]] = {}
        """For the key of each puzzle that was tried, its `stars` and its `best` score.

        Once the learner has asked for its answer, it also has `seen`.
        """
        super().__init__(warn)

    def of(self, key: str) -> int:
        if key not in self._earned:
            return 0
        return int(self._earned[key]["stars"])

    def best(self, key: str) -> float | None:
        """The highest score so far. None if the puzzle has not been tried."""
        if key not in self._earned:
            return None
        return float(self._earned[key]["best"])

    def has_seen_answer(self, key: str) -> bool:
        """The answer shows on request, or at three stars."""
        return self.of(key) == MOST_STARS or "seen" in self._earned.get(key, {})

    def is_unsolved(self, key: str) -> bool:
        return self.of(key) == 0 and not self.has_seen_answer(key)

    def see_answer(self, key: str) -> None:
        def mark() -> None:
            self._earned.setdefault(key, {"stars": 0, "best": 0.0})["seen"] = True

        self._change(mark)

    def record(self, key: str, stars: int, score: float) -> None:
        """Note a try. A worse one takes nothing away, and one after the answer adds nothing."""
        score = min(score, 1.0)  # rounding can leave a sure win just above 1

        def keep_the_better() -> None:
            if self.has_seen_answer(key):
                return
            most = max(stars, self.of(key))
            best = max(score, self.best(key) or 0.0)
            self._earned[key] = {"stars": most, "best": best}

        self._change(keep_the_better)

    def _add(self, other: Self) -> None:
        for key, theirs in other._earned.items():
            ours = self._earned.get(key, theirs)
            better = {name: max(ours[name], theirs[name]) for name in ("stars", "best")}
            self._earned[key] = theirs | ours | better

    def _take(self, record: dict[str, Any]) -> bool:
        earned = record.get("puzzles")
        if not isinstance(earned, dict):
            return False
        if not all(_is_sound(entry) for entry in earned.values()):
            return False
        self._earned = earned
        return True

    def _content(self) -> dict[str, Any]:
        return {"puzzles": self._earned}


def _is_sound(entry: object) -> bool:
    if not isinstance(entry, dict):
        return False
    stars = entry.get("stars")
    best = entry.get("best")
    if not isinstance(stars, int) or not isinstance(best, int | float):
        return False
    return 0 <= stars <= MOST_STARS and 0 <= best <= 1
