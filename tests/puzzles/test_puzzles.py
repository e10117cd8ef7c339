"""The shipped puzzles and the endless ones: their scores, and what their texts claim."""

import re
import textwrap
from datetime import date
from functools import cache
from unittest.mock import Mock

import numpy as np
import pytest
from rich.console import Console

import antiquiz as aq
from antiquiz.core.measurement import Kind
from antiquiz.course.check_puzzles import problems_of
from antiquiz.puzzles.attempt import Attempt
from antiquiz.puzzles.endless import daily_code, fresh_code, is_code
from antiquiz.puzzles.finding import find_puzzle, next_puzzle, shipped_puzzles
from antiquiz.puzzles.posing import puzzle_from_game
from antiquiz.puzzles.puzzle import shipped_keys
from antiquiz.puzzles.stars import Stars
from antiquiz.views import puzzle as views
from tests.puzzles import brute

SHIPPED = {puzzle.key: puzzle for puzzle in shipped_puzzles()}
# Never change these: classes share codes. Each family is here, with its title, its number of
# hints, the angles of its states and its optimum.
PINNED = {
    "T000": ("Which basis?", 3, [40, -140, 100, -80], 0.834529),
    "T001": ("A witness", 2, [100, 150], 0.847856),
    "T003": ("No hint", 1, [-10, 90], 0.897722),
    "T004": ("Two pairs", 2, [-140, -100, 70, 150], 0.738039),
    "T006": ("Not sent", 1, [-140, -60, 80], 0.945660),
    "T009": ("Two left", 6, [-130, -10, 70, 140], 0.765611),
    "T010": ("A witness", 2, [-40, 40], 0.862388),
    "T017": ("One ruled out", 3, [-150, -80, -50], 0.764275),
    "T023": ("Two bases", 4, [140, -40, 40, -140], 0.610244),
}


@cache
def attempt_at(name):
    return Attempt(SHIPPED.get(name) or find_puzzle(name), stars=Mock())


def committed(name, *angles):
    attempt = attempt_at(name)
    attempt.retry()
    attempt.choose(attempt.choice.along(*angles))
    attempt.commit()
    return attempt


def result(name, *angles):
    return committed(name, *angles).result


def lines_of(*panels):
    console = Console(width=200)
    with console.capture() as capture:
        for panel in panels:
            console.print(panel)
    return [line.rstrip() for line in capture.get().splitlines()]


@pytest.mark.parametrize("name", [*SHIPPED, *PINNED])
def test_scores_agree_with_brute_force(name):
    game = attempt_at(name).puzzle.game
    for angles in ([17.5], [-40, 65], [10, 115, -100]):
        assert result(name, *angles).score == pytest.approx(brute.score(game, angles))
    found = result(name, 0)
    assert found.optimum == pytest.approx(brute.optimum(game), abs=1e-5)
    assert brute.score(game, found.best_choice.axes) == pytest.approx(found.optimum, abs=1e-6)
    curve = views.landscape(attempt_at(name)).series[0]
    assert curve.y == pytest.approx(100 * brute.axis_score(game, list(curve.x)))


@pytest.mark.parametrize("name", [*SHIPPED, *PINNED])
def test_the_texts_fit_a_small_screen(name):
    attempt = committed(name, 0)
    facts = lines_of(*views.facts(attempt.puzzle))
    outcome = lines_of(views.outcome(attempt))
    assert len(facts) <= 10
    assert len(outcome) == 3
    assert max(map(len, facts + outcome)) <= 40
    paragraphs = views.why(attempt).plain.splitlines()
    assert sum(len(textwrap.wrap(paragraph, 40)) for paragraph in paragraphs) <= 9


def test_every_puzzle_passes_the_authors_check():
    assert len(SHIPPED) == len(shipped_keys()) >= 20  # so no two share their stars
    for name in [*SHIPPED, *PINNED]:
        attempt = attempt_at(name)
        assert list(problems_of(attempt.puzzle, attempt.marking)) == [], name


# What each `why` claims

