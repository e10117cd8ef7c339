"""Markdown and matrices, in a terminal and as HTML."""

import re

import numpy as np
import pytest
from rich.console import Console

from antiquiz.errors import InputError
from antiquiz.render.html import panel_html, prose
from antiquiz.render.markdown import emphasised
from antiquiz.render.matrices import Equations, matrix_text, terms
from antiquiz.render.wording import Wording


def lines(text, width=60):
    console = Console(width=width)
    rendered = console.render_lines(text, pad=False)
    return ["".join(segment.text for segment in line).rstrip() for line in rendered]


@pytest.mark.parametrize(
    "array, text",
    [
        ([[0.5, 0.1], [0.1, 0.5]], "[0.5, 0.1; 0.1, 0.5]"),
        ([100, -1e-9], "[100; 0]"),
        ([0.5 - 0.2j, -1j, 1 + 1j, -1e-9 + 2j / 3], "[0.5-0.2i; -i; 1+i; 0.667i]"),
    ],
)
def test_an_array_is_written_on_one_line(array, text):
    assert matrix_text(np.array(array)) == text


@pytest.mark.parametrize("array", [[], 1, [np.nan, 0], np.zeros((2, 2, 2)), [[1], [1, 2]], ["a"]])
def test_only_vectors_and_matrices_are_written(array):
    with pytest.raises(InputError, match="matrix"):
        matrix_text(array)


def test_entries_are_any_text_and_brackets_without_a_semicolon_are_no_matrix():
    assert terms("[X, Z] = [f(a, b), 1,000; [A, B], x - iy]") == [
        "[X, Z] = ",
        [["f(a, b)", "1,000"], ["[A, B]", "x - iy"]],
    ]


def test_a_wide_equation_breaks_before_its_equals_sign():
    product = Equations(["[0, 1; 1, 0] [1; 0] = [0.25; -1]"])
    assert lines(product) == ["⎡ 0  1 ⎤ ⎡ 1 ⎤ = ⎡  0.25 ⎤", "⎣ 1  0 ⎦ ⎣ 0 ⎦   ⎣ -1    ⎦"]
    assert lines(product, 20) == ["⎡ 0  1 ⎤ ⎡ 1 ⎤", "⎣ 1  0 ⎦ ⎣ 0 ⎦", "= ⎡  0.25 ⎤", "  ⎣ -1    ⎦"]


TABLE = "| name | " + " | ".join("abcdef") + " |\n" + "|---" * 7 + "|\n| one two | "
WIDE = [
    "```matrix\nM = [101, 102, 103, 104, 105; 106, 107, 108, 109, 110] [111; 112]\n```",
    TABLE + "101 102 103 | 104 | 105 106 | 107 108 | 109 110 | 111 112 |",
    "```\n" + " ".join(str(number) for number in range(101, 113)) + "\n```",
]


@pytest.mark.parametrize("markdown", WIDE)
@pytest.mark.parametrize("width", [18, 25, 42, 50])
def test_nothing_is_lost_in_a_narrow_place(markdown, width):
    shown = Wording(markdown).at_width(width).plain
    assert max(len(line) for line in shown.split("\n")) <= width
    assert sorted(map(int, re.findall(r"\d+", shown))) == list(range(101, 113))


@pytest.mark.parametrize(
    "text",
    [
        "2*3*4 and (a)*b*(c) and 2 * 3 * 4",
        "a_1 and b_2, _x_ and __init__",
        "|0> <b>x</b> [x] [x](y) ![x](y) <http://a.b> &amp; \\* a\\b ~~c~~",
        "+ b",
        "2) b",
        "> b",
        "# b",
        "---",
        "* * *",
        "12.",
        "[x]: y",
    ],
)
def test_a_physicists_signs_stay_text(text):
    assert emphasised(text).plain == text
    assert Wording(text).plain == text
    assert Wording(f"a\n{text}").plain == f"a {text}"


def test_stress_terms_and_keys():
    text = emphasised("*a* **|0>**s `x*y*z` **b *c***")
    assert text.plain == "a |0>s x*y*z b c"
    styles = [(text.plain[span.start : span.end], span.style) for span in text.spans]
    assert styles == [
        ("a", "italic"),
        ("|0>", "bold"),
        ("x*y*z", "bold"),
        ("b ", "bold"),
        ("c", "bold italic"),
    ]


def test_lists_hang_and_keep_their_numbers():
    markdown = "So:\n1. one two three\n   - a\n   - b\n7. four\n\n    x\n      y"
    expected = ["So:", "1. one two", "   three", "   • a", "   • b", "7. four", "", "  x", "    y"]
    assert lines(Wording(markdown), 12) == expected


@pytest.mark.parametrize("row", ["| |0> | <1|0> |", r"|\|0>|<1\|0>|"])
def test_a_cell_can_hold_a_ket(row):
    table = Wording(f"| |a> | b |\n|---|---|\n{row}")
    assert [line.split() for line in lines(table)] == [["|a>", "b"], ["|0>", "<1|0>"]]


def test_a_row_with_too_many_cells_loses_none():
    assert "2 | 3" in Wording("| a | b |\n|---|---|\n| 1 | 2 | 3 |").plain


def test_html_has_real_tables_and_code_and_no_markup_of_the_author():
    tag = "<img src=x>"
    table = f"| {tag} |\n|---|\n| `{tag}` |"
    fenced = f"```{tag}\n{tag} -a\n```\n```matrix\n{tag} [{tag}; -1]\n```"
    markdown = f"**{tag}** [a](b)\n\n- {tag}\n- b\n\n{table}\n\n    {tag}\n\n{fenced}"
    html = panel_html(Wording(markdown, (tag,)))
    assert html.count("&lt;img src=x&gt;") == 9
    tags = {"p", "strong", "ul", "ol", "li", "table", "tr", "th", "td", "code", "pre", "div"}
    assert set(re.findall(r"<(\w+)", html)) == tags
    assert "&gt; -a</code></pre>" in html
    assert "<tr><td>−1</td></tr>" in panel_html(Equations(["[1; -1]"]))


def test_a_hyphen_inside_a_word_is_no_minus_sign_however_its_accents_are_stored():
    assert prose("-a, Ren\u00e9-Luc, Rene\u0301-Luc") == "−a, Ren\u00e9-Luc, Rene\u0301-Luc"
