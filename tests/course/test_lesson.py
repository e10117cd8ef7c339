"""A teacher's own lessons."""

from pathlib import Path

import pytest

from antiquiz.course.exhibit import Dial, Exhibit
from antiquiz.course.vocabulary.registry import NAMES
from tests.helpers import SAVED_AS

LESSON = """# Café [/b]

A summary.

## Tilted

The state is {angle}° from 0. What is the chance of 0?

- draw: `angle = [40, 60]`
- show: `qubit(angle)`
- chance: `born(angle)`
- wrong: `1/2` | Thinks it is a coin | It leans towards 0.
- tip: Halve the angle.
- solution: It is {born(angle)}.
"""


def save(content):
    Path("mine").mkdir(exist_ok=True)
    if isinstance(content, str):
        content = content.encode()
    Path("mine/1-first.md").write_bytes(content)


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_lesson_reads_the_same_however_it_is_saved(cli, way):
    save(SAVED_AS[way](LESSON))
    assert cli("check", "mine", "--json").json == {"lessons": 1, "questions": 1, "problems": []}
    shown = cli("learn", "--lessons", "mine", "--plain", typed="1/2\n0.75\n0.883\n").out
    assert "Café [/b]" in shown
    assert "0° from 0" in shown
    assert "It leans towards 0" in shown
    assert "✓ Right" in shown


@pytest.mark.parametrize(
    "question, typed",
    [
        ("angle: `atan(1/2)`", "26.57"),
        ("angle: `atan(1/2)*180/pi`", "26.57"),
        ("angle: `pi/3`", "60"),
        ("chance: `born(pi/3)`", "0.75"),
        ("chance: `exp(-1)`", "0.368"),
        ("number: `round(pi, 1) + log2(8)`", "6.1"),
    ],
)
def test_a_lesson_has_the_functions_of_an_answer(cli, question, typed):
    save(LESSON.replace("chance: `born(angle)`", question))
    assert cli("check", "mine", "--json").json["problems"] == []
    assert "✓ Right" in cli("learn", "--lessons", "mine", "--plain", typed=typed + "\n").out


def test_plain_mode_echoes_the_value_that_it_marks(cli):
    save(LESSON)
    shown = cli("learn", "--lessons", "mine", "--plain", typed="58.3\n").out
    assert "Read as 0.583 = 58.3%\n✗ Not yet" in shown


def test_a_pipe_is_told_of_two_readings_and_keeps_the_usual_one(cli):
    save(LESSON.replace("chance: `born(angle)`", "angle: `90`"))
    ran = cli("learn", "--lessons", "mine", "--plain", typed="1/2pi\n")
    assert "has two readings" in ran.err
    assert "Read as (1/2)*pi = 90°\n✓ Right" in ran.out


def test_indented_settings_kets_and_products_stay_what_they_are(cli):
    indented = LESSON.replace("\n- ", "\n  - ")
    with_kets = indented.replace("it is a coin", "|0> is |1>")
    save(with_kets.replace("The state", "2*3*4"))
    shown = cli("learn", "--lessons", "mine", "--plain", typed="1/2\n").out
    assert "2*3*4" in shown
    assert "Not yet. It leans" in shown
    assert "solution" not in shown


@pytest.mark.parametrize(
    "old, new, line, words",
    [
        ("# Café", "Café", 1, "starts with its title"),
        ("- tip:", "- tipp:", 13, 'Did you mean "tip"'),
        ("`born(angle)`", "`bron(angle)`", 11, 'Did you mean "born"'),
        ("`born(angle)`", '`"+a"`', 11, "must give a chance"),
        ("`1/2`", "`3/4`", 12, "passes with angle = 60"),
        ("| It leans towards 0.", "", 12, "formula | misconception | reply"),
        ("{angle}°", "{angle°", 5, "no partner"),
        ("[40, 60]", "40", 9, "draw from a list"),
        ("qubit(angle)", "qubit()", 10, "cannot be worked out"),
        ("qubit(angle)", 'rounds(paper(90, 1), "any", 3)', 10, "whole step"),
        ("- solution: It is {born(angle)}.", "", 11, "worked `- solution:`"),
        ("- wrong: `1/2` | Thinks it is a coin | It leans towards 0.\n", "", 5, "can be failed"),
        ("`born(angle)`", "`100 * born(angle)`", 11, "from 0 to 1"),
        ("## Tilted", "### Tilted", 5, "two # and a space"),
        ("- tip:", "- hint:", 13, 'Did you mean "tip"'),
        ("The state", r"$\frac{1}{2}$", 5, "LaTeX"),
        ("A summary.", "- version: 2", 3, "Upgrade"),
        ("qubit(angle)", 'circuit(paper(90, 1), "standard", "a")', 10, '"a" is not a state'),
        ("qubit(angle)", 'circle(paper(90, 1), "standard", "+n")', 10, "is not an outcome"),
        ("`born(angle)`", '`joint(paper(90, 1), 0, "a", "+u")`', 11, "one of +a, -a, +b, -b"),
        ("The state", "![A qubit](qubit.png) The state", 7, "cannot show an image"),
        ("The state", '<img src="qubit.png"> The state', 7, "cannot show an image"),
        ("- tip: Halve the angle.", "- tip: Halve it.\n-within: 0.1", 14, "`- within:`"),
        ("- tip: Halve the angle.", "- tip: Halve it.\n- within `0.1`", 14, "`- within:`"),
    ],
)
def test_check_gives_file_and_place(cli, old, new, line, words):
    save(LESSON.replace(old, new))
    ran = cli("check", "mine")
    assert ran.code == 2, ran.out
    assert f"1-first.md:{line}: " in ran.out
    assert words in ran.out


