"""Measured shots, waiting to be played.

A deck has a stack for each measurement, and a stack has a pile of shots for each circuit.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.arrays import Array, alike
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.paper import PaperGame
from .plans import CircuitPlan, circuit_plans

Request = tuple[Game, Measurement]
"""What one stack is to hold: shots of this measurement on this game's states."""

SPARE_DEVIATIONS = 5
"""Spare shots, in standard deviations: chance decides how many rounds fall on each circuit."""

NOISELESS = "simulator (no noise)"
"""What a screen calls it. Reports name the method too."""


@dataclass(frozen=True)
class Source:
    """Where shots came from. A model has `qubits`, and IBM's shots have a `job` and a `date`."""

    backend: str
    hardware: bool = False
    qubits: tuple[int, ...] = ()
    job: str = ""
    date: str = ""
    without_aer: bool = False
    """Aer is not installed, so the shots are drawn from the Born rule or from a closed form."""

    @property
    def noiseless(self) -> bool:
        return self.backend == "simulator"

    @property
    def qubits_in_words(self) -> str:
        noun = "qubits" if len(self.qubits) > 1 else "qubit"
        numbers = ", ".join(str(qubit) for qubit in self.qubits)
        return f"{noun} {numbers}"

    def __str__(self) -> str:
        if self.noiseless:
            method = "Born rule" if self.without_aer else "Aer"
            return f"simulator ({method}, no noise)"
        where = self.qubits_in_words
        if self.hardware:
            return f"{self.backend} (IBM hardware, {where}, job {self.job}, {self.date})"
        if self.job:
            return f"{self.backend} (simulated at IBM, {where}, job {self.job}, {self.date})"
        if self.without_aer:
            return f"{self.backend} (simulated model, closed form, {where})"
        return f"{self.backend} (simulated model, {where})"


@dataclass(frozen=True, eq=False)
class Stack:
    """The shots of one measurement on one set of states, in a pile for each circuit.

    Shots are interchangeable, so counts are all that a shuffled pile needs.
    """

    title: str
    """The name of the game."""
    theta: float | None
    """In degrees, if the game is the paper's."""
    states: Array
    measurement: Measurement
    inputs: Array
    """[pile]: the input x that the circuit prepares."""
    weights: Array
    """[pile]: the share of that input's rounds that use this circuit."""
    readings: Array
    """[pile, number]: the outcome z that is meant when the qubits read as this number."""
    counts: Array
    """[pile, number]: how many shots read this number."""

    def __post_init__(self) -> None:
        """Python's JSON reader lets NaN through, and no comparison would notice it."""
        if not math.isfinite(self.theta or 0) or not np.isfinite(self.states).all():
            raise ValueError("θ and the states must be finite numbers.")

    def fits(self, game: Game, measurement: Measurement) -> bool:
        """Priors and hints need not match, because they are drawn when a round is dealt."""
        if not alike(self.states, game.states):
            return False
        return alike(self.measurement.effects, measurement.effects)

    def outcome_counts(self) -> Array:
        """[pile, z]: how many shots gave each outcome."""
        outcomes = np.arange(len(self.measurement.outcomes))
        means_outcome = self.readings[:, :, None] == outcomes  # [pile, number, z]
        shots = self.counts[:, :, None] * means_outcome
        return np.asarray(shots.sum(axis=1))

    def shares(self, game: Game) -> Array:
        """[pile]: the share of all rounds that falls on each pile."""
        return np.asarray(game.priors[self.inputs] * self.weights)

    def can_deal(self, game: Game) -> bool:
        """Whether every pile that a round may need has a shot. Skipping one would bias the game."""
        shots = self.counts.sum(axis=1)
        needed = self.shares(game) > 0
        return bool(shots[needed].all())

    def rounds_left(self, game: Game) -> int:
        """How many more rounds the stack is all but sure to last."""
        piles = zip(self.counts.sum(axis=1), self.shares(game), strict=True)
        return min(rounds_from(int(shots), share) for shots, share in piles if share)


