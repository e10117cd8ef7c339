from pathlib import Path

import numpy as np
import pytest

import antiquiz as aq
from tests.helpers import SAVED_AS

GAME = """name = "Trois états"
exclude = 1

[[inputs]]
name = "é"
ket = [1, 0]

[[inputs]]
name = "[/b]"
ket = [0.7071, "0.7071j"]

[[inputs]]
name = "c"
prior = 2
bloch = [0.577, 0.577, -0.578]
"""


@pytest.fixture
def load(tmp_path):
    def load(content):
        if isinstance(content, str):
            content = content.encode()
        (tmp_path / "game.toml").write_bytes(content)
        return aq.load_game(tmp_path / "game.toml")

    return load


@pytest.mark.parametrize("way", SAVED_AS)
def test_any_usual_encoding_and_line_end(load, way):
    game = load(SAVED_AS[way](GAME))
    assert game.name == "Trois états"
    assert game.inputs == ("é", "[/b]", "c")
    assert list(game.priors) == [0.25, 0.25, 0.5]
    assert np.allclose(game.states[1], aq.bloch(0, 1, 0))


@pytest.mark.parametrize(
    "spelling",
    [
        "0.7071i",
        "0 + 0.7071 i",
        "i0.7071",
        "0,7071i",
        "0.7071*I",
        "i/√2",
        "i*sin(pi/4)",
        "7.071e-1j",
    ],
)
def test_complex_numbers_as_teachers_write_them(load, spelling):
    assert np.allclose(load(GAME.replace("0.7071j", spelling)).states[1], aq.bloch(0, 1, 0))


def test_a_rounded_density_matrix_becomes_a_true_state(load):
    game = load(GAME.replace("ket = [1, 0]", "density = [[0.854, 0.354], [0.354, 0.146]]"))
    assert np.linalg.eigvalsh(game.states[0]) == pytest.approx([0, 1], abs=1e-12)


@pytest.mark.parametrize("spelling", ['"2"', "2.0"])
def test_k_in_quotes_or_with_a_point(load, spelling):
    assert load(GAME.replace("exclude = 1", f"exclude = {spelling}")).exclude == 2


def test_names_in_any_script(load):
    game = load(GAME.replace('"é"', '"量子"').replace('"c"', '"ψ⟩"'))
    assert game.answers == ("量子", "[/b]", "ψ⟩")


@pytest.mark.parametrize(
    "old, new, entry, remedy",
    [
        ("prior", "priror", 'input "c"', 'Did you mean "prior"'),
        ("exclude", "exlude", "exlude", 'Did you mean "exclude"'),
        ("prior = 2", "prior = -2", 'input "c"', "not negative"),
        ("prior = 2", "prior = nan", 'input "c"', "finite"),
        ('"c"', '"é"', '"é" is repeated', "its own name"),
        ("[1, 0]", "[1, 0, 0]", 'input "[/b]"', "one dimension"),
        ("[1, 0]", "[0, 0]", 'input "é"', "at least one"),
        ("[1, 0]", "[nan, 0]", 'input "é"', "finite"),
        ("0.577, 0.577", "1, 1", 'input "c"', "Scale it"),
        ("ket = [1, 0]", "density = [[1.5, 0], [0, -0.5]]", 'input "é"', "no negative"),
        ("ket = [1, 0]", "density = [[0.5, 0.5], [0, 0.5]]", 'input "é"', "conjugate"),
        ("ket = [1, 0]", "density = [[1, 0], [0, 1]]", 'input "é"', "add up to 1"),
        ("ket = [1, 0]", "density = [[1, 0], [0]]", 'input "é"', "each row"),
        ("ket = [1, 0]", "", 'input "é"', "exactly one"),
        ("exclude = 1", "exclude = 3", "exclude (k)", "from 0 to 2"),
        ("exclude = 1", "exclude = true", "exclude (k)", "whole number"),
        ("exclude = 1", "version = 2", "version 2", "Upgrade"),
        ("exclude = 1", 'answers = ["é"]', 'input "[/b]"', "Add it"),
        ('"0.7071j"', "0.7071j", "line 10", "quotes"),
        (
            "exclude = 1",
            '[[hints]]\nname = "h"\ngiven = { cc = 1 }',
            'hint "h"',
            'Did you mean "c"',
        ),
        (
            "exclude = 1",
            '[[hints]]\nname = "h"\ngiven = { c = 1 }',
            'input "é"',
            "Give it a weight",
        ),
    ],
)
def test_a_fault_is_refused_with_file_entry_and_remedy(load, old, new, entry, remedy):
    with pytest.raises(aq.InputError) as refusal:
        load(GAME.replace(old, new))
    message = str(refusal.value)
    assert "game.toml" in message
    assert entry in message
    assert remedy in message


