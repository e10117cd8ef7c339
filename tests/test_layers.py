"""Imports point one way, and heavy libraries are loaded only where and when they are needed."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from tests.helpers import ROOT

LAYERS = [
    *(
        "errors",
        "tolerances",
        "immutable",
        "arrays",
        "checks",
        "core",
        "solver",
        "formats",
        "devices",
    ),
    *("play", "views", "course", "classroom", "api", "tui", "cli"),
]
"""Each imports only from those before it."""
HOMES = {
    "qiskit": {"devices"},
    "textual": {"tui"},
    "clarabel": set(),
    "rich": set(LAYERS[LAYERS.index("views") :]),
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
        assert layer_of(module) == "cli" or "print" not in names, module


def test_an_import_inside_a_function_says_that_it_saves_start_up_time():
    unexplained = []
    for module, tree in TREES.items():
        lines = SOURCES[module].splitlines()
        for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
            imports = [n for n in ast.walk(function) if isinstance(n, ast.Import | ast.ImportFrom)]
            text = "\n".join(lines[function.lineno - 1 : function.end_lineno])
            if imports and "start-up time" not in text and "Windows" not in text:
                unexplained.append(f"{module}.{function.name}")
    assert unexplained == []


@pytest.mark.parametrize(
    "code, absent",
    [
        ("import antiquiz as aq; aq.solve(aq.paper_game())", "qiskit textual rich scipy clarabel"),
        ("from antiquiz.cli.main import main; main(['solve', 'trine'])", "qiskit textual"),
        (
            "from antiquiz.cli.main import main; main(['run', '--backend', 'manila'])",
            "qiskit_ibm_runtime clarabel",
        ),
        (
            "import antiquiz.cli.main, antiquiz.cli.commands.launch, antiquiz.tui.screens.home",
            "numpy antiquiz.formats.numbers",
        ),
        (
            "from antiquiz.cli.commands.launch import Launch\n"
            "from antiquiz.cli.arguments import parse\n"
            "import antiquiz.cli.main, antiquiz.tui.screens.play\n"
            "Launch(parse(['play'])).session",
            "antiquiz.course antiquiz.formats.store antiquiz.formats.numbers antiquiz.cli.options "
            "antiquiz.formats.gamefile antiquiz.devices.deckfile tomllib qiskit",
        ),
        (
            "from antiquiz.course.lesson import load_course; load_course()",
            "antiquiz.formats.numbers numpy",
        ),
        ("import antiquiz.cli.options, antiquiz.tui.screens.lesson", "qiskit scipy clarabel"),
        (
            "import antiquiz.course.check, antiquiz.classroom.printing.sheets, "
            "antiquiz.classroom.grading",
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
