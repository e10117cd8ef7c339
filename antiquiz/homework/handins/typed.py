"""Answers that were given on paper, and that a teacher has typed into a table."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, partial
from itertools import islice

from ...course.answers import Numeric
from ...course.question import PosedStep
from ...errors import InputError, located
from ...files.reading import decode, detect_encoding
from ...files.records import VERSION, require_version
from ...files.tables import CODE_PAGES, DELIMITERS, Row, as_text, filled_rows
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
from ..handin import HandIn, clipped
from ..names import clean_name, name_key
from ..roster.columns import name_columns
from ..roster.headings import heading_key
from ..roster.roster import MAX_STUDENTS, Student

ROWS_SEARCHED = 30
MAX_ROWS = 2 * MAX_STUDENTS
FILLED_BY_US = ("Name", "Code", "Check", "Format")

# A quick look that spares most files being parsed. Without its zeros, UTF-16 reads like ASCII.
FIRST_QUESTION = re.compile(rb"q(?:uestion)?[^a-z1-9]{0,4}1", re.IGNORECASE)
BYTES_SEARCHED = 16_000
QUESTION_HEADING = re.compile(r"(?:q|question)0*([1-9]\d{0,2})")
MARKS_HEADING = re.compile(r"(?:final|current|total)?(?:score|outof|total|grade|mark|point|sum)s?")
POINTS = re.compile(r"(\d|10)([.,][05]0?)?")
VERSION_CELL = re.compile(r"(\d{1,3})(?:[.,]0+)?")
SPLIT_DECIMAL = re.compile(r"^-?\d+\n\d+ ?[%°]?$", re.MULTILINE)  # cells are joined by line ends
NOT_ANSWERS = "so it is not read as answers"


def blank_table(task: Assignment, names: list[str]) -> str:
    """A row for each student with no answers in it, as CSV to be saved as utf-8-sig."""
    text = io.StringIO()
    writer = csv.writer(text)
    questions = [f"Q{number}" for number in range(1, task.count + 1)]
    writer.writerow(["Name", "Code", "Check", *questions, "Format"])
    code = as_text(task.code)
    no_answers = [""] * task.count
    for name in names:
        writer.writerow([as_text(name), code, as_text(check_for(task, name)), *no_answers, VERSION])
    return text.getvalue()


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


class AnswerTable:
    """The rows below a header that has Q1 in it."""

    def __init__(self, header: list[str], rows: list[Row]) -> None:
        self.header = header
        self.rows = rows
        self.keys = [heading_key(cell) for cell in header]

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


def find_table(text: str) -> AnswerTable | None:
    """The table that the text holds, with any of the usual delimiters and any title above it."""
    for delimiter in DELIMITERS:
        rows = filled_rows(text, delimiter)
        for row in islice(rows, ROWS_SEARCHED):
            keys = {heading_key(cell) for cell in row.cells if len(cell) < 20}
            if len(row.cells) > 1 and keys & {"q1", "q01", "question1"}:
                body = [below for below in islice(rows, MAX_ROWS + 1) if below.cells != row.cells]
                if len(body) > MAX_ROWS:
                    raise InputError(f"has over {MAX_ROWS:,} rows, which is the limit. Split it.")
                return AnswerTable(row.cells, body)
    return None


@dataclass
class TypedAnswers:
    handins: list[HandIn] = field(default_factory=list)
    faults: list[tuple[str, str]] = field(default_factory=list)
    """For each row that cannot be marked, its student's name and the message."""


