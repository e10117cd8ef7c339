"""Exhibits with no dial: one picture or one table."""

from ...core.bloch import on_circle
from ...core.game import Game
from ...core.inputs import Input
from ...core.lookup import NamedHint
from ...core.measurement import Measurement
from ...core.probabilities import posterior
from ...render.panels import Table
from ...render.phrases import bar, chance_words
from ...views import tables
from ...views.bloch import picture
from ..exhibit import Exhibit, still
from .functions import Z_MEASUREMENT, NamedMeasurement, named_measurement, place_of, solved
from .registry import lesson_name

BAR_WIDTH = 12


def one_qubit(angle: float) -> Game:
    """A game with a single state, so that a lone qubit can be drawn and measured like any game."""
    return Game([Input("state", on_circle(angle))], exclude=0)


def bars(title: str, chances: dict[str, float]) -> Table:
    """A bar for each name, as long as its chance."""
    rows = []
    for name, chance in chances.items():
        rows.append([name, f"{bar(chance, BAR_WIDTH)} {chance_words(chance):>6}"])
    return Table(title, ["", ""], rows, figures=False)


@lesson_name("qubit")
def qubit(angle: float, axis: float | None = None) -> Exhibit:
    """One state on the Bloch circle, with the axis of 0 and 1 or with another axis."""
    game = one_qubit(angle)
    if axis is None:
        return still(picture(game, Z_MEASUREMENT))
    return still(picture(game, Measurement.along(axis)))


@lesson_name("circle")
def circle(
    game: Game,
    named: NamedMeasurement | None = None,
    outcome: str | None = None,
    ruled_out: str | tuple[str, ...] = (),
) -> Exhibit:
    """A game's states on the Bloch circle, and if given a measurement, its outcome and a hint."""
    measurement = None
    if named is not None:
        measurement = named_measurement(game, named)
    if isinstance(ruled_out, str):
        ruled_out = (ruled_out,)
    struck = [place_of(name, game.inputs, "a state") for name in ruled_out]
    z = None
    if measurement and outcome:
        z = place_of(outcome, measurement.outcomes, "an outcome")
    return still(picture(game, measurement, z, struck))


@lesson_name("chances")
def chances(game: Game, named: NamedMeasurement, outcome: str, hint: NamedHint) -> Exhibit:
    """A bar for each answer y, as long as P(y is right | z, S)."""
    measurement = named_measurement(game, named)
    return still(bars("Chance of each answer", posterior(game, measurement, outcome, hint)))


@lesson_name("born_table")
def born_table(game: Game, named: NamedMeasurement) -> Exhibit:
    """The table of P(x, z), for each state and outcome."""
    return still(tables.born_table(game, named_measurement(game, named)))


@lesson_name("priority_table")
def priority_table(game: Game, named: NamedMeasurement) -> Exhibit:
    """The answers in order of preference after each outcome, or ν's table if no order gives ν."""
    return still(tables.priority_table(game, named_measurement(game, named)))


@lesson_name("nu_table")
def nu_table(game: Game, named: NamedMeasurement) -> Exhibit:
    """The table of the best guess ν(S, z), for each outcome and hint."""
    return still(tables.nu_table(game, named_measurement(game, named)))


@lesson_name("scenarios")
def scenarios(game: Game) -> Exhibit:
    """The scores of the standard and the anticipative measurement, with and without the hint."""
    return still(tables.scenario_table(solved(game)))
