"""Drawings and charts, read back from the cells that they fill."""

import asyncio
import math
import re
from collections import Counter
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from rich.cells import cell_len
from textual.app import App

import antiquiz as aq
from antiquiz.core.bloch import on_circle
from antiquiz.files.gamefile import shipped_games
from antiquiz.play.choice import Choice
from antiquiz.render.chart import draw_chart
from antiquiz.render.drawing import draw_drawing, lay_out
from antiquiz.render.grid import Grid
from antiquiz.render.panels import Chart, Drawing, Series
from antiquiz.render.sphere import seen_from
from antiquiz.tui.widgets import ChartView, DrawingView
from antiquiz.views.bloch import picture
from antiquiz.views.curves import curves, noise
from antiquiz.views.race import race_charts

AREAS = [(28, 11), (34, 13), (56, 28), (95, 48)]
CHART_AREAS = [(30, 6), (31, 9), (38, 10), (47, 13), (90, 22), (150, 45)]
GAMES = ["paper", *shipped_games()]
TICKS = {0: "0", 5: "5", 10: "10"}
DOT_PLACES = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
"""Unicode's braille dots 1 to 8, as their column and row within a cell."""


@cache
def choice_of(name):
    return Choice(aq.solve(aq.paper_game() if name == "paper" else aq.load_game(name)))


@cache
def own_axes(degrees):
    """A second axis stands still, and is there to be run into."""
    return aq.Measurement.along(degrees, 70)


def rows_of(panel, width, height, braille=True):
    grid = Grid(width, height, braille)
    if isinstance(panel, Drawing):
        draw_drawing(grid, panel)
    else:
        draw_chart(grid, panel)
    return ["".join(text for text, _ in line) for line in grid.lines()]


def dots_in(rows):
    """The middle of each braille dot, in cells."""
    dots = []
    for row, text in enumerate(rows):
        for found in re.finditer("[⠁-⣿]", text):
            for bit, (x, y) in enumerate(DOT_PLACES):
                if ord(found[0]) >> bit & 1:
                    dots.append((found.start() + (x + 0.5) / 2, row + (y + 0.5) / 4))
    return np.array(dots)


def game_of(names, priors=None):
    inputs = []
    for place, name in enumerate(names):
        prior = priors[place] if priors else 1
        inputs.append(aq.Input(name, on_circle(360 * place / len(names)), prior=prior))
    return aq.Game(inputs, exclude=0)


# Drawings


def assert_all_is_readable(drawing, width, height):
    """Written on blank paper, each label is a whole word, and each state's cell has a symbol."""
    frame, labels = lay_out(drawing, width, height)
    paper = [" " * width] * height
    for placed in labels.placed:
        column, row, text = placed.column, placed.row, placed.text
        paper[row] = paper[row][:column] + text + paper[row][column + len(text) :]
    page = "\n".join(paper)
    assert len(page) == (width + 1) * height - 1
    words = [word.lstrip("✗★") for word in re.findall("[^ \n╭╮╰╯├┤┬┴┼]+", page)]
    names = [word for word in words if word not in "●○"]
    bare = " ".join(mark.label for mark in drawing.marks).split()
    notes = " ".join(mark.note for mark in drawing.marks).split()  # all are shown, or none
    assert Counter(names) in (Counter(bare), Counter(bare + notes)), page
    for mark in drawing.marks:
        column, row = frame.cell(mark.x, mark.y)
        assert not mark.symbol or paper[row][column] in "●○✗★", page


@pytest.mark.parametrize("name", GAMES)
def test_labels_never_collide_at_any_stage_of_a_round(name):
    game = choice_of(name).game
    for kind in ("standard", "anticipative"):
        measurement = choice_of(name).of_kind(kind)
        drawings = [picture(game, measurement)]
        for z in range(len(measurement.outcomes)):
            drawings.append(picture(game, measurement, z, range(z % 2, 11, 2), true=z))
        for drawing in drawings:
            for area in AREAS:
                assert_all_is_readable(drawing, *area)


@pytest.mark.parametrize("name", GAMES)
def test_labels_never_collide_as_an_axis_turns(name):
    """Half a turn swaps an axis's ends, so it passes through every arrangement of labels."""
    for degrees in range(180):
        drawing = picture(choice_of(name).game, own_axes(degrees))
        for area in AREAS if degrees % 15 == 0 else [AREAS[0]]:
            assert_all_is_readable(drawing, *area)


@pytest.mark.parametrize("name", ["tetrahedron", "six-states"])
def test_labels_never_collide_as_the_sphere_turns(name):
    drawing = picture(choice_of(name).game, choice_of(name).measurement)
    for turn in range(0, 360, 15):
        for tilt in (-80, 0, 18):
            assert_all_is_readable(seen_from(drawing.sphere, "", turn, tilt), 28, 11)


@pytest.mark.parametrize("area", AREAS)
def test_the_circle_is_round(area):
    dots = dots_in(rows_of(picture(game_of("ABC")), *area))
    right, down = (dots - (dots.min(axis=0) + dots.max(axis=0)) / 2).T
    assert np.ptp(np.hypot(right / 2, down)) < 0.5


