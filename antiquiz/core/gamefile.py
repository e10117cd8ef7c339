"""Games as TOML files."""

import math
import os
import re
from pathlib import Path
from typing import Any

from .errors import InputError, located, suggest
from .files import VERSION, read_text, require_version, shipped_lessons
from .formula import finite
from .game import ROUNDING, Game, Input, distinct
from .measurement import bloch
from .typed import DECIMAL, parse_number, plain

STATE_KEYS = ("bloch", "ket", "density")


def shipped_games() -> dict[str, Path]:
    return {path.stem: path for path in sorted((shipped_lessons() / "games").glob("*.toml"))}


def load_game(source: str | os.PathLike[str], *, exclude: int | None = None) -> Game:
    """Read a game file, or a shipped game by name. `exclude` replaces the file's own k.

    >>> load_game("trine").answers
    ('a', 'b', 'c')
    """
    import tomllib

    name, shipped = os.fspath(source), shipped_games()
    path = Path(name) if os.path.isfile(name) else shipped.get(name.lower(), Path(name))
    if not os.path.exists(path):
        raise InputError(f'"{name}" is neither a file nor a shipped game. {suggest(name, shipped)}')
    with located(name):
        text = read_text(path)
        try:
            return _game(tomllib.loads(text), path.stem, exclude)
        except InputError:
            raise
        except (ValueError, RecursionError) as error:
            remedy = 'Put names and complex numbers in straight quotes ("0.5i"), and write decimals as 0.5.'
            raise InputError(f"is not valid TOML: {error}. {remedy}") from None


def _game(data: dict[str, Any], default_name: str, exclude: int | None) -> Game:
    require_version(data.get("version", VERSION))
    _check_keys(data, ("name", "about", "exclude", "answers", "inputs", "hints", "version"), ())
    inputs = []
    for number, entry in enumerate(_entries(data, "inputs"), 1):
        with located(_place("input", number, entry)):
            inputs.append(_input(entry))
    hints = None
    if "hints" in data:
        if exclude is not None:
            raise InputError("has its own table of hints, so k does not apply. Leave out -k.")
        entries = _entries(data, "hints")
        for number, entry in enumerate(entries, 1):
            with located(_place("hint", number, entry)):
                _check_keys(entry, ("name", "given"), ("name", "given"))
                if not isinstance(entry["given"], dict):
                    raise InputError('write `given` like { "input name" = 1 }.')
                entry["given"] = {key: _real(weight) for key, weight in entry["given"].items()}
        names = distinct((entry["name"] for entry in entries), "hint")
        hints = {name: entry["given"] for name, entry in zip(names, entries, strict=True)}
    k: Any = data.get("exclude") if exclude is None else exclude
    return Game(
        inputs,
        exclude=int(float(k)) if re.fullmatch(r"\d{1,9}(\.0)?", str(k)) else k,
        hints=hints,
        answers=_names(data),
        name=data.get("name", default_name[:100]),
        about=str(data.get("about", "")),
    )


def _input(entry: dict[str, Any]) -> Input:
    if "exclude" in entry:
        raise InputError("`exclude` belongs to the whole game. Move it above the first [[inputs]].")
    _check_keys(entry, ("name", *STATE_KEYS, "prior", "answers"), ("name",))
    given = [key for key in STATE_KEYS if key in entry]
    if len(given) != 1:
        raise InputError("give exactly one of `bloch`, `ket` and `density`.")
    values = _list(entry[given[0]], given[0])
    state: Any
    if given == ["bloch"]:
        vector = [_real(value) for value in values]
        if len(vector) != 3:
            raise InputError("write `bloch` as three numbers, [x, y, z].")
        if (length := math.hypot(*vector)) > 1 + ROUNDING:
            raise InputError(f"its Bloch vector has length {length:.4g}. Scale it to length 1 or less.")
        state = bloch(*(value / max(length, 1) for value in vector))
    elif given == ["ket"]:
        state = [_complex(value) for value in values]
    else:
        state = [[_complex(value) for value in _list(row, "each row of density")] for row in values]
    return Input(entry["name"], state, prior=_real(entry.get("prior", 1)), answers=_names(entry))


def _place(kind: str, number: int, entry: dict[str, Any]) -> str:
    name = str(entry.get("name", ""))
    return f'{kind} "{name[:100]}"' if name and name.isprintable() else f"{kind} {number}"


def _check_keys(table: dict[str, Any], known: tuple[str, ...], needed: tuple[str, ...]) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"{key!r} is not a known key. {suggest(key, known)}")
    for key in needed:
        if key not in table:
            raise InputError(f"`{key}` is missing. Add it.")


def _entries(data: dict[str, Any], key: str) -> list[dict[str, Any]]:
    entries = data.get(key)
    if not entries or not isinstance(entries, list) or not all(isinstance(e, dict) for e in entries):
        raise InputError(f"needs entries that each begin with a line [[{key}]].")
    return entries


def _list(value: object, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"write {what} as a list in square brackets.")
    return value


def _names(table: dict[str, Any]) -> list[str] | None:
    names = table.get("answers")
    return names if names is None or isinstance(names, list) else [names]


def _complex(value: object) -> complex:
    """A number, or a string such as "0.5 - 0.5i", "-i" or "(1+i)/sqrt(2)"."""
    try:
        if isinstance(value, bool) or not isinstance(value, int | float | str):
            raise ValueError
        if not isinstance(value, str):
            return complex(finite(value))
        text = "".join(plain(value).split()).replace(",", ".")
        text = re.sub(rf"(^|[-+])[ij]\*?({DECIMAL})$", r"\1\2j", text)
        at = [parse_number(re.sub(r"(?<![a-z])[ij](?![a-z])", f"({i})", text)) for i in (0, 1, 2)]
        if not math.isclose(at[2] - at[1], at[1] - at[0], abs_tol=1e-9):  # a + bi, so it is a straight line in i
            raise ValueError
    except (ValueError, OverflowError):
        raise InputError(f'{value!r:.40} is not a finite number. Write it like 0.5, "0.5-0.5i" or "i/√2".') from None
    return complex(at[0], at[1] - at[0])


def _real(value: object) -> float:
    if (number := _complex(value)).imag:
        raise InputError(f"{value!r:.40} is complex. Only kets and density matrices take complex numbers.")
    return number.real
