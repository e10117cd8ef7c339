"""A lesson's rounds that go on until the learner guesses well."""

from ..devices.backends import Backend
from ..play.round import Round
from ..play.session import Session
from .exhibit import Rounds


class Drill(Session):
    """After a guess that is not a best one, `streak` best guesses in a row are needed.

    They may not all be the same answer, or one key would get through in the end.
    With a `streak` of 0 any guesses will do.
    """

    def __init__(self, rounds: Rounds, backend: Backend, seed: int, streak: int) -> None:
        super().__init__(rounds.choice, backend, seed, rounds.freedom, rounds.count)
        self.length: int = rounds.count
        self.why_longer = ""
        """Why the last guess has added rounds, if it has."""
        self._streak = streak
        self._best_in_a_row: list[int] = []

    def guess(self, answer: int) -> Round:
        played = super().guess(answer)
        self.why_longer = ""
        if not self._streak:
            return played
        if not played.optimal:
            self._best_in_a_row.clear()
            self.length = max(self.length, self.rounds_played + self._streak)
            self.why_longer = f"Make {self._streak} best guesses in a row."
            return played
        self._best_in_a_row.append(answer)
        best_somewhere = played.probabilities.best.any(axis=(0, 1))
        one_key = len(set(self._best_in_a_row)) == 1 and best_somewhere.sum() > 1
        if self.finished and one_key:
            self.length += 1
            self.why_longer = "Always the same answer, so one more."
        return played
