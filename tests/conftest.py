"""Every test gets a data folder of its own, and fails if it reaches for any host but this one."""

import gc
import io
import os
import shutil
import sys
import tempfile

import pytest
from hypothesis import settings
from platformdirs import user_cache_path

from tests import loopback
from tests.serving import CHROMIUM_OPTIONS

USERS_SETTINGS = ("QISKIT_", "ANTIQUIZ_", "NO_COLOR", "FORCE_COLOR", "CLICOLOR", "JPY_")

# The tests of the site build it from what `antiquiz web` has fetched into the user's real cache.
os.environ.setdefault("XDG_CACHE_HOME", str(user_cache_path()))
# IBM's client works out where accounts are saved when it is imported, so this cannot wait for a
# fixture.
HOME = tempfile.mkdtemp(prefix="antiquiz-tests-")
os.environ["HOME"] = HOME
os.environ["USERPROFILE"] = HOME
os.environ["COLUMNS"] = "80"
os.environ["TERM"] = "xterm-256color"
# Each core runs a test, so more threads in NumPy, Aer or Qiskit would only wait for each other.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["OMP_NUM_THREADS"] = "1"
os.environ["RAYON_NUM_THREADS"] = "1"
# Many tests start a process, and each would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# Without this, a process on Windows writes to a pipe in the local code page.
if os.name == "nt":
    os.environ["PYTHONIOENCODING"] = "utf-8"
for name in list(os.environ):
    if name.lower().endswith("_proxy") or name.startswith(USERS_SETTINGS):
        del os.environ[name]
loopback.install()
# As in the command itself: with Qiskit loaded, each full collection takes half a second.
gc.set_threshold(50_000)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_sessionfinish():
    shutil.rmtree(HOME, ignore_errors=True)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """The data folder. It lies in the test's own working folder, and does not exist yet."""
    monkeypatch.setenv("ANTIQUIZ_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    yield tmp_path / "home"
    refused = list(loopback.REFUSED)
    loopback.REFUSED.clear()
    assert not refused, "a test reached beyond loopback"


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run a command in this process. `typed` is its standard input."""
    # These load NumPy, which must wait until the environment is set.
    from antiquiz.cli.main import main
    from tests.helpers import Ran

    def run(*arguments, typed=""):
        monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        printed = capsys.readouterr()
        return Ran(code, printed.out, printed.err)

    return run


@pytest.fixture
def ibm(monkeypatch, home):
    """A stand-in for IBM, and an account on it. Afterwards, no file of ours may hold the key."""
    from tests.stand_in import KEY, StandIn  # this too loads NumPy

    stand_in = StandIn()
    for name, value in stand_in.environment.items():
        monkeypatch.setenv(name, value)
    yield stand_in
    stand_in.close()
    for path in home.rglob("*"):
        if path.is_file():
            assert KEY.encode() not in path.read_bytes(), path


@pytest.fixture
def browser():
    chromium = shutil.which("chromium")
    if chromium is None:
        pytest.skip("there is no chromium on the PATH")
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    with api.sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_OPTIONS)
        yield launched
        launched.close()
