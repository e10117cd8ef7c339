"""A learner going through one lesson. The app and plain mode both drive it."""

import re
from itertools import count
from pathlib import Path

from rich.text import Text

from ..errors import InputError, located
from ..files.keeper import Keeper
from ..files.writing import write_text
from ..formulas.readings import quoted
from ..formulas.tokens import LONGEST
from ..formulas.typed import parse_count
from ..render.markdown import emphasised
from ..render.panels import BAD, FAINT, GOOD, Panel
from .answers import Answer, Echo, Numeric, StrategyTable, echo
from .exhibit import Exhibit, Turning, Values
from .lesson import Lesson, Step
from .progress import MISSED, WITH_TIPS, Progress, ReviewRecord
from .question import Mark, PosedStep, Question, pose

RIGHT = "✓ Right. "
NOT_YET = "✗ Not yet. "
MOST_REDRAWS = 50
"""A list may have one entry only, so the search for other numbers has to stop."""
LONGEST_STREAK = 5
# A name with one suffix and no folder, such as trine.py.
FILE_NAME = re.compile(r"\w[\w-]{0,59}\.\w{1,9}")


def streak(step: Step) -> int:
    """How many right answers in a row make up for a wrong one. With 0 the learner tries again."""
    setting = step.first("streak")
    if setting is None:
        return 0
    with located(setting.place):
        return parse_count(setting.value.strip("`"), "`streak`", 1, LONGEST_STREAK)


def file_name(step: Step) -> str:
    """The name that the step's `save:` gives. Empty if it has no such setting."""
    setting = step.first("save")
    if setting is None:
        return ""
    name = setting.value.strip("`")
    if not FILE_NAME.fullmatch(name):
        raise InputError(f"{setting.place}: `save` takes a file's name with no folder, like a.py.")
    if not step.code:
        raise InputError(f"{setting.place}: there is no code to save. Put some between ``` lines.")
    return name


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


class Ticks:
    """Takes the place of `Progress` in a visit that starts afresh and leaves the lessons alone."""

    def __init__(self) -> None:
        self._done: set[str] = set()

    def resume_at(self, lesson: Lesson) -> int:
        return 0

    def is_done(self, step: Step) -> bool:
        return step.key in self._done

    def record(self, step: Step) -> None:
        self._done.add(step.key)


