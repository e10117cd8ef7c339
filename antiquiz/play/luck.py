"""How many rounds some guesses should win, given the outcomes and hints that they were made on."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from .round import Round

TAIL = 0.025
"""The chance that is left out at either end of the usual wins."""


def expected_wins(rounds: Sequence[Round]) -> float:
    """Σ P(the guess is right | z, S), over the rounds."""
    return sum(played.chance_of_guess for played in rounds)


def chances_of_wins(rounds: Sequence[Round]) -> Array:
    """[w]: the chance of w wins. It is the coefficient of tʷ in Π (1 − p + p·t) over the rounds."""
    chances = np.ones(1)
    for played in rounds:
        chance = played.chance_of_guess
        chances = np.convolve(chances, [1 - chance, chance])
    return chances


def usual_wins(rounds: Sequence[Round]) -> tuple[int, int]:
    """The fewest and the most wins of a range that holds at least 19 times in 20."""
    at_most = np.cumsum(chances_of_wins(rounds))
    fewest, most = np.searchsorted(at_most, [TAIL, 1 - TAIL])
    return int(fewest), int(most)
