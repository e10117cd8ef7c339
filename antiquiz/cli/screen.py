"""Refuses to open the app where nobody could see it, or quit it."""

import os
import sys

from ..errors import InputError
from ..plain.keyboard import in_a_notebook_cell
from ..plain.terminal import warn

IN_A_NOTEBOOK = (
    "The app needs a terminal, and a notebook's cell cannot pass keys on to it. "
    "In a notebook, write `import antiquiz as aq` and call its functions, such as aq.solve. "
    "To play, run antiquiz in a terminal. JupyterLab has one under File > New > Terminal."
)
NO_TERMINAL = "The app needs a terminal, and there is none here. Add --plain for lines of text."


def require_terminal(notes: list[str]) -> None:
    """If the app cannot open, the `notes` that were waiting for it are printed instead."""
    obstacle = _obstacle()
    if obstacle is None:
        return
    for note in notes:
        warn(note)
    raise InputError(obstacle)


def _obstacle() -> str | None:
    """Why the app cannot open here, and what to do instead."""
    if in_a_notebook_cell():  # first, because --plain would be bad advice there
        return IN_A_NOTEBOOK
    all_terminals = sys.stdin.isatty() and sys.stdout.isatty() and sys.stderr.isatty()
    if not all_terminals or os.environ.get("TERM") == "dumb":
        return NO_TERMINAL
    encoding = sys.stderr.encoding
    if not encoding.lower().startswith("utf"):
        return f"The app needs a UTF-8 terminal, and this one is {encoding}. Add --plain."
    return None
