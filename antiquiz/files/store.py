"""A small file in the data folder that several running copies may change at once."""

from collections.abc import Callable
from typing import Any

from ..errors import DiskError, FileInUse, InputError, NewerFormat
from .disk import data_folder, read_record, set_aside, write_record
from .replacing import locked


class Store:
    """What a learner has achieved. Trouble with the file never stops them.

    Each kind of trouble goes to `warn` once, and changes are then kept until the program ends.
    A subclass says what the file holds, in `_take` and `_content`.
    """

    kind: str
    """The name of the file and of its format, which messages use too: "progress"."""
    afresh: str
    """What follows from a damaged file, in words: "the course starts afresh"."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.path = data_folder() / f"{self.kind}.json"
        self._unsaved: list[Callable[[], None]] = []
        self._warn = warn
        self._warned: set[str] = set()
        self._read()

    def _take(self, record: dict[str, Any]) -> bool:
        """Take over what the file holds. If it is damaged, take nothing and return False."""
        raise NotImplementedError

    def _content(self) -> dict[str, Any]:
        """What the file should hold."""
        raise NotImplementedError

    def _change(self, change: Callable[[], None]) -> None:
        """Read, change and write under a lock, so that two running copies lose nothing.

        `change` is called more than once, so repeating it must do no harm.
        """
        change()  # at once, so that it holds even if the file cannot be reached
        self._unsaved.append(change)
        try:
            with locked(self.kind):
                may_replace = self._read()
                for unsaved in self._unsaved:
                    unsaved()  # again, on top of whatever another copy has saved
                if may_replace:
                    write_record(self.path, self.kind, self._content())
                    self._unsaved.clear()
        except FileInUse as error:
            self._warn_once(f"{self.kind.capitalize()} is not saved yet: {error}")
        except DiskError:
            problem = f"{self.kind.capitalize()} cannot be saved in {self.path.parent}."
            self._warn_once(f"{problem} Set ANTIQUIZ_HOME to a folder of yours.")

    def _read(self) -> bool:
        """Take what the file holds, and say whether the file may be replaced."""
        try:
            record = read_record(self.path, self.kind)
        except InputError as error:
            return self._handle_unreadable(error)
        if not self._take(record):
            return self._set_damaged_aside()
        return True

    def _handle_unreadable(self, error: InputError) -> bool:
        """Say whether the file may be replaced."""
        if isinstance(error.__cause__, FileNotFoundError | NotADirectoryError):
            return True  # there is no file yet
        if isinstance(error, NewerFormat) or isinstance(error.__cause__, OSError):
            result = "It is left alone, and new progress is not saved."
            self._warn_once(f"{self.path} {error} {result}")
            return False
        return self._set_damaged_aside()

    def _set_damaged_aside(self) -> bool:
        """Say whether the file could be moved out of the way."""
        kept = set_aside(self.path)
        result = f"It is kept as {kept}, and {self.afresh}."
        self._warn_once(f"Your {self.kind} file is damaged. {result}")
        return kept != self.path

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self._warn(message)
