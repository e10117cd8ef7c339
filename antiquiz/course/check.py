"""An author's check: in many draws each solution passes, and each listed wrong answer fails."""

import multiprocessing
import os
import re
import signal
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from pathlib import Path

from ..devices.backends import Simulator
from ..errors import InputError, located
from ..render.fences import MATRIX, split_at_fences
from .draws import numbers_only
from .exhibit import Exhibit, Rounds, Values
from .lesson import (
    KEYS,
    LESSON_KEYS,
    QUESTIONS,
    SETTING,
    Lesson,
    Step,
    lesson_files,
    load_opening,
    misnamed_lessons,
    read_lesson,
    read_lines,
)
from .question import PosedStep, Question, pose
from .visit import file_name, panels, streak

DRAWS = 100
DRAWS_SHOWN = 3
"""The exhibit is drawn for only the first few draws, since that takes longer."""
STEPS_WORTH_SHARING = 60
MOST_WORKERS = 4
# A command such as \frac.
LATEX = re.compile(r"\\[a-zA-Z]{2,}")
# A word and a colon after any mark or number of a list: • chance:, -within:, 1. tip:, - **draw:**
AFTER_A_MARK = re.compile(r"\s*\\?(?:[^\w\s`\"“(|*]|\*\s|\d+[.)])[\s*]*(?P<key>\w+)[\s*]*[:：]")
# A word and a formula with no mark at all, or with no colon: within: `2`, - within `2`
BEFORE_A_FORMULA = re.compile(r"(?:- +|(?=\w+:))(?P<key>\w+):? *`[^`]+`(?: \|.*)?$")
IMAGE = re.compile(r"!\[.*\][(\[]|<img\b", re.IGNORECASE)
CODE = re.compile(r"`[^`]*`")


@dataclass
class Findings:
    lessons: int = 0
    questions: int = 0
    problems: list[str] = field(default_factory=list)


def check(folder: Path | None = None) -> Findings:
    """Check the lessons in a folder, or else the shipped course."""
    findings = Findings()
    lessons: list[Lesson] = []
    paths = lesson_files(folder)
    findings.problems += misnamed_lessons(paths[0].parent)
    for path in paths:
        try:
            findings.problems += _lost_lines(path)
            lesson = read_lesson(path)
        except InputError as error:
            findings.problems.append(str(error))
            continue
        if any(lesson.key == earlier.key for earlier in lessons):
            clash = "another lesson has this name, so they would share progress"
            findings.problems.append(f"{path}:1: {clash}. Rename it.")
        lessons.append(lesson)

    if folder is None:
        lessons.append(load_opening())
    steps = [step for lesson in lessons for step in lesson.steps]
    findings.lessons = len(lessons)
    findings.questions = sum(1 for step in steps if step.first(*QUESTIONS))
    findings.problems += filter(None, _problems_of(steps))
    return findings


def _problems_of(steps: list[Step]) -> list[str]:
    """A whole course is shared among the processor's cores, which on two halves the wait."""
    if len(steps) < STEPS_WORTH_SHARING:
        return [_problem_of(step) for step in steps]
    workers = min(os.cpu_count() or 1, MOST_WORKERS)
    ignore_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_IGN)  # we end them ourselves
    with multiprocessing.get_context("spawn").Pool(workers, ignore_ctrl_c) as pool:
        return pool.map(_problem_of, steps, chunksize=8)


def _problem_of(step: Step) -> str:
    try:
        _check_step(step)
    except InputError as error:
        return str(error)
    return ""


