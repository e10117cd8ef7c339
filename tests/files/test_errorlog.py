"""The log of unexpected errors: what it keeps, what it hides, and how large it gets."""

import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from antiquiz.files.errorlog import log_error
from tests.helpers import SAMPLES

# Made up. It is shorter than a real key, so that its shape alone does not give it away.
KEY = "q7Rv-2mXw9_LpZ4tHs8KdB1n"
WEB_TOKEN = "eyJhbGciOiJub25lIn0.eyJpYXQiOjF9.c2lnbmF0dXJl"


def raised(error):
    """The error, with a traceback."""
    try:
        raise error
    except BaseException as caught:
        return caught


def read_log(home):
    return (home / "errors.log").read_text(encoding="utf-8")


def assert_hidden(secret, text):
    for start in range(len(secret) - 7):
        assert secret[start : start + 8] not in text


@pytest.fixture
def account_file(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    (tmp_path / ".qiskit").mkdir()
    return tmp_path / ".qiskit" / "qiskit-ibm.json"


@pytest.fixture(params=["environment", "account file", "damaged account file"])
def key(request, account_file, monkeypatch):
    """KEY, set up in each of the places where a user may have it."""
    accounts = json.dumps({"work": {"token": "another-key"}, "default": {"token": KEY}}, indent=4)
    if request.param == "environment":
        monkeypatch.setenv("QISKIT_IBM_TOKEN", KEY)
    elif request.param == "account file":
        account_file.write_text(accounts, encoding="utf-8")
    else:
        account_file.write_text(accounts.rstrip('"}\n '), encoding="utf-8")
    return KEY


def test_the_log_has_the_traceback_and_the_message_says_where(home):
    message = log_error(raised(ValueError("θ went wrong")))
    path = home / "errors.log"
    assert message == f"Unexpected error (ValueError: θ went wrong). The traceback is in {path}"
    log = read_log(home)
    assert log.startswith("antiquiz error log, format version 1\n")
    assert "in raised\n    raise error\n" in log
    assert log.endswith("ValueError: θ went wrong\n")


def test_a_key_is_hidden_in_the_text_of_an_error(home, key):
    message = log_error(raised(ValueError(f"no luck with {key} today")))
    assert "no luck with [key] today" in message
    assert "no luck with [key] today" in read_log(home)


def test_a_key_is_hidden_in_causes_contexts_notes_and_groups(home, key):
    cause = raised(KeyError(key.encode()))
    cause.__context__ = raised(OSError(f"context/{key}/"))
    member = raised(ValueError("member"))
    member.add_note(f"note {key}")
    error = raised(ExceptionGroup("group", [member]))
    error.__cause__ = cause
    message = log_error(error)
    log = read_log(home)
    for words in ("KeyError: b'[key]'", "context/[key]/", "note [key]"):
        assert words in log
    assert_hidden(key, message + log)


def test_a_key_that_was_cut_short_is_hidden(home, key):
    message = log_error(raised(ValueError(f"{key[:15]}… and …{key[-12:]}")))
    assert_hidden(key, message + read_log(home))


def test_shortening_leaves_no_part_of_a_key(home, key):
    message = log_error(raised(ValueError(f"{key} " * 5000)))
    assert_hidden(key, message + read_log(home))


def test_a_key_with_unusual_characters_is_hidden(home, monkeypatch):
    monkeypatch.setenv("QISKIT_IBM_TOKEN", "odd+key/1")
    log_error(raised(ValueError("with odd+key/1")))
    assert "ValueError: with [key]" in read_log(home)


@pytest.mark.parametrize(
    "text, secret",
    [
        ("Authorization: Bearer %s", KEY),
        ("{'Authorization': 'bearer %s'}", KEY),
        ("grant_type=x&apikey=%s&more", KEY),
        ("Service-API-Key: %s", KEY),
        ('{"refresh_token": "%s"}', KEY),
        ('{\\"access_token\\":\\"%s\\"}', KEY),
        ("Account(token='%s')", KEY),
        ("cannot decode %s", WEB_TOKEN),
        ("just %s", KEY + "5Yc3-Ue6Ja0_GfNo2WiT"),  # as long as a real key
    ],
)
def test_a_secret_that_is_set_up_nowhere_is_known_by_its_label_or_shape(home, text, secret):
    message = log_error(raised(ValueError(text % secret)))
    log = read_log(home)
    assert text % "[key]" in log
    assert_hidden(secret, message + log)


def test_the_values_of_variables_stay_out(home):
    def fail(private):
        raise ValueError("plain")

    with pytest.raises(ValueError, match="plain") as caught:
        fail("dear diary".upper())
    log_error(caught.value)
    assert "in fail" in read_log(home)
    assert "DEAR DIARY" not in read_log(home)


def test_the_log_keeps_the_last_ten_errors_and_stays_small(home):
    for number in range(12):
        log_error(raised(ValueError("so long " * 3000 + f"error {number}.")))
    log = read_log(home)
    assert "error 1." not in log
    for number in range(2, 12):
        assert f"error {number}." in log
    assert len(log) < 201_000


def test_errors_at_the_same_moment_are_all_kept(home):
    errors = [raised(ValueError(f"error {number}.")) for number in range(4)]
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(log_error, errors))
    assert read_log(home).count("ValueError: error") == 4


def test_a_log_of_version_1_is_carried_on(home):
    home.mkdir()
    shutil.copy(SAMPLES / "error-log" / "errors.log", home)
    before = read_log(home)
    log_error(raised(ValueError("later")))
    assert read_log(home).startswith(before)
    assert read_log(home).endswith("ValueError: later\n")


def test_a_damaged_log_is_started_afresh(home):
    home.mkdir()
    (home / "errors.log").write_bytes(b"\xff\0")
    log_error(raised(ValueError("later")))
    assert read_log(home).startswith("antiquiz error log")


def test_a_write_that_fails_half_way_leaves_the_old_log(home, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    log_error(raised(ValueError("first")))
    before = read_log(home)
    monkeypatch.setattr(os, "fsync", disk_full)
    message = log_error(raised(ValueError("second")))
    assert read_log(home) == before
    assert message.endswith("ValueError: second")


def test_without_a_data_folder_the_message_has_the_traceback(home, key):
    home.touch()  # a file is in the folder's way
    first_line, _, rest = log_error(raised(ValueError(key))).partition("\n")
    assert "(ValueError: [key]). The data folder cannot take a log" in first_line
    assert rest.startswith("Traceback")
    assert rest.endswith("ValueError: [key]")
