"""A page for each student, with their answers, what each mistake suggests, and the solutions.

It is made from that student's result alone, and leaves out the remark, which is for the teacher.
"""

from functools import partial
from html import escape
from pathlib import Path

from ...course.answers import StrategyTable
from ...course.lesson import Lesson, load_course, load_opening
from ...course.question import TRY_AGAIN, Mark, PosedStep
from ...files.tables import number_in
from ...files.writing import require_replaceable, write_text
from ...plain.terminal import STATUS
from ...render.html import prose
from ...render.phrases import listed, printable
from ..grading import NO_ANSWER, UNREADABLE, Grades, Result, written
from ..handin import clipped, read_as
from .html import (
    WITH_START_PY,
    article,
    file_names,
    once_per_question,
    page,
    plain_html,
    question_html,
    read_page,
)
from .key import right_answer, what_passes

KIND = "feedback"
EMPTY_CELL = "?"
"""What a sheet saves for a cell of a table that was left empty."""


def write_feedback(grades: Grades, folder: Path, corrected: dict[str, str]) -> dict[str, str]:
    """Write a page for each student who was marked, and return its file's name by theirs.

    One whose name waits to be confirmed gets none, since their marks may still change. `corrected`
    has the marks that the teacher typed in place of ours.
    """
    results = grades.confirmed
    names = file_names(KIND, [result.name for result in results])
    remedy = "No feedback was written. Use another folder."
    for name in names:
        require_replaceable(folder / name, "our feedback", partial(read_page, kind=KIND), remedy)
    lessons = [load_opening(), *load_course(grades.assignment.bank.folder)]
    for number, (name, result) in enumerate(zip(names, results, strict=True), 1):
        STATUS.if_slow(f"Feedback {number:,} of {len(names):,}")
        mark = _whole_mark(grades, result, corrected.get(result.name))
        write_text(folder / name, _page(result, mark, lessons))
    return {result.name: name for result, name in zip(results, names, strict=True)}


def _whole_mark(grades: Grades, result: Result, typed: str | None) -> str:
    """The sentences that open a page. A typed mark is quoted only if it is a number."""
    right = f"{result.score} of {len(result.marks)} right"
    points = grades.points(result) if typed is None else number_in(typed)
    mark = "Your mark was set by your teacher"
    if points is not None:
        mark = f"Your mark is {written(points)} out of {written(grades.maximum)}"
    if typed is not None or result.name in grades.corrections:
        instead = f"Your teacher's mark replaces the automatic marking below, which found {right}."
        return f"<strong>{mark}.</strong> {instead}"
    if grades.out_of:
        return f"<strong>{right}. {mark}.</strong>"
    return f"<strong>{right}.</strong>"


def _page(result: Result, whole_mark: str, lessons: list[Lesson]) -> str:
    task = result.assignment
    sections = []
    to_revisit = set()
    for place, posed in enumerate(result.questions):
        mark = result.marks[place]
        lesson = task.bank.lesson_numbers[posed.step.key]
        source = f"lesson {lesson}, {escape(lessons[lesson].title)}"
        if not task.bank.folder:  # few students have a teacher's own lessons
            source += f": <code>antiquiz learn {lesson}</code>"
        marked = _your_answer(posed, result.answers[place], mark) + _solution(place + 1, posed)
        if mark.right:
            marked = f'<div class="marked right">{marked}<p><small>From {source}</small></p></div>'
        else:
            marked = f'<div class="marked">{marked}{_labelled("Revisit", source)}</div>'
            to_revisit.add(lesson)
        sections.append(f"<section>{_question(place + 1, posed)}{marked}</section>")
    parts = [_summary(result, whole_mark, sorted(to_revisit)), *sections]
    return page(
        KIND, f"{task.code}: feedback for {result.name}", [article(task, result.name, parts)]
    )


@once_per_question
def _question(number: int, posed: PosedStep) -> str:
    return question_html(number, posed, posed.wording())


def _summary(result: Result, score: str, to_revisit: list[int]) -> str:
    if to_revisit:
        lessons = "lesson" if len(to_revisit) == 1 else "lessons"
        numbers = listed([str(lesson) for lesson in to_revisit])
        score += f" Revisit {lessons} {numbers}."
        if not result.assignment.bank.folder:
            score += f" <small>The commands are below. {WITH_START_PY}</small>"
    return f"<p>{score}</p><p><small>{prose(result.assignment.introduction)}</small></p>"


def _your_answer(posed: PosedStep, typed: str, mark: Mark) -> str:
    if not typed.strip():
        return '<p class="verdict">✗ No answer</p>'
    html = f'<p class="verdict">{"✓ Right" if mark.right else "✗ Not right"}</p>'
    as_typed = escape(printable(clipped(typed)))
    if isinstance(posed.answer, StrategyTable) and EMPTY_CELL in as_typed.split():
        cells = ["(empty)" if cell == EMPTY_CELL else cell for cell in as_typed.split()]
        html += _labelled("Your answer:", f'<kbd class="as-typed">{" ".join(cells)}</kbd>')
        return html + "<p>A table counts only with a guess in every cell.</p>"
    html += _labelled("Your answer:", f'<bdi><kbd class="as-typed">{as_typed}</kbd></bdi>')

    reading = read_as(posed, typed)
    words = mark.read_as or reading.in_full
    if not words:
        return html + _labelled("It could not be read:", escape(printable(reading.objection)))
    if mark.right and mark.chosen:
        words += " (it has another reading, but this one counts)"
    html += _labelled("Read as:", escape(words))
    if not mark.right:
        html += _suggestion(mark)
    return html


def _suggestion(mark: Mark) -> str:
    # Homework has no second go, and no tips.
    reply = plain_html(mark.reply.removesuffix(TRY_AGAIN))
    if mark.misconception not in ("", UNREADABLE, NO_ANSWER):
        misconception = prose(mark.misconception.rstrip("."))
        return _labelled("What this suggests:", f"<em>{misconception}.</em> {reply}")
    if reply:
        return f"<p>{reply}</p>"
    return ""


@once_per_question
def _solution(number: int, posed: PosedStep) -> str:
    question = posed.question
    assert question is not None
    answer = prose(right_answer(question))
    if passes := what_passes(question, posed):
        answer += f" <small>({passes})</small>"
    solution = plain_html(question.solution)
    return _labelled("Right answer:", answer) + _labelled("Worked solution:", solution)


def _labelled(label: str, html: str) -> str:
    return f"<p><strong>{label}</strong> {html}</p>"
