"""Density matrices and effects, against the closed forms that the lessons teach."""

import math

import numpy as np
import pytest

from antiquiz.core.paper import paper_game
from antiquiz.course.vocabulary.matrices import combine, eigenvalues, matrix, trace
from antiquiz.course.vocabulary.numbers import effect, ensemble
from antiquiz.errors import InputError
from tests.course.vocabulary import names

GAME = paper_game(60, 1)
ONE = matrix(1, 0, 0, 1)


@pytest.mark.parametrize("theta", [20, 60, 90])
def test_the_anticipative_effects_are_those_of_the_recap(theta):
    half = math.radians(theta / 2)
    r = math.sqrt(10 + 6 * math.cos(2 * half))
    x, z = 2 * math.sin(half) / r, 4 * math.cos(half) / r
    arrows = {"+n": (x, z), "-n": (-x, -z), "+m": (-x, z), "-m": (x, -z)}
    for outcome, (right, up) in arrows.items():
        expected = np.array([[1 + up, right], [right, 1 - up]]) / 4
        assert effect(paper_game(theta, 1), "anticipative", outcome) == pytest.approx(expected)


def test_the_trace_gives_the_born_table():
    assert trace(ensemble(GAME, "+a")) == pytest.approx(1 / 4)
    assert trace(ensemble(GAME, "+a"), effect(GAME, "standard", "-b")) == pytest.approx(1 / 32)


def test_arithmetic():
    first = matrix(1, 2, 3, 4)
    assert names.entry(first, 2, 1) == 3
    assert trace(first, matrix(5, 6, 7, 8)) == 69
    assert combine(2, first, -1, ONE).tolist() == [[1, 4], [6, 7]]
    assert eigenvalues(matrix(4, 4, 4, -2)) == pytest.approx((6, -4))
    assert eigenvalues(names.density(33)) == (pytest.approx(1), 0)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (ensemble, (GAME, "+n"), "not a state"),
        (effect, (GAME, "standard", "+n"), "not an outcome"),
        (matrix, (1, 2, 3, "a"), "four numbers"),
        (combine, (1, ONE, 2), "a number and then a matrix"),
        (combine, (1, ONE, 1, np.eye(3)), "one size"),
        (trace, (2.0,), "takes a matrix"),
        (names.entry, (ONE, 0, 1), "The row"),
        (names.entry, (1j * ONE, 1, 1), "complex"),
        (eigenvalues, (matrix(1, 2, 3, 4),), "Hermitian"),
    ],
)
def test_a_wrong_call_is_explained(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)
