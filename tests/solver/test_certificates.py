"""The solver on structured games, against brute force and a general solver; and its own check."""

from functools import cache

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.errors import AntiquizError
from antiquiz.solver import solution as solver
from antiquiz.solver.rules import MAX_AUXILIARY, Rules, useful_rules
from tests import families
from tests.families import (
    FAMILIES,
    bases_announced,
    disguised,
    fourier,
    member,
    random_unitary,
    shuffled,
)
from tests.helpers import ANNOUNCED_BASES, GAMES, random_state
from tests.reference import all_operators, general_optimum, operators_without_hint

SCORES = ("standard_0", "standard_k", "anticipative_0", "anticipative_k", "upper_bound")
every_family = pytest.mark.parametrize("family", FAMILIES)


def scores(found):
    return [getattr(found, key) for key in SCORES]


@cache
def solved(family, seed):
    """Several tests look at the same games."""
    return aq.solve(member(family, seed))


def small_solutions(family, count, most_rules):
    """The solutions of the family's first few games that have no more rules than this."""
    solutions = []
    for seed in range(1000):
        game = member(family, seed)
        if len(game.answers) ** len(game.hints) <= most_rules:
            solutions.append(solved(family, seed))
        if len(solutions) == count:
            return solutions
    pytest.fail("the family has too few small games")


def score_by_the_definition(operators, measurement):
    return np.einsum("rij,zji->zr", operators, measurement.effects).real.max(axis=1).sum()


@every_family
def test_every_rule_is_below_the_certificate_and_a_measurement_reaches_it(family):
    for found in small_solutions(family, 12, 5000):
        game = found.game
        for operators, certificate, measurement in (
            (all_operators(game), found.certificate, found.anticipative),
            (operators_without_hint(game), found.standard_certificate, found.standard),
        ):
            assert np.linalg.eigvalsh(certificate - operators).min() >= 0
            assert (
                0
                <= np.trace(certificate).real - score_by_the_definition(operators, measurement)
                < 1e-7
            )


@pytest.mark.parametrize(
    "family, seed",
    [
        *((families.nearly_equal_states, seed) for seed in (62, 76, 234, 599)),
        *((families.skewed_priors, seed) for seed in (84, 307, 1189)),
    ],
)
def test_games_whose_ties_are_at_the_edge_of_precision(family, seed):
    found = aq.solve(member(family, seed))
    assert found.upper_bound - found.anticipative_k < 2e-8
    assert np.trace(found.standard_certificate).real - found.standard_0 < 2e-8


@every_family
def test_a_general_solver_finds_the_same_optima(family):
    for found in small_solutions(family, 3, 130):
        game = found.game
        after_each_hint = np.einsum("xy,xs,xij->syij", game.right, game.alpha, game.ensemble)
        assert found.anticipative_k == pytest.approx(general_optimum(all_operators(game)), abs=1e-6)
        assert found.standard_0 == pytest.approx(
            general_optimum(operators_without_hint(game)), abs=1e-6
        )
        assert found.hint_first == pytest.approx(
            sum(map(general_optimum, after_each_hint)), abs=1e-6
        )


@pytest.mark.parametrize(
    "name, optimum", [("eight-qubit-bases", 0.888516), ("three-ququart-bases", 0.797026)]
)
def test_games_in_which_the_hint_names_the_basis(name, optimum):
    found = aq.solve(aq.load_game(ANNOUNCED_BASES / f"{name}.toml"))
    assert found.anticipative_k == pytest.approx(optimum, abs=1e-6)
    assert found.upper_bound == pytest.approx(optimum, abs=1e-6)


@pytest.mark.parametrize("dimension", range(2, 9))
def test_two_unbiased_bases_meet_their_closed_form(dimension):
    found = aq.solve(aq.Game(**bases_announced([np.eye(dimension), fourier(dimension)])))
    assert found.anticipative_k == pytest.approx((1 + dimension**-0.5) / 2, abs=1e-9)
    assert found.hint_first == pytest.approx(1, abs=1e-9)


def test_the_three_axes_of_a_qubit_meet_their_closed_form():
    axes = [np.eye(2), fourier(2), [[1, 1j], [1, -1j]]]
    assert aq.solve(aq.Game(**bases_announced(axes))).anticipative_k == pytest.approx(
        (1 + 3**-0.5) / 2, abs=1e-9
    )


@pytest.mark.parametrize("seed", range(8))
def test_commuting_states_gain_nothing(seed):
    found = solved(families.commuting_states, seed)
    assert found.standard_k == pytest.approx(found.hint_first, abs=1e-9)


def best_among_ties(first, second, epsilon=1e-3):
    """The optimum of `first + ε second` rises by ε times the best `second` among the ties."""
    both = (first[:, None] + epsilon * second).reshape(-1, *first.shape[1:])
    return (general_optimum(both) - general_optimum(first)) / epsilon


