"""When a file of the user's may be replaced, and how two running copies take turns at one."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TypeVar

from ..errors import FileInUse, InputError, NewerFormat
from .disk import data_folder

LOCK_SECONDS = 10

Content = TypeVar("Content")


def require_replaceable(
    path: Path,
    kind: str,
    read: Callable[[Path], Content],
    remedy: str = "Choose another name, or delete it.",
) -> Content | None:
    """The one rule for replacing: the file must read, whole, as one of ours of this kind.

    `read` raises InputError if it does not. What it returns is passed on, for the caller to merge
    with. None means that there is no file, or an empty one.
    """
    if not os.path.exists(path) or (path.is_file() and path.stat().st_size == 0):
        return None
    refusal = f"{path} is not {kind}, and would be lost. {remedy}"
    if not path.is_file():  # reading a pipe would wait for ever
        raise InputError(refusal)
    try:
        return read(path)
    except NewerFormat:
        raise
    except InputError as error:
        if isinstance(error.__cause__, OSError):  # it may well be ours, but cannot be opened
            raise
        raise InputError(refusal) from None


@contextmanager
def locked(name: str = "files") -> Iterator[None]:
    """Read, merge and write in here, and no other copy of antiquiz can write in between.

    The lock lies in the data folder, so that none is left among the user's files.
    """
    from filelock import FileLock, SoftFileLock, Timeout  # here, to save start-up time

    path = data_folder() / f"{name}.lock"
    # Some network drives have no locks. There, a file that exists stands for one.
    locks = [FileLock(path, LOCK_SECONDS), SoftFileLock(f"{path}.held", LOCK_SECONDS)]
    with ExitStack() as held:
        for lock in locks:
            try:
                held.enter_context(lock)
                break
            except Timeout:
                raise FileInUse(f"Another antiquiz is holding {path}. Try again.") from None
            except OSError:
                continue  # with no data folder at all, a student can still save a hand-in
        yield
