"""The real app, started by the real command line, with a pilot at the keys in place of a terminal."""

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
    def __init__(self, app, run):
        self.app, self._run, self.pilot = app, run, None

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
        self.until(lambda: self.app.busy <= bool(self.app.job))

    def until(self, condition, seconds=120):
        start = time.monotonic()
        while not (condition in self.text if isinstance(condition, str) else condition()):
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

    def click(self, words):
        y, line = next((y, line) for y, line in enumerate(self.lines) if words in line)
        self.do(self.pilot.click(offset=(line.index(words), y)))

    def resize(self, width, height):
        self.do(self.pilot.resize_terminal(width, height))


def play_round(user, best=True):
    """From the Measure step, or the last Result, to the Result."""
    session = user.page.session
    user.press(*["enter"] * (3 if session.round else 2))
    current = session.round
    left = [
        y
        for y, name in enumerate(current.game.answers)
        if name not in current.game.hints[current.hint].excluded
    ]
    user.press(
        answer_keys(current.game)[(max if best else min)(left, key=current.chances.__getitem__)]
    )
    return session.round


@contextmanager
def running(*arguments, size=(80, 24)):
    apps = []
    with (
        patch.object(launch, "require_terminal"),
        patch.object(Antiquiz, "run", lambda app: apps.append(app)),
    ):
        assert main([str(argument) for argument in arguments]) == 0
    with asyncio.Runner() as runner:
        user, test = User(apps[0], runner.run), apps[0].run_test(size=size, notifications=True)
        user.pilot = runner.run(test.__aenter__())
        try:
            user.settle()
            yield user
        finally:
            runner.run(test.__aexit__(None, None, None))
