"""The paper's theorem: rules φ, what they are worth, and their operators Ē(φ).

A rule gives each state x a worth, which is the chance of guessing right if x is sent. An outcome
with the arrow u and the weight w, which leads to that rule, then earns

    w Σₓ p(x) worth(x) (1 + u·x)/2.

That is tr Ē(φ)M(u) in solver/rules.py, written with arrows. The operators are not normalised, so
Σ tr Ē(φ)M(φ) is the chance to win itself.
"""

import math
from dataclasses import replace
from itertools import permutations

import numpy as np
from rich.text import Text

from ...core.arrays import Array
from ...core.bloch import bloch_vector
from ...core.game import Game, require_game
from ...core.measurement import Kind, Measurement, on_axes
from ...core.paper import STATES, paper_game
from ...core.probabilities import success
from ...core.tolerances import ROUNDING, TIE
from ...core.values import finite_real
from ...errors import InputError
from ...play.choice import Choice
from ...puzzles.landscape import angle_of
from ...render.panels import FAINT, Drawing, Marker, Panel, Stroke, Table
from ...render.phrases import listed, rounded
from ...solver.rules import auxiliary_ensemble, largest_eigenvalue, useful_rules
from ...views.notation import TONES, hint_label
from ..exhibit import Dial, Exhibit, Scoring, still
from .dials import WHOLE_TURN, scoring_of_wins
from .functions import one_qubit, place_of, require_circle, solved
from .numbers import as_fraction, born, steps
from .registry import lesson_name
from .stills import qubit_picture

Worths = tuple[float, ...]
"""A worth for each state, in the game's order."""
Rule = tuple[str, ...]
"""A guess for each hint, in the game's order."""

SHORTEST_SHADOW = 0.3
"""The dial of `shadows` stops here, so that the learner has to carry the line on."""
CENSUS_ROWS = 5
LISTS = tuple(permutations(STATES, 2))
"""Each list "x, else y" of the paper's game at k = 1. The first and the last are poor ones, so a
dial that starts there leaves the best to be found."""

lesson_name("eigenvalue")(largest_eigenvalue)


# Rules and their worths


@lesson_name("list_rule")
def list_rule(game: Game, choices: tuple[str, ...]) -> tuple[str, ...]:
    """The rule of a priority list: after each hint, the first choice that can still be right."""
    require_game(game)
    if not isinstance(choices, tuple) or any(choice not in game.answers for choice in choices):
        raise InputError(f"Give a list of guesses, each of them {listed(game.answers, 'or')}.")
    places = [game.answers.index(choice) for choice in choices]
    can_be_right = game.alpha.T @ game.right > 0  # [hint, answer]
    rule = []
    for hint, possible in zip(game.hints, can_be_right, strict=True):
        left = [y for y in places if possible[y]]
        if not left:
            raise InputError(f'The hint "{hint.name}" leaves nothing on this list. Make it longer.')
        rule.append(game.answers[left[0]])
    return tuple(rule)


@lesson_name("rules")
def rule_count(game: Game) -> int:
    """The number of rules φ, each of which has one guess for every hint."""
    return len(auxiliary_ensemble(game))


@lesson_name("list_count")
def list_count(game: Game) -> int:
    """The number of priority lists: the rules that are left when the silly ones are dropped."""
    require_game(game)
    if game.exclude is None or (game.right.sum(axis=1) != 1).any():
        raise InputError("Lists need one right answer, and wrong ones ruled out at random.")
    return len(useful_rules(game))


@lesson_name("worths")
def worths(game: Game, rule: Rule) -> Worths:
    """worth(x) = Σₛ α(S|x) f(x, φ(S)): the chance that this rule guesses right if x is sent."""
    _require_rule(game, rule)
    guesses = [game.answers.index(guess) for guess in rule]
    wins = game.alpha * game.right[:, guesses]  # [x, s]
    return tuple(float(worth) for worth in wins.sum(axis=1))


@lesson_name("rule_worth")
def rule_worth(game: Game, rule: Rule, state: str) -> float:
    """The chance that this rule guesses right when this state was sent."""
    of_each_state = worths(game, rule)
    return of_each_state[place_of(state, game.inputs, "a state")]


def _require_rule(game: Game, rule: Rule) -> None:
    require_game(game)
    if not isinstance(rule, tuple) or len(rule) != len(game.hints):
        raise InputError(f"A rule is a list of {len(game.hints)} guesses, one for each hint.")
    for guess in rule:
        if guess not in game.answers:
            raise InputError(f'"{guess}" is no answer. Guess {listed(game.answers, "or")}.')


# Arrows


@lesson_name("earns")
def earns(game: Game, worths: Worths, arrow: float) -> float:
    """Σₓ p(x) worth(x) (1 + u·x)/2: what a unit of weight earns on the arrow u at this angle."""
    total, weighted = worth_sums(game, worths)
    return float(total + _unit_arrow(arrow) @ weighted) / 2


@lesson_name("top_pay")
def top_pay(game: Game, worths: Worths) -> float:
    """The most that a unit of weight earns with these worths: the shadow is the whole length."""
    total, weighted = worth_sums(game, worths)
    return float(total + np.linalg.norm(weighted)) / 2


