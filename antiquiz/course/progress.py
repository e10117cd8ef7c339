"""Which steps a learner has done, kept by name in the data folder."""

from collections.abc import Callable, Sequence

from ..errors import DiskError, InputError, NewerFormat
from ..formats.files import data_folder, read_record, set_aside, write_record
from .lesson import Lesson, Step

LOCK_SECONDS = 5


class Progress:
    """Trouble with the file never stops a lesson.

    Each kind of trouble goes to `warn` once, and progress is then kept until the program ends.
    """

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.path = data_folder() / "progress.json"
        self.done: set[str] = set()
        """The keys of the steps that are done."""
        self.last = ""
        """The key of the step that was done last."""
        self._unsaved: set[str] = set()
        self._warn = warn
        self._warned: set[str] = set()
        self._read()

    def count(self, lesson: Lesson) -> int:
        """How many of the lesson's steps are done."""
        return sum(step.key in self.done for step in lesson.steps)

    def resume_at(self, lesson: Lesson) -> int:
        """The index of the first step that is not done. A finished lesson starts again."""
        for index, step in enumerate(lesson.steps):
            if step.key not in self.done:
                return index
        return 0

    def next_lesson(self, course: Sequence[Lesson]) -> Lesson | None:
        """The first unfinished lesson, looking from the one last worked on and round again."""
        start = self._last_worked_on(course)
        for lesson in (*course[start:], *course[:start]):
            if self.count(lesson) < len(lesson.steps):
                return lesson
        return None

    def _last_worked_on(self, course: Sequence[Lesson]) -> int:
        for index, lesson in enumerate(course):
            if self.last.startswith(lesson.key + "/"):
                return index
        return 0

    def record(self, step: Step) -> None:
        """Note that this step is done."""
        self._unsaved.add(step.key)

        def add() -> None:
            self.done = self.done | self._unsaved
            self.last = step.key

        self._change(add)

    def reset(self, course: Sequence[Lesson]) -> None:
        """Forget this course only. Lessons from other folders keep their progress."""
        self._unsaved.clear()

        def remove() -> None:
            for lesson in course:
                self.done = self.done - {step.key for step in lesson.steps}
            self.last = ""

        self._change(remove)

    def _change(self, change: Callable[[], None]) -> None:
        """Read, change and write under a lock, so that two running copies lose nothing."""
        from filelock import FileLock  # here, to save start-up time

        change()  # at once, so that it holds even if the file cannot be reached
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(self.path.with_suffix(".lock"), timeout=LOCK_SECONDS):
                may_replace = self._read()
                change()  # again, on top of whatever another copy has saved
                if may_replace:
                    self._write()
        except (OSError, DiskError):
            remedy = "Set ANTIQUIZ_HOME to a folder of yours."
            self._warn_once(f"Progress cannot be saved in {self.path.parent}. {remedy}")

    def _write(self) -> None:
        write_record(self.path, "progress", {"last": self.last, "done": sorted(self.done)})
        self._unsaved.clear()

    def _read(self) -> bool:
        """Take what the file holds, and say whether the file may be replaced."""
        try:
            record = read_record(self.path, "progress")
        except InputError as error:
            return self._handle_unreadable(error)
        done = record.get("done")
        last = record.get("last")
        if not isinstance(done, list) or not isinstance(last, str):
            return self._set_damaged_aside()
        if not all(isinstance(key, str) for key in done):
            return self._set_damaged_aside()
        self.done = set(done)
        self.last = last
        return True

    def _handle_unreadable(self, error: InputError) -> bool:
        """Say whether the file may be replaced."""
        if isinstance(error.__cause__, FileNotFoundError | NotADirectoryError):
            return True  # there is no file yet
        if isinstance(error, NewerFormat) or isinstance(error.__cause__, OSError):
            result = "It is left alone, and new progress is not saved."
            self._warn_once(f"{self.path} {error} {result}")
            return False
        return self._set_damaged_aside()

    def _set_damaged_aside(self) -> bool:
        """Say whether the file could be moved out of the way."""
        kept = set_aside(self.path)
        result = f"It is kept as {kept}, and the course starts afresh."
        self._warn_once(f"Your progress file is damaged. {result}")
        return kept != self.path

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self._warn(message)
