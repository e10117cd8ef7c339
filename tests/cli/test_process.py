"""antiquiz as a process of its own: real terminals, pipes, signals and encodings."""

import os
import re
import signal
import subprocess

import pytest

from tests.helpers import COMMAND, process

pexpect = pytest.importorskip("pexpect")
pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs POSIX terminals and signals")


def in_terminal(*arguments, **environment):
    settings = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
    return pexpect.spawn(
        COMMAND[0], [*COMMAND[1:], *arguments], encoding="utf-8", env=settings, timeout=90
    )


def ends_with(child, code):
    child.expect(pexpect.EOF)
    child.close()
    return child.exitstatus == code and "Traceback" not in child.before


@pytest.mark.parametrize("environment", [{}, {"NO_COLOR": "1"}])
def test_a_match_in_a_pseudo_terminal(environment):
    child = in_terminal("--seed", "3", **environment)
    child.expect("p to play")
    child.send("p")
    for number in range(1, 6):
        for prompt in ("Pick a measurement", "Only now comes the hint"):
            child.expect(prompt)
            child.send("\r")
        child.expect(r"Your guess: press (\d)")
        child.send(child.match[1])
        child.expect(f"of {number} round")
        child.send("\r")
    child.send("\x03")
    assert ends_with(child, 0)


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
    assert ends_with(child, 130) and ibm.jobs["job1"]["state"] == {"status": "Cancelled"}


def test_after_quitting_the_app_while_queued_the_next_start_collects_the_job(ibm):
    ibm.state = {"status": "Queued"}
    child = in_terminal("--hardware", "--yes")
    child.expect("queued")
    child.send("q")
    assert ends_with(child, 0) and "The job is recorded" in child.before
    ibm.state = {"status": "Completed"}
    child = in_terminal("--hardware")
    child.expect("job job1")
    child.send("q")
    assert ends_with(child, 0) and len(ibm.jobs) == 1


def test_with_no_terminal_the_app_says_so():
    ran = process()
    assert ran.code == 2 and "needs a terminal" in ran.err


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_narrow_encodings_and_end_of_input(encoding):
    ran = process(
        "play", "--plain", typed="\n+a\n+b\ncircuit\nlab\nhelp\n\n", PYTHONIOENCODING=encoding
    )
    assert (
        ran.code == 0 and "theta = 90" in ran.out and "nu guesses" in ran.out and "Ry(" in ran.out
    )
    assert not re.search("Traceback|Warning", ran.err)


def test_sheets_are_written_where_file_names_must_be_ascii(tmp_path):
    (tmp_path / "class.csv").write_text("Erwin Schrödinger", encoding="utf-8")
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert process("assign", "class.csv", "--code", "w", "--out", "out", **locale).code == 0
    assert len(list(tmp_path.glob("out/sheet-erwin-schr*dinger.html"))) == 1


@pytest.mark.parametrize("command", ["solve", "solve --json", "learn --plain", "--help"])
def test_a_closed_pipe(command):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*COMMAND, *command.split()],
        stdin=subprocess.DEVNULL,
        stdout=writer,
        stderr=subprocess.PIPE,
    )
    os.close(writer)
    assert done.stderr == b"" and done.returncode in (0, 141)


@pytest.mark.parametrize(
    "command, stream", [("play --plain", "stdout"), ("experiment --angles 180", "stderr")]
)
def test_ctrl_c(command, stream):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, *command.split()], text=True, **pipes) as child:
        getattr(child, stream).readline()
        child.send_signal(signal.SIGINT)
        assert child.wait() == 130 and "Traceback" not in child.stderr.read()
