"""What the data folder keeps of a learner's course: steps done, the review and the test's score.

Steps are kept by their keys, so lessons can be renumbered and steps moved.
"""

import json
import math
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, Self, TypeGuard

from ..files.folders import shipped_lessons
from ..files.records import Store
from .lesson import QUESTIONS, Lesson, Step

MISSED = "Missed"
WITH_TIPS = "Solved with tips"
FIRST_WAIT = 2
"""The days until a question that was answered rightly comes back."""
WAIT_GROWS_BY = 3


def today() -> int:
    """The number of the day, counted from 1 January of the year 1."""
    return date.today().toordinal()


def _finished_in_earlier_releases(done: set[str]) -> list[str]:
    """The keys of the shipped lessons that these steps finished, as some release had them."""
    listing = (shipped_lessons() / "earlier-steps.json").read_text(encoding="utf-8")
    return [
        lesson
        for lesson, steps in json.loads(listing)
        if all(f"{lesson}/{step}" in done for step in steps)
    ]


class Progress(Store):
    """The steps that are done."""

    kind = "progress"
    afresh = "the course starts afresh"

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.done: set[str] = set()
        """The keys of the steps that are done."""
        self.last = ""
        """The key of the step that was done last."""
        self._finished: set[str] = set()
        """The keys of the lessons that were finished when they had other steps."""
        super().__init__(warn)

    def is_done(self, step: Step) -> bool:
        """Under its title of today or an earlier one, or because its lesson was finished."""
        lesson_key = step.key.partition("/")[0]
        return lesson_key in self._finished or not self.done.isdisjoint(step.keys)

    def count(self, lesson: Lesson) -> int:
        """How many of the lesson's steps are done."""
        return sum(self.is_done(step) for step in lesson.steps)

    def resume_at(self, lesson: Lesson) -> int:
        """The index of the first step that is not done. A finished lesson starts again."""
        for index, step in enumerate(lesson.steps):
            if not self.is_done(step):
                return index
        return 0

    def next_lesson(self, course: Sequence[Lesson]) -> Lesson | None:
        """The first unfinished lesson, looking from the one last worked on and round again."""
        start = self._last_worked_on(course)
        for ahead in range(len(course)):
            lesson = course[(start + ahead) % len(course)]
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

        def add() -> None:
            self.done = self.done | {step.key}
            self.last = step.key

        self._change(add)

    def reset(self, course: Sequence[Lesson]) -> None:
        """Forget this course only. Lessons from other folders keep their progress."""

        def remove() -> None:
            for lesson in course:
                self._finished = self._finished - {lesson.key}
                self.done = {key for key in self.done if not key.startswith(lesson.key + "/")}
            self.last = ""

        self._change(remove)

    def _add(self, other: Self) -> None:
        self.done = self.done | other.done
        self._finished = self._finished | other._finished
        self.last = self.last or other.last

    def _take(self, record: dict[str, Any]) -> bool:
        done = record.get("done")
        last = record.get("last")
        finished = record.get("finished", [])
        if not _is_keys(done) or not _is_keys(finished) or not isinstance(last, str):
            return False
        self.done = set(done)
        self.last = last
        if "finished" not in record:
            finished = _finished_in_earlier_releases(self.done)
        self._finished = set(finished)
        return True

    def _content(self) -> dict[str, Any]:
        return {"last": self.last, "done": sorted(self.done), "finished": sorted(self._finished)}


