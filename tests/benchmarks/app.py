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
RIGHT = "\x1b[C"


def start(command, words):
    """The running app, and the seconds until these words were on the screen."""
    began = time.perf_counter()
    child = pexpect.spawn(
        command[0], command[1:], env=os.environ | {"TERM": "xterm-256color"}, timeout=60
    )
    child.delaybeforesend = child.delayafterread = None
    child.expect_exact(words)
    return child, time.perf_counter() - began


def first_frame(command, words):
    child, seconds = start(command, words)
    child.close(force=True)
    return seconds


def repaint(child, key):
    """Milliseconds from the key to the last byte that it causes."""
    began = last = time.perf_counter()
    child.send(key)
    child.read_nonblocking(2**16, timeout=5)
    try:
        while True:
            last = time.perf_counter()
            child.read_nonblocking(2**16, timeout=0.12)
    except pexpect.TIMEOUT:
        return 1000 * (last - began)


def slow_end(child, keys):
    return statistics.quantiles([repaint(child, key) for key in keys], n=20)[-1]


def run():
    bare = [sys.executable, "-c", BARE], "ready"
    for options, words, target in (([], "p to play", 1.5), (["play"], "Pick a measurement", None)):
        ours, name = ([*ANTIQUIZ, *options], words), " ".join(["antiquiz", *options])
        pairs = [(first_frame(*ours), first_frame(*bare)) for _ in range(21)]
        mine, theirs = map(statistics.median, zip(*pairs, strict=True))
        report(
            f"First frame of {name}, against bare Textual",
            mine / theirs,
            "×",
            target,
            detail=f"{mine:.2f} s",
        )
    child = start(*bare)[0]
    floor = f"bare Textual {slow_end(child, 'x' * 40):.0f} ms"
    child.close(force=True)
    child = start([*ANTIQUIZ, "play", "--seed", "1", "-k", "0"], "Pick a measurement")[0]
    child.send("\r")
    child.expect_exact("Press Enter to guess")
    for name, keys in (
        ("in rounds", "\r1\r\r" * 25),
        ("turning an axis", [RIGHT] * 100),
        ("in the lab", [RIGHT] * 100),
    ):
        for key in {"turning an axis": "\r1k", "in the lab": "l"}.get(name, ""):
            repaint(child, key)
        report(
            f"Key to repaint {name}, 95th percentile", slow_end(child, keys), "ms", 50, detail=floor
        )
    child.send("\x03")
    child.expect(pexpect.EOF)
    report("Memory in play", megabytes(os.wait4(child.pid, 0)[2]), "MB", 250)
    child.ptyproc.terminated = True
