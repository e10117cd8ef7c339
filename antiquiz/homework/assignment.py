"""An assignment's code picks its questions. The code and a student's name pick their numbers.

Both depend only on hashes of that text, so every machine and every later release poses the same
questions. For that reason the questions come in sets, and a released set never changes.
"""

import re
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import chain, zip_longest
from pathlib import Path

from ..core.lookup import plain
from ..course.draws import numbers_only, stable_hash
from ..course.exhibit import Exhibit
from ..course.lesson import HOMEWORK_SETS, QUESTIONS, Step, load_course, read_lesson
from ..course.question import PosedStep, pose
from ..errors import InputError, require_range
from ..files.folders import shipped_lessons
from ..files.reading import read_text
from ..formulas.typed import parse_count
from .names import name_key

NEWEST_SET = len(HOMEWORK_SETS) + 1
"""It has no folder yet: its questions are the steps that the course marks with its number."""
USUAL_LESSONS = (1, 2, 3, 4, 5)


@dataclass(frozen=True, eq=False)
class Bank:
    """The questions that homework is drawn from: a shipped set, or a teacher's own lessons."""

    by_lesson: list[list[Step]]
    usual_lessons: tuple[int, ...]
    """What an assignment covers unless it says otherwise."""
    number: int = 1
    """Of the shipped set."""
    folder: Path | None = None
    """Of a teacher's own lessons."""
    on_the_opening: list[Step] = field(default_factory=list)
    """The questions on lesson 0."""

    def questions_on(self, lesson: int) -> list[Step]:
        return [self.on_the_opening, *self.by_lesson][lesson]

    def reaches(self, lessons: tuple[int, ...]) -> bool:
        """Whether the course had all these lessons when this set was made."""
        first = 0 if self.on_the_opening else 1
        return first <= min(lessons) and max(lessons) <= len(self.by_lesson)

    @cached_property
    def lesson_numbers(self) -> dict[str, int]:
        """The lesson of each question, by the key of its step."""
        numbered = enumerate([self.on_the_opening, *self.by_lesson])
        return {step.key: number for number, steps in numbered for step in steps}

    def available(self, lessons: tuple[int, ...]) -> int:
        """How many questions these lessons have."""
        return sum(len(self.questions_on(number)) for number in lessons)


@cache
def shipped_bank(number: int) -> Bank:
    """An earlier set has a folder of its own, so that the lessons are free to change."""
    if number == NEWEST_SET:
        by_lesson = []
        for lesson in load_course():
            by_lesson.append([step for step in lesson.steps if _homework_set(step) == str(number)])
        opening = read_lesson(shipped_lessons() / "opening" / "homework.md")
        return Bank(by_lesson, USUAL_LESSONS, number, on_the_opening=list(opening.steps))
    course = load_course(shipped_lessons() / HOMEWORK_SETS[number - 1])
    by_lesson = [list(lesson.steps) for lesson in course]
    return Bank(by_lesson, USUAL_LESSONS, number)


def own_bank(folder: Path) -> Bank:
    """The steps that are marked `homework:`, or if none is, each question that can be printed."""
    course = load_course(folder)
    any_marked = any(_homework_set(step) for lesson in course for step in lesson.steps)
    by_lesson = []
    for lesson in course:
        steps = [step for step in lesson.steps if step.first(*QUESTIONS)]
        if any_marked:
            steps = [step for step in steps if _homework_set(step)]
        by_lesson.append([_without_folder(step) for step in steps if _can_be_printed(step)])

    keys = [step.key for steps in by_lesson for step in steps]
    if not keys:
        remedy = "A question must show at most a still picture or table."
        raise InputError(f"{folder} holds no question that can be printed. {remedy}")
    if len(set(keys)) < len(keys):
        raise InputError(f"Two lessons in {folder} have the same name. Rename one of the files.")
    return Bank(by_lesson, tuple(range(1, len(course) + 1)), folder=folder)


def _homework_set(step: Step) -> str:
    setting = step.first("homework")
    return setting.value if setting else ""


