"""An author's check: over many draws, every solution passes and every listed wrong answer fails."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ..devices.backends import Simulator
from ..errors import InputError, located
from .exhibits import Exhibit, Rounds
from .lesson import QUESTIONS, Step, lesson_files, read_lesson
from .question import PosedStep, pose
from .visit import panels

DRAWS = 100


@dataclass
class Findings:
    lessons: int = 0
    questions: int = 0
    problems: list[str] = field(default_factory=list)


def check(folder: Path | None = None) -> Findings:
    findings, keys = Findings(), set()
    for path in lesson_files(folder):
        try:
            lesson = read_lesson(path)
        except InputError as error:
            findings.problems.append(str(error))
            continue
        if lesson.key in keys:
            findings.problems.append(
                f"{path}:1: another lesson has this name, so they would share progress. Rename it."
            )
        keys.add(lesson.key)
        findings.lessons += 1
        for step in lesson.steps:
            findings.questions += bool(step.first(*QUESTIONS))
            try:
                _check_step(step)
            except InputError as error:
                findings.problems.append(str(error))
    return findings


def _check_step(step: Step) -> None:
    """Stops at the step's first problem."""
    if latex := re.search(r"\\[a-zA-Z]{2,}", step.text):
        raise InputError(
            f"{step.place}: {latex[0]} looks like LaTeX, which a terminal cannot show. Write it plainly."
        )
    for attempt in range(DRAWS if step.first("draw") else 1):
        posed = pose(step, f"check/{attempt}")
        if attempt < 3 and (shown := step.first("show")):
            _check_show(posed, shown.place)
        if not (question := posed.question):
            continue
        drawn = ", ".join(f"{name} = {value}" for name, value in posed.parameters.items())
        case = f" with {drawn}" if drawn else ""
        with located(step.place):
            if not question.mark(question.model).right:
                raise InputError(
                    f"the solution, {question.model}, fails{case}. Check the formula and its kind."
                )
            if not question.wrong:
                raise InputError(
                    "nothing shows that the question can be failed. List a `- wrong:` answer."
                )
        for wrong in question.wrong:
            with located(wrong.place):
                if question.mark(typed := question.answer.write(wrong.value)).right:
                    raise InputError(
                        f"the wrong answer {typed} passes{case}. Draw other numbers, or narrow `within`."
                    )


def _check_show(posed: PosedStep, place: str) -> None:
    show = posed.show
    if isinstance(show, Rounds):
        with located(place):
            Simulator(show.backend, 0).checked()
    elif isinstance(show, Exhibit) and not show.slow:
        panels(posed, show.dial.start if show.dial else 0)
    if posed.step.first("homework") and not (
        isinstance(show, Exhibit) and not show.slow and not show.dial
    ):
        raise InputError(
            f"{place}: homework is printed, so it can show only a still picture or table."
        )
