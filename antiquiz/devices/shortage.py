"""Telling the user why the decks have no shot for the next round."""

from collections.abc import Sequence

from ..arrays import alike
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.paper import PaperGame
from .deck import Stack, theta_of


def why_no_shots(stacks: Sequence[Stack], game: Game, measurement: Measurement) -> str:
    """The stack that comes nearest to fitting decides what is said."""
    if not stacks:
        return "There are no shots from hardware yet."
    if any(stack.fits(game, measurement) for stack in stacks):
        return f"The deck is spent for the {measurement.name} measurement: each shot is used once."
    if any(alike(stack.states, game.states) for stack in stacks):
        reason = "it was made for other axes, priors or hints"
        return f"The deck has no shots for this measurement: {reason}."
    thetas = _thetas(stacks)
    if isinstance(game, PaperGame) and len(thetas) > 1:
        examples = f"{thetas[-2]:g}° and {thetas[-1]:g}°"
        return f"The deck was made for other angles, such as {examples}, not θ = {game.theta:g}°."
    return _made_for_another_game(stacks[-1], game)


def _thetas(stacks: Sequence[Stack]) -> list[float]:
    """The angles that the stacks were measured at, each once."""
    thetas = []
    for stack in stacks:
        if stack.theta and stack.theta not in thetas:
            thetas.append(stack.theta)
    return thetas


def _made_for_another_game(stack: Stack, game: Game) -> str:
    measured = _game_title(stack.title, stack.theta)
    wanted = _game_title(game.name, theta_of(game))
    if measured == wanted:
        return f"The deck was made for another game: {measured} with other states."
    return f"The deck was made for another game: {measured}, not {wanted}."


def _game_title(name: str, theta: float | None) -> str:
    if theta:
        return f'"{name}" at θ = {theta:g}°'
    return f'"{name}"'
