"""A device of the caller's IBM account as `backend`, against the stand-in."""

import sys

import pytest

import antiquiz as aq
from antiquiz.devices.backends import Backend
from antiquiz.devices.deckfile import read_deck
from antiquiz.devices.plans import circuit_plans
from tests.stand_in import SNAPSHOTS

GAME = aq.paper_game()
ANTICIPATIVE = aq.solve(GAME).anticipative


@pytest.fixture
def device(ibm):
    from qiskit_ibm_runtime import QiskitRuntimeService

    return QiskitRuntimeService().backend("ibm_busy")


def test_it_is_one_job_whose_deck_is_saved_and_plays_by_itself(ibm, device, home, cli, capsys):
    played = aq.run(GAME, ANTICIPATIVE, 1000, backend=device)
    assert played.source.startswith("ibm_busy (IBM hardware")
    assert 520 < played.wins < 670
    assert len(ibm.jobs) == 1
    assert not list(home.glob("jobs/*.json"))
    [deck] = home.glob("decks/*.json")
    assert deck.name in capsys.readouterr().err
    assert "1 Measure: anticipative" in cli("play", "--deck", deck, "--plain").out


def test_a_mock_device_is_not_called_hardware(ibm, home, monkeypatch):
    from qiskit_ibm_runtime import QiskitRuntimeService

    monkeypatch.setitem(SNAPSHOTS, "mock_busy", "lima")
    ibm.queues["mock_busy"] = 0
    ibm.faulty["mock_busy"] = set()
    ibm.uncalibrated["mock_busy"] = set()
    played = aq.run(GAME, ANTICIPATIVE, 100, backend=QiskitRuntimeService().backend("mock_busy"))
    assert played.source.startswith("mock_busy (simulated at IBM")

    [path] = home.glob("decks/*.json")
    deck = read_deck(path)
    assert not deck.source.hardware
    plan = circuit_plans(GAME, ANTICIPATIVE)[0]
    assert "A deck keeps the shots" in Backend(deck).diagrams(plan, deck.source)[1]


def test_neither_a_mistake_nor_a_job_past_the_quota_is_sent(ibm, device):
    with pytest.raises(aq.InputError, match="not one of"):
        aq.run(GAME, ANTICIPATIVE, 1000, backend=device, strategy=lambda *_: "c")
    with pytest.raises(aq.DeviceError, match=r"quota.*Try rounds=\d+"):
        aq.run(GAME, ANTICIPATIVE, 10**7, backend=device)
    with pytest.warns(UserWarning, match="too small"), pytest.raises(aq.DeviceError, match="quota"):
        aq.run_experiment(backend=device)
    assert not ibm.jobs


def test_after_an_interruption_the_same_call_collects_the_job(ibm, device, monkeypatch, capsys):
    write = sys.stderr.write

    def interrupt_once_queued(text):
        if "queued" in text:
            raise KeyboardInterrupt
        return write(text)

    ibm.state = {"status": "Queued"}
    with monkeypatch.context() as patch:
        patch.setattr(sys.stderr, "write", interrupt_once_queued)
        with pytest.raises(KeyboardInterrupt):
            aq.run(GAME, ANTICIPATIVE, 100, backend=device)
    assert "The same call again collects it" in capsys.readouterr().err
    ibm.state = {"status": "Completed"}
    assert "job job1" in aq.run(GAME, ANTICIPATIVE, 100, backend=device).source
    assert len(ibm.jobs) == 1
