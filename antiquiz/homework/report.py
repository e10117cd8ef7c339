"""What `grade` tells the teacher, as text or as JSON."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ..course.question import Mark
from ..files.shell import argument
from ..plain.terminal import say, warn
from ..render.panels import Table
from ..render.phrases import counted, printable
from .grading import UNREADABLE, Grades, written
from .roster.roster import Roster

MOST_MISSED_LISTED = 5
LONGEST_ANSWER_SHOWN = 60


@dataclass(frozen=True)
class MarkedAnswer:
    """One student's answer to one question, for the teacher to look at."""

    student: str
    number: int
    typed: str
    mark: Mark
    right_answer: str


def _wrong_answers(grades: Grades) -> Iterator[MarkedAnswer]:
    for result in grades.results:
        for place, mark in enumerate(result.marks):
            question = result.questions[place].question
            if question and not mark.right:
                typed = result.answers[place]
                yield MarkedAnswer(result.name, place + 1, typed, mark, question.model)


def _unreadable(grades: Grades) -> list[MarkedAnswer]:
    return [answer for answer in _wrong_answers(grades) if answer.mark.misconception == UNREADABLE]


def _perhaps_misread(grades: Grades) -> list[MarkedAnswer]:
    """The wrong answers that are more than a plain number."""
    return [answer for answer in _wrong_answers(grades) if answer.mark.read_as]


def warn_about(grades: Grades, unused_names: list[str]) -> None:
    """`unused_names` are those in --same that no hand-in has."""
    for problem in grades.problems:
        warn(f"Not marked: {problem}")
    for name in unused_names:
        warn(f'No hand-in has the name or the file "{name}" from --same. Check its spelling.')
    changed = sum(result.lessons_changed for result in grades.results)
    if changed:
        warn(
            f"The questions in {grades.assignment.bank.folder} have changed since "
            f"{counted(changed, 'student')} got them. The marks follow today's questions. If you "
            "did not mean that, mark again with the lessons as they were."
        )


def as_json(grades: Grades, roster: Roster | None) -> dict[str, Any]:
    students = []
    for result in grades.results:
        marks = {"score": _number(grades.points(result)), "out_of": _number(grades.maximum)}
        students.append({"name": result.name, **marks, "remark": result.remark})
    unreadable = [_answer_as_json(answer) for answer in _unreadable(grades)]
    marked_wrong = [
        _answer_as_json(answer) | {"read_as": answer.mark.read_as}
        for answer in _perhaps_misread(grades)
    ]
    return {
        "code": grades.assignment.code,
        "students": students,
        "missing": grades.missing,
        "problems": grades.problems,
        "unreadable": unreadable,
        "marked_wrong": marked_wrong,
        "to_confirm": grades.to_confirm,
        "roster": roster.summary if roster else None,
    }


def _number(points: Decimal) -> float:
    return int(points) if points == int(points) else float(points)


def _answer_as_json(answer: MarkedAnswer) -> dict[str, Any]:
    return {"name": answer.student, "question": answer.number, "answer": answer.typed}


def say_report(grades: Grades, roster: Roster | None) -> None:
    if roster:
        say(roster.summary, "")
    say(_score_table(grades))
    _say_most_missed(grades)
    _say_unreadable(grades)
    _say_perhaps_misread(grades)
    if roster:
        _say_missing(grades)
    _say_how_to_confirm(grades)


def _score_table(grades: Grades) -> Table:
    rows = []
    for result in grades.results:
        score = f"{written(grades.points(result))}/{written(grades.maximum)}"
        ticks = "".join(_tick(mark) for mark in result.marks)
        rows.append([result.name, score, ticks, printable(result.remark)])
    handins = counted(len(rows), "hand-in")
    title = f"{grades.assignment.code}: {handins}"
    return Table(title, ["student", "score", "questions", ""], rows, words=True)


def _tick(mark: Mark) -> str:
    if mark.misconception == UNREADABLE:
        return "?"
    return "✓" if mark.right else "·"


def _say_most_missed(grades: Grades) -> None:
    """A mistyped code or an unconfirmed name has other questions or numbers, and is left out."""
    results = [result for result in grades.confirmed if result.assignment == grades.assignment]
    missed = {}
    for place in range(grades.assignment.count):
        wrong = [result.marks[place] for result in results if not result.marks[place].right]
        if wrong:
            missed[place] = Counter(mark.misconception or "Another answer" for mark in wrong)
    if missed:
        say("", "Most missed")
    worst_first = sorted(missed, key=lambda place: missed[place].total(), reverse=True)
    for place in worst_first[:MOST_MISSED_LISTED]:
        title = grades.assignment.steps[place].title
        say(f"Q{place + 1} {title}: missed by {missed[place].total()} of {len(results)}")
        for misconception, times in missed[place].most_common():
            say(f"  {times:>4} × {misconception}")


def _say_unreadable(grades: Grades) -> None:
    rows = []
    for answer in _unreadable(grades):
        typed = printable(answer.typed[:LONGEST_ANSWER_SHOWN])
        rows.append([answer.student, f"Q{answer.number}", typed, answer.right_answer])
    if rows:
        title = "These could not be read, and earned nothing. You can type a mark into the --csv."
        say("", Table(title, ["student", "", "typed", "right"], rows, words=True))


def _say_perhaps_misread(grades: Grades) -> None:
    """In lines, since a table would cut a long formula short."""
    found = _perhaps_misread(grades)
    if found:
        say("", "These were marked wrong. If one was misread, type its mark into the --csv.")
    for answer in found:
        say(f"{answer.student}, Q{answer.number}: {printable(answer.typed)}")
        say(f"  read as {answer.mark.read_as}; right is {answer.right_answer}")


def _say_missing(grades: Grades) -> None:
    names = []
    for name in grades.missing:
        why = grades.why_missing.get(name)
        names.append(f"{name} ({why})" if why else name)
    say("", f"Missing: {'; '.join(names) or 'nobody'}")


def _say_how_to_confirm(grades: Grades) -> None:
    if grades.to_confirm:
        say("", "If these are the same students, run the command again, adding this once:")
    for typed, listed in grades.to_confirm.items():
        pair = argument(f"{typed}={listed}")
        say(f"  --same={pair}" if typed.startswith("-") else f"  --same {pair}")
    if sum(result.unconfirmed for result in grades.results) > len(grades.to_confirm):
        say("", 'Where "perhaps" leaves a choice, settle it with --same "FILE OR NAME=STUDENT".')
