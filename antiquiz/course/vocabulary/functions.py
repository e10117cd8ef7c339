"""The games that a lesson can make, and how it names their states, answers and measurements.

A lesson's angles are in degrees. It names a hint by the answer that is ruled out, by a list of
such answers, or by the hint's own name.
"""

from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.bloch import Circle, circle_of, on_circle
from ...core.game import Game, require_game
from ...core.inputs import Input
from ...core.lookup import hint_place
from ...core.measurement import OPTIMAL_KINDS, Kind, Measurement
from ...core.paper import STATES, direction, paper_game
from ...core.values import finite_real
from ...errors import InputError, require_range
from ...files.gamefile import load_game, shipped_games
from ...play.choice import Choice
from ...solver.solution import solve
from .matrices import ry
from .registry import NAMES, lesson_name

NamedMeasurement = str | float | tuple[float, ...]
"""How a lesson names a measurement: "standard", "anticipative", the angle of one axis, or a list
of the angles of two axes or of three arrows."""
Z_MEASUREMENT = Measurement(("0", "1"), Measurement.along(0).effects, Kind.STANDARD.value)
"""The outcomes 0 and 1, at the top and the bottom of the Bloch circle."""
MOST_DIMENSIONS = 5

solved = lru_cache(maxsize=512)(solve)
"""`solve`, which remembers its results: a lesson asks about the same game again and again."""

NAMES["states"] = STATES
lesson_name("paper")(paper_game)
lesson_name("at")(direction)


# Names


def named_measurement(game: Game, named: NamedMeasurement) -> Measurement:
    if isinstance(named, tuple):
        return Choice(solved(game)).along(*named).own
    if not isinstance(named, str):
        return Choice(solved(game)).along(named).own
    if named not in OPTIMAL_KINDS:
        remedy = 'Use "standard", "anticipative", an angle or a list of angles.'
        raise InputError(f'"{named}" is not a measurement. {remedy}')
    return solved(game).measurement(Kind(named))


def place_of(name: str, names: tuple[str, ...], what: str) -> int:
    """Where a name stands among a game's states, outcomes or hints, or else a helpful error."""
    if name not in names:
        raise InputError(f'"{name}" is not {what}. Use one of {", ".join(names)}.')
    return names.index(name)


@lesson_name("opposite")
def opposite(label: str) -> str:
    """The other end of the same axis: -a for +a."""
    other_sign = {"+": "-", "-": "+"}[label[0]]
    return other_sign + label[1:]


@lesson_name("partner")
def partner(label: str) -> str:
    """The state with the same sign in the other basis: +b for +a."""
    sign = label[0]
    other_basis = {"a": "b", "b": "a"}[label[1:]]
    return sign + other_basis


@lesson_name("answers")
def answers(game: Game) -> tuple[str, ...]:
    """All the answers that a player can give."""
    return game.answers


@lesson_name("right_answers")
def right_answers(game: Game, state: str) -> tuple[str, ...]:
    """The answers that are right when this state was sent."""
    x = place_of(state, game.inputs, "a state")
    return tuple(game.answers[y] for y in np.flatnonzero(game.right[x]))


@lesson_name("still_possible")
def still_possible(game: Game, hint: str) -> tuple[str, ...]:
    """The states that can get the hint of this name, which are those with α(S|x) > 0."""
    s = place_of(hint, tuple(known.name for known in game.hints), "a hint")
    return tuple(game.inputs[x] for x in np.flatnonzero(game.alpha[:, s]))


@lesson_name("answers_left")
def answers_left(game: Game, hint: str) -> tuple[str, ...]:
    """The answers that the hint of this name does not rule out."""
    require_game(game)
    s = hint_place(game, hint)
    if s is None:
        return game.answers
    return tuple(answer for answer in game.answers if answer not in game.hints[s])


# Games


def require_qubit(game: Game) -> Game:
    if game.dimension != 2:
        raise InputError("this needs a game of one qubit.")
    return game


def require_circle(game: Game) -> Circle:
    require_game(game)
    circle = circle_of(game.states)
    if circle is None:
        raise InputError("Arrows need a game whose states lie on one Bloch circle.")
    return circle


def one_qubit(angle: float, name: str = "state") -> Game:
    """A game with a single state, so that a lone qubit can be drawn and measured like any game."""
    return Game([Input(name, on_circle(angle))], exclude=0)


@lesson_name("game", needs="folder")
def game_beside(folder: Path, name: str) -> Game:
    """A game file in the lesson's folder, or a shipped game. A lesson can read no other file."""
    known = shipped_games()
    for path in folder.glob("*.toml"):
        known[path.name] = path
    if name not in known:
        raise InputError(f'"{name}" is neither a shipped game nor a .toml file beside the lesson.')
    return load_game(known[name])


@lesson_name("circle_game")
def circle_game(angles: tuple[float, ...], k: float) -> Game:
    """The game of equally likely states A, B, C… at these angles, with k answers ruled out."""
    inputs = []
    for x, angle in enumerate(angles):
        letter = chr(ord("A") + x)
        inputs.append(Input(letter, on_circle(angle)))
    return Game(inputs, exclude=int(k), name="Your game")


