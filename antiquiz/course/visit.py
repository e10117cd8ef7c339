"""A learner going through one lesson. The app and plain mode both drive it."""

from rich.text import Text

from ..errors import InputError
from ..views.panels import BAD, GOOD, Panel
from .answers import Echo, Grid, Numeric, echo
from .exhibits import Exhibit
from .lesson import Lesson
from .progress import Progress
from .question import PosedStep, emphasised, pose


def panels(posed: PosedStep, dial: float = 0, typed: str = "") -> list[Panel]:
    """What stands beside the text. A table to fill shows what has been typed so far."""
    try:
        shown = posed.show.view(dial) if isinstance(posed.show, Exhibit) else []
    except (TypeError, ValueError, LookupError, AttributeError) as error:
        raise InputError(f"{posed.step.place}: its `show` cannot be drawn ({error}).") from None
    return [*shown, posed.answer.table(typed)] if isinstance(posed.answer, Grid) else shown


class LessonVisit:
    """While `open`, the step waits for an answer; after that `advance` moves on."""

    def __init__(self, lesson: Lesson, progress: Progress, seed: int) -> None:
        self.lesson, self.progress, self.seed = lesson, progress, seed
        self.index, self._attempt = progress.resume_at(lesson), 0
        self.finished = False
        self._begin()

    def _begin(self) -> None:
        self.posed = pose(self.lesson.steps[self.index], f"{self.seed}/{self._attempt}")
        self.open = self.posed.answer is not None
        self.again = False
        """The solution was shown, so the question comes back with fresh numbers."""
        self.feedback = Text()
        self.heard = Echo()
        self._tips = 0
        self.dial = self.posed.show.dial if isinstance(self.posed.show, Exhibit) else None
        self.value = self.dial.start if self.dial else 0.0

    @property
    def dial_answers(self) -> bool:
        """Whether an empty answer means "where the dial stands"."""
        answer = self.posed.answer
        return (
            bool(self.dial)
            and isinstance(answer, Numeric)
            and answer.kind in ("angle", "axis", "number")
        )

    def turn(self, stops: int) -> None:
        if self.dial:
            self.value = self.dial.turned(self.value, stops)
            if self.dial_answers and self.feedback.plain.startswith(
                "✗"
            ):  # it was about where the dial stood
                self.feedback = Text()

    def answer(self, typed: str, can_ask: bool = True) -> None:
        """Afterwards `heard` says what was read. Without `can_ask`, a usual reading will do."""
        posed = self.posed
        assert posed.answer is not None
        typed = typed.strip()
        if not typed and self.dial_answers:
            typed = f"{self.value:g}"
            can_ask = False
        self.heard = echo(posed.answer, typed) if typed else Echo()
        if self.heard.objection and can_ask:
            self.heard = Echo(objection=self.heard.objection)
            self.feedback = Text(self.heard.objection)
            return
        try:
            if not typed:
                raise InputError(f"Type {posed.answer.form}.")
            if posed.question is None:
                self.feedback = emphasised(posed.predictions[str(posed.answer.read(typed))])
                self._done()
                return
            mark = posed.question.mark(typed)
        except InputError as error:
            self.feedback = Text(str(error))
            return
        if self.dial and self.dial_answers and isinstance(given := posed.answer.read(typed), float):
            self.value = self.dial.nearest(given)
        lead = ("✓ Right. ", f"bold {GOOD}") if mark.right else ("✗ Not yet. ", f"bold {BAD}")
        self.feedback = Text.assemble(lead, emphasised(mark.reply))
        if mark.right:
            self._done()

    def _done(self) -> None:
        self.open = False
        self.progress.record(self.posed.step)

    def tip(self) -> None:
        """The next tip; after the last, the worked solution."""
        if not self.open or not (question := self.posed.question):
            return
        self._tips += 1
        if self._tips <= len(question.tips):
            lead, words = (
                f"Tip {self._tips} of {len(question.tips)}. ",
                question.tips[self._tips - 1],
            )
        else:
            lead, words = "Solution. ", question.solution
            self.open, self.again = False, bool(self.posed.parameters)
        self.feedback = Text.assemble((lead, "bold"), emphasised(words))

    def retry(self) -> None:
        before = self.posed.parameters
        for _ in range(50 if before else 1):
            self._attempt += 1
            self._begin()
            if self.posed.parameters != before:
                break

    def advance(self) -> None:
        if self.again:
            return self.retry()
        if self.posed.step.key not in self.progress.done:
            self._done()
        self.move(1)

    def move(self, by: int) -> None:
        """Go back, or skip ahead without the step counting as done."""
        self.finished = self.index + by >= len(self.lesson.steps)
        if not self.finished:
            self.index = max(self.index + by, 0)
            self._begin()
