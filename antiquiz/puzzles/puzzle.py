"""A puzzle, and its file: a game file with a few texts, and with states given by their angles."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..core.game import Game
from ..core.values import finite_real
from ..errors import InputError, located
from ..files.folders import shipped_lessons
from ..files.gamefile import game_from_data
from ..files.reading import read_text
from ..files.records import require_version
from ..files.tomlfile import read_toml


@dataclass(frozen=True)
class Puzzle:
    key: str
    """The name under which its stars are saved."""
    label: str
    """What finds it again: its number, or its code."""
    title: str
    story: str
    tip: str
    game: Game
    why: str = ""
    """Shown after the commit, with places such as {best} filled in. An endless puzzle has none."""
    answer_is: tuple[str, ...] = ()
    """The kinds of obvious try that are right here, because that is the puzzle's point."""


def shipped_files() -> list[Path]:
    """In teaching order, which the numbers in front of their names give."""
    folder = shipped_lessons() / "puzzles"
    return sorted(folder.glob("[0-9]*.toml"))


def key_of(path: Path) -> str:
    """07-two-bases.toml has its stars under "two-bases", so that renumbering loses none."""
    _, _, name = path.stem.partition("-")
    return name


def shipped_keys() -> list[str]:
    return [key_of(path) for path in shipped_files()]


def read_puzzle(path: Path, number: int) -> Puzzle:
    with located(str(path)):
        data = read_toml(read_text(path))
        require_version(data.get("version"))
        title = _take_text(data, "title")
        story = _take_text(data, "story")
        tip = _take_text(data, "tip")
        why = _take_text(data, "why")
        answer_is = data.pop("answer_is", [])
        if not isinstance(answer_is, list):
            raise InputError('write `answer_is` as a list, like ["standard"].')
        game = game_on_circle(data, title)
    return Puzzle(key_of(path), str(number), title, story, tip, game, why, tuple(answer_is))


def _take_text(data: dict[str, Any], key: str) -> str:
    """Remove a text from the data, and give it as one line for a screen to wrap."""
    text = data.pop(key, None)
    if not isinstance(text, str) or not text.strip():
        raise InputError(f"`{key}` is missing. Add it, as text in quotes.")
    return " ".join(text.split())


def game_on_circle(data: dict[str, Any], name: str) -> Game:
    """Read the keys of a game file, in which each input has an `angle` and perhaps a `length`."""
    entries = data.get("inputs")
    if not isinstance(entries, list):
        raise InputError("needs a list of `inputs`.")
    inputs = [_with_bloch_vector(entry) for entry in entries]
    return game_from_data(data | {"inputs": inputs}, name, exclude=None)


def _with_bloch_vector(entry: object) -> dict[str, Any]:
    if not isinstance(entry, dict) or "angle" not in entry:
        raise InputError("every input needs an `angle`, in degrees clockwise from the top.")
    converted = dict(entry)
    angle = math.radians(finite_real(converted.pop("angle"), "`angle`"))
    length = finite_real(converted.pop("length", 1), "`length`")
    converted["bloch"] = [length * math.sin(angle), 0, length * math.cos(angle)]
    return converted
