"""Games as TOML files."""

import math
import os
import re
from pathlib import Path
from typing import Any

from ..core.bloch import bloch
from ..core.game import Game
from ..core.inputs import MAX_ANSWERS, MAX_HINTS, MAX_INPUTS, Input
from ..core.tolerances import ROUNDING, THREE_DECIMALS
from ..core.values import MAX_DIMENSION, distinct, shown
from ..errors import InputError, WrongType, located, require_range, suggest
from ..formulas.evaluator import finite
from ..formulas.readings import read
from ..formulas.typed import COMPLEX, parse_angle
from .folders import shipped_lessons, typed_path
from .reading import read_text
from .records import VERSION, require_version
from .tomlfile import read_toml

GAME_MEGABYTES = 2
GAME_KEYS = ("name", "about", "exclude", "answers", "inputs", "hints", "version")
PUZZLE_KEYS = ("title", "story", "tip", "why", "answer_is")
"""What a puzzle says about its game. Any game file may have them."""
STATE_KEYS = ("angle", "bloch", "ket", "density")
# 2 or 2.0
WHOLE_NUMBER = re.compile(r"\d{1,9}(\.0)?")


def shipped_games() -> dict[str, Path]:
    """The file of each game that comes with antiquiz, by the game's name."""
    folder = shipped_lessons() / "games"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def load_game(source: str | os.PathLike[str], *, exclude: int | None = None) -> Game:
    """Read a game file, or a shipped game by name. `exclude` replaces the file's own k.

    >>> load_game("trine").answers
    ('a', 'b', 'c')
    """
    name = os.fspath(source) if isinstance(source, os.PathLike) else source
    if not isinstance(name, str):
        raise WrongType(
            f'{shown(source)} is not a path or a name. Write it like load_game("trine").'
        )
    shipped = shipped_games()
    path = typed_path(name)
    if not os.path.isfile(path) and name.lower() in shipped:
        path = shipped[name.lower()]
    if not os.path.exists(path):
        raise InputError(f'"{name}" is neither a file nor a shipped game. {suggest(name, shipped)}')
    with located(name):
        return game_from_data(read_toml(read_text(path, GAME_MEGABYTES)), path.stem, exclude)


def game_from_data(data: dict[str, Any], default_name: str, exclude: int | None) -> Game:
    """The game that a file's keys describe. `exclude` replaces their own k."""
    _require_printable_numbers(data)
    require_version(data.get("version", VERSION))
    _check_keys(data, (*GAME_KEYS, *PUZZLE_KEYS), ())
    inputs = []
    for number, entry in enumerate(_entries(data, "inputs", MAX_INPUTS), 1):
        with located(_place("input", number, entry)):
            inputs.append(_input(entry))
    if "hints" in data and exclude is not None:
        raise InputError("has its own table of hints, so k does not apply. Leave out -k.")
    k = _k(data, exclude)
    hints = _hints(data) if "hints" in data else None
    answers = _answers(data)
    _refuse_lists_in_quotes(data)
    title = " ".join(str(_single(data, "title", "")).split())
    name = _single(data, "name", title or default_name[:100])
    about = str(_single(data, "about", ""))
    return Game(inputs, exclude=k, hints=hints, answers=answers, name=name, about=about)


def _k(data: dict[str, Any], exclude: int | None) -> Any:
    """The caller's k, or else the file's. "2" and 2.0 become 2, and Game checks the rest."""
    k = exclude
    if k is None:
        k = _single(data, "exclude", None)
    if WHOLE_NUMBER.fullmatch(str(k)):
        return int(float(str(k)))
    return k


def _input(entry: dict[str, Any]) -> Input:
    if "exclude" in entry:
        raise InputError("`exclude` belongs to the whole game. Move it above the first [[inputs]].")
    _check_keys(entry, ("name", *STATE_KEYS, "length", "prior", "answers", "sketch"), ("name",))
    name = _single(entry, "name", None)
    prior = _real(_single(entry, "prior", 1))
    sketch = str(_single(entry, "sketch", ""))
    return Input(name, _state(entry), prior=prior, answers=_answers(entry), sketch=sketch)


def _state(entry: dict[str, Any]) -> Any:
    if sum(key in entry for key in STATE_KEYS) != 1:
        raise InputError("give exactly one of `angle`, `bloch`, `ket` and `density`.")
    if "length" in entry and "angle" not in entry:
        raise InputError("`length` goes with `angle` only. Remove it.")
    if "ket" in entry:
        return _complex_row(_row(entry["ket"], "ket"))
    if "density" in entry:
        rows = [_row(row, "each row of density") for row in _row(entry["density"], "density")]
        return [_complex_row(row) for row in rows]
    vector = _vector(entry)
    length = math.hypot(*vector)
    if length > 1 + THREE_DECIMALS:
        raise InputError(f"its Bloch vector has length {length:.4g}. Scale it to length 1 or less.")
    return bloch(*(value / max(length, 1) for value in vector))


