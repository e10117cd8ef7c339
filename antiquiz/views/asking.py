"""Asking the qubit, in words and pictures that need no symbol."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from rich.text import Text

from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import not_excluded
from ..play.asking import BATCH, Asked, Asking
from ..render.panels import BAD, FAINT, GOOD, Drawing
from ..render.phrases import listed, percent
from .bloch import picture
from .notation import hint_label

SOURCE = "simulated qubits"
WON = Text("●", GOOD)
LOST = Text("✗", BAD)
MARKS_IN_A_ROW = 50


def compass(game: Game, question: Measurement | None = None, true: int | None = None) -> Drawing:
    """The states on the circle, and a question as a line whose ends have no names."""
    drawing = picture(game, question, true=true)
    assert isinstance(drawing, Drawing)  # only a larger system than a qubit gets a table
    states = [mark for mark in drawing.marks if mark.symbol]
    if question:  # to say where a line lies takes degrees
        return replace(drawing, marks=states)
    places = [f"{mark.label} {mark.note}".strip() for mark in states]
    words = f"Round a circle lie the states {listed(places)}."
    return replace(drawing, marks=states, words=words)


def moves(asking: Asking) -> dict[str, Callable[[], None]]:
    """What the player can do now, by its name."""
    if asking.awaits_guess:
        return {name: partial(asking.guess, y) for y, name in enumerate(asking.game.answers)}
    offered: dict[str, Callable[[], None]] = {}
    for question in asking.questions.measurements:
        offered[question.name] = partial(asking.ask, question)
    if asking.learned:
        offered[f"{BATCH} such rounds"] = asking.run_batch
    return offered


def heard(asking: Asking, asked: Asked) -> list[Text]:
    """What the player knows before guessing, in the order in which it came."""
    lines = [
        _line("You ask", asked.question.name, "magenta"),
        _line("The qubit answers", asked.question.outcomes[asked.outcome], "blue"),
    ]
    if len(asking.game.hints) > 1:
        lines.append(_line("The referee says", hint_label(asking.game, asked.hint), "yellow"))
    return lines


def result(asking: Asking, asked: Asked) -> list[Text]:
    """The guess and the truth. Nothing until the guess is made."""
    if asked.guess is None:
        return []
    verdict, tone = ("● You win", GOOD) if asking.won(asked) else ("✗ You lose", BAD)
    return [
        _line("You guess", asking.game.answers[asked.guess], ""),
        _line("Your friend hid", f"{asking.game.inputs[asked.input]}   {verdict}", tone),
    ]


def _line(what: str, value: str, tone: str) -> Text:
    return Text.assemble(f"{what:<19}", (value, f"bold {tone}"))


def tally(asking: Asking, question: Measurement, shown: int = BATCH) -> Text:
    """The wins in the first `shown` rounds of a question's batch, or else in those by hand."""
    name = (f"{question.name:<19}", "bold magenta")
    by_hand = [asked for asked in asking.by_hand if asked.question is question]
    rounds = asking.batches[question][:shown] if question in asking.batches else by_hand
    if not by_hand:
        return Text.assemble(name, ("not tried here", FAINT))
    wins = sum(asking.won(asked) for asked in rounds)
    text = Text.assemble(name, (f"won {wins} of {len(rounds)}", "bold"))
    if len(rounds) == BATCH:
        text.append(f"  (expect {percent(asking.score(question), 0)})", FAINT)
    return text


def marks(asking: Asking, question: Measurement, shown: int = BATCH) -> Text:
    """A mark for each round of a batch. Its rows keep their room while it fills."""
    signs = [WON if asking.won(asked) else LOST for asked in asking.batches[question][:shown]]
    starts = range(0, BATCH, MARKS_IN_A_ROW)
    return Text("\n").join(Text().join(signs[start : start + MARKS_IN_A_ROW]) for start in starts)


def advice(asking: Asking) -> str:
    """What has just happened, and what to do next."""
    asked = asking.round
    if asked and asking.awaits_guess:
        return "What did your friend hide?"
    if asked and not asking.learned:
        better = listed([asking.game.answers[y] for y in asking.best(asked)], "or")
        return f"After what you heard, {better} was likelier. Ask a fresh qubit."
    if asked:
        luck = "" if asking.won(asked) else "Bad luck. "
        return f"{luck}Ask a fresh qubit, or play {BATCH} at once, with the best guesses."
    if asking.learned is None:
        return "Ask the qubit."
    lesson = _lesson_of(asking, asking.learned)
    return lesson if asking.done else f"{lesson} What else could you ask?".strip()


def _lesson_of(asking: Asking, question: Measurement) -> str:
    """What the losses in a batch have in common, if anything."""
    lost = [asked for asked in asking.batches[question] if not asking.won(asked)]
    if not lost:
        return f"You won every round{_even_after(asking)}!"
    hints = {asked.hint for asked in lost}
    if len(hints) == 1 and len(asking.game.hints) > 1:
        return f'Every loss came after "{hint_label(asking.game, hints.pop())}".'
    return ""


def _even_after(asking: Asking) -> str:
    """Words on the one hint that leaves a choice, if there is only one such hint."""
    game = asking.game
    is_open = not_excluded(game).sum(axis=1) > 1
    if len(game.hints) == 1 or is_open.sum() != 1:
        return ""
    return f', even after "{hint_label(game, int(is_open.argmax()))}"'
