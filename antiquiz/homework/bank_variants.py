"""An assignment's questions in several variants, each reduced to what a platform can mark.

A platform compares one typed number with a list of ranges, or offers a list of choices.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from ..course.answers import PERIODS, Numeric, Pick
from ..course.draws import numbers_only
from ..course.lesson import Step
from ..course.question import TRY_AGAIN, PosedStep, Question
from ..course.visit import panels
from ..errors import InputError
from ..render.html import element, panel_html, prose
from ..render.panels import Drawing
from ..render.wording import Wording
from .assignment import GAME, ON_THE_GAME, Assignment
from .pages.html import plain_html

TRIES_FOR_A_VARIANT = 10
"""Draws repeat, and a question may have fewer different ones than were asked for."""
HOW_TO_TYPE = {
    "chance": "Type the chance as a decimal like 0.125, with no fraction, formula or % sign.",
    "count": "Type a whole number, in digits only.",
    "number": "Type a plain number like 12.5, with no fraction, formula, unit or % sign.",
    "angle": "Type the degrees as a plain number from -360 to 360, with no ° sign.",
    "axis": "Type the degrees as a plain number from -360 to 360, with no ° sign.",
}
# A question of ours says this, which holds on a sheet but not on a platform.
OFFER_OF_A_FORMULA = re.compile(r" You may type a formula, like `[^`]*`\.")
# A platform has no style sheet of ours, so the tags that need a style carry their own.
INLINE_STYLES = {
    '<p class="words"': "white-space: pre-wrap",
    '<div class="equation"': "white-space: pre-wrap; margin: 0.5em 1em",
    '<div class="matrix"': (
        "display: inline-block; vertical-align: middle; border-left: 1px solid; "
        "border-right: 1px solid; border-radius: 0.5em"
    ),
    "<caption": "white-space: nowrap",
    "<td": "padding: 0.1em 0.6em",
    "<th": "padding: 0.1em 0.6em; text-align: left",
}


@dataclass(frozen=True)
class Response:
    """A choice, or a number with its tolerance."""

    text: str
    right: bool
    reply: str = ""
    """HTML."""
    within: Decimal = Decimal(0)


@dataclass(frozen=True)
class Variant:
    posed: PosedStep
    question: Question
    on_the_game: bool
    """Whether it starts with the rules of the game, since a quiz has no introduction."""
    responses: list[Response]
    """Of numbers, the right ones come first, since the first that fits counts."""

    @property
    def is_choice(self) -> bool:
        return isinstance(self.question.answer, Pick)

    def html(self, picture_html: Callable[[Drawing], str]) -> str:
        """The question as it is shown. Each platform takes a picture in its own way."""
        html = element("p", element("small", prose(GAME))) if self.on_the_game else ""
        html += panel_html(Wording(OFFER_OF_A_FORMULA.sub("", self.posed.text)))
        for panel in panels(self.posed):
            html += picture_html(panel) if isinstance(panel, Drawing) else panel_html(panel)
        if isinstance(self.question.answer, Numeric):
            html += element("p", element("em", prose(_how_to_type(self.question.answer))))
        for tag, style in INLINE_STYLES.items():
            html = html.replace(f"{tag}>", f'{tag} style="{style}">')
        return html

    @property
    def solution(self) -> str:
        return element(
            "p", "<strong>Worked solution:</strong> " + plain_html(self.question.solution)
        )

    @property
    def otherwise(self) -> str:
        """The reply to a wrong answer that was not foreseen. A quiz has no tips."""
        return plain_html(self.question.otherwise.removesuffix(TRY_AGAIN))


Pools = dict[str, list[Variant]]
"""The variants of each question, by its numbered title. A student gets one from each pool."""


def pools_of(task: Assignment, wanted: int, warn: Callable[[str], None]) -> Pools:
    """Each question in up to `wanted` variants. One that a platform cannot mark is left out."""
    pools: Pools = {}
    for step in task.steps:
        if step.first("table"):
            warn(f'"{step.title}" is left out: a platform cannot mark a strategy table.')
        elif step.first("accept"):
            warn(f'"{step.title}" is left out: a platform cannot work out its `accept:`.')
        elif variants := _variants(task, step, wanted):
            pools[f"{len(pools) + 1:02} {step.title}"] = variants
        else:
            warn(f'"{step.title}" is left out: in every draw, a listed wrong answer would pass.')
    if not pools:
        raise InputError("A platform can mark none of these questions. Use `assign` for them.")
    return pools


def _variants(task: Assignment, step: Step, wanted: int) -> list[Variant]:
    on_the_game = task.needs_the_game and task.bank.lesson_numbers[step.key] in ON_THE_GAME
    variants: list[Variant] = []
    seen = []
    for attempt in range(TRIES_FOR_A_VARIANT * wanted):
        student = f"variant {attempt}"
        parameters = numbers_only(step, task.seed(student)).parameters
        if parameters in seen:
            continue
        seen.append(parameters)
        posed = task.question(step, student)
        question = posed.question
        assert question is not None
        mistakes = [question.answer.write(wrong.value) for wrong in question.wrong]
        if not any(question.mark(typed).right for typed in mistakes):
            variants.append(Variant(posed, question, on_the_game, _responses(question)))
        if len(variants) == wanted:
            break
    return variants


def _responses(question: Question) -> list[Response]:
    answer = question.answer
    if isinstance(answer, Pick):
        replies = {wrong.value: plain_html(wrong.reply) for wrong in question.wrong}
        return [
            Response(option, option in question.right, replies.get(option, ""))
            for option in answer.among
        ]
    assert isinstance(answer, Numeric)
    within = Decimal(f"{answer.within:g}")
    responses = []
    for value in question.right:
        responses += [Response(text, True, "", within) for text in _spellings(answer, value)]

    rounded = f"{question.right[0]:.2f}"
    if not answer.same(float(rounded), question.right[0]) and question.mark(rounded).right:
        responses.append(Response(rounded, True))  # as on a sheet, two decimals may be enough

    for wrong in question.wrong:
        for text in _spellings(answer, wrong.value):
            responses.append(Response(text, False, plain_html(wrong.reply), within))
    return responses


def _spellings(answer: Numeric, value: float) -> list[str]:
    """The value, and for an angle each that means the same, from -360 to 360."""
    values = [value]
    if answer.kind in PERIODS:
        period = PERIODS[answer.kind]
        turns = round(value / period)
        others = [value + (turn - turns) * period for turn in range(-2, 3) if turn != turns]
        values += [other for other in others if abs(other) <= 360 + answer.within]
    return [answer.write(each) for each in values]


def _how_to_type(answer: Numeric) -> str:
    """Moodle would read 1/3 as 1. The tolerance is not named, as it may follow from the answer."""
    decimals = math.floor(-math.log10(2 * answer.within)) + 1
    if answer.kind == "count" or decimals < 1:
        return HOW_TO_TYPE[answer.kind]
    enough = "One decimal is" if decimals == 1 else f"{decimals} decimals are"
    return f"{HOW_TO_TYPE[answer.kind]} {enough} enough."
