"""The exact figures of a game, as tables."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress

import numpy as np
from rich.text import Text

from ..core.arrays import Array, alike
from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS, Kind, Measurement
from ..core.probabilities import not_excluded, probabilities, ranking
from ..play.round import Round
from ..render.panels import BAD, GOOD, Cell, Table
from ..render.phrases import counted, percent
from ..solver.solution import Solution
from .notation import TONES, coordinates, hint_label

MOST_HINTS_SHOWN = 120
MOST_HINT_COLUMNS = 4
"""With more hints than this, the table of ν has a row for each hint instead of a column."""
HINTS_ON_A_SCREEN = 12


# Chances and measurements


def born_table(game: Game, measurement: Measurement, digits: int = 3) -> Table:
    """P(x, z), with a row for each input x."""
    born = probabilities(game, measurement).born
    rows = []
    for x, name in enumerate(game.inputs):
        chances = [f"{chance:.{digits}f}" for chance in born[x]]
        rows.append([name, *chances])
    return Table("Born table: state and outcome", ["", *measurement.outcomes], rows)


def scenario_table(solution: Solution, digits: int = 2) -> Table:
    """The paper's four scenarios: each measurement, without the hint and with it."""
    scenarios = [
        (Kind.STANDARD, solution.standard_0, solution.standard_k),
        (Kind.ANTICIPATIVE, solution.anticipative_0, solution.anticipative_k),
    ]
    rows: list[list[Cell]] = []
    for kind, without_hint, with_hint in scenarios:
        name = Text(kind, TONES[kind])
        rows.append([name, percent(without_hint, digits), percent(with_hint, digits)])
    return Table("Chance of winning", ["", "no hint", "with hint"], rows)


def effects_table(measurement: Measurement) -> Table:
    """Each effect M(z), with its weight w = tr M(z).

    A qubit's effect is w(1 + r·σ)/2, and is given by its Bloch vector r. Others are written out.
    """
    vectors = measurement.bloch_vectors
    rows = []
    for outcome, effect in zip(measurement.outcomes, measurement.effects, strict=True):
        weight = np.trace(effect).real
        if outcome in vectors:
            written = coordinates(vectors[outcome])
        elif vectors:
            written = "none"  # an effect of zero has no direction
        else:
            written = _matrix_text(effect)
        rows.append([outcome, f"{weight:.4f}", written])
    last_column = "Bloch vector" if vectors else "effect"
    header = ["outcome", "weight", last_column]
    return Table(f"The {measurement.name} measurement", header, rows, words=True)


def _matrix_text(matrix: Array) -> str:
    lines = []
    for row in matrix.round(3) + 0.0:  # adding zero turns -0 into 0
        entries = [f"{entry.real:6.3f}{entry.imag:+.3f}i" for entry in row]
        lines.append(" ".join(entries))
    return "\n".join(lines)


# Priority tables


def follows_priorities(game: Game, measurement: Measurement) -> bool:
    """Whether the likeliest answer that a hint leaves is a best guess, however ties are broken.

    Likeliest means after the outcome but before the hint. This can fail because a hint that does
    more than rule answers out can change the order of those that are left.
    """
    best = probabilities(game, measurement).best
    in_play = not_excluded(game)
    for z in range(len(measurement.outcomes)):
        rank_of = {}
        for rank, tied_answers in enumerate(ranking(game, measurement, z)):
            for answer in tied_answers:
                rank_of[answer] = rank
        ranks = [rank_of[answer] for answer in game.answers]
        ranks_in_play = np.where(in_play, ranks, np.inf)  # [s, y]
        first_left = ranks_in_play == ranks_in_play.min(axis=1, keepdims=True)
        if (first_left & ~best[z]).any():
            return False
    return True


def guess_tables(game: Game, measurement: Measurement) -> list[Table]:
    """The table of ν, after the priority table if that always gives a best guess."""
    if follows_priorities(game, measurement):
        return [_priorities(game, measurement), nu_table(game, measurement)]
    return [nu_table(game, measurement)]


def priority_table(game: Game, measurement: Measurement) -> Table:
    """The priority table if it always gives a best guess, and otherwise the table of ν."""
    return guess_tables(game, measurement)[0]


