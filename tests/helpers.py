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
SAVED_AS = {
    "utf-8": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "cp1252 and CRLF": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


def process(*arguments, typed="", **environment):
    """Run a command as a process of its own."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=typed.encode(),
        capture_output=True,
        env=os.environ | environment,
    )
    return Ran(
        done.returncode, done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
    )


def random_state(rng, dimension, rank=None):
    shape = dimension, rank or rng.integers(1, dimension + 1)
    root = rng.normal(size=shape) + 1j * rng.normal(size=shape)
    return root @ root.conj().T / np.linalg.norm(root) ** 2


def random_measurement(rng, dimension, outcomes):
    parts = np.array(
        [random_state(rng, dimension, dimension if z == 0 else None) for z in range(outcomes)]
    )
    sizes, directions = np.linalg.eigh(parts.sum(axis=0))
    scale = (directions / np.sqrt(sizes)) @ directions.conj().T
    return Measurement(tuple(f"z{z}" for z in range(outcomes)), scale @ parts @ scale)


def random_game(rng, dimension=None):
    """Small enough to list every rule. Some have a zero prior, shared or several answers, or a table of hints."""
    dimension, count, answers = (
        dimension or rng.integers(2, 4),
        rng.integers(3, 6),
        list("wxyz")[: rng.integers(3, 5)],
    )
    several, priors = rng.random() < 0.3, rng.random(count) + 0.05
    priors[-1] *= rng.random() > 0.2
    inputs = [
        Input(
            f"i{x}",
            random_state(rng, dimension),
            prior=priors[x],
            answers=[str(y) for y in rng.choice(answers, 1 + (several and x % 2), replace=False)],
        )
        for x in range(count)
    ]
    if rng.random() < 0.3:
        hints = {
            f"h{s}": {i.name: rng.random() * (s == 0 or rng.random() < 0.6) for i in inputs}
            for s in range(3)
        }
        return Game(inputs, answers=answers, hints=hints)
    return Game(inputs, answers=answers, exclude=int(rng.integers(0, len(answers) - several)))
