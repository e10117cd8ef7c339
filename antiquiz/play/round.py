"""One round: what was sent, measured, hinted and guessed, and how it is dealt from a deck."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from ..core.arrays import Array
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import Probabilities, probabilities
from ..core.tolerances import NEVER
from ..devices.deck import Source, Stack
from ..errors import OutOfShots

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


@dataclass(frozen=True, eq=False)
class Round:
    """`input`, `outcome`, `hint` and `guess` are x, z, s and y: places in the game's lists.

    Each repaint scores all rounds. With the cached properties 300 take 2 ms, and without them 37.
    """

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
    def nu_chance(self) -> float:
        """What ν wins in the long run with this round's measurement."""
        return self.probabilities.with_hint

    @property
    def lost_measuring(self) -> float:
        """How much less ν wins in the long run with this round's measurement than with the best."""
        return self.optimum - self.nu_chance

    @property
    def forbidden(self) -> bool:
        """Whether only noise can have given this outcome."""
        return bool(self.probabilities.likelihood[self.input, self.outcome] < NEVER)


# Dealing rounds from a deck: an input, then one unused shot of it, and only then a hint.

# A seed is a list of numbers. These follow the user's own, so that no two uses share their chance.
ROUND_STREAM = 0
AUTOPLAY_STREAM = 2
GUESS_STREAM = 3
LARGEST_SEED = 10**15


@dataclass(frozen=True, eq=False)
class Dealt:
    """Rounds that share a circuit and an outcome. `hints[s]` counts those that got hint s."""

    pile: int
    input: int
    outcome: int
    hints: Array


def new_seed() -> int:
    return random.SystemRandom().randrange(10**9)


def deal(game: Game, stack: Stack, rounds: int, seed: Sequence[int]) -> list[Dealt]:
    """Deal this many rounds, and take their shots out of the stack.

    Rounds that are alike are counted together, so ten million cost no more than a hundred.
    """
    # Inputs and hints have a generator of their own. So one seed gives a whole class the same
    # ones, whatever each player measures.
    dealer = np.random.default_rng([*seed, 0])
    shuffler = np.random.default_rng([*seed, 1])

    inputs = dealer.multinomial(rounds, game.priors)
    demand = _rounds_by_pile(stack, inputs, shuffler)
    if (demand > stack.counts.sum(axis=1)).any():
        raise _too_few_shots(game, stack, rounds)

    dealt = []
    for pile in np.flatnonzero(demand):
        x = int(stack.inputs[pile])
        shots = shuffler.multivariate_hypergeometric(stack.counts[pile], demand[pile])
        stack.counts[pile] -= shots
        for reading in np.flatnonzero(shots):
            outcome = int(stack.readings[pile, reading])
            hints = dealer.multinomial(shots[reading], game.alpha[x])
            dealt.append(Dealt(int(pile), x, outcome, hints))
    return dealt


def _rounds_by_pile(stack: Stack, inputs: Array, shuffler: np.random.Generator) -> Array:
    """Share each input's rounds among its circuits. This is the coin that picks the axis."""
    demand = np.zeros(len(stack.inputs), dtype=int)
    for x in np.flatnonzero(inputs):
        piles = stack.inputs == x
        weights = stack.weights[piles]
        demand[piles] = shuffler.multinomial(inputs[x], weights / weights.sum())
    return demand


def _too_few_shots(game: Game, stack: Stack, rounds: int) -> OutOfShots:
    left = stack.rounds_left(game)
    measurement = f"the {stack.measurement.name} measurement"
    if left:
        return OutOfShots(
            f"The deck is good for {left:,} rounds, not {rounds:,}, of {measurement}."
        )
    return OutOfShots(f"The deck is spent for {measurement}.")
