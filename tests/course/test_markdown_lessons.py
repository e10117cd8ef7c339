"""Tables, code and matrices in a teacher's lesson."""

from pathlib import Path

import numpy as np
import pytest

from antiquiz.course.lesson import read_lesson
from antiquiz.course.question import pose
from antiquiz.course.vocabulary.registry import NAMES
from tests.tui.driver import running

QUESTION = """
- chance: `0.5`
- wrong: `1` | Certain | It is not.
- solution: Half.
"""
CODE = '## comment\n### more\n- tip: none\n\n\nif x:\n    print(f"{x}\\nabc *a*' + 90 * "." + '")'


def saved(text):
    path = Path("mine/01.md")
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"# Title\n\nOne\nline.\n\n## Step\n\n{text}\n{QUESTION}", encoding="utf-8")
    return path


def shown(text):
    return pose(read_lesson(saved(text)).steps[0], "seed").wording().plain


def test_code_is_verbatim_and_can_be_copied_from_plain_mode(cli):
    lesson = read_lesson(saved(f"```matrix\n[1; 0]\n```\n```python\n{CODE}\n```\nChance?"))
    assert lesson.summary == "One line."
    assert [step.code for step in lesson.steps] == [CODE]
    assert cli("check", "mine", "--json").json["problems"] == []
    ran = cli("learn", "--lessons", "mine", "--plain", typed="1/2\n")
    assert f"  [1; 0]\n{CODE}\nChance?" in ran.out


@pytest.mark.parametrize(
    "text, line, words",
    [
        ("Look:\n```python\nx = 1", 9, "never closed"),
        ("```python\nx = 1\n\n## Next\n\n```python\nx = 2\n```", 8, "never closed"),
        ("```matrix\n[1, 0; 1]\n```", 6, "same number of entries"),
        ("```matrix\n[\\alpha; 1]\n```", 6, "LaTeX"),
    ],
)
def test_a_faulty_fence_is_reported_with_its_place(cli, text, line, words):
    saved(text)
    problem = cli("check", "mine").out
    assert f"01.md:{line}: " in problem
    assert words in problem


@pytest.mark.parametrize("value", ["- a", "+ a", "1. a", "* a", "~~~", "a | b", "|0>", "<b>", "-"])
def test_a_value_stays_text_wherever_it_stands(value):
    let = f'\n\n- let: `v = "{value}"`\n'
    assert shown("{v} x\n{v}\n\n    {v}" + let) == f"{value} x {value}\n\n  {value}"
    assert shown("|a|b|\n|-|-|\n|{v}|end|" + let).endswith(f"\n{value}  end")


def test_the_app_shows_a_table_and_scrolls_to_the_answer_that_is_typed():
    rows = "".join(f"| {number} | x |\n" for number in range(30))
    saved(f"| a | b |\n|---|---|\n{rows}")
    with running("learn", "1", "--lessons", "mine") as user:
        assert " 1   x" in user.text
        user.write("1/8")
        assert "0.125" in user.text.split("Type a chance")[0]


def test_a_number_before_a_full_stop_starts_no_list_and_a_formula_can_span_lines():
    assert shown("It is\n{1}. Or {1 +\n1}.") == "It is 1. Or 2."


def test_an_array_passes_through_formulas_into_a_matrix(monkeypatch):
    monkeypatch.setitem(NAMES, "some_matrix", np.array([[0, -1j], [1j, 0]]))
    monkeypatch.setitem(NAMES, "squared", lambda matrix: matrix @ matrix)
    text = "{y}\n```matrix\n{squared(y)}\n```\n- let: `y = some_matrix`\n"
    assert shown(text) == "[0, -i; i, 0]\n  ⎡ 1  0 ⎤\n  ⎣ 0  1 ⎦"
