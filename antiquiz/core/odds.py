"""The exact probabilities of a game played with one measurement."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .errors import InputError
from .game import Game, Hint
from .measurement import Array, Measurement
from .typed import parse_label

TIE = 1e-9
"""Guesses whose chances differ by less than this are equally good."""
NEVER = 1e-14
"""A probability below this is a zero with rounding error."""

NamedHint = Hint | str | Iterable[str]
Strategy = Callable[[str, Hint], str | Mapping[str, float]]


@dataclass(frozen=True, eq=False)
class Odds:
    """Arrays over inputs x, outcomes z, hints s and answers y."""

    likelihood: Array
    """[x, z]: the chance of outcome z given input x."""
    born: Array
    """[x, z]: the chance of both, tr E(x)M(z)."""
    wins: Array
    """[z, s, y]: the chance of outcome z, hint s, and y being right."""
    posterior: Array
    """[z, s, y]: the chance that y is right given z and s. Given s alone if theory forbids the pair."""
    best: Array
    """[z, s, y]: whether y is an optimal guess."""
    nu: Array
    """[z, s]: the first optimal guess, which is the one that ν plays."""
    with_hint: float
    without_hint: float


@lru_cache(maxsize=128)
def odds(game: Game, measurement: Measurement) -> Odds:
    if not isinstance(game, Game) or not isinstance(measurement, Measurement):
        raise TypeError("This takes a Game and a Measurement, such as paper_game() and solve(game).standard.")
    if (size := measurement.effects.shape[1]) != game.dimension:
        raise InputError(f"The measurement has dimension {size}, but the game has {game.dimension}.")
    likelihood = np.einsum("xij,zji->xz", game.states, measurement.effects).real.clip(0)
    joint = game.priors[:, None] * likelihood
    cases = joint.T[:, None, :] * game.alpha.T
    wins = cases @ game.right
    evidence = np.where(cases.sum(axis=2, keepdims=True) > NEVER, cases, game.priors * game.alpha.T)
    chances = (evidence @ game.right) / evidence.sum(axis=2, keepdims=True).clip(1e-300)
    in_play = np.array([[answer not in hint.excluded for answer in game.answers] for hint in game.hints])
    best = (chances >= chances.max(axis=2, keepdims=True) - TIE) & in_play
    with_hint, without_hint = wins.max(axis=2).sum(), (joint.T @ game.right).max(axis=1).sum()
    return Odds(likelihood, joint, wins, chances, best, best.argmax(axis=2), float(with_hint), float(without_hint))


def born(game: Game, measurement: Measurement) -> dict[str, dict[str, float]]:
    """The Born table, {input: {outcome: tr E(x)M(z)}}. These are joint probabilities: they sum to 1."""
    rows = zip(game.inputs, odds(game, measurement).born.tolist(), strict=True)
    return {name: dict(zip(measurement.outcomes, row, strict=True)) for name, row in rows}


def posterior(game: Game, measurement: Measurement, outcome: str, hint: NamedHint = ()) -> dict[str, float]:
    """Each answer's chance of being right. `hint` is the excluded answers, or a hint's name; or leave it out."""
    table, z = odds(game, measurement), _outcome_place(measurement, outcome)
    chances = table.posterior[z, _hint_place(game, hint)] if hint else _before_hint(game, table, z)
    return dict(zip(game.answers, chances.tolist(), strict=True))


def best_guesses(game: Game, measurement: Measurement, outcome: str, hint: NamedHint = ()) -> tuple[str, ...]:
    """The optimal guess ν(S, z), with every guess that ties with it."""
    table, z = odds(game, measurement), _outcome_place(measurement, outcome)
    if not hint:
        return tuple(ranking(game, measurement, z)[0])
    return tuple(game.answers[y] for y in np.flatnonzero(table.best[z, _hint_place(game, hint)]))


def success(game: Game, measurement: Measurement, strategy: Strategy | None = None) -> float:
    """The chance of a right guess, Σ f(x,y) ν(y|S,z) α(S|x) tr E(x)M(z).

    `strategy(outcome, hint)` returns an answer, or {answer: probability}. Without one, ν guesses.
    """
    table = odds(game, measurement)
    if strategy is None:
        return table.with_hint
    total = 0.0
    for z, outcome in enumerate(measurement.outcomes):
        for s, hint in enumerate(game.hints):
            guess = strategy(outcome, hint)
            mix = guess if isinstance(guess, Mapping) else {str(guess): 1.0}
            if not abs(sum(mix.values()) - 1) < 1e-9 or min(mix.values()) < 0:
                raise InputError(f"The strategy's chances for {outcome} must be positive and add up to 1.")
            for answer, share in mix.items():
                total += share * table.wins[z, s, game.answers.index(parse_label(answer, game.answers))]
    return float(total)


def shot_scores(game: Game, measurement: Measurement) -> Array:
    """[x, z]: how often the ideal ν wins when input x gives outcome z, over all the hints x can get."""
    return np.asarray(np.einsum("xs,xzs->xz", game.alpha, game.right[:, odds(game, measurement).nu]))


def ranking(game: Game, measurement: Measurement, z: int) -> list[list[str]]:
    """The answers from most to least likely after outcome z and before any hint, in groups that tie."""
    chances = _before_hint(game, odds(game, measurement), z)
    groups: list[list[int]] = []
    for y in np.argsort(-chances):
        if not groups or chances[groups[-1][0]] - chances[y] > TIE:
            groups.append([])
        groups[-1].append(y)
    return [[game.answers[y] for y in sorted(group)] for group in groups]


def _before_hint(game: Game, table: Odds, z: int) -> Array:
    joint = table.born[:, z] if table.born[:, z].sum() > NEVER else game.priors
    return np.asarray(joint @ game.right / joint.sum())


def _outcome_place(measurement: Measurement, outcome: str) -> int:
    return measurement.outcomes.index(parse_label(outcome, measurement.outcomes))


def _hint_place(game: Game, hint: NamedHint) -> int:
    names = [known.name for known in game.hints]
    if isinstance(hint, Hint) and hint in game.hints:
        return game.hints.index(hint)
    if isinstance(hint, str) and hint in names:
        return names.index(hint)
    if game.exclude is not None and not isinstance(hint, Hint):
        excluded = {parse_label(name, game.answers) for name in ([hint] if isinstance(hint, str) else hint)}
        for s, known in enumerate(game.hints):
            if set(known.excluded) == excluded:
                return s
    raise InputError(f"{hint!r} is not a hint of this game. Its hints are like {game.hints[0].name!r}.")
