"""Every table and closed form of the paper. These formulas owe nothing to the code under test."""

from itertools import combinations
from math import comb, cos, radians, sin, sqrt

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.core import paper, stats
from antiquiz.core.probabilities import ranking
from antiquiz.solver import rules

pytestmark = pytest.mark.filterwarnings("ignore:.*looks like radians")

THETAS = [0.01, 3.6, 22.5, 45, 60, 83, 89.999, 90]
every_theta = pytest.mark.parametrize("theta", THETAS)


def exactly(value):
    return pytest.approx(value, abs=1e-12, rel=0)


def cosine_and_r(theta):
    return cos(radians(theta)), sqrt(10 + 6 * cos(radians(theta)))


@every_theta
@pytest.mark.parametrize("k", range(4))
def test_the_four_scenarios_and_the_bound(theta, k):
    (c, r), half = cosine_and_r(theta), cos(radians(theta) / 2) ** 2
    standard = [1 / 2, (3 + half) / 6, (4 + half) / 6, 1]
    anticipative = [(1 + (3 + c) / r) / 4, (4 + r) / 12, (6 + r) / 12, 1]
    found = aq.solve(aq.paper_game(theta, k))
    assert (found.standard_0, found.standard_k) == exactly((standard[0], standard[k]))
    assert (found.anticipative_0, found.anticipative_k) == exactly(
        (anticipative[0], anticipative[k])
    )
    assert found.upper_bound == exactly([1 / 2, (4 + r) / 12, (6 + r) / 12, 1][k])


@every_theta
def test_the_standard_born_table(theta):
    near, far = cos(radians(theta) / 2) ** 2, sin(radians(theta) / 2) ** 2
    expected = (
        np.array([[1, 0, near, far], [0, 1, far, near], [near, far, 1, 0], [far, near, 0, 1]]) / 8
    )
    game = aq.paper_game(theta)
    table = aq.born(game, aq.solve(game).standard)
    for state, row in zip(paper.STATES, expected, strict=True):
        assert table[state] == exactly(dict(zip(paper.STATES, row, strict=True)))


@every_theta
def test_the_anticipative_born_table_with_its_columns_put_right(theta):
    c, r = cosine_and_r(theta)
    p, p_, q, q_ = ((1 + sign * x / r) / 16 for x in (1 + 3 * c, 3 + c) for sign in (1, -1))
    expected = {
        "+a": (p, p_, q, q_),
        "-a": (p_, p, q_, q),
        "+b": (q, q_, p, p_),
        "-b": (q_, q, p_, p),
    }
    game = aq.paper_game(theta)
    table = aq.born(game, aq.solve(game).anticipative)
    for state, row in expected.items():
        assert table[state] == exactly(dict(zip(("+m", "-m", "+n", "-n"), row, strict=True)))


@pytest.mark.parametrize("theta", THETAS[1:-1])
@pytest.mark.parametrize(
    "kind, outcomes", [("standard", "+a -a +b -b"), ("anticipative", "+n -n +m -m")]
)
def test_the_priority_tables_and_nu(theta, kind, outcomes):
    lists = ["+a +b -b -a", "-a -b +b +a", "+b +a -a -b", "-b -a +a +b"]
    measurement = paper.paper_measurement(theta, kind)
    for outcome, order in zip(outcomes.split(), map(str.split, lists), strict=True):
        z = measurement.outcomes.index(outcome)
        assert ranking(aq.paper_game(theta), measurement, z) == [[answer] for answer in order]
        for k in range(4):
            for excluded in combinations(paper.STATES, k):
                first_left = next(answer for answer in order if answer not in excluded)
                assert aq.best_guesses(aq.paper_game(theta, k), measurement, outcome, excluded) == (
                    first_left,
                )


@every_theta
def test_the_axes_are_3a_plus_b_and_its_mirror_image(theta):
    (c, r), found = cosine_and_r(theta), aq.solve(aq.paper_game(theta))
    ends = found.standard.bloch_vectors | found.anticipative.bloch_vectors
    assert ends["+a"] @ ends["+b"] == exactly(c)
    assert ends["+n"] == exactly((3 * ends["+a"] + ends["+b"]) / r)
    assert ends["+m"] == exactly((ends["+a"] + 3 * ends["+b"]) / r)
    assert ends["+m"] @ ends["+n"] == exactly((3 + 5 * c) / (5 + 3 * c))


@every_theta
@pytest.mark.parametrize("k", [1, 2])
def test_the_bound_is_twice_the_largest_eigenvalue_of_the_whole_auxiliary_ensemble(theta, k):
    game = aq.paper_game(theta, k)
    operators = np.array(list(aq.auxiliary_ensemble(game).values()))
    assert len(operators) == 4 ** comb(4, k)
    assert 2 * np.linalg.eigvalsh(operators).max() == exactly(
        (2 + 2 * k + cosine_and_r(theta)[1]) / 12
    )


def test_the_weights_of_a_priority_list():
    assert rules.place_weights(4, 1) == exactly([1, 1 / 3])
    assert rules.place_weights(4, 2) == exactly([1, 2 / 3, 1 / 3])


def test_ties_are_all_reported():
    game = aq.paper_game(90)
    standard = aq.solve(game).standard
    assert aq.best_guesses(game, standard, "+a", "+a") == ("+b", "-b")
    assert aq.posterior(game, standard, "+a", "-b") == exactly(
        {"+a": 2 / 3, "-a": 0, "+b": 1 / 3, "-b": 0}
    )


def test_one_axis_is_enough_and_the_bisector_is_worse():
    game = aq.paper_game(90)
    assert aq.success(game, aq.Measurement.along(paper.direction(90, "+n"))) == exactly(
        (4 + sqrt(10)) / 12
    )
    assert aq.success(game, aq.Measurement.along(0)) == pytest.approx(0.569036, abs=5e-7)


@every_theta
def test_readout_error(theta):
    game, measurement = aq.paper_game(theta), paper.paper_measurement(theta, "anticipative")
    expected = (4 + (1 - 2 * 0.023) * cosine_and_r(theta)[1]) / 12
    assert paper.success_with_misreading(game, measurement, 0.023) == exactly(expected)


def test_the_readout_threshold_and_the_rounds_needed():
    assert paper.readout_threshold(90, 1) == exactly((1 - 3 / sqrt(10)) / 2)
    assert paper.readout_threshold(90, 0) == 0
    assert round(stats.rounds_needed((4 + sqrt(10)) / 12, 7 / 12), -3) == 21_000


def test_a_hint_that_comes_first():
    assert aq.solve(aq.paper_game(90)).hint_first == pytest.approx(2 / 3, abs=1e-7)


@pytest.mark.parametrize(
    "theta, k", [(0, 1), (-5, 1), (90.1, 1), (float("nan"), 1), (90, 4), (90, -1), (90, 1.5)]
)
def test_out_of_range_names_the_range(theta, k):
    with pytest.raises(aq.InputError, match=r"at most 90°|from 0 to 3"):
        aq.paper_game(theta, k)


@pytest.mark.parametrize("k", range(4))
def test_the_scores_at_many_angles_are_those_of_one_game_at_a_time(k):
    games = [paper.paper_game(theta, k) for theta in (1, 37.5, 90)]
    measurement = aq.Measurement.along(20, 75)
    one_by_one = [aq.success(game, measurement) for game in games]
    assert paper.scores_at_each_theta(games, measurement) == pytest.approx(one_by_one)
