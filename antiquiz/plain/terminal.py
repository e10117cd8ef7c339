"""Standard input and output, which may be a terminal, a pipe or closed, in any encoding.

Results go to stdout. Warnings and progress go to stderr.
"""

import codecs
import ctypes
import io
import json
import os
import re
import select
import sys
import time
import unicodedata
from contextlib import suppress
from functools import cache
from typing import Any

from rich.console import Console, RenderableType
from rich.text import Text

from ..errors import InputError
from ..files.reading import detect_encoding
from ..formulas.typed import parse_count
from ..render.panels import Panel
from ..render.phrases import printable
from ..render.plain import in_words

# How to write our signs where the output's encoding lacks them.
ASCII_SPELLINGS = {
    "Λ": "Lambda",
    "Σ": "Sum",
    "Ē": "Ebar",
    "⟨": "<",
    "⟩": ">",
    "≤": "<=",
    "≥": ">=",
    "−": "-",
    "∓": "-/+",
    "½": "(1/2)",
    "¼": "(1/4)",
    "†": "^dagger",
    "₋": "-",
    "°": " deg",
    "±": "+/-",
    "×": "x",
    "·": ".",
    "²": "^2",
    "√": "sqrt",
    "…": "...",
    "←": "<-",
    "→": "->",
    "↑": "^",
    "↓": "down",
    "✓": "+",
    "✗": "x",
    "★": "*",
    "☆": ".",
    "◆": "#",
    "●": "*",
    "○": "o",
    "▶": ">",
    "█": "#",
    "▆": "#",
    "▌": " ",
    "░": "-",
    "▒": "+",
    "▓": "%",
    "─": "-",
    "│": "|",
    "═": "=",
    "║": "|",
    **dict.fromkeys("⎡⎢⎣", "["),
    **dict.fromkeys("⎤⎥⎦", "]"),
}
SMALL_GREEK = "GREEK SMALL LETTER "
# Back to the start of the line, and erase it.
ERASE_LINE = "\r\x1b[K"
# The part of "circuit 1,200 of 4,000" that changes from one report to the next.
FIGURES = re.compile(r"[\d,]")
# IPython's kernel sets these for the commands that it runs, whichever editor started it.
KERNEL_SETTINGS = {"CLICOLOR_FORCE": "1", "GIT_PAGER": "cat", "PAGER": "cat"}
# The VT100's request for "device attributes". An answer looks like ESC [ ? 1 ; 2 c.
WHAT_ARE_YOU = b"\x1b[c"
END_OF_ANSWER = b"c"
SECONDS_TO_ANSWER = 1


def prepare_streams() -> None:
    """Make sure that no stream is missing, and that no letter can make one fail."""
    codecs.register_error("antiquiz", _respell)
    _prepare_stream("stdin", "r", errors="replace")
    _prepare_stream("stdout", "w", errors="antiquiz")
    _prepare_stream("stderr", "w", errors="antiquiz")


def _prepare_stream(name: str, mode: str, errors: str) -> None:
    stream = getattr(sys, name)
    if stream is None:  # the shell closed it
        stream = open(os.devnull, mode)  # noqa: SIM115 (it stays open until the exit)
        setattr(sys, name, stream)
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding=_encoding_for(mode), errors=errors)
        if _poses_as_a_terminal(stream):
            # Put right in the stream itself, so that Rich and Textual are not misled either.
            stream.isatty = lambda: False  # type: ignore[method-assign]


def _encoding_for(mode: str) -> str | None:
    """None keeps Python's choice. On Windows that gives files a code page, with few letters."""
    if sys.platform == "win32" and mode == "w" and not os.environ.get("PYTHONIOENCODING"):
        return "utf-8"
    return None


def _poses_as_a_terminal(stream: io.TextIOWrapper) -> bool:
    """Windows calls every character device a terminal, NUL included. Only a console has a mode."""
    if sys.platform == "win32" and stream.isatty():
        import msvcrt  # only Windows has it

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        mode = ctypes.c_ulong()
        return not ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode))
    return False


def _respell(error: UnicodeError) -> tuple[str, int]:
    """Python calls this for a letter that it cannot encode: what to write, and where to go on."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    return _in_ascii(letter), error.start + 1


def _in_ascii(letter: str) -> str:
    if letter in ASCII_SPELLINGS:
        return ASCII_SPELLINGS[letter]
    name = unicodedata.name(letter, "")
    if name.startswith("BOX DRAWINGS"):  # corners and crossings
        return "+"
    if name.startswith(SMALL_GREEK):
        return name.removeprefix(SMALL_GREEK).lower()
    letter_and_accents = unicodedata.normalize("NFKD", letter)
    without_accents = letter_and_accents.encode("ascii", "ignore").decode()
    return without_accents or "?"


# Output


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Rich would exit here by itself, with another code than ours."""
        raise BrokenPipeError


def say(*items: str | Panel) -> None:
    """Print each item on lines of its own."""
    STATUS.clear()
    console = _Console(highlight=False, markup=False, emoji=False)
    for item in items:
        shown: RenderableType
        if isinstance(item, str):
            shown = Text(printable(item))
        else:
            shown = in_words(item)
        # A pipe gets each sentence on one line, and whatever reads it can do the wrapping.
        unbroken = isinstance(shown, Text) and (shown.no_wrap or not console.is_terminal)
        console.print(shown, soft_wrap=unbroken)


def say_json(result: Any) -> None:
    STATUS.clear()
    print(json.dumps(result, indent=1))


