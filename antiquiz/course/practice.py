"""The review and the final test. Each is a lesson that is put together from others' questions."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from rich.text import Text

from ..errors import InputError
from ..render.markdown import emphasised
from ..render.panels import BAD, FAINT, GOOD, Cell, Table
from ..render.phrases import counted, printable
from .draws import stable_hash
from .exhibit import still
from .lesson import Lesson, Step
from .progress import MISSED, WITH_TIPS, ReviewRecord
from .question import Mark, PosedStep, pose
from .visit import MOST_REDRAWS, LessonVisit, Ticks

MOST_IN_A_REVIEW = 8
WAS_RIGHT = "Right"


def _page(title: str) -> Step:
    """The place of a step that comes from no lesson."""
    return Step(title, title, "", (), title, Path())


def _posed_page(step: Step, text: str, table: Table | None = None) -> PosedStep:
    show = still(table) if table else None
    return PosedStep(step, {}, text, show, None, {})


def _is_sound(step: Step) -> bool:
    """A teacher's step may be broken. Its lesson says so, and here it must not block the others."""
    if ":" not in step.key:  # the shipped lessons are known to be sound
        return True
    try:
        pose(step, "")
    except InputError:
        return False
    return True


class Review(LessonVisit):
    """The questions that were missed, solved with tips or are due, after a page that says why."""

    def __init__(
        self, entry: Lesson, course: Sequence[Lesson], review: ReviewRecord, seed: int
    ) -> None:
        waiting = [step for step in review.waiting(course) if _is_sound(step)]
        if not waiting:
            raise InputError("Nothing to review. Questions come back here when they are due.")
        self._course = course
        self._later = len(waiting[MOST_IN_A_REVIEW:])
        questions = waiting[:MOST_IN_A_REVIEW]
        self._why = {step.key: printable(review.why(step) or WAS_RIGHT) for step in questions}
        self._old_numbers = {step.key: review.numbers(step) for step in questions}
        steps = (_page("What comes back"), *questions)
        super().__init__(replace(entry, steps=steps), Ticks(), review, seed)

    def _pose(self) -> PosedStep:
        if self.index == 0:
            return self._opening()
        posed = super()._pose()
        for _ in range(MOST_REDRAWS):
            if not posed.parameters or posed.parameters != self._old_numbers[posed.step.key]:
                break
            self._attempt += 1
            posed = super()._pose()
        return posed

    def _opening(self) -> PosedStep:
        numbered = enumerate(self._course, 1)
        numbers = {step.key: str(number) for number, lesson in numbered for step in lesson.steps}
        questions = self.lesson.steps[1:]
        rows = [[numbers[step.key], step.title, self._why[step.key]] for step in questions]
        table = Table("", ["lesson", "question", "last time"], rows, words=True)
        text = "Get a question right at once, with no tip, and it stays away longer each time."
        if self._later:
            text += f" {self._later} more will wait for the next one."
        return _posed_page(self.lesson.steps[0], text, table)

    def _reply(self, mark: Mark) -> Text:
        """A wrong answer is told its misconception, and a right one what it has overcome."""
        reply = super()._reply(mark)
        earlier = self._why[self.posed.step.key]
        if mark.misconception:
            return Text.assemble((f"{mark.misconception}. ", "bold"), reply)
        if mark.right and earlier not in (MISSED, WITH_TIPS, WAS_RIGHT):
            return Text.assemble(reply, (f" Last time: {earlier}.", FAINT))
        return reply


class FinalTest(LessonVisit):
    """One question from each lesson, shuffled and without its title. Each has one try."""

    gives_help = False

    def __init__(
        self, entry: Lesson, course: Sequence[Lesson], review: ReviewRecord, seed: int
    ) -> None:
        self._course = course
        self._lesson_of: dict[str, Lesson] = {}
        """The lesson of each question, by the question's key, in the course's order."""
        self._results: dict[str, bool] = {}
        questions = []
        for lesson in course:
            tested = [step for step in lesson.tested if _is_sound(step)]
            if tested:
                step = min(tested, key=lambda step: stable_hash(seed, step.key))
                self._lesson_of[step.key] = lesson
                questions.append(step)
        questions.sort(key=lambda step: stable_hash(seed, "order", step.key))

        steps = [_page("Before you start")]
        for number, step in enumerate(questions, 1):
            steps.append(replace(step, title=f"Question {number} of {len(questions)}"))
        steps.append(_page("What you can do"))
        super().__init__(replace(entry, steps=tuple(steps)), Ticks(), review, seed)

    def _pose(self) -> PosedStep:
        step = self.lesson.steps[self.index]
        if step is self.lesson.steps[0]:
            return _posed_page(step, self._rules())
        if step is self.lesson.steps[-1]:
            return self._summary(step)
        return super()._pose()

    def is_done(self, step: Step) -> bool:
        """A missed question gets no tick."""
        return super().is_done(step) and self._results.get(step.key, True)

    def _rules(self) -> str:
        questions = counted(len(self._lesson_of), "question")
        return (
            f"The test has {questions}, one from each lesson, in no order. You get one try at each "
            "and no tips. Have pencil and paper ready.\n\n"
            "You may skip a question. One that you miss goes into the review."
        )

    def _summary(self, step: Step) -> PosedStep:
        rows: list[list[Cell]] = []
        for key, lesson in self._lesson_of.items():
            number = self._course.index(lesson) + 1
            if key not in self._results:
                mark = Text("· skipped", FAINT)
            elif self._results[key]:
                mark = Text("✓ right", GOOD)
            else:
                mark = Text("✗ review", BAD)
            rows.append([f"{number:>2}", mark, emphasised(lesson.skill)])
        score = f"You got {sum(self._results.values())} of {len(self._lesson_of)} right."
        text = f"{score} Each question sampled one thing that you have learned to do:"
        return _posed_page(step, text, Table("", ["", "", ""], rows, words=True))

    def _take_mark(self, mark: Mark) -> None:
        super()._take_mark(mark)
        self._results[self.posed.step.key] = mark.right
        self.again = False
        self._finish_step()
        if self.index == len(self.lesson.steps) - 2:  # the learner may leave before the summary
            self._record_score()
        if self.posed.question and not mark.right:
            solution = emphasised(self.posed.question.solution)
            self._say(Text.assemble(("✗ No. ", f"bold {BAD}"), solution), wrong=True)

    def move(self, by: int) -> None:
        if by < 0:
            raise InputError("The test goes forwards only.")
        super().move(by)
        if self.index == len(self.lesson.steps) - 1:
            self._record_score()

    def _record_score(self) -> None:
        if self._results:  # paging through it is not taking it
            right = sum(self._results.values())
            self.review.record_test(self._course, right, len(self._lesson_of))
