"""What goes wrong on other people's computers. Windows is simulated, by what its calls return."""

import ctypes
import errno
import io
import os
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

import antiquiz as aq
import start
from antiquiz.errors import DiskError, FileInUse
from antiquiz.files import reading, writing
from antiquiz.files.records import Store
from antiquiz.plain import terminal

# NUL


class Device(io.BytesIO):
    """A console or NUL. Windows calls both a terminal."""

    def isatty(self):
        return True

    def fileno(self):
        return 7


def streams_on_windows(patch, console):
    """All three streams on one kind of device. Returns the bytes that stderr gets."""
    kernel = SimpleNamespace(GetConsoleMode=lambda handle, mode: console and handle.value == 70)
    patch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    patch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=lambda fd: 10 * fd))
    patch.setattr(sys, "platform", "win32")
    for name in ("stdin", "stdout", "stderr"):
        patch.setattr(sys, name, io.TextIOWrapper(Device(), encoding="utf-8"))
    terminal.prepare_streams()
    return sys.stderr.buffer


@pytest.mark.parametrize("console, progress", [(True, b"\r\x1b[Kworking"), (False, b"working")])
def test_on_windows_a_console_is_a_terminal_and_nul_is_not(console, progress):
    with pytest.MonkeyPatch.context() as patch:
        written = streams_on_windows(patch, console)
        terminal.StatusLine()("working")
        assert [sys.stdin.isatty(), sys.stdout.isatty(), sys.stderr.isatty()] == [console] * 3
        assert written.getvalue().rstrip() == progress


@pytest.mark.parametrize("chosen, written", [("", "Łukasz 李".encode()), ("cp1252", b"?ukasz ?")])
def test_on_windows_a_file_gets_utf_8_unless_the_user_chose_otherwise(chosen, written):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONIOENCODING", chosen)
        patch.setattr(sys, "platform", "win32")
        for name in ("stdin", "stdout", "stderr"):
            patch.setattr(sys, name, io.TextIOWrapper(io.BytesIO(), encoding="cp1252"))
        terminal.prepare_streams()
        for stream in (sys.stdout, sys.stderr):
            print("Łukasz 李", end="", file=stream, flush=True)
            assert stream.buffer.getvalue() == written


# A file that is open in Excel


def hold(monkeypatch, held, readable=True):
    """As on Windows: the file can be neither replaced nor opened for writing."""
    really_open = Path.open
    really_replace = Path.replace

    def refuse(path):
        if path.name == held:
            raise PermissionError(errno.EACCES, "Access is denied")

    def open_file(path, mode="r", *arguments, **options):
        if mode not in ("r", "rb") or not readable:
            refuse(path)
        return really_open(path, mode, *arguments, **options)

    def replace(path, target):
        refuse(target)
        return really_replace(path, target)

    monkeypatch.setattr(Path, "open", open_file)
    monkeypatch.setattr(Path, "replace", replace)


def test_an_open_file_is_named_and_kept(tmp_path, monkeypatch):
    aq.paper_game(60).save("mine.toml")
    before = Path("mine.toml").read_bytes()
    hold(monkeypatch, "mine.toml")
    with pytest.raises(FileInUse, match=r"mine\.toml seems to be open .* Excel\. Close it"):
        aq.paper_game(30).save("mine.toml")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize("option", ["--csv", "--svg", "--save"])
def test_an_open_file_is_noticed_before_the_work(cli, monkeypatch, option):
    Path("open").touch()
    hold(monkeypatch, "open")
    monkeypatch.setattr("antiquiz.cli.commands.experiment._measure", None)
    ran = cli("experiment", option, "open")
    assert ran.code == 1
    assert "open in another program" in ran.err


def test_an_open_file_that_cannot_even_be_read(monkeypatch):
    Path("class.csv").touch()
    hold(monkeypatch, "class.csv", readable=False)
    with pytest.raises(aq.InputError, match="open in another program"):
        reading.read_text(Path("class.csv"))


def test_a_read_only_file_is_not_blamed_on_excel(monkeypatch):
    Path("marks.csv").touch()
    hold(monkeypatch, "marks.csv")
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(DiskError, match="Choose a place"):
        writing.write_text(Path("marks.csv"), "new")


class Tally(Store):
    kind = "tally"

    def _take(self, record):
        return True

    def _content(self):
        return {}


def test_a_store_says_that_its_file_is_open(monkeypatch):
    warnings = []
    tally = Tally(warnings.append)
    tally._change(lambda: None)
    hold(monkeypatch, "tally.json")
    tally._change(lambda: None)
    (warning,) = warnings
    assert "open in another program" in warning


# start.py

NOT_FOUND = "ERROR: No matching distribution found for qiskit<2.7,>=2.6\n"
RETRYING = "WARNING: Retrying (Retry(total=0)) after connection broken by '{}': /simple/pip/\n"


