"""One round: what was sent, measured, hinted and guessed, and how far it has got."""

from enum import IntEnum
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import Probabilities, probabilities
from ..devices.deck import Source
from ..immutable import Immutable
from ..tolerances import NEVER

NO_GUESS = -1


class Phase(IntEnum):
    """What a round waits for. The values are the step numbers that players see; 3 is the hint."""

    MEASURE = 1
    """The player picks a measurement."""
    OUTCOME = 2
    """The outcome is shown, and the hint is not."""
    GUESS = 4
    """The hint is shown too."""
    RESULT = 5
    """The guess is made, and the state is shown."""


class Round(Immutable, eq=False):
    """`input`, `outcome`, `hint` and `guess` are x, z, s and y: places in the game's lists."""

    game: Game
    measurement: Measurement
    optimum: float
    """The best chance to win in this game, with any measurement."""
    source: Source
    pile: int
    """Which of the measurement's circuits gave the shot."""
    input: int
    outcome: int
    hint: int
    guess: int = NO_GUESS

    @property
    def probabilities(self) -> Probabilities:
        return probabilities(self.game, self.measurement)

    @cached_property
    def chances(self) -> Array:
        """[y]: P(y is right | z, S)."""
        return np.array(self.probabilities.posterior[self.outcome, self.hint])

    @cached_property
    def best(self) -> list[int]:
        """The optimal guess, with those that tie with it."""
        is_best = self.probabilities.best[self.outcome, self.hint]
        return [int(y) for y in np.flatnonzero(is_best)]

    @property
    def in_play(self) -> list[int]:
        """The answers that the hint has left."""
        excluded = self.game.hints[self.hint].excluded
        return [y for y, answer in enumerate(self.game.answers) if answer not in excluded]

    @property
    def optimal(self) -> bool:
        return self.guess in self.best

    @property
    def nu(self) -> int:
        """ν's guess. In a tie it sides with the player, so a perfect player never trails it."""
        if self.optimal:
            return self.guess
        return self.best[0]

    @cached_property
    def given_up(self) -> float:
        """How much less likely the guess was to be right than a best guess."""
        return float(self.chances[self.nu] - self.chances[self.guess])

    @property
    def chance_of_guess(self) -> float:
        """P(the guess is right | z, S)."""
        return min(float(self.chances[self.guess]), 1.0)

    @cached_property
    def won(self) -> bool:
        return bool(self.game.right[self.input, self.guess])

    @cached_property
    def nu_won(self) -> bool:
        return bool(self.game.right[self.input, self.nu])

    @cached_property
    def allowed(self) -> float:
        """What ν wins in the long run with this round's measurement."""
        return self.probabilities.with_hint

    @property
    def lost_measuring(self) -> float:
        """How much less ν wins in the long run with this round's measurement than with the best."""
        return self.optimum - self.allowed

    @property
    def forbidden(self) -> bool:
        """Whether only noise can have given this outcome."""
        return bool(self.probabilities.likelihood[self.input, self.outcome] < NEVER)
