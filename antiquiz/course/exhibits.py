"""What a lesson can show: the game's own pictures and tables, with at most one dial to turn."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise, permutations
from typing import Any

import numpy as np
from rich.text import Text

from ..checks.inputs import Input
from ..core.bloch import bloch, on_circle
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.paper import paper_game
from ..core.probabilities import posterior, probabilities, success
from ..devices.plans import require_playable
from ..errors import require_range
from ..play.choice import Choice
from ..play.session import Freedom
from ..solver.rules import place_weights
from ..views import charts, tables
from ..views.bloch import picture
from ..views.panels import (
    FAINT,
    GOOD,
    TONES,
    Drawing,
    Marker,
    Panel,
    Table,
    bar,
    chance_words,
    percent,
)
from .functions import Named, arrow, gain, measurement, on_a_circle, solved, steps

Z_MEASUREMENT = Measurement(("0", "1"), Measurement.along(0).effects, "standard")


@dataclass(frozen=True)
class Dial:
    name: str
    values: tuple[float, ...]
    start: float

    def nearest(self, value: float) -> float:
        return min(self.values, key=lambda stop: abs(stop - value))

    @property
    def leap(self) -> int:
        """The stops that Shift takes: ten degrees, or ten of a finer step."""
        step = min((high - low for low, high in pairwise(self.values)), default=1)
        return min(max(round(10 / step), 1), 10)

    def turned(self, value: float, stops: int) -> float:
        return self.values[
            min(max(self.values.index(self.nearest(value)) + stops, 0), len(self.values) - 1)
        ]


@dataclass(frozen=True)
class Exhibit:
    """`view` takes the dial's value. A `slow` one runs a simulator or the solver."""

    view: Callable[[float], list[Panel]]
    dial: Dial | None = None
    slow: bool = False


@dataclass(frozen=True)
class Rounds:
    """Rounds of the game itself. `freedom` is what the learner may change."""

    choice: Choice
    count: int
    freedom: Freedom
    backend: str


def still(*panels: Panel) -> Exhibit:
    return Exhibit(lambda _: list(panels))


def rounds(game: Game, kind: str, count: float, backend: str = "simulator") -> Rounds:
    require_playable(game)
    chosen = Choice(solved(game), measurement(game, "standard" if kind == "any" else kind).kind)
    return Rounds(
        chosen,
        require_range("The rounds", int(count), 1, 100),
        Freedom.MEASUREMENT if kind == "any" else Freedom.BACKEND,
        str(backend),
    )


def circle(
    game: Game, named: Named | None = None, outcome: str | None = None, out: Any = ()
) -> Exhibit:
    chosen = None if named is None else measurement(game, named)
    struck = [game.inputs.index(name) for name in ([out] if isinstance(out, str) else out)]
    return still(
        picture(
            game, chosen, chosen.outcomes.index(outcome) if chosen and outcome else None, struck
        )
    )


def one_qubit(angle: float) -> Game:
    return Game([Input("state", on_circle(angle))], exclude=0)


def qubit(angle: float, axis: float | None = None) -> Exhibit:
    return still(
        picture(one_qubit(angle), Z_MEASUREMENT if axis is None else Measurement.along(axis))
    )


def bars(title: str, chances: dict[str, float]) -> Table:
    rows = [
        [name, f"{bar(chance, 12)} {chance_words(chance):>6}"] for name, chance in chances.items()
    ]
    return Table(title, ["", ""], rows, figures=False)


def tilt() -> Exhibit:
    def view(angle: float) -> list[Panel]:
        chances = dict(
            zip(
                "01",
                probabilities(game := one_qubit(angle), Z_MEASUREMENT).likelihood[0],
                strict=True,
            )
        )
        return [picture(game, Z_MEASUREMENT), bars(f"State at {angle:g}°", chances)]

    return Exhibit(view, Dial("the state", steps(0, 180, 2), 0))


def mixture() -> Exhibit:
    game = Game([Input("P", on_circle(90)), Input("M", bloch(0, 0, 0))], exclude=0)

    def view(axis: float) -> list[Panel]:
        chances = dict(
            zip(
                game.inputs,
                probabilities(game, Measurement.along(axis)).likelihood[:, 0],
                strict=True,
            )
        )
        return [
            picture(game, Measurement.along(axis)),
            bars(f"Axis at {axis:g}°: chance of +u", chances),
        ]

    return Exhibit(view, Dial("the axis", steps(-180, 180, 5), 0))


def dial(game: Game, start: float, also_unaided: float = 0) -> Exhibit:
    standard = measurement(game, "standard")

    def view(axis: float) -> list[Panel]:
        own = measurement(game, axis)
        ahead = success(game, own) > success(game, standard) + 1e-9
        rows: list[list[str | Text]] = [
            [
                Text(f"u at {axis:g}°", TONES["own"]),
                Text(percent(success(game, own), 3) + " ↑"[ahead], GOOD * ahead),
            ],
            [Text("standard", TONES["standard"]), percent(success(game, standard), 3) + " "],
        ]
        for row, chosen in zip(rows, (own, standard), strict=True) if also_unaided else ():
            row.append(percent(probabilities(game, chosen).without_hint, 3))
        return [
            picture(game, own),
            Table("", ["", "with hint", "no hint"] if also_unaided else ["", "wins "], rows),
        ]

    return Exhibit(view, Dial("the axis", steps(-180, 180, 1), round(start)))


