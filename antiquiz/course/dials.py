"""Exhibits with a dial. exhibits.py gives them their names.

Each has an inner function `view`, which makes the panels for one value of the dial.
"""

from dataclasses import replace
from itertools import permutations

import numpy as np
from rich.text import Text

from ..checks.inputs import Input
from ..core.bloch import bloch, on_circle
from ..core.game import Game
from ..core.measurement import Kind, Measurement
from ..core.paper import STATES, paper_game
from ..core.probabilities import probabilities, success
from ..play.choice import Choice
from ..solver.rules import place_weights
from ..tolerances import TIE
from ..views import charts, tables
from ..views.bloch import picture
from ..views.panels import FAINT, GOOD, TONES, Drawing, Marker, Panel, Table
from ..views.phrases import percent
from .functions import (
    Z_MEASUREMENT,
    NamedMeasurement,
    circle_game,
    gain,
    named_measurement,
    solved,
    steps,
    weighted_sum,
    wins,
)
from .shows import Dial, Exhibit
from .stills import bars, one_qubit


def tilt() -> Exhibit:
    """One state and its chances of 0 and 1. The dial tilts the state."""

    def view(angle: float) -> list[Panel]:
        game = one_qubit(angle)
        zero, one = probabilities(game, Z_MEASUREMENT).likelihood[0]
        chances = bars(f"State at {angle:g}°", {"0": zero, "1": one})
        return [picture(game, Z_MEASUREMENT), chances]

    return Exhibit(view, Dial("the state", steps(0, 180, 2), start=0))


def mixture() -> Exhibit:
    """A pure state P and the even mixture M, with their chances of +u. The dial turns the axis."""
    game = Game([Input("P", on_circle(90)), Input("M", bloch(0, 0, 0))], exclude=0)

    def view(axis: float) -> list[Panel]:
        measurement = Measurement.along(axis)
        pure, mixed = probabilities(game, measurement).likelihood[:, 0]
        chances = bars(f"Axis at {axis:g}°: chance of +u", {"P": pure, "M": mixed})
        return [picture(game, measurement), chances]

    return Exhibit(view, Dial("the axis", steps(-180, 180, 5), start=0))


def own_axis(game: Game, start: float, also_unaided: float = 0) -> Exhibit:
    """The score of one axis beside the standard score. The dial turns the axis.

    If `also_unaided` is 1, a second column has the scores without the hint.
    """
    standard = named_measurement(game, Kind.STANDARD)

    def view(axis: float) -> list[Panel]:
        own = named_measurement(game, axis)
        own_score = success(game, own)
        standard_score = success(game, standard)

        # A space stands where there is no arrow, so that the digits line up.
        if own_score > standard_score + TIE:
            own_cell = Text(percent(own_score, 3) + "↑", GOOD)
        else:
            own_cell = Text(percent(own_score, 3) + " ")
        standard_cell = percent(standard_score, 3) + " "

        header = ["", "wins "]
        own_row: list[str | Text] = [Text(f"u at {axis:g}°", TONES[Kind.OWN]), own_cell]
        standard_row: list[str | Text] = [Text("standard", TONES[Kind.STANDARD]), standard_cell]
        if also_unaided:
            header = ["", "with hint", "no hint"]
            own_row.append(percent(probabilities(game, own).without_hint, 3))
            standard_row.append(percent(probabilities(game, standard).without_hint, 3))
        return [picture(game, own), Table("", header, [own_row, standard_row])]

    return Exhibit(view, Dial("the axis", steps(-180, 180, 1), start=round(start)))


def cases(game: Game, named: NamedMeasurement, outcome: str, total: float) -> Exhibit:
    """Bayes' rule as a count of `total` rounds with this outcome. The dial picks a hint.

    A state has total · P(x|z) of the rounds, and the share α(S|x) of those get the hint.
    """
    measurement = named_measurement(game, named)
    z = measurement.outcomes.index(outcome)
    joint = probabilities(game, measurement).born[:, z]
    any_hint = total * joint / joint.sum()

    def row(name: str, before: float, after: float) -> list[str]:
        return [name, f"{round(before, 1):g}", f"{round(after, 1):g}"]

    def view(hint_number: float) -> list[Panel]:
        s = int(hint_number) - 1
        this_hint = any_hint * game.alpha[:, s]
        rows = [row(name, any_hint[x], this_hint[x]) for x, name in enumerate(game.inputs)]
        rows.append(row("all", total, this_hint.sum()))
        header = ["state", "any hint", f"hint: {tables.hint_label(game, s)}"]
        return [Table(f"Rounds with outcome {outcome}", header, rows)]

    return Exhibit(view, Dial("the hint", steps(1, len(game.hints), 1), start=1))


