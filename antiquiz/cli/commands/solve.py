"""`antiquiz solve`"""

from argparse import Namespace
from itertools import compress
from typing import Any

from ...core.game import Game
from ...core.measurement import Measurement
from ...core.probabilities import born, probabilities
from ...devices.deckfile import pairs
from ...solver import solution as solver
from ...views import tables
from ...views.round import heading
from ...views.solution import DIGITS, findings, hint_first_finding
from ..options import game_of, remarks
from ..terminal import STATUS, say, say_json, warn


def solve(arguments: Namespace) -> None:
    game = game_of(arguments)
    for remark in remarks(arguments):
        warn(remark)
    solution = solver.solve(game, progress=STATUS.if_slow)
    if arguments.json:
        say_json(_record(solution))
        return

    say(heading(game))
    if game.about:
        say(game.about)
    say("", tables.scenario_table(solution, DIGITS), "", *findings(solution))
    # This takes one more solve for each hint, so it comes after the scores are out.
    hint_first = solver.hint_first(game, STATUS.if_slow)
    if hint_first is not None and len(game.hints) > 1:
        say(hint_first_finding(hint_first))
    for measurement in (solution.standard, solution.anticipative):
        say("", tables.effects_table(measurement))
        say("", tables.born_table(game, measurement, 6))
        for table in tables.guess_tables(game, measurement):
            say("", table)


def _record(solution: solver.Solution) -> dict[str, Any]:
    game = solution.game
    measurements = {"standard": solution.standard, "anticipative": solution.anticipative}
    return {
        "standard_0": solution.standard_0,
        "standard_k": solution.standard_k,
        "anticipative_0": solution.anticipative_0,
        "anticipative_k": solution.anticipative_k,
        "upper_bound": solution.upper_bound,
        "standard_ties": solution.standard_ties,
        "hint_first": solver.hint_first(game, STATUS.if_slow),
        "born": {kind: born(game, measurement) for kind, measurement in measurements.items()},
        "effects": {kind: _effects(measurement) for kind, measurement in measurements.items()},
        "nu": {kind: _nu(game, measurement) for kind, measurement in measurements.items()},
        "certificate": pairs(solution.certificate),
    }


def _effects(measurement: Measurement) -> dict[str, Any]:
    return dict(zip(measurement.outcomes, pairs(measurement.effects), strict=True))


def _nu(game: Game, measurement: Measurement) -> dict[str, dict[str, list[str]]]:
    """{outcome: {hint: the best guesses}}"""
    answers = game.answers
    hints = [hint.name for hint in game.hints]
    table = {}
    for outcome, rows in zip(
        measurement.outcomes, probabilities(game, measurement).best.tolist(), strict=True
    ):
        guesses = [list(compress(answers, is_best)) for is_best in rows]
        table[outcome] = dict(zip(hints, guesses, strict=True))
    return table