@pytest.mark.parametrize("area", AREAS)
def test_the_circle_is_centred(area):
    dots = dots_in(rows_of(picture(aq.paper_game()), *area))
    middle = (dots.min(axis=0) + dots.max(axis=0)) / 2
    assert middle == pytest.approx(np.array(area) / 2, abs=0.51)


@pytest.mark.parametrize("name", GAMES)
def test_the_circle_keeps_still_during_a_round(name):
    choice = choice_of(name)
    before = picture(choice.game, choice.measurement)
    after = picture(choice.game, choice.measurement, 0, [0, 2], true=1)
    assert lay_out(before, 34, 13)[0] == lay_out(after, 34, 13)[0]


def test_unequal_priors_are_shown_where_there_is_room():
    page = "\n".join(rows_of(picture(game_of("ABC", [2, 1, 1])), 34, 13))
    assert sorted(re.findall(r"\w \d+%", page)) == ["A 50%", "B 25%", "C 25%"]


def test_priors_give_way_to_names():
    drawing = picture(game_of([f"state{n}" for n in range(14)], range(1, 15)))
    assert_all_is_readable(drawing, 28, 11)


def test_a_long_name_is_visibly_shortened():
    assert "a very l…" in "".join(rows_of(picture(game_of(["a very long name", "b"])), 28, 11))


def test_names_that_find_no_room_are_owned_up_to():
    page = "".join(rows_of(picture(game_of([f"n{n}" for n in range(32)])), 14, 5))
    assert "…" in page or "unnamed" in page


@pytest.mark.parametrize("name", ["量子", "q̣̇x", "[/b]", "👩‍🔬", "❤️"])
def test_any_name_is_drawn_as_it_is_and_keeps_the_rows_even(name):
    game = game_of(["a", name, "b", "c"])
    rows = rows_of(picture(game), 34, 13)
    assert game.inputs[1] in "".join(rows)
    assert {cell_len(row) for row in rows} == {34}


# Charts


@cache
def all_charts():
    choice = choice_of("paper")
    tallies = {
        choice.solution.standard: [(100, 55), (1000, 590), (10_000, 5810), (100_000, 58_400)],
        choice.solution.anticipative: [(100, 63), (1000, 585), (10_000, 5990), (100_000, 59_650)],
    }
    return [
        *curves(choice),
        *curves(choice.with_theta(60).along(20)),
        *race_charts(tallies),
        noise(90, 1, 2)[0],
        Chart("A point", TICKS, [Series("you", "", [5], [58.33], "◆")]),
        Chart("Flat", TICKS, [Series("", "", [0, 10], [0, 0])]),
    ]


def y_labels(rows):
    """The value at each labelled row."""
    return {row: float(text.split("┤")[0]) for row, text in enumerate(rows) if "┤" in text}


def height_at(rows, y):
    """The value that the labels give to a place, in cells from the top."""
    (first, top), *_, (last, bottom) = y_labels(rows).items()
    return top + (bottom - top) * (y - 0.5 - first) / (last - first)


@pytest.mark.parametrize("area", CHART_AREAS)
def test_equal_steps_take_equal_rows(area):
    for chart in all_charts():
        labels = y_labels(rows_of(chart, *area)).items()
        steps = {(b[0] - a[0], round(b[1] - a[1], 9)) for a, b in pairwise(labels)}
        assert len(steps) == 1, chart.title


@pytest.mark.parametrize("area", CHART_AREAS[2:])
def test_equal_steps_take_equal_columns(area):
    for chart in all_charts():
        ticks = [found.start() for found in re.finditer("┬", rows_of(chart, *area)[-2])]
        assert len(set(np.diff(ticks))) == 1, chart.title


@pytest.mark.parametrize("area", CHART_AREAS)
def test_labels_along_x_are_whole_and_apart(area):
    for chart in all_charts():
        label = "|".join(re.escape(label) for label in chart.ticks.values() if label)
        row = rows_of(chart, *area)[-1]
        assert re.fullmatch(rf"[ └─]*(({label})([ ─]+|$)){{2,}}", row), row


@pytest.mark.parametrize("area", CHART_AREAS)
def test_every_mark_stays_explained(area):
    for chart in all_charts():
        grid = Grid(*area, True)
        plot = draw_chart(grid, chart)
        legend = [
            text for line in grid.lines()[: plot.top] for text, tone in line if "bold" in tone
        ]
        marks = {series.mark for series in chart.series if series.mark}
        assert marks <= {text.strip() for text in legend}, chart.title


def test_a_short_legend_keeps_its_numbers():
    lines = [Series(f"anticipative number {n}8.33%", "", [0, 10], [n, n]) for n in (5, 6)]
    assert re.findall(r"\d+\.33%", "".join(rows_of(Chart("A title", TICKS, lines), 30, 6))) == [
        "58.33%",
        "68.33%",
    ]