@pytest.mark.parametrize(
    "spelling, value",
    [
        ("exp(2*pi*i/3)", complex(-0.5, 3**0.5 / 2)),
        ("exp(-2πi/3)", complex(-0.5, -(3**0.5) / 2)),
        ("e^(i*pi/2)", 1j),
        ("exp(ipi/4)", (1 + 1j) / 2**0.5),
        ("exp(i*45°)", (1 + 1j) / 2**0.5),
        ("cos(60)*exp(i*pi/2)", 0.5j),
        ("cos 60 + i sin 60", complex(0.5, 3**0.5 / 2)),
        ("exp(-0.5)", 0.6065306597126334),
        ("1/(1+i)", 0.5 - 0.5j),
        ("i^2", -1),
        ("sqrt(-4)", 2j),
        ("0.707 107", 0.707107),
        ("5 e-1", 0.5),
        # Format 1 gave these a meaning, though a person would be asked.
        ("1/2i", 0.5j),
        ("√2i", 2**0.5 * 1j),
        ("1/sqrt(2)i", 1j / 2**0.5),
        ("1,250", 1.25),
    ],
)
def test_an_amplitude(load, spelling, value):
    state = load(GAME.replace("[1, 0]", f'[1, "{spelling}"]')).states[0]
    assert state[1, 0] / state[0, 0] == pytest.approx(value)


@pytest.mark.parametrize("spelling", ["e^2pi i/3", "e^i pi/4", "exp(1/2i)", "cos 60/2", "log(2)"])
def test_an_amplitude_with_two_readings_is_refused(load, spelling):
    with pytest.raises(aq.InputError, match=r'input "é".* readings. Type '):
        load(GAME.replace("[1, 0]", f'[1, "{spelling}"]'))


def test_a_prior_may_be_a_complex_formula_with_a_real_value(load):
    assert load(GAME.replace("prior = 2", 'prior = "-2exp(i*pi)"')).priors[2] == pytest.approx(0.5)


@pytest.mark.parametrize("wrong", ["{a = 1, b = 0.5}", "[[1], {a = 1}]", "[{c = 1}]"])
@pytest.mark.parametrize(
    "old, new, key",
    [
        ("exclude = 1", "answers = %s", "answers"),
        ("prior = 2", "answers = %s", "answers"),
        ("exclude = 1", "about = %s", "about"),
        ("exclude = 1", "exclude = %s", "exclude"),
        ('name = "Trois états"', "name = %s", "name"),
        ('name = "c"', "name = %s", "name"),
        ("prior = 2", "prior = %s", "prior"),
        ("exclude = 1", "[[hints]]\nname = %s\ngiven = { c = 1 }", "name"),
        ("exclude = 1", '[[hints]]\nname = "h"\ngiven = { c = %s }', "c"),
    ],
)
def test_a_table_or_list_in_the_wrong_place_is_refused(load, old, new, key, wrong):
    with pytest.raises(aq.InputError, match=f"`{key}`"):
        load(GAME.replace(old, new % wrong))


