"""The two lines under a round: wins, and an estimate of skill."""

import math

from rich.text import Text

from ..core.stats import interval
from ..play.match import Score
from .panels import FAINT, counted

NO_WINS = "Wins   none yet. ν (nu) is a player who always makes the best guess."


def scoreboard(score: Score | None, free: bool = True) -> Text:
    """Unless the player is `free` to pick the measurement, it only counts best guesses."""
    if score is None:
        return Text(f"{NO_WINS}\nSkill  no rounds yet.", FAINT)
    board = Text()
    board.append("Wins   ", "bold")
    board.append(f"you {score.wins}, ν {score.nu_wins}, of {counted(score.rounds, 'round')}")
    if free:
        rate = _range(*interval(score.wins, score.rounds))
        board.append(f" (your rate {rate}%; 95% intervals)", FAINT)
    board.append("\nSkill  ", "bold")
    if free:
        board.append(_skill(score))
    else:
        board.append(f"a best guess in {score.best_guesses} of {score.rounds}")
    return board


def _skill(score: Score) -> str:
    """At most 71 letters, which is what a screen of 80 columns has left."""
    low, high = score.skill
    best = _points(score.optimum, 3)
    measuring = _points(score.lost_measuring, 2)
    if score.lost_guessing == (0, 0):
        exact = f"exactly {_points(high, 3)}%"
        return f"{exact}, best {best}%; lost {measuring} measuring, and no guess is bad"
    estimate = f"estimate {math.floor(100 * low)} to {_points(high, 3)}%"
    guessing = _range(*score.lost_guessing)
    return f"{estimate}, best {best}%; lost {measuring} measuring, {guessing} guessing"


def _points(chance: float, digits: int) -> str:
    """To a tenth of a point, unless that takes more than this many digits."""
    tenths = f"{100 * chance:.1f}"
    return tenths if len(tenths) <= digits + 1 else f"{100 * chance:.0f}"


def _range(low: float, high: float) -> str:
    """In whole points, rounded outwards so that it never looks surer than it is."""
    return f"{math.floor(round(100 * low, 9))} to {math.ceil(round(100 * high, 9))}"
