from itertools import product

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.core.measurement import arrow_weights, on_arrows


def widest_gap(degrees):
    first, second, third = sorted(arrow % 360 for arrow in degrees)
    return max(second - first, third - second, 360 - third + first)


GRID = [(7, 7 + v, 7 + w) for v, w in product(range(-180, 360, 45), range(0, 360, 45))]
RANDOM = np.random.default_rng(1).uniform(-720, 720, (60, 3)).tolist()
NEAR_THE_EDGE = [(0, 179.999, 270), (0, 180.001, 270), (0, 0.001, 180.0005)]
ARROWS = [*GRID, *RANDOM, *NEAR_THE_EDGE]


def test_arrows_that_leave_more_than_half_the_circle_empty_are_refused():
    for degrees in (arrows for arrows in ARROWS if widest_gap(arrows) > 180):
        with pytest.raises(aq.InputError, match="half circle"):
            on_arrows(degrees)


def test_all_others_balance_and_make_a_measurement():
    for degrees in (arrows for arrows in ARROWS if widest_gap(arrows) <= 180):
        weights = np.array(arrow_weights(degrees))
        assert weights.min() >= 0
        assert weights.sum() == pytest.approx(2)
        assert abs(weights @ np.exp(1j * np.radians(degrees))) < 1e-9
        assert np.allclose(on_arrows(degrees).effects.sum(axis=0), np.eye(2))


@pytest.mark.parametrize(
    "degrees, weights",
    [((30, 100, 210), (1, 0, 1)), ((30, 30, 210), (0.5, 0.5, 1)), ((30, 210, 210), (1, 0.5, 0.5))],
)
def test_two_opposite_arrows_are_one_axis(degrees, weights):
    assert arrow_weights(degrees) == pytest.approx(weights, rel=1e-12, abs=0)
    game = aq.paper_game(60, 1)
    one_axis = aq.success(game, aq.Measurement.along(30))
    assert aq.success(game, on_arrows(degrees)) == pytest.approx(one_axis)


@pytest.mark.parametrize("degrees", [(0, 120), (0, 120, float("nan")), (0, 120, "240")])
def test_three_numbers_are_needed(degrees):
    with pytest.raises(aq.InputError, match="arrow"):
        arrow_weights(degrees)
