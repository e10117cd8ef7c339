"""The app's end of a terminal on Linux or macOS.

Whatever bytes or signals arrive, the app goes on, or it ends and leaves the terminal as it was.
Textual's driver alone fails at a byte that is not UTF-8, leaves the terminal raw after a signal,
reads a closed terminal for ever, and starts a second reader after SIGCONT.
"""

import codecs
import os
import re
import select
import signal
import termios
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from textual import events
from textual._xterm_parser import BRACKETED_PASTE_END, XTermParser
from textual.drivers.linux_driver import LinuxDriver
from textual.message import Message
from textual.messages import InBandWindowResize

from .keys import QUIT_KEYS, shortcut_in_latin

ENDING_SIGNALS = (
    signal.SIGHUP,
    signal.SIGINT,
    signal.SIGQUIT,
    signal.SIGTERM,
    signal.SIGABRT,
    signal.SIGALRM,
    signal.SIGUSR1,
    signal.SIGUSR2,
    signal.SIGXCPU,
)
# How long the app gets to end in order. It needs less if there is no terminal left to restore.
SECONDS_TO_END = 5
SECONDS_WITHOUT_A_TERMINAL = 1
SECONDS_BETWEEN_LOOKS = 0.1
LONGEST_PAUSE_IN_A_PASTE = 2
# sys.stdin and its fellows are Textual's stand-ins while the app runs, so we go by the numbers.
STDERR = 2
STANDARD_STREAMS = (0, 1, STDERR)
# The button, the column and the row are one byte each, whatever that means in UTF-8.
OLD_MOUSE_REPORT = re.compile(rb"\x1b\[M...", re.DOTALL)
AS_A_SHELL_EXPECTS = (
    b"\x1b[?1000l\x1b[?1003l\x1b[?1015l\x1b[?1006l"  # no reports of the mouse,
    b"\x1b[?1004l\x1b[?2004l\x1b[<u"  # nor of the focus, of pastes, or of keys in kitty's way
    b"\x1b[?7h\x1b[?1049l\x1b[?25h"  # lines wrap, on the usual screen, with a cursor
)


class Reader:
    """Turns bytes into keys and mouse events, and drops those that make no sense."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="ignore")
        self._parser = XTermParser()
        self._last_heard = time.monotonic()

    def read(self, data: bytes) -> Iterator[Message]:
        self._last_heard = time.monotonic()
        for character in self._decoder.decode(OLD_MOUSE_REPORT.sub(b"", data)):
            try:
                found = list(self._parser.feed(character))
            except (ValueError, ArithmeticError):  # such as a key whose number is no character
                self._parser = XTermParser()
                continue
            for message in found:
                # SIGWINCH tells the size. Stray bytes could name one that fills the memory.
                if not isinstance(message, events.Resize | InBandWindowResize):
                    yield message

    def silence(self) -> Iterator[Message]:
        """Only a silence tells Esc from the start of a sequence, or that a paste was cut off."""
        yield from self._parser.tick()
        if time.monotonic() - self._last_heard > LONGEST_PAUSE_IN_A_PASTE:
            yield from self.read(BRACKETED_PASTE_END.encode())


class Terminal(LinuxDriver):
    """For a process that ends when the app does.

    After a signal the return code is 128 plus its number, as in a shell. A terminal that has gone
    counts as SIGHUP.
    """

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._settings = termios.tcgetattr(self.fileno)
        for number in ENDING_SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:  # whoever started us may want it ignored
                signal.signal(number, lambda number, _: self._end(number, SECONDS_TO_END))
        # Textual's handler stops us too late if SIGCONT follows at once, and then for good.
        signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        # Through the loop, since a plain handler could interrupt a write and then wait for it.
        self._loop.add_signal_handler(signal.SIGCONT, self._carry_on)

    # Input

    def run_input_thread(self) -> None:
        reader = Reader()
        while not self.exit_event.is_set():
            ready, _, _ = select.select([self.fileno], [], [], SECONDS_BETWEEN_LOOKS)
            if not ready:
                messages = reader.silence()
            elif data := self._waiting_bytes():
                messages = reader.read(data)
            else:
                self._hang_up()
                return
            for message in messages:
                if isinstance(message, events.Key) and shortcut_in_latin(message).key in QUIT_KEYS:
                    self._exit_at_the_latest(SECONDS_TO_END, 128 + signal.SIGINT)
                self.process_message(message)

    def _waiting_bytes(self) -> bytes:
        """There are none if the terminal has been closed."""
        try:
            return os.read(self.fileno, 4096)
        except OSError:
            return b""

    # After a stop

    def _carry_on(self) -> None:
        """A shell may have had the terminal meanwhile, so it is set up and painted afresh."""
        if not self._app.is_running:
            return
        with suppress(termios.error):
            termios.tcdrain(self.fileno)  # in the background, this stops us until `fg`
        self.suspend_application_mode()
        self.resume_application_mode()
        self._app.refresh()

    # Ending

    def _hang_up(self) -> None:
        """Writing to a closed terminal fails, and Textual could not end in order after that."""
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in STANDARD_STREAMS:
            os.dup2(nowhere, stream)
        self._end(signal.SIGHUP, SECONDS_WITHOUT_A_TERMINAL)

    def _end(self, number: int, seconds: float) -> None:
        code = 128 + number
        self._exit_at_the_latest(seconds, code)
        with suppress(RuntimeError):  # the app has ended already
            self._loop.call_soon_threadsafe(lambda: self._app.exit(return_code=code))

    def _exit_at_the_latest(self, seconds: float, code: int) -> None:
        deadline = threading.Timer(seconds, self._exit_at_once, args=[code])
        deadline.daemon = True
        deadline.start()

    def _exit_at_once(self, code: int) -> None:
        """For an app that is stuck. Files are written atomically, so none is left half done."""
        with suppress(OSError, termios.error):
            termios.tcsetattr(self.fileno, termios.TCSANOW, self._settings)
            _, has_room, _ = select.select([], [STDERR], [], SECONDS_BETWEEN_LOOKS)
            if has_room:
                os.write(STDERR, AS_A_SHELL_EXPECTS)
        os._exit(code)
