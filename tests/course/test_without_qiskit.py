"""Of the whole course, only the drawn circuits need Qiskit, and nothing needs SciPy."""

import subprocess
import sys

PROGRAM = """
import sys
sys.modules.update(qiskit=None, qiskit_aer=None, scipy=None)  # importing these now fails

from antiquiz.course.lesson import load_course
from antiquiz.course.question import pose
from antiquiz.course.visit import panels
from antiquiz.course.vocabulary import simulations

simulations.drawn_circuit = lambda plan, backend: print(backend) or "a circuit"
for lesson in load_course():
    for step in lesson.steps:
        panels(pose(step, "seed"))
"""


def test_every_step_is_shown_if_the_drawn_circuits_are_supplied():
    output = subprocess.check_output([sys.executable, "-c", PROGRAM], text=True)
    assert set(output.split()) == {"simulator", "manila"}