@pytest.mark.parametrize("seed", range(10))
def test_a_mark_and_its_error_bar_stand_where_the_labels_say(seed):
    rng = np.random.default_rng(seed)
    y = rng.uniform(-100, 100)
    error = 10 ** rng.uniform(-1, 2)
    chart = Chart("", TICKS, [Series("", "", [5], [y], "◆", [error])])
    rows = rows_of(chart, 40, int(rng.integers(10, 45)))
    per_row = height_at(rows, 0) - height_at(rows, 1)
    [row] = [row for row, text in enumerate(rows) if "◆" in text]
    assert height_at(rows, row + 0.5) == pytest.approx(y, abs=0.51 * per_row)
    assert rows[-1][rows[row].index("◆")] == "5"
    heights = height_at(rows, dots_in(rows)[:, 1])
    ends = [heights.min(), heights.max()]
    assert ends == pytest.approx([y - error, y + error], abs=0.13 * per_row)


def test_no_point_of_a_trace_is_dropped():
    xs = np.linspace(0, 10, 50)
    chart = Chart("", TICKS, [Series("", "", list(xs), list(np.sin(xs)), "·")])
    assert len(set(dots_in(rows_of(chart, 34, 10))[:, 0])) == 50


def test_marks_in_one_cell_are_both_seen():
    marks = [Series("", "", [5], [1], mark) for mark in "sa"]
    assert "sa" in "".join(rows_of(Chart("", TICKS, marks), 30, 8))


def test_a_line_is_cut_off_at_the_floor():
    rows = rows_of(Chart("", TICKS, [Series("", "", [0, 10], [10, -1e9])], floor=0), 40, 14)
    assert -2 < height_at(rows, dots_in(rows)[:, 1]).min() <= 0


@pytest.mark.parametrize("braille", [True, False])
def test_lines_differ_without_colour(braille):
    tones = ["blue", "yellow", "magenta", "dim"]
    lines = [Series(tone, tone, [0, 10], [y, y]) for y, tone in enumerate(tones)]
    rows = rows_of(Chart("", TICKS, lines), 60, 20, braille)
    drawn = [row[10:] for row in rows[1:-2] if row[10:].strip()]
    inks = {len(dots_in([row])) or (row.count(" "), "▀" in row or "▄" in row) for row in drawn}
    assert len(inks) == 4


@pytest.mark.parametrize("braille", [True, False])
@pytest.mark.parametrize("area", [(0, 0), (1, 1), (3, 2), (0, 9), (10, 3), (11, 40), (99, 1)])
def test_a_silly_size_is_filled_exactly(area, braille):
    odd = [Chart("", {}, []), Chart("量子", {1: "一"}, [Series("", "", [1, 1], [math.nan, 1e12])])]
    drawings = [picture(choice_of(name).game) for name in ("chromatic", "six-states")]
    for panel in [*odd, *all_charts(), *drawings]:
        rows = rows_of(panel, *area, braille)
        assert [cell_len(row) for row in rows] == [area[0]] * area[1]


def test_without_braille_none_is_drawn():
    for panel in [*all_charts(), picture(choice_of("six-states").game)]:
        assert not len(dots_in(rows_of(panel, 56, 28, braille=False)))


# The widgets


class Easel(App):
    CSS = "DrawingView { width: 45; height: 23; border: round red; padding: 0 1; }"
    braille = True

    def __init__(self):
        super().__init__()
        self.view = DrawingView()
        self.chart = ChartView()
        self.drags = []

    def compose(self):
        yield self.view
        yield self.chart

    def on_drawing_view_dragged(self, message):
        self.drags.append((message.degrees, message.started))

    def shown(self):
        return [strip.text for strip in self.view.render_lines(self.view.region.reset_offset)]


def test_the_mouse_points_on_a_circle_and_turns_a_sphere(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    sphere = picture(choice_of("six-states").game)

    async def use(app):
        async with app.run_test(size=(80, 34)) as pilot:
            app.chart.show(all_charts()[0])
            app.view.show(picture(aq.paper_game()))
            await pilot.hover(offset=(22, 2))
            await pilot.mouse_down(offset=(32, 11))  # the centre is at (22, 11)
            for place in [(34, 11), (32, 16), (70, 11)]:
                await pilot.hover(offset=place)
            await pilot.mouse_up(offset=(70, 11))
            await pilot.hover(offset=(12, 11))
            assert app.drags == [(90, True), (135, False), (90, False)]

            app.view.show(sphere)
            first = app.shown()
            await pilot.mouse_down(offset=(22, 11))
            await pilot.hover(offset=(30, 11))
            await pilot.mouse_up(offset=(30, 11))
            turned = app.shown()
            assert turned != first
            assert len(app.drags) == 3

            app.view.show(picture(aq.paper_game()))
            app.view.show(sphere)
            assert app.shown() == turned

            app.view.display = False
            await pilot.pause()
            app.view.draw = lambda grid: pytest.fail("A hidden view was drawn.")
            app.view.turn_sphere(30)
            await pilot.pause()

    asyncio.run(use(Easel()))
