"""An IBM account. Every call to IBM is made here, has a timeout, and fails with a plain message."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from ...core.arrays import Array
from ...errors import AntiquizError, DeviceError
from ...files.errorlog import ACCOUNT_FILE
from ...files.shell import argument
from ...formulas.typed import parse_count
from ..worker import HARDWARE, NETWORK, QISKIT, require_installed
from . import client
from .errors import (
    COMMAND_LINE,
    PLATFORM,
    PYTHON,
    SAVE_ACCOUNT,
    SEND_ANEW,
    SENDING,
    SIGNING_IN,
    Failure,
    JobGone,
    NoInstance,
    Refused,
    Route,
    Step,
    explain,
    key_is_in_environment,
)

# The instances of an account: which are free, and how much time one has left.

Instance = dict[str, Any]
"""What IBM bills a job to. It has a `name`, a `plan`, a `pricing_type` and an id, its `crn`."""

SECONDS_PER_UNIT = 60
"""IBM shows the free plan's quota both as 600 s and as 10 resource units."""


def with_crn(instances: list[Instance], crn: str | None) -> Instance | None:
    for instance in instances:
        if instance["crn"] == crn:
            return instance
    return None


def is_free(instance: Instance) -> bool:
    return instance["pricing_type"] in ("free", "trial")


def _price_is_unknown(instance: Instance) -> bool:
    """The client says so when IBM's catalogue of plans does not answer."""
    return instance["pricing_type"] in ("unknown", "")


def describe_plan(instance: Instance) -> str:
    if _price_is_unknown(instance):
        return f"unknown (may be PAID), instance {instance['name']}"
    price = "free" if is_free(instance) else "PAID"
    return f"{instance['plan']} ({price}), instance {instance['name']}"


def free_instances(instances: list[Instance]) -> list[Instance]:
    """At least one, or an error that says why there is none."""
    free = [instance for instance in instances if is_free(instance)]
    if free:
        return free
    for instance in instances:
        if _price_is_unknown(instance):
            name = instance["name"]
            raise DeviceError(
                f"IBM's catalogue did not say whether your instance {name} is free, so nothing "
                f"was sent. Try again later, or check its plan at {PLATFORM} and name it with "
                f"--instance {argument(name)}"
            )
    names = ", ".join(str(instance["name"]) for instance in instances)
    raise DeviceError(
        f"Your account has only paid instances ({names}), and nothing was sent. "
        f"To pay for a job, name one with --instance NAME. Free ones are made at {PLATFORM}."
    )


def why_no_instance(option: str | None) -> NoInstance | None:
    """Blames the setting that asked for a missing instance. None if no setting did."""
    missing = "Your account has no instance of the name or CRN"
    listed = f"Yours are listed at {PLATFORM}."
    if option:
        return NoInstance(f"{missing} given with --instance. {listed}")
    if os.environ.get("QISKIT_IBM_INSTANCE"):
        return NoInstance(f"{missing} in QISKIT_IBM_INSTANCE. Correct it or unset it. {listed}")
    if key_is_in_environment():
        return None
    saved = client.saved_account()
    remedy = f"Save your key anew in Python, with {SAVE_ACCOUNT}. {listed}"
    if saved.instance not in (None, "", "auto"):
        return NoInstance(f"{missing} saved in {ACCOUNT_FILE}. {remedy}")
    if saved.region or saved.plans_preference or saved.tags:
        wishes = f"the region, plans and tags saved in {ACCOUNT_FILE}"
        return NoInstance(f"Your account has no instance with {wishes}. {remedy}")
    return None


@dataclass(frozen=True)
class Quota:
    """The device time that an instance has left."""

    seconds: float
    units: float | None = None
    """In resource units, if the seconds are worked out from those."""

    def __str__(self) -> str:
        if self.units is None:
            return f"{self.seconds:,.0f} s"
        return f"{self.units:,.2f} resource units (about {self.seconds:,.0f} s)"


