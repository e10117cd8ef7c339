import json
import math
from itertools import combinations

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.core.probabilities import probabilities
from antiquiz.solver.rules import useful_rules
from tests.families import bases_announced, random_unitary
from tests.helpers import GAMES, random_game, random_measurement, random_state

EXPECTED = json.loads((GAMES / "expected.json").read_text(encoding="utf-8"))


def assert_certified(found):
    game, y = found.game, found.certificate
    small = len(game.answers) ** len(game.hints) <= 100_000
    operators = (
        np.array(list(aq.auxiliary_ensemble(game).values()))
        if small
        else useful_rules(game).operators()
    )
    assert np.linalg.eigvalsh(y - operators).min() > -1e-12
    assert (
        np.linalg.eigvalsh(
            found.standard_certificate - np.tensordot(game.right.T, game.ensemble, 1)
        ).min()
        > -1e-12
    )
    assert -1e-12 < found.upper_bound - found.anticipative_k < 1e-7
    assert -1e-12 < np.trace(found.standard_certificate).real - found.standard_0 < 1e-7
    assert (
        min(
            np.diff(
                [found.anticipative_0, found.standard_0, found.standard_k, found.anticipative_k]
            )
        )
        > -1e-7
    )
    for measurement in (found.standard, found.anticipative):
        effects = measurement.effects
        assert np.abs(effects.sum(axis=0) - np.eye(game.dimension)).max() < 1e-10
        assert np.linalg.eigvalsh(effects).min() > -1e-10
        shapes = effects / np.einsum("zii->z", effects)[:, None, None]
        assert np.einsum("zii->z", effects).real.min() > 1e-6
        assert all(np.abs(one - other).max() > 1e-5 for one, other in combinations(shapes, 2))


@pytest.mark.parametrize("name", EXPECTED)
def test_ten_games_against_an_independent_model(name):
    found = aq.solve(aq.load_game(GAMES / f"{name.removesuffix('.toml')}.toml"))
    assert_certified(found)
    for key, value in EXPECTED[name].items():
        assert getattr(found, key) == pytest.approx(
            value, abs=2e-4 if key == "standard_k" else 1e-6
        ), key


@pytest.mark.parametrize("seed", range(40))
def test_random_games_are_certified_against_every_rule(seed):
    rng = np.random.default_rng(seed)
    found = aq.solve(game := random_game(rng))
    assert_certified(found)
    assert found.hint_first > found.anticipative_k - 1e-7
    assert aq.success(game, random_measurement(rng, game.dimension, 4)) < found.upper_bound


@pytest.mark.parametrize("seed", range(30))
def test_the_shortcut_finds_the_best_rule_of_the_auxiliary_ensemble_for_any_effect(seed):
    rng = np.random.default_rng(seed)
    game = random_game(rng)
    every, few = (
        np.array(list(aq.auxiliary_ensemble(game).values())),
        useful_rules(game).operators(),
    )
    for effect in (random_state(rng, game.dimension) for _ in range(20)):
        scores = [
            np.einsum("rij,ji->r", operators, effect).real.max() for operators in (every, few)
        ]
        assert scores[0] == pytest.approx(scores[1], abs=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_two_states_meet_helstroms_formula(seed):
    rng = np.random.default_rng(seed)
    inputs = [aq.Input(name, random_state(rng, 2 + seed % 7), prior=rng.random()) for name in "xy"]
    game = aq.Game(inputs, exclude=0)
    distance = np.abs(np.linalg.eigvalsh(game.ensemble[0] - game.ensemble[1])).sum()
    assert aq.solve(game).standard_0 == pytest.approx((1 + distance) / 2, abs=1e-7)


@pytest.mark.parametrize("gap", [0, 1e-9, 1e-6, 1e-4, 1e-2])
@pytest.mark.parametrize("dimension", [2, 5])
def test_equal_and_nearly_equal_states_in_a_subspace(gap, dimension):
    kets = [[1, 0], [1, gap], [1, 1j], [0.3, -1]]
    inputs = [
        aq.Input(name, ket + [0] * (dimension - 2)) for name, ket in zip("wxyz", kets, strict=True)
    ]
    found = aq.solve(aq.Game(inputs))
    assert_certified(found)
    equal = aq.Game(
        [
            aq.Input(name, ket)
            for name, ket in zip("wxyz", [kets[0], kets[0], *kets[2:]], strict=True)
        ]
    )
    assert found.anticipative_k == pytest.approx(aq.solve(equal).anticipative_k, abs=gap + 2e-7)


def test_states_that_are_all_the_same_leave_only_the_hint():
    found = aq.solve(aq.Game([aq.Input(name, [1, 1]) for name in "wxyz"]))
    assert (found.standard_0, found.anticipative_k) == pytest.approx((1 / 4, 1 / 3))
    assert len(found.anticipative.outcomes) == 1


def test_of_tied_standard_measurements_the_best_is_taken():
    game = aq.load_game(GAMES / "three-bases-tie.toml")
    found = aq.solve(game)
    bases = [aq.Measurement(("+", "-"), [state, np.eye(2) - state]) for state in game.states]
    assert found.standard_ties
    assert [probabilities(game, basis).without_hint for basis in bases] == pytest.approx(
        [found.standard_0] * 6
    )
    scores = [aq.success(game, basis) for basis in bases]
    assert min(scores) + 1e-3 < found.standard_k == pytest.approx(max(scores), abs=1e-7)
    assert not aq.solve(aq.load_game("trine")).standard_ties


def test_outcomes_are_named_after_what_they_favour():
    found = aq.solve(aq.load_game("trine"))
    assert found.standard.outcomes == ("a", "b", "c")
    assert found.standard.bloch_vectors["a"] == pytest.approx([0, 0, 1], abs=1e-4)
    assert all(">" in outcome for outcome in found.anticipative.outcomes)


def ring(count):
    return [
        aq.Input(f"s{i}", [math.cos(math.pi * i / count), math.sin(math.pi * i / count)])
        for i in range(count)
    ]


def announced(dimension, bases):
    """A game with dimension^bases rules, all distinct and none beaten."""
    rng = np.random.default_rng(0)
    return aq.Game(**bases_announced([random_unitary(rng, dimension) for _ in range(bases)]))


def test_a_game_just_within_the_limit_on_rules_keeps_them_all():
    assert len(useful_rules(announced(3, 11))) == 3**11 == 177_147


def test_progress_is_reported():
    lines = []
    aq.solve(aq.Game(ring(7), exclude=2), progress=lines.append)
    assert any("of 210 rules" in line for line in lines)


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: aq.Game(ring(65)), "from 1 to 64"),
        (lambda: aq.Game(ring(33)), "from 1 to 32"),
        (lambda: aq.Game([aq.Input("big", [1] * 9)]), "from 2 to 8"),
        (lambda: aq.Game(ring(30), exclude=10), "limit is 5,000"),
        (lambda: aq.solve(aq.Game(ring(12), exclude=8)), "limit is 1,000,000"),
        (lambda: aq.solve(announced(8, 8)), "over 200,000 distinct"),
        (lambda: aq.solve(announced(2, 18)), "over 200,000 distinct"),
        (lambda: aq.auxiliary_ensemble(aq.Game(ring(8))), "limit for listing"),
    ],
)
def test_past_a_limit_is_refused(call, words):
    with pytest.raises(aq.InputError, match=words):
        call()
