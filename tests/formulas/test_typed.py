import math

import pytest

from antiquiz import InputError
from antiquiz.core.lookup import parse_label
from antiquiz.formulas.readings import SeveralReadings, read
from antiquiz.formulas.typed import (
    AMOUNT,
    ANGLE,
    CHANCE,
    COUNT,
    LARGE_AMOUNT,
    NUMBER,
    parse_angle,
    parse_count,
    parse_number,
    radians_note,
)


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
        ("atan(1/2)", 26.565051),
        ("atan(1/2)*180/pi", 26.565051),
        ("180/pi * atan(1/2)", 26.565051),
        ("atan(1/2)*180°/π", 26.565051),
        ("atan(1/2)*pi/180", 26.565051),
        ("atan(1/2) rad", 26.565051),
        ("tan⁻¹ 0.5", 26.565051),
        ("90 - atan(2)", 26.565051),
        ("pi/2 - arctan(2)", 26.565051),
        ("atan(cos(pi/3))", 26.565051),
        ("0.4636476*180/pi", 26.565051),
        ("pi/3 rad", 60),
        ("2pirad", 360),
        ("1/2 rad", 90 / math.pi),
        ("1/2 pi", 90),
        ("30° + pi/3", 90),
        ("90/2°", 45),
        ("pi*10°", 10 * math.pi),
        ("3/pi", 540 / math.pi**2),
        ("60 sin(pi/6)", 30),
        ("22½ degrees", 22.5),
        ("30⁰", 30),
        ("26,565", 26.565),
    ],
)
def test_angles(typed, degrees):
    assert parse_angle(typed) == pytest.approx(degrees)


def test_only_a_bare_number_that_looks_like_radians_gets_a_note():
    assert "1.57rad" in radians_note("1.57")
    for typed in ("60", "22.5", "1.57rad", "1.5°", "1", ""):
        assert not radians_note(typed), typed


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
        ("5⁵", 3125),
        ("2.5×10⁴", 25000),
        ("2,5 x 10⁻²", 0.025),
        ("2²³", 2**23),
        ("33⅓%", 1 / 3),
        ("23½", 23.5),
        ("-23 1/2", -23.5),
        ("1/½", 2),
        ("¹⁄₈", 0.125),
        ("1/3 of 132", 44),
        ("25% of 132", 33),
        ("1 of 3", 1 / 3),
        ("1/4 out of 1/2", 0.5),
        ("500*17.86%", 89.3),
        ("794/1,000", 0.794),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        (
            "(4 + sqrt(10 + 6 cos 87)) / 12",
            (4 + math.sqrt(10 + 6 * math.cos(math.radians(87)))) / 12,
        ),
        ("cos²27°", 0.7938926),
        ("cos(27deg)^2", 0.7938926),
        ("cos(27)ˆ2", 0.7938926),
        ("cos 27°²", 0.7938926),
        ("cos²((90-44)/2)", 0.8473292),
        ("0.794\u202c", 0.794),
        ("\u202d0.7\u200b94", 0.794),
        ("٠.٥", 0.5),
        ("cos(30*pi/180)^2", 0.75),
        ("cos(30°*pi/180°)^2", 0.75),
        ("cos(0.5 rad)", math.cos(0.5)),
        ("cos(60°) + cos(pi/3)", 1),
        ("cos(60) + cos(pi/3)", 1),
        ("cos pi/3", 0.5),
        ("2 sin 15 cos 15", 0.5),
        ("cos 60 + 1", 1.5),
        ("sqrt 9 + 7", 10),
        ("√3/2", 3**0.5 / 2),
        ("1/2 (1 + cos 60)", 0.75),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("log₂8 + log10 100 + ln e", 6),
        ("|(1+i)/2|²", 0.5),
        ("= [1 + 2]/{4}", 0.75),
        ("p=0.719", 0.719),
        ("P(+a | 0) = 3/4", 0.75),
        ("θ₁ ≈ 60", 60),
        ("p_win = 25%", 0.25),
    ],
)
def test_numbers(typed, value):
    assert parse_number(typed) == pytest.approx(value)


@pytest.mark.parametrize(
    "kind, typed, value",
    [
        (CHANCE, "58.3", 0.583),
        (CHANCE, "58,333", 0.58333),
        (CHANCE, "794/1,000", 0.794),
        (CHANCE, "100/3%", 1 / 3),
        (CHANCE, "7/12*100%", 7 / 12),
        (CHANCE, "150%", 1.5),
        (CHANCE, "1", 1),
        (AMOUNT, "2.5%", 2.5),
        (AMOUNT, "sqrt(0.25/100)*100%", 5),
        (AMOUNT, "500*17.86%", 89.3),
        (AMOUNT, "17.86%*500", 89.3),
        (COUNT, "1,200", 1200),
        (COUNT, "1.200", 1200),
        (COUNT, "1,200/3", 400),
        (COUNT, "1/3 of 132", 44),
    ],
)
def test_the_kind_of_number_can_settle_the_reading(kind, typed, value):
    reading = read(typed, kind)
    assert reading.value == pytest.approx(value)
    assert not reading.question