def test_of_tied_anticipative_measurements_the_best_without_the_hint_is_taken():
    game = aq.load_game(ANNOUNCED_BASES / "tied-optima.toml")
    expected = best_among_ties(all_operators(game), operators_without_hint(game))
    assert aq.solve(game).anticipative_0 == pytest.approx(expected, abs=5e-4)


def test_of_tied_standard_measurements_the_best_with_the_hint_is_taken():
    """Any axis through a state is best without the hint, but the hint helps one of them more."""
    states = [aq.bloch(0, 0, 1), aq.bloch(0, 0, -1), aq.bloch(0.6, 0, 0.8), aq.bloch(-0.6, 0, -0.8)]
    hints = {"not a": {"b": 1, "c": 1, "d": 1}, "not c": {"a": 1, "b": 1, "d": 1}, "b": {"b": 4}}
    game = aq.Game(map(aq.Input, "abcd", states), hints=hints)
    axes = [aq.Measurement("+-", states[:2]), aq.Measurement("+-", states[2:])]
    worse, better = sorted(aq.success(game, axis) for axis in axes)
    assert better > worse + 0.01
    assert aq.solve(game).standard_k == pytest.approx(better, abs=1e-9)


@every_family
def test_nothing_depends_on_the_order_of_inputs_answers_or_hints(family):
    for seed in range(3):
        rng = np.random.default_rng(seed)
        arguments = family(rng)
        first = solved(family, seed)  # the game of these same arguments
        second = aq.solve(shuffled(arguments, rng))
        assert scores(first) == pytest.approx(scores(second), abs=1e-14)
        assert first.standard_ties == second.standard_ties
        assert np.array_equal(first.certificate, second.certificate)
        for kind in ("standard", "anticipative"):
            assert aq.born(first.game, getattr(first, kind)) == aq.born(
                second.game, getattr(second, kind)
            )


@every_family
def test_no_score_depends_on_names_or_on_the_basis(family):
    for seed in range(3, 6):
        found = solved(family, seed)
        other = disguised(found.game, np.random.default_rng(seed))
        assert scores(found) == pytest.approx(scores(aq.solve(other)), abs=1e-7)


def test_a_symmetric_game_gets_a_symmetric_measurement():
    found = aq.solve(aq.load_game(GAMES / "two-bases-k2.toml"))
    for measurement in (found.standard, found.anticipative):
        assert np.einsum("zii->z", measurement.effects).real == pytest.approx([0.5] * 4, abs=1e-9)


def test_more_tied_rules_than_are_looked_at_one_by_one():
    """Two unbiased bases with k = 3: 11,880 lists, of which 1,440 tie."""
    kets = [*np.eye(6), *fourier(6)]
    found = aq.solve(aq.Game([aq.Input(f"s{x}", ket) for x, ket in enumerate(kets)], exclude=3))
    best_list = np.tensordot(
        [1, 45 / 165, 9 / 165, 1 / 165], found.game.ensemble[[0, 6, 7, 8]], axes=1
    )
    assert found.anticipative_k == pytest.approx(6 * np.linalg.eigvalsh(best_list).max(), abs=1e-9)
    assert len(found.anticipative.outcomes) <= 36


def small_game(rng):
    return aq.Game(**bases_announced([random_unitary(rng, 2) for _ in range(6)]))


def large_table(rng):
    return aq.Game(**bases_announced([random_unitary(rng, 2) for _ in range(17)]))


def large_with_exclusions(rng):
    return aq.Game([aq.Input(f"s{x}", random_state(rng, 4, 1)) for x in range(10)], exclude=2)


@pytest.mark.parametrize("make", [small_game, large_table, large_with_exclusions])
def test_a_list_that_lacks_one_needed_rule_gives_no_result(make, monkeypatch):
    game = make(np.random.default_rng(1))
    assert (len(game.answers) ** len(game.hints) > MAX_AUXILIARY) == (make is not small_game)
    effect = aq.solve(game).anticipative.effects[0]

    def all_but_one(game):
        rules = useful_rules(game)
        needed = np.einsum("rij,ji->r", rules.operators(), effect).real.argmax()
        return Rules(np.delete(rules.weights, needed, axis=0), rules.parts)

    monkeypatch.setattr(solver, "useful_rules", all_but_one)
    with pytest.raises(AntiquizError, match="failed its own check"):
        aq.solve(game)


def test_a_solver_that_stops_early_gives_no_result(monkeypatch):
    monkeypatch.setattr("antiquiz.solver.sdp.MOST_STEPS", 3)
    with pytest.raises(AntiquizError, match="short of proving"):
        aq.solve(aq.load_game("trine"))


@pytest.mark.parametrize("k", range(4))
def test_in_the_papers_game_no_bound_is_below_a_score_even_by_rounding(k):
    for theta in range(1, 91):
        found = aq.solve(aq.paper_game(theta, k))
        assert found.upper_bound >= max(scores(found)[:4])
