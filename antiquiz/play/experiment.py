"""The paper's experiment (section III C): its shots, its claims, and a forecast of them."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import lru_cache
from itertools import product
from statistics import NormalDist
from typing import Any

from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS, Kind
from ..core.paper import MANILA, paper_game, paper_measurement
from ..core.probabilities import probabilities, shot_scores, success
from ..core.stats import Z80
from ..core.tolerances import NEVER
from ..devices.backends import Backend, Simulator
from ..devices.deck import Deck, Request, Source, Stack
from ..errors import InputError

ANGLES = 25
SHOTS = 20_000
MOST_ANGLES = 180
MOST_SHOTS = 10**7
KS = (0, 1, 2)
CLAIM_KEYS = ("statement", "margin", "stderr", "sigmas", "verdict")
CLEAR = 2
"""Standard errors that a difference needs before we say it is there."""
FEWEST_SHOTS = 30
"""With fewer shots a circuit, the standard error too often comes out far too small."""


@dataclass(frozen=True)
class Point:
    """One point of the paper's figure: a measured score, its standard error, and the theory."""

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
        """The margin in standard errors."""
        if not self.stderr:
            return 0.0
        return self.margin / self.stderr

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

    def series(self, k: int, kind: Kind) -> list[Point]:
        return [point for point in self.points if point.k == k and point.measurement == kind]

    def claims(self) -> list[Claim]:
        """The paper's three claims. The last is about the widest angle.

        k = 2 has the margins of k = 1, whatever the counts are. The two outcomes of a circuit rank
        its state first and last, or second and third. A second exclusion adds nothing to the one
        pair and 1/3 to both of the other, so it adds exactly 1/6 to every score.
        """
        lead_0, error_0 = self._mean_lead(0)
        lead_1, error_1 = self._mean_lead(1)
        ours = self.series(1, Kind.ANTICIPATIVE)[-1]
        theirs = self.series(1, Kind.STANDARD)[-1]
        without_hint = "k = 0, mean over the angles: standard beats anticipative"
        with_hint = "k = 1, 2, mean over the angles: anticipative beats standard"
        hard_test = f"k = 1, 2, θ = {ours.theta_deg:g}°: anticipative beats a noiseless standard"
        return [
            Claim(without_hint, -lead_0, error_0, self.shots),
            Claim(with_hint, lead_1, error_1, self.shots),
            Claim(hard_test, ours.measured - theirs.ideal, ours.stderr, self.shots),
        ]

    def _mean_lead(self, k: int) -> tuple[float, float]:
        """Anticipative minus standard, as a mean over the angles, and its standard error."""
        anticipative = self.series(k, Kind.ANTICIPATIVE)
        standard = self.series(k, Kind.STANDARD)
        pairs = list(zip(anticipative, standard, strict=True))
        lead = sum(ours.measured - theirs.measured for ours, theirs in pairs)
        variance = sum(ours.stderr**2 + theirs.stderr**2 for ours, theirs in pairs)
        return lead / len(pairs), math.sqrt(variance) / len(pairs)

    def record(self, seed: int) -> dict[str, Any]:
        """The results under their public names, for the command's JSON and for programs."""
        claims = []
        for claim in self.claims():
            claims.append({key: getattr(claim, key) for key in CLAIM_KEYS})
        return {
            "backend": self.source.backend,
            "source": str(self.source),
            "seed": seed,
            "circuits": self.circuits,
            "shots": self.shots,
            "points": [asdict(point) for point in self.points],
            "claims": claims,
        }


def thetas_for(angles: int) -> list[float]:
    """Evenly spaced angles up to 90°; the paper does not list its own."""
    return [round(90 * step / angles, 9) for step in range(1, angles + 1)]


def requests(angles: int = ANGLES) -> list[Request]:
    """Both measurements at each angle."""
    settings = product(thetas_for(angles), OPTIMAL_KINDS)
    return [(paper_game(theta), paper_measurement(theta, kind)) for theta, kind in settings]


