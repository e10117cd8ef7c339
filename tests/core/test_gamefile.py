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
        (tmp_path / "game.toml").write_bytes(content.encode() if isinstance(content, str) else content)
        return aq.load_game(tmp_path / "game.toml")

    return load


@pytest.mark.parametrize("way", SAVED_AS)
def test_any_usual_encoding_and_line_end(load, way):
    game = load(SAVED_AS[way](GAME))
    assert (game.name, game.inputs, list(game.priors)) == ("Trois états", ("é", "[/b]", "c"), [0.25, 0.25, 0.5])
    assert np.allclose(game.states[1], aq.bloch(0, 1, 0))


@pytest.mark.parametrize(
    "spelling", ["0.7071i", "0 + 0.7071 i", "i0.7071", "0,7071i", "0.7071*I", "i/√2", "i*sin(pi/4)", "7.071e-1j"]
)
def test_complex_numbers_as_teachers_write_them(load, spelling):
    assert np.allclose(load(GAME.replace("0.7071j", spelling)).states[1], aq.bloch(0, 1, 0))


def test_a_rounded_density_matrix_becomes_a_true_state(load):
    state = load(GAME.replace("ket = [1, 0]", "density = [[0.854, 0.354], [0.354, 0.146]]")).states[0]
    assert np.linalg.eigvalsh(state) == pytest.approx([0, 1], abs=1e-12)


@pytest.mark.parametrize("spelling", ['"2"', "2.0"])
def test_k_in_quotes_or_with_a_point(load, spelling):
    assert load(GAME.replace("exclude = 1", f"exclude = {spelling}")).exclude == 2


def test_names_in_any_script(load):
    assert load(GAME.replace('"é"', '"量子"').replace('"c"', '"ψ⟩"')).answers == ("量子", "[/b]", "ψ⟩")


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
        ("exclude = 1", '[[hints]]\nname = "h"\ngiven = { cc = 1 }', 'hint "h"', 'Did you mean "c"'),
        ("exclude = 1", '[[hints]]\nname = "h"\ngiven = { c = 1 }', 'input "é"', "Give it a weight"),
    ],
)
def test_a_fault_is_refused_with_file_entry_and_remedy(load, old, new, entry, remedy):
    with pytest.raises(aq.InputError) as refusal:
        load(GAME.replace(old, new))
    assert all(part in str(refusal.value) for part in ("game.toml", entry, remedy)), refusal.value


def test_a_misspelt_shipped_game_gets_a_suggestion():
    with pytest.raises(aq.InputError, match='Did you mean "tetrahedron"'):
        aq.load_game("tetraeder")
