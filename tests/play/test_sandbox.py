"""The sandbox's games against closed forms and brute force, and its edits, dares and files."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from antiquiz import load_game, solve
from antiquiz.errors import InputError
from antiquiz.play.sandbox import START, Part, Referee, Workbench, sandbox_of, starting_points
from antiquiz.puzzles.dares import dares
from antiquiz.views.sandbox import examine

GAINS, WORTHLESS, ARROWS, WINS = dares()


def with_referee(sandbox, **referee):
    return replace(sandbox, referee=Referee(**referee))


def best_axis(sandbox):
    """By the Born rule, over a fine fan of axes, for a referee who names groups."""
    axes = np.radians(np.arange(0, 180, 0.05))
    lies = sandbox.referee.lies
    total = 0
    for sign in (1, -1):
        for word in sandbox.groups:
            wins = dict.fromkeys(sandbox.answers, 0 * axes)
            for state in sandbox.states:
                born = (1 + sign * np.cos(axes - math.radians(state.angle))) / 2
                for truth, chance in state.says:
                    said = 1 - lies if truth == word else lies / (len(sandbox.groups) - 1)
                    for answer in state.answers:
                        wins[answer] = wins[answer] + state.chance * born * chance * said
            total = total + np.max(list(wins.values()), axis=0)
    return total.max()


@pytest.mark.parametrize("theta", [90, 60, 25])
def test_moving_two_states_gives_the_papers_closed_forms(theta):
    sandbox = START.moved(1, 45 + theta).moved(3, 225 + theta)
    findings = examine(sandbox)
    cosine = math.cos(math.radians(theta))
    assert findings.solution.anticipative_k == pytest.approx((4 + math.sqrt(10 + 6 * cosine)) / 12)
    assert findings.solution.standard_0 == pytest.approx(1 / 2)
    assert findings.met == []


@pytest.mark.parametrize("seed", range(15))
def test_random_edits_score_as_a_search_over_axes_does(seed):
    draw = random.Random(seed)
    sandbox = with_referee(START, lies=draw.choice([0, 0.1, 0.25]))
    sandbox = draw.choice([sandbox.added(), sandbox.removed(0)])
    sandbox = sandbox.typed(0, Part.GROUP, "red: 3, blue: 0,5; green")
    for x in range(len(sandbox.states)):
        sandbox = sandbox.moved(x, draw.uniform(0, 360)).nudged(x, draw.choice(list(Part)), 1)
    findings = examine(sandbox)
    lead = findings.solution.anticipative_k - best_axis(sandbox)
    assert sum(state.chance for state in sandbox.states) == pytest.approx(1)
    assert (ARROWS in findings.met) == (lead > 1e-4)
    if len(findings.solution.anticipative.outcomes) <= 2:
        assert lead == pytest.approx(0, abs=1e-6)
    assert lead > -1e-7


@pytest.mark.parametrize("game", starting_points(), ids=lambda game: game.name)
def test_a_game_keeps_its_scores_through_the_sandbox_and_a_file(game, tmp_path):
    bench = Workbench()
    bench.edit(sandbox_of(game))
    saved = solve(load_game(bench.save(str(tmp_path / "mine"))))
    assert saved.anticipative_k == pytest.approx(solve(game).anticipative_k, abs=1e-6)
    assert saved.standard_0 == pytest.approx(solve(game).standard_0, abs=1e-6)


def test_each_dare_can_be_met_and_only_by_its_own_kind_of_game():
    trine = sandbox_of(load_game("trine"))
    assert examine(with_referee(trine, strikes=1)).met == [GAINS]
    assert examine(with_referee(trine, strikes=0)).met == [ARROWS]
    assert examine(with_referee(START, lies=0.5)).met == [WORTHLESS]
    assert examine(sandbox_of(load_game("sideways"))).met == [WINS]
    assert examine(with_referee(START, strikes=3)).met == []
    assert examine(with_referee(START)).met == []  # four arrows, but one axis does as well


def test_an_impossible_game_has_a_reason():
    with pytest.raises(InputError, match="strike out 3 of the wrong answers, but B has 2"):
        with_referee(START, strikes=3).removed(0).game()
    one_group = START.typed(1, Part.GROUP, "red").typed(3, Part.GROUP, "red")
    with pytest.raises(InputError, match="only one group"):
        with_referee(one_group, lies=0.1).game()
    with pytest.raises(InputError, match="one Bloch circle"):
        sandbox_of(load_game("tetrahedron"))


def test_the_others_share_what_a_chance_leaves():
    sandbox = START.typed(0, Part.CHANCE, "40%")
    assert [state.chance for state in sandbox.states] == pytest.approx([0.4, 0.2, 0.2, 0.2])
    sandbox = START.typed(0, Part.CHANCE, "1").removed(0)
    assert [state.chance for state in sandbox.states] == pytest.approx([1 / 3] * 3)


def test_one_gesture_is_undone_at_once():
    bench = Workbench()
    bench.edit(START.added())
    for degrees in (1, 2, 3):
        bench.edit(bench.sandbox.moved(0, degrees), gesture="drag")
    bench.undo()
    assert bench.sandbox == START.added()
    bench.undo()
    assert bench.sandbox == START


def test_saving_replaces_only_its_own_file(tmp_path):
    path = str(tmp_path / "mine.toml")
    bench = Workbench()
    bench.save(path)
    bench.edit(START.added())
    bench.save(path)
    with pytest.raises(InputError, match="exists already"):
        Workbench().save(path)
    assert len(load_game(path).inputs) == 5


def test_plain_mode(cli, tmp_path):
    lines = [
        *("sandbox", "remove d", "angle A 0", "angle b 120", "angle C -120", "chance A 7"),
        *("referee strikes 3", "undo", f"save {tmp_path / 'mine'}", "puzzle", "quit", "play"),
    ]
    result = cli("play", "--plain", typed="\n".join(lines) + "\n")
    assert "+3.87" in result.out
    assert f"Dare met: {GAINS}" in result.out
    assert "between 0 and 1" in result.err
    assert "No such game" in result.out
    assert "Type one to three angles" in result.out
    assert "My game" in result.out.rpartition("Type a change")[2]
    assert load_game(tmp_path / "mine.toml").inputs == ("A", "B", "C")
