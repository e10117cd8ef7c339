"""What a learner has at hand: the course, their progress in it, and a session for free play."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from .lesson import Lesson
from .progress import Progress

if TYPE_CHECKING:
    from ..devices.backends import Backend
    from ..play.session import Session
    from .shows import Rounds
    from .visit import LessonVisit


@dataclass
class Learner:
    """The home screen opens without NumPy. Whatever needs it is made when it is first wanted."""

    course: list[Lesson]
    progress: Progress
    start_session: Callable[[], "Session"]
    _visits: int = 0

    @cached_property
    def session(self) -> "Session":
        return self.start_session()

    def visit(self, lesson: Lesson) -> "LessonVisit":
        """Each visit to a lesson brings fresh numbers."""
        from .visit import LessonVisit  # here, to save start-up time

        self._visits += 1
        return LessonVisit(lesson, self.progress, self.session.seed + self._visits)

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
