"""Least squares without negative numbers, by the method of Lawson and Hanson (1974)."""

import numpy as np

from ..core.arrays import Array

FLAT = 1e-13
"""A slope below this is rounding, for columns of length about 1."""


def nonnegative_solution(matrix: Array, target: Array) -> Array:
    """The w ≥ 0 that brings A w closest to b. It uses no more columns than A has rows.

    Each step takes in the column along which |A w − b| falls most steeply.
    """
    weights = np.zeros(matrix.shape[1])
    miss = target
    while True:
        slopes = np.where(weights > 0, 0, matrix.T @ miss)
        if slopes.max() < FLAT:
            return weights
        used = weights > 0
        used[slopes.argmax()] = True
        better = _best_with(used, matrix, target, weights)
        better_miss = target - matrix @ better
        if np.linalg.norm(better_miss) >= np.linalg.norm(miss):  # only rounding is left
            return weights
        weights, miss = better, better_miss


def _best_with(used: Array, matrix: Array, target: Array, weights: Array) -> Array:
    """Move from `weights` towards the best fit, and drop each column whose weight reaches 0."""
    while True:
        fit = np.zeros_like(weights)
        fit[used] = np.linalg.lstsq(matrix[:, used], target, rcond=None)[0]
        negative = np.flatnonzero(fit < 0)
        if len(negative) == 0:
            return fit
        steps_to_zero = weights[negative] / (weights[negative] - fit[negative])
        weights = weights + steps_to_zero.min() * (fit - weights)
        used[negative[steps_to_zero.argmin()]] = False
