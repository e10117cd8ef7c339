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


def run():
    few, many = (
        median_of(3, lambda n=n: process(*ANTIQUIZ, "run", "--rounds", n)[0])
        for n in (10**6, 10**7)
    )
    report("Ten million rounds, against one million", many / few, "×", 10, detail=f"{many:.1f} s")
    ours, memory = median_of(3, lambda: process(*ANTIQUIZ, "experiment", "--backend", "manila"))
    theirs = process(sys.executable, "-c", OBVIOUS)[0]
    detail = f"{ours:.1f} s against {theirs:.0f} s"
    report(
        "Experiment, faster than the obvious script by",
        theirs / ours,
        "×",
        at_least=20,
        detail=detail,
    )
    report("Memory in the experiment", memory, "MB", 400)
