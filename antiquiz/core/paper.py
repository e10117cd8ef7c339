"""The qubit game of Heinosaari, Reitzner and Toigo: four states from two bases (section III)."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..errors import InputError
from .bloch import on_circle
from .game import Game
from .inputs import Input
from .measurement import Kind, Measurement, on_axes
from .probabilities import probabilities, shot_scores
from .tolerances import NEGLIGIBLE, ROUNDING

STATES = ("+a", "-a", "+b", "-b")
LARGEST_THETA = 90
LARGEST_K = len(STATES) - 1
ABOUT = (
    "Four states from two bases: the game of the paper. "
    "Knowing that a hint will come changes the best axis."
)

# The paper's Appendix B. A row is a qubit of ibmq_manila:
# GHz, T1 in µs, T2 in µs, gate error, readout error.
MANILA = (
    (4.963, 208, 116, 2.06e-4, 2.30e-2),
    (4.838, 227, 86, 2.46e-4, 2.80e-2),
    (5.037, 179, 25, 2.41e-4, 2.27e-2),
    (4.951, 134, 62, 1.69e-4, 2.14e-2),
    (5.066, 147, 41, 3.13e-4, 2.29e-2),
)


class PaperGame(Game):
    """E(±a) = (1 ± a·σ)/8 and E(±b) = (1 ± b·σ)/8, as in Eq. (17), with `k` answers ruled out.

    The Bloch vectors a and b are `theta` degrees apart. Two of these games are equal if their
    θ and k are; any other game is equal only to itself.
    """

    theta: float
    k: int

    READ_ONLY = (*Game.READ_ONLY, "k")

    def __init__(self, theta: float, k: float) -> None:
        if not 0 < theta <= LARGEST_THETA:
            raise InputError(f"θ must be more than 0° and at most 90°, not {theta:g}°.")
        if k not in range(LARGEST_K + 1):
            raise InputError(f"k must be from 0 to {LARGEST_K}, not {k:g}.")
        inputs = [Input(name, on_circle(direction(theta, name))) for name in STATES]
        super().__init__(inputs, exclude=int(k), name="Two bases", about=ABOUT)
        self.__setstate__({"theta": float(theta), "k": int(k)})

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        return isinstance(other, PaperGame) and (self.theta, self.k) == (other.theta, other.k)

    def __hash__(self) -> int:
        return hash((self.theta, self.k))


@lru_cache(maxsize=512)  # a game takes 1 ms to make, and one chart asks for dozens
def paper_game(theta: float = 90, k: float = 1) -> PaperGame:
    """The game, made once and shared. Users' programs get a copy, from api.py."""
    return PaperGame(theta, k)


def direction(theta: float, label: str) -> float:
    """Where ±a, ±b, ±m or ±n points, in degrees clockwise from the top.

    a and b lie θ/2 to either side, Eq. (15). The anticipative axes are n ∝ 3a + b and m ∝ a + 3b,
    Eq. (23). Why 3 to 1? With k = 1 a first choice, +a, is guessed whenever it is right. A second
    choice, +b, is guessed only if +a is ruled out, which is one hint in three. With k = 2 the
    choices +a, +b, -b count 3, 2 and 1, and 3a + 2b - b is 3a + b again.
    """
    half = math.radians(theta / 2)
    # In 3a + b the upward parts of a and b add up, and their sideways parts oppose each other.
    upward = (3 + 1) * math.cos(half)
    sideways = (3 - 1) * math.sin(half)
    leaning = math.degrees(math.atan2(sideways, upward))

    axes = {"a": theta / 2, "b": -theta / 2, "n": leaning, "m": -leaning}
    angle = axes[label[-1]]
    if label.startswith("-"):
        return angle - math.copysign(180, angle)  # the other end, between -180° and 180°
    return angle


@lru_cache(maxsize=512)  # a measurement equals only itself, and scores are kept by measurement
def paper_measurement(theta: float, kind: Kind) -> Measurement:
    """A fair coin picks the axis u, so M(±u) = (1 ± u·σ)/4.

    The standard measurement has the axes a and b, Eq. (18), and the anticipative one has m and n,
    Eq. (22). Theorem 1 proves that nothing beats the latter, for k = 1 and k = 2.
    """
    letters = {Kind.STANDARD: "ab", Kind.ANTICIPATIVE: "mn"}[kind]
    axes = {letter: direction(theta, letter) for letter in letters}
    return on_axes(axes, Kind(kind))


def scores_at_each_theta(games: Sequence[PaperGame], measurement: Measurement) -> list[float]:
    """Eq. (3) for many θ at once: the sum over z and S of the largest α(S|y) tr E(y)M(z).

    The games have the same k, and so the same hints. In them, y is right only for the input y.
    """
    ensembles = np.array([game.ensemble for game in games])
    born = np.einsum("tyij,zji->tzy", ensembles, measurement.effects).real
    wins = np.einsum("ys,tzy->tzsy", games[0].alpha, born)
    return [float(score) for score in wins.max(axis=3).sum(axis=(1, 2))]


def success_with_misreading(game: Game, measurement: Measurement, error: float) -> float:
    """The score of the ideal ν when a share ε = `error` of readings name the wrong end of the axis.

    The Born table becomes (1 − ε) P(x, ±u) + ε P(x, ∓u).
    """
    joint = probabilities(game, measurement).born
    misread = (1 - error) * joint + error * joint[:, _other_ends(measurement)]
    return float((misread * shot_scores(game, measurement)).sum())


def _other_ends(measurement: Measurement) -> list[int]:
    """For each outcome w(1 + u·σ)/2, the place of w(1 − u·σ)/2, which is w minus the effect."""
    effects = measurement.effects
    ends = []
    for effect in effects:
        opposite = np.trace(effect) * np.eye(len(effect)) - effect
        distances = np.abs(effects - opposite).max(axis=(1, 2))
        if len(effect) != 2 or distances.min() > NEGLIGIBLE:
            raise InputError(
                "A readout error swaps the ends of a qubit's axis, so it cannot take three arrows "
                "or any other measurement that is not made of axes."
            )
        ends.append(int(distances.argmin()))
    return ends


def readout_threshold(theta: float, k: int) -> float:
    """The readout error that brings the anticipative score down to the noiseless standard one."""
    game = paper_game(theta, k)
    anticipative = paper_measurement(theta, Kind.ANTICIPATIVE)
    standard = paper_measurement(theta, Kind.STANDARD)

    # The score falls along a straight line as the error goes from 0 to 1.
    never_misread = success_with_misreading(game, anticipative, 0)
    always_misread = success_with_misreading(game, anticipative, 1)
    lead = never_misread - probabilities(game, standard).with_hint
    if lead <= ROUNDING:
        return 0.0
    return lead / (never_misread - always_misread)
