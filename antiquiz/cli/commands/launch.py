"""Starting the app, or its plain counterpart."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ...course.learner import Learner
from ...course.lesson import find_lesson, load_course
from ...course.progress import Progress
from ...errors import InputError
from ..arguments import SHOT_OPTIONS
from ..terminal import STATUS, warn

if TYPE_CHECKING:
    from ...play.session import Session
    from ...tui.page import Page


class Notes:
    """Warnings go to stderr in plain mode. For the app they wait until it is up."""

    def __init__(self, arguments: Namespace) -> None:
        self.early: list[str] = []
        self.to: Callable[[str], None] = (
            warn if arguments.plain or arguments.list or arguments.reset else self.early.append
        )

    def __call__(self, text: str) -> None:
        self.to(text)


def _learner(arguments: Namespace) -> tuple[Learner, Notes]:
    def session() -> "Session":
        from ..options import remarks, session_of  # NumPy and the core

        made = session_of(arguments)
        for remark in remarks(arguments):
            notes(remark)
        return made

    notes = Notes(arguments)
    course = load_course(
        None if arguments.lessons is None else Path(arguments.lessons).expanduser()
    )
    learner = Learner(course, Progress(notes), session)
    if any(
        getattr(arguments, name) is not None
        for name in ("game", "theta", "exclude", *SHOT_OPTIONS.split())
    ):
        learner.session = session()  # a bad option is refused before the app opens
    return learner, notes


def home(arguments: Namespace) -> None:
    if arguments.plain or arguments.hardware or arguments.deck:
        return play(arguments)
    learner, notes = _learner(arguments)
    run_app(arguments, None, learner, notes)


def play(arguments: Namespace) -> None:
    learner, notes = _learner(arguments)
    if arguments.plain:
        from ..plain.game import free_play

        return free_play(learner.session, bool(arguments.yes))

    def first() -> "Page":
        from ...tui.play import PlayScreen

        return PlayScreen(learner.session)

    run_app(arguments, first, learner, notes)


def learn(arguments: Namespace) -> None:
    from ..plain import course

    learner, notes = _learner(arguments)
    named = None if arguments.lesson is None else find_lesson(learner.course, arguments.lesson)
    if arguments.reset:
        learner.progress.reset([named] if named else learner.course)
    if arguments.reset or arguments.list:
        return course.contents(learner)
    lesson = named or learner.progress.next_lesson(learner.course) or learner.course[0]
    if arguments.plain:
        return course.study(learner, lesson, bool(arguments.yes))
    from ...tui.lesson import lesson_screen

    visit = learner.visit(lesson)
    run_app(arguments, lambda: lesson_screen(learner, visit), learner, notes)


def _help_screen() -> "Page":
    from ...tui.reports import HelpScreen  # imported here to save start-up time

    return HelpScreen()


def require_terminal(notes: list[str]) -> None:
    if (
        not all(stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr))
        or os.environ.get("TERM") == "dumb"
    ):
        for note in notes:
            warn(note)
        raise InputError(
            "The app needs a terminal, and there is none here. Add --plain for lines of text."
        )
    if not sys.stderr.encoding.lower().startswith("utf"):
        raise InputError(
            f"The app needs a UTF-8 terminal, and this one is {sys.stderr.encoding}. Add --plain."
        )


def run_app(
    arguments: Namespace,
    first: Callable[[], "Page"] | None,
    learner: Learner | None = None,
    notes: Notes | None = None,
) -> None:
    if (theme := (arguments.theme or "dark").lower()) not in ("dark", "light"):
        raise InputError(f'--theme must be dark or light, not "{arguments.theme}".')
    require_terminal(notes.early if notes else [])
    from ...tui.app import Antiquiz
    from ...tui.home import HomeScreen

    start = (lambda: HomeScreen(learner)) if learner else None
    opening = first or start
    assert opening is not None
    app = Antiquiz(opening, start, _help_screen, theme, braille=not arguments.no_braille)
    if notes:
        app.notes, notes.to = notes.early, app.note
    STATUS.clear()
    app.run()
    for note in app.notes:
        warn(note)
    if app.job and app.job.waiting:
        from ...devices.ibm.live import RECORDED

        warn(RECORDED)
    if app.return_code:
        raise SystemExit(app.return_code)
