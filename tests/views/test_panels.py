"""Tables and sketches lose nothing, and the words of charts agree with closed forms."""

import io
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from rich.console import Console
from rich.text import Text

import antiquiz as aq
from antiquiz.course.vocabulary.registry import NAMES
from antiquiz.devices.deck import Source
from antiquiz.play import experiment
from antiquiz.play.choice import Choice
from antiquiz.render.panels import Table
from antiquiz.render.plain import in_words, sketch
from antiquiz.views.curves import curves, noise
from antiquiz.views.experiment import claims_table, figure
from antiquiz.views.race import race_charts
from antiquiz.views.race import race_verdict as race_verdict_chart
from tests.play.test_experiment import sampled


def drawn(table, width):
    """Each letter with its style."""
    console = Console(file=io.StringIO(), width=width)
    letters = []
    for segment in console.render(table):
        letters += [(letter, segment.style or None) for letter in segment.text]
    return letters


@pytest.mark.parametrize(
    "figures, lines",
    [
        (True, ["         wins", "量子     [b]x", "a long      1"]),
        (False, ["        wins ", "量子    [b]x ", "a long  1    "]),
    ],
)
def test_figures_stand_to_the_right_and_a_cell_is_never_markup(figures, lines):
    table = Table("", ["", "wins "], [["量子", "[b]x"], ["a long", Text("1", "green")]])
    letters = drawn(replace(table, figures=figures), 80)
    assert "".join(letter for letter, _ in letters).splitlines() == lines
    assert dict(letters)["1"].color.name == "green"
    assert dict(letters)["w"].underline


def test_a_sketch_is_ascii_and_shows_every_point_that_was_measured():
    chart = figure(sampled(np.random.default_rng(0), 5, 100))[1]
    heading, *plot, ticks = sketch(chart).plain.splitlines()
    assert "standard" in heading
    assert "".join([heading, *plot]).isascii()
    assert sorted(re.findall("[a-z]", "".join(plot))) == [*"aaaaa", *"sssss"]
    assert ticks.split()[-3:] == ["30", "60", "90°"]


@pytest.mark.parametrize("width", [8, 20, 40])
def test_a_table_that_is_too_wide_loses_nothing(width):
    table = Table("", ["", *"abcdef"], [["row", *["123456789"] * 6]])
    text = "".join(letter for letter, _ in drawn(table, width))
    assert max(map(len, text.splitlines())) <= width
    assert "".join(re.findall(r"\d", text)) == "123456789" * 6


@pytest.mark.parametrize("theta", [1, 30, 60, 90])
@pytest.mark.parametrize("k", [1, 2])
@pytest.mark.parametrize("error", [0, 0.1, 2.56, 2.57, 50])
def test_the_words_on_noise_agree_with_the_closed_form(theta, k, error):
    cosine = math.cos(math.radians(theta))
    length = math.sqrt(10 + 6 * cosine)
    lead = 100 * ((1 - error / 50) * length - 3 - cosine) / 12
    _, words = noise(theta, k, error)
    said = words.plain
    size, side = re.search(r"(a hair|\S+) (above|below)", said).groups()
    assert side == ("above" if lead > 0 else "below")
    assert size == ("a hair" if abs(lead) < 0.005 else f"{abs(lead):.2f}")
    assert ("ends at" in said) == (lead < 0)


@pytest.mark.parametrize("k, words", [(0, "below"), (3, "level with")])
def test_without_an_advantage_noise_is_not_said_to_end_one(k, words):
    said = noise(90, k, 1)[1].plain
    assert said.endswith(f"{words} a noiseless standard.\nThere is no advantage to lose.")


def race_verdict(rounds, standard_wins, anticipative_wins):
    tallies = {"standard": [(rounds, standard_wins)], "anticipative": [(rounds, anticipative_wins)]}
    return race_verdict_chart(tallies).plain


@pytest.mark.parametrize("rounds", [30, 1000])
def test_luck_rarely_does_what_it_is_said_to_do_rarely(rounds):
    wins = np.random.default_rng(0).binomial(rounds, 0.58, (2000, 2))
    verdicts = [race_verdict(rounds, standard, anticipative) for standard, anticipative in wins]
    assert 0.02 < np.mean(["rarely" in verdict for verdict in verdicts]) < 0.08


def test_a_short_race_is_not_put_down_to_luck():
    assert "Too few rounds" in race_verdict(20, 0, 20)


@pytest.mark.parametrize("angles", [1, 2, 7])
def test_the_experiment_in_words_gives_only_points_that_were_measured(angles):
    result = sampled(np.random.default_rng(0), angles, 100)
    table = in_words(figure(result)[1])
    points = {f"θ = {point.theta_deg:g}°": point for point in result.series(1, "anticipative")}
    rows = {name: cells for name, *cells in table.rows}
    shown = [points[place] for place in table.header[1:]]
    assert shown
    measured = [f"{100 * point.measured:.2f} ± {100 * point.stderr:.2f}" for point in shown]
    assert rows["anticipative"] == measured
    assert rows["anticipative, theory"] == [f"{100 * point.ideal:.2f}" for point in shown]


def test_a_race_in_words_gives_the_rates_that_were_played():
    solution = aq.solve(aq.paper_game())
    tallies = {solution.standard: [(10, 5), (100, 50)], solution.anticipative: [(10, 9), (100, 60)]}
    table = in_words(race_charts(tallies)[0])
    assert [cell.split()[0] for cell in table.rows[1]] == ["anticipative", "90.00", "60.00"]


def test_in_words_a_line_is_named_where_the_legend_leaves_that_to_colour():
    _, advantage = curves(Choice(aq.solve(aq.paper_game())).along(20))
    assert [row[0].split()[0] for row in in_words(advantage).rows] == ["anticipative", "own"]


def test_an_undecided_margin_is_not_rounded_up_to_a_clear_one():
    points = []
    for k in (0, 1):
        points.append(experiment.Point(90, k, "standard", 0.5, 0.01, 0.5))
        points.append(experiment.Point(90, k, "anticipative", 0.5199, 0.01, 0.5))
    table = claims_table(experiment.Experiment(Source("simulator"), 16, 100, tuple(points)))
    assert list(map(str, table.rows[2][1:])) == ["undecided", "+1.9"]


def test_a_lesson_that_asks_for_a_list_where_none_is_true_gets_nu():
    [table] = NAMES["priority_table"](aq.load_game("divisor"), "anticipative").view(0)
    assert table.title.startswith("ν")


def test_the_cases_of_a_lesson_do_not_negate_a_named_hint():
    [table] = NAMES["cases"](aq.load_game("bb84"), "standard", "0", 100).view(1)
    assert table.header[2] == f"hint: {aq.load_game('bb84').hints[0].name}"
