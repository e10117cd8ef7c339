"""A solved game in words: what was found, and what each outcome tells the player to guess."""

from collections import defaultdict
from dataclasses import replace
from itertools import compress

from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS, Measurement
from ..core.paper import PaperGame
from ..core.probabilities import probabilities
from ..core.tolerances import TIE
from ..play.choice import Choice
from ..render.phrases import listed, percent
from ..solver.solution import Solution
from .notation import hint_label
from .tables import MOST_HINT_COLUMNS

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


def named_by_meaning(choice: Choice) -> Choice:
    """The same choice for a player, who should see what each outcome means."""
    solution = choice.solution
    for kind in OPTIMAL_KINDS:
        solution = solution.with_measurement(by_meaning(choice.game, solution.measurement(kind)))
    return replace(choice, solution=solution)


def by_meaning(game: Game, measurement: Measurement) -> Measurement:
    """The same measurement, for showing: "blue #1" becomes "blue if axis a, red if axis b".

    The solver numbers the outcomes that it cannot name apart before the hint. They keep their
    numbers if the hints are too many to list, or if two outcomes would mean the same.
    """
    if len(game.hints) > MOST_HINT_COLUMNS:
        return measurement
    names = []
    for z, name in enumerate(measurement.outcomes):
        is_numbered = " #" in str(name) and name not in game.answers
        names.append(plan(game, measurement, z) if is_numbered else name)
    if len(set(names)) < len(names) or tuple(names) == measurement.outcomes:
        return measurement
    return Measurement(names, measurement.effects, measurement.name)


def plan(game: Game, measurement: Measurement, z: int) -> str:
    """Each best guess after outcome z, and the hints that call for it. / joins guesses that tie."""
    best = probabilities(game, measurement).best[z]
    hints_for = defaultdict(list)
    for s in range(len(game.hints)):
        guess = "/".join(compress(game.answers, best[s]))
        hints_for[guess].append(hint_label(game, s))
    if len(hints_for) == 1:
        return guess
    return ", ".join(f"{guess} if {listed(hints, 'or')}" for guess, hints in hints_for.items())
