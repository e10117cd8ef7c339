"""The paper's experiment: what is measured, how it is scored, and which claims the scores bear out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from statistics import NormalDist

from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS
from ..core.paper import paper_game, paper_measurement
from ..core.probabilities import probabilities, shot_scores
from ..core.stats import Z80
from ..devices.deck import Deck, Request, Source, Stack
from ..errors import InputError

ANGLES = 25
SHOTS = 20_000
MOST_SHOTS = 10**7
KS = (0, 1, 2)
CLEAR = 2
"""Standard errors that a difference needs before we say it is there."""
FEWEST_SHOTS = 30
"""With fewer shots a circuit, the standard error too often comes out far too small."""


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
    """`margin` is positive if the claim holds. It rests on `shots` shots a circuit."""

    statement: str
    margin: float
    stderr: float
    shots: int

    @property
    def sigmas(self) -> float:
        return self.margin / self.stderr if self.stderr else 0.0

    @property
    def verdict(self) -> str:
        if self.shots < FEWEST_SHOTS or abs(self.sigmas) < CLEAR:
            return "undecided"
        return "holds" if self.margin > 0 else "fails"


@dataclass(frozen=True)
class Experiment:
    source: Source
    circuits: int
    shots: int
    points: tuple[Point, ...]

    def series(self, k: int, kind: str) -> list[Point]:
        return _series(self.points, k, kind)

    def claims(self) -> list[Claim]:
        return _claims(self.points, self.shots)


@dataclass(frozen=True)
class Forecast:
    """A claim with the margin and standard error that a run will give on average."""

    claim: Claim

    @property
    def undecided(self) -> float:
        """The chance that the margin comes out within CLEAR standard errors of zero."""
        if self.claim.shots < FEWEST_SHOTS:
            return 1.0
        sigmas = NormalDist(self.claim.sigmas)
        return sigmas.cdf(CLEAR) - sigmas.cdf(-CLEAR)

    @property
    def shots_needed(self) -> float:
        """The shots that decide the claim four times in five: errors fall as 1/√shots."""
        if not self.claim.sigmas:
            return math.inf
        shots = self.claim.shots * ((CLEAR + Z80) / self.claim.sigmas) ** 2
        return max(shots, FEWEST_SHOTS)

    @property
    def too_small(self) -> bool:
        return self.claim.shots < self.shots_needed


def _series(points: Sequence[Point], k: int, kind: str) -> list[Point]:
    return [point for point in points if point.k == k and point.measurement == kind]


def _claims(points: Sequence[Point], shots: int) -> list[Claim]:
    """The paper's three claims. The last is about the widest angle.

    k = 2 has the margins of k = 1, whatever the counts are. The two outcomes of a circuit rank its
    state first and last, or second and third. A second exclusion adds nothing to the one pair and
    1/3 to both of the other, so it adds exactly 1/6 to every score.
    """
    lead_0, error_0 = _mean_lead(points, 0)
    lead_1, error_1 = _mean_lead(points, 1)
    ours = _series(points, 1, "anticipative")[-1]
    theirs = _series(points, 1, "standard")[-1]
    without_hint = "k = 0, mean over the angles: standard beats anticipative"
    with_hint = "k = 1, 2, mean over the angles: anticipative beats standard"
    hard_test = f"k = 1, 2, θ = {ours.theta_deg:g}°: anticipative beats a noiseless standard"
    return [
        Claim(without_hint, -lead_0, error_0, shots),
        Claim(with_hint, lead_1, error_1, shots),
        Claim(hard_test, ours.measured - theirs.ideal, ours.stderr, shots),
    ]


def _mean_lead(points: Sequence[Point], k: int) -> tuple[float, float]:
    """Anticipative minus standard, as a mean over the angles, and its standard error."""
    anticipative = _series(points, k, "anticipative")
    standard = _series(points, k, "standard")
    pairs = list(zip(anticipative, standard, strict=True))
    lead = sum(ours.measured - theirs.measured for ours, theirs in pairs)
    variance = sum(ours.stderr**2 + theirs.stderr**2 for ours, theirs in pairs)
    return lead / len(pairs), math.sqrt(variance) / len(pairs)


def _thetas(angles: int) -> list[float]:
    """Evenly spaced angles up to 90°; the paper does not list its own."""
    return [round(90 * step / angles, 9) for step in range(1, angles + 1)]


def requests(angles: int = ANGLES) -> list[Request]:
    thetas = _thetas(angles)
    return [
        (paper_game(theta), paper_measurement(theta, kind))
        for theta in thetas
        for kind in OPTIMAL_KINDS
    ]


@lru_cache(maxsize=8)
def forecast(angles: int, shots: int, misread: float) -> tuple[Forecast, ...]:
    """What to expect of each claim, on a device that gets a share `misread` of its bits wrong."""
    settings = product(_thetas(angles), (0, 1), OPTIMAL_KINDS)
    points = [_expected_point(theta, k, kind, shots, misread) for theta, k, kind in settings]
    return tuple(Forecast(claim) for claim in _claims(points, shots))


def _expected_point(theta: float, k: int, kind: str, shots: int, misread: float) -> Point:
    """What `estimate` gives on average. Each of the 8 circuits is one state and one axis."""
    game = paper_game(theta, k)
    measurement = paper_measurement(theta, kind)
    table = probabilities(game, measurement)
    clean = 2 * table.likelihood.reshape(8, 2)  # [circuit, end of the axis], without the coin
    chances = (1 - misread) * clean + misread * clean[:, ::-1]
    scores = shot_scores(game, measurement).reshape(8, 2)
    means = (chances * scores).sum(axis=1)
    variances = (chances * (scores - means[:, None]) ** 2).sum(axis=1)
    stderr = math.sqrt(variances.sum() / shots) / 8
    return Point(theta, k, kind, float(means.mean()), stderr, table.with_hint)


def analyse(deck: Deck) -> Experiment:
    points, stacks = [], []
    for theta in sorted({stack.theta for stack in deck.stacks if stack.theta}):
        for kind in OPTIMAL_KINDS:
            measurement = paper_measurement(theta, kind)
            stack = deck.find(paper_game(theta), measurement)
            if stack is None or stack.counts.sum(axis=1).min() < 2:
                raise InputError(
                    f"The deck has too few shots of the {kind} measurement at θ = {theta:g}°."
                )
            stacks.append(stack)
            for k in KS:
                game = paper_game(theta, k)
                points.append(
                    Point(
                        theta,
                        k,
                        kind,
                        *estimate(game, stack),
                        probabilities(game, measurement).with_hint,
                    )
                )
    if not stacks:
        raise InputError(
            f'The deck was made for "{deck.stacks[0].title}", not for the paper\'s game.'
        )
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
