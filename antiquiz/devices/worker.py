"""The one way to Qiskit and IBM's client: whether they are installed, and the threads they run on.

Qiskit crashes if the thread that imported it has ended, and IBM's client can hang for good.
Neither may hold up the screen or the exit. So all their work goes to daemon threads that never end.

Where they are missing, as in a browser, no thread may start either. So ask `installed`, or call
`require_installed`, before giving a worker its first piece of work.
"""

import math
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from importlib.util import find_spec
from queue import SimpleQueue
from typing import Any, TypeVar

from ..errors import DeviceError

T = TypeVar("T")
WorkQueue = SimpleQueue[tuple[Callable[[], Any], Future[Any]]]

WAIT_SECONDS = 0.2
"""A caller waits in short stretches, because Ctrl-C cannot interrupt a wait on Windows."""

# The modules that each kind of work needs.
CIRCUITS = ("qiskit",)
AER = ("qiskit", "qiskit_aer")
SNAPSHOTS = ("qiskit", "qiskit_aer", "qiskit_ibm_runtime")
HARDWARE = ("qiskit", "qiskit_ibm_runtime")


def installed(modules: tuple[str, ...]) -> bool:
    """This imports none of them."""
    return all(find_spec(module) for module in modules)


def require_installed(modules: tuple[str, ...], work: str) -> None:
    """`work` is what needs them, as the subject of a sentence."""
    missing = [module.replace("_", "-") for module in modules if not find_spec(module)]
    if missing:
        raise DeviceError(
            f"{work} needs Qiskit, and this Python lacks {', '.join(missing)}. "
            "A full installation of antiquiz has all of Qiskit."
        )


class Worker:
    """One thread that does the work given to it, in order. It starts with the first piece."""

    unfinished: set[Future[Any]] = set()
    """Work in progress on any worker. Python must not shut down while there is some."""

    def __init__(self) -> None:
        self._start_without_thread()
        if hasattr(os, "register_at_fork"):
            # A program that forks, as `multiprocessing` does, leaves the thread in its parent.
            os.register_at_fork(after_in_child=self._start_without_thread)

    def _start_without_thread(self) -> None:
        self._queue: WorkQueue | None = None
        self._lock = threading.Lock()

    def submit(self, work: Callable[[], T]) -> Future[T]:
        """Queue the work, without waiting for it."""
        future: Future[T] = Future()
        Worker.unfinished.add(future)
        future.add_done_callback(Worker.unfinished.discard)
        with self._lock:
            if self._queue is None:
                self._queue = SimpleQueue()
                thread = threading.Thread(target=_serve, args=(self._queue,), daemon=True)
                thread.start()
            self._queue.put((work, future))
        return future

    def call(self, work: Callable[[], T], timeout: float = math.inf) -> T:
        """Wait for the work's result. After `timeout` seconds, raise TimeoutError."""
        future = self.submit(work)
        started = time.monotonic()
        while True:
            wait([future], timeout=WAIT_SECONDS)
            if future.done():
                return future.result()
            if time.monotonic() - started > timeout:
                future.cancel()
                with self._lock:
                    self._queue = None  # a stuck thread cannot be stopped, so it is left behind
                raise TimeoutError


def _serve(queue: WorkQueue) -> None:
    while True:
        work, future = queue.get()
        still_wanted = future.set_running_or_notify_cancel()
        if still_wanted:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)


QISKIT = Worker()
"""Imports Qiskit, builds circuits and simulates them."""
NETWORK = Worker()
"""Talks to IBM, once QISKIT has done the imports."""
