"""From a solver's raw effects to a measurement fit to teach with.

The raw answer has dust for outcomes, repeats, and directions good to five digits. Each step here is a
guess; the caller keeps the result only if it still scores what the certificate allows.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .bases import find_basis
from .game import Game
from .measurement import Array, Measurement, dagger, pure_parts
from .odds import ranking
from .sdp import Optimum, hermitian_basis

ROUGHNESS = ((1e-3, 1e-7), (1e-5, 1e-11), (1e-7, 1e-14), (1e-10, -1))
"""What counts as zero in an effect and in the average state, from the boldest guess to the most careful."""


@dataclass(frozen=True, eq=False)
class Draft:
    """Outcome i has the effect Σ |v⟩⟨v| over the `vectors` that it owns, on the span of the states."""

    vectors: Array
    owners: Array
    dust: float

    def effects(self) -> Array:
        owned = self.owners == np.unique(self.owners)[:, None]
        return np.asarray(np.einsum("zp,pi,pj->zij", owned, self.vectors, self.vectors.conj()))


def drafts(game: Game, optimum: Optimum, polish: bool = True) -> Iterator[Draft]:
    """Clean versions of an optimum, the tidiest first."""
    weights, directions = np.linalg.eigh(game.ensemble.sum(axis=0))
    for dust, unused in ROUGHNESS:
        frame = directions[:, weights > unused] if weights[0] <= unused else np.eye(game.dimension)
        inside = dagger(frame) @ optimum.effects @ frame
        parts = [(owner, part) for owner, effect in enumerate(inside) for part in pure_parts(effect, dust)]
        owners, vectors = np.array([owner for owner, _ in parts]), np.array([part for _, part in parts])
        if polish and vectors.size <= 400:
            operators, y = (dagger(frame) @ m @ frame for m in (optimum.operators[owners], optimum.certificate))
            yield Draft(_completed(_polished(vectors, operators, y)) @ frame.T, owners, dust)
        yield Draft(_completed(vectors) @ frame.T, owners, dust)


def _polished(vectors: Array, operators: Array, y: Array) -> Array:
    """Newton's method on the conditions for an optimum: (Y - Ē)v = 0 for each v, and Σ |v⟩⟨v| = 1."""
    basis = hermitian_basis(len(y))

    def vectors_of(points: Array) -> Array:
        pairs = points[:, len(basis) :].reshape(len(points), 2, *vectors.shape)
        return np.asarray(pairs[:, 0] + 1j * pairs[:, 1])

    def faults(points: Array) -> Array:
        v, ys = vectors_of(points), np.tensordot(points[:, : len(basis)], basis, axes=1)
        slack = v @ ys.conj() - np.einsum("pij,npj->npi", operators, v)
        both = np.hstack([slack, dagger(v) @ v - np.eye(len(y))]).reshape(len(points), -1)
        return np.hstack([both.real, both.imag])

    point = np.concatenate([np.einsum("aij,ji->a", basis, y).real, vectors.real.ravel(), vectors.imag.ravel()])
    steps, fault = np.eye(len(point)), faults(point[None])[0]
    for _ in range(12):
        slopes = (faults(point + steps) - faults(point - steps)).T / 2  # exact, as the faults are quadratic
        try:
            moved = point - np.linalg.lstsq(slopes, fault, rcond=1e-8)[0]
        except np.linalg.LinAlgError:
            break
        smaller = faults(moved[None])[0]
        if not np.abs(smaller).max() < np.abs(fault).max():
            break
        point, fault = moved, smaller
        if np.abs(fault).max() < 1e-14:
            break
    return np.asarray(vectors_of(point[None])[0])


def _balance(vectors: Array) -> tuple[Array, Array]:
    """The real equations on weights w that say Σ w |v⟩⟨v| is the projector on the span of the vectors."""
    basis = hermitian_basis(vectors.shape[1])
    sizes, directions = np.linalg.eigh(vectors.T @ vectors.conj())
    frame = directions[:, sizes > 1e-6]
    matrix = np.einsum("pi,aij,pj->ap", vectors.conj(), basis, vectors).real
    return matrix, np.einsum("aij,ji->a", basis, frame @ dagger(frame)).real


