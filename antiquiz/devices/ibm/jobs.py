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
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...errors import DeviceError, InputError, NewerFormat
from ...files.folders import data_folder
from ...files.records import read_record, set_aside, write_record
from ...files.writing import require_writable
from ..deck import Deck, Request, Source
from ..deckfile import LARGEST_MEGABYTES, deck_from_json, deck_to_json, write_deck
from ..worker import QISKIT
from .account import Account, load_client
from .drafts import Draft
from .errors import PLATFORM, SEND_ANEW, SENDING, JobGone, Refused, Step, Unsure

# The record of a job that is not collected yet: all that a later start needs to finish it.


@dataclass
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
        return data_folder() / "jobs" / f"{self.tag}.json"

    def serves(self, requests: Sequence[Request], shots: int) -> bool:
        """Whether the job measures all of these, with at least this many shots of each circuit."""
        measures_all = all(self.deck.find(game, measurement) for game, measurement in requests)
        return measures_all and self.shots >= shots

    def save(self, job_id: str) -> None:
        """`job_id` is IBM's name for the job, or "" before it is sent."""
        self.deck = replace(self.deck, source=replace(self.deck.source, job=job_id))
        content = {"instance": self.instance, "shots": self.shots, **deck_to_json(self.deck)}
        write_record(self.path, "job", content, indent=None)

    def delete(self) -> None:
        with suppress(OSError):
            self.path.unlink()


def job_records(warn: Callable[[str], None]) -> list[JobRecord]:
    """The records in the data folder. A damaged one is set aside, and a newer format left alone."""
    records = []
    for path in sorted(data_folder().glob("jobs/*.json")):
        try:
            content = read_record(path, "job", LARGEST_MEGABYTES)
            instance = str(content["instance"])
            shots = int(content["shots"])
            records.append(JobRecord(path.stem, instance, shots, deck_from_json(content)))
        except NewerFormat as error:
            warn(f"{path} {error}")
        except (InputError, LookupError, OverflowError, TypeError, ValueError):
            kept = set_aside(path)
            tag = f"The job's tag is {path.stem}."
            warn(f"The record of a job is damaged, and is kept as {kept}. {tag}")
    return records


# A job that IBM has

Note = Callable[[str], None]
"""Shows the user a line."""

UNSAFE_IN_A_FILE_NAME = re.compile(r"[^\w-]")
"""Any character but a letter, a digit, `_` and `-`."""

PROGRESS = {"DONE": 2, "RUNNING": 1, "ERROR": -1, "CANCELLED": -1}
"""How near a job of each status is to giving shots. Any other status, such as QUEUED, is 0."""

FINDING = Step("looking for the job", about_job=True)
WAITING = Step("waiting for the job", about_job=True)
CANCELLING = Step("cancelling the job", about_job=True)
FETCHING = Step("fetching the job's shots", about_job=True)

being_sent: set[str] = set()
"""The tags of jobs that the client is still trying to send, even if we have stopped waiting."""


@dataclass(frozen=True)
class SentJob:
    account: Account
    record: JobRecord
    job: Any
    """The client's object for it."""

    def status(self) -> str:
        """IBM's word for it, such as QUEUED or DONE."""
        return self.account.ask(WAITING, lambda: _status_of(self.job))

    def cancel(self) -> bool:
        """False if the job has ended already. The record stays, since it may serve a copy."""
        try:
            self.account.ask(CANCELLING, self.job.cancel)
        except JobGone:
            return False
        return True

    def save_deck(self) -> tuple[Deck, Path]:
        """The shots of a job that has ended, and their file, named by date, device and job."""
        blank = self.record.deck
        counts = self.account.ask(FETCHING, lambda: _fetch_counts(self.job, blank), timeouts=4)
        deck = blank.filled(counts)
        source = deck.source
        name = UNSAFE_IN_A_FILE_NAME.sub("_", f"{source.date}-{source.backend}-{source.job}")
        path = data_folder() / "decks" / f"{name}.json"
        write_deck(path, deck)
        return deck, path


def _status_of(job: Any) -> str:
    """On seeing that a job failed, the client fetches its results too, which IBM may refuse."""
    try:
        return str(job.status())
    except Exception:
        if job._status == job.ERROR:  # private: every public way to the status may ask IBM again
            return str(job.ERROR)
        raise


