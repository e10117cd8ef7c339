"""Rules, and the auxiliary ensemble that they define (the paper, section II C).

A rule φ says what to guess after each hint. All that a player does with an outcome is to pick a
rule, so any strategy is a measurement whose outcomes are rules. It scores Σ tr Ē(φ)M(φ), where

    Ē(φ) = Σₓ Σₛ f(x, φ(S)) α(S|x) E(x).

There are far too many rules to try, but few of them can ever be the best.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, permutations, product

import numpy as np

from ..core.arrays import Array, dagger
from ..core.game import Game, require_game
from ..errors import InputError

MAX_LISTS = 1_000_000
MAX_RULES = 200_000
MAX_AUXILIARY = 100_000
MOST_TO_COMPARE = 3000
"""Looking for rules that others beat takes every pair, so it is done for this many at most."""
BATCH = 4000
"""Rules that are turned into matrices at one time. That saves memory, and lets Ctrl-C through."""
GROUP = 32
"""Neighbours in a list of rules are alike, so this many can often be dismissed at once."""


@dataclass(frozen=True, eq=False)
class Rules:
    """Rule i has the operator Ē = Σⱼ weights[i, j] parts[j]. This form saves memory."""

    weights: Array
    parts: Array

    def __len__(self) -> int:
        return len(self.weights)

    def operators(self, which: Array | slice = slice(None)) -> Array:
        return np.tensordot(self.weights[which], self.parts, axes=1)

    def within(self, subspace: Array) -> "Rules":
        """The same rules, with each operator cut down to the span of these orthonormal columns."""
        return Rules(self.weights, dagger(subspace) @ self.parts @ subspace)

    @cached_property
    def ceilings(self) -> Array:
        """For each GROUP of neighbours, weights that are at least those of every rule in it."""
        starts = np.arange(0, len(self), GROUP)
        return np.maximum.reduceat(self.weights, starts)


def auxiliary_ensemble(game: Game) -> dict[tuple[str, ...], Array]:
    """{φ: Ē(φ)} for every rule φ, each a tuple with one guess for each of `game.hints`.

    The operators are not normalised: divide by the sum of their traces to get the ensemble of
    the paper's Eq. (11).
    """
    require_game(game)
    if len(game.answers) ** len(game.hints) > MAX_AUXILIARY:
        count = f"{len(game.answers)}^{len(game.hints)}"
        raise InputError(
            f"This game has {count} rules; the limit for listing them is {MAX_AUXILIARY:,}."
        )
    rules = product(game.answers, repeat=len(game.hints))
    return dict(zip(rules, every_rule(game, game.alpha).operators(), strict=True))


def every_rule(game: Game, alpha: Array) -> Rules:
    """All rules for the hints α[x, s], silly ones included. Only a small game has room for this."""
    weights = np.zeros((1, len(game.inputs)))
    for chances in alpha.T:
        gains = game.right.T * chances  # [guess, x]
        extended = weights[:, None] + gains  # every rule so far, with every guess for this hint
        weights = extended.reshape(-1, len(game.inputs))
    return Rules(weights, game.ensemble)


def rules_without_hint(game: Game) -> Rules:
    """With no hint a rule is one guess y, and Ē(y) = Σₓ f(x, y) E(x)."""
    return Rules(game.right.T.astype(float), game.ensemble)


def rules_after(game: Game, hint: int) -> Rules:
    """One rule for each guess y, in the rounds that bring this hint: Σₓ f(x, y) α(S|x) E(x)."""
    return Rules(game.right.T * game.alpha[:, hint], game.ensemble)


def useful_rules(game: Game) -> Rules:
    """Enough rules that, whatever the outcome, one of them is a best rule."""
    one_right_answer = (game.right.sum(axis=1) == 1).all()
    if game.exclude is not None and one_right_answer:
        return _priority_lists(game, game.exclude)
    return _distinct_rules(game)


def place_weights(answers: int, k: int) -> list[float]:
    """How often the answer in each place of a priority list is guessed, when it is the right one.

    For place j, all j answers above it must be excluded: C(n-1-j, k-j) of the C(n-1, k) hints.

    >>> place_weights(5, 2)
    [1.0, 0.5, 0.16666666666666666]
    """
    hints = math.comb(answers - 1, k)
    return [math.comb(answers - 1 - place, k - place) / hints for place in range(k + 1)]


def _priority_lists(game: Game, k: int) -> Rules:
    """With one right answer and random exclusions, a best rule takes the likeliest answer left."""
    can_be_right = np.flatnonzero(game.priors @ game.right)
    parts = rules_without_hint(game).operators(can_be_right)
    if k == len(game.answers) - 1:  # the hint leaves only the right answer
        return Rules(np.ones((1, len(parts))), parts)

    places = place_weights(len(game.answers), k)[: len(parts)]
    count = math.perm(len(parts), len(places))
    if count > MAX_LISTS:
        raise InputError(
            f"{len(parts)} answers with {k} excluded make {count:,} priority lists; the limit is "
            f"{MAX_LISTS:,}. Use fewer answers or a smaller k."
        )
    entries = chain.from_iterable(permutations(range(len(parts)), len(places)))
    lists = np.fromiter(entries, dtype=np.int8).reshape(count, len(places))
    weights = np.zeros((count, len(parts)))
    np.put_along_axis(weights, lists, places, axis=1)
    return Rules(weights, parts)


def _distinct_rules(game: Game) -> Rules:
    """Build rules hint by hint, keeping one of those that win equally often on every input."""
    sent = game.priors > 0
    weights = np.zeros((1, sent.sum()))
    for hint in range(len(game.hints)):
        gains = rules_after(game, hint).weights[:, sent]
        # Multiples of 2⁻⁵² add up without rounding, so equal rules get equal weights, bit for bit.
        # Rounding up keeps a bound on these rules a bound on the true ones.
        gains = np.ceil(gains * 2**52) / 2**52
        weights = _distinct_sums(weights, _unbeaten(np.unique(gains, axis=0)))
        if len(weights) <= MOST_TO_COMPARE:
            weights = _unbeaten(weights)
    return Rules(weights, game.ensemble[sent])


def _distinct_sums(weights: Array, gains: Array) -> Array:
    """Each row of `weights` plus each row of `gains`, with repeats left out."""
    if len(gains) == 1:
        return np.asarray(weights + gains)
    rows: dict[bytes, None] = {}  # a set that keeps its order
    for gain in gains:
        rows.update(dict.fromkeys(row.tobytes() for row in weights + gain))
        if len(rows) > MAX_RULES:
            raise InputError(
                f"This game has over {MAX_RULES:,} distinct decision rules, the limit for a table "
                "of hints or several right answers. Use fewer hints, inputs or answers."
            )
    return np.frombuffer(b"".join(rows)).reshape(len(rows), -1)


def _unbeaten(rows: Array) -> Array:
    """Of some distinct rows, those that no other row equals or exceeds in every column."""
    covered = ~np.eye(len(rows), dtype=bool)  # [row, by another row]
    for column in rows.T:
        covered &= column[:, None] <= column
    return np.asarray(rows[~covered.any(axis=1)])


def largest_eigenvalue(game: Game) -> float:
    """Λ, the largest eigenvalue of any Ē(φ). No strategy scores more than Λ times the dimension.

    This is the bound of the paper's Appendix A.
    """
    return float(np.linalg.eigvalsh(useful_rules(game).operators()).max())
