"""The sandbox: a game on the Bloch circle that the learner changes piece by piece.

A Sandbox never changes: each edit gives a new one. It may describe an impossible game, since the
way from one game to another can lead there. A Workbench keeps the earlier ones, for undo.
"""

import math
import os
import re
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import compress
from pathlib import Path
from string import ascii_uppercase
from typing import Any, Self

import numpy as np

from ..core.bloch import bloch, bloch_vector, circle_of
from ..core.game import Game
from ..core.inputs import Input
from ..core.paper import paper_game
from ..core.values import distinct, weight
from ..errors import InputError
from ..files.gamefile import load_game, shipped_games
from ..formulas.typed import parse_angle, parse_number

FEWEST_STATES = 2
MOST_STATES = 8
CHANCE_STEP = 5
"""In percent."""
GROUPS = ("red", "blue", "green")
# A semicolon, or a comma that is not the one in 0,5.
SEPARATOR = re.compile(r";|(?<!\d),|,(?!\d)")

Says = tuple[tuple[str, float], ...]
"""Each word that a truthful referee may say of a state, with its chance."""


class Part(StrEnum):
    """What can be changed about a state."""

    ANGLE = "angle"
    CHANCE = "chance"
    ANSWER = "answer"
    GROUP = "group"


@dataclass(frozen=True)
class State:
    name: str
    angle: float
    """In degrees, clockwise from the top."""
    chance: float
    answers: tuple[str, ...]
    says: Says
    length: float = 1
    """Of its Bloch vector. Only a file brings mixed states."""

    @property
    def point(self) -> tuple[float, float]:
        """To the right and up."""
        angle = math.radians(self.angle)
        return self.length * math.sin(angle), self.length * math.cos(angle)


@dataclass(frozen=True)
class Referee:
    strikes: int | None = None
    """How many wrong answers are struck out. With None the referee names the state's group."""
    lies: float = 0
    """The chance of naming one of the other groups, picked at random."""


