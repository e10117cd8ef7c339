"""Saved games read back as the same games."""

from pathlib import Path

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.files.gamefile import shipped_games
from tests.families import FAMILIES, member
from tests.helpers import SAMPLES


def assert_reads_back(game):
    game.save("saved.toml")
    again = aq.load_game("saved.toml")
    for key in ("name", "about", "inputs", "answers", "hints", "exclude"):
        assert getattr(again, key) == getattr(game, key)
    assert np.array_equal(again.right, game.right)
    assert again.states == pytest.approx(game.states, abs=1e-11)
    assert again.priors == pytest.approx(game.priors, rel=1e-14)
    assert again.alpha == pytest.approx(game.alpha, rel=1e-14)


@pytest.mark.parametrize("family", FAMILIES)
def test_structured_games(family):
    for seed in range(5):
        assert_reads_back(member(family, seed))


@pytest.mark.parametrize("name", shipped_games())
def test_shipped_games(name):
    assert_reads_back(aq.load_game(name))


def test_names_stay_text():
    names = ['a"b', "c\\d", "x.y.z = 1", "量子😀", "in\ufeffvisible", "# ]]"]
    inputs = [aq.Input(name, [1, 1j * x]) for x, name in enumerate(names)]
    hints = {name: dict.fromkeys(names, 1) for name in names[:3]}
    assert_reads_back(aq.Game(inputs, hints=hints, name='"""', about="it's \\ fine"))


def test_the_papers_game_is_saved_and_played(cli):
    aq.paper_game(60, 2).save("mine.toml")
    assert cli("solve", "mine.toml", "--json").json["anticipative_k"] == pytest.approx(
        (6 + 13**0.5) / 12
    )
    assert "1 Measure" in cli("play", "mine.toml", "--plain").out


def test_the_sample_of_this_format_opens_and_is_written_again_the_same():
    sample = SAMPLES / "saved" / "game.toml"
    game = aq.load_game(sample)
    assert game.priors == pytest.approx([0.25, 0.5, 0.25])
    game.save("again.toml")
    assert Path("again.toml").read_text(encoding="utf-8").startswith("version = 1\n")
    assert aq.load_game("again.toml").states == pytest.approx(game.states)


@pytest.mark.parametrize(
    "name, content", [("notes.txt", "mine"), ("notes.md", "[[inputs]]"), ("a.png", "\0")]
)
def test_only_a_game_file_is_replaced(name, content):
    Path(name).write_text(content, encoding="utf-8")
    with pytest.raises(aq.InputError, match="would be lost"):
        aq.paper_game().save(name)
    assert Path(name).read_text(encoding="utf-8") == content


def test_a_game_too_large_to_read_back_is_not_written(monkeypatch):
    monkeypatch.setattr("antiquiz.files.gamewriter.MEGABYTE", 100)
    with pytest.raises(aq.InputError, match="limit of 2 MB"):
        aq.paper_game().save("big.toml")
    assert not Path("big.toml").exists()


def test_a_path_is_needed():
    with pytest.raises(aq.InputError, match="is not a path"):
        aq.paper_game().save(None)
