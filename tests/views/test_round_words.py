"""Each sentence of a round is read back and held against Bayes' rule, in all games and cases."""

import re
from itertools import combinations

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.core.bloch import bloch_vector
from antiquiz.views import round as words
from antiquiz.views import tables
from antiquiz.views.bloch import picture
from antiquiz.views.glossary import GLOSSARY
from tests.views.cases import NAMES, bayes, cases, choices, left_by, likelihoods, round_of

TIE = 2e-9


def named(phrase):
    """The answers that a phrase names, and how many it stands for."""
    shortened = re.fullmatch(r"(.+) and (\d+) others", phrase)
    if shortened:
        return [shortened[1]], 1 + int(shortened[2])
    names = re.split(", | and ", phrase)
    return names, len(names)


def leaders(chances):
    return [name for name, chance in chances.items() if chance > max(chances.values()) - TIE / 2]


def check_leaders(phrase, chances):
    names, count = named(phrase)
    assert set(names) <= set(leaders(chances))
    assert count == len(leaders(chances))


def check_percentage(shown, chance):
    if shown in ("0%", "100%"):
        assert chance == pytest.approx(int(shown[:-1]) / 100, abs=1e-11)
    elif shown[0] in "<>":
        assert chance < 0.01 if shown == "<1%" else chance > 0.99
    else:
        assert 100 * chance == pytest.approx(int(shown[:-1]), abs=0.5001)


def check_reason(reason, choice, z, s):
    game = choice.game
    left = left_by(game, s)
    chances = bayes(choice, z, s)
    if reason.startswith("Only"):
        assert [reason] == [f"Only {name} is left." for name in left]
    elif "should never come" in reason:
        assert chances is None
    elif game.theta:
        found = re.match(r"(?:Of .*?, )?(.+) lies? (closest|equally|almost equally) ", reason)
        end = bloch_vector(choice.measurement.effects[z])
        nearness = {name: end @ bloch_vector(game.states[game.inputs.index(name)]) for name in left}
        slack = 1e-8 if "almost" in found[2] else 1e-13
        nearest = [name for name in left if nearness[name] > max(nearness.values()) - slack]
        assert named(found[1])[0] == nearest
    else:
        found = re.fullmatch(r"After .*?, (.+) (?:has|tie for) the best chance, (.+)\.", reason)
        check_leaders(found[1], {name: chances[name] for name in left})
        check_percentage(found[2], max(chances.values()))
    assert game.exclude != 0 or "hint" not in reason


@pytest.mark.parametrize("name", NAMES)
def test_the_reason_for_the_best_guess_is_true(name):
    for choice in choices(name):
        for z, s in cases(choice):
            chances = likelihoods(choice, z)
            x = min(np.flatnonzero(choice.game.alpha[:, s]), key=chances.__getitem__)
            guess = choice.game.answers.index(left_by(choice.game, s)[0])
            said = words.why(round_of(choice, x, z, s, guess))
            reason, noise, _ = said.partition(" That was noise")
            assert bool(noise) == (chances[x] < 1e-14)
            check_reason(reason, choice, z, s)


@pytest.mark.parametrize("name", ["mixed", "divisor", "several-answers"])
def test_the_verdict_tells_a_best_guess_from_a_winning_one(name):
    for choice in choices(name):
        game = choice.game
        for z, s in cases(choice):
            chances = bayes(choice, z, s)
            x = int(game.alpha[:, s].argmax())
            for answer in left_by(game, s) if chances else []:
                y = game.answers.index(answer)
                verdict = words.verdict(round_of(choice, x, z, s, y)).plain
                assert verdict.startswith("Best guess") == (answer in leaders(chances))
                assert ("you win" in verdict or "Lucky" in verdict) == game.right[x, y]


def lists_lose(choice):
    """Whether taking the first answer left can be worse than ν, in a case that theory allows."""
    for z, s in cases(choice):
        after = bayes(choice, z, s)
        if after:
            before = bayes(choice, z)
            first = leaders({name: before[name] for name in left_by(choice.game, s)})
            if min(after[name] for name in first) < max(after.values()) - TIE:
                return True
    return False


@pytest.mark.parametrize("name", NAMES)
def test_what_an_outcome_is_said_to_mean_is_true(name):
    for choice in choices(name):
        vectors = choice.measurement.bloch_vectors
        for z, outcome in enumerate(choice.measurement.outcomes):
            said = words.outcome_words(round_of(choice, 0, z, 0))
            if "likeliest" in said:
                found = re.match(r".*?, (.+) (?:is|are) likeliest(?:, then (.+?))?\.( In|$)", said)
                chances = bayes(choice, z)
                check_leaders(found[1], chances)
                for leader in leaders(chances):
                    del chances[leader]
                if chances:
                    check_leaders(found[2], chances)
                assert "can change the order" in said or not lists_lose(choice)
                continue
            states = np.array([bloch_vector(state) for state in choice.game.states])
            if "closer" in said:
                merit = -np.linalg.norm(states - vectors[outcome], axis=1)
            else:
                merit = states @ vectors[outcome]
            assert np.diff(likelihoods(choice, z)[np.argsort(merit)]).min() > -1e-9


@pytest.mark.parametrize("name", NAMES)
def test_a_priority_table_is_shown_only_where_following_it_is_nu(name):
    for choice in choices(name):
        table = tables.priority_table(choice.game, choice.measurement)
        assert tables.guess_tables(choice.game, choice.measurement)[0] == table
        if table.title.startswith("ν"):
            assert name != "paper" or choice.game.theta < 1  # there, what ties depends on the hint
            continue
        for z, s in cases(choice):
            left = set(left_by(choice.game, s))
            groups = [set(group.split(" = ")) & left for group in table.rows[z][1].split(" > ")]
            chances = bayes(choice, z, s)
            for answer in next(filter(None, groups)) if chances else []:
                assert chances[answer] > max(chances.values()) - TIE


@pytest.mark.parametrize("name", ["divisor", "chromatic"])
def test_where_a_hint_reorders_the_answers_only_nu_is_shown(name):
    anticipative = choices(name)[1]
    assert lists_lose(anticipative)
    [table] = tables.guess_tables(anticipative.game, anticipative.measurement)
    assert table.title.startswith("ν")


@pytest.mark.parametrize("name", NAMES)
def test_no_measurement_on_offer_beats_one_that_is_called_unbeaten(name):
    def without_hint(choice):
        return sum(
            max(choice.game.priors * likelihoods(choice, z) @ choice.game.right)
            for z in range(len(choice.measurement.outcomes))
        )

    def with_hint(choice):
        return aq.success(choice.game, choice.measurement)

    for ours, other in combinations(choices(name), 2):
        said = words.purpose(ours.game, ours.kind)
        assert ours.game.exclude != 0 or "the hint comes" not in said
        if ours.game is other.game and said.startswith("None is better"):
            score = without_hint if "no hint" in said else with_hint
            assert score(ours) > score(other) - 1e-7


def test_a_picture_in_words_does_not_put_mixed_states_on_the_rim():
    said = picture(choices("mixed")[0].game).words
    assert "far at 53.1°; near at 0°, 0.4 of the way out; centre at the centre." in said


def test_the_glossary_names_the_papers_game_wherever_it_uses_its_axes():
    meanings = [
        meaning for _, meaning in GLOSSARY.rows if re.search(r"ax[ie]s [am]\b|\+a", meaning)
    ]
    assert len(meanings) == 4
    assert all("paper's game" in meaning for meaning in meanings)
