"""Marking hand-ins. The questions are drawn again from each code and name."""

import math
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction

from ..course.question import Mark, PosedStep
from ..errors import InputError
from ..files.shell import argument
from ..plain.terminal import STATUS
from ..render.phrases import listed
from .assignment import Assignment
from .handin import HandIn, clipped
from .handins.collect import Collected
from .handins.uploaders import CANVAS_LATE
from .matching import ClassList, path_parts
from .names import name_key
from .roster.roster import Student

UNREADABLE = "Unreadable answer"
NO_ANSWER = "No answer"
MISSING = "missing"
STRANGER = "not on the roster"

MOST_PROBLEMS_NAMED = 20
MOST_SUGGESTED = 3
MOST_SHEETS_TRIED = 2000
"""For all the names that are not on the roster together."""
WORD_OR_NUMBER = re.compile(r"[^\W\d_]+|\d+")


@dataclass(frozen=True)
class Result:
    """One student's marks, and what the teacher should know of the hand-in."""

    name: str
    """As on the roster, if the student is on it."""
    assignment: Assignment
    """The class's, unless the student mistyped its code and answered the questions of that."""
    questions: list[PosedStep]
    """With the numbers that were marked."""
    answers: list[str]
    marks: list[Mark]
    remark: str
    unconfirmed: bool = False
    """The name probably means a student on the roster, whose sheet may give other marks."""
    lessons_changed: bool = False
    """A teacher's own questions are not what they were when the student got them."""

    @property
    def score(self) -> int:
        return sum(mark.right for mark in self.marks)


@dataclass(frozen=True)
class Grades:
    assignment: Assignment
    results: list[Result]
    missing: list[str]
    """The students on the roster for whom nothing was marked."""
    problems: list[str]
    """For each file that was not marked, its name and the reason."""
    why_missing: dict[str, str] = field(default_factory=dict)
    """For those of them who did hand something in, a remark such as "handed in a scan"."""
    to_confirm: dict[str, str] = field(default_factory=dict)
    """For a name that is not on the roster, or else its file, the likely student."""
    out_of: Decimal | None = None
    """What the teacher scales the marks to."""
    corrections: dict[str, Fraction] = field(default_factory=dict)
    """By name, the share of the maximum that the teacher gave in a gradebook of ours."""

    @property
    def maximum(self) -> Decimal:
        return self.out_of or Decimal(self.assignment.count)

    def points(self, result: Result) -> Decimal:
        computed = Fraction(result.score, self.assignment.count)
        return scaled(self.corrections.get(result.name, computed), self.maximum)

    @property
    def confirmed(self) -> list[Result]:
        return [result for result in self.results if not result.unconfirmed]


def scaled(share: Fraction, maximum: Decimal) -> Decimal:
    """That share of the maximum, to two decimals as the platforms show it. A half goes up.

    >>> scaled(Fraction(2, 3), Decimal(10)), scaled(Fraction(1, 8), Decimal(1))
    (Decimal('6.67'), Decimal('0.13'))
    """
    hundredths = math.floor(100 * share * Fraction(maximum) + Fraction(1, 2))
    return Decimal(hundredths) / 100


def written(points: Decimal, decimal_sign: str = ".") -> int | str:
    """A mark as it goes into a cell or a sentence.

    >>> written(Decimal("100.00")), written(Decimal("87.50"), ",")
    (100, '87,5')
    """
    if points == int(points):
        return int(points)
    return f"{points.normalize():f}".replace(".", decimal_sign)


def grade(collected: Collected, class_list: ClassList, task: Assignment | None) -> Grades:
    """Mark one hand-in for each student. Without `task`, take the one that most files are for."""
    if not collected.handins:
        raise _nothing_to_mark(collected.problems)
    if task is None:
        assignments = Counter(handin.assignment for handin in collected.handins)
        task, _ = assignments.most_common(1)[0]
    piles = _Piles(collected, class_list, task)
    if not piles.on_roster and not piles.strangers:
        raise _nothing_to_mark(piles.problems)

    # Students come in the roster's order, and then those who are not on it.
    students = class_list.students
    missing = dict.fromkeys(name for name in students if name not in piles.on_roster)
    to_mark = [(name, piles.on_roster[name]) for name in students if name in piles.on_roster]
    to_mark += [(pile[0].name, pile) for _, pile in sorted(piles.strangers.items())]
    results = []
    suggestions = []
    sheets = Counter(name_key(pile[0].name) for pile in piles.on_roster.values())
    for number, (name, pile) in enumerate(to_mark, 1):
        STATUS.if_slow(f"Hand-in {number:,} of {len(to_mark):,}")
        handin = pile[0]
        remarks = []
        likely = []
        if students and number > len(piles.on_roster):
            most_sheets = MOST_SHEETS_TRIED // len(piles.strangers)
            likely = _likely_students(task, handin, class_list, missing, most_sheets)
            remarks.append(STRANGER)
        if likely:
            remarks.append(f"perhaps {listed(likely, 'or')}")
        if len(likely) == 1:
            suggestions.append((handin, likely[0]))
        if delay := _delay(handin, students.get(name)):
            remarks.append(delay)
        if handin.renamed and sheets[name_key(handin.name)] > 1:
            remarks.append("another student handed in the same sheet")
        result = _result_of_pile(task, name, pile, remarks, piles.problems)
        results.append(replace(result, unconfirmed=bool(likely)))

    why_missing = {name: why for name, why in piles.why_missing.items() if name in missing}
    to_confirm = _to_confirm(suggestions, collected.handins)
    return Grades(task, results, list(missing), piles.problems, why_missing, to_confirm)