@lesson_name("aim")
def aim(game: Game, worths: Worths) -> float:
    """The angle of the weighted arrow Σₓ p(x) worth(x) x, along which an outcome earns most."""
    _, (right, up) = worth_sums(game, worths)
    if math.hypot(right, up) < ROUNDING:
        raise InputError("With these worths the arrows cancel, so every direction earns the same.")
    return math.degrees(math.atan2(right, up))


@lesson_name("length")
def length(game: Game, first: str, second: str) -> float:
    """The length of 3 · first + second, for the Bloch vectors of two states."""
    return float(np.linalg.norm(_weighted_sum(game, first, second, 3)))


def _weighted_sum(game: Game, first: str, second: str, weight: float) -> Array:
    """weight · first + second, for the Bloch vectors of two states."""
    first_vector = bloch_vector(game.states[place_of(first, game.inputs, "a state")])
    second_vector = bloch_vector(game.states[place_of(second, game.inputs, "a state")])
    return np.asarray(weight * first_vector + second_vector)


def worth_sums(game: Game, worths: Worths) -> tuple[float, Array]:
    """Σₓ p(x) worth(x), and the arrow Σₓ p(x) worth(x) x as its parts to the right and up."""
    up, right = require_circle(game)
    if not isinstance(worths, tuple) or len(worths) != len(game.inputs):
        raise InputError(f"Give a list of worths, one for each of {listed(game.inputs)}.")
    checked = np.array([finite_real(worth, "A worth") for worth in worths])
    if checked.min() < 0 or checked.max() > 1 + ROUNDING:
        raise InputError("A worth is a chance, so it is from 0 to 1.")
    shares = game.priors * checked
    weighted = shares @ np.array([bloch_vector(state) for state in game.states])
    return float(shares.sum()), np.array([weighted @ right, weighted @ up])


def _unit_arrow(degrees: float) -> Array:
    """The arrow of length 1 at this angle, as its parts to the right and up."""
    angle = math.radians(finite_real(degrees, "An arrow, in degrees,"))
    return np.array([math.sin(angle), math.cos(angle)])


# Operators


@lesson_name("rule_operator")
def rule_operator(game: Game, rule: Rule) -> Array:
    """Ē(φ) = Σₓ worth(x) E(x)."""
    return np.tensordot(worths(game, rule), game.ensemble, axes=1)


@lesson_name("rule_eigenvalue")
def rule_eigenvalue(game: Game, rule: Rule) -> float:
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


def _eigenvalue_counts(game: Game) -> list[tuple[float, int]]:
    """Each value that is some rule's largest eigenvalue, and of how many. The highest is first."""
    operators = np.array(list(auxiliary_ensemble(game).values()))
    largest = np.linalg.eigvalsh(operators).max(axis=1)
    falling = np.sort(largest)[::-1]
    drops = np.flatnonzero(-np.diff(falling) > TIE) + 1
    return [(float(tied[0]), len(tied)) for tied in np.split(falling, drops)]


# Exhibits


@lesson_name("rule_table")
def rule_table(game: Game, rule: Rule) -> Exhibit:
    """A rule, as a table of each hint and its guess."""
    _require_rule(game, rule)
    rows = [[hint_label(game, s), guess] for s, guess in enumerate(rule)]
    return still(Table("The rule", ["hint", "guess"], rows))


