"""The sandbox in pictures and words: its states, its referee, and what the solver makes of them."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from rich.style import Style
from rich.text import Text

from ..core.bloch import bloch_vector
from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS, Kind, Measurement
from ..core.probabilities import ranking
from ..core.tolerances import GAP, THREE_DECIMALS
from ..files.keeper import Keeper
from ..play.sandbox import Part, Referee, Sandbox, State
from ..puzzles.dares import dares, gain
from ..render.panels import FAINT, GOOD, RIM, Cell, Drawing, Marker, Stroke, Table
from ..render.phrases import chance_words, counted, rounded
from ..solver.solution import Solution, solve
from .bloch import OUTCOME_LABEL_AT, POSSIBLE
from .notation import TONES, angle_text
from .solution import plan
from .tables import MOST_HINT_COLUMNS, scenario_table

LETTERS = "uvwxyzrs"
"""For the arrows. The solver gives a qubit's measurement eight outcomes at most."""
EXAMPLES = {
    Part.ANGLE: "In degrees clockwise from the top, like 30 or -120.",
    Part.CHANCE: "Like 40% or 1/3. The other states share the rest.",
    Part.ANSWER: "A name, like cat. Or several that all win: cat, dog",
    Part.GROUP: "A name, like red. Or several, with their odds: red: 3, blue: 1",
}


@dataclass(frozen=True)
class Arrow:
    """An outcome of a best measurement."""

    meaning: str
    right: float
    up: float
    weight: float

    @property
    def direction(self) -> str:
        if math.hypot(self.right, self.up) < THREE_DECIMALS:  # this outcome ignores the qubit
            return "no arrow"
        return angle_text(math.degrees(math.atan2(rounded(self.right, 6), self.up)))


@dataclass(frozen=True)
class Findings:
    """All that takes time to work out."""

    solution: Solution
    arrows: dict[Kind, list[Arrow]]
    met: list[str]
    """The dares that this game meets."""


def examine(sandbox: Sandbox) -> Findings:
    """Raises InputError if the game is impossible, or too large to solve."""
    solution = solve(sandbox.game())
    arrows = {kind: _arrows(solution.game, solution.measurement(kind)) for kind in OPTIMAL_KINDS}
    met = [dare for dare, is_met_by in dares().items() if is_met_by(solution)]
    return Findings(solution, arrows, met)


def _arrows(game: Game, measurement: Measurement) -> list[Arrow]:
    arrows = []
    for z, effect in enumerate(measurement.effects):
        right, _, up = bloch_vector(effect).tolist()
        arrows.append(Arrow(_meaning(game, measurement, z), right, up, effect.trace().real))
    return arrows


def _meaning(game: Game, measurement: Measurement, z: int) -> str:
    """What to guess after each of a few named hints, or else which answers are likeliest."""
    plans_for_hint = measurement.kind == Kind.ANTICIPATIVE and game.exclude != 0
    if plans_for_hint and game.exclude is None and len(game.hints) <= MOST_HINT_COLUMNS:
        return f"say {plan(game, measurement, z)}"
    first, *others = ("/".join(tied) for tied in ranking(game, measurement, z))
    if plans_for_hint and others:
        return f"likeliest {first}, then {others[0]}"
    return f"likeliest {first}"


# The game


def circle(sandbox: Sandbox, findings: Findings | None, held: int) -> Drawing:
    """An arrow is as long as its weight. The standard ones are dotted, and the others lettered."""
    strokes = [Stroke(FAINT, RIM)]
    marks = []
    for x, state in enumerate(sandbox.states):
        tone = "bold reverse" if x == held else POSSIBLE.tone
        marks.append(Marker(*state.point, POSSIBLE.symbol, state.name, tone))
    for kind, arrows in findings.arrows.items() if findings else ():
        for letter, arrow in zip(LETTERS, arrows, strict=False):
            line = [(0, 0), (arrow.weight * arrow.right, arrow.weight * arrow.up)]
            strokes.append(Stroke(TONES[kind], line, dotted=kind == Kind.STANDARD))
            if kind == Kind.ANTICIPATIVE:
                place = OUTCOME_LABEL_AT * arrow.right, OUTCOME_LABEL_AT * arrow.up
                marks.append(Marker(*place, "", letter, f"bold {TONES[kind]}"))
    return Drawing(strokes, marks, "The states and the best arrows on the Bloch circle.")


def states_table(sandbox: Sandbox, cursor: tuple[int, Part] | None = None) -> Table:
    """Each cell carries its place, so that a click can find it."""
    rows: list[list[Cell]] = []
    for x, state in enumerate(sandbox.states):
        row: list[Cell] = [Text(state.name, Style(bold=True, meta={"cell": (x, "angle")}))]
        for part in sandbox.parts:
            style = Style(reverse=(x, part) == cursor, meta={"cell": (x, part.value)})
            row.append(Text(_value(state, part), style))
        rows.append(row)
    return Table("The states", ["", *sandbox.parts], rows, words=True)


def _value(state: State, part: Part) -> str:
    if part == Part.ANGLE:
        return angle_text(state.angle)
    if part == Part.CHANCE:
        return chance_words(state.chance).replace(".0%", "%")
    if part == Part.ANSWER:
        return ", ".join(state.answers)
    if len(state.says) == 1:
        return state.says[0][0]
    return ", ".join(f"{word}: {chance_words(chance, 0)}" for word, chance in state.says)


def referee_words(referee: Referee) -> str:
    """What follows "The referee"."""
    if referee.strikes == 0:
        return "says nothing"
    if referee.strikes:
        return f"strikes out {counted(referee.strikes, 'wrong answer')}"
    if referee.lies:
        return f"names the group, but {chance_words(referee.lies, 0)} are lies"
    return "names the state's group"


# What the solver found


def scores_table(findings: Findings | None) -> Table:
    """Without findings it is blank, but as large, so that the circle keeps its size."""
    label = Text("gain, points", "bold")
    if findings is None:
        return Table("Chance of winning", [" "], [[name] for name in (*OPTIMAL_KINDS, label)])
    solution = findings.solution
    table = scenario_table(solution)
    without_hint = _points(solution.anticipative_0 - solution.standard_0)
    with_hint = Text(_points(gain(solution)), "bold")
    return replace(table, rows=[*table.rows, [label, without_hint, with_hint]])


def _points(difference: float) -> str:
    if abs(difference) < GAP:
        return "none"
    return f"{100 * difference:+.2f}"


def arrows_table(findings: Findings, kind: Kind) -> Table:
    rows: list[list[Cell]] = []
    for letter, arrow in zip(LETTERS, findings.arrows[kind], strict=False):
        name = letter if kind == Kind.ANTICIPATIVE else "·"
        rows.append([Text(name, f"bold {TONES[kind]}"), arrow.direction, arrow.meaning])
    title = "Anticipative: best with the hint"
    if kind == Kind.STANDARD:
        title = "Standard: best with no hint"
    return Table(title, ["", "", ""], rows, words=True)


def dares_table(met: Collection[str]) -> Table:
    rows: list[list[Cell]] = [[Text("✓", GOOD) if dare in met else "○", dare] for dare in dares()]
    return Table("Dares", ["", ""], rows, words=True)


def news(newly_met: list[str]) -> str:
    return " ".join(f"✓ Dare met: {dare}." for dare in newly_met)


def saved_words(path: Path) -> str:
    place = Keeper.current.place(path)
    return f"Saved {place}. `antiquiz play`, `solve` and `puzzle` take that file."
