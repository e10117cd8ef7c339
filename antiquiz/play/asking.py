"""The game at its simplest: ask the qubit one of a few questions, and guess.

The outcomes are drawn by the Born rule, with no circuit, so that a newcomer never waits.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import probabilities
from ..core.tolerances import TIE
from ..errors import InputError

BATCH = 100


@dataclass(frozen=True)
class Questions:
    """What may be asked. Each measurement is named by its question, such as "up or down?"."""

    game: Game
    measurements: tuple[Measurement, ...]
    goal: float | None = None
    """The score to reach. Without one, each question is to be tried."""
    tip: str = ""


@dataclass(frozen=True)
class Asked:
    """One round. The numbers are places in the lists of the game and the measurement."""

    question: Measurement
    input: int
    outcome: int
    hint: int
    guess: int | None = None


class Asking:
    """A player's rounds. Once they guess well after a question, they may run a batch of it."""

    def __init__(self, questions: Questions, seed: int) -> None:
        self.questions = questions
        self.game = questions.game
        self.round: Asked | None = None
        """The round in progress or just played, until a batch puts it away."""
        self.by_hand: list[Asked] = []
        """The finished rounds that the player guessed in."""
        self.batches: dict[Measurement, list[Asked]] = {}
        """The last batch of each question that has had one."""
        self.learned: Measurement | None = None
        """The question of the last round, if its guess was a best one."""
        self._chance = np.random.default_rng(seed)

    @property
    def awaits_guess(self) -> bool:
        return self.round is not None and self.round.guess is None

    @property
    def done(self) -> bool:
        goal = self.questions.goal
        if goal is None:
            return len(self.batches) == len(self.questions.measurements)
        return any(self.score(question) > goal - TIE for question in self.batches)

    def score(self, question: Measurement) -> float:
        """What the best guesses win in the long run."""
        return probabilities(self.game, question).with_hint

    def best(self, asked: Asked) -> list[int]:
        """The best guess, with those that tie with it."""
        is_best = probabilities(self.game, asked.question).best[asked.outcome, asked.hint]
        return [int(y) for y in np.flatnonzero(is_best)]

    def won(self, asked: Asked) -> bool:
        return asked.guess is not None and bool(self.game.right[asked.input, asked.guess])

    def ask(self, question: Measurement) -> None:
        if self.awaits_guess:
            raise InputError("This qubit is spent. Make your guess.")
        self.round = self._deal(question)
        self.learned = None

    def guess(self, answer: int) -> None:
        if self.round is None or not self.awaits_guess:
            raise InputError("Ask the qubit first.")
        self.round = replace(self.round, guess=answer)
        self.by_hand.append(self.round)
        if answer in self.best(self.round):
            self.learned = self.round.question

    def run_batch(self) -> None:
        """Many more rounds with the last question, each with a best guess."""
        if self.learned is None:
            raise InputError("First play a round, and make the best guess in it.")
        dealt = [self._deal(self.learned) for _ in range(BATCH)]
        self.batches[self.learned] = [replace(each, guess=self.best(each)[0]) for each in dealt]
        self.round = None

    def _deal(self, question: Measurement) -> Asked:
        """The state first, then its outcome, and then a hint that depends on the state alone."""
        game = self.game
        x = self._chance.choice(len(game.inputs), p=game.priors)
        born = probabilities(game, question).likelihood[x]
        z = self._chance.choice(len(born), p=born / born.sum())
        s = self._chance.choice(len(game.hints), p=game.alpha[x])
        return Asked(question, int(x), int(z), int(s))
