"""`antiquiz web`: what a site holds, what it replaces, and what a teacher is told."""

import json
import os
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from antiquiz.core.paper import paper_game
from antiquiz.course.drawings import drawing_key
from antiquiz.course.vocabulary.functions import named_measurement
from antiquiz.devices.plans import circuit_plans
from antiquiz.errors import AntiquizError
from antiquiz.web import build as building
from antiquiz.web import fetch
from antiquiz.web.archives import read_folder, read_zip, write_folder
from tests.helpers import ROOT, SAMPLES

EVERY_STEP = """
import importlib, json, pkgutil
from antiquiz import __path__
from antiquiz.course.drawings import DRAWINGS
from antiquiz.course.lesson import load_course
from antiquiz.course.question import pose
from antiquiz.course.visit import panels
from rich.traceback import Traceback
from rich.console import Console

for module in pkgutil.walk_packages(__path__, "antiquiz."):
    try:
        if module.name != "antiquiz.__main__":
            importlib.import_module(module.name)
    except ImportError:
        print("cannot import", module.name)
DRAWINGS.update(json.load(open("/app/site/circuits.json")))
for lesson in load_course():
    for step in lesson.steps:
        print(step.text, *(getattr(panel, "plain", "") for panel in panels(pose(step, "seed"))))
try:
    1 / 0
except ZeroDivisionError:
    Console().print(Traceback())
"""
OWN_LESSON = """# Mine

## A circuit

- draw: theta = [30, 60]
- show: `circuit(paper(theta, 1), "standard", "+a")`

## A program

```python
from qiskit import QuantumCircuit
open("was-run", "w")
```

- save: mine.py
"""
TRINE = (ROOT / "lessons" / "games" / "trine.toml").read_bytes()


def names_in(folder):
    return set(read_folder(Path(folder)))


@pytest.fixture
def small_site(monkeypatch):
    """The command, with a site of a few bytes. A test can change its files between two builds."""
    files = {"index.html": b"first", "pyodide-1/a.gz": b"a", "lessons-1.zip": b"1"}

    def site(_):
        return files | {"site.json": json.dumps(building.FORMAT | {"files": [*files]}).encode()}

    monkeypatch.setattr(building, "_site", site)
    monkeypatch.setattr(building, "fill_cache", lambda: None)
    monkeypatch.setattr(building, "node_program", lambda name: name)
    return files


def test_the_site_is_small_and_has_a_licence_for_every_package(site_folder):
    files = read_folder(site_folder)
    assert set(files) == {"site.json", *json.loads(files["site.json"])["files"]}
    assert sum(len(data) for data in files.values()) < 16e6
    licences = [data for name, data in files.items() if name.startswith("licences/")]
    assert len(licences) == len(fetch.read_pins())
    assert all(b"copyright" in text.lower() for text in licences)


def test_the_sites_python_shows_every_step_with_qiskits_results(site_folder):
    command = ["node", Path(__file__).with_name("in_pyodide.mjs"), site_folder, EVERY_STEP]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr[-2000:]
    failed = {line.split(".")[-1] for line in done.stdout.split("\n") if "cannot import" in line}
    needing_qiskit = {"aer", "calibration", "callers", "circuits"}
    only_for_building = {"web", "build", "material", "beforehand"}
    assert failed <= needing_qiskit | only_for_building
    assert "needs Qiskit" not in done.stdout
    assert done.stdout.count("Drawn when this site was built") == 2
    assert "┤ √X ├" in done.stdout
    assert done.stdout.count("The program printed this when this site was built") == 3
    assert "exact: 0.59685647" in done.stdout


def test_only_lessons_games_and_puzzles_are_published(build, capsys):
    published = {"01-mine.md": OWN_LESSON.encode(), "a.toml": TRINE, "games/b.toml": TRINE}
    published["puzzles/c.toml"] = min((ROOT / "lessons" / "puzzles").glob("*.toml")).read_bytes()
    private = {"marks.csv": b"Curie,7", "README.md": b"notes", "keys.toml": b'key = "secret"'}
    write_folder(Path("week 3"), published | private | {"exam/d.toml": TRINE, ".e.toml": TRINE})
    deck = SAMPLES / "version-1" / "deck.json"

    [archive] = build(Path("site"), Path("week 3"), deck).glob("lessons-*.zip")
    files = read_zip(archive.read_bytes())
    own = {name: data for name, data in files.items() if name.startswith("site/lessons/")}
    assert own == {f"site/lessons/week 3/{name}": data for name, data in published.items()}
    assert files["site/deck.json"] == deck.read_bytes()
    assert len(json.loads(files["site/circuits.json"])) == 2  # one for each θ
    assert "Left out of the site: week 3" in capsys.readouterr().err


