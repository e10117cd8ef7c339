"""The semidefinite program behind every optimum: minimise tr Y subject to Y ⪰ Ē(φ) for all rules φ.

Its dual variables are the effects of a best measurement, and any feasible Y bounds every measurement.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from .measurement import Array, dagger
from .rules import Rules

Report = Callable[[str], None]
FEW = 48
"""This many constraints are solved at once, without looking for the ones that matter."""
NEAR = 1e-7
CHUNK = 20_000


@dataclass(frozen=True, eq=False)
class Optimum:
    """`effects[i]` is played with the rule whose operator is `operators[i]`."""

    effects: Array
    operators: Array
    certificate: Array

    @property
    def bound(self) -> float:
        return float(np.trace(self.certificate).real)


def optimise(rules: Rules, report: Report, faces: list[Array] | None = None) -> Optimum:
    """Solve with a few rules, add those that Y violates most, and repeat.

    `faces` confines the effects: each must lie in the span of the columns of one face.
    """
    size = rules.parts.shape[1]
    faces = faces or [np.eye(size)]
    span, count = face_span(faces), len(rules.weights)
    leaders = rules.weights.argmax(axis=1)
    groups = [np.flatnonzero(leaders == leader) for leader in np.unique(leaders)]
    # excess[face, rule] is at least the top eigenvalue of Ē(φ) - Y, and equal to it wherever that nears 0.
    y, excess = np.zeros((size, size), dtype=complex), np.zeros((len(faces), count))
    _rescan(excess, rules, faces, y, report)
    working = set(np.ndindex(excess.shape)) if excess.size <= FEW else _worst(excess, groups, set(), -1)
    dropped: set[tuple[int, ...]] = set()
    while True:
        chosen = sorted(working)
        report(f"solving with {len(chosen)} of {count:,} rules")
        operators = rules.operators(np.array([rule for _, rule in chosen]))
        places, before = [faces[face] for face, _ in chosen], y
        y, effects = _centred(_solve(places, operators, span), places, operators, span)
        excess += np.linalg.eigvalsh(before - y)[-1]
        _rescan(excess, rules, faces, y, report)
        added = _worst(excess, groups, working, 1e-10)
        if not added and (excess > -NEAR).sum() <= FEW:
            # Bring in the rules that tie, so that a symmetric game gets a symmetric measurement.
            added = {tuple(pair) for pair in np.argwhere(excess > -NEAR).tolist()} - working
        if not added:
            return Optimum(effects, operators, y + (excess.max() + 1e-14) * np.eye(size))
        slack = {pair for pair in working - dropped if excess[pair] < -1e-5}
        dropped |= slack  # each is dropped once at most, so the loop ends
        working = (working - slack) | added


def _worst(excess: Array, groups: list[Array], known: set[tuple[int, ...]], above: float) -> set[tuple[int, ...]]:
    """The most violated new rules, a few for each favourite answer so that they are not all alike."""
    unknown, found = excess.copy(), set()
    for pair in known:
        unknown[pair] = -np.inf
    for face, row in enumerate(unknown):
        for group in groups if len(excess) == 1 else [np.arange(len(row))]:
            worst = group[np.argpartition(-row[group], min(2, len(group) - 1))[:2]]
            found |= {(face, int(rule)) for rule in worst if row[rule] > above}
    return set(found)


def _rescan(excess: Array, rules: Rules, faces: list[Array], y: Array, report: Report) -> None:
    for row, face in zip(excess, faces, strict=True):
        seen, floor = Rules(rules.weights, dagger(face) @ rules.parts @ face), dagger(face) @ y @ face
        stale = np.flatnonzero(row > -2e-5)
        for start in range(0, len(stale), CHUNK):
            if start:
                report(f"checking rule {start:,} of {len(stale):,}")
            part = stale[start : start + CHUNK]
            row[part] = np.linalg.eigvalsh(seen.operators(part) - floor)[:, -1]


@cache
def hermitian_basis(size: int) -> Array:
    """size² Hermitian matrices, orthonormal under the trace."""
    cells = np.eye(size * size).reshape(-1, size, size)
    return np.asarray(((1 + 1j) * cells + (1 - 1j) * dagger(cells)) / 2)


def face_span(faces: list[Array]) -> Array:
    """An orthonormal basis for sums of Hermitian matrices on these faces: all of Y that is constrained."""
    basis = hermitian_basis(len(faces[0]))
    members = np.concatenate([face @ hermitian_basis(face.shape[1]) @ dagger(face) for face in faces])
    _, sizes, directions = np.linalg.svd(np.einsum("aij,bji->ab", members, basis).real, full_matrices=False)
    return basis if (sizes > NEAR).sum() == len(basis) else np.tensordot(directions[sizes > NEAR], basis, axes=1)


def _solve(faces: list[Array], operators: Array, span: Array) -> Array:
    """Y, by Clarabel, which takes a Hermitian H as the real matrix [[Re H, -Im H], [Im H, Re H]]."""
    import clarabel  # with SciPy, a quarter of a second that playing the paper's game never needs
    from scipy.sparse import csc_matrix

    blocks = [
        _packed(dagger(face) @ np.concatenate([span, [operator]]) @ face)
        for face, operator in zip(faces, operators, strict=True)
    ]
    data = -np.hstack(blocks).T
    options = clarabel.DefaultSettings()
    options.verbose = options.chordal_decomposition_enable = options.equilibrate_enable = False
    options.max_threads = 1
    options.tol_gap_abs = options.tol_gap_rel = options.tol_feas = 1e-7
    result = clarabel.DefaultSolver(
        csc_matrix((len(span), len(span))),
        np.einsum("aii->a", span).real.copy(),
        csc_matrix(data[:, :-1]),
        data[:, -1].copy(),
        [clarabel.PSDTriangleConeT(2 * face.shape[1]) for face in faces],
        options,
    ).solve()
    return np.tensordot(np.array(result.x), span, axes=1)


def _packed(matrices: Array) -> Array:
    real = np.block([[matrices.real, -matrices.imag], [matrices.imag, matrices.real]])
    rows, columns = np.tril_indices(real.shape[1])
    return np.asarray(real[:, rows, columns] * np.where(rows == columns, 1, np.sqrt(2)))


def _centred(y: Array, faces: list[Array], operators: Array, span: Array) -> tuple[Array, Array]:
    """A sharper Y, and the effects. Clarabel stalls near 1e-7, which is too near what we promise.

    Newton's method minimises tr Y - μ Σ log det(Y - Ē) as μ shrinks. At each minimum the matrices
    μ (Y - Ē)⁻¹ add up to 1, and in the limit they are the effects in the middle of the optimal set.
    """
    inside = np.array([face @ dagger(face) for face in faces])
    outside, traces = np.eye(len(y)) - inside, np.einsum("aii->a", span).real
    violation = np.linalg.eigvalsh(inside @ (operators - y) @ inside).max()
    y = y + (max(violation, 0) + 1e-7) * np.eye(len(y))
    flat = span.reshape(len(span), -1)
    for mu in 10.0 ** -np.arange(7, 12):
        for _ in range(50):
            inverse = inside @ np.linalg.inv(inside @ (y - operators) @ inside + outside) @ inside
            slope = traces / mu - (flat.conj() @ inverse.sum(axis=0).ravel()).real
            pairs = np.tensordot(inverse, inverse, axes=(0, 0)).transpose(0, 3, 1, 2).reshape(y.size, -1)
            step = np.linalg.solve((flat.conj() @ pairs @ flat.T).real, slope)
            if (distance := abs(slope @ step) ** 0.5) < 1e-3:
                break
            y = y - np.tensordot(step, span, axes=1) / (1 + distance * (distance > 0.25))
    change = np.tensordot(step, span, axes=1)
    effects = mu * (inverse + inverse @ change @ inverse)  # with the last step, so that they add up exactly
    return y, (effects + dagger(effects)) / 2
