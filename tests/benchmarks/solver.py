"""The solver beside toqito on the auxiliary ensemble, and how its time grows."""

import numpy as np

import antiquiz as aq
from antiquiz.core.rules import useful_rules
from antiquiz.core.solution import best_anticipative
from tests.benchmarks.measure import ANTIQUIZ, GAMES, median_of, process, report, timed
from tests.helpers import random_state

SIZES = [(4, 1, 2), (8, 1, 2), (16, 1, 2), (32, 1, 2), (12, 2, 2), (12, 3, 2), (12, 4, 2), (12, 5, 2)]
SIZES += [(8, 2, 2), (8, 2, 4), (8, 2, 8)]
"""Inputs, k, dimension."""


def optimum(game):
    return aq.success(game, best_anticipative(game, useful_rules(game))[0])


def run():
    memory = process(*ANTIQUIZ, "solve", GAMES / "twelve-qutrits.toml", "--json")[1]  # before toqito swells us
    from toqito.state_opt import state_distinguishability

    small, large = (aq.load_game(GAMES / f"{name}.toml") for name in ("qutrit-mixed", "twelve-qutrits"))
    operators = [operator for operator in aq.auxiliary_ensemble(small).values() if operator.any()]
    traces, values = np.einsum("rii->r", operators).real, []
    states, priors = [o / t for o, t in zip(operators, traces, strict=True)], list(traces / traces.sum())
    theirs = timed(lambda: values.append(state_distinguishability(states, priors)[0] * traces.sum()))
    assert abs(values[0] - optimum(small)) < 1e-5, "the two solvers disagree"
    ours, big = (median_of(5, lambda game=game: timed(lambda: optimum(game))) for game in (small, large))
    detail = f"{ours:.3f} s against {theirs:.0f} s"
    report("qutrit-mixed, faster than toqito by", theirs / ours, "×", at_least=100, detail=detail)
    report("twelve-qutrits, against toqito on qutrit-mixed", big / theirs, "×", 1, detail=f"{big:.2f} s")
    report("Memory for twelve-qutrits", memory, "MB", 500)
    for inputs, k, dimension in SIZES:
        rng = np.random.default_rng(0)
        game = aq.Game([aq.Input(f"s{x}", random_state(rng, dimension, 1)) for x in range(inputs)], exclude=k)
        seconds = timed(lambda game=game: aq.solve(game))
        what = f"{inputs} inputs, k = {k}, dimension {dimension}, against qutrit-mixed"
        report(what, seconds / ours, "×", detail=f"{seconds:.2f} s")
