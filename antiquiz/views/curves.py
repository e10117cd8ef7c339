"""Charts of the chance to win the paper's game: against θ, and against readout error."""

import math
from functools import cache

from rich.text import Text

from ..core.measurement import OPTIMAL_KINDS, Kind
from ..core.paper import (
    paper_game,
    paper_measurement,
    readout_threshold,
    scores_at_each_theta,
    success_with_misreading,
)
from ..core.probabilities import success
from ..play.choice import Choice
from ..render.panels import BAD, FAINT, GOOD, Chart, Series
from ..render.phrases import chance_words, rounded
from .notation import TONES

# Against θ

THETAS = (0.001, *range(5, 91, 5))
"""There is no game at θ = 0, so the curves start just above it."""
THETA_TICKS = {0.0: "θ = 0", 30.0: "30", 60.0: "60", 90.0: "90°", 94.0: ""}
"""The last tick leaves room for a point at 90°."""


@cache  # the two curves take 25 ms to work out, and each key in the lab redraws them
def paper_curve(k: int, kind: Kind) -> list[float]:
    """The percentage that one of the paper's measurements wins at each of THETAS."""
    curve = []
    for theta in THETAS:
        chance = success(paper_game(theta, k), paper_measurement(theta, kind))
        curve.append(100 * chance)
    return curve


def curves(choice: Choice) -> list[Chart]:
    """Wins against θ, and the advantage by itself, since curves this close hide each other."""
    game = choice.require_paper_game()
    wins = {kind: paper_curve(game.k, kind) for kind in OPTIMAL_KINDS}
    if choice.kind == Kind.OWN and not choice.objection:
        games = [paper_game(theta, game.k) for theta in THETAS]
        wins[Kind.OWN] = [100 * score for score in scores_at_each_theta(games, choice.own)]
    wins_here = {kind: 100 * success(game, choice.of_kind(kind)) for kind in wins}

    # A fixed axis falls far behind at other angles. To show all of its curve would flatten the
    # rest, so it is cut off below the worst score at this θ. Whole points keep the axes steady.
    cut_off = math.floor(min(wins_here.values()) - 0.5)
    wins_floor = min(cut_off, min(wins[Kind.STANDARD]))
    advantage_floor = cut_off - wins_here[Kind.STANDARD]

    wins_series = _wins_series(game.theta, wins, wins_here)
    advantage_series = _advantage_series(game.theta, wins, wins_here)
    return [
        Chart("Wins, %", THETA_TICKS, wins_series, wins_floor),
        Chart("Advantage, points", THETA_TICKS, advantage_series, advantage_floor),
    ]


def _wins_series(
    theta: float, wins: dict[Kind, list[float]], wins_here: dict[Kind, float]
) -> list[Series]:
    """A line for each measurement, and its initial at the chosen θ."""
    series = [Series("", TONES[kind], THETAS, curve) for kind, curve in wins.items()]
    for kind, percentage in wins_here.items():
        series.append(Series(kind, TONES[kind], [theta], [percentage], mark=kind[0]))
    return series


def _advantage_series(
    theta: float, wins: dict[Kind, list[float]], wins_here: dict[Kind, float]
) -> list[Series]:
    """The same lines and initials, less what the standard measurement wins."""
    series = []
    for kind, curve in wins.items():
        pairs = zip(curve, wins[Kind.STANDARD], strict=True)
        leads = [percentage - standard for percentage, standard in pairs]
        series.append(Series("", TONES[kind], THETAS, leads))

    rivals = [kind for kind in wins if kind != Kind.STANDARD]
    for kind in rivals:
        lead = rounded(wins_here[kind] - wins_here[Kind.STANDARD], 2)
        name = f"{kind} {lead:+.2f}"
        label = name if len(rivals) == 1 else f"{lead:+.2f}"  # the legend has room for one name
        series.append(Series(label, TONES[kind], [theta], [lead], mark=kind[0], name=name))
    return series


# Against readout error

MOST_ERROR = 8
"""The largest readout error on the chart, in percent."""


def noise(theta: float, k: int, error: float) -> tuple[Chart, Text]:
    """Wins against readout error, and what to say of this `error`, which is in percent."""
    ends = (0, MOST_ERROR)  # wins fall along a straight line, so its two ends are enough
    noiseless = _wins(theta, k, Kind.STANDARD, 0)
    series = [Series("noiseless standard", FAINT, ends, [noiseless, noiseless])]
    for kind in OPTIMAL_KINDS:
        line = [_wins(theta, k, kind, end) for end in ends]
        series.append(Series("", TONES[kind], ends, line))
    for kind in OPTIMAL_KINDS:
        percentage = _wins(theta, k, kind, error)
        series.append(Series(kind, TONES[kind], [error], [percentage], mark=kind[0]))

    # The two ticks without a label leave room for a point at either end.
    ticks = {-0.1: ""}
    for tick in range(0, MOST_ERROR + 1, 2):
        ticks[float(tick)] = f"{tick}%"
    ticks[MOST_ERROR + 0.2] = ""

    chart = Chart("Wins, %, against readout error", ticks, series)
    return chart, _noise_words(theta, k, error)


def _wins(theta: float, k: int, kind: Kind, error: float) -> float:
    """The percentage that is won with this readout error, which is in percent too."""
    game = paper_game(theta, k)
    measurement = paper_measurement(theta, kind)
    return 100 * success_with_misreading(game, measurement, error / 100)


def _noise_words(theta: float, k: int, error: float) -> Text:
    """How a noisy anticipative measurement compares with a noiseless standard one."""
    noisy = _wins(theta, k, Kind.ANTICIPATIVE, error)
    noiseless = _wins(theta, k, Kind.STANDARD, 0)
    lead = round(noisy - noiseless, 12)  # rounding error is no lead
    size = f"{abs(lead):.2f}"
    if size == "0.00":
        size = "a hair"

    words = Text(f"Readout error {error:g}%: anticipative wins {noisy:.2f}%, ")
    if lead > 0:
        words.append(f"{size} above", f"bold {GOOD}")
    elif lead < 0:
        words.append(f"{size} below", f"bold {BAD}")
    else:
        words.append("level with", "bold")
    words.append(" a noiseless standard.")

    threshold = readout_threshold(theta, k)
    if not threshold:
        words.append("\nThere is no advantage to lose.")
    elif lead <= 0:
        words.append(f"\nThe advantage ends at {chance_words(threshold, 2)}.")
    return words
