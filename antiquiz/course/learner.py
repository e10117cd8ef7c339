"""What a learner has at hand: the course, their progress and stars, and a session for play."""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path

from ..devices.backends import Simulator
from ..play.session import Session
from ..puzzles.stars import Stars
from ..render.phrases import counted
from ..views.outline import dots
from .drill import Drill
from .exhibit import Rounds
from .lesson import Lesson, find_lesson, load_course, load_opening, slug
from .practice import FinalTest, Review
from .progress import Progress, ReviewRecord
from .visit import LessonVisit, streak

# These two get their steps when they are opened.
REVIEW = Lesson("review", "Review", "What you missed, and what is due to come back.", ())
FINAL_TEST = Lesson(
    "test", "Final test", "A question from each lesson, and what you can now do.", ()
)


class Learner:
    """The session is started when it is first wanted, since the home screen needs none."""

    def __init__(
        self,
        lessons: Path | None,
        warn: Callable[[str], None],
        start_session: Callable[[], Session],
    ) -> None:
        """`lessons` is a teacher's folder, or None for the shipped course."""
        self.course = load_course(lessons)
        self.opening = None if lessons else load_opening()
        self.folder = lessons
        self.progress = Progress(warn)
        self.review = ReviewRecord(warn)
        self.stars = Stars(warn)
        self._start_session = start_session
        self._visits = 0
        self._last_visit: LessonVisit | None = None

    @cached_property
    def session(self) -> Session:
        return self._start_session()

    @property
    def lessons(self) -> list[Lesson]:
        """The course, after the opening if it has one."""
        return [self.opening, *self.course] if self.opening else self.course

    @cached_property
    def has_test(self) -> bool:
        return any(lesson.tested for lesson in self.course)

    def find(self, name: str) -> Lesson:
        """A lesson by its number or name, or else the review or the final test."""
        if self.opening and name.strip() in ("0", "00", "opening"):
            return self.opening
        extras = {"review": REVIEW}
        if slug(name) in ("test", "final-test") and self.has_test:
            extras[slug(name)] = FINAL_TEST
        if slug(name) not in extras:
            return find_lesson(self.course, name)
        for lesson in self.course:  # a teacher's lesson of such a name comes first
            file_name = lesson.key.rpartition(":")[2]
            if slug(name) in file_name or slug(name) in slug(lesson.title):
                return lesson
        return extras[slug(name)]

    def visit(self, lesson: Lesson) -> LessonVisit:
        """Each visit to a lesson brings fresh numbers."""
        self._visits += 1
        seed = self.session.seed + self._visits
        if lesson is REVIEW:
            self._last_visit = Review(lesson, self.course, self.review, seed)
        elif lesson is FINAL_TEST:
            self._last_visit = FinalTest(lesson, self.course, self.review, seed)
        else:
            self._last_visit = LessonVisit(lesson, self.progress, self.review, seed)
        return self._last_visit

    def next_up(self) -> Lesson | None:
        """The next lesson that is not done, and after the last one the test."""
        following = self.progress.next_lesson(self.course)
        if following is None and self.has_test and not self.review.test_score(self.course):
            return FINAL_TEST
        return following

    @property
    def is_new(self) -> bool:
        """Whether the opening is unfinished, and no step of the course itself is done."""
        if self.opening is None or self.progress.count(self.opening) == len(self.opening.steps):
            return False
        return not any(self.progress.count(lesson) for lesson in self.course)

    def lesson_at_hand(self, may_open: bool = True) -> Lesson:
        """The lesson that was left halfway just now, or else what comes next."""
        visit = self._last_visit
        if self.opening and may_open and self.is_new and visit is None:
            return self.opening
        following = self.next_up()
        if visit and visit.lesson.key != REVIEW.key and not (visit.finished and following):
            return FINAL_TEST if visit.lesson.key == FINAL_TEST.key else visit.lesson
        if following:
            return following
        return FINAL_TEST if self.has_test else self.course[0]

    def name_of(self, lesson: Lesson) -> str:
        """Such as "Lesson 3". Empty for the review and the test."""
        if lesson.key in (REVIEW.key, FINAL_TEST.key):
            return ""
        if lesson is self.opening:
            return "Lesson 0"
        return f"Lesson {self.course.index(lesson) + 1}"

    def place_of(self, visit: LessonVisit) -> str:
        """The lesson's number and title, and a dot for each of its steps."""
        lesson = visit.lesson
        steps = dots([visit.is_done(step) for step in lesson.steps], visit.index)
        name = self.name_of(lesson)
        if not name:
            return f"{lesson.title} · {steps}"
        return f"{name} · {lesson.title}  {steps}"

    def reset(self, lesson: Lesson | None = None) -> None:
        """Forget this lesson, the review or the test, or else all of them."""
        lessons = self.lessons
        if lesson is not None and lesson is not REVIEW:
            lessons = [lesson]
        if lesson is None or lesson.steps:
            self.progress.reset(lessons)
        self.review.clear([step for each in lessons for step in each.steps])
        if lesson is None or lesson is FINAL_TEST:
            self.review.forget_test(self.course)
        self._last_visit = None

    def session_for(self, visit: LessonVisit, rounds: Rounds) -> Drill:
        """If the step names a device's model, a backend that the learner chose takes its place."""
        seed = visit.seed_of_rounds
        backend = self.session.backend
        noiseless = isinstance(backend, Simulator) and backend.source.backend == "simulator"
        if noiseless or rounds.backend == "simulator":
            backend = Simulator(rounds.backend, seed)
        return Drill(rounds, backend, seed, streak(visit.posed.step))

    def farewell_after_visit(self) -> str:
        """Empty unless the last visit went on to the end of its lesson."""
        if self._last_visit and self._last_visit.finished:
            return self.farewell(self._last_visit.lesson)
        return ""

    def farewell(self, lesson: Lesson) -> str:
        """What to say at the end of a lesson, the review or the test."""
        if not self.name_of(lesson):
            return f"{lesson.title} done. {self.to_review() or 'Nothing waits in the review.'}"
        skipped = len(lesson.steps) - self.progress.count(lesson)
        if skipped:
            reminder = f"You skipped {skipped} of its steps, which will wait for you."
            return f"End of the lesson. {reminder}"
        following = self.next_up()
        if following:
            return f"Lesson done! Next: {following.title}."
        return "Lesson done! And that is the whole course."

    def to_review(self) -> str:
        """A sentence on how many questions wait in the review, if any do."""
        waiting = len(self.review.waiting(self.course))
        if not waiting:
            return ""
        return f"The review holds {counted(waiting, 'question')}."
