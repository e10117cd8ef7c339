"""The app in a pseudo-terminal, beside a bare Textual app."""

import os
import statistics
import sys
import time
from pathlib import Path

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
PAGE_DOWN = "\x1b[6~"
CTRL_C = "\x03"
SILENCE = 0.15
"""After this many seconds without a byte, a repaint counts as over."""
SMALL = (80, 24)
LARGE = (200, 55)
MOST_TIMES_BARE = 2.2
MOST_MILLISECONDS = {SMALL: 50, LARGE: 100}
IDLE_SECONDS = 5


def start(command, words, size=SMALL):
    """The running app, once these words are on its screen."""
    environment = os.environ | {"TERM": "xterm-256color"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled already
    columns, rows = size
    child = pexpect.spawn(
        command[0], command[1:], env=environment, timeout=60, dimensions=(rows, columns)
    )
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


def first_frame(arguments, words):
    """The two apps take turns, so that a busy moment slows both alike."""
    our_times = []
    bare_times = []
    for _ in range(11):
        our_times.append(seconds_to_start([*ANTIQUIZ, *arguments], words))
        bare_times.append(seconds_to_start(BARE_APP, "ready"))
    ours = statistics.median(our_times)
    bare = statistics.median(bare_times)
    command = " ".join(["antiquiz", *arguments])
    what = f"First frame of {command}, against bare Textual"
    report(what, ours / bare, "×", at_most=MOST_TIMES_BARE, detail=f"{ours:.2f} s")


def until_quiet(child, silence=SILENCE):
    """Read all that comes, and give the time of the last byte."""
    while True:
        last_byte = time.perf_counter()
        try:
            child.read_nonblocking(2**16, timeout=silence)
        except pexpect.TIMEOUT:
            return last_byte


def repaint(child, key):
    """Milliseconds from the key to the last byte that it causes."""
    began = time.perf_counter()
    child.send(key)
    child.read_nonblocking(2**16, timeout=20)
    return 1000 * (until_quiet(child) - began)


def ninety_fifth(times):
    return statistics.quantiles(times, n=20)[-1]


def slow_repaint(child, keys):
    return ninety_fifth([repaint(child, key) for key in keys])


def processor_seconds(child):
    """As Linux counts them: user and system time are the 14th and 15th field."""
    fields = Path(f"/proc/{child.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def report_idle(child, where):
    if not Path("/proc").exists():
        return
    until_quiet(child, silence=1)
    before = processor_seconds(child)
    time.sleep(IDLE_SECONDS)
    share = (processor_seconds(child) - before) / IDLE_SECONDS
    report(f"Processor while idle {where}", 100 * share, "%", at_most=0.5)


def repaints_and_memory(size):
    bare = start(BARE_APP, "ready", size)
    bare_milliseconds = slow_repaint(bare, "x" * 40)
    bare.close(force=True)
    target = MOST_MILLISECONDS[size]
    window = "×".join(map(str, size))

    def report_repaints(child, where, keys):
        what = f"Key to repaint {where}, {window}, 95th percentile"
        detail = f"bare Textual {bare_milliseconds:.0f} ms"
        report(what, slow_repaint(child, keys), "ms", at_most=target, detail=detail)

    # With k = 0 no answer is ever ruled out, so the same two keys play every round.
    command = [*ANTIQUIZ, "play", "--seed", "1", "-k", "0", "--no-animation"]
    child = start(command, "Pick a measurement", size)
    child.send(ENTER)
    child.expect_exact("Your guess")
    until_quiet(child, silence=1)
    in_rounds = []
    changing_screens = []
    for _ in range(4):
        in_rounds += [repaint(child, key) for key in ["1", ENTER] * 11 + ["1"]]
        # Enter opens the debrief, closes it, and starts the next match.
        changing_screens += [repaint(child, ENTER) for _ in range(3)]
    what = f"Key to repaint in rounds, {window}, 95th percentile"
    report(what, ninety_fifth(in_rounds), "ms", at_most=target)
    what = f"Key to another screen, {window}, median"
    report(what, statistics.median(changing_screens), "ms")

    for key in ("1", "k", RIGHT):  # finish the round, go on to k = 1, and take an axis
        repaint(child, key)
    report_repaints(child, "turning an axis", [RIGHT] * 60)
    repaint(child, "l")
    until_quiet(child, silence=1)
    report_repaints(child, "in the lab", [RIGHT] * 60)
    report_idle(child, f"in play, {window}")

    child.send(CTRL_C)
    child.expect(pexpect.EOF)
    _, _, usage = os.wait4(child.pid, 0)
    child.ptyproc.terminated = True  # so that pexpect does not wait for it a second time
    report(f"Memory in play, {window}", megabytes(usage), "MB", at_most=250)

    child = start(ANTIQUIZ, "Puzzles", size)
    repaint(child, "l")
    until_quiet(child, silence=1)
    report_repaints(child, "in the sandbox, with its new scores", [RIGHT] * 60)
    child.close(force=True)

    child = start([*ANTIQUIZ, "learn", "5"], "Predict", size)
    repaint(child, PAGE_DOWN)
    until_quiet(child, silence=1)
    report_repaints(child, "on a lesson's dial", [RIGHT] * 60)
    report_idle(child, f"in a lesson, {window}")
    child.close(force=True)


def run():
    first_frame([], "Puzzles")
    first_frame(["play"], "Pick a measurement")
    first_frame(["learn"], "Ask the qubit")
    repaints_and_memory(SMALL)
    repaints_and_memory(LARGE)
