"""The gates of the lesson on circuits against Qiskit, and its programs against the core."""

import math
import re

import numpy as np
import pytest

from antiquiz.core.bloch import rz
from antiquiz.core.measurement import on_arrows
from antiquiz.core.paper import paper_game
from antiquiz.course.vocabulary.matrices import density, trace
from antiquiz.course.vocabulary.numbers import born, likelihood, wins
from antiquiz.course.vocabulary.qubit_dials import SQRT_X
from antiquiz.devices.worker import QISKIT
from antiquiz.errors import InputError
from tests.course.vocabulary import names
from tests.helpers import ROOT

LESSON = (ROOT / "lessons" / "13-circuits.md").read_text(encoding="utf-8")
SAVED = re.compile(r"```python\n(.*?)```\s+- save: (\S+)", re.DOTALL)
PROGRAMS = {name: code for code, name in SAVED.findall(LESSON)}
STANDARD_ERRORS = 6
"""The programs set no seed. Luck this large comes once in 500 million."""


def printed_by(name, capsys, *changes):
    """The decimal numbers that a program prints, after a learner has made these changes."""
    code = PROGRAMS[name]
    for old, new in changes:
        assert old in code
        code = code.replace(old, new)
    QISKIT.call(lambda: exec(code, {}))
    return [float(number) for number in re.findall(r"\d\.\d+", capsys.readouterr().out)]


def near(chance, shots):
    return pytest.approx(chance, abs=STANDARD_ERRORS * math.sqrt(chance * (1 - chance) / shots))


def test_the_first_program_measures_along_n(capsys):
    seen, exact = printed_by("one_circuit.py", capsys)
    assert exact == pytest.approx(2 * likelihood(paper_game(90, 1), "anticipative", "+a", "+n"))
    assert seen == near(exact, 20_000)


@pytest.mark.parametrize(
    ("theta", "change", "named"),
    [(90, ("", ""), "anticipative"), (50, ("axis = ", "axis = -70  # "), -70)],
)
def test_the_whole_game_wins_what_the_core_says(theta, change, named, capsys):
    changes = [("theta = 90", f"theta = {theta}"), ("200_000", "20_000"), change]
    seen, exact = printed_by("anticipative.py", capsys, *changes)
    assert exact == pytest.approx(wins(paper_game(theta, 1), named))
    assert seen == near(exact, 4 * 20_000)


def test_the_program_with_a_helper_qubit_measures_three_even_arrows(capsys):
    numbers = printed_by("three_outcomes.py", capsys)
    chances = [trace(density(60), effect) for effect in on_arrows([60, -60, 180]).effects]
    assert numbers[1::2] == pytest.approx(chances, abs=1e-4)
    assert numbers[0::2] == [near(chance, 20_000) for chance in chances]


@pytest.mark.parametrize(("angle", "turn"), [(70, 100), (-40, 30), (130, 180), (20, 0)])
def test_the_helper_effects_give_the_chances_of_qiskits_circuit(angle, turn):
    def readings():
        from qiskit import QuantumCircuit
        from qiskit.quantum_info import Statevector

        circuit = QuantumCircuit(2)
        circuit.ry(math.radians(angle), 0)
        circuit.cry(math.radians(turn), 0, 1)
        circuit.ry(-math.pi / 2, 0)
        return Statevector(circuit).probabilities()

    right, left, *down = QISKIT.call(readings)
    effects = [names.helper_effect(turn, name) for name in ("right", "left", "down")]
    chances = [trace(density(angle), effect) for effect in effects]
    assert chances == pytest.approx([right, left, sum(down)])


@pytest.mark.parametrize("angle", [-50, 0, 35, 180])
def test_the_papers_decomposition_is_ry(angle):
    root = SQRT_X
    assert 1j * root @ rz(180 - angle) @ root @ rz(180) == pytest.approx(names.ry(angle))
    assert names.ry(angle)[0, 0] ** 2 == pytest.approx(born(angle))
    assert root @ root == pytest.approx(np.array([[0, 1], [1, 0]]))


def test_the_dials_show_what_they_are_turned_to():
    _, caption = names.pulses().view(140)
    assert caption.plain.endswith("at 40°")
    _, table = names.helper_dial().view(2 * math.degrees(math.asin(math.sqrt(2 / 3))))
    assert [row[1:] for row in table.rows] == [[f"{t}°", "0.667"] for t in (60, -60, 180)]


def test_an_unknown_outcome_is_explained():
    with pytest.raises(InputError, match="right, left, down"):
        names.helper_effect(90, "up")