def _fetch_counts(job: Any, blank: Deck) -> list[Array]:
    """For each circuit of the deck, how often each number was read."""
    piles = [pile for stack in blank.stacks for pile in stack.counts]
    # For each circuit, the number that each of its shots read.
    shots = [result.join_data().array.ravel() for result in job.result() or ()]
    if len(shots) != len(piles) or any(numbers.size == 0 for numbers in shots):
        raise JobGone(f"The job finished, but IBM returned no shots. {SEND_ANEW}")
    counts = []
    for numbers, pile in zip(shots, piles, strict=True):
        if numbers.max() >= len(pile):
            raise JobGone(f"The shots that IBM returned do not fit the circuits. {SEND_ANEW}")
        counts.append(np.bincount(numbers, minlength=len(pile)))
    return counts


# Sending


def send(account: Account, draft: Draft, note: Note) -> SentJob:
    circuits = QISKIT.call(lambda: _transpile(draft))
    tag = f"antiquiz-{secrets.token_hex(8)}"
    today = datetime.now(UTC).date().isoformat()
    place = draft.place
    source = Source(place.device.name, place.hardware, qubits=place.qubits, date=today)
    record = JobRecord(tag, account.crn, draft.shots, replace(draft.deck, source=source))
    require_writable(data_folder() / "decks" / tag)  # or the shots could not be saved
    record.save(job_id="")
    try:
        job = account.ask(SENDING, lambda: _submit(draft, circuits, tag), timeouts=2)
    except DeviceError as error:
        job = _recover_from_failed_sending(account, record, error)
    return _without_copies(account, record, job, note)


def _transpile(draft: Draft) -> list[Any]:
    from ..circuits import transpiled

    return transpiled(draft.plans, draft.place.device.target, draft.place.qubits)


def _submit(draft: Draft, circuits: list[Any], tag: str) -> Any:
    """The client's object for the new job. The tag finds it again if IBM's answer is lost."""
    sampler = load_client().Sampler(mode=draft.place.device)
    sampler.options.environment.job_tags = ["antiquiz", tag]
    sampler.options.max_execution_time = draft.cap
    without_parameters = [(circuit,) for circuit in circuits]
    being_sent.add(tag)
    try:
        return sampler.run(without_parameters, shots=draft.shots)
    finally:
        being_sent.discard(tag)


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
        job = account.ask(FINDING, lambda: account.service.job(job_id))
    else:
        job = _find_by_tag(account, record)
    if job is None:
        record.delete()
        return None
    return _without_copies(account, record, job, note)


def _jobs_tagged(account: Account, tag: str) -> list[Any]:
    """Oldest first. The client sends a job again after a server error, so there may be copies."""

    def search() -> Any:
        return account.service.jobs(job_tags=[tag], descending=False, include_mocks=True)

    return [job for job in account.ask(FINDING, search) if job.tags and tag in job.tags]


def _find_by_tag(account: Account, record: JobRecord) -> Any:
    """The record's oldest job, or None if IBM says that there is none."""
    may_yet_arrive = record.tag in being_sent
    try:
        jobs = _jobs_tagged(account, record.tag)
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


def _without_copies(account: Account, record: JobRecord, job: Any, note: Note) -> SentJob:
    """Record the copy that is furthest along, or the oldest of those, and cancel the others."""
    record.save(job.job_id())
    kept = SentJob(account, record, job)
    try:
        copies = [SentJob(account, record, copy) for copy in _jobs_tagged(account, record.tag)]
        if len(copies) > 1:
            kept = max(copies, key=lambda copy: PROGRESS.get(copy.status(), 0))
            record.save(kept.job.job_id())
            _cancel_copies([copy for copy in copies if copy is not kept], note)
    except DeviceError as error:
        note(
            f"We cannot tell whether IBM holds copies of the job, which would use up quota. {error}"
            f" At {PLATFORM}, cancel any job with the tag {record.tag} but {kept.job.job_id()}."
        )
    return kept


def _cancel_copies(copies: list[SentJob], note: Note) -> None:
    for copy in copies:
        if copy.status() == "CANCELLED":
            continue
        news = f"IBM got the job more than once. The copy {copy.job.job_id()}"
        if copy.cancel():
            note(f"{news} is cancelled.")
        else:
            note(f"{news} has ended already, and any time that it took counts against your quota.")
