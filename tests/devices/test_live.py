"""IBM's real client, unpatched, against the stand-in."""

import json
import subprocess
import time

import numpy as np
import pytest

from antiquiz.devices.deckfile import read_deck
from antiquiz.devices.ibm.account import Account, load_client
from antiquiz.devices.worker import QISKIT
from tests import loopback
from tests.devices.live import (
    CANCELLED,
    DONE,
    FAILED,
    QUEUED,
    RUN,
    SUBMISSION,
    assert_fails,
    by_readout_error,
    leave_a_recorded_job,
    no_back_off,  # noqa: F401 (a fixture)
    records,
)
from tests.helpers import COMMAND, process
from tests.stand_in import crn

ROUND = "\n+a\n+b\n"
DEVICES = "Your account has: ibm_busy, ibm_quiet"


def test_one_job_serves_both_measurements_and_is_saved_as_a_deck(ibm, cli, home):
    ran = cli(*RUN, "--rounds", 4000)
    assert ran.json["backend"] == "ibm_quiet"
    assert "IBM hardware" in ran.json["source"]
    for score in (ran.json["standard"], ran.json["anticipative"]):
        assert score["wins"] / 4000 == pytest.approx(score["ideal"], abs=0.03)
    for words in ("Device: ibm_quiet", "Plan: open (free)", "device time", "600 s"):
        assert words in ran.err
    assert len(ibm.jobs) == 1
    assert not records(home)

    [saved] = home.glob("decks/*.json")
    assert str(saved) in ran.err
    source = read_deck(saved).source
    assert source.job == "job1"
    assert source.qubits == (by_readout_error("ibm_quiet")[0],)
    assert source.date
    assert cli("run", "--deck", saved, "--json").json["source"] == ran.json["source"]


def test_a_game_with_helper_qubits_on_a_named_device(ibm, cli):
    score = cli(*RUN, "tetrahedron", "--device", "ibm_busy", "--rounds", 8000).json["standard"]
    assert score["wins"] / 8000 == pytest.approx(score["ideal"], abs=0.02)
    assert ibm.jobs["job1"]["backend"] == "ibm_busy"


def test_a_small_experiment(ibm, cli):
    result = cli("experiment", "--hardware", "--yes", "--angles", 2, "--shots", 500, "--json").json
    assert result["backend"] == "ibm_quiet"
    assert result["circuits"] == 32
    assert len(ibm.jobs) == 1
    assert result["points"]
    for point in result["points"]:
        assert abs(point["measured"] - point["ideal"]) < 4 * point["stderr"] + 1e-9


def test_plain_play_sends_one_job_and_another_only_for_a_new_axis(ibm, cli):
    rounds = ROUND * 3
    ran = cli("play", "--plain", "--hardware", "--yes", typed=f"{rounds}a\n{rounds}")
    assert "IBM hardware" in ran.out
    assert ran.out.count("5 Result") >= 6
    assert len(ibm.jobs) == 1
    cli("play", "--plain", "--hardware", "--yes", typed=f"own 20\n{rounds}")
    assert len(ibm.jobs) == 3


def test_the_stand_in_rejects_what_the_device_could_not_run(ibm):
    def untranspiled():
        from qiskit import QuantumCircuit

        circuit = QuantumCircuit(1, 1)
        circuit.ry(1, 0)
        circuit.measure(0, 0)
        return circuit

    [device] = Account.sign_in(None).devices(name="ibm_quiet")
    client = load_client()
    job = client.Sampler(mode=device).run([(QISKIT.call(untranspiled),)], shots=10)
    with pytest.raises(client.exceptions.RuntimeJobFailureError, match="cannot run ry"):
        job.result()


def test_the_guard_refuses_other_hosts():
    with pytest.raises(OSError, match="may not reach"):
        loopback.guard("socket.getaddrinfo", ("elsewhere.invalid", 443))
    assert loopback.REFUSED.pop() == "elsewhere.invalid"


def test_with_no_terminal_and_no_yes_nothing_is_sent(ibm, cli):
    assert_fails(cli("run", "--hardware", typed="y\n"), "Add --yes", 2)
    assert not ibm.jobs


def test_a_paid_instance_is_used_only_by_name(ibm, cli):
    ibm.instances = {"costly": "paid"}
    assert_fails(cli(*RUN), "only paid instances")
    assert not ibm.jobs
    assert "PAID" in cli(*RUN, "--instance", "costly").err
    ibm.instances["free-one"] = "free"
    cli(*RUN)
    assert [job["instance"] for job in ibm.jobs.values()] == [crn("costly"), crn("free-one")]


def test_a_job_past_the_quota_is_refused_with_a_size_that_fits(ibm, cli):
    ran = cli("experiment", "--hardware", "--yes")
    assert_fails(ran, "2,802 s of device time, and your quota has 600 s")
    assert "--shots 4271" in ran.err

    ibm.seconds_used = 597
    refusal = cli(*RUN, "--rounds", 10**5).err
    _, _, advice = refusal.rpartition("--rounds ")
    rounds = advice.strip(".\n")
    assert not ibm.jobs
    assert cli(*RUN, "--rounds", rounds).code == 0

    ibm.seconds_used = 600
    assert_fails(cli(*RUN), "quota renews")
    assert len(ibm.jobs) == 1


