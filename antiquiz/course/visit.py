"""A learner going through one lesson. The app and plain mode both drive it."""

from rich.text import Text

from ..errors import InputError
from ..views.panels import BAD, GOOD, Chart, Panel
from .answers import Answer, Echo, Numeric, StrategyTable, echo
from .lesson import Lesson
from .marking import Question
from .progress import Progress
from .question import PosedStep, emphasised, pose
from .shows import Dial, Exhibit
from .trace import Values, trace

RIGHT = "✓ Right. "
NOT_YET = "✗ Not yet. "
MOST_REDRAWS = 50
"""A list may have one entry only, so the search for other numbers has to stop."""


def panels(
    posed: PosedStep, values: Values = (), typed: str = "", turning: int | None = None
) -> list[Panel]:
    """What stands beside the text. A table to fill in shows what has been typed so far.

    `values` are those of the dials. Of several dials, the one in the place `turning` is marked.
    """
    shown: list[Panel] = []
    if isinstance(posed.show, Exhibit):
        try:
            shown += posed.show.panels(values, turning)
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
        self.taught: dict[int, Text] = {}
        """The worked solution of each step that was answered in this visit, by its index."""
        self._attempt = 0
        self._broken: set[int] = set()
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

        self.dials: tuple[Dial, ...] = ()
        self.values: Values = ()
        """Where each dial stands."""
        self.turning = 0
        """The place of the dial that is being turned."""
        show = self.posed.show
        if isinstance(show, Exhibit):
            self.dials = show.dials
            self.values = show.starts
        self._seen = {self.values}

    # The dials

    @property
    def dial(self) -> Dial | None:
        """The one that is being turned."""
        if not self.dials:
            return None
        return self.dials[self.turning]

    @property
    def value(self) -> float:
        """Where that dial stands."""
        if not self.dials:
            return 0.0
        return self.values[self.turning]

    @property
    def dial_answers(self) -> bool:
        """Whether an empty answer means "where the dial stands"."""
        answer = self.posed.answer
        if len(self.dials) != 1 or not isinstance(answer, Numeric):
            return False
        return answer.kind in ("angle", "axis", "number")

    def turn(self, stops: int) -> None:
        if self.dial:
            self.turn_to(self.dial.turned(self.value, stops))

    def turn_to(self, value: float) -> None:
        """Set the dial that is being turned to the stop that is nearest to this value."""
        if self.dial is None:
            return
        values = list(self.values)
        values[self.turning] = self.dial.nearest(value)
        self._stand_at(tuple(values))

    def turn_all_to(self, values: Values) -> None:
        if len(values) != len(self.dials):
            raise InputError(f"Give one value, or one for each of the {len(self.dials)} dials.")
        pairs = zip(self.dials, values, strict=True)
        self._stand_at(tuple(dial.nearest(value) for dial, value in pairs))

    def _stand_at(self, values: Values) -> None:
        self.values = values
        self._seen.add(values)
        if self.dial_answers and self.feedback.plain.startswith("✗"):
            self.feedback = Text()  # it was about where the dial stood before

    def next_dial(self, by: int = 1) -> None:
        if self.dials:
            self.turning = (self.turning + by) % len(self.dials)

    @property
    def can_drag(self) -> bool:
        """Whether the dials are angles on the picture."""
        return bool(self.dials) and all(dial.ends for dial in self.dials)

    def grab(self, degrees: float) -> None:
        """Start a drag, in degrees clockwise from the top: the nearest dial comes there."""
        if not self.can_drag:
            return
        pairs = zip(self.dials, self.values, strict=True)
        distances = [abs(dial.way_to(value, degrees)) for dial, value in pairs]
        self.turning = distances.index(min(distances))
        self.drag(degrees)

    def drag(self, degrees: float) -> None:
        if self.dial and self.can_drag:
            self.turn_to(self.dial.dragged(self.value, degrees))

    def trace(self) -> Chart | None:
        """The scores seen so far at this step, if its dials change a score."""
        show = self.posed.show
        if not isinstance(show, Exhibit) or show.scoring is None:
            return None
        return trace(show.scoring, self._seen, self.values, self.turning)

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
        if self.dial_answers:  # the dial follows a typed answer
            given = question.answer.read(typed)
            if isinstance(given, float):
                self.turn_to(given)
        reply = emphasised(mark.reply)
        if mark.right:
            self.feedback = Text.assemble((RIGHT, f"bold {GOOD}"), reply)
            self.taught[self.index] = reply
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
        """Go back, or skip ahead without the step counting as done.

        A teacher's step may fail to be posed. That is refused once, and passed over from then on.
        """
        target = self.index + by
        while target in self._broken:
            target += by
        self.finished = target >= len(self.lesson.steps)
        if self.finished:
            return
        before = self.index
        if target >= 0:
            self.index = target
        try:
            self._begin_step()
        except InputError:
            self._broken.add(target)
            self.index = before
            raise