def quota_from(usage: dict[str, Any]) -> Quota | None:
    """IBM may set a limit in seconds, in resource units or in both. None if it sets neither."""
    if usage.get("usage_limit_reached"):
        return Quota(0)
    quotas = []
    seconds = usage.get("usage_remaining_seconds")
    if seconds is not None:
        quotas.append(Quota(seconds))
    units = usage.get("usage_remaining_ru")
    if units is not None:
        quotas.append(Quota(units * SECONDS_PER_UNIT, units))
    return min(quotas, key=lambda quota: quota.seconds, default=None)


# The calls to IBM

T = TypeVar("T")
READING_QUOTA = Step("reading your quota")
FINDING_A_DEVICE = Step("looking for a device")
FINDING_THE_JOB = Step("looking for the job", about_job=True)
WAITING = Step("waiting for the job", about_job=True)
CANCELLING = Step("cancelling the job", about_job=True)
FETCHING = Step("fetching the job's shots", about_job=True)


@dataclass(frozen=True)
class Account:
    """Signed in to one instance."""

    service: Any
    """The client's object for it."""
    route: Route

    being_sent: ClassVar[set[str]] = set()
    """The tags of jobs that the client is still trying to send, even if we have stopped waiting."""

    @classmethod
    def sign_in(cls, instance: str | None) -> Self:
        """To the instance that the user named, or else to a free one: never to a paid one."""
        require_installed(HARDWARE, "IBM's hardware")
        QISKIT.call(client.load)
        client.silence()
        try:
            account = cls._signed_in(instance or os.environ.get("QISKIT_IBM_INSTANCE"))
        except NoInstance as error:
            raise why_no_instance(instance) or error from None
        named = account.service.active_account().get("instance")
        if named:
            return account._held_to(named)  # two instances may have the same name

        # Left to itself, the client moves on to any instance that has the device, even if paid.
        *others, last = free_instances(account._instances())
        for free in others:
            with suppress(Refused):  # an instance may be listed, and yet be closed to this key
                candidate = account._held_to(free["crn"])
                candidate._require_device_list()
                candidate.quota()
                return candidate
        return account._held_to(last["crn"])

    @classmethod
    def _signed_in(cls, instance: str | None) -> Self:
        def sign_in() -> Any:
            return client.load().QiskitRuntimeService(instance=instance or None)

        return cls(_ask(SIGNING_IN, sign_in, COMMAND_LINE), COMMAND_LINE)

    @classmethod
    def of(cls, device: Any) -> Self:
        """The account and instance of a program's device. Its own service is left as it is."""
        return cls(device.service, PYTHON)._held_to(client.instance_of(device))

    def _ask(self, step: Step, call: Callable[[], T], timeouts: int = 1) -> T:
        key = self.service.active_account()["token"]
        return _ask(step, call, self.route, [key], timeouts)

    # Instances

    @property
    def crn(self) -> str:
        return str(self.service.active_instance())

    def _instances(self) -> list[Instance]:
        return list(self._ask(SIGNING_IN, self.service.instances))

    def instance(self) -> Instance:
        unlisted = {"name": self.crn, "pricing_type": "unknown"}
        return with_crn(self._instances(), self.crn) or unlisted

    def on_instance(self, crn: str) -> Self:
        """The same account, signed in to this instance."""
        if crn == self.crn:
            return self
        if not with_crn(self._instances(), crn):
            raise NoInstance("It belongs to an instance that this account does not have.")
        return self._held_to(crn)

    def _held_to(self, crn: str) -> Self:
        service = self._ask(SIGNING_IN, lambda: client.on_instance(self.service, crn))
        return replace(self, service=service)

    def quota(self) -> Quota | None:
        """None if the plan has no limit.

        The client itself only warns of a spent quota, and sends the job regardless.
        """
        return quota_from(self._ask(READING_QUOTA, self.service.usage))

    # Devices

    def devices(self) -> dict[str, Any]:
        """The real ones, by name."""
        devices = {}
        for device in self._ask(FINDING_A_DEVICE, self.service.backends, timeouts=2):
            if not device.configuration().simulator:
                devices[device.name] = device
        if not devices:
            self._require_device_list()
            remedy = f"Try again later, or {self.route.other_instance}."
            raise DeviceError(f"IBM describes no device for your instance. {remedy}")
        return devices

    def own_copy(self, device: Any) -> Any:
        """A program's device, fetched anew on this instance and with its latest calibration."""

        def fetch() -> Any:
            return self.service.backends(
                device.name,
                use_fractional_gates=device.options.use_fractional_gates,
                calibration_id=device.calibration_id,
                include_mocks=True,
            )

        found = self._ask(FINDING_A_DEVICE, fetch, timeouts=2)
        if not found:
            self._require_device_list()
            remedy = f"Try again later, or {self.route.other_device}."
            raise DeviceError(f"IBM gives no information on {device.name}. {remedy}")
        return found[0]

    def _require_device_list(self) -> None:
        self._ask(FINDING_A_DEVICE, lambda: client.require_device_list(self.service))

    def queue(self, device: Any) -> int | None:
        """How many jobs wait for the device, or None if it is paused or offline."""
        status = self._ask(Step(f"asking about {device.name}"), device.status)
        if status.operational and status.status_msg == "active":
            return int(status.pending_jobs)
        return None

    def target(self, device: Any) -> Any:
        """Qiskit's description of the device. The first call fetches its calibration."""
        return self._ask(Step(f"asking about {device.name}"), lambda: device.target, timeouts=2)

    # A job

    def send(self, device: Any, circuits: Sequence[Any], shots: int, cap: int, tag: str) -> Any:
        """Send a job and return it. IBM stops it after `cap` seconds of device time.

        The tag finds it again if IBM's answer is lost.
        """

        def run() -> Any:
            sampler = client.load().Sampler(mode=device)
            sampler.options.environment.job_tags = ["antiquiz", tag]
            sampler.options.max_execution_time = cap
            without_parameters = [(circuit,) for circuit in circuits]
            self.being_sent.add(tag)
            try:
                return sampler.run(without_parameters, shots=shots)
            finally:
                self.being_sent.discard(tag)

        return self._ask(SENDING, run, timeouts=2)

    def jobs_tagged(self, tag: str) -> list[Any]:
        """Oldest first. There may be several: the client sends again after a server error."""

        def search() -> Any:
            return self.service.jobs(job_tags=[tag], descending=False, include_mocks=True)

        jobs = self._ask(FINDING_THE_JOB, search)
        return [job for job in jobs if job.tags and tag in job.tags]

    def job(self, job_id: str) -> Any:
        return self._ask(FINDING_THE_JOB, lambda: self.service.job(job_id))

    def status(self, job: Any) -> str:
        """IBM's word for it, such as QUEUED or DONE."""
        return self._ask(WAITING, lambda: client.job_status(job))

    def cancel(self, job: Any) -> bool:
        """False if the job has ended already."""
        try:
            self._ask(CANCELLING, job.cancel)
        except JobGone:
            return False
        return True

    def counts(self, job: Any, sizes: list[int]) -> list[Array]:
        """For each circuit of a job that has ended, how often each number was read.

        `sizes` says how many numbers each circuit can give: 2ⁿ for n qubits.
        """
        return self._ask(FETCHING, lambda: _fetch_counts(job, sizes), timeouts=4)


def _ask(
    step: Step, call: Callable[[], T], route: Route, keys: Sequence[str] = (), timeouts: int = 1
) -> T:
    """Make a call of the client's. A large transfer is given several `timeouts` to finish."""
    setting = os.environ.get("ANTIQUIZ_TIMEOUT", "30")
    timeout = parse_count(setting, "ANTIQUIZ_TIMEOUT", 1, 3600)
    try:
        return NETWORK.call(call, timeout * timeouts)
    except AntiquizError:
        raise
    except Exception as error:
        raise explain(Failure(error, step, keys), route) from None


def _fetch_counts(job: Any, sizes: list[int]) -> list[Array]:
    results = job.result() or ()
    # For each circuit, the number that each of its shots read.
    shots = [result.join_data().array.ravel() for result in results]
    if len(shots) != len(sizes) or any(numbers.size == 0 for numbers in shots):
        raise JobGone(f"The job finished, but IBM returned no shots. {SEND_ANEW}")
    counts = []
    for numbers, size in zip(shots, sizes, strict=True):
        if numbers.max() >= size:
            raise JobGone(f"The shots that IBM returned do not fit the circuits. {SEND_ANEW}")
        counts.append(np.bincount(numbers, minlength=size))
    return counts