FOLLOWS = {
    "two-states": [{"a": 1, "b": -1}],
    "favourite": [{"a": 2, "b": -1}],
    "blurred": [{"a": 1, "b": -1}],
    "teams": [{"a": 1, "b": 1, "c": -1}],
    "three-suspects": [{"a": 1, "c": -1}],
    "twins": [{"a": 3, "c": -2}],
    "giveaway": [{"b": 1, "c": -1}],
    "liar": [{"a": 2, "b": -1}],
    "pairs": [{"a": 1, "b": -1, "c": -1, "d": 1}],
    "bb84": [{"Z0": 1, "X0": 1}, {"Z0": 1, "X1": 1}],
    "crossed-wires": [{"Z0": 1, "T1": 1}],
    "habit": [{"+a": 2, "+b": 1}, {"+a": 2, "+b": -1}],
    "bad-line": [{"+a": 2, "+b": 1}],
    "paper": [{"+a": 3, "+b": 1}],
    "two-ruled-out": [{"+a": 3, "+b": 1}],
    "crowd": [{"+a": 5, "+b": 3, "+c": 1}],
    "beads": [{"a": 1, "d": -1}],
    "trine-with-hint": [{"a": 1, "b": -1}, {"b": 1, "c": -1}, {"c": 1, "a": -1}],
    "faded-corner": [{"a": 1, "b": -1}],
    "poor-witness": [{"a": 1, "b": -1}],
}
ARROWS = {
    "trine": [{"a": 1}, {"b": 1}, {"c": 1}],
    "alibi": [{"a": -1}, {"b": -1}, {"c": -1}],
    "three-teams": [{"a": 1, "b": 1}, {"c": 1, "d": 1}, {"e": 1, "f": 1}],
}


def test_every_why_is_tested():
    remedy = "Enter the sum of states that the `why` names in FOLLOWS (an axis) or in ARROWS."
    assert {*FOLLOWS, *ARROWS, "good-witness"} == set(SHIPPED), remedy


@pytest.mark.parametrize("key", FOLLOWS)
def test_the_sum_that_a_why_names_is_the_best_axis(key):
    for weights in FOLLOWS[key]:
        axis = brute.direction(SHIPPED[key].game, weights)
        attempt = committed(key, axis)
        assert attempt.result.score == pytest.approx(attempt.result.optimum, abs=1e-7)
        assert f" {round(axis) % 180}°" in views.why(attempt).plain


@pytest.mark.parametrize("key", ARROWS)
def test_the_arrows_that_a_why_names_are_the_best(key):
    game = SHIPPED[key].game
    found = result(key, *(brute.direction(game, weights) for weights in ARROWS[key]))
    assert found.score == pytest.approx(found.optimum, abs=1e-7)
    assert result(key, brute.axis_score(game, range(180)).argmax()).stars < 2


@pytest.mark.parametrize(
    "key, best",
    [
        ("two-states", 3 / 4),
        ("bb84", (2 + 2**0.5) / 4),
        ("paper", (4 + 10**0.5) / 12),
        ("trine", 2 / 3),
        ("alibi", 1),
    ],
)
def test_closed_forms(key, best):
    assert result(key, 0).optimum == pytest.approx(best)


@pytest.mark.parametrize("key", ["bb84", "beads", "poor-witness"])
def test_anticipating_gains_nothing(key):
    solution = attempt_at(key).marking.solution
    assert solution.standard_k == pytest.approx(solution.upper_bound, abs=1e-7)


@pytest.mark.parametrize("key", ["three-suspects", "twins"])
def test_b_is_a_likeliest_state_and_is_never_guessed(key):
    game = SHIPPED[key].game
    best = result(key, 0).best_choice.own
    assert game.priors[1] == game.priors.max()
    assert {aq.best_guesses(game, best, z) for z in best.outcomes} == {("a",), ("c",)}


def test_the_beads_lie_on_a_line():
    a, b, c, d = brute.tips(SHIPPED["beads"].game)
    assert [((tip - a) / (d - a)).imag for tip in (b, c)] == pytest.approx([0, 0], abs=1e-3)


@pytest.mark.parametrize(
    "key, k, weights",
    [("two-ruled-out", 1, {"+a": 3, "+b": 1}), ("crowd", 1, {"+a": 5, "+b": 1})],
)
def test_the_best_axis_with_another_k(key, k, weights):
    game = SHIPPED[key].game
    inputs = [aq.Input(name, state) for name, state in zip(game.inputs, game.states, strict=True)]
    other = aq.Game(inputs, exclude=k)
    axis = brute.direction(other, weights)
    assert brute.score(other, [axis]) == pytest.approx(brute.optimum(other), abs=1e-5)


def test_the_standard_measurement_splits_the_wide_angle_of_the_tilted_basis():
    marking = attempt_at("crossed-wires").marking
    axis = brute.direction(marking.solution.game, {"Z0": 1, "T0": 1})
    assert result("crossed-wires", axis).score == pytest.approx(marking.solution.standard_k)


