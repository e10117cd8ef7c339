"""What a learner has at hand: the course, their progress and stars, and a session for play."""

from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ..play.puzzles.stars import Stars
from ..views.outline import dots
from .lesson import Lesson, ShippedCourse, load_course
from .progress import Progress

if TYPE_CHECKING:
    from ..devices.backends import Backend
    from ..play.session import Session
    from .shows import Rounds
    from .visit import LessonVisit


class Learner:
    """The home screen opens without NumPy. Whatever needs it is made when it is first wanted."""

    def __init__(
        self,
        lessons: Path | None,
        warn: Callable[[str], None],
        start_session: Callable[[], "Session"],
    ) -> None:
        """`lessons` is a teacher's folder, or None for the shipped course."""
        self.course: Sequence[Lesson] = load_course(lessons) if lessons else ShippedCourse()
        self.progress = Progress(warn)
        self.stars = Stars(warn)
        self._start_session = start_session
        self._visits = 0
        self._last_visit: LessonVisit | None = None

    @cached_property
    def session(self) -> "Session":
        return self._start_session()

    def visit(self, lesson: Lesson) -> "LessonVisit":
        """Each visit to a lesson brings fresh numbers."""
        from .visit import LessonVisit  # here, to save start-up time

        self._visits += 1
        self._last_visit = LessonVisit(lesson, self.progress, self.session.seed + self._visits)
        return self._last_visit

    def lesson_at_hand(self) -> Lesson:
        """The lesson that was left halfway just now, or else the next one that is not done."""
        visit = self._last_visit
        following = self.progress.next_lesson(self.course)
        if visit and not (visit.finished and following):
            return visit.lesson
        return following or self.course[0]

    def steps_done(self, lesson: Lesson) -> list[bool]:
        return [step.key in self.progress.done for step in lesson.steps]

    def place_of(self, visit: "LessonVisit") -> str:
        """The lesson's number and title, and a dot for each of its steps."""
        number = self.course.index(visit.lesson) + 1
        steps = dots(self.steps_done(visit.lesson), visit.index)
        return f"Lesson {number} · {visit.lesson.title}  {steps}"

    def reset(self) -> None:
        self.progress.reset(self.course)
        self._last_visit = None

    def session_for(self, visit: "LessonVisit", rounds: "Rounds") -> "Session":
        """A session for the rounds that a step sets."""
        from ..play.session import Session  # here, to save start-up time

        seed = visit.seed * 100 + visit.index
        backend = self._backend_for(rounds, seed)
        return Session(rounds.choice, backend, seed, rounds.freedom, rounds.count)

    def _backend_for(self, rounds: "Rounds", seed: int) -> "Backend":
        """If the step names a device's model, a backend that the learner chose takes its place."""
        from ..devices.backends import Simulator  # here, to save start-up time

        chosen = self.session.backend
        noiseless = isinstance(chosen, Simulator) and chosen.source.backend == "simulator"
        if noiseless or rounds.backend == "simulator":
            return Simulator(rounds.backend, seed)
        return chosen

    def farewell_after_visit(self) -> str:
        """Empty unless the last visit went on to the end of its lesson."""
        if self._last_visit and self._last_visit.finished:
            return self.farewell(self._last_visit.lesson)
        return ""

    def farewell(self, lesson: Lesson) -> str:
        """What to say at the end of a lesson."""
        skipped = len(lesson.steps) - self.progress.count(lesson)
        if skipped:
            reminder = f"You skipped {skipped} of its steps, which will wait for you."
            return f"End of the lesson. {reminder}"
        following = self.progress.next_lesson(self.course)
        if following:
            return f"Lesson done! Next: {following.title}."
        return "Lesson done! And that is the whole course."
