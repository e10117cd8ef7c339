"""Exhibits with a dial.

Each has an inner function `view`, which makes the panels for one value of the dial. Where the dial
changes a score, `score` gives that alone, for the trace.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np
from rich.text import Text

from ...core.arrays import Array, dagger
from ...core.bloch import bloch, bloch_vector, circle_of, on_circle, rz
from ...core.game import Game
from ...core.inputs import Input
from ...core.measurement import Kind, Measurement
from ...core.paper import STATES, paper_game
from ...core.probabilities import probabilities, success
from ...core.tolerances import GAP
from ...play.choice import Choice
from ...render.panels import BAD, FAINT, GOOD, Cell, Drawing, Marker, Panel, Sphere, Stroke, Table
from ...render.phrases import percent, rounded
from ...render.sphere import NEAR_SYMBOL, seen_from
from ...solver.rules import place_weights
from ...views.bloch import picture
from ...views.choice import choice_picture, own_table
from ...views.curves import MOST_ERROR
from ...views.curves import curves as curves_chart
from ...views.curves import noise as noise_chart
from ...views.notation import TONES, coordinates, hint_label
from ..exhibit import Dial, Exhibit, Scoring
from .functions import (
    Z_MEASUREMENT,
    NamedMeasurement,
    born,
    circle_game,
    gain,
    named_measurement,
    place_of,
    solved,
    steps,
    weighted_sum,
)
from .registry import lesson_name
from .stills import bars, one_qubit

WHOLE_TURN = steps(-180, 180, 90)
HALF_TURN = steps(-90, 90, 45)
WINDOW_REACH = 2
"""A trace of wins starts with this many points of room on either side of the standard score."""
NONE_HELD = -1
"""In place of the arrow that is being turned, so that none is marked."""


@lesson_name("tilt")
def tilt() -> Exhibit:
    """One state and its chances of 0 and 1. The dial tilts the state."""

    def view(angle: float) -> list[Panel]:
        game = one_qubit(angle)
        zero, one = probabilities(game, Z_MEASUREMENT).likelihood[0]
        chances = bars(f"State at {angle:g}°", {"0": zero, "1": one})
        return [picture(game, Z_MEASUREMENT), chances]

    @cache
    def score(angle: float) -> float:
        return 100 * born(angle)

    dial = Dial("the state", steps(0, 180, 2), start=0, ends=1)
    scoring = Scoring("Chance of 0, %", score, steps(0, 180, 45), window=(0, 100))
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("spin")
def spin(angle: float) -> Exhibit:
    """One state on the Bloch sphere, and its chances of 0 and 1. The dial spins it with Rz."""
    tone = TONES[Kind.STANDARD]
    poles = {"0": (0.0, 0.0, 1.0), "1": (0.0, 0.0, -1.0)}

    def view(turn: float) -> list[Panel]:
        state = rz(turn) @ on_circle(angle) @ dagger(rz(turn))
        game = Game([Input("state", state)], exclude=0)
        zero, one = probabilities(game, Z_MEASUREMENT).likelihood[0]

        x, y, z = bloch_vector(state).tolist()
        axes = [(tone, pole) for pole in poles.values()]
        marks = [(Marker(0, 0, "", name, tone), pole) for name, pole in poles.items()]
        axes.append(("bold", (x, y, z)))
        marks.append((Marker(0, 0, NEAR_SYMBOL, "state", "bold"), (x, y, z)))
        words = f"On the Bloch sphere, the state is at {coordinates((x, y, z))}."
        chances = bars(f"After Rz({turn:g}°)", {"0": zero, "1": one})
        return [seen_from(Sphere(axes, marks), words), chances]

    return Exhibit(view, Dial("the angle of Rz", steps(0, 360, 15), start=0))


@lesson_name("mixture")
def mixture() -> Exhibit:
    """A pure state P and the even mixture M, with their chances of +u. The dial turns the axis."""
    game = Game([Input("P", on_circle(90)), Input("M", bloch(0, 0, 0))], exclude=0)

    def view(axis: float) -> list[Panel]:
        measurement = Measurement.along(axis)
        pure, mixed = probabilities(game, measurement).likelihood[:, 0]
        chances = bars(f"Axis at {axis:g}°: chance of +u", {"P": pure, "M": mixed})
        return [picture(game, measurement), chances]

    @cache
    def score(axis: float) -> float:
        pure, _ = probabilities(game, Measurement.along(axis)).likelihood[:, 0]
        return 100 * float(pure)

    dial = Dial("the axis", steps(-180, 180, 5), start=0, ends=2)
    scoring = Scoring("P's chance of +u, %", score, WHOLE_TURN, window=(0, 100))
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("dial")
def own_axis(game: Game, start: float, also_unaided: float = 0) -> Exhibit:
    """The score of one axis beside the standard score. The dial turns the axis.

    If `also_unaided` is 1, a second column has the scores without the hint.
    """
    choice = Choice(solved(game))
    standard = probabilities(game, choice.measurement)

    def view(axis: float) -> list[Panel]:
        own = probabilities(game, choice.along(axis).own)
        header = ["", "wins"]
        columns = [(own.with_hint, standard.with_hint)]
        if also_unaided:
            header = ["", "with hint", "no hint"]
            columns.append((own.without_hint, standard.without_hint))

        own_row: list[Cell] = [Text(f"u at {axis:g}°", TONES[Kind.OWN])]
        standard_row: list[Cell] = [Text("standard", TONES[Kind.STANDARD])]
        standing_row: list[Cell] = ["u is"]
        for own_score, standard_score in columns:
            own_row.append(percent(own_score, 3))
            standard_row.append(percent(standard_score, 3))
            standing_row.append(_standing(own_score - standard_score))
        table = Table("", header, [own_row, standard_row, standing_row])
        return [picture(game, own.measurement), table]

    @cache
    def score(axis: float) -> float:
        return 100 * success(game, choice.along(axis).own)

    dial = Dial("the axis", steps(-180, 180, 1), round(start), ends=_ends_to_drag(game, 2))
    scoring = replace(_scoring_of_wins(choice, score, HALF_TURN), half_turn=True)
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("arrows")
def arrows(game: Game, u: float, v: float, w: float) -> Exhibit:
    """Three arrows with their weights and their score, or why they are no measurement."""
    start = Choice(solved(game)).along(round(u), round(v), round(w))

    def view(u: float, v: float, w: float, turning: int | None = None) -> list[Panel]:
        choice = replace(start.along(u, v, w), turning=NONE_HELD if turning is None else turning)
        drawing = choice_picture(choice)
        if choice.objection:
            return [drawing, own_table(choice), Text(choice.objection, BAD)]
        wins = percent(success(game, choice.own), 3)
        caption = f"The weights add up to {sum(choice.weights):g}.\nThese arrows win {wins}."
        return [drawing, own_table(choice), Text(caption)]

    @cache
    def score(u: float, v: float, w: float) -> float | None:
        choice = start.along(u, v, w)
        if choice.objection:
            return None
        return 100 * success(game, choice.own)

    stops = steps(-179, 180, 1)
    ends = _ends_to_drag(game, 1)
    first, *others = [
        Dial(f"arrow {letter}", stops, degrees, ends, endless=True)
        for letter, degrees in start.lettered.items()
    ]
    scoring = _scoring_of_wins(start, score, WHOLE_TURN)
    return Exhibit(view, first, more_dials=tuple(others), scoring=scoring)


@lesson_name("cases")
def cases(game: Game, named: NamedMeasurement, outcome: str, total: float) -> Exhibit:
    """Bayes' rule as a count of `total` rounds with this outcome. The dial picks a hint.

    A state has total · P(x|z) of the rounds, and the share α(S|x) of those get the hint.
    """
    measurement = named_measurement(game, named)
    z = place_of(outcome, measurement.outcomes, "an outcome")
    joint = probabilities(game, measurement).born[:, z]
    any_hint = total * joint / joint.sum()

    def row(name: str, before: float, after: float) -> list[str]:
        return [name, f"{round(before, 1):g}", f"{round(after, 1):g}"]

    def view(hint_number: float) -> list[Panel]:
        s = int(hint_number) - 1
        this_hint = any_hint * game.alpha[:, s]
        rows = [row(name, any_hint[x], this_hint[x]) for x, name in enumerate(game.inputs)]
        rows.append(row("all", total, this_hint.sum()))
        header = ["state", "any hint", f"hint: {hint_label(game, s)}"]
        return [Table(f"Rounds with outcome {outcome}", header, rows)]

    return Exhibit(view, Dial("the hint", steps(1, len(game.hints), 1), start=1))


@lesson_name("lean")
def lean(game: Game) -> Exhibit:
    """The arrow w·a + b, and the score of the axis along it. The dial sets the weight w."""
    choice = Choice(solved(game))

    def axis(weight: float) -> float:
        sideways, _, upward = weighted_sum(game, "+a", "+b", weight)
        return float(np.degrees(np.arctan2(sideways, upward)))

    @cache
    def score(weight: float) -> float:
        return 100 * success(game, choice.along(axis(weight)).own)

    def view(weight: float) -> list[Panel]:
        direction = f"{weight:g}a + b points to {axis(weight):.1f}°."
        caption = f"{direction}\nThat axis wins {score(weight):.3f}%."
        return [_picture_with_arrow(game, "+a", "+b", weight), Text(caption)]

    dial = Dial("the weight of a", steps(1, 8, 1), start=1)
    scoring = replace(_scoring_of_wins(choice, score, dial.values), unit="")
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("priority_lists")
def priority_lists(theta: float) -> Exhibit:
    """The arrow and the largest eigenvalue of a rule "x, else y" at k = 1. The dial picks the rule.

    The rule's operator is Ē(φ) = E(x) + E(y)/3.
    """
    game = paper_game(theta, 1)
    rules = list(permutations(STATES, 2))
    rules.reverse()  # so that the dial starts on a poor rule, and the learner looks for the best
    first_weight, second_weight = place_weights(len(STATES), 1)
    ensemble = dict(zip(game.inputs, game.ensemble, strict=True))

    @cache
    def score(rule_number: float) -> float:
        first, second = rules[int(rule_number) - 1]
        operator = first_weight * ensemble[first] + second_weight * ensemble[second]
        return float(np.linalg.eigvalsh(operator).max())

    def view(rule_number: float) -> list[Panel]:
        first, second = rules[int(rule_number) - 1]
        drawing = _picture_with_arrow(game, first, second, first_weight / second_weight)
        rule = f"Rule {rule_number:g} of {len(rules)}: {first}, else {second}"
        return [drawing, Text(f"{rule}\nLargest eigenvalue {score(rule_number):.4f}")]

    dial = Dial("the rule", steps(1, len(rules), 1), start=1)
    # At any θ it lies between 1/4, for opposite states, and 1/3, for equal ones.
    scoring = Scoring("Largest eigenvalue", score, dial.values, window=(1 / 4, 1 / 3), unit="")
    return Exhibit(view, dial, scoring=scoring)


@lesson_name("curves")
def curves(k: float) -> Exhibit:
    """The scores of the paper's game against θ. The dial marks one θ."""

    def view(theta: float) -> list[Panel]:
        choice = Choice(solved(paper_game(theta, int(k))))
        return [*curves_chart(choice), Text(f"θ = {theta:g}°")]

    return Exhibit(view, Dial("θ", steps(5, 90, 5), start=45))


