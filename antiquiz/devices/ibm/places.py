"""Choosing where a job runs: a device that takes jobs, and sound qubits on it."""

from dataclasses import dataclass
from typing import Any

from ...errors import AntiquizError, DeviceError, InputError
from ..manila import RETIRED
from ..qubits import calibrated_qubits
from .account import Account
from .errors import UNREACHABLE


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
    if str(error) == UNREACHABLE:
        remedy = f"Try again later, or {account.route.other_device}."
        return DeviceError(f"IBM gives no information on {device.name}. {remedy}")
    if isinstance(error, InputError):
        return InputError(f"{device.name}: {error}")
    return error
