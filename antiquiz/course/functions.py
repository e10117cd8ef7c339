"""What a lesson's formulas can call to get numbers. Angles are in degrees.

A measurement is named by "standard", "anticipative" or the angle of one axis; a hint by the answer that it
rules out, a list of them, or its name.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ..checks.inputs import Input
from ..core import paper, probabilities, stats
from ..core.bloch import bloch_vector, on_circle
from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS, Kind, Measurement
from ..errors import InputError, require_range
from ..formats.gamefile import load_game, shipped_games
from ..formats.numbers.evaluator import WithUnit
from ..play.choice import Choice
from ..solver import rules
from ..solver.solution import solve
from ..views.panels import listed, percent

Named = str | float
WITHOUT_ANGLES = ("round", "pct", "frac", "either", "stderr", "needed", "leads")
"""These take π as the plain number 3.14…"""
solved = lru_cache(maxsize=512)(solve)


def in_degrees(value: Any) -> Any:
    """An angle such as pi/3 becomes 60, in a list too. Anything else stays as it is."""
    if isinstance(value, tuple):
        return tuple(map(in_degrees, value))
    if isinstance(value, WithUnit):
        return round(value.quantity.angle, 12)
    return value


def taking_degrees(names: dict[str, Any]) -> dict[str, Any]:
    """The same functions, so that born(pi/3) is born(60)."""

    def converting(function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *arguments: function(*map(in_degrees, arguments))

    return {
        name: converting(value) if callable(value) and name not in WITHOUT_ANGLES else value
        for name, value in names.items()
    }


def measurement(game: Game, named: Named) -> Measurement:
    if not isinstance(named, str):
        return Choice(solved(game)).along(named).own
    if named not in OPTIMAL_KINDS:
        raise InputError(
            f'"{named}" is not a measurement. Use "standard", "anticipative" or an angle.'
        )
    return Choice(solved(game)).of_kind(Kind(named))


@lru_cache(maxsize=512)
def on_a_circle(angles: tuple[float, ...], k: float) -> Game:
    inputs = [Input(chr(ord("A") + i), on_circle(angle)) for i, angle in enumerate(angles)]
    return Game(inputs, exclude=int(k), name="Your game")


def ring(states: float, k: float) -> Game:
    count = require_range("The number of states", int(states), 2, 26)
    return on_a_circle(tuple(360 * i / count for i in range(count)), k)


@lru_cache(maxsize=32)
def game_beside(folder: Path, name: str) -> Game:
    """Only a shipped game, or one in the lesson's own folder: a lesson reads no other file."""
    own = {path.name: path for path in folder.glob("*.toml")}
    if name not in own and name not in shipped_games():
        raise InputError(f'"{name}" is neither a shipped game nor a .toml file beside the lesson.')
    return load_game(own.get(name) or shipped_games()[name])


def born(angle: float) -> float:
    return float(
        probabilities.probabilities(on_a_circle((angle,), 0), Measurement.along(0)).likelihood[0, 0]
    )


def steps(first: float, last: float, by: float) -> tuple[float, ...]:
    if (last - first) * by < 0:
        raise InputError(
            "`steps` takes the first value, the last, and a step that leads from one to the other."
        )
    count = require_range(
        "The number of steps", math.floor((last - first) / by + 1e-9) + 1, 1, 1000
    )
    return tuple(round(first + by * i, 9) for i in range(count))


def joint(game: Game, named: Named, state: str, outcome: str) -> float:
    return probabilities.born(game, measurement(game, named))[state][outcome]


def favourite(game: Game, named: Named, outcome: str, place: float) -> str:
    chosen = measurement(game, named)
    order = [
        y
        for group in probabilities.ranking(game, chosen, chosen.outcomes.index(outcome))
        for y in group
    ]
    return order[require_range("The place", int(place), 1, len(order)) - 1]


def arrow(game: Game, first: str, second: str, weight: float = 3) -> np.ndarray[Any, Any]:
    one, other = (bloch_vector(game.states[game.inputs.index(name)]) for name in (first, second))
    return np.asarray(weight * one + other)


def still_possible(game: Game, hint: str) -> tuple[str, ...]:
    chances = game.alpha[:, [known.name for known in game.hints].index(hint)]
    return tuple(name for name, chance in zip(game.inputs, chances, strict=True) if chance)


def right_answers(game: Game, name: str) -> tuple[str, ...]:
    return tuple(game.answers[y] for y in np.flatnonzero(game.right[game.inputs.index(name)]))


def gain(game: Game) -> float:
    """In points."""
    return 100 * (solved(game).anticipative_k - solved(game).standard_k)


def fraction(value: float) -> str:
    near = Fraction(value).limit_denominator(100)
    return str(near) if abs(near - value) < 1e-9 else f"{value:.3f}"


def leads(first: float, second: float, rounds: float) -> float:
    return stats.chance_to_lead(first, second, require_range("The rounds", int(rounds), 1, 500))


FUNCTIONS: dict[str, Any] = {
    "round": lambda value, digits=0: round(value, require_range("The digits", int(digits), -9, 9)),
    "size": len,
    "steps": steps,
    "pct": lambda chance, digits=1: percent(chance, require_range("The digits", int(digits), 0, 9)),
    "frac": fraction,
    "either": lambda names: listed(names, "or"),
    "states": paper.STATES,
    "opposite": lambda label: {"+": "-", "-": "+"}[label[0]] + label[1:],
    "partner": lambda label: label[0] + {"a": "b", "b": "a"}[label[1:]],
    "paper": paper.paper_game,
    "ring": ring,
    "circle_game": on_a_circle,
    "at": paper.direction,
    "born": born,
    "joint": joint,
    "likelihood": lambda game, m, x, z: joint(game, m, x, z) / game.priors[game.inputs.index(x)],
    "posterior": lambda game, m, z, hint, y: probabilities.posterior(
        game, measurement(game, m), z, hint
    )[y],
    "best": lambda game, m, z, hint: probabilities.best_guesses(
        game, measurement(game, m), z, hint
    ),
    "favourite": favourite,
    "wins": lambda game, m: probabilities.success(game, measurement(game, m)),
    "wins_unaided": lambda game, m: (
        probabilities.probabilities(game, measurement(game, m)).without_hint
    ),
    "gain": gain,
    "hint_first": lambda game: solved(game).hint_first,
    "place": lambda game, place: [*rules.place_weights(len(game.answers), game.exclude), 0, 0, 0][
        int(place) - 1
    ],
    "length": lambda game, first, second: float(np.linalg.norm(arrow(game, first, second))),
    "rules": lru_cache(maxsize=8)(lambda game: len(rules.auxiliary_ensemble(game))),
    "eigenvalue": rules.largest_eigenvalue,
    "answers": lambda game: game.answers,
    "right_answers": right_answers,
    "still_possible": still_possible,
    "noisy": lambda game, m, error: paper.success_with_misreading(
        game, measurement(game, m), error
    ),
    "threshold": paper.readout_threshold,
    "manila_error": paper.MANILA[0][-1],
    "stderr": stats.standard_error,
    "needed": stats.rounds_needed,
    "leads": leads,
}
