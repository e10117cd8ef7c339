"""From the roster to feedback, for 300 students and for 3,000."""

import shutil
import tempfile
from pathlib import Path

from antiquiz.homework.assignment import assignment
from antiquiz.homework.handin import Quiz
from tests.benchmarks.measure import ANTIQUIZ, process, report

CODE = "week3"


def write_handins(names, folder):
    homework = assignment(CODE)
    for name in names:
        quiz = Quiz(homework, name, folder / f"{name}.json")
        quiz.answers = [posed.question.model for posed in quiz.questions]
        quiz.answer(0, "1/2")  # this saves all the answers


def seconds_for(students):
    names = [f"Student {number}" for number in range(students)]
    with tempfile.TemporaryDirectory() as folder:
        roster = Path(folder, "class.csv")
        handins = Path(folder, "handins")
        sheets = Path(folder, "sheets")
        marks = Path(folder, "marks.csv")
        rows = [f"{name},{1000 + number}," for number, name in enumerate(names)]
        roster.write_text("\n".join(["Name,ID,Week 3", *rows]), encoding="utf-8")
        write_handins(names, handins)
        assigning = process(*ANTIQUIZ, "assign", roster, "--code", CODE, "--out", sheets)
        download = shutil.make_archive(str(handins), "zip", handins)
        outputs = ("--into", "Week 3", "--csv", marks, "--feedback", Path(folder, "feedback"))
        marking = process(*ANTIQUIZ, "grade", download, "--roster", roster, *outputs)
    return assigning.seconds + marking.seconds


def run():
    few = seconds_for(300)
    many = seconds_for(3000)
    what = "3,000 students from roster to feedback, against 300"
    report(what, many / few, "×", at_most=10, detail=f"{many:.0f} s, {few:.1f} s")