def test_a_drawing_is_found_whatever_the_phases_and_only_for_its_own_circuit():
    game = paper_game(60)
    plans = circuit_plans(game, named_measurement(game, "anticipative"))
    assert len({drawing_key(plan, "manila") for plan in plans}) == len(plans)
    turned = replace(plans[0], ket=np.exp(0.7j) * plans[0].ket)
    assert drawing_key(turned, "manila") == drawing_key(plans[0], "manila")
    assert drawing_key(turned, "manila") != drawing_key(turned, "simulator")


def test_an_update_keeps_what_a_teacher_added(cli, small_site):
    write_folder(Path("site"), {".git/HEAD": b"main"})
    assert cli("web", "site").code == 0
    added = {"CNAME": b"physics.example", "notes/week1.pdf": b"notes"}
    write_folder(Path("site"), added)
    small_site.clear()
    small_site.update({"index.html": b"second", "pyodide-2/a.gz": b"a"})

    assert cli("web", "site").code == 0
    assert names_in("site") == {".git/HEAD", "site.json", *added, *small_site}
    assert Path("site/index.html").read_bytes() == b"second"
    assert not Path("site/pyodide-1").exists()


@pytest.mark.parametrize(
    "files",
    [
        {"site": b"a file"},
        {"site/index.html": b"my home page"},
        {"site/site.json": b"[]"},
        {"site/site.json": b'{"format": "antiquiz site", "version": 2, "files": []}'},
    ],
)
def test_nothing_else_is_replaced(cli, small_site, files):
    write_folder(Path(), files)
    ran = cli("web", "site")
    assert ran.code == 2
    assert "Name a new or empty folder" in ran.err
    assert read_folder(Path()) == files


def test_a_full_disk_leaves_the_earlier_site_whole(cli, small_site, monkeypatch):
    cli("web", "site")
    before = read_folder(Path("site"))

    def write_only_one(folder, _):
        write_folder(folder, {"index.html": b"sec"})
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(building, "write_folder", write_only_one)
    assert "No space left" in cli("web", "site").err
    assert read_folder(Path("site")) == before


@pytest.mark.parametrize(
    "option, content, words",
    [
        ("--lessons=mine", b"no title", "01-a.md:1: a lesson starts with its title"),
        ("--lessons=mine", b"# A\n## B\n{nonsense}", "nonsense"),
        ("--lessons=absent", b"", "absent is not a folder"),
        ("--deck=mine/01-a.md", b"no deck", "01-a.md"),
    ],
)
def test_bad_material_is_refused_before_any_fetching(
    cli, small_site, monkeypatch, option, content, words
):
    monkeypatch.setattr(building, "fill_cache", pytest.fail)
    write_folder(Path("mine"), {"01-a.md": content})
    ran = cli("web", "site", option)
    assert (ran.code, words in ran.err) == (2, True)
    assert not Path("site").exists()


def test_without_node_it_says_what_to_install(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    ran = cli("web", "site")
    assert (ran.code, "Install Node.js" in ran.err) == (1, True)
    assert not Path("site").exists()


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for npm is a shell script")
@pytest.mark.parametrize(
    "script, words",
    [("echo other > {file}", "does not have the hash"), ("echo offline; exit 1", "offline")],
)
def test_a_failed_or_wrong_download_is_not_cached(monkeypatch, tmp_path, script, words):
    npm = tmp_path / "npm"
    npm.write_text("#!/bin/sh\n" + script.format(file=fetch.read_pins()["pyodide"].file))
    npm.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(fetch, "cache_folder", lambda: tmp_path / "cache")
    with pytest.raises(AntiquizError, match=words):
        fetch.fill_cache()
    assert not (tmp_path / "cache").exists()


def test_a_damaged_file_in_the_cache_counts_as_missing(build, monkeypatch, tmp_path):
    pin = fetch.read_pins()["mdurl"]
    shutil.copy(pin.path, tmp_path)
    monkeypatch.setattr(fetch, "cache_folder", lambda: tmp_path)
    assert pin not in fetch.missing_pins()
    pin.path.write_bytes(pin.path.read_bytes()[:-1])
    assert pin in fetch.missing_pins()