class LessonVisit(Turning):
    """Where a learner is in a lesson, and what they have done at this step."""

    gives_help = True
    """Whether there are tips, and new numbers on request."""

    def __init__(
        self, lesson: Lesson, progress: Progress | Ticks, review: ReviewRecord, seed: int
    ) -> None:
        self.lesson = lesson
        self.progress = progress
        self.review = review
        self.seed = seed
        self.index = progress.resume_at(lesson)
        self.finished = False
        self.taught: dict[int, Text] = {}
        """The worked solution of each step that was answered in this visit, by its index."""
        self._attempt = 0
        self._broken: set[int] = set()
        self._owed: dict[int, int] = {}
        """For each step with a wrong answer or a tip, the right answers still to give."""
        self._begin_step()

    # What a review or a test does differently

    def _pose(self) -> PosedStep:
        return pose(self.lesson.steps[self.index], f"{self.seed}/{self._attempt}")

    def is_done(self, step: Step) -> bool:
        return self.progress.is_done(step)

    def _reply(self, mark: Mark) -> Text:
        return emphasised(mark.reply)

    # The step at hand

    def _begin_step(self) -> None:
        posed = self._pose()
        self._streak = streak(posed.step)
        self.saves_as = file_name(posed.step)
        """The file that the step's code can be saved as, if there is one."""
        self.posed = posed
        self.open = self.posed.answer is not None
        """Whether the step waits for an answer. When it does not, `advance` moves on."""
        self.again = False
        """Whether the question comes back with fresh numbers before the step is done."""
        self._say(Text())
        self.heard = Echo()
        """What the last answer was read as."""
        self.how_read = ""
        """The same with what was typed, where a misreading could be behind the mark."""
        self._tips_taken = 0
        self._correction = Text()
        """What stays in sight when the question comes back after a miss."""
        self._right_before = ""
        """The right answer just given, which must not be right again when it comes back."""

        self._take_dials(posed.show)

    def _say(self, feedback: Text, wrong: bool = False) -> None:
        self.feedback = feedback
        self._said_wrong = wrong

    @property
    def seed_of_rounds(self) -> int:
        """Each step that is played has rounds of its own."""
        return self.seed * 100 + self.index

    @property
    def dial_answers(self) -> bool:
        """Whether an empty answer means "where the dial stands"."""
        answer = self.posed.answer
        if len(self.dials) != 1 or not isinstance(answer, Numeric):
            return False
        return answer.kind in ("angle", "axis", "number")

    def _stand_at(self, values: Values) -> None:
        super()._stand_at(values)
        if self.dial_answers and self._said_wrong:
            self._say(Text())  # it was about where the dial stood before
            self.how_read = ""

    # Answering

    def answer(self, typed: str, can_ask: bool = True) -> None:
        """Take an answer, and set `heard` and `feedback`.

        An answer with two readings is asked about. Where nobody can be asked, the first counts.
        """
        wanted = self.posed.answer
        assert wanted is not None
        typed = typed.strip()
        self.how_read = ""
        if not typed and self.dial_answers:
            typed = f"{self.value:g}"
            can_ask = False
        if not typed:
            self.heard = Echo()
            self._say(Text(f"Type {wanted.form}."))
            return

        self.heard = echo(wanted, typed)
        if self.heard.objection and can_ask:
            self.heard = Echo(objection=self.heard.objection)
            self._say(Text(self.heard.objection))
            return

        try:
            if self.posed.question:
                self._mark(self.posed.question, typed)
            else:
                self._reply_to_prediction(wanted, typed)
        except InputError as error:
            self._say(Text(str(error)))

    def _mark(self, question: Question, typed: str) -> None:
        mark = question.mark(typed)
        if self.dial_answers and mark.value is not None:  # the dial follows a typed answer
            self.turn_to(mark.value)
        if mark.read_as:
            self.how_read = f"You typed {quoted(typed, LONGEST)}. Read as {mark.read_as}"
        self._right_before = typed if mark.right else ""
        self._take_mark(mark)

    def _take_mark(self, mark: Mark) -> None:
        if mark.right:
            self._say(Text.assemble((RIGHT, f"bold {GOOD}"), self._reply(mark)))
            self._take_right_answer(mark)
            return
        self._say(Text.assemble((NOT_YET, f"bold {BAD}"), self._reply(mark)), wrong=True)
        if not self.dial_answers:  # trying a dial's values is what the step asks for
            self._note_for_review(mark.misconception or MISSED)
        if self._streak:
            assert self.posed.question is not None
            solution = emphasised(self.posed.question.solution)
            self._correction = Text.assemble("Last time: ", self._reply(mark), style=FAINT)
            self._say(Text.assemble(self.feedback, (" Solution. ", "bold"), solution), wrong=True)
            self._owed[self.index] = self._streak
            self._come_back()

    def _take_right_answer(self, mark: Mark) -> None:
        at_once = self.index not in self._owed  # and with no tip
        if at_once and self.dial_answers:  # what a dial has found is nothing to remember
            self.review.clear([self.posed.step])
        elif at_once:
            self.review.note_right(self.posed.step, self.posed.parameters)
        elif self.owed:
            self._owed[self.index] -= 1
        if self.owed:
            self._come_back()
        else:
            self.taught[self.index] = emphasised(mark.reply)
            self._finish_step()

    @property
    def owed(self) -> int:
        """The right answers in a row that this step still wants, after a wrong one."""
        return self._owed.get(self.index, 0)

    @property
    def still_owed(self) -> str:
        """The same as a sentence."""
        if self.owed == 1:
            return "Get one more right to go on."
        return f"Get {self.owed} right in a row to go on."

    def _note_for_review(self, why: str) -> None:
        self._owed.setdefault(self.index, 0)
        self.review.note(self.posed.step, why, self.posed.parameters)

    def _come_back(self) -> None:
        self.open = False
        self.again = True
        self._attempt += 1  # so that going back and forth brings other numbers too

    def _reply_to_prediction(self, options: Answer, typed: str) -> None:
        prediction = str(options.read(typed))
        self._say(emphasised(self.posed.predictions[prediction]))
        self._finish_step()

    def _finish_step(self) -> None:
        self.open = False
        self.progress.record(self.posed.step)

    @property
    def can_help(self) -> bool:
        """Whether a tip or the solution can be asked for now."""
        return self.open and self.posed.question is not None and self.gives_help

    @property
    def has_another_tip(self) -> bool:
        question = self.posed.question
        return question is not None and self._tips_taken < len(question.tips)

    def tip(self) -> None:
        """Show the next tip, or after the last one the worked solution."""
        if not self.can_help:
            return
        question = self.posed.question
        assert question is not None
        self._note_for_review(WITH_TIPS)
        if self.has_another_tip:
            words = question.tips[self._tips_taken]
            self._tips_taken += 1
            lead = f"Tip {self._tips_taken} of {len(question.tips)}. "
        else:
            words = question.solution
            lead = "Solution. "
            self.open = False
            if self.posed.parameters:
                self._come_back()
        self._say(Text.assemble((lead, "bold"), emphasised(words)))

    def save(self) -> None:
        """Write the step's code to a file, and set `feedback` to where it is."""
        if not self.saves_as:
            raise InputError("This step has no code to save.")
        path = _save_code(self.posed.step.code, Path(self.saves_as).absolute())
        words = Text.assemble(("Saved", f"bold {GOOD}"), f" as {Keeper.current.place(path)}")
        if path.suffix == ".py":
            words.append(f"\nRun it {Keeper.current.python()} {path.name}")
        self._say(words)

    # Moving on

    def retry(self) -> None:
        """Pose this step again, with other numbers if it draws any."""
        if not self.gives_help:
            raise InputError("In the test each question comes once.")
        before = self.posed.parameters
        correction = self._correction
        right_before = self._right_before if self.again else ""
        for _ in range(MOST_REDRAWS):
            self._attempt += 1
            self._begin_step()
            if not before or (self.posed.parameters != before and not self._is_right(right_before)):
                break
        self._say(correction)

    def _is_right(self, typed: str) -> bool:
        question = self.posed.question
        try:
            return bool(typed and question and question.mark(typed).right)
        except InputError:  # the choices have changed with the numbers
            return False

    def advance(self) -> None:
        """Count the step as done and go to the next, unless its question has to come back."""
        if self.again:
            self.retry()
            return
        if not self.is_done(self.posed.step):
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


def _save_code(code: str, wanted: Path) -> Path:
    """A file that is there stays: the new one gets a number."""
    code = code.rstrip("\n") + "\n"
    path = wanted
    numbers = count(2)
    while path.exists() or path.is_symlink():
        if _holds(path, code):
            Keeper.current.keep(path)
            return path
        path = wanted.with_stem(f"{wanted.stem}-{next(numbers)}")
    write_text(path, code)
    return path


def _holds(path: Path, code: str) -> bool:
    content = code.encode()
    try:
        return path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False
