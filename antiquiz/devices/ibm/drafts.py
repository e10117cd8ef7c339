"""A job before it is sent: whether it fits, and how it is offered to the user."""

import math
from dataclasses import dataclass

from ...errors import TooBig
from ..deck import Deck
from ..dialog import Offer
from ..plans import CircuitPlan
from .instances import Instance, Quota, describe_plan, is_free
from .places import Place

# The estimate of a job's device time has a fixed part, and a part for each shot: the circuit
# itself, and the device's delay before the next shot.
JOB_SECONDS = 2
CIRCUIT_SECONDS = 0.0001
USUAL_DELAY_SECONDS = 0.00025
"""For a device that does not state its own."""

# A job that meets its cap gives no shots, so the cap leaves room for a poor estimate.
CAP_FACTOR = 1.5
CAP_SPARE_SECONDS = 10

MAX_EXECUTIONS = 10_000_000
"""IBM's limit on circuits × shots in one job."""
MAX_SECONDS = 3 * 60 * 60
"""IBM's limit on the device time of one job."""

MATCH_SHOTS = 2048
"""A job for a match, over all its circuits: about three seconds of device time."""
FEWEST_MATCH_SHOTS = 32
"""For each circuit, however many a game has."""


@dataclass(frozen=True)
class Draft:
    """A job that is worked out, but neither agreed to nor sent."""

    deck: Deck
    """The blank deck that the job will fill."""
    plans: list[CircuitPlan]
    shots: int
    """For each circuit."""
    place: Place
    quota: Quota | None
    """None if the instance has no limit."""

    @property
    def shot_seconds(self) -> float:
        delay = getattr(self.place.device.configuration(), "default_rep_delay", None)
        return CIRCUIT_SECONDS + (delay or USUAL_DELAY_SECONDS)

    @property
    def seconds(self) -> float:
        """The estimated device time."""
        return JOB_SECONDS + self.shot_seconds * len(self.plans) * self.shots

    @property
    def cap(self) -> int:
        """The seconds of device time after which IBM is to stop the job."""
        with_room = math.ceil(CAP_FACTOR * self.seconds + CAP_SPARE_SECONDS)
        return min(with_room, MAX_SECONDS)

    @property
    def size(self) -> str:
        return f"{len(self.plans)} circuits × {self.shots:,} shots"


def shots_for_a_match(circuits: int) -> int:
    return max(MATCH_SHOTS // circuits, FEWEST_MATCH_SHOTS)


def require_room(draft: Draft) -> None:
    """Refuse a job that is past the quota or past IBM's limits, and say what size would fit."""
    allowed = _shots_within_limits(draft)
    quota = draft.quota
    needs = f"The job needs about {draft.seconds:,.0f} s of device time"
    if quota is not None and draft.seconds > quota.seconds:
        reason = f"{needs}, and your quota has {quota} left."
        affordable = _shots_within(draft, quota.seconds)
        raise _too_big(reason, min(affordable, allowed))
    if draft.seconds > MAX_SECONDS:
        raise _too_big(f"{needs}, and IBM stops a job after three hours.", allowed)
    if draft.shots > allowed:
        raise _too_big(f"{draft.size} is more than IBM takes in one job.", allowed)


def _shots_within_limits(draft: Draft) -> int:
    """IBM limits a whole job, and a device may also limit the shots of each circuit."""
    by_job = min(MAX_EXECUTIONS // len(draft.plans), _shots_within(draft, MAX_SECONDS))
    by_device: int | None = getattr(draft.place.device.configuration(), "max_shots", None)
    if by_device:
        return min(by_job, by_device)
    return by_job


def _shots_within(draft: Draft, seconds: float) -> int:
    """The inverse of `Draft.seconds`."""
    shots = (seconds - JOB_SECONDS) / draft.shot_seconds / len(draft.plans)
    return max(int(shots), 0)


def _too_big(reason: str, shots_that_fit: int) -> TooBig:
    if shots_that_fit:
        remedy = f"{shots_that_fit:,} shots for each circuit would fit."
    else:
        remedy = "Wait until the quota renews."
    return TooBig(f"{reason} Nothing was sent. {remedy}", shots_that_fit)


def offer_for(draft: Draft, instance: Instance) -> Offer:
    place = draft.place
    lines = (
        f"Device: {place.device.name}, {place.queue} jobs in its queue",
        f"Qubit: {_describe_qubits(place)}",
        f"Plan: {describe_plan(instance)}",
        f"Job: {draft.size}, about {draft.seconds:,.0f} s of device time",
        f"Cap: IBM stops the job after {draft.cap:,} s",
        f"Quota left: {draft.quota or 'no limit is set'}",
    )
    return Offer(lines, is_free(instance))


def _describe_qubits(place: Place) -> str:
    """Their numbers, and the readout error of the first."""
    numbers = ", ".join(str(qubit) for qubit in place.qubits)
    readout_error = place.device.target["measure"][place.qubits[:1]].error
    return f"{numbers}, readout error {readout_error:.2%}"
