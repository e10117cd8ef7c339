"""Programs written against a release keep working: signatures, flags, JSON keys and dialogues.

tests/samples/interface/ holds what was released. Add to it, and never take anything out.
"""

import inspect
import json
import re
from pathlib import Path

import pytest

import antiquiz as aq
from tests.helpers import SAMPLES

FOLDER = SAMPLES / "interface"
V1 = SAMPLES / "version-1"
COMMANDS = ["", "play", "learn", "puzzle", "solve", "run", "experiment", "check", "assign"]
COMMANDS += ["quiz", "grade"]
WITH_JSON = {
    "solve": ["solve"],
    "solve trine": ["solve", "trine"],
    "run": ["run", "--rounds", 10],
    "experiment": ["experiment", "--angles", 1, "--shots", 40],
    "check": ["check", V1 / "mine"],
    "assign": ["assign", "class.txt", "--code", "week3", "--out", "sheets"],
    "grade": ["grade", V1 / "hand-in.json", "--roster", "class.txt"],
}
DIALOGUES = {
    "play": (
        ["play", "--seed", 7, "--backend", "manila"],
        "s;;+a;;+b;own 0 120 240;;-a;theta 60;k 2;a;;+a;+b;-a;review;quit",
    ),
    "trine": (["play", "trine", "--seed", 3], "a;;a;b;;b;c;quit"),
    "puzzle": (["puzzle", 2], "30;tip;commit;retry;45;commit;;quit"),
    "puzzle-code": (["puzzle", "WEEK3"], "10 100;commit;quit"),
    "learn": (["learn", "--lessons", V1 / "mine", "--seed", 3], "0.5;tip;cos(15)^2;;quit"),
    "quiz": (["quiz", "week3@2", "--name", "Max Born", "--out", "h.json"], "1/2;;+a;30;quit"),
}
"""A command, and the lines that are typed."""


def released(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def parameters(name):
    """Each with its kind and its default."""
    found = inspect.signature(getattr(aq, name)).parameters.values()
    return [
        f"{each.kind.name} {each.name}"
        + ("" if each.default is each.empty else shown(each.default))
        for each in found
    ]


def shown(default):
    return " = a function" if callable(default) else f" = {default!r}"


def examples():
    """An object of each class that a program can get hold of."""
    game = aq.paper_game()
    solution = aq.solve(game)
    return {
        "Game": aq.load_game("trine"),
        "paper_game": game,
        "Hint": game.hints[0],
        "Input": aq.Input("up", [1, 0]),
        "Measurement": solution.standard,
        "Solution": solution,
        "run": aq.run(game, solution.standard, 10),
        "run_experiment": aq.run_experiment(angles=1, shots=40),
    }


def flags(cli, command):
    words = cli(*command.split(), "--help").out.partition("examples:")[0]
    return sorted(set(re.findall(r"^  (?:-\w(?: \w+)?, )?--[\w-]+", words, re.MULTILINE)))


def key_paths(value, start=""):
    if isinstance(value, list):
        return {path for item in value for path in key_paths(item, f"{start}[]")}
    if not isinstance(value, dict):
        return {start}
    return {path for key in value for path in key_paths(value[key], f"{start}/{key}")}


def json_keys(cli, name):
    Path("class.txt").write_text("Marie Curie\nMax Born", encoding="utf-8")
    return sorted(key_paths(cli(*WITH_JSON[name], "--json").json))


def dialogue(cli, name):
    command, typed = DIALOGUES[name]
    ran = cli(*command, "--plain", typed=typed.replace(";", "\n") + "\n")
    assert ran.code == 0, ran.err
    out = re.sub(r"of the \d+ stars", "of the 72 stars", ran.out)  # new puzzles add to the total
    return [line.rstrip() for line in out.splitlines() if line.strip()]


def test_the_public_names_and_their_parameters():
    signatures = released("signatures")
    assert set(aq.__all__) == {*signatures, "DeviceError", "InputError", "Solution"}
    assert set(aq.__all__) <= set(dir(aq))
    for name, old in signatures.items():
        new = parameters(name)
        assert new[: len(old)] == old, name
        assert all(" = " in added for added in new[len(old) :]), name


@pytest.mark.filterwarnings("ignore:This run is too small")
def test_the_attributes_of_what_a_program_gets():
    objects = examples()
    for name, attributes in released("attributes").items():
        assert [each for each in attributes if not hasattr(objects[name], each)] == [], name


@pytest.mark.parametrize("command", COMMANDS)
def test_the_flags(cli, command):
    in_help = " ".join(flags(cli, command))
    for flag in released("flags")[command]:
        assert re.search(rf"(?<![\w-]){flag}(?![\w-])", in_help), flag


@pytest.mark.parametrize("name", WITH_JSON)
def test_the_json_keys(cli, name):
    assert set(released("json-keys")[name]) <= set(json_keys(cli, name))


@pytest.mark.parametrize("name", DIALOGUES)
def test_a_plain_dialogue_has_its_released_lines_in_their_order(cli, name):
    lines = iter(dialogue(cli, name))
    for line in (FOLDER / f"{name}.txt").read_text(encoding="utf-8").splitlines():
        assert line in lines, line  # this uses up the lines before it
