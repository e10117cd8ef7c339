"""The notebook in lessons/, run in a real kernel between two direct uses of Qiskit."""

import math
import os
import re

import nbformat
import pytest
from nbclient import NotebookClient

from tests.helpers import ROOT
from tests.kernel import kernel_in

NOTEBOOK = ROOT / "lessons" / "measure-first.ipynb"
GUARD = "from tests import loopback\nloopback.install()"
QISKIT = """
from qiskit import QuantumCircuit, transpile
from qiskit_aer import AerSimulator

flip = QuantumCircuit(1)
flip.x(0)
flip.measure_all()
aer = AerSimulator()
print(aer.run(transpile(flip, aer), shots=10).result().get_counts())
"""
OURS_AGAIN = "print(aq.run(game, standard, 1_000_000, strategy=my_strategy, seed=1).wins)"
STANDARD = 7 / 12
ANTICIPATIVE = (4 + math.sqrt(10)) / 12
MY_STRATEGY = 1 / 2 + 1 / 6 * 1 / 3
"""The outcome is right half of the time. Once in six it is ruled out, and a blind guess follows."""


def stored():
    return nbformat.read(NOTEBOOK, as_version=nbformat.NO_CONVERT)


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    """{a cell's id: what it printed or showed}. Standard error is gathered under "stderr"."""
    notebook = stored()
    before = {"guard": GUARD, "qiskit-before": QISKIT}
    after = {"qiskit-after": QISKIT, "ours-again": OURS_AGAIN, "refused": "print(loopback.REFUSED)"}
    notebook.cells = [*code_cells(before), *notebook.cells, *code_cells(after)]

    folder = tmp_path_factory.mktemp("notebook")
    environment = os.environ | {"ANTIQUIZ_HOME": str(folder / "home"), "PYTHONPATH": str(ROOT)}
    client = NotebookClient(notebook, km=kernel_in(tmp_path_factory.mktemp("kernels")), timeout=120)
    client.execute(cwd=str(folder), env=environment, cleanup_kc=True)

    texts = {"stderr": ""}
    for cell in notebook.cells:
        texts[cell.id] = ""
        for output in cell.get("outputs", []):
            if output.output_type != "stream":
                texts[cell.id] += output.data.get("text/html", output.data["text/plain"])
            elif output.name == "stdout":
                texts[cell.id] += output.text
            else:
                texts["stderr"] += output.text
    return texts


def code_cells(sources):
    return [nbformat.v4.new_code_cell(source, id=name) for name, source in sources.items()]


def table_cells(html):
    return re.findall(r"<td[^>]*>([^<]*)</td>", html)


def test_it_is_a_valid_notebook():
    assert list(nbformat.validator.iter_validate(stored())) == []


def test_it_has_a_format_version():
    assert stored().metadata.antiquiz.version == 1


def test_it_is_stored_without_outputs():
    assert [cell.id for cell in stored().cells if cell.get("outputs")] == []


def test_it_imports_only_antiquiz():
    code = "\n".join(cell.source for cell in stored().cells if cell.cell_type == "code")
    assert re.findall(r".*\bimport\b.*", code) == ["import antiquiz as aq"]


def test_its_outputs(shown, subtests):
    """One test, so that parallel workers do not each start a kernel."""
    with subtests.test("no warnings"):
        assert shown["stderr"] == ""
    with subtests.test("no other host"):
        assert shown["refused"] == "[]\n"
    for name in ("game", "solution", "experiment"):
        with subtests.test("a picture", cell=name):
            assert "<svg" in shown[name]

    with subtests.test("Bayes' rule"):
        assert shown["posterior"] == "+a: 50.0%\n-a: 0.0%\n+b: 25.0%\n-b: 25.0%\n"
    with subtests.test("the tie"):
        assert shown["guesses"] == "('+b', '-b')"
    with subtests.test("the exact scores"):
        assert re.findall(r"\S+%", shown["strategy"]) == [f"{MY_STRATEGY:.2%}", f"{STANDARD:.2%}"]
    with subtests.test("the best axis is near 3a + b, at 26.6°"):
        rows = [line.split() for line in shown["axes"].splitlines()[1:]]
        assert max(rows, key=lambda row: row[2])[0] == "25°"
    with subtests.test("the optimum"):
        assert f"{ANTICIPATIVE:.4%}" in shown["solution"]

    rounds, wins = [int(cell.replace(",", "")) for cell in table_cells(shown["run"])[:2]]
    with subtests.test("a million rounds"):
        assert rounds == 1_000_000
    with subtests.test("the student's strategy plays them"):
        assert wins / rounds == pytest.approx(MY_STRATEGY, abs=0.002)  # four standard errors
    with subtests.test("the model is named as one"):
        assert "manila (simulated model" in shown["experiment"]
    with subtests.test("the order of the measurements survives the noise"):
        assert table_cells(shown["experiment"])[1::3][:2] == ["holds", "holds"]

    for name in ("qiskit-before", "qiskit-after"):
        with subtests.test("Qiskit works beside us", cell=name):
            assert shown[name] == "{'1': 10}\n"
    with subtests.test("we work after Qiskit, and a seed repeats"):
        assert int(shown["ours-again"]) == wins
