"""A student's answers. A quiz collects them, and saves the hand-in file after each one."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ..course.answers import Echo, echo
from ..course.question import PosedStep
from ..errors import Damaged, InputError, located
from ..files.keeper import Keeper
from ..files.reading import decode, read_bytes
from ..files.records import parse_record, write_record
from ..files.writing import locked, require_replaceable, require_writable
from ..formulas.tokens import LONGEST
from ..render.panels import Table
from ..render.phrases import listed, printable
from .assignment import Assignment, Bank, assignment
from .names import clean_name, name_key

KIND = "hand-in"
LARGEST_MEGABYTES = 1


@dataclass(frozen=True)
class HandIn:
    """What a hand-in says.

    A student can edit the file, so no answer's mark depends on `parameters` or `saved`.
    """

    source: str
    """Where it was found, for messages: a path, a file in a zip, or a line of a table."""
    assignment: Assignment
    name: str
    answers: list[str]
    parameters: list[Any] | None = None
    """The numbers in each question. If they are not those that the name draws, it gets a remark."""
    saved: str = ""
    """The time of the last answer, which picks among several hand-ins of one student."""
    lessons_changed: bool = False
    """A teacher's own questions are not what they were when this was answered."""
    uploader: str = ""
    """Whose it is according to the platform: the name on the roster, if that can be told."""
    renamed: bool = False
    """Its name is no slip: the sheet was made from another list, which calls the student so."""

    @property
    def finished(self) -> bool:
        return all(answer.strip() for answer in self.answers)


class OtherLessons(InputError):
    """The hand-in is sound, but its questions come from other lessons than those at hand."""


def parse_handin(data: bytes, source: str, own: Bank | None) -> HandIn:
    """`own` holds the teacher's own questions, if they gave --lessons.

    The message of an error has no subject. The caller puts the file's name in front.
    """
    record = parse_record(decode(data), KIND)
    try:
        return _handin_from(record, source, own)
    except OtherLessons:
        raise
    except (LookupError, TypeError, ValueError):
        fault = "parts of the hand-in are missing or changed"
        raise Damaged(f"is damaged: {fault}. Ask for it again.") from None


def _handin_from(record: dict[str, Any], source: str, own: Bank | None) -> HandIn:
    code = record["code"]
    name = record["name"]
    saved = record["saved"]
    fingerprint = record.get("lessons", "")
    answers = [entry["answer"] for entry in record["questions"]]
    parameters = [entry.get("parameters") for entry in record["questions"]]
    if not all(isinstance(text, str) for text in (code, name, saved, fingerprint, *answers)):
        raise TypeError("a value is not text")

    require_same_lessons(bool(fingerprint), own)
    if own:
        task = _own_assignment(code, [entry["question"] for entry in record["questions"]], own)
    else:
        task = assignment(code)
    if len(answers) != task.count:
        raise ValueError("the number of answers does not fit the code")
    changed = fingerprint != task.fingerprint
    return HandIn(source, task, clean_name(name), answers, parameters, saved, changed)


def require_same_lessons(is_for_own: bool, own: Bank | None) -> None:
    if is_for_own and not own:
        raise OtherLessons("is for a teacher's own lessons. Name their folder with --lessons.")
    if own and not is_for_own:
        raise OtherLessons("is for the shipped lessons. Mark it without --lessons.")


def _own_assignment(code: str, keys: list[Any], own: Bank) -> Assignment:
    with suppress(InputError):
        task = assignment(code, own=own)
        if [step.key for step in task.steps] == keys:
            return task
    raise OtherLessons(
        f"has other questions than {own.folder} now gives, so those lessons have changed since. "
        "Use them as they were when the homework was set."
    )


def handin_content(
    task: Assignment, name: str, questions: list[PosedStep], answers: list[str]
) -> dict[str, Any]:
    """What `quiz` and a sheet in a browser both save, apart from the time."""
    entries = []
    for posed, answer in zip(questions, answers, strict=True):
        entry = {"question": posed.step.key, "parameters": posed.parameters, "answer": answer}
        entries.append(entry)
    content = {"code": task.code, "name": name, "saved": "", "questions": entries}
    if task.fingerprint:
        content["lessons"] = task.fingerprint
    return content


