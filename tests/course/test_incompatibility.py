"""Commutators, joint measurements and turned games, held to closed forms."""

import math

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.core.bloch import bloch_vector, on_circle
from antiquiz.course.vocabulary.numbers import gain, hint_first, wins
from antiquiz.errors import InputError
from tests.course.vocabulary import names

UPRIGHT = aq.load_game("upright")


def test_the_commutator_of_two_pure_states_is_half_the_sine_between_them():
    half_sine = math.sin(math.radians(50)) / 2
    found = names.commutator(on_circle(20), on_circle(70))
    assert np.allclose(found, [[0, half_sine], [-half_sine, 0]])


@pytest.mark.parametrize("theta", [40, 90])
def test_two_bases_gain_from_an_early_hint_but_not_from_anticipating(theta):
    game = names.two_bases(theta)
    assert wins(game, "anticipative") == pytest.approx(math.cos(math.radians(theta / 4)) ** 2)
    assert gain(game) == pytest.approx(0, abs=1e-5)
    assert hint_first(game) == pytest.approx(1)


def test_joint_effects_add_up_to_a_blurred_axis_and_are_positive_up_to_one_over_root_two():
    margin = names.joint_effect(0, 90, 0.6) + names.joint_effect(0, 270, 0.6)
    assert np.allclose(margin, np.diag([0.8, 0.2]))
    for sharpness in (0.5, 0.5**0.5, 1):
        least = np.linalg.eigvalsh(names.joint_effect(45, -45, sharpness)).min()
        assert least == pytest.approx((1 - sharpness * math.sqrt(2)) / 4)


def test_only_the_named_states_turn_and_they_turn_clockwise():
    turned = names.turned_game(UPRIGHT, ("B",), 90)
    vectors = [bloch_vector(state) for state in turned.states]
    assert np.allclose(vectors, [[0, 0, 0.9], [0.5, 0, 0], [0, 0, -0.4], [0, 0, -0.8]])
    assert np.array_equal(turned.alpha, UPRIGHT.alpha)


def test_the_dial_shows_a_gain_only_once_the_states_do_not_commute():
    exhibit = names.turning(UPRIGHT, ("B", "C"))
    assert "commutator 0.000\nGain 0.00 points" in exhibit.view(0)[1].plain
    assert f"commutator {0.9 * 0.5 / 2:.3f}" in exhibit.view(90)[1].plain
    assert exhibit.scoring.at(90) > 0.1


@pytest.mark.parametrize(
    "function, arguments, words",
    [
        (names.commutator, [1.0, np.eye(2)], "takes a matrix"),
        (names.commutator, [np.eye(3), np.eye(2)], "one size"),
        (names.joint_effect, [0, 90, 1.5], "from 0 to 1"),
        (names.turned_game, [UPRIGHT, ("E",), 10], "not a state"),
        (names.turned_game, [UPRIGHT, "B", 10], "a list of its states"),
        (names.turned_game, [aq.load_game("bb84"), ("Z0",), 10], "rules out k answers"),
    ],
)
def test_a_wrong_call_is_explained(function, arguments, words):
    with pytest.raises(InputError, match=words):
        function(*arguments)
