"""Which steps a learner has done, kept by name in the data folder."""

from collections.abc import Callable, Sequence

from ..errors import DiskError, InputError, NewerFormat
from ..formats.files import data_folder, read_record, set_aside, write_record
from .lesson import Lesson, Step


class Progress:
    """Trouble with the file never stops a lesson: it goes to `warn`, once, and progress lasts until exit."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.path = data_folder() / "progress.json"
        self.done: set[str] = set()
        self.last = ""
        self._warn, self._warned = warn, set[str]()
        self._unsaved: set[str] = set()
        self._read()

    def count(self, lesson: Lesson) -> int:
        return sum(step.key in self.done for step in lesson.steps)

    def resume_at(self, lesson: Lesson) -> int:
        """The first step not done; in a finished lesson, the start."""
        return next((i for i, step in enumerate(lesson.steps) if step.key not in self.done), 0)

    def next_lesson(self, course: Sequence[Lesson]) -> Lesson | None:
        """The lesson last worked on, or else the first unfinished one after it."""
        at = next(
            (i for i, lesson in enumerate(course) if self.last.startswith(lesson.key + "/")), 0
        )
        return next(
            (one for one in (*course[at:], *course[:at]) if self.count(one) < len(one.steps)), None
        )

    def record(self, step: Step) -> None:
        self._unsaved.add(step.key)

        def add() -> None:
            self.done, self.last = self.done | self._unsaved, step.key

        self._change(add)

    def reset(self, course: Sequence[Lesson]) -> None:
        """Forget this course only; lessons from other folders keep their progress."""
        self._unsaved.clear()

        def remove() -> None:
            self.done, self.last = (
                self.done - {step.key for lesson in course for step in lesson.steps},
                "",
            )

        self._change(remove)

    def _change(self, change: Callable[[], None]) -> None:
        """Read, change and write under a lock, so that two running copies lose nothing of each other's."""
        from filelock import FileLock

        change()
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(self.path.with_suffix(".lock"), timeout=5):
                writable = self._read()
                change()
                if writable:
                    write_record(
                        self.path, "progress", {"last": self.last, "done": sorted(self.done)}
                    )
                    self._unsaved.clear()
        except (OSError, DiskError):
            self._tell(
                f"Progress cannot be saved in {self.path.parent}. Set ANTIQUIZ_HOME to a folder of yours."
            )

    def _read(self) -> bool:
        """Whether the file may be replaced."""
        try:
            record = read_record(self.path, "progress")
            done, last = record.get("done"), record.get("last")
            if not isinstance(done, list) or not all(isinstance(key, str) for key in (*done, last)):
                raise InputError("is damaged.")
            self.done, self.last = set(done), str(last)
        except InputError as error:
            if isinstance(error.__cause__, FileNotFoundError | NotADirectoryError):
                return True
            if isinstance(error, NewerFormat) or isinstance(error.__cause__, OSError):
                self._tell(f"{self.path} {error} It is left alone, and new progress is not saved.")
                return False
            kept = set_aside(self.path)
            self._tell(
                f"Your progress file is damaged. It is kept as {kept}, and the course starts afresh."
            )
            return kept != self.path
        return True

    def _tell(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self._warn(message)