class TableReader:
    """Turns tables into hand-ins. `task` is what --code gave, and `own` what --lessons gave."""

    def __init__(
        self, students: Sequence[Student], own: Bank | None, task: Assignment | None
    ) -> None:
        self._students = students
        self._own = own
        self._task = task
        self._roster_keys = {name_key(student.name) for student in students}

    def read(self, data: bytes, source: str, saved: datetime, named: bool) -> TypedAnswers | None:
        """None if this is no table of questions. `named` tells that the teacher named the file."""
        if not FIRST_QUESTION.search(data[:BYTES_SEARCHED].replace(b"\0", b"")):
            return None
        table = self._decoded(data)
        if table is None:
            return None
        rows = [row for row in table.rows if any(table.answers(row))]
        self._require_answers(table, rows, named)
        codes = {table.cell(row, "code") for row in table.rows} - {""}
        only_code = codes.pop() if len(codes) == 1 else ""

        typed = TypedAnswers()
        for row in rows:
            place = f"{source}: line {row.first_line}"
            # Of two rows for one student, the lower is the later.
            time = saved.replace(microsecond=min(row.first_line, 999_999)).isoformat()
            try:
                with located(place):
                    typed.handins.append(self._handin(table, row, only_code, place, time))
            except InputError as error:
                typed.faults.append((table.name(row), str(error)))
        return typed

    # The table as a whole

    def _decoded(self, data: bytes) -> AnswerTable | None:
        """The table, in the code page that spells most of the known names if it is in one."""
        if detect_encoding(data) != "cp1252":
            try:
                text = decode(data)
            except InputError:
                return None
            return find_table(text)
        if find_table(data.decode("latin-1").replace("\r", "\n")) is None:
            return None
        best = None
        most_known = 0
        for encoding in CODE_PAGES:
            with suppress(InputError):
                table = find_table(decode(data, encoding))
                known = sum(self._is_known(table, row) for row in table.rows) if table else 0
                if known > most_known:
                    best, most_known = table, known
                if table and known == sum(not table.name(row).isascii() for row in table.rows) > 0:
                    break
        return best or find_table(decode(data))

    def _is_known(self, table: AnswerTable, row: Row) -> bool:
        """Whether the row has a name beyond ASCII that the roster or the row's check confirms."""
        name = table.name(row)
        if name.isascii():
            return False
        with suppress(InputError):
            if name_key(name) in self._roster_keys:
                return True
            return fits_name(table.cell(row, "check"), name)
        return False

    def _require_answers(self, table: AnswerTable, rows: list[Row], named: bool) -> None:
        """Marks, surveys and class lists can have a Name and a Q1 too."""
        is_ours = {"code", "check"} <= set(table.keys)
        has_marks = any(MARKS_HEADING.fullmatch(key) for key in table.keys)
        if "outof" in table.keys or (has_marks and not is_ours):
            raise InputError(f"is a table of marks, {NOT_ANSWERS}.")
        if is_ours:
            if named and not rows:
                raise InputError("has no answers in it yet. Type them in, and save it as CSV.")
            return

        codes = {table.cell(row, "code").casefold() for row in rows}
        has_this_code = self._task is not None and codes == {self._task.code.casefold()}
        if not named and not has_this_code:
            remedy = "If it holds answers, name the file itself in the command."
            raise InputError(f"is not the table that `assign` wrote, {NOT_ANSWERS}. {remedy}")
        if "code" not in table.keys and self._task is None:
            raise InputError("does not say which assignment it is for. Give its --code.")
        if not rows:
            raise InputError("has no answers in it yet. Type them in, and save it as CSV.")
        if self._holds_points(table, rows):
            remedy = "If it does hold answers, type them into the table that `assign` wrote."
            raise InputError(f"seems to hold points for each question, {NOT_ANSWERS}. {remedy}")

    def _holds_points(self, table: AnswerTable, rows: list[Row]) -> bool:
        """Whether all cells are whole or half points up to 10, though some right answer is not."""
        cells = [cell for row in rows for cell in table.answers(row) if cell]
        only_halves = set(cells) <= {"0.5", "0,5"}  # a likely answer
        if only_halves or not all(POINTS.fullmatch(cell) for cell in cells):
            return False
        task = self._assignment(table.cell(rows[0], "code"), "")
        questions = [posed.question for posed in task.questions(table.name(rows[0]))]
        return not all(POINTS.fullmatch(question.model) for question in questions if question)

    # One row

    def _handin(
        self, table: AnswerTable, row: Row, only_code: str, source: str, saved: str
    ) -> HandIn:
        _require_aligned(table, row)
        if not table.name(row):
            raise InputError("has answers but no name. Type the name as it is on the sheet.")
        name = clean_name(table.name(row))
        check = table.cell(row, "check")
        if check and is_for_own_lessons(check) and not self._own:
            raise InputError("is for a teacher's own lessons. Name their folder with --lessons.")
        if check and self._own and not is_for_own_lessons(check):
            raise InputError("is for the shipped lessons. Mark it without --lessons.")

        task = self._assignment(table.cell(row, "code"), only_code)
        if check:
            name = self._checked_name(check, task, name)
        cells = table.answers(row)
        if len(cells) != task.count:
            counts = f"has columns up to Q{len(cells)}, but {task.code} goes up to Q{task.count}"
            raise InputError(f"{counts}. Give the code in full, as it is on the sheets.")
        answers = []
        for place, cell in enumerate(cells):
            answers.append(clipped(answer_in(cell, partial(_question, task, name, place))))
        changed = bool(check) and lessons_differ(check, task)
        return HandIn(source, task, name, answers, saved=saved, lessons_changed=changed)

    def _assignment(self, code: str, only_code: str) -> Assignment:
        """A row without a code is for --code, or else for the one code that other rows have."""
        if not code and self._task:
            return self._task
        code = code or only_code
        if not code:
            raise InputError("has no code. Fill in its Code, or give --code.")
        return assignment(code, own=self._own)

    def _checked_name(self, check: str, task: Assignment, name: str) -> str:
        """The name on the sheet. Plain CSV has a ? for each letter that its encoding lacks."""
        remedy = "Type it as it is on the sheet, or empty the Check."
        if not fits_code(check, task):
            raise InputError(f'the code "{task.code}" does not fit the check. {remedy}')
        if fits_name(check, name):
            return name
        if not self._students:
            raise InputError(f'the name "{name}" does not fit the check. {remedy}')
        # Windows may also put a plain letter in its place, which is left to the roster's matching.
        if "?" in name:
            pattern = re.compile(".".join(re.escape(piece) for piece in name.split("?")))
            for student in self._students:
                is_like = len(student.name) == len(name) and pattern.fullmatch(student.name)
                if is_like and fits_name(check, student.name):
                    return student.name
        return name


def _require_aligned(table: AnswerTable, row: Row) -> None:
    """A decimal comma outside quotes moves each later answer to the next column."""
    version = table.cell(row, "format")
    found = VERSION_CELL.fullmatch(version)
    beyond = row.cells[len(table.header) :]
    may_be_split = SPLIT_DECIMAL.search("\n".join(table.answers(row)))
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
