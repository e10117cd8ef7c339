"""The inputs of a game as a user lists them, and the checks that they fit together."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from ..errors import InputError, WrongType, located, require_range, suggest
from .arrays import Array
from .values import (
    answer_names,
    as_list,
    as_mapping,
    density_matrix,
    distinct,
    is_whole,
    native,
    shown,
    weight,
)

MAX_INPUTS = 64
MAX_ANSWERS = 32
MAX_HINTS = 5000
MAX_SKETCH_LINES = 5
MAX_SKETCH_WIDTH = 12

INPUTS_FORM = 'Write it like Game([Input("0", [1, 0]), Input("+", [1, 1])]).'
HINTS_FORM = 'Write it like hints={"hint": {"input": 1, "other input": 0.5}}.'


@dataclass(frozen=True, eq=False)
class Input:
    """One thing that the sender may encode, x in the paper.

    `state` is a ket or a density matrix, or a Qiskit or QuTiP object that stands for one. `prior`
    is a weight, and `answers` are the guesses that count as right: by default the input's own name.
    `sketch` is a few short lines of text that picture what the input stands for.
    A Game checks all this, and keeps copies.
    """

    name: str | int
    state: Any
    _: KW_ONLY
    prior: float = 1
    answers: Iterable[str | int] | None = None
    sketch: str = ""

    def __post_init__(self) -> None:
        # A generator can be read only once, but an Input may serve in several games.
        if isinstance(self.state, Iterator):
            object.__setattr__(self, "state", as_list(self.state, INPUTS_FORM))
        if isinstance(self.answers, Iterator):
            object.__setattr__(self, "answers", answer_names(self.answers))


@dataclass(frozen=True, eq=False)
class CheckedInput:
    name: str
    state: Array
    prior: float
    answers: tuple[str, ...]
    sketch: str


def checked_inputs(inputs: object) -> list[CheckedInput]:
    """Inputs with distinct names, density matrices of one size and priors that are not all zero."""
    entries = as_list(inputs, INPUTS_FORM)
    for entry in entries:
        if not isinstance(entry, Input):
            raise WrongType(f"{shown(entry)} is not an Input. {INPUTS_FORM}")
    require_range("The number of inputs", len(entries), 1, MAX_INPUTS)
    names = distinct([entry.name for entry in entries], "input")

    checked = []
    for name, entry in zip(names, entries, strict=True):
        with located(f'input "{name}"'):
            checked.append(_checked(name, entry))
            _require_same_dimension(checked[-1], checked[0])
    if not any(entry.prior for entry in checked):
        raise InputError("Every prior is zero. Give at least one input a positive prior.")
    return checked


def _checked(name: str, entry: Input) -> CheckedInput:
    state = density_matrix(entry.state)
    prior = weight(entry.prior, "prior")
    answers = (name,) if entry.answers is None else answer_names(entry.answers)
    if not answers:
        raise InputError("it has no right answer. List one, or leave out `answers`.")
    return CheckedInput(name, state, prior, answers, _sketch(entry.sketch))


def _sketch(text: object) -> str:
    """Without the spaces at the ends of its lines, and the empty lines around it."""
    if not isinstance(text, str):
        raise WrongType(f"`sketch` is {shown(text)}. Write it as text, in quotes.")
    trimmed = "\n".join(line.rstrip() for line in text.splitlines()).strip("\n")
    lines = trimmed.split("\n")
    if len(lines) > MAX_SKETCH_LINES or max(map(len, lines)) > MAX_SKETCH_WIDTH:
        limit = f"{MAX_SKETCH_LINES} lines of {MAX_SKETCH_WIDTH} characters"
        raise InputError(f"its `sketch` is too large. Keep it within {limit}.")
    if not "".join(lines).isprintable():
        raise InputError("its `sketch` holds a tab or another unprintable character. Use spaces.")
    return trimmed


def _require_same_dimension(entry: CheckedInput, first: CheckedInput) -> None:
    if len(entry.state) != len(first.state):
        sizes = f'{len(entry.state)}, but "{first.name}" has {len(first.state)}'
        raise InputError(f"its state has dimension {sizes}. Give all states one dimension.")


def checked_answers(inputs: list[CheckedInput], listed: object) -> tuple[str, ...]:
    """The answers that were listed, or else all that are right for some input."""
    if listed is None:
        used = [answer for entry in inputs for answer in entry.answers]
        answers = tuple(dict.fromkeys(used))
    else:
        answers = answer_names(listed)
    for entry in inputs:
        missing = [answer for answer in entry.answers if answer not in answers]
        if missing:
            problem = f'"{missing[0]}" is not among the game\'s `answers`.'
            raise InputError(f'input "{entry.name}": {problem} Add it.')
    require_range("The number of answers", len(answers), 1, MAX_ANSWERS)
    return answers


def checked_hints(inputs: list[CheckedInput], hints: object) -> tuple[tuple[str, ...], Array]:
    """The names in a table {hint: {input: weight}}, and its weights as [x, s]."""
    table = as_mapping(hints, HINTS_FORM)
    require_range("The number of hints", len(table), 1, MAX_HINTS)
    names = distinct(table, "hint")
    input_names = [entry.name for entry in inputs]

    columns = []
    for name, given in zip(names, table.values(), strict=True):
        with located(f'hint "{name}"'):
            columns.append(_weights(given, input_names))
    weights = np.array(columns).T

    for entry, row in zip(inputs, weights, strict=True):
        if entry.prior > 0 and not row.any():
            raise InputError(f'input "{entry.name}" gets no hint. Give it a weight in some hint.')
    return names, weights


def _weights(given: object, inputs: list[str]) -> Array:
    """[x]: one hint's weight for each input."""
    table = as_mapping(given, HINTS_FORM)
    weights = np.zeros(len(inputs))
    for name, value in zip(distinct(table, "input"), table.values(), strict=True):
        if name not in inputs:
            raise InputError(f'there is no input "{name}". {suggest(name, inputs)}')
        weights[inputs.index(name)] = weight(value, "weight")
    return weights


def checked_exclude(inputs: list[CheckedInput], answers: tuple[str, ...], k: Any) -> int:
    """A number of wrong answers that every input has, and that makes not too many hints."""
    tightest = max(inputs, key=lambda entry: len(entry.answers))
    most = len(answers) - len(tightest.answers)
    if not is_whole(k) or not 0 <= k <= most:
        raise InputError(
            f"exclude (k) must be a whole number from 0 to {most}, not {shown(native(k))}: "
            f'input "{tightest.name}" has only {most} wrong answers to rule out.'
        )
    count = math.comb(len(answers), k)
    if count > MAX_HINTS:
        problem = f"exclude = {k} makes {count:,} hints; the limit is {MAX_HINTS:,}."
        raise InputError(f"{problem} Exclude fewer answers.")
    return int(k)
