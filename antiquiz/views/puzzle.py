"""A puzzle: its facts before the commit, its score after it, and at last its answer."""

import math
from dataclasses import replace
from itertools import compress

import numpy as np
from rich.text import Text

from ..core.game import Game
from ..core.measurement import Kind
from ..core.probabilities import probabilities, shot_scores
from ..core.tolerances import NEVER
from ..errors import InputError
from ..play.choice import Choice
from ..puzzles.attempt import Attempt, Marking, Result
from ..puzzles.landscape import HALF_TURN, angle_of, state_vectors
from ..puzzles.puzzle import PLACE, Puzzle
from ..puzzles.stars import MOST_STARS
from ..render.panels import FAINT, GOOD, Chart, Drawing, Marker, Series, Stroke, Table
from ..render.phrases import counted, listed, percent
from .choice import choice_picture
from .notation import TONES

STAR_TONE = "yellow"
AXIS_TONE = "cyan"
TICKS = {float(degrees): f"{degrees}°" for degrees in range(0, HALF_TURN + 1, 30)}
BEST_LABEL_AT = 0.8
"""How far out the best measurement is named: beyond the learner's outcomes, inside the states."""


# Before the commit


def facts(puzzle: Puzzle) -> list[Table | Text]:
    """All that is needed to work out the best measurement, and no score."""
    return [_states_table(puzzle.game), _hint_facts(puzzle.game)]


def _states_table(game: Game) -> Table:
    vectors = state_vectors(game)
    columns = {"state": list(game.inputs)}
    columns["angle"] = [_direction(angle_of(vector)) for vector in vectors]

    lengths = [f"{np.linalg.norm(vector):.2g}" for vector in vectors]
    if set(lengths) != {"1"}:
        columns["length"] = lengths
    columns["prior"] = [f"{100 * prior:.3g}%" for prior in game.priors]

    answers = []
    for row in game.right:
        answers.append("/".join(sorted(compress(game.answers, row))))
    if answers != list(game.inputs):
        columns["answer"] = answers
    return Table("", list(columns), list(zip(*columns.values(), strict=True)))


def _hint_facts(game: Game) -> Table | Text:
    if game.exclude == 0:
        return Text("No hint comes.")
    if game.exclude is not None:
        return Text(f"The hint rules out {counted(game.exclude, 'wrong answer')},\nat random.")
    rows = []
    for hint, chances in zip(game.hints, game.alpha.T, strict=True):
        rows.append([hint.name, *(percent(chance, 0) for chance in chances)])
    return Table("Chance of each hint, given the state", ["hint", *game.inputs], rows)


def stars_text(stars: int) -> Text:
    """Three stars, of which so many are filled."""
    return Text.assemble(("★" * stars, STAR_TONE), ("☆" * (MOST_STARS - stars), FAINT))


# After the commit


def _result(attempt: Attempt) -> Result:
    if attempt.result is None:
        raise InputError("The score is hidden until you commit.")
    return attempt.result


def _answer(attempt: Attempt) -> Choice:
    if not attempt.shows_answer:
        raise InputError("The answer is hidden until you earn three stars or ask for it.")
    return _result(attempt).best_choice


def landscape(attempt: Attempt) -> Chart:
    """Two axes or three arrows have no place on the curve, so their score is a level line."""
    _answer(attempt)
    result = _result(attempt)
    ends = [0, HALF_TURN]
    degrees = range(HALF_TURN + 1)
    curve = [100 * attempt.marking.landscape.at(axis) for axis in degrees]
    series = [
        Series("one axis", AXIS_TONE, degrees, curve),
        Series("optimum", GOOD, ends, [100 * result.optimum for _ in ends]),
    ]

    tone = TONES[Kind.OWN]
    own = 100 * result.score
    places = [axis % HALF_TURN for axis in attempt.choice.axes]
    if len(places) > 1:
        series.append(Series("", tone, ends, [own for _ in ends]))
    heights = [own for _ in places]
    series.append(Series("yours", tone, places, heights, mark="◆", name=f"{Kind.OWN} yours"))
    return Chart("Wins, %", TICKS, series)


def result_picture(attempt: Attempt) -> Drawing:
    """The learner's measurement, over the best one."""
    best = _answer(attempt)
    own = choice_picture(attempt.choice)
    assert isinstance(own, Drawing)  # a puzzle's states are those of a qubit

    strokes = []
    for (right, _, up), weight in zip(best.own.bloch_vectors.values(), _lengths(best), strict=True):
        strokes.append(Stroke(GOOD, [(0, 0), (weight * right, weight * up)]))

    # The label goes on the end that is furthest from the learner's first outcome.
    first = attempt.choice.axes[0]
    ends = [angle_of(vector) for vector in best.own.bloch_vectors.values()]
    labelled = math.radians(max(ends, key=lambda end: abs(math.remainder(end - first, 360))))
    place = (BEST_LABEL_AT * math.sin(labelled), BEST_LABEL_AT * math.cos(labelled))
    label = Marker(*place, "", "best", f"bold {GOOD}")

    words = f"{own.words} {best_words(attempt)}"
    return replace(own, strokes=[*strokes, *own.strokes], marks=[*own.marks, label], words=words)