def lean(game: Game) -> Exhibit:
    """The arrow w·a + b, and the score of the axis along it. The dial sets the weight w."""

    def view(weight: float) -> list[Panel]:
        sideways, _, upward = weighted_sum(game, "+a", "+b", weight)
        axis = float(np.degrees(np.arctan2(sideways, upward)))
        score = percent(wins(game, axis), 3)
        caption = f"{weight:g}a + b points to {axis:.1f}°.\nThat axis wins {score}."
        return [_picture_with_arrow(game, "+a", "+b", weight), Text(caption)]

    return Exhibit(view, Dial("the weight of a", steps(1, 8, 1), start=1))


def priority_lists(theta: float) -> Exhibit:
    """The arrow and the largest eigenvalue of a rule "x, else y" at k = 1. The dial picks the rule.

    The rule's operator is Ē(φ) = E(x) + E(y)/3.
    """
    game = paper_game(theta, 1)
    rules = list(permutations(STATES, 2))
    rules.reverse()  # so that the dial starts on a poor rule, and the learner looks for the best
    first_weight, second_weight = place_weights(len(STATES), 1)
    ensemble = dict(zip(game.inputs, game.ensemble, strict=True))

    def view(rule_number: float) -> list[Panel]:
        first, second = rules[int(rule_number) - 1]
        operator = first_weight * ensemble[first] + second_weight * ensemble[second]
        largest = np.linalg.eigvalsh(operator).max()
        drawing = _picture_with_arrow(game, first, second, first_weight / second_weight)
        rule = f"Rule {rule_number:g} of {len(rules)}: {first}, else {second}"
        return [drawing, Text(f"{rule}\nLargest eigenvalue {largest:.4f}")]

    return Exhibit(view, Dial("the rule", steps(1, len(rules), 1), start=1))


def curves(k: float) -> Exhibit:
    """The scores of the paper's game against θ. The dial marks one θ."""

    def view(theta: float) -> list[Panel]:
        choice = Choice(solved(paper_game(theta, int(k))))
        return [*charts.curves(choice), Text(f"θ = {theta:g}°")]

    return Exhibit(view, Dial("θ", steps(5, 90, 5), start=45))


def noise(theta: float, k: float) -> Exhibit:
    """The scores of the paper's game against the readout error. The dial marks one error, in %."""

    def view(error: float) -> list[Panel]:
        return list(charts.noise(theta, int(k), error))

    return Exhibit(view, Dial("the readout error", steps(0, charts.MOST_ERROR, 0.1), start=0))


def design(first: float, second: float) -> Exhibit:
    """A game of three states, and what anticipating gains in it. The dial moves the third state."""

    def view(third: float) -> list[Panel]:
        game = circle_game((first, second, third), 1)
        points = round(gain(game), 2) + 0.0  # adding 0.0 turns -0.0 into 0.0
        caption = f"C at {third:g}°: anticipating\ngains {points:.2f} points."
        return [picture(game), Text(caption)]

    return Exhibit(view, Dial("state C", steps(0, 355, 5), start=185), slow=True)


def _picture_with_arrow(game: Game, first: str, second: str, weight: float) -> Drawing:
    """The states, and an arrow along weight · first + second.

    The arrow is divided by the total weight, so it ends on the chord between the two states.
    """
    drawing = picture(game)
    sideways, _, upward = weighted_sum(game, first, second, weight) / (weight + 1)
    if not isinstance(drawing, Drawing):
        raise ValueError("it needs a qubit")
    tone = TONES[Kind.ANTICIPATIVE]
    ends = [drawing.marks[game.inputs.index(name)] for name in (first, second)]
    chord = (FAINT, [(end.x, end.y) for end in ends])
    arrow = (tone, [(0, 0), (sideways, upward)])
    tip = Marker(sideways, upward, "◆", "", tone)
    return replace(drawing, strokes=[*drawing.strokes, chord, arrow], marks=[*drawing.marks, tip])
