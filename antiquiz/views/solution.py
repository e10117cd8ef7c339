"""What a solved game comes to, in sentences."""

from ..core.paper import PaperGame
from ..solver.solution import Solution
from ..tolerances import GAP
from .panels import percent

DIGITS = 4


def findings(solution: Solution) -> list[str]:
    """What anticipating is worth, the bound, and which of several tied optima are shown."""
    lines = [
        _advantage(solution),
        f"No strategy wins more than {percent(solution.upper_bound, DIGITS)}.",
    ]
    if len(solution.game.hints) == 1:  # a hint that is always the same settles no tie
        if solution.standard_ties:
            lines.append("Several measurements are best. Standard is one of them.")
        return lines
    if solution.standard_ties:
        lines.append(
            "Several measurements are best without the hint. Standard is one that does best with it."
        )
    if not isinstance(solution.game, PaperGame):
        lines.append(
            "If several are best with the hint, anticipative is one that does best without it."
        )
    else:
        lines.append("Anticipative is the paper's measurement, along m and n.")
    return lines


def _advantage(solution: Solution) -> str:
    gain = solution.anticipative_k - solution.standard_k
    points = f"{100 * abs(gain):.{DIGITS}f}"
    if abs(gain) < GAP / 100:
        return "Anticipating gains nothing here."
    if gain < 0:  # only the paper's fixed axes at k = 0 can lose
        return f"No hint comes, so anticipating one loses {_visible(points)} points."
    return f"Anticipating gains {_visible(points)} points with the hint."


def _visible(points: str) -> str:
    if float(points) == 0:
        return f"less than {10**-DIGITS}"
    return points


def hint_first_finding(optimum: float) -> str:
    return f"If the hint came before measuring, the best would be {percent(optimum, DIGITS)}."
