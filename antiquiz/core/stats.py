"""Telling skill from luck."""

import math
from collections.abc import Iterable
from statistics import NormalDist

import numpy as np

from .arrays import Array

Z95 = NormalDist().inv_cdf(0.975)
"""Standard errors that luck exceeds, one way or the other, once in twenty times."""
Z80 = NormalDist().inv_cdf(0.8)
"""Standard errors that an effect needs to spare, to pass a test four times in five."""


def standard_error(chance: float, rounds: float) -> float:
    """√(p(1 − p)/N): how far a rate over N rounds typically is from the chance p."""
    return math.sqrt(chance * (1 - chance) / rounds)


def interval(wins: int, rounds: int) -> tuple[float, float]:
    """Wilson's 95% interval for a chance of winning, from w wins in N rounds.

    It is (w + Z²/2 ± Z √(w(N − w)/N + Z²/4)) / (N + Z²). Unlike the rate ± 2 standard errors,
    it is sound for few rounds.
    """
    centre = wins + Z95**2 / 2
    reach = Z95 * math.sqrt(wins * (rounds - wins) / rounds + Z95**2 / 4)
    low = (centre - reach) / (rounds + Z95**2)
    high = (centre + reach) / (rounds + Z95**2)
    return max(low, 0.0), min(high, 1.0)


def mean_interval(mean: float, count: int) -> tuple[float, float]:
    """A 95% interval for the true mean, from the mean of `count` draws between 0 and 1.

    It holds each p with count × D(mean ‖ p) ≤ ln 40, where D is the relative entropy of two coins.
    By Hoeffding's inequality each end is wrong once in 40 times at most, however few the draws
    are and however they are distributed.
    """

    def end_towards(outside: float) -> float:
        """Halve the stretch between a p that fits and one that does not."""
        inside = mean
        for _ in range(40):
            middle = (inside + outside) / 2
            if count * _relative_entropy(mean, middle) <= math.log(40):
                inside = middle
            else:
                outside = middle
        return outside

    return end_towards(0.0), end_towards(1.0)


def _relative_entropy(p: float, q: float) -> float:
    """D(p ‖ q) = p ln(p/q) + (1 − p) ln((1 − p)/(1 − q))."""
    total = 0.0
    for mine, other in ((p, q), (1 - p, 1 - q)):
        if mine <= 0:
            continue
        if other <= 0:
            return math.inf
        total += mine * math.log(mine / other)
    return total


def rounds_needed(first: float, second: float) -> int:
    """The rounds with each of two strategies that tell their chances p and q apart.

    N = (Z95 + Z80)² (p(1 − p) + q(1 − q)) / (p − q)², for a two-sided 5% test that succeeds four
    times in five.
    """
    variance = first * (1 - first) + second * (1 - second)
    return math.ceil((Z95 + Z80) ** 2 * variance / (first - second) ** 2)


def chance_to_lead(first: float, second: float, rounds: int) -> float:
    """The exact chance that the first strategy wins more rounds than the second, of N each."""
    mine = distribution_of_wins([first] * rounds)
    theirs_at_most = np.cumsum(distribution_of_wins([second] * rounds))
    return float(mine[1:] @ theirs_at_most[:-1])  # Σ P(I win w) P(they win at most w − 1)


def distribution_of_wins(chances: Iterable[float]) -> Array:
    """[w]: the chance of w wins, in rounds that have these chances p.

    It is the coefficient of tʷ in Π (1 − p + p·t).
    """
    coefficients = np.ones(1)
    for chance in chances:
        coefficients = np.convolve(coefficients, [1 - chance, chance])
    return coefficients
