"""Bytes, signals and closed terminals, mostly in a process of its own with a real terminal."""

import os
import random
import signal
import sys
import time

import pexpect
import pytest

from tests.helpers import COMMAND

termios = pytest.importorskip("termios", reason="needs POSIX terminals and signals")
terminal = pytest.importorskip("antiquiz.tui.terminal")

TINY_APP = """
import signal, sys, time
from textual.app import App
from textual.widgets import Label
from antiquiz.tui import terminal

for name in ("SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"):
    signal.signal(getattr(signal, name), signal.SIG_IGN if name in sys.argv else signal.SIG_DFL)
# With such patience, only an orderly end can pass a test.
terminal.SECONDS_TO_END = 600
terminal.SECONDS_WITHOUT_A_TERMINAL = 600

class Tiny(App):
    def compose(self):
        yield Label("ready")

    def key_a(self):
        self.query_one(Label).update("alive")

    def key_s(self):
        terminal.SECONDS_TO_END = 0.1
        terminal.SECONDS_WITHOUT_A_TERMINAL = 0.1
        print("stuck", file=sys.__stdout__, flush=True)
        time.sleep(600)

app = Tiny(terminal.Terminal)
app.run()
sys.exit(app.return_code)
"""
TINY = [sys.executable, "-c", TINY_APP]
LEAVE_THE_APPS_SCREEN = "\x1b[?1049l"
SHOW_THE_CURSOR = "\x1b[?25h"
STOP_REPORTING_THE_MOUSE = "\x1b[?1003l"
GREEK_CTRL_C = "\x1b[968;5u"


@pytest.fixture
def start():
    """Starts a command in a terminal, and waits for a word. No process outlives the test."""
    children = []

    def spawn(command, word="ready", **environment):
        child = pexpect.spawn(
            command[0], command[1:], env=os.environ | environment, encoding="utf-8", timeout=60
        )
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


@pytest.mark.parametrize("name, code", [("SIGHUP", 129), ("SIGINT", 130), ("SIGALRM", 142)])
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
    assert_restored(child)
    assert exit_code(child) == 143


@pytest.mark.parametrize("ctrl_c", ["\x03", GREEK_CTRL_C])
def test_ctrl_c_ends_an_app_that_is_stuck(start, ctrl_c):
    child = start(TINY)
    child.send("s")
    child.expect("stuck")
    child.send(ctrl_c)
    assert_restored(child)
    assert exit_code(child) == 130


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


def test_after_a_stop_the_app_is_painted_again_and_can_be_quit(start):
    child = start(COMMAND, "Puzzles")
    child.kill(signal.SIGSTOP)
    os.waitpid(child.pid, os.WUNTRACED)
    child.kill(signal.SIGCONT)
    child.expect_exact(LEAVE_THE_APPS_SCREEN)
    child.expect("Puzzles")
    child.send("q")
    assert_restored(child)
    assert exit_code(child) == 0


def test_a_size_left_in_the_environment_and_bytes_that_are_no_text_are_ignored(start):
    child = start(COMMAND, "Puzzles", COLUMNS="40", LINES="10")
    os.write(child.child_fd, b"\x1b[MC\x8e%\xff?")
    child.expect("Keys on this screen")
    child.send("\x03")
    assert_restored(child)
    assert exit_code(child) == 0


def keys(*pieces):
    reader = terminal.Reader()
    return [message.key for piece in pieces for message in reader.read(piece)]


@pytest.mark.parametrize(
    "nonsense",
    [
        b"\x1b[MC\x8e%",
        b"\x1b[MC\xc3\xa9",  # a mouse report whose place reads as one letter
        b"\xff\xc3",
        b"\x1b[99999999u",
        b"\x1b[1:2:3u",
        b"\x1b[48;9999;9999;0;0t",
        b"\x1b[48;0;0;0;0t\x1b[<0;1;1M",
    ],
)
def test_nonsense_is_no_key_and_swallows_none(nonsense):
    assert keys(b"a" + nonsense + b"b") == ["a", "b"]


def test_a_letter_may_arrive_in_two_pieces():
    assert keys(b"\xc3", b"\xa9") == ["é"]


def test_ctrl_c_is_read_after_any_bytes_and_a_silence(monkeypatch):
    monkeypatch.setattr(terminal, "LONGEST_PAUSE_IN_A_PASTE", -1)
    pieces = [b"\x1b[", b"\x1b[200~", b"\x1b[<", b"48;", b"0;", b"9999", b":", b"u", b"M", b"t"]
    chance = random.Random(1)
    reader = terminal.Reader()
    for _ in range(500):
        list(reader.read(b"".join(chance.choices([*pieces, chance.randbytes(3)], k=12))))
        list(reader.silence())
        assert [message.key for message in reader.read(b"\x03")] == ["ctrl+c"]