def cases(game: Game, named: Named, outcome: str, total: float) -> Exhibit:
    """Of `total` rounds with this outcome, how many have each state, and how many of those each hint."""
    chosen = measurement(game, named)
    column = probabilities(game, chosen).born[:, chosen.outcomes.index(outcome)]
    before = total * column / column.sum()

    def view(place: float) -> list[Panel]:
        s = int(place) - 1
        after = before * game.alpha[:, s]
        named_rows = [*zip(game.inputs, before, after, strict=True), ("all", total, after.sum())]
        rows = [
            [name, *(f"{round(count, 1):g}" for count in counts)] for name, *counts in named_rows
        ]
        header = ["state", "any hint", f"hint: {tables.hint_label(game, s)}"]
        return [Table(f"Rounds with outcome {outcome}", header, rows)]

    return Exhibit(view, Dial("the hint", steps(1, len(game.hints), 1), 1))


def chances(game: Game, named: Named, outcome: str, hint: Any) -> Exhibit:
    return still(
        bars("Chance of each answer", posterior(game, measurement(game, named), outcome, hint))
    )


def _with_arrow(game: Game, first: str, second: str, weight: float) -> Drawing:
    """The sum, scaled by the total weight: it then ends on the chord between the two states."""
    drawing, (x, _, y) = picture(game), arrow(game, first, second, weight) / (weight + 1)
    if not isinstance(drawing, Drawing):
        raise ValueError("it needs a qubit")
    ends = [drawing.marks[game.inputs.index(name)] for name in (first, second)]
    strokes = [
        *drawing.strokes,
        (FAINT, [(end.x, end.y) for end in ends]),
        (TONES["anticipative"], [(0, 0), (x, y)]),
    ]
    return replace(
        drawing,
        strokes=strokes,
        marks=[*drawing.marks, Marker(x, y, "◆", "", TONES["anticipative"])],
    )


def lean(game: Game) -> Exhibit:
    def view(weight: float) -> list[Panel]:
        x, _, y = arrow(game, "+a", "+b", weight)
        axis = float(np.degrees(np.arctan2(x, y)))
        score = percent(success(game, measurement(game, axis)), 3)
        return [
            _with_arrow(game, "+a", "+b", weight),
            Text(f"{weight:g}a + b points to {axis:.1f}°.\nThat axis wins {score}."),
        ]

    return Exhibit(view, Dial("the weight of a", steps(1, 8, 1), 1))


def priority_lists(theta: float) -> Exhibit:
    game = paper_game(theta, 1)
    lists, (top, next_best) = list(permutations(range(4), 2))[::-1], place_weights(4, 1)

    def view(place: float) -> list[Panel]:
        one, other = lists[int(place) - 1]
        value = np.linalg.eigvalsh(top * game.ensemble[one] + next_best * game.ensemble[other])[-1]
        first, second = game.inputs[one], game.inputs[other]
        words = f"Rule {place:g} of {len(lists)}: {first}, else {second}\nLargest eigenvalue {value:.4f}"
        return [_with_arrow(game, first, second, top / next_best), Text(words)]

    return Exhibit(view, Dial("the rule", steps(1, len(lists), 1), 1))


def curves(k: float) -> Exhibit:
    def view(theta: float) -> list[Panel]:
        return [*charts.curves(Choice(solved(paper_game(theta, int(k))))), Text(f"θ = {theta:g}°")]

    return Exhibit(view, Dial("θ", steps(5, 90, 5), 45))


def noise(theta: float, k: float) -> Exhibit:
    errors = Dial("the readout error", steps(0, charts.MOST_ERROR, 0.1), 0)
    return Exhibit(lambda error: list(charts.noise(theta, int(k), error)), errors)


def design(first: float, second: float) -> Exhibit:
    def view(third: float) -> list[Panel]:
        game = on_a_circle((first, second, third), 1)
        points = round(gain(game), 2) + 0.0  # never -0.00
        return [picture(game), Text(f"C at {third:g}°: anticipating\ngains {points:.2f} points.")]

    return Exhibit(view, Dial("state C", steps(0, 355, 5), 185), slow=True)


EXHIBITS: dict[str, Any] = {
    **{
        show.__name__: show
        for show in (rounds, circle, qubit, tilt, mixture, dial, cases, chances, lean)
    },
    **{show.__name__: show for show in (priority_lists, curves, noise, design)},
    "born_table": lambda game, m: still(tables.born_table(game, measurement(game, m))),
    "priority_table": lambda game, m: still(tables.priority_table(game, measurement(game, m))),
    "nu_table": lambda game, m: still(tables.nu_table(game, measurement(game, m))),
    "scenarios": lambda game: still(tables.scenario_table(solved(game))),
}