def _can_be_printed(step: Step) -> bool:
    show = pose(step, "").show
    if not isinstance(show, Exhibit) or show.printable:
        return True
    if _homework_set(step):
        problem = "homework is printed, so it can show only a still picture or table"
        raise InputError(f"{step.place}: {problem}.")
    return False


def _without_folder(step: Step) -> Step:
    """Numbers follow from a step's key, and a student's copy of the folder may have any name."""
    return replace(step, key=step.key.split(":", 1)[-1])


# The assignment and its code

USUAL_COUNT = 8
GAME = (
    "In the game a qubit holds one of four equally likely states, +a, -a, +b and -b, with an angle "
    "θ between +a and +b on the Bloch circle. You measure it, then a hint rules out k wrong "
    "answers at random, and you guess. In the standard measurement a coin picks axis a or b; in "
    "the anticipative one, axis m or n. ν is the best guess."
)
ON_THE_GAME = range(1, 17)
"""The lessons whose questions take GAME as known. The others bring games of their own."""
HOW_TO_ANSWER = "Give chances to three decimals, or as fractions or formulas."

# A code in lower case, such as week3, week3@2 or week3@2.l1-3+6.q5.
ASSIGNMENT_CODE = re.compile(
    r"(?P<name>\w[\w.-]{0,39}?)"
    r"(?:@(?P<set>\d{1,9}))?"
    r"(?:\.l(?P<lessons>[\d+-]+))?"
    r"(?:\.q(?P<count>\d+))?"
)
# One lesson or a run of them, such as 6 or 1-3.
LESSON_RUN = re.compile(r"(?P<first>\d{1,9})(?:-(?P<last>\d{1,9}))?")
# The hyphen of a run, with any spaces around it, and what may stand between two runs.
SPACED_HYPHEN = re.compile(r" *- *")
BETWEEN_RUNS = re.compile(r"[,+ ]+")


@dataclass(frozen=True)
class Assignment:
    name: str
    lessons: tuple[int, ...]
    count: int
    """The number of questions."""
    bank: Bank
    _posed: dict[tuple[object, ...], PosedStep] = field(
        default_factory=dict, compare=False, repr=False
    )
    """Questions by their step and their numbers. This halves the time to mark 300 students."""

    @property
    def code(self) -> str:
        """The name, and whatever differs from the defaults: `week3`, `week3@2.L1-3+6.Q5`."""
        code = self.name
        if self.bank.number != 1:
            code += f"@{self.bank.number}"
        if self.lessons != self.bank.usual_lessons:
            code += ".L" + _as_runs(self.lessons)
        if self.count != min(USUAL_COUNT, self.bank.available(self.lessons)):
            code += f".Q{self.count}"
        return code

    @cached_property
    def steps(self) -> list[Step]:
        """The steps that are asked, in the course's order.

        The code shuffles each lesson's steps, and then the lessons. One step is taken from each
        lesson in turn until there are enough.
        """
        by_lesson = [self.bank.questions_on(number) for number in self.lessons]
        shuffled = []
        for steps in filter(None, by_lesson):
            shuffled.append(sorted(steps, key=lambda step: stable_hash(self.code, step.key)))
        shuffled.sort(key=lambda steps: stable_hash(self.code, "lesson", steps[0].key))

        in_turn = []
        for one_from_each in zip_longest(*shuffled):
            in_turn += [step.key for step in one_from_each if step is not None]
        chosen = in_turn[: self.count]
        return [step for step in chain(*by_lesson) if step.key in chosen]

    @cached_property
    def fingerprint(self) -> str:
        """Changes when a teacher's own questions do. Empty for shipped ones, which never do.

        Tips, replies and solutions are left out, since no mark depends on them.
        """
        folder = self.bank.folder
        if folder is None:
            return ""
        words = []
        for step in self.steps:
            words += [step.key, " ".join(step.text.split())]
            for setting in step.all(*QUESTIONS, "draw", "let", "show", "among", "accept", "within"):
                words.append(f"{setting.key}: {''.join(setting.value.split())}")
            for setting in step.all("wrong"):  # a near miss can stop two decimals from passing
                words.append("".join(setting.value.partition("|")[0].split()))
        for game_file in sorted(folder.glob("*.toml")):
            if any(game_file.name in word for word in words):
                words.append("".join(read_text(game_file).split()))
        return f"{stable_hash(*words):016x}"

    @property
    def introduction(self) -> str:
        """What a student needs to know before the first question."""
        if self.needs_the_game:
            return f"{GAME} {HOW_TO_ANSWER}"
        return HOW_TO_ANSWER

    @property
    def needs_the_game(self) -> bool:
        """A teacher's own questions stand alone."""
        return self.bank.folder is None and any(lesson in ON_THE_GAME for lesson in self.lessons)

    def seed(self, student: str) -> str:
        return f"{self.code}/{name_key(student)}"

    def question(self, step: Step, student: str) -> PosedStep:
        seed = self.seed(student)
        variant = (step.key, *numbers_only(step, seed).parameters.values())
        if variant not in self._posed:
            self._posed[variant] = pose(step, seed)
        return self._posed[variant]

    def questions(self, student: str) -> list[PosedStep]:
        return [self.question(step, student) for step in self.steps]


