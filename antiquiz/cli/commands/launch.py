"""`antiquiz`, `antiquiz play` and `antiquiz learn`: start the app, or plain mode.

The home screen opens without NumPy, and plain mode without Textual. So most imports wait here
until they are needed.
"""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ...course.learner import Learner
from ...course.lesson import find_lesson, load_course
from ...course.progress import Progress
from ...errors import InputError
from ...play.puzzles.stars import Stars
from ..arguments import GAME_OPTIONS, SHOT_OPTIONS
from ..screen import require_terminal
from ..terminal import STATUS, warn

if TYPE_CHECKING:
    from ...play.puzzles.puzzle import Puzzle
    from ...play.session import Session
    from ...tui.app import Antiquiz
    from ...tui.screens.page import Page


class Notes:
    """Takes warnings. Plain mode prints them at once; for the app they wait until it is open."""

    def __init__(self, arguments: Namespace) -> None:
        self.waiting: list[str] = []
        self.deliver: Callable[[str], None] = self.waiting.append
        if arguments.plain or arguments.list or arguments.reset:
            self.deliver = warn

    def __call__(self, text: str) -> None:
        self.deliver(text)


def home(arguments: Namespace) -> None:
    if arguments.plain or arguments.hardware or arguments.deck:
        play(arguments)
        return
    notes = Notes(arguments)
    learner = _learner(arguments, notes)
    run_app(arguments, lambda: _home_screen(learner), learner, notes)


def play(arguments: Namespace) -> None:
    notes = Notes(arguments)
    learner = _learner(arguments, notes)
    if arguments.plain:
        from ..plain.game import free_play  # imported here to save start-up time

        free_play(learner.session, bool(arguments.yes))
    else:
        run_app(arguments, lambda: _play_screen(learner), learner, notes)


def learn(arguments: Namespace) -> None:
    notes = Notes(arguments)
    learner = _learner(arguments, notes)
    named = None
    if arguments.lesson is not None:
        named = find_lesson(learner.course, arguments.lesson)

    if arguments.reset:
        lessons = [named] if named else learner.course
        learner.progress.reset(lessons)
    if arguments.reset or arguments.list:
        from ..plain.course import contents  # imported here to save start-up time

        contents(learner)
        return

    lesson = named or learner.lesson_at_hand()
    if arguments.plain:
        from ..plain.course import study  # imported here to save start-up time

        study(learner, lesson, bool(arguments.yes))
    else:
        from ...tui.screens.lesson import lesson_screen  # imported here to save start-up time

        visit = learner.visit(lesson)
        run_app(arguments, lambda: lesson_screen(learner, visit), learner, notes)


def open_puzzles(arguments: Namespace, puzzle: "Puzzle | None") -> None:
    """The app, on this puzzle or else on the list of them."""
    notes = Notes(arguments)
    learner = _learner(arguments, notes)
    run_app(arguments, lambda: _puzzle_screen(learner, puzzle), learner, notes)


def _learner(arguments: Namespace, notes: Notes) -> Learner:
    folder = None
    if arguments.lessons is not None:
        folder = Path(arguments.lessons).expanduser()
    start_session = partial(_session, arguments, notes)
    learner = Learner(load_course(folder), Progress(notes), Stars(notes), start_session)

    # The session can wait until it is first used, unless an option for it might have to be refused.
    session_options = ("game", *GAME_OPTIONS, *SHOT_OPTIONS)
    if any(getattr(arguments, name) is not None for name in session_options):
        learner.session = _session(arguments, notes)
    return learner


def _session(arguments: Namespace, notes: Notes) -> "Session":
    from ..options import remarks, session_of  # imported here to save start-up time

    session = session_of(arguments)
    for remark in remarks(arguments):
        notes(remark)
    return session


# The app


def _home_screen(learner: Learner) -> "Page":
    from ...tui.screens.home import HomeScreen  # imported here to save start-up time

    return HomeScreen(learner)


def _play_screen(learner: Learner) -> "Page":
    from ...tui.screens.play import PlayScreen  # imported here to save start-up time

    return PlayScreen(learner.session)


def _puzzle_screen(learner: Learner, puzzle: "Puzzle | None") -> "Page":
    from ...tui.screens.puzzle import PuzzleScreen  # imported here to save start-up time
    from ...tui.screens.shelf import ShelfScreen

    if puzzle is None:
        return ShelfScreen(learner.stars)
    return PuzzleScreen(puzzle, learner.stars)


def run_app(
    arguments: Namespace,
    first_screen: Callable[[], "Page"],
    learner: Learner | None = None,
    notes: Notes | None = None,
) -> None:
    """With a `learner`, Esc leads from the first screen to the home screen. Without, it quits."""
    notes = notes or Notes(arguments)
    theme = (arguments.theme or "dark").lower()
    if theme not in ("dark", "light"):
        raise InputError(f'--theme must be dark or light, not "{arguments.theme}".')
    require_terminal(notes.waiting)

    from ...tui.app import Antiquiz  # imported here to save start-up time

    home_screen = None
    if learner:
        home_screen = partial(_home_screen, learner)
    braille = not arguments.no_braille
    animated = not arguments.no_animation
    app = Antiquiz(first_screen, home_screen, theme, braille, animated)
    app.notes = notes.waiting
    notes.deliver = app.note
    STATUS.clear()
    app.run()
    _after_the_app(app)


def _after_the_app(app: "Antiquiz") -> None:
    """Print what the user should still have in front of them when the screen has gone."""
    for note in app.notes:
        warn(note)
    if app.job and app.job.waiting:
        from ...devices.ibm.live import RECORDED  # imported here to save start-up time

        warn(RECORDED)
    if app.return_code:
        raise SystemExit(app.return_code)
