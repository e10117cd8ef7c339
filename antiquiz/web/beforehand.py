"""What the lessons need Qiskit for is done while the site is built, and labelled so."""

import sys
import textwrap
from functools import cache
from importlib.metadata import version
from tempfile import TemporaryDirectory

from ..course.check import different_draws
from ..course.drawings import DRAWINGS
from ..course.lesson import Lesson, load_course
from ..course.question import pose
from ..course.visit import panels
from .archives import Files
from .fetch import run


def _when() -> str:
    return f"when this site was built, with Qiskit {version('qiskit')}"


def drawn_circuits(course: list[Lesson]) -> dict[str, str]:
    """Show each step that has a circuit, in the draws that `check` tries, and keep the drawings."""
    DRAWINGS.clear()
    for lesson in course:
        for step in lesson.steps:
            if any("circuit" in show.value for show in step.all("show")):
                for _, seed in different_draws(step):
                    panels(pose(step, seed))

    label = textwrap.fill(f"Drawn {_when()}.", width=34)
    return {key: f"{drawing}\n{label}" for key, drawing in DRAWINGS.items()}


def with_results(files: Files) -> Files:
    """Below each of the course's Qiskit programs, the lessons get what it printed.

    A teacher's own programs are never run, since a lesson is only data.
    """
    programs = [
        step.code for lesson in load_course() for step in lesson.steps if step.first("save")
    ]
    changed = dict(files)
    for program in (program for program in programs if "from qiskit" in program):
        fence = f"{program.rstrip()}\n```\n".encode()
        for name, data in changed.items():
            if name.endswith(".md") and fence in data:
                changed[name] = data.replace(fence, fence + _result(program).encode())
    return changed


@cache
def _result(program: str) -> str:
    with TemporaryDirectory() as scratch:
        failure = "A program of the lesson on circuits failed. Install antiquiz again."
        printed = run([sys.executable, "-c", program], failure, scratch)
    label = f"A browser has no Qiskit. The program printed this {_when()}:"
    return f"\n{label}\n\n```\n{printed}```\n"
