"""Marking hand-ins. The questions are drawn again from each code and name."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from ..course.question import Mark, PosedStep
from ..errors import InputError
from ..files.shell import argument
from ..render.phrases import listed
from .assignment import Assignment
from .handin import HandIn, clipped
from .handins.collect import Collected
from .handins.uploaders import CANVAS_LATE
from .matching import ClassList, path_parts
from .names import name_key
from .results import NO_ANSWER, STRANGER, UNREADABLE, Grades, Result

MOST_PROBLEMS_NAMED = 20
MOST_SUGGESTED = 3
MOST_SHEETS_TRIED = 2000
"""For all the names that are not on the roster together."""
WORD_OR_NUMBER = re.compile(r"[^\W\d_]+|\d+")


def grade(
    collected: Collected,
    class_list: ClassList,
    task: Assignment | None,
    report: Callable[[str], None],
    delays: Mapping[str, str] | None = None,
) -> Grades:
    """Mark one hand-in for each student. Without `task`, take the one that most files are for.

    `delays` has, by name, what the platform's worksheet says of late work.
    """
    if task is None and collected.handins:
        assignments = Counter(handin.assignment for handin in collected.handins)
        task, _ = assignments.most_common(1)[0]
    piles = _Piles(collected, class_list, task) if task else None
    if task is None or piles is None or not (piles.on_roster or piles.strangers):
        problems = piles.problems if piles else collected.problems
        nothing = "There is no hand-in to mark. Name the files that `quiz` or the sheets saved."
        raise InputError("\n".join([*problems[:MOST_PROBLEMS_NAMED], nothing]))

    # Students come in the roster's order, and then those who are not on it.
    missing = dict.fromkeys(name for name in class_list.names if name not in piles.on_roster)
    to_mark = [
        (name, piles.on_roster[name]) for name in class_list.names if name in piles.on_roster
    ]
    to_mark += [(pile[0].name, pile) for _, pile in sorted(piles.strangers.items())]
    results = []
    suggestions = []
    sheets = Counter(name_key(pile[0].name) for pile in piles.on_roster.values())
    for number, (name, pile) in enumerate(to_mark, 1):
        report(f"Hand-in {number:,} of {len(to_mark):,}")
        result = _result_of_pile(task, name, pile, piles.problems)
        if pile[0].renamed and sheets[name_key(pile[0].name)] > 1:
            result = _remarked(result, "another student handed in the same sheet")
        if delay := (delays or {}).get(name) or _late_on_canvas(pile[0]):
            result = _remarked(result, delay)
        if class_list.names and number > len(piles.on_roster):
            most_sheets = MOST_SHEETS_TRIED // len(piles.strangers)
            likely = _likely_students(task, pile[0], class_list, missing, most_sheets)
            result = _as_stranger(result, likely)
            if len(likely) == 1:
                suggestions.append((pile[0], likely[0]))
        results.append(result)

    why_missing = {name: why for name, why in piles.why_missing.items() if name in missing}
    to_confirm = _to_confirm(suggestions, collected.handins)
    return Grades(task, results, list(missing), piles.problems, why_missing, to_confirm)


def _remarked(result: Result, remark: str) -> Result:
    return replace(result, remark=f"{remark}; {result.remark}" if result.remark else remark)


def _late_on_canvas(handin: HandIn) -> str:
    """By the name that Canvas gave the file. The time inside it is the student's to edit."""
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

        roster_names = set(class_list.names)
        named = []
        for handin in collected.handins:
            if handin.uploader not in roster_names:  # "Participant 512" may tell nothing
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


def _result_of_pile(task: Assignment, name: str, pile: list[HandIn], problems: list[str]) -> Result:
    """Mark the first of a student's hand-ins. Each other one is added to `problems`."""
    result = _result(task, name, pile)
    best = result.score
    for other in pile[1:]:
        score = _result(task, name, [other]).score
        best = max(best, score)
        state = "" if other.finished else "unfinished "
        problems.append(
            f"{other.source}: is another {state}hand-in from {name}, and would score {score}. "
            f"{pile[0].source} is marked: the latest finished one counts."
        )
    if best > result.score:
        return replace(result, remark=f"{result.remark}; another would score {best}")
    return result


def _result(task: Assignment, name: str, pile: list[HandIn]) -> Result:
    """Mark the first of a student's hand-ins.

    A misspelt name or code draws other numbers than the sheet has. The student may have answered
    either, so the set that gives the better score counts.
    """
    handin = pile[0]
    marked = handin.assignment
    questions = marked.questions(handin.name)
    remarks = []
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

    remarks = _remarks_on(pile, name) + remarks
    marks = _marks(questions, handin)
    for number, mark in enumerate(marks, 1):
        if mark.chosen:
            remarks.append(f"Q{number} has two readings, and is taken as {mark.chosen}")
    remark = "; ".join(remarks)
    changed = handin.lessons_changed
    return Result(name, marked, questions, handin.answers, marks, remark, lessons_changed=changed)


def _remarks_on(pile: list[HandIn], name: str) -> list[str]:
    handin = pile[0]
    remarks = []
    if not handin.finished:
        remarks.append("unfinished")
    if len(pile) > 1:
        remarks.append("handed in more than once")
    if handin.lessons_changed:
        remarks.append("the lessons have changed since")
    if handin.uploader not in ("", name):
        remarks.append(f"uploaded by {handin.uploader}")
    return remarks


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


def _as_stranger(result: Result, likely: list[str]) -> Result:
    remarks = [STRANGER]
    if likely:
        remarks.append(f"perhaps {listed(likely, 'or')}")
    if result.remark:
        remarks.append(result.remark)
    return replace(result, remark="; ".join(remarks), unconfirmed=bool(likely))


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
