"""A job before it is sent: whether it fits, and how it is offered to the user."""

from dataclasses import dataclass
from typing import Any

from ..deck import Deck
from ..dialog import Offer
from ..plans import CircuitPlan
from .account import Account
from .errors import TooBig

# The estimate of a job's device time has a fixed part, and a part for each shot.
JOB_SECONDS = 2
SHOT_SECONDS = 0.00035
MAX_EXECUTIONS = 10_000_000
"""IBM's limit on circuits × shots in one job."""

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
    device: Any
    queue: int
    """How many jobs are waiting for the device."""
    qubits: tuple[int, ...]
    seconds_left: float | None
    """The account's quota, or None if it has no limit."""

    @property
    def seconds(self) -> float:
        """The estimated device time."""
        return JOB_SECONDS + SHOT_SECONDS * len(self.plans) * self.shots

    @property
    def size(self) -> str:
        return f"{len(self.plans)} circuits × {self.shots:,} shots"


def shots_for_a_match(circuits: int) -> int:
    return max(MATCH_SHOTS // circuits, FEWEST_MATCH_SHOTS)


def require_room(draft: Draft) -> None:
    """Refuse a job that is past the quota or past IBM's limits, and say what size would fit."""
    allowed = _shots_within_limits(draft)
    quota = draft.seconds_left
    if quota is not None and draft.seconds > quota:
        needs = f"The job needs about {draft.seconds:,.0f} s of device time"
        reason = f"{needs}, and your quota has {quota:,.0f} s left."
        affordable = _shots_within_quota(quota, len(draft.plans))
        raise _too_big(reason, min(affordable, allowed))
    if draft.shots > allowed:
        raise _too_big(f"{draft.size} is more than IBM takes in one job.", allowed)


def _shots_within_limits(draft: Draft) -> int:
    """IBM limits a whole job, and a device may also limit the shots of each circuit."""
    by_job = MAX_EXECUTIONS // len(draft.plans)
    by_device: int | None = getattr(draft.device.configuration(), "max_shots", None)
    if by_device:
        return min(by_job, by_device)
    return by_job


def _shots_within_quota(seconds: float, circuits: int) -> int:
    """The inverse of `Draft.seconds`."""
    shots = (seconds - JOB_SECONDS) / SHOT_SECONDS / circuits
    return max(int(shots), 0)


def _too_big(reason: str, shots_that_fit: int) -> TooBig:
    if shots_that_fit:
        remedy = f"{shots_that_fit:,} shots for each circuit would fit."
    else:
        remedy = "Wait until the quota renews."
    return TooBig(f"{reason} Nothing was sent. {remedy}", shots_that_fit)


def offer_for(draft: Draft, account: Account) -> Offer:
    lines = (
        f"Device: {draft.device.name}, {draft.queue} jobs in its queue",
        f"Qubit: {_describe_qubits(draft)}",
        f"Plan: {account.plan}",
        f"Job: {draft.size}, about {draft.seconds:,.0f} s of device time",
        f"Quota left: {_describe_quota(draft.seconds_left)}",
    )
    return Offer(lines, account.free)


def _describe_qubits(draft: Draft) -> str:
    """Their numbers, and the readout error of the first if the device states one."""
    numbers = ", ".join(str(qubit) for qubit in draft.qubits)
    properties = draft.device.target["measure"].get(draft.qubits[:1])
    readout_error = getattr(properties, "error", None)
    if readout_error:
        return f"{numbers}, readout error {readout_error:.2%}"
    return numbers


def _describe_quota(seconds_left: float | None) -> str:
    if seconds_left is None:
        return "no limit is set"
    return f"{seconds_left:,.0f} s"
