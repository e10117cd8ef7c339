"""What `grade` tells the teacher, as text or as JSON."""

from decimal import Decimal
from typing import Any

from ..course.question import Mark
from ..files.shell import argument
from ..plain.terminal import say, warn
from ..render.panels import Table
from ..render.phrases import counted, printable
from .results import UNREADABLE, Grades, MarkedAnswer, written
from .roster.roster import Roster

MOST_MISSED_LISTED = 5
LONGEST_ANSWER_SHOWN = 60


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
    unreadable = [_answer_as_json(answer) for answer in grades.unreadable]
    marked_wrong = [
        _answer_as_json(answer) | {"read_as": answer.mark.read_as}
        for answer in grades.perhaps_misread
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
    most_missed = grades.most_missed()[:MOST_MISSED_LISTED]
    if most_missed:
        say("", "Most missed")
    students = len(grades.comparable)
    for place, misconceptions in most_missed:
        title = grades.assignment.steps[place].title
        say(f"Q{place + 1} {title}: missed by {misconceptions.total()} of {students}")
        for misconception, times in misconceptions.most_common():
            say(f"  {times:>4} × {misconception}")


def _say_unreadable(grades: Grades) -> None:
    rows = []
    for answer in grades.unreadable:
        typed = printable(answer.typed[:LONGEST_ANSWER_SHOWN])
        rows.append([answer.student, f"Q{answer.number}", typed, answer.right_answer])
    if rows:
        title = "These could not be read, and earned nothing. You can type a mark into the --csv."
        say("", Table(title, ["student", "", "typed", "right"], rows, words=True))


def _say_perhaps_misread(grades: Grades) -> None:
    """In lines, since a table would cut a long formula short."""
    found = grades.perhaps_misread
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
