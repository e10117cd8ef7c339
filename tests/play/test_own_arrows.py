"""Three arrows as a player's measurement: setting them up, showing them and playing them."""

import math

import numpy as np
import pytest

import antiquiz as aq
from antiquiz.core.measurement import Kind
from antiquiz.course.vocabulary.functions import ring
from antiquiz.devices.backends import Backend, Simulator
from antiquiz.devices.deckfile import read_deck, write_deck
from antiquiz.play.choice import choice_for
from antiquiz.play.session import Session
from antiquiz.views import round as words
from antiquiz.views import tables
from antiquiz.views.choice import choice_picture, own_table
from antiquiz.views.curves import curves
from tests.helpers import GAMES
from tests.views.cases import round_of

PAPER = choice_for(aq.paper_game())
EVEN = PAPER.along(0, 120, 240)
UNEVEN = PAPER.along(0, 135, 225)
UNEVEN_WEIGHTS = np.array([2**0.5, 1, 1]) * 2 / (2 + 2**0.5)
ONE_SIDED = PAPER.along(0, 40, 80)


@pytest.mark.parametrize(
    "choice, axes",
    [
        (PAPER.along(10).toggle_arrows(), (10, 130, -110)),
        (PAPER.along(10, 50).toggle_arrows(), (10, 130, -110)),
        (UNEVEN.other_axis().other_axis().toggle_arrows().turn(1), (1,)),
        (UNEVEN.pick(Kind.STANDARD).toggle_arrows(), (0, 135, -135)),
        (UNEVEN.toggle_second_axis(), (0, -90)),
        (EVEN.other_axis().other_axis().turn(-70), (0, 120, 170)),
        (PAPER.dragged(30.4, started=True), (30,)),
        (PAPER.dragged(170, started=True), (-10,)),
        (PAPER.along(0, 90).dragged(-80, started=True), (0, 100)),
        (EVEN.dragged(170, started=True), (0, 170, -120)),
        (EVEN.dragged(170, started=True).dragged(-119, started=False), (0, -119, -120)),
    ],
)
def test_keys_and_the_mouse_move_the_right_axis(choice, axes):
    assert choice.axes == axes
    assert choice.kind == Kind.OWN


def test_arrows_object_only_while_they_are_picked():
    assert "half circle" in ONE_SIDED.objection
    assert ONE_SIDED.pick(Kind.STANDARD).objection == ""
    assert UNEVEN.objection == ""


@pytest.mark.parametrize("command", [Session.measure, Session.prepare_shots, Session.fast_forward])
def test_a_session_refuses_to_use_arrows_that_are_no_measurement(command):
    session = Session(ONE_SIDED, Simulator("simulator", 0), 0)
    with pytest.raises(aq.InputError, match="half circle"):
        command(session)
    assert session.match.dealt == 0


def test_no_shots_or_job_are_sought_for_them():
    session = Session(ONE_SIDED, Backend(live=object()), 0)
    assert not session.has_shots
    assert not session.needs_job
    assert session.why_no_shots == ONE_SIDED.objection
    assert len(ONE_SIDED.requests()) == 2


def test_they_can_still_be_shown():
    assert "w at 80°" in choice_picture(ONE_SIDED).words
    assert [row[2] for row in own_table(ONE_SIDED).rows] == ["none"] * 3
    assert words.nu_wins(ONE_SIDED, Kind.OWN) == "nothing"
    assert curves(ONE_SIDED) == curves(PAPER)


def test_an_arrow_is_as_long_as_its_weight():
    strokes = choice_picture(UNEVEN).strokes
    lengths = [math.hypot(*stroke.points[-1]) for stroke in strokes if stroke.tone == "magenta"]
    assert lengths == pytest.approx(UNEVEN_WEIGHTS)


@pytest.mark.parametrize("game", [PAPER.game, aq.load_game(GAMES / "three-bases-tie.toml")])
def test_the_arrow_being_turned_is_marked(game):
    choice = choice_for(game).along(0, 135, 225).other_axis()
    assert [mark.label for mark in choice_picture(choice).marks[-3:]] == ["u", "▶v", "w"]
    assert [str(row[0]) for row in own_table(choice).rows] == ["  u", "▶ v", "  w"]
    assert own_table(choice).width <= 30


def test_an_arrow_without_weight_has_a_row_among_the_effects():
    assert tables.effects_table(PAPER.along(0, 180, 90).own).rows[2] == ["w", "0.0000", "none"]


@pytest.mark.parametrize(
    "choice, axes",
    [
        (PAPER, [("a", (0, 1)), ("b", (2, 3))]),
        (PAPER.along(0, 50), [("u", (0, 1)), ("v", (2, 3))]),
        (PAPER.along(0), []),
        (EVEN, []),
        (choice_for(ring(4, 1)), []),
    ],
)
def test_a_coin_is_named_only_where_one_picks_an_axis(choice, axes):
    played = round_of(choice, 0, 1, 1)
    assert words.coin_axes(played) == axes
    assert ("coin" in words.outcome_words(played)) == bool(axes)


@pytest.mark.parametrize("backend, within", [("simulator", 0.005), ("manila", 0.07)])
def test_shots_follow_the_born_rule(backend, within):
    """Manila misreads each of two qubits in 2 to 3% of the shots."""
    shots = 200_000
    [stack] = Simulator(backend, 1).fill([(UNEVEN.game, UNEVEN.own)], shots).stacks
    apart = np.radians(np.subtract.outer([45, 225, -45, 135], [0, 135, 225]))
    born = UNEVEN_WEIGHTS * np.cos(apart / 2) ** 2
    assert stack.outcome_counts() / shots == pytest.approx(born, abs=within)


def test_three_arrows_win_two_thirds_of_the_trine():
    trine = choice_for(ring(3, 0)).toggle_arrows()
    assert aq.success(trine.game, trine.own) == pytest.approx(2 / 3)
    assert aq.run(trine.game, trine.own, 100_000, seed=1).wins == pytest.approx(66_667, abs=600)


@pytest.mark.parametrize("axes", [(0, 135, 225), (20, 70, 200), (20, 20, 200)])
def test_a_deck_of_arrows_plays_by_itself(axes, tmp_path):
    deck = Simulator("simulator", 1).fill([(PAPER.game, PAPER.along(*axes).own)], 5)
    write_deck(tmp_path / "deck.json", deck)
    deck = read_deck(tmp_path / "deck.json")
    session = Session(PAPER.playable_from(deck), Backend(deck), 0)
    assert session.measure().measurement.outcomes == ("u", "v", "w")


def test_plain_mode_takes_arrows_and_keeps_them_if_the_next_are_refused(cli):
    ran = cli("play", "--plain", "--backend", "manila", typed="own 0 120 240\nown 0 10 20\n\n")
    assert "Weights: u 0.667; v 0.667; w 0.667." in ran.out
    assert "half circle" in ran.err
    assert ran.out.split("2 Outcome: ")[1][0] in "uvw"
