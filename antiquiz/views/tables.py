"""The exact figures of a game, as tables."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import compress

import numpy as np
from rich.text import Text

from ..arrays import alike
from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS, Measurement
from ..core.probabilities import probabilities, ranking
from ..play.round import Round
from ..solver.solution import Solution
from .bloch import coordinates
from .panels import BAD, GOOD, TONES, Table, counted, percent

MOST_HINTS = 120


def born_table(game: Game, measurement: Measurement, digits: int = 3) -> Table:
    rows = zip(game.inputs, probabilities(game, measurement).born, strict=True)
    cells = [[name, *(f"{chance:.{digits}f}" for chance in row)] for name, row in rows]
    return Table("Born table: state and outcome", ["", *measurement.outcomes], cells)


@lru_cache(maxsize=16)
def follows_priorities(game: Game, measurement: Measurement) -> bool:
    """Whether the first answer left on each list is a best guess, however ties are broken.

    A hint that does more than strike answers out can reorder those that are left.
    """
    best = probabilities(game, measurement).best
    ruled_out = np.array([[name in hint.excluded for name in game.answers] for hint in game.hints])
    for z in range(len(measurement.outcomes)):
        groups = ranking(game, measurement, z)
        place_of = {name: place for place, group in enumerate(groups) for name in group}
        places = np.where(ruled_out, np.inf, [place_of[name] for name in game.answers])
        first_left = places == places.min(axis=1, keepdims=True)
        if (first_left & ~best[z]).any():
            return False
    return True


def guess_tables(game: Game, measurement: Measurement) -> list[Table]:
    """The priority table if following it is ν, then the table of ν."""
    if follows_priorities(game, measurement):
        return [_priorities(game, measurement), nu_table(game, measurement)]
    return [nu_table(game, measurement)]


def priority_table(game: Game, measurement: Measurement) -> Table:
    """The priority table if following it is ν. Otherwise the table of ν stands in for it."""
    if follows_priorities(game, measurement):
        return _priorities(game, measurement)
    return nu_table(game, measurement)


def _priorities(game: Game, measurement: Measurement) -> Table:
    rows = []
    for z, outcome in enumerate(measurement.outcomes):
        groups = [" = ".join(group) for group in ranking(game, measurement, z)]
        rows.append([outcome, " > ".join(groups)])
    return Table("Priority table", ["see", "likeliest first"], rows, words=True)


def nu_table(game: Game, measurement: Measurement, rounds: Sequence[Round] = ()) -> Table:
    """The best guesses by hint and outcome, with the guesses of these rounds laid over them."""
    met: dict[tuple[int, int], list[Round]] = {}
    for played in rounds_with(game, measurement, rounds):
        met.setdefault((played.outcome, played.hint), []).append(played)
    best = probabilities(game, measurement).best

    def cell(z: int, s: int) -> str | Text:
        guesses = "/".join(compress(game.answers, best[z, s]))
        return _with_guesses(guesses, met[z, s]) if (z, s) in met else guesses

    shown = _hints_to_show(game, {s for _, s in met})
    outcomes = measurement.outcomes
    if len(game.hints) <= 4:  # a row for each outcome, as in the table that the course has you fill
        title = f"ν: the best guess after each hint ({measurement.name})"
        header = [hint_label(game, s) for s in shown]
        rows = [[name, *(cell(z, s) for s in shown)] for z, name in enumerate(outcomes)]
        return Table(title, ["outcome", *header], rows, figures=False)
    title = f"ν: the best guess after each outcome ({measurement.name})"
    corner = "hint" if game.exclude is None else "ruled out"
    rows = [[game.hints[s].name, *(cell(z, s) for z in range(len(outcomes)))] for s in shown]
    note = ""
    if len(shown) < len(game.hints):
        note = f"{len(shown)} of {len(game.hints):,} hints."
        if measurement.name in OPTIMAL_KINDS:
            note += " `antiquiz solve --json` has all."
    return Table(title, [corner, *outcomes], rows, note, figures=False)


def hint_label(game: Game, s: int) -> str:
    """A hint that only strikes answers out is named after them, so it needs a "not"."""
    name = game.hints[s].name
    return f"not {name}" if game.exclude else name


def _hints_to_show(game: Game, played: set[int]) -> list[int]:
    shown = sorted({*range(min(len(game.hints), MOST_HINTS)), *played})
    if len(shown) > 12:  # too many for one screen, so those that were played come first
        shown.sort(key=lambda s: s not in played)
    return shown


def _with_guesses(best: str, rounds: list[Round]) -> Text:
    """✓ for the player's best guesses, and ✗ for each other answer that they gave."""
    marks = Counter("✓" if r.optimal else f"✗{r.game.answers[r.guess]}" for r in rounds)
    cell = Text(best)
    for mark, times in sorted(marks.items()):
        tone = GOOD if mark == "✓" else BAD
        cell.append(f" {mark}×{times}" if times > 1 else f" {mark}", f"bold {tone}")
    return cell


def rounds_with(game: Game, measurement: Measurement, rounds: Sequence[Round]) -> list[Round]:
    same = (r for r in rounds if r.game == game)
    return [r for r in same if alike(r.measurement.effects, measurement.effects)]


def review(game: Game, measurement: Measurement, rounds: Sequence[Round]) -> list[Table | Text]:
    here = rounds_with(game, measurement, rounds)
    words = f"{counted(len(here), 'round')} with this measurement, {sum(r.optimal for r in here)} guessed as ν would. "
    words += "✓ is a best guess of yours, ✗ what you said instead; / joins guesses that tie."
    if len(here) < len(rounds):
        words += f" Not shown: {counted(len(rounds) - len(here), 'round')} with another measurement, θ or k."
    return [nu_table(game, measurement, here), Text(words)]


def scenario_table(solution: Solution, digits: int = 2) -> Table:
    rows: list[list[str | Text]] = [
        [
            Text(kind, TONES[kind]),
            *(percent(getattr(solution, f"{kind}_{when}"), digits) for when in "0k"),
        ]
        for kind in OPTIMAL_KINDS
    ]
    return Table("Chance of winning", ["", "no hint", "with hint"], rows)


def effects_table(measurement: Measurement) -> Table:
    """A qubit's effect is its weight times the state with that Bloch vector; larger ones are written out."""
    vectors, rows = measurement.bloch_vectors, []
    for name, effect in zip(measurement.outcomes, measurement.effects, strict=True):
        if vectors:
            shape = coordinates(vectors[name])
        else:
            lines = (
                " ".join(f"{v.real:6.3f}{v.imag:+.3f}i" for v in row)
                for row in effect.round(3) + 0.0
            )
            shape = "\n".join(lines)
        rows.append([name, f"{np.trace(effect).real:.4f}", shape])
    header = ["outcome", "weight", "Bloch vector" if vectors else "effect"]
    return Table(f"The {measurement.name} measurement", header, rows, words=True)
