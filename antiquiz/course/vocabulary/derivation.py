"""The Bloch-vector argument: shadows, worths, and what an arrow earns with a rule.

A rule gives each state x a worth, which is the chance of guessing right if x is sent. An outcome
with the arrow u and the weight w, which leads to that rule, then earns

    w Σₓ p(x) worth(x) (1 + u·x)/2.

That is tr Ē(φ)M(u) in solver/rules.py, written with arrows.
"""

import math
from dataclasses import replace
from itertools import permutations

import numpy as np
from rich.text import Text

from ...core.arrays import Array
from ...core.bloch import Circle, bloch_vector, circle_of, on_circle
from ...core.game import Game, require_game
from ...core.inputs import Input
from ...core.measurement import Kind, Measurement, arrow_weights, on_arrows, on_axes
from ...core.paper import STATES, paper_game
from ...core.probabilities import success
from ...core.tolerances import ROUNDING
from ...core.values import finite_real
from ...errors import InputError
from ...render.panels import BAD, FAINT, Cell, Drawing, Panel, Stroke, Table
from ...render.phrases import listed
from ...solver.rules import place_weights, useful_rules
from ...views.bloch import picture
from ...views.choice import TURNING, End, weight_words
from ...views.notation import TONES, hint_label
from ..exhibit import Dial, Exhibit, Scoring, still
from .dials import WHOLE_TURN, with_arrow
from .functions import as_fraction, born, opposite, partner, steps
from .registry import lesson_name

Worths = tuple[float, ...]
"""A worth for each state, in the game's order."""
Rule = tuple[str, ...]
"""A guess for each hint, in the game's order."""

ARROW_NAMES = ("u₁", "u₂", "u₃")
"""Not u, v and w as in the lab, since w stands for a weight here."""
SHORTEST_SHADOW = 0.3
"""The dial of `shadows` stops here, so that the learner has to carry the line on."""


# Worths, and what they earn


@lesson_name("uneven")
def uneven(theta: float, near: float, far: float) -> Game:
    """The paper's game at k = 1, with a referee who does not pick evenly.

    The referee rules out the true state's near neighbour with the chance `near`, its far neighbour
    with the chance `far`, and otherwise its opposite. The hints are named "not +a" and so on.
    """
    rest = 1 - finite_real(near, "A chance") - finite_real(far, "A chance")
    if min(near, far, rest) <= 0:
        raise InputError("The two chances must be above 0, and add up to less than 1.")
    inputs = []
    hints = {}
    for x, state in zip(STATES, paper_game(theta, 1).states, strict=True):
        inputs.append(Input(x, state))
        hints[f"not {x}"] = {partner(x): near, opposite(partner(x)): far, opposite(x): rest}
    return Game(inputs, hints=hints, name="An uneven referee")


@lesson_name("worths")
def worths(game: Game, rule: Rule) -> Worths:
    """worth(x) = Σₛ α(S|x) f(x, φ(S)): the chance that this rule guesses right if x is sent."""
    _require_rule(game, rule)
    guesses = [game.answers.index(guess) for guess in rule]
    wins = game.alpha * game.right[:, guesses]  # [x, s]
    return tuple(float(worth) for worth in wins.sum(axis=1))


@lesson_name("earns")
def earns(game: Game, worths: Worths, arrow: float) -> float:
    """Σₓ p(x) worth(x) (1 + u·x)/2: what a unit of weight earns on the arrow u at this angle."""
    total, weighted = _sums(game, worths)
    return float(total + _unit(arrow) @ weighted) / 2


@lesson_name("top_pay")
def top_pay(game: Game, worths: Worths) -> float:
    """The most that a unit of weight earns with these worths: the shadow is the whole length."""
    total, weighted = _sums(game, worths)
    return float(total + np.linalg.norm(weighted)) / 2


@lesson_name("aim")
def aim(game: Game, worths: Worths) -> float:
    """The angle of the weighted arrow Σₓ p(x) worth(x) x, along which an outcome earns most."""
    _, (right, up) = _sums(game, worths)
    if math.hypot(right, up) < ROUNDING:
        raise InputError("With these worths the arrows cancel, so every direction earns the same.")
    return math.degrees(math.atan2(right, up))


