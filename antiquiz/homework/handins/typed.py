"""Answers that were given on paper, and that a teacher has typed into a table."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, partial
from itertools import islice

from ...course.answers import Numeric
from ...course.question import PosedStep
from ...errors import InputError
from ...files.reading import decode, detect_encoding
from ...files.records import VERSION, require_version
from ...files.tables import CODE_PAGES, DELIMITERS, Row, as_csv, as_text, filled_rows
from ..assignment import (
    Assignment,
    Bank,
    assignment,
    check_for,
    fits_code,
    fits_name,
    is_for_own_lessons,
    lessons_differ,
)
from ..handin import HandIn, clipped, require_same_lessons
from ..names import clean_name, name_key
from ..roster.clues import heading_key
from ..roster.columns import name_columns
from ..roster.roster import MAX_STUDENTS, Student

ROWS_SEARCHED = 30
MAX_ROWS = 2 * MAX_STUDENTS
FILLED_BY_US = ("Name", "Code", "Check", "Format")

QUESTION_HEADING = re.compile(r"(?:q|question)0*([1-9]\d{0,2})")
MARKS_HEADING = re.compile(r"(?:final|current|total)?(?:score|outof|total|grade|mark|point|sum)s?")
POINTS = re.compile(r"(\d|10)([.,][05]0?)?")
VERSION_CELL = re.compile(r"(\d{1,3})(?:[.,]0+)?")
SPLIT_DECIMAL = re.compile(r"^-?\d+\n\d+ ?[%°]?$", re.MULTILINE)  # cells are joined by line ends
NOT_ANSWERS = "so it is not read as answers"


def blank_table(task: Assignment, names: list[str]) -> str:
    """A row for each student with no answers in it, as CSV to be saved as utf-8-sig."""
    questions = [f"Q{number}" for number in range(1, task.count + 1)]
    header = ["Name", "Code", "Check", *questions, "Format"]
    code = as_text(task.code)
    no_answers = [""] * task.count
    rows = [
        [as_text(name), code, as_text(check_for(task, name)), *no_answers, VERSION]
        for name in names
    ]
    return as_csv([header, *rows])


def is_blank_table(text: str) -> bool:
    """Whether nothing was typed into a blank table. A spreadsheet may have saved it again."""
    first_line = text.partition("\n")[0]
    rows = list(filled_rows(text, max(DELIMITERS, key=first_line.count)))
    if not rows:
        return True
    header, *body = rows
    if not set(FILLED_BY_US) <= set(header.cells):
        return False
    ours = {header.cells.index(heading) for heading in FILLED_BY_US}
    filled = {place for row in body for place, cell in enumerate(row.cells) if cell}
    return filled <= ours


def typed_table(
    data: bytes, students: Sequence[Student], own: Bank | None, task: Assignment | None
) -> "TypedTable | None":
    """None if this is no table of questions. `own` is what --lessons gave, and `task` --code."""

    def table_in(text: str) -> TypedTable | None:
        found = _header_and_rows(text)
        return TypedTable(*found, students, own, task) if found else None

    if detect_encoding(data) != "cp1252":
        try:
            text = decode(data)
        except InputError:
            return None
        return table_in(text)
    if table_in(data.decode("latin-1")) is None:
        return None

    # The right code page is the one that spells most of the known names.
    best = None
    most_known = 0
    for encoding in CODE_PAGES:
        with suppress(InputError):
            table = table_in(decode(data, encoding))
            known = table.known_names() if table else 0
            if known > most_known:
                best, most_known = table, known
    return best or table_in(decode(data))


def _header_and_rows(text: str) -> tuple[list[str], list[Row]] | None:
    """The header has Q1 in it. It may have any of the usual delimiters, and a title above it."""
    for delimiter in DELIMITERS:
        rows = filled_rows(text, delimiter)
        for row in islice(rows, ROWS_SEARCHED):
            keys = {heading_key(cell) for cell in row.cells if len(cell) < 20}
            if len(row.cells) > 1 and keys & {"q1", "q01", "question1"}:
                body = [below for below in islice(rows, MAX_ROWS + 1) if below.cells != row.cells]
                if len(body) > MAX_ROWS:
                    raise InputError(f"has over {MAX_ROWS:,} rows, which is the limit. Split it.")
                return row.cells, body
    return None


@dataclass
class TypedTable:
    """The rows below a header, and what the teacher's command says about them."""

    header: list[str]
    rows: list[Row]
    students: Sequence[Student]
    own: Bank | None
    task: Assignment | None

    @cached_property
    def keys(self) -> list[str]:
        return [heading_key(cell) for cell in self.header]

    @cached_property
    def question_places(self) -> list[int]:
        numbered = []
        for place, key in enumerate(self.keys):
            if found := QUESTION_HEADING.fullmatch(key):
                numbered.append((int(found[1]), place))
        numbered.sort()
        if [number for number, _ in numbered] != list(range(1, len(numbered) + 1)):
            raise InputError("has a question's column twice, or lacks one. Head them Q1, Q2, Q3…")
        return [place for _, place in numbered]

    @cached_property
    def name_places(self) -> list[int]:
        if self.keys[:3] == ["name", "code", "check"]:
            return [0]
        with suppress(InputError):
            if places := name_columns(self.header, self.rows):
                return places
        raise InputError("has no one column of names. Head that column Name.")

    def name(self, row: Row) -> str:
        return " ".join(without_apostrophe(row.cell(place)) for place in self.name_places).strip()

    def answers(self, row: Row) -> list[str]:
        return [row.cell(place) for place in self.question_places]

    def cell(self, row: Row, key: str) -> str:
        """The row's code, check or format. Empty if there is no such column."""
        return row.cell(self.keys.index(key)).lstrip("'") if key in self.keys else ""

    def known_names(self) -> int:
        """How many rows have a name beyond ASCII that the roster or the row's check confirms."""
        on_roster = {name_key(student.name) for student in self.students}
        known = 0
        for row in self.rows:
            name = self.name(row)
            if not name.isascii():
                with suppress(InputError):
                    known += name_key(name) in on_roster or fits_name(self.cell(row, "check"), name)
        return known

    def answered_rows(self, named: bool) -> list[Row]:
        """Refuses marks, surveys and class lists, which can have a Name and a Q1 too.

        `named` tells that the teacher named this file, and not just its folder.
        """
        rows = [row for row in self.rows if any(self.answers(row))]
        is_ours = {"code", "check"} <= set(self.keys)
        has_marks = any(MARKS_HEADING.fullmatch(key) for key in self.keys)
        if "outof" in self.keys or (has_marks and not is_ours):
            raise InputError(f"is a table of marks, {NOT_ANSWERS}.")
        if not is_ours:
            self._require_code(rows, named)
        if not rows and named:
            raise InputError("has no answers in it yet. Type them in, and save it as CSV.")
        if not is_ours and self._holds_points(rows):
            remedy = "If it does hold answers, type them into the table that `assign` wrote."
            raise InputError(f"seems to hold points for each question, {NOT_ANSWERS}. {remedy}")
        return rows

    def _require_code(self, rows: list[Row], named: bool) -> None:
        """A table of the teacher's own must be tied to an assignment."""
        codes = {self.cell(row, "code").casefold() for row in rows}
        has_this_code = self.task is not None and codes == {self.task.code.casefold()}
        if not named and not has_this_code:
            remedy = "If it holds answers, name the file itself in the command."
            raise InputError(f"is not the table that `assign` wrote, {NOT_ANSWERS}. {remedy}")
        if "code" not in self.keys and self.task is None:
            raise InputError("does not say which assignment it is for. Give its --code.")

    def _holds_points(self, rows: list[Row]) -> bool:
        """Whether all cells are whole or half points up to 10, though some right answer is not."""
        cells = [cell for row in rows for cell in self.answers(row) if cell]
        only_halves = set(cells) <= {"0.5", "0,5"}  # a likely answer
        if only_halves or not all(POINTS.fullmatch(cell) for cell in cells):
            return False
        task = self._assignment(rows[0])
        questions = [posed.question for posed in task.questions(self.name(rows[0]))]
        return not all(POINTS.fullmatch(question.model) for question in questions if question)

    # One row

    def handin(self, row: Row, source: str, saved: datetime) -> HandIn:
        self._require_aligned(row)
        if not self.name(row):
            raise InputError("has answers but no name. Type the name as it is on the sheet.")
        name = clean_name(self.name(row))
        check = self.cell(row, "check")
        if check:
            require_same_lessons(is_for_own_lessons(check), self.own)
        task = self._assignment(row)
        if check:
            name = self._checked_name(check, task, name)
        cells = self.answers(row)
        if len(cells) != task.count:
            counts = f"has columns up to Q{len(cells)}, but {task.code} goes up to Q{task.count}"
            raise InputError(f"{counts}. Give the code in full, as it is on the sheets.")
        answers = []
        for place, cell in enumerate(cells):
            answers.append(clipped(answer_in(cell, partial(_question, task, name, place))))
        changed = bool(check) and lessons_differ(check, task)
        # Of two rows for one student, the lower is the later.
        time = saved.replace(microsecond=min(row.first_line, 999_999)).isoformat()
        return HandIn(source, task, name, answers, saved=time, lessons_changed=changed)

    @cached_property
    def _only_code(self) -> str:
        codes = {self.cell(row, "code") for row in self.rows} - {""}
        return codes.pop() if len(codes) == 1 else ""

    def _assignment(self, row: Row) -> Assignment:
        """A row without a code is for --code, or else for the one code that other rows have."""
        if not self.cell(row, "code") and self.task:
            return self.task
        code = self.cell(row, "code") or self._only_code
        if not code:
            raise InputError("has no code. Fill in its Code, or give --code.")
        return assignment(code, own=self.own)

    def _checked_name(self, check: str, task: Assignment, name: str) -> str:
        """The name on the sheet. Plain CSV has a ? for each letter that its encoding lacks."""
        remedy = "Type it as it is on the sheet, or empty the Check."
        if not fits_code(check, task):
            raise InputError(f'the code "{task.code}" does not fit the check. {remedy}')
        if fits_name(check, name):
            return name
        if not self.students:
            raise InputError(f'the name "{name}" does not fit the check. {remedy}')
        # Windows may also put a plain letter in its place, which is left to the roster's matching.
        if "?" in name:
            pattern = re.compile(".".join(re.escape(piece) for piece in name.split("?")))
            for student in self.students:
                is_like = len(student.name) == len(name) and pattern.fullmatch(student.name)
                if is_like and fits_name(check, student.name):
                    return student.name
        return name

    def _require_aligned(self, row: Row) -> None:
        """A decimal comma outside quotes moves each later answer to the next column."""
        version = self.cell(row, "format")
        found = VERSION_CELL.fullmatch(version)
        beyond = row.cells[len(self.header) :]
        may_be_split = SPLIT_DECIMAL.search("\n".join(self.answers(row)))
        if any(beyond) or (beyond and may_be_split) or (version and not found):
            remedy = "Keep one answer to a column, and put a decimal comma in quotes."
            raise InputError(f"has more cells than there are questions. {remedy}")
        if found:
            require_version(int(found[1]))


