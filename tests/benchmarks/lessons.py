"""`antiquiz check`, against a command that does little more than start."""

import shutil
import tempfile

from antiquiz.course.lesson import lesson_files
from tests.benchmarks.measure import ANTIQUIZ, median_of, process, report


def seconds(*arguments):
    return process(*ANTIQUIZ, *arguments).seconds


def run():
    start = median_of(5, lambda: seconds("solve", "trine"))

    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(lesson_files(None)[0], folder)
        one = median_of(3, lambda: seconds("check", folder))
    what = "checking one lesson, against `solve trine`"
    report(what, one / start, "×", at_most=4, detail=f"{one:.1f} s")

    whole = seconds("check")
    what = "checking the course and the puzzles, against `solve trine`"
    report(what, whole / start, "×", at_most=20, detail=f"{whole:.0f} s")
