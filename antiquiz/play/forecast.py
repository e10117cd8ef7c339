"""What the paper's experiment will probably show on a backend, known before any shot is run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from statistics import NormalDist

from ..core.measurement import OPTIMAL_KINDS, Kind
from ..core.paper import MANILA, paper_game, paper_measurement
from ..core.probabilities import probabilities, shot_scores
from ..core.stats import Z80
from ..devices.backends import Backend, Simulator
from ..devices.worker import QISKIT
from .experiment import CLEAR, FEWEST_SHOTS, Claim, Point, claims_of, thetas_for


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


@lru_cache(maxsize=8)
def forecast(angles: int, shots: int, misread: float) -> tuple[Forecast, ...]:
    """What to expect of each claim, on a device that gets a share `misread` of its bits wrong."""
    settings = product(thetas_for(angles), (0, 1), OPTIMAL_KINDS)
    points = [_expected_point(theta, k, kind, shots, misread) for theta, k, kind in settings]
    return tuple(Forecast(claim) for claim in claims_of(points, shots))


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
        return forecast(angles, shots, _manila_misread(0)), "a device as noisy as the paper's"
    if not isinstance(backend, Simulator):
        return (), str(backend)
    source = backend.source
    if source.noiseless:
        misread = 0.0
    elif source.backend == "manila":
        misread = _manila_misread(source.qubits[0])
    else:
        misread = QISKIT.call(lambda: _snapshot_misread(source.backend, source.qubits[0]))
    return forecast(angles, shots, misread), str(source)


def _manila_misread(qubit: int) -> float:
    *_, gate_error, readout_error = MANILA[qubit]
    return _misread(readout_error, gate_error)


def _snapshot_misread(backend: str, qubit: int) -> float:
    """The mean of the two readout errors will do, since the states come in opposite pairs."""
    from ..devices.calibration import calibration  # Qiskit is imported here to save start-up time

    device = calibration(backend)
    pulse = device.target["sx"].get((qubit,)) if "sx" in device.target else None
    gate_error = pulse.error if pulse and pulse.error else 0.0
    return _misread(sum(device.misreads[qubit]) / 2, min(gate_error, 0.5))


def _misread(readout_error: float, gate_error: float) -> float:
    """Two pulses and the reading each shrink the Bloch vector by the factor 1 − 2 × their error."""
    shrink = (1 - 2 * readout_error) * (1 - 2 * gate_error) ** 2
    return (1 - shrink) / 2
