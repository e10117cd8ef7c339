"""An IBM account: signing in, the instance that pays, and its quota.

Every call to IBM goes through `ask`, which gives it a timeout and a plain message if it fails.
"""

import logging
import os
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

from ...errors import AntiquizError, DeviceError
from ...files.errorlog import ACCOUNT_FILE
from ...files.shell import argument
from ...formulas.typed import parse_count
from ..worker import HARDWARE, NETWORK, QISKIT, require_installed
from .errors import (
    COMMAND_LINE,
    PLATFORM,
    PYTHON,
    SAVE_ACCOUNT,
    SIGNING_IN,
    Failure,
    NoInstance,
    Refused,
    Route,
    Step,
    explain,
    key_is_in_environment,
)

T = TypeVar("T")

CLIENT_LOGGERS = ("qiskit_ibm_runtime", "ibm-cloud-sdk-core", "urllib3")
CLIENT_MODULES = r"(qiskit_ibm_runtime|ibm_\w+|samplomatic|jwt|antiquiz\.devices)"
"""Matches the modules that the client's warnings come from, and ours, which some of them blame."""
SIGN_IN_SETTINGS = ("channel", "token", "url", "proxies", "verify", "private_endpoint")


def load_client() -> Any:
    import qiskit_ibm_runtime

    return qiskit_ibm_runtime


def _silence_client() -> None:
    """For our own commands and app only, since it lasts as long as the process.

    The client's log and warnings would garble the screen, and can quote a request. We report the
    quota and the job's status ourselves.
    """
    for name in CLIENT_LOGGERS:
        logger = logging.getLogger(name)
        logger.handlers = [logging.NullHandler()]
        logger.propagate = False
    warnings.filterwarnings("ignore", module=CLIENT_MODULES)


# The instances of an account: which are free, and how much time one has left.

Instance = dict[str, Any]
"""What IBM bills a job to. It has a `name`, a `plan`, a `pricing_type` and an id, its `crn`."""

SECONDS_PER_UNIT = 60
"""IBM shows the free plan's quota both as 600 s and as 10 resource units."""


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


def _free_instances(instances: list[Instance]) -> list[Instance]:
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


def _why_no_instance(option: str | None) -> NoInstance | None:
    """Blames the setting that asked for a missing instance. None if no setting did."""
    missing = "Your account has no instance of the name or CRN"
    listed = f"Yours are listed at {PLATFORM}."
    if option:
        return NoInstance(f"{missing} given with --instance. {listed}")
    if os.environ.get("QISKIT_IBM_INSTANCE"):
        return NoInstance(f"{missing} in QISKIT_IBM_INSTANCE. Correct it or unset it. {listed}")
    if key_is_in_environment():
        return None
    saved = load_client().accounts.AccountManager.get()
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


# Signing in


@dataclass(frozen=True)
class Account:
    """Signed in to one instance."""

    service: Any
    """The client's object for it."""
    route: Route

    @classmethod
    def sign_in(cls, instance: str | None) -> Self:
        """To the instance that the user named, or else to a free one: never to a paid one."""
        require_installed(HARDWARE, "IBM's hardware")
        client = QISKIT.call(load_client)
        _silence_client()
        asked_for = instance or os.environ.get("QISKIT_IBM_INSTANCE") or None
        try:
            service = _ask(SIGNING_IN, lambda: client.QiskitRuntimeService(instance=asked_for))
        except NoInstance as error:
            raise _why_no_instance(instance) or error from None
        account = cls(service, COMMAND_LINE)
        named = service.active_account().get("instance")
        if named:
            return account._held_to(named)  # two instances may have the same name

        # Left to itself, the client moves on to any instance that has the device, even if paid.
        *others, last = _free_instances(account.ask(SIGNING_IN, service.instances))
        for free in others:
            with suppress(Refused):  # an instance may be listed, and yet be closed to this key
                candidate = account._held_to(free["crn"])
                candidate.quota()
                if candidate.devices():
                    return candidate
        return account._held_to(last["crn"])

    @classmethod
    def of(cls, device: Any) -> Self:
        """The account and instance of a program's device. Its own service is left as it is."""
        crn = device._instance  # private: its service may have moved on to another instance
        return cls(device.service, PYTHON)._held_to(crn)

    def ask(self, step: Step, call: Callable[[], T], timeouts: int = 1) -> T:
        """Make a call of the client's. A large transfer is given several `timeouts` to finish."""
        key = self.service.active_account()["token"]
        return _ask(step, call, self.route, [key], timeouts)

    @property
    def crn(self) -> str:
        return str(self.service.active_instance())

    def _listed(self, crn: str) -> Instance | None:
        instances = self.ask(SIGNING_IN, self.service.instances)
        return next((instance for instance in instances if instance["crn"] == crn), None)

    def instance(self) -> Instance:
        return self._listed(self.crn) or {"name": self.crn, "pricing_type": "unknown"}

    def on_instance(self, crn: str) -> Self:
        """The same account, signed in to this instance."""
        if crn == self.crn:
            return self
        if not self._listed(crn):
            raise NoInstance("It belongs to an instance that this account does not have.")
        return self._held_to(crn)

    def _held_to(self, crn: str) -> Self:
        return replace(self, service=self.ask(SIGNING_IN, lambda: _service_for(crn, self.service)))

    def quota(self) -> Quota | None:
        """IBM may set a limit in seconds, in resource units or in both. None if it sets neither.

        The client itself only warns of a spent quota, and sends the job regardless.
        """
        usage = self.ask(Step("reading your quota"), self.service.usage)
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

    def devices(self, **wishes: Any) -> list[Any]:
        """The client gives an empty list, and no error, if IBM refuses or does not answer."""
        step = Step("looking for a device")
        return list(self.ask(step, lambda: self.service.backends(**wishes), timeouts=2))


def _service_for(crn: str, service: Any) -> Any:
    """A new service for the same account, which knows this instance only.

    One that knows several answers for whichever it used last, and changes that as it works. It even
    sends a job to the first instance that has a device of that name, whichever the device is from.
    """
    account = service.active_account()
    settings = {name: account[name] for name in SIGN_IN_SETTINGS if name in account}
    resolver = service._url_resolver  # private: `active_account` leaves out a program's own routing
    new_service = load_client().QiskitRuntimeService

    # The client would warn a program's user of a sign-in that they did not write.
    logger = logging.getLogger(new_service.__module__)
    silencer = logging.Filter("no logger has this name")
    logger.addFilter(silencer)
    try:
        return new_service(**settings, instance=crn, url_resolver=resolver)
    finally:
        logger.removeFilter(silencer)


def _ask(
    step: Step,
    call: Callable[[], T],
    route: Route = COMMAND_LINE,
    keys: Sequence[str] = (),
    timeouts: int = 1,
) -> T:
    setting = os.environ.get("ANTIQUIZ_TIMEOUT", "30")
    timeout = parse_count(setting, "ANTIQUIZ_TIMEOUT", 1, 3600)
    try:
        return NETWORK.call(call, timeout * timeouts)
    except AntiquizError:
        raise
    except Exception as error:
        raise explain(Failure(error, step, keys), route) from None