def _vector(entry: dict[str, Any]) -> list[float]:
    """The Bloch vector. An `angle` is in degrees, clockwise from the top of the usual circle."""
    if "angle" in entry:
        degrees = _single(entry, "angle", None)
        angle = math.radians(parse_angle(degrees) if isinstance(degrees, str) else _real(degrees))
        length = _real(_single(entry, "length", 1))
        return [length * math.sin(angle), 0, length * math.cos(angle)]
    if not isinstance(entry["bloch"], list) or len(entry["bloch"]) != 3:
        raise InputError("write `bloch` as three numbers, [x, y, z].")
    return [_real(value) for value in entry["bloch"]]


def _hints(data: dict[str, Any]) -> dict[str, dict[str, float]]:
    names = []
    weights = []
    for number, entry in enumerate(_entries(data, "hints", MAX_HINTS), 1):
        with located(_place("hint", number, entry)):
            _check_keys(entry, ("name", "given"), ("name", "given"))
            given = entry["given"]
            if not isinstance(given, dict):
                raise InputError('write `given` like { "input name" = 1 }.')
            require_range("its number of inputs", len(given), 0, MAX_INPUTS)
            names.append(_single(entry, "name", None))
            weights.append({key: _real(_single(given, key, None)) for key in given})
    return dict(zip(distinct(names, "hint"), weights, strict=True))


def _place(kind: str, number: int, entry: dict[str, Any]) -> str:
    """How a message names an entry: by its name if that can be shown, or else by its number."""
    name = entry.get("name", "")
    if isinstance(name, str | int) and str(name) and str(name).isprintable():
        return f'{kind} "{str(name)[:100]}"'
    return f"{kind} {number}"


def _check_keys(table: dict[str, Any], known: tuple[str, ...], needed: tuple[str, ...]) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"{key[:100]!r} is not a known key. {suggest(key[:100], known)}")
    for key in needed:
        if key not in table:
            raise InputError(f"`{key}` is missing. Add it.")


def _require_printable_numbers(data: dict[str, Any]) -> None:
    """TOML's hexadecimal can hold an integer that Python refuses to put into a message."""
    waiting: list[Any] = [data]
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict):
            waiting += value.values()
        elif isinstance(value, list):
            waiting += value
        elif isinstance(value, int) and value.bit_length() > 1024:
            raise InputError("holds a number of over 300 digits. Use ordinary numbers.")


def _entries(data: dict[str, Any], key: str, most: int) -> list[dict[str, Any]]:
    entries = data.get(key)
    tables = isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries)
    if not entries or not tables:
        raise InputError(f"needs entries that each begin with a line [[{key}]].")
    require_range(f"The number of {key}", len(entries), 1, most)
    return list(entries)


def _single(table: dict[str, Any], key: str, default: Any) -> Any:
    """The value of a key that takes one name, text or number."""
    value = table.get(key, default)
    if isinstance(value, dict | list):
        found = "table" if isinstance(value, dict) else "list"
        raise InputError(f"`{key[:100]}` is a {found}. Give it one value, with any text in quotes.")
    return value


def _row(value: object, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"write {what} as a list in square brackets.")
    if len(value) > MAX_DIMENSION:
        raise InputError(f"its dimension must be from 2 to {MAX_DIMENSION}, not {len(value):,}.")
    return value


def _answers(table: dict[str, Any]) -> list[str] | None:
    if "answers" not in table:
        return None
    given = table["answers"]
    names = given if isinstance(given, list) else [given]
    if any(isinstance(name, dict | list) for name in names):
        raise InputError(
            'write `answers` as a list of names, like ["a", "b"]. '
            "An answer is right or wrong, and has no weight."
        )
    if names:
        require_range("The number of answers", len(names), 1, MAX_ANSWERS)
    return names


def _refuse_lists_in_quotes(data: dict[str, Any]) -> None:
    """`answers = "up, side"` is one name. If a part of it is a name too, a list was meant."""
    names = {str(entry["name"]) for entry in data["inputs"]}
    texts = []
    for table in [data, *data["inputs"]]:
        names.update(str(name) for name in _answers(table) or [])
        if isinstance(table.get("answers"), str):
            texts.append(table["answers"])
    for text in texts:
        parts = [part.strip() for part in re.split("[,;]", text)]
        if len(parts) > 1 and names.intersection(parts):
            as_list = ", ".join(f'"{part}"' for part in parts)
            raise InputError(
                f'`answers = "{text:.100}"` would be one answer. For several, write '
                f'[{as_list:.200}]. For one, write ["{text:.100}"].'
            )


def _complex_row(row: list[Any]) -> list[complex]:
    return [_complex(value) for value in row]


def _complex(value: object) -> complex:
    """A number, or a formula in quotes such as "0.5 - 0.5i" or "exp(2*pi*i/3)"."""
    if isinstance(value, str):
        return complex(read(value, COMPLEX).number)
    try:
        if not isinstance(value, bool):
            return complex(finite(value))
    except (ValueError, OverflowError):
        pass
    raise InputError(f"{value!r:.40} is not a finite number. Write it like {COMPLEX.examples}.")


def _real(value: object) -> float:
    number = _complex(value)
    if abs(number.imag) > ROUNDING * abs(number.real):
        raise InputError(
            f"{value!r:.40} is complex. Only kets and density matrices take complex numbers."
        )
    return number.real
