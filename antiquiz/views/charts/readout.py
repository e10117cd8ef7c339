"""How readout error wears down the advantage in the paper's game."""

from rich.text import Text

from ...core.measurement import OPTIMAL_KINDS, Kind
from ...core.paper import paper_game, paper_measurement, readout_threshold, success_with_misreading
from ..panels import BAD, FAINT, GOOD, TONES, Chart, Series
from ..phrases import chance_words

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
