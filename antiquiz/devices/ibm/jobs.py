"""A job at IBM and its record here, kept in step: sent once, found again, and collected.

The record is written before the job is sent, and deleted only once the shots are saved or can
never come. So a crash at any point loses no shots, and no job is paid for twice.
"""

import re
import secrets
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

from ...errors import DeviceError
from ...formats.files import data_folder, require_writable
from ..deck import Deck, Source
from ..deckfile import write_deck
from ..worker import QISKIT
from .account import Account
from .drafts import Draft
from .errors import Refused
from .records import JobRecord

UNSAFE_IN_A_FILE_NAME = re.compile(r"[^\w-]")
"""Any character but a letter, a digit, `_` and `-`."""


@dataclass(frozen=True)
class SentJob:
    account: Account
    record: JobRecord
    job: Any
    """The client's object for it."""

    def record_job_id(self) -> Self:
        """Write IBM's id for the job into its record."""
        record = self.record.with_job_id(self.job.job_id())
        record.save()
        return replace(self, record=record)

    def has_ended(self) -> bool:
        return self.account.status(self.job) in self.job.JOB_FINAL_STATES

    def cancel(self) -> bool:
        """False if the job has ended already."""
        cancelled = self.account.cancel(self.job)
        if cancelled:
            self.record.delete()
        return cancelled

    def fetch_deck(self) -> Deck:
        """The shots of a job that has ended."""
        sizes = []
        for stack in self.record.deck.stacks:
            sizes += [len(pile) for pile in stack.counts]
        counts = self.account.counts(self.job, sizes)
        return self.record.deck.filled(counts)


# Sending


def send(account: Account, draft: Draft) -> SentJob:
    circuits = QISKIT.call(lambda: _transpile(draft))
    record = _new_record(account, draft)
    require_writable(_decks_folder() / record.tag)  # or the shots could not be saved
    record.save()
    try:
        job = account.send(draft.device, circuits, draft.shots, record.tag)
    except DeviceError as error:
        job = _recover_from_failed_sending(account, record, error)
    sent = SentJob(account, record, job).record_job_id()
    with suppress(DeviceError):
        _cancel_copies(account, account.jobs_tagged(record.tag), kept=job)
    return sent


def _transpile(draft: Draft) -> list[Any]:
    from ..circuits import transpiled  # loads Qiskit, so importing here saves start-up time

    return transpiled(draft.plans, draft.device.target, draft.qubits)


def _new_record(account: Account, draft: Draft) -> JobRecord:
    tag = f"antiquiz-{secrets.token_hex(8)}"
    today = datetime.now(UTC).date().isoformat()
    source = Source(draft.device.name, hardware=True, qubits=draft.qubits, date=today)
    return JobRecord(tag, account.crn, draft.shots, replace(draft.deck, source=source))


def _recover_from_failed_sending(account: Account, record: JobRecord, error: DeviceError) -> Any:
    """The job may have arrived although sending failed. Return it if so, and otherwise raise."""
    with suppress(DeviceError):
        job = _find_by_tag(account, record.tag)
        if job is not None:
            return job
    if isinstance(error, Refused):
        record.delete()
        raise error
    raise DeviceError(f"{error} If the job did arrive, the next start finds it.") from None


# Finding a job again


def find_recorded(account: Account, record: JobRecord) -> SentJob | None:
    """The job of this record. If it never reached IBM, the record is deleted."""
    if record.instance != account.crn:
        account = Account(record.instance)
    job_id = record.deck.source.job
    if job_id:
        job = account.job(job_id)
    else:
        job = _find_by_tag(account, record.tag)
    if job is None:
        record.delete()
        return None
    return SentJob(account, record, job)


def _find_by_tag(account: Account, tag: str) -> Any:
    """The oldest job with this tag, or None. Any others are cancelled."""
    jobs = account.jobs_tagged(tag)
    if not jobs:
        return None
    _cancel_copies(account, jobs, kept=jobs[0])
    return jobs[0]


def _cancel_copies(account: Account, jobs: list[Any], kept: Any) -> None:
    """The client sends a job again after a server error, so IBM may have got it twice."""
    for job in jobs:
        if job.job_id() != kept.job_id():
            account.cancel(job)


# Keeping the shots


def save_deck(deck: Deck) -> Path:
    """Write the deck into the data folder, named by its date, device and job."""
    source = deck.source
    name = UNSAFE_IN_A_FILE_NAME.sub("_", f"{source.date}-{source.backend}-{source.job}")
    path = _decks_folder() / f"{name}.json"
    write_deck(path, deck)
    return path


def _decks_folder() -> Path:
    return data_folder() / "decks"
