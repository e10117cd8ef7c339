"""The exact probabilities of a game played with one measurement (the paper, section II B).

An input x is sent, the measurement gives an outcome z, a hint S comes, and the guess is y. The best
guess ν(S, z) is the answer that is likeliest to be right, given z and S. It takes these steps:

1. `born`: the Born rule gives P(x, z).
2. `wins`: the hint depends on x alone, so P(x, z, S) = α(S|x) P(x, z). Adding up the inputs for
   which y is right gives P(z, S, y is right).
3. `posterior`: dividing that sum by P(z, S) gives P(y is right | z, S). This is Bayes' rule.
4. `best` marks the answers for which that is largest, and `nu` takes the first of them.

A docstring that starts with [z, s, y] says which index of an array is which. s numbers the hints.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..errors import InputError
from .arrays import Array, frozen
from .game import Game, require_game
from .lookup import Name, NamedHint, Strategy, guess_table, hint_place, outcome_place
from .measurement import Measurement, require_measurement
from .tolerances import NEVER, TIE


@dataclass(frozen=True, eq=False)
class Probabilities:
    """The tables of one game and one measurement. Each is worked out when it is first read."""

    game: Game
    measurement: Measurement

    @cached_property
    def likelihood(self) -> Array:
        """[x, z]: the Born rule, P(z|x) = tr ρ(x)M(z), Eq. (1)."""
        traces = np.einsum("xij,zji->xz", self.game.states, self.measurement.effects)
        return frozen(traces.real.clip(0))

    @cached_property
    def born(self) -> Array:
        """[x, z]: P(x, z) = tr E(x)M(z)."""
        return frozen(self.game.priors[:, None] * self.likelihood)

    @cached_property
    def wins(self) -> Array:
        """[z, s, y]: P(z, S, y is right) = Σₓ f(x,y) α(S|x) tr E(x)M(z)."""
        return frozen(_wins(self.game, self.born))

    @cached_property
    def posterior(self) -> Array:
        """[z, s, y]: Bayes' rule, P(y is right | z, S) = P(z, S, y is right) / P(z, S).

        A noisy device can give a z and an S that theory forbids together. Then S alone counts.
        """
        chances = _bayes(self.game, self.born)
        forbidden = self.born.T @ self.game.alpha <= NEVER
        # To ignore the outcome, pretend that there is only one, so that P(x, z) is the prior.
        one_outcome = self.game.priors[:, None]
        by_hint_alone = _bayes(self.game, one_outcome)
        return frozen(np.where(forbidden[:, :, None], by_hint_alone, chances))

    @cached_property
    def best(self) -> Array:
        """[z, s, y]: whether y is an optimal guess, that is, as likely to be right as any."""
        highest = self.posterior.max(axis=2, keepdims=True)
        return frozen((self.posterior >= highest - TIE) & not_excluded(self.game))

    @cached_property
    def nu(self) -> Array:
        """[z, s]: the guess of the post-processing map ν, which is the first optimal one."""
        return frozen(self.best.argmax(axis=2))  # the place of the first True

    @cached_property
    def with_hint(self) -> float:
        """The score of ν, Eq. (3): the sum over z and S of the largest P(z, S, y is right)."""
        # The solver scores many measurements, so the large table is not kept for this.
        wins = _wins(self.game, self.born)
        return float(wins.max(axis=2).sum())

    @cached_property
    def without_hint(self) -> float:
        """The score with no hint, Eq. (4): the sum over z of the largest Σₓ f(x,y) tr E(x)M(z)."""
        wins = self.born.T @ self.game.right
        return float(wins.max(axis=1).sum())


def _wins(game: Game, joint: Array) -> Array:
    """[z, s, y]: Σₓ α(S|x) P(x, z) f(x,y), from P(x, z) as [x, z]."""
    # This is einsum("xs,xz,xy->zsy", alpha, joint, right), in two steps that take half as long.
    wins_by_input = np.einsum("xz,xy->zxy", joint, game.right)
    return np.asarray(game.alpha.T @ wins_by_input)


def _bayes(game: Game, joint: Array) -> Array:
    """[z, s, y]: P(y is right | z, S), from P(x, z) as [x, z]. Zero where P(z, S) is zero."""
    evidence = joint.T @ game.alpha  # [z, s]: P(z, S)
    evidence[evidence == 0] = 1  # the wins are zero there too, and 0/0 is no number
    return np.asarray(_wins(game, joint) / evidence[:, :, None])


def not_excluded(game: Game) -> Array:
    """[s, y]: whether hint S leaves the answer y in play."""
    rows = []
    for hint in game.hints:
        rows.append([answer not in hint.excluded for answer in game.answers])
    return np.array(rows)


# The app asks for the same tables at every key. Small ones are kept by the hundred. Large ones
# take tens of megabytes each, and the app shows at most three measurements at a time.
SMALL_TABLE = 20_000
_small_tables = lru_cache(maxsize=128)(Probabilities)
_large_tables = lru_cache(maxsize=3)(Probabilities)


def probabilities(game: Game, measurement: Measurement) -> Probabilities:
    """The tables of this game and measurement, kept from earlier if they were asked for before."""
    require_game(game)
    require_measurement(measurement)
    outcomes, dimension, _ = measurement.effects.shape
    if dimension != game.dimension:
        sizes = f"{dimension}, but the game has {game.dimension}"
        raise InputError(f"The measurement has dimension {sizes}.")
    entries = outcomes * len(game.hints) * max(len(game.inputs), len(game.answers))
    if entries <= SMALL_TABLE:
        return _small_tables(game, measurement)
    return _large_tables(game, measurement)


def born(game: Game, measurement: Measurement) -> dict[str, dict[str, float]]:
    """The Born table, {input: {outcome: tr E(x)M(z)}}. These joint probabilities sum to 1."""
    rows = probabilities(game, measurement).born.tolist()
    table = {}
    for name, row in zip(game.inputs, rows, strict=True):
        table[name] = dict(zip(measurement.outcomes, row, strict=True))
    return table


def posterior(
    game: Game, measurement: Measurement, outcome: Name, hint: NamedHint = ()
) -> dict[str, float]:
    """P(y is right | z, S) for each answer y.

    `hint` is the excluded answers or a hint's name. Without one, this is P(y is right | z).
    """
    tables = probabilities(game, measurement)
    z = outcome_place(measurement, outcome)
    s = hint_place(game, hint)
    chances = _before_hint(tables, z) if s is None else tables.posterior[z, s]
    return dict(zip(game.answers, chances.tolist(), strict=True))


def best_guesses(
    game: Game, measurement: Measurement, outcome: Name, hint: NamedHint = ()
) -> tuple[str, ...]:
    """The optimal guess ν(S, z): the y with the largest P(y is right | z, S), and any that tie."""
    tables = probabilities(game, measurement)
    z = outcome_place(measurement, outcome)
    s = hint_place(game, hint)
    if s is None:
        return tuple(ranking(game, measurement, z)[0])
    return tuple(game.answers[y] for y in np.flatnonzero(tables.best[z, s]))


def success(game: Game, measurement: Measurement, strategy: Strategy | None = None) -> float:
    """The chance of a right guess, Σ f(x,y) ν(y|S,z) α(S|x) tr E(x)M(z) over x, y, z and S.

    This is Eq. (3) of the paper. `strategy(outcome, hint)` returns an answer, or
    {answer: probability}. Without one, the optimal ν guesses.
    """
    tables = probabilities(game, measurement)
    if strategy is None:
        return tables.with_hint
    guess_chances = guess_table(game, measurement, strategy)  # [z, s, y]
    return float((guess_chances * tables.wins).sum())


def shot_scores(game: Game, measurement: Measurement) -> Array:
    """[x, z]: how often ν wins when input x gives outcome z, Σₛ α(S|x) f(x, ν(S, z))."""
    guessed_right = game.right[:, probabilities(game, measurement).nu]
    return np.asarray(np.einsum("xs,xzs->xz", game.alpha, guessed_right))


def ranking(game: Game, measurement: Measurement, z: int) -> list[list[str]]:
    """The answers from most to least likely after outcome z and before a hint, grouped by ties."""
    chances = _before_hint(probabilities(game, measurement), z)
    groups: list[list[int]] = []
    for y in np.argsort(-chances):
        if groups and chances[groups[-1][0]] - chances[y] <= TIE:
            groups[-1].append(y)
        else:
            groups.append([y])
    return [[game.answers[y] for y in sorted(group)] for group in groups]


def _before_hint(tables: Probabilities, z: int) -> Array:
    """[y]: P(y is right | z). An outcome that theory forbids leaves the priors as they were."""
    joint = tables.born[:, z]
    if joint.sum() <= NEVER:
        joint = tables.game.priors
    return np.asarray(joint @ tables.game.right / joint.sum())
