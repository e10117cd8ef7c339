"""What a lesson's formulas can call to get games, labels and numbers.

A lesson's angles are in degrees. It names a hint by the answer that is ruled out, by a list of
such answers, or by the hint's own name.
"""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from ...core import paper, probabilities, stats
from ...core.arrays import Array
from ...core.bloch import bloch_vector, on_circle
from ...core.game import Game
from ...core.inputs import Input
from ...core.lookup import NamedHint
from ...core.measurement import OPTIMAL_KINDS, Kind, Measurement, arrow_weights
from ...core.tolerances import TIE
from ...errors import InputError, require_range
from ...files.gamefile import load_game, shipped_games
from ...play.choice import Choice
from ...render.phrases import listed, percent
from ...solver import rules
from ...solver.solution import solve
from .registry import NAMES, lesson_name

NamedMeasurement = str | float | tuple[float, ...]
"""How a lesson names a measurement: "standard", "anticipative", the angle of one axis, or a list
of the angles of two axes or of three arrows."""
Z_MEASUREMENT = Measurement(("0", "1"), Measurement.along(0).effects, Kind.STANDARD.value)
"""The outcomes 0 and 1, at the top and the bottom of the Bloch circle."""

solved = lru_cache(maxsize=512)(solve)
"""`solve`, which remembers its results: a lesson asks about the same game again and again."""


def named_measurement(game: Game, named: NamedMeasurement) -> Measurement:
    if isinstance(named, tuple):
        return Choice(solved(game)).along(*named).own
    if not isinstance(named, str):
        return Choice(solved(game)).along(named).own
    if named not in OPTIMAL_KINDS:
        remedy = 'Use "standard", "anticipative", an angle or a list of angles.'
        raise InputError(f'"{named}" is not a measurement. {remedy}')
    return solved(game).measurement(Kind(named))


# What lessons use just as it is

NAMES["states"] = paper.STATES
NAMES["manila_error"] = paper.MANILA[0][-1]  # the readout error of the device's first qubit
NAMES["z95"] = stats.Z95
NAMES["z80"] = stats.Z80
lesson_name("size")(len)
lesson_name("paper")(paper.paper_game)
lesson_name("at")(paper.direction)
lesson_name("eigenvalue")(rules.largest_eigenvalue)
lesson_name("threshold")(paper.readout_threshold)
lesson_name("stderr", angles=False)(stats.standard_error)
lesson_name("needed", angles=False)(stats.rounds_needed)


# Arithmetic and text


@lesson_name("round", angles=False)
def rounded(value: float, digits: float = 0) -> float:
    """The value, rounded to this many decimals."""
    return round(value, require_range("The digits", int(digits), -9, 9))


@lesson_name("steps")
def steps(first: float, last: float, by: float) -> tuple[float, ...]:
    """The list first, first + by, first + 2·by and so on, up to and including `last`."""
    if (last - first) * by < 0:
        raise InputError(
            "`steps` takes the first value, the last, and a step that leads from one to the other."
        )
    # In floats 0.3 / 0.1 is just under 3, and 3 · 0.1 is just over 0.3. Both are put right here.
    gaps = math.floor((last - first) / by + TIE)
    count = require_range("The number of steps", gaps + 1, 1, 1000)
    return tuple(round(first + by * gap, 9) for gap in range(count))


@lesson_name("item", angles=False)
def item(items: tuple[Any, ...], number: float) -> Any:
    """The item of a list that has this number, counting from 1."""
    return items[require_range("The item", int(number), 1, len(items)) - 1]


@lesson_name("pct", angles=False)
def as_percent(chance: float, digits: float = 1) -> str:
    """A chance as text such as 58.3%."""
    return percent(chance, require_range("The digits", int(digits), 0, 9))


@lesson_name("frac", angles=False)
def as_fraction(value: float) -> str:
    """A value as text such as 7/12. If no denominator up to 100 fits, it gets three decimals."""
    nearest = Fraction(value).limit_denominator(100)
    if abs(nearest - value) < TIE:
        return str(nearest)
    return f"{value:.3f}"


@lesson_name("either", angles=False)
def either(names: tuple[str, ...]) -> str:
    """A list as text such as "+a, -a or +b"."""
    return listed(names, "or")


# Games and their labels


def place_of(name: str, names: tuple[str, ...], what: str) -> int:
    """Where a name stands among a game's states, outcomes or hints, or else a helpful error."""
    if name not in names:
        raise InputError(f'"{name}" is not {what}. Use one of {", ".join(names)}.')
    return names.index(name)


@lesson_name("circle_game")
@lru_cache(maxsize=512)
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


@lesson_name("game", needs="folder")
def game_beside(folder: Path, name: str) -> Game:
    """A game file in the lesson's folder, or a shipped game. A lesson can read no other file."""
    known = shipped_games()
    for path in folder.glob("*.toml"):
        known[path.name] = path
    if name not in known:
        raise InputError(f'"{name}" is neither a shipped game nor a .toml file beside the lesson.')
    return load_game(known[name])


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


# Chances and guesses


@lesson_name("born")
def born(angle: float) -> float:
    """The chance of outcome 0 for a state at this angle from 0, which is cos²(angle / 2)."""
    game = circle_game((angle,), 0)
    return float(probabilities.probabilities(game, Z_MEASUREMENT).likelihood[0, 0])


