"""Imports point one way, and heavy libraries are loaded only where and when they are needed."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from tests.helpers import ROOT

LAYERS = [
    *("errors", "core", "solver", "formulas", "files", "devices", "play", "puzzles"),
    *("render", "views", "course", "api", "plain", "tui", "homework", "web", "cli"),
]
"""Each imports only from those before it."""
HOMES = {
    "qiskit": {"devices"},
    "textual": {"tui", "homework", "web"},
    "clarabel": set(),
    "rich": set(LAYERS[LAYERS.index("render") :]),
}
"""The layers that may import each library."""

FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in (ROOT / "antiquiz").rglob("*.py")
    if not path.name.startswith("__")
}
SOURCES = {module: path.read_text(encoding="utf-8") for module, path in FILES.items()}
REACHING_UP = ("save", "_repr_html_")
"""Methods of public classes that hand their object to a later layer, to be saved or shown."""


def parse(source):
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef) and node.name in REACHING_UP:
            node.body = []
    return tree


TREES = {module: parse(source) for module, source in SOURCES.items()}


def layer_of(module):
    if module == "antiquiz.web.browser":  # it starts the commands, as cli.main does
        return "cli"
    return module.split(".")[1]


def imported_by(module):
    """Every module that this one imports, anywhere: in functions and for type checking too."""
    package = module.rpartition(".")[0]
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                submodule = f"{source}.{alias.name}"
                yield submodule if submodule in FILES else source


def test_every_folder_has_its_place_in_the_order():
    assert {layer_of(module) for module in FILES} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    for module in (module for module in FILES if layer_of(module) == layer):
        for imported in imported_by(module):
            if imported.startswith("antiquiz."):
                assert LAYERS.index(layer_of(imported)) <= LAYERS.index(layer), module
            library = imported.split(".")[0].split("_")[0]
            assert layer in HOMES.get(library, LAYERS), module


def test_no_files_import_each_other_in_a_circle():
    graph = {module: set(imported_by(module)) & set(FILES) for module in FILES}
    order = list(TopologicalSorter(graph).static_order())  # raises CycleError, and names the files
    assert len(order) == len(FILES)


def test_only_the_command_line_prints():
    for module, tree in TREES.items():
        names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        assert layer_of(module) in ("cli", "plain") or "print" not in names, module


def test_only_its_own_commands_import_homework():
    outside = [module for module in FILES if layer_of(module) != "homework"]
    users = [m for m in outside if any("antiquiz.homework" in each for each in imported_by(m))]
    assert sorted(users) == ["antiquiz.cli.commands.homework", "antiquiz.web.links"]


def test_drawing_knows_no_physics():
    for module in (module for module in FILES if layer_of(module) == "render"):
        imported = set(imported_by(module)) - {"antiquiz.core.tolerances"}
        layers = {layer_of(each) for each in imported if each.startswith("antiquiz.")}
        assert layers <= {"errors", "files", "render"}, module


@pytest.mark.parametrize(
    "code, absent",
    [
        ("import antiquiz.cli", "numpy"),  # it sets how many threads NumPy starts
        ("import antiquiz as aq; aq.solve(aq.paper_game())", "qiskit textual rich scipy clarabel"),
        ("from antiquiz.cli.main import main; main(['solve', 'trine'])", "qiskit textual"),
        (
            "from antiquiz.cli.main import main; main(['run', '--backend', 'manila'])",
            "qiskit_ibm_runtime clarabel",
        ),
        ("import antiquiz.cli.options, antiquiz.tui.screens.lesson", "qiskit scipy clarabel"),
        (
            "import antiquiz.course.check, antiquiz.homework.pages.sheets, "
            "antiquiz.homework.grading",
            "qiskit textual",
        ),
    ],
)
def test_what_is_not_needed_is_not_loaded(code, absent):
    program = f"{code}; import sys; print('loaded:', *sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    loaded = output.partition("loaded:")[2].split()
    assert "antiquiz" in loaded
    assert not set(absent.split()) & set(loaded)
