"""Standard input and output, in whatever state we find them. Results go to stdout, the rest to stderr."""

import codecs
import io
import json
import os
import re
import sys
import time
import unicodedata
from contextlib import suppress
from typing import Any

from rich.console import Console, RenderableType
from rich.text import Text

from ..formats.files import detect_encoding
from ..views.panels import Panel, printable

SPELLINGS = dict(
    zip(
        "θνπΛ°±×·²√…←→↑✓✗★●○▶█▌░▒▓─│═║",
        "theta nu pi Lambda _deg +/- x . ^2 sqrt ... <- -> ^ + x * * o > # _ - + % - | = |".split(),  # noqa: SIM905
        strict=True,
    )
)


def _respell(error: UnicodeError) -> tuple[str, int]:
    """For a letter that the output's encoding lacks."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    bare = (
        "+"
        if "\u2500" <= letter <= "\u257f"
        else unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    )
    return SPELLINGS.get(letter, bare or "?").replace("_", " "), error.start + 1


def prepare_streams() -> None:
    codecs.register_error("antiquiz", _respell)
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by the shell
            setattr(sys, name, open(os.devnull, "r" if name == "stdin" else "w"))  # noqa: SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="replace" if name == "stdin" else "antiquiz")


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


def say(*items: str | Panel) -> None:
    """Each item on lines of its own. A pipe gets sentences unbroken, for whatever reads it to wrap."""
    from ..views.plain import in_words  # NumPy, which the app's first screen does without

    STATUS.clear()
    console = _Console(highlight=False, markup=False, emoji=False)
    for item in items:
        shown: RenderableType = Text(printable(item)) if isinstance(item, str) else in_words(item)
        console.print(shown, soft_wrap=isinstance(shown, Text) and not console.is_terminal)


def say_json(result: Any) -> None:
    STATUS.clear()
    print(json.dumps(result, indent=1))


def warn(text: str) -> None:
    STATUS.clear()
    with suppress(OSError):
        print(printable(text), file=sys.stderr, flush=True)


def ask(prompt: str) -> str:
    """Raises EOFError at the end of input."""
    STATUS.clear()
    print(printable(prompt), end=" ", flush=True)
    if sys.stdin.isatty() or not hasattr(sys.stdin, "buffer"):
        line = sys.stdin.readline()
    else:  # piped text is UTF-8 or cp1252, whatever the locale says
        data = sys.stdin.buffer.readline().replace(b"\0", b"")
        line = data.decode(detect_encoding(data), "replace")
    if not line or not sys.stdin.isatty():
        print()
    if not line:
        raise EOFError
    return line.rstrip("\r\n")


def confirm(question: str) -> bool:
    """No, unless someone at a terminal says yes."""
    if not sys.stdin.isatty():
        return False
    warn(f"{question} [y/N]")
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except OSError:  # Windows calls NUL a terminal, and Textual's stand-in for stderr says the same
        return 80


class Status:
    """A line of progress: rewritten in place on a terminal, and thinned out in a log."""

    def __init__(self) -> None:
        self._shown, self._words, self._time = False, "", time.monotonic()

    def __call__(self, text: str) -> None:
        words, waited = re.sub(r"[\d,]", "", text), time.monotonic() - self._time
        if sys.stderr.isatty() and (words != self._words or waited > 0.1):
            width = _columns()
            print(f"\r\x1b[K{printable(text)[: width - 1]}", end="", file=sys.stderr, flush=True)
            self._shown = True
        elif not sys.stderr.isatty() and (words != self._words or waited > 5):
            warn(text)
        else:
            return
        self._words, self._time = words, time.monotonic()

    def if_slow(self, text: str) -> None:
        """For work that is usually over before anyone could wonder."""
        if time.monotonic() - self._time > (0.5 if sys.stderr.isatty() else 2):
            self._words = ""
            self(text)

    def clear(self) -> None:
        if self._shown:
            self._shown = False
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


STATUS = Status()