@lesson_name("joint")
def joint(game: Game, named: NamedMeasurement, state: str, outcome: str) -> float:
    """P(x, z): the chance that this state is sent and gives this outcome."""
    measurement = named_measurement(game, named)
    x = place_of(state, game.inputs, "a state")
    z = place_of(outcome, measurement.outcomes, "an outcome")
    return float(probabilities.probabilities(game, measurement).born[x, z])


@lesson_name("likelihood")
def likelihood(game: Game, named: NamedMeasurement, state: str, outcome: str) -> float:
    """P(z|x) = P(x, z) / p(x): the chance of this outcome if this state is sent."""
    both = joint(game, named, state, outcome)
    prior: float = game.priors[place_of(state, game.inputs, "a state")]
    return both / prior


@lesson_name("posterior")
def posterior(
    game: Game, named: NamedMeasurement, outcome: str, hint: NamedHint, answer: str
) -> float:
    """P(y is right | z, S): the chance of this answer after this outcome and hint."""
    chances = probabilities.posterior(game, named_measurement(game, named), outcome, hint)
    return chances[answer]


@lesson_name("best")
def best(game: Game, named: NamedMeasurement, outcome: str, hint: NamedHint) -> tuple[str, ...]:
    """The best guess ν(S, z), with every guess that ties with it."""
    return probabilities.best_guesses(game, named_measurement(game, named), outcome, hint)


@lesson_name("agreements")
def agreements(game: Game, named: NamedMeasurement) -> int:
    """In how many cases, each an outcome and a hint, the outcome's own name is a best guess."""
    cases = product(named_measurement(game, named).outcomes, game.hints)
    return sum(outcome in best(game, named, outcome, hint) for outcome, hint in cases)


@lesson_name("favourite")
def favourite(game: Game, named: NamedMeasurement, outcome: str, rank: float) -> str:
    """The answer of this rank after the outcome and before the hint. Rank 1 is the likeliest."""
    measurement = named_measurement(game, named)
    z = place_of(outcome, measurement.outcomes, "an outcome")
    in_order = []
    for tied in probabilities.ranking(game, measurement, z):
        in_order += tied
    number = require_range("The place", int(rank), 1, len(in_order))
    return in_order[number - 1]


@lesson_name("arrow_weight")
def arrow_weight(arrow: float, second: float, third: float) -> float:
    """The weight of the first of three arrows that make a measurement."""
    return arrow_weights((arrow, second, third))[0]


@lesson_name("place")
def place(game: Game, rank: float) -> float:
    """How often the answer of this rank in a priority list is guessed, when it is the right one."""
    k = game.exclude
    if k is None:
        raise InputError("A game with a table of hints has no priority lists, so no `place`.")
    weights = rules.place_weights(len(game.answers), k)
    if int(rank) > len(weights):  # a hint rules out k answers, so it never gets past rank k + 1
        return 0.0
    return weights[require_range("The rank", int(rank), 1, len(game.answers)) - 1]


# Scores


@lesson_name("wins")
def wins(game: Game, named: NamedMeasurement) -> float:
    """The chance to win with this measurement, the hint and the best guesses."""
    return probabilities.success(game, named_measurement(game, named))


@lesson_name("wins_unaided")
def wins_unaided(game: Game, named: NamedMeasurement) -> float:
    """The chance to win with this measurement if no hint comes."""
    return probabilities.probabilities(game, named_measurement(game, named)).without_hint


@lesson_name("gain")
def gain(game: Game) -> float:
    """How much more the anticipative measurement wins than the standard, in percentage points."""
    solution = solved(game)
    return 100 * (solution.anticipative_k - solution.standard_k)


@lesson_name("best_theta")
def best_theta(k: float) -> int:
    """The θ, in whole degrees, at which anticipating gains most in the paper's game."""
    thetas = range(1, paper.LARGEST_THETA + 1)
    gains = {theta: gain(paper.paper_game(theta, k)) for theta in thetas}
    peak = max(thetas, key=lambda theta: gains[theta])
    if gains[peak] <= TIE:
        raise InputError(f"With k = {k:g}, anticipating gains nothing at any θ.")
    return peak


@lesson_name("hint_first")
def hint_first(game: Game) -> float | None:
    """The best chance to win if the hint came before the measurement."""
    return solved(game).hint_first


@lesson_name("noisy")
def noisy(game: Game, named: NamedMeasurement, error: float) -> float:
    """The chance to win if this share of the readings name the wrong end of the axis."""
    return paper.success_with_misreading(game, named_measurement(game, named), error)


@lesson_name("leads", angles=False)
def leads(first: float, second: float, rounds: float) -> float:
    """The chance that the first strategy is ahead of the second after this many rounds of each."""
    count = require_range("The rounds", int(rounds), 1, 500)
    return stats.chance_to_lead(first, second, count)


# The proof


def weighted_sum(game: Game, first: str, second: str, weight: float) -> Array:
    """weight · first + second, for the Bloch vectors of two states."""
    first_vector = bloch_vector(game.states[place_of(first, game.inputs, "a state")])
    second_vector = bloch_vector(game.states[place_of(second, game.inputs, "a state")])
    return np.asarray(weight * first_vector + second_vector)


@lesson_name("length")
def length(game: Game, first: str, second: str) -> float:
    """The length of 3 · first + second, for the Bloch vectors of two states."""
    return float(np.linalg.norm(weighted_sum(game, first, second, 3)))


@lesson_name("rules")
def rule_count(game: Game) -> int:
    """The number of rules φ, each of which has one guess for every hint."""
    return len(rules.auxiliary_ensemble(game))