@pytest.mark.parametrize(
    "mark",
    ["• ", "•\t", "– ", "— ", "−", "+ ", "-", "1. ", "\\- ", "\uf0b7 ", "- **", ""],
)
def test_check_reports_settings_that_are_read_as_text(cli, mark):
    save(LESSON.replace("\n- ", f"\n{mark}"))
    ran = cli("check", "mine")
    assert ran.code == 2
    assert "1-first.md:11: this line is read as text" in ran.out
    assert "`- chance:`" in ran.out


@pytest.mark.parametrize(
    "text",
    ["Predict: which?", "• Note: a list", "**Tip:** look", "`![a](b)`", "```\n• tip: ![a](b)\n```"],
)
def test_text_that_is_no_setting_and_no_image_passes(cli, text):
    save(LESSON.replace("The state", f"{text}\n\nThe state"))
    assert cli("check", "mine", "--json").json["problems"] == []


@pytest.mark.parametrize("name", ["2-tilt.md.txt", "tilt.MD.rtf", "2-tilt.txt", "tilt.markdown"])
def test_a_lesson_with_another_ending_is_reported(cli, name):
    save(LESSON)
    for other in (name, "notes.txt", "README.md.txt", "1-first.md.bak"):
        Path("mine", other).write_text(LESSON, encoding="utf-8")
    report = cli("check", "mine").out
    assert f"{name}: this file is skipped" in report
    assert ": 1 problem." in report

    Path("mine/1-first.md").unlink()
    assert name in cli("learn", "--lessons", "mine", "--plain").err


@pytest.mark.parametrize("value", range(1, 9))
def test_check_finds_a_problem_that_only_one_drawn_value_has(cli, value):
    # The second draw hides the first, so equal parameters do not make equal questions.
    draws = "- draw: `angle = steps(1, 8, 1)`\n- let: `hidden = angle`\n- draw: `angle = [60]`"
    lesson = LESSON.replace("- draw: `angle = [40, 60]`", draws)
    save(lesson.replace("`1/2`", f"`3/4 + (hidden - {value}) / 100`"))
    assert "the wrong answer 0.75 passes" in cli("check", "mine").out


@pytest.mark.parametrize(
    "formula",
    [
        'open("made", "w")',
        '__import__("os").mkdir("made")',
        "born.__globals__",
        'game("../secret.toml")',
        "9^9^9^9",
    ],
)
def test_a_lesson_can_run_no_code_and_read_no_other_file(cli, formula):
    Path("secret.toml").write_text('[[inputs]]\nname = "x"\nket = [1, 0]')
    save(LESSON.replace("- show:", f"- let: `x = {formula}`\n- show:"))
    assert "1-first.md:10: " in cli("check", "mine").out
    assert cli("learn", "--lessons", "mine", "--plain").code == 2
    assert not Path("made").exists()


@pytest.mark.parametrize("slow", [False, True])
def test_check_draws_every_exhibit(slow, monkeypatch, cli, tmp_path):
    """A quick one is drawn at the ends of its dial too, and a slow one where the dial starts."""

    def fails_at_four(value):
        return [] if value < 4 else [][0]

    dial = Dial("k", (0, 1, 4), 4 if slow else 1)
    monkeypatch.setitem(NAMES, "faulty", lambda: Exhibit(fails_at_four, dial, slow=slow))
    (tmp_path / "one.md").write_text("# One\n## Step\n- show: faulty()", encoding="utf-8")
    assert "cannot be drawn" in cli("check", tmp_path).out


def test_check_reaches_a_rare_draw_from_a_list_that_depends_on_another(cli, tmp_path):
    lesson = """# One
## Step
- draw: n = [1, 4]
- draw: x = steps(1, n, 1)
- count: x
- wrong: 4 | Four | No.
- solution: It is {x}.
"""
    (tmp_path / "one.md").write_text(lesson, encoding="utf-8")
    assert "the wrong answer 4 passes with n = 4.0, x = 4.0" in cli("check", tmp_path).out
