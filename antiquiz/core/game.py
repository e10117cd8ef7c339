"""A guessing game: which states there are, which answers are right, and which hints come."""

import math
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import combinations
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from .errors import InputError, located, require_range, suggest
from .measurement import Array, dagger, frozen

MAX_DIMENSION = 8
MAX_INPUTS = 64
MAX_ANSWERS = 32
MAX_HINTS = 5000
ROUNDING = 5e-3
"""How far a state typed to three decimals may be from a true one."""


@dataclass(frozen=True, eq=False)
class Input:
    """One thing the sender may encode (x in the paper).

    `state` is a ket or a density matrix, `prior` a weight, and `answers` the guesses that count as right:
    by default the input's own name.
    """

    name: str
    state: ArrayLike
    _: KW_ONLY
    prior: float = 1
    answers: Sequence[str] | None = None


@dataclass(frozen=True)
class Hint:
    """What the classical computation may report (S in the paper), and the answers that this rules out."""

    name: str
    excluded: tuple[str, ...]


class Game:
    """Inputs, and either `exclude` wrong answers ruled out at random, or `hints` as {hint: {input: weight}}.

    >>> Game([Input("0", [1, 0]), Input("+", [1, 1]), Input("1", [0, 1])], exclude=1, name="Three")
    Game('Three', 3 inputs, 3 answers, 3 hints, dimension 2)

    The arrays are the paper's: `ensemble[x]` is E(x), `right[x, y]` is f(x, y), `alpha[x, s]` is α(S|x).
    """

    theta: float | None = None
    """The angle between the bases, in the paper's game only."""

    def __init__(
        self,
        inputs: Sequence[Input],
        *,
        exclude: int | None = None,
        hints: Mapping[str, Mapping[str, float]] | None = None,
        answers: Sequence[str] | None = None,
        name: str = "A game",
        about: str = "",
    ) -> None:
        require_range("The number of inputs", len(inputs), 1, MAX_INPUTS)
        self.name = label(name)
        self.about = "".join(letter for letter in " ".join(about.split()) if letter.isprintable())
        self.inputs = distinct((entry.name for entry in inputs), "input")
        states: list[Array] = []
        priors, rights = [], []
        for title, entry in zip(self.inputs, inputs, strict=True):
            with located(f'input "{title}"'):
                states.append(_density(entry.state))
                if len(states[-1]) != len(states[0]):
                    sizes = f'{len(states[-1])}, but "{self.inputs[0]}" has {len(states[0])}'
                    raise InputError(f"its state has dimension {sizes}. Give all states one dimension.")
                priors.append(_weight(entry.prior, "prior"))
                rights.append((title,) if entry.answers is None else distinct(entry.answers, "answer"))
                if not rights[-1]:
                    raise InputError("it has no right answer. List one, or leave out `answers`.")
        if not any(priors):
            raise InputError("Every prior is zero. Give at least one input a positive prior.")
        self.dimension = len(states[0])
        self.states, self.priors = frozen(states), frozen(_shares(np.array(priors)))
        self.ensemble = frozen(self.priors[:, None, None] * self.states)
        self.answers = self._all_answers(rights, answers)
        self.right = frozen([[answer in own for answer in self.answers] for own in rights])
        if hints is not None and exclude is not None:
            raise InputError("There are both `exclude` and `hints`. Keep one of them.")
        self.exclude = 1 if hints is None and exclude is None else exclude
        found, weights = self._exclusions() if hints is None else self._table(hints)
        occurs = weights.sum(axis=0) > 0
        self.hints = tuple(hint for hint, kept in zip(found, occurs, strict=True) if kept)
        self.alpha = frozen([_shares(row) for row in weights[:, occurs]])

    def _all_answers(self, rights: list[tuple[str, ...]], listed: Sequence[str] | None) -> tuple[str, ...]:
        used = tuple(dict.fromkeys(answer for own in rights for answer in own))
        answers = used if listed is None else distinct(listed, "answer")
        for title, own in zip(self.inputs, rights, strict=True):
            for answer in sorted(set(own) - set(answers)):
                raise InputError(f'input "{title}": "{answer}" is not among the game\'s `answers`. Add it.')
        require_range("The number of answers", len(answers), 1, MAX_ANSWERS)
        return answers

    def _exclusions(self) -> tuple[list[Hint], Array]:
        wrong = (~self.right).sum(axis=1)
        k, most = self.exclude, int(wrong.min())
        if not isinstance(k, Integral) or isinstance(k, bool) or not 0 <= int(k) <= most:
            raise InputError(
                f"exclude (k) must be a whole number from 0 to {most}, not {k!r}: "
                f'input "{self.inputs[wrong.argmin()]}" has only {most} wrong answers to rule out.'
            )
        if (count := math.comb(len(self.answers), k)) > MAX_HINTS:
            raise InputError(f"exclude = {k} makes {count:,} hints; the limit is {MAX_HINTS:,}. Exclude fewer answers.")
        sets = list(combinations(range(len(self.answers)), k))
        names = [tuple(self.answers[y] for y in ruled_out) for ruled_out in sets]
        allowed = np.array([~self.right[:, list(ruled_out)].any(axis=1) for ruled_out in sets], dtype=float)
        return [Hint(", ".join(excluded) or "none", excluded) for excluded in names], allowed.T

    def _table(self, table: Mapping[str, Mapping[str, float]]) -> tuple[list[Hint], Array]:
        weights = np.zeros((len(self.inputs), require_range("The number of hints", len(table), 1, MAX_HINTS)))
        hints = []
        for column, (title, given) in enumerate(zip(distinct(table, "hint"), table.values(), strict=True)):
            with located(f'hint "{title}"'):
                for key, weight in zip(distinct(given, "input"), given.values(), strict=True):
                    if key not in self.inputs:
                        raise InputError(f'there is no input "{key}". {suggest(key, self.inputs)}')
                    weights[self.inputs.index(key), column] = _weight(weight, "weight")
            possible = weights[:, column] @ self.right > 0
            hints.append(Hint(title, tuple(a for a, p in zip(self.answers, possible, strict=True) if not p)))
        for x in np.flatnonzero(~weights.any(axis=1) & (self.priors > 0)):
            raise InputError(f'input "{self.inputs[x]}" gets no hint. Give it a weight in some hint.')
        return hints, weights

    def __repr__(self) -> str:
        counts = f"{len(self.inputs)} inputs, {len(self.answers)} answers, {len(self.hints)} hints"
        return f"Game({self.name!r}, {counts}, dimension {self.dimension})"


