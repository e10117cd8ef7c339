"""What `antiquiz solve` says, and when."""

import re
from pathlib import Path

import pytest

import antiquiz as aq
from antiquiz.formats.gamefile import shipped_games
from antiquiz.solver import solution as solver
from antiquiz.views.solution import findings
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
