"""A warning, before the experiment runs, that it is too small to decide a claim."""

import math
from collections.abc import Sequence

from ..play.experiment import MOST_SHOTS
from ..play.forecast import Forecast
from .phrases import percent


def size_warning(forecasts: Sequence[Forecast], device: str) -> str:
    """The warning for forecasts made for `device`.

    It is empty if each claim will be decided four times in five.
    """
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
