"""The result of a race, in which ν plays many rounds with each measurement."""

import math
from collections.abc import Mapping

from rich.text import Text

from ..core.game import Game
from ..core.measurement import Kind, Measurement
from ..core.probabilities import success
from ..core.stats import Z95, interval, standard_error
from ..devices.deck import Source
from ..play.autoplay import Tally
from ..render.panels import FAINT, Cell, Chart, Series, Table
from ..render.phrases import percent
from .notation import TONES

Tallies = Mapping[Measurement, Tally]
"""The standard measurement comes first, and the anticipative one second."""

RATE_HEADER = ["rounds", "wins", "rate", "95% interval", "ideal"]
CHECKPOINTS_SHOWN = 5
"""Two powers of ten. Earlier intervals are so wide that they would flatten the rest."""
SIDESTEP = 0.12
"""How far apart the measurements are drawn along x, so that their error bars do not overlap."""
FEWEST_ROUNDS = 30
"""Below this, a difference in wins is too far from normal for its interval to be trusted."""


def race_charts(tallies: Tallies) -> list[Chart]:
    """The rates of wins and their difference, with 95% intervals, against log₁₀ of the rounds."""
    shown = {}
    for measurement, tally in tallies.items():
        shown[measurement.kind] = tally[-CHECKPOINTS_SHOWN:]
    checkpoints = [rounds for rounds, _ in shown[Kind.STANDARD]]
    powers = [math.log10(rounds) for rounds in checkpoints]
    places = [f"{rounds:,} rounds" for rounds in checkpoints]
    ticks = _ticks(powers[0], powers[-1])

    rates = []
    for number, (kind, tally) in enumerate(shown.items()):
        shifted = [power + SIDESTEP * number for power in powers]
        heights = [100 * wins / rounds for rounds, wins in tally]
        errors = [100 * Z95 * standard_error(wins / rounds, rounds) for rounds, wins in tally]
        rates.append(Series(kind, TONES[kind], shifted, heights, kind[0], errors, places))

    standard, anticipative = rates[:2]
    leads = []
    lead_errors = []
    for place in range(len(checkpoints)):
        leads.append(anticipative.y[place] - standard.y[place])
        # The two play different rounds, so their errors add in quadrature.
        lead_errors.append(math.hypot(standard.errors[place], anticipative.errors[place]))
    zero_line = Series("", FAINT, (min(ticks), max(ticks)), (0, 0))
    label = "± 95% interval"
    name = f"{Kind.ANTICIPATIVE} {label}"
    advantage = Series(label, anticipative.tone, powers, leads, "a", lead_errors, places, name)

    return [
        Chart("Wins, %", ticks, rates),
        Chart("Advantage, points", ticks, [zero_line, advantage]),
    ]


def _ticks(first: float, last: float) -> dict[float, str]:
    """A label at each power of ten from 10^first to 10^last, and some room at either end."""
    ticks = {first - 0.2: ""}
    for power in range(round(first), round(last) + 1):
        ticks[float(power)] = f"{10**power:,}"
    ticks[round(first)] += " rounds"
    ticks[last + 0.4] = ""
    return ticks


def race_table(game: Game, source: Source, tallies: Tallies) -> Table:
    rows: list[list[Cell]] = []
    for measurement, tally in tallies.items():
        rounds, wins = tally[-1]
        name = Text(measurement.name, TONES[measurement.kind])
        rows.append([name, *rate_cells(rounds, wins, success(game, measurement))])
    return Table(f"ν played on {source}", ["", *RATE_HEADER], rows)


def rate_cells(rounds: int, wins: int, ideal: float) -> list[str]:
    """What stands under RATE_HEADER."""
    low, high = interval(wins, rounds)
    span = f"{percent(low, 2)} to {percent(high, 2)}"
    return [f"{rounds:,}", f"{wins:,}", percent(wins / rounds, 2), span, percent(ideal, 2)]


def race_verdict(tallies: Tallies) -> Text:
    """Whether luck can explain the lead: a two-sided 5% test of two proportions.

    If both measurements win at one rate p, the lead after n rounds with each has the standard
    error √(2p(1 − p)/n).
    """
    standard, anticipative, *_ = tallies.values()
    rounds, standard_wins = standard[-1]
    _, anticipative_wins = anticipative[-1]
    lead = (anticipative_wins - standard_wins) / rounds
    # One win and one loss are added, so that the standard error is never zero.
    pooled_rate = (anticipative_wins + standard_wins + 1) / (2 * rounds + 2)
    luck = Z95 * math.sqrt(2) * standard_error(pooled_rate, rounds)

    if rounds < FEWEST_ROUNDS:
        judgement = "Too few rounds to judge."
    elif abs(lead) > luck:
        judgement = "Luck alone rarely does that."
    else:
        judgement = "Luck alone could do that."
    points = f"{100 * lead:+.2f} ± {100 * luck:.2f}"
    return Text(f"Anticipative minus standard: {points} points. {judgement}", "bold")
