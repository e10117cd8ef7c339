"""`antiquiz puzzle`: list the puzzles, or open one in the app or in plain mode."""

from argparse import Namespace

from ...errors import InputError
from ...play.puzzles.finding import find_puzzle, next_puzzle
from ...play.puzzles.stars import Stars
from ..plain.puzzle import list_puzzles, solve_puzzles
from ..terminal import warn
from . import launch


def puzzle(arguments: Namespace) -> None:
    named = None
    if arguments.puzzle is not None:
        if arguments.list:
            raise InputError("--list shows every puzzle. Leave it out, or name no puzzle.")
        named = find_puzzle(arguments.puzzle)

    if arguments.list:
        list_puzzles(Stars(warn))
    elif arguments.plain:
        stars = Stars(warn)
        solve_puzzles(named or next_puzzle(stars), stars)
    else:
        launch.open_puzzles(arguments, named)