def _priorities(game: Game, measurement: Measurement) -> Table:
    rows = []
    for z, outcome in enumerate(measurement.outcomes):
        groups = [" = ".join(tied_answers) for tied_answers in ranking(game, measurement, z)]
        rows.append([outcome, " > ".join(groups)])
    return Table("Priority table", ["see", "likeliest first"], rows, words=True)


# The table of ν, and a player's guesses in it


def nu_table(game: Game, measurement: Measurement, rounds: Sequence[Round] = ()) -> Table:
    """The best guesses for each outcome and hint, and beside them the guesses of these rounds."""
    rounds = rounds_with(game, measurement, rounds)
    hints = _hints_to_show(game, {played.hint for played in rounds})
    best = probabilities(game, measurement).best
    outcomes = measurement.outcomes

    def cell(z: int, s: int) -> Text:
        best_guesses = "/".join(compress(game.answers, best[z, s]))
        here = [played for played in rounds if (played.outcome, played.hint) == (z, s)]
        return _with_guesses(best_guesses, here)

    rows: list[list[Cell]] = []

    if len(game.hints) <= MOST_HINT_COLUMNS:  # the layout of the table that students fill in
        title = f"ν: the best guess after each hint ({measurement.name})"
        labels = [hint_label(game, s) for s in hints]
        for z, outcome in enumerate(outcomes):
            guesses = [cell(z, s) for s in hints]
            rows.append([outcome, *guesses])
        return Table(title, ["outcome", *labels], rows, figures=False)

    title = f"ν: the best guess after each outcome ({measurement.name})"
    corner = "hint" if game.exclude is None else "ruled out"
    for s in hints:
        guesses = [cell(z, s) for z in range(len(outcomes))]
        rows.append([game.hints[s].name, *guesses])
    note = ""
    if len(hints) < len(game.hints):
        note = f"{len(hints)} of {len(game.hints):,} hints."
        if measurement.kind in OPTIMAL_KINDS:
            note += " `antiquiz solve --json` has all."
    return Table(title, [corner, *outcomes], rows, note, figures=False)


def review(game: Game, measurement: Measurement, rounds: Sequence[Round]) -> list[Table | Text]:
    """The table of ν with the player's guesses in it, and how to read it."""
    shown = rounds_with(game, measurement, rounds)
    how_many = counted(len(shown), "round")
    best_guesses = sum(played.optimal for played in shown)
    words = (
        f"{how_many} with this measurement, {best_guesses} guessed as ν would. "
        "✓ is a best guess of yours, ✗ what you said instead; / joins guesses that tie."
    )
    if len(shown) < len(rounds):
        others = counted(len(rounds) - len(shown), "round")
        words += f" Not shown: {others} with another measurement, θ or k."
    return [nu_table(game, measurement, shown), Text(words)]


def rounds_with(game: Game, measurement: Measurement, rounds: Sequence[Round]) -> list[Round]:
    """Those of the rounds that had this game and a measurement with the same effects."""
    same_game = [played for played in rounds if played.game == game]
    effects = measurement.effects
    return [played for played in same_game if alike(played.measurement.effects, effects)]


def _hints_to_show(game: Game, heard: set[int]) -> list[int]:
    """The game's first hints, and every one that the player has heard."""
    first_hints = range(min(len(game.hints), MOST_HINTS_SHOWN))
    if len(heard.union(first_hints)) <= HINTS_ON_A_SCREEN:
        return list(first_hints)
    # The player should not have to scroll to find their own rounds.
    unheard = [s for s in first_hints if s not in heard]
    return sorted(heard) + unheard


def _with_guesses(best_guesses: str, rounds: list[Round]) -> Text:
    """A cell with ✓ for the player's best guesses, and ✗ for each other answer that they gave."""
    signs: Counter[str] = Counter()
    for played in rounds:
        if played.optimal:
            signs["✓"] += 1
        else:
            signs["✗" + played.game.answers[played.guess]] += 1

    cell = Text(best_guesses)
    for sign, times in sorted(signs.items()):
        tone = GOOD if sign == "✓" else BAD
        if times > 1:
            sign += f"×{times}"
        cell.append(f" {sign}", f"bold {tone}")
    return cell
