"""From a number, a code, a file or the date to a puzzle, and which puzzle comes next."""

import os
from datetime import date
from pathlib import Path

from ..errors import InputError
from .endless import daily_code, endless_puzzle, fresh_code, is_code
from .posing import puzzle_from_file
from .puzzle import Puzzle, key_of, read_puzzle, shipped_files, shipped_keys
from .stars import Stars


def shipped_puzzles() -> list[Puzzle]:
    return [read_puzzle(path, str(number)) for number, path in enumerate(shipped_files(), 1)]


def find_puzzle(text: str) -> Puzzle:
    """`text` is a puzzle's number, a code, "daily", "new" for a fresh code, or else a file."""
    text = text.strip()
    if text.lower() == "daily":
        return endless_puzzle(daily_code(date.today()))
    if text.lower() == "new":
        return endless_puzzle(fresh_code())
    if is_code(text):
        return endless_puzzle(text)

    files = shipped_files()
    for number, path in enumerate(files, 1):
        if text.lstrip("0") == str(number):
            return read_puzzle(path, str(number))
    file = os.path.expanduser(text)
    if os.path.isfile(file):
        return puzzle_from_file(Path(file))
    raise InputError(
        f'There is no puzzle "{text[:100]}". Give a number from 1 to {len(files)}, daily, new, a '
        "game file, or a code like WEEK3: 4 to 6 letters and digits, with a letter first and at "
        "least one digit."
    )


def next_puzzle(stars: Stars, after: Puzzle | None = None) -> Puzzle:
    """The next shipped puzzle with no stars and an unseen answer, if any. Else an endless one."""
    if after and after.is_endless:  # whoever plays endless puzzles wants another
        return endless_puzzle(fresh_code())
    numbered = list(enumerate(shipped_files(), 1))
    keys = shipped_keys()
    if after and after.key in keys:
        place = keys.index(after.key)
        numbered = numbered[place + 1 :] + numbered[:place]
    for number, path in numbered:
        if stars.is_unsolved(key_of(path)):
            return read_puzzle(path, str(number))
    return endless_puzzle(fresh_code())
