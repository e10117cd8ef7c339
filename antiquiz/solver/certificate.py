"""A second look at every certificate, by a route that owes nothing to the solver's shortcuts.

The solver checks Y against a short list of useful rules. If that list ever lacked one, Y would
be a false proof. So here Y meets rules that come straight from the definition of the game.
"""

import numpy as np

from ..core.arrays import Array
from ..core.game import Game
from .rules import BATCH, MAX_AUXILIARY, every_rule

STARTS = 128
"""Random directions from which a large game is searched, beside those of its own states."""
MOST_ROUNDS = 12


def violation(game: Game, alpha: Array, certificate: Array) -> float:
    """The most by which a rule for the hints α[x, s] is found to exceed Y; at most 0 for a proof.

    Up to MAX_AUXILIARY rules, every one is tried. Beyond that, this searches for the worst.
    """
    if len(game.answers) ** alpha.shape[1] > MAX_AUXILIARY:
        return _search(game, alpha, certificate)
    rules = every_rule(game, alpha)
    worst = -np.inf
    for start in range(0, len(rules), BATCH):
        operators = rules.operators(slice(start, start + BATCH))
        worst = max(worst, np.linalg.eigvalsh(operators - certificate).max())
    return float(worst)


def _search(game: Game, alpha: Array, certificate: Array) -> float:
    """Take the best rule for a direction, then the direction where it most exceeds Y, and repeat.

    Neither step can lower ⟨v|Ē(φ) - Y|v⟩, so each start climbs to a peak.
    """
    random = np.random.default_rng(0).normal(size=(STARTS, game.dimension, 2)) @ [1, 1j]
    states = np.linalg.eigh(game.states)[1][:, :, -1]
    directions = np.concatenate([random, states])
    tried: set[bytes] = set()
    worst = -np.inf
    for _ in range(MOST_ROUNDS):
        operators = []
        for direction in directions:
            rule = _best_rule(game, alpha, direction)
            if rule.tobytes() not in tried:
                tried.add(rule.tobytes())
                wins = (game.right[:, rule] * alpha).sum(axis=1)  # Σₛ f(x, φ(S)) α(S|x)
                operators.append(np.tensordot(wins, game.ensemble, axes=1))
        if not operators:
            break
        values, vectors = np.linalg.eigh(np.array(operators) - certificate)
        worst = max(worst, values.max())
        directions = vectors[:, :, -1]
    return float(worst)


def _best_rule(game: Game, alpha: Array, direction: Array) -> Array:
    """For each hint, the guess that wins most after the outcome |v⟩⟨v|."""
    born = (direction.conj() @ game.ensemble @ direction).real
    wins = alpha.T @ (born[:, None] * game.right)  # [s, y]
    return np.asarray(wins.argmax(axis=1).astype(np.int8))
