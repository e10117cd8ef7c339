"""The semidefinite program behind every optimum, for a list of operators Ēᵢ that fits in memory.

    maximise Σ tr ĒᵢMᵢ  over effects Mᵢ ⪰ 0 that add up to 1
    minimise tr Y       over matrices Y with every slack Sᵢ = Y - Ēᵢ ⪰ 0

Any such Y bounds every measurement, and the two optima are equal. A primal-dual interior-point
method finds both: it follows the solutions of MᵢSᵢ = μ as μ shrinks. Each Newton step comes down
to one linear system for the d² entries of Y, however many operators there are.
"""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Array, dagger
from ..core.tolerances import GAP, INDEPENDENT, LAST_MU
from ..errors import AntiquizError

MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class Program:
    """The operators Ēᵢ, with effects that may be anything and add up to `total`.

    Given `subspaces`, effect i must be Vᵢ Xᵢ Vᵢ† for some Xᵢ ⪰ 0. The columns of each Vᵢ are
    orthonormal, and columns of zeros fill all Vᵢ up to one width. Without them, Xᵢ is the effect.
    """

    operators: Array
    total: Array
    subspaces: Array | None = None

    def inside(self, matrix: Array) -> Array:
        """Vᵢ† matrix Vᵢ, for each i."""
        if self.subspaces is None:
            return matrix
        return np.asarray(dagger(self.subspaces) @ matrix @ self.subspaces)

    def outside(self, blocks: Array) -> Array:
        """Vᵢ blockᵢ Vᵢ†, for each i."""
        if self.subspaces is None:
            return blocks
        return np.asarray(self.subspaces @ blocks @ dagger(self.subspaces))


def interior_point(program: Program, basis: Array) -> tuple[Array, Array]:
    """Y and the effects, in the middle of the optimal set. Y moves only along `basis`."""
    identity = np.eye(len(program.total))
    payoffs = program.inside(program.operators)
    count, width, _ = payoffs.shape
    # A column of zeros gets a slack of 1, so that it stays out of the way.
    payoffs = payoffs - (np.eye(width) - program.inside(identity))
    # Start with Y well above every operator, and with equal effects.
    above_all = 2 * np.linalg.norm(program.operators, axis=(1, 2)).max() + LAST_MU
    y = above_all * identity.astype(complex)
    x = np.tile(np.eye(width, dtype=complex), (count, 1, 1)) * len(identity) / (count * width)

    for _ in range(MOST_STEPS):
        try:
            newton = _Newton(program, basis, x, slack=program.inside(y) - payoffs)
            dx, dy = newton.predict_and_correct()
        except np.linalg.LinAlgError:
            # Rounding has reached a boundary, so this is as near as we get.
            break
        x_share, y_share = newton.shares(dx, dy)
        x = x + x_share * dx
        y = y + y_share * dy
        if newton.mu < 1.1 * LAST_MU and newton.is_centred():
            break

    effects = program.outside(x)
    gap = np.vdot(x, program.inside(y) - payoffs).real
    missing = coordinates(effects.sum(axis=0) - program.total, basis)
    # Effects that miss their total by ε are rescaled later, which costs about ε² of the score.
    require_small(gap + np.sum(missing**2))
    return y, effects


def require_small(gap: float) -> None:
    """No result is better than one that only looks optimal."""
    if not gap < GAP:
        raise AntiquizError(
            f"The solver stopped {gap:.1e} short of proving a measurement optimal. "
            "Merge states that are nearly equal, or drop priors that are nearly zero."
        )


