"""The shipped games are what their descriptions say, and two follow from a real classical test."""

import re
from fractions import Fraction
from itertools import combinations, permutations, product

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.core.bloch import circle_of, on_circle
from antiquiz.devices.plans import readouts
from antiquiz.files.gamefile import shipped_games


def hints_of(game, x):
    return {
        hint.name: chance for hint, chance in zip(game.hints, game.alpha[x], strict=True) if chance
    }


def answers_of(game, x):
    return [answer for answer, right in zip(game.answers, game.right[x], strict=True) if right]


def test_the_divisor_game_follows_from_trial_division():
    game = aq.load_game("divisor")
    assert game.inputs == tuple(f"x={number}" for number in range(4, 10))
    for x, number in enumerate(range(4, 10)):
        assert answers_of(game, x) == [str(max(d for d in range(1, number) if number % d == 0))]
        assert hints_of(game, x) == {
            f"{d} {'does not divide' if number % d else 'divides'} x": 0.5 for d in (2, 3)
        }
        assert np.allclose(game.states[x], on_circle(60 * x))


def test_the_chromatic_game_follows_from_a_random_colouring():
    def share_that_work(edges, colours):
        return np.mean(
            [all(c[i] != c[j] for i, j in edges) for c in product(range(colours), repeat=4)]
        )

    def shape(edges):
        return min(
            tuple(sorted(tuple(sorted((p[i], p[j]))) for i, j in edges))
            for p in permutations(range(4))
        )

    game, text = aq.load_game("chromatic"), shipped_games()["chromatic"].read_text(encoding="utf-8")
    graphs = [
        [(int(i), int(j)) for i, j in re.findall(r"(\d)(\d)", line)]
        for line in re.findall("# edges:.*", text)
    ]
    every_graph = (
        edges for count in range(7) for edges in combinations(combinations(range(4), 2), count)
    )
    assert sorted(map(shape, graphs)) == sorted(set(map(shape, every_graph)))
    for x, edges in enumerate(graphs):
        assert answers_of(game, x) == [
            str(next(n for n in range(1, 5) if share_that_work(edges, n)))
        ]
        works = {n: share_that_work(edges, n) for n in (2, 3)}
        hints = {f"{n} colours work": p / 2 for n, p in works.items() if p}
        hints |= {f"{n} colours clash": (1 - p) / 2 for n, p in works.items() if p < 1}
        assert hints_of(game, x) == pytest.approx(hints)
        assert np.allclose(game.states[x], on_circle(30 * len(edges)))


@pytest.mark.parametrize("name", shipped_games())
def test_anticipating_gains_in_all_but_bb84_and_upright(name):
    found = aq.solve(aq.load_game(name))
    gain = found.anticipative_k - found.standard_k
    assert abs(gain) < 1e-9 if name in ("bb84", "upright") else gain > 1e-3
    assert found.game.about


@pytest.mark.parametrize("name", ["trine", "tetrahedron"])
def test_the_standard_outcomes_point_at_the_states_and_the_anticipative_ones_do_not(name):
    found = aq.solve(game := aq.load_game(name))
    assert np.allclose(found.standard.effects * len(game.inputs) / 2, game.states, atol=1e-3)
    assert len(readouts(found.standard)[0].unitary) == 4  # a helper qubit
    overlaps = np.einsum("xij,zji->zx", game.states, found.anticipative.effects).real
    assert (
        overlaps.max(axis=1) < 0.99 * np.einsum("zii->z", found.anticipative.effects).real
    ).all()
    assert (circle_of(game.states) is None) == (name == "tetrahedron")


def test_the_six_states_weigh_their_choices_as_the_text_says():
    """A true answer in some place of a list is guessed if all those above it are ruled out."""
    game = aq.load_game("six-states")
    weights = []
    for place in (1, 2):
        hints = list(combinations(set(range(6)) - {place}, game.exclude))
        weights.append(Fraction(sum(set(range(place)) <= set(hint) for hint in hints), len(hints)))
    assert f"counts {weights[0]} of a first, and a third choice {weights[1]}." in game.about


def test_the_best_axis_of_bb84_lies_halfway_between_the_bases():
    game = aq.load_game("bb84")
    assert aq.success(game, aq.Measurement.along(45)) == pytest.approx(aq.solve(game).upper_bound)


def test_the_upright_game_is_classical_and_its_hint_helps():
    game = aq.load_game("upright")
    assert all(np.allclose(p @ q, q @ p) for p, q in combinations(game.states, 2))
    # Read the diagonal, hear the hint, and guess the likeliest state.
    together = np.einsum("xzz,xs->xzs", game.ensemble, game.alpha).real
    classical = together.max(axis=0).sum()
    found = aq.solve(game)
    assert (found.standard_k, found.hint_first) == pytest.approx((classical, classical))
    assert classical > found.standard_0 + 0.1
