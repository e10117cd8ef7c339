"""Posing anybody's game as a puzzle. It is solved on the way, which may take a while."""

import hashlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..core.bloch import circle_of
from ..core.game import Game
from ..errors import InputError, located, require_range
from ..files.gamefile import game_from_data
from ..files.gamewriter import game_to_data
from .attempt import marking_of
from .puzzle import STORY, TIP, Puzzle, read_puzzle

MOST_STATES = 12
"""More would crowd the picture and the table of facts."""
LEAST_GAP = 0.005
"""If the optimum lies less than this above a random axis, there is too little to find."""


def puzzle_from_game(game: Game) -> Puzzle:
    """Raises InputError, with the reason, if the game makes no puzzle."""
    require_range("A puzzle's number of states", len(game.inputs), 1, MOST_STATES)
    game = _on_the_usual_circle(game)
    marking = marking_of(game)
    if marking.optimum - marking.landscape.average < LEAST_GAP:
        raise InputError(
            "There is nothing to find: a random axis does nearly as well as the best measurement. "
            "Move the states, or change the hint."
        )
    return Puzzle(_key(game), "", game.name, STORY, TIP, game)


def puzzle_from_file(path: Path) -> Puzzle:
    written = read_puzzle(path, path.name)
    with located(str(path)):
        posed = puzzle_from_game(written.game)
    return replace(written, key=posed.key, game=posed.game)


def _on_the_usual_circle(game: Game) -> Game:
    """Turn the circle of the states into the x-z plane. No score changes by that."""
    circle = circle_of(game.states)
    if circle is None:
        raise InputError(
            "A puzzle needs a qubit whose states lie on one Bloch circle, and these do not. "
            "You can still play or solve this game."
        )
    data = game_to_data(game)
    for entry in data["inputs"]:
        up, right = np.dot(circle, entry["bloch"]).tolist()
        entry["bloch"] = [right, 0, up]
    return game_from_data(data, game.name, exclude=None)


def _key(game: Game) -> str:
    """Stars belong to the game's numbers, whatever its file is called and its story says."""
    tables = (game.ensemble.real, game.right, game.alpha)
    numbers = [np.rint(1e6 * table).astype(int).tolist() for table in tables]
    return "game " + hashlib.sha256(str(numbers).encode()).hexdigest()[:16]