class _Newton:
    """Newton's method for Σ VᵢXᵢVᵢ† = total and XᵢSᵢ = μ, at one point."""

    def __init__(self, program: Program, basis: Array, x: Array, slack: Array) -> None:
        self.program = program
        self.basis = basis
        self.x = x
        self.slack = slack
        self.mu = _mean_product(x, slack)
        # With L L† = A, the matrix L⁻¹ turns A into the identity.
        self.x_scale = np.linalg.inv(np.linalg.cholesky(x))
        self.slack_scale = np.linalg.inv(np.linalg.cholesky(slack))
        self.inverse = dagger(self.slack_scale) @ self.slack_scale
        self.system = _system(program.outside(x), program.outside(self.inverse), basis)

    def step(self, aim: Array) -> tuple[Array, Array]:
        """ΔX and ΔY that lead towards XᵢSᵢ = aimᵢ.

        ΔY solves Σ Xᵢ ΔY Sᵢ⁻¹ = Σ aimᵢ Sᵢ⁻¹ - total, and then ΔXᵢ = (aimᵢ - Xᵢ ΔY) Sᵢ⁻¹ - Xᵢ.
        Only the Hermitian part of each side counts.
        """
        program = self.program
        surplus = program.outside(aim @ self.inverse).sum(axis=0) - program.total
        amounts = np.linalg.solve(self.system, coordinates(surplus, self.basis))
        dy = np.tensordot(amounts, self.basis, axes=1)
        dx = (aim - self.x @ program.inside(dy)) @ self.inverse - self.x
        return (dx + dagger(dx)) / 2, dy

    def predict_and_correct(self) -> tuple[Array, Array]:
        """Mehrotra's step: try for μ = 0, see how far that gets, and aim accordingly."""
        identity = np.eye(self.x.shape[1])
        if self.mu < 2 * LAST_MU:
            return self.step(LAST_MU * identity)
        dx, dy = self.step(0 * identity)
        x_share, y_share = self.shares(dx, dy)
        d_slack = self.program.inside(dy)
        reached = _mean_product(self.x + x_share * dx, self.slack + y_share * d_slack)
        mu = max(self.mu * (reached / self.mu) ** 2, LAST_MU)
        if min(x_share, y_share) < 0.1:  # the trial step was too wild to learn the curvature from
            return self.step(mu * identity)
        return self.step(mu * identity - dx @ d_slack)

    def shares(self, dx: Array, dy: Array) -> tuple[float, float]:
        """How much of each step can be taken while X and the slacks stay positive."""
        return _share(self.x_scale, dx), _share(self.slack_scale, self.program.inside(dy))

    def is_centred(self) -> bool:
        """Whether XᵢSᵢ is near μ. The effects are then good to about μ, and otherwise to √μ."""
        scaled = self.slack_scale @ self.slack @ self.x @ self.slack @ dagger(self.slack_scale)
        return bool(np.abs(scaled / self.mu - np.eye(self.x.shape[1])).max() < 0.01)


def _mean_product(x: Array, slack: Array) -> float:
    """μ: the mean eigenvalue of the XᵢSᵢ."""
    return float(np.vdot(x, slack).real / (x.shape[0] * x.shape[1]))


def _share(scale: Array, step: Array) -> float:
    """The whole step, or else 95% of the way to where an eigenvalue would reach zero."""
    fastest_fall = -np.linalg.eigvalsh(scale @ step @ dagger(scale)).min()
    if fastest_fall < 0.95:
        return 1.0
    return float(0.95 / fastest_fall)


def _system(effects: Array, inverses: Array, basis: Array) -> Array:
    """The real matrix of ΔY → Σ Mᵢ ΔY Sᵢ⁻¹: its entry (a, b) is Σ tr(Bₐ Mᵢ B_b Sᵢ⁻¹)."""
    pairs = np.tensordot(effects, inverses, axes=(0, 0))  # Σ M[i, j] S⁻¹[k, l], as [i, j, k, l]
    flat = basis.reshape(len(basis), -1)
    pairs = pairs.transpose(3, 0, 1, 2).reshape(flat.shape[1], -1)
    return np.asarray((flat @ pairs @ flat.T).real)


def coordinates(matrices: Array, basis: Array) -> Array:
    """The Hermitian part of each matrix, as amounts of the matrices in an orthonormal basis."""
    return np.tensordot(matrices, basis.conj(), axes=((-2, -1), (1, 2))).real


def hermitian_basis(size: int) -> Array:
    """size² Hermitian matrices, orthonormal under the trace."""
    cells = np.eye(size * size).reshape(-1, size, size)
    return np.asarray(((1 + 1j) * cells + (1 - 1j) * dagger(cells)) / 2)


def span(subspaces: Array) -> Array:
    """An orthonormal basis for all sums of Hermitian matrices that each lie in one subspace."""
    basis = hermitian_basis(subspaces.shape[1])
    projectors = subspaces @ dagger(subspaces)
    # A matrix B is orthogonal to all such sums if every PᵢBPᵢ is zero.
    sizes, directions = np.linalg.eigh(_system(projectors, projectors, basis))
    return np.tensordot(directions.T[sizes > INDEPENDENT**2], basis, axes=1)
