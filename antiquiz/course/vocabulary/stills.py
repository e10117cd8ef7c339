"""Exhibits with no dial: one picture or one table."""

from ...core.game import Game
from ...core.lookup import NamedHint
from ...core.measurement import Measurement
from ...core.probabilities import posterior
from ...render.panels import Drawing, Table
from ...render.phrases import bar, chance_words
from ...views import tables
from ...views.asking import compass, with_odds_inside
from ...views.bloch import picture
from ..exhibit import Exhibit, still
from .functions import (
    Z_MEASUREMENT,
    NamedMeasurement,
    named_measurement,
    one_qubit,
    place_of,
    require_qubit,
    solved,
)
from .registry import lesson_name

BAR_WIDTH = 12


def bars(title: str, chances: dict[str, float]) -> Table:
    """A bar for each name, as long as its chance."""
    rows = []
    for name, chance in chances.items():
        rows.append([name, f"{bar(chance, BAR_WIDTH)} {chance_words(chance):>6}"])
    return Table(title, ["", ""], rows, figures=False)


def qubit_picture(game: Game, measurement: Measurement | None = None) -> Drawing:
    """A picture that an exhibit can draw more on."""
    drawing = picture(require_qubit(game), measurement)
    assert isinstance(drawing, Drawing)
    return drawing


@lesson_name("qubit")
def qubit(angle: float, axis: float | None = None) -> Exhibit:
    """One state on the Bloch circle, with the axis of 0 and 1 or with another axis."""
    measurement = Z_MEASUREMENT if axis is None else Measurement.along(axis)
    return still(picture(one_qubit(angle), measurement))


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


@lesson_name("compass")
def states_alone(game: Game) -> Exhibit:
    """A game's states on the circle, with no symbols and no angles."""
    return still(with_odds_inside(compass(require_qubit(game))))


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
