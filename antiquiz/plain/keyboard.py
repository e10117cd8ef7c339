"""Tells a terminal that somebody can type into from the one that `!antiquiz` gets in a notebook.

To the system both are terminals. The environment cannot settle it either, since a real terminal
that a kernel starts inherits all of the kernel's variables. So where those are set, we ask the
terminal what it is. A real one answers, and a notebook's cell does not.
"""

import os
import select
import sys
from functools import cache

# IPython's kernel sets these for the commands that it runs, whichever editor started it.
KERNEL_SETTINGS = {"CLICOLOR_FORCE": "1", "GIT_PAGER": "cat", "PAGER": "cat"}
# The VT100's request for "device attributes". An answer looks like ESC [ ? 1 ; 2 c.
WHAT_ARE_YOU = b"\x1b[c"
END_OF_ANSWER = b"c"
SECONDS_TO_ANSWER = 1


@cache
def in_a_notebook_cell() -> bool:
    """Is standard input the terminal of a notebook's cell? A pipe or a file never is."""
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
