"""The measurements that a learner might try without thinking."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from ...core.arrows import on_arrows
from ...core.game import Game
from ...core.probabilities import success
from ...errors import InputError
from .attempt import Marking, score_of
from .landscape import angle_of, state_vectors


class Try(NamedTuple):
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
