"""Slow and plain ways to the solver's results, which share no code with it."""

from itertools import product

import clarabel
import numpy as np
from scipy.sparse import csc_matrix


def all_operators(game):
    """Ē(φ) for every rule φ, straight from its definition."""
    rules = np.array(list(product(range(len(game.answers)), repeat=len(game.hints))))
    return np.einsum(
        "xrs,xs,xij->rij", game.right[:, rules], game.alpha, game.ensemble, optimize=True
    )


def operators_without_hint(game):
    return np.einsum("xy,xij->yij", game.right, game.ensemble)


def general_optimum(operators):
    """min tr Y with Y ⪰ each operator, by the general solver Clarabel."""
    size = operators.shape[1]
    cells = np.eye(size * size).reshape(-1, size, size)
    basis = (1 + 1j) * cells + (1 - 1j) * cells.transpose(0, 2, 1)
    options = clarabel.DefaultSettings()
    options.verbose = False
    options.max_threads = 1
    return (
        clarabel.DefaultSolver(
            csc_matrix((len(basis), len(basis))),
            np.einsum("aii->a", basis).real.copy(),
            csc_matrix(-np.tile(_packed(basis).T, (len(operators), 1))),
            -_packed(operators).ravel(),
            [clarabel.PSDTriangleConeT(2 * size)] * len(operators),
            options,
        )
        .solve()
        .obj_val
    )


def _packed(matrices):
    """Clarabel takes a Hermitian H as one triangle of [[Re H, -Im H], [Im H, Re H]]."""
    real = np.block([[matrices.real, -matrices.imag], [matrices.imag, matrices.real]])
    rows, columns = np.tril_indices(real.shape[1])
    return real[:, rows, columns] * np.where(rows == columns, 1, np.sqrt(2))
