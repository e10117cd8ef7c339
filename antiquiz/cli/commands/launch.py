"""`antiquiz`, and its commands `play`, `learn` and `puzzle`: start the app, or plain mode.

Each imports only what it opens: plain mode needs no Textual, a match no course, and the home screen
no session. That brings the first frame of `play` and `learn` 0.25 times a bare Textual app sooner.
"""

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import InputError
from ...plain.terminal import STATUS, in_a_notebook_cell, warn
from ...puzzles.stars import Stars
from ..arguments import GAME_OPTIONS, SHOT_OPTIONS

if TYPE_CHECKING:
    from ...course.learner import Learner
    from ...play.session import Session
    from ...tui.app import Antiquiz
    from ...tui.screens.page import Page


SESSION_OPTIONS = ("game", *GAME_OPTIONS, *SHOT_OPTIONS)
IN_A_NOTEBOOK = (
    "The app needs a terminal, and a notebook's cell cannot pass keys on to it. "
    "In a notebook, write `import antiquiz as aq` and call its functions, such as aq.solve. "
    "To play, run antiquiz in a terminal. JupyterLab has one under File > New > Terminal."
)
NO_TERMINAL = "The app needs a terminal, and there is none here. Add --plain for lines of text."


class Notes:
    """Takes warnings. Plain mode prints them at once; for the app they wait until it is open."""

    def __init__(self, arguments: Namespace) -> None:
        self.waiting: list[str] = []
        self.deliver: Callable[[str], None] = self.waiting.append
        if arguments.plain or arguments.list or arguments.reset:
            self.deliver = warn

    def __call__(self, text: str) -> None:
        self.deliver(text)


class Launch:
    """The learner and the session that the options ask for.

    Each is made when it is first used, or at once if an option for it might have to be refused.
    """

    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        self.notes = Notes(arguments)
        if arguments.lessons is not None:
            _ = self.learner
        if any(getattr(arguments, name) is not None for name in SESSION_OPTIONS):
            _ = self.session

    @cached_property
    def learner(self) -> "Learner":
        from ...course.learner import Learner

        folder = self.arguments.lessons
        lessons = None if folder is None else Path(folder).expanduser()
        return Learner(lessons, self.notes, lambda: self.session)

    @cached_property
    def session(self) -> "Session":
        from ...views.solution import named_by_meaning
        from ..options import remark_on, session_of

        session = session_of(self.arguments)
        session.choose(named_by_meaning(session.choice))
        remark_on(self.arguments, self.notes)
        return session

    def home_screen(self) -> "Page":
        from ...tui.screens.home import HomeScreen

        return HomeScreen(self.learner)

    def open_app(self, first_screen: Callable[[], "Page"]) -> None:
        run_app(self.arguments, first_screen, self.home_screen, self.notes)


def home(arguments: Namespace) -> None:
    if arguments.plain or arguments.hardware or arguments.deck:
        play(arguments)
    else:
        open_home(arguments)


def open_home(arguments: Namespace) -> None:
    launch = Launch(arguments)
    launch.open_app(launch.home_screen)


def play(arguments: Namespace) -> None:
    launch = Launch(arguments)
    if arguments.plain:
        from ...plain.game import free_play

        free_play(launch.session, bool(arguments.yes))
    else:
        from ...tui.screens.play import PlayScreen

        launch.open_app(lambda: PlayScreen(launch.session))


def learn(arguments: Namespace) -> None:
    from ...plain.course import contents, study

    launch = Launch(arguments)
    learner = launch.learner
    named = None
    if arguments.lesson is not None:
        named = learner.find(arguments.lesson)

    if arguments.reset:
        learner.reset(named)
    if arguments.reset or arguments.list:
        contents(learner)
        return

    lesson = named or learner.lesson_at_hand(may_open=not arguments.plain)
    if arguments.plain:
        study(learner, lesson, bool(arguments.yes))
    else:
        from ...tui.screens.lesson import lesson_screen

        visit = learner.visit(lesson)
        launch.open_app(lambda: lesson_screen(learner, visit))


def puzzle(arguments: Namespace) -> None:
    from ...plain.puzzle import list_puzzles, solve_puzzles
    from ...puzzles.finding import find_puzzle, next_puzzle

    named = None
    if arguments.puzzle is not None:
        if arguments.list:
            raise InputError("--list shows every puzzle. Leave it out, or name no puzzle.")
        named = find_puzzle(arguments.puzzle)

    if arguments.list:
        list_puzzles(Stars(warn))
    elif arguments.plain:
        stars = Stars(warn)
        solve_puzzles(named or next_puzzle(stars), stars)
    else:
        from ...tui.screens.puzzle import PuzzleListScreen, PuzzleScreen

        launch = Launch(arguments)
        stars = launch.learner.stars
        launch.open_app(lambda: PuzzleScreen(named, stars) if named else PuzzleListScreen(stars))


def require_terminal(notes: list[str]) -> None:
    """Refuse the app where nobody could see it, or quit it. Its `notes` are then printed."""
    obstacle = _obstacle()
    if obstacle is None:
        return
    for note in notes:
        warn(note)
    raise InputError(obstacle)


def _obstacle() -> str | None:
    """Why the app cannot open here, and what to do instead."""
    if in_a_notebook_cell():  # first, because --plain would be bad advice there
        return IN_A_NOTEBOOK
    all_terminals = sys.stdin.isatty() and sys.stdout.isatty() and sys.stderr.isatty()
    if not all_terminals or os.environ.get("TERM") == "dumb":
        return NO_TERMINAL
    encoding = sys.stderr.encoding
    if not encoding.lower().startswith("utf"):
        return f"The app needs a UTF-8 terminal, and this one is {encoding}. Add --plain."
    return None


def app_class(notes: Notes) -> "type[Antiquiz]":
    """The app for a terminal, if there is one. A web page puts its own function in this place."""
    require_terminal(notes.waiting)
    for name in ("COLUMNS", "LINES"):  # Textual would trust these more than the terminal
        os.environ.pop(name, None)

    from ...tui.app import Antiquiz

    return Antiquiz


def run_app(
    arguments: Namespace,
    first_screen: Callable[[], "Page"],
    home_screen: Callable[[], "Page"] | None = None,
    notes: Notes | None = None,
) -> None:
    """Esc leads from the first screen to the home screen. Without one, it quits."""
    notes = notes or Notes(arguments)
    theme = (arguments.theme or "dark").lower()
    if theme not in ("dark", "light"):
        raise InputError(f'--theme must be dark or light, not "{arguments.theme}".')
    braille = not arguments.no_braille
    animated = not arguments.no_animation
    app = app_class(notes)(first_screen, home_screen, theme, braille, animated)
    app.notes = notes.waiting
    notes.deliver = app.note
    STATUS.clear()
    app.run()

    # What the user should still have in front of them when the screen has gone.
    for note in app.notes:
        warn(note)
    if app.job and app.job.waiting:
        from ...devices.ibm.live import RECORDED

        warn(RECORDED)
    if app.return_code:
        raise SystemExit(app.return_code)
