"""`antiquiz check`"""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from ...course import check as checking
from ...errors import InputError
from ...views.panels import counted
from ..terminal import say, say_json


def check(arguments: Namespace) -> int:
    findings = checking.check(
        None if arguments.folder is None else Path(arguments.folder).expanduser()
    )
    if arguments.json:
        say_json(asdict(findings))
    else:
        sizes = f"{counted(findings.lessons, 'lesson')}, {counted(findings.questions, 'question')}"
        say(
            *findings.problems,
            f"{sizes}, up to {checking.DRAWS} draws each: {counted(len(findings.problems), 'problem')}.",
        )
    return InputError.exit_code if findings.problems else 0
