"""Timing whole processes, and the lines of the report."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ANTIQUIZ = [sys.executable, "-m", "antiquiz"]
GAMES = Path(__file__).parent.parent / "samples" / "games"
MISSED = []
"""The targets that this run has missed so far."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def process(*command):
    """Run the command, and give its time and its peak memory."""
    words = [str(word) for word in command]
    start = time.perf_counter()
    child = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)  # child.wait() would not tell us the memory
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise RuntimeError(f"failed: {command}")
    return Cost(time.perf_counter() - start, megabytes(usage))


def megabytes(usage):
    """The peak memory. macOS reports it in bytes, and Linux in units of 1,024 bytes."""
    unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_maxrss * unit / 10**6


def median_of(times, measure):
    return statistics.median(measure() for _ in range(times))


def timed(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def report(what, value, unit, at_most=None, at_least=None, detail=""):
    """Print one line, and note it if the value misses its target."""
    if at_most is not None:
        target = f"at most {at_most}"
        met = value <= at_most
    elif at_least is not None:
        target = f"at least {at_least}"
        met = value >= at_least
    else:
        target = ""
        met = True
    if not met:
        MISSED.append(what)
        detail = f"MISSED {detail}"
    decimals = 2 if value < 10 else 0
    print(f"{what:<62}{value:>8.{decimals}f} {unit:<6}{target:<14}{detail}", flush=True)