@lesson_name("list_count")
def list_count(game: Game) -> int:
    """The number of priority lists: the rules that are left when the silly ones are dropped."""
    require_game(game)
    if game.exclude is None or (game.right.sum(axis=1) != 1).any():
        raise InputError("Lists need one right answer, and wrong ones ruled out at random.")
    return len(useful_rules(game))


def _sums(game: Game, worths: Worths) -> tuple[float, Array]:
    """Σₓ p(x) worth(x), and the arrow Σₓ p(x) worth(x) x as its parts to the right and up."""
    up, right = _circle(game)
    if not isinstance(worths, tuple) or len(worths) != len(game.inputs):
        raise InputError(f"Give a list of worths, one for each of {listed(game.inputs)}.")
    checked = np.array([finite_real(worth, "A worth") for worth in worths])
    if checked.min() < 0 or checked.max() > 1 + ROUNDING:
        raise InputError("A worth is a chance, so it is from 0 to 1.")
    shares = game.priors * checked
    weighted = shares @ np.array([bloch_vector(state) for state in game.states])
    return float(shares.sum()), np.array([weighted @ right, weighted @ up])


def _unit(degrees: float) -> Array:
    """The arrow of length 1 at this angle, as its parts to the right and up."""
    angle = math.radians(finite_real(degrees, "An arrow, in degrees,"))
    return np.array([math.sin(angle), math.cos(angle)])


def _circle(game: Game) -> Circle:
    require_game(game)
    circle = circle_of(game.states)
    if circle is None:
        raise InputError("Arrows need a game whose states lie on one Bloch circle.")
    return circle


def _require_rule(game: Game, rule: Rule) -> None:
    require_game(game)
    if not isinstance(rule, tuple) or len(rule) != len(game.hints):
        raise InputError(f"A rule is a list of {len(game.hints)} guesses, one for each hint.")
    for guess in rule:
        if guess not in game.answers:
            raise InputError(f'"{guess}" is no answer. Guess {listed(game.answers, "or")}.')


# Exhibits


@lesson_name("shadows")
def shadows() -> Exhibit:
    """A state a, its shadow on the upright axis u, and its chance of +u. The dial tilts a."""

    def angle(shadow: float) -> float:
        return math.degrees(math.acos(shadow))

    def score(shadow: float) -> float:
        return 100 * born(angle(shadow))

    def view(shadow: float) -> list[Panel]:
        game = Game([Input("a", on_circle(angle(shadow)))], exclude=0)
        drawing = _drawing(game, Measurement.along(0))
        state = _unit(angle(shadow))
        drawing = _with_shadow(with_arrow(drawing, state, symbol=""), state, 0)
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
        drawing = _drawing(game, on_axes({"u": axis}, circle=_circle(game)))
        drawing = _with_shadow(with_arrow(drawing, tip), tip, axis)
        return [drawing, Text(f"+u at {axis:g}° earns {score(axis):.3f}%")]

    dial = Dial("the axis", steps(-180, 180, 1), round(start), ends=1)
    scoring = Scoring("+u earns, %", score, WHOLE_TURN, window=(20, 30))
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("three_arrows")
def three_arrows(game: Game, start: tuple[float, ...], scored: float = 0) -> Exhibit:
    """Three arrows and their weights, with no word on their sum. Each has a dial.

    If `scored` is 1, their chance to win is shown too.
    """
    circle = _circle(game)
    if not isinstance(start, tuple):
        raise InputError("Give a list of the three angles at which the arrows start.")
    arrow_weights(start)  # refuses a start that is no measurement

    def score(*angles: float) -> float | None:
        if _weights(angles) is None:
            return None
        return 100 * success(game, on_arrows(angles, circle))

    def view(first: float, second: float, third: float, turning: int | None = None) -> list[Panel]:
        angles = (first, second, third)
        weights = _weights(angles)
        panels: list[Panel] = [
            _arrows_picture(game, angles, weights, turning),
            _arrows_table(angles, weights, turning),
        ]
        if weights is None:
            panels.append(Text("All on one side: no weights fit.", BAD))
        elif scored:
            panels.append(Text(f"These arrows win {score(*angles):.2f}%."))
        return panels

    first, *others = [
        Dial(f"arrow {name}", steps(0, 355, 5), 5 * round(angle / 5) % 360, ends=1, endless=True)
        for name, angle in zip(ARROW_NAMES, start, strict=True)
    ]
    scoring = None
    if scored:
        scoring = Scoring("Wins, %", score, steps(0, 360, 90), window=(50, 70))
    return Exhibit(view, first, more_dials=tuple(others), scoring=scoring)


