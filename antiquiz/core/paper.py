"""The game of Heinosaari, Reitzner and Toigo: four states from two bases of a qubit."""

import math
from functools import lru_cache

import numpy as np

from .errors import InputError
from .game import Game, Input
from .measurement import Measurement, on_axes, on_circle
from .odds import odds, shot_scores

STATES = ("+a", "-a", "+b", "-b")
KINDS = ("standard", "anticipative")
ABOUT = "Four states from two bases: the game of the paper. Knowing that a hint will come changes the best axis."

# The paper's Appendix B, for ibmq_manila by qubit: GHz, T1 in µs, T2 in µs, gate error, readout error.
MANILA = (
    (4.963, 208, 116, 2.06e-4, 2.30e-2),
    (4.838, 227, 86, 2.46e-4, 2.80e-2),
    (5.037, 179, 25, 2.41e-4, 2.27e-2),
    (4.951, 134, 62, 1.69e-4, 2.14e-2),
    (5.066, 147, 41, 3.13e-4, 2.29e-2),
)


@lru_cache(maxsize=512, typed=True)
def paper_game(theta: float = 90, k: int = 1) -> Game:
    """States ±a and ±b, with a and b `theta` degrees apart, and `k` wrong answers ruled out."""
    if not 0 < theta <= 90:
        raise InputError(f"θ must be more than 0° and at most 90°, not {theta:g}°.")
    if k not in (0, 1, 2, 3):
        raise InputError(f"k must be from 0 to 3, not {k}.")
    inputs = [Input(name, on_circle(direction(theta, name))) for name in STATES]
    game = Game(inputs, exclude=int(k), name="Two bases", about=ABOUT)
    game.theta = float(theta)
    return game


def direction(theta: float, label: str) -> float:
    """Where ±a, ±b, ±n ∝ 3a + b or ±m ∝ a + 3b points, in degrees clockwise from the top."""
    half = theta / 2
    leaning = math.degrees(math.atan2((3 - 1) * math.sin(math.radians(half)), (3 + 1) * math.cos(math.radians(half))))
    angle = {"a": half, "b": -half, "n": leaning, "m": -leaning}[label[-1]]
    return angle - math.copysign(180, angle) if label[0] == "-" else angle


@lru_cache(maxsize=512)
def paper_measurement(theta: float, kind: str) -> Measurement:
    """A coin picks the axis: a or b for the standard measurement, m or n for the anticipative one."""
    if kind not in KINDS:
        raise InputError(f'"{kind}" is not a measurement. Use "standard" or "anticipative".')
    return on_axes({axis: direction(theta, axis) for axis in ("ab" if kind == "standard" else "mn")}, kind)


def success_with_misreading(game: Game, measurement: Measurement, error: float) -> float:
    """The score of the ideal ν when a share `error` of readings name the wrong end of the axis."""
    joint = odds(game, measurement).born
    other_end = np.arange(joint.shape[1]) ^ 1
    return float((((1 - error) * joint + error * joint[:, other_end]) * shot_scores(game, measurement)).sum())


def readout_threshold(theta: float, k: int) -> float:
    """The readout error that brings the anticipative score down to the noiseless standard one."""
    game, measurement = paper_game(theta, k), paper_measurement(theta, "anticipative")
    clean, flipped = (success_with_misreading(game, measurement, error) for error in (0, 1))
    lead = clean - odds(game, paper_measurement(theta, "standard")).with_hint
    return lead / (clean - flipped) if lead > 1e-12 else 0.0
