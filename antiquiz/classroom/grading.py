"""Marking hand-ins afresh, and the gradebook."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ..course.answers import echo
from ..course.question import Mark, PosedStep
from ..errors import InputError
from ..formats.files import VERSION
from ..formats.numbers.formula import LONGEST
from .assignment import Assignment
from .handin import HandIn, read_handin
from .names import name_key
from .roster import MAX_STUDENTS

MAX_FILES = 4 * MAX_STUDENTS


@dataclass(frozen=True)
class Result:
    name: str
    marks: list[Mark]
    remark: str

    @property
    def score(self) -> int:
        return sum(mark.right for mark in self.marks)


@dataclass(frozen=True)
class Grades:
    """`problems` name the files that were not marked."""

    assignment: Assignment
    results: list[Result]
    missing: list[str]
    problems: list[str]

    def most_missed(self) -> list[tuple[int, Counter[str]]]:
        """For each question that was missed, by its place, how often each misconception showed."""
        tallies = [
            (
                place,
                Counter(
                    r.marks[place].misconception or "Another answer"
                    for r in self.results
                    if not r.marks[place].right
                ),
            )
            for place in range(self.assignment.count)
        ]
        return sorted((entry for entry in tallies if entry[1]), key=lambda entry: -entry[1].total())


def files_in(paths: Sequence[Path]) -> list[Path]:
    """The files named, and those in the folders named, at any depth. Hidden ones in folders are passed over."""

    def walk(path: Path) -> Iterator[Path]:
        if not path.is_dir():
            yield path
        for folder, inner, names in os.walk(path):
            inner[:] = sorted(name for name in inner if not name.startswith((".", "__MACOSX")))
            yield from (Path(folder, name) for name in sorted(names) if not name.startswith("."))

    files = list(islice((file for path in paths for file in walk(path)), MAX_FILES + 1))
    if len(files) > MAX_FILES:
        raise InputError(
            f"There are over {MAX_FILES:,} files, which is the limit. Name the folder of the hand-ins."
        )
    return list({os.path.realpath(file): file for file in files}.values())


def grade(
    files: Sequence[Path],
    roster: Sequence[str],
    task: Assignment | None,
    report: Callable[[str], None],
) -> Grades:
    """Without `task`, the assignment is the one that most hand-ins are for."""
    handins, problems = [], []
    for file in files:
        try:
            if not file.is_file():
                raise InputError(f"{file}: there is no such file. Check the path.")
            handins.append(read_handin(file))
        except InputError as error:
            problems.append(str(error))
    if handins:
        task = task or Counter(handin.assignment for handin in handins).most_common(1)[0][0]
    latest, repeated = dict[str, HandIn](), set[str]()
    for handin in sorted(handins, key=lambda handin: (handin.finished, handin.saved), reverse=True):
        if handin.assignment != task:
            code = handin.assignment.code
            problems.append(
                f"{handin.path}: is for another assignment. Mark it with --code {code}."
            )
        elif (kept := latest.setdefault(name_key(handin.name), handin)) is not handin:
            problems.append(
                f"{handin.path}: repeats {handin.name}'s hand-in. {kept.path} is marked."
            )
            repeated.add(name_key(handin.name))
    if not latest or task is None:
        raise InputError(
            "\n".join(
                [*problems[:20], "There is no hand-in to mark. Name the files that `quiz` wrote."]
            )
        )
    listed, results = {name_key(name): name for name in roster}, list[Result]()
    for key in [key for key in listed if key in latest] + sorted(latest.keys() - listed.keys()):
        report(f"Hand-in {len(results) + 1:,} of {len(latest):,}")
        handin = latest[key]
        questions = task.questions(handin.name)
        remarks = {
            "not on the roster": roster and key not in listed,
            "unfinished": not handin.finished,
            "handed in more than once": key in repeated,
            "numbers in the file differ": handin.parameters
            != [posed.parameters for posed in questions],
        }
        for number, (posed, typed) in enumerate(zip(questions, handin.answers, strict=True), 1):
            assert posed.answer is not None
            if echo(posed.answer, typed[: LONGEST + 1]).ambiguous:
                remarks[f"Q{number} has two readings"] = True
        marks = [
            _mark(posed, typed) for posed, typed in zip(questions, handin.answers, strict=True)
        ]
        results.append(
            Result(
                listed.get(key, handin.name),
                marks,
                "; ".join(r for r, holds in remarks.items() if holds),
            )
        )
    return Grades(
        task, results, [name for key, name in listed.items() if key not in latest], problems
    )


def _mark(posed: PosedStep, typed: str) -> Mark:
    assert posed.question is not None
    try:
        return posed.question.mark(typed[: LONGEST + 1])
    except InputError:
        return Mark(False, "", "Unreadable answer" if typed.strip() else "No answer")


def gradebook(grades: Grades, delimiter: str = ",") -> str:
    """CSV with whole numbers only, so that no decimal comma can upset it. Save it as utf-8-sig for Excel."""
    count, out, about = (
        grades.assignment.count,
        io.StringIO(),
        [_as_text(grades.assignment.code), VERSION],
    )
    writer = csv.writer(out, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(
        [
            "Name",
            "Score",
            "Out of",
            *(f"Q{number}" for number in range(1, count + 1)),
            "Remark",
            "Code",
            "Format",
        ]
    )
    for result in grades.results:
        writer.writerow(
            [
                _as_text(result.name),
                result.score,
                count,
                *(int(m.right) for m in result.marks),
                result.remark,
                *about,
            ]
        )
    writer.writerows(
        [_as_text(name), "", count, *[""] * count, "missing", *about] for name in grades.missing
    )
    return out.getvalue()


def _as_text(name: str) -> str:
    """A spreadsheet would read a leading = + - or @ as a formula, and 007 or 1/2 as a number or a date."""
    return (
        f"'{name}"
        if re.match(r"(?i)[=+\-@＝＋－＠#]|[\d\W]+(e\d+)?$|(true|false)$", name)
        else name
    )
