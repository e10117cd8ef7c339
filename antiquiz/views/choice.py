"""A measurement while the player sets it up. Nothing here shows a score."""

import math
from dataclasses import dataclass

from rich.text import Text

from ..core.measurement import Kind
from ..play.choice import Choice
from ..render.panels import BAD, FAINT, Cell, Drawing, Marker, Sphere, Stroke, Table
from ..render.phrases import listed
from ..render.sphere import seen_from
from .bloch import OUTCOME_LABEL_AT, picture
from .notation import TONES, angle_text

TURNING = "▶"


@dataclass(frozen=True)
class End:
    """An arrow, or one end of an axis."""

    outcome: str
    degrees: float
    length: float
    held: bool
    """Whether this is the one, among several, that the player is turning."""

    def point(self, distance: float) -> tuple[float, float]:
        """To the right and up, this far out from the centre."""
        angle = math.radians(self.degrees)
        return distance * math.sin(angle), distance * math.cos(angle)

    def label(self, tone: str) -> Marker:
        name = TURNING + self.outcome if self.held else self.outcome
        right, up = self.point(OUTCOME_LABEL_AT)
        return Marker(right, up, "", name, f"bold {tone}")


def choice_picture(choice: Choice) -> Drawing | Text:
    """The states and the picked measurement. An arrow is as long as its weight."""
    if choice.kind != Kind.OWN:
        return picture(choice.game, choice.measurement)
    states = picture(choice.game)
    assert isinstance(states, Drawing)  # only a qubit has measurements of one's own

    tone = BAD if choice.objection else TONES[Kind.OWN]
    words = _in_words(choice, states)
    if states.sphere:
        return seen_from(_on_the_sphere(states.sphere, _ends(choice), tone), words)

    strokes = list(states.strokes)
    marks = list(states.marks)
    for end in _ends(choice):
        if end.length < 1:  # so that the direction of a short arrow still shows
            strokes.append(Stroke(FAINT, [end.point(end.length), end.point(1)], dotted=True))
        strokes.append(Stroke(tone, [(0, 0), end.point(end.length)]))
        marks.append(end.label(tone))
    return Drawing(strokes, marks, words)


def own_table(choice: Choice) -> Table | Text:
    """Each axis with its two ends, or each arrow with its weight, if the arrows have weights."""
    if Kind.OWN not in choice.kinds:
        return Text("Axes and arrows need a qubit.", FAINT)
    if not choice.has_arrows:
        header = ["axis", "+ end", "- end"]
        details = [angle_text(math.remainder(axis + 180, 360)) for axis in choice.axes]
    elif choice.own_objection:
        header = ["arrow", "angle", "weight"]
        details = ["none" for _ in choice.axes]
    else:
        header = ["arrow", "angle", "weight"]
        details = [weight_words(weight) for weight in choice.weights]

    rows: list[list[Cell]] = []
    for place, (letter, degrees) in enumerate(choice.lettered.items()):
        pointer = TURNING if place == choice.turning else " "
        name = Text(f"{pointer} {letter}", TONES[Kind.OWN])
        rows.append([name, angle_text(degrees), details[place]])
    return Table("", header, rows)


def weight_words(weight: float) -> str:
    """Three decimals, and a plain 0 only for an arrow whose outcome never comes."""
    if weight == 0:
        return "0"
    if weight < 0.001:
        return "<0.001"
    return f"{weight:.3f}"


def _ends(choice: Choice) -> list[End]:
    lengths = [1.0 for _ in choice.axes]
    if choice.has_arrows and not choice.objection:
        lengths = list(choice.weights)
    ends = []
    for place, (letter, degrees) in enumerate(choice.lettered.items()):
        held = place == choice.turning and len(choice.axes) > 1
        if choice.has_arrows:
            ends.append(End(letter, degrees, lengths[place], held))
        else:
            ends.append(End(f"+{letter}", degrees, lengths[place], held))
            ends.append(End(f"-{letter}", degrees + 180, lengths[place], held=False))
    return ends


def _on_the_sphere(states: Sphere, ends: list[End], tone: str) -> Sphere:
    """Where the states lie on no one circle, the axes and arrows lie in the x-z plane."""
    axes = list(states.axes)
    marks = list(states.marks)
    for end in ends:
        x, z = end.point(end.length)
        axes.append((tone, (x, 0, z)))
        label = end.label(tone)
        marks.append((label, (label.x, 0, label.y)))
    return Sphere(axes, marks)


def _in_words(choice: Choice, states: Drawing) -> str:
    if choice.objection:
        arrows = [f"{name} at {angle_text(angle)}" for name, angle in choice.lettered.items()]
        return f"{states.words} Arrows: {listed(arrows)}."
    measured = picture(choice.game, choice.own)
    assert isinstance(measured, Drawing)
    if not choice.has_arrows:
        return measured.words
    pairs = zip(choice.lettered, choice.weights, strict=True)
    weights = [f"{letter} {weight_words(weight)}" for letter, weight in pairs]
    return f"{measured.words} Weights: {'; '.join(weights)}."
