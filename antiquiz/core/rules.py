"""Decision rules, and the auxiliary ensemble that they define.

A rule φ says what to guess for every hint. A strategy amounts to a measurement whose outcomes are rules,
and scores Σ tr Ē(φ)M(φ), where Ē(φ) = Σ f(x, φ(S)) α(S|x) E(x). Few rules need a look.
"""

import math
from dataclasses import dataclass
from itertools import chain, permutations, product

import numpy as np

from .errors import InputError
from .game import Game
from .measurement import Array

MAX_LISTS = 1_000_000
MAX_RULES = 200_000
MAX_AUXILIARY = 100_000


@dataclass(frozen=True, eq=False)
class Rules:
    """The operators Ē(φ), kept as `weights[rule] · parts` because there can be a million."""

    weights: Array
    parts: Array

    def operators(self, which: Array | slice = slice(None)) -> Array:
        return np.tensordot(self.weights[which], self.parts, axes=1)


def auxiliary_ensemble(game: Game) -> dict[tuple[str, ...], Array]:
    """{rule: Ē(rule)} for every rule, each a tuple with one guess for each of `game.hints`.

    The operators are not normalised: divide by the sum of their traces to get the paper's ensemble.
    """
    if len(game.answers) ** len(game.hints) > MAX_AUXILIARY:
        size = f"{len(game.answers)}^{len(game.hints)}"
        raise InputError(f"This game has {size} rules; the limit for listing them is {MAX_AUXILIARY:,}.")
    total = np.zeros((1, game.dimension, game.dimension))
    for s in range(len(game.hints)):
        total = (total[:, None] + rules_after(game, s).operators()).reshape(-1, *total.shape[1:])
    return dict(zip(product(game.answers, repeat=len(game.hints)), total, strict=True))


def rules_without_hint(game: Game) -> Rules:
    return Rules(game.right.T.astype(float), game.ensemble)


def rules_after(game: Game, hint: int) -> Rules:
    """One rule for each answer, counting only the rounds that bring this hint."""
    return Rules(game.right.T * game.alpha[:, hint], game.ensemble)


def place_weights(answers: int, k: int) -> list[float]:
    """How often the answer in each place of a priority list is guessed, when it is the right one.

    All j answers above it must be excluded: C(n-1-j, k-j) of the C(n-1, k) hints.

    >>> place_weights(5, 2)
    [1.0, 0.5, 0.16666666666666666]
    """
    return [math.comb(answers - 1 - j, k - j) / math.comb(answers - 1, k) for j in range(k + 1)]


def useful_rules(game: Game) -> Rules:
    """Enough rules that, whatever the outcome, one of them is a best rule."""
    if game.exclude is not None and (game.right.sum(axis=1) == 1).all():
        return _priority_lists(game, game.exclude)
    return _distinct_rules(game)


def _priority_lists(game: Game, k: int) -> Rules:
    """With one right answer and random exclusions, the best rule takes the likeliest answer left."""
    parts = rules_without_hint(game).operators(np.flatnonzero(game.priors @ game.right))
    if k == len(game.answers) - 1:
        return Rules(np.ones((1, len(parts))), parts)
    places = place_weights(len(game.answers), k)[: len(parts)]
    if (count := math.perm(len(parts), len(places))) > MAX_LISTS:
        raise InputError(
            f"{len(parts)} answers with {k} excluded make {count:,} priority lists; the limit is "
            f"{MAX_LISTS:,}. Use fewer answers or a smaller k."
        )
    lists = np.fromiter(chain.from_iterable(permutations(range(len(parts)), len(places))), dtype=np.int8)
    weights = np.zeros((count, len(parts)))
    weights[np.arange(count)[:, None], lists.reshape(count, -1)] = places
    return Rules(weights, parts)


def _distinct_rules(game: Game) -> Rules:
    """Build rules hint by hint, keeping one of those that win equally often on every input."""
    live = game.priors > 0
    salt = np.random.default_rng(0).integers(2**63, size=live.sum(), dtype=np.uint64) * np.uint64(2) + 1
    rules, keys = np.zeros((1, live.sum())), np.zeros(1, dtype=np.uint64)
    for s in range(len(game.hints)):
        options = np.unique(rules_after(game, s).weights[:, live], axis=0)
        options = options[_unbeaten(options)]
        # A hash that adds when rows add finds repeats without building the rows.
        option_keys = (np.rint(options * 2**52).astype(np.uint64) * salt).sum(axis=1)
        keys, first = np.unique(np.add.outer(keys, option_keys), return_index=True)
        if len(keys) > MAX_RULES:
            raise InputError(
                f"This game has over {MAX_RULES:,} distinct decision rules, the limit for a table of hints "
                "or several right answers. Use fewer hints, inputs or answers."
            )
        rules = rules[first // len(options)] + options[first % len(options)]
        if len(rules) <= 3000:
            kept = _unbeaten(rules)
            rules, keys = rules[kept], keys[kept]
    return Rules(rules, game.ensemble[live])


def _unbeaten(rows: Array) -> Array:
    """Which rows no other row equals or beats on every input. Of equal rows, the first."""
    covered = np.ones((len(rows), len(rows)), dtype=bool)
    for column in rows.T:
        covered &= column[:, None] <= column
    return np.asarray(~(covered & (~covered.T | np.tri(len(rows), k=-1, dtype=bool))).any(axis=1))


def largest_eigenvalue(game: Game) -> float:
    """Λ in the paper. No strategy scores more than Λ times the dimension."""
    return float(np.linalg.eigvalsh(useful_rules(game).operators()).max())
