"""The instances of an account: which are free, and how much time one has left."""

import os
from dataclasses import dataclass
from typing import Any

from ...errors import DeviceError
from ...formats.errorlog import ACCOUNT_FILE
from ...formats.shell import argument
from . import client
from .errors import PLATFORM, SAVE_ACCOUNT, NoInstance, key_is_in_environment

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
