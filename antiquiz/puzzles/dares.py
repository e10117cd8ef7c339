"""Dares for the sandbox: games to invent. Each is judged by the game's solution."""

from collections.abc import Callable
from functools import cache

from ..core.paper import paper_game
from ..core.tolerances import GAP
from ..solver.solution import Solution, solve
from .landscape import Landscape

CLEAR_LEAD = 1e-4
"""More than the search for the best axis can miss, as it starts from whole degrees."""


def gain(solution: Solution) -> float:
    return solution.anticipative_k - solution.standard_k


@cache
def dares() -> dict[str, Callable[[Solution], bool]]:
    """Each dare with its judge, easiest first."""
    papers = gain(solve(paper_game()))

    def beats_the_paper(solution: Solution) -> bool:
        return bool(solution.game.exclude) and gain(solution) > papers + GAP

    return {
        f"Gain over {100 * papers:.2f} points with a referee who only strikes out": beats_the_paper,
        "Make the hint worthless, in a game that you can lose": _hint_is_worthless,
        "Make three arrows necessary: no single axis may do as well": _needs_arrows,
        "Win every round, but only by anticipating": _wins_by_anticipating,
    }


def _hint_is_worthless(solution: Solution) -> bool:
    """A referee who always says the same does not count."""
    game = solution.game
    hints_that_come = (game.priors @ game.alpha > 0).sum()
    best = solution.anticipative_k
    return bool(hints_that_come > 1) and best < min(solution.standard_0 + GAP, 1 - GAP)


def _needs_arrows(solution: Solution) -> bool:
    if len(solution.anticipative.outcomes) < 3:
        return False
    return solution.anticipative_k > Landscape(solution.game).highest_score + CLEAR_LEAD


def _wins_by_anticipating(solution: Solution) -> bool:
    return solution.anticipative_k > 1 - GAP and gain(solution) > GAP
