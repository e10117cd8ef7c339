"""Writing a file so that nothing is lost: in a crash, by replacing, or to another running copy."""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from ..errors import DiskError, FileInUse, InputError, NewerFormat
from .folders import data_folder
from .keeper import Keeper
from .reading import IN_USE, is_in_use

SCRATCH_FILES = ".antiquiz-*.tmp"
ABANDONED_SECONDS = 60
"""No write takes this long, so a scratch file of this age was left by a program that was killed."""
LOCK_SECONDS = 10

Content = TypeVar("Content")


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    write_bytes(path, text.encode(encoding, "replace"))


def write_bytes(path: Path, data: bytes) -> None:
    """Write a file beside the target and rename it, so that nobody ever finds half a file."""
    path = Path(os.path.realpath(path))  # so that a link stays a link
    scratch = _scratch_beside(path)
    try:
        if path.exists() and not path.is_file():
            raise _unwritable(path, "it is not an ordinary file")
        path.parent.mkdir(parents=True, exist_ok=True)
        _remove_abandoned(path.parent)
        with scratch.open("xb") as file:
            _copy_permissions(path, scratch)  # before there is anything to read
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with _noticing_use(path):
            scratch.replace(path)
    except OSError as error:
        raise _unwritable(path, error.strerror) from error
    finally:
        with suppress(OSError):
            scratch.unlink()
    Keeper.current.keep(path)


def _copy_permissions(old: Path, new: Path) -> None:
    """As far as the drive has permissions. On Windows, a file takes those of its folder."""
    if os.name == "posix":
        with suppress(OSError):
            shutil.chown(new, group=old.stat().st_gid)
        with suppress(OSError):
            shutil.copymode(old, new)


@cache  # a look through 3,000 sheets takes 3 ms, which would be paid for each of them
def _remove_abandoned(folder: Path) -> None:
    for scratch in folder.glob(SCRATCH_FILES):
        with suppress(OSError):
            if time.time() - scratch.stat().st_mtime > ABANDONED_SECONDS:
                scratch.unlink()


def require_writable(path: Path) -> None:
    """Refuse a place that cannot be written to, before the work that the file is to hold."""
    if path.is_dir():
        raise _unwritable(path, "it is a folder")
    scratch = _scratch_beside(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch()
        scratch.unlink()
    except OSError as error:
        raise _unwritable(path, error.strerror) from error
    if path.is_file():
        # Any other failure does not count, since we replace the file and do not write into it.
        with suppress(OSError), _noticing_use(path):
            path.open("r+b").close()


@contextmanager
def _noticing_use(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if is_in_use(path, error, os.W_OK):
            raise FileInUse(f"{path} {IN_USE}") from error
        raise


def _scratch_beside(path: Path) -> Path:
    return path.parent / SCRATCH_FILES.replace("*", os.urandom(6).hex())


def _unwritable(path: Path, reason: str | None) -> DiskError:
    return DiskError(f"Cannot write {path} ({reason}). Choose a place that you can write to.")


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
    # The first frame writes nothing, and comes 25 ms sooner without this import.
    from filelock import FileLock, SoftFileLock, Timeout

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
