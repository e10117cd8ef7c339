"""A Python that has no Qiskit, Aer, IBM's client or SciPy, and no threads: that of a browser."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from antiquiz.devices.deckfile import read_deck
from tests.helpers import Ran

BARE_PYTHON = """
import os, sys, threading

for name in ("qiskit", "qiskit_aer", "qiskit_ibm_runtime", "scipy"):
    sys.modules[name] = None
threading.Thread.start = lambda _: os._exit(99)
"""
COMMAND = "from antiquiz.cli.main import main; sys.exit(main(sys.argv[1:]))"
LABELS = {
    "simulator": "simulator (Born rule, no noise)",
    "manila": "manila (simulated model, closed form, qubit 0)",
}


def bare(*arguments, typed="", program=COMMAND):
    command = [sys.executable, "-c", BARE_PYTHON + program, *arguments]
    done = subprocess.run(command, input=typed, capture_output=True, encoding="utf-8")
    assert "Traceback" not in done.stderr, done.stderr
    return Ran(done.returncode, done.stdout, done.stderr)


def test_every_module_imports_but_those_that_are_qiskits():
    program = """
import antiquiz, importlib, pkgutil
for module in pkgutil.walk_packages(antiquiz.__path__, "antiquiz."):
    try:
        if module.name != "antiquiz.__main__":
            importlib.import_module(module.name)
    except ImportError:
        print(module.name)
"""
    failed = set(bare(program=program).out.split())
    if sys.platform == "win32":
        failed.remove("antiquiz.tui.terminal")  # it needs termios
    needing = ("aer", "calibration", "callers", "circuits")
    assert failed == {f"antiquiz.devices.{name}" for name in needing}


@pytest.mark.parametrize("game", ["trine", "bb84"])
def test_solve(cli, game):
    assert bare("solve", game).out == cli("solve", game).out != ""


@pytest.mark.parametrize(
    "backend, game", [("simulator", []), ("simulator", ["trine"]), ("manila", [])]
)
def test_run_gives_aers_results_under_its_own_name(cli, backend, game):
    options = ["run", *game, "--backend", backend, "--seed", "1", "--json"]
    found = bare(*options, "--save", "deck.json").json
    assert found == cli(*options).json | {"source": LABELS[backend]}
    assert cli("run", "--deck", "deck.json", "--json").json["source"] == LABELS[backend]


def test_a_deck_cannot_lose_its_label_unnoticed(cli):
    assert bare("run", "--save", "deck.json").code == 0
    path = Path("deck.json")
    content = json.loads(path.read_text(encoding="utf-8"))
    del content["source"]["without_aer"]
    path.write_text(json.dumps(content), encoding="utf-8")
    assert "is damaged" in cli("run", "--deck", path).err


def test_a_deck_from_aer_keeps_its_label(cli):
    assert cli("run", "--save", "deck.json").code == 0
    assert "without_aer" not in Path("deck.json").read_text(encoding="utf-8")
    assert bare("run", "--deck", "deck.json", "--json").json["source"].endswith("(Aer, no noise)")


@pytest.mark.parametrize("backend", LABELS)
def test_the_experiment_and_its_files_say_where_the_shots_came_from(backend):
    files = ["--csv", "a.csv", "--svg", "a.svg", "--save", "a.json"]
    ran = bare("experiment", "--backend", backend, "--angles", "2", "--plain", *files)
    assert ran.code == 0
    written = [Path(name).read_text(encoding="utf-8") for name in ("a.csv", "a.svg")]
    for text in (ran.out, *written, str(read_deck(Path("a.json")).source)):
        assert LABELS[backend] in text
        assert "Aer" not in text


@pytest.mark.parametrize("backend", LABELS)
def test_play(backend):
    typed = "\n+a\n-a\ncircuit\nquit\n"
    ran = bare("play", "--plain", "--backend", backend, "--seed", "7", typed=typed)
    assert ran.code == 0
    assert f"Shots: {LABELS[backend]}" in ran.out
    assert "5 Result" in ran.out
    assert "Drawing a circuit needs Qiskit" in ran.out


def test_the_lesson_on_noise_goes_on_past_its_circuits():
    ran = bare("learn", "8", "--plain", typed="skip\n" * 40)
    assert ran.code == 0
    assert "Drawing a circuit needs Qiskit" in ran.out
    assert LABELS["manila"] in ran.out
    assert "anticipative beats a noiseless standard" in ran.out


def test_a_puzzle():
    ran = bare("puzzle", "1", "--plain", typed="10\ncommit\nquit\n")
    assert ran.code == 0
    assert "The certified optimum is" in ran.out


def test_homework_is_set_answered_and_marked():
    Path("class.txt").write_text("Marie Curie\nMax Born", encoding="utf-8")
    assigned = bare("assign", "class.txt", "--code", "week3", "--out", "sheets", "--json")
    curie, _ = assigned.json["students"]
    typed = "\n".join(curie["answers"]) + "\n" * 3
    quiz = ["quiz", "week3", "--name", curie["name"], "--out", "curie.json", "--plain"]
    assert bare(*quiz, typed=typed).code == 0
    [marked] = bare("grade", "curie.json", "--json").json["students"]
    assert marked["score"] == marked["out_of"] > 0


@pytest.mark.parametrize(
    "options, work",
    [
        (["--backend", "fake_manila"], "The backend fake_manila"),
        (["trine", "--backend", "manila"], "On manila, a measurement with 2 qubits"),
        (["--hardware", "--yes"], "IBM's hardware"),
    ],
)
def test_what_needs_qiskit_says_so(options, work):
    ran = bare("run", *options)
    assert (ran.code, ran.out) == (1, "")
    assert f"{work} needs Qiskit, and this Python lacks qiskit" in ran.err


def test_a_program_gets_rounds_but_no_circuits():
    program = """
import antiquiz as aq
game = aq.paper_game()
standard = aq.solve(game).standard
print(aq.run(game, standard, 10).source)
try:
    aq.circuits(game, standard)
except aq.DeviceError as error:
    print(error)
"""
    source, refusal = bare(program=program).out.splitlines()
    assert source == LABELS["simulator"]
    assert refusal.startswith("Building circuits needs Qiskit")
