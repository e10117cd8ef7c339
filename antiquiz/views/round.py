"""The sentences of a round. Each must be true in any game, so most depend on a condition."""

from itertools import compress

import numpy as np
from rich.text import Text

from ..core.game import Game
from ..core.measurement import Kind
from ..core.paper import PaperGame
from ..core.probabilities import ranking, success
from ..core.tolerances import NEVER, ZERO_EIGENVALUE
from ..play.choice import Choice
from ..play.round import Round
from ..render.panels import BAD, GOOD
from ..render.phrases import chance_words, counted, listed
from .notation import angle_text
from .tables import follows_priorities

ANSWER_KEYS = "123456789ABCDEFGHIJKLMNOPQRSTUVW"
MOST_NAMED = 4
"""Of more answers than this that tie, only the first is named."""


# The game


def answer_keys(game: Game) -> tuple[str, ...]:
    """The key for each answer. Answers that are digits are their own keys."""
    if set(game.answers) <= set("0123456789"):
        return game.answers
    return tuple(ANSWER_KEYS[: len(game.answers)])


def heading(game: Game, with_name: bool = True) -> str:
    parts = []
    if game.name and with_name:
        parts.append(str(game.name))  # a program may have set it to a number
    if isinstance(game, PaperGame):
        parts.append(f"θ = {game.theta:g}°")
    if game.exclude is not None:
        parts.append(f"k = {game.exclude} ruled out")
    return " · ".join(parts)


def system(game: Game) -> str:
    return "qubit" if game.dimension == 2 else "quantum system"


def rules(game: Game) -> str:
    if game.about and not isinstance(game, PaperGame):
        return game.about
    states = counted(len(game.inputs), "state")
    start = f"A {system(game)} holds one of {states}."
    if game.exclude == 0:
        return f"{start} You measure it, and you guess. No hint comes."
    if game.exclude is None:
        return f"{start} You measure it, then a hint comes, and you guess."
    wrong = counted(game.exclude, "wrong answer")
    return f"{start} You measure it, then we rule out {wrong}, and you guess."


# The measurements on offer


def describe(choice: Choice, kind: Kind) -> str:
    """A measurement in a few words: its axes, or the number of its outcomes."""
    if kind == Kind.OWN:
        return _own_axes(choice)
    if not isinstance(choice.game, PaperGame):
        return counted(len(choice.of_kind(kind).outcomes), "outcome")
    if kind == Kind.STANDARD:
        return "axis a or b"
    return "axis m or n"


def _own_axes(choice: Choice) -> str:
    """Of several axes or arrows, the one that the player is turning stands in brackets."""
    axes = []
    for letter, degrees in choice.lettered.items():
        axes.append(f"{letter} {angle_text(degrees)}")
    if len(axes) > 1:
        axes[choice.turning] = f"[{axes[choice.turning]}]"
    return " ".join(axes)


def nu_wins(choice: Choice, kind: Kind) -> str:
    if kind == Kind.OWN and choice.own_objection:
        return "nothing"
    chance = success(choice.game, choice.of_kind(kind))
    return chance_words(chance, 2)


def purpose(game: Game, kind: Kind) -> str:
    if kind == Kind.OWN:
        return "An axis, two for a coin, or three arrows."
    if kind == Kind.STANDARD:
        return "The best there is if no hint comes."
    if game.exclude != 0:
        return "The best there is if the hint comes."
    if isinstance(game, PaperGame):
        return "Made for a hint, but here none comes."
    return "With no hint, it only equals standard."


# The outcome and the hint


def coin_axes(played: Round) -> list[tuple[str, tuple[int, ...]]]:
    """If a coin picked the axis: each axis's letter, and the places of its two outcomes."""
    outcomes = played.measurement.outcomes
    if not _named_by_direction(played) or len(outcomes) != 4:
        return []
    return [(outcomes[z].removeprefix("+"), (z, z + 1)) for z in (0, 2)]


def _named_by_direction(played: Round) -> bool:
    """Whether the outcomes are arrows or the ends of axes. The solver's are named otherwise."""
    return isinstance(played.game, PaperGame) or played.measurement.kind == Kind.OWN


def outcome_words(played: Round) -> str:
    """What the outcome means, before any hint."""
    if _named_by_direction(played):
        return _direction_words(played)
    return _likeliest_words(played)


def _direction_words(played: Round) -> str:
    """For an outcome that is an arrow, such as u, or one end of an axis, such as +a."""
    end = played.measurement.outcomes[played.outcome]
    if _all_pure(played.game):
        words = f"The closer a state lies to {end}, the more often it gives this outcome."
    else:
        # Inside the circle, what counts is a Bloch vector's part along the axis, not its distance.
        words = f"The further a state reaches towards {end}, the more often it gives {end}."
    for axis, ends in coin_axes(played):
        if played.outcome in ends:
            return f"The coin picked axis {axis}. {words}"
    return words