def plans(key):
    """For each outcome of the best measurement, the guesses after "says a" and after "says b"."""
    game = SHIPPED[key].game
    best = result(key, 0).best_choice.own
    return sorted(
        aq.best_guesses(game, best, z, "says a") + aq.best_guesses(game, best, z, "says b")
        for z in best.outcomes
    )


def test_the_poor_witness_is_always_overruled():
    assert plans("poor-witness") == [("a", "a"), ("b", "b")]


def test_the_better_witness_is_believed_after_one_arrow_of_three():
    assert plans("good-witness") == [("a", "a"), ("a", "b"), ("b", "b")]
    assert attempt_at("good-witness").marking.solution.standard_0 == pytest.approx(3 / 4)
    assert round(result("good-witness", 0).best_choice.axes[1]) == 40  # between a and b


# An attempt


@pytest.mark.parametrize("share, stars", [(0.39, 0), (0.41, 1), (0.74, 1), (0.76, 2), (0.96, 3)])
def test_stars_go_by_the_share_of_the_way_from_a_random_axis(share, stars):
    # For two states the score is 1/2 + |cos δ|/4, and the mean of |cos δ| is 2/π.
    off_by = np.degrees(np.arccos(2 / np.pi + share * (1 - 2 / np.pi)))
    assert result("two-states", 130 + off_by).stars == stars


def test_a_near_miss_does_not_read_as_enough():
    needed = attempt_at("two-states").marking.thresholds[2]
    off_by = np.degrees(np.arccos(4 * (needed - 1e-6) - 2))
    attempt = Attempt(SHIPPED["two-states"], Stars(pytest.fail))
    attempt.choose(attempt.choice.along(130 + off_by))
    attempt.commit()
    text = views.outcome(attempt).plain
    score, _, next_star = re.findall(r"([\d.]+)%", text)
    assert float(score) < float(next_star)


def test_of_tied_axes_the_nearest_is_shown():
    assert result("bb84", 30).best_choice.axes == (45,)
    assert result("bb84", -30).best_choice.axes == (135,)


@pytest.mark.parametrize("angles", [[30], [30, 100], [0, 120, 240]])
def test_the_learners_score_is_marked_and_the_best_is_drawn(angles):
    attempt = committed("trine", *angles)
    [marked] = [series for series in views.landscape(attempt).series if series.mark]
    assert set(marked.y) == {100 * attempt.result.score}
    assert "three arrows at -100°, 20° and 140°" in views.result_picture(attempt).words


def test_the_order_of_an_attempt():
    attempt = Attempt(SHIPPED["two-states"], Stars(pytest.fail))
    with pytest.raises(aq.InputError, match="hidden"):
        views.landscape(attempt)
    with pytest.raises(aq.InputError, match="yourself"):
        attempt.choose(attempt.choice.pick(Kind.ANTICIPATIVE))
    attempt.choose(attempt.choice.along(0, 10, 20))
    with pytest.raises(aq.InputError, match="half circle"):
        attempt.commit()
    assert Stars(pytest.fail).best("two-states") is None

    attempt.choose(attempt.choice.along(130))
    attempt.commit()
    with pytest.raises(aq.InputError, match="committed"):
        attempt.choose(attempt.choice.along(40))
    attempt.retry()
    attempt.choose(attempt.choice.along(40))
    assert attempt.commit().stars == 0
    assert Stars(pytest.fail).of("two-states") == 3


def test_the_answer_ends_the_stars_even_after_a_restart():
    attempt = Attempt(SHIPPED["two-states"], Stars(pytest.fail))
    with pytest.raises(aq.InputError, match="Commit"):
        attempt.reveal()
    attempt.choose(attempt.choice.along(160))
    earned = attempt.commit()
    assert earned.stars == 1
    for view in (views.why, views.landscape, views.result_picture):
        with pytest.raises(aq.InputError, match="hidden"):
            view(attempt)
    attempt.reveal()
    assert "130°" in views.why(attempt).plain

    again = Attempt(SHIPPED["two-states"], Stars(pytest.fail))
    again.choose(again.choice.along(130))
    again.commit()
    assert "★" not in views.outcome(again).plain
    assert Stars(pytest.fail).of("two-states") == 1
    assert Stars(pytest.fail).best("two-states") == earned.score


