"""The general claims of the lessons and puzzles, and the games that show where each one ends."""

import itertools
import math

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.core.bloch import bloch_vector, on_circle
from antiquiz.core.probabilities import probabilities, shot_scores
from antiquiz.course.lesson import load_course
from antiquiz.course.question import pose
from antiquiz.course.vocabulary.functions import circle_game, ring
from antiquiz.course.vocabulary.numbers import noisy, place, wins
from antiquiz.course.vocabulary.registry import NAMES
from antiquiz.errors import InputError
from antiquiz.puzzles.finding import find_puzzle
from antiquiz.solver.rules import largest_eigenvalue

STEPS = {step.key: step for lesson in load_course() for step in lesson.steps}


def tries_for_one_problem(game, measurement):
    """The mean of 1/p(x), with a fair coin among guesses that tie."""
    tables = probabilities(game, measurement)
    guesses = tables.best / tables.best.sum(axis=2, keepdims=True)
    chances = np.einsum("xz,xs,zsy,xy->x", tables.likelihood, game.alpha, guesses, game.right)
    return game.priors @ (1 / chances)


def best_axis(game):
    return max(np.arange(0, 180, 0.25), key=lambda axis: wins(game, axis))


@pytest.mark.parametrize(
    "name, standard, anticipative", [("trine", 1.333, 1.381), ("six-states", 2.4, 7.67)]
)
def test_to_repeat_one_problem_anticipating_can_lose(name, standard, anticipative):
    game = aq.load_game(name)
    found = aq.solve(game)
    assert found.anticipative_k > found.standard_k
    assert tries_for_one_problem(game, found.standard) == pytest.approx(standard, rel=1e-3)
    assert tries_for_one_problem(game, found.anticipative) == pytest.approx(anticipative, rel=1e-3)
    assert "fresh problem" in STEPS["beyond/does-it-pay"].text


@pytest.mark.parametrize("seed", range(8))
def test_axis_n_alone_loses_on_one_problem_and_the_coin_wins(seed):
    posed = pose(STEPS["beyond/the-same-problem-again"], str(seed))
    theta = posed.parameters["theta"]
    game = aq.paper_game(theta, 1)
    found = aq.solve(game)
    n = math.degrees(math.atan(math.tan(math.radians(theta / 2)) / 2))
    alone = tries_for_one_problem(game, aq.Measurement.along(n))
    standard = tries_for_one_problem(game, found.standard)
    coin = tries_for_one_problem(game, found.anticipative)

    assert float(posed.question.model) == pytest.approx(alone, abs=1e-3)
    assert standard == pytest.approx(1 / found.standard_k)
    assert coin == pytest.approx(1 / found.anticipative_k)
    assert coin < standard < alone


def test_a_hint_that_never_changes_the_guess_can_be_worth_anticipating():
    tilted_basis = aq.solve(find_puzzle("11").game)
    assert tilted_basis.standard_0 == pytest.approx(0.75)
    assert tilted_basis.standard_k == pytest.approx(0.75)
    assert tilted_basis.anticipative_k == pytest.approx((2 + math.sqrt(3)) / 4)

    poor_witness = find_puzzle("23")
    found = aq.solve(poor_witness.game)
    assert found.anticipative_k == pytest.approx(found.standard_0)
    assert "never" not in poor_witness.why


def test_no_best_outcome_of_the_better_witness_is_sure():
    puzzle = find_puzzle("24")
    best = aq.solve(puzzle.game).anticipative
    surest = max(max(aq.posterior(puzzle.game, best, z).values()) for z in best.outcomes)
    assert surest == pytest.approx(0.9)
    assert "sure" not in puzzle.tip


@pytest.mark.parametrize("number", ["2", "8", "9"])
def test_an_axis_follows_the_difference_of_its_weighted_arrows_and_not_one_of_them(number):
    game = find_puzzle(number).game
    axis = best_axis(game)
    worths = shot_scores(game, aq.Measurement.along(axis))
    vectors = np.array([bloch_vector(state) for state in game.states])
    plus, minus = (game.priors * worths.T) @ vectors

    def degrees_off(arrow):
        return abs(math.remainder(math.degrees(math.atan2(arrow[0], arrow[2])) - axis, 360))

    assert degrees_off(plus - minus) < 0.25
    assert degrees_off(plus) > 5


