"""The record of a job that was sent and not yet collected: all that a later start needs to finish it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError, NewerFormat
from ...formats.files import data_folder, read_record, set_aside, write_record
from ..deck import Deck
from ..deckfile import LARGEST, deck_from, deck_record


@dataclass(frozen=True)
class Order:
    """`deck` has no shots yet; its source has the job's id once IBM has given one."""

    tag: str
    instance: str
    shots: int
    deck: Deck

    @property
    def path(self) -> Path:
        return data_folder() / "jobs" / f"{self.tag}.json"

    def save(self) -> None:
        content = {"instance": self.instance, "shots": self.shots, **deck_record(self.deck)}
        write_record(self.path, "job", content, indent=None)

    def forget(self) -> None:
        with suppress(OSError):
            self.path.unlink()


def open_orders(warn: Callable[[str], None]) -> list[Order]:
    orders = []
    for path in sorted((data_folder() / "jobs").glob("*.json")):
        try:
            record = read_record(path, "job", LARGEST)
            orders.append(
                Order(path.stem, str(record["instance"]), int(record["shots"]), deck_from(record))
            )
        except NewerFormat as error:
            warn(f"{path} {error}")
        except (InputError, LookupError, TypeError, ValueError):
            warn(
                f"The record of a job is damaged, and is kept as {set_aside(path)}. The job's tag is {path.stem}."
            )
    return orders
