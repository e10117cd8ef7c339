"""The experiment: a warning before it runs, and afterwards the paper's figure and its claims."""

import math
from collections.abc import Sequence

from rich.text import Text

from ..core.measurement import OPTIMAL_KINDS, Kind
from ..play.experiment import FEWEST_SHOTS, KS, MOST_SHOTS, Claim, Experiment, Forecast
from ..render.panels import BAD, GOOD, Cell, Chart, Series, Table
from ..render.phrases import percent, printable
from ..render.svg import slide
from .curves import THETA_TICKS, THETAS, paper_curve
from .notation import TONES

FIGURE_NOTE = "Lines: noiseless theory. Bars: one standard error."
VERDICT_TONES = {"holds": GOOD, "fails": BAD, "undecided": ""}


def figure(experiment: Experiment) -> list[Chart]:
    """A chart for each k, with theory as lines and measured points with one standard error."""
    charts = []
    for k in KS:
        lines = [_theory(experiment, k, kind) for kind in OPTIMAL_KINDS]
        points = [_measured(experiment, k, kind) for kind in OPTIMAL_KINDS]
        charts.append(Chart(f"k = {k}: wins, %", THETA_TICKS, lines + points))
    return charts


def figure_svg(experiment: Experiment, style: str = "") -> str:
    """The figure as a slide. `style` is CSS, for a slide inside an HTML page."""
    title = "Standard and anticipative measurements"
    caption = printable(experiment_title(experiment))
    return slide(figure(experiment), title, caption, FIGURE_NOTE, style)


def _theory(experiment: Experiment, k: int, kind: Kind) -> Series:
    """The curve, with its exact value at each angle that was measured."""
    height_at = dict(zip(THETAS, paper_curve(k, kind), strict=True))
    for point in experiment.series(k, kind):
        height_at[point.theta_deg] = 100 * point.ideal
    thetas = sorted(height_at)
    heights = [height_at[theta] for theta in thetas]
    return Series("", TONES[kind], thetas, heights)


def _measured(experiment: Experiment, k: int, kind: Kind) -> Series:
    points = experiment.series(k, kind)
    thetas = [point.theta_deg for point in points]
    heights = [100 * point.measured for point in points]
    errors = [100 * point.stderr for point in points]
    places = [f"θ = {theta:g}°" for theta in thetas]
    return Series(kind, TONES[kind], thetas, heights, kind[0], errors, places)


def experiment_title(experiment: Experiment) -> str:
    return f"{experiment.circuits} circuits × {experiment.shots:,} shots on {experiment.source}"


def claims_table(experiment: Experiment) -> Table:
    header = ["The paper's claim, and its margin in standard errors", "here", "margin"]
    rows: list[list[Cell]] = []
    for claim in experiment.claims():
        verdict = Text(claim.verdict, VERDICT_TONES[claim.verdict])
        rows.append([claim.statement, verdict, _margin(claim)])
    return Table("", header, rows, words=True)


def _margin(claim: Claim) -> str:
    """In standard errors, cut towards zero: an undecided 1.96 must not look like a clear 2.0."""
    if claim.shots < FEWEST_SHOTS or not claim.stderr:
        return "unknown"
    sigmas = math.trunc(10 * claim.sigmas) / 10
    return f"{sigmas:+.1f}"


def size_warning(forecasts: Sequence[Forecast], device: str) -> str:
    """Empty if each claim will be decided four times in five. The forecasts are for `device`."""
    doubtful = [forecast for forecast in forecasts if forecast.too_small]
    if not doubtful:
        return ""
    lines = [f"This run is too small to decide every claim reliably. Expect, on {device}:"]
    for forecast in doubtful:
        chance = percent(forecast.undecided, 0)
        lines.append(f"- {forecast.claim.statement}")
        lines.append(f"  Undecided in about {chance} of runs. {_remedy(forecast)}")
    return "\n".join(lines)


def _remedy(forecast: Forecast) -> str:
    if forecast.shots_needed > MOST_SHOTS:
        return f"Even {MOST_SHOTS:,} shots are too few."
    shots = _rounded_up(forecast.shots_needed)
    return f"{shots:,} shots a circuit decide it in 4 of 5."


def _rounded_up(count: float) -> int:
    """To two significant digits."""
    digits = math.floor(math.log10(count)) + 1
    unit: int = 10 ** max(digits - 2, 0)
    return math.ceil(count / unit) * unit
