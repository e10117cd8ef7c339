"""Functions and exhibits for the lessons on cost, luck and noise, against independent figures."""

import math
import re

import pytest

from antiquiz.core.paper import paper_game
from antiquiz.course.vocabulary.numbers import best_theta
from antiquiz.errors import InputError
from tests.course.vocabulary import names


def test_the_gain_peaks_where_its_closed_form_does():
    def gain(theta):
        cosine = math.cos(math.radians(theta))
        return math.sqrt(10 + 6 * cosine) - 3 - cosine

    assert best_theta(1) == max(range(1, 91), key=gain)


def test_without_a_hint_no_angle_is_best():
    with pytest.raises(InputError, match="gains nothing"):
        best_theta(0)


@pytest.mark.parametrize(
    ("turn", "place"),
    [(0, "(0.866, 0.000, 0.500)"), (90, "(0.000, 0.866, 0.500)"), (180, "(-0.866, 0.000, 0.500)")],
)
def test_rz_takes_x_towards_y_and_leaves_the_chances(turn, place):
    drawing, bars = names.spin(60).view(turn)
    assert place in drawing.words
    assert [cell.split()[-1] for _, cell in bars.rows] == ["75.0%", "25.0%"]


def test_twenty_looks_raise_false_alarms_from_one_in_twenty_to_one_in_four():
    # For a normal random walk, twenty tests at the 5% level give a false alarm 24.8% of the time.
    _, caption = names.peeks(1, paper_game(90, 1), 20).view(1000)
    counts = re.findall(r"\d+", str(caption).replace(",", ""))
    at_the_end, contests, at_any_look = map(int, counts)
    assert contests == 1000
    assert at_the_end == pytest.approx(50, abs=21)  # three standard errors
    assert at_any_look == pytest.approx(248, abs=41)


def test_peeks_refuses_what_has_no_luck_or_no_second_look():
    with pytest.raises(InputError, match="sometimes lost"):
        names.peeks(1, paper_game(90, 3), 20)
    with pytest.raises(InputError, match="The looks"):
        names.peeks(1, paper_game(90, 1), 1)


@pytest.mark.parametrize(("backend", "share"), [("manila", 0.023), ("simulator", 0)])
def test_the_impossible_outcome_comes_as_often_as_the_readout_errs(backend, share):
    [table] = names.device_shots(1, 180, backend).view(100_000)
    *_, longest, ideal = table.rows
    shots, ones, zeros = (int(cell.replace(",", "")) for cell in longest[:3])
    assert shots == ones + zeros == 100_000
    assert zeros / shots == pytest.approx(share, abs=0.002)
    assert ideal[-1] == "0.00%"