def _all_pure(game: Game) -> bool:
    """Whether tr ρ² = 1 for every state."""
    purities = np.einsum("xij,xji->x", game.states, game.states).real
    return bool((purities > 1 - ZERO_EIGENVALUE).all())


def _likeliest_words(played: Round) -> str:
    """For an outcome that the solver has named after its likeliest answers, such as 3>2."""
    game = played.game
    first, *others = ranking(game, played.measurement, played.outcome)
    when = "After this outcome" if game.exclude == 0 else "Before the hint"
    verb = "is" if len(first) == 1 else "are"
    words = f"{when}, {_short_list(first)} {verb} likeliest"
    if others:
        words += f", then {_short_list(others[0])}"
    if not follows_priorities(game, played.measurement):
        return f"{words}. In this game a hint can change the order."
    return f"{words}."


def _short_list(answers: list[str]) -> str:
    if len(answers) > MOST_NAMED:
        return f"{answers[0]} and {len(answers) - 1} others"
    return listed(answers)


def hint_words(played: Round) -> str:
    hint = played.game.hints[played.hint]
    if not hint.excluded:
        words = "nothing is ruled out"
    elif len(hint.excluded) == 1:
        words = f"{hint.excluded[0]} is ruled out"
    else:
        words = f"{listed(hint.excluded)} are ruled out"
    if played.game.exclude is None:  # a hint from a table has a name of its own
        return f"{hint.name}; {words}"
    return words


def ruled_out_inputs(played: Round) -> list[int]:
    """The inputs that the hint rules out: those with α(S|x) = 0."""
    chances_of_hint = played.game.alpha[:, played.hint]
    return [x for x, chance in enumerate(chances_of_hint) if chance == 0]


# The result


def truth(played: Round) -> str:
    """The state that was sent, and its right answers unless it is its own answer."""
    game = played.game
    state = game.inputs[played.input]
    right = list(compress(game.answers, game.right[played.input]))
    if right == [state]:
        return f"the state was {state}"
    answers = listed(right, "or")
    return f"the state was {state}: answer {answers}"


def verdict(played: Round) -> Text:
    nu = played.game.answers[played.nu]
    if played.optimal and played.won:
        return Text("Best guess, and you win.", f"bold {GOOD}")
    if played.optimal:
        return Text("Best guess, bad luck.", "bold")
    if played.won:
        return Text(f"Lucky, but ν would have said {nu}.", "bold")
    return Text(f"You lose, and ν would have said {nu}.", f"bold {BAD}")


def why(played: Round) -> str:
    """Why ν guessed as it did, and whether the outcome can only have been noise."""
    reason = _reason(played)
    if not played.forbidden:
        return reason
    state = played.game.inputs[played.input]
    outcome = played.measurement.outcomes[played.outcome]
    return f"{reason} That was noise: in theory {state} never gives {outcome}."


def _reason(played: Round) -> str:
    game = played.game
    if len(played.in_play) == 1:
        return f"Only {game.answers[played.in_play[0]]} is left."

    # P(z, S) = Σₓ P(x, z) α(S|x)
    chance_of_case = played.probabilities.born[:, played.outcome] @ game.alpha[:, played.hint]
    if chance_of_case <= NEVER:
        if game.exclude == 0:
            return "This outcome should never come, so ν pays it no heed."
        return "This outcome should never come with this hint, so ν goes by the hint alone."

    best = [game.answers[y] for y in played.best]
    if isinstance(game, PaperGame):
        return _reason_by_closeness(played, best)
    return _reason_by_chance(played, best)


def _reason_by_closeness(played: Round, best: list[str]) -> str:
    """In the paper's game, the best guess is the state in play that is closest to the outcome."""
    outcome = played.measurement.outcomes[played.outcome]
    if len(best) == 1:
        among = "Of the four" if played.game.exclude == 0 else "Of those left"
        return f"{among}, {best[0]} lies closest to outcome {outcome}."
    # At a tiny θ, states count as tied although one of them is very slightly closer.
    spread = np.ptp(played.probabilities.likelihood[played.best, played.outcome])
    how = "equally" if spread <= NEVER else "almost equally"
    return f"{listed(best)} lie {how} close to outcome {outcome}, so each is a best guess."


def _reason_by_chance(played: Round, best: list[str]) -> str:
    given = "After this outcome" if played.game.exclude == 0 else "After this outcome and hint"
    chance = chance_words(played.chances[played.nu], 0)
    if len(best) == 1:
        return f"{given}, {best[0]} has the best chance, {chance}."
    return f"{given}, {_short_list(best)} tie for the best chance, {chance}."


def tags(played: Round, answer: int) -> list[str]:
    """What to write beside an answer's bar. A star marks a right answer."""
    labels = []
    if answer == played.guess:
        labels.append("you")
    if answer == played.nu:
        labels.append("ν")
    elif answer in played.best:
        labels.append("tie")
    if played.game.right[played.input, answer]:
        labels.append("★")
    return labels
