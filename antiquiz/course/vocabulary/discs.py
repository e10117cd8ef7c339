"""The certificate of a qubit game, as the smallest circle around some discs.

A rule's operator is Ē(φ) = (W + v·σ)/2, and its disc has the radius W around v. The certificate
Y = (t + c·σ)/2 is at least Ē(φ) just if the circle of radius t around c holds that disc. So the
best chance to win, tr Y, is the radius of the smallest circle that holds every rule's disc.
"""

import math
from itertools import product
from typing import NamedTuple

import numpy as np
from rich.text import Text

from ...core.bloch import on_circle
from ...core.game import Game
from ...core.measurement import Kind
from ...errors import InputError
from ...render.panels import FAINT, RIM, Cell, Drawing, Marker, Panel, Stroke, Table
from ...render.phrases import listed, rounded
from ...solver.optimum import optimise
from ...solver.rules import useful_rules
from ...views.notation import TONES
from ..exhibit import Dial, Exhibit, still
from .functions import place_of, require_circle
from .numbers import steps
from .registry import lesson_name
from .rules import Rule, worth_sums, worths

Point = tuple[float, float]
"""To the right, and up."""

MOST_DISCS = 9
STRIDE = 0.01
"""How far a key moves the centre. A disc that comes nearer than this to the circle touches it."""
EXACTLY = 1e-5
"""The same for the solver's circle."""
MARGIN = 1.08
"""A picture with dials is this much wider than its first circle, which needs room to move."""
DISC = TONES[Kind.OWN]
CIRCLE = TONES[Kind.ANTICIPATIVE]


class Disc(NamedTuple):
    """To a lesson it is a list of three numbers."""

    radius: float
    right: float
    up: float

    @property
    def centre(self) -> Point:
        return self.right, self.up

    def reach(self, point: Point) -> float:
        """How far its far edge is from a point: W + |v - c|."""
        return self.radius + math.dist(point, self.centre)


@lesson_name("disc")
def disc(game: Game, rule: Rule) -> Disc:
    """W = Σₓ p(x) worth(x), and the two parts of v = Σₓ p(x) worth(x) x."""
    total, (right, up) = worth_sums(game, worths(game, rule))
    return Disc(total, float(right), float(up))


@lesson_name("smallest_circle")
def smallest_circle(game: Game) -> Disc:
    """t = tr Y and c = tr σY, from the solver's certificate. The rest of `solve` is not needed."""
    plane = require_circle(game)
    certificate = optimise(useful_rules(game), lambda _: None).certificate
    radius = float(np.trace(certificate).real)
    # For the state at an angle, with the arrow u, tr ρY = (t + u·c)/2.
    right, up = (2 * np.trace(on_circle(at, plane) @ certificate).real - radius for at in (90, 0))
    return Disc(radius, float(right), float(up))


@lesson_name("reach")
def reach(shape: tuple[float, float, float], right: float, up: float) -> float:
    """How far a disc reaches from a point."""
    return Disc(*shape).reach((right, up))


@lesson_name("touching")
def touching(game: Game) -> tuple[str, ...]:
    """The names of the discs that touch the smallest circle."""
    return _touching(_named_discs(game), smallest_circle(game), EXACTLY)


@lesson_name("best_axis")
def best_axis(game: Game) -> float:
    """The angle of the line through the centres of the two discs that touch."""
    ends = [_named_discs(game)[name] for name in touching(game)]
    if len(ends) != 2:
        raise InputError(f"`best_axis` needs two touching discs, and this game has {len(ends)}.")
    first, second = ends
    return math.degrees(math.atan2(first.right - second.right, first.up - second.up)) % 180


@lesson_name("disc_words")
def disc_words(game: Game) -> str:
    """Each disc's name, radius and centre."""
    named = _named_discs(game).items()
    return "; ".join(f"{name} {w:.3f} at {_point_words(*v)}" for name, (w, *v) in named)


