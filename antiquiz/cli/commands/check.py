"""`antiquiz check`: try out every question of a folder of lessons."""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from ...course import check as checking
from ...errors import InputError
from ...views.phrases import counted
from ..terminal import say, say_json


def check(arguments: Namespace) -> int:
    folder = None
    if arguments.folder is not None:
        folder = Path(arguments.folder).expanduser()
    findings = checking.check(folder)

    if arguments.json:
        say_json(asdict(findings))
    else:
        lessons = counted(findings.lessons, "lesson")
        questions = counted(findings.questions, "question")
        problems = counted(len(findings.problems), "problem")
        say(*findings.problems)
        say(f"{lessons}, {questions}, up to {checking.DRAWS} draws each: {problems}.")

    if findings.problems:
        return InputError.exit_code
    return 0