@dataclass(frozen=True)
class Sandbox:
    states: tuple[State, ...]
    referee: Referee
    decoys: tuple[str, ...] = ()
    """Answers from a file that are right for no state. The referee can still strike them out."""

    @property
    def answers(self) -> list[str]:
        right = [answer for state in self.states for answer in state.answers]
        return list(dict.fromkeys([*right, *self.decoys]))

    @property
    def groups(self) -> list[str]:
        return list(dict.fromkeys(word for state in self.states for word, _ in state.says))

    @property
    def parts(self) -> list[Part]:
        """Groups matter only to a referee who names them."""
        return [part for part in Part if part != Part.GROUP or self.referee.strikes is None]

    # The game

    def game(self, name: str = "My game") -> Game:
        """Raises InputError, with the reason, if there is no such game."""
        inputs = []
        for state in self.states:
            right, up = state.point
            rho = bloch(right, 0, up)
            inputs.append(Input(state.name, rho, prior=state.chance, answers=state.answers))
        strikes = self.referee.strikes
        if strikes is None:
            return Game(inputs, hints=self._hints(), answers=self.answers, name=name)
        for state in self.states:
            wrong = len(self.answers) - len(state.answers)
            if wrong < strikes:
                raise InputError(
                    f"The referee is to strike out {strikes} of the wrong answers, but "
                    f"{state.name} has {wrong or 'none'}. Add an answer, or change the referee."
                )
        return Game(inputs, exclude=strikes, answers=self.answers, name=name)

    def _hints(self) -> dict[str, dict[str, float]]:
        """α(S|x) = (1 − lies) t + lies (1 − t)/(groups − 1), where t is the truthful chance."""
        lies = self.referee.lies
        others = len(self.groups) - 1
        if lies and not others:
            raise InputError("The referee cannot lie with only one group to name. Make a second.")
        hints: dict[str, dict[str, float]] = {word: {} for word in self.groups}
        for word, given in hints.items():
            for state in self.states:
                truthful = dict(state.says).get(word, 0)
                given[state.name] = (1 - lies) * truthful + lies * (1 - truthful) / max(others, 1)
        return hints

    # Edits. x is the place of a state.

    def changed(self, x: int, **changes: Any) -> Self:
        states = list(self.states)
        states[x] = replace(states[x], **changes)
        return replace(self, states=tuple(states))

    def moved(self, x: int, degrees: float) -> Self:
        return self.changed(x, angle=math.remainder(degrees, 360))

    def with_chance(self, x: int, chance: float) -> Self:
        """The other states share the rest, in the proportions that they had."""
        if not 0 <= chance <= 1:
            raise InputError("A chance lies between 0 and 1. Write it like 40% or 2/5.")
        others = _sharing(self.states[:x] + self.states[x + 1 :], 1 - chance)
        state = replace(self.states[x], chance=chance)
        return replace(self, states=(*others[:x], state, *others[x:]))

    def added(self) -> Self:
        """A new state comes last in the list, and in the middle of the circle's widest gap."""
        if len(self.states) >= MOST_STATES:
            raise InputError(f"The sandbox holds {MOST_STATES} states. A game file can hold more.")
        angles = sorted(state.angle for state in self.states)
        gaps = np.diff([*angles, angles[0] + 360])
        middle = round(angles[gaps.argmax()] + gaps.max() / 2)
        taken = [state.name for state in self.states]
        name = next(letter for letter in ascii_uppercase if letter not in taken)
        chance = 1 / (len(self.states) + 1)
        new = State(name, math.remainder(middle, 360), chance, (name,), self.states[0].says)
        return replace(self, states=(*_sharing(self.states, 1 - chance), new))

    def removed(self, x: int) -> Self:
        if len(self.states) <= FEWEST_STATES:
            raise InputError("A game needs two states, or there is nothing to guess.")
        return replace(self, states=_sharing(self.states[:x] + self.states[x + 1 :], 1))

    def nudged(self, x: int, part: Part, by: int) -> Self:
        """An angle turns `by` degrees. Anything else takes one step in that direction."""
        state = self.states[x]
        step = 1 if by > 0 else -1
        if part == Part.ANGLE:
            return self.moved(x, round(state.angle) + by)
        if part == Part.CHANCE:
            percent = CHANCE_STEP * (round(100 * state.chance / CHANCE_STEP) + step)
            return self.with_chance(x, min(max(percent, 0), 100) / 100)
        if part == Part.ANSWER:
            answer = _neighbour(state.answers[0], {state.name, *self.answers}, step)
            return self.changed(x, answers=(answer,))
        word = _neighbour(state.says[0][0], {*GROUPS, *self.groups}, step)
        return self.changed(x, says=((word, 1),))

    def typed(self, x: int, part: Part, text: str) -> Self:
        """A state that is given a group gets a referee who names it."""
        if part == Part.ANGLE:
            return self.moved(x, parse_angle(text))
        if part == Part.CHANCE:
            return self.with_chance(x, parse_number(text))
        entries = [entry.strip() for entry in SEPARATOR.split(text) if entry.strip()]
        if not entries:
            raise InputError(f"Type a name for the {part}.")
        if part == Part.ANSWER:
            return self.changed(x, answers=distinct(entries, "answer"))
        naming = replace(self.referee, strikes=None)
        return replace(self.changed(x, says=_says(entries)), referee=naming)


def _sharing(states: tuple[State, ...], total: float) -> tuple[State, ...]:
    """The same states, with chances that add up to `total`."""
    before = sum(state.chance for state in states)
    if before == 0:
        return tuple(replace(state, chance=total / len(states)) for state in states)
    return tuple(replace(state, chance=total * state.chance / before) for state in states)


def _neighbour(word: str, words: set[str], step: int) -> str:
    in_order = sorted(words)
    return in_order[(in_order.index(word) + step) % len(in_order)]


def _says(entries: list[str]) -> Says:
    """Each entry is a word, perhaps with a weight: "red" or "red: 3"."""
    words = []
    weights = []
    for entry in entries:
        word, colon, number = entry.partition(":")
        words.append(word.strip())
        weights.append(weight(parse_number(number), "weight") if colon else 1)
    if not any(weights):
        raise InputError("The referee must say something. Give a group a weight above 0.")
    pairs = zip(distinct(words, "group"), weights, strict=True)
    return tuple((word, share / sum(weights)) for word, share in pairs if share)


