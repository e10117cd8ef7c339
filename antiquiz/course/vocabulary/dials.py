"""Exhibits of a game with a dial, which turns a measurement or changes the game.

Each has an inner function `view`, which makes the panels for one value of the dial. Where the dial
changes a score, `score` gives that alone, for the trace.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np
from rich.text import Text

from ...core.bloch import circle_of
from ...core.game import Game
from ...core.measurement import Kind, arrow_weights, on_arrows
from ...core.paper import paper_game
from ...core.probabilities import probabilities, success
from ...core.tolerances import GAP
from ...errors import InputError, require_range
from ...play.choice import Choice
from ...render.panels import BAD, FAINT, GOOD, Cell, Drawing, Panel, Stroke, Table
from ...render.phrases import percent
from ...views.asking import compass
from ...views.bloch import picture
from ...views.choice import TURNING, End, choice_picture, own_table, weight_words
from ...views.curves import MOST_ERROR
from ...views.curves import curves as curves_chart
from ...views.curves import noise as noise_chart
from ...views.notation import TONES, hint_label
from ..exhibit import Dial, Exhibit, Scoring
from .functions import (
    MOST_DIMENSIONS,
    NamedMeasurement,
    circle_game,
    crossed,
    named_measurement,
    place_of,
    require_circle,
    require_qubit,
    ring,
    solved,
    turned_game,
    unbiased,
)
from .matrices import commutator
from .numbers import gain, steps
from .registry import lesson_name
from .stills import bars, qubit_picture

WHOLE_TURN = steps(-180, 180, 90)
HALF_TURN = steps(-90, 90, 45)
WINDOW_REACH = 2
"""A trace of wins starts with this many points of room on either side of the standard score."""
NONE_HELD = -1
"""In place of the arrow that is being turned, so that none is marked."""
ARROW_NAMES = ("u₁", "u₂", "u₃")
"""Not u, v and w as in the lab, since w stands for a weight here."""


# Measurements


@lesson_name("question_dial")
def question_dial(game: Game, start: float) -> Exhibit:
    """One axis, and what it wins without the hint and with it. The dial turns the axis."""
    require_qubit(game)

    def view(axis: float) -> list[Panel]:
        question = named_measurement(game, axis)
        scores = probabilities(game, question)
        wins = {"no hint": scores.without_hint, "hint": scores.with_hint}
        return [compass(game, question), bars("You win, with", wins)]

    return Exhibit(view, Dial("the line", steps(-165, 180, 15), start, ends=2, endless=True))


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

    def score(axis: float) -> float:
        return 100 * success(game, choice.along(axis).own)

    dial = Dial("the axis", steps(-180, 180, 1), round(start), ends=_ends_to_drag(game, 2))
    scoring = replace(scoring_of_wins(choice, score, HALF_TURN), half_turn=True)
    return Exhibit(view, dial, scoring=scoring)


def _standing(lead: float) -> Text:
    if lead > GAP:
        return Text("ahead", GOOD)
    if lead < -GAP:
        return Text("behind")
    return Text("level")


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

    def score(u: float, v: float, w: float) -> float | None:
        choice = start.along(u, v, w)
        if choice.objection:
            return None
        return 100 * success(game, choice.own)

    stops = steps(-179, 180, 1)
    ends = _ends_to_drag(game, 1)
    dials = [
        Dial(f"arrow {letter}", stops, degrees, ends, endless=True)
        for letter, degrees in start.lettered.items()
    ]
    scoring = scoring_of_wins(start, score, WHOLE_TURN)
    return Exhibit(view, *dials, scoring=scoring)


@lesson_name("three_arrows")
def three_arrows(game: Game, start: tuple[float, ...], scored: float = 0) -> Exhibit:
    """Three arrows and their weights, with no word on their sum. Each has a dial.

    If `scored` is 1, their chance to win is shown too.
    """
    circle = require_circle(game)
    if not isinstance(start, tuple):
        raise InputError("Give a list of the three angles at which the arrows start.")
    arrow_weights(start)  # refuses a start that is no measurement

    def score(*angles: float) -> float | None:
        try:
            return 100 * success(game, on_arrows(angles, circle))
        except InputError:  # they are no measurement
            return None

    def view(first: float, second: float, third: float, turning: int | None = None) -> list[Panel]:
        angles = (first, second, third)
        wins = score(*angles)
        if wins is None:
            objection = Text("All on one side: no weights fit.", BAD)
            return [*_numbered_arrows(game, angles, (), turning), objection]
        panels = _numbered_arrows(game, angles, arrow_weights(angles), turning)
        if scored:
            panels.append(Text(f"These arrows win {wins:.2f}%."))
        return panels

    dials = [
        Dial(f"arrow {name}", steps(0, 355, 5), 5 * round(angle / 5) % 360, ends=1, endless=True)
        for name, angle in zip(ARROW_NAMES, start, strict=True)
    ]
    scoring = None
    if scored:
        scoring = Scoring("Wins, %", score, steps(0, 360, 90), window=(50, 70))
    return Exhibit(view, *dials, scoring=scoring)


def _numbered_arrows(
    game: Game, angles: tuple[float, ...], weights: tuple[float, ...], turning: int | None
) -> list[Panel]:
    """A picture and a table. Each arrow is as long as its weight, and dots go on to the rim."""
    states = qubit_picture(game)
    tone = TONES[Kind.OWN] if weights else BAD
    strokes = list(states.strokes)
    marks = list(states.marks)
    rows: list[list[Cell]] = []
    for place, name in enumerate(ARROW_NAMES):
        length = weights[place] if weights else 1
        end = End(name, angles[place], length, held=place == turning)
        strokes.append(Stroke(FAINT, [end.point(length), end.point(1)], dotted=True))
        strokes.append(Stroke(tone, [(0, 0), end.point(length)]))
        marks.append(end.label(tone))

        pointer = TURNING if end.held else " "
        weight = weight_words(length) if weights else "none"
        rows.append([Text(f"{pointer} {name}", TONES[Kind.OWN]), f"{end.degrees:g}°", weight])
    return [Drawing(strokes, marks, states.words), Table("", ["arrow", "angle", "weight"], rows)]


def _ends_to_drag(game: Game, ends: int) -> int:
    """None on the sphere, where an angle on the picture is not the dial's angle."""
    if circle_of(game.states) is None:
        return 0
    return ends


