"""The two lines under a round: wins, and an estimate of skill."""

import math

from rich.text import Text

from ..core.stats import interval
from ..play.match import Score
from .panels import FAINT
from .phrases import counted

NO_WINS = "Wins   none yet. ν (nu) is a player who always makes the best guess."


def scoreboard(score: Score | None, free: bool = True) -> Text:
    """If the player is not `free` to pick the measurement, skill is a count of best guesses."""
    if score is None:
        return Text(f"{NO_WINS}\nSkill  no rounds yet.", FAINT)

    board = Text()
    board.append("Wins   ", "bold")
    rounds = counted(score.rounds, "round")
    board.append(f"you {score.wins}, ν {score.nu_wins}, of {rounds}")
    if free:
        rate = _whole_points(*interval(score.wins, score.rounds))
        board.append(f" (your rate {rate}%; 95% intervals)", FAINT)

    board.append("\nSkill  ", "bold")
    if free:
        board.append(_skill(score))
    else:
        board.append(f"a best guess in {score.best_guesses} of {score.rounds}")
    return board


def _skill(score: Score) -> str:
    """At most 71 characters, which is what a screen of 80 columns has left."""
    low, high = score.skill
    at_least = math.floor(100 * low)
    at_most = _points(high, digits=3)
    best = _points(score.optimum, digits=3)
    measuring = _points(score.lost_measuring, digits=2)
    if score.lost_guessing == (0, 0):
        return f"exactly {at_most}%, best {best}%; lost {measuring} measuring, and no guess is bad"
    guessing = _whole_points(*score.lost_guessing)
    losses = f"lost {measuring} measuring, {guessing} guessing"
    return f"estimate {at_least} to {at_most}%, best {best}%; {losses}"


def _points(chance: float, digits: int) -> str:
    """Percentage points with one decimal, or with none if that would exceed this many digits."""
    with_decimal = f"{100 * chance:.1f}"
    if len(with_decimal.replace(".", "")) <= digits:
        return with_decimal
    return f"{100 * chance:.0f}"


def _whole_points(low: float, high: float) -> str:
    """An interval in percentage points, rounded outwards so that it never looks too sure."""
    # Rounding error goes first, or 50.00000000000001 would become 51.
    low_points = math.floor(round(100 * low, 9))
    high_points = math.ceil(round(100 * high, 9))
    return f"{low_points} to {high_points}"
