"""The score of every single axis in a game whose states lie on the usual Bloch circle.

One measurement gives them all: the fan, a fair choice among the 180 axes at whole degrees. Its
outcome z points z degrees clockwise from the top, so the axis at z has the outcomes z and z + 180.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations

import numpy as np

from ..core.arrays import Array
from ..core.bloch import PAULI, bloch_vector, on_circle
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import Probabilities, probabilities, shot_scores, success
from ..core.tolerances import SAME, TIE

HALF_TURN = 180


@cache
def fan() -> Measurement:
    directions = range(2 * HALF_TURN)
    return Measurement(directions, [on_circle(degrees) / HALF_TURN for degrees in directions])


@dataclass(frozen=True)
class Landscape:
    game: Game

    @cached_property
    def tables(self) -> Probabilities:
        return probabilities(self.game, fan())

    @cached_property
    def scores(self) -> Array:
        """[degrees]: the score of each axis from 0° to 179°."""
        return axis_scores(self.tables.wins)

    @cached_property
    def average(self) -> float:
        """The score of an axis that is picked at random."""
        return float(self.scores.mean())

    def at(self, degrees: float) -> float:
        """The score of the axis at the nearest whole degree."""
        return float(self.scores[round(degrees) % HALF_TURN])

    @cached_property
    def best_axes(self) -> list[float]:
        """The exact angles of all the axes that tie for the highest score, from 0° up to 180°.

        Keep the guesses that ν makes with some axis, and let A and B be the operators of its two
        outcomes: Σₓ E(x) P(those guesses win | x). The axis u then scores
        (tr(A + B) + u·pull)/2, with pull = tr σ(A - B). That is largest along the pull.
        """
        operators = np.einsum("xz,xij->zij", shot_scores(self.game, fan()), self.game.ensemble)
        plus = operators[:HALF_TURN]
        minus = operators[HALF_TURN:]
        pulls = np.einsum("kij,zji->zk", PAULI, plus - minus).real
        traces = np.einsum("zii->z", plus + minus).real
        peaks = (traces + np.linalg.norm(pulls, axis=1)) / 2
        angles = set()
        for degrees in highest(peaks):
            angle = round(angle_of(pulls[degrees]) % HALF_TURN, 6)
            angles.add(angle % HALF_TURN)  # rounding may have made it 180°
        return sorted(angles)

    @cached_property
    def highest_score(self) -> float:
        """The score of the best axis, which need not lie at a whole degree."""
        return success(self.game, Measurement.along(self.best_axes[0]))

    def bets_on_one_hint(self) -> list[tuple[str, int]]:
        """Each hint of a table, with an axis that would be best if that hint were sure to come.

        If the outcome matters after one hint only, to plan for that hint is no bet.
        """
        if self.game.exclude is not None:
            return []
        bets = []
        for s, hint in enumerate(self.game.hints):
            scores = axis_scores(self.tables.wins[:, [s]])
            if np.ptp(scores) > SAME:
                bets += [(hint.name, axis) for axis in highest(scores)]
        if len({name for name, _ in bets}) == 1:
            return []
        return bets

    @cached_property
    def rough_arrows_score(self) -> float:
        """The highest score of three arrows at multiples of 10°. It is quick, and a little low."""
        arrows, weights = _rough_arrows()
        worth = HALF_TURN * self.tables.wins.max(axis=2).sum(axis=1)  # of an arrow of weight 1
        return float((weights * worth[arrows]).sum(axis=1).max())


@cache
def _rough_arrows() -> tuple[Array, Array]:
    """[set, 3]: the degrees and the weights of `arrow_weights`, for thousands of sets at once."""
    arrows = np.array(list(combinations(range(0, 360, 10), 3)))
    u, v, w = arrows.T
    gaps = np.column_stack([w - v, u + 360 - w, v - u])  # each lies across from its arrow
    balanced = gaps.max(axis=1) < HALF_TURN
    sines = np.sin(np.radians(gaps[balanced]))
    return arrows[balanced], 2 * sines / sines.sum(axis=1, keepdims=True)


def axis_scores(wins: Array) -> Array:
    """[degrees]: the score of each axis, from the fan's P(z, S, y is right) as [z, s, y]."""
    by_outcome = wins.max(axis=2).sum(axis=1)
    return np.asarray(HALF_TURN * (by_outcome[:HALF_TURN] + by_outcome[HALF_TURN:]))


def highest(scores: Array) -> list[int]:
    """The degrees at which the scores tie for the top."""
    return [int(degrees) for degrees in np.flatnonzero(scores > scores.max() - TIE)]


def angle_of(vector: Array) -> float:
    """Where a Bloch vector points, in degrees clockwise from the top."""
    x, _, z = vector
    return math.degrees(math.atan2(x, z))


def state_vectors(game: Game) -> Array:
    """[x, 3]: the Bloch vector of each state."""
    return np.array([bloch_vector(state) for state in game.states])
