"""What is quantum in the game: commutators, and measurements that cannot be made together."""

from functools import lru_cache
from itertools import combinations

import numpy as np
from rich.text import Text

from ...core.arrays import Array
from ...core.bloch import on_circle
from ...core.game import Game, require_game
from ...core.inputs import Input
from ...errors import InputError
from ...render.panels import Panel
from ...views.bloch import picture
from ..exhibit import Dial, Exhibit, Scoring
from .circuits import ry
from .functions import gain, place_of, right_answers, steps
from .operators import require_matrix, require_one_size
from .registry import lesson_name


@lesson_name("commutator")
def commutator(first: Array, second: Array) -> Array:
    """AB - BA."""
    require_one_size([require_matrix(first, "commutator"), require_matrix(second, "commutator")])
    return np.asarray(first @ second - second @ first)


@lesson_name("two_bases")
def two_bases(theta: float) -> Game:
    """A bit is sent as an end of axis a or of axis b, and the hint names the axis.

    The axes are θ apart and lie as in the paper's game. At 90° this is BB84.
    """
    inputs = []
    hints = {}
    for axis, angle in (("a", theta / 2), ("b", -theta / 2)):
        inputs.append(Input(f"+{axis}", on_circle(angle), answers=["+"]))
        inputs.append(Input(f"-{axis}", on_circle(angle + 180), answers=["-"]))
        hints[f"axis {axis}"] = {f"+{axis}": 1, f"-{axis}": 1}
    return Game(inputs, hints=hints, name="Two bases")


@lesson_name("joint_effect")
def joint_effect(first: float, second: float, sharpness: float) -> Array:
    """G = (1 + η(a + b)·σ)/4, for the arrows a and b at these two angles and the sharpness η.

    The four choices of ±a and ±b give matrices that add up to 1, but they need not be positive.
    """
    if not 0 <= sharpness <= 1:
        raise InputError(f"The sharpness must be from 0 to 1, not {sharpness:g}.")
    one = np.eye(2)
    a_sigma = 2 * on_circle(first) - one
    b_sigma = 2 * on_circle(second) - one
    return np.asarray((one + sharpness * (a_sigma + b_sigma)) / 4)


@lesson_name("turned_game")
@lru_cache(maxsize=128)
def turned_game(game: Game, names: tuple[str, ...], angle: float) -> Game:
    """The same game, with the states of these names turned clockwise by Ry(angle)."""
    require_game(game)
    if game.dimension != 2 or game.exclude is None or not isinstance(names, tuple):
        raise InputError("Give a qubit game that rules out k answers, and a list of its states.")
    to_turn = [place_of(name, game.inputs, "a state of this game") for name in names]
    gate = ry(angle)

    inputs = []
    for x, name in enumerate(game.inputs):
        state = game.states[x]
        if x in to_turn:
            state = gate @ state @ gate.T
        right = right_answers(game, name)
        inputs.append(Input(name, state, prior=game.priors[x], answers=right))
    return Game(inputs, exclude=game.exclude, answers=game.answers, name=game.name)


def largest_commutator(game: Game) -> float:
    """The largest size of any entry in the commutator of any two states."""
    sizes = [np.abs(commutator(*pair)).max() for pair in combinations(game.states, 2)]
    return float(max(sizes, default=0))


@lesson_name("turning")
def turning(game: Game, names: tuple[str, ...]) -> Exhibit:
    """A game's largest commutator, and what anticipating gains. The dial turns the named states."""
    gains: dict[float, float] = {}  # only `view` may solve a game, so it keeps these for the trace

    def view(angle: float) -> list[Panel]:
        turned = turned_game(game, names, angle)
        gains[angle] = max(gain(turned), 0.0)  # rounding can leave a zero just below 0
        lines = [
            f"Turned by {angle:g}°",
            f"Largest commutator {largest_commutator(turned):.3f}",
            f"Gain {gains[angle]:.2f} points",
        ]
        return [picture(turned), Text("\n".join(lines))]

    dial = Dial("the turn", steps(0, 90, 5), start=0)
    scoring = Scoring("Gain, points", gains.get, steps(0, 90, 30), window=(0, 0.5))
    return Exhibit(view, dial, slow=True, scoring=scoring)