@lesson_name("noise")
def noise(theta: float, k: float) -> Exhibit:
    """The scores of the paper's game against the readout error. The dial marks one error, in %."""

    def view(error: float) -> list[Panel]:
        return list(noise_chart(theta, int(k), error))

    return Exhibit(view, Dial("the readout error", steps(0, MOST_ERROR, 0.1), start=0))


@lesson_name("design")
def design(first: float, second: float) -> Exhibit:
    """A game of three states, and what anticipating gains in it. The dial moves the third state."""
    gains: dict[float, float] = {}  # only `view` may solve a game, so it keeps these for the trace

    def view(third: float) -> list[Panel]:
        game = circle_game((first, second, third), 1)
        gains[third] = gain(game)
        points = round(gains[third], 2) + 0.0  # adding 0.0 turns -0.0 into 0.0
        caption = f"C at {third:g}°: anticipating\ngains {points:.2f} points."
        return [picture(game), Text(caption)]

    dial = Dial("state C", steps(0, 355, 5), start=185, ends=1)
    scoring = Scoring("Gain, points", gains.get, steps(0, 360, 90), window=(0, 1))
    return Exhibit(view, dial, slow=True, scoring=scoring)


def _standing(lead: float) -> Text:
    if lead > GAP:
        return Text("ahead", GOOD)
    if lead < -GAP:
        return Text("behind")
    return Text("level")


