"""An author's check: each puzzle can earn three stars, and its obvious tries cannot."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, product
from pathlib import Path

from ..core.game import Game
from ..core.measurement import on_arrows
from ..core.probabilities import success
from ..errors import InputError
from ..files.reading import read_text
from ..files.tomlfile import read_toml
from ..play.choice import Choice
from ..puzzles.attempt import Marking, marking_of, score_of
from ..puzzles.landscape import angle_of, state_vectors
from ..puzzles.posing import puzzle_from_file
from ..puzzles.puzzle import Puzzle
from ..puzzles.stars import MOST_STARS
from ..render.phrases import percent
from ..views.puzzle import filled_in

SLACK = 2
"""Three stars must survive turning each axis or arrow by this many degrees, either way."""
# The room on the smallest screen, as lines and columns.
STORY_ROOM = (5, 40)
WHY_ROOM = (7, 40)


def puzzle_files(folder: Path) -> list[Path]:
    """The game files with a story, in a teacher's folder or its `puzzles`."""
    paths = sorted([*folder.glob("*"), *folder.glob("puzzles/*")])
    return [path for path in paths if path.suffix.lower() == ".toml" and _has_a_story(path)]


def _has_a_story(path: Path) -> bool:
    try:
        return "story" in read_toml(read_text(path))
    except InputError:
        return True  # so that the check says what is wrong with the file


def check_puzzles(paths: Sequence[Path]) -> list[str]:
    """The problems of these puzzle files."""
    problems = []
    for path in paths:
        try:
            puzzle = puzzle_from_file(path)
        except InputError as error:
            problems.append(str(error))
            continue
        for problem in problems_of(puzzle, marking_of(puzzle.game)):
            problems.append(f"{path}: {problem}")
    return problems


def problems_of(puzzle: Puzzle, marking: Marking) -> Iterator[str]:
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
    for tried in obvious_tries(marking):
        if marking.stars(tried.score) < MOST_STARS:
            continue
        right_kinds.add(tried.kind)
        if tried.kind not in puzzle.answer_is:
            remedy = f'Move the states, or list "{tried.kind}" in `answer_is` if that is the point.'
            yield f"{tried.words} earns three stars, with {percent(tried.score, 2)}. {remedy}"
    for kind in puzzle.answer_is:
        if kind not in right_kinds:
            yield f'`answer_is` lists "{kind}", but no such try earns three stars. Remove it.'


def _overflow(name: str, text: str, lines: int, columns: int) -> Iterator[str]:
    if len(textwrap.wrap(text, columns, break_on_hyphens=False)) > lines:
        yield f"`{name}` takes over {lines} lines of {columns} columns. Shorten it."


@dataclass(frozen=True)
class Try:
    """A measurement that a learner might try without thinking."""

    kind: str
    """The name by which a puzzle's `answer_is` can say that such a try is right."""
    words: str
    score: float


def obvious_tries(marking: Marking) -> Iterator[Try]:
    game = marking.solution.game
    landscape = marking.landscape
    vectors = dict(zip(game.inputs, state_vectors(game), strict=True))
    angles = {name: angle_of(vector) for name, vector in vectors.items()}

    yield Try("start", "the start position", score_of(marking.start))
    for axis in (0, 90):
        yield Try("square", f"an axis at {axis}°", landscape.at(axis))
    for name, angle in angles.items():
        yield Try("state", f"an axis on {name}", landscape.at(angle))
    clockwise = sorted(angles, key=angles.__getitem__)
    for first, second in pairwise([*clockwise, clockwise[0]]):
        halfway = (angles[first] + angles[second]) / 2
        yield Try("between", f"an axis between {first} and {second}", landscape.at(halfway))
    yield from _arrows_on_states(game, angles)

    # Without a hint the standard measurement is the optimum, which is what the puzzle asks for.
    if len(game.hints) > 1:
        yield Try("standard", "the standard measurement", marking.solution.standard_k)
    for hint, axis in landscape.bets_on_one_hint():
        yield Try("one hint", f'the best axis for the hint "{hint}"', landscape.at(axis))


def _arrows_on_states(game: Game, angles: dict[str, float]) -> Iterator[Try]:
    for names in combinations(angles, 3):
        try:
            arrows = on_arrows([angles[name] for name in names])
        except InputError:  # they fit in a half circle
            continue
        yield Try("arrows", f"arrows on {', '.join(names)}", success(game, arrows))
