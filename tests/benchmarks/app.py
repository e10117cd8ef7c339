"""The app in a pseudo-terminal of 80×24, beside a bare Textual app."""

import os
import statistics
import sys
import time

import pexpect

from tests.benchmarks.measure import ANTIQUIZ, megabytes, report

BARE = """
from textual.app import App
from textual.widgets import Static
class Bare(App):
    def compose(self):
        yield Static("ready")
    def on_key(self, event):
        self.query_one(Static).update(str(event.time))
Bare().run()
"""
BARE_APP = [sys.executable, "-c", BARE]
# What a terminal sends for these keys.
ENTER = "\r"
RIGHT = "\x1b[C"
CTRL_C = "\x03"
SILENCE = 0.12
"""After this many seconds without a byte, a repaint counts as over."""


def start(command, words):
    """The running app, once these words are on its screen."""
    environment = os.environ | {"TERM": "xterm-256color"}
    child = pexpect.spawn(command[0], command[1:], env=environment, timeout=60)
    # pexpect's own pauses would count as the app's time.
    child.delaybeforesend = None
    child.delayafterread = None
    child.expect_exact(words)
    return child


def seconds_to_start(command, words):
    began = time.perf_counter()
    child = start(command, words)
    seconds = time.perf_counter() - began
    child.close(force=True)
    return seconds


def first_frame(arguments, words, at_most=None):
    """The two apps take turns, so that a busy moment slows both alike."""
    our_times = []
    bare_times = []
    for _ in range(21):
        our_times.append(seconds_to_start([*ANTIQUIZ, *arguments], words))
        bare_times.append(seconds_to_start(BARE_APP, "ready"))
    ours = statistics.median(our_times)
    bare = statistics.median(bare_times)
    command = " ".join(["antiquiz", *arguments])
    what = f"First frame of {command}, against bare Textual"
    report(what, ours / bare, "×", at_most, detail=f"{ours:.2f} s")


def repaint(child, key):
    """Milliseconds from the key to the last byte that it causes."""
    began = time.perf_counter()
    child.send(key)
    child.read_nonblocking(2**16, timeout=5)
    while True:
        last_byte = time.perf_counter()
        try:
            child.read_nonblocking(2**16, timeout=SILENCE)
        except pexpect.TIMEOUT:
            return 1000 * (last_byte - began)


def slow_repaint(child, keys):
    """The 95th percentile over these keys."""
    times = [repaint(child, key) for key in keys]
    return statistics.quantiles(times, n=20)[-1]


def repaints_and_memory():
    bare = start(BARE_APP, "ready")
    bare_milliseconds = slow_repaint(bare, "x" * 40)
    bare.close(force=True)
    child = start([*ANTIQUIZ, "play", "--seed", "1", "-k", "0"], "Pick a measurement")

    def report_repaints(where, keys):
        what = f"Key to repaint {where}, 95th percentile"
        detail = f"bare Textual {bare_milliseconds:.0f} ms"
        report(what, slow_repaint(child, keys), "ms", at_most=50, detail=detail)

    # With k = 0 no answer is ever ruled out, so the same four keys play every round.
    child.send(ENTER)
    child.expect_exact("Press Enter to guess")
    report_repaints("in rounds", [ENTER, "1", ENTER, ENTER] * 25)

    for key in (ENTER, "1", "k"):  # finish the round, and go on to k = 1
        repaint(child, key)
    report_repaints("turning an axis", [RIGHT] * 100)

    repaint(child, "l")
    report_repaints("in the lab", [RIGHT] * 100)

    child.send(CTRL_C)
    child.expect(pexpect.EOF)
    _, _, usage = os.wait4(child.pid, 0)
    child.ptyproc.terminated = True  # so that pexpect does not wait for it a second time
    report("Memory in play", megabytes(usage), "MB", at_most=250)


def run():
    first_frame([], "p to play", at_most=1.5)
    first_frame(["play"], "Pick a measurement")
    repaints_and_memory()
