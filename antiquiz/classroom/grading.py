"""Marking hand-ins, and the gradebook. The questions are drawn again from each code and name."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..course.marking import Mark
from ..course.question import PosedStep
from ..errors import InputError
from ..formats.files import VERSION
from .assignment import Assignment
from .handin import HandIn, clipped, read_as, read_handin
from .names import name_key
from .roster import MAX_STUDENTS

MAX_FILES = 4 * MAX_STUDENTS
MOST_PROBLEMS_NAMED = 20

# The start of a cell that a spreadsheet would not keep as text.
NOT_KEPT_AS_TEXT = re.compile(
    r"[=+\-@＝＋－＠#]"  # a formula or an error value
    r"|[\d\W]+(e\d+)?$"  # a number or a date, such as 007, 1e5 or 1/2
    r"|(true|false)$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Result:
    """One student's mark for each question, and what the teacher should know of the hand-in."""

    name: str
    marks: list[Mark]
    remark: str

    @property
    def score(self) -> int:
        return sum(mark.right for mark in self.marks)


@dataclass(frozen=True)
class Grades:
    assignment: Assignment
    results: list[Result]
    missing: list[str]
    """The students on the roster who handed nothing in."""
    problems: list[str]
    """For each file that was not marked, its name and the reason."""

    def most_missed(self) -> list[tuple[int, Counter[str]]]:
        """The place of each missed question and a count of its misconceptions, worst first."""
        missed = {}
        for place in range(self.assignment.count):
            misconceptions: Counter[str] = Counter()
            for result in self.results:
                mark = result.marks[place]
                if not mark.right:
                    misconceptions[mark.misconception or "Another answer"] += 1
            if misconceptions:
                missed[place] = misconceptions
        places = sorted(missed, key=lambda place: missed[place].total(), reverse=True)
        return [(place, missed[place]) for place in places]


def files_in(paths: Sequence[Path]) -> list[Path]:
    """The files named and those in the folders named, each once even if links lead to it."""
    files = []
    for path in paths:
        for file in _files_under(path):
            files.append(file)
            if len(files) > MAX_FILES:
                limit = f"There are over {MAX_FILES:,} files, which is the limit."
                raise InputError(f"{limit} Name the folder of the hand-ins.")
    by_real_path = {os.path.realpath(file): file for file in files}
    return list(by_real_path.values())


def _files_under(path: Path) -> Iterator[Path]:
    """A file itself, or the files in a folder at any depth, except hidden ones."""
    if not path.is_dir():
        yield path
        return
    for folder, subfolders, names in os.walk(path):
        visible = [name for name in subfolders if not name.startswith((".", "__MACOSX"))]
        subfolders[:] = sorted(visible)  # os.walk enters only those that are left in its list
        for name in sorted(names):
            if not name.startswith("."):
                yield Path(folder, name)


def grade(
    files: Sequence[Path],
    roster: Sequence[str],
    task: Assignment | None,
    report: Callable[[str], None],
) -> Grades:
    """Mark one hand-in for each student. Without `task`, take the one that most files are for."""
    problems: list[str] = []
    handins = _read_all(files, problems)
    if task is None and handins:
        assignments = Counter(handin.assignment for handin in handins)
        task, _ = assignments.most_common(1)[0]
    by_student = _by_student(handins, task, problems)
    if task is None or not by_student:
        nothing = "There is no hand-in to mark. Name the files that `quiz` wrote."
        raise InputError("\n".join([*problems[:MOST_PROBLEMS_NAMED], nothing]))

    # Students come in the roster's order, and then those who are not on it.
    roster_names = {name_key(name): name for name in roster}
    on_roster = [key for key in roster_names if key in by_student]
    not_on_roster = sorted(key for key in by_student if key not in roster_names)
    results = []
    for number, key in enumerate(on_roster + not_on_roster, 1):
        report(f"Hand-in {number:,} of {len(by_student):,}")
        own_handins = by_student[key]
        name = roster_names.get(key, own_handins[0].name)
        is_stranger = bool(roster) and key not in roster_names
        results.append(_result(task, name, own_handins, is_stranger))

    missing = [name for key, name in roster_names.items() if key not in by_student]
    return Grades(task, results, missing, problems)


def _read_all(files: Sequence[Path], problems: list[str]) -> list[HandIn]:
    """The hand-ins that can be read. Each other file is added to `problems`."""
    handins = []
    for file in files:
        if not file.is_file():
            problems.append(f"{file}: there is no such file. Check the path.")
            continue
        try:
            handins.append(read_handin(file))
        except InputError as error:
            problems.append(str(error))
    return handins


def _by_student(
    handins: list[HandIn], task: Assignment | None, problems: list[str]
) -> dict[str, list[HandIn]]:
    """The hand-ins for this assignment, by `name_key`.

    A student's first one counts: it is the latest finished one, or else the latest of all.
    Each one that does not count is added to `problems`.
    """
    best_first = sorted(handins, key=lambda handin: (handin.finished, handin.saved), reverse=True)
    by_student: dict[str, list[HandIn]] = {}
    for handin in best_first:
        if handin.assignment != task:
            remedy = f"Mark it with --code {handin.assignment.code}."
            problems.append(f"{handin.path}: is for another assignment. {remedy}")
            continue
        own_handins = by_student.setdefault(name_key(handin.name), [])
        if own_handins:
            marked = own_handins[0].path
            problems.append(f"{handin.path}: repeats {handin.name}'s hand-in. {marked} is marked.")
        own_handins.append(handin)
    return by_student


def _result(task: Assignment, name: str, own_handins: list[HandIn], is_stranger: bool) -> Result:
    """Mark the first of a student's hand-ins."""
    handin = own_handins[0]
    questions = task.questions(handin.name)
    remarks = []
    if is_stranger:
        remarks.append("not on the roster")
    if not handin.finished:
        remarks.append("unfinished")
    if len(own_handins) > 1:
        remarks.append("handed in more than once")
    if handin.parameters != [posed.parameters for posed in questions]:
        remarks.append("numbers in the file differ")

    marks = []
    for index, posed in enumerate(questions):
        typed = handin.answers[index]
        marks.append(_mark(posed, typed))
        if read_as(posed, typed).ambiguous:
            remarks.append(f"Q{index + 1} has two readings")
    return Result(name, marks, "; ".join(remarks))


def _mark(posed: PosedStep, typed: str) -> Mark:
    assert posed.question is not None
    try:
        return posed.question.mark(clipped(typed))
    except InputError:
        misconception = "Unreadable answer" if typed.strip() else "No answer"
        return Mark(False, "", misconception)


def gradebook(grades: Grades, delimiter: str = ",") -> str:
    """The marks as CSV, to be saved as utf-8-sig so that Excel reads it right.

    It holds only whole numbers, so it means the same where decimals have a comma.
    """
    count = grades.assignment.count
    code = _as_text(grades.assignment.code)
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)

    questions = [f"Q{number}" for number in range(1, count + 1)]
    writer.writerow(["Name", "Score", "Out of", *questions, "Remark", "Code", "Format"])
    for result in grades.results:
        name = _as_text(result.name)
        points = [int(mark.right) for mark in result.marks]
        writer.writerow([name, result.score, count, *points, result.remark, code, VERSION])
    no_points = [""] * count
    for name in grades.missing:
        writer.writerow([_as_text(name), "", count, *no_points, "missing", code, VERSION])
    return text.getvalue()


def _as_text(cell: str) -> str:
    """A leading apostrophe makes a spreadsheet keep a cell as text."""
    if NOT_KEPT_AS_TEXT.match(cell):
        return f"'{cell}"
    return cell
