"""Rounds in bulk, and the paper's experiment beside the obvious script."""

import sys

from tests.benchmarks.measure import ANTIQUIZ, median_of, process, report

OBVIOUS = """
from math import atan, pi, tan
from qiskit import QuantumCircuit, transpile
from qiskit_ibm_runtime.fake_provider import FakeManilaV2
circuits = []
for half in (step * pi / 100 for step in range(1, 26)):
    for state in (half, half + pi, -half, pi - half):
        for axis in (half, -half, atan(tan(half) / 2), -atan(tan(half) / 2)):
            circuit = QuantumCircuit(1, 1)
            circuit.ry(state, 0)
            circuit.ry(-axis, 0)
            circuit.measure(0, 0)
            circuits.append(circuit)
backend = FakeManilaV2()
backend.run(transpile(circuits, backend), shots=20_000).result().get_counts()
"""


def seconds_for(rounds):
    return median_of(3, lambda: process(*ANTIQUIZ, "run", "--rounds", rounds).seconds)


def many_rounds():
    few = seconds_for(10**6)
    many = seconds_for(10**7)
    what = "Ten million rounds, against one million"
    report(what, many / few, "×", at_most=10, detail=f"{many:.1f} s")


def experiment():
    ours = median_of(3, lambda: process(*ANTIQUIZ, "experiment", "--backend", "manila"))
    theirs = process(sys.executable, "-c", OBVIOUS)
    what = "Experiment, faster than the obvious script by"
    detail = f"{ours.seconds:.1f} s against {theirs.seconds:.0f} s"
    report(what, theirs.seconds / ours.seconds, "×", at_least=20, detail=detail)
    report("Memory in the experiment", ours.megabytes, "MB", at_most=400)


def run():
    many_rounds()
    experiment()
