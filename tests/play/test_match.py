import numpy as np
import pytest
from scipy.stats import binomtest, chisquare

import antiquiz as aq
from antiquiz.core import stats
from antiquiz.core.probabilities import probabilities
from antiquiz.devices.deck import Source, blank_deck, rounds_from, shots_for
from antiquiz.errors import OutOfShots
from antiquiz.play.autoplay import autoplay
from antiquiz.play.match import Match
from antiquiz.play.round import Round, deal

GAME = aq.paper_game(90)
SOLUTION, SOURCE = aq.solve(GAME), Source("simulator")


def ideal_stack(measurement, shots):
    """Counts in the exact proportions of the Born rule."""
    deck, circuit_plans = blank_deck(SOURCE, [(GAME, measurement)])
    return deck.filled(
        [np.rint(shots * abs(t.readout.unitary @ t.ket) ** 2).astype(int) for t in circuit_plans]
    ).stacks[0]


def test_each_shot_is_used_once():
    stack = ideal_stack(SOLUTION.standard, 10)
    before, seen = stack.outcome_counts(), np.zeros((8, 4), dtype=int)
    for turn in range(2000):
        try:
            [one] = deal(GAME, stack, 1, [turn])
            seen[one.pile, one.outcome] += 1
        except OutOfShots:
            continue
    assert (seen == before).all()
    assert not stack.counts.any()


def test_rounds_follow_the_born_rule_and_hints_are_uniform_and_blind_to_the_outcome():
    measurement, counts = SOLUTION.anticipative, np.zeros((4, 4, 4))
    for alike in deal(GAME, ideal_stack(measurement, 10**7), 10**6, [1]):
        x, z, hints = alike.input, alike.outcome, alike.hints
        counts[x, z] += hints
    expected = (
        10**6 * probabilities(GAME, measurement).born[:, :, None] * (1 - np.eye(4))[:, None, :] / 3
    )
    assert not counts[expected == 0].any()
    assert chisquare(counts[expected > 0], expected[expected > 0]).pvalue > 0.001


def test_nu_wins_at_the_exact_rate():
    wins = autoplay(
        GAME, SOLUTION.anticipative, ideal_stack(SOLUTION.anticipative, 10**7), 10**7, [2]
    )
    assert binomtest(wins, 10**7, (4 + 10**0.5) / 12).pvalue > 0.001


def test_one_seed_deals_the_same_states_and_hints_whatever_is_measured():
    def deals(seed, measurement):
        match, stack = Match(seed), ideal_stack(measurement, 100)
        return [
            (r.input, r.hint)
            for r in (match.measure(SOLUTION, measurement, stack, SOURCE) for _ in range(30))
        ]

    assert (
        deals(7, SOLUTION.standard)
        == deals(7, SOLUTION.anticipative)
        != deals(8, SOLUTION.standard)
    )


def situation(state, outcome, excluded):
    x, z, s = map(GAME.answers.index, (state, outcome, excluded))
    return Round(GAME, SOLUTION.standard, SOLUTION.upper_bound, SOURCE, 0, x, z, s)


def test_the_score_separates_skill_from_luck():
    match = Match(0)
    unlucky = match.guess(situation("+b", "+a", "-b"), GAME.answers.index("+a"))
    assert unlucky.optimal
    assert not unlucky.won
    assert match.score().skill[1] == pytest.approx(7 / 12)
    lucky = match.guess(situation("+b", "+a", "-b"), GAME.answers.index("+b"))
    assert lucky.won
    assert not lucky.optimal
    score = match.score()
    assert (score.rounds, score.wins, score.nu_wins, score.best_guesses) == (2, 1, 0, 1)
    assert score.lost_measuring == pytest.approx((10**0.5 - 3) / 12)
    assert lucky.given_up == pytest.approx(2 / 3 - 1 / 3)
    assert score.skill[1] < 7 / 12


@pytest.mark.parametrize("guess", ["+b", "-b"])
def test_a_tied_guess_is_optimal(guess):
    played = Match(0).guess(situation("+b", "+a", "+a"), GAME.answers.index(guess))
    assert played.optimal
    assert played.nu == played.guess


def test_an_excluded_answer_cannot_be_guessed():
    with pytest.raises(aq.InputError, match="ruled out"):
        Match(0).guess(situation("+b", "+a", "+a"), GAME.answers.index("+a"))


@pytest.mark.parametrize("rounds", [1, 7, 100, 1000, 10**7])
@pytest.mark.parametrize("share", [1 / 8, 1 / 3, 1])
def test_a_deck_made_for_some_rounds_says_that_it_lasts_them(rounds, share):
    assert rounds_from(shots_for(rounds, share), share) >= rounds


@pytest.mark.parametrize("wins, rounds", [(0, 1), (3, 20), (20, 20), (59_000, 100_000)])
def test_the_interval_is_wilsons(wins, rounds):
    assert stats.interval(wins, rounds) == pytest.approx(
        binomtest(wins, rounds).proportion_ci(method="wilson")
    )


def test_the_chance_to_lead():
    assert stats.chance_to_lead(0.7, 0.4, 1) == pytest.approx(0.7 * 0.6)
    assert stats.chance_to_lead(0.5, 0.5, 2) == pytest.approx(5 / 16)
