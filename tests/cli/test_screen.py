"""Where the app may open: in a real terminal, wherever that came from, and not in a notebook."""

import os
import shlex
import sys

import nbformat
import pexpect
import pytest
from nbclient import NotebookClient

from tests.kernel import kernel_in

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs POSIX terminals")

PROGRAM = """
from antiquiz.cli.commands.launch import require_terminal
from antiquiz.errors import InputError

try:
    require_terminal(["a waiting note"])
except InputError as error:
    print("refused:", error)
else:
    print("accepted")
    print("then came", repr(input()))
"""
FROM_JUPYTER = {"JPY_PARENT_PID": "1234", "TERM": "xterm-color"}
FROM_IPYKERNEL = {"CLICOLOR_FORCE": "1", "GIT_PAGER": "cat", "PAGER": "cat"}
WHAT_ARE_YOU = "\x1b[c"
I_AM_A_VT100 = "\x1b[?1;2c"


def in_terminal(**environment):
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
    return pexpect.spawn(sys.executable, ["-c", PROGRAM], encoding="utf-8", env=environment)


def test_a_cell_of_a_real_kernel_is_refused(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM, encoding="utf-8")
    cell = nbformat.v4.new_code_cell(f"!{shlex.quote(sys.executable)} program.py")
    notebook = nbformat.v4.new_notebook(cells=[cell])
    NotebookClient(notebook, km=kernel_in(tmp_path), timeout=60).execute(cleanup_kc=True)
    shown = "".join(output.text for output in cell.outputs)
    assert "a notebook's cell cannot pass keys on" in shown
    assert "import antiquiz" in shown
    assert "--plain" not in shown


def test_a_terminal_that_has_nothing_to_do_with_a_kernel_is_not_asked():
    with in_terminal() as child:
        child.expect("accepted")
        assert child.before == ""


@pytest.mark.parametrize("inherited", [FROM_JUPYTER, FROM_IPYKERNEL])
def test_a_real_terminal_that_a_kernel_started_is_accepted(inherited):
    with in_terminal(**inherited) as child:
        child.delaybeforesend = None
        child.expect_exact(WHAT_ARE_YOU)
        child.send(I_AM_A_VT100)
        child.expect("accepted")
        child.sendline("a key")
        child.expect(pexpect.EOF)
        # The line is echoed, and nothing of the terminal's answer is left in it.
        assert child.before.strip().splitlines() == ["a key", "then came 'a key'"]


@pytest.mark.parametrize(
    "environment, reason",
    [({"TERM": "dumb"}, "there is none here"), ({"PYTHONIOENCODING": "ascii"}, "one is ascii")],
)
def test_a_refusal_gives_its_reason_after_the_waiting_notes(environment, reason):
    with in_terminal(**environment) as child:
        note, refusal = child.read().splitlines()
    assert note == "a waiting note"
    assert reason in refusal


def test_a_plain_dialogue_in_a_cell_is_refused_and_does_not_wait(cli, monkeypatch):
    monkeypatch.setattr("antiquiz.plain.terminal.in_a_notebook_cell", lambda: True)
    ran = cli("play", "--plain", typed="\n")
    assert ran.code == 2
    assert "A notebook's cell cannot pass on what you type" in ran.err
