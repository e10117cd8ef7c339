"""The table of what a lesson can name after `show:`.

To add an exhibit, write a function that returns an Exhibit in stills.py or dials.py, enter it in
the table below, and list it in docs/lessons.md. One that runs a simulator needs a seed, so it goes
into demonstrations.py and the table there.

A lesson's numbers reach the function as floats, its words as strings and its lists as tuples.
"""

from collections.abc import Callable

from ...core.game import Game
from ...core.measurement import Kind
from ...devices.backends import Simulator
from ...devices.plans import require_playable
from ...errors import require_range
from ...play.choice import Choice
from ...play.session import Freedom
from ..exhibit import Exhibit, Rounds
from . import dials, stills
from .functions import named_measurement, solved


def rounds(game: Game, kind: str, count: float, backend: str = "simulator") -> Rounds:
    """Rounds to play with one kind of measurement. With "any" the learner picks it."""
    require_playable(game)
    Simulator(str(backend), seed=0)  # refuses a name that is no backend
    solution = solved(game)
    if kind == "any":
        choice = Choice(solution, Kind.STANDARD)
        freedom = Freedom.MEASUREMENT
    else:
        choice = Choice(solution, named_measurement(game, kind).kind)
        freedom = Freedom.BACKEND
    length = require_range("The rounds", int(count), 1, 100)
    return Rounds(choice, length, freedom, str(backend))


EXHIBITS: dict[str, Callable[..., Exhibit | Rounds]] = {
    "rounds": rounds,
    "circle": stills.circle,
    "qubit": stills.qubit,
    "tilt": dials.tilt,
    "spin": dials.spin,
    "mixture": dials.mixture,
    "dial": dials.own_axis,
    "arrows": dials.arrows,
    "cases": dials.cases,
    "chances": stills.chances,
    "lean": dials.lean,
    "priority_lists": dials.priority_lists,
    "curves": dials.curves,
    "noise": dials.noise,
    "design": dials.design,
    "born_table": stills.born_table,
    "priority_table": stills.priority_table,
    "nu_table": stills.nu_table,
    "scenarios": stills.scenarios,
}
