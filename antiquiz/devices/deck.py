"""Measured shots, waiting to be played."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, alike
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.paper import PaperGame
from .plans import CircuitPlan, circuit_plans

Request = tuple[Game, Measurement]
MARGIN = 5
"""Spare shots, in standard deviations: chance decides how many rounds fall on each circuit."""


@dataclass(frozen=True)
class Source:
    """Where shots came from. `backend` is the short name; the other fields say more where they apply."""

    backend: str
    hardware: bool = False
    qubits: tuple[int, ...] = ()
    job: str = ""
    date: str = ""

    def __str__(self) -> str:
        if self.backend == "simulator":
            return "simulator (Aer, no noise)"
        where = f"qubit{'s' * (len(self.qubits) > 1)} {', '.join(map(str, self.qubits))}"
        if self.hardware:
            return f"{self.backend} (IBM hardware, {where}, job {self.job}, {self.date})"
        return f"{self.backend} (simulated model, {where})"


@dataclass(frozen=True, eq=False)
class Stack:
    """The shots of one measurement on one set of states, in a pile for each circuit.

    Pile c prepares input `inputs[c]`, takes the share `weights[c]` of that input's rounds, and read the
    number i in `counts[c, i]` shots, which means outcome `readings[c, i]`. Shots are interchangeable, so
    counts are all that a shuffled pile needs.
    """

    title: str
    theta: float | None
    states: Array
    measurement: Measurement
    inputs: Array
    weights: Array
    readings: Array
    counts: Array

    def fits(self, game: Game, measurement: Measurement) -> bool:
        return alike(self.states, game.states) and alike(
            self.measurement.effects, measurement.effects
        )

    def outcome_counts(self) -> Array:
        """[pile, outcome]"""
        means = self.readings[:, :, None] == np.arange(len(self.measurement.outcomes))
        return np.asarray((self.counts[:, :, None] * means).sum(axis=1))

    def shares(self, game: Game) -> Array:
        """The share of all rounds that falls on each pile."""
        return np.asarray(game.priors[self.inputs] * self.weights)

    def rounds_left(self, game: Game) -> int:
        """How many more rounds the stack is all but sure to last."""
        piles = zip(self.counts.sum(axis=1), self.shares(game), strict=True)
        return min(rounds_from(int(shots), share) for shots, share in piles if share)


@dataclass(frozen=True, eq=False)
class Deck:
    source: Source
    stacks: tuple[Stack, ...]

    def find(self, game: Game, measurement: Measurement) -> Stack | None:
        fitting = [stack for stack in self.stacks if stack.fits(game, measurement)]
        return min(
            fitting, key=lambda stack: stack.measurement.name != measurement.name, default=None
        )

    def filled(self, counts: Sequence[Array]) -> "Deck":
        """This deck with one row of counts for each of its circuits, in order."""
        rows = iter(counts)
        stacks = (replace(s, counts=np.array([next(rows) for _ in s.inputs])) for s in self.stacks)
        return Deck(self.source, tuple(stacks))


def blank_deck(source: Source, requests: Sequence[Request]) -> tuple[Deck, list[CircuitPlan]]:
    """A deck with no shots yet, and the circuits that would fill it."""
    stacks, circuits = [], []
    for game, measurement in requests:
        own = circuit_plans(game, measurement)
        inputs, weights = np.array([t.input for t in own]), np.array([t.weight for t in own])
        readings = np.array([t.readout.readings for t in own])
        stacks.append(
            Stack(
                game.name,
                game.theta if isinstance(game, PaperGame) else None,
                game.states,
                measurement,
                inputs,
                weights,
                readings,
                0 * readings,
            )
        )
        circuits += own
    return Deck(source, tuple(stacks)), circuits


def busiest_share(requests: Sequence[Request]) -> float:
    """The largest share of a measurement's rounds that one circuit takes."""
    return float(
        max(game.priors[t.input] * t.weight for game, m in requests for t in circuit_plans(game, m))
    )


def shots_for(rounds: int, share: float) -> int:
    """Enough shots for a circuit that takes this share of the rounds."""
    return min(rounds, math.ceil((math.sqrt(rounds * share) + MARGIN / 2) ** 2))


def rounds_from(shots: int, share: float) -> int:
    """The inverse of `shots_for`."""
    return max(shots, int(max(math.sqrt(shots) - MARGIN / 2, 0) ** 2 / share))