def _question(task: Assignment, name: str, place: int) -> PosedStep:
    return task.questions(name)[place]


# What a spreadsheet does to the cells that are typed into it, and how much of that can be undone.
#
# A cell whose answer is lost gets words in front. Marking then finds it unreadable and lists it,
# where it would have taken the date 1/3/2026 for 1 ÷ 3 ÷ 2026.

APOSTROPHES = ("'", "’", "‘")
# Another way to keep a cell as text.
QUOTED_FORMULA = re.compile(r'="(.*)"')
DATE = re.compile(
    r"""
      (?: \d\d? ([/.-]) \ ? \d\d? \1 \ ? (?: \d\d | \d{4} )   # 1/3/26 or 03.01.2026
        | \d{4} ([/.-]) \ ? \d\d? \2 \ ? \d\d? \.?            # 2026-01-03
      ) (?: [\ T] \d\d?:.* )?
    | 0\d [/.-] \d\d? | \d\d? [/-] 0\d                        # 01/03
    | (?! 0\. ) \d\d? \. \ ? \d\d? \.                         # 1.3.
    | (?: [0-2]?\d | 3[01] ) [\ ./-]+
      (?: [^\W\d_]{3,4} \.? | [IVX]+ )                        # 3-Jan or 01.III
    """,
    re.VERBOSE,
)
# What ends in a short word and is no date: a unit, or what is counted. "Mars" is a French month.
WITH_UNIT = re.compile(
    r".*\b(degs?|rad|rule|perc|pct)\.?|\d+ (?!mars)([a-z]+s|win|time)\.?", re.IGNORECASE
)
# A spreadsheet saves what it shows, and it shows 1.2345e4 as 1.23E+04.
ROUNDED = re.compile(r"-?\d[.,]\d+E\+\d\d")
# A date without its format is a count of days, such as 46025. And where a point groups thousands,
# 0.597 can become 597.
WHOLE_NUMBER = re.compile(r"\d{3,5}")
DAY_COUNT_DIGITS = 5
IN_THOUSANDS = re.compile(r"\d{4}")