class ReviewRecord(Store):
    """The questions that a learner should see again, and their score in the final test."""

    kind = "review"
    afresh = "the review starts empty"

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._questions: dict[str, dict[str, Any]] = {}
        """For the key of a step, `why` it was missed, and the `numbers` that it had.

        After a right answer `why` is empty, and it is `due` on a day, after a `wait` in days.
        """
        self._tests: dict[str, list[int]] = {}
        """The questions right and asked in the last test, by the course's first lesson."""
        super().__init__(warn)

    def why(self, step: Step) -> str:
        """The misconception, or else MISSED or WITH_TIPS. Empty if the step was not missed."""
        return str(self._entry(step).get("why", ""))

    def numbers(self, step: Step) -> dict[str, Any] | None:
        """The values that were drawn when the question was last answered."""
        return self._entry(step).get("numbers")

    def _entry(self, step: Step) -> dict[str, Any]:
        for key in step.keys:
            if key in self._questions:
                return self._questions[key]
        return {}

    def waiting(self, course: Sequence[Lesson]) -> list[Step]:
        """The questions that were missed, in the course's order, and then those that are due."""
        steps = [step for lesson in course for step in lesson.steps if step.first(*QUESTIONS)]
        missed = [step for step in steps if self.why(step)]
        due = [step for step in steps if self._entry(step).get("due", math.inf) <= today()]
        return missed + sorted(due, key=lambda step: self._entry(step)["due"])

    def note(self, step: Step, why: str, numbers: dict[str, Any]) -> None:
        """A misconception that is known is not replaced by a reason that names none."""

        def add() -> None:
            reason = why
            if why in (MISSED, WITH_TIPS):
                reason = self.why(step) or why
            self._questions[step.key] = {"why": reason, "numbers": numbers}

        self._change(add)

    def note_right(self, step: Step, numbers: dict[str, Any]) -> None:
        """Let the question come back after a longer wait. An answer before its day changes none."""
        entry = self._entry(step)
        if entry.get("due", 0) > today():
            return
        wait = max(FIRST_WAIT, WAIT_GROWS_BY * entry.get("wait", 0))
        later = {"why": "", "numbers": numbers, "wait": wait, "due": today() + wait}
        self._change(lambda: self._questions.update({step.key: later}))

    def clear(self, steps: Sequence[Step]) -> None:
        def remove() -> None:
            for step in steps:
                for key in step.keys:
                    self._questions.pop(key, None)

        if any(self._entry(step) for step in steps):
            self._change(remove)

    def test_score(self, course: Sequence[Lesson]) -> str:
        """Such as "14 of 16". Empty if the test has not been taken."""
        if course[0].key not in self._tests:
            return ""
        right, asked = self._tests[course[0].key]
        return f"{right} of {asked}"

    def record_test(self, course: Sequence[Lesson], right: int, asked: int) -> None:
        self._change(lambda: self._tests.update({course[0].key: [right, asked]}))

    def forget_test(self, course: Sequence[Lesson]) -> None:
        def remove() -> None:
            self._tests.pop(course[0].key, None)

        if self.test_score(course):
            self._change(remove)

    def _add(self, other: Self) -> None:
        """A question comes back on the earlier of its two days, and the better test counts."""
        for key, theirs in other._questions.items():
            ours = self._questions.get(key, theirs)
            self._questions[key] = min(ours, theirs, key=lambda entry: entry.get("due", 0))
        for key, score in other._tests.items():
            self._tests[key] = max(score, self._tests.get(key, score))

    def _take(self, record: dict[str, Any]) -> bool:
        questions = record.get("questions")
        tests = record.get("tests")
        if not isinstance(questions, dict) or not all(map(_is_entry, questions.values())):
            return False
        if not isinstance(tests, dict) or not all(map(_is_score, tests.values())):
            return False
        self._questions = questions
        self._tests = tests
        return True

    def _content(self) -> dict[str, Any]:
        return {"questions": self._questions, "tests": self._tests}


def _is_keys(keys: object) -> TypeGuard[list[str]]:
    return isinstance(keys, list) and all(isinstance(key, str) for key in keys)


def _is_entry(entry: object) -> bool:
    if not isinstance(entry, dict):
        return False
    if not all(isinstance(entry.get(name, 0), int) for name in ("wait", "due")):
        return False
    return isinstance(entry.get("why"), str) and isinstance(entry.get("numbers"), dict)


def _is_score(entry: object) -> bool:
    if not isinstance(entry, list) or len(entry) != 2:
        return False
    return all(isinstance(number, int) for number in entry)
