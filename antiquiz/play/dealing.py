"""Dealing rounds from a deck: an input, then one unused shot of it, and only then a hint."""

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..core.game import Game
from ..devices.deck import Stack
from ..errors import OutOfShots

# A seed is a list of numbers. These follow the user's own, so that no two uses share their chance.
ROUND_STREAM = 0
AUTOPLAY_STREAM = 2
GUESS_STREAM = 3
LARGEST_SEED = 10**15


class Dealt(NamedTuple):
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


def _rounds_by_pile(stack: Stack, inputs: Array, shuffler: "np.random.Generator") -> Array:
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
