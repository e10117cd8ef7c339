"""The Bloch-vector argument, against the matrices of the solver and against closed forms."""

import math

import numpy as np
import pytest

from antiquiz.core.bloch import on_circle
from antiquiz.core.game import Game
from antiquiz.core.inputs import Input
from antiquiz.core.paper import STATES, direction, paper_game
from antiquiz.course.vocabulary.functions import ring, solved
from antiquiz.course.vocabulary.numbers import wins
from antiquiz.course.vocabulary.rules import aim, earns, list_count, top_pay, worths
from antiquiz.errors import InputError
from antiquiz.solver.rules import auxiliary_ensemble
from tests.course.vocabulary import names

GAME = paper_game(70, 1)
A_ELSE_B = (1, 0, 1 / 3, 0)


def test_every_rule_earns_what_its_matrix_says():
    for rule, operator in auxiliary_ensemble(GAME).items():
        worth = worths(GAME, rule)
        assert earns(GAME, worth, 50) == pytest.approx(np.trace(operator @ on_circle(50)).real)
        assert top_pay(GAME, worth) == pytest.approx(np.linalg.eigvalsh(operator).max())


def test_a_guess_that_is_ruled_out_has_no_worth():
    assert worths(GAME, STATES) == (0, 0, 0, 0)
    assert worths(GAME, ("+b", "+a", "+a", "+a")) == pytest.approx(A_ELSE_B)


def test_the_best_list_points_along_n_and_pays_half_the_score():
    r = math.sqrt(10 + 6 * math.cos(math.radians(70)))
    assert aim(GAME, A_ELSE_B) == pytest.approx(direction(70, "+n"))
    assert top_pay(GAME, A_ELSE_B) == pytest.approx((4 + r) / 24)
    assert list_count(GAME) == 4 * 3


@pytest.mark.parametrize("p", [0.3, 0.75])
def test_the_weighted_arrow_is_optimal_when_the_referee_may_stay_away(p):
    hints = {f"not {out}": {x: p / 3 for x in STATES if x != out} for out in STATES}
    hints["none"] = dict.fromkeys(STATES, 1 - p)
    game = Game([Input(x, on_circle(direction(70, x))) for x in STATES], hints=hints)
    axis = aim(GAME, (1, 0, p / 3, 0))
    assert wins(game, axis) == pytest.approx(solved(game).anticipative_k, abs=1e-7)


def test_the_shadow_dial_shows_a_straight_line_but_no_negative_shadow():
    exhibit = names.shadows()
    assert min(exhibit.dials[0].values) > 0
    for shadow in exhibit.dials[0].values:
        assert exhibit.scoring.at(shadow) == pytest.approx(100 * (1 + shadow) / 2)
    assert exhibit.view(0.4)[-1].plain.endswith("0.70")


def test_the_earnings_peak_along_the_weighted_arrow():
    exhibit = names.earnings(GAME, A_ELSE_B, 80)
    best = max(exhibit.dials[0].values, key=exhibit.scoring.at)
    assert best == round(direction(70, "+n"))
    assert f"Weighted arrow at {best:g}°" in exhibit.view(0)[0].words


def test_three_arrows_show_their_weights_and_keep_quiet_about_the_sum():
    _, table = names.three_arrows(GAME, (10, 140, 220)).view(0, 120, 240)
    assert [row[-1] for row in table.rows] == ["0.667"] * 3


def test_three_arrows_are_scored_only_if_they_are_a_measurement():
    exhibit = names.three_arrows(ring(3, 0), (10, 140, 220), 1)
    assert "66.67%" in exhibit.view(0, 120, 240)[-1].plain
    assert "no weights" in exhibit.view(0, 10, 20)[-1].plain
    assert exhibit.scoring.at(0, 10, 20) is None


def test_four_lists_share_the_longest_arrow():
    exhibit = names.list_arrows(60)
    lengths = [
        float(exhibit.view(number)[-1].plain.split()[-1]) for number in exhibit.dials[0].values
    ]
    assert max(lengths) == pytest.approx(math.sqrt(13) / 3, abs=1e-4)
    assert lengths.count(max(lengths)) == 4


def test_a_rule_table_pairs_each_hint_with_its_guess():
    (table,) = names.rule_table(GAME, ("+b", "+a", "+a", "-a")).view(0)
    assert table.rows[0] == ["not +a", "+b"]
    assert table.rows[3] == ["not -b", "-a"]


QUTRIT = Game([Input("0", [1, 0, 0]), Input("1", [0, 1, 0])], hints={"none": {"0": 1, "1": 1}})


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (worths, (GAME, ("+a", "+b")), "4 guesses"),
        (worths, (GAME, ("+a", "+b", "+c", "+a")), "no answer"),
        (top_pay, (GAME, (1, 0)), "one for each"),
        (top_pay, (GAME, (3, 0, 1, 0)), "from 0 to 1"),
        (top_pay, (QUTRIT, (1, 0)), "Bloch circle"),
        (aim, (GAME, (1, 1, 0, 0)), "cancel"),
        (list_count, (QUTRIT,), "at random"),
        (names.earnings, (GAME, (0, 0, 0, 0), 0), "above 0"),
        (names.three_arrows, (GAME, (0, 10, 20)), "half circle"),
        (names.three_arrows, (GAME, 0), "list"),
    ],
)
def test_a_wrong_call_is_explained(function, arguments, words):
    with pytest.raises(InputError, match=words):
        function(*arguments)


def test_an_uneven_referee_with_even_chances_is_the_papers():
    assert np.allclose(names.uneven(70, 1 / 3, 1 / 3).alpha, GAME.alpha)
    with pytest.raises(InputError, match="less than 1"):
        names.uneven(70, 0.5, 0.5)


def test_a_referee_who_favours_the_near_neighbour_is_met_along_2a_plus_b():
    """The teacher's plan asks this at the board."""
    for theta in (50, 80, 90):
        game = names.uneven(theta, 1 / 2, 1 / 4)
        axis = aim(game, (1, 0, 1 / 2, 0))
        assert wins(game, axis) == pytest.approx(solved(game).anticipative_k)
