"""What a name means: a label as people type it, or a program's outcome, hint or guess."""

import inspect
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, WrongType
from .arrays import Array
from .game import Game, Hint
from .measurement import Measurement
from .tolerances import TIE
from .values import as_list, is_name, native, real, shown

Name = str | int
NamedHint = Hint | Name | Iterable[Name] | None
Strategy = Callable[[Any, Hint], Name | Sequence[Name] | Mapping[Any, float]]

GUESS_FORM = "A strategy returns one answer, a list to pick from, or {answer: probability}."
LABEL_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "‐": "-", "×": "*", "·": "*", "÷": "/", "⁄": "/", "π": "pi"}
    | {"²": "^2", "³": "^3", "º": "°", "˚": "°"}
)
"""An assignment's code is spelt by this table, so a change to it would change questions."""


def visible(text: str) -> str:
    """Without the marks of direction and joining that come along with pasted text."""
    return "".join(letter for letter in text if unicodedata.category(letter) != "Cf")


def plain(text: str) -> str:
    """Lower case, with look-alike signs made ASCII and invisible marks dropped."""
    ordinary = unicodedata.normalize("NFKC", visible(text).translate(LABEL_SIGNS))
    return ordinary.translate(LABEL_SIGNS).strip().casefold()


def parse_label(text: str, labels: Sequence[str]) -> str:
    """The label that `text` names, whatever its case, spacing or kind of minus. `a` means `+a`."""
    if text.strip() in labels:
        return text.strip()
    typed = "".join(plain(text).split())
    for spelling in (typed, "+" + typed):
        found = [label for label in labels if "".join(plain(label).split()) == spelling]
        if len(found) == 1:
            return found[0]
    raise InputError(f'"{text[:40]}" is not one of {", ".join(labels)}.')


# Places in the arrays


def outcome_place(measurement: Measurement, outcome: object) -> int:
    """z. An outcome that is not text, such as 0, is also found by its text, "0"."""
    outcome = native(outcome)
    texts = [str(known) for known in measurement.outcomes]
    for z, known in enumerate(measurement.outcomes):
        if type(known) is type(outcome) and texts[z] == str(outcome):
            return z
    return texts.index(parse_label(str(outcome), texts))


def hint_place(game: Game, hint: object) -> int | None:
    """s, from a Hint, a hint's name or the excluded answers. None if no hint is given."""
    if hint is None:
        return None
    if isinstance(hint, Hint):
        return _place_of_hint(game, hint)
    if is_name(hint):
        return _place_of_name(game, str(hint))
    return _place_of_excluded(game, as_list(hint, _hint_form(game)))


def _place_of_hint(game: Game, hint: Hint) -> int:
    name = str(hint.name)
    excluded = {str(answer) for answer in as_list(hint.excluded, _hint_form(game))}
    for s, known in enumerate(game.hints):
        if known.name == name and set(known.excluded) == excluded:
            return s
    raise _no_such_hint(game, hint)


def _place_of_name(game: Game, name: str) -> int | None:
    if name == "":
        return None
    for s, known in enumerate(game.hints):
        if known.name == name:
            return s
    if game.exclude is None:
        raise _no_such_hint(game, name)
    return _place_of_excluded(game, [name])


def _place_of_excluded(game: Game, answers: list[object]) -> int | None:
    if not answers:
        return None
    # In a table several hints may exclude the same answers, so there only a name will do.
    if game.exclude is not None:
        excluded = {parse_label(str(answer), game.answers) for answer in answers}
        for s, known in enumerate(game.hints):
            if set(known.excluded) == excluded:
                return s
    raise _no_such_hint(game, answers)


def _no_such_hint(game: Game, hint: object) -> InputError:
    return InputError(f"{shown(hint)} is not a hint of this game. {_hint_form(game)}")


def _hint_form(game: Game) -> str:
    example = game.hints[0]
    if game.exclude is None:
        return f"Give a hint's name, like hint={example.name!r}."
    return f"Give the excluded answers, like hint={list(example.excluded)}."


def guess_table(game: Game, measurement: Measurement, strategy: Strategy) -> Array:
    """[z, s, y]: the chance that a strategy guesses y after outcome z and hint S."""
    _require_strategy(strategy)
    answers = game.answers
    table = np.zeros((len(measurement.outcomes), len(game.hints), len(answers)))
    for z, outcome in enumerate(measurement.outcomes):
        for s, hint in enumerate(game.hints):
            guess = strategy(outcome, hint)
            for answer, chance in _chances(guess, outcome):
                table[z, s, _answer_place(answers, answer)] += chance
    return table


def _require_strategy(strategy: Strategy) -> None:
    try:
        inspect.signature(strategy).bind("outcome", "hint")
    except TypeError:
        remedy = "Give a function of two arguments, like lambda outcome, hint: outcome."
        raise WrongType(f"{shown(strategy)} is not a strategy. {remedy}") from None
    except ValueError:
        pass  # A function that is not written in Python may have no signature to check.


def _chances(guess: object, outcome: str) -> list[tuple[object, float]]:
    if isinstance(guess, tuple | list) and guess:  # such as the ties of `best_guesses`
        return [(answer, 1 / len(guess)) for answer in guess]
    if not isinstance(guess, Mapping):
        return [(guess, 1.0)]
    chances = [real(chance, "A strategy's probability") for chance in guess.values()]
    if not abs(sum(chances) - 1) < TIE or min(chances) < 0:
        raise InputError(f"The strategy's chances for {outcome} must be positive and add up to 1.")
    return list(zip(guess, chances, strict=True))


def _answer_place(answers: tuple[str, ...], answer: object) -> int:
    try:
        return answers.index(parse_label(str(answer), answers))
    except InputError as error:
        raise InputError(f"The strategy's guess {error} {GUESS_FORM}") from None
