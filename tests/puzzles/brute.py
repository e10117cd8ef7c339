"""Scores from Bloch vectors and plain loops, sharing nothing with the core but a game's data."""

import math

import numpy as np
from scipy.optimize import linprog


def tips(game):
    """Each state's Bloch vector as up + i·right, so that its phase is its angle."""
    return [complex((rho[0, 0] - rho[1, 1]).real, 2 * rho[0, 1].real) for rho in game.states]


def worth(game, degrees):
    """What an outcome of weight 1 in each of these directions adds to the score."""
    directions = np.exp(1j * np.radians(degrees))
    total = 0
    for s in range(len(game.hints)):
        by_guess = []
        for y in range(len(game.answers)):
            wins = 0
            for x, tip in enumerate(tips(game)):
                chance = (1 + (directions * tip.conjugate()).real) / 2
                wins = wins + game.priors[x] * game.alpha[x, s] * game.right[x, y] * chance
            by_guess.append(wins)
        total = total + np.max(by_guess, axis=0)
    return total


def axis_score(game, degrees):
    return worth(game, degrees) + worth(game, np.add(degrees, 180))


def score(game, angles):
    if len(angles) < 3:
        return axis_score(game, angles).mean()
    radians = np.radians(angles)
    weights = np.linalg.solve([np.ones(3), np.sin(radians), np.cos(radians)], [2, 0, 0])
    assert weights.min() > 0
    return weights @ worth(game, angles)


def optimum(game):
    """The best of all measurements with outcomes at multiples of 0.5°: a linear program."""
    degrees = np.arange(0, 360, 0.5)
    radians = np.radians(degrees)
    budget = [np.ones(len(degrees)), np.sin(radians), np.cos(radians)]
    return -linprog(-worth(game, degrees), A_eq=budget, b_eq=[2, 0, 0]).fun


def direction(game, weights):
    """The angle of a sum of states' arrows, such as {"a": 3, "b": 1} for 3a + b."""
    arrows = dict(zip(game.inputs, tips(game), strict=True))
    total = sum(weight * arrows[name] for name, weight in weights.items())
    return math.degrees(math.atan2(total.imag, total.real))
