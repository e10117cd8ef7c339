"""From the solver's raw effects to a measurement fit to teach with: few outcomes, each with a name.

No step here changes the score, with the hint or without it.
"""

from collections import Counter

import numpy as np

from ..core.arrays import Array, dagger, find_basis
from ..core.game import Game
from ..core.measurement import Kind, Measurement
from ..core.probabilities import ranking
from ..core.tolerances import NEGLIGIBLE, NO_GAIN, ZERO_EIGENVALUE
from .sdp import coordinates, hermitian_basis

FEW_OUTCOMES = 8
"""d² outcomes are always enough. But one for each answer is natural too, up to this many."""
MOST_TO_MERGE = 128
"""Merging compares every pair of outcomes, so more than this are thinned out first."""
BASIS_CANDIDATES = 64
"""The search for a basis can take very long, so it looks at the first few parts only."""
GROWTH = (0.01, 10)
"""The least and the most by which evening out may multiply a part's weight."""
LONGEST_NAME = 4
"""Answers in the name of an outcome."""
FLAT = 1e-13
"""A slope below this is rounding, for columns of length about 1."""


def simplified(game: Game, effects: Array) -> Array:
    """Effects that score the same, without specks and repeats, and adding up to exactly 1.

    Any measurement that is made of the pure parts of an optimal one is optimal too.
    """
    vectors, owners = _pure_parts(effects)
    if len(set(owners)) <= MOST_TO_MERGE:
        merged = _merged(game, _effects(vectors, owners))
        merged_vectors, merged_owners = _pure_parts(merged)
        most = max(game.dimension**2, min(len(game.answers), FEW_OUTCOMES))
        if len(merged) <= most and len(merged_vectors) <= 2 * most:
            even = _effects(_evened(merged_vectors), merged_owners)
            return _completed(even)

    # There are too many outcomes to show, so keep only some.
    vectors, owners = _thinned(vectors, owners)
    merged = _merged(game, _effects(vectors, owners))
    return _completed(merged)


def _pure_parts(effects: Array) -> tuple[Array, Array]:
    """Vectors v, and for each the effect that it belongs to. An effect is the sum of its |v⟩⟨v|."""
    weights, directions = np.linalg.eigh(effects)
    owners, columns = np.nonzero(weights > NEGLIGIBLE * weights.max())
    lengths = np.sqrt(weights[owners, columns])
    return directions[owners, :, columns] * lengths[:, None], owners


def _effects(vectors: Array, owners: Array) -> Array:
    groups = (vectors[owners == owner] for owner in np.unique(owners))
    return np.array([group.T @ group.conj() for group in groups])


def _balance(vectors: Array) -> tuple[Array, Array, Array]:
    """The unit vectors u, and the real equations A w = b that say Σ w |u⟩⟨u| = Σ |v⟩⟨v|."""
    units = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    basis = hermitian_basis(units.shape[1])
    projectors = units[:, :, None] * units.conj()[:, None, :]
    return units, coordinates(projectors, basis).T, coordinates(vectors.T @ vectors.conj(), basis)


def _evened(vectors: Array) -> Array:
    """With weights as even as can be, so that a symmetric game gets a symmetric measurement."""
    units, matrix, total = _balance(vectors)
    weights = np.linalg.lstsq(matrix, total, rcond=ZERO_EIGENVALUE)[0]
    growth = weights / np.linalg.norm(vectors, axis=1) ** 2
    # A tiny part may be a little short of optimal, which would show if it grew large.
    if growth.min() < GROWTH[0] or growth.max() > GROWTH[1]:
        return vectors
    return np.asarray(units * np.sqrt(weights)[:, None])


def _thinned(vectors: Array, owners: Array) -> tuple[Array, Array]:
    """Keep a basis if the parts hold one, and otherwise d² parts at most."""
    units, matrix, total = _balance(vectors)
    basis = find_basis(units, list(range(min(len(units), BASIS_CANDIDATES))))
    if basis:
        return units[basis], owners[basis]

    # A symmetric game offers many equal choices. Favour early parts, or rounding would decide.
    favour = np.linspace(1, 0.999, len(units))
    weights = favour * nonnegative_solution(matrix * favour, total)
    kept = weights > NEGLIGIBLE * weights.max()
    return units[kept] * np.sqrt(weights[kept])[:, None], owners[kept]


