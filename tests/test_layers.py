"""Imports point one way, and heavy libraries are loaded only where and when they are needed."""

import ast
import subprocess
import sys
from importlib.util import resolve_name

import pytest

from tests.helpers import ROOT

LAYERS = ["core", "views", "devices", "course", "classroom", "tui", "cli"]
HOMES = {"qiskit": {"devices"}, "textual": {"tui"}, "clarabel": set(), "rich": set(LAYERS[1:])}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    for path in (ROOT / "antiquiz" / layer).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            if isinstance(node, ast.ImportFrom):
                names = [resolve_name("." * node.level + (node.module or ""), f"antiquiz.{layer}")]
            for top, *inner in (name.split(".") for name in names):
                if top == "antiquiz" and inner:
                    assert LAYERS.index(inner[0]) <= LAYERS.index(layer), path
                assert layer in HOMES.get(top.split("_")[0], LAYERS), path
            assert layer == "cli" or getattr(node, "id", None) != "print", path


@pytest.mark.parametrize(
    "code, absent",
    [
        ("import antiquiz as aq; aq.solve(aq.paper_game())", "qiskit textual rich scipy clarabel"),
        ("from antiquiz.cli.main import main; main(['solve', 'trine'])", "qiskit textual"),
        (
            "from antiquiz.cli.main import main; main(['run', '--backend', 'manila'])",
            "qiskit_ibm_runtime clarabel",
        ),
        ("import antiquiz.cli.main, antiquiz.cli.commands.launch, antiquiz.tui.home", "numpy"),
        ("import antiquiz.cli.options, antiquiz.tui.lesson", "qiskit scipy clarabel"),
        (
            "import antiquiz.course.check, antiquiz.classroom.sheets, antiquiz.classroom.grading",
            "qiskit textual",
        ),
    ],
)
def test_what_is_not_needed_is_not_loaded(code, absent):
    program = f"{code}; import sys; print('loaded:', *sys.modules)"
    loaded = (
        subprocess.check_output([sys.executable, "-c", program], text=True)
        .partition("loaded:")[2]
        .split()
    )
    assert "antiquiz" in loaded and not set(absent.split()) & set(loaded)