@lesson_name("shadows")
def shadows() -> Exhibit:
    """A state a, its shadow on the upright axis u, and its chance of +u. The dial tilts a."""

    def angle(shadow: float) -> float:
        return math.degrees(math.acos(shadow))

    def score(shadow: float) -> float:
        return 100 * born(angle(shadow))

    def view(shadow: float) -> list[Panel]:
        drawing = qubit_picture(one_qubit(angle(shadow), "a"), Measurement.along(0))
        state = _unit_arrow(angle(shadow))
        drawing = _with_shadow(_with_arrow(drawing, state, symbol=""), state, 0)
        caption = f"shadow u·a    {shadow:.2f}\nchance of +u  {score(shadow) / 100:.2f}"
        return [drawing, Text(caption)]

    dial = Dial("the shadow", steps(SHORTEST_SHADOW, 1, 0.1), start=0.8)
    scoring = Scoring("Chance of +u, %", score, steps(-1, 1, 0.5), window=(0, 100), unit="")
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("earnings")
def earnings(game: Game, worths: Worths, start: float) -> Exhibit:
    """The weighted arrow, its shadow on an axis u, and what +u earns. The dial turns u."""
    tip = _tip(game, worths)

    def score(axis: float) -> float:
        return 100 * earns(game, worths, axis)

    def view(axis: float) -> list[Panel]:
        drawing = qubit_picture(game, on_axes({"u": axis}, circle=require_circle(game)))
        drawing = _with_shadow(_with_arrow(drawing, tip), tip, axis)
        return [drawing, Text(f"+u at {axis:g}° earns {score(axis):.3f}%")]

    dial = Dial("the axis", steps(-180, 180, 1), round(start), ends=1)
    scoring = Scoring("+u earns, %", score, WHOLE_TURN, window=(20, 30))
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("lean")
def lean(game: Game) -> Exhibit:
    """The arrow w·a + b, and the score of the axis along it. The dial sets the weight w."""
    choice = Choice(solved(game))

    def axis(weight: float) -> float:
        return angle_of(_weighted_sum(game, "+a", "+b", weight))

    def score(weight: float) -> float:
        return 100 * success(game, choice.along(axis(weight)).own)

    def view(weight: float) -> list[Panel]:
        direction = f"{weight:g}a + b points to {axis(weight):.1f}°."
        caption = f"{direction}\nThat axis wins {score(weight):.3f}%."
        return [_picture_with_arrow(game, "+a", "+b", weight), Text(caption)]

    dial = Dial("the weight of a", steps(1, 8, 1), start=1)
    scoring = replace(scoring_of_wins(choice, score, dial.values), unit="")
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("list_arrows")
def list_arrows(theta: float) -> Exhibit:
    """The weighted arrow of a list "x, else y" in the paper's game at k = 1. The dial picks it."""
    game = paper_game(theta, 1)

    def view(number: float) -> list[Panel]:
        first, second = LISTS[int(number) - 1]
        its_worths = worths(game, list_rule(game, (first, second)))
        tip = _tip(game, its_worths)
        length = sum(its_worths) * np.linalg.norm(tip)
        caption = (
            f"{number:g} of {len(LISTS)}: {first}, else {second}\n"
            f"W = {as_fraction(sum(its_worths))}, length of v {length:.4f}"
        )
        return [_with_arrow(qubit_picture(game), tip), Text(caption)]

    return Exhibit(view, Dial("the list", steps(1, len(LISTS), 1), start=1))


@lesson_name("priority_lists")
def priority_lists(theta: float) -> Exhibit:
    """The arrow and the largest eigenvalue of a rule "x, else y" at k = 1. The dial picks the rule.

    The rule's operator is Ē(φ) = E(x) + E(y)/3, so its arrow points along 3x + y.
    """
    game = paper_game(theta, 1)

    def score(number: float) -> float:
        return rule_eigenvalue(game, list_rule(game, LISTS[-int(number)]))

    def view(number: float) -> list[Panel]:
        first, second = LISTS[-int(number)]
        rule = f"Rule {number:g} of {len(LISTS)}: {first}, else {second}"
        caption = Text(f"{rule}\nLargest eigenvalue {score(number):.4f}")
        return [_picture_with_arrow(game, first, second, 3), caption]

    dial = Dial("the rule", steps(1, len(LISTS), 1), start=1)
    # At any θ it lies between 1/4, for opposite states, and 1/3, for equal ones.
    scoring = Scoring("Largest eigenvalue", score, dial.values, window=(1 / 4, 1 / 3), unit="")
    return Exhibit(view, dial, scoring=scoring)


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


def _tip(game: Game, worths: Worths) -> Array:
    """The weighted arrow, divided by the sum of its weights so that it fits in the circle."""
    total, weighted = worth_sums(game, worths)
    if total == 0:
        raise InputError("Give at least one state a worth above 0.")
    return weighted / total


def _picture_with_arrow(game: Game, first: str, second: str, weight: float) -> Drawing:
    """The states, and an arrow along weight · first + second.

    The arrow is divided by the total weight, so it ends on the chord between the two states.
    """
    drawing = qubit_picture(game)
    sideways, _, upward = _weighted_sum(game, first, second, weight) / (weight + 1)
    ends = [drawing.marks[place_of(name, game.inputs, "a state")] for name in (first, second)]
    chord = Stroke(FAINT, [(end.x, end.y) for end in ends])
    drawing = replace(drawing, strokes=[*drawing.strokes, chord])
    return _with_arrow(drawing, np.array([sideways, upward]))


def _with_arrow(drawing: Drawing, tip: Array, symbol: str = "◆") -> Drawing:
    """The drawing with an arrow from its centre. If the tip has a symbol, the words name it too."""
    right, up = tip
    tone = TONES[Kind.ANTICIPATIVE]
    drawing = replace(drawing, strokes=[*drawing.strokes, Stroke(tone, [(0, 0), (right, up)])])
    if not symbol:
        return drawing
    angle = rounded(math.degrees(math.atan2(right, up)), 0)
    marks = [*drawing.marks, Marker(right, up, symbol, "", tone)]
    return replace(drawing, marks=marks, words=f"{drawing.words} Weighted arrow at {angle:g}°.")


def _with_shadow(drawing: Drawing, tip: Array, axis: float) -> Drawing:
    """A dotted line drops from the tip straight onto the axis, where the shadow ends."""
    foot = (tip @ _unit_arrow(axis)) * _unit_arrow(axis)
    drop = Stroke("", [tuple(tip), tuple(foot)], dotted=True)
    shadow = Stroke("bold cyan", [(0, 0), tuple(foot)])
    return replace(drawing, strokes=[*drawing.strokes, drop, shadow])
