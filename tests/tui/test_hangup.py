"""Signals and closed terminals end the app, in a process of its own with a real terminal."""

import asyncio
import os
import signal
import sys
import threading
import time

import pexpect
import pytest
from textual.app import App

from antiquiz.tui.hangup import watch_terminal
from tests.helpers import COMMAND

termios = pytest.importorskip("termios", reason="needs POSIX terminals and signals")

TINY_APP = """
import signal, sys, time
from textual.app import App
from textual.widgets import Label
from antiquiz.tui import hangup

for name in ("SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"):
    signal.signal(getattr(signal, name), signal.SIG_IGN if name in sys.argv else signal.SIG_DFL)
# With such patience, only an orderly end can pass a test.
hangup.SECONDS_AFTER_A_SIGNAL = 600
hangup.SECONDS_WITHOUT_A_TERMINAL = 600

class Tiny(App):
    def compose(self):
        yield Label("ready")

    def on_mount(self):
        hangup.watch_terminal(self)

    def key_a(self):
        self.query_one(Label).update("alive")

    def key_s(self):
        hangup.SECONDS_AFTER_A_SIGNAL = 0.1
        hangup.SECONDS_WITHOUT_A_TERMINAL = 0.1
        print("stuck", file=sys.__stdout__, flush=True)
        time.sleep(600)

app = Tiny()
app.run()
sys.exit(app.return_code)
"""
TINY = [sys.executable, "-c", TINY_APP]
LEAVE_THE_APPS_SCREEN = "\x1b[?1049l"
SHOW_THE_CURSOR = "\x1b[?25h"
STOP_REPORTING_THE_MOUSE = "\x1b[?1003l"


@pytest.fixture
def start():
    """Starts a command in a terminal, and waits for a word. No process outlives the test."""
    children = []

    def spawn(command, word="ready"):
        child = pexpect.spawn(command[0], command[1:], encoding="utf-8", timeout=60)
        children.append(child)
        child.expect(word)
        return child

    yield spawn
    for child in children:
        child.close(force=True)


def close_the_terminal(child):
    """Close our end of it. pexpect's own `close` would also send signals."""
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), child.child_fd)


def exit_code(child):
    """None if the process was killed, or has not ended."""
    deadline = time.monotonic() + 30
    while child.isalive() and time.monotonic() < deadline:
        time.sleep(0.01)
    return child.exitstatus


def assert_restored(child):
    child.expect(pexpect.EOF)
    assert LEAVE_THE_APPS_SCREEN in child.before
    assert SHOW_THE_CURSOR in child.before
    assert STOP_REPORTING_THE_MOUSE in child.before
    local_modes = termios.tcgetattr(child.child_fd)[3]
    assert local_modes & termios.ECHO
    assert local_modes & termios.ICANON


@pytest.mark.parametrize("name, code", [("SIGHUP", 129), ("SIGINT", 130)])
def test_a_signal_restores_the_terminal(start, name, code):
    child = start(TINY)
    child.kill(getattr(signal, name))
    assert_restored(child)
    assert exit_code(child) == code


def test_an_ignored_signal_stays_ignored_and_a_repeated_one_does_no_harm(start):
    child = start([*TINY, "SIGHUP"])
    child.kill(signal.SIGHUP)
    child.send("a")
    child.expect("alive")
    child.kill(signal.SIGTERM)
    child.kill(signal.SIGTERM)
    assert_restored(child)
    assert exit_code(child) == 143


@pytest.mark.parametrize("ignored", [[], ["SIGHUP"]])
def test_a_closed_terminal_ends_the_process(start, ignored):
    child = start([*TINY, *ignored])
    close_the_terminal(child)
    assert exit_code(child) == 129


def test_a_signal_ends_an_app_that_is_stuck(start):
    child = start(TINY)
    child.send("s")
    child.expect("stuck")
    child.kill(signal.SIGTERM)
    assert exit_code(child) == 143


def test_a_closed_terminal_ends_an_app_that_is_stuck(start):
    child = start([*TINY, "SIGHUP"])
    child.send("s")
    child.expect("stuck")
    close_the_terminal(child)
    assert exit_code(child) == 129


def test_sigterm_on_the_home_screen(start):
    child = start(COMMAND, "Puzzles")
    child.kill(signal.SIGTERM)
    assert_restored(child)
    assert exit_code(child) == 143


def test_a_headless_app_leaves_the_signals_alone():
    async def handler_while_running():
        async with App().run_test() as pilot:
            watch_terminal(pilot.app)
            return signal.getsignal(signal.SIGTERM)

    before = signal.getsignal(signal.SIGTERM)
    assert asyncio.run(handler_while_running()) == before


def test_another_thread_leaves_the_signals_alone():
    handlers = []

    async def watch():
        watch_terminal(App())
        handlers.append(signal.getsignal(signal.SIGTERM))

    thread = threading.Thread(target=asyncio.run, args=[watch()])
    thread.start()
    thread.join()
    assert handlers == [signal.getsignal(signal.SIGTERM)]