def assignment(
    code: str, cover: str | None = None, questions: str | None = None, own: Bank | None = None
) -> Assignment:
    """The assignment with this code. `cover` and `questions` replace what the code says.

    `own` holds a teacher's own questions, in place of the shipped ones.

    >>> assignment("Week 3", cover="1-3, 6", questions="5").code
    'week3.L1-3+6.Q5'
    >>> assignment("week9", cover="11-13").code  # the first set ends at lesson 10
    'week9@2.L11-13'
    """
    without_spaces = "".join(plain(code).split())
    parts = ASSIGNMENT_CODE.fullmatch(without_spaces)
    if not parts:
        remedy = "Use up to 40 letters, digits, dots or hyphens, like week3 or week3@3."
        raise InputError(f"{code!r:.60} is not a code. {remedy}")
    if own and parts["set"]:
        raise InputError("An @ names a set of the shipped questions. Leave it out with --lessons.")

    typed_lessons = cover or parts["lessons"]
    if typed_lessons:
        course_length = len((own or shipped_bank(NEWEST_SET)).by_lesson)
        lessons = _parse_lessons(typed_lessons, 1 if own else 0, course_length)
    else:
        lessons = own.usual_lessons if own else USUAL_LESSONS

    bank = own or _shipped_bank_for(parts["set"], lessons)
    available = bank.available(lessons)
    if not available:
        raise InputError("These lessons have no question for homework. Cover others.")
    usual_count = min(USUAL_COUNT, available)
    typed_count = questions or parts["count"] or str(usual_count)
    count = parse_count(typed_count, "For these lessons the number of questions", 1, available)
    return _cached_assignment(parts["name"], lessons, count, bank)


_cached_assignment = lru_cache(maxsize=16)(Assignment)
"""A class's hand-ins all get the same object, so each question is picked and posed only once."""


def _shipped_bank_for(typed: str | None, lessons: tuple[int, ...]) -> Bank:
    """The set that the code names, or else the first that has all of these lessons."""
    numbers = range(1, NEWEST_SET + 1)
    fitting = next(number for number in numbers if shipped_bank(number).reaches(lessons))
    if typed is None:
        return shipped_bank(fitting)
    number = require_range("The set of questions after the @", int(typed), 1, NEWEST_SET)
    bank = shipped_bank(number)
    if number < fitting:
        missing = next(lesson for lesson in lessons if not bank.reaches((lesson,)))
        raise InputError(f"Set {number} has no questions on lesson {missing}. Use @{fitting}.")
    return bank


