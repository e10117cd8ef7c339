"""The time that two computers take, against closed forms."""

import math

import pytest

from antiquiz.core.paper import paper_game
from antiquiz.course.vocabulary.functions import answers_left, game_beside
from antiquiz.course.vocabulary.parallel import timeline, total_time
from antiquiz.errors import InputError

GAME = paper_game(90, 1)
ANTICIPATIVE = (4 + math.sqrt(10)) / 12


@pytest.mark.parametrize(
    ("plan", "classical", "expected"),
    [
        ("quantum alone", 40, 100 / (1 / 2)),
        ("hint first", 40, 140 / (2 / 3)),
        ("standard", 40, 100 / (7 / 12)),
        ("anticipative", 40, 100 / ANTICIPATIVE),
        ("anticipative", 150, 150 / ANTICIPATIVE),
    ],
)
def test_total_time_is_one_try_over_the_chance_to_win(plan, classical, expected):
    assert total_time(GAME, plan, 100, classical) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("classical", "quickest"),
    [(11, "hint first"), (12, "anticipative"), (119, "anticipative"), (120, "quantum alone")],
)
def test_the_star_is_on_the_quickest_plan(classical, quickest):
    (table,) = timeline(GAME, 100).view(classical)
    (starred,) = [plan for plan, _, total, _ in table.rows if "★" in str(total)]
    assert starred.endswith(quickest)


def test_bars_follow_one_another_only_when_the_hint_comes_first():
    (table,) = timeline(GAME, 100).view(50)
    bars = [str(row[-1]) for row in table.rows]
    quantum, classical = "▆" * 10, "═" * 5
    assert bars == [quantum, classical + quantum, quantum, classical, quantum, classical]


def test_a_trial_division_leaves_the_divisors_of_the_numbers_that_fit(tmp_path):
    game = game_beside(tmp_path, "divisor")
    assert answers_left(game, "2 divides x") == ("2", "3", "4")
    assert answers_left(game, "3 divides x") == ("3",)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("hint frist", 100, 50), 'Did you mean "hint first"'),
        (("standard", 0, 50), "more than 0"),
        (("standard", 100, -1), "negative"),
    ],
)
def test_a_wrong_call_is_explained(arguments, words):
    with pytest.raises(InputError, match=words):
        total_time(GAME, *arguments)