@dataclass(frozen=True, eq=False)
class Deck:
    """The shots of one job or one simulation."""

    source: Source
    stacks: tuple[Stack, ...]
    game: Game | None = None
    """The game of the last stack. Some files do not say."""

    def find(self, game: Game, measurement: Measurement) -> Stack | None:
        """A stack that fits. If two measurements coincide, each still gets its own stack."""
        fitting = [stack for stack in self.stacks if stack.fits(game, measurement)]
        if not fitting:
            return None
        for stack in fitting:
            if stack.measurement.name == measurement.name:
                return stack
        return fitting[0]

    def filled(self, counts: Sequence[Array]) -> "Deck":
        """This deck with one row of counts for each of its circuits, in order."""
        stacks = []
        start = 0
        for stack in self.stacks:
            end = start + len(stack.inputs)
            stacks.append(replace(stack, counts=np.array(counts[start:end])))
            start = end
        return replace(self, stacks=tuple(stacks))


def blank_deck(source: Source, requests: Sequence[Request]) -> tuple[Deck, list[CircuitPlan]]:
    """A deck with no shots yet, and the circuits that would fill it."""
    stacks = []
    all_plans = []
    for game, measurement in requests:
        plans = circuit_plans(game, measurement)
        inputs = np.array([plan.input for plan in plans])
        weights = np.array([plan.weight for plan in plans])
        readings = np.array([plan.readout.readings for plan in plans])
        piles = (inputs, weights, readings, np.zeros_like(readings))
        stacks.append(Stack(game.name, _theta_of(game), game.states, measurement, *piles))
        all_plans += plans
    last_game, _ = requests[-1]
    return Deck(source, tuple(stacks), last_game), all_plans


def _theta_of(game: Game) -> float | None:
    """Only the paper's game has a θ."""
    if isinstance(game, PaperGame):
        return game.theta
    return None


def busiest_share(requests: Sequence[Request]) -> float:
    """The largest share of a measurement's rounds that one circuit takes."""
    shares = []
    for game, measurement in requests:
        for plan in circuit_plans(game, measurement):
            shares.append(game.priors[plan.input] * plan.weight)
    return float(max(shares))


def shots_for(rounds: int, share: float) -> int:
    """Enough shots for a circuit that takes this share of the rounds.

    It gets n = rounds × share of them on average, with a standard deviation of at most √n. So d
    standard deviations to spare are covered by n + d√n ≤ (√n + d/2)² shots.
    """
    enough = (math.sqrt(rounds * share) + SPARE_DEVIATIONS / 2) ** 2
    return min(rounds, math.ceil(enough))


def rounds_from(shots: int, share: float) -> int:
    """The inverse of `shots_for`: (√shots − d/2)² / share, and at least one round for each shot."""
    root = max(math.sqrt(shots) - SPARE_DEVIATIONS / 2, 0)
    return max(shots, int(root**2 / share))


def why_no_shots(stacks: Sequence[Stack], game: Game, measurement: Measurement) -> str:
    """Why these have no shot for the next round, judged by the one that comes nearest."""
    if not stacks:
        return "There are no shots from hardware yet."
    if any(stack.fits(game, measurement) for stack in stacks):
        return f"The deck is spent for the {measurement.name} measurement: each shot is used once."
    if any(alike(stack.states, game.states) for stack in stacks):
        reason = "it was made for other axes, priors or hints"
        return f"The deck has no shots for this measurement: {reason}."
    thetas = list(dict.fromkeys(stack.theta for stack in stacks if stack.theta))  # each once
    if isinstance(game, PaperGame) and len(thetas) > 1:
        examples = f"{thetas[-2]:g}° and {thetas[-1]:g}°"
        return f"The deck was made for other angles, such as {examples}, not θ = {game.theta:g}°."
    measured = _game_title(stacks[-1].title, stacks[-1].theta)
    wanted = _game_title(game.name, _theta_of(game))
    if measured == wanted:
        return f"The deck was made for another game: {measured} with other states."
    return f"The deck was made for another game: {measured}, not {wanted}."


def _game_title(name: str, theta: float | None) -> str:
    if theta:
        return f'"{name}" at θ = {theta:g}°'
    return f'"{name}"'
