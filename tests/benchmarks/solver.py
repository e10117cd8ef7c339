"""The solver: whole commands at its limits, beside Clarabel and toqito, and on degenerate games."""

import json
import tempfile
from pathlib import Path

import numpy as np

import antiquiz as aq
from antiquiz.solver.optimum import optimise
from antiquiz.solver.rules import useful_rules
from tests.benchmarks.measure import ANTIQUIZ, GAMES, median_of, process, report, timed
from tests.families import FAMILIES, fourier, member
from tests.helpers import random_state
from tests.reference import all_operators, general_optimum

TWO_BASES = [*np.eye(8), *fourier(8)]
RANDOM = np.random.default_rng(0).normal(size=(32, 8, 2)) @ [1, 1j]
AT_THE_LIMITS = {
    "32 random states, k = 1": (RANDOM, 1, 8),
    "8 orthogonal states, k = 5": (np.eye(8), 5, 8),
    "two unbiased bases, k = 1": (TWO_BASES, 1, 8),
    "two unbiased bases, k = 4": (TWO_BASES, 4, 25),
    "16 random states, k = 4": (RANDOM[:16], 4, None),
    "32 random states, k = 3": (RANDOM, 3, None),
}
"""Games of dimension 8: the kets, k, and the target in units."""
DEGENERATE_GAMES = 3500


def quiet(_):
    pass


def unit():
    """Seconds for the eigenvalues of 100,000 Hermitian 8×8 matrices, in ten lots to save memory."""
    matrices = np.random.default_rng(0).normal(size=(10_000, 8, 8, 2)) @ [1, 1j]
    matrices += matrices.conj().transpose(0, 2, 1)
    return 10 * median_of(21, lambda: timed(lambda: np.linalg.eigvalsh(matrices)))


def game_file(kets, k):
    lines = [f"exclude = {k}"]
    for x, ket in enumerate(kets):
        entries = [f"{value.real:.17f}{value.imag:+.17f}i" for value in ket]
        lines += ["[[inputs]]", f'name = "s{x}"', f"ket = {json.dumps(entries)}"]
    return "\n".join(lines)


def whole_commands():
    one = unit()
    memory = 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "game.toml")
        for name, (kets, k, target) in AT_THE_LIMITS.items():
            path.write_text(game_file(kets, k))
            runs = [process(*ANTIQUIZ, "solve", path, *options) for options in ([], ["--json"])]
            seconds = max(seconds for seconds, _ in runs)
            memory = max(memory, *(megabytes for _, megabytes in runs))
            report(f"solve, {name}", seconds / one, "units", target, detail=f"{seconds:.1f} s")
    report("Memory, the most of these", memory, "MB", 500, detail=f"a unit is {one:.2f} s")


def beside_clarabel(dimension, states, target):
    """The same program for both: every useful rule of some random pure states, with k = 1."""
    rng = np.random.default_rng(0)
    inputs = [aq.Input(f"s{x}", random_state(rng, dimension, 1)) for x in range(states)]
    rules = useful_rules(aq.Game(inputs))
    values = []
    theirs = timed(lambda: values.append(general_optimum(rules.operators())))
    ours = median_of(5, lambda: timed(lambda: optimise(rules, quiet)))
    assert abs(values[0] - np.trace(optimise(rules, quiet).certificate)) < 1e-6, (
        "the solvers disagree"
    )
    what = f"Dimension {dimension}, {len(rules)} rules, faster than Clarabel by"
    report(what, theirs / ours, "×", at_least=target, detail=f"{ours:.3f} s against {theirs:.2f} s")


def beside_toqito():
    from toqito.state_opt import state_distinguishability

    game = aq.load_game(GAMES / "qutrit-mixed.toml")
    operators = np.array(
        [operator for operator in aq.auxiliary_ensemble(game).values() if operator.any()]
    )
    traces = np.einsum("rii->r", operators).real
    states = list(operators / traces[:, None, None])
    values = []
    theirs = timed(
        lambda: values.append(state_distinguishability(states, list(traces / traces.sum()))[0])
    )
    assert abs(values[0] * traces.sum() - aq.solve(game).anticipative_k) < 1e-5, (
        "the solvers disagree"
    )
    ours = median_of(5, lambda: timed(lambda: aq.solve(game)))
    detail = f"{ours:.3f} s against {theirs:.0f} s"
    report("qutrit-mixed, faster than toqito by", theirs / ours, "×", at_least=100, detail=detail)


def degenerate_games():
    """Where a game has 100,000 rules at most, Y is held against all of them."""
    widest = 0
    for family in FAMILIES:
        for seed in range(DEGENERATE_GAMES // len(FAMILIES)):
            game = member(family, seed)
            found = aq.solve(game)
            if len(game.answers) ** len(game.hints) <= 100_000:
                assert np.linalg.eigvalsh(found.certificate - all_operators(game)).min() >= 0
            without_hint = np.trace(found.standard_certificate).real - found.standard_0
            widest = max(widest, without_hint, found.upper_bound - found.anticipative_k)
    report(f"Widest gap in {DEGENERATE_GAMES:,} degenerate games", widest / 1e-9, "e-9", 100)


def run():
    whole_commands()  # first, since a child's peak memory counts that of its parent
    for dimension, states, target in ((2, 16, None), (4, 16, None), (8, 8, None), (8, 16, 20)):
        beside_clarabel(dimension, states, target)
    beside_toqito()
    degenerate_games()
