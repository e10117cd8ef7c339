"""IBM's real client, unpatched, against the stand-in."""

import json
import os
import subprocess
import time
from pathlib import Path

import pytest
from antiquiz.devices.ibm.account.account import Account

from antiquiz.devices.deckfile import read_deck
from antiquiz.devices.ibm.errors import JobGone
from antiquiz.devices.worker import QISKIT
from tests import loopback
from tests.helpers import COMMAND, process
from tests.stand_in import KEY, crn, snapshot

RUN = ("run", "--hardware", "--yes", "--json", "--seed", "1")
QUEUED, DONE = {"status": "Queued"}, {"status": "Completed"}


def records(home):
    return list(home.glob("jobs/*.json"))


def assert_fails(ran, words, code=1):
    assert (ran.code, ran.out) == (code, ""), ran.err
    assert words in ran.err and KEY not in ran.err, ran.err


def test_one_job_serves_both_measurements_and_is_saved_as_a_deck(ibm, cli, home):
    ran = cli(*RUN, "--rounds", 4000)
    assert ran.json["backend"] == "ibm_quiet" and "IBM hardware" in ran.json["source"]
    for score in (ran.json["standard"], ran.json["anticipative"]):
        assert score["wins"] / 4000 == pytest.approx(score["ideal"], abs=0.03)
    assert all(
        words in ran.err
        for words in ("Device: ibm_quiet", "Plan: open (free)", "device time", "600 s")
    )
    [saved] = home.glob("decks/*.json")
    source, qubits = read_deck(saved).source, snapshot("ibm_quiet", "props")["qubits"]
    readout = [
        next(entry["value"] for entry in qubit if entry["name"] == "readout_error")
        for qubit in qubits
    ]
    assert (source.job, source.qubits) == ("job1", (readout.index(min(readout)),)) and source.date
    assert len(ibm.jobs) == 1 and not records(home) and str(saved) in ran.err
    assert cli("run", "--deck", saved, "--json").json["source"] == ran.json["source"]


def test_a_game_with_helper_qubits_on_a_named_device(ibm, cli):
    score = cli(*RUN, "tetrahedron", "--device", "ibm_busy", "--rounds", 8000).json["standard"]
    assert score["wins"] / 8000 == pytest.approx(score["ideal"], abs=0.02)
    assert ibm.jobs["job1"]["backend"] == "ibm_busy"


def test_a_small_experiment(ibm, cli):
    result = cli("experiment", "--hardware", "--yes", "--angles", 2, "--shots", 500, "--json").json
    assert (result["backend"], result["circuits"], len(ibm.jobs)) == ("ibm_quiet", 32, 1)
    assert all(abs(p["measured"] - p["ideal"]) < 4 * p["stderr"] + 1e-9 for p in result["points"])


def test_plain_play_orders_one_job_and_another_only_for_a_new_axis(ibm, cli):
    rounds = "\n+a\n+b\n" * 3
    ran = cli("play", "--plain", "--hardware", "--yes", typed=f"{rounds}a\n{rounds}")
    assert "IBM hardware" in ran.out and ran.out.count("5 Result") >= 6 and len(ibm.jobs) == 1
    cli("play", "--plain", "--hardware", "--yes", typed=f"own 20\n{rounds}")
    assert len(ibm.jobs) == 3


def test_the_stand_in_rejects_what_the_device_could_not_run(ibm):
    def untranspiled():
        from qiskit import QuantumCircuit

        circuit = QuantumCircuit(1, 1)
        circuit.ry(1, 0)
        circuit.measure(0, 0)
        return circuit

    account = Account(None)
    job = account.send(account.device(None, 1)[0], [QISKIT.call(untranspiled)], 10, "tag")
    with pytest.raises(JobGone, match="cannot run ry"):
        account.counts(job, [2])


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
    rounds = cli(*RUN, "--rounds", 10**5).err.rpartition("--rounds ")[2].strip(".\n")
    assert not ibm.jobs
    assert cli(*RUN, "--rounds", rounds).code == 0
    ibm.seconds_used = 600
    assert_fails(cli(*RUN), "quota renews")
    assert len(ibm.jobs) == 1


@pytest.fixture
def account_file(ibm, monkeypatch):
    monkeypatch.delenv("QISKIT_IBM_TOKEN")
    path = Path(os.environ["HOME"], ".qiskit", "qiskit-ibm.json")
    path.parent.mkdir(exist_ok=True)
    yield path
    path.unlink(missing_ok=True)


def test_no_account_says_how_to_get_one_and_offers_the_model(account_file, cli):
    ran = cli(*RUN)
    assert_fails(ran, "Get a free one")
    assert "--backend manila" in ran.err


def test_a_saved_account_works(ibm, account_file, cli):
    saved = {
        "channel": "ibm_quantum_platform",
        "token": KEY,
        "url": ibm.environment["QISKIT_IBM_URL"],
    }
    account_file.write_text(json.dumps({"default-ibm-quantum-platform": saved}))
    assert cli(*RUN).json["backend"] == "ibm_quiet"


def test_an_account_on_the_old_channel(ibm, account_file, cli):
    saved = {"channel": "ibm_quantum", "token": KEY, "url": ibm.environment["QISKIT_IBM_URL"]}
    account_file.write_text(
        json.dumps({"default-ibm-quantum": saved | {"is_default_account": True}})
    )
    assert_fails(cli(*RUN), "closed ibm_quantum channel")


def test_a_damaged_account_file(account_file, cli):
    account_file.write_text('{"default": {"token": "' + KEY)
    assert_fails(cli(*RUN), "is damaged")