def without_apostrophe(cell: str) -> str:
    """A name, a code or a check without the apostrophe that kept it as text.

    >>> without_apostrophe("'007"), without_apostrophe("'t Hooft")
    ('007', "'t Hooft")
    """
    return cell[1:] if as_text(cell[1:]) == cell else cell


def answer_in(cell: str, question: Callable[[], PosedStep]) -> str:
    """The answer that was typed into a cell. Few cells need their `question`, which takes time."""
    if cell.startswith(APOSTROPHES):
        return cell[1:].strip()
    if quoted := QUOTED_FORMULA.fullmatch(cell):
        return quoted[1]
    if DATE.fullmatch(cell) and not WITH_UNIT.fullmatch(cell):
        return f"made a date by the spreadsheet: {cell}"
    if ROUNDED.fullmatch(cell):
        return f"rounded by the spreadsheet: {cell}"
    if WHOLE_NUMBER.fullmatch(cell) and _cannot_be_meant(cell, question()):
        return f"perhaps changed by the spreadsheet: {cell}"
    return cell.removeprefix("=") or cell  # -a becomes =-a


def _cannot_be_meant(digits: str, posed: PosedStep) -> bool:
    if not isinstance(posed.answer, Numeric):
        return False
    if posed.answer.kind == "chance":
        return int(digits) > 100
    assert posed.question is not None
    return len(digits) == DAY_COUNT_DIGITS and not IN_THOUSANDS.match(posed.question.model)
