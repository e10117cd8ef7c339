"""What a notebook shows of a game, a measurement and their results."""

import math
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.devices.deck import Source
from antiquiz.play.autoplay import Run
from antiquiz.play.experiment import KS, Experiment, Point
from antiquiz.views import notebook
from tests.views.cases import games

MARKUP = '<script id="x">$a$ \\(b\\) &amp;'
TAGS = {"div", "p", "details", "summary", "table", "caption", "tr", "th", "td"}
SVG_TAGS = {"svg", "rect", "polyline", "circle", "text"}


def parsed(html):
    """Our HTML closes every tag, so a strict XML parser can read it."""
    return ElementTree.fromstring(html.replace(' xmlns="http://www.w3.org/2000/svg"', ""))


def words(html):
    return " ".join(parsed(html).itertext())


def tables(html, title):
    """Each table with this caption, as rows of text. The header is the first row."""
    found = []
    for table in parsed(html).iter("table"):
        if (table.find("caption").text or "") == title:
            found.append([[cell.text for cell in row] for row in table.iter("tr")])
    return found


def run_of(wins, rounds, source="simulator (Aer, no noise)"):
    return Run(rounds=rounds, wins=wins, ideal=7 / 12, source=source, seed=3)


def experiment_on(source):
    points = []
    for k in KS:
        points.append(Point(90, k, "standard", 0.5, 0.001, 0.55))
        points.append(Point(90, k, "anticipative", 0.54, 0.001, 0.6))
    return Experiment(source, 16, 1000, tuple(points))


@cache
def outputs_with_markup():
    inputs = [aq.Input(MARKUP, [1, 0]), aq.Input("<b>", [1, 1])]
    hints = {MARKUP: {MARKUP: 1, "<b>": 2}, "<i>": {MARKUP: 1}}
    game = aq.Game(inputs, hints=hints, name=MARKUP, about=MARKUP)
    qutrits = aq.Game([aq.Input(MARKUP, [1, 0, 0]), aq.Input("<b>", [1, 1, 1])], exclude=0)
    measurement = aq.Measurement([MARKUP, "<b>"], [[1, 0], [0, 1]], name=MARKUP)
    return {
        "game": notebook.game_html(game),
        "measurement": notebook.measurement_html(measurement),
        "solution": notebook.solution_html(aq.solve(game)),
        "qutrits": notebook.solution_html(aq.solve(qutrits)),
        "experiment": notebook.experiment_html(experiment_on(Source(MARKUP, qubits=(0,)))),
        "run": notebook.run_html(run_of(5, 10, MARKUP)),
    }


@pytest.mark.parametrize(
    "name", ["game", "measurement", "solution", "qutrits", "experiment", "run"]
)
class TestNamesThatLookLikeMarkup:
    def test_they_are_shown_as_typed(self, name):
        assert MARKUP in words(outputs_with_markup()[name])

    def test_there_is_no_script_or_style_sheet(self, name):
        tags = {element.tag for element in parsed(outputs_with_markup()[name]).iter()}
        assert tags <= TAGS | SVG_TAGS

    def test_there_is_no_id(self, name):
        assert parsed(outputs_with_markup()[name]).findall(".//*[@id]") == []

    def test_mathjax_is_kept_out(self, name):
        classes = parsed(outputs_with_markup()[name]).get("class").split()
        assert classes == ["tex2jax_ignore", "mathjax_ignore"]


@pytest.mark.parametrize("name", ["paper", "mixed", "six-states", "several-answers"])
def test_a_game_lists_its_inputs(name):
    game = games(name)[-1]
    [rows] = tables(notebook.game_html(game), "What is sent")
    assert tuple(row[0] for row in rows[1:]) == game.inputs


@pytest.mark.parametrize("name", ["paper", "mixed", "bb84-basis", "qutrit-mixed"])
def test_a_solution_has_the_born_table_of_each_measurement(name):
    game = games(name)[0]
    solution = aq.solve(game)
    shown = tables(notebook.solution_html(solution), "Born table: state and outcome")
    for rows, measurement in zip(shown, [solution.standard, solution.anticipative], strict=True):
        chances = np.array([row[1:] for row in rows[1:]], dtype=float)
        effects = measurement.effects
        traces = [[np.trace(state @ effect).real for effect in effects] for state in game.ensemble]
        assert chances == pytest.approx(np.array(traces), abs=6e-5)


def test_a_game_whose_name_was_set_to_a_number():
    game = aq.paper_game(60, 1)
    game.name = 7
    assert words(notebook.game_html(game)).startswith("7 · θ = 60°")


