"""The interval for skill contains the exact score as often as it says, and fits its line."""

import re

import numpy as np
import pytest
from scipy.stats import binom

import antiquiz as aq
from antiquiz.core.paper import paper_game
from antiquiz.core.stats import mean_interval
from antiquiz.play.choice import Choice
from antiquiz.play.match import Match, Score
from antiquiz.views.match import scoreboard
from tests.views.cases import bayes, cases, choices, left_by, likelihoods, round_of


def paper_choice(k):
    return Choice(aq.solve(paper_game(90, k)))


def best(chances, outcome):
    return [max(chances, key=chances.get)]


def at_random(chances, outcome):
    return list(chances)


def flips(chances, outcome):
    """The outcome, or its opposite if that is ruled out: worth 50% in the paper's game."""
    opposite = outcome.translate(str.maketrans("+-", "-+"))
    return [outcome if outcome in chances else opposite]


def worst(chances, outcome):
    return [min(chances, key=chances.get)]


def all_rounds(choice, strategy):
    """Every round that can happen, with its chance. A strategy picks evenly from its list."""
    game = choice.game
    rounds = []
    weights = []
    for z, s in cases(choice):
        chances = bayes(choice, z, s)
        if not chances:
            continue
        in_play = {name: chances[name] for name in left_by(game, s)}
        guesses = strategy(in_play, choice.measurement.outcomes[z])
        joint = game.priors * likelihoods(choice, z) * game.alpha[:, s]
        for x, weight in enumerate(joint):
            rounds += [round_of(choice, x, z, s, game.answers.index(name)) for name in guesses]
            weights += [weight / len(guesses)] * len(guesses)
    return rounds, np.array(weights)


def shown_skill(rounds):
    line = scoreboard(Match(0, rounds).score()).plain
    low, high = re.search(r"estimate (\S+) to (\S+)%", line).groups()
    return float(low), float(high)


@pytest.mark.parametrize("length", [1, 4, 20, 100])
@pytest.mark.parametrize(
    "name, strategy",
    [
        ("paper", flips),
        ("paper", at_random),
        ("paper", best),
        ("divisor", worst),
        ("bb84", at_random),
    ],
)
def test_the_estimate_holds_the_exact_score_in_95_matches_of_100(name, strategy, length):
    choice = paper_choice(1) if name == "paper" else choices(name)[1]
    rounds, weights = all_rounds(choice, strategy)
    exact = 100 * weights @ [played.won for played in rounds]
    held = []
    for match in np.random.default_rng(0).choice(len(rounds), (100, length), p=weights):
        low, high = shown_skill([rounds[place] for place in match])
        held.append(low <= exact <= high + 0.05)
    assert np.mean(held) >= 0.95


def test_four_best_guesses_do_not_rule_out_a_strategy_worth_half():
    rounds, _ = all_rounds(paper_choice(1), best)
    line = scoreboard(Match(0, rounds[:4]).score()).plain.splitlines()[1]
    assert line == "Skill  estimate 18 to 58.3%, best 59.7%; lost 1.4 measuring, 0 to 41 guessing"


def test_many_rounds_tell_that_strategy_from_nu():
    rounds, weights = all_rounds(paper_choice(1), flips)
    match = np.random.default_rng(0).choice(len(rounds), 1000, p=weights)
    low, high = shown_skill([rounds[place] for place in match])
    assert 47 <= low <= 50
    assert 50 <= high <= 53


def test_the_score_is_exact_where_no_guess_can_be_bad():
    rounds, _ = all_rounds(paper_choice(3), best)
    assert "exactly 100%" in scoreboard(Match(0, rounds[:1]).score()).plain


@pytest.mark.parametrize("count", [1, 2, 5, 20, 60])
def test_the_interval_for_a_mean_covers_every_coin(count):
    """Coins are the hardest case: no draws between 0 and 1 scatter more."""
    heads = np.arange(count + 1)
    low, high = np.array([mean_interval(number / count, count) for number in heads]).T
    for chance in np.linspace(0, 1, 101):
        covered = (low <= chance) & (chance <= high)
        assert binom.pmf(heads, count, chance)[covered].sum() >= 0.95


def test_both_lines_fit_80_columns():
    rng = np.random.default_rng(0)
    for _ in range(2000):
        optimum = min(rng.uniform(0, 1.3), 1)
        allowed = optimum * min(rng.uniform(0, 1.3), 1)
        lost = tuple(sorted(rng.uniform(-0.5, 1, 2).clip(0) * allowed))
        score = Score(9999, int(rng.integers(10_000)), 9999, 9999, optimum, allowed, lost)
        assert max(map(len, scoreboard(score).plain.splitlines())) <= 78