def sandbox_of(game: Game) -> Sandbox:
    """The same game, with the circle of its states turned to face us."""
    circle = circle_of(game.states)
    remedy = "`antiquiz play` and `antiquiz solve` take it as it is."
    if circle is None:
        raise InputError(f'The states of "{game.name}" do not lie on one Bloch circle. {remedy}')
    if not FEWEST_STATES <= len(game.inputs) <= MOST_STATES:
        raise InputError(f"The sandbox holds {FEWEST_STATES} to {MOST_STATES} states. {remedy}")

    states = []
    for x, name in enumerate(game.inputs):
        up, right = np.dot(circle, bloch_vector(game.states[x]))
        angle = round(math.degrees(math.atan2(right, up)), 9)
        length = round(math.hypot(right, up), 9)
        answers = tuple(compress(game.answers, game.right[x]))
        says: Says = ((GROUPS[x % 2], 1),)
        if game.exclude is None:
            chances = zip(game.hints, game.alpha[x].tolist(), strict=True)
            says = tuple((hint.name, chance) for hint, chance in chances if chance)
            says = says or ((game.hints[0].name, 1),)  # a state that is never sent needs no hint
        states.append(State(name, angle, float(game.priors[x]), answers, says, length))
    decoys = tuple(game.answers[y] for y in np.flatnonzero(~game.right.any(axis=0)))
    return Sandbox(tuple(states), Referee(game.exclude), decoys)


def starting_points() -> list[Game]:
    """The paper's game, and the shipped games that fit into the sandbox."""
    games = [paper_game(), *(load_game(name) for name in shipped_games())]
    return [game for game in games if circle_of(game.states) and len(game.inputs) <= MOST_STATES]


START = Sandbox(
    (
        State("A", 45, 1 / 4, ("A",), (("red", 1),)),
        State("B", 135, 1 / 4, ("B",), (("blue", 1),)),
        State("C", -135, 1 / 4, ("C",), (("red", 1),)),
        State("D", -45, 1 / 4, ("D",), (("blue", 1),)),
    ),
    Referee(strikes=1),
)
"""The paper's game at θ = 90°. Each of its two bases is a group."""


class Workbench:
    """The sandbox as it stands, the way back, and the dares that were met on the way."""

    def __init__(self) -> None:
        self.sandbox = START
        self.met: set[str] = set()
        self._past: list[Sandbox] = []
        self._gesture: object = None
        self._saved: set[Path] = set()
        self._on_disk = START

    @property
    def is_unsaved(self) -> bool:
        return self.sandbox != self._on_disk

    def edit(self, sandbox: Sandbox, gesture: object = None) -> None:
        """Edits in a row with the same `gesture`, such as one drag, are undone together."""
        if sandbox == self.sandbox:
            return
        if gesture is None or gesture != self._gesture:
            self._past.append(self.sandbox)
        self._gesture = gesture
        self.sandbox = sandbox

    def appoint(self, referee: Referee) -> None:
        self.edit(replace(self.sandbox, referee=referee))

    def open(self, typed: str) -> None:
        if not typed.strip():
            raise InputError("Name a game file, or a shipped game such as trine.")
        self.start_from(load_game(typed.strip()))

    def start_from(self, game: Game) -> None:
        self.edit(sandbox_of(game))
        self._on_disk = self.sandbox

    def notice(self, met: list[str]) -> list[str]:
        """Tick off these dares, and give those that are met for the first time."""
        new = [dare for dare in met if dare not in self.met]
        self.met.update(new)
        return new

    def undo(self) -> None:
        if not self._past:
            raise InputError("There is nothing to undo.")
        self.sandbox = self._past.pop()
        self._gesture = None

    def save(self, typed: str) -> Path:
        """Only a file from this workbench is replaced: another may hold texts that we lack."""
        name = typed.strip()
        if not name or not name.isprintable():
            raise InputError("Name the file, like mine.toml.")
        name = name if name.lower().endswith(".toml") else f"{name}.toml"
        path = Path(os.path.abspath(os.path.expanduser(name)))
        if os.path.exists(path) and path not in self._saved:
            raise InputError(f"{name} exists already. Choose another name.")
        self.sandbox.game(path.stem[:100]).save(path)
        self._saved.add(path)
        self._on_disk = self.sandbox
        return path
