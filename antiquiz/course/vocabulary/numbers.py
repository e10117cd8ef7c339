"""The numbers that a lesson's formulas can work out, and the ways to write them as text."""

import math
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from ...core import paper, probabilities, stats
from ...core.arrays import Array
from ...core.game import Game
from ...core.inputs import Input
from ...core.lookup import NamedHint
from ...core.measurement import Measurement, arrow_weights
from ...core.tolerances import TIE
from ...errors import InputError, require_range
from ...render.phrases import listed, percent
from ...solver.rules import place_weights
from ..answers import StrategyTable
from .functions import (
    Z_MEASUREMENT,
    NamedMeasurement,
    named_measurement,
    one_qubit,
    place_of,
    solved,
)
from .matrices import ket
from .registry import NAMES, lesson_name

NAMES["manila_error"] = paper.MANILA[0][-1]  # the readout error of the device's first qubit
NAMES["z95"] = stats.Z95
NAMES["z80"] = stats.Z80
lesson_name("size")(len)
lesson_name("threshold")(paper.readout_threshold)
lesson_name("stderr", angles=False)(stats.standard_error)
lesson_name("needed", angles=False)(stats.rounds_needed)


# Lists and text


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


# Chances and guesses


@lesson_name("born")
def born(angle: float) -> float:
    """The chance of outcome 0 for a state at this angle from 0, which is cos²(angle / 2)."""
    return float(probabilities.probabilities(one_qubit(angle), Z_MEASUREMENT).likelihood[0, 0])


@lesson_name("born_with_phase")
def born_with_phase(angle: float, phase: float, axis: float) -> float:
    """|⟨u|a⟩|², for a state with this angle and phase, and the end +u of an axis on the circle."""
    game = Game([Input("state", ket(angle, phase))], exclude=0)
    return float(probabilities.probabilities(game, Measurement.along(axis)).likelihood[0, 0])


@lesson_name("ensemble")
def ensemble(game: Game, state: str) -> Array:
    """E(x) = p(x) ρ(x): a state's density matrix, times the chance that it is sent."""
    x = place_of(state, game.inputs, "a state")
    return np.array(game.ensemble[x])


@lesson_name("effect")
def effect(game: Game, named: NamedMeasurement, outcome: str) -> Array:
    """M(z): the matrix of one outcome of a measurement."""
    measurement = named_measurement(game, named)
    z = place_of(outcome, measurement.outcomes, "an outcome")
    return np.array(measurement.effects[z])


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


@lesson_name("strategy")
def strategy_table(
    game: Game, named: NamedMeasurement, outcomes: tuple[str, ...] = ()
) -> StrategyTable:
    """A table for the learner to fill in, with rows for these outcomes or else for all."""
    measurement = named_measurement(game, named)
    return StrategyTable(game, measurement, outcomes or measurement.outcomes)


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
    weights = place_weights(len(game.answers), k)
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
    peak = max(thetas, key=lambda theta: gain(paper.paper_game(theta, k)))
    if gain(paper.paper_game(peak, k)) <= TIE:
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