def question_on(typed, kind):
    try:
        return read(typed, kind).question
    except SeveralReadings as error:
        return str(error)


@pytest.mark.parametrize(
    "kind, typed, ways",
    [
        (ANGLE, "1/2pi", {"(1/2)*pi": 90, "1/(2*pi)": 90 / math.pi**2}),
        (CHANCE, "58/1,000", {"58/1000": 0.058, "58/1": 0.58}),
        (CHANCE, "0.2 of 0.5", {"0.2/0.5": 0.4, "0.2*0.5": 0.1}),
        (CHANCE, "0.5+8%", {"0.5 + (8%)": 0.58, "(0.5 + 8)%": 0.085}),
        (NUMBER, "cos 30^2", {"cos(30)^2": 0.75, "cos(30^2)": -1}),
        (NUMBER, "cos 120/2", {"cos(120)/2": -0.25, "cos(120/2)": 0.5}),
        (NUMBER, "log 100", {"ln(100)": math.log(100), "log10(100)": 2}),
        (NUMBER, "9^1/2", {"(9^1)/2": 4.5, "9^(1/2)": 3}),
        (NUMBER, "√1/4", {"sqrt(1)/4": 0.25, "sqrt(1/4)": 0.5}),
        (NUMBER, "√4pi", {"sqrt(4)*pi": 2 * math.pi, "sqrt(4*pi)": 2 * math.pi**0.5}),
        (NUMBER, "1 100/200", {"1100/200": 5.5, "1 + 100/200": 1.5}),
        (AMOUNT, "2*1.5%", {"2*1.5": 3, "2*(1.5%)": 0.03}),
        (LARGE_AMOUNT, "2.400", {"2400": 2400, "2.4": 2.4}),
        (LARGE_AMOUNT, "89.316", {"89316": 89316, "89.3160": 89.316}),
    ],
)
def test_two_readings_are_asked_about_with_a_way_to_type_each(kind, typed, ways):
    for way, value in ways.items():
        assert f" {way} for " in question_on(typed, kind)
        assert read(way, kind).value == pytest.approx(value)
        assert not question_on(way, kind)


@pytest.mark.parametrize(
    "kind, typed, value",
    [
        (ANGLE, "1/2pi", 90),
        (CHANCE, "1/2(1+cos(60))", 0.75),
        (CHANCE, "0.2 of 0.5", 0.4),
        (AMOUNT, "1,234", 1.234),
        (AMOUNT, "2*1.5%", 3),
        (LARGE_AMOUNT, "5.900", 5900),
        (NUMBER, "cos(1)*pi", math.cos(1) * math.pi),
    ],
)
def test_where_nobody_can_be_asked_the_reading_of_format_1_stands(kind, typed, value):
    assert read(typed, kind).value == pytest.approx(value)


def test_an_option_with_two_readings_gets_a_note():
    assert radians_note("1/2pi").endswith("It is taken as 90°.")


@pytest.mark.parametrize(
    "typed, cause",
    [
        ("", "empty"),
        ("(1+2", "closing"),
        ("1+", "missing at its end"),
        ("2 3", "sign such as"),
        ("1/2 1/3", "sign such as"),
        ("1.2.3", "make no number"),
        ("sqr(2)", 'Did you mean "sqrt"'),
        ("sine(30)", "not known"),
        ("1/0", "divides by zero"),
        ("9^9^9", "too large"),
        ("1e999", "too large"),
        ("sqrt(-1)", "real number"),
        ("acos(2)", "from -1 to 1"),
        ("ln 0", "positive"),
        ("tan 90", "infinite"),
        ("cos 60/2", "two readings"),
        ("1" * 301, "longer than 300"),
        ("(" * 60 + "1" + ")" * 60, "nested"),
        ("1/2pi + 2^3pi + √2pi + log 2 + cos 60/2", "many ways"),
    ],
)
def test_a_refusal_names_its_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(typed)


@pytest.mark.parametrize(
    "typed", ["1e6", "1,000,000", "1 000 000", "1_000_000", "1.000.000", "10^6"]
)
def test_counts(typed):
    assert parse_count(typed, "N", 1, 10**7) == 10**6


@pytest.mark.parametrize("typed", ["", "0", "1.5", "many", "1e400", "nan"])
def test_a_bad_count_gets_the_range(typed):
    with pytest.raises(InputError, match="from 1 to 10"):
        parse_count(typed, "N", 1, 10)


@pytest.mark.parametrize("typed, label", [("−a", "-a"), ("+A", "+a"), (" a ", "+a"), ("- a", "-a")])
def test_labels(typed, label):
    assert parse_label(typed, ["+a", "-a"]) == label


@pytest.mark.parametrize(
    "typed", ["p", "2p", "p =", "2p = 1", "p = q = 1", "cos(30) = 1", "pi = 3"]
)
def test_a_variable_or_an_equation_is_refused_with_no_guess_at_pi(typed):
    with pytest.raises(InputError) as refusal:
        parse_number(typed)
    assert "Did you mean" not in str(refusal.value)
