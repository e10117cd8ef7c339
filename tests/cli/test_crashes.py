"""An unexpected error in a command, on a screen, and in the app's background work."""

import json
import os
import subprocess
import sys

import pytest

from antiquiz.play.session import Session
from tests.helpers import ROOT
from tests.tui.driver import app_for, running

# All made up.
SECRETS = {
    "environment": "envKey-3fA9xQ72mZ",
    "account file": "savedKey-8Lp0Rt45vW",
    "bearer token": "bearerToken-6Hd1Nc",
    "local variable": "localValue-2Yb7Us",
}
# antiquiz with one function broken. The app runs without a terminal, and presses f by itself.
BROKEN_ANTIQUIZ = """
import functools, json, pkgutil, sys
from tests import loopback
loopback.install()
from antiquiz.cli.commands import launch
from antiquiz.cli.main import start
from antiquiz.tui.app import Antiquiz

def broken(*_, **__):
    secrets = json.load(open("secrets.json"))
    private = secrets["local variable"]
    try:
        raise KeyError(secrets["account file"] + ", Bearer " + secrets["bearer token"])
    except KeyError as error:
        raise RuntimeError("it broke on " + secrets["environment"]) from error

async def fast_forward_and_quit(pilot):
    await pilot.press("f")
    while (pilot.app.busy or pilot.app.keys.unfinished) and not pilot.app.return_code:
        await pilot.pause(0.01)
    if not pilot.app.return_code:
        pilot.app.exit()

owner, _, name = sys.argv.pop(1).rpartition(".")
setattr(pkgutil.resolve_name(owner), name, broken)
launch.require_terminal = lambda notes: None
Antiquiz.run = functools.partialmethod(
    Antiquiz.run, headless=True, auto_pilot=fast_forward_and_quit
)
start()
"""
# The function to break, the command, and its exit code.
PLACES = {
    "command": ("antiquiz.cli.commands.solve.solve", "solve", 1),
    "screen": ("antiquiz.tui.screens.play.PlayScreen.action_race", "play", 1),
    "background": ("antiquiz.play.session.Session.fast_forward", "play", 0),
}


def crash(function, command, folder):
    """The exit code, and all that was printed."""
    (folder / "secrets.json").write_text(json.dumps(SECRETS), encoding="utf-8")
    accounts = json.dumps({"default": {"token": SECRETS["account file"]}})
    (folder / ".qiskit").mkdir()
    (folder / ".qiskit" / "qiskit-ibm.json").write_text(accounts, encoding="utf-8")
    (folder / "broken.py").write_text(BROKEN_ANTIQUIZ, encoding="utf-8")
    environment = os.environ | {
        "HOME": str(folder),
        "USERPROFILE": str(folder),
        "PYTHONPATH": str(ROOT),
        "QISKIT_IBM_TOKEN": SECRETS["environment"],
    }
    words = [sys.executable, "broken.py", function, command]
    done = subprocess.run(words, env=environment, capture_output=True, timeout=120)
    return done.returncode, (done.stdout + done.stderr).decode(errors="replace")


@pytest.mark.parametrize("place", PLACES)
def test_the_traceback_goes_to_the_log_and_no_secret_shows(place, home, tmp_path):
    function, command, expected_code = PLACES[place]
    code, printed = crash(function, command, tmp_path)
    path = home / "errors.log"
    assert code == expected_code
    assert len(printed.splitlines()) == 1, printed
    assert f"(RuntimeError: it broke on [key]). The traceback is in {path}" in printed

    log = path.read_text(encoding="utf-8")
    assert "in broken" in log
    assert "KeyError: '[key], Bearer [key]'" in log
    for secret in SECRETS.values():
        assert secret not in printed + log


@pytest.mark.parametrize("place", PLACES)
def test_with_no_data_folder_the_traceback_is_printed(place, home, tmp_path):
    home.touch()  # a file is in the folder's way
    function, command, expected_code = PLACES[place]
    code, printed = crash(function, command, tmp_path)
    assert code == expected_code
    assert "in broken" in printed
    for secret in SECRETS.values():
        assert secret not in printed


def test_a_failure_in_textuals_reader_is_no_success_even_if_a_key_quits_just_then():
    async def fail_and_quit(pilot):
        pilot.app.panic()
        pilot.app.exit()

    app = app_for([])
    app.run(headless=True, auto_pilot=fail_and_quit)
    assert app.return_code == 1


@pytest.mark.parametrize("kind", [RuntimeError, BaseException])
def test_after_an_error_in_the_background_the_app_says_where_and_goes_on(kind, monkeypatch):
    def broken(_):
        raise kind("it broke")

    monkeypatch.setattr(Session, "fast_forward", broken)
    with running("play", "--seed", 1) as user:
        user.press("f")
        assert f"Unexpected error ({kind.__name__}: it broke)" in user.text
        assert "errors.log" in "".join(user.text.split())  # the path may be wrapped
        user.press("escape", "enter")
        assert "▶ Guess" in user.text
