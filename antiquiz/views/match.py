"""A match as it goes on: its rounds, the player's guesses beside those of ν, and the score."""

import math
from collections.abc import Sequence

from rich.text import Text

from ..core.game import Game
from ..core.measurement import Measurement
from ..core.stats import interval
from ..play.match import Score
from ..play.round import Round
from ..render.panels import BAD, FAINT, GOOD, Cell, Table
from ..render.phrases import counted
from .notation import TONES, hint_label
from .tables import rounds_with

MOST_HINTS_BESIDE_A_ROUND = 6
MOST_DOTS = 16


def tally(rounds: Sequence[Round], length: int) -> Text:
    """Three lines: a dot for each round, the wins, and the best guesses."""
    dots = [Text("●", GOOD) if played.won else Text("○", BAD) for played in rounds]
    dots += [Text("·", FAINT)] * (length - len(rounds))
    first_shown = max(min(len(rounds), length - 1) + 1 - MOST_DOTS, 0)
    lines = [Text.assemble("Rounds  ", Text(" ").join(dots[first_shown:][:MOST_DOTS]))]
    if not rounds:
        lines.append(Text("Beside you plays ν (nu), who always\nmakes the best guess.", FAINT))
        return Text("\n").join(lines)

    wins = sum(played.won for played in rounds)
    nu_wins = sum(played.nu_won for played in rounds)
    best = sum(played.optimal for played in rounds)
    lines.append(Text.assemble("Wins    ", (f"you {wins}, ν {nu_wins}", "bold")))
    lines.append(Text.assemble("Best guesses  ", (f"{best} of {len(rounds)}", "bold")))
    return Text("\n").join(lines)


def guesses_so_far(game: Game, measurement: Measurement, rounds: Sequence[Round]) -> Table:
    """A cell for each outcome and hint. It shows ν only once the player has guessed there."""
    shown = rounds_with(game, measurement, rounds)
    latest = {(played.outcome, played.hint): played for played in shown}

    hints = list(range(len(game.hints)))
    if len(hints) > MOST_HINTS_BESIDE_A_ROUND:
        hints = sorted({hint for _, hint in latest})
    rows: list[list[Cell]] = []
    for z, outcome in enumerate(measurement.outcomes):
        cells = [_guess_cell(latest.get((z, s)), rounds) for s in hints]
        rows.append([Text(outcome, TONES[measurement.kind]), *cells])
    header = ["", *(hint_label(game, s) for s in hints)]
    if game.exclude and game.exclude > 1:  # one "not" for all, so that six columns fit
        header = ["not", *(game.hints[s].name for s in hints)]
    return Table("", header, rows, "✓ as ν would; ✗ yours, then ν's.", figures=False)


def _guess_cell(played: Round | None, rounds: Sequence[Round]) -> Text:
    if played is None:
        return Text("·", FAINT)
    answers = played.game.answers
    newest = " reverse" if played is rounds[-1] else ""
    if played.optimal:
        return Text(f"{answers[played.guess]} ✓", GOOD + newest)
    return Text(f"{answers[played.guess]} ✗ {answers[played.nu]}", BAD + newest)


def history(rounds: Sequence[Round]) -> Table:
    """A row for each round, the latest first."""
    rows: list[list[Cell]] = []
    for number, played in enumerate(rounds, 1):
        game = played.game
        outcome = Text(played.measurement.outcomes[played.outcome], TONES[played.measurement.kind])
        hint = hint_label(game, played.hint)
        guess = game.answers[played.guess]
        nu = game.answers[played.nu]
        result = Text("won", GOOD) if played.won else Text("lost", BAD)
        rows.append([str(number), outcome, hint, guess, nu, game.inputs[played.input], result])
    header = ["", "outcome", "hint", "you", "ν", "state", ""]
    return Table("", header, rows[::-1], figures=False)


# The scoreboard: wins, and an estimate of skill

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
