"""A puzzle is a game with a few texts. The numbered ones are files that come with antiquiz."""

import re
from dataclasses import dataclass
from pathlib import Path

from ..core.game import Game
from ..core.values import paragraph
from ..errors import InputError, located, suggest
from ..files.folders import shipped_lessons
from ..files.gamefile import GAME_MEGABYTES, game_from_data
from ..files.reading import read_text
from ..files.tomlfile import read_toml

STORY = "Find the measurement that wins this game most often."
TIP = "Think of the moment when you guess. Which states will you still have to tell apart?"
PLACE = re.compile(r"\{(\w+)\}")
FIGURES = ("best", "optimum", "one_axis", "standard", "hint_first")
"""What a place such as {best} may name in a `why`."""


@dataclass(frozen=True)
class Puzzle:
    key: str
    """The name under which its stars are saved."""
    label: str
    """What finds it again: its number, its code or its file. A game from the lab has none."""
    title: str
    story: str
    tip: str
    game: Game
    why: str = ""
    """Shown with the answer, its places filled in. If it is empty, one is worked out."""
    answer_is: tuple[str, ...] = ()
    """The kinds of obvious try that are right here, because that is the puzzle's point."""

    @property
    def name(self) -> str:
        return f"Puzzle {self.label}".strip()

    @property
    def is_endless(self) -> bool:
        return self.key.startswith("code ")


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


def read_puzzle(path: Path, label: str) -> Puzzle:
    """Any game file. Each text that it lacks gets a default."""
    with located(str(path)):
        data = read_toml(read_text(path, GAME_MEGABYTES))
        game = game_from_data(data, path.stem, exclude=None)
        title = paragraph(data.get("title", ""), "title") or game.name
        story = paragraph(data.get("story", ""), "story") or game.about or STORY
        tip = paragraph(data.get("tip", ""), "tip") or TIP
        why = paragraph(data.get("why", ""), "why")
        for name in PLACE.findall(why):
            if name not in FIGURES:
                raise InputError(f"{{{name}}} is not a known figure. {suggest(name, FIGURES)}")
        answer_is = data.get("answer_is", [])
        if not isinstance(answer_is, list):
            raise InputError('write `answer_is` as a list, like ["standard"].')
    return Puzzle(key_of(path), label, title, story, tip, game, why, tuple(answer_is))