def label(name: object) -> str:
    """A name as it is shown and compared. A whole number will do."""
    text = unicodedata.normalize("NFC", " ".join(str(name).split()))
    unfit = any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text)
    if isinstance(name, bool) or not isinstance(name, str | int) or not 0 < len(text) <= 100 or unfit:
        raise InputError(f"{name!r:.50} is not a name. Use 1 to 100 printable characters, in quotes.")
    return text


def distinct(names: Iterable[object], what: str) -> tuple[str, ...]:
    labels = tuple(map(label, [names] if isinstance(names, str) else names))
    if len(set(labels)) < len(labels):
        twice = next(name for name in labels if labels.count(name) > 1)
        raise InputError(f'The {what} name "{twice}" is repeated. Give each {what} its own name.')
    return labels


def _weight(value: object, what: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or value < 0 or not value <= 1e300:
        raise InputError(f"its {what} is {value!r:.40}. Use a finite number that is not negative.")
    return float(value)


def _shares(weights: Array) -> Array:
    return weights / weights.sum() if weights.any() else weights


def _density(state: ArrayLike) -> Array:
    """The density matrix of a ket or of a matrix, with rounding errors repaired."""
    try:
        matrix = np.array(state, dtype=complex)
    except (TypeError, ValueError, OverflowError):
        matrix = np.array(0j)
    if matrix.ndim not in (1, 2) or matrix.shape[0] != matrix.shape[-1]:
        raise InputError("its state is neither a ket nor a square matrix. Check the length of each row.")
    require_range("its dimension", len(matrix), 2, MAX_DIMENSION)
    if not (np.abs(matrix) < 1e300).all():
        raise InputError("its state has an entry that is NaN or infinite. Use ordinary numbers.")
    if matrix.ndim == 1:
        if np.abs(matrix).max() < 1e-300:
            raise InputError("its ket is all zeros. Give it at least one other entry.")
        ket = matrix / np.abs(matrix).max()
        return np.asarray(np.outer(ket, ket.conj()) / np.vdot(ket, ket).real)
    if np.abs(matrix - dagger(matrix)).max() > ROUNDING:
        raise InputError("its density matrix is not Hermitian. Make entry (i, j) the conjugate of (j, i).")
    if abs((trace := np.trace(matrix).real) - 1) > ROUNDING:
        raise InputError(f"its density matrix has trace {trace:.4g}. Make the diagonal add up to 1.")
    matrix = (matrix + dagger(matrix)) / 2
    weights, vectors = np.linalg.eigh(matrix)
    if weights[0] < -ROUNDING:
        raise InputError(f"its matrix has the eigenvalue {weights[0]:.3g}. A state has no negative one.")
    if weights[0] < -1e-15:
        matrix = (vectors * weights.clip(0)) @ dagger(vectors)
    return np.asarray(matrix / np.trace(matrix).real)
