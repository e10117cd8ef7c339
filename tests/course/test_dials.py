"""Several dials, dragging them, and the trace that they leave."""

import math
import re
from pathlib import Path

import pytest

from antiquiz.course.lesson import read_lesson
from antiquiz.course.progress import Progress, ReviewRecord
from antiquiz.course.visit import LessonVisit, panels
from antiquiz.course.vocabulary import dials
from antiquiz.render.panels import Drawing
from antiquiz.render.plain import in_words

ARROWS = "arrows(ring(3, 0), 0, 120, 240)"
AXIS = "dial(paper(90, 1), 45)"


def write_lesson(show, more=""):
    Path("mine").mkdir(exist_ok=True)
    path = Path("mine/01-one.md")
    path.write_text(f"# One\n## Step\nLook.\n- show: {show}\n{more}", encoding="utf-8")
    return path


def visiting(show):
    return LessonVisit(
        read_lesson(write_lesson(show)), Progress(pytest.fail), ReviewRecord(pytest.fail), 0
    )


def said(visit):
    shown = [panel for panel in panels(visit.posed, visit.values) if not isinstance(panel, Drawing)]
    return str([getattr(in_words(panel), "rows", str(panel)) for panel in shown])


def plotted(visit, mark="•"):
    points = {}
    for series in visit.trace().series:
        if series.mark == mark:
            points.update(zip(series.x, series.y, strict=True))
    return points


def test_each_arrow_has_a_dial_that_goes_right_round():
    visit = visiting(ARROWS)
    assert "These arrows win 66.667%" in said(visit)
    visit.next_dial(-1)
    visit.turn(-70)
    assert visit.values == (0, 120, 170)
    assert visit.value == 170
    assert "half circle" in said(visit)
    assert plotted(visit) == pytest.approx({-120: 200 / 3})
    assert plotted(visit, "◆") == {}


def test_a_teacher_can_ask_about_arrows_and_plain_mode_turns_them(cli):
    question = (
        "- chance: wins(ring(3, 0), [0, 120, 240])\n"
        "- wrong: arrow_weight(0, 135, 225) | Takes a weight | That is a weight.\n"
        "- solution: Yes."
    )
    write_lesson(ARROWS, question)
    assert "0 problems" in cli("check", "mine").out
    typed = "next\n+\nturn 1 2\nturn 0 135 225\n2 * sqrt(2) / (2 + sqrt(2))\n2/3\n"
    ran = cli("learn", "--lessons", "mine", "--plain", typed=typed)
    assert "v at 121°" in ran.out
    assert "each of the 3 dials" in ran.err
    assert "Weights: u 0.828; v 0.586; w 0.586." in ran.out
    assert "That is a weight." in ran.out
    assert "✓ Right." in ran.out


@pytest.mark.parametrize(
    "show, grabbed, dragged, values",
    [
        (AXIS, 30, 18.4, (18,)),
        (AXIS, -150, -160, (20,)),
        (ARROWS, 100, 5, (0, 5, -120)),
        ("tilt()", 90, -170, (180,)),
        ("design(0, 120)", 100, -11, (350,)),
        ("lean(paper(90, 1))", 5, 6, (1,)),
    ],
)
def test_a_drag_moves_the_dial_that_it_began_at(show, grabbed, dragged, values):
    visit = visiting(show)
    visit.drag(grabbed, started=True)
    visit.drag(dragged, started=False)
    assert visit.values == values


def test_the_trace_holds_only_what_was_seen_and_folds_an_axis():
    visit = visiting(AXIS)
    visit.turn_to(180)
    bisector = 100 * (4 + 4 * math.cos(math.pi / 4)) / 12
    assert plotted(visit) == pytest.approx({45: 700 / 12, 0: bisector})
    assert plotted(visit, "◆") == pytest.approx({0: bisector})
    [level] = [series for series in visit.trace().series if not series.mark]
    assert level.y == pytest.approx([700 / 12] * 2)
    visit.retry()
    assert list(plotted(visit)) == [45]


@pytest.mark.parametrize("show", [AXIS, "tilt()", "lean(paper(90, 1))", "priority_lists(70)"])
def test_the_axes_hold_still_while_the_trace_shows_the_scores_on_the_screen(show):
    visit = visiting(show)
    first = visit.trace()
    for _ in range(12):
        visit.turn(visit.dial.leap if show == AXIS else 1)
        assert visit.trace().extent() == pytest.approx(first.extent())
        assert visit.trace().ticks == first.ticks
        [score] = plotted(visit, "◆").values()
        figures = re.findall(r"\d+\.\d+", said(visit))
        assert any(float(text) == pytest.approx(score, rel=1e-3) for text in figures)


def test_the_trace_never_solves_a_game(monkeypatch):
    visit = visiting("design(0, 120)")
    shown = float(re.search(r"gains ([\d.]+)", said(visit))[1])
    monkeypatch.setattr(dials, "gain", pytest.fail)
    visit.turn(1)
    assert plotted(visit) == pytest.approx({185: shown}, abs=0.005)


@pytest.mark.parametrize("show", ["curves(1)", "qubit(30)"])
def test_other_exhibits_have_no_trace_and_no_drag(show):
    assert visiting(show).trace() is None
    assert not visiting(show).can_drag


@pytest.mark.parametrize("axis, word", [(45, "level"), (18, "ahead"), (10, "ahead"), (0, "behind")])
def test_an_axis_is_ahead_of_the_standard_or_not(axis, word):
    visit = visiting(AXIS)
    visit.turn_to(axis)
    assert word in said(visit)
