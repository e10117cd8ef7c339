"""Rules and their operators, held to the formulas of the paper's Appendix A."""

import math
from itertools import product

import numpy as np
import pytest

from antiquiz.core.paper import paper_game
from antiquiz.course.vocabulary.functions import ring
from antiquiz.course.vocabulary.numbers import wins
from antiquiz.errors import InputError
from antiquiz.solver.rules import auxiliary_ensemble, largest_eigenvalue
from tests.course.vocabulary import names


def root(theta):
    return math.sqrt(10 + 6 * math.cos(math.radians(theta)))


def gamma(counts, theta):
    plus_a, minus_a, plus_b, minus_b = counts
    a, b = plus_a - minus_a, plus_b - minus_b
    return sum(counts) + math.sqrt(a * a + b * b + 2 * a * b * math.cos(math.radians(theta)))


def test_every_rule_has_the_solvers_operator_and_the_papers_eigenvalue():
    game = paper_game(70, 1)
    for rule, operator in auxiliary_ensemble(game).items():
        assert np.allclose(names.rule_operator(game, rule), operator)
        counts = [3 * names.rule_worth(game, rule, state) for state in game.inputs]
        assert names.rule_eigenvalue(game, rule) == pytest.approx(gamma(counts, 70) / 24)


@pytest.mark.parametrize("k, counts", [(1, [3, 0, 1, 0]), (2, [3, 0, 2, 1])])
def test_the_best_list_has_the_papers_counts(k, counts):
    game = paper_game(50, k)
    rule = names.list_rule(game, ("+a", "+b", "-b"))
    assert [3 * names.rule_worth(game, rule, x) for x in game.inputs] == pytest.approx(counts)
    assert names.rule_eigenvalue(game, rule) == pytest.approx((2 + 2 * k + root(50)) / 24)


@pytest.mark.parametrize("n, k", [(3, 1), (3, 2), (4, 1), (4, 2), (5, 1)])
def test_the_normalisation_is_the_number_of_rules_over_the_number_of_answers(n, k):
    assert names.normalisation(ring(n, k)) == n ** (math.comb(n, k) - 1)


@pytest.mark.parametrize("k, constant", [(1, 64), (2, 1024)])
def test_the_papers_lambda_is_ours_over_its_constant(k, constant):
    game = paper_game(60, k)
    theirs = (2 + 2 * k + root(60)) / (24 * constant)
    assert largest_eigenvalue(game) / names.normalisation(game) == pytest.approx(theirs)


@pytest.mark.parametrize("k", [1, 2])
def test_four_rules_are_best_and_eight_at_a_right_angle(k):
    assert [names.top_rules(paper_game(theta, k)) for theta in (5, 89, 90)] == [4, 4, 8]


def test_the_census_counts_every_rule_once_with_the_best_first():
    [table] = names.census(2).view(61)
    assert table.rows[0] == [f"{(6 + root(61)) / 24:.4f}", "4"]
    assert sum(int(count.replace(",", "")) for _, count in table.rows) == 4**6


def test_the_printed_constraints_for_two_exclusions_need_the_other_two_pairs():
    printed = [
        c
        for c in product(range(4), repeat=4)
        if sum(c) <= 6 and c[0] + c[2] <= 5 and c[1] + c[3] <= 5
    ]
    mended = [c for c in printed if c[0] + c[3] <= 5 and c[1] + c[2] <= 5]
    for theta in (70, 71, 90):
        claimed = 6 + root(theta)
        assert max(gamma(c, theta) for c in mended) == pytest.approx(claimed)
        assert (max(gamma(c, theta) for c in printed) > claimed + 1e-9) == (theta > 70)


def test_in_a_ring_of_six_each_k_has_its_own_best_axis():
    axes = {1: math.atan2(math.sqrt(3), 11), 2: math.atan2(3 * math.sqrt(3), 25)}
    for k, other in ((1, 2), (2, 1)):
        game = ring(6, k)
        ceiling = 2 * largest_eigenvalue(game)
        assert wins(game, math.degrees(axes[k])) == pytest.approx(ceiling)
        assert wins(game, math.degrees(axes[other])) < ceiling - 1e-4


@pytest.mark.parametrize(
    "function, arguments, words",
    [
        (names.list_rule, [("+a",)], "Make it longer"),
        (names.list_rule, ["+a"], "Give a list"),
        (names.rule_operator, [("+a", "+c", "+a", "+a")], "no answer"),
        (names.rule_operator, [("+a", "+b")], "one for each hint"),
        (names.rule_worth, [("+a",) * 4, "+n"], "not a state"),
    ],
)
def test_a_wrong_call_is_explained(function, arguments, words):
    with pytest.raises(InputError, match=words):
        function(paper_game(), *arguments)
