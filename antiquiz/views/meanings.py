"""Outcomes told by what they mean: which guess follows after which hint."""

from collections import defaultdict
from itertools import compress

from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import probabilities
from .phrases import listed
from .tables import MOST_HINT_COLUMNS, hint_label


def by_meaning(game: Game, measurement: Measurement) -> Measurement:
    """The same measurement, for showing: "blue #1" becomes "blue if axis a, red if axis b".

    The solver numbers the outcomes that it cannot name apart before the hint. They keep their
    numbers if the hints are too many to list, or if two outcomes would mean the same.
    """
    if len(game.hints) > MOST_HINT_COLUMNS:
        return measurement
    names = []
    for z, name in enumerate(measurement.outcomes):
        is_numbered = " #" in str(name) and name not in game.answers
        names.append(_meaning(game, measurement, z) if is_numbered else name)
    if len(set(names)) < len(names):
        return measurement
    return Measurement(names, measurement.effects, measurement.name)


def _meaning(game: Game, measurement: Measurement, z: int) -> str:
    """Each best guess after outcome z, and the hints that call for it. / joins guesses that tie."""
    best = probabilities(game, measurement).best[z]
    hints_for = defaultdict(list)
    for s in range(len(game.hints)):
        guess = "/".join(compress(game.answers, best[s]))
        hints_for[guess].append(hint_label(game, s))
    if len(hints_for) == 1:
        return guess
    return ", ".join(f"{guess} if {listed(hints, 'or')}" for guess, hints in hints_for.items())
