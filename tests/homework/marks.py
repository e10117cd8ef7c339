"""Grades with chosen scores, for the tests of the files that hold them."""

from antiquiz.course.question import Mark
from antiquiz.homework.assignment import assignment
from antiquiz.homework.grading import Grades, Result


def grades_of(scores, code="week3", remarks=None, why_missing=None):
    """A score of 3 has the first three questions right. None stands for a missing student."""
    task = assignment(code)
    results = []
    for name, score in scores.items():
        if score is not None:
            marks = [Mark(place < score, "", "") for place in range(task.count)]
            results.append(Result(name, task, [], [], marks, (remarks or {}).get(name, "")))
    missing = [name for name, score in scores.items() if score is None]
    return Grades(task, results, missing, [], why_missing or {})
