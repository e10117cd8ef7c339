"""An IBM account. Every call to IBM is made here, has a timeout, and fails with a plain message."""

import logging
import os
import warnings
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from ...arrays import Array
from ...errors import AntiquizError, DeviceError, InputError
from ...formats.numbers.typed import parse_count
from ..manila import RETIRED
from ..worker import NETWORK, QISKIT
from .errors import PLATFORM, SENDING, SIGNING_IN, UNREACHABLE, JobGone, explain

T = TypeVar("T")
Instance = dict[str, Any]
"""What IBM bills a job to. It has a `name`, a `plan`, a `pricing_type` and an id, its `crn`."""

CLIENT_LOGGERS = ("qiskit_ibm_runtime", "ibm-cloud-sdk-core", "urllib3")
CLIENT_MODULES = r"(qiskit_ibm_runtime|ibm_\w+|samplomatic|jwt|antiquiz\.devices)"
"""Matches the modules that the client's warnings come from, and ours, which some of them blame."""


class Account:
    """Signed in to the instance that the user named, or else to a free one.

    A paid instance is never used unless it is named.
    """

    def __init__(self, instance: str | None) -> None:
        self._timeout = _timeout_seconds()
        self._client = QISKIT.call(_load_client)
        self._keys: list[str] = []
        """To be kept out of every message."""
        self._service = self._sign_in(instance or os.environ.get("QISKIT_IBM_INSTANCE"))
        signed_in = self._service.active_account()
        self._keys.append(signed_in["token"])

        instances = self._ask(SIGNING_IN, self._service.instances)
        named = _instance_with_crn(instances, signed_in.get("instance"))
        chosen = named or _free_instance(instances)
        self.crn: str = chosen["crn"]
        self.free = _is_free(chosen)
        self.plan = _describe_plan(chosen)
        if not named:
            # Left to itself, the client moves on to any instance that has the device, even if paid.
            self._service = self._sign_in(self.crn)

    def _sign_in(self, instance: str | None) -> Any:
        def sign_in() -> Any:
            return self._client.QiskitRuntimeService(instance=instance or None)

        return self._ask(SIGNING_IN, sign_in)

    def _ask(self, doing: str, call: Callable[[], T], timeouts: int = 1) -> T:
        """Make a call of the client's. A large transfer is given several `timeouts` to finish."""
        try:
            return NETWORK.call(call, self._timeout * timeouts)
        except AntiquizError:
            raise
        except Exception as error:
            raise explain(error, doing, self._keys) from None

    # Before a job

    def seconds_left(self) -> float | None:
        """The quota of device time, or None if the plan has no limit.

        The client itself only warns of a spent quota, and sends the job regardless.
        """
        usage = self._ask("reading your quota", self._service.usage)
        if usage.get("usage_limit_reached"):
            return 0
        seconds: float | None = usage.get("usage_remaining_seconds")
        return seconds

    def device(self, name: str | None, width: int) -> tuple[Any, int]:
        """The named device, or the least busy one with `width` qubits; and its queue's length."""

        def find() -> tuple[Any, int]:
            running = _running(self._real_devices(), name)
            device, queue = _least_busy(running, width)
            _ = device.target  # fetches the calibration, which must happen within the timeout
            return device, queue

        return self._ask("looking for a device", find, timeouts=2)

    def _real_devices(self) -> dict[str, Any]:
        devices = {}
        for device in self._service.backends():
            if not device.configuration().simulator:
                devices[device.name] = device
        if not devices:
            raise DeviceError(f"Your instance lists no devices. {UNREACHABLE}")
        return devices

    # A job

    def send(self, device: Any, circuits: Sequence[Any], shots: int, tag: str) -> Any:
        """Send a job and return it. The tag finds it again if IBM's answer is lost."""

        def run() -> Any:
            sampler = self._client.Sampler(mode=device)
            sampler.options.environment.job_tags = ["antiquiz", tag]
            without_parameters = [(circuit,) for circuit in circuits]
            return sampler.run(without_parameters, shots=shots)

        return self._ask(SENDING, run, timeouts=2)

    def jobs_tagged(self, tag: str) -> list[Any]:
        """Oldest first. There may be several: the client sends again after a server error."""

        def search() -> Any:
            return self._service.jobs(job_tags=[tag], descending=False)

        jobs = self._ask("looking for the job", search)
        return [job for job in jobs if job.tags and tag in job.tags]

    def job(self, job_id: str) -> Any:
        return self._ask("looking for the job", lambda: self._service.job(job_id))

    def status(self, job: Any) -> str:
        """IBM's word for it, such as QUEUED or DONE."""
        return str(self._ask("waiting for the job", job.status))

    def cancel(self, job: Any) -> bool:
        """False if the job has ended already."""
        try:
            self._ask("cancelling the job", job.cancel)
        except JobGone:
            return False
        return True

    def counts(self, job: Any, sizes: list[int]) -> list[Array]:
        """For each circuit of a job that has ended, how often each number was read.

        `sizes` says how many numbers each circuit can give: 2ⁿ for n qubits.
        """
        return self._ask("fetching the job's shots", lambda: _fetch_counts(job, sizes), timeouts=4)