@lesson_name("rule_table")
def rule_table(game: Game, rule: Rule) -> Exhibit:
    """A rule, as a table of each hint and its guess."""
    _require_rule(game, rule)
    rows = [[hint_label(game, s), guess] for s, guess in enumerate(rule)]
    return still(Table("The rule", ["hint", "guess"], rows))


@lesson_name("list_arrows")
def list_arrows(theta: float) -> Exhibit:
    """The weighted arrow of a list "x, else y" in the paper's game at k = 1. The dial picks it."""
    game = paper_game(theta, 1)
    places = place_weights(len(STATES), 1)
    lists = list(permutations(STATES, 2))  # the first is a poor one, so there is a search

    def view(number: float) -> list[Panel]:
        first, second = lists[int(number) - 1]
        worth_of = dict(zip((first, second), places, strict=True))
        tip = _tip(game, tuple(worth_of.get(state, 0) for state in game.inputs))
        length = sum(places) * np.linalg.norm(tip)
        caption = (
            f"{number:g} of {len(lists)}: {first}, else {second}\n"
            f"W = {as_fraction(sum(places))}, length of v {length:.4f}"
        )
        return [with_arrow(_drawing(game), tip), Text(caption)]

    return Exhibit(view, Dial("the list", steps(1, len(lists), 1), start=1))


def _weights(angles: tuple[float, ...]) -> tuple[float, ...] | None:
    """None if the arrows are no measurement."""
    try:
        return arrow_weights(angles)
    except InputError:
        return None


def _tip(game: Game, worths: Worths) -> Array:
    """The weighted arrow, divided by the sum of its weights so that it fits in the circle."""
    total, weighted = _sums(game, worths)
    if total == 0:
        raise InputError("Give at least one state a worth above 0.")
    return weighted / total


def _drawing(game: Game, measurement: Measurement | None = None) -> Drawing:
    drawing = picture(game, measurement)
    assert isinstance(drawing, Drawing)  # the game is a qubit's
    return drawing


def _with_shadow(drawing: Drawing, tip: Array, axis: float) -> Drawing:
    """A dotted line drops from the tip straight onto the axis, where the shadow ends."""
    foot = (tip @ _unit(axis)) * _unit(axis)
    drop = Stroke("", [tuple(tip), tuple(foot)], dotted=True)
    shadow = Stroke("bold cyan", [(0, 0), tuple(foot)])
    return replace(drawing, strokes=[*drawing.strokes, drop, shadow])


def _arrows_picture(
    game: Game, angles: tuple[float, ...], weights: tuple[float, ...] | None, turning: int | None
) -> Drawing:
    """Each arrow is as long as its weight, and dots carry it on to the rim."""
    states = _drawing(game)
    tone = TONES[Kind.OWN] if weights else BAD
    strokes = list(states.strokes)
    marks = list(states.marks)
    for place, name in enumerate(ARROW_NAMES):
        length = weights[place] if weights else 1
        end = End(name, angles[place], length, held=place == turning)
        strokes.append(Stroke(FAINT, [end.point(length), end.point(1)], dotted=True))
        strokes.append(Stroke(tone, [(0, 0), end.point(length)]))
        marks.append(end.label(tone))
    return Drawing(strokes, marks, states.words)


def _arrows_table(
    angles: tuple[float, ...], weights: tuple[float, ...] | None, turning: int | None
) -> Table:
    rows: list[list[Cell]] = []
    for place, name in enumerate(ARROW_NAMES):
        pointer = TURNING if place == turning else " "
        weight = weight_words(weights[place]) if weights else "none"
        rows.append([Text(f"{pointer} {name}", TONES[Kind.OWN]), f"{angles[place]:g}°", weight])
    return Table("", ["arrow", "angle", "weight"], rows)
