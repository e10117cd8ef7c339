"""The answers of a round, as cards to click."""

import math
from collections.abc import Callable
from typing import NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Grid
from textual.message import Message
from textual.reactive import reactive
from textual.widget import Widget

from ...core.game import Game
from ...play.round import Phase, Round
from ...views.panels import BAD, FAINT, GOOD, TONES
from ...views.phrases import bar, chance_words
from ...views.round import ANSWER_KEYS, answer_keys, tags
from .text import entitle

NARROWEST_CARD = 13
NARROWEST_LINE = 25
"""Where cards do not fit side by side, each answer gets part of a line."""
MOST_LINES = 8
LONGEST_BAR = 24


class Face(NamedTuple):
    """What a card shows. `state` is also its class in round.tcss."""

    key: str
    name: str
    state: str
    """One of idle, open, out, shown, guessed and right."""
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


class Card(Widget):
    class Picked(Message):
        def __init__(self, key: str) -> None:
            super().__init__()
            self.key = key

    face = reactive(Face("", "", "idle"))

    def __init__(self, face: Face, compact: bool) -> None:
        super().__init__()
        self.compact = compact
        self.face = face

    def on_mount(self) -> None:
        self.watch_face(self.face)

    def watch_face(self, face: Face) -> None:
        if not self.has_class(face.state):
            self.set_classes(face.state)
        entitle(self, face.key)

    def on_click(self) -> None:
        if self.face.playable:
            self.post_message(self.Picked(self.face.key))

    def render(self) -> Text:
        return self._as_line() if self.compact else self._as_card()

    def _name_text(self) -> Text:
        if self.face.state == "out":
            return Text.assemble(("✗ ", BAD), (self.face.name, f"strike {BAD}"))
        return Text.assemble((self.face.name, FAINT if self.face.state == "idle" else "bold"))

    def _bar(self, width: int) -> Text:
        filled = bar(self.face.chance or 0, width).rstrip()
        return Text.assemble((filled, self.face.tone), ("·" * (width - len(filled)), FAINT))

    def _as_card(self) -> Text:
        face = self.face
        if face.state == "out":
            return Text.assemble("\n", self._name_text(), ("\nruled out", BAD))
        if face.chance is None:
            return Text.assemble("\n", self._name_text())
        length = min(max(self.size.width - 2, 2), LONGEST_BAR)
        caption = Text.assemble(chance_words(face.chance, 0), " ", (face.tags, "bold"))
        caption.rstrip()
        if caption.cell_len > self.size.width:  # a narrow card has room for the tags above
            name = Text.assemble(self._name_text(), " ", chance_words(face.chance, 0))
            return Text("\n").join([name, self._bar(length), Text(face.tags)])
        return Text("\n").join([self._name_text(), self._bar(length), caption])

    def _as_line(self) -> Text:
        face = self.face
        key_look = "bold reverse blue" if face.state == "open" else FAINT
        line = Text.assemble((face.key, key_look), " ", self._name_text())
        if face.chance is None:
            return line
        caption = f"{chance_words(face.chance, 0):>5} {face.tags:<7}"
        room = self.size.width - len(caption) - 1
        line.truncate(max(min(room, 8), room // 2, 4), overflow="ellipsis", pad=True)
        return Text.assemble(line, self._bar(max(room - line.cell_len, 0)), caption)


class Cards(Grid, can_focus=True):
    """It has the focus, so that an answer's letter comes before the screen's use of that key."""

    BINDINGS = [
        Binding(key.lower(), f"guess('{key}')", show=False, tooltip="Guess, or click a card")
        for key in "0" + ANSWER_KEYS
    ]

    def __init__(self, guess: Callable[[str], None]) -> None:
        """`guess` is called with the key of an answer."""
        super().__init__()
        self._guess = guess
        self._faces: list[Face] = []
        self._cards: list[Card] = []
        self._shape = (0, 0)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return any(face.playable and parameters == (face.key,) for face in self._faces)

    def action_guess(self, key: str) -> None:
        self._guess(key)

    @property
    def _compact(self) -> bool:
        count, width = self._shape
        return count * NARROWEST_CARD > width

    def show(self, shown: list[Face], width: int) -> None:
        self._faces = shown
        if self._shape != (len(shown), width):
            self._shape = (len(shown), width)
            self._arrange_cards()
        for card, face in zip(self._cards, shown, strict=False):
            card.face = face

    def _arrange_cards(self) -> None:
        count, width = self._shape
        columns = count
        if self._compact:
            columns = max(width // NARROWEST_LINE, math.ceil(count / MOST_LINES))
        self.styles.grid_size_columns = columns
        self.set_class(self._compact, "compact")
        fits = len(self._cards) == count and self._cards[0].compact == self._compact
        if not fits:
            self._cards = []
            if self.is_mounted:
                self.refresh(recompose=True)

    def compose(self) -> ComposeResult:
        self._cards = [Card(face, self._compact) for face in self._faces]
        yield from self._cards