@pytest.mark.parametrize(
    "platform, output, words",
    [
        ("win-arm64", NOT_FOUND, "Python on ARM"),
        ("win32", NOT_FOUND, "32-bit Python"),
        ("linux-x86_64", NOT_FOUND, "no build of a library"),
        ("win-arm64", RETRYING.format("NewConnectionError") + NOT_FOUND, "your connection"),
        ("win-amd64", RETRYING.format("CERTIFICATE_VERIFY_FAILED") + NOT_FOUND, "certificate"),
        ("win-amd64", "OSError: [Errno 28] No space left on device", "disk is full"),
        ("win-amd64", "does not have Windows Long Path support enabled", "path is too long"),
        ("win-amd64", "OSError: [WinError 5] Zugriff verweigert", "in use"),
        ("win-amd64", "", "The lines above"),
    ],
)
def test_a_failed_setup_names_its_cause(tmp_path, monkeypatch, platform, output, words):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    monkeypatch.setattr(start, "VENV", tmp_path)
    monkeypatch.setattr(start, "failure_of", lambda *command: output if "-e" in command else None)
    with pytest.raises(SystemExit, match=words):
        start.install(".")
    assert not start.stamp_for(".").exists()


def test_a_step_of_the_setup_shows_its_output_and_returns_it_if_it_fails(capsys):
    assert start.failure_of(sys.executable, "-S", "-c", "print('fine')") is None
    assert start.failure_of(sys.executable, "-S", "-c", "raise SystemExit('broken')") == "broken\n"
    assert capsys.readouterr() == ("", "fine\nbroken\n")


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """The commands of the setup, which are not run. The project is in a folder named Größe."""
    root = tmp_path / "Größe"
    (root / ".venv").mkdir(parents=True)
    (root / "pyproject.toml").touch()
    python = root / Path(start.PYTHON).relative_to(start.ROOT)
    commands = []
    monkeypatch.setattr(start, "ROOT", root)
    monkeypatch.setattr(start, "VENV", root / ".venv")
    monkeypatch.setattr(start, "PYTHON", str(python))
    monkeypatch.setattr(start, "failure_of", lambda *command: commands.append(command))
    return commands


@pytest.fixture
def libraries(steps):
    """The folder of libraries in a real .venv, with an empty pip in it."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", start.VENV], check=True)
    folder = next(start.VENV.rglob("site-packages"))
    (folder / "pip.py").touch()
    return folder


def test_a_venv_is_made_again_once_its_python_has_changed(steps, libraries):
    start.stamp_for(".").touch()
    start.install(".")
    assert not steps
    libraries.rename(libraries.with_name("for-an-older-python"))
    start.install(".")
    assert steps[0][-3:] == ("venv", "--clear", str(start.VENV))


def test_a_venv_is_made_again_once_its_python_is_gone(steps):
    start.stamp_for(".").touch()
    start.install(".")
    assert "--clear" in steps[0]


def test_the_link_to_the_project_reads_alike_in_any_encoding(libraries):
    link = libraries / "_editable_impl_antiquiz.pth"
    link.write_text(str(start.ROOT), encoding="utf-8")
    (start.ROOT / "in_the_project.py").touch()
    start.install(".")
    assert link.read_bytes().isascii()
    assert subprocess.call([start.PYTHON, "-I", "-c", "import in_the_project"]) == 0


def test_pip_installs_only_wheels_and_only_into_the_venv(steps, monkeypatch):
    monkeypatch.setenv("PIP_TARGET", "elsewhere")
    start.install(".")
    assert {"--no-user", "--only-binary=:all:"} <= set(steps[-1])
    assert "PIP_TARGET" not in os.environ


def test_files_in_the_working_folder_are_not_imported(monkeypatch, capfd):
    for name in ("random", "argparse", "antiquiz"):
        Path(f"{name}.py").write_text("raise SystemExit('imported')")
    monkeypatch.setenv("PYTHONPATH", str(start.ROOT))
    monkeypatch.setattr(start, "PYTHON", sys.executable)
    monkeypatch.setattr(start, "install", lambda requirement: None)
    monkeypatch.setattr(start.signal, "signal", lambda *_: None)
    assert start.main(["--version"]) == 0
    assert aq.__version__ in capfd.readouterr().out


@pytest.mark.parametrize("machine, held_back", [("x86_64", True), ("arm64", False)])
def test_an_intel_mac_gets_a_cryptography_that_has_a_wheel(machine, held_back):
    project = tomllib.loads((start.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = [Requirement(line) for line in project["dependencies"]]
    [limit] = [each for each in requirements if each.name == "cryptography"]
    assert "48.0.1" in limit.specifier
    assert "49.0.0" not in limit.specifier
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    assert limit.marker.evaluate(mac) == held_back
