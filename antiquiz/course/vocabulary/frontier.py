"""Families of games past the paper, and dials that hand each one to the solver."""

from collections.abc import Callable

import numpy as np

from ...core.game import Game
from ...core.inputs import Input
from ...core.paper import STATES, paper_game
from ...errors import require_range
from ...render.panels import Panel, Table
from ...render.phrases import percent
from ...views.bloch import picture
from ..exhibit import Dial, Exhibit, Scoring
from .functions import gain, ring, solved, steps
from .registry import lesson_name

MOST_DIMENSIONS = 5


@lesson_name("unbiased")
def unbiased(dimension: float, names_basis: float) -> Game:
    """Name the state, of a basis or its Fourier transform.

    The hint names the basis if `names_basis` is 1, and else rules out one wrong state.
    """
    d = require_range("The dimension", int(dimension), 2, MOST_DIMENSIONS)
    bases = {"a": np.eye(d), "b": np.fft.fft(np.eye(d), norm="ortho")}
    inputs = [Input(f"{name}{j + 1}", bases[name][j]) for name in bases for j in range(d)]
    if not names_basis:
        return Game(inputs, exclude=1)
    return Game(inputs, hints={name: {f"{name}{j + 1}": 1 for j in range(d)} for name in bases})


@lesson_name("crossed")
def crossed(theta: float) -> Game:
    """The paper's states, where +a and -b are red and the others blue. The hint names the axis."""
    colours = {"+a": "red", "-a": "blue", "+b": "blue", "-b": "red"}
    states = zip(STATES, paper_game(theta, 1).states, strict=True)
    inputs = [Input(x, state, answers=[colours[x]]) for x, state in states]
    return Game(inputs, hints={axis: {f"+{axis}": 1, f"-{axis}": 1} for axis in "ab"})


@lesson_name("ring_gains")
def ring_gains(k: float) -> Exhibit:
    """The gain in a ring of states with k ruled out. The dial sets their number."""
    fewest = require_range("k", int(k), 1, 3) + 2
    dial = Dial("the number of states", steps(fewest, 8, 1), start=fewest)
    return _gains(lambda n: ring(n, k), dial, "{:g} states", dial.values, 2)


@lesson_name("dimension_gains")
def dimension_gains(names_basis: float) -> Exhibit:
    """The gain in the game `unbiased`. The dial sets the dimension."""
    dial = Dial("the dimension", steps(2, MOST_DIMENSIONS, 1), start=2)
    return _gains(lambda d: unbiased(d, names_basis), dial, "d = {:g}", dial.values, 2)


@lesson_name("crossed_gains")
def crossed_gains() -> Exhibit:
    """The gain in the game `crossed`. The dial sets θ."""
    return _gains(crossed, Dial("θ", steps(2, 90, 2), start=80), "θ = {:g}°", steps(0, 90, 30), 50)


def _gains(
    family: Callable[[float], Game], dial: Dial, label: str, ticks: tuple[float, ...], top: float
) -> Exhibit:
    """Both scores of the game that the dial picks. The chart of gains starts from 0 to `top`."""
    gains: dict[float, float] = {}  # only `view` may solve a game, so it keeps these for the trace

    def view(value: float) -> list[Panel]:
        game = family(value)
        solution = solved(game)
        gains[value] = max(gain(game), 0)
        rows = [
            ["standard", percent(solution.standard_k, 2)],
            ["anticipative", percent(solution.anticipative_k, 2)],
            ["gain", f"{gains[value]:.2f}%"],
        ]
        scores = Table("", [label.format(value), "wins"], rows)
        return [picture(game), scores] if game.dimension == 2 else [scores]

    scoring = Scoring("Gain, points", gains.get, ticks, window=(0, top), unit="")
    return Exhibit(view, dial, slow=True, scoring=scoring)
