"""Charts of the paper's game, and of rounds played in bulk. Chances are in percent."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from rich.text import Text

from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS, Kind, Measurement
from ..core.paper import (
    paper_game,
    paper_measurement,
    readout_threshold,
    success_with_misreading,
)
from ..core.probabilities import success
from ..core.stats import Z95, interval, standard_error
from ..devices.deck import Source
from ..play.choice import Choice
from ..play.experiment import FEWEST_SHOTS, KS, Claim, Experiment
from .panels import BAD, FAINT, GOOD, TONES, Chart, Series, Table, chance_words, percent

THETAS = (0.001, *range(5, 91, 5))
"""There is no game at θ = 0, so the curves start just above it."""
THETA_TICKS = {0.0: "θ = 0", 30.0: "30", 60.0: "60", 90.0: "90°", 94.0: ""}
MOST_ERROR = 8
FEWEST_ROUNDS = 30
"""Below this, a difference in wins is too far from normal for its interval to be trusted."""
Tallies = Mapping[Measurement, Sequence[tuple[int, int]]]


@lru_cache(maxsize=16)
def _curve(k: int, kind: Kind) -> list[float]:
    return [100 * success(paper_game(theta, k), paper_measurement(theta, kind)) for theta in THETAS]


def curves(choice: Choice) -> list[Chart]:
    """Success against θ, and the advantage by itself, since curves this close hide each other."""
    game = choice.require_paper_game()
    theta, k = game.theta, game.k
    lines = {kind: _curve(k, kind) for kind in OPTIMAL_KINDS}
    if choice.kind == Kind.OWN:
        lines[Kind.OWN] = [100 * success(paper_game(angle, k), choice.own) for angle in THETAS]
    now = {kind: 100 * success(choice.game, choice.of_kind(kind)) for kind in lines}
    rates = [Series("", TONES[kind], THETAS, line) for kind, line in lines.items()]
    rates += [Series(kind, TONES[kind], [theta], [value], kind[0]) for kind, value in now.items()]
    leads = [
        Series(
            "",
            TONES[kind],
            THETAS,
            [y - base for y, base in zip(line, lines[Kind.STANDARD], strict=True)],
        )
        for kind, line in lines.items()
    ]
    for kind in list(now)[1:]:
        lead = round(now[kind] - now[Kind.STANDARD], 2) + 0.0
        leads.append(
            Series(
                f"{kind} {lead:+.2f}" if len(now) == 2 else f"{lead:+.2f}",
                TONES[kind],
                [theta],
                [lead],
                kind[0],
            )
        )
    worst = (
        min(now.values()) - 1
    )  # a fixed axis is far behind at other angles, and would flatten the rest
    return [
        Chart("Wins, %", THETA_TICKS, rates, min(worst, min(lines[Kind.STANDARD]))),
        Chart("Advantage, points", THETA_TICKS, leads, worst - now[Kind.STANDARD]),
    ]


def noise(theta: float, k: int, error: float) -> tuple[Chart, Text]:
    """`error` is the readout error in percent."""
    game = paper_game(theta, k)

    def score(kind: Kind, misread: float) -> float:
        return 100 * success_with_misreading(game, paper_measurement(theta, kind), misread / 100)

    ends, clean = (0, MOST_ERROR), score(Kind.STANDARD, 0)
    series = [Series("noiseless standard", FAINT, ends, [clean, clean])]
    series += [
        Series("", TONES[kind], ends, [score(kind, end) for end in ends]) for kind in OPTIMAL_KINDS
    ]
    series += [
        Series(kind, TONES[kind], [error], [score(kind, error)], kind[0]) for kind in OPTIMAL_KINDS
    ]
    words = _noise_words(theta, k, error, score(Kind.ANTICIPATIVE, error), clean)
    ticks = {float(tick): f"{tick}%" for tick in range(0, MOST_ERROR + 1, 2)}
    return Chart(
        "Wins, %, against readout error", {-0.1: "", **ticks, MOST_ERROR + 0.2: ""}, series
    ), words


def _noise_words(theta: float, k: int, error: float, noisy: float, clean: float) -> Text:
    """All in percent: `noisy` is the anticipative score, and `clean` the noiseless standard one."""
    lead = round(noisy - clean, 12)
    size = f"{abs(lead):.2f}" if abs(lead) >= 0.005 else "a hair"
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


def race_charts(tallies: Tallies) -> list[Chart]:
    """The last two powers of ten: earlier intervals are so wide that they would flatten the rest."""
    shown = {m.name: list(tally[-5:]) for m, tally in tallies.items()}
    x = [math.log10(rounds) for rounds, _ in shown[Kind.STANDARD]]
    ticks = {float(p): f"{10**p:,}" for p in range(round(x[0]), round(x[-1]) + 1)}
    ticks = {
        x[0] - 0.2: "",
        **ticks,
        min(ticks): f"{10 ** min(ticks):,.0f} rounds",
        x[-1] + 0.4: "",
    }
    places = [f"{rounds:,} rounds" for rounds, _ in shown[Kind.STANDARD]]
    rates = []
    for place, (kind, tally) in enumerate(shown.items()):
        reach = [100 * Z95 * standard_error(wins / n, n) for n, wins in tally]
        beside = [value + 0.12 * place for value in x]
        heights = [100 * wins / n for n, wins in tally]
        rates.append(Series(kind, TONES[kind], beside, heights, kind[0], reach, places))
    first, second = rates[:2]
    lead = [a - s for s, a in zip(first.y, second.y, strict=True)]
    reach = [math.hypot(*pair) for pair in zip(first.errors, second.errors, strict=True)]
    zero = Series("", FAINT, (min(ticks), max(ticks)), (0, 0))
    advantage = [zero, Series("± 95% interval", second.tone, x, lead, "a", reach, places)]
    return [Chart("Wins, %", ticks, rates), Chart("Advantage, points", ticks, advantage)]


def race_table(game: Game, source: Source, tallies: Tallies) -> Table:
    rows: list[list[str | Text]] = []
    for measurement, tally in tallies.items():
        rounds, wins = tally[-1]
        span = " to ".join(percent(end, 2) for end in interval(wins, rounds))
        figures = (
            f"{rounds:,}",
            f"{wins:,}",
            percent(wins / rounds, 2),
            span,
            percent(success(game, measurement), 2),
        )
        rows.append([Text(measurement.name, TONES[measurement.name]), *figures])
    return Table(
        f"ν played on {source}", ["", "rounds", "wins", "rate", "95% interval", "ideal"], rows
    )


def race_verdict(tallies: Tallies) -> Text:
    (rounds, theirs), (_, ours) = (tally[-1] for tally in list(tallies.values())[:2])
    lead = (ours - theirs) / rounds
    # The spread of the lead if both won at one rate. A win and a loss more keep it above zero.
    pooled = (ours + theirs + 1) / (2 * rounds + 2)
    reach = Z95 * math.sqrt(2) * standard_error(pooled, rounds)
    if rounds < FEWEST_ROUNDS:
        meaning = "Too few rounds to judge."
    elif abs(lead) > reach:
        meaning = "Luck alone rarely does that."
    else:
        meaning = "Luck alone could do that."
    return Text(
        f"Anticipative minus standard: {100 * lead:+.2f} ± {100 * reach:.2f} points. {meaning}",
        "bold",
    )


def figure(experiment: Experiment) -> list[Chart]:
    """The paper's figure, a chart for each k: theory as lines, measurements with one standard error."""
    charts = []
    for k in KS:
        series = [_theory(experiment, k, kind) for kind in OPTIMAL_KINDS]
        series += [_measured(experiment, k, kind) for kind in OPTIMAL_KINDS]
        charts.append(Chart(f"k = {k}: wins, %", THETA_TICKS, series))
    return charts


def _theory(experiment: Experiment, k: int, kind: Kind) -> Series:
    """The curve, with its exact value at each angle that was measured."""
    heights = dict(zip(THETAS, _curve(k, kind), strict=True))
    heights |= {point.theta_deg: 100 * point.ideal for point in experiment.series(k, kind)}
    thetas = sorted(heights)
    return Series("", TONES[kind], thetas, [heights[theta] for theta in thetas])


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
    tones = {"holds": GOOD, "fails": BAD}
    rows: list[list[str | Text]] = [
        [claim.statement, Text(claim.verdict, tones.get(claim.verdict, "")), _margin(claim)]
        for claim in experiment.claims()
    ]
    return Table(
        "",
        ["The paper's claim, and its margin in standard errors", "here", "margin"],
        rows,
        words=True,
    )


def _margin(claim: Claim) -> str:
    """Cut towards zero, or an undecided 1.96 would be shown as a clear 2.0."""
    if claim.shots < FEWEST_SHOTS or not claim.stderr:
        return "unknown"
    return f"{math.trunc(10 * claim.sigmas) / 10:+.1f}"
