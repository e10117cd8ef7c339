"""Asking the qubit, in words and pictures that need no symbol."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from rich.text import Text

from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import not_excluded
from ..play.asking import BATCH, Asked, Asking
from ..render.panels import BAD, FAINT, GOOD, Drawing, Marker
from ..render.phrases import listed, percent
from .bloch import picture
from .notation import hint_label

SOURCE = "simulated qubits"
WON = Text("●", GOOD)
LOST = Text("✗", BAD)
MARKS_IN_A_ROW = 25
NAME_WIDTH = 19
ODDS_AT = 0.55
"""How far from the centre of the unit circle."""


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


def with_odds_inside(drawing: Drawing) -> Drawing:
    """For a narrow frame, in which a name and its odds would not fit beside the circle."""
    states = [replace(mark, note="") for mark in drawing.marks]
    odds = []
    for mark in drawing.marks:
        odds.append(Marker(ODDS_AT * mark.x, ODDS_AT * mark.y, "", mark.note, FAINT))
    return replace(drawing, marks=states + odds)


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
    return Text.assemble(what.ljust(NAME_WIDTH), (value, f"bold {tone}"))


def tally(asking: Asking, question: Measurement) -> Text:
    """A question's wins, on one line."""
    name, *score = _score(asking, question, BATCH)
    return name + Text("  ").join(score)


def batch(asking: Asking, question: Measurement, shown: int) -> list[Text]:
    """A question's wins, beside a mark for each of the first `shown` rounds of its batch."""
    signs = [WON if asking.won(asked) else LOST for asked in asking.batches[question][:shown]]
    starts = range(0, BATCH, MARKS_IN_A_ROW)
    rows = [Text().join(signs[start : start + MARKS_IN_A_ROW]) for start in starts]
    lines = []
    for words, marks in zip_longest(_score(asking, question, shown), rows, fillvalue=Text()):
        lines.append(words + " " * (NAME_WIDTH - len(words)) + marks)
    return lines


def _score(asking: Asking, question: Measurement, shown: int) -> list[Text]:
    """The question, its wins in a batch or else by hand, and after a batch what was expected."""
    name = Text.assemble((question.name.ljust(NAME_WIDTH), "bold magenta"))
    by_hand = [asked for asked in asking.by_hand if asked.question is question]
    if not by_hand:
        return [name, Text("no score yet", FAINT)]
    rounds = asking.batches[question][:shown] if question in asking.batches else by_hand
    wins = sum(asking.won(asked) for asked in rounds)
    score = [name, Text.assemble((f"won {wins} of {len(rounds)}", "bold"))]
    if len(rounds) == BATCH:
        score.append(Text.assemble((f"(expect {percent(asking.score(question), 0)})", FAINT)))
    return score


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
