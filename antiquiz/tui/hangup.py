"""Ends the app when a signal says so, or when its terminal has gone.

Textual does neither. A signal would leave the terminal raw and reporting the mouse, and a closed
terminal would be read again and again, for ever.
"""

import asyncio
import os
import select
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any

from textual.app import App

# How long the app gets to end in order. It needs less if there is no terminal left to restore.
SECONDS_AFTER_A_SIGNAL = 5
SECONDS_WITHOUT_A_TERMINAL = 1
# sys.stdin and its fellows are Textual's stand-ins while the app runs, so we go by the numbers.
STDIN = 0
STANDARD_STREAMS = (0, 1, 2)


def watch_terminal(app: App[Any]) -> None:
    """Call this once, from `on_mount`, in a process that ends when the app does.

    The app's return code is 128 plus the signal's number, as in a shell. A terminal that has gone
    counts as SIGHUP. Nothing here runs until one of these happens.
    """
    if sys.platform == "win32" or app.is_headless:
        return
    if threading.current_thread() is not threading.main_thread():  # it alone may handle signals
        return
    loop = asyncio.get_running_loop()

    def end(number: int, seconds: float) -> None:
        code = 128 + number
        _exit_at_the_latest(seconds, code)
        with suppress(RuntimeError):  # the app has ended already
            loop.call_soon_threadsafe(lambda: app.exit(return_code=code))

    def on_signal(number: int, _frame: FrameType | None) -> None:
        end(number, SECONDS_AFTER_A_SIGNAL)

    def on_hangup() -> None:
        _disconnect_streams()
        end(signal.SIGHUP, SECONDS_WITHOUT_A_TERMINAL)

    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:  # whoever started us may want it ignored
            signal.signal(number, on_signal)
    threading.Thread(target=_wait_for_hangup, args=[on_hangup], daemon=True).start()


def _wait_for_hangup(on_hangup: Callable[[], None]) -> None:
    """Sleep until the other end of the terminal is closed. Keys do not wake this."""
    watcher = select.poll()
    watcher.register(STDIN, select.POLLHUP)
    _, event = watcher.poll()[0]
    if not event & select.POLLNVAL:  # a system's way to say that it cannot watch this device
        on_hangup()


def _disconnect_streams() -> None:
    """Writing to a closed terminal fails, and Textual could not end in order after that."""
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in STANDARD_STREAMS:
        os.dup2(nowhere, stream)


def _exit_at_the_latest(seconds: float, code: int) -> None:
    """For an app that is stuck. Files are written atomically, so none is left half done."""
    deadline = threading.Timer(seconds, os._exit, args=[code])
    deadline.daemon = True
    deadline.start()
