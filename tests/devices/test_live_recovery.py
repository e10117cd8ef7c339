"""Jobs in doubt, copies of jobs and stuck records: IBM's real client against the stand-in."""

import shlex
import shutil
from pathlib import Path

import pytest

from antiquiz.devices.ibm import jobs
from tests.devices.live import (
    CANCELLED,
    DONE,
    FAILED,
    JOB_LIST,
    QUEUED,
    RUN,
    RUNNING,
    SMALL_RUN,
    SUBMISSION,
    assert_fails,
    leave_a_recorded_job,
    no_back_off,  # noqa: F401 (a fixture)
    records,
)
from tests.stand_in import KEY

DOUBT = "cannot tell whether the job reached IBM"


def test_a_job_in_doubt_blocks_every_other_until_it_is_found(ibm, cli, home):
    ibm.lost_receipts = 1
    ibm.faults = {SUBMISSION: [None, 403], JOB_LIST: 503}  # only the second try is refused
    assert_fails(cli(*SMALL_RUN), DOUBT)
    assert len(records(home)) == 1
    assert_fails(cli(*SMALL_RUN), DOUBT)
    assert_fails(cli(*SMALL_RUN, "--theta", 60), DOUBT)
    ibm.faults = {}
    assert "job job1" in cli(*SMALL_RUN).json["source"]
    assert len(ibm.jobs) == 1


def test_a_doubt_ends_when_ibm_lists_no_job_and_the_client_has_stopped(ibm, cli, home, monkeypatch):
    ibm.faults = {SUBMISSION: 502}
    assert_fails(cli(*SMALL_RUN), "server failed while sending the job (HTTP 502)")
    ibm.faults = {}
    [record] = records(home)
    monkeypatch.setattr(jobs, "being_sent", {record.stem})
    assert_fails(cli(*SMALL_RUN), "still trying to send it")
    jobs.being_sent.clear()
    assert cli(*SMALL_RUN).code == 0
    assert not records(home)


def test_the_stated_way_out_of_a_doubt_works(ibm, cli):
    ibm.faults = {SUBMISSION: [403], JOB_LIST: 403}
    _, _, path = cli(*SMALL_RUN).err.strip().rpartition("and delete ")
    Path(path).unlink()
    assert cli(*SMALL_RUN).code == 0


def test_copies_that_cannot_be_looked_for_are_warned_of(ibm, cli):
    ibm.lost_receipts = 1
    ibm.faults = {JOB_LIST: 502}
    ran = cli(*SMALL_RUN)
    assert ran.code == 0
    assert "cannot tell whether IBM holds copies" in ran.err
    assert ibm.jobs["job1"]["tags"][1] in ran.err


def test_of_several_copies_the_one_that_is_running_is_kept(ibm, cli):
    ibm.lost_receipts = 2
    ibm.next_states = [QUEUED, RUNNING, QUEUED]
    ibm.faults = {"GET .*/jobs/job2$": [None, 403]}  # ends the wait
    cli(*SMALL_RUN)
    assert [job["state"] for job in ibm.jobs.values()] == [CANCELLED, RUNNING, CANCELLED]
    ibm.jobs["job2"]["state"] = DONE
    assert "job job2" in cli(*SMALL_RUN).json["source"]


def test_too_many_pending_jobs_is_not_blamed_on_the_device(ibm, cli, home):
    ibm.too_many_pending = True
    ran = cli(*SMALL_RUN)
    assert_fails(ran, "(You have reached the limit of 3 pending jobs.)")
    assert "--device" not in ran.err
    assert not records(home)


def test_a_failed_job_whose_results_are_refused_is_a_failed_job(ibm, cli, home):
    ibm.state = FAILED
    ibm.refuse_failed_results = True
    assert_fails(cli(*SMALL_RUN), "fridge is warm")
    assert not records(home)


def test_a_record_whose_shots_stay_refused_is_shelved_and_can_be_taken_up_again(ibm, cli, home):
    ibm.faults = {"job1/results": 400}
    assert_fails(cli(*SMALL_RUN), "is recorded")
    assert_fails(cli(*SMALL_RUN), "is given up")
    assert not records(home)
    [shelved] = home.glob("jobs/*.shelved")
    shelved.rename(shelved.with_suffix(".json"))
    ibm.faults = {}
    assert "job job1" in cli(*SMALL_RUN).json["source"]


def test_a_record_of_an_instance_that_is_gone_blocks_nothing(ibm, cli, home):
    (home / "jobs").mkdir(parents=True)
    samples = Path(__file__).parents[1] / "samples" / "version-1"
    shutil.copy(samples / "job-at-the-stand-in.json", home / "jobs")
    ibm.instances = {"a-new-one": "free"}
    ran = cli(*SMALL_RUN)
    assert ran.code == 0
    assert "an instance that this account does not have" in ran.err
    assert len(records(home)) == 1


def test_a_record_of_another_instance_is_collected_there(ibm, cli):
    leave_a_recorded_job(ibm, cli)
    ibm.instances["costly"] = "paid"
    ibm.closed_instances = {"costly"}
    assert "job job1" in cli(*RUN, "--instance", "costly").json["source"]


def test_an_unknown_failure_leaves_its_traceback_but_no_key(ibm, cli, home):
    ibm.queues["ibm_quiet"] = KEY  # where the client expects a number
    ran = cli(*SMALL_RUN, "--device", "ibm_quiet")
    assert_fails(ran, "IBM's client failed while asking about ibm_quiet")
    assert "ibm_backend.py" in (home / "errors.log").read_text("utf-8")


@pytest.mark.skipif("os.name == 'nt'", reason="shlex reads a command as a POSIX shell does")
def test_the_printed_deck_option_can_be_pasted(ibm, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("ANTIQUIZ_HOME", str(tmp_path / "Application Support"))
    _, _, option = cli(*SMALL_RUN).err.partition("share them with ")
    words = shlex.split(option.splitlines()[0])
    assert cli("run", "--rounds", 10, *words).code == 0
