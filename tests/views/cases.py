"""Games and measurements to try sentences on, with their chances worked out by plain loops."""

from functools import cache
from itertools import product

import numpy as np

import antiquiz as aq
from antiquiz.core.measurement import Kind
from antiquiz.core.paper import paper_game
from antiquiz.devices.deck import Source
from antiquiz.files.gamefile import shipped_games
from antiquiz.play.choice import Choice
from antiquiz.play.round import NO_GUESS, Round
from tests.helpers import GAMES

SAMPLES = [
    "bb84-basis",
    "qutrit-mixed",
    "several-answers",
    "three-bases-tie",
    "twelve-qutrits",
    "two-bases-k1",
    "two-bases-k2",
]
NAMES = ["paper", "mixed", *shipped_games(), *SAMPLES]
THETAS = (0.001, 1, 30, 60, 89, 90)


def games(name):
    """The game at each k that it allows; for twelve answers, at the smallest and the largest."""
    if name == "paper":
        return [paper_game(theta, k) for theta, k in product(THETAS, range(4))]
    if name == "mixed":
        vectors = {"far": (0.8, 0, 0.6), "near": (0, 0, 0.4), "centre": (0, 0, 0)}
        inputs = [
            aq.Input(label, aq.bloch(*vector), prior=place + 1)
            for place, (label, vector) in enumerate(vectors.items())
        ]
        return [aq.Game(inputs, exclude=k) for k in range(3)]
    source = GAMES / f"{name}.toml" if name in SAMPLES else name
    game = aq.load_game(source)
    if game.exclude is None:
        return [game]
    wrong_answers = (~game.right).sum(axis=1)
    largest_k = int(wrong_answers.min())
    ks = range(largest_k + 1) if largest_k < 6 else (0, 1, largest_k)
    return [aq.load_game(source, exclude=k) for k in ks]


@cache
def choices(name):
    """Each of those games with each kind of measurement, the standard one first."""
    found = []
    for game in games(name):
        choice = Choice(aq.solve(game))
        found += [choice, choice.pick(Kind.ANTICIPATIVE)]
        if game.dimension == 2:
            found += [choice.along(0), choice.along(45, -100)]
    return found


def likelihoods(choice, z):
    """P(z|x) for each input x."""
    effect = choice.measurement.effects[z]
    return np.array([max(np.trace(state @ effect).real, 0) for state in choice.game.states])


def bayes(choice, z, s=None):
    """Each answer's chance after the outcome, and the hint if given. None if that never happens."""
    game = choice.game
    weights = game.priors * likelihoods(choice, z)
    if s is not None:
        weights = weights * game.alpha[:, s]
    if weights.sum() <= 1e-14:
        return None
    return {
        answer: weights[game.right[:, y]].sum() / weights.sum()
        for y, answer in enumerate(game.answers)
    }


def cases(choice):
    """Each outcome z with each hint s."""
    return product(range(len(choice.measurement.outcomes)), range(len(choice.game.hints)))


def left_by(game, s):
    return [answer for answer in game.answers if answer not in game.hints[s].excluded]


def round_of(choice, x, z, s, guess=NO_GUESS):
    optimum = choice.solution.upper_bound
    return Round(choice.game, choice.measurement, optimum, Source("manila"), 0, x, z, s, guess)