def _nothing_to_mark(problems: list[str]) -> InputError:
    nothing = "There is no hand-in to mark. Name the files that `quiz` or the sheets saved."
    return InputError("\n".join([*problems[:MOST_PROBLEMS_NAMED], nothing]))


def _delay(handin: HandIn, student: Student | None) -> str:
    """By Moodle's worksheet or Canvas's name for the file. A student can edit the time inside."""
    if student and student.delay:
        return student.delay
    return "late" if any(map(CANVAS_LATE.match, path_parts(handin.source))) else ""


# Which hand-in counts


class _Piles:
    """The hand-ins for one assignment, in a pile for each student.

    The first of a pile counts: it is the latest finished one, or else the latest of all. What a
    classmate uploaded under a student's name counts only if that student has nothing else.
    """

    def __init__(self, collected: Collected, class_list: ClassList, task: Assignment) -> None:
        self.on_roster: dict[str, list[HandIn]] = {}
        """By the name on the roster."""
        self.strangers: dict[tuple[str, str], list[HandIn]] = {}
        """Of names that are not on the roster."""
        self.problems = list(collected.problems)
        self.why_missing = dict(collected.unmarked)
        self._class_list = class_list
        self._task = task

        named = []
        for handin in collected.handins:
            if handin.uploader not in class_list.students:  # "Participant 512" may tell nothing
                handin = replace(handin, uploader="")
            name = class_list.whose(handin)
            is_renamed = bool(name) and name == class_list.renamed(handin)
            named.append((name, replace(handin, renamed=is_renamed)))
        for name, handin in sorted(named, key=self._merit, reverse=True):
            self._add(name, handin)

    def _merit(self, named: tuple[str, HandIn]) -> tuple[bool, bool, bool, str]:
        name, handin = named
        is_own = not name or handin.uploader in ("", name)
        return is_own, handin.finished, handin.assignment == self._task, handin.saved

    def _add(self, name: str, handin: HandIn) -> None:
        on_sheet = name if name and not handin.renamed else handin.name
        if not _is_for(self._task, on_sheet, handin):
            code = handin.assignment.code
            remedy = f"Mark it with --code {code}."
            self.problems.append(f"{handin.source}: is for another assignment. {remedy}")
            self.why_missing.setdefault(name, f"handed in for {code}")
            return
        if not name:
            self.strangers.setdefault(self._stranger(handin), []).append(handin)
            return
        if handin.uploader not in ("", name):
            self.why_missing.setdefault(handin.uploader, f"uploaded a hand-in in {name}'s name")
            if name in self.on_roster:
                self._refuse_classmates(name, handin)
                return
        self.on_roster.setdefault(name, []).append(handin)

    def _stranger(self, handin: HandIn) -> tuple[str, str]:
        """Two hand-ins under a name that students share need not be from the same one."""
        if len(self._class_list.alike(handin.name)) > 1:
            return name_key(handin.name), handin.source
        return name_key(handin.name), handin.uploader

    def _refuse_classmates(self, name: str, handin: HandIn) -> None:
        same = argument(f"{handin.source}={handin.uploader}")
        self.problems.append(
            f"{handin.source}: is in {name}'s name, but {handin.uploader} uploaded it. "
            f"To count it as theirs, add --same {same}."
        )


def _is_for(task: Assignment, name: str, handin: HandIn) -> bool:
    """Under another code too, if that is a typo in punctuation or the answers fit our sheet."""
    typed = handin.assignment
    if typed == task or _differ_in_punctuation(typed, task):
        return True
    if typed.count != task.count:
        return False
    on_sheet = _score(task, name, handin)
    return on_sheet > task.count / 2 and on_sheet > _score(typed, handin.name, handin)


