"""A job at IBM and its record here, kept in step: sent once, found again, and collected.

The record is written before the job is sent, and deleted only once the shots are saved or can
never come. So a crash at any point loses no shots, and no job is paid for twice. A record without
a job's id means that we do not know whether the job arrived.
"""

import re
import secrets
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

from ...errors import DeviceError, InputError, NewerFormat
from ...files.folders import data_folder
from ...files.records import read_record, set_aside, write_record
from ...files.writing import require_writable
from ..deck import Deck, Request, Source
from ..deckfile import LARGEST_MEGABYTES, deck_from_json, deck_to_json, write_deck
from ..worker import QISKIT
from .account import Account
from .drafts import Draft
from .errors import PLATFORM, Refused, Unsure

# The record of a job that is not collected yet: all that a later start needs to finish it.


@dataclass(frozen=True)
class JobRecord:
    tag: str
    """Our own name for the job. It is chosen before sending, and IBM stores it with the job."""
    instance: str
    """The CRN of the instance that the job is billed to."""
    shots: int
    """For each circuit."""
    deck: Deck
    """It has no shots yet. Its source has the job's id, once IBM has given one."""

    @property
    def path(self) -> Path:
        return _jobs_folder() / f"{self.tag}.json"

    def serves(self, requests: Sequence[Request], shots: int) -> bool:
        """Whether the job measures all of these, with at least this many shots of each circuit."""
        measures_all = all(self.deck.find(game, measurement) for game, measurement in requests)
        return measures_all and self.shots >= shots

    def with_job_id(self, job_id: str) -> Self:
        source = replace(self.deck.source, job=job_id)
        deck = replace(self.deck, source=source)
        return replace(self, deck=deck)

    def save(self) -> None:
        content = {"instance": self.instance, "shots": self.shots, **deck_to_json(self.deck)}
        write_record(self.path, "job", content, indent=None)

    def shelve(self) -> Path:
        """Give the file a name that no start looks for, and return that."""
        return self.path.replace(self.path.with_suffix(".shelved"))

    def delete(self) -> None:
        with suppress(OSError):
            self.path.unlink()


def job_records(warn: Callable[[str], None]) -> list[JobRecord]:
    """The records in the data folder. A damaged one is set aside, and a newer format left alone."""
    records = []
    for path in sorted(_jobs_folder().glob("*.json")):
        try:
            records.append(_read_job_record(path))
        except NewerFormat as error:
            warn(f"{path} {error}")
        except (InputError, LookupError, OverflowError, TypeError, ValueError):
            kept = set_aside(path)
            tag = f"The job's tag is {path.stem}."
            warn(f"The record of a job is damaged, and is kept as {kept}. {tag}")
    return records


def _read_job_record(path: Path) -> JobRecord:
    content = read_record(path, "job", LARGEST_MEGABYTES)
    instance = str(content["instance"])
    shots = int(content["shots"])
    return JobRecord(path.stem, instance, shots, deck_from_json(content))


def _jobs_folder() -> Path:
    return data_folder() / "jobs"


# A job that IBM has

Note = Callable[[str], None]
"""Shows the user a line."""

UNSAFE_IN_A_FILE_NAME = re.compile(r"[^\w-]")
"""Any character but a letter, a digit, `_` and `-`."""

PROGRESS = {"DONE": 2, "RUNNING": 1, "ERROR": -1, "CANCELLED": -1}
"""How near a job of each status is to giving shots. Any other status, such as QUEUED, is 0."""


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


def send(account: Account, draft: Draft, note: Note) -> SentJob:
    circuits = QISKIT.call(lambda: _transpile(draft))
    record = _new_record(account, draft)
    require_writable(_decks_folder() / record.tag)  # or the shots could not be saved
    record.save()
    try:
        job = account.send(draft.place.device, circuits, draft.shots, draft.cap, record.tag)
    except DeviceError as error:
        job = _recover_from_failed_sending(account, record, error)
    sent = SentJob(account, record, job).record_job_id()
    return _without_copies(sent, note)