def clipped(typed: str) -> str:
    """As much of an answer as is kept. One that was too long to be read stays too long."""
    return typed[: LONGEST + 1]


def read_as(posed: PosedStep, typed: str) -> Echo:
    """What marking takes this answer to be."""
    assert posed.answer is not None
    return echo(posed.answer, clipped(typed))


class Quiz:
    """One student answering one assignment.

    If `path` holds their earlier hand-in for it, they go on from there. Any other file is refused.
    """

    def __init__(self, task: Assignment, name: str, path: Path) -> None:
        self.assignment = task
        self.name = clean_name(name)
        self.path = path
        self.questions = task.questions(self.name)
        self.answers = [""] * task.count
        require_writable(path)
        self._catch_up()

    def _catch_up(self) -> None:
        """Take the answers that the file holds, from an earlier run or from one still open."""
        remedy = "Choose another --out."
        earlier = require_replaceable(self.path, "a readable hand-in", self._read, remedy)
        if earlier is None:
            return
        same_student = name_key(earlier.name) == name_key(self.name)
        if not same_student or earlier.assignment != self.assignment:
            whose = f"{earlier.name}'s hand-in for {earlier.assignment.code}"
            raise InputError(f"{self.path} holds {whose}. {remedy}")
        if earlier.lessons_changed:
            raise InputError(f"The lessons have changed since {self.path} was begun. {remedy}")
        self.name = earlier.name
        pairs = zip(earlier.answers, self.answers, strict=True)
        self.answers = [saved or own for saved, own in pairs]

    def _read(self, path: Path) -> HandIn:
        bank = self.assignment.bank
        data = read_bytes(path, LARGEST_MEGABYTES)
        with located(str(path)):
            return parse_handin(data, str(path), bank if bank.folder else None)

    @property
    def open(self) -> list[int]:
        """The places of the questions that have no answer yet."""
        return [index for index, answer in enumerate(self.answers) if not answer.strip()]

    @property
    def summary(self) -> str:
        """What to tell the student when they leave."""
        go_on = f"{Keeper.current.to_go_on} to go on."
        if not any(self.answers):
            return f"No answers yet. {go_on}"
        count = len(self.answers)
        answered = count - len(self.open)
        place = Keeper.current.place(self.path)
        sentences = [f"{answered} of {count} answers are saved in {place}."]

        unreadable = []
        for index, typed in enumerate(self.answers):
            if typed.strip() and not self.echo(index, typed).value:
                unreadable.append(str(index + 1))
        if unreadable:
            sentences.append(
                f"What you typed for {listed(unreadable)} cannot be read, and will earn nothing "
                "unless you change it."
            )

        if self.open:
            sentences.append(go_on)
        else:
            sentences.append("Hand that file in.")
        return " ".join(sentences)

    def echo(self, index: int, typed: str) -> Echo:
        """What marking will take this answer to be, once it is saved."""
        return read_as(self.questions[index], typed)

    def table(self) -> Table:
        """Each answer as it was typed, and as it will be marked."""
        rows = []
        for index, typed in enumerate(self.answers):
            reading = self.echo(index, typed)
            if not typed.strip():
                cells = ["none yet", ""]
            elif not reading.value:
                cells = [printable(typed), "cannot be read"]
            elif reading.ambiguous:
                cells = [printable(typed), f"{reading.value}, but it has another reading"]
            else:
                cells = [printable(typed), reading.value]
            rows.append([str(index + 1), *cells])
        return Table("", ["", "answer", "read as"], rows, words=True)

    def answer(self, index: int, typed: str) -> None:
        """Save an answer. If the file cannot be written, the answer is not taken."""
        with locked():
            self._catch_up()
            answers = list(self.answers)
            answers[index] = clipped(typed)
            content = handin_content(self.assignment, self.name, self.questions, answers)
            content["saved"] = datetime.now(UTC).isoformat(timespec="seconds")
            write_record(self.path, KIND, content)
        self.answers = answers