@pytest.mark.parametrize("line", ["%s = 1", "[%s]", "[[%s]]", 'x = { y = "#", %s = 1 }'])
@pytest.mark.parametrize("part", ["a", ' "a" ', "'a'", '"\\""'])
def test_a_long_dotted_key_is_refused_before_toml_reads_it(load, monkeypatch, line, part):
    monkeypatch.setattr("tomllib.loads", pytest.fail)
    with pytest.raises(aq.InputError, match="line 2 has a key of more than 2 dotted parts"):
        load(GAME.replace("exclude = 1", line % ".".join([part] * 30_000)))


@pytest.mark.parametrize("quote", ['"', "'", '"""', "'''"])
def test_dots_in_text_and_comments_make_no_key(load, quote):
    about = f"about = {quote}a.b.c.d.e.f{quote} # it's a.b.c.d.e.f"
    assert load(GAME.replace("exclude = 1", about)).about == "a.b.c.d.e.f"


@pytest.mark.parametrize(
    "line, words",
    [
        ("x = " + "[" * 5000, "nested too deep"),
        ("exclude = 0x" + "f" * 9000, "over 300 digits"),
        ("answers = [" + "1," * 9000 + "]", "number of answers"),
    ],
    ids=["brackets", "digits", "answers"],
)
def test_what_is_far_too_large_is_refused_by_name(load, line, words):
    with pytest.raises(aq.InputError, match=words):
        load(GAME.replace("exclude = 1", line))


def test_a_hint_may_use_dotted_keys(load):
    hint = '[[hints]]\nname = "h"\ngiven.c = 0.5\ngiven."é" = 1\ngiven."[/b]" = 1'
    assert [hint.name for hint in load(GAME.replace("exclude = 1", hint)).hints] == ["h"]


def test_a_code_fence_is_named(load):
    with pytest.raises(aq.InputError, match="starts with ```"):
        load(f"```toml\n{GAME}```")


def test_a_misspelt_shipped_game_gets_a_suggestion():
    with pytest.raises(aq.InputError, match='Did you mean "tetrahedron"'):
        aq.load_game("tetraeder")


def two_inputs(line):
    text = f'exclude = 0\n[[inputs]]\nname = "up"\n{line}\n[[inputs]]\nname = "side"\nket = [1, 1]'
    Path("g.toml").write_text(text, encoding="utf-8")
    return aq.load_game("g.toml")


@pytest.mark.parametrize(
    "line, words",
    [
        ("ket = [0,6, 0,8]", "line 4 seems to have a decimal comma in 0,6"),
        ("bloch = [0,6, 0, -0,8]", "decimal comma"),
        ("density = [\n[0,5, 0],\n[0, 0,5]]", "decimal comma"),
        ('ket = [1, 0]\nanswers = "up, side"', r'For several, write \["up", "side"\]'),
        ("ket = [1, 0]\nprior = 1/2", "formula or a complex number in quotes"),
        ("ket = [1, 0.5i]", "formula or a complex number in quotes"),
        ("ket = [1, 0]\nprior = 0,5", "decimals with a point"),
        ("ket = [1, .5]", r"0\.5, not \.5"),
        ("ket = [1, −1]", "minus sign"),
        ("ket = [1, 0]\nanswers = “up”", "not curly"),
        ("ket = [1, 0]\nanswers = up", "names and text in straight quotes"),
    ],
)
def test_a_usual_slip_is_named(line, words):
    with pytest.raises(aq.InputError, match=words):
        two_inputs(line)


@pytest.mark.parametrize(
    "line",
    [
        "ket = [0,2]",
        "density = [[1,0], [0,0]]",
        "bloch = [0,0.6, 0.8]",
        'ket = [1, 0]\nanswers = "Paris, France"',
        'ket = [1, 0]\nanswers = ["up, side"]',
    ],
)
def test_what_only_looks_like_a_slip_is_read(line):
    game = two_inputs(line)
    assert (game.dimension, len(game.answers)) == (2, 2)


def test_a_path_may_start_at_the_home_folder():
    aq.load_game("trine").save("~/g.toml")
    assert aq.load_game("~/g.toml").answers == ("a", "b", "c")
