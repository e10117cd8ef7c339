"""The words of a round. Each sentence must be true in any game, so most are chosen by a test."""

import numpy as np
from rich.text import Text

from ..core.game import Game
from ..core.measurement import Kind
from ..core.paper import PaperGame
from ..core.probabilities import ranking, success
from ..play.choice import Choice
from ..play.round import Round
from ..tolerances import NEVER
from .panels import BAD, GOOD, chance_words, counted, listed
from .tables import follows_priorities

KEYS = "123456789ABCDEFGHIJKLMNOPQRSTUVW"


def answer_keys(game: Game) -> tuple[str, ...]:
    """The key for each answer. Answers that are digits are their own keys."""
    if all(len(answer) == 1 and answer in "0123456789" for answer in game.answers):
        return game.answers
    return tuple(KEYS[: len(game.answers)])


def heading(game: Game) -> str:
    parts = [game.name, f"θ = {game.theta:g}°" if isinstance(game, PaperGame) else ""]
    parts.append("" if game.exclude is None else f"k = {game.exclude} ruled out")
    return " · ".join(filter(None, parts))


def system(game: Game) -> str:
    return "qubit" if game.dimension == 2 else "quantum system"


def rules(game: Game) -> str:
    if not isinstance(game, PaperGame) and game.about:
        return game.about
    start = f"A {system(game)} holds one of {counted(len(game.inputs), 'state')}."
    if game.exclude == 0:
        return f"{start} You measure it, and you guess. No hint comes."
    if game.exclude is None:
        return f"{start} You measure it, then a hint comes, and you guess."
    wrong = counted(game.exclude, "wrong answer")
    return f"{start} You measure it, then we rule out {wrong}, and you guess."


def describe(choice: Choice, kind: Kind) -> str:
    if kind == Kind.OWN:
        angles = [round(axis, 1) + 0.0 for axis in choice.axes]  # never -0
        axes = [f"{letter} {angle:g}°" for letter, angle in zip("uv", angles, strict=False)]
        if len(axes) > 1:
            axes[choice.turning] = f"[{axes[choice.turning]}]"
        return " ".join(axes)
    if isinstance(choice.game, PaperGame):
        return "axis a or b" if kind == Kind.STANDARD else "axis m or n"
    return counted(len(choice.of_kind(kind).outcomes), "outcome")


def nu_wins(choice: Choice, kind: Kind) -> str:
    return chance_words(success(choice.game, choice.of_kind(kind)), 2)


def purpose(game: Game, kind: Kind) -> str:
    if kind == Kind.OWN:
        return "One axis, or a coin toss between two."
    if kind == Kind.STANDARD:
        return "None is better if no hint comes."
    if game.exclude != 0:
        return "None is better if the hint comes."
    if isinstance(game, PaperGame):
        return "Made for a hint, but here none comes."
    return "With no hint, it only equals standard."


def outcome_words(played: Round) -> str:
    """What the outcome means, before any hint."""
    game, measurement = played.game, played.measurement
    if not isinstance(game, PaperGame) and measurement.name != Kind.OWN:
        return _likeliest_words(played)
    name = measurement.outcomes[played.outcome]
    coin = f"The coin picked axis {name[1]}. " if len(measurement.outcomes) > 2 else ""
    if _all_pure(game):
        return f"{coin}The closer a state lies to {name}, the more often it gives this outcome."
    # Inside the circle only the part of a Bloch vector along the axis counts, not its distance.
    return f"{coin}The further a state reaches towards {name}, the more often it gives {name}."


def _all_pure(game: Game) -> bool:
    purities = np.einsum("xij,xji->x", game.states, game.states).real
    return bool((purities > 1 - 1e-9).all())


def _likeliest_words(played: Round) -> str:
    """The solver names an outcome after these answers, as in 3>2."""
    game = played.game
    first, *others = ranking(game, played.measurement, played.outcome)
    when = "After this outcome" if game.exclude == 0 else "Before the hint"
    words = f"{when}, {_group(first)} {'is' if len(first) == 1 else 'are'} likeliest"
    if others:
        words += f", then {_group(others[0])}"
    if not follows_priorities(game, played.measurement):
        return f"{words}. In this game a hint can change the order."
    return f"{words}."


def _group(answers: list[str]) -> str:
    if len(answers) > 4:
        return f"{answers[0]} and {len(answers) - 1} others"
    return listed(answers)


def hint_words(played: Round) -> str:
    hint = played.game.hints[played.hint]
    out = f"{listed(hint.excluded)} {'are' if len(hint.excluded) > 1 else 'is'} ruled out"
    out = out if hint.excluded else "nothing is ruled out"
    return out if played.game.exclude is not None else f"{hint.name}; {out}"


def struck_inputs(played: Round) -> list[int]:
    return [x for x, chance in enumerate(played.game.alpha[:, played.hint]) if not chance]


def truth(played: Round) -> str:
    game = played.game
    name = game.inputs[played.input]
    right = [
        answer
        for answer, is_right in zip(game.answers, game.right[played.input], strict=True)
        if is_right
    ]
    return f"the state was {name}" + ("" if right == [name] else f": answer {listed(right, 'or')}")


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
    """Why ν guessed as it did, and whether noise had a hand in the round."""
    if not played.forbidden:
        return _reason(played)
    state = played.game.inputs[played.input]
    outcome = played.measurement.outcomes[played.outcome]
    return f"{_reason(played)} That was noise: in theory {state} never gives {outcome}."


def _reason(played: Round) -> str:
    game = played.game
    outcome = played.measurement.outcomes[played.outcome]
    best = [game.answers[y] for y in played.best]
    if len(game.hints[played.hint].excluded) == len(game.answers) - 1:
        return f"Only {best[0]} is left."
    if played.probabilities.born[:, played.outcome] @ game.alpha[:, played.hint] <= NEVER:
        if game.exclude == 0:
            return "This outcome should never come, so ν pays it no heed."
        return "This outcome should never come with this hint, so ν goes by the hint alone."
    if isinstance(game, PaperGame) and len(best) > 1:
        # At a tiny θ, states count as tied although one of them is a hair closer.
        spread = np.ptp(played.probabilities.likelihood[played.best, played.outcome])
        how = "equally" if spread <= NEVER else "almost equally"
        return f"{listed(best)} lie {how} close to outcome {outcome}, so each is a best guess."
    if isinstance(game, PaperGame):
        among = "Of those left" if game.exclude else "Of the four"
        return f"{among}, {best[0]} lies closest to outcome {outcome}."
    given = "After this outcome" if game.exclude == 0 else "After this outcome and hint"
    chance = chance_words(played.chances[played.nu], 0)
    if len(best) > 1:
        return f"{given}, {_group(best)} tie for the best chance, {chance}."
    return f"{given}, {best[0]} has the best chance, {chance}."


def tags(played: Round, answer: int) -> list[str]:
    """What to write beside an answer's bar."""
    facts = {
        "you": answer == played.guess,
        "ν": answer == played.nu,
        "tie": played.nu != answer in played.best,
    }
    return [
        tag
        for tag, holds in (facts | {"★": played.game.right[played.input, answer]}).items()
        if holds
    ]
