"""What the opening shows. None of it uses a symbol, or an angle."""

from ...core.game import Game
from ...core.inputs import Input
from ...core.measurement import Measurement
from ...core.probabilities import probabilities
from ...errors import InputError, require_range
from ...play.asking import Questions
from ...render.panels import Panel
from ...views.asking import compass
from ..exhibit import Dial, Exhibit, still
from .functions import named_measurement, place_of, steps
from .registry import lesson_name
from .stills import bars

MOST_CARDS = 6


@lesson_name("silent")
def silent(game: Game) -> Game:
    """The same game with no referee."""
    inputs = []
    for x, name in enumerate(game.inputs):
        answers = [answer for y, answer in enumerate(game.answers) if game.right[x, y]]
        inputs.append(Input(name, game.states[x], prior=game.priors[x], answers=answers))
    return Game(inputs, exclude=0, answers=game.answers, name=game.name)


@lesson_name("asking")
def asking(
    game: Game, pairs: tuple[tuple[str, str], ...], goal: float | None = None, tip: str = ""
) -> Questions:
    """Rounds in which the learner asks about one of these pairs of opposite states."""
    _require_qubit(game)
    require_range("The number of answers", len(game.answers), 2, MOST_CARDS)
    require_range("The number of questions", len(pairs), 1, MOST_CARDS - 2)
    measurements = []
    for first, second in pairs:
        effects = [game.states[place_of(name, game.inputs, "a state")] for name in (first, second)]
        measurements.append(Measurement((first, second), effects, f"{first} or {second}?"))
    best = max(probabilities(game, each).with_hint for each in measurements)
    if goal is not None and round(best, 9) < goal:
        raise InputError(f"no question reaches the goal. The best wins {best:.4f}.")
    return Questions(game, tuple(measurements), goal, tip)


@lesson_name("compass")
def states_alone(game: Game) -> Exhibit:
    """A game's states on the circle."""
    _require_qubit(game)
    return still(compass(game))


@lesson_name("question_dial")
def question_dial(game: Game, start: float) -> Exhibit:
    """One axis, and what it wins without the hint and with it. The dial turns the axis."""
    _require_qubit(game)

    def view(axis: float) -> list[Panel]:
        question = named_measurement(game, axis)
        scores = probabilities(game, question)
        wins = {"no hint": scores.without_hint, "hint": scores.with_hint}
        return [compass(game, question), bars("You win, with", wins)]

    return Exhibit(view, Dial("the line", steps(-165, 180, 15), start, ends=2, endless=True))


def _require_qubit(game: Game) -> None:
    if game.dimension != 2:
        raise InputError("this needs a game of one qubit.")
