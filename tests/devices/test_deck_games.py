"""A deck knows its game."""

import json
import shutil
from pathlib import Path

import pytest

import antiquiz as aq
from antiquiz.devices.backends import Simulator
from antiquiz.devices.deckfile import read_deck, write_deck
from tests.helpers import GAMES, SAMPLES


def ideals(result):
    return result["standard"]["ideal"], result["anticipative"]["ideal"]


@pytest.mark.parametrize("game", ["mine.toml", "divisor", "trine -k 0", "--theta 60 -k 2"])
def test_the_deck_alone_is_enough(game, cli):
    shutil.copy(GAMES / "several-answers.toml", "mine.toml")
    made = cli("run", *game.split(), "--rounds", 500, "--save", "deck.json", "--json").json
    Path("mine.toml").unlink()
    replayed = cli("run", "--deck", "deck.json", "--json").json
    assert ideals(replayed) == pytest.approx(ideals(made))
    assert "2 Outcome" in cli("play", "--deck", "deck.json", "--plain", typed="\n").out


def test_k_can_still_be_changed(cli):
    cli("run", "trine", "--rounds", 500, "--save", "trine.json")
    assert "k = 0" in cli("play", "--deck", "trine.json", "-k", 0, "--plain").out
    cli("run", "-k", 2, "--rounds", 500, "--save", "paper.json")
    assert ideals(cli("run", "--deck", "paper.json", "-k", 1, "--json").json)[0] == pytest.approx(
        7 / 12
    )


def test_a_file_without_its_game_is_recognised_if_the_game_is_shipped(cli):
    cli("run", "trine", "--rounds", 100, "--save", "deck.json")
    content = json.loads(Path("deck.json").read_text(encoding="utf-8"))
    del content["game"]
    Path("deck.json").write_text(json.dumps(content), encoding="utf-8")
    assert cli("play", "--deck", "deck.json", "--plain").out.startswith("Trine")


@pytest.mark.parametrize("game", [{"theta_deg": 30, "k": 1}, {"theta_deg": 90}, {"inputs": []}, 7])
def test_a_deck_whose_game_does_not_fit_is_damaged(game, cli):
    cli("run", "--rounds", 100, "--save", "deck.json")
    content = json.loads(Path("deck.json").read_text(encoding="utf-8")) | {"game": game}
    Path("deck.json").write_text(json.dumps(content), encoding="utf-8")
    assert "is damaged" in cli("run", "--deck", "deck.json").err


def deck_of(game, measurement):
    write_deck(Path("deck.json"), Simulator("manila", 1).fill([(game, measurement)], 200))
    return Path("deck.json")


@pytest.mark.parametrize(
    "measurement, words",
    [
        (aq.solve(aq.paper_game()).anticipative, "1 Measure: anticipative"),
        (aq.Measurement.along(20, -130), "1 Measure: own, [u 20°] v -130°"),
    ],
)
def test_play_starts_on_the_measurement_that_the_deck_holds(measurement, words, cli):
    ran = cli("play", "--deck", deck_of(aq.paper_game(), measurement), "--plain", typed="\n")
    assert words in ran.out
    assert "2 Outcome" in ran.out


def test_a_program_replays_a_deck_whatever_its_outcomes_are_called():
    game = aq.paper_game()
    measurement = aq.Measurement([(0, 0), "x" * 200], [[1, 0], [0, 1]], name=None)
    path = deck_of(game, measurement)
    assert read_deck(path).game == game
    assert (
        aq.run(game, measurement, 100, backend=path).source == "manila (simulated model, qubit 0)"
    )
    with pytest.raises(aq.InputError, match="no shots for this measurement"):
        aq.run(game, aq.Measurement.along(10), 100, backend=path)


def test_the_sample_of_a_deck_with_its_game(cli):
    assert cli("play", "--deck", SAMPLES / "saved" / "deck.json", "--plain").out.startswith(
        "Three of my own"
    )


def test_a_program_plays_the_tied_optimum_that_a_deck_holds():
    game = aq.load_game("six-states")
    ours = aq.solve(game).anticipative
    mirrored = aq.Measurement(ours.outcomes, ours.effects.conj(), "anticipative")
    played = aq.run(game, ours, 50, backend=deck_of(game, mirrored))
    assert played.ideal == pytest.approx(aq.success(game, ours))


def test_two_measurements_that_are_one_share_its_shots(cli):
    cli("run", "trine", "--rounds", 200, "--seed", 1, "--save", "deck.json")
    rounds = cli("run", "--deck", "deck.json", "-k", 0, "--json").json["standard"]["rounds"]
    refusal = cli("run", "--deck", "deck.json", "-k", 0, "--rounds", rounds + 1).err
    assert f"good for {rounds} rounds of each" in refusal


def test_a_deck_has_its_own_angles_and_shots(cli):
    cli("experiment", "--angles", 1, "--shots", 50, "--save", "deck.json")
    assert aq.run_experiment(backend=Path("deck.json")).shots == 50
    with pytest.raises(aq.InputError, match="its own angles and shots"):
        aq.run_experiment(backend=Path("deck.json"), shots=10)