RAN_TOO_LONG = {"status": "Cancelled", "reason": "Ran too long", "reason_code": 1305}
SCENES = {
    "Check your network": {"faults": {"identity": "drop"}},
    "no quantum instance": {"instances": {}},
    "paused or offline": {"paused": {"ibm_busy", "ibm_quiet"}},
    "does not answer": {"faults": {"experimental": 404}},
    "IBM refused the job": {"faults": {SUBMISSION: 403}},
    "did not authorise": {"faults": {SUBMISSION: 401}},
    "fridge is warm": {"state": FAILED},
    "ran too long": {"state": RAN_TOO_LONG},
    "cancelled at IBM": {"state": CANCELLED},
    "returned no shots": {"lose_results": True},
}
"""Words of the message, and the stand-in's attributes that should bring it about."""


@pytest.mark.parametrize("words", SCENES)
def test_each_failure_has_its_own_message_and_leaves_no_record(ibm, cli, home, words):
    vars(ibm).update(SCENES[words])
    assert_fails(cli(*RUN), words)
    assert not records(home)


@pytest.mark.parametrize(
    "option, value, words, code",
    [
        ("--instance", crn("another"), "name or CRN given with --instance", 1),
        ("--device", "ibm_nowhere", f'no device "ibm_nowhere". {DEVICES}', 2),
        ("--device", "ibmq_manila", f"2023, so no account can reach it. {DEVICES}", 2),
        ("--qubit", 99, "from 0 to 6", 2),
    ],
    ids=["instance", "device", "retired device", "qubit"],
)
def test_each_wrong_option_has_its_own_message_and_leaves_no_record(
    ibm, cli, home, option, value, words, code
):
    assert_fails(cli(*RUN, option, value), words, code)
    assert not records(home)


def test_a_server_that_never_answers_meets_the_deadline(ibm):
    ibm.faults = {"usage": "hang"}
    assert_fails(process(*RUN, ANTIQUIZ_TIMEOUT="3"), "no answer in time")


def test_a_repeated_submission_leaves_one_job(ibm, cli):
    ibm.lost_receipts = 1
    ibm.state = QUEUED
    ibm.faults = {"GET .*/jobs/job1$": [None, 403]}  # ends the wait for the copy that is kept
    assert "The copy job2 is cancelled" in cli(*RUN).err
    assert [job.get("state") for job in ibm.jobs.values()] == [None, CANCELLED]


def test_after_a_dropped_connection_the_next_start_collects_the_job(ibm, cli, home):
    ibm.faults = {"GET .*/jobs/job1": "drop"}
    ran = cli(*RUN)
    assert_fails(ran, "connection to IBM was lost")
    assert "is recorded" in ran.err
    assert len(records(home)) == 1
    ibm.faults = {}
    assert "job job1" in cli("run", "--hardware", "--json").json["source"]
    assert len(ibm.jobs) == 1
    assert not records(home)


def kill_while_queued(ibm, home):
    ibm.state = QUEUED
    with subprocess.Popen([*COMMAND, *RUN], stderr=subprocess.PIPE, text=True) as child:
        assert any("queued, 0:0" in line for line in child.stderr)
        child.kill()
    ibm.state = DONE
    assert len(records(home)) == 1


def test_after_a_kill_while_queued_the_next_start_collects_the_job(ibm, cli, home):
    kill_while_queued(ibm, home)
    ran = cli("play", "--plain", "--hardware", typed=ROUND)
    assert "Collecting job job1" in ran.err
    assert "5 Result" in ran.out
    assert len(ibm.jobs) == 1
    assert not records(home)


def test_a_kill_before_ibm_has_given_the_jobs_id(ibm, cli, home):
    # The job arrives but its receipt is lost, and the client's second try gets no answer.
    ibm.lost_receipts = 1
    ibm.faults = {SUBMISSION: [None, "hang"]}
    with subprocess.Popen([*COMMAND, *RUN], stderr=subprocess.DEVNULL) as child:
        while ibm.faults[SUBMISSION] and child.poll() is None:  # until both tries have come
            time.sleep(0.01)
        child.kill()
    ibm.faults = {}
    [record] = records(home)
    assert json.loads(record.read_text())["source"]["job"] == ""
    assert "job job1" in cli(*RUN).json["source"]
    assert len(ibm.jobs) == 1


def test_a_recorded_job_that_ibm_does_not_know(ibm, cli, home):
    leave_a_recorded_job(ibm, cli)
    ibm.jobs.clear()
    assert_fails(cli(*RUN), "does not know the recorded job")
    assert not ibm.jobs
    assert not records(home)


def test_a_recorded_job_for_other_circuits_is_saved_too(ibm, cli, home):
    leave_a_recorded_job(ibm, cli)
    assert "job job2" in cli(*RUN, "--theta", 60).json["source"]
    assert len(list(home.glob("decks/*.json"))) == 2
    assert not records(home)


def test_a_damaged_record_is_set_aside(ibm, cli, home):
    (home / "jobs").mkdir(parents=True)
    (home / "jobs" / "torn.json").write_text('{"format": "antiq')
    assert "is kept as" in cli(*RUN).err
    assert len(list(home.glob("jobs/torn.json.damaged-*"))) == 1


@pytest.mark.parametrize("key", ["theta_deg", "states"])
def test_a_record_that_holds_nan_is_damaged(ibm, cli, home, key):
    leave_a_recorded_job(ibm, cli)
    [path] = records(home)
    record = json.loads(path.read_text("utf-8"))
    stack = record["stacks"][0]
    stack[key] = np.full_like(stack[key], np.nan).tolist()
    path.write_text(json.dumps(record), "utf-8")
    assert "The record of a job is damaged" in cli(*RUN).err
    assert len(list(home.glob("jobs/*.damaged-*"))) == 1


def test_nothing_is_sent_if_the_shots_could_not_be_saved(ibm, cli, home):
    home.write_text("a file where the folder should be")
    assert_fails(cli(*RUN), "Cannot write")
    assert not ibm.jobs
