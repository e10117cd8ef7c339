"""Writing a game as the TOML that gamefile.py reads."""

import math
import os
from itertools import compress
from typing import Any

import numpy as np

from ..core.arrays import Array, pure_parts
from ..core.bloch import bloch_vector
from ..core.game import Game
from ..core.tolerances import LAST_DIGIT, ROUNDING
from ..core.values import label, paragraph, shown
from ..errors import InputError, WrongType
from .folders import typed_path
from .gamefile import GAME_MEGABYTES, load_game
from .reading import MEGABYTE
from .records import VERSION
from .writing import require_replaceable, write_text

DECIMALS = 15
"""Rounding here writes 0.5 for 0.49999999999999994, and loses nothing that matters."""


def save_game(game: Game, path: str | os.PathLike[str]) -> None:
    """Write the game to a file that `load_game` and `antiquiz play` read.

    An earlier game file at this path is replaced. Any other file is not.
    """
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise WrongType(f'{shown(path)} is not a path. Write it like game.save("mine.toml").')
    file = typed_path(path)
    data = game_to_data(game)
    by_angle = [_by_angle(entry) for entry in data["inputs"]]
    if all(by_angle):
        data["inputs"] = by_angle
    text = _toml(data)
    if len(text.encode()) > GAME_MEGABYTES * MEGABYTE:
        limit = f"the limit of {GAME_MEGABYTES} MB for a game file"
        raise InputError(f"This game would pass {limit}. Use fewer hints or inputs.")
    require_replaceable(file, "a readable game file", load_game)
    write_text(file, text)


def game_to_data(game: Game) -> dict[str, Any]:
    """What a game file holds, as dictionaries and lists."""
    data: dict[str, Any] = {"version": VERSION, "name": label(game.name)}
    if game.about:
        data["about"] = paragraph(game.about, "about")
    if game.exclude is not None:
        data["exclude"] = game.exclude
    data["answers"] = list(game.answers)
    data["inputs"] = [_input(game, x) for x in range(len(game.inputs))]
    if game.exclude is None:
        data["hints"] = [_hint(game, s) for s in range(len(game.hints))]
    return data


def _input(game: Game, x: int) -> dict[str, Any]:
    name = game.inputs[x]
    entry: dict[str, Any] = {"name": name, **_state(game.states[x])}
    if np.ptp(game.priors) > 0:
        entry["prior"] = float(game.priors[x])
    answers = list(compress(game.answers, game.right[x]))
    if answers != [name]:
        entry["answers"] = answers
    if game.sketches[x]:
        entry["sketch"] = game.sketches[x]
    return entry


def _by_angle(entry: dict[str, Any]) -> dict[str, Any] | None:
    """The input with an `angle` for its Bloch vector, if a few decimals say it exactly."""
    if "bloch" not in entry:
        return None
    x, _, z = entry["bloch"]
    degrees = round(math.degrees(math.atan2(x, z)), 2)
    length = round(math.hypot(x, z), 3)
    angle = math.radians(degrees)
    written = (length * math.sin(angle), 0, length * math.cos(angle))
    if math.dist(written, entry["bloch"]) > 2 * LAST_DIGIT:
        return None
    state = {"angle": degrees} if length == 1 else {"angle": degrees, "length": length}
    others = {key: value for key, value in entry.items() if key != "bloch"}
    return {"name": entry["name"]} | state | others


def _hint(game: Game, s: int) -> dict[str, Any]:
    chances = zip(game.inputs, game.alpha[:, s].tolist(), strict=True)
    given = {name: chance for name, chance in chances if chance}
    return {"name": game.hints[s].name, "given": given}


def _state(state: Array) -> dict[str, Any]:
    """In the shortest form that a person can read: a Bloch vector, a ket, or else the matrix."""
    if len(state) == 2:
        return {"bloch": [_number(value) for value in bloch_vector(state)]}
    ket = pure_parts(state)[0]
    if np.abs(np.outer(ket, ket.conj()) - state).max() < ROUNDING:
        largest = ket[np.abs(ket).argmax()]
        ket = ket * abs(largest) / largest  # a ket's phase is free, so make this entry real
        return {"ket": [_number(value) for value in ket]}
    rows = []
    for row in state:
        rows.append([_number(value) for value in row])
    return {"density": rows}


def _number(value: complex) -> float | str:
    """TOML has no complex numbers, so those go in quotes."""
    real = round(float(value.real), DECIMALS) + 0.0  # adding zero turns -0.0 into 0.0
    imaginary = round(float(value.imag), DECIMALS)
    if not imaginary:
        return real
    return f"{real}{imaginary:+}i"


def _toml(data: dict[str, Any]) -> str:
    """Plain keys come first, and then each input and hint under a heading of its own."""
    lines = []
    for key, value in data.items():
        if key not in ("inputs", "hints"):
            lines.append(f"{key} = {_toml_value(value)}")
            continue
        for entry in value:
            lines += ["", f"[[{key}]]"]
            lines += [f"{name} = {_toml_value(part)}" for name, part in entry.items()]
    return "\n".join(lines) + "\n"


def _toml_value(value: Any) -> str:
    if isinstance(value, str):
        return '"' + "".join(_escaped(letter) for letter in value) + '"'
    if isinstance(value, list):
        return "[" + ", ".join(_toml_value(item) for item in value) + "]"
    if isinstance(value, dict):
        entries = [f"{_toml_value(key)} = {_toml_value(item)}" for key, item in value.items()]
        return "{ " + ", ".join(entries) + " }"
    return repr(value)


def _escaped(letter: str) -> str:
    if letter in '"\\':
        return "\\" + letter
    if letter == "\n":
        return "\\n"
    if not letter.isprintable():
        return f"\\U{ord(letter):08x}"
    return letter
