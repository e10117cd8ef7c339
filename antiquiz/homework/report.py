"""What `grade` tells the teacher, as text or as JSON."""

from typing import Any

from ..files.shell import argument
from ..plain.terminal import say, warn
from ..render.panels import Table
from ..render.phrases import counted, printable
from .results import LESSONS_CHANGED, Grades
from .roster.roster import Roster

MOST_MISSED_LISTED = 5
LONGEST_ANSWER_SHOWN = 60


def warn_about(grades: Grades, unused_names: list[str]) -> None:
    """`unused_names` are those in --same that no hand-in has."""
    for problem in grades.problems:
        warn(f"Not marked: {problem}")
    for name in unused_names:
        warn(f'No hand-in has the name or the file "{name}" from --same. Check its spelling.')
    changed = sum(LESSONS_CHANGED in result.remark for result in grades.results)
    if changed:
        warn(
            f"The questions in {grades.assignment.bank.folder} have changed since "
            f"{counted(changed, 'student')} got them. The marks follow today's questions. If you "
            "did not mean that, mark again with the lessons as they were."
        )


def as_json(grades: Grades, roster: Roster | None) -> dict[str, Any]:
    students = []
    for result in grades.results:
        student = {"name": result.name, "score": result.score, "out_of": grades.assignment.count}
        students.append(student | {"remark": result.remark})
    unreadable = [
        {"name": name, "question": number, "answer": answer}
        for name, number, answer in _unreadable(grades)
    ]
    marked_wrong = [
        {"name": name, "question": number, "answer": answer, "read_as": reading}
        for name, number, answer, reading, _ in _perhaps_misread(grades)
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
        score = f"{result.score}/{grades.assignment.count}"
        ticks = ["✓" if mark.right else "·" for mark in result.marks]
        for place in result.unreadable:
            ticks[place] = "?"
        rows.append([result.name, score, "".join(ticks), printable(result.remark)])
    handins = counted(len(rows), "hand-in")
    title = f"{grades.assignment.code}: {handins}"
    return Table(title, ["student", "score", "questions", ""], rows, words=True)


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


def _unreadable(grades: Grades) -> list[tuple[str, int, str]]:
    """The student, the question's number and the answer, for each that could not be read."""
    found = []
    for result in grades.results:
        found += [(result.name, place + 1, result.answers[place]) for place in result.unreadable]
    return found


def _say_unreadable(grades: Grades) -> None:
    rows = []
    for result in grades.results:
        for place in result.unreadable:
            question = result.questions[place].question
            assert question is not None
            typed = printable(result.answers[place][:LONGEST_ANSWER_SHOWN])
            rows.append([result.name, f"Q{place + 1}", typed, question.model])
    if rows:
        title = "These could not be read, and earned nothing. You can type a mark into the --csv."
        say("", Table(title, ["student", "", "typed", "right"], rows, words=True))


def _perhaps_misread(grades: Grades) -> list[tuple[str, int, str, str, str]]:
    """The student, the question's number, the answer, how it was read, and the right answer."""
    found = []
    for result in grades.results:
        for place in result.perhaps_misread:
            question = result.questions[place].question
            assert question is not None
            reading = result.marks[place].read_as
            found.append((result.name, place + 1, result.answers[place], reading, question.model))
    return found


def _say_perhaps_misread(grades: Grades) -> None:
    """In lines, since a table would cut a long formula short."""
    found = _perhaps_misread(grades)
    if found:
        say("", "These were marked wrong. If one was misread, type its mark into the --csv.")
    for name, number, typed, reading, right in found:
        say(f"{name}, Q{number}: {printable(typed)}", f"  read as {reading}; right is {right}")


def _say_missing(grades: Grades) -> None:
    names = []
    for name in grades.missing:
        why = grades.why_missing.get(name)
        names.append(f"{name} ({why})" if why else name)
    say("", f"Missing: {'; '.join(names) or 'nobody'}")


def _say_how_to_confirm(grades: Grades) -> None:
    if grades.to_confirm:
        say("", "If these are the same students, run the command again, and from now on add:")
    for typed, listed in grades.to_confirm.items():
        pair = argument(f"{typed}={listed}")
        say(f"  --same={pair}" if typed.startswith("-") else f"  --same {pair}")
    if sum(result.unconfirmed for result in grades.results) > len(grades.to_confirm):
        say("", 'Where "perhaps" leaves a choice, settle it with --same "FILE OR NAME=STUDENT".')
