"""Getting a deck from IBM hardware, step by step.

Sign in, and collect any job that an earlier start left. If none serves, draft a new job, ask the
user, send it, wait for it, and save its shots.
"""

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ...errors import DeviceError
from ..deck import Deck, Request, Source, blank_deck
from ..dialog import JobDialog, Offer
from ..qubits import choose_qubits
from .account import Account
from .drafts import Draft, offer_for, require_room, shots_for_a_match
from .errors import JobGone
from .jobs import SentJob, find_recorded, save_deck, send
from .records import JobRecord, job_records

RECORDED = "The job is recorded: the next start with --hardware collects it and sends nothing new."

TICK_SECONDS = 0.2
"""How often the status line is renewed during the wait."""
LONGEST_POLL_SECONDS = 10


class NotSent(DeviceError):
    """The user said no, or cancelled."""


@dataclass
class LiveDevice:
    """The first four fields are the options --device, --instance, --qubit and --yes."""

    device: str | None = None
    instance: str | None = None
    qubit: int | None = None
    yes: bool = False
    """Agrees to one job only, and is then set to False."""
    stop: threading.Event = field(default_factory=threading.Event)
    """Set this from any thread to cancel the job."""
    targets: dict[str, Any] = field(default_factory=dict)
    """Qiskit's description of each device that was chosen, for drawing its circuits."""
    waiting: SentJob | None = None
    """The job that was last waited for, until its shots are saved."""

    def obtain(self, requests: Sequence[Request], shots: int | None, dialog: JobDialog) -> Deck:
        """A saved deck with `shots` for each circuit, or with enough for a match if it is None."""
        self.stop.clear()
        dialog.status("Signing in to IBM")
        account = Account(self.instance)

        for record in job_records(dialog.note):
            if record.serves(requests, shots or 1):
                deck = self._collect_wanted_job(account, record, dialog)
                if deck:
                    self.yes = False
                    return deck
            else:
                self._collect_other_job(account, record, dialog)

        dialog.status("Looking for a device")
        draft = self._draft(account, requests, shots)
        require_room(draft)
        self._require_agreement(offer_for(draft, account), dialog)
        dialog.status(f"Sending the job to {draft.device.name}")
        sent = send(account, draft)
        return self._collect(sent, dialog)

    def cancel(self) -> bool:
        """Cancel the job being waited for. False if there is none, or it has ended."""
        if self.waiting is None:
            return False
        return self.waiting.cancel()

    # Jobs that an earlier start left

    def _collect_wanted_job(
        self, account: Account, record: JobRecord, dialog: JobDialog
    ) -> Deck | None:
        """Wait for a job that has the shots we need. None if it never reached IBM."""
        try:
            found = find_recorded(account, record)
            if found is None:
                return None
            return self._resume(found, dialog)
        except JobGone:
            record.delete()
            raise
        except NotSent:
            raise
        except DeviceError as error:
            remedy = f"To give the recorded job up, delete {record.path}."
            raise DeviceError(f"{error} {remedy}") from None

    def _collect_other_job(self, account: Account, record: JobRecord, dialog: JobDialog) -> None:
        """Save the shots of a job that is of no use now, if it has ended. A failure is a note."""
        try:
            found = find_recorded(account, record)
            if found is None:
                return
            if found.has_ended():
                self._resume(found, dialog)
            else:
                job = f"Job {found.job.job_id()}"
                dialog.note(f"{job}, for other circuits, is still waiting. It stays recorded.")
        except DeviceError as error:
            if isinstance(error, JobGone):
                record.delete()
            dialog.note(f"An earlier job: {error}")

    def _resume(self, found: SentJob, dialog: JobDialog) -> Deck:
        dialog.note(f"Collecting job {found.job.job_id()}, which an earlier start sent.")
        return self._collect(found.record_job_id(), dialog)

    # A new job

    def _draft(self, account: Account, requests: Sequence[Request], shots: int | None) -> Draft:
        """Choose the circuits, the shots, the device and its qubits."""
        deck, plans = blank_deck(Source(""), requests)  # the source is filled in on sending
        if not shots:
            shots = shots_for_a_match(len(plans))
        seconds_left = account.seconds_left()
        width = max(plan.width for plan in plans)
        device, queue = account.device(self.device, width)
        self.targets[device.name] = device.target
        qubits = choose_qubits(device.target, width, first=self.qubit)
        return Draft(deck, plans, shots, device, queue, qubits, seconds_left)

    def _require_agreement(self, offer: Offer, dialog: JobDialog) -> None:
        """With --yes, the offer is only shown."""
        if self.yes:
            for line in offer.lines:
                dialog.note(line)
        if self.stop.is_set():
            raise NotSent("Nothing was sent.")
        if not self.yes and not dialog.agree(offer):
            raise NotSent("Nothing was sent.")
        self.yes = False

    # Waiting for the shots

    def _collect(self, sent: SentJob, dialog: JobDialog) -> Deck:
        """Wait for the job and save its shots. Only then is its record deleted."""
        self.waiting = sent
        deck = self._wait_for_deck(sent, dialog)
        path = save_deck(deck)
        sent.record.delete()
        self.waiting = None
        dialog.note(f"The shots are saved. Replay or share them with --deck {path}")
        return deck

    def _wait_for_deck(self, sent: SentJob, dialog: JobDialog) -> Deck:
        """After a failure, the record stays if the shots may still come."""
        try:
            self._wait_until_ended(sent, dialog)
            return sent.fetch_deck()
        except JobGone:
            sent.record.delete()
            raise
        except NotSent:
            raise
        except DeviceError as error:
            raise DeviceError(f"{error} {RECORDED}") from None

    def _wait_until_ended(self, sent: SentJob, dialog: JobDialog) -> None:
        device = sent.record.deck.source.backend
        started = time.monotonic()
        next_poll = 0.0
        status = ""
        while True:
            elapsed = time.monotonic() - started
            if elapsed >= next_poll:
                status = sent.account.status(sent.job)
                next_poll = elapsed + _seconds_to_next_poll(elapsed)
            dialog.status(f"Job on {device}: {status.lower()}, {_minutes_and_seconds(elapsed)}")
            if status in sent.job.JOB_FINAL_STATES:
                return
            self._pause_or_cancel()

    def _pause_or_cancel(self) -> None:
        asked_to_stop = self.stop.wait(TICK_SECONDS)
        if not asked_to_stop:
            return
        if self.cancel():
            raise NotSent("The job is cancelled.")
        self.stop.clear()  # too late: the job has ended, so its shots are collected after all


def _seconds_to_next_poll(elapsed: float) -> float:
    """IBM is asked less and less often, since a queue can take hours."""
    return min(TICK_SECONDS + elapsed / 5, LONGEST_POLL_SECONDS)


def _minutes_and_seconds(elapsed: float) -> str:
    minutes, seconds = divmod(int(elapsed), 60)
    return f"{minutes}:{seconds:02}"
