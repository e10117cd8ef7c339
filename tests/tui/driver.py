"""The real app, started by the real command line, with Textual's pilot in place of a terminal."""

import asyncio
import time
from contextlib import contextmanager
from unittest.mock import patch

from antiquiz.cli.commands import launch
from antiquiz.cli.main import main
from antiquiz.tui.app import Antiquiz
from antiquiz.tui.page import Scroll
from antiquiz.views.round import answer_keys


class User:
    """Presses keys and reads the screen. `run` runs a coroutine to its end."""

    def __init__(self, app, pilot, run):
        self.app = app
        self.pilot = pilot
        self._run = run

    @property
    def page(self):
        return self.app.screen

    @property
    def lines(self):
        return [strip.text.rstrip() for strip in self.page._compositor.render_strips()]

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def overflow(self):
        """How many lines are out of sight."""
        return sum(scroll.max_scroll_y for scroll in self.page.query(Scroll))

    def do(self, action):
        self._run(action)
        self.settle()

    def settle(self):
        """Wait for work in the background, but not for a job at IBM."""
        self._run(self.pilot.pause(0))
        self.until(self._is_idle)

    def _is_idle(self):
        jobs = 1 if self.app.job else 0
        return self.app.busy <= jobs

    def _holds(self, condition):
        if isinstance(condition, str):
            return condition in self.text
        return condition()

    def until(self, condition, seconds=120):
        """Wait until these words are on the screen, or until this function gives True."""
        start = time.monotonic()
        while not self._holds(condition):
            assert time.monotonic() - start < seconds, self.text
            self._run(self.pilot.pause(0.02))
        for _ in range(2):  # a new layout can bring a resize, and that another layout
            self._run(self.pilot.pause(0))

    def press(self, *keys):
        for key in keys:
            self.do(self.pilot.press(key))

    def answer(self, typed):
        """Put a line into the box, as by pasting, and press Enter."""
        self.app.focused.value = typed
        self.press("enter")

    def line_with(self, words):
        """The first line of the screen that has these words."""
        found = [line for line in self.lines if words in line]
        assert found, self.text
        return found[0]

    def click(self, words):
        line = self.line_with(words)
        place = (line.index(words), self.lines.index(line))
        self.do(self.pilot.click(offset=place))

    def resize(self, width, height):
        self.do(self.pilot.resize_terminal(width, height))


def play_round(user, best=True):
    """Play on to the next Result, making the best guess or else the worst."""
    session = user.page.session
    if session.round:
        user.press("enter")  # put the last result away
    user.press("enter", "enter")  # measure, and hear the hint
    played = session.round
    pick = max if best else min
    guess = pick(played.in_play, key=lambda y: played.chances[y])
    user.press(answer_keys(played.game)[guess])
    return session.round


def app_for(arguments):
    """The app that this command line would run."""
    with (
        patch.object(launch, "require_terminal"),
        patch.object(Antiquiz, "run", autospec=True) as run,
    ):
        assert main([str(argument) for argument in arguments]) == 0
    return run.call_args.args[0]


@contextmanager
def running(*arguments, size=(80, 24)):
    """Gives a User. Textual's run_test is asynchronous, and this lets the tests do without that."""
    app = app_for(arguments)
    test_run = app.run_test(size=size, notifications=True)
    with asyncio.Runner() as runner:
        pilot = runner.run(test_run.__aenter__())
        user = User(app, pilot, runner.run)
        try:
            user.settle()
            yield user
        finally:
            runner.run(test_run.__aexit__(None, None, None))
