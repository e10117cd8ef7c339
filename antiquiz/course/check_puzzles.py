"""An author's check: each puzzle can earn three stars, and its obvious tries cannot."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

from ..errors import InputError, located
from ..play.choice import Choice
from ..play.puzzles.attempt import Marking, score_of
from ..play.puzzles.obvious import obvious_tries
from ..play.puzzles.puzzle import Puzzle, read_puzzle
from ..play.puzzles.shelf import key_of
from ..play.puzzles.stars import MOST_STARS
from ..views.phrases import percent
from ..views.puzzle import filled_in

SLACK = 2
"""Three stars must survive turning each axis or arrow by this many degrees, either way."""
LEAST_GAP = 0.005
"""If the optimum lies less than this above a random axis, there is too little to find."""
# The room on the smallest screen, as lines and columns.
STORY_ROOM = (5, 40)
WHY_ROOM = (6, 44)


def check_puzzles(paths: Sequence[Path]) -> list[str]:
    """The problems of these puzzle files."""
    problems = []
    keys = set()
    for number, path in enumerate(paths, 1):
        if key_of(path) in keys:
            clash = "another puzzle has this name, so they would share stars"
            problems.append(f"{path}: {clash}. Rename it.")
        keys.add(key_of(path))
        try:
            puzzle = read_puzzle(path, number)
            with located(str(path)):
                for problem in problems_of(puzzle, Marking(puzzle)):
                    problems.append(f"{path}: {problem}")
        except InputError as error:
            problems.append(str(error))
    return problems


def problems_of(puzzle: Puzzle, marking: Marking) -> Iterator[str]:
    if marking.optimum - marking.landscape.average < LEAST_GAP:
        yield "a random axis does nearly as well as the best measurement. Move the states."
        return
    if not all(_has_slack(best, marking) for best in marking.best_choices):
        yield f"three stars are lost within {SLACK}° of the best whole degrees. Move the states."
    yield from _obvious_problems(puzzle, marking)
    yield from _overflow("story", puzzle.story, *STORY_ROOM)
    yield from _overflow("why", filled_in(puzzle.why, marking), *WHY_ROOM)


def _has_slack(best: Choice, marking: Marking) -> bool:
    settings = [(round(angle) - SLACK, round(angle), round(angle) + SLACK) for angle in best.axes]
    for angles in product(*settings):
        choice = best.along(*angles)
        if choice.objection or marking.stars(score_of(choice)) < MOST_STARS:
            return False
    return True


def _obvious_problems(puzzle: Puzzle, marking: Marking) -> Iterator[str]:
    right_kinds = set()
    for kind, words, score in obvious_tries(marking):
        if marking.stars(score) < MOST_STARS:
            continue
        right_kinds.add(kind)
        if kind not in puzzle.answer_is:
            remedy = f'Move the states, or list "{kind}" in `answer_is` if that is the point.'
            yield f"{words} earns three stars, with {percent(score, 2)}. {remedy}"
    for kind in puzzle.answer_is:
        if kind not in right_kinds:
            yield f'`answer_is` lists "{kind}", but no such try earns three stars. Remove it.'


def _overflow(name: str, text: str, lines: int, columns: int) -> Iterator[str]:
    if len(textwrap.wrap(text, columns, break_on_hyphens=False)) > lines:
        yield f"`{name}` takes over {lines} lines of {columns} columns. Shorten it."