def best_words(attempt: Attempt) -> str:
    best = _answer(attempt)
    what = "three arrows" if best.has_arrows else "an axis"
    return f"The best is {what} at {_angles([best])}."


def _lengths(choice: Choice) -> list[float]:
    """The weight of each outcome, which is its trace."""
    return [float(np.trace(effect).real) for effect in choice.own.effects]


def outcome(attempt: Attempt) -> Text:
    result = _result(attempt)
    thresholds = attempt.marking.thresholds
    digits = 2
    if not result.counts:
        last_line = "No stars once the answer is seen."
    elif result.stars == MOST_STARS:
        last_line = f"Three stars start at {percent(thresholds[-1], digits)}."
    else:
        needed = thresholds[result.stars]
        # A near miss must not read as if it were enough.
        while digits < 8 and percent(result.score, digits) == percent(needed, digits):
            digits += 1
        which = "The next star" if result.stars else "The first star"
        last_line = f"{which} needs {percent(needed, digits)}."
    return Text.assemble(
        stars_text(result.stars) + " " if result.counts else "",
        (f"You win {percent(result.score, digits)} of rounds.\n", "bold"),
        f"The certified optimum is {percent(result.optimum, 2)}.\n",
        last_line,
    )


def why(attempt: Attempt) -> Text:
    best = _answer(attempt)
    if attempt.puzzle.why:
        return Text(filled_in(attempt.puzzle.why, attempt.marking))
    if best.has_arrows:
        return Text(_why_arrows(best, attempt.marking))
    return Text(_why_axis(best, attempt.marking))


def filled_in(text: str, marking: Marking) -> str:
    """A puzzle's `why`, with its figures worked out."""
    solution = marking.solution
    figures = {
        "best": _angles(marking.best_choices),
        "optimum": percent(marking.optimum),
        "one_axis": percent(marking.landscape.highest_score),
        "standard": percent(solution.standard_k),
    }
    if "{hint_first}" in text and solution.hint_first is not None:  # it takes a while
        figures["hint_first"] = percent(solution.hint_first)
    return PLACE.sub(lambda place: figures.get(place[1], "unknown"), text)


def _why_axis(best: Choice, marking: Marking) -> str:
    """Lesson 5's recipe. Landscape.best_axes shows that it holds in any game."""
    game = best.game
    lines = ["Worth: how often you win on a state."]
    ends = (best.axes[0], best.axes[0] + HALF_TURN)
    for end, worths in zip(ends, shot_scores(game, best.own).T, strict=True):
        pairs = zip(game.inputs, worths, strict=True)
        won = [f"{name} {percent(worth, 0)}" for name, worth in pairs if worth > NEVER]
        lines.append(f"Outcome at {_direction(end)}: {', '.join(won)}")
    lines.append(
        "In each row, add up the states' arrows × prior × worth. The first sum minus the second "
        f"points along the best axis: {_direction(ends[0])}."
    )
    if marking.solution.standard_k < marking.optimum - 0.001:
        lines.append(f"Planning for no hint wins only {percent(marking.solution.standard_k)}.")
    return "\n".join(lines)


def _why_arrows(best: Choice, marking: Marking) -> str:
    lines = [
        "Each outcome allows one plan for guessing. An axis has two, and wins "
        f"{percent(marking.landscape.highest_score)} at most. Three arrows make room for a third:"
    ]
    tables = probabilities(best.game, best.own)
    for degrees, nu, wins in zip(best.axes, tables.nu, tables.wins, strict=True):
        hint_can_come = wins.max(axis=1) > NEVER
        guesses = [f'"{best.game.answers[y]}"' for y in np.unique(nu[hint_can_come])]
        by_hint = ", by the hint" if len(guesses) > 1 else ""
        lines.append(f"At {_direction(degrees)}: guess {listed(guesses, 'or')}{by_hint}")
    return "\n".join(lines)


def _angles(choices: list[Choice]) -> str:
    """Three arrows, or else all the axes that tie, as the landscape shows them: from 0° to 179°."""
    if choices[0].has_arrows:
        return listed([_direction(arrow) for arrow in choices[0].axes])
    return listed([f"{round(choice.axes[0]) % HALF_TURN}°" for choice in choices], "or")


def _direction(degrees: float) -> str:
    """In whole degrees, from -179° to 180°."""
    return f"{180 - (180 - round(degrees)) % 360}°"
