"""Telling skill from luck."""

import math
from statistics import NormalDist

Z95 = NormalDist().inv_cdf(0.975)


def standard_error(chance: float, rounds: float) -> float:
    return math.sqrt(chance * (1 - chance) / rounds)


def interval(wins: int, rounds: int) -> tuple[float, float]:
    """Wilson's 95% interval for a chance of winning. Unlike ± 2 standard errors it is sound for few rounds."""
    centre = wins + Z95**2 / 2
    reach = Z95 * math.sqrt(wins * (rounds - wins) / rounds + Z95**2 / 4)
    return max((centre - reach) / (rounds + Z95**2), 0.0), min((centre + reach) / (rounds + Z95**2), 1.0)


def rounds_needed(first: float, second: float) -> int:
    """Rounds with each of two strategies for a two-sided 5% test to tell them apart four times in five."""
    spread = first * (1 - first) + second * (1 - second)
    return math.ceil((Z95 + NormalDist().inv_cdf(0.8)) ** 2 * spread / (first - second) ** 2)


def chance_to_lead(first: float, second: float, rounds: int) -> float:
    """The exact chance that the first strategy wins more of its rounds than the second does of its own."""
    mine, theirs = (
        [math.comb(rounds, wins) * p**wins * (1 - p) ** (rounds - wins) for wins in range(rounds + 1)]
        for p in (first, second)
    )
    return sum(chance * sum(theirs[:wins]) for wins, chance in enumerate(mine))
