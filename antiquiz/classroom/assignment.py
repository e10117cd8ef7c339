"""An assignment is its code. The code picks the questions, and with a name it picks their numbers.

Both follow from hashes of text alone, so every machine and every later release poses the same questions.
"""

import re
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import chain, zip_longest

from ..checks.labels import plain
from ..course.lesson import Step, load_course
from ..course.question import PosedStep, draw, pose, stable_hash
from ..errors import InputError, require_range
from ..formats.numbers.typed import parse_count
from .names import name_key

LESSONS = (1, 2, 3, 4, 5)
QUESTIONS = 8
GAME = (
    "In the game a qubit holds one of four equally likely states, +a, -a, +b and -b, with an angle θ between +a and "
    "+b on the Bloch circle. You measure it, then a hint rules out k wrong answers at random, and you guess. In the "
    "standard measurement a coin picks axis a or b; in the anticipative one, axis m or n. ν is the best guess. "
    "Give chances to three decimals, or as fractions or formulas."
)


@cache
def _pools() -> list[list[Step]]:
    """Each lesson's steps marked `homework: 1`. That set is closed: another would change released assignments."""
    return [
        [step for step in lesson.steps if any(s.value == "1" for s in step.all("homework"))]
        for lesson in load_course()
    ]


@dataclass(frozen=True)
class Assignment:
    name: str
    lessons: tuple[int, ...]
    count: int
    _posed: dict[tuple[object, ...], PosedStep] = field(
        default_factory=dict, compare=False, repr=False
    )

    @property
    def code(self) -> str:
        """The name, and whatever differs from the defaults: `week3`, or `week3.L1-3+6.Q5`."""
        starts = [n for n in self.lessons if n - 1 not in self.lessons]
        ends = [n for n in self.lessons if n + 1 not in self.lessons]
        spans = "+".join(f"{a}-{b}" if a < b else str(a) for a, b in zip(starts, ends, strict=True))
        usual = self.count == min(QUESTIONS, _available(self.lessons))
        return (
            self.name + f".L{spans}" * (self.lessons != LESSONS) + f".Q{self.count}" * (not usual)
        )

    @cached_property
    def steps(self) -> list[Step]:
        """Taken from the lessons in turn, and asked in the course's order."""
        pools = [_pools()[number - 1] for number in self.lessons]
        shuffled = [
            sorted(pool, key=lambda step: stable_hash(self.code, step.key)) for pool in pools
        ]
        shuffled.sort(key=lambda pool: stable_hash(self.code, "lesson", pool[0].key))
        chosen = [step.key for step in chain(*zip_longest(*shuffled)) if step][: self.count]
        return [step for step in chain(*pools) if step.key in chosen]

    def questions(self, student: str) -> list[PosedStep]:
        seed = f"{self.code}/{name_key(student)}"
        cases = [(step.key, *draw(step, seed)[0].values()) for step in self.steps]
        for step, case in zip(self.steps, cases, strict=True):
            if case not in self._posed:  # in a large class, most cases come up again
                self._posed[case] = pose(step, seed)
        return [self._posed[case] for case in cases]


def _available(lessons: tuple[int, ...]) -> int:
    return sum(len(_pools()[number - 1]) for number in lessons)


def assignment(code: str, cover: str | None = None, questions: str | None = None) -> Assignment:
    """`cover` and `questions` replace what the code says.

    >>> assignment("Week 3", cover="1-3, 6", questions="5").code
    'week3.L1-3+6.Q5'
    """
    found = re.fullmatch(
        r"(\w[\w.-]{0,39}?)(?:\.l([\d+-]+))?(?:\.q(\d+))?", "".join(plain(code).split())
    )
    if not found:
        raise InputError(
            f"{code!r:.60} is not a code. Use up to 40 letters, digits, dots or hyphens, like week3."
        )
    lessons = _lessons(cover or found[2]) if cover or found[2] else LESSONS
    most = _available(lessons)
    wanted = questions or found[3] or str(min(QUESTIONS, most))
    return Assignment(
        found[1], lessons, parse_count(wanted, "For these lessons the number of questions", 1, most)
    )


def _lessons(text: str) -> tuple[int, ...]:
    numbers: set[int] = set()
    for span in re.split(r"[,+ ]+", re.sub(r" *- *", "-", plain(text))):
        if not (found := re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", span)):
            raise InputError(f"{text!r:.60} is not a list of lessons. Type it like 1-5 or 1,3,6.")
        first, last = sorted(
            require_range("A lesson", int(n or found[1]), 1, len(_pools())) for n in found.groups()
        )
        numbers.update(range(first, last + 1))
    return tuple(sorted(numbers))