def _differ_in_punctuation(first: Assignment, second: Assignment) -> bool:
    """Such as week-3 and week3. But in 1.12 and 11.2 the dot matters."""
    if replace(first, name=second.name) != second:
        return False
    return WORD_OR_NUMBER.findall(first.name) == WORD_OR_NUMBER.findall(second.name)


# Marks


def _result_of_pile(
    task: Assignment, name: str, pile: list[HandIn], remarks: list[str], problems: list[str]
) -> Result:
    """Mark the first of a student's hand-ins. Each other one is added to `problems`."""
    handin, *others = pile
    if not handin.finished:
        remarks.append("unfinished")
    if others:
        remarks.append("handed in more than once")
    if handin.lessons_changed:
        remarks.append("the lessons have changed since")
    if handin.uploader not in ("", name):
        remarks.append(f"uploaded by {handin.uploader}")
    result = _result(task, name, handin, remarks)

    best = result.score
    for other in others:
        score = _result(task, name, other, []).score
        best = max(best, score)
        state = "" if other.finished else "unfinished "
        problems.append(
            f"{other.source}: is another {state}hand-in from {name}, and would score {score}. "
            f"{handin.source} is marked: the latest finished one counts."
        )
    if best > result.score:
        return replace(result, remark=f"{result.remark}; another would score {best}")
    return result


def _result(task: Assignment, name: str, handin: HandIn, remarks: list[str]) -> Result:
    """Mark one hand-in. What the marking shows is added to the `remarks` so far.

    A misspelt name or code draws other numbers than the sheet has. The student may have answered
    either, so the set that gives the better score counts.
    """
    marked = handin.assignment
    questions = marked.questions(handin.name)
    if handin.parameters not in (None, [posed.parameters for posed in questions]):
        remarks.append("numbers in the file differ")

    mistyped = []
    on_sheet = handin.name if handin.renamed else name
    if name_key(handin.name) != name_key(on_sheet):
        mistyped.append(f'the name "{handin.name}"')
    if marked != task:
        mistyped.append(f'the code "{marked.code}"')
    if mistyped:
        whose_numbers = "the numbers drawn for that"
        if _score(task, on_sheet, handin) >= _score(marked, handin.name, handin):
            marked = task
            questions = task.questions(on_sheet)
            whose_numbers = "the sheet's numbers"
        remarks.append(f"typed {listed(mistyped)}, and is marked on {whose_numbers}")

    marks = _marks(questions, handin)
    for number, mark in enumerate(marks, 1):
        if mark.chosen:
            remarks.append(f"Q{number} has two readings, and is taken as {mark.chosen}")
    remark = "; ".join(remarks)
    changed = handin.lessons_changed
    return Result(name, marked, questions, handin.answers, marks, remark, lessons_changed=changed)


def _marks(questions: list[PosedStep], handin: HandIn) -> list[Mark]:
    return [_mark(posed, typed) for posed, typed in zip(questions, handin.answers, strict=True)]


def _mark(posed: PosedStep, typed: str) -> Mark:
    assert posed.question is not None
    try:
        return posed.question.mark(clipped(typed))
    except InputError:
        return Mark(False, "", UNREADABLE if typed.strip() else NO_ANSWER)


def _score(task: Assignment, name: str, handin: HandIn) -> int:
    """What these answers earn on the sheet of this code and name."""
    return sum(mark.right for mark in _marks(task.questions(name), handin))


# Names that are not on the roster


def _likely_students(
    task: Assignment,
    handin: HandIn,
    class_list: ClassList,
    missing: Collection[str],
    most_sheets: int,
) -> list[str]:
    """By the name, and where that leaves a choice, by whose sheet the answers fit."""
    by_name = class_list.likely(handin, missing)
    candidates = by_name or list(missing)
    if len(by_name) == 1 or not 0 < len(candidates) <= most_sheets:
        return by_name[:MOST_SUGGESTED]
    scores = {name: _score(task, name, handin) for name in candidates}
    best = max(scores.values())
    if best <= max(_score(handin.assignment, handin.name, handin), task.count / 2):
        return by_name[:MOST_SUGGESTED]
    return [name for name in candidates if scores[name] == best][:MOST_SUGGESTED]


def _to_confirm(suggestions: list[tuple[HandIn, str]], handins: list[HandIn]) -> dict[str, str]:
    """What to give as --same. A student who is suggested twice is left to the teacher."""
    times_suggested = Counter(student for _, student in suggestions)
    times_typed = Counter(name_key(handin.name) for handin in handins)
    pairs = {}
    for handin, student in suggestions:
        if times_suggested[student] == 1:
            has_name_alone = times_typed[name_key(handin.name)] == 1
            pairs[handin.name if has_name_alone else handin.source] = student
    return pairs
