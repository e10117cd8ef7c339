"""Telling skill from luck."""

import math
from statistics import NormalDist

Z95 = NormalDist().inv_cdf(0.975)
Z80 = NormalDist().inv_cdf(0.8)
"""Standard errors that an effect needs to spare, to pass a test four times in five."""


def standard_error(chance: float, rounds: float) -> float:
    return math.sqrt(chance * (1 - chance) / rounds)


def interval(wins: int, rounds: int) -> tuple[float, float]:
    """Wilson's 95% interval for a chance of winning. Unlike ± 2 standard errors it is sound for few rounds."""
    centre = wins + Z95**2 / 2
    reach = Z95 * math.sqrt(wins * (rounds - wins) / rounds + Z95**2 / 4)
    return max((centre - reach) / (rounds + Z95**2), 0.0), min(
        (centre + reach) / (rounds + Z95**2), 1.0
    )


def mean_interval(mean: float, count: int) -> tuple[float, float]:
    """A 95% interval for the true mean, from the mean of `count` draws between 0 and 1.

    It holds each p with count × D(mean ‖ p) ≤ ln 40, where D is the relative entropy of two coins.
    By Hoeffding's inequality each end is wrong once in 40 times at most, however few the draws
    are and however they are distributed.
    """

    def end_towards(outside: float) -> float:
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
        if mine > 0:
            total += mine * math.log(mine / other) if other > 0 else math.inf
    return total


def rounds_needed(first: float, second: float) -> int:
    """Rounds with each of two strategies for a two-sided 5% test to tell them apart four times in five."""
    spread = first * (1 - first) + second * (1 - second)
    return math.ceil((Z95 + Z80) ** 2 * spread / (first - second) ** 2)


def chance_to_lead(first: float, second: float, rounds: int) -> float:
    """The exact chance that the first strategy wins more of its rounds than the second does of its own."""
    mine, theirs = (
        [
            math.comb(rounds, wins) * p**wins * (1 - p) ** (rounds - wins)
            for wins in range(rounds + 1)
        ]
        for p in (first, second)
    )
    return sum(chance * sum(theirs[:wins]) for wins, chance in enumerate(mine))
