"""Starting the app, or its plain counterpart."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import InputError
from ..course.lesson import find_lesson, load_course
from ..course.progress import Progress
from ..course.school import School
from .arguments import SHOTS
from .terminal import STATUS, warn

if TYPE_CHECKING:
    from ..devices.session import Session
    from ..tui.page import Page


class Notes:
    """Warnings go to stderr in plain mode. For the app they wait until it is up."""

    def __init__(self, arguments: Namespace) -> None:
        self.early: list[str] = []
        self.to: Callable[[str], None] = (
            warn if arguments.plain or arguments.list or arguments.reset else self.early.append
        )

    def __call__(self, text: str) -> None:
        self.to(text)


def _school(arguments: Namespace) -> tuple[School, Notes]:
    def session() -> "Session":
        from .options import remarks, session_of  # NumPy and the core

        made = session_of(arguments)
        for remark in remarks(arguments):
            notes(remark)
        return made

    notes = Notes(arguments)
    course = load_course(
        None if arguments.lessons is None else Path(arguments.lessons).expanduser()
    )
    school = School(course, Progress(notes), session)
    if any(
        getattr(arguments, name) is not None
        for name in ("game", "theta", "exclude", *SHOTS.split())
    ):
        school.session = session()  # a bad option is refused before the app opens
    return school, notes


def home(arguments: Namespace) -> None:
    if arguments.plain or arguments.hardware or arguments.deck:
        return play(arguments)
    school, notes = _school(arguments)
    run_app(arguments, None, school, notes)


def play(arguments: Namespace) -> None:
    school, notes = _school(arguments)
    if arguments.plain:
        from .game import free_play

        return free_play(school.session, bool(arguments.yes))

    def first() -> "Page":
        from ..tui.play import PlayScreen

        return PlayScreen(school.session)

    run_app(arguments, first, school, notes)


def learn(arguments: Namespace) -> None:
    from . import course

    school, notes = _school(arguments)
    named = None if arguments.lesson is None else find_lesson(school.course, arguments.lesson)
    if arguments.reset:
        school.progress.reset([named] if named else school.course)
    if arguments.reset or arguments.list:
        return course.contents(school)
    lesson = named or school.progress.next_lesson(school.course) or school.course[0]
    if arguments.plain:
        return course.study(school, lesson, bool(arguments.yes))
    from ..tui.lesson import lesson_screen

    walk = school.walk(lesson)
    run_app(arguments, lambda: lesson_screen(school, walk), school, notes)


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
    school: School | None = None,
    notes: Notes | None = None,
) -> None:
    if (theme := (arguments.theme or "dark").lower()) not in ("dark", "light"):
        raise InputError(f'--theme must be dark or light, not "{arguments.theme}".')
    require_terminal(notes.early if notes else [])
    from ..tui.app import Antiquiz
    from ..tui.home import HomeScreen

    start = (lambda: HomeScreen(school)) if school else None
    opening = first or start
    assert opening is not None
    app = Antiquiz(opening, start, theme, braille=not arguments.no_braille)
    if notes:
        app.notes, notes.to = notes.early, app.note
    STATUS.clear()
    app.run()
    for note in app.notes:
        warn(note)
    if app.job and app.job.waiting:
        from ..devices.live import RECORDED

        warn(RECORDED)
    if app.return_code:
        raise SystemExit(app.return_code)
