"""What the tests of the live path share."""

import time
from types import SimpleNamespace

import pytest

from tests.stand_in import KEY, snapshot

RUN = ("run", "--hardware", "--yes", "--json", "--seed", "1")
SMALL_RUN = (*RUN, "--rounds", "10")
QUEUED = {"status": "Queued"}
RUNNING = {"status": "Running"}
DONE = {"status": "Completed"}
CANCELLED = {"status": "Cancelled"}
FAILED = {"status": "Failed", "reason": "fridge is warm"}
SUBMISSION = "POST .*/jobs$"
"""Matches the request that sends a job."""
JOB_LIST = "GET .*/jobs$"


@pytest.fixture(autouse=True)
def no_back_off(monkeypatch):
    """The client tries a request six times as ever, but urllib3 does not sleep 15 s over it."""
    sleepless = SimpleNamespace(time=time.time, sleep=lambda seconds: None)
    monkeypatch.setattr("urllib3.util.retry.time", sleepless)


def records(home):
    return list(home.glob("jobs/*.json"))


def assert_fails(ran, words, code=1):
    assert ran.code == code, ran.err
    assert ran.out == ""
    assert words in ran.err
    assert KEY not in ran.err


def by_readout_error(device):
    """The qubits from best to worst, straight from the snapshot's file."""
    errors = []
    for figures in snapshot(device, "props")["qubits"]:
        values = {figure["name"]: figure["value"] for figure in figures}
        errors.append(values["readout_error"])
    return sorted(range(len(errors)), key=errors.__getitem__)


def leave_a_recorded_job(ibm, cli):
    """Send job1, and lose the connection while waiting for it."""
    ibm.faults = {"GET .*/jobs/job1": "drop"}
    assert_fails(cli(*RUN), "is recorded")
    ibm.faults = {}