def _completed(vectors: Array) -> Array:
    """Make the effects sum to exactly 1: by their weights as far as that goes, then by their directions."""
    matrix, target = _balance(vectors)
    change = np.linalg.lstsq(matrix, target - matrix.sum(axis=1), rcond=1e-6)[0]
    if np.abs(change).max() < 0.1:
        vectors = vectors * np.sqrt(1 + change)[:, None]
    left, _, right = np.linalg.svd(vectors, full_matrices=False)
    return np.asarray(left @ right)


def thinned(draft: Draft, most: int) -> Draft:
    """Any measurement made of the parts of an optimal one is optimal. Take a basis, or at most d² parts."""
    if len(set(draft.owners)) <= most and len(draft.vectors) <= 2 * most:
        return draft
    units = draft.vectors / np.linalg.norm(draft.vectors, axis=1, keepdims=True)
    if basis := find_basis(units, list(range(min(len(units), 64)))):
        return Draft(_completed(units[basis]), draft.owners[basis], draft.dust)
    from scipy.optimize import nnls  # a third of a second, and few games get this far

    weights = nnls(*_balance(units), maxiter=100 * len(units))[0]
    kept = weights > 1e-10
    return Draft(units[kept] * np.sqrt(weights[kept])[:, None], draft.owners[kept], draft.dust)


def merged(game: Game, draft: Draft) -> Array:
    """The effects, with outcomes joined wherever telling them apart gains nothing, hint or no hint."""
    effects = draft.effects()
    joint = np.einsum("xij,zji->zx", game.ensemble, effects).real
    situations = np.vstack([game.alpha.T, np.ones(len(game.inputs))])
    wins = (joint[:, None, :] * situations) @ game.right
    kept: list[int] = []
    for z in np.argsort(-joint.sum(axis=1).round(9), kind="stable"):
        gains = (wins[kept].max(axis=2) + wins[z].max(axis=1) - (wins[kept] + wins[z]).max(axis=2)).sum(axis=1)
        if kept and gains.min() < min(draft.dust / 10, 1e-8):
            effects[kept[gains.argmin()]] += effects[z]
            wins[kept[gains.argmin()]] += wins[z]
        else:
            kept.append(z)
    return effects[kept]


def finished(game: Game, draft: Draft, name: str) -> Measurement:
    """Each outcome is named after the answers that it favours: `a>b` is "a, or else b"."""
    effects = merged(game, draft)
    sizes, directions = np.linalg.eigh(effects.sum(axis=0))
    rescale = (directions * np.where(sizes > 0.5, sizes, np.inf) ** -0.5) @ dagger(directions)
    effects = rescale @ effects @ rescale
    effects[0] += np.eye(game.dimension) - effects.sum(axis=0)  # the part of the space that no state uses
    effects = (effects + dagger(effects)) / 2
    unnamed = Measurement(tuple(map(str, range(len(effects)))), effects)
    orders = [[y for group in ranking(game, unnamed, z) for y in group] for z in range(len(effects))]
    order = sorted(range(len(effects)), key=lambda z: [game.answers.index(y) for y in orders[z]])
    shortest = 2 if name == "anticipative" and game.exclude else 1
    names = []
    for z in order:
        rivals = orders[:z] + orders[z + 1 :]
        lengths = [n for n in range(shortest, 5) if all(rival[:n] != orders[z][:n] for rival in rivals)]
        names.append(">".join(orders[z][: min(lengths, default=shortest)]))
    totals, seen = Counter(names), Counter[str]()
    for z, text in enumerate(names):
        seen[text] += 1
        names[z] = f"{text} #{seen[text]}" if totals[text] > 1 else text
    return Measurement(tuple(names), effects[order], name)
