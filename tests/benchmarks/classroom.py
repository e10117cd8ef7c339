"""Assigning and marking, for 300 students and for 3,000."""

import tempfile
from pathlib import Path

from antiquiz.classroom.assignment import assignment
from antiquiz.classroom.handin import Quiz
from tests.benchmarks.measure import ANTIQUIZ, process, report


def seconds(students):
    with tempfile.TemporaryDirectory() as name:
        folder, task, names = (
            Path(name),
            assignment("week3"),
            [f"Student {n}" for n in range(students)],
        )
        (roster := folder / "class.csv").write_text("\n".join(["Name", *names]))
        for student in names:
            quiz = Quiz(task, student, folder / "in" / f"{student}.json")
            quiz.answers = [posed.question.model for posed in quiz.questions]
            quiz.answer(0, "1/2")
        assigning = process(
            *ANTIQUIZ, "assign", roster, "--code", "week3", "--out", folder / "out"
        )[0]
        return (
            assigning
            + process(
                *ANTIQUIZ, "grade", folder / "in", "--roster", roster, "--csv", folder / "m.csv"
            )[0]
        )


def run():
    few, many = seconds(300), seconds(3000)
    report(
        "3,000 students assigned and marked, against 300",
        many / few,
        "×",
        10,
        detail=f"{many:.0f} s, {few:.1f} s",
    )
