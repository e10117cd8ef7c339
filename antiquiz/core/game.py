"""A guessing game: its states, its right answers and its hints (the paper, section II B)."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations, compress
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from ..errors import InputError, WrongType
from .arrays import Array, SetOnce, normalised
from .inputs import Input, checked_answers, checked_exclude, checked_hints, checked_inputs
from .values import is_name, label, paragraph, shown


@dataclass(frozen=True, eq=False)
class Hint:
    """What the classical computation may report, S in the paper, and the answers it rules out.

    As in the paper, `y in hint` says that y is ruled out. A hint also equals its name.
    """

    name: str
    excluded: tuple[str, ...]

    def __contains__(self, answer: object) -> bool:
        return str(answer) in self.excluded

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Hint):
            return (self.name, self.excluded) == (other.name, other.excluded)
        return is_name(other) and self.name == str(other)

    def __hash__(self) -> int:
        return hash(self.name)


class Game(SetOnce):
    """Inputs, and the hints that come after the measurement.

    A hint rules out `exclude` wrong answers at random, one by default. Or it is drawn from the
    table `hints`, which is {hint: {input: weight}}.

    >>> Game([Input("0", [1, 0]), Input("+", [1, 1]), Input("1", [0, 1])], exclude=1, name="Three")
    Game('Three', 3 inputs, 3 answers, 3 hints, dimension 2)

    The attributes below are the paper's symbols, and cannot be changed. `name` and `about` can,
    since no result depends on them.
    """

    inputs: tuple[str, ...]
    """X: the names of the inputs x."""
    answers: tuple[str, ...]
    """Y: the names of the answers y."""
    hints: tuple[Hint, ...]
    """T: the hints S that some input can get. Arrays number them by s."""
    states: Array
    """[x, i, j]: the density matrices ρ(x)."""
    priors: Array
    """[x]: the chance p(x) that x is sent."""
    ensemble: Array
    """[x, i, j]: the state ensemble E(x) = p(x) ρ(x)."""
    right: Array
    """[x, y]: f(x, y), whether y is a right answer for x."""
    alpha: Array
    """[x, s]: the partial information map α(S|x), the chance of hint S when x was sent."""
    dimension: int
    """d: 2 for a qubit."""
    exclude: int | None
    """k: how many wrong answers a hint rules out. None if the hints come from a table."""
    sketches: tuple[str, ...]
    """[x]: a few lines of text that picture the input, or "". No result depends on them."""
    if not TYPE_CHECKING:
        # Users' programs may read the θ of any game, and get None. It is hidden from mypy, so
        # that our own code has to ask whether the game is a PaperGame.
        theta = None

    READ_ONLY: ClassVar[tuple[str, ...]] = (
        *("inputs", "answers", "hints", "states", "priors", "ensemble", "right", "alpha"),
        *("dimension", "exclude", "sketches", "theta"),
    )

    def __init__(
        self,
        inputs: Iterable[Input],
        *,
        exclude: int | None = None,
        hints: Mapping[Any, Mapping[Any, float]] | None = None,
        answers: Iterable[str | int] | None = None,
        name: str = "A game",
        about: str = "",
    ) -> None:
        entries = checked_inputs(inputs)
        self.name = label(name)
        self.about = paragraph(about, "about")

        self.inputs = tuple(entry.name for entry in entries)
        self.sketches = tuple(entry.sketch for entry in entries)
        self.states = np.array([entry.state for entry in entries])
        self.dimension = self.states.shape[1]
        self.priors = normalised(np.array([entry.prior for entry in entries]))
        self.ensemble = self.priors[:, None, None] * self.states

        self.answers = checked_answers(entries, answers)
        self.right = np.array([np.isin(self.answers, entry.answers) for entry in entries])

        if hints is None:
            exclude = checked_exclude(entries, self.answers, 1 if exclude is None else exclude)
            candidates, weights = _excluding(exclude, self.answers, self.right)
        elif exclude is None:
            names, weights = checked_hints(entries, hints)
            candidates = _from_table(names, weights, self.answers, self.right)
        else:
            raise InputError("There are both `exclude` and `hints`. Keep one of them.")
        self.exclude = exclude

        # Drop the hints that no input can get. Then each input's chances must add up to 1.
        occurs = weights.sum(axis=0) > 0
        self.hints = tuple(compress(candidates, occurs))
        self.alpha = np.array([normalised(row) for row in weights[:, occurs]])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file that `load_game` reads. It replaces a game file, and no other."""
        from ..files.gamewriter import save_game

        save_game(self, path)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from ..views.notebook import game_html

        return game_html(self)

    def __repr__(self) -> str:
        counts = f"{len(self.inputs)} inputs, {len(self.answers)} answers, {len(self.hints)} hints"
        return f"Game({self.name!r}, {counts}, dimension {self.dimension})"


def _excluding(k: int, answers: tuple[str, ...], right: Array) -> tuple[list[Hint], Array]:
    """The hints T = {S ⊂ Y : |S| = k}, and their weights as [x, s] (the paper, Eq. (10)).

    An input gets, with equal chances, each S that holds none of its right answers.
    """
    hints = []
    columns = []
    for places in combinations(range(len(answers)), k):
        excluded = tuple(answers[y] for y in places)
        hints.append(Hint(", ".join(excluded) or "none", excluded))
        holds_a_right_answer = right[:, list(places)].any(axis=1)
        columns.append(~holds_a_right_answer)
    return hints, np.array(columns, dtype=float).T


def _from_table(
    names: tuple[str, ...], weights: Array, answers: tuple[str, ...], right: Array
) -> list[Hint]:
    """A hint S rules out each answer y with Σₓ α(S|x) f(x,y) = 0."""
    ruled_out = weights.T @ right == 0
    hints = []
    for name, row in zip(names, ruled_out, strict=True):
        hints.append(Hint(name, tuple(compress(answers, row))))
    return hints


def require_game(value: object) -> Game:
    if not isinstance(value, Game):
        remedy = 'Use paper_game(), load_game("trine") or Game([Input(name, state), …]).'
        raise WrongType(f"{shown(value)} is not a Game. {remedy}")
    return value
