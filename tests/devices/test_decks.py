import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import antiquiz as aq
from antiquiz.devices.backends import Backend, Simulator
from antiquiz.devices.deck import Source
from antiquiz.devices.deckfile import read_deck, write_deck
from antiquiz.play.choice import choice_for
from antiquiz.play.session import Session
from tests.helpers import SAVED_AS

ROUND = "\n+a\n+b\n"


@pytest.fixture
def deck(cli):
    cli("run", "--backend", "manila", "--theta", 60, "--rounds", 200, "--save", "deck.json")
    return Path("deck.json")


def test_a_deck_brings_its_angle_and_its_source_and_playing_it_leaves_it_whole(cli, deck):
    before, shown = deck.read_bytes(), cli("play", "--plain", "--deck", deck, typed=ROUND).out
    assert (
        "θ = 60°" in shown
        and "deck from manila (simulated model, qubit 0)" in shown
        and "5 Result" in shown
    )
    assert deck.read_bytes() == before


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_deck_survives_an_editor(cli, deck, way):
    before = cli("run", "--deck", deck, "--seed", 1, "--json").json
    deck.write_bytes(SAVED_AS[way](json.dumps(json.loads(deck.read_text()), indent=2)))
    assert cli("run", "--deck", deck, "--seed", 1, "--json").json == before


def test_each_player_gets_another_shuffle(cli, deck):
    def outcomes(*seed):
        return re.findall(
            "Outcome: ..", cli("play", "--plain", "--deck", deck, *seed, typed=ROUND * 30).out
        )

    assert outcomes() != outcomes() and outcomes("--seed", 1) == outcomes("--seed", 1)


def test_a_spent_deck_says_so_and_never_falls_back(cli, deck):
    assert re.search(
        r"good for 2\d\d rounds, not 5,000", cli("run", "--deck", deck, "--rounds", 5000).err
    )
    ran = cli("play", "--plain", "--deck", deck, typed=ROUND * 600)
    assert "spent for the standard measurement" in ran.err
    assert 200 <= ran.out.count("5 Result") <= read_deck(deck).stacks[0].counts.sum()
    assert (
        "no shots for this measurement"
        in cli("play", "--plain", "--deck", deck, typed="own 5\n\n").err
    )


@pytest.mark.parametrize("other", [["trine"], ["--theta", "90"]])
def test_a_deck_for_another_game_says_so(cli, deck, other):
    ran = cli("run", *other, "--deck", deck)
    assert ran.code == 2 and 'made for another game: "Two bases" at θ = 60°' in ran.err


@pytest.mark.parametrize(
    "old, new",
    [
        ('"counts": [[', '"counts": [[1'),
        ('"hardware": false', '"hardware": true'),
        ('"inputs"', '"in"'),
        ("]]}]}", ""),
    ],
)
def test_a_damaged_deck_says_so(cli, deck, old, new):
    deck.write_text(deck.read_text().replace(old, new))
    ran = cli("run", "--deck", deck)
    assert ran.code == 2 and "deck.json: is damaged" in ran.err


def test_shots_from_hardware_are_never_overwritten(cli, deck):
    write_deck(
        deck, replace(read_deck(deck), source=Source("ibm_x", True, (3,), "job", "2026-01-01"))
    )
    assert "would be lost" in cli("run", "--save", deck).err and read_deck(deck).source.hardware


def test_a_deck_plays_even_if_the_solver_now_picks_another_of_the_tied_optima():
    game = aq.load_game("trine")
    ours = aq.solve(game).anticipative
    turn = aq.bloch(0, 1, 0) * 1j ** (4 / 3) + aq.bloch(0, -1, 0)  # a third of a turn about y
    theirs = aq.Measurement(ours.outcomes, turn @ ours.effects @ turn.conj().T, "anticipative")
    session = Session(
        choice_for(game).pick("anticipative"),
        Backend(Simulator("simulator", 0).fill([(game, theirs)], 9)),
        0,
    )
    assert session.measure().measurement is theirs


def test_an_experiment_can_be_saved_and_read_again(cli):
    first = cli("experiment", "--angles", 3, "--shots", 100, "--save", "deck.json", "--json").json
    assert cli("experiment", "--deck", "deck.json", "--json").json["points"] == first["points"]
