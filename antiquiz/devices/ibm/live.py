"""Getting a deck from IBM hardware, step by step.

Sign in, and collect any job that an earlier start left. If none serves, draft a new job, ask the
user, send it, wait for it, and save its shots.
"""

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from ...errors import DeviceError
from ...files.shell import argument
from ..deck import Deck, Request, Source, blank_deck
from ..dialog import JobDialog, Offer
from .account import Account
from .drafts import Draft, choose_place, devices_named, offer_for, own_copy, require_room
from .errors import COMMAND_LINE, PYTHON, JobGone, Lasting, NoInstance, Route, Unsure
from .jobs import JobRecord, SentJob, find_recorded, job_records, send

RECORDED = COMMAND_LINE.recorded
JOB_GOES_ON = "The job goes on at IBM. The same call again collects it, and sends nothing new."

MATCH_SHOTS = 2048
"""A job for a match, over all its circuits: about three seconds of device time."""
FEWEST_MATCH_SHOTS = 32
"""For each circuit, however many a game has."""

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
    """The job being waited for. It stays set if Ctrl-C ends the wait, to be cancelled."""
    given: Any = None
    """A device that a program passed in. Without one, we sign in and choose for ourselves."""

    @classmethod
    def of(cls, backend: Any) -> Self:
        """One job on an `IBMBackend` from the caller's own service, even on a paid instance.

        The backend, its service, and the caller's loggers and warning filters stay as they are.
        """
        return cls(backend.name, yes=True, given=backend)

    def obtain(self, requests: Sequence[Request], shots: int | None, dialog: JobDialog) -> Deck:
        """A saved deck with `shots` for each circuit, or with enough for a match if it is None."""
        self.stop.clear()
        dialog.status("Signing in to IBM")
        if self.given is None:
            account = Account.sign_in(self.instance)
        else:
            account = Account.of(self.given)

        deck = self._collect_recorded_jobs(account, requests, shots or 1, dialog)
        if deck:
            self.yes = False
            return deck

        dialog.status("Looking for a device")
        draft = self._draft(account, requests, shots)
        require_room(draft)
        self._require_agreement(offer_for(draft, account.instance()), dialog)
        dialog.status(f"Sending the job to {draft.place.device.name}")
        sent = send(account, draft, dialog.note)
        try:
            return self._collect(sent, dialog)
        except (JobGone, NotSent):
            raise
        except DeviceError as error:
            raise DeviceError(f"{error} {account.route.recorded}") from None

    def cancel(self) -> bool:
        """Cancel the job being waited for. False if there is none, or it has ended."""
        if self.waiting is None or not self.waiting.cancel():
            return False
        self.waiting.record.delete()
        self.waiting = None
        return True

    # Jobs that an earlier start left

    def _collect_recorded_jobs(
        self, account: Account, requests: Sequence[Request], shots: int, dialog: JobDialog
    ) -> Deck | None:
        """The deck of a recorded job that serves. None means that a new job may be sent.

        The shots of any other job are saved if it has ended, and trouble with it is only a note.
        """
        doubts = []
        for record in job_records(dialog.note):
            # A program that passes a device must get its shots from that one.
            right_device = self.given is None or self.given.name == record.deck.source.backend
            wanted = right_device and record.serves(requests, shots)
            try:
                deck = self._resume(account, record, wanted, dialog)
                if deck and wanted:
                    return deck
            except Unsure as doubt:
                doubts.append(doubt)
            except NoInstance as error:  # this account can never settle it, and is not billed
                remedy = f"To forget it, delete {record.path}"
                dialog.note(f"An earlier job stays recorded. {error} {remedy}")
            except NotSent:
                raise
            except JobGone as error:
                record.delete()
                if wanted:
                    raise
                dialog.note(f"An earlier job: {error}")
            except DeviceError as error:
                if wanted:
                    raise _shelve_or_keep(record, error, account.route) from None
                dialog.note(f"An earlier job: {error} To give it up, delete {record.path}")
        if doubts:
            raise Unsure(f"An earlier job is in doubt, so nothing was sent. {doubts[0]}")
        return None

    def _resume(
        self, account: Account, record: JobRecord, wait: bool, dialog: JobDialog
    ) -> Deck | None:
        """None if the job never reached IBM, or if it has not ended and we are not to `wait`."""
        found = find_recorded(account, record, dialog.note)
        if found is None:
            return None
        job_id = found.job.job_id()
        if not wait and found.status() not in found.job.JOB_FINAL_STATES:
            dialog.note(f"Job {job_id}, for another run, is still waiting. It stays recorded.")
            return None
        dialog.note(f"Collecting job {job_id}, which was sent earlier.")
        return self._collect(found, dialog)

    # A new job

    def _draft(self, account: Account, requests: Sequence[Request], shots: int | None) -> Draft:
        """Choose the circuits, the shots, the device and its qubits."""
        deck, plans = blank_deck(Source(""), requests)  # the source is filled in on sending
        if not shots:
            shots = max(MATCH_SHOTS // len(plans), FEWEST_MATCH_SHOTS)
        quota = account.quota()
        if self.given is None:
            devices = devices_named(account, self.device)
        else:
            devices = [own_copy(account, self.given)]
        width = max(plan.width for plan in plans)
        place = choose_place(account, devices, width, first=self.qubit)
        self.targets[place.device.name] = place.device.target
        return Draft(deck, plans, shots, place, quota)

    def _require_agreement(self, offer: Offer, dialog: JobDialog) -> None:
        """With --yes, the offer is only shown."""
        if self.given is not None and not self.yes:
            raise NotSent("Nothing was sent: passing a device agrees to one job only.")
        if self.yes:
            dialog.note("\n".join(offer.lines))
        if self.stop.is_set():
            raise NotSent("Nothing was sent.")
        if not self.yes and not dialog.agree(offer):
            raise NotSent("Nothing was sent.")
        self.yes = False

    # Waiting for the shots

    def _collect(self, sent: SentJob, dialog: JobDialog) -> Deck:
        """Wait for the job and save its shots. Its record stays while they may still come."""
        self.waiting = sent
        try:
            self._wait_until_ended(sent, dialog)
            deck, path = sent.save_deck()
        except KeyboardInterrupt:
            if sent.account.route is PYTHON:  # our commands offer to cancel the job instead
                dialog.note(JOB_GOES_ON)
            raise
        except Exception as error:
            self.waiting = None
            if isinstance(error, JobGone):
                sent.record.delete()
            raise
        sent.record.delete()
        self.waiting = None
        if sent.account.route is PYTHON:
            dialog.note(f"The shots are saved as the deck {path}")
        else:
            dialog.note(f"The shots are saved. Replay or share them with --deck {argument(path)}")
        return deck

    def _wait_until_ended(self, sent: SentJob, dialog: JobDialog) -> None:
        device = sent.record.deck.source.backend
        started = time.monotonic()
        next_poll = 0.0
        status = ""
        while True:
            elapsed = time.monotonic() - started
            status_before = status
            if elapsed >= next_poll:
                status = sent.status()
                # IBM is asked less and less often, since a queue can take hours.
                next_poll = elapsed + min(TICK_SECONDS + elapsed / 5, LONGEST_POLL_SECONDS)
            # A program's output cannot replace a line, so it gets no ticking clock.
            if status != status_before or sent.account.route is not PYTHON:
                minutes, seconds = divmod(int(elapsed), 60)
                dialog.status(f"Job on {device}: {status.lower()}, {minutes}:{seconds:02}")
            if status in sent.job.JOB_FINAL_STATES:
                return
            asked_to_stop = self.stop.wait(TICK_SECONDS)
            if asked_to_stop:
                if self.cancel():
                    raise NotSent("The job is cancelled.")
                self.stop.clear()  # too late: the job has ended, so its shots are collected


def _shelve_or_keep(record: JobRecord, error: DeviceError, route: Route) -> DeviceError:
    """A record whose shots IBM will go on refusing must not block every later start."""
    if not isinstance(error, Lasting):
        return DeviceError(f"{error} {route.recorded} To give the job up, delete {record.path}")
    shelved = record.path.replace(record.path.with_suffix(".shelved"))  # no start looks for this
    return DeviceError(
        f"{error} The recorded job is given up, so {route.next_try} can send a "
        f"new one. To try for its shots once more, rename {shelved} to end in .json."
    )