def analyse(deck: Deck) -> Experiment:
    """Score every angle that the deck holds. The same shots serve every k."""
    thetas = sorted({stack.theta for stack in deck.stacks if stack.theta})
    if not thetas:
        made_for = deck.stacks[0].title
        raise InputError(f'The deck was made for "{made_for}", not for the paper\'s game.')

    points = []
    shots_by_circuit: list[int] = []
    for theta, kind in product(thetas, OPTIMAL_KINDS):
        stack = _stack_for(deck, theta, kind)
        shots_by_circuit += stack.counts.sum(axis=1).tolist()
        for k in KS:
            game = paper_game(theta, k)
            measured, stderr = estimate(game, stack)
            ideal = success(game, paper_measurement(theta, kind))
            points.append(Point(theta, k, kind.value, measured, stderr, ideal))
    return Experiment(deck.source, len(shots_by_circuit), min(shots_by_circuit), tuple(points))


def _stack_for(deck: Deck, theta: float, kind: Kind) -> Stack:
    """A standard error takes at least two shots of each circuit."""
    stack = deck.find(paper_game(theta), paper_measurement(theta, kind))
    if stack is None or stack.counts.sum(axis=1).min() < 2:
        raise InputError(f"The deck has too few shots of the {kind} measurement at θ = {theta:g}°.")
    return stack


def estimate(game: Game, stack: Stack) -> tuple[float, float]:
    """The success rate and its standard error.

    As in the paper, each shot is scored against every hint that it could get, so the hints add no
    noise. The guesses are the ideal ν: choosing them from the same counts would flatter the result.
    """
    counts = stack.outcome_counts()  # [circuit, z]
    scores = shot_scores(game, stack.measurement)[stack.inputs]  # [circuit, z]
    shots = counts.sum(axis=1)
    means = (counts * scores).sum(axis=1) / shots
    deviations = scores - means[:, None]
    variances = (counts * deviations**2).sum(axis=1) / (shots - 1)

    shares = stack.shares(game)
    stderr = math.sqrt(shares**2 @ (variances / shots))
    if stderr < NEVER:  # every shot scored the same
        stderr = 0.0
    return float(shares @ means), stderr


# What the paper's experiment will probably show on a backend, known before any shot is run.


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


@lru_cache(maxsize=8)  # the lab asks at each repaint, and 25 angles take 37 ms
def forecast(angles: int, shots: int, misread: float) -> tuple[Forecast, ...]:
    """What to expect of each claim, on a device that gets a share `misread` of its bits wrong."""
    settings = product(thetas_for(angles), (0, 1), OPTIMAL_KINDS)
    points = [_expected_point(theta, k, kind, shots, misread) for theta, k, kind in settings]
    expected = Experiment(Source("forecast"), 16 * angles, shots, tuple(points))
    return tuple(Forecast(claim) for claim in expected.claims())


def _expected_point(theta: float, k: int, kind: Kind, shots: int, misread: float) -> Point:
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
    return Point(theta, k, kind.value, float(means.mean()), stderr, table.with_hint)


def forecast_for(backend: Backend, angles: int, shots: int) -> tuple[Sequence[Forecast], str]:
    """A forecast for each claim, and the device that they assume. A deck is past forecasting."""
    if backend.live:  # the device is not chosen yet
        *_, gate_error, readout_error = MANILA[0]
        misread = _misread(readout_error, gate_error)
        return forecast(angles, shots, misread), "a device as noisy as the paper's"
    if isinstance(backend, Simulator):
        return forecast(angles, shots, _misread(*backend.errors())), str(backend.source)
    return (), str(backend)


def _misread(readout_error: float, gate_error: float) -> float:
    """Two pulses and the reading each shrink the Bloch vector by the factor 1 − 2 × their error.

    The mean of a qubit's two readout errors will do, since the states come in opposite pairs.
    """
    shrink = (1 - 2 * readout_error) * (1 - 2 * gate_error) ** 2
    return (1 - shrink) / 2
