"""`antiquiz solve`: the exact chances of a game, its best measurements and its best guesses."""

from argparse import Namespace
from itertools import compress
from typing import Any

from ...core.game import Game
from ...core.measurement import OPTIMAL_KINDS, Measurement
from ...core.probabilities import born, probabilities
from ...devices.deckfile import complex_to_json
from ...plain.terminal import STATUS, say, say_json
from ...solver import solution as solver
from ...views import tables
from ...views.round import heading
from ...views.solution import DIGITS, by_meaning, findings, hint_first_finding
from ..options import game_of, remark_on


def solve(arguments: Namespace) -> None:
    game = game_of(arguments)
    remark_on(arguments)
    solution = solver.solve(game, progress=STATUS.if_slow)
    if arguments.json:
        say_json(_record(solution))
        return
    _say_scores(solution)
    for kind in OPTIMAL_KINDS:
        _say_tables(game, by_meaning(game, solution.measurement(kind)))


def _say_scores(solution: solver.Solution) -> None:
    game = solution.game
    say(heading(game))
    if game.about:
        say(game.about)
    say("", tables.scenario_table(solution, DIGITS))
    say("", *findings(solution))
    # This takes one more solve for each hint, so it comes after the scores are out.
    hint_first = solver.hint_first(game, STATUS.if_slow)
    if hint_first is not None and len(game.hints) > 1:
        say(hint_first_finding(hint_first))


def _say_tables(game: Game, measurement: Measurement) -> None:
    say("", tables.effects_table(measurement))
    say("", tables.born_table(game, measurement, digits=6))
    for table in tables.guess_tables(game, measurement):
        say("", table)


def _record(solution: solver.Solution) -> dict[str, Any]:
    game = solution.game
    measurements = {kind: solution.measurement(kind) for kind in OPTIMAL_KINDS}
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
        "certificate": complex_to_json(solution.certificate),
    }


def _effects(measurement: Measurement) -> dict[str, Any]:
    """{outcome: its matrix, with each entry as [real, imaginary]}"""
    return dict(zip(measurement.outcomes, complex_to_json(measurement.effects), strict=True))


def _nu(game: Game, measurement: Measurement) -> dict[str, dict[str, list[str]]]:
    """{outcome: {hint: the best guesses}}"""
    is_best = probabilities(game, measurement).best.tolist()
    answers = game.answers
    hints = [hint.name for hint in game.hints]
    table: dict[str, dict[str, list[str]]] = {}
    for z, outcome in enumerate(measurement.outcomes):
        table[outcome] = {}
        for s, hint in enumerate(hints):
            table[outcome][hint] = list(compress(answers, is_best[z][s]))
    return table
