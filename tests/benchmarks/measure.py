"""Timing whole processes, and the lines of the report."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

ANTIQUIZ = [sys.executable, "-m", "antiquiz"]
GAMES = Path(__file__).parent.parent / "samples" / "games"
MISSED = []


def process(*command):
    """Seconds, and peak memory in MB."""
    start = time.perf_counter()
    child = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise RuntimeError(f"failed: {command}")
    return time.perf_counter() - start, megabytes(usage)


def megabytes(usage):
    return usage.ru_maxrss / (10**6 if sys.platform == "darwin" else 10**6 / 1024)


def median_of(times, measure):
    return statistics.median(measure() for _ in range(times))


def timed(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def report(what, value, unit, at_most=None, at_least=None, detail=""):
    met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    target = f"at most {at_most}" if at_most else f"at least {at_least}" if at_least else ""
    MISSED.extend([what] * (not met))
    print(
        f"{what:<56}{value:>8.{2 if value < 10 else 0}f} {unit:<6}{target:<14}{'' if met else 'MISSED '}{detail}",
        flush=True,
    )
