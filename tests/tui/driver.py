"""The real app, started by the real command line, with no terminal."""

import asyncio
import time
from contextlib import contextmanager
from unittest.mock import patch

from textual import events
from textual._context import visible_screen_stack
from textual._xterm_parser import XTermParser
from textual.keys import _character_to_key

from antiquiz.cli.commands import launch
from antiquiz.cli.main import main
from antiquiz.play.round import Phase
from antiquiz.tui.app import Antiquiz
from antiquiz.tui.widgets import Scroll
from antiquiz.views.round import answer_keys


class User:
    """Presses keys and reads the screen. `run` runs a coroutine to its end."""

    def __init__(self, app, pilot, run):
        self.app = app
        self.pilot = pilot
        self._run = run
        self._drawn = False

    @property
    def page(self):
        return self.app.screen

    @property
    def lines(self):
        self._draw()
        with self.app._context():  # a scrollbar that is not yet drawn asks for the active app
            # A dialog that is not yet painted asks what lies behind it, and keeps the answer.
            visible_screen_stack.set(self.app._background_screens)
            return [strip.text.rstrip() for strip in self.page._compositor.render_strips()]

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def whole_text(self):
        """The text once the footer is there, which is drawn last."""
        self.until(lambda: not self.page.query("#keys") or "help" in self.lines[-1])
        return self.text

    @property
    def prose(self):
        """The text without frames and line breaks, for a sentence that stands in one panel."""
        self._draw()
        panels = []
        for widget in self.page.query("TextView, OptionList"):
            if widget.region.area:
                with self.app._context():
                    strips = widget.render_lines(widget.region.reset_offset)
                panels.append(" ".join(strip.text.strip("│ ") for strip in strips))
        return "\n".join(panels)

    @property
    def overflow(self):
        """How many lines are out of sight."""
        self._draw()
        return sum(scroll.max_scroll_y for scroll in self.page.query(Scroll) if scroll.region.area)

    def _draw(self):
        """A new layout can bring a resize, and that another layout."""
        while not self._drawn:
            before = self._places()
            self._run(self.pilot.pause(0))
            self._run(self.pilot.pause(0))
            self._drawn = self._places() == before

    def _places(self):
        return {widget: widget.region for widget in self.page.query("*")}

    def settle(self):
        """Wait for the keys and for work in the background, but not for a job at IBM."""
        self._run(self.pilot.pause(0))
        self._wait(self._is_idle, seconds=60, pause=0.002)

    def _is_idle(self):
        jobs = 1 if self.app.job else 0
        return self.app.busy <= jobs and not self.app.keys.unfinished

    def until(self, condition, seconds=60):
        """Wait until these words are on the screen, or until this function gives True."""
        if isinstance(condition, str):
            self._wait(lambda: condition in self.text, seconds, pause=0.02)
        else:
            self._wait(condition, seconds, pause=0.02)

    def _wait(self, condition, seconds, pause):
        start = time.monotonic()
        self._drawn = False
        while not condition() and self.app.is_running and self.app.return_code is None:
            assert time.monotonic() - start < seconds, self.text
            self._run(asyncio.sleep(pause))
            self._drawn = False

    def do(self, action):
        self._run(action)
        self.settle()

    def refresh(self):
        """Show a change that no key has made."""

        async def update():
            with self.app._context():
                self.page.update()

        self.do(update())

    def _send(self, inputs):
        async def post():
            for event in inputs:
                self.app.post_message(event)

        self.do(post())

    def press(self, *keys):
        """The keys arrive together, as they do when someone types ahead."""
        self._send([_key(name) for name in keys])

    def write(self, characters):
        """What a terminal would send, in one piece."""
        self._send(list(XTermParser().feed(characters)))

    def answer(self, typed):
        """Put a line into the box, as by pasting, and press Enter."""
        self.app.focused.value = typed
        self.press("enter")

    def line_with(self, words):
        """The first line of the screen that has these words."""
        found = [line for line in self.lines if words in line]
        assert found, self.text
        return found[0]

    def place_of(self, words):
        line = self.line_with(words)
        return line.index(words), self.lines.index(line)

    def click(self, words):
        self.drag(self.place_of(words))

    def drag(self, *places):
        """Press the mouse at the first place, and let go at the last."""
        kinds = [events.MouseDown, *[events.MouseMove] * (len(places) - 1), events.MouseUp]
        for kind, (x, y) in zip(kinds, [*places, places[-1]], strict=True):
            self._send([kind(None, x, y, 0, 0, 1, False, False, False, x, y)])
        self.settle()

    def resize(self, width, height):
        self.do(self.pilot.resize_terminal(width, height))


def _key(name):
    if len(name) == 1:
        return events.Key(_character_to_key(name), name)
    return events.Key(name, " " if name == "space" else None)


def play_round(user, best=True):
    """Play on to the next result, making the best guess or else the worst."""
    session = user.page.session
    user.press("enter")
    played = session.round
    pick = max if best else min
    guess = pick(played.in_play, key=lambda y: played.chances[y])
    user.press(answer_keys(played.game)[guess])
    return session.round


def watch_a_measurement(user):
    """Press Enter, and stop at each frame of the animation. Gives the frame's seconds."""
    page = user.page
    with patch.object(page, "set_timer") as set_timer:
        user.press("enter")
        while page.session.phase == Phase.OUTCOME:
            seconds, next_frame = set_timer.call_args.args
            yield seconds
            user.app.call_later(next_frame)
            user.settle()


def app_for(arguments):
    """The app that this command line would run."""
    with (
        patch.object(launch, "require_terminal"),
        patch.object(Antiquiz, "run", autospec=True) as run,
    ):
        assert main([str(argument) for argument in arguments]) == 0
    return run.call_args.args[0]


@contextmanager
def running(*arguments, size=(80, 24), animated=False):
    """Gives a User. Textual's run_test is asynchronous, and this lets the tests do without that."""
    if not animated:
        arguments = (*arguments, "--no-animation")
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