def test_the_hints_of_the_papers_game():
    html = notebook.game_html(aq.paper_game(60, 1))
    [rows] = tables(html, "Chance of each hint, given the input")
    assert rows[:2] == [["ruled out", "+a", "-a", "+b", "-b"], ["+a", "0", *["0.333"] * 3]]


def test_the_scores_of_the_papers_game():
    [rows] = tables(notebook.solution_html(aq.solve(aq.paper_game(90, 1))), "Chance of winning")
    with_hint = [7 / 12, (4 + math.sqrt(10)) / 12]
    assert [row[2] for row in rows[1:]] == [f"{chance:.4%}" for chance in with_hint]


def test_showing_solves_nothing(monkeypatch):
    solution = aq.solve(aq.load_game("trine"))
    monkeypatch.delattr("antiquiz.solver.solution.optimise")
    assert "78.8675%" in words(notebook.solution_html(solution))


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize(
    "outcomes", [(0, 1), (1, "1"), ((0, 1), None), (0.5, math.nan), (b"a", frozenset())]
)
def test_outcomes_that_are_not_text(outcomes, dimension):
    first = np.diag([1] + [0] * (dimension - 1))
    measurement = aq.Measurement(outcomes, [first, np.eye(dimension) - first])
    [rows] = tables(notebook.measurement_html(measurement), "Effects")
    assert [row[0] for row in rows[1:]] == [str(outcome) for outcome in outcomes]


def test_control_codes_in_an_outcome_are_not_passed_on():
    measurement = aq.Measurement(["a\x00\ud800", "b"], [[1, 0], [0, 1]])
    assert "a??" in words(notebook.measurement_html(measurement))


def test_a_long_outcome_is_cut():
    measurement = aq.Measurement(["a" * 100_000, "b"], [[1, 0], [0, 1]])
    [rows] = tables(notebook.measurement_html(measurement), "Effects")
    assert rows[1][0] == "a" * 119 + "…"


@pytest.mark.parametrize("dimension", [2, 8])
def test_an_effect_of_zero_is_named(dimension):
    effects = [np.zeros((dimension, dimension)), np.eye(dimension)]
    html = notebook.measurement_html(aq.Measurement(["never", "always"], effects))
    assert "These outcomes have an effect of zero: never." in words(html)


@pytest.mark.parametrize("dimension", [2, 8])
def test_64_outcomes_are_all_listed(dimension):
    measurement = aq.Measurement(range(64), [np.eye(dimension) / 64] * 64)
    [rows] = tables(notebook.measurement_html(measurement), "Effects")
    assert len(rows) == 1 + 64


def test_more_outcomes_are_cut():
    measurement = aq.Measurement(range(500), [np.eye(2) / 500] * 500)
    assert "The first 120 of 500 rows." in words(notebook.measurement_html(measurement))


@cache
def largest_game():
    """32 states of dimension 8, and 4,960 hints."""
    kets = np.random.default_rng(1).normal(size=(32, 8))
    return aq.Game([aq.Input(x, ket) for x, ket in enumerate(kets)], exclude=3)


def test_a_large_game_says_what_is_cut():
    note = "The first 120 of 4,960 hints. The first 16 of 32 columns."
    assert note in words(notebook.game_html(largest_game()))


def test_a_large_solution_stays_small():
    measurement = aq.Measurement(range(20), [np.eye(8) / 20] * 20)
    solution = aq.Solution(largest_game(), measurement, measurement, np.eye(8), np.eye(8), False)
    assert len(notebook.solution_html(solution)) < 1_500_000


def test_a_run_shows_its_interval_beside_the_ideal():
    [rows] = tables(notebook.run_html(run_of(50, 100)), "")
    assert rows[1] == ["100", "50", "50.00%", "40.38% to 59.62%", "58.33%"]


def test_a_run_names_its_source():
    assert "simulator (Aer, no noise)" in words(notebook.run_html(run_of(50, 100)))


def test_the_figure_itself_names_a_simulation():
    html = notebook.experiment_html(experiment_on(Source("manila", qubits=(0,))))
    assert "manila (simulated model, qubit 0)" in "".join(parsed(html).find("svg").itertext())


def test_an_experiment_gives_its_verdicts():
    [rows] = tables(notebook.experiment_html(experiment_on(Source("simulator"))), "")
    assert [row[1] for row in rows[1:]] == ["fails", "holds", "fails"]
