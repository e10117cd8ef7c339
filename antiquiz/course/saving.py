"""Saving a step's code as a file of the learner's own."""

import re
from itertools import count
from pathlib import Path

from rich.text import Text

from ..errors import InputError
from ..files.keeper import Keeper
from ..files.writing import write_text
from ..render.panels import GOOD
from .lesson import Step

# A name with one suffix and no folder, such as trine.py.
FILE_NAME = re.compile(r"\w[\w-]{0,59}\.\w{1,9}")


def file_name(step: Step) -> str:
    """The name that the step's `save:` gives. Empty if it has no such setting."""
    setting = step.first("save")
    if setting is None:
        return ""
    name = setting.value.strip("`")
    if not FILE_NAME.fullmatch(name):
        raise InputError(f"{setting.place}: `save` takes a file's name with no folder, like a.py.")
    if not step.code:
        raise InputError(f"{setting.place}: there is no code to save. Put some between ``` lines.")
    return name


def save_code(step: Step) -> Path:
    """Write it into the current folder. A file that is there stays: the new one gets a number."""
    wanted = Path(file_name(step)).absolute()
    code = step.code.rstrip("\n") + "\n"
    path = wanted
    numbers = count(2)
    while path.exists() or path.is_symlink():
        if _holds(path, code):
            Keeper.current.keep(path)
            return path
        path = wanted.with_stem(f"{wanted.stem}-{next(numbers)}")
    write_text(path, code)
    return path


def how_to_run(path: Path) -> Text:
    """Where the file is, and how to run it if it is a program."""
    words = Text.assemble(("Saved", f"bold {GOOD}"), f" as {Keeper.current.place(path)}")
    if path.suffix == ".py":
        words.append(f"\nRun it {Keeper.current.python()} {path.name}")
    return words


def _holds(path: Path, code: str) -> bool:
    content = code.encode()
    try:
        return path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False