@lesson_name("ring")
def ring(states: float, k: float) -> Game:
    """The game of this many states, evenly spaced round the circle, with k answers ruled out."""
    count = require_range("The number of states", int(states), 2, 26)
    angles = tuple(360 * x / count for x in range(count))
    return circle_game(angles, k)


@lesson_name("table_game")
def table_game(angles: tuple[float, ...], priors: tuple[float, ...], *hints: Any) -> Game:
    """States A, B, C… on the circle. Each hint is a list: its name, and each state's chance."""
    names = [chr(ord("A") + x) for x in range(len(angles))]
    if len(priors) != len(names) or any(len(hint) != 1 + len(names) for hint in hints):
        raise InputError("Give each state a prior, and in each hint a chance after the name.")
    inputs = [Input(name, on_circle(angles[x]), prior=priors[x]) for x, name in enumerate(names)]
    table = {name: dict(zip(names, chances, strict=True)) for name, *chances in hints}
    return Game(inputs, hints=table, name="Your game")


@lesson_name("uneven")
def uneven(theta: float, near: float, far: float) -> Game:
    """The paper's game at k = 1, with a referee who does not pick evenly.

    The referee rules out the true state's near neighbour with the chance `near`, its far neighbour
    with the chance `far`, and otherwise its opposite. The hints are named "not +a" and so on.
    """
    rest = 1 - finite_real(near, "A chance") - finite_real(far, "A chance")
    if min(near, far, rest) <= 0:
        raise InputError("The two chances must be above 0, and add up to less than 1.")
    inputs = []
    hints = {}
    for x, state in zip(STATES, paper_game(theta, 1).states, strict=True):
        inputs.append(Input(x, state))
        hints[f"not {x}"] = {partner(x): near, opposite(partner(x)): far, opposite(x): rest}
    return Game(inputs, hints=hints, name="An uneven referee")


@lesson_name("two_bases")
def two_bases(theta: float) -> Game:
    """A bit is sent as an end of axis a or of axis b, and the hint names the axis.

    The axes are θ apart and lie as in the paper's game. At 90° this is BB84.
    """
    inputs = []
    hints = {}
    for axis, angle in (("a", theta / 2), ("b", -theta / 2)):
        inputs.append(Input(f"+{axis}", on_circle(angle), answers=["+"]))
        inputs.append(Input(f"-{axis}", on_circle(angle + 180), answers=["-"]))
        hints[f"axis {axis}"] = {f"+{axis}": 1, f"-{axis}": 1}
    return Game(inputs, hints=hints, name="Two bases")


@lesson_name("crossed")
def crossed(theta: float) -> Game:
    """The paper's states, where +a and -b are red and the others blue. The hint names the axis."""
    colours = {"+a": "red", "-a": "blue", "+b": "blue", "-b": "red"}
    states = zip(STATES, paper_game(theta, 1).states, strict=True)
    inputs = [Input(x, state, answers=[colours[x]]) for x, state in states]
    return Game(inputs, hints={axis: {f"+{axis}": 1, f"-{axis}": 1} for axis in "ab"})


@lesson_name("unbiased")
def unbiased(dimension: float, names_basis: float) -> Game:
    """Name the state, of a basis or its Fourier transform.

    The hint names the basis if `names_basis` is 1, and else rules out one wrong state.
    """
    d = require_range("The dimension", int(dimension), 2, MOST_DIMENSIONS)
    bases = {"a": np.eye(d), "b": np.fft.fft(np.eye(d), norm="ortho")}
    inputs = [Input(f"{name}{j + 1}", bases[name][j]) for name in bases for j in range(d)]
    if not names_basis:
        return Game(inputs, exclude=1)
    return Game(inputs, hints={name: {f"{name}{j + 1}": 1 for j in range(d)} for name in bases})


@lesson_name("silent")
def silent(game: Game) -> Game:
    """The same game with no referee."""
    return _remade(game, list(game.states), 0)


@lesson_name("turned_game")
def turned_game(game: Game, names: tuple[str, ...], angle: float) -> Game:
    """The same game, with the states of these names turned clockwise by Ry(angle)."""
    require_game(game)
    if game.dimension != 2 or game.exclude is None or not isinstance(names, tuple):
        raise InputError("Give a qubit game that rules out k answers, and a list of its states.")
    gate = ry(angle)
    states = list(game.states)
    for name in names:
        x = place_of(name, game.inputs, "a state")
        states[x] = gate @ game.states[x] @ gate.T
    return _remade(game, states, game.exclude)


def _remade(game: Game, states: list[Array], k: int) -> Game:
    """The game's names, priors and answers, with these states and with k answers ruled out."""
    inputs = []
    for name, state, prior in zip(game.inputs, states, game.priors, strict=True):
        inputs.append(Input(name, state, prior=prior, answers=right_answers(game, name)))
    return Game(inputs, exclude=k, answers=game.answers, name=game.name)