def _lost_lines(path: Path) -> list[str]:
    """Lines that are read as plain text, although the author seems to have meant more."""
    problems = []
    lines, fenced = read_lines(path)
    for index, line in enumerate(lines):
        if index in fenced:
            continue
        place = f"{path}:{index + 1}"
        if IMAGE.search(CODE.sub("", line)):
            remedy = "Draw it with `- show:`, or say it in words."
            problems.append(f"{place}: a terminal cannot show an image. {remedy}")
        lookalike = AFTER_A_MARK.match(line) or BEFORE_A_FORMULA.match(line)
        key = lookalike["key"].lower() if lookalike else ""
        if key in (*KEYS, *LESSON_KEYS) and not SETTING.match(line):
            remedy = f"If it is a setting, start it with `- {key}:`, and otherwise reword it."
            problems.append(f"{place}: this line is read as text. {remedy}")
    return problems


def _check_step(step: Step) -> None:
    """Raises InputError at the step's first problem."""
    _require_no_latex(step)
    right_answers = set()
    for attempt, seed in different_draws(step):
        posed = pose(step, seed)
        if attempt < DRAWS_SHOWN:
            _check_show(posed)
        if posed.question:
            _check_question(posed, posed.question)
            right_answers.add(posed.question.model)
    file_name(step)  # refuses a `save:` that cannot work
    if streak(step) and len(right_answers) == 1:
        problem = "the right answer is the same in every draw, so `streak` proves nothing"
        raise InputError(f"{step.place}: {problem}. Draw numbers that change it.")


def different_draws(step: Step) -> Iterator[tuple[int, str]]:
    """The number and the seed of each attempt that draws new numbers, until none are left."""
    seen = []
    covered = Fraction(0)
    for attempt in range(DRAWS):
        seed = f"check/{attempt}"
        drawn = numbers_only(step, seed)
        if drawn.positions not in seen:
            seen.append(drawn.positions)
            covered += drawn.chance
            yield attempt, seed
        if covered == 1:
            return


def _require_no_latex(step: Step) -> None:
    """In code, a backslash is just a backslash."""
    for part, fence in split_at_fences(step.text):
        latex = LATEX.search(part)
        if latex and (fence is None or fence.language == MATRIX):
            problem = f"{latex[0]} looks like LaTeX, which a terminal cannot show"
            raise InputError(f"{step.place}: {problem}. Write it plainly.")


def _check_question(posed: PosedStep, question: Question) -> None:
    case = _case(posed)
    with located(posed.step.place):
        if not question.mark(question.model).right:
            remedy = "Check the formula and its kind."
            raise InputError(f"the solution, {question.model}, fails{case}. {remedy}")
        if not question.wrong:
            remedy = "List a `- wrong:` answer."
            raise InputError(f"nothing shows that the question can be failed. {remedy}")
    for wrong in question.wrong:
        with located(wrong.place):
            typed = question.answer.write(wrong.value)
            if question.mark(typed).right:
                remedy = "Draw other numbers, or narrow `within`."
                raise InputError(f"the wrong answer {typed} passes{case}. {remedy}")


def _case(posed: PosedStep) -> str:
    """Words that name the draw in a message, such as " with theta = 60.0"."""
    if not posed.parameters:
        return ""
    values = [f"{name} = {value}" for name, value in posed.parameters.items()]
    return " with " + ", ".join(values)


def _check_show(posed: PosedStep) -> None:
    setting = posed.step.first("show")
    if setting is None:
        return
    show = posed.show
    printable = False
    if isinstance(show, Rounds):
        with located(setting.place):
            Simulator(show.backend, 0).checked()
    elif isinstance(show, Exhibit):
        for values in _values_to_try(show):
            panels(posed, values)
        printable = show.printable
    if posed.step.first("homework") and not printable:
        problem = "homework is printed, so it can show only a still picture or table"
        raise InputError(f"{setting.place}: {problem}.")


def _values_to_try(show: Exhibit) -> list[Values]:
    """Where the dials start, and each at both its ends unless that takes long to draw."""
    to_try = [show.starts]
    if show.slow:
        return to_try
    for place, dial in enumerate(show.dials):
        for end in (dial.values[0], dial.values[-1]):
            values = list(show.starts)
            values[place] = end
            to_try.append(tuple(values))
    return to_try
