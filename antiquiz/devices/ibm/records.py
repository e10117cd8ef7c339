"""The record of a job that is not collected yet: all that a later start needs to finish it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from ...errors import InputError, NewerFormat
from ...formats.files import data_folder, read_record, set_aside, write_record
from ..deck import Deck, Request
from ..deckfile import LARGEST_MEGABYTES, deck_from_json, deck_to_json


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
