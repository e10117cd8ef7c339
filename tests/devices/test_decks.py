"""Decks as files: saved, played, spent, damaged, and made for something else."""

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
"""Measure and guess. The second guess is there in case the hint has ruled out the first."""


@pytest.fixture
def deck(cli):
    cli("run", "--backend", "manila", "--theta", 60, "--rounds", 200, "--save", "deck.json")
    return Path("deck.json")


def test_a_deck_brings_its_angle_and_its_source_and_playing_it_leaves_it_whole(cli, deck):
    before = deck.read_bytes()
    shown = cli("play", "--plain", "--deck", deck, typed=ROUND).out
    assert "θ = 60°" in shown
    assert "deck from manila (simulated model, qubit 0)" in shown
    assert "5 Result" in shown
    assert deck.read_bytes() == before


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_deck_survives_an_editor(cli, deck, way):
    before = cli("run", "--deck", deck, "--seed", 1, "--json").json
    indented = json.dumps(json.loads(deck.read_text()), indent=2)
    deck.write_bytes(SAVED_AS[way](indented))
    assert cli("run", "--deck", deck, "--seed", 1, "--json").json == before


def test_each_player_gets_another_shuffle(cli, deck):
    def outcomes(*seed):
        ran = cli("play", "--plain", "--deck", deck, *seed, typed=ROUND * 30)
        return re.findall("Outcome: ..", ran.out)

    assert outcomes() != outcomes()
    assert outcomes("--seed", 1) == outcomes("--seed", 1)


def test_a_deck_that_is_too_small_says_how_long_it_would_last(cli, deck):
    ran = cli("run", "--deck", deck, "--rounds", 5000)
    assert re.search(r"good for 2\d\d rounds, not 5,000", ran.err)


def test_a_spent_deck_says_so_and_never_falls_back(cli, deck):
    ran = cli("play", "--plain", "--deck", deck, typed=ROUND * 600)
    assert "spent for the standard measurement" in ran.err
    shots = read_deck(deck).stacks[0].counts.sum()
    assert 200 <= ran.out.count("5 Result") <= shots


def test_a_deck_has_no_shots_for_an_axis_of_ones_own(cli, deck):
    ran = cli("play", "--plain", "--deck", deck, typed="own 5\n\n")
    assert "no shots for this measurement" in ran.err


@pytest.mark.parametrize("other", [["trine"], ["--theta", "90"]])
def test_a_deck_for_another_game_says_so(cli, deck, other):
    ran = cli("run", *other, "--deck", deck)
    assert ran.code == 2
    assert 'made for another game: "Two bases" at θ = 60°' in ran.err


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
    assert ran.code == 2
    assert "deck.json: is damaged" in ran.err


def test_shots_from_hardware_are_never_overwritten(cli, deck):
    hardware = Source("ibm_x", hardware=True, qubits=(3,), job="job", date="2026-01-01")
    write_deck(deck, replace(read_deck(deck), source=hardware))
    assert "would be lost" in cli("run", "--save", deck).err
    assert read_deck(deck).source.hardware


def test_a_deck_plays_even_if_the_solver_picks_another_of_the_tied_optima():
    game = aq.load_game("trine")
    ours = aq.solve(game).anticipative
    turn = aq.bloch(0, 1, 0) * 1j ** (4 / 3) + aq.bloch(0, -1, 0)  # a third of a turn about y
    theirs = aq.Measurement(ours.outcomes, turn @ ours.effects @ turn.conj().T, "anticipative")
    deck = Simulator("simulator", 0).fill([(game, theirs)], 9)
    session = Session(choice_for(game).pick("anticipative"), Backend(deck), 0)
    assert session.measure().measurement is theirs


def test_an_experiment_can_be_saved_and_read_again(cli):
    first = cli("experiment", "--angles", 3, "--shots", 100, "--save", "deck.json", "--json").json
    assert cli("experiment", "--deck", "deck.json", "--json").json["points"] == first["points"]