def _parse_lessons(text: str, lowest: int, highest: int) -> tuple[int, ...]:
    """The lessons 1, 2, 3 and 6, from "1-3, 6" or "1-3+6"."""
    runs = SPACED_HYPHEN.sub("-", plain(text))
    numbers: set[int] = set()
    for run in BETWEEN_RUNS.split(runs):
        ends = LESSON_RUN.fullmatch(run)
        if not ends:
            raise InputError(f"{text!r:.60} is not a list of lessons. Type it like 1-5 or 1,3,6.")
        first = int(ends["first"])
        last = int(ends["last"] or first)
        require_range("A lesson", first, lowest, highest)
        require_range("A lesson", last, lowest, highest)
        numbers.update(range(min(first, last), max(first, last) + 1))
    return tuple(sorted(numbers))


def _as_runs(lessons: tuple[int, ...]) -> str:
    """The text "1-3+6", from the lessons 1, 2, 3 and 6."""
    firsts = [number for number in lessons if number - 1 not in lessons]
    lasts = [number for number in lessons if number + 1 not in lessons]
    runs = []
    for first, last in zip(firsts, lasts, strict=True):
        if first == last:
            runs.append(str(first))
        else:
            runs.append(f"{first}-{last}")
    return "+".join(runs)


# The short check in a sheet's command, which catches a mistyped code or name.
#
# It has a part for the code and one for the name, and with a teacher's own lessons one for those.
# Printed sheets carry it, so it must never change. It is no secret, and proves nothing.

# No 0, 1, i, l or o, which are easily misread.
SIGNS = "23456789abcdefghjkmnpqrstuvwxyz"
PART_LENGTH = 3


def check_for(task: Assignment, name: str) -> str:
    """The check on this student's sheet.

    >>> len(check_for(assignment("week3"), "Marie Curie"))
    7
    """
    parts = [_part("code", task.code), _part("name", name_key(name))]
    if task.fingerprint:
        parts.append(_part("lessons", task.fingerprint))
    return "-".join(parts)


def _part(*words: str) -> str:
    number = stable_hash(*words)
    part = ""
    for _ in range(PART_LENGTH):
        number, place = divmod(number, len(SIGNS))
        part += SIGNS[place]
    return part


def _parts_of(check: str) -> list[str]:
    """Case, spaces and hyphens do not matter."""
    signs = "".join(sign for sign in check.lower() if sign.isalnum())
    if len(signs) not in (2 * PART_LENGTH, 3 * PART_LENGTH) or not set(signs) <= set(SIGNS):
        raise InputError(f"{check!r:.30} is not a check. Copy it from your sheet, like k7q-x2m.")
    return [signs[start : start + PART_LENGTH] for start in range(0, len(signs), PART_LENGTH)]


def is_for_own_lessons(check: str) -> bool:
    return len(_parts_of(check)) == 3


def fits_code(check: str, task: Assignment) -> bool:
    return _parts_of(check)[0] == _part("code", task.code)


def fits_name(check: str, name: str) -> bool:
    return _parts_of(check)[1] == _part("name", name_key(name))


def lessons_differ(check: str, task: Assignment) -> bool:
    return _parts_of(check)[2:] != _parts_of(check_for(task, "anyone"))[2:]


def require_check(check: str, task: Assignment, name: str) -> None:
    """Refuse a code, a name or lessons that would give other questions than the sheet has."""
    faults = []
    if not fits_code(check, task):
        faults.append(f'the code "{task.code}"')
    if not fits_name(check, name):
        faults.append(f'the name "{name}"')
    if faults:
        raise InputError(
            f"The check does not fit {' or '.join(faults)}, so one of them is mistyped. "
            "Type the code, the name and the check exactly as they are on your sheet, with every "
            "accent and hyphen. Any other spelling gives other questions."
        )
    if task.fingerprint and not is_for_own_lessons(check):
        raise InputError("Your sheet is from antiquiz's own lessons. Leave --lessons out.")
    if lessons_differ(check, task):
        remedy = "Ask your teacher for them, or fill in the sheet in a browser."
        raise InputError(f"These are not the lessons that your sheet was made from. {remedy}")