def _transpile(draft: Draft) -> list[Any]:
    from ..circuits import transpiled

    return transpiled(draft.plans, draft.place.device.target, draft.place.qubits)


def _new_record(account: Account, draft: Draft) -> JobRecord:
    tag = f"antiquiz-{secrets.token_hex(8)}"
    today = datetime.now(UTC).date().isoformat()
    place = draft.place
    source = Source(place.device.name, place.hardware, qubits=place.qubits, date=today)
    return JobRecord(tag, account.crn, draft.shots, replace(draft.deck, source=source))


def _recover_from_failed_sending(account: Account, record: JobRecord, error: DeviceError) -> Any:
    """The job may have arrived although sending failed. Return it if so, and otherwise raise.

    Even a refusal proves nothing, since it may answer the client's second try.
    """
    try:
        job = _find_by_tag(account, record)
    except Unsure as doubt:
        raise Unsure(f"{error} {doubt}") from None
    if job is not None:
        return job
    if isinstance(error, Refused):
        record.delete()
        raise error
    next_try = account.route.next_try
    outlook = f"IBM does not list the job. In case it arrives late, {next_try} looks for it first."
    raise DeviceError(f"{error} {outlook}") from None


# Finding a job again


def find_recorded(account: Account, record: JobRecord, note: Note) -> SentJob | None:
    """The job of this record. If it never reached IBM, the record is deleted."""
    account = account.on_instance(record.instance)
    job_id = record.deck.source.job
    if job_id:
        job = account.job(job_id)
    else:
        job = _find_by_tag(account, record)
    if job is None:
        record.delete()
        return None
    sent = SentJob(account, record, job).record_job_id()
    return _without_copies(sent, note)


def _find_by_tag(account: Account, record: JobRecord) -> Any:
    """The record's oldest job, or None if IBM says that there is none."""
    may_yet_arrive = record.tag in account.being_sent
    try:
        jobs = account.jobs_tagged(record.tag)
    except DeviceError as error:
        raise _unsure(account, record, str(error)) from None
    if jobs:
        return jobs[0]
    if may_yet_arrive:
        raise _unsure(account, record, "IBM's client is still trying to send it.")
    return None


def _unsure(account: Account, record: JobRecord, reason: str) -> Unsure:
    return Unsure(
        f"We cannot tell whether the job reached IBM. {reason} No other is sent until we know: "
        f"{account.route.next_try} looks for it. To go on regardless, cancel any job with the tag "
        f"{record.tag} at {PLATFORM}, and delete {record.path}"
    )


# Copies. The client sends a job again after a server error, so IBM may have got it several times.


def _without_copies(sent: SentJob, note: Note) -> SentJob:
    """Keep the copy that is furthest along, or the oldest of those, and cancel the others."""
    account = sent.account
    try:
        copies = account.jobs_tagged(sent.record.tag)
        if len(copies) > 1:
            best = max(copies, key=lambda job: PROGRESS.get(account.status(job), 0))
            sent = replace(sent, job=best).record_job_id()
            _cancel_others(sent, copies, note)
    except DeviceError as error:
        note(
            f"We cannot tell whether IBM holds copies of the job, which would use up quota. {error}"
            f" At {PLATFORM}, cancel any job with the tag {sent.record.tag} "
            f"but {sent.job.job_id()}."
        )
    return sent


def _cancel_others(kept: SentJob, copies: list[Any], note: Note) -> None:
    account = kept.account
    for job in copies:
        if job is kept.job or account.status(job) == "CANCELLED":
            continue
        copy = f"IBM got the job more than once. The copy {job.job_id()}"
        if account.cancel(job):
            note(f"{copy} is cancelled.")
        else:
            note(f"{copy} has ended already, and any time that it took counts against your quota.")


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
