"""The answer key, and the words for a right answer and for what else passes."""

import math
from html import escape

from ...course.answers import PERIODS, WITHIN, Numeric, Pick, StrategyTable
from ...course.question import PosedStep, Question
from ...errors import InputError
from ...render.html import element, prose, table_row
from ...render.wording import Wording
from ..assignment import Assignment
from .html import once_per_question, page, plain_html, wording_html

HEADER = table_row("th", ["Question", "Answer", "Worked solution"])


def answer_key(assignment: Assignment, questions: dict[str, list[PosedStep]]) -> str:
    """`questions` has those of each student, by name."""
    parts = [
        f"<h1>Answer key · {escape(assignment.code)}</h1>",
        f"<p>{prose(assignment.introduction)}</p>",
    ]
    for name, own in questions.items():
        rows = "".join(_row(number, posed) for number, posed in enumerate(own, 1))
        # A table's head is repeated on each printed page.
        whose = f'<tr><td colspan="3"><h2><bdi>{escape(name)}</bdi></h2></td></tr>'
        head = f"<col><col><col><thead>{whose}{HEADER}</thead>"
        parts.append(f'<section><table class="key">{head}{rows}</table></section>')
    return page("sheet", f"{assignment.code}: answer key", parts)


@once_per_question
def _row(number: int, posed: PosedStep) -> str:
    question = posed.question
    assert question is not None
    answer = element("strong", prose(right_answer(question)))
    answer += element("small", what_passes(question, posed))
    title = element("strong", f"{number}. {escape(posed.step.title)}")
    cells = [title + wording_html(Wording(posed.text)), answer, plain_html(question.solution)]
    return element("tr", "".join(element("td", cell) for cell in cells))


def right_answer(question: Question) -> str:
    """Every right value that the lesson names. For a table, the best guesses row by row."""
    answer = question.answer
    if isinstance(answer, StrategyTable):
        return _best_guesses(answer)
    if isinstance(answer, Pick):
        return " or ".join(_choice_label(answer, option) for option in question.right)
    unit = "°" if answer.kind in PERIODS else ""
    return " or ".join(answer.write(value) + unit for value in question.right)


def _choice_label(answer: Pick, option: str) -> str:
    typed = answer.write(option)
    return option if typed == option else f"({typed}) {option}"


def _best_guesses(table: StrategyTable) -> str:
    rows: dict[str, list[str]] = {outcome: [] for outcome in table.outcomes}
    for (outcome, _), tied in zip(table.cells, table.best, strict=True):
        rows[outcome].append(" or ".join(tied))
    return "; ".join(f"after {outcome}: {', '.join(row)}" for outcome, row in rows.items())


def what_passes(question: Question, posed: PosedStep) -> str:
    """As HTML. It may be empty."""
    passes = tolerance(question)
    if posed.step.first("accept"):
        passes.append("other answers may be right too")
    return prose("; ".join(passes))


def tolerance(question: Question) -> list[str]:
    """Phrases on how near an answer must be, and on what else passes."""
    answer = question.answer
    if isinstance(answer, Numeric):
        return _numeric_tolerance(question, answer)
    if isinstance(answer, Pick):
        return ["any of these passes"] if len(question.right) > 1 else []
    phrases = ["every cell must be right"]
    if any(len(tied) > 1 for tied in answer.best):
        phrases.append("any tied guess passes")
    return phrases


def _numeric_tolerance(question: Question, answer: Numeric) -> list[str]:
    if answer.kind == "count" and answer.within == WITHIN["count"]:
        return ["exactly"]
    if answer.kind == "angle":
        return [f"± {answer.within:g}°", "whole turns do not matter"]
    if answer.kind == "axis":
        opposites = [answer.write((value + 180) % 360) + "°" for value in question.right]
        return [f"± {answer.within:g}°", f"the opposite, {' or '.join(opposites)}, passes too"]
    return [f"± {answer.within:g}", *_on_two_decimals(question, answer)]


def _on_two_decimals(question: Question, answer: Numeric) -> list[str]:
    """Marking itself is asked, since it refuses two decimals that also fit a foreseen mistake."""
    exact = question.right[0]
    neighbours = sorted({math.floor(100 * exact) / 100, math.ceil(100 * exact) / 100})
    rounded = [value for value in neighbours if answer.rounds_to(value, exact)]
    if not rounded or any(answer.passes_for(value, exact) for value in rounded):
        return []
    passing = [f"{value:.2f}" for value in rounded if _passes(question, f"{value:.2f}")]
    if passing:
        return [f"two decimals pass: {' or '.join(passing)}"]
    return ["two decimals are not enough"]


def _passes(question: Question, typed: str) -> bool:
    try:
        return question.mark(typed).right
    except InputError:  # an `accept:` that fails for this value
        return False