def _ends_to_drag(game: Game, ends: int) -> int:
    """None on the sphere, where an angle on the picture is not the dial's angle."""
    if circle_of(game.states) is None:
        return 0
    return ends


def _scoring_of_wins(
    choice: Choice, score: Callable[..., float | None], ticks: tuple[float, ...]
) -> Scoring:
    standard = 100 * choice.solution.standard_k
    window = (standard - WINDOW_REACH, standard + WINDOW_REACH)
    return Scoring("Wins, %", score, ticks, window, standard=standard)


def _picture_with_arrow(game: Game, first: str, second: str, weight: float) -> Drawing:
    """The states, and an arrow along weight · first + second.

    The arrow is divided by the total weight, so it ends on the chord between the two states.
    """
    drawing = picture(game)
    sideways, _, upward = weighted_sum(game, first, second, weight) / (weight + 1)
    if not isinstance(drawing, Drawing):
        raise ValueError("it needs a qubit")
    ends = [drawing.marks[place_of(name, game.inputs, "a state")] for name in (first, second)]
    chord = Stroke(FAINT, [(end.x, end.y) for end in ends])
    drawing = replace(drawing, strokes=[*drawing.strokes, chord])
    return with_arrow(drawing, np.array([sideways, upward]))


def with_arrow(drawing: Drawing, tip: Array, symbol: str = "◆") -> Drawing:
    """The drawing with an arrow from its centre. If the tip has a symbol, the words name it too."""
    right, up = tip
    tone = TONES[Kind.ANTICIPATIVE]
    drawing = replace(drawing, strokes=[*drawing.strokes, Stroke(tone, [(0, 0), (right, up)])])
    if not symbol:
        return drawing
    angle = rounded(math.degrees(math.atan2(right, up)), 0)
    marks = [*drawing.marks, Marker(right, up, symbol, "", tone)]
    return replace(drawing, marks=marks, words=f"{drawing.words} Weighted arrow at {angle:g}°.")
