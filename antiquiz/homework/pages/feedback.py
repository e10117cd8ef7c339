"""A page for each student, with their answers, what each mistake suggests, and the solutions.

It is made from that student's result alone, and leaves out the remark, which is for the teacher.
"""

from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path

from ...course.answers import StrategyTable
from ...course.lesson import load_course, load_opening
from ...course.question import TRY_AGAIN, Mark, PosedStep
from ...files.writing import require_replaceable, write_text
from ...render.html import prose
from ...render.markdown import emphasised
from ...render.phrases import listed, printable
from ..assignment import Assignment
from ..handin import clipped, read_as
from ..marks.csv_file import number_in
from ..results import NO_ANSWER, UNREADABLE, Grades, Result, written
from .html import (
    WITH_START_PY,
    article,
    file_names,
    once_per_question,
    page,
    question_html,
    read_page,
)
from .key import right_answer, tolerance

KIND = "feedback"
EMPTY_CELL = "?"
"""What a sheet saves for a cell of a table that was left empty."""


def write_feedback(
    grades: Grades,
    folder: Path,
    report: Callable[[str], None],
    corrected: dict[str, str] | None = None,
) -> dict[str, str]:
    """Write a page for each student who was marked, and return its file's name by theirs.

    One whose name waits to be confirmed gets none, since their marks may still change. `corrected`
    has the marks that the teacher typed in place of ours.
    """
    results = grades.confirmed
    names = file_names(KIND, [result.name for result in results])
    remedy = "No feedback was written. Use another folder."
    for name in names:
        require_replaceable(folder / name, "our feedback", partial(read_page, kind=KIND), remedy)
    pages = _Pages(grades.assignment)
    for number, (name, result) in enumerate(zip(names, results, strict=True), 1):
        report(f"Feedback {number:,} of {len(names):,}")
        mark = _whole_mark(grades, result, (corrected or {}).get(result.name))
        write_text(folder / name, pages.page_for(result, mark))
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


class _Pages:
    """Makes the pages of one class, and keeps what they have in common."""

    def __init__(self, task: Assignment) -> None:
        self._question = once_per_question(_question)
        self._solution = once_per_question(lambda _, posed: _solution(posed))
        lessons = [load_opening(), *load_course(task.bank.folder)]
        self._lesson_titles = [lesson.title for lesson in lessons]

    def page_for(self, result: Result, whole_mark: str) -> str:
        task = result.assignment
        sections = []
        to_revisit = set()
        for place, posed in enumerate(result.questions):
            mark = result.marks[place]
            lesson = task.bank.lesson_numbers[posed.step.key]
            if not mark.right:
                to_revisit.add(lesson)
            marked = _your_answer(posed, result.answers[place], mark)
            marked += self._solution(place + 1, posed)
            marked += self._lesson(task, lesson, mark)
            classes = "marked right" if mark.right else "marked"
            question = self._question(place + 1, posed)
            sections.append(f'<section>{question}<div class="{classes}">{marked}</div></section>')
        parts = [_summary(result, whole_mark, sorted(to_revisit)), *sections]
        body = article(task, result.name, parts)
        return page(KIND, f"{task.code}: feedback for {result.name}", [body])

    def _lesson(self, task: Assignment, lesson: int, mark: Mark) -> str:
        title = self._lesson_titles[lesson]
        html = f"lesson {lesson}, {escape(title)}"
        if not task.bank.folder:  # few students have a teacher's own lessons
            html += f": <code>antiquiz learn {lesson}</code>"
        if mark.right:
            return f"<p><small>From {html}</small></p>"
        return _labelled("Revisit", html)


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
    reply = prose(emphasised(mark.reply.removesuffix(TRY_AGAIN)).plain)
    if mark.misconception not in ("", UNREADABLE, NO_ANSWER):
        misconception = prose(mark.misconception.rstrip("."))
        return _labelled("What this suggests:", f"<em>{misconception}.</em> {reply}")
    if reply:
        return f"<p>{reply}</p>"
    return ""


def _solution(posed: PosedStep) -> str:
    question = posed.question
    assert question is not None
    answer = prose(right_answer(question))
    passes = tolerance(question)
    if posed.step.first("accept"):
        passes.append("other answers may be right too")
    if passes:
        answer += f" <small>({prose('; '.join(passes))})</small>"
    solution = prose(emphasised(question.solution).plain)
    return _labelled("Right answer:", answer) + _labelled("Worked solution:", solution)


def _labelled(label: str, html: str) -> str:
    return f"<p><strong>{label}</strong> {html}</p>"
