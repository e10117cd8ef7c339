"""The paper's game as users' programs get it.

The app and the lessons call `paper.paper_game`: their angles are known to be in degrees.
"""

import copy
import math
import warnings

from ..checks.values import is_whole, real
from ..core import paper
from ..core.game import Game

LOOKS_LIKE_RADIANS = 1.6
"""Just above π/2, the largest θ."""


def paper_game(theta: float = 90, k: int = 1) -> Game:
    """States ±a and ±b, with a and b `theta` degrees apart, and `k` wrong answers ruled out.

    >>> paper_game(theta=60, k=2)
    Game('Two bases', 4 inputs, 4 answers, 6 hints, dimension 2)
    """
    degrees = real(theta, "θ, in degrees,")
    game = paper.paper_game(degrees, real(k, "k"))
    if degrees < LOOKS_LIKE_RADIANS and not is_whole(theta):
        doubt = f"θ = {degrees:g} is taken as degrees. It looks like radians"
        remedy = f"for {math.degrees(degrees):g}°, pass math.degrees(theta)"
        warnings.warn(f"{doubt}: {remedy}.", stacklevel=2)
    # The caller may rename this game or attach notes to it, and no later caller sees that.
    return copy.copy(game)
