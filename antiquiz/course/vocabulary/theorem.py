"""The paper's theorem: rules φ, their operators Ē(φ), and a census of their eigenvalues.

A lesson writes a rule as a list with one guess for each hint, in the order of the game's hints.
The operators are not normalised, so Σ tr Ē(φ)M(φ) is the chance to win itself.
"""

from functools import lru_cache

import numpy as np

from ...core.arrays import Array
from ...core.game import Game, require_game
from ...core.paper import paper_game
from ...core.tolerances import TIE
from ...errors import InputError
from ...render.panels import Panel, Table
from ...render.phrases import listed
from ...solver.rules import auxiliary_ensemble
from ..exhibit import Dial, Exhibit
from .derivation import worths
from .functions import place_of, steps
from .registry import lesson_name

CENSUS_ROWS = 5


@lesson_name("list_rule")
def list_rule(game: Game, choices: tuple[str, ...]) -> tuple[str, ...]:
    """The rule of a priority list: after each hint, the first choice that can still be right."""
    places = _answer_numbers(game, choices)
    can_be_right = game.alpha.T @ game.right > 0  # [hint, answer]
    rule = []
    for hint, possible in zip(game.hints, can_be_right, strict=True):
        left = [y for y in places if possible[y]]
        if not left:
            raise InputError(f'The hint "{hint.name}" leaves nothing on this list. Make it longer.')
        rule.append(game.answers[left[0]])
    return tuple(rule)


@lesson_name("rule_worth")
def rule_worth(game: Game, rule: tuple[str, ...], state: str) -> float:
    """The chance that this rule guesses right when this state was sent."""
    of_each_state = worths(game, rule)
    return of_each_state[place_of(state, game.inputs, "a state of this game")]


@lesson_name("rule_operator")
def rule_operator(game: Game, rule: tuple[str, ...]) -> Array:
    """Ē(φ) = Σₓ worth(x) E(x)."""
    return np.tensordot(worths(game, rule), game.ensemble, axes=1)


@lesson_name("rule_eigenvalue")
def rule_eigenvalue(game: Game, rule: tuple[str, ...]) -> float:
    """The largest eigenvalue of Ē(φ)."""
    return float(np.linalg.eigvalsh(rule_operator(game, rule)).max())


@lesson_name("normalisation")
def normalisation(game: Game) -> float:
    """C = Σ tr Ē(φ) over all rules. The paper's auxiliary ensemble is Ē/C."""
    total = sum(auxiliary_ensemble(game).values())
    return round(float(np.trace(total).real), 6)


@lesson_name("top_rules")
def top_rules(game: Game) -> int:
    """The number of rules whose largest eigenvalue is Λ."""
    _, count = _eigenvalue_counts(game)[0]
    return count


@lesson_name("census")
def census(k: float) -> Exhibit:
    """The highest eigenvalues among all rules of the paper's game. The dial sets θ.

    It stops short of 90°, where two rows merge, so that the learner can foresee that.
    """

    def view(theta: float) -> list[Panel]:
        counts = _eigenvalue_counts(paper_game(theta, k))
        rows = [[f"{value:.4f}", f"{count:,}"] for value, count in counts[:CENSUS_ROWS]]
        rest = sum(count for _, count in counts[CENSUS_ROWS:])
        rows.append(["less", f"{rest:,}"])
        return [Table(f"θ = {theta:g}°, k = {k:g}", ["top eigenvalue", "rules"], rows)]

    return Exhibit(view, Dial("θ", steps(5, 89, 4), start=61))


def _answer_numbers(game: Game, guesses: tuple[str, ...]) -> list[int]:
    require_game(game)
    if not isinstance(guesses, tuple) or any(guess not in game.answers for guess in guesses):
        raise InputError(f"Give a list of guesses, each of them {listed(game.answers, 'or')}.")
    return [game.answers.index(guess) for guess in guesses]


@lru_cache(maxsize=64)
def _eigenvalue_counts(game: Game) -> list[tuple[float, int]]:
    """Each value that is some rule's largest eigenvalue, and of how many. The highest is first."""
    operators = np.array(list(auxiliary_ensemble(game).values()))
    largest = np.linalg.eigvalsh(operators).max(axis=1)
    falling = np.sort(largest)[::-1]
    drops = np.flatnonzero(-np.diff(falling) > TIE) + 1
    return [(float(tied[0]), len(tied)) for tied in np.split(falling, drops)]