def nonnegative_solution(matrix: Array, target: Array) -> Array:
    """The w ≥ 0 that brings A w closest to b. It uses no more columns than A has rows.

    This is the method of Lawson and Hanson (1974). Each step takes in the column along which
    |A w − b| falls most steeply.
    """
    weights = np.zeros(matrix.shape[1])
    miss = target
    while True:
        used = weights > 0
        slopes = np.where(used, 0, matrix.T @ miss)
        if slopes.max() < FLAT or used.sum() == len(matrix):  # that many columns fit exactly
            return weights
        used[slopes.argmax()] = True
        better = _best_with(used, matrix, target, weights)
        better_miss = target - matrix @ better
        if np.linalg.norm(better_miss) >= np.linalg.norm(miss):  # only rounding is left
            return weights
        weights, miss = better, better_miss


def _best_with(used: Array, matrix: Array, target: Array, weights: Array) -> Array:
    """Move from `weights` towards the best fit, and drop each column whose weight reaches 0."""
    while True:
        fit = np.zeros_like(weights)
        fit[used] = np.linalg.lstsq(matrix[:, used], target, rcond=None)[0]
        negative = np.flatnonzero(fit < 0)
        if len(negative) == 0:
            return fit
        steps_to_zero = weights[negative] / (weights[negative] - fit[negative])
        weights = weights + steps_to_zero.min() * (fit - weights)
        used[negative[steps_to_zero.argmin()]] = False


def _merged(game: Game, effects: Array) -> Array:
    """Join outcomes wherever telling them apart gains nothing, with the hint or without it."""
    born = np.einsum("xij,zji->zx", game.ensemble, effects).real
    situations = np.vstack([game.alpha.T, np.ones(len(game.inputs))])  # each hint, and no hint
    wins = (born[:, None, :] * game.right.T) @ situations.T  # [z, y, situation]
    scores = wins.max(axis=1).sum(axis=1)
    kept: list[int] = []
    for z in range(len(effects)):
        for other in kept:
            joined = wins[other] + wins[z]
            score = joined.max(axis=0).sum()
            if scores[other] + scores[z] - score < NO_GAIN:
                effects[other] += effects[z]
                wins[other] = joined
                scores[other] = score
                break
        else:
            kept.append(z)
    return effects[kept]


def _completed(effects: Array) -> Array:
    """Make effects that add up to T ≈ 1 add up to 1 exactly, as T^(-1/2) M T^(-1/2)."""
    sizes, directions = np.linalg.eigh(effects.sum(axis=0))
    used = directions[:, sizes > 0.5]
    rescale = used @ np.diag(sizes[sizes > 0.5] ** -0.5) @ dagger(used)
    effects = rescale @ effects @ rescale
    unused = np.eye(len(sizes)) - effects.sum(axis=0)  # the space that no state reaches into
    effects[0] += unused
    return np.asarray((effects + dagger(effects)) / 2)


def named(game: Game, effects: Array, kind: Kind) -> Measurement:
    """Each outcome is named after its likeliest answers: `a>b` if a is first and b second."""
    numbered = in_order_of(game, Measurement(tuple(map(str, range(len(effects)))), effects))
    orders = _orders(game, numbered)
    shortest = 2 if kind == Kind.ANTICIPATIVE and game.exclude else 1
    names = [">".join(_telling_start(order, orders, shortest)) for order in orders]
    repeats = Counter(names)
    numbers = Counter[str]()
    for z, name in enumerate(names):
        if repeats[name] > 1:
            numbers[name] += 1
            names[z] = f"{name} #{numbers[name]}"
    return Measurement(tuple(names), numbered.effects, kind.value)


def _telling_start(order: list[str], orders: list[list[str]], shortest: int) -> list[str]:
    """The first few answers of `order`: enough to tell it from the others, if a few will do."""
    for length in range(shortest, LONGEST_NAME + 1):
        alike = [other for other in orders if other[:length] == order[:length]]
        if len(alike) == 1:
            return order[:length]
    return order[:shortest]


def _orders(game: Game, measurement: Measurement) -> list[list[str]]:
    """For each outcome, the answers from most to least likely."""
    rankings = (ranking(game, measurement, z) for z in range(len(measurement.outcomes)))
    return [[answer for tied in groups for answer in tied] for groups in rankings]


def in_order_of(game: Game, measurement: Measurement) -> Measurement:
    """The same measurement, with its outcomes listed as the game lists the answers they favour."""
    places = [
        [game.answers.index(answer) for answer in order] for order in _orders(game, measurement)
    ]
    order = sorted(range(len(places)), key=places.__getitem__)
    outcomes = tuple(measurement.outcomes[z] for z in order)
    return Measurement(outcomes, measurement.effects[order], measurement.name)
