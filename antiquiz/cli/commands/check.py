"""`antiquiz check`: try out every question and puzzle of a folder, or the shipped ones."""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from ...course import check as checking
from ...course.check_puzzles import check_puzzles, puzzle_files
from ...errors import InputError
from ...plain.terminal import say, say_json
from ...puzzles.puzzle import shipped_files
from ...render.phrases import counted


def check(arguments: Namespace) -> int:
    folder = None
    if arguments.folder is not None:
        folder = Path(arguments.folder).expanduser()
    puzzles = shipped_files() if folder is None else puzzle_files(folder)
    if folder and puzzles and not any(folder.glob("*.md")):
        findings = checking.Findings()
    else:
        findings = checking.check(folder)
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
