"""A student's answers: collected in a quiz, and kept in a small file after each one."""

from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ..course.answers import Echo, echo
from ..errors import InputError, NewerFormat, located
from ..formats.files import read_record, require_writable, write_record
from ..formats.numbers.formula import LONGEST
from ..views.panels import Table, listed, printable
from .assignment import Assignment, assignment
from .names import clean_name, name_key


@dataclass(frozen=True)
class HandIn:
    """`parameters` and `saved` are the file's own word: they affect no answer's mark, only remarks and order."""

    path: Path
    assignment: Assignment
    name: str
    answers: list[str]
    parameters: list[Any]
    saved: str

    @property
    def finished(self) -> bool:
        return all(map(str.strip, self.answers))


def read_handin(path: Path) -> HandIn:
    with located(str(path)):
        record = read_record(path, "hand-in", megabytes=1)
        try:
            code, name, saved, entries = (
                record[key] for key in ("code", "name", "saved", "questions")
            )
            answers, parameters = (
                [e["answer"] for e in entries],
                [e.get("parameters") for e in entries],
            )
            if not all(isinstance(text, str) for text in (code, name, saved, *answers)):
                raise ValueError
            if len(answers) != (task := assignment(code)).count:
                raise ValueError
            return HandIn(path, task, clean_name(name), answers, parameters, saved)
        except (LookupError, TypeError, ValueError):
            raise InputError(
                "is damaged: parts of the hand-in are missing or changed. Ask for it again."
            ) from None


class Quiz:
    """Takes up an earlier hand-in of the same student for the same code, and overwrites no other file."""

    def __init__(self, task: Assignment, name: str, path: Path) -> None:
        self.assignment, self.name, self.path = task, clean_name(name), path
        self.questions = task.questions(self.name)
        self.answers = [""] * task.count
        require_writable(path)
        if path.exists() and path.stat().st_size:
            try:
                earlier = read_handin(path)
            except NewerFormat:
                raise
            except InputError:
                raise InputError(
                    f"{path} exists, and is no readable hand-in. Choose another --out."
                ) from None
            if (earlier.assignment, name_key(earlier.name)) != (task, name_key(self.name)):
                whose = f"{earlier.name}'s hand-in for {earlier.assignment.code}"
                raise InputError(f"{path} holds {whose}. Choose another --out.")
            self.name, self.answers = earlier.name, earlier.answers

    @property
    def open(self) -> list[int]:
        return [index for index, answer in enumerate(self.answers) if not answer.strip()]

    @property
    def summary(self) -> str:
        if not any(self.answers):
            return "No answers yet. Run the same command to go on."
        count = len(self.answers)
        sentences = [f"{count - len(self.open)} of {count} answers are saved in {self.path}."]
        unreadable = [
            str(index + 1)
            for index, typed in enumerate(self.answers)
            if typed.strip() and not self.echo(index, typed).value
        ]
        if unreadable:
            sentences.append(
                f"What you typed for {listed(unreadable)} cannot be read, and will earn nothing "
                "unless you change it."
            )
        sentences.append("Run the same command to go on." if self.open else "Hand that file in.")
        return " ".join(sentences)

    def echo(self, index: int, typed: str) -> Echo:
        """What marking will take this answer to be, once it is saved."""
        answer = self.questions[index].answer
        assert answer is not None
        return echo(answer, typed[: LONGEST + 1])

    def table(self) -> Table:
        """Each answer as it was typed, and as it will be marked."""
        rows = []
        for index, typed in enumerate(self.answers):
            heard = self.echo(index, typed)
            if not typed.strip():
                cells = ["none yet", ""]
            elif not heard.value:
                cells = [printable(typed), "cannot be read"]
            elif heard.ambiguous:
                cells = [printable(typed), f"{heard.value}, but it has another reading"]
            else:
                cells = [printable(typed), heard.value]
            rows.append([str(index + 1), *cells])
        return Table("", ["", "answer", "read as"], rows, words=True)

    def answer(self, index: int, typed: str) -> None:
        answers = [
            typed[: LONGEST + 1] if place == index else old
            for place, old in enumerate(self.answers)
        ]
        entries = [
            {"question": posed.step.key, "parameters": posed.parameters, "answer": answer}
            for posed, answer in zip(self.questions, answers, strict=True)
        ]
        saved = datetime.now(UTC).isoformat(timespec="seconds")
        content = {
            "code": self.assignment.code,
            "name": self.name,
            "saved": saved,
            "questions": entries,
        }
        write_record(self.path, "hand-in", content)
        self.answers = answers
