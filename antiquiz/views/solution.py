"""The results of solving a game, in sentences."""

from ..core.paper import PaperGame
from ..solver.solution import Solution
from ..tolerances import TIE
from .phrases import percent

DIGITS = 4
"""Decimals of a percentage."""


def findings(solution: Solution) -> list[str]:
    """What anticipating is worth, the bound, and which of several tied optima are shown."""
    bound = percent(solution.upper_bound, DIGITS)
    return [_advantage(solution), f"No strategy wins more than {bound}.", *_ties(solution)]


def hint_first_finding(optimum: float) -> str:
    return f"If the hint came before measuring, the best would be {percent(optimum, DIGITS)}."


def _advantage(solution: Solution) -> str:
    gain = solution.anticipative_k - solution.standard_k
    if abs(gain) < TIE:
        return "Anticipating gains nothing here."
    points = f"{100 * abs(gain):.{DIGITS}f}"
    if float(points) == 0:
        points = f"less than {10**-DIGITS}"
    if gain < 0:  # only the paper's fixed axes at k = 0 can lose
        return f"No hint comes, so anticipating one loses {points} points."
    return f"Anticipating gains {points} points with the hint."


def _ties(solution: Solution) -> list[str]:
    """How the two measurements were picked from those that are equally good."""
    if len(solution.game.hints) == 1:  # a hint that is always the same settles no tie
        if solution.standard_ties:
            return ["Several measurements are best. Standard is one of them."]
        return []

    sentences = []
    if solution.standard_ties:
        sentences.append(
            "Several measurements are best without the hint. "
            "Standard is one that does best with it."
        )
    if isinstance(solution.game, PaperGame):
        sentences.append("Anticipative is the paper's measurement, along m and n.")
    else:
        sentences.append(
            "If several are best with the hint, anticipative is one that does best without it."
        )
    return sentences
