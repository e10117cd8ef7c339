"""Lessons 17 and 18: the discs against the solver, and the answers against brute force."""

import math
import runpy
from itertools import combinations, product

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.course.draws import Draw
from antiquiz.course.learner import FINAL_TEST, REVIEW, Learner
from antiquiz.course.lesson import find_lesson, load_course
from antiquiz.course.question import pose
from antiquiz.course.vocabulary.discs import _named_discs
from antiquiz.course.vocabulary.functions import ring
from antiquiz.course.vocabulary.numbers import gain
from tests.course.vocabulary import names
from tests.reference import all_operators, general_optimum

COURSE = load_course()
REFEREE = find_lesson(COURSE, "any-referee")
PAST = find_lesson(COURSE, "past-the-paper")
STEPS = {step.title: step for step in REFEREE.steps + PAST.steps}
ANGLES = np.arange(0, 180, 0.05)


def every_draw(title):
    """The names of each different draw."""
    drawn = [Draw(STEPS[title], str(seed)) for seed in range(600)]
    different = {tuple(draw.positions): draw for draw in drawn}.values()
    assert sum(draw.chance for draw in different) == 1
    return different


def scores_of_axes(game):
    """Born's rule on each axis of ANGLES, with the best guess for each outcome and hint."""
    score = 0
    for half in np.radians([ANGLES, ANGLES + 180]) / 2:
        kets = np.array([np.cos(half), np.sin(half)])
        born = np.einsum("ia,xij,ja->ax", kets, game.ensemble.real, kets)
        score += np.einsum("ax,xs,xy->asy", born, game.alpha, game.right).max(axis=2).sum(axis=1)
    return score


@pytest.mark.parametrize("seed", range(10))
def test_the_smallest_circle_is_the_certificate_and_just_holds_every_rule(seed):
    random = np.random.default_rng(seed)
    angles, priors, red = random.uniform(0.1, [[360], [1], [0.9]], size=(3, 3)).tolist()
    game = names.table_game(angles, priors, ("red", *red), ("blue", *(1 - np.array(red))))
    t, right, up = names.smallest_circle(game)
    certificate = np.array([[t + up, right], [right, t - up]]) / 2
    assert certificate == pytest.approx(aq.solve(game).certificate, abs=1e-5)
    assert t == pytest.approx(general_optimum(all_operators(game)), abs=1e-6)
    shapes = [names.disc(game, rule) for rule in product("ABC", repeat=2)]
    assert max(shape.reach((right, up)) for shape in shapes) == pytest.approx(t, abs=1e-6)


def test_three_discs_touch_in_monty_hall_so_it_has_no_best_axis():
    game = aq.load_game("monty-hall")
    assert len(names.touching(game)) == 3
    with pytest.raises(aq.InputError, match="two touching discs"):
        names.best_axis(game)
    with pytest.raises(aq.InputError, match="too many to show"):
        names.enclose(aq.paper_game(), 0, 0)


@pytest.mark.parametrize("title", ["Where to measure", "A whole game", "A whole game, three hints"])
def test_the_recaps_recipe_and_a_search_of_all_axes_give_the_answer(title):
    for draw in every_draw(title):
        game = draw.names["g"]
        shapes = _named_discs(game).values()
        by_hand = max(
            (a[0] + b[0] + math.dist(a[1:], b[1:])) / 2 for a, b in combinations(shapes, 2)
        )
        scores = scores_of_axes(game)
        assert by_hand == pytest.approx(names.smallest_circle(game).radius, abs=1e-6), (
            draw.parameters
        )
        assert by_hand == pytest.approx(scores.max(), abs=1e-6)
        assert len(names.touching(game)) == 2, draw.parameters
        question = pose(draw.step, draw.seed).question
        found = scores.max() if draw.step.first("chance") else ANGLES[scores.argmax()]
        assert question.mark(f"{found:.3f}").right
        if title == "Where to measure":
            assert names.touching(game) == ("AC", "BB")


def test_the_dials_reach_the_smallest_radius_and_do_not_start_on_it():
    for draw in every_draw("Shrink the circle"):
        posed = pose(draw.step, draw.seed)
        best = np.round(names.smallest_circle(draw.names["g"]).centre, 2).tolist()
        for centre, is_right in [(posed.show.starts, False), (best, True)]:
            caption = posed.show.panels(centre, 0)[1].plain
            assert posed.question.mark(caption.split()[-1]).right == is_right


def test_where_three_discs_touch_no_axis_is_as_good():
    for draw in every_draw("When one sticks out"):
        game = draw.names["g"]
        assert names.touching(game) == ("A", "B", "C")
        assert scores_of_axes(game).max() < names.smallest_circle(game).radius - 0.005


def test_the_final_test_has_a_whole_problem_and_is_still_found():
    assert [step.title for step in REFEREE.tested] == ["A whole game", "A whole game, three hints"]
    learner = Learner(None, pytest.fail, pytest.fail)
    assert (learner.find("test"), learner.find("review")) == (FINAL_TEST, REVIEW)
    assert learner.find("paper").title == "Reading the paper"


def test_the_gains_past_the_paper_match_closed_forms_and_a_general_solver():
    for theta in (2, 14, 80):
        half = math.radians(theta / 2)
        expected = 50 * (math.cos(half) - math.sin(half))
        assert gain(names.crossed(theta)) == pytest.approx(expected, abs=1e-3)
    for d in range(2, 6):
        expected = 50 * (1 / math.sqrt(d) - 1 / d)
        assert gain(names.unbiased(d, 1)) == pytest.approx(expected, abs=1e-3)
    for game in (ring(4, 1), names.unbiased(2, 0)):
        best = general_optimum(all_operators(game))
        assert aq.solve(game).anticipative_k == pytest.approx(best, abs=1e-6)


def test_the_project_runs_and_keeps_its_best_game(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code = STEPS["Your project"].code.replace("range(100)", "range(8)")
    (tmp_path / "hunt.py").write_text(code.replace("default_rng()", "default_rng(1)"))
    runpy.run_path("hunt.py")
    record = capsys.readouterr().out.splitlines()[-2]
    assert record == f"{gain(aq.load_game('record.toml')):.2f} points"
