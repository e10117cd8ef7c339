"""The answers of a round, as cards to click.

All of them change at every key. Drawn as one picture, they take a third of the time of widgets.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from textual import events
from textual.binding import Binding
from textual.geometry import Region, Size

from ..core.game import Game
from ..play.round import Phase, Round
from ..render.grid import Grid, shortened, width_of
from ..render.panels import BAD, FAINT, GOOD
from ..render.phrases import bar, chance_words
from ..views.notation import TONES
from ..views.round import ANSWER_KEYS, answer_keys, tags
from .widgets import Raster

CARD_HEIGHT = 5
NARROWEST_CARD = 13
NARROWEST_LINE = 26
"""Where cards do not fit side by side, each answer gets part of a line."""
MOST_LINES = 8
LONGEST_BAR = 24

# A frame's corners, from the top left clockwise, and then its level and its upright line.
ROUND = "╭╮╯╰─│"
DASHED = "╭╮╯╰╌╎"
HEAVY = "┏┓┛┗━┃"
FRAMES = {
    "idle": (ROUND, FAINT),
    "open": (ROUND, "blue"),
    "out": (DASHED, BAD),
    "shown": (ROUND, FAINT),
    "guessed": (ROUND, "bold"),
    "right": (HEAVY, GOOD),
}

Piece = tuple[str, str]
"""Some text and its tone."""


@dataclass(frozen=True)
class Face:
    """What a card shows."""

    key: str
    name: str
    state: str
    """One of those in FRAMES."""
    playable: bool = False
    """Whether it is time to guess. A card that is out can be tried, and is then refused."""
    chance: float | None = None
    tone: str = ""
    tags: str = ""


def faces(game: Game, played: Round | None, phase: Phase) -> list[Face]:
    """No card gives anything away before the hint, and no chance is shown before the guess."""
    shown = []
    for y, (key, name) in enumerate(zip(answer_keys(game), game.answers, strict=True)):
        if played is None or phase < Phase.GUESS:
            shown.append(Face(key, name, "idle"))
        elif y not in played.in_play:
            shown.append(Face(key, name, "out", playable=phase == Phase.GUESS))
        elif phase == Phase.GUESS:
            shown.append(Face(key, name, "open", playable=True))
        else:
            shown.append(_after_the_guess(played, y, key))
    return shown


def _after_the_guess(played: Round, y: int, key: str) -> Face:
    state = "guessed" if y == played.guess else "shown"
    tone = TONES[played.measurement.kind]
    if played.game.right[played.input, y]:
        state = "right"
        tone = GOOD
    name = played.game.answers[y]
    chance = float(played.chances[y])
    return Face(key, name, state, chance=chance, tone=tone, tags=" ".join(tags(played, y)))


class Cards(Raster[list[Face]], can_focus=True):
    """It has the focus, and takes the keys of its cards while it is time to guess."""

    # The answers after the digits have letters, which then come before their other uses.
    BINDINGS = [
        Binding(key.lower(), f"guess('{key}')", show=False, tooltip="Guess, or click a card")
        for key in "0" + ANSWER_KEYS
    ]
    content: list[Face] = []

    def __init__(self, guess: Callable[[str], None]) -> None:
        """`guess` is called with the key of an answer."""
        super().__init__()
        self._guess = guess

    def show(self, shown: list[Face]) -> None:
        if len(shown) != len(self.content):
            self.refresh(layout=True)
        super().show(shown)

    def _placed(self, width: int) -> list[tuple[Face, Region]]:
        return list(zip(self.content, _places(len(self.content), width), strict=True))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return max((place.bottom for _, place in self._placed(width)), default=0)

    def draw(self, grid: Grid, shown: list[Face]) -> None:
        for face, place in self._placed(grid.width):
            if place.height == CARD_HEIGHT:
                _draw_card(grid, face, place)
            else:
                _write(grid, place.x + 1, place.y, _as_line(face, place.width - 1))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return any(face.playable and parameters == (face.key,) for face in self.content)

    def action_guess(self, key: str) -> None:
        self._guess(key)

    async def on_click(self, event: events.Click) -> None:
        for face, place in self._placed(self.size.width):
            if face.playable and place.contains(event.x, event.y):
                await self.run_action(f"guess('{face.key}')")


def _places(count: int, width: int) -> list[Region]:
    columns = count
    height = CARD_HEIGHT
    if count * NARROWEST_CARD > width:
        columns = max(width // NARROWEST_LINE, math.ceil(count / MOST_LINES), 1)
        height = 1
    places = []
    for number in range(count):
        row, column = divmod(number, columns)
        left = column * width // columns
        right = (column + 1) * width // columns
        places.append(Region(left, row * height, right - left, height))
    return places


def _draw_card(grid: Grid, face: Face, place: Region) -> None:
    signs, tone = FRAMES[face.state]
    top_left, top_right, bottom_right, bottom_left, level, upright = list(signs)
    inner = place.width - 2
    grid.write(place.x, 0, top_left + level * inner + top_right, tone)
    grid.write(place.x, CARD_HEIGHT - 1, bottom_left + level * inner + bottom_right, tone)
    grid.write(place.x + 2, 0, f" {face.key} ", _key_tone(face))
    for row, pieces in enumerate(_card_lines(face, inner), 1):
        grid.write(place.x, row, upright, tone)
        grid.write(place.right - 1, row, upright, tone)
        margin = (inner - _length(pieces)) // 2
        _write(grid, place.x + 1 + margin, row, pieces)


def _card_lines(face: Face, width: int) -> list[list[Piece]]:
    if face.state == "out":
        return [[], _name(face, width), [("ruled out", BAD)]]
    if face.chance is None:
        return [[], _name(face, width), []]
    percentage = chance_words(face.chance, 0)
    caption = [(percentage, ""), (f" {face.tags}".rstrip(), "bold")]
    share = _bar(face, min(width - 2, LONGEST_BAR))
    if _length(caption) <= width:
        return [_name(face, width), share, caption]
    name = _name(face, width - len(percentage) - 1)
    return [[*name, (f" {percentage}", "")], share, [(face.tags, "bold")]]


def _as_line(face: Face, width: int) -> list[Piece]:
    key = [(face.key, _key_tone(face)), (" ", "")]
    if face.chance is None:
        return [*key, *_name(face, width - 2)]
    caption = f"{chance_words(face.chance, 0):>5} {face.tags:<7}"
    room = max(width - len(caption) - 2, 2)
    name_width = max(room // 2, min(room, 4))
    name = _name(face, name_width)
    padding = " " * (name_width - _length(name))
    return [*key, *name, (padding, ""), *_bar(face, room - name_width), (caption, "")]


def _key_tone(face: Face) -> str:
    return "bold reverse blue" if face.state == "open" else FAINT


def _name(face: Face, width: int) -> list[Piece]:
    if face.state == "out":
        return [("✗ ", BAD), (shortened(face.name, width - 2), f"strike {BAD}")]
    return [(shortened(face.name, width), FAINT if face.state == "idle" else "bold")]


def _bar(face: Face, width: int) -> list[Piece]:
    filled = bar(face.chance or 0, width).rstrip()
    return [(filled, face.tone), ("·" * (width - len(filled)), FAINT)]


def _length(pieces: list[Piece]) -> int:
    return sum(width_of(text) for text, _ in pieces)


def _write(grid: Grid, column: int, row: int, pieces: list[Piece]) -> None:
    for text, tone in pieces:
        grid.write(column, row, text, tone)
        column += width_of(text)
