"""A learner going through one lesson. The app and plain mode both drive it."""

from rich.text import Text

from ..errors import InputError
from ..views.panels import BAD, GOOD, Panel
from .answers import Answer, Echo, Numeric, StrategyTable, echo
from .lesson import Lesson
from .marking import Question
from .progress import Progress
from .question import PosedStep, emphasised, pose
from .shows import Dial, Exhibit

RIGHT = "✓ Right. "
NOT_YET = "✗ Not yet. "
MOST_REDRAWS = 50
"""A list may have one entry only, so the search for other numbers has to stop."""


def panels(posed: PosedStep, dial: float = 0, typed: str = "") -> list[Panel]:
    """What stands beside the text. A table to fill in shows what has been typed so far."""
    shown: list[Panel] = []
    if isinstance(posed.show, Exhibit):
        try:
            shown += posed.show.view(dial)
        except (TypeError, ValueError, LookupError, AttributeError) as error:
            raise InputError(f"{posed.step.place}: its `show` cannot be drawn ({error}).") from None
    if isinstance(posed.answer, StrategyTable):
        shown.append(posed.answer.table(typed))
    return shown


class LessonVisit:
    """Where a learner is in a lesson, and what they have done at this step."""

    def __init__(self, lesson: Lesson, progress: Progress, seed: int) -> None:
        self.lesson = lesson
        self.progress = progress
        self.seed = seed
        self.index = progress.resume_at(lesson)
        self.finished = False
        self._attempt = 0
        self._begin_step()

    def _begin_step(self) -> None:
        self.posed = pose(self.lesson.steps[self.index], f"{self.seed}/{self._attempt}")
        self.open = self.posed.answer is not None
        """Whether the step waits for an answer. When it does not, `advance` moves on."""
        self.again = False
        """The solution was shown, so the question comes back with fresh numbers."""
        self.feedback = Text()
        self.heard = Echo()
        """What the last answer was read as."""
        self._tips_taken = 0

        self.dial: Dial | None = None
        self.value = 0.0
        """Where the dial stands."""
        show = self.posed.show
        if isinstance(show, Exhibit) and show.dial:
            self.dial = show.dial
            self.value = show.dial.start

    # The dial

    @property
    def dial_answers(self) -> bool:
        """Whether an empty answer means "where the dial stands"."""
        answer = self.posed.answer
        if self.dial is None or not isinstance(answer, Numeric):
            return False
        return answer.kind in ("angle", "axis", "number")

    def turn(self, stops: int) -> None:
        if self.dial is None:
            return
        self.value = self.dial.turned(self.value, stops)
        if self.dial_answers and self.feedback.plain.startswith("✗"):
            self.feedback = Text()  # it was about where the dial stood before

    # Answering

    def answer(self, typed: str, can_ask: bool = True) -> None:
        """Take an answer, and set `heard` and `feedback`.

        An answer with two readings is asked about. Where nobody can be asked, the first counts.
        """
        wanted = self.posed.answer
        assert wanted is not None
        typed = typed.strip()
        if not typed and self.dial_answers:
            typed = f"{self.value:g}"
            can_ask = False
        if not typed:
            self.heard = Echo()
            self.feedback = Text(f"Type {wanted.form}.")
            return

        self.heard = echo(wanted, typed)
        if self.heard.objection and can_ask:
            self.heard = Echo(objection=self.heard.objection)
            self.feedback = Text(self.heard.objection)
            return

        try:
            if self.posed.question:
                self._mark(self.posed.question, typed)
            else:
                self._reply_to_prediction(wanted, typed)
        except InputError as error:
            self.feedback = Text(str(error))

    def _mark(self, question: Question, typed: str) -> None:
        mark = question.mark(typed)
        if self.dial and self.dial_answers:  # the dial follows a typed answer
            given = question.answer.read(typed)
            if isinstance(given, float):
                self.value = self.dial.nearest(given)
        reply = emphasised(mark.reply)
        if mark.right:
            self.feedback = Text.assemble((RIGHT, f"bold {GOOD}"), reply)
            self._finish_step()
        else:
            self.feedback = Text.assemble((NOT_YET, f"bold {BAD}"), reply)

    def _reply_to_prediction(self, options: Answer, typed: str) -> None:
        prediction = str(options.read(typed))
        self.feedback = emphasised(self.posed.predictions[prediction])
        self._finish_step()

    def _finish_step(self) -> None:
        self.open = False
        self.progress.record(self.posed.step)

    def tip(self) -> None:
        """Show the next tip, or after the last one the worked solution."""
        question = self.posed.question
        if not self.open or question is None:
            return
        if self._tips_taken < len(question.tips):
            words = question.tips[self._tips_taken]
            self._tips_taken += 1
            lead = f"Tip {self._tips_taken} of {len(question.tips)}. "
        else:
            words = question.solution
            lead = "Solution. "
            self.open = False
            self.again = bool(self.posed.parameters)
        self.feedback = Text.assemble((lead, "bold"), emphasised(words))

    # Moving on

    def retry(self) -> None:
        """Pose this step again, with other numbers if it draws any."""
        before = self.posed.parameters
        for _ in range(MOST_REDRAWS):
            self._attempt += 1
            self._begin_step()
            if not before or self.posed.parameters != before:
                return

    def advance(self) -> None:
        """Count the step as done and go to the next, unless its question has to come back."""
        if self.again:
            self.retry()
            return
        if self.posed.step.key not in self.progress.done:
            self._finish_step()
        self.move(1)

    def move(self, by: int) -> None:
        """Go back, or skip ahead without the step counting as done."""
        self.finished = self.index + by >= len(self.lesson.steps)
        if not self.finished:
            self.index = max(self.index + by, 0)
            self._begin_step()
