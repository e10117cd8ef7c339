"""What a learner has in front of them: the course, their progress in it, and a match for free play."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from .lesson import Lesson
from .progress import Progress

if TYPE_CHECKING:
    from ..play.session import Session
    from .exhibits import Rounds
    from .visit import LessonVisit


@dataclass
class Learner:
    """The home screen needs no NumPy, so whatever does is made or imported when it is first wanted."""

    course: list[Lesson]
    progress: Progress
    start_session: Callable[[], "Session"]
    _visits: int = 0

    @cached_property
    def session(self) -> "Session":
        return self.start_session()

    def visit(self, lesson: Lesson) -> "LessonVisit":
        """Each visit to a lesson brings fresh numbers."""
        from .visit import LessonVisit

        self._visits += 1
        return LessonVisit(lesson, self.progress, self.session.seed + self._visits)

    def session_for(self, visit: "LessonVisit", rounds: "Rounds") -> "Session":
        """Rounds that a lesson sets on a device's model run on the learner's own device or deck, if they chose one."""
        from ..devices.backends import Simulator
        from ..play.session import Session

        seed, chosen = visit.seed * 100 + visit.index, self.session.backend
        noiseless = isinstance(chosen, Simulator) and chosen.source.backend == "simulator"
        backend = (
            Simulator(rounds.backend, seed)
            if noiseless or rounds.backend == "simulator"
            else chosen
        )
        return Session(rounds.choice, backend, seed, rounds.freedom, rounds.count)

    def farewell(self, lesson: Lesson) -> str:
        if skipped := len(lesson.steps) - self.progress.count(lesson):
            return (
                f"End of the lesson. You skipped {skipped} of its steps, which will wait for you."
            )
        following = self.progress.next_lesson(self.course)
        return "Lesson done! " + (
            f"Next: {following.title}." if following else "And that is the whole course."
        )