@lesson_name("discs")
def discs(game: Game, names: tuple[str, ...], right: float = 0, up: float = 0) -> Exhibit:
    """These discs, and the circle around a point that just holds them. A lone disc has none."""
    named = _named_discs(game)
    for name in names:
        place_of(name, tuple(named), "a disc")
    shown = {name: named[name] for name in names}
    circle = _circle_around(shown, (right, up))
    if len(shown) > 1:
        return still(_picture(shown, circle, window=circle))
    [(name, shape)] = shown.items()
    origin = _placed((0, 0), shape)
    strokes = [Stroke(DISC, RIM), Stroke(CIRCLE, [origin, (0, 0)])]
    marks = [Marker(*origin, "+", "(0, 0)", FAINT), Marker(0, 0, "◆", "v", CIRCLE)]
    return still(Drawing(strokes, marks, f"Disc {name}, around the tip of its arrow v."))


@lesson_name("enclose")
def enclose(game: Game, right: float, up: float) -> Exhibit:
    """The discs, and the circle that just holds them. Two dials move its centre from this point."""
    named = _named_discs(game)

    start = _circle_around(named, (right, up))
    window = start._replace(radius=MARGIN * start.radius)

    def view(right: float, up: float, turning: int | None = None) -> list[Panel]:
        circle = _circle_around(named, (right, up))
        bright = _touching(named, circle)
        row: list[Cell] = [
            Text(f"{shape.reach(circle.centre):.3f}", DISC if name in bright else "")
            for name, shape in named.items()
        ]
        caption = Text(f"c = ({right:.2f}, {up:.2f}) t = {circle.radius:.3f}", "bold")
        reaches = Table("", list(named), [row], figures=False)
        return [_picture(named, circle, window), caption, reaches]

    stops = steps(-1, 1, STRIDE)
    sideways = Dial("c sideways", stops, round(right, 2))
    upward = Dial("the height of c", stops, round(up, 2))
    return Exhibit(view, sideways, upward)


def _named_discs(game: Game) -> dict[str, Disc]:
    """The discs of the rules that never guess what is ruled out. Any other lies in one of these.

    A disc is named by its rule's guesses: AC, or up/left if an answer has several letters.
    """
    guesses = [[y for y in game.answers if y not in hint] for hint in game.hints]
    if math.prod(map(len, guesses)) > MOST_DISCS:
        raise InputError(f"This game has more than {MOST_DISCS} discs, which is too many to show.")
    between = "/" if any(len(answer) > 1 for answer in game.answers) else ""
    return {between.join(rule): disc(game, rule) for rule in product(*guesses)}


def _circle_around(named: dict[str, Disc], centre: Point) -> Disc:
    return Disc(max(shape.reach(centre) for shape in named.values()), *centre)


def _touching(named: dict[str, Disc], circle: Disc, within: float = STRIDE) -> tuple[str, ...]:
    least = circle.radius - within
    return tuple(name for name, shape in named.items() if shape.reach(circle.centre) > least)


def _placed(point: Point, window: Disc) -> Point:
    """Where a point lies in a drawing that shows this part of the plane."""
    right, up = point
    return (right - window.right) / window.radius, (up - window.up) / window.radius


def _picture(named: dict[str, Disc], circle: Disc, window: Disc) -> Drawing:
    """Discs that touch the circle are bright and named, with a line from c to where they touch."""

    def edge(shape: Disc, right: float, up: float) -> Point:
        return _placed((shape.right + shape.radius * right, shape.up + shape.radius * up), window)

    def rim(shape: Disc) -> list[Point]:
        return [edge(shape, *direction) for direction in RIM]

    bright = _touching(named, circle)
    centre = _placed(circle.centre, window)
    strokes = [Stroke(FAINT, rim(named[name]), dotted=True) for name in named if name not in bright]
    strokes += [Stroke(DISC, rim(named[name])) for name in bright]
    strokes.append(Stroke(CIRCLE, rim(circle)))
    # No marker has both a symbol and a label, for the frame would shift to make room for it.
    marks = [Marker(*centre, "c", "", f"bold {CIRCLE}")]
    for name in bright:
        shape = named[name]
        angle = math.atan2(shape.right - circle.right, shape.up - circle.up)
        right, up = math.sin(angle), math.cos(angle)
        strokes.append(Stroke(CIRCLE, [centre, edge(circle, right, up)]))
        marks.append(Marker(*edge(shape, right / 2, up / 2), "", name, f"bold {DISC}"))
    words = f"A circle around {_point_words(*circle.centre)} touches {listed(bright)}."
    return Drawing(strokes, marks, words)


def _point_words(right: float, up: float) -> str:
    return f"({rounded(right, 3):g}, {rounded(up, 3):g})"
