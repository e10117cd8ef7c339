"""What `antiquiz solve` says, and when."""

import re
from pathlib import Path

import pytest

import antiquiz as aq
from antiquiz.files.gamefile import shipped_games
from antiquiz.puzzles.finding import find_puzzle
from antiquiz.solver import solution as solver
from antiquiz.views.solution import by_meaning, findings
from tests.helpers import ANNOUNCED_BASES

TIED_OPTIMA = ANNOUNCED_BASES / "tied-optima.toml"
DECIMAL = re.compile(r"\d\.\d+")


def stated_gain(sentence):
    if "nothing" in sentence or "less than 0.0001" in sentence:
        return 0
    points = float(re.search(r"([\d.]+) points", sentence)[1])
    return -points if "loses" in sentence else points


def games():
    for theta in (1, 5, 45, 90):
        for k in range(4):
            yield aq.paper_game(theta, k)
    for name in shipped_games():
        game = aq.load_game(name)
        yield game
        if game.exclude is not None:
            for k in range(len(game.answers)):
                yield aq.load_game(name, exclude=k)


def test_the_stated_gain_is_the_difference_of_the_scores():
    for game in games():
        found = aq.solve(game)
        gain = aq.success(game, found.anticipative) - aq.success(game, found.standard)
        assert stated_gain(findings(found)[0]) == pytest.approx(100 * gain, abs=1e-4)


def test_with_no_hint_the_papers_axes_lose(cli):
    assert "anticipating one loses 1.2829 points" in cli("solve", "-k", 0).out


def test_the_choice_among_ties_is_stated(cli):
    assert "anticipative is one that does best without it" in cli("solve", TIED_OPTIMA).out


def test_the_order_of_a_files_inputs_changes_no_printed_figure(cli):
    text = TIED_OPTIMA.read_text(encoding="utf-8")
    inputs, hints = text.split("[[hints]]", 1)
    entries = inputs.split("[[inputs]]")[1:]
    backwards = "".join(f"[[inputs]]{entry}" for entry in reversed(entries))
    Path("tied-optima.toml").write_text(f"{backwards}[[hints]]{hints}", encoding="utf-8")

    first = cli("solve", TIED_OPTIMA).out
    second = cli("solve", "tied-optima.toml").out
    assert first != second
    assert sorted(DECIMAL.findall(first)) == sorted(DECIMAL.findall(second))


def test_the_scores_are_printed_before_the_slow_extras(cli, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(solver, "hint_first", interrupted)
    ran = cli("solve", "trine")
    assert ran.code == 130
    assert "No strategy wins more than 78.8675%" in ran.out


def test_numbered_outcomes_are_shown_by_meaning_and_keep_their_names_in_json(cli):
    find_puzzle("11").game.save("tilted.toml")
    shown = cli("solve", "tilted.toml").out
    assert "#" not in shown
    assert re.search(r"^0 if basis Z, 1 if basis T +0 +1 *$", shown, re.MULTILINE)
    assert re.search(r"^1 if basis Z, 0 if basis T +1 +0 *$", shown, re.MULTILINE)
    assert list(cli("solve", "tilted.toml", "--json").json["nu"]["anticipative"]) == [
        "0 #1",
        "0 #2",
    ]


def test_an_outcome_that_ignores_the_hint_means_its_guess():
    game = find_puzzle("24").game
    shown = by_meaning(game, aq.solve(game).anticipative)
    assert set(shown.outcomes) == {"a", "b", "a if says a, b if says b"}


def test_outcomes_that_mean_the_same_keep_their_numbers():
    game = find_puzzle("11").game
    halves = aq.Measurement(["0 #1", "0 #2"], [[[0.5, 0], [0, 0.5]]] * 2)
    assert by_meaning(game, halves).outcomes == halves.outcomes
