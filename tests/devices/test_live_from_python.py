"""A device that a program passes in, from a service of its own, against the stand-in."""

import logging
import warnings
from logging.handlers import BufferingHandler
from threading import Timer
from types import SimpleNamespace

import pytest

from antiquiz import solve
from antiquiz.core.paper import paper_game
from antiquiz.devices.ibm.account import Account, load_client
from antiquiz.devices.ibm.errors import SENDING, JobGone
from antiquiz.devices.ibm.live import LiveDevice, NotSent
from antiquiz.devices.worker import QISKIT
from antiquiz.errors import DeviceError, TooBig
from tests.devices.live import FAILED, QUEUED, no_back_off, records  # noqa: F401 (a fixture)
from tests.stand_in import KEY, crn


@pytest.fixture
def service(ibm, monkeypatch):
    """The caller's. The environment then has a wrong key, so signing in anew would fail."""
    ibm.instances = {"free-one": "free", "costly": "paid"}
    url = ibm.environment["QISKIT_IBM_URL"]
    monkeypatch.setenv("QISKIT_IBM_TOKEN", "not-the-key")
    return QISKIT.call(load_client).QiskitRuntimeService(token=KEY, url=url)


def obtain(live, status=lambda text: None):
    game = paper_game(1.0, 1)
    dialog = SimpleNamespace(status=status, note=lambda text: None)  # it cannot be asked anything
    return live.obtain([(game, solve(game).standard)], 10, dialog)


def test_it_is_consent_to_one_job_on_that_device_and_instance(ibm, service, home):
    device = service.backend("ibm_busy", instance=crn("costly"))
    service.backend("ibm_quiet", instance=crn("free-one"))  # the service has moved on,
    ibm.closed_instances = {"free-one"}  # and any request for that instance would fail
    live = LiveDevice.of(device)
    assert obtain(live).source.backend == "ibm_busy"
    assert len(list(home.glob("decks/*.json"))) == 1
    with pytest.raises(NotSent, match="one job only"):
        obtain(live)
    assert [job["instance"] for job in ibm.jobs.values()] == [crn("costly")]


def attributes(thing):
    """Tables are copied, so that a later change to one shows."""
    found = dict(vars(thing))
    for name, value in found.items():
        if isinstance(value, dict | list):
            found[name] = value.copy()
    return found


def test_the_callers_process_is_left_as_it_was(service, monkeypatch):
    device = service.backend("ibm_busy", instance=crn("costly"))
    service.backend("ibm_quiet", instance=crn("free-one"))
    logger = logging.getLogger("qiskit_ibm_runtime")
    handler = logging.NullHandler()
    monkeypatch.setattr(logger, "handlers", [handler])
    service_before = attributes(service)
    device_before = attributes(device)
    filters = list(warnings.filters)

    obtain(LiveDevice.of(device))
    assert attributes(service) == service_before
    assert attributes(device) == device_before
    assert logger.handlers == [handler]
    assert warnings.filters == filters


def test_the_callers_own_routing_is_kept_and_their_log_stays_empty(ibm, service):
    url = ibm.environment["QISKIT_IBM_URL"]
    resolved = []

    def resolver(url, instance, *_):
        resolved.append(instance)
        return load_client().api.utils.default_runtime_url_resolver(url, instance, *_)

    routed = type(service)(token=KEY, url=url, url_resolver=resolver)
    device = routed.backend("ibm_busy", instance=crn("costly"))
    resolved.clear()
    logger = logging.getLogger(type(service).__module__)
    handler = BufferingHandler(100)
    logger.addHandler(handler)
    try:
        obtain(LiveDevice.of(device))
    finally:
        logger.removeHandler(handler)
    assert set(resolved) == {crn("costly")}
    assert handler.buffer == []
    assert logger.filters == []


def test_the_callers_key_is_kept_out_of_the_message_and_the_log(ibm, service, home):
    device = service.backend("ibm_busy")
    ibm.state = FAILED | {"reason": f"no access for {KEY}"}
    with pytest.raises(JobGone, match=r"no access for \[key\]"):
        obtain(LiveDevice.of(device))

    def fail():
        raise ZeroDivisionError(f"\x1b[2J{KEY}")

    with pytest.raises(DeviceError, match="ZeroDivisionError") as caught:
        Account.of(device).ask(SENDING, fail)
    assert str(caught.value).isprintable()
    assert KEY not in str(caught.value) + (home / "errors.log").read_text("utf-8")


def test_a_device_that_has_gone_is_named(ibm, service):
    device = service.backend("ibm_busy")
    ibm.faults = {"ibm_busy/configuration": 404}
    with pytest.raises(DeviceError, match="no information on ibm_busy"):
        obtain(LiveDevice.of(device))
    assert not ibm.jobs


def test_a_program_is_told_each_status_once(ibm, service):
    ibm.state = QUEUED
    lines = []

    def finish_soon(line):
        lines.append(line)
        if "queued" in line:
            Timer(0.5, setattr, [ibm, "state", {"status": "Completed"}]).start()

    obtain(LiveDevice.of(service.backend("ibm_busy")), finish_soon)
    assert sum("queued" in line for line in lines) == 1
    assert "done" in lines[-1]


def test_the_quota_is_checked(ibm, service):
    ibm.seconds_used = 599
    with pytest.raises(TooBig):
        obtain(LiveDevice.of(service.backend("ibm_busy")))
    assert not ibm.jobs


def test_the_same_call_again_collects_a_recorded_job_but_not_for_another_device(ibm, service, home):
    device = service.backend("ibm_busy")
    ibm.faults = {"GET .*/jobs/job1": "drop"}
    with pytest.raises(DeviceError, match="the same call again collects it"):
        obtain(LiveDevice.of(device))
    assert obtain(LiveDevice.of(service.backend("ibm_quiet"))).source.job == "job2"
    ibm.faults = {}
    assert obtain(LiveDevice.of(device)).source.job == "job1"
    assert not records(home)


def test_a_failed_job_has_a_remedy_for_python_and_is_not_waited_for(ibm, service):
    ibm.state = FAILED
    live = LiveDevice.of(service.backend("ibm_busy"))
    with pytest.raises(JobGone, match="pass another device"):
        obtain(live)
    assert live.waiting is None


def test_a_cancelled_job_is_not_waited_for(ibm, service):
    ibm.state = QUEUED
    live = LiveDevice.of(service.backend("ibm_busy"))

    def stop_once_queued(text):
        if "queued" in text:
            live.stop.set()

    with pytest.raises(NotSent, match="cancelled"):
        obtain(live, stop_once_queued)
    assert live.waiting is None
