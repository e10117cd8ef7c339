"""Charts of the paper's game, and of rounds played in bulk. Chances are in percent."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from rich.text import Text

from ..core.choice import Choice
from ..core.deck import Source
from ..core.experiment import KS, Experiment
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.odds import success
from ..core.paper import KINDS, paper_game, paper_measurement, readout_threshold, success_with_misreading
from ..core.stats import Z95, interval, standard_error
from .panels import BAD, FAINT, GOOD, TONES, Chart, Series, Table, percent

THETAS = (0.1, *range(5, 91, 5))
THETA_TICKS = {0.0: "θ = 0", 30.0: "30", 60.0: "60", 90.0: "90°", 94.0: ""}
MOST_ERROR = 8
Tallies = Mapping[Measurement, Sequence[tuple[int, int]]]


@lru_cache(maxsize=16)
def _curve(k: int, kind: str) -> list[float]:
    return [100 * success(paper_game(theta, k), paper_measurement(theta, kind)) for theta in THETAS]


def curves(choice: Choice) -> list[Chart]:
    """Success against θ, and the advantage by itself, since curves this close hide each other."""
    theta, k = choice.game.theta or 90, choice.game.exclude or 0
    lines = {kind: _curve(k, kind) for kind in KINDS}
    if choice.kind == "own":
        lines["own"] = [100 * success(paper_game(angle, k), choice.own) for angle in THETAS]
    now = {kind: 100 * success(choice.game, choice.of_kind(kind)) for kind in lines}
    rates = [Series("", TONES[kind], THETAS, line) for kind, line in lines.items()]
    rates += [Series(kind, TONES[kind], [theta], [value], kind[0]) for kind, value in now.items()]
    leads = [
        Series("", TONES[kind], THETAS, [y - base for y, base in zip(line, lines["standard"], strict=True)])
        for kind, line in lines.items()
    ]
    for kind in list(now)[1:]:
        lead = round(now[kind] - now["standard"], 2) + 0.0
        leads.append(
            Series(f"{kind} {lead:+.2f}" if len(now) == 2 else f"{lead:+.2f}", TONES[kind], [theta], [lead], kind[0])
        )
    worst = min(now.values()) - 1  # a fixed axis is far behind at other angles, and would flatten the rest
    return [
        Chart("Wins, %", THETA_TICKS, rates, min(worst, min(lines["standard"]))),
        Chart("Advantage, points", THETA_TICKS, leads, worst - now["standard"]),
    ]


def noise(theta: float, k: int, error: float) -> tuple[Chart, Text]:
    """`error` is the readout error in percent."""
    game = paper_game(theta, k)

    def score(kind: str, misread: float) -> float:
        return 100 * success_with_misreading(game, paper_measurement(theta, kind), misread / 100)

    ends, clean = (0, MOST_ERROR), score("standard", 0)
    series = [Series("noiseless standard", FAINT, ends, [clean, clean])]
    series += [Series("", TONES[kind], ends, [score(kind, end) for end in ends]) for kind in KINDS]
    series += [Series(kind, TONES[kind], [error], [score(kind, error)], kind[0]) for kind in KINDS]
    lead = round(score("anticipative", error) - clean, 9)
    words = Text(f"Readout error {error:.1f}%: anticipative wins {score('anticipative', error):.2f}%, ")
    words.append(f"{abs(lead):.2f} {'above' if lead > 0 else 'below'}", f"bold {GOOD if lead > 0 else BAD}")
    words.append(" a noiseless standard.")
    if lead <= 0:
        threshold = readout_threshold(theta, k)
        words.append(f"\nThe advantage ends at {percent(threshold, 2)}." if threshold else "\nThere is none to lose.")
    ticks = {float(tick): f"{tick}%" for tick in range(0, MOST_ERROR + 1, 2)}
    return Chart("Wins, %, against readout error", {-0.1: "", **ticks, MOST_ERROR + 0.2: ""}, series), words


def race_charts(tallies: Tallies) -> list[Chart]:
    """The last two powers of ten: earlier intervals are so wide that they would flatten the rest."""
    shown = {m.name: list(tally[-5:]) for m, tally in tallies.items()}
    x = [math.log10(rounds) for rounds, _ in shown["standard"]]
    ticks = {float(p): f"{10**p:,}" for p in range(round(x[0]), round(x[-1]) + 1)}
    ticks = {x[0] - 0.2: "", **ticks, min(ticks): f"{10 ** min(ticks):,.0f} rounds", x[-1] + 0.4: ""}
    rates = []
    for place, (kind, tally) in enumerate(shown.items()):
        reach = [100 * Z95 * standard_error(wins / n, n) for n, wins in tally]
        beside = [value + 0.12 * place for value in x]
        rates.append(Series(kind, TONES[kind], beside, [100 * wins / n for n, wins in tally], kind[0], reach))
    first, second = rates[:2]
    lead = [a - s for s, a in zip(first.y, second.y, strict=True)]
    reach = [math.hypot(*pair) for pair in zip(first.errors, second.errors, strict=True)]
    zero = Series("", FAINT, (min(ticks), max(ticks)), (0, 0))
    advantage = [zero, Series("± 95% interval", second.tone, x, lead, "a", reach)]
    return [Chart("Wins, %", ticks, rates), Chart("Advantage, points", ticks, advantage)]


def race_table(game: Game, source: Source, tallies: Tallies) -> Table:
    rows: list[list[str | Text]] = []
    for measurement, tally in tallies.items():
        rounds, wins = tally[-1]
        span = " to ".join(percent(end, 2) for end in interval(wins, rounds))
        figures = (f"{rounds:,}", f"{wins:,}", percent(wins / rounds, 2), span, percent(success(game, measurement), 2))
        rows.append([Text(measurement.name, TONES[measurement.name]), *figures])
    return Table(f"ν played on {source}", ["", "rounds", "wins", "rate", "95% interval", "ideal"], rows)


def race_verdict(tallies: Tallies) -> Text:
    (rounds, theirs), (_, ours) = (tally[-1] for tally in list(tallies.values())[:2])
    lead = (ours - theirs) / rounds
    reach = math.hypot(*((high - low) / 2 for low, high in (interval(ours, rounds), interval(theirs, rounds))))
    clear = abs(lead) > reach and rounds >= 30
    meaning = "That is more than luck." if clear else "Luck alone could do that."
    return Text(f"Anticipative minus standard: {100 * lead:+.2f} ± {100 * reach:.2f} points. {meaning}", "bold")


def figure(experiment: Experiment) -> list[Chart]:
    """The paper's figure, a chart for each k: theory as lines, measurements with one standard error."""
    charts = []
    for k in KS:
        series = [Series("", TONES[kind], THETAS, _curve(k, kind)) for kind in KINDS]
        for kind in KINDS:
            points = experiment.series(k, kind)
            x, y = [p.theta_deg for p in points], [100 * p.measured for p in points]
            series.append(Series(kind, TONES[kind], x, y, kind[0], [100 * p.stderr for p in points]))
        charts.append(Chart(f"k = {k}: wins, %", THETA_TICKS, series))
    return charts


def experiment_title(experiment: Experiment) -> str:
    return f"{experiment.circuits} circuits × {experiment.shots:,} shots on {experiment.source}"


def claims_table(experiment: Experiment) -> Table:
    tones = {"holds": GOOD, "fails": BAD}
    rows: list[list[str | Text]] = [
        [claim.statement, Text(claim.verdict, tones.get(claim.verdict, "")), f"{claim.sigmas:+.1f}"]
        for claim in experiment.claims()
    ]
    return Table("", ["The paper's claim, and its margin in standard errors", "here", "margin"], rows, words=True)
