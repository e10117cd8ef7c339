"""The paper's experiment: what is measured, how it is scored, and which claims the scores bear out."""

import math
from dataclasses import dataclass

from .deck import Deck, Request, Source, Stack
from .errors import InputError
from .game import Game
from .odds import odds, shot_scores
from .paper import KINDS, paper_game, paper_measurement

ANGLES = 25
SHOTS = 20_000
KS = (0, 1, 2)
CLEAR = 2
"""Standard errors that a difference needs before we say it is there."""


@dataclass(frozen=True)
class Point:
    theta_deg: float
    k: int
    measurement: str
    measured: float
    stderr: float
    ideal: float


@dataclass(frozen=True)
class Claim:
    """`margin` is positive if the claim holds."""

    statement: str
    margin: float
    stderr: float

    @property
    def sigmas(self) -> float:
        return self.margin / self.stderr if self.stderr else 0.0

    @property
    def verdict(self) -> str:
        return "holds" if self.sigmas >= CLEAR else "fails" if self.sigmas <= -CLEAR else "undecided"


@dataclass(frozen=True)
class Experiment:
    source: Source
    circuits: int
    shots: int
    points: tuple[Point, ...]

    def series(self, k: int, kind: str) -> list[Point]:
        return [point for point in self.points if point.k == k and point.measurement == kind]

    def claims(self) -> list[Claim]:
        """Those about all angles use the mean difference. The last two are about the widest angle."""
        found = []
        for k in KS:
            pairs = list(zip(self.series(k, "anticipative"), self.series(k, "standard"), strict=True))
            lead = sum(a.measured - s.measured for a, s in pairs) / len(pairs)
            noise = math.sqrt(sum(a.stderr**2 + s.stderr**2 for a, s in pairs)) / len(pairs)
            order = "anticipative beats standard" if k else "standard beats anticipative"
            found.append(Claim(f"k = {k}, mean over the angles: {order}", lead if k else -lead, noise))
        for k in KS[1:]:
            ours, theirs = self.series(k, "anticipative")[-1], self.series(k, "standard")[-1]
            statement = f"k = {k}, θ = {ours.theta_deg:g}°: anticipative beats a noiseless standard"
            found.append(Claim(statement, ours.measured - theirs.ideal, ours.stderr))
        return found


def requests(angles: int = ANGLES) -> list[Request]:
    """Evenly spaced angles up to 90°; the paper does not list its own."""
    thetas = [round(90 * step / angles, 9) for step in range(1, angles + 1)]
    return [(paper_game(theta), paper_measurement(theta, kind)) for theta in thetas for kind in KINDS]


def analyse(deck: Deck) -> Experiment:
    points, stacks = [], []
    for theta in sorted({stack.theta for stack in deck.stacks if stack.theta}):
        for kind in KINDS:
            measurement = paper_measurement(theta, kind)
            stack = deck.find(paper_game(theta), measurement)
            if stack is None or stack.counts.sum(axis=1).min() < 2:
                raise InputError(f"The deck has too few shots of the {kind} measurement at θ = {theta:g}°.")
            stacks.append(stack)
            for k in KS:
                game = paper_game(theta, k)
                points.append(Point(theta, k, kind, *estimate(game, stack), odds(game, measurement).with_hint))
    if not stacks:
        raise InputError(f'The deck was made for "{deck.stacks[0].title}", not for the paper\'s game.')
    shots = min(int(stack.counts.sum(axis=1).min()) for stack in stacks)
    return Experiment(deck.source, sum(len(stack.counts) for stack in stacks), shots, tuple(points))


def estimate(game: Game, stack: Stack) -> tuple[float, float]:
    """The success rate and its standard error.

    As in the paper each shot is scored against every hint that it could get, so the hints add no noise.
    The guesses are the ideal ν: choosing them from these same counts would flatter the result.
    """
    counts, scores = stack.outcome_counts(), shot_scores(game, stack.measurement)[stack.inputs]
    shots, shares = counts.sum(axis=1), stack.shares(game)
    means = (counts * scores).sum(axis=1) / shots
    variances = (counts * (scores - means[:, None]) ** 2).sum(axis=1) / (shots - 1)
    variance = float(shares**2 @ (variances / shots))
    return float(shares @ means), math.sqrt(variance) if variance > 1e-28 else 0.0