def _timeout_seconds() -> int:
    setting = os.environ.get("ANTIQUIZ_TIMEOUT", "30")
    return parse_count(setting, "ANTIQUIZ_TIMEOUT", 1, 3600)


def _load_client() -> Any:
    import qiskit_ibm_runtime  # saves start-up time: it takes two seconds

    # Its log and its warnings would garble the screen, and can quote a request. We report the quota
    # and the job's status ourselves.
    for name in CLIENT_LOGGERS:
        logger = logging.getLogger(name)
        logger.handlers = [logging.NullHandler()]
        logger.propagate = False
    warnings.filterwarnings("ignore", module=CLIENT_MODULES)
    return qiskit_ibm_runtime


# Choosing the instance


def _instance_with_crn(instances: list[Instance], crn: str | None) -> Instance | None:
    for instance in instances:
        if instance["crn"] == crn:
            return instance
    return None


def _free_instance(instances: list[Instance]) -> Instance:
    for instance in instances:
        if _is_free(instance):
            return instance
    names = ", ".join(str(instance["name"]) for instance in instances)
    raise DeviceError(
        f"Your account has only paid instances ({names}), and nothing was sent. "
        f"To pay for a job, name one with --instance NAME. Free ones are made at {PLATFORM}."
    )


def _is_free(instance: Instance) -> bool:
    return instance["pricing_type"] in ("free", "trial")


def _describe_plan(instance: Instance) -> str:
    price = "free" if _is_free(instance) else "PAID"
    return f"{instance['plan']} ({price}), instance {instance['name']}"


# Choosing the device


def _running(devices: dict[str, Any], name: str | None) -> list[tuple[Any, int]]:
    """The devices that take jobs, each with its queue's length. With a name, only that one."""
    listed = f"Your account has: {', '.join(devices)}."
    if name in ("ibmq_manila", "ibm_manila", "manila"):
        raise InputError(f"{RETIRED} {listed} For a model of it, use --backend manila.")
    if name and name not in devices:
        raise InputError(f'There is no device "{name}". {listed}')

    running = []
    for device in devices.values():
        if name is None or name == device.name:
            status = device.status()
            if status.operational and status.status_msg == "active":
                running.append((device, status.pending_jobs))
    if not running:
        subject = f"{name} is" if name else "All of your devices are"
        raise DeviceError(f"{subject} paused or offline. Try again later. {listed}")
    return running


def _least_busy(running: list[tuple[Any, int]], width: int) -> tuple[Any, int]:
    """A device with too few qubits is taken only if there is no other."""

    def rank(candidate: tuple[Any, int]) -> tuple[bool, int]:
        device, queue = candidate
        too_small = device.num_qubits < width
        return too_small, queue

    return min(running, key=rank)


# Reading the result


def _fetch_counts(job: Any, sizes: list[int]) -> list[Array]:
    results = job.result() or ()
    # For each circuit, the number that each of its shots read.
    shots = [result.join_data().array.ravel() for result in results]
    if len(shots) != len(sizes) or any(numbers.size == 0 for numbers in shots):
        remedy = "Start again to send a new one."
        raise JobGone(f"The job finished, but IBM returned no shots. {remedy}")
    counts = []
    for numbers, size in zip(shots, sizes, strict=True):
        counts.append(np.bincount(numbers, minlength=size))
    return counts