def warn(text: str) -> None:
    STATUS.clear()
    with suppress(OSError):
        print(printable(text), file=sys.stderr, flush=True)


# Input


def ask(prompt: str) -> str:
    """The next line of input. Raises EOFError if there is none."""
    STATUS.clear()
    if nobody_can_type():
        remedy = "Run antiquiz in a terminal, or pipe the lines in."
        raise InputError(f"A notebook's cell cannot pass on what you type. {remedy}")
    print(printable(prompt), end=" ", flush=True)
    line = _read_line()
    if not line or not sys.stdin.isatty():
        print()  # nobody's Enter has ended the prompt's line
    if not line:
        raise EOFError
    return line.rstrip("\r\n")


def _read_line() -> str:
    if sys.stdin.isatty() or not hasattr(sys.stdin, "buffer"):
        return sys.stdin.readline()
    # Piped text need not be in the locale's encoding. The zeros come from UTF-16.
    data = sys.stdin.buffer.readline().replace(b"\0", b"")
    return data.decode(detect_encoding(data), "replace")


def someone_can_answer() -> bool:
    return sys.stdin.isatty() and not nobody_can_type()


def confirm(question: str) -> bool:
    """No, unless someone at a terminal says yes."""
    if not someone_can_answer():
        return False
    warn(f"{question} [y/N]")
    reply = sys.stdin.readline().strip().lower()
    return reply in ("y", "yes")


def choose(question: str, options: list[str]) -> int:
    """The place of the option that is chosen. It asks on stderr, so that --json stays clean."""
    numbered = [f"  {number} {option}" for number, option in enumerate(options, 1)]
    warn("\n".join([question, *numbered, "Type a number:"]))
    while True:
        line = sys.stdin.readline()
        if not line:
            raise InputError("Nothing was chosen, so nothing was done.")
        try:
            return parse_count(line.strip(), "The choice", 1, len(options)) - 1
        except InputError as error:
            warn(str(error))


# A notebook's cell


@cache
def in_a_notebook_cell() -> bool:
    """Is standard input the terminal of a notebook's cell? A pipe or a file never is.

    To the system, `!antiquiz` there has a terminal like any other. The environment cannot settle it
    either, since a real terminal that a kernel starts inherits all of the kernel's variables. So
    where those are set, we ask the terminal what it is. A real one answers, and a cell does not.
    """
    if not sys.stdin.isatty() or not _started_from_a_kernel():
        return False
    try:
        return _is_silent(sys.stdin.fileno())
    except OSError:  # we could not ask, so there is no reason to refuse
        return False


def nobody_can_type() -> bool:
    """Whether a prompt would wait for ever. Colab may pass typed lines on, so it is let be."""
    return "COLAB_RELEASE_TAG" not in os.environ and in_a_notebook_cell()


def _started_from_a_kernel() -> bool:
    if "JPY_PARENT_PID" in os.environ:  # Jupyter sets this for a kernel of any language
        return True
    return all(os.environ.get(name) == value for name, value in KERNEL_SETTINGS.items())


def _is_silent(terminal: int) -> bool:
    if sys.platform == "win32":  # there, a cell's commands get pipes
        return False
    # Windows lacks these two.
    import termios
    import tty

    settings = termios.tcgetattr(terminal)
    try:
        tty.setcbreak(terminal, termios.TCSANOW)  # the answer is not shown, and needs no Enter
        os.write(terminal, WHAT_ARE_YOU)
        return not _read_answer(terminal)
    finally:
        termios.tcsetattr(terminal, termios.TCSANOW, settings)


def _read_answer(terminal: int) -> bytes:
    """All of it, so that none of it is later taken for keys."""
    answer = b""
    while not answer.endswith(END_OF_ANSWER):
        ready, _, _ = select.select([terminal], [], [], SECONDS_TO_ANSWER)
        if not ready:
            break
        letter = os.read(terminal, 1)
        if not letter:  # the terminal was closed
            break
        answer += letter
    return answer


# Progress


class StatusLine:
    """Shows progress. A terminal gets one line that is rewritten, and a file gets a few lines."""

    def __init__(self) -> None:
        self._on_screen = False
        self._last_words = ""
        self._last_time = time.monotonic()

    def __call__(self, text: str) -> None:
        """New words are shown at once. If only the figures have changed, some time must pass."""
        words = FIGURES.sub("", text)
        pause = 0.1 if sys.stderr.isatty() else 5
        if words != self._last_words or self._seconds_silent() > pause:
            self._show(text)

    def if_slow(self, text: str) -> None:
        """For work that is usually quick: show nothing until the user has had to wait."""
        patience = 0.5 if sys.stderr.isatty() else 2
        if self._seconds_silent() > patience:
            self._show(text)

    def clear(self) -> None:
        if self._on_screen:
            self._on_screen = False
            print(ERASE_LINE, end="", file=sys.stderr, flush=True)

    def _seconds_silent(self) -> float:
        return time.monotonic() - self._last_time

    def _show(self, text: str) -> None:
        if sys.stderr.isatty():
            line = printable(text)[: _terminal_width() - 1]
            print(ERASE_LINE + line, end="", file=sys.stderr, flush=True)
            self._on_screen = True
        else:
            warn(text)
        self._last_words = FIGURES.sub("", text)
        self._last_time = time.monotonic()


def _terminal_width() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):  # Textual's stand-in for stderr only claims to be a terminal
        return 80


STATUS = StatusLine()