def test_twice_the_top_pay_is_a_ceiling_that_need_not_be_reached():
    game = find_puzzle("9").game
    assert 2 * largest_eigenvalue(game) > aq.solve(game).anticipative_k + 0.05


def test_every_axis_wins_a_sixth_more_at_k_2_for_any_four_equally_likely_states():
    rng = np.random.default_rng(1)
    for _ in range(20):
        kets = rng.normal(size=(4, 2)) + 1j * rng.normal(size=(4, 2))
        inputs = [aq.Input(name, ket) for name, ket in zip("abcd", kets, strict=True)]
        axis = aq.Measurement.along(rng.uniform(0, 180))
        one, two = (aq.success(aq.Game(inputs, exclude=k), axis) for k in (1, 2))
        assert two - one == pytest.approx(1 / 6)


def test_five_states_need_another_axis_for_each_k():
    lost = aq.solve(ring(5, 2)).anticipative_k - aq.success(
        ring(5, 2), aq.solve(ring(5, 1)).anticipative
    )
    assert lost > 1e-5


@pytest.mark.parametrize("theta", [60, 90])
def test_the_referee_of_the_teaching_plan_needs_all_three_chances(theta):
    half = math.radians(theta / 2)
    along_2a_plus_b = math.degrees(math.atan2(math.sin(half), 3 * math.cos(half)))

    def lost(far):
        game = NAMES["uneven"](theta, 1 / 2, far)
        return aq.solve(game).anticipative_k - wins(game, along_2a_plus_b)

    assert lost(far=1 / 4) == pytest.approx(0, abs=1e-7)
    assert lost(far=0.49) > 0.005


def test_the_closest_state_left_need_not_be_the_best_guess():
    game = NAMES["uneven"](70, 0.2, 0.5)
    assert aq.best_guesses(game, aq.Measurement.along(45), "+u", "not +a") == ("-b",)


@pytest.mark.parametrize("seed", range(5))
def test_for_commuting_states_only_the_hint_itself_gains(seed):
    rng = np.random.default_rng(seed)
    inputs = []
    for name in "abcd":
        up = rng.uniform()
        state = up * on_circle(0) + (1 - up) * on_circle(180)
        inputs.append(aq.Input(name, state, prior=rng.uniform(1, 5)))
    found = aq.solve(aq.Game(inputs, exclude=1))
    assert found.anticipative_0 == pytest.approx(found.standard_0)
    assert found.anticipative_k == pytest.approx(found.standard_k)
    assert found.hint_first == pytest.approx(found.standard_k)


# The functions that lessons call


@pytest.mark.parametrize("angles", [*itertools.permutations((0, 90, 180, 270))])
def test_a_readout_error_swaps_opposite_outcomes_in_whatever_order_they_stand(angles):
    assert noisy(circle_game(angles, 1), "standard", 0.1) == pytest.approx((4 + 0.8 * 3) / 12)


@pytest.mark.parametrize("name", ["trine", "tetrahedron"])
def test_a_readout_error_needs_axes(name):
    with pytest.raises(InputError, match="not made of axes"):
        noisy(aq.load_game(name), "standard", 0.1)


@pytest.mark.parametrize("k", range(4))
def test_every_place_in_a_long_list_has_its_worth(k):
    """The answer in a place is guessed if the hint rules out all that stand above it."""
    for rank in range(1, 9):
        hints = list(itertools.combinations(set(range(1, 9)) - {rank}, k))
        saving = [hint for hint in hints if set(range(1, rank)) <= set(hint)]
        assert place(ring(8, k), rank) == pytest.approx(len(saving) / len(hints))
    with pytest.raises(InputError, match="rank"):
        place(ring(8, k), 0)