@pytest.mark.parametrize(
    "key, words", [(f'"{KEY}"', "quotes"), ("not-the-key", "rejected your API key")]
)
def test_a_bad_key(ibm, cli, monkeypatch, key, words):
    monkeypatch.setenv("QISKIT_IBM_TOKEN", key)
    assert_fails(ran := cli(*RUN), words)
    assert key not in ran.err


@pytest.mark.parametrize(
    "scene, options, words, code",
    [
        ({"faults": {"identity": "drop"}}, (), "Check your network", 1),
        ({"instances": {}}, (), "no quantum instance", 1),
        ({}, ("--instance", crn("another")), "none of that name or CRN", 1),
        (
            {},
            ("--device", "ibm_nowhere"),
            'no device "ibm_nowhere". Your account has: ibm_busy, ibm_quiet',
            2,
        ),
        (
            {},
            ("--device", "ibmq_manila"),
            "2023, so no account can reach it. Your account has: ibm_busy",
            2,
        ),
        ({}, ("--qubit", 99), "from 0 to 6", 2),
        ({"paused": {"ibm_busy", "ibm_quiet"}}, (), "paused or offline", 1),
        ({"faults": {"experimental": 404}}, (), "does not answer", 1),
        ({"faults": {"POST .*/jobs$": 403}}, (), "IBM refused the job", 1),
        ({"faults": {"POST .*/jobs$": 401}}, (), "did not authorise", 1),
        ({"state": {"status": "Failed", "reason": "fridge is warm"}}, (), "fridge is warm", 1),
        (
            {"state": {"status": "Cancelled", "reason": "Ran too long", "reason_code": 1305}},
            (),
            "ran too long",
            1,
        ),
        ({"state": {"status": "Cancelled"}}, (), "cancelled at IBM", 1),
        ({"lose_results": True}, (), "returned no shots", 1),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_failure_has_its_own_message_and_leaves_no_record(
    ibm, cli, home, scene, options, words, code
):
    vars(ibm).update(scene)
    assert_fails(cli(*RUN, *options), words, code)
    assert not records(home)


def test_a_server_that_never_answers_meets_the_deadline(ibm):
    ibm.faults = {"usage": "hang"}
    assert_fails(process(*RUN, ANTIQUIZ_TIMEOUT="3"), "no answer in time")


def test_a_repeated_submission_leaves_one_job(ibm, cli):
    ibm.lost_receipts, ibm.state = 1, QUEUED
    ibm.faults = {"GET .*/jobs/job2$": 403}
    cli(*RUN)
    assert [job.get("state") for job in ibm.jobs.values()] == [{"status": "Cancelled"}, None]


def test_after_a_dropped_connection_the_next_start_collects_the_job(ibm, cli, home):
    ibm.faults = {"GET .*/jobs/job1": "drop"}
    assert_fails(ran := cli(*RUN), "connection to IBM was lost")
    assert "is recorded" in ran.err and len(records(home)) == 1
    ibm.faults = {}
    assert "job job1" in cli("run", "--hardware", "--json").json["source"]
    assert len(ibm.jobs) == 1 and not records(home)


def kill_while_queued(ibm, home):
    ibm.state = QUEUED
    with subprocess.Popen([*COMMAND, *RUN], stderr=subprocess.PIPE, text=True) as child:
        assert any("queued, 0:0" in line for line in child.stderr)
        child.kill()
    ibm.state = DONE
    [record] = records(home)
    return record


def test_after_a_kill_while_queued_the_next_start_collects_the_job(ibm, cli, home):
    kill_while_queued(ibm, home)
    ran = cli("play", "--plain", "--hardware", typed="\n+a\n+b\n")
    assert "Collecting job job1" in ran.err and "5 Result" in ran.out
    assert len(ibm.jobs) == 1 and not records(home)


def test_a_kill_before_ibm_has_given_the_jobs_id(ibm, cli, home):
    ibm.lost_receipts, ibm.faults = 1, {"POST .*/jobs$": [None, "hang"]}
    with subprocess.Popen([*COMMAND, *RUN], stderr=subprocess.DEVNULL) as child:
        while not ibm.jobs and child.poll() is None:
            time.sleep(0.01)
        child.kill()
    ibm.faults = {}
    assert json.loads(records(home)[0].read_text())["source"]["job"] == ""
    assert "job job1" in cli(*RUN).json["source"] and len(ibm.jobs) == 1


def test_a_recorded_job_that_ibm_does_not_know(ibm, cli, home):
    kill_while_queued(ibm, home)
    ibm.jobs.clear()
    assert_fails(cli(*RUN), "does not know the recorded job")
    assert not ibm.jobs and not records(home)


def test_a_recorded_job_for_other_circuits_is_saved_too(ibm, cli, home):
    kill_while_queued(ibm, home)
    assert "job job2" in cli(*RUN, "--theta", 60).json["source"]
    assert len(list(home.glob("decks/*.json"))) == 2 and not records(home)


def test_a_damaged_record_is_set_aside(ibm, cli, home):
    (home / "jobs").mkdir(parents=True)
    (home / "jobs" / "torn.json").write_text('{"format": "antiq')
    assert "is kept as" in cli(*RUN).err and len(list(home.glob("jobs/torn.json.damaged-*"))) == 1


def test_nothing_is_sent_if_the_shots_could_not_be_saved(ibm, cli, home):
    home.write_text("a file where the folder should be")
    assert_fails(cli(*RUN), "Cannot write")
    assert not ibm.jobs
