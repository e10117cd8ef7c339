"""Getting a deck from IBM hardware: ask first, record before waiting, and never pay twice."""

import re
import secrets
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Any, Protocol

from ...errors import DeviceError
from ...formats.files import data_folder, require_writable
from ..deck import Deck, Request, Source, blank_deck
from ..deckfile import write_deck
from ..worker import QISKIT
from .account import Account
from .errors import JobGone, Refused, TooBig
from .records import Order, open_orders

MATCH_SHOTS = 2048
"""A job for a match: about three seconds of device time."""
JOB_SECONDS, SHOT_SECONDS = 2, 0.00035
MAX_EXECUTIONS = 10_000_000
RECORDED = "The job is recorded: the next start with --hardware collects it and sends nothing new."


class NotSent(DeviceError):
    """The user said no, or cancelled."""


@dataclass(frozen=True)
class Offer:
    lines: tuple[str, ...]
    free: bool


class JobDialog(Protocol):
    """Whoever is at the screen."""

    def agree(self, offer: Offer) -> bool: ...

    def status(self, text: str) -> None:
        """A line that the next one replaces."""

    def note(self, text: str) -> None:
        """A line to keep."""


@dataclass
class LiveDevice:
    """`yes` answers the first offer. Set `stop` from any thread to cancel."""

    device: str | None = None
    instance: str | None = None
    qubit: int | None = None
    yes: bool = False
    stop: threading.Event = field(default_factory=threading.Event)
    targets: dict[str, Any] = field(default_factory=dict)
    waiting: tuple[Account, Order, Any] | None = None

    def obtain(self, requests: Sequence[Request], shots: int | None, dialog: JobDialog) -> Deck:
        """A deck with `shots` for each circuit, or a match's worth. It is saved before it is returned."""
        self.stop.clear()
        dialog.status("Signing in to IBM")
        account = Account(self.instance)
        for order in open_orders(dialog.note):
            fits = all(order.deck.find(*request) for request in requests) and order.shots >= (
                shots or 1
            )
            if deck := self._resume(account, order, fits, dialog):
                self.yes = False
                return deck
        return self._wait(account, *self._send(account, requests, shots, dialog), dialog)

    def _resume(self, account: Account, order: Order, fits: bool, dialog: JobDialog) -> Deck | None:
        """Finish an earlier job. One that is of no use now is saved if it is done, and left if it is not."""
        try:
            if order.instance != account.crn:
                account = Account(order.instance)
            job_id = order.deck.source.job
            job = account.job(job_id) if job_id else self._single(account, order, None)
            if job is None:
                order.forget()  # it never reached IBM
            elif fits or account.status(job) in job.JOB_FINAL_STATES:
                dialog.note(f"Collecting job {job.job_id()}, which an earlier start sent.")
                deck = self._wait(account, _numbered(order, job), job, dialog)
                return deck if fits else None
            else:
                dialog.note(
                    f"Job {job.job_id()}, for other circuits, is still waiting. It stays recorded."
                )
        except DeviceError as error:
            if isinstance(error, JobGone):
                order.forget()
            if fits and isinstance(error, JobGone | NotSent):
                raise
            if fits:
                raise DeviceError(
                    f"{error} To give the recorded job up, delete {order.path}."
                ) from None
            dialog.note(f"An earlier job: {error}")
        return None

    def _send(
        self, account: Account, requests: Sequence[Request], shots: int | None, dialog: JobDialog
    ) -> tuple[Order, Any]:
        from ..circuits import build, choose_qubits, transpile, width  # Account has loaded Qiskit

        dialog.status("Looking for a device")
        deck, circuit_plans = blank_deck(Source(""), requests)
        shots, left = shots or max(MATCH_SHOTS // len(circuit_plans), 32), account.seconds_left()
        needed = max(map(width, circuit_plans))
        device, status = account.device(self.device, needed)
        target = self.targets[device.name] = device.target
        qubits = choose_qubits(target, needed, self.qubit)
        seconds = _check_size(
            len(circuit_plans), shots, left, getattr(device.configuration(), "max_shots", None)
        )
        readout = getattr(target["measure"].get(qubits[:1]), "error", None)
        lines = (
            f"Device: {device.name}, {status.pending_jobs} jobs in its queue",
            f"Qubit: {', '.join(map(str, qubits))}"
            + (f", readout error {readout:.2%}" if readout else ""),
            f"Plan: {account.plan}",
            f"Job: {len(circuit_plans)} circuits × {shots:,} shots, about {seconds:,.0f} s of device time",
            "Quota left: " + ("no limit is set" if left is None else f"{left:,.0f} s"),
        )
        for line in lines if self.yes else ():
            dialog.note(line)
        if self.stop.is_set() or not (self.yes or dialog.agree(Offer(lines, account.free))):
            raise NotSent("Nothing was sent.")
        self.yes = False
        dialog.status(f"Sending the job to {device.name}")
        circuits = QISKIT.call(
            lambda: transpile([build(plan) for plan in circuit_plans], target, qubits)
        )
        source = Source(device.name, True, qubits, date=datetime.now(UTC).date().isoformat())
        order = Order(
            f"antiquiz-{secrets.token_hex(8)}", account.crn, shots, replace(deck, source=source)
        )
        require_writable(data_folder() / "decks" / order.tag)
        order.save()  # before sending: after a crash in between, the tag finds the job
        try:
            job = account.send(device, circuits, shots, order.tag)
        except DeviceError as error:
            job = None
            with suppress(DeviceError):
                job = self._single(account, order, None)
            if job is None and isinstance(error, Refused):
                order.forget()
                raise
            if job is None:
                raise DeviceError(
                    f"{error} If the job did arrive, the next start finds it."
                ) from None
        order = _numbered(order, job)
        with suppress(DeviceError):
            self._single(account, order, job)
        return order, job

    @staticmethod
    def _single(account: Account, order: Order, known: Any) -> Any:
        """The one job to keep for this order. Any copy that a repeated submission left is cancelled."""
        jobs = account.tagged(order.tag)
        kept: Any = known or next(iter(jobs), None)
        for job in jobs:
            if job.job_id() != kept.job_id():
                account.cancel(job)
        return kept

    def _wait(self, account: Account, order: Order, job: Any, dialog: JobDialog) -> Deck:
        source, start, due, state = order.deck.source, time.monotonic(), 0.0, ""
        self.waiting = account, order, job
        try:
            while state not in job.JOB_FINAL_STATES:
                if (elapsed := time.monotonic() - start) >= due:
                    state, due = account.status(job), elapsed + min(0.2 + elapsed / 5, 10)
                clock = f"{elapsed // 60:.0f}:{int(elapsed % 60):02}"
                dialog.status(f"Job on {source.backend}: {state.lower()}, {clock}")
                if state not in job.JOB_FINAL_STATES and self.stop.wait(0.2):
                    if self.cancel():
                        raise NotSent("The job is cancelled.")
                    self.stop.clear()
            sizes = [len(row) for stack in order.deck.stacks for row in stack.counts]
            deck = order.deck.filled(account.counts(job, sizes))
        except JobGone:
            order.forget()
            raise
        except NotSent:
            raise
        except DeviceError as error:
            raise DeviceError(f"{error} {RECORDED}") from None
        name = re.sub(r"[^\w-]", "_", f"{source.date}-{source.backend}-{source.job}")
        path = data_folder() / "decks" / f"{name}.json"
        write_deck(path, deck)
        order.forget()
        self.waiting = None
        dialog.note(f"The shots are saved. Replay or share them with --deck {path}")
        return deck

    def cancel(self) -> bool:
        """Cancel the job being waited for. False if there is none, or it has ended."""
        if not self.waiting:
            return False
        account, order, job = self.waiting
        if cancelled := account.cancel(job):
            order.forget()
        return cancelled


def _numbered(order: Order, job: Any) -> Order:
    order = replace(
        order, deck=replace(order.deck, source=replace(order.deck.source, job=job.job_id()))
    )
    order.save()
    return order


def _check_size(circuits: int, shots: int, left: float | None, most: int | None) -> float:
    """The estimated seconds of a job that fits both the quota and IBM's limits."""
    seconds = JOB_SECONDS + SHOT_SECONDS * circuits * shots
    allowed = min(MAX_EXECUTIONS // circuits, most or MAX_EXECUTIONS)
    if left is not None and seconds > left:
        fitting = min(max(int((left - JOB_SECONDS) / SHOT_SECONDS / circuits), 0), allowed)
        reason = f"The job needs about {seconds:,.0f} s of device time, and your quota has {left:,.0f} s left."
    elif shots > allowed:
        fitting, reason = (
            allowed,
            f"{circuits} circuits × {shots:,} shots is more than IBM takes in one job.",
        )
    else:
        return seconds
    remedy = (
        f"{fitting:,} shots for each circuit would fit."
        if fitting
        else "Wait until the quota renews."
    )
    raise TooBig(f"{reason} Nothing was sent. {remedy}", fitting)
