"""What a picture holds, the sphere from every side, and the sketches of inputs."""

import io
import math
import re
from itertools import combinations, product

import pytest
from rich.console import Console

import antiquiz as aq
from antiquiz.errors import InputError, WrongType
from antiquiz.render.sphere import seen_from
from antiquiz.views.bloch import gallery, picture

TWO_AXES = aq.Measurement.along(30, -30)


@pytest.mark.parametrize(
    "outcome, lit, named",
    [
        (None, None, ["+u", "-u", "+v", "-v"]),
        (2, None, ["+v"]),
        (None, [0, 1], ["+u", "-u"]),
        (None, [], []),
    ],
)
def test_outcomes_that_are_not_lit_are_faint_and_unnamed(outcome, lit, named):
    drawing = picture(aq.paper_game(), TWO_AXES, outcome, lit=lit)
    assert [mark.label for mark in drawing.marks if not mark.symbol] == named
    assert sum(stroke.dotted for stroke in drawing.strokes) == 4 - len(named)


@pytest.mark.parametrize(
    "priors, notes",
    [((1, 1), ["", ""]), ((3, 1), ["75%", "25%"]), ((999, 1), [">99%", "<1%"])],
)
def test_only_unequal_priors_are_noted(priors, notes):
    game = aq.Game([aq.Input(0, [1, 0], prior=priors[0]), aq.Input(1, [1, 1], prior=priors[1])])
    assert [mark.note for mark in picture(game).marks] == notes


@pytest.mark.parametrize("turn", [10, 100, 200, 300])
def test_a_state_goes_round_with_the_sphere_and_is_hollow_behind_it(turn):
    sphere = picture(aq.load_game("six-states")).sphere
    [mark] = [mark for mark in seen_from(sphere, "", turn, 0).marks if mark.label == "+x"]
    assert (mark.x, mark.y) == pytest.approx((math.cos(math.radians(turn)), 0))
    assert mark.symbol == ("●" if turn < 180 else "○")


@pytest.mark.parametrize("tilt", [-30, 30])
def test_the_far_half_of_the_equator_is_the_dotted_one(tilt):
    drawing = seen_from(picture(aq.load_game("six-states")).sphere, "", 40, tilt)
    [far] = [stroke for stroke in drawing.strokes if stroke.dotted]
    assert far.points[len(far.points) // 2] == pytest.approx((0, math.sin(math.radians(tilt))))


def edges_in(sketch):
    """The points are numbered clockwise from the top left."""
    top, middle, bottom = (line.ljust(5) for line in sketch.split("\n"))
    letters = [top[2], middle[2], middle[0], middle[4], middle[2], bottom[2]]
    lines = ["─", "╲╳", "│", "│", "╱╳", "─"]
    drawn = zip(combinations(range(4), 2), letters, lines, strict=True)
    return [edge for edge, letter, line in drawn if letter in line]


def test_each_graph_as_drawn_needs_the_colours_that_the_game_says():
    game = aq.load_game("chromatic")
    for sketch, right in zip(game.sketches, game.right, strict=True):
        colourings = product(range(4), repeat=4)
        proper = [c for c in colourings if all(c[a] != c[b] for a, b in edges_in(sketch))]
        assert str(min(len(set(colours)) for colours in proper)) == game.answers[right.argmax()]


def test_each_graph_as_drawn_turns_the_qubit_30_degrees_for_each_edge():
    game = aq.load_game("chromatic")
    for sketch, state in zip(game.sketches, game.states, strict=True):
        angle = math.radians(30 * len(edges_in(sketch)))
        assert state[0, 0].real == pytest.approx(math.cos(angle / 2) ** 2)


@pytest.mark.parametrize("width", [12, 28, 40, 120])
def test_the_gallery_names_every_graph_once_at_any_width(width):
    game = aq.load_game("chromatic")
    console = Console(file=io.StringIO(), width=width)
    console.print(gallery(game, struck=[0], true=8))
    names = ["empty✗", *game.inputs[1:8], "paw★", *game.inputs[9:]]
    assert re.findall(r"[a-z]+[✗★]?", console.file.getvalue()) == names


def test_a_game_without_sketches_has_no_gallery():
    assert gallery(aq.paper_game()) is None


def test_a_saved_game_keeps_its_sketches(tmp_path):
    aq.Game([aq.Input(0, [1, 0], sketch='\n /\\ \n"[b]\n'), aq.Input(1, [0, 1])]).save(
        tmp_path / "game.toml"
    )
    assert aq.load_game(tmp_path / "game.toml").sketches == (' /\\\n"[b]', "")


@pytest.mark.parametrize("sketch", ["x" * 13, "x\n" * 6, "\x1b[2J", "a\tb", ["a"]])
def test_a_bad_sketch_is_refused_by_name(sketch):
    with pytest.raises((InputError, WrongType), match="sketch"):
        aq.Game([aq.Input(0, [1, 0], sketch=sketch), aq.Input(1, [0, 1])])
