"""Kets, against closed forms and the core's density matrices."""

import math

import numpy as np
import pytest

from antiquiz.core.bloch import bloch, on_circle
from antiquiz.errors import InputError
from tests.course.vocabulary import names

ANGLES = (-130, 0, 45, 90, 180, 250)


@pytest.mark.parametrize("angle", ANGLES)
def test_a_ket_is_the_state_at_its_angle(angle):
    ket = names.ket(angle)
    assert np.outer(ket, ket.conj()) == pytest.approx(on_circle(angle))
    assert names.ket(angle + 360) == pytest.approx(-ket)
    assert names.overlap(20, angle) == pytest.approx(math.cos(math.radians(angle - 20) / 2))


@pytest.mark.parametrize(("angle", "phase"), [(60, 50), (130, 200), (90, 90)])
def test_a_phase_turns_the_arrow_from_x_towards_y(angle, phase):
    t, phi, u = np.radians([angle, phase, 70])
    x, y, z = np.sin(t) * np.cos(phi), np.sin(t) * np.sin(phi), np.cos(t)
    ket = names.ket(angle, phase)
    assert np.outer(ket, ket.conj()) == pytest.approx(bloch(x, y, z))
    chance = (1 + x * np.sin(u) + z * np.cos(u)) / 2
    assert names.born_with_phase(angle, phase, 70) == pytest.approx(chance)


def test_a_ket_in_words_has_no_double_sign_and_no_minus_zero():
    assert names.ket_words(0.6, -0.8) == "0.6|0⟩ - 0.8|1⟩"
    assert names.ket_words(-1, -1e-17) == "-1|0⟩ + 0|1⟩"


def test_the_dials_show_what_they_are_turned_to():
    _, caption = names.ket_dial().view(120)
    assert "0.5|0⟩ + 0.866|1⟩" in caption.plain
    drawing, caption = names.phase_dial(90).view(90)
    assert "state at (0.000, 1.000, 0.000)" in drawing.words
    assert "+x: 50.0%" in caption.plain


def test_a_word_is_no_angle():
    with pytest.raises(InputError, match="The angle"):
        names.ket("+a")
