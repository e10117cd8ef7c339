"""Threads that never end.

Qiskit crashes if the thread that imported it has ended, IBM's client can hang for good, and neither may
hold up the screen or the exit. So all their work goes to long-lived daemon threads.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from queue import SimpleQueue
from typing import Any, TypeVar

T = TypeVar("T")


class Worker:
    unfinished: set[Future[Any]] = set()
    """Work in progress on any worker. Python must not be shut down under it."""

    def __init__(self) -> None:
        self._queue: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] | None = None
        self._lock = threading.Lock()

    def submit(self, work: Callable[[], T]) -> Future[T]:
        future: Future[T] = Future()
        Worker.unfinished.add(future)
        future.add_done_callback(Worker.unfinished.discard)
        with self._lock:
            if self._queue is None:
                self._queue = SimpleQueue()
                threading.Thread(target=self._serve, args=(self._queue,), daemon=True).start()
            self._queue.put((work, future))
        return future

    def call(self, work: Callable[[], T], deadline: float = float("inf")) -> T:
        """Wait for the result. Past the deadline, leave the stuck thread behind and raise TimeoutError."""
        future, start = self.submit(work), time.monotonic()
        while not wait(
            [future], timeout=0.2
        ).done:  # in slices, so that Ctrl-C gets through on Windows
            if time.monotonic() - start > deadline:
                future.cancel()
                with self._lock:
                    self._queue = None
                raise TimeoutError
        return future.result()

    @staticmethod
    def _serve(queue: SimpleQueue[tuple[Callable[[], Any], Future[Any]]]) -> None:
        while True:
            work, future = queue.get()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(work())
                except BaseException as error:
                    future.set_exception(error)


QISKIT = Worker()
"""Imports Qiskit, builds circuits and simulates them."""
NETWORK = Worker()
"""Talks to IBM, once QISKIT has done the imports."""
