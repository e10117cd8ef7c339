"""antiquiz as a process of its own: real terminals, pipes, signals and encodings."""

import os
import signal
import subprocess
from subprocess import DEVNULL, PIPE

import pexpect
import pytest

from tests.helpers import COMMAND, process

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX terminals, pipes or signals")
ENTER = "\r"
CTRL_C = "\x03"


def in_terminal(*arguments, **environment):
    program, *words = [*COMMAND, *arguments]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
    return pexpect.spawn(program, words, encoding="utf-8", env=environment, timeout=90)


def exit_code(child):
    """Wait for the end, which must not be a crash."""
    child.expect(pexpect.EOF)
    child.close()
    assert "traceback" not in child.before.lower()
    return child.exitstatus


@posix_only
@pytest.mark.parametrize("environment", [{}, {"NO_COLOR": "1"}])
def test_a_match_in_a_pseudo_terminal(environment):
    child = in_terminal("--seed", "3", **environment)
    child.expect("Puzzles")
    child.send("p")
    for number in range(1, 6):
        child.send(ENTER)
        child.expect("The coin")
        child.send(ENTER)
        child.expect(r"Your guess: press (\d)")
        child.send(child.match[1])
        child.expect(rf"\d of {number}")
    child.send(CTRL_C)
    assert exit_code(child) == 0


@posix_only
def test_plain_mode_asks_before_sending_and_ctrl_c_offers_to_cancel(ibm):
    ibm.state = {"status": "Queued"}
    child = in_terminal("run", "--hardware")
    child.expect("Send this job")
    assert not ibm.jobs
    child.sendline("y")
    child.expect("queued")
    child.sendintr()
    child.expect("Cancel the job")
    child.sendline("y")
    assert exit_code(child) == 130
    assert ibm.jobs["job1"]["state"] == {"status": "Cancelled"}


@posix_only
def test_after_quitting_the_app_while_queued_the_next_start_collects_the_job(ibm):
    ibm.state = {"status": "Queued"}
    child = in_terminal("--hardware", "--yes")
    child.expect("queued")
    child.send("q")
    assert exit_code(child) == 0
    assert "The job is recorded" in child.before

    ibm.state = {"status": "Completed"}
    child = in_terminal("--hardware")
    child.expect("job job1")
    child.send("q")
    assert exit_code(child) == 0
    assert len(ibm.jobs) == 1


def test_with_no_terminal_the_app_says_so():
    ran = process()
    assert ran.code == 2
    assert "needs a terminal" in ran.err


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_narrow_encodings_and_end_of_input(encoding):
    typed = "\n+a\n+b\ncircuit\nlab\nhelp\n\n"
    ran = process("play", "--plain", typed=typed, PYTHONIOENCODING=encoding)
    assert ran.code == 0
    assert "theta = 90" in ran.out
    assert "nu guesses" in ran.out
    assert "Ry(" in ran.out
    assert "traceback" not in ran.err.lower()
    assert "Warning" not in ran.err


def test_sheets_are_written_where_file_names_must_be_ascii(tmp_path):
    (tmp_path / "class.csv").write_text("Erwin Schrödinger", encoding="utf-8")
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    ran = process("assign", "class.csv", "--code", "w", "--out", "out", **locale)
    assert ran.code == 0
    assert len(list(tmp_path.glob("out/sheet-erwin-schr*dinger.html"))) == 1


@posix_only
@pytest.mark.parametrize("arguments", ["solve", "solve --json", "learn --plain", "--help"])
def test_a_closed_pipe(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *arguments.split()], stdin=DEVNULL, stdout=writer, stderr=PIPE)
    os.close(writer)
    assert done.stderr == b""
    assert done.returncode in (0, 141)


@posix_only
@pytest.mark.parametrize(
    "arguments, stream", [("play --plain", "stdout"), ("experiment --angles 180", "stderr")]
)
def test_ctrl_c(arguments, stream):
    command = [*COMMAND, *arguments.split()]
    with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE) as child:
        getattr(child, stream).readline()  # its first line shows that it is under way
        child.send_signal(signal.SIGINT)
        assert child.wait() == 130
        assert b"traceback" not in child.stderr.read().lower()
