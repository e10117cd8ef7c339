"""The app with --hardware, against the stand-in."""

from tests.devices.live import JOB_LIST, SUBMISSION, no_back_off  # noqa: F401 (a fixture)
from tests.stand_in import KEY
from tests.tui.driver import play_round, running


def test_a_whole_match_takes_one_job_and_the_app_stays_usable_while_it_waits(ibm, home):
    ibm.state = {"status": "Queued"}
    with running("--hardware") as user:
        user.until("Send this job to IBM?")
        for words in ("ibm_quiet", "(free)", "about 3 s", "stops the job after 15 s", "600 s"):
            assert words in user.text
        assert not ibm.jobs
        user.press("y")
        user.until("queued, 0:0")
        user.press("l")
        assert "Born table" in user.text
        assert "queued" in user.text
        user.press("escape")
        ibm.state = {"status": "Completed"}
        user.until("ibm_quiet (IBM hardware")
        for key in "ssaasa":
            user.press(key)
            assert play_round(user).source.job == "job1"
        user.press("c")
        assert "Transpiled for ibm_quiet" in user.text
        user.press("escape", "f")
        assert "Fast-forward on the simulator?" in user.text
        user.press("escape", "right", "enter")
        user.until("Send this job to IBM?")
        user.press("enter")
        user.until(lambda: not user.app.job)
        assert len(ibm.jobs) == 1
        assert len(list(home.glob("decks/*.json"))) == 1
        assert user.page.session.round is None


def test_waiting_can_be_cancelled(ibm, home):
    ibm.state = {"status": "Queued"}
    with running("play", "--hardware", "--yes") as user:
        user.until("queued, 0:0")
        user.press("ctrl+x")
        user.until(lambda: user.page.refusal == "The job is cancelled.")
    assert ibm.jobs["job1"]["state"] == {"status": "Cancelled"}
    assert not list(home.glob("jobs/*"))


def test_with_no_account_the_model_is_offered_and_not_taken_unasked(ibm, monkeypatch):
    monkeypatch.delenv("QISKIT_IBM_TOKEN")
    with running("--hardware") as user:
        user.until("Get a free one")
        user.press("enter")
        assert "IBM hardware (no job yet)" in user.text
        user.press("enter")
        user.until("Get a free one")
        user.press("m")
        assert "manila (simulated model" in user.text


def test_a_failure_is_shown_without_the_key(ibm):
    ibm.faults = {"POST .*/jobs$": 403}
    with running("--hardware", "--yes") as user:
        user.until("IBM refused the job")
        assert KEY[:12] not in user.text


def test_a_job_in_doubt_is_shown_with_the_way_out(ibm):
    ibm.faults = {SUBMISSION: 502, JOB_LIST: 502}
    with running("--hardware", "--yes") as user:
        user.until("No shots from IBM")
        assert "regardless" in user.text
        assert "delete" in user.text
        assert "OK" in user.text
        assert "Quota left" not in user.text  # the offer's note would cover the message
