import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from antiquiz import InputError
from antiquiz.core.formula import evaluate
from antiquiz.core.typed import parse_angle, parse_count, parse_label, parse_number, radians_note


@pytest.mark.parametrize(
    "typed, degrees",
    [
        ("60°", 60),
        ("22,5", 22.5),
        ("π/2", 90),
        ("2pi/6", 60),
        ("1 rad", 180 / math.pi),
        ("1.571rad", 90),
        ("1.57", 1.57),
    ],
)
def test_angles(typed, degrees):
    assert parse_angle(typed) == pytest.approx(degrees)


def test_only_a_bare_number_that_looks_like_radians_gets_a_note():
    assert "1.57rad" in radians_note("1.57")
    assert not any(map(radians_note, ["60", "22.5", "1.57rad", "1.5°", "1", ""]))


@pytest.mark.parametrize(
    "typed, value",
    [
        ("(4+sqrt(10))/12", (4 + 10**0.5) / 12),
        ("(4+√10)/12", (4 + 10**0.5) / 12),
        ("cos²(30°)", 0.75),
        ("cos(pi/6)^2", 0.75),
        ("atan(1)", 45),
        ("−0,25", -0.25),
        ("58,3 %", 0.583),
        ("007", 7),
    ],
)
def test_numbers(typed, value):
    assert parse_number(typed) == pytest.approx(value)


@pytest.mark.parametrize("typed", ["1e6", "1,000,000", "1 000 000", "1_000_000", "1.000.000", "10^6"])
def test_counts(typed):
    assert parse_count(typed, "N", 1, 10**7) == 10**6


@pytest.mark.parametrize("typed", ["", "0", "1.5", "many", "1e400", "nan"])
def test_a_bad_count_gets_the_range(typed):
    with pytest.raises(InputError, match="from 1 to 10"):
        parse_count(typed, "N", 1, 10)


def test_labels():
    assert [parse_label(typed, ["+a", "-a"]) for typed in ("−a", "+A", " a ", "- a")] == ["-a", "+a", "+a", "-a"]


@pytest.mark.parametrize(
    "formula",
    ["__import__('os')", "().__class__", "[x for x in (1,)]", "lambda: 1", "9^9^9", "'a' * 9", "1/0", "(" * 299],
)
def test_a_formula_is_arithmetic_and_nothing_else(formula):
    with pytest.raises(InputError):
        evaluate(formula, {})


@given(st.text() | st.text("0123456789+-*/^().,% eπ√sqrtcoinad"))
def test_any_text_is_a_finite_number_or_refused(typed):
    for parse in (parse_number, parse_angle):
        with suppress(InputError):
            assert math.isfinite(parse(typed))
