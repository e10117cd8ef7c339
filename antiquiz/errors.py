"""Failures that a user can do something about. Each message names the cause and the remedy."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class AntiquizError(Exception):
    exit_code = 1


class InputError(AntiquizError, ValueError):
    """A value or a file is not usable."""

    exit_code = 2


class WrongType(InputError, TypeError):
    """A value is of the wrong kind, such as a name where a Game belongs."""


class ReadOnly(InputError, AttributeError):
    """A program tried to change the rules of a finished Game."""


class Damaged(InputError):
    """A file was cut short or changed, and cannot be read."""


class NewerFormat(InputError):
    """A file was written by a later release."""


class OutOfShots(InputError):
    """A deck has no shots, or none left, for what is asked."""


class DeviceError(AntiquizError):
    """A simulator or a quantum computer gave no shots."""


class TooBig(DeviceError):
    """The job is past the quota or IBM's limit. `shots` of each circuit would fit; it may be 0."""

    def __init__(self, reason: str, shots: int) -> None:
        super().__init__(reason)
        self.shots = shots


class DiskError(AntiquizError):
    """A file could not be written."""


class FileInUse(DiskError):
    """Another program holds a file open, and the system will not let us replace it."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` (a file, a line, an entry) in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


def one_line(text: str) -> str:
    """Without line breaks, and without characters that would act on a terminal."""
    joined = " ".join(text.split())
    return "".join(letter for letter in joined if letter.isprintable())


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A question that offers the known word most like this one, or "" if none is close."""
    close = get_close_matches(word.lower(), list(known), n=1)
    if not close:
        return ""
    return f'Did you mean "{close[0]}"?'


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for a misspelt word."""
    names = list(known)
    return did_you_mean(word, names) or f"Use one of: {', '.join(names)}."


def require_range(what: str, value: int, low: int, high: int) -> int:
    if not low <= value <= high:
        raise InputError(f"{what} must be from {low:,} to {high:,}, not {value:,}.")
    return value