def scoring_of_wins(
    choice: Choice, score: Callable[..., float | None], ticks: tuple[float, ...]
) -> Scoring:
    standard = 100 * choice.solution.standard_k
    window = (standard - WINDOW_REACH, standard + WINDOW_REACH)
    return Scoring("Wins, %", score, ticks, window, standard=standard)


# Hints, θ and noise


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


# The gain in a family of games


@lesson_name("design")
def design(first: float, second: float) -> Exhibit:
    """A game of three states, and what anticipating gains in it. The dial moves the third state."""

    def view(third: float, game: Game, points: float) -> list[Panel]:
        return [picture(game), Text(f"C at {third:g}°: anticipating\ngains {points:.2f} points.")]

    def game_with(third: float) -> Game:
        return circle_game((first, second, third), 1)

    dial = Dial("state C", steps(0, 355, 5), start=185, ends=1)
    return _gains(game_with, view, dial, steps(0, 360, 90), 1)


@lesson_name("turning")
def turning(game: Game, names: tuple[str, ...]) -> Exhibit:
    """A game's largest commutator, and what anticipating gains. The dial turns the named states."""

    def view(angle: float, turned: Game, points: float) -> list[Panel]:
        sizes = [np.abs(commutator(*pair)).max() for pair in combinations(turned.states, 2)]
        lines = [
            f"Turned by {angle:g}°",
            f"Largest commutator {max(sizes, default=0):.3f}",
            f"Gain {points:.2f} points",
        ]
        return [picture(turned), Text("\n".join(lines))]

    dial = Dial("the turn", steps(0, 90, 5), start=0)
    return _gains(partial(turned_game, game, names), view, dial, steps(0, 90, 30), 0.5)


@lesson_name("ring_gains")
def ring_gains(k: float) -> Exhibit:
    """The gain in a ring of states with k ruled out. The dial sets their number."""
    fewest = require_range("k", int(k), 1, 3) + 2
    dial = Dial("the number of states", steps(fewest, 8, 1), start=fewest)
    view = partial(_both_scores, "{:g} states")
    return _gains(lambda n: ring(n, k), view, dial, dial.values, 2, unit="")


@lesson_name("dimension_gains")
def dimension_gains(names_basis: float) -> Exhibit:
    """The gain in the game `unbiased`. The dial sets the dimension."""
    dial = Dial("the dimension", steps(2, MOST_DIMENSIONS, 1), start=2)
    view = partial(_both_scores, "d = {:g}")
    return _gains(lambda d: unbiased(d, names_basis), view, dial, dial.values, 2, unit="")


@lesson_name("crossed_gains")
def crossed_gains() -> Exhibit:
    """The gain in the game `crossed`. The dial sets θ."""
    dial = Dial("θ", steps(2, 90, 2), start=80)
    return _gains(crossed, partial(_both_scores, "θ = {:g}°"), dial, steps(0, 90, 30), 50, unit="")


def _both_scores(label: str, value: float, game: Game, points: float) -> list[Panel]:
    rows = [
        ["standard", percent(solved(game).standard_k, 2)],
        ["anticipative", percent(solved(game).anticipative_k, 2)],
        ["gain", f"{points:.2f}%"],
    ]
    scores = Table("", [label.format(value), "wins"], rows)
    return [picture(game), scores] if game.dimension == 2 else [scores]


def _gains(
    family: Callable[[float], Game],
    panels: Callable[[float, Game, float], list[Panel]],
    dial: Dial,
    ticks: tuple[float, ...],
    top: float,
    unit: str = "°",
) -> Exhibit:
    """The dial picks a game of the family, and the trace of its gains starts from 0 to `top`.

    `panels` takes the dial's value, its game and the gain.
    """
    gains: dict[float, float] = {}  # only `view` may solve a game, so it keeps these for the trace

    def view(value: float) -> list[Panel]:
        game = family(value)
        gains[value] = max(gain(game), 0.0)  # rounding can leave a zero just below 0
        return panels(value, game, gains[value])

    scoring = Scoring("Gain, points", gains.get, ticks, (0, top), unit)
    return Exhibit(view, dial, slow=True, scoring=scoring)
