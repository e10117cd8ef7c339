"""How a measurement is carried out: by a random choice of basis if it can be, else with ancillas."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, find_basis, pure_parts
from ..core.game import Game
from ..core.measurement import Measurement
from ..errors import InputError

MAX_PLAY_DIMENSION = 4


@dataclass(frozen=True, eq=False)
class Readout:
    """With probability `weight`: apply `unitary` and read the qubits. Number i means outcome `readings[i]`."""

    weight: float
    unitary: Array
    readings: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class CircuitPlan:
    """One circuit: a pure part of an input's state, under one setting. `weight` is its share of that input."""

    input: int
    weight: float
    ket: Array
    readout: Readout


def require_playable(game: Game) -> None:
    if game.dimension > MAX_PLAY_DIMENSION:
        raise InputError(
            f'"{game.name}" has dimension {game.dimension}; games are played up to dimension '
            f"{MAX_PLAY_DIMENSION}. `antiquiz solve` still works on it."
        )


def circuit_plans(game: Game, measurement: Measurement) -> list[CircuitPlan]:
    """The circuits of a game. A mixed state is sent as a random one of its eigenvectors."""
    require_playable(game)
    ways, found = readouts(measurement), []
    for x, state in enumerate(game.states):
        for ket in pure_parts(state):
            share = float(np.vdot(ket, ket).real)
            found += [CircuitPlan(x, share * way.weight, ket / share**0.5, way) for way in ways]
    return found


def readouts(measurement: Measurement) -> list[Readout]:
    parts = [
        (z, part) for z, effect in enumerate(measurement.effects) for part in pure_parts(effect)
    ]
    outcomes, vectors = np.array([z for z, _ in parts]), np.array([part for _, part in parts])
    left = np.linalg.norm(vectors, axis=1) ** 2
    units, found = vectors / np.sqrt(left)[:, None], []
    while basis := find_basis(units, np.flatnonzero(left > 1e-7).tolist()):
        found.append(_readout(float(left[basis].min()), units[basis], outcomes[basis]))
        left[basis] -= found[-1].weight
    return found if left.max() <= 1e-7 else [_readout(1.0, vectors, outcomes)]


def _readout(weight: float, vectors: Array, outcomes: Array) -> Readout:
    """Naimark's dilation: |ψ⟩ → Σ ⟨v_i|ψ⟩ |i⟩ keeps lengths, so it extends to a unitary on whole qubits.

    Only noise can give a number past the last vector; it is read as if its top bit were 0.
    """
    size = 1 << (len(vectors) - 1).bit_length()
    readings = tuple(int(outcomes[i if i < len(vectors) else i - size // 2]) for i in range(size))
    return Readout(weight, extend(vectors.conj(), size), readings)


def extend(columns: Array, size: int) -> Array:
    """A unitary of the given size whose top left corner is these orthonormal columns."""
    left, _, right = np.linalg.svd(np.pad(columns, ((0, size - len(columns)), (0, 0))))
    return np.hstack([left[:, : len(right)] @ right, left[:, len(right) :]])
