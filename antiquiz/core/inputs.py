"""The inputs of a game as a user lists them, and the checks that they fit together."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, WrongType, located, require_range, suggest
from .arrays import Array, alike, dagger, fix
from .tolerances import LAST_DIGIT, POVM, THREE_DECIMALS
from .values import (
    MAX_DIMENSION,
    answer_names,
    as_list,
    as_mapping,
    distinct,
    is_whole,
    ket_or_matrix,
    native,
    shown,
    weight,
)

# What users give as states and effects, checked and turned into matrices.


def density_matrix(state: object) -> Array:
    """The density matrix ρ of a ket or of a matrix, with rounding errors repaired."""
    array = ket_or_matrix(state, "its state")
    require_range("its dimension", len(array), 2, MAX_DIMENSION)
    if array.ndim == 1:
        return projector(array)
    return _repaired(array)


def projector(ket: Array) -> Array:
    """|ψ⟩⟨ψ| / ⟨ψ|ψ⟩."""
    largest = np.abs(ket).max()
    if largest < 1e-300:
        raise InputError("its ket is all zeros. Give it at least one other entry.")
    ket = ket / largest  # so that the squares of huge or tiny entries fit in a float
    return np.asarray(np.outer(ket, ket.conj()) / np.vdot(ket, ket).real)


def _repaired(matrix: Array) -> Array:
    """A true state (ρ = ρ†, tr ρ = 1, ρ ≥ 0) from a matrix that is within THREE_DECIMALS of one."""
    if np.abs(matrix - dagger(matrix)).max() > THREE_DECIMALS:
        remedy = "Make entry (i, j) the conjugate of (j, i)."
        raise InputError(f"its density matrix is not Hermitian. {remedy}")
    matrix = (matrix + dagger(matrix)) / 2

    trace = np.trace(matrix).real
    if abs(trace - 1) > THREE_DECIMALS:
        remedy = "Make the diagonal add up to 1."
        raise InputError(f"its density matrix has trace {trace:.4g}. {remedy}")

    eigenvalues, eigenvectors = np.linalg.eigh(matrix)
    lowest = eigenvalues[0]
    if lowest < -THREE_DECIMALS:
        remedy = "A state has no negative one."
        raise InputError(f"its matrix has the eigenvalue {lowest:.3g}. {remedy}")
    if lowest < -LAST_DIGIT:
        matrix = (eigenvectors * eigenvalues.clip(0)) @ dagger(eigenvectors)
    return np.asarray(matrix / np.trace(matrix).real)


def povm(effects: object) -> Array:
    """[z, i, j]: effects M(z) with M(z) ≥ 0 and Σ M(z) = 1. A ket stands for its projector."""
    matrices = _matrices(effects)
    identity = np.eye(matrices.shape[1])
    if np.abs(matrices.sum(axis=0) - identity).max() > POVM:
        remedy = "Kets must form an orthogonal basis; give other effects as matrices."
        raise InputError(f"The effects of a measurement must add up to the identity. {remedy}")
    is_hermitian = np.abs(matrices - dagger(matrices)).max() <= POVM
    if not is_hermitian or np.linalg.eigvalsh(matrices).min() < -POVM:
        raise InputError("Every effect must be a positive matrix.")
    return matrices


def _matrices(effects: Any) -> Array:
    form = "Give a list of effects: square matrices of one size, or the kets of a basis."
    if isinstance(effects, set | frozenset):
        raise WrongType(f"A set has no order, so it pairs no effect with an outcome. {form}")
    matrices = []
    for number, effect in enumerate(as_list(effects, form), 1):
        with located(f"effect {number}"):
            matrices.append(_effect(effect))
    if len({matrix.shape for matrix in matrices}) != 1:
        raise InputError(f"The effects are missing or differ in size. {form}")

    if isinstance(effects, np.ndarray) and effects.ndim == 2:
        _require_one_reading(np.array(effects, dtype=complex))
    return np.array(matrices)


def _effect(effect: object) -> Array:
    array = ket_or_matrix(effect, "its value")
    if array.ndim == 2:
        return array
    require_range("its dimension", len(array), 2, MAX_DIMENSION)
    return projector(array)


def _require_one_reading(basis: Array) -> None:
    """`eigh` and unitaries hold their kets in columns, and np.array(kets) holds them in rows."""
    for row, column in zip(basis, basis.T, strict=False):
        if not column.any() or not alike(projector(row), projector(column)):
            remedy = "Write list(U.T) for its columns, or list(U) for its rows."
            raise InputError(f"The kets of a matrix U could be its columns or its rows. {remedy}")


# The inputs of a game as a user lists them, and the checks that they fit together.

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
            fix(self, state=as_list(self.state, INPUTS_FORM))
        if isinstance(self.answers, Iterator):
            fix(self, answers=answer_names(self.answers))


class CheckedInput(NamedTuple):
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
