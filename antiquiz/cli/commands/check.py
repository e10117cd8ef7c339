"""`antiquiz check`: try out every question of a folder of lessons, or the course and puzzles."""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from ...course import check as checking
from ...course.check_puzzles import check_puzzles
from ...errors import InputError
from ...plain.terminal import say, say_json
from ...puzzles.puzzle import shipped_files
from ...render.phrases import counted


def check(arguments: Namespace) -> int:
    folder = None
    if arguments.folder is not None:
        folder = Path(arguments.folder).expanduser()
    findings = checking.check(folder)
    puzzles = []
    if folder is None:
        puzzles = shipped_files()
        findings.problems += check_puzzles(puzzles)

    if arguments.json:
        report = asdict(findings)
        if puzzles:
            report["puzzles"] = len(puzzles)
        say_json(report)
    else:
        lessons = counted(findings.lessons, "lesson")
        questions = counted(findings.questions, "question")
        checked = f"{lessons}, {questions}, up to {checking.DRAWS} draws each"
        if puzzles:
            checked += f", and {counted(len(puzzles), 'puzzle')}"
        say(*findings.problems)
        say(f"{checked}: {counted(len(findings.problems), 'problem')}.")

    if findings.problems:
        return InputError.exit_code
    return 0
