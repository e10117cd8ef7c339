"""Which circuits carry out a measurement on a game's states. This needs no Qiskit.

A device can only apply a unitary and read its qubits. So a measurement is carried out as a random
choice among bases if it is one, and otherwise with helper qubits (ancillas).
"""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Array, find_basis, pure_parts
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.tolerances import SAME
from ..errors import InputError

MAX_PLAY_DIMENSION = 4


@dataclass(frozen=True, eq=False)
class Readout:
    """With probability `weight`, apply `unitary` and read the qubits as a binary number.

    The number i means the measurement's outcome `readings[i]`.
    """

    weight: float
    unitary: Array
    readings: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class CircuitPlan:
    """One circuit: prepare the pure state `ket`, then carry out `readout`.

    It is used in the share `weight` of the rounds whose input is `input`.
    """

    input: int
    weight: float
    ket: Array
    readout: Readout

    @property
    def width(self) -> int:
        """The circuit's number of qubits, n. Its unitary has 2ⁿ rows."""
        return _qubits_for(len(self.readout.unitary))

    def born_distribution(self) -> Array:
        """P(i) = |⟨i|U|ψ⟩|². Helper qubits start in |0⟩, so only the first columns of U count."""
        amplitudes = self.readout.unitary[:, : len(self.ket)] @ self.ket
        return np.asarray(np.abs(amplitudes) ** 2)


def require_playable(game: Game) -> None:
    if game.dimension > MAX_PLAY_DIMENSION:
        raise InputError(
            f'"{game.name}" has dimension {game.dimension}; games are played up to dimension '
            f"{MAX_PLAY_DIMENSION}. `antiquiz solve` still works on it."
        )


def circuit_plans(game: Game, measurement: Measurement) -> list[CircuitPlan]:
    """One circuit for each input, eigenvector of its state, and readout.

    A mixed state ρ = Σ p |ψ⟩⟨ψ| is sent as its eigenvector |ψ⟩ with probability p.
    """
    require_playable(game)
    all_readouts = readouts(measurement)
    plans = []
    for x, state in enumerate(game.states):
        for part in pure_parts(state):
            eigenvalue = float(np.vdot(part, part).real)
            ket = part / eigenvalue**0.5
            for readout in all_readouts:
                plans.append(CircuitPlan(x, eigenvalue * readout.weight, ket, readout))
    return plans


def readouts(measurement: Measurement) -> list[Readout]:
    """A readout for each basis that the measurement chooses among, or else one with ancillas."""
    vectors, outcomes = _rank_one_parts(measurement)
    bases = _random_bases(vectors, outcomes)
    if bases:
        return bases
    return [_readout(1.0, vectors, outcomes)]


def _rank_one_parts(measurement: Measurement) -> tuple[Array, Array]:
    """Vectors v with M(z) = Σ |v⟩⟨v|, as rows, and the outcome z that each belongs to."""
    vectors = []
    outcomes = []
    for z, effect in enumerate(measurement.effects):
        for part in pure_parts(effect):
            vectors.append(part)
            outcomes.append(z)
    return np.array(vectors), np.array(outcomes)


def _random_bases(vectors: Array, outcomes: Array) -> list[Readout]:
    """Share each vector's weight ⟨v|v⟩ among orthonormal bases. Empty if weight is left over."""
    weights_left = np.linalg.norm(vectors, axis=1) ** 2
    units = vectors / np.sqrt(weights_left)[:, None]
    bases: list[Readout] = []
    while True:
        unused = np.flatnonzero(weights_left > SAME).tolist()
        if not unused:
            return bases
        basis = find_basis(units, unused)
        if not basis:
            return []
        weight = float(weights_left[basis].min())
        bases.append(_readout(weight, units[basis], outcomes[basis]))
        weights_left[basis] -= weight


def _readout(weight: float, vectors: Array, outcomes: Array) -> Readout:
    """Naimark's dilation: |ψ⟩ → Σᵢ ⟨vᵢ|ψ⟩ |i⟩ keeps lengths, so it extends to a unitary."""
    size = 2 ** _qubits_for(len(vectors))
    readings = [int(z) for z in outcomes]
    # Only noise can give a number past the last vector. It is read as if its top bit were 0.
    top_bit = size // 2
    for number in range(len(vectors), size):
        readings.append(readings[number - top_bit])
    unitary = extend_to_unitary(vectors.conj(), size)
    return Readout(weight, unitary, tuple(readings))


def _qubits_for(dimension: int) -> int:
    """The smallest n with 2ⁿ ≥ dimension."""
    return (dimension - 1).bit_length()


def extend_to_unitary(columns: Array, size: int) -> Array:
    """A unitary of the given size whose top left corner is these orthonormal columns."""
    rows, count = columns.shape
    padded = np.pad(columns, ((0, size - rows), (0, 0)))
    # With padded = U Σ V†, leaving out Σ ≈ 1 makes the columns exactly orthonormal. The rest of U
    # completes them to a basis.
    left, _, right = np.linalg.svd(padded)
    given = left[:, :count] @ right
    added = left[:, count:]
    return np.hstack([given, added])
