"""A job before it is sent: where it runs, whether it fits, and how it is offered to the user."""

import math
from dataclasses import dataclass
from typing import Any

from ...errors import AntiquizError, DeviceError, InputError, TooBig
from ..deck import Deck
from ..dialog import Offer
from ..manila import RETIRED
from ..plans import CircuitPlan
from ..qubits import calibrated_qubits
from .account import Account, Instance, Quota, describe_plan, is_free
from .errors import Unreachable

# Choosing where a job runs: a device that takes jobs, and sound qubits on it.


@dataclass(frozen=True)
class Place:
    device: Any
    queue: int
    """How many jobs are waiting for the device."""
    qubits: tuple[int, ...]

    @property
    def hardware(self) -> bool:
        """A program may pass one of IBM's mock devices, which take jobs but have no qubits."""
        device = self.device
        mock = device.is_mock or device.name.startswith("mock_")
        return not mock and not device.configuration().simulator


def devices_named(account: Account, name: str | None) -> list[Any]:
    """The device of this name; without a name, all of them."""
    devices = account.devices()
    if not name:
        return list(devices.values())
    listed = f"Your account has: {', '.join(devices)}."
    if name in ("ibmq_manila", "ibm_manila", "manila"):
        raise InputError(f"{RETIRED} {listed} For a model of it, use --backend manila.")
    if name not in devices:
        raise InputError(f'There is no device "{name}". {listed}')
    return [devices[name]]


def choose_place(account: Account, devices: list[Any], width: int, first: int | None) -> Place:
    """The least busy device with `width` sound qubits. Trouble with one does not stop the rest."""
    troubles = []
    for device, queue in _running(account, devices):
        try:
            qubits = calibrated_qubits(account.target(device), width, first)
            return Place(device, queue, qubits)
        except AntiquizError as error:
            troubles.append(_about(device, error, account))
    raise troubles[0]


def _running(account: Account, devices: list[Any]) -> list[tuple[Any, int]]:
    """The devices that take jobs, each with its queue's length, and the shortest queue first."""
    running = []
    troubles = []
    for device in devices:
        try:
            queue = account.queue(device)
        except DeviceError as error:
            troubles.append(_about(device, error, account))
            continue
        if queue is not None:
            running.append((device, queue))
    if running:
        return sorted(running, key=lambda candidate: candidate[1])
    if troubles:
        raise troubles[0]
    if len(devices) == 1:
        remedy = f"Try again later, or {account.route.other_device}."
        raise DeviceError(f"{devices[0].name} is paused or offline. {remedy}")
    raise DeviceError("All of your devices are paused or offline. Try again later.")


def _about(device: Any, error: AntiquizError, account: Account) -> AntiquizError:
    """The error, with the device named. IBM has just answered, so only the device is silent."""
    if isinstance(error, Unreachable):
        remedy = f"Try again later, or {account.route.other_device}."
        return DeviceError(f"IBM gives no information on {device.name}. {remedy}")
    if isinstance(error, InputError):
        return InputError(f"{device.name}: {error}")
    return error


# The size of a job, and the offer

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
