"""Lesson formulas, and seeded properties of the reader that they share with typed numbers."""

import cmath
import math
import random
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from antiquiz import InputError
from antiquiz.formulas.arithmetic import CONSTANTS, FUNCTIONS
from antiquiz.formulas.evaluator import evaluate
from antiquiz.formulas.readings import read
from antiquiz.formulas.tokens import LONGEST
from antiquiz.formulas.typed import AMOUNT, ANGLE, CHANCE, COMPLEX, COUNT, LARGE_AMOUNT, NUMBER
from tests.helpers import ROOT

KINDS = [NUMBER, COMPLEX, CHANCE, ANGLE, AMOUNT, LARGE_AMOUNT, COUNT]
NAMES = {"e": 0.1, "a": 3.0, "θ": 60.0, "deg": 2.0, "exp": 5.0, "size": len}
PIECES = [
    *["1", "2", "0", "30", "180", "0.5", "1,500", "1 200", "1e9", "½", "²", "⁻¹", "pi", "e", "i"],
    *"+-*/^()%°√|, ",
    *[" of ", " in ", " rad", "cos", "cos ", "atan", "exp", "log", "ln ", "sqrt", "(1+2)"],
]


@pytest.mark.parametrize(
    "formula, value",
    [
        ("1 - e", 0.9),
        ("2 deg + exp", 9),
        ("cos(θ)", 0.5),
        ("6 cos θ", 3),
        ("2a²", 18),
        ("-7 % a", 2),
        ("2**-1", 0.5),
        ("1_000 + 0x10 + 1e-1 + 2.", 1018.1),
        ("size([1,000, 'a',])", 3),
        ("size(())", 0),
        ("(a >= 3) + (a < 3) + True # a comment", 2),
        ("atan(1)", 45),
        ("(abs)(-2,)", 2),
    ],
)
def test_a_number_in_a_lesson(formula, value):
    assert evaluate(formula, NAMES) == pytest.approx(value)


@pytest.mark.parametrize(
    "formula, value",
    [("1, 2", (1, 2)), ("(a,)", (3,)), ("'x^2' \"+A\"", "x^2+A"), (r"'it\'s \u03b8'", "it's θ")],
)
def test_lists_and_words_in_a_lesson(formula, value):
    assert evaluate(formula, NAMES) == value


def test_a_name_keeps_its_unit_and_can_hold_a_function():
    names = {"t": evaluate("pi/3", {}), "f": evaluate("cos", {})}
    assert evaluate("f(t)", names) == pytest.approx(0.5)


@pytest.mark.parametrize(
    "formula, words",
    [
        ("1/2a", r"Write \(1/2\)\*a, or 1/\(2\*a\)"),
        ("log(2)", r"ln\(2\), or log10\(2\)"),
        ("a(1 - e)", "To multiply"),
        ("cos(1, 2)", "one number"),
        ("sqrt(-1)", "real number"),
        ("1 < 2 < 3", "out of place"),
        ("__import__('os')", "not a known name"),
        ("().__class__", "out of place"),
        ("lambda: 1", "out of place"),
        ("'a' * 9", "not a finite number"),
        ("9^9^9", "too large"),
        ("1/0", "zero"),
        ("(" * 299, "nested"),
    ],
)
def test_a_formula_is_arithmetic_and_nothing_else(formula, words):
    with pytest.raises(InputError, match=words):
        evaluate(formula, NAMES)


def test_the_manual_lists_every_function_and_constant():
    manual = (ROOT / "docs" / "numbers.md").read_text(encoding="utf-8")
    assert [name for name in (*FUNCTIONS, *CONSTANTS) if f"`{name}`" not in manual] == []


def require_number_or_refusal(text):
    for kind in KINDS:
        with suppress(InputError):
            assert cmath.isfinite(read(text, kind).number), text
    with suppress(InputError):
        value = evaluate(text, NAMES)
        if isinstance(value, complex | float):
            assert math.isfinite(value), text


@given(st.text(st.characters()))  # the default alphabet takes seconds to work out
def test_any_text_is_a_finite_number_or_refused(text):
    require_number_or_refusal(text)


def jumbles(seed, count):
    rng = random.Random(seed)
    return ["".join(rng.choices(PIECES, k=rng.randint(1, 7))) for _ in range(count)]


def test_any_jumble_of_signs_is_a_finite_number_or_refused():
    for text in jumbles(1, 1000):
        require_number_or_refusal(text)


@pytest.mark.parametrize("piece", ["-", "√", "(", "|", "2^", "cos ", "cos^", "1+", "π", "1/", "⁻"])
def test_the_longest_repetition_stays_within_the_stack(piece):
    require_number_or_refusal(piece * ((LONGEST - 1) // len(piece)) + "1")


@pytest.mark.parametrize("kind", KINDS)
def test_what_was_read_reads_back_with_the_same_value_and_no_question(kind):
    checked = 0
    for text in jumbles(2, 2500):
        try:
            first = read(text, kind)
        except InputError:
            continue
        second = read(first.formula, kind)
        assert second.number == pytest.approx(first.number), text
        assert not second.question, text
        checked += 1
    assert checked > 200


def formula_and_value(rng, depth):
    """Text with few brackets and the value by Python's arithmetic, for a sum of products."""

    def atom():
        whole = rng.randint(1, 99)
        if depth == 0 or rng.random() < 0.6:
            return rng.choice([(f"{whole}", whole), (f"{whole}.25", whole + 0.25), ("¾", 0.75)])
        text, value = formula_and_value(rng, depth - 1)
        return rng.choice(
            [
                (f"({text})", value),
                (f"({text})²", value**2),
                (f"√(abs({text}))", math.sqrt(abs(value))),
                (f"log2(2 + abs({text}))", math.log2(2 + abs(value))),
                (f"exp(sin({text}))", math.exp(math.sin(value * math.pi / 180))),
                (f"(2 + cos²(({text}) rad))", 2 + math.cos(value) ** 2),
                (f"tan(atan({text})/2)", math.tan(math.atan(value) / 2)),
            ]
        )

    text = ""
    total = 0
    for _ in range(rng.randint(1, 2)):
        sign = rng.choice([1, -1])
        term, product = atom()
        for _ in range(rng.randint(0, 2)):
            factor, value = atom()
            if value and rng.random() < 0.5:
                term += rng.choice(["/", " ÷ "]) + factor
                product /= value
            else:
                term += rng.choice(["*", " × "]) + factor
                product *= value
        text += (" + " if sign == 1 else " − ") + term
        total += sign * product
    return text, total


def test_values_agree_with_python_in_answers_and_in_lessons():
    rng = random.Random(3)
    cases = [formula_and_value(rng, 2) for _ in range(400)]
    short_enough = [(text, value) for text, value in cases if len(text) <= LONGEST]
    assert len(short_enough) > 300
    for text, value in short_enough:
        assert read(text, NUMBER).value == pytest.approx(value, rel=1e-6, abs=1e-6), text
        assert evaluate(text, {}) == pytest.approx(value, rel=1e-6, abs=1e-6), text
