"""`antiquiz solve`"""

from argparse import Namespace
from typing import Any

import numpy as np

from ..core import solution as solver
from ..core.deckfile import pairs
from ..core.odds import born, odds
from ..core.paper import KINDS
from ..views import tables
from ..views.panels import percent
from ..views.round import heading
from .options import game_of, remarks
from .terminal import STATUS, say, say_json, warn


def solve(arguments: Namespace) -> None:
    game = game_of(arguments)
    for remark in remarks(arguments):
        warn(remark)
    solution = solver.solve(game, progress=STATUS.if_slow)
    first = solver.hint_first(game, STATUS.if_slow)
    if arguments.json:
        return say_json(_record(solution, first))
    say(heading(game), *filter(None, [game.about]), "", tables.scenario_table(solution, 4), "")
    say(f"Anticipating gains {abs(100 * (solution.anticipative_k - solution.standard_k)):.4f} points with the hint.")
    say(f"No strategy wins more than {percent(solution.upper_bound, 4)}.")
    if first is not None:
        say(f"If the hint came before measuring, the best would be {percent(first, 4)}.")
    if solution.standard_ties:
        say("Several measurements are best without the hint. Standard is one that does best with it.")
    for measurement in (solution.standard, solution.anticipative):
        say("", tables.effects_table(measurement), "", tables.born_table(game, measurement, 6))
        say("", tables.priority_table(game, measurement), "", tables.nu_table(game, measurement))


def _record(solution: solver.Solution, hint_first: float | None) -> dict[str, Any]:
    game, measurements = solution.game, {kind: getattr(solution, kind) for kind in KINDS}
    scores = ("standard_0", "standard_k", "anticipative_0", "anticipative_k", "upper_bound", "standard_ties")

    def guesses(row: Any) -> dict[str, list[str]]:
        return {
            hint.name: [game.answers[y] for y in np.flatnonzero(best)]
            for hint, best in zip(game.hints, row, strict=True)
        }

    return {key: getattr(solution, key) for key in scores} | {
        "hint_first": hint_first,
        "born": {kind: born(game, m) for kind, m in measurements.items()},
        "effects": {kind: dict(zip(m.outcomes, pairs(m.effects), strict=True)) for kind, m in measurements.items()},
        "nu": {
            kind: dict(zip(m.outcomes, map(guesses, odds(game, m).best), strict=True))
            for kind, m in measurements.items()
        },
        "certificate": pairs(solution.certificate),
    }
