"""A job before it is sent: where it runs, whether it fits, and how it is offered to the user."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ...errors import AntiquizError, DeviceError, InputError, TooBig
from ..deck import Deck
from ..dialog import Offer
from ..manila import RETIRED
from ..plans import CircuitPlan
from ..qubits import calibrated_qubits
from .account import Account, Instance, Quota, describe_plan, is_free
from .errors import PLATFORM, Step, Unreachable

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
    """The real device of this name; without a name, all of them."""
    real = [device for device in account.devices() if not device.configuration().simulator]
    if not real:
        raise DeviceError(
            f"IBM describes no device for your instance. Check at {PLATFORM} that your key may "
            f"use it. Try again later, or {account.route.other_instance}."
        )
    if not name:
        return real
    listed = f"Your account has: {', '.join(device.name for device in real)}."
    if name in ("ibmq_manila", "ibm_manila", "manila"):
        raise InputError(f"{RETIRED} {listed} For a model of it, use --backend manila.")
    named = [device for device in real if device.name == name]
    if not named:
        raise InputError(f'There is no device "{name}". {listed}')
    return named


def own_copy(account: Account, device: Any) -> Any:
    """A program's device, fetched anew on this instance and with its latest calibration."""
    found = account.devices(
        name=device.name,
        use_fractional_gates=device.options.use_fractional_gates,
        calibration_id=device.calibration_id,
        include_mocks=True,
    )
    if not found:
        raise _no_information(account, device)
    return found[0]


def choose_place(account: Account, devices: list[Any], width: int, first: int | None) -> Place:
    """The least busy device with `width` sound qubits. Trouble with one does not stop the rest."""
    troubles: list[AntiquizError] = []
    for device, queue in _running(account, devices):
        try:
            qubits = calibrated_qubits(_target(account, device), width, first)
            return Place(device, queue, qubits)
        except InputError as error:
            troubles.append(InputError(f"{device.name}: {error}"))
        except DeviceError as error:
            troubles.append(error)
    raise troubles[0]


def _running(account: Account, devices: list[Any]) -> list[tuple[Any, int]]:
    """The devices that take jobs, each with its queue's length, and the shortest queue first."""
    running = []
    troubles = []
    for device in devices:
        try:
            status = _ask_about(account, device, device.status)
        except DeviceError as error:
            troubles.append(error)
            continue
        if status.operational and status.status_msg == "active":
            running.append((device, int(status.pending_jobs)))
    if running:
        return sorted(running, key=lambda candidate: candidate[1])
    if troubles:
        raise troubles[0]
    if len(devices) == 1:
        remedy = f"Try again later, or {account.route.other_device}."
        raise DeviceError(f"{devices[0].name} is paused or offline. {remedy}")
    raise DeviceError("All of your devices are paused or offline. Try again later.")


def _target(account: Account, device: Any) -> Any:
    """Qiskit's description of the device. The first call fetches its calibration."""
    return _ask_about(account, device, lambda: device.target, timeouts=2)


def _ask_about(account: Account, device: Any, call: Callable[[], Any], timeouts: int = 1) -> Any:
    try:
        return account.ask(Step(f"asking about {device.name}"), call, timeouts)
    except Unreachable:  # IBM has just answered, so only the device is silent
        raise _no_information(account, device) from None


def _no_information(account: Account, device: Any) -> DeviceError:
    remedy = f"Try again later, or {account.route.other_device}."
    return DeviceError(f"IBM gives no information on {device.name}. {remedy}")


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


def require_room(draft: Draft) -> None:
    """Refuse a job that is past the quota or past IBM's limits, and say what size would fit."""
    # IBM limits a whole job, and a device may also limit the shots of each circuit.
    by_job = min(MAX_EXECUTIONS // len(draft.plans), _shots_within(draft, MAX_SECONDS))
    by_device = getattr(draft.place.device.configuration(), "max_shots", None)
    fitting = min(by_job, by_device or by_job)

    needs = f"The job needs about {draft.seconds:,.0f} s of device time"
    if draft.quota is not None and draft.seconds > draft.quota.seconds:
        reason = f"{needs}, and your quota has {draft.quota} left."
        fitting = min(fitting, _shots_within(draft, draft.quota.seconds))
    elif draft.seconds > MAX_SECONDS:
        reason = f"{needs}, and IBM stops a job after three hours."
    elif draft.shots > fitting:
        reason = f"{draft.size} is more than IBM takes in one job."
    else:
        return
    if not fitting:
        raise TooBig(f"{reason} Nothing was sent. Wait until the quota renews.", 0)
    remedy = f"{fitting:,} shots for each circuit would fit."
    raise TooBig(f"{reason} Nothing was sent. {remedy}", fitting)


def _shots_within(draft: Draft, seconds: float) -> int:
    """The inverse of `Draft.seconds`."""
    shots = (seconds - JOB_SECONDS) / draft.shot_seconds / len(draft.plans)
    return max(int(shots), 0)


def offer_for(draft: Draft, instance: Instance) -> Offer:
    place = draft.place
    qubits = ", ".join(str(qubit) for qubit in place.qubits)
    readout_error = place.device.target["measure"][place.qubits[:1]].error
    lines = (
        f"Device: {place.device.name}, {place.queue} jobs in its queue",
        f"Qubit: {qubits}, readout error {readout_error:.2%}",
        f"Plan: {describe_plan(instance)}",
        f"Job: {draft.size}, about {draft.seconds:,.0f} s of device time",
        f"Cap: IBM stops the job after {draft.cap:,} s",
        f"Quota left: {draft.quota or 'no limit is set'}",
    )
    return Offer(lines, is_free(instance))