@pytest.mark.parametrize("name", [*SHIPPED, *PINNED])
def test_no_single_key_earns_a_star(name):
    marking = attempt_at(name).marking
    [u] = marking.start.axes
    for angles in ([u], [u - 10], [u + 10], [u, u - 90], [u, u + 120, u + 240]):
        assert marking.stars(brute.score(marking.solution.game, angles)) == 0


# Finding one


@pytest.mark.parametrize("code", PINNED)
def test_a_code_keeps_its_puzzle(code):
    title, hints, angles, optimum = PINNED[code]
    puzzle = attempt_at(code).puzzle
    assert puzzle.title == title
    assert len(puzzle.game.hints) == hints
    assert np.angle(brute.tips(puzzle.game), deg=True) == pytest.approx(angles)
    assert result(code, 0).optimum == pytest.approx(optimum, abs=1e-6)


def score_by_following_the_why(attempt):
    """Do as the explanation says, with the numbers that it shows."""
    game = attempt.puzzle.game
    text = views.why(attempt).plain
    if attempt.result.best_choice.has_arrows:
        return brute.score(game, [int(angle) for angle in re.findall(r"At (-?\d+)°", text)])
    weights = dict.fromkeys(game.inputs, 0)
    priors = dict(zip(game.inputs, game.priors, strict=True))
    for sign, row in zip((1, -1), re.findall(r"Outcome at .*°: (.*)", text), strict=True):
        for name, worth in re.findall(r"(\S+) (\d+)%", row):
            weights[name] += sign * priors[name] * int(worth)
    axis = brute.direction(game, weights)
    named = int(re.search(r"best axis: (-?\d+)°", text)[1])
    assert np.cos(np.radians(axis - named)) > np.cos(np.radians(3))
    return brute.score(game, [axis])


@pytest.mark.parametrize("code", PINNED)
def test_a_generated_why_is_true(code):
    attempt = committed(code, 0)
    assert score_by_following_the_why(attempt) == pytest.approx(attempt.result.optimum, abs=1e-4)


def random_game(seed):
    """States may coincide or lie at the centre, and answers may be shared."""
    pick = np.random.default_rng(seed).choice
    inputs = []
    for name in "abcdef"[: pick([3, 4, 5, 6])]:
        angle = np.radians(pick(range(0, 360, 30)))
        vector = pick([1, 1, 1, 0.5, 0]) * np.array([np.sin(angle), 0, np.cos(angle)])
        answers = [name, "z"] if pick(5) == 0 else [name]
        inputs.append(aq.Input(name, aq.bloch(*vector), prior=pick([1, 1, 2]), answers=answers))
    if pick(2):
        return aq.Game(inputs, exclude=int(pick([0, 1])))
    chances = {entry.name: pick([0, 0.25, 0.5, 1]) for entry in inputs}
    rest = {name: 1 - chance for name, chance in chances.items()}
    return aq.Game(inputs, hints={"yes": chances, "no": rest})


def test_the_why_of_anybodys_game_is_true():
    posed = 0
    for seed in range(40):
        try:
            attempt = Attempt(puzzle_from_game(random_game(seed)), stars=Mock())
        except aq.InputError as error:
            assert "nothing to find" in str(error)
            continue
        posed += 1
        optimum = attempt.commit().optimum
        assert score_by_following_the_why(attempt) == pytest.approx(optimum, abs=2e-4), seed
    assert posed > 20


def test_codes():
    assert daily_code(date(2026, 12, 21)) == "PT9PP9"
    assert daily_code(date(2026, 12, 22)) != "PT9PP9"
    assert is_code(fresh_code())
    assert find_puzzle(" t001 ").key == attempt_at("T001").puzzle.key


@pytest.mark.parametrize(
    "text", ["", "0", "99", "-1", "1e55", "list", "A1", "WEEK333", "ß123", "²"]
)
def test_what_is_no_puzzle(text):
    with pytest.raises(aq.InputError, match="There is no puzzle"):
        find_puzzle(text)


def test_the_next_puzzle_is_one_without_stars():
    stars = Mock()
    first, second, third, *_, last = shipped_keys()
    stars.is_unsolved = lambda key: key != second
    assert next_puzzle(stars).key == first
    assert next_puzzle(stars, after=SHIPPED[first]).key == third
    assert next_puzzle(stars, after=SHIPPED[last]).key == first
    stars.is_unsolved = lambda key: False
    assert is_code(next_puzzle(stars).label)
