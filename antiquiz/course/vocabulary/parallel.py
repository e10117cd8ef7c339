"""A quantum and a classical computer on one problem, and how long a right answer takes.

The paper argues from total time but gives no model of it, so this one is ours. Independent tries
are repeated until one is right, and a right answer is recognised at no cost. That takes 1/p tries
on average, so

    total time = time of one try / chance to win.

This holds if each try takes a fresh input, or if all inputs are won equally often, as with the
paper's measurements. To repeat one input x takes 1/p(x) tries.
"""

import math
from dataclasses import dataclass

from rich.text import Text

from ...core.game import Game, require_game
from ...core.values import finite_real
from ...errors import InputError, suggest
from ...render.panels import GOOD, Cell, Panel, Table
from ...render.phrases import percent
from ..exhibit import Dial, Exhibit
from .functions import solved
from .numbers import steps
from .registry import lesson_name

QUANTUM_BAR = 10
"""The columns of one quantum run. The longest bar is three times that."""
DIAL_STOPS = 100
"""The dial's stops in the time of one quantum run."""
QUANTUM = "▆"
CLASSICAL = "═"


@dataclass(frozen=True)
class Plan:
    """One way to use the two computers."""

    wins: float
    lanes: list[tuple[float, float]]
    """What runs at once. A lane is a time of classical work, and then a time of quantum work."""

    @property
    def total_time(self) -> float:
        one_try = max(classical + quantum for classical, quantum in self.lanes)
        return one_try / self.wins


def plans(game: Game, quantum: float, classical: float) -> dict[str, Plan]:
    """The four plans, for these times of a quantum run and of making the hint."""
    require_game(game)
    if finite_real(quantum, "The quantum time") <= 0:
        raise InputError("The quantum time must be more than 0.")
    if finite_real(classical, "The classical time") < 0:
        raise InputError("The classical time cannot be negative.")
    solution = solved(game)
    if solution.hint_first is None:
        raise InputError("This game has too many hints to work out the score with the hint first.")
    side_by_side = [(0, quantum), (classical, 0)]
    return {
        "quantum alone": Plan(solution.standard_0, [(0, quantum)]),
        "hint first": Plan(solution.hint_first, [(classical, quantum)]),
        "standard": Plan(solution.standard_k, side_by_side),
        "anticipative": Plan(solution.anticipative_k, side_by_side),
    }


@lesson_name("total_time")
def total_time(game: Game, plan: str, quantum: float, classical: float) -> float:
    """The average time until a try is right, under the plan of this name."""
    known = plans(game, quantum, classical)
    if plan not in known:
        raise InputError(f'"{plan}" is not a plan. {suggest(str(plan), tuple(known))}')
    return known[plan].total_time


@lesson_name("timeline")
def timeline(game: Game, quantum: float) -> Exhibit:
    """One try of each plan as bars, with its score and total time. The dial sets the hint's time.

    Times are in milliseconds.
    """
    plans(game, quantum, 0)  # refuses bad arguments now, and not when it is drawn

    def columns(time: float) -> int:
        return math.ceil(round(QUANTUM_BAR * time / quantum, 9))  # up, so that a short time shows

    def bars(classical_work: float, quantum_work: float) -> Text:
        drawn = Text(CLASSICAL * columns(classical_work))
        drawn.append(QUANTUM * columns(quantum_work), "cyan")
        return drawn

    def view(classical: float) -> list[Panel]:
        known = plans(game, quantum, classical)
        quickest = min(round(plan.total_time, 1) for plan in known.values())
        rows: list[list[Cell]] = []
        for name, plan in known.items():
            total = round(plan.total_time, 1)
            shown = Text(f"{total:.1f} ★", GOOD) if total == quickest else Text(f"{total:.1f}")
            first, *alongside = plan.lanes
            label = f"side by side, {name}" if alongside else name
            rows.append([label, percent(plan.wins), shown, bars(*first)])
            rows += [["", "", "", bars(*lane)] for lane in alongside]
        title = (
            f"{QUANTUM} quantum run {quantum:g} ms   {CLASSICAL} classical hint {classical:g} ms"
        )
        # The last column keeps the width of the longest bar, so that the table stands still.
        header = ["plan", "wins", "total ms", "one try".ljust(3 * QUANTUM_BAR)]
        return [Table(title, header, rows, figures=False)]

    times = steps(0, 2 * quantum, quantum / DIAL_STOPS)
    return Exhibit(view, Dial("the classical time", times, start=times[DIAL_STOPS // 2]))
