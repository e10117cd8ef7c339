"""What many tests need: the sample files, antiquiz as a process, and random games."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

from antiquiz import Game, Input, Measurement

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples"
GAMES = SAMPLES / "games"
ANNOUNCED_BASES = SAMPLES / "announced-bases"
COMMAND = [sys.executable, str(ROOT / "tests" / "loopback.py")]
"""`antiquiz`, unable to reach any other machine."""
SAVED_AS = {
    "utf-8": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "cp1252 and CRLF": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}
"""The ways in which editors and spreadsheets turn text into bytes."""


class Ran(NamedTuple):
    """A finished command: its exit code, and what it printed on stdout and on stderr."""

    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


def process(*arguments, typed="", **environment):
    """Run a command as a process of its own."""
    command = [*COMMAND, *map(str, arguments)]
    done = subprocess.run(
        command, input=typed.encode(), capture_output=True, env=os.environ | environment
    )
    return Ran(done.returncode, _as_text(done.stdout), _as_text(done.stderr))


def _as_text(output):
    return output.decode(errors="replace").replace(os.linesep, "\n")


def random_state(rng, dimension, rank=None):
    """ρ = AA† / tr AA†, for a random matrix A with `rank` columns."""
    if rank is None:
        rank = rng.integers(1, dimension + 1)
    shape = (dimension, rank)
    root = rng.normal(size=shape) + 1j * rng.normal(size=shape)
    return root @ root.conj().T / np.linalg.norm(root) ** 2


def random_measurement(rng, dimension, outcomes):
    """M(z) = T^(-1/2) P(z) T^(-1/2), for random positive matrices P(z) with the total T."""
    parts = [random_state(rng, dimension, rank=dimension)]  # so that T has an inverse
    for _ in range(outcomes - 1):
        parts.append(random_state(rng, dimension))
    eigenvalues, eigenvectors = np.linalg.eigh(np.sum(parts, axis=0))
    inverse_root = (eigenvectors / np.sqrt(eigenvalues)) @ eigenvectors.conj().T
    names = tuple(f"z{z}" for z in range(outcomes))
    return Measurement(names, inverse_root @ np.array(parts) @ inverse_root)


def random_game(rng, dimension=None):
    """A game that is small enough to list every rule.

    Some have a zero prior, inputs that share an answer or have two, or a table of hints.
    """
    if dimension is None:
        dimension = rng.integers(2, 4)
    input_count = rng.integers(3, 6)
    answers = list("wxyz")[: rng.integers(3, 5)]
    most_right = 2 if rng.random() < 0.3 else 1
    priors = rng.random(input_count) + 0.05
    if rng.random() <= 0.2:
        priors[-1] = 0

    inputs = []
    for x in range(input_count):
        state = random_state(rng, dimension)
        right_count = most_right if x % 2 else 1
        right = rng.choice(answers, right_count, replace=False).tolist()
        inputs.append(Input(f"i{x}", state, prior=priors[x], answers=right))

    if rng.random() < 0.3:
        return Game(inputs, answers=answers, hints=_random_hints(rng, inputs))
    k = int(rng.integers(0, len(answers) - most_right + 1))
    return Game(inputs, answers=answers, exclude=k)


def _random_hints(rng, inputs):
    """Three hints. Every input can give the first, and only some can give the others."""
    hints = {}
    for s in range(3):
        weights = {}
        for entry in inputs:
            weights[entry.name] = rng.random()
            if s > 0 and rng.random() >= 0.6:
                weights[entry.name] = 0.0
        hints[f"h{s}"] = weights
    return hints
