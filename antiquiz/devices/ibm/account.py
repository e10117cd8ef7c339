"""An IBM account, through qiskit-ibm-runtime. Every call has a deadline and fails with a DeviceError."""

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
from .errors import PLATFORM, UNREACHABLE, JobGone, explain

T = TypeVar("T")


def _load_client() -> Any:
    import qiskit_ibm_runtime

    # Its log and warnings would garble the screen and can quote a request. We report quota and status ourselves.
    for name in ("qiskit_ibm_runtime", "ibm-cloud-sdk-core", "urllib3"):
        logger = logging.getLogger(name)
        logger.handlers, logger.propagate = [logging.NullHandler()], False
    warnings.filterwarnings(
        "ignore", module=r"(qiskit_ibm_runtime|ibm_\w+|samplomatic|jwt|antiquiz\.devices)"
    )
    return qiskit_ibm_runtime


class Account:
    """Signed in to one instance: the one that the user named, or else a free one. Never a paid one unasked."""

    def __init__(self, instance: str | None) -> None:
        self._deadline = parse_count(
            os.environ.get("ANTIQUIZ_TIMEOUT", "30"), "ANTIQUIZ_TIMEOUT", 1, 3600
        )
        self._client = QISKIT.call(_load_client)
        self._secrets: list[str] = []
        self._service = self._sign_in(instance or os.environ.get("QISKIT_IBM_INSTANCE"))
        saved = self._service.active_account()
        self._secrets.append(saved["token"])
        instances = self._ask("signing in", self._service.instances)
        named = [entry for entry in instances if entry["crn"] == saved.get("instance")]
        usable = named or [
            entry for entry in instances if entry["pricing_type"] in ("free", "trial")
        ]
        if not usable:
            names = ", ".join(str(entry["name"]) for entry in instances)
            raise DeviceError(
                f"Your account has only paid instances ({names}), and nothing was sent. "
                f"To pay for a job, name one with --instance NAME. Free ones are made at {PLATFORM}."
            )
        self.crn: str = usable[0]["crn"]
        self.free = usable[0]["pricing_type"] in ("free", "trial")
        self.plan = (
            f"{usable[0]['plan']} ({'free' if self.free else 'PAID'}), instance {usable[0]['name']}"
        )
        if not named:  # left to itself, the client moves on to any instance that has the device
            self._service = self._sign_in(self.crn)

    def _sign_in(self, instance: str | None) -> Any:
        return self._ask(
            "signing in", lambda: self._client.QiskitRuntimeService(instance=instance or None)
        )

    def _ask(self, doing: str, call: Callable[[], T], patience: int = 1) -> T:
        try:
            return NETWORK.call(call, self._deadline * patience)
        except AntiquizError:
            raise
        except Exception as error:
            raise explain(error, doing, self._secrets) from None

    def seconds_left(self) -> float | None:
        """None if the plan has no limit. The client itself only warns, and sends the job regardless."""
        usage = self._ask("reading your quota", self._service.usage)
        return 0 if usage.get("usage_limit_reached") else usage.get("usage_remaining_seconds")

    def device(self, name: str | None, qubits: int) -> tuple[Any, Any]:
        """The named device, or the running one with the shortest queue; and its status."""

        def find() -> tuple[Any, Any]:
            devices = {
                d.name: d for d in self._service.backends() if not d.configuration().simulator
            }
            if not devices:
                raise DeviceError(f"Your instance lists no devices. {UNREACHABLE}")
            there = f"Your account has: {', '.join(devices)}."
            if name in ("ibmq_manila", "ibm_manila", "manila"):
                raise InputError(f"{RETIRED} {there} For a model of it, use --backend manila.")
            if name and name not in devices:
                raise InputError(f'There is no device "{name}". {there}')
            statuses = [(d, d.status()) for d in devices.values() if name in (None, d.name)]
            running = [(d, s) for d, s in statuses if s.operational and s.status_msg == "active"]
            if not running:
                which = f"{name} is" if name else "All of your devices are"
                raise DeviceError(f"{which} paused or offline. Try again later. {there}")
            device, status = min(
                running, key=lambda pair: (pair[0].num_qubits < qubits, pair[1].pending_jobs)
            )
            _ = device.target  # fetches the calibration, which must happen under the deadline
            return device, status

        return self._ask("looking for a device", find, patience=2)

    def send(self, device: Any, circuits: Sequence[Any], shots: int, tag: str) -> Any:
        def run() -> Any:
            sampler = self._client.Sampler(mode=device)
            sampler.options.environment.job_tags = ["antiquiz", tag]
            return sampler.run([(circuit,) for circuit in circuits], shots=shots)

        return self._ask("sending the job", run, patience=2)

    def tagged(self, tag: str) -> list[Any]:
        """The jobs that one submission made: the client repeats it after a server error, so maybe several."""
        jobs = self._ask(
            "looking for the job", lambda: self._service.jobs(job_tags=[tag], descending=False)
        )
        return [job for job in jobs if tag in (job.tags or ())]

    def job(self, job_id: str) -> Any:
        return self._ask("looking for the job", lambda: self._service.job(job_id))

    def status(self, job: Any) -> str:
        return str(self._ask("waiting for the job", job.status))

    def cancel(self, job: Any) -> bool:
        """False if the job has ended already."""
        try:
            self._ask("cancelling the job", job.cancel)
        except JobGone:
            return False
        return True

    def counts(self, job: Any, sizes: list[int]) -> list[Array]:
        """For each circuit of a job that has ended, how often each of its `size` numbers was read."""

        def fetch() -> list[Array]:
            rows = [pub.join_data().array.ravel() for pub in job.result() or ()]
            if len(rows) != len(sizes) or not all(row.size for row in rows):
                raise JobGone(
                    "The job finished, but IBM returned no shots. Start again to send a new one."
                )
            return [np.bincount(row, minlength=size) for row, size in zip(rows, sizes, strict=True)]

        return self._ask("fetching the job's shots", fetch, patience=4)
