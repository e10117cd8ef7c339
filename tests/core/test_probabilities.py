from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import antiquiz as aq
from antiquiz.core.probabilities import probabilities
from tests.helpers import random_game, random_measurement

pytestmark = pytest.mark.filterwarnings("ignore:.*looks like radians")

rngs = st.integers(0, 10**6).map(np.random.default_rng)
thetas = st.floats(0.001, 90)
axes = st.lists(st.floats(-720, 720), min_size=1, max_size=2)


def by_the_definition(game, measurement, guesses):
    """The sum over inputs, outcomes and hints, one term at a time."""
    total = 0
    for x, z, s in product(
        *map(range, (len(game.inputs), len(measurement.outcomes), len(game.hints)))
    ):
        born = np.trace(game.ensemble[x] @ measurement.effects[z]).real
        total += game.right[x, guesses[z][s]] * game.alpha[x, s] * born
    return total


@given(rngs)
def test_any_strategy_scores_what_the_definition_says_and_no_more_than_nu(rng):
    game = random_game(rng)
    measurement = random_measurement(rng, game.dimension, 3)
    guesses = rng.integers(len(game.answers), size=(3, len(game.hints)))
    score = aq.success(
        game, measurement, lambda z, hint: game.answers[guesses[int(z[1]), game.hints.index(hint)]]
    )
    assert score == pytest.approx(by_the_definition(game, measurement, guesses), abs=1e-12)
    best = aq.success(game, measurement)
    assert best == pytest.approx(
        by_the_definition(game, measurement, probabilities(game, measurement).nu), abs=1e-12
    )
    assert score <= best + 1e-12
    assert sum(sum(row.values()) for row in aq.born(game, measurement).values()) == pytest.approx(1)


@given(rngs)
def test_the_posterior_is_bayes_rule(rng):
    game = random_game(rng)
    measurement = random_measurement(rng, game.dimension, 3)
    for z, s in product(range(3), range(len(game.hints))):
        joint = np.trace(game.ensemble @ measurement.effects[z], axis1=1, axis2=2).real
        joint = joint * game.alpha[:, s]
        if joint.sum() > 1e-12:
            expected = [joint[is_right].sum() / joint.sum() for is_right in game.right.T]
            found = aq.posterior(game, measurement, f"z{z}", game.hints[s])
            assert list(found.values()) == pytest.approx(expected, abs=1e-12)


@given(thetas, st.integers(0, 3), axes, rngs)
def test_no_measurement_beats_the_papers_bound(theta, k, degrees, rng):
    game = aq.paper_game(theta, k)
    for measurement in (aq.Measurement.along(*degrees), random_measurement(rng, 2, 5)):
        assert np.allclose(measurement.effects.sum(axis=0), np.eye(2), atol=1e-10)
        assert aq.success(game, measurement) <= aq.solve(game).upper_bound + 1e-10


@given(thetas, st.integers(1, 3))
def test_the_chain_of_four_inequalities(theta, k):
    found = aq.solve(aq.paper_game(theta, k))
    chain = [
        found.anticipative_0,
        found.standard_0,
        found.standard_k,
        found.anticipative_k,
        found.upper_bound,
    ]
    assert min(np.diff(chain)) > -1e-12


def test_a_strategy_may_toss_coins():
    game = aq.paper_game()

    def blind(outcome, hint):
        return {answer: 1 / 3 for answer in game.answers if answer not in hint.excluded}

    assert aq.success(game, aq.Measurement.along(10), blind) == pytest.approx(1 / 3)


def test_before_any_hint():
    game = aq.paper_game(90)
    standard = aq.solve(game).standard
    assert aq.posterior(game, standard, "+a") == pytest.approx(
        {"+a": 1 / 2, "-a": 0, "+b": 1 / 4, "-b": 1 / 4}
    )
    assert aq.best_guesses(game, standard, "+a") == ("+a",)


def test_a_pair_that_theory_forbids_still_has_a_guess():
    game = aq.paper_game(90, 3)
    assert aq.best_guesses(game, aq.solve(game).standard, "+a", ["+a", "+b", "-b"]) == ("-a",)


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda game, m: aq.posterior(game, m, "+q", "+a"), "not one of"),
        (lambda game, m: aq.posterior(game, m, "+u", ["+a", "+b"]), "not a hint"),
        (lambda game, m: aq.success(game, m, lambda *_: {"+a": 0.4}), "add up to 1"),
        (lambda game, m: aq.success(game, aq.Measurement(("all",), [np.eye(3)])), "dimension 3"),
        (lambda *_: aq.Measurement(("x", "y"), [np.eye(2), np.eye(2)]), "add up to the identity"),
        (lambda *_: aq.Measurement(("x", "y"), [np.diag([2, 0]), np.diag([-1, 1])]), "positive"),
        (lambda *_: aq.Measurement.along(float("nan")), "finite"),
    ],
)
def test_misuse_names_the_cause(call, words):
    with pytest.raises(aq.InputError, match=words):
        call(aq.paper_game(), aq.Measurement.along(0))
