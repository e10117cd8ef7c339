"""The Python API takes what notebooks hold, refuses the rest clearly, and shares nothing."""

import copy
import dataclasses
import itertools
import math
import pickle
import subprocess
import sys
import warnings
import weakref
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter
from qiskit.quantum_info import DensityMatrix, Operator, SparsePauliOp, Statevector
from scipy import sparse

import antiquiz as aq
from antiquiz.core import paper
from antiquiz.core.probabilities import probabilities
from tests.helpers import random_measurement, random_state

# |+i⟩. Being complex, it shows up a conjugate or a transpose too many.
KET = np.array([1, 1j]) / math.sqrt(2)
RHO = np.array([[1, -1j], [1j, 1]]) / 2
OTHER_RHO = np.eye(2) - RHO


class Qobj:
    """As much of QuTiP's class as antiquiz uses."""

    def __init__(self, entries, kind):
        self.entries = np.array(entries)
        self.shape = self.entries.shape
        self.type = kind

    def full(self):
        return self.entries


@pytest.fixture(autouse=True)
def qutip(monkeypatch):
    monkeypatch.setitem(sys.modules, "qutip", SimpleNamespace(Qobj=Qobj))


def circuit(qubits, *steps):
    made = QuantumCircuit(qubits, 1)
    for gate, *arguments in steps:
        getattr(made, gate)(*arguments)
    return made


def state_of(given):
    return aq.Game([aq.Input("x", given)], exclude=0).states[0]


def numbered_inputs(name=int):
    return [aq.Input(name(x), ket) for x, ket in enumerate([[1, 0], [0, 1], [1, 2]])]


def numbered_game():
    return aq.Game(numbered_inputs())


def zero_one():
    return aq.Measurement([0, 1], [[1, 0], [0, 1]])


# States and effects

FORMS = {
    "list": lambda: [1, 1j],
    "generator": lambda: (entry for entry in KET),
    "column": lambda: KET.reshape(2, 1),
    "row": lambda: KET.reshape(1, 2),
    "density matrix": lambda: RHO,
    "np.matrix column": lambda: KET.reshape(2, 1).view(np.matrix),
    "np.matrix": lambda: RHO.view(np.matrix),
    "sparse": lambda: sparse.csr_array(RHO),
    "Statevector": lambda: Statevector.from_label("r"),
    "DensityMatrix": lambda: DensityMatrix.from_label("r"),
    "Operator": lambda: Operator(RHO),
    "SparsePauliOp": lambda: SparsePauliOp(["I", "Y"], [0.5, 0.5]),
    "circuit": lambda: circuit(1, ("h", 0), ("barrier",), ("s", 0)),
    "initialize": lambda: circuit(1, ("initialize", KET, 0)),
    "QuTiP ket": lambda: Qobj(KET.reshape(2, 1), "ket"),
    "QuTiP bra": lambda: Qobj(KET.conj().reshape(1, 2), "bra"),
    "QuTiP operator": lambda: Qobj(RHO, "oper"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_state(form):
    assert state_of(FORMS[form]()) == pytest.approx(RHO)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_an_effect(form):
    measurement = aq.Measurement(["+i", "-i"], [FORMS[form](), OTHER_RHO])
    assert measurement.effects[0] == pytest.approx(RHO)


def test_a_circuit_keeps_qiskits_order_of_qubits():
    assert state_of(circuit(2, ("x", 0))) == pytest.approx(np.diag([0, 1, 0, 0]))


def test_a_reset_of_half_a_bell_pair_leaves_a_mixture():
    prepared = circuit(2, ("h", 0), ("cx", 0, 1), ("reset", 1))
    assert state_of(prepared) == pytest.approx(np.diag([0.5, 0.5, 0, 0]))


def hidden_measurement():
    outer = QuantumCircuit(1, 1)
    outer.append(circuit(1, ("measure", 0, 0)).to_instruction(), [0], [0])
    return outer


@pytest.mark.parametrize(
    "state, words",
    [
        (circuit(1, ("h", 0), ("measure", 0, 0)), "remove_final_measurements"),
        (hidden_measurement(), "no single state"),
        (circuit(1, ("ry", Parameter("t"), 0)), r"unbound parameters \(t\)"),
        (circuit(60, ("h", 0)), "60 qubits"),
        (SparsePauliOp("I" * 60), "60 qubits"),
        (sparse.eye_array(10**6), "from 2 to 8"),
        (Operator.from_label("H"), "trace"),
        (Qobj([[1], [0], [0], [0]], "operator-ket"), "operator-ket"),
        (np.ones((2, 3)), r"like \[1, 0\]"),
        ("+", r"like \[1, 0\]"),
    ],
)
def test_what_is_no_state_is_refused_with_its_cause(state, words):
    with pytest.raises(aq.InputError, match=words):
        state_of(state)


def test_the_kets_of_a_basis_need_not_be_normalised():
    measurement = aq.Measurement("rl", [[1, 1j], [3, -3j]])
    assert measurement.effects == pytest.approx(np.array([RHO, OTHER_RHO]))


def test_kets_that_are_no_basis_are_refused():
    with pytest.raises(aq.InputError, match="orthogonal basis"):
        aq.Measurement("ab", [[1, 0], [1, 1]])


def test_a_matrix_of_kets_is_refused_if_its_rows_and_columns_differ():
    with pytest.raises(aq.InputError, match=r"list\(U.T\)"):
        aq.Measurement("ab", np.array([[0.6, -0.8], [0.8, 0.6]]))


def test_a_matrix_of_kets_is_taken_if_its_rows_and_columns_agree():
    assert aq.Measurement("ab", np.eye(2)).effects[1] == pytest.approx(np.diag([0, 1]))


def test_a_set_cannot_pair_outcomes_with_effects():
    with pytest.raises(aq.InputError, match="no order"):
        aq.Measurement({"up", "down"}, [RHO, OTHER_RHO])


def test_plain_states_load_no_other_library():
    program = (
        "import sys, antiquiz as aq; aq.Game([aq.Input('x', [1, 0])], exclude=0);"
        "print(*{'qiskit', 'qutip', 'scipy', 'sympy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == []


# Names, numbers and lists

NAMES = [int, str, np.int64, np.uint8, np.str_, np.array]


@pytest.mark.parametrize("name", NAMES)
def test_names_become_plain_text(name):
    game = aq.Game(numbered_inputs(name), answers=[name(2), name(1), name(0)])
    assert repr((game.inputs, game.answers)) == "(('0', '1', '2'), ('2', '1', '0'))"


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("wrap", [lambda one: one, lambda one: [one], lambda one: iter([one])])
def test_hint_zero_rules_out_the_answer_zero(name, wrap):
    assert aq.best_guesses(numbered_game(), zero_one(), name(0), wrap(name(0))) == ("2",)


@pytest.mark.parametrize("hint", [1, np.array([1]), {1}, range(1, 2), aq.Hint(1, [1])])
def test_the_posterior_after_a_numbered_hint(hint):
    # Outcome 0 comes from input 0 always, and from input 2 one time in five.
    expected = {"0": 5 / 6, "1": 0, "2": 1 / 6}
    assert aq.posterior(numbered_game(), zero_one(), 0, hint) == pytest.approx(expected)


@pytest.mark.parametrize("hint", [(), [], "", None, set(), np.array([]), iter([])])
def test_an_empty_hint_is_no_hint(hint):
    assert aq.best_guesses(numbered_game(), zero_one(), 0, hint) == ("0",)


@pytest.mark.parametrize("hint", [0.0, False, {0: 1}])
def test_what_only_looks_like_hint_zero_is_refused(hint):
    with pytest.raises(aq.InputError, match=r"like hint=\['0'\]"):
        aq.best_guesses(numbered_game(), zero_one(), 0, hint)


@pytest.mark.parametrize("name", [int, np.int64, np.str_])
def test_a_table_of_hints_with_numbers_as_keys(name):
    table = {name(0): {name(1): np.int64(1), name(2): Fraction(1, 2)}, name(1): {name(0): 1}}
    game = aq.Game(numbered_inputs(), hints=table)
    assert aq.best_guesses(game, zero_one(), 0, hint=name(0)) == ("2",)


@pytest.mark.parametrize("name", [int, np.int64, np.str_])
def test_a_strategy_may_return_numbers(name):
    score = aq.success(numbered_game(), zero_one(), lambda outcome, hint: name(outcome))
    assert score == pytest.approx(2 / 3)


def test_a_strategy_may_toss_coins_with_numpy():
    coin = {np.int64(0): np.float32(0.5), np.str_("1"): np.float64(0.5)}
    assert aq.success(numbered_game(), zero_one(), lambda *_: coin) == pytest.approx(1 / 3)


def test_numbered_outcomes_stay_numbers():
    table = aq.born(numbered_game(), aq.Measurement(np.arange(2), np.eye(2)))
    assert repr(list(table["0"])) == "[0, 1]"


def test_numbered_outcomes_are_shown():
    assert repr(zero_one()) == "Measurement('own', outcomes 0, 1)"


def test_an_outcome_may_have_a_long_name():
    name = ">".join(["a" * 100, "b" * 100])
    assert aq.best_guesses(numbered_game(), aq.Measurement([name, "z"], np.eye(2)), name) == ("0",)


@pytest.mark.parametrize("collect", [tuple, iter, set, np.array])
def test_any_collection_serves_as_a_list(collect):
    game = aq.Game(collect(numbered_inputs()), answers=collect([0, 1, 2, 3]))
    assert (game.inputs, game.answers) == (("0", "1", "2"), ("0", "1", "2", "3"))


def test_an_input_made_from_generators_serves_twice():
    entry = aq.Input("x", iter([1, 0]), answers=iter("ab"))
    aq.Game([entry], exclude=0)
    assert aq.Game([entry], exclude=0).answers == ("a", "b")


def test_k_becomes_a_plain_integer():
    assert repr(aq.Game(numbered_inputs(), exclude=np.int64(2)).exclude) == "2"


def test_the_papers_game_takes_numpy_numbers():
    assert aq.paper_game(np.array(60.0), np.int64(2)) == aq.paper_game(60, 2)


def test_the_order_of_listing_changes_no_bit():
    rng = np.random.default_rng(9)
    inputs = [aq.Input(x, random_state(rng, 3), prior=rng.random()) for x in range(12)]
    hints = [(s, {x: rng.random() for x in range(12)}) for s in range(20)]
    game = aq.Game(inputs, hints=dict(hints))
    for _ in range(10):
        xs = rng.permutation(12)
        ss = rng.permutation(20)
        shuffled = aq.Game([inputs[x] for x in xs], hints=dict(hints[s] for s in ss))
        assert np.array_equal(shuffled.ensemble, game.ensemble[xs])
        assert np.array_equal(shuffled.alpha, game.alpha[xs][:, ss])


# Everything else


@pytest.mark.parametrize(
    "call, form",
    [
        (lambda: aq.Game([[1, 0], [0, 1]]), r'Game\(\[Input\("0", \[1, 0\]\)'),
        (lambda: aq.Game({"0": [1, 0]}), r"Game\(\[Input"),
        (lambda: aq.Game(numbered_inputs(), answers=0), r"answers=\[0\]"),
        (lambda: aq.Game([aq.Input("x", KET, answers=0)]), r"answers=\[0\]"),
        (lambda: aq.Game([aq.Input("x", KET, answers={"a": 1, "b": 0.5})]), "no weights"),
        (lambda: aq.Game(numbered_inputs(), answers={0: 1, 1: 1, 2: 0.5}), "no weights"),
        (lambda: aq.Game(numbered_inputs(), hints={"h": [0, 1]}), 'hints={"hint": {"input"'),
        (lambda: aq.Game(itertools.count()), r"Game\(\[Input"),
        (lambda: aq.success(numbered_game(), zero_one(), lambda z: z), "lambda outcome, hint"),
        (lambda: aq.success(numbered_game(), zero_one(), lambda *_: None), "one answer, a list"),
        (lambda: aq.paper_game("60"), "without quotes"),
    ],
)
def test_a_refusal_shows_the_right_form(call, form):
    with pytest.raises(aq.InputError, match=form):
        call()


@pytest.mark.parametrize("game, measurement", [("trine", zero_one()), (numbered_game(), "own")])
def test_a_wrong_game_or_measurement_is_also_a_type_error(game, measurement):
    with pytest.raises(TypeError):
        aq.success(game, measurement)


def oddities():
    values = [None, True, 0, -1, 2.5, 10**400, math.nan, math.inf, 1j, "", "x", b"x", object()]
    values += [[], {}, {1, "a"}, {0: 0}, len, aq.Game, Fraction(1, 2), range(3), np.bool_(True)]
    values += [np.array(1.5), np.array([]), np.arange(3), np.eye(2), np.zeros((2, 2, 2))]
    values += [np.array(["a", "b"]), np.array([None]), np.datetime64("2020"), np.float32("inf")]
    values += [aq.Input("x", KET), aq.Hint([], 3), aq.Hint("0", np.arange(2)), zero_one()]
    values += [numbered_game(), QuantumCircuit(), Statevector(KET), DensityMatrix(RHO)]
    yield from values
    for value in values:
        yield [value]
        yield [value, value]
        yield [[value, 0], [0, 1]]
        yield {"0": value}
        yield iter([value])


def with_input(*arguments, **options):
    return aq.Game([aq.Input(*arguments, **options), aq.Input("y", [0, 1])])


GAME = numbered_game()
TABLE_GAME = aq.Game(numbered_inputs(), hints={"0": {0: 1, 1: 1, 2: 1}})
BASIS = zero_one()
SLOTS = {
    "inputs": lambda odd: aq.Game(odd),
    "exclude": lambda odd: aq.Game(numbered_inputs(), exclude=odd),
    "hints": lambda odd: aq.Game(numbered_inputs(), hints=odd),
    "one hint": lambda odd: aq.Game(numbered_inputs(), hints={"h": odd}),
    "answers": lambda odd: aq.Game(numbered_inputs(), answers=odd),
    "name": lambda odd: aq.Game(numbered_inputs(), name=odd),
    "about": lambda odd: aq.Game(numbered_inputs(), about=odd),
    "input's name": lambda odd: with_input(odd, KET),
    "state": lambda odd: with_input("x", odd),
    "prior": lambda odd: with_input("x", KET, prior=odd),
    "input's answers": lambda odd: with_input("x", KET, answers=odd),
    "outcomes": lambda odd: aq.Measurement(odd, np.eye(2)),
    "effects": lambda odd: aq.Measurement("ab", odd),
    "measurement's name": lambda odd: aq.Measurement("ab", np.eye(2), odd),
    "axis": lambda odd: aq.Measurement.along(odd),
    "bloch": lambda odd: aq.bloch(0, odd, 0),
    "game file": lambda odd: aq.load_game(odd),
    "game file's k": lambda odd: aq.load_game("trine", exclude=odd),
    "game to solve": lambda odd: aq.solve(odd),
    "progress": lambda odd: aq.solve(GAME, progress=odd if not callable(odd) else None),
    "game to list": lambda odd: aq.auxiliary_ensemble(odd),
    "theta": lambda odd: aq.paper_game(odd),
    "k": lambda odd: aq.paper_game(90, odd),
    "game": lambda odd: aq.born(odd, BASIS),
    "measurement": lambda odd: aq.success(GAME, odd),
    "outcome": lambda odd: aq.posterior(GAME, BASIS, odd),
    "hint": lambda odd: aq.best_guesses(GAME, BASIS, 0, odd),
    "table's hint": lambda odd: aq.posterior(TABLE_GAME, BASIS, 0, odd),
    "strategy": lambda odd: aq.success(GAME, BASIS, odd),
    "guess": lambda odd: aq.success(GAME, BASIS, lambda *_: odd),
    "solve": lambda odd: aq.solve(odd),
    "auxiliary_ensemble": lambda odd: aq.auxiliary_ensemble(odd),
}


@pytest.mark.filterwarnings("ignore:.*radians")
@pytest.mark.parametrize("slot", SLOTS)
def test_any_value_anywhere_works_or_is_an_input_error(slot):
    escaped = []
    for odd in oddities():
        try:
            repr(SLOTS[slot](odd))
        except aq.InputError:
            pass
        except Exception as error:
            escaped.append((odd, error))
    assert escaped == []


# Radians


def warnings_from(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call()
    return caught


def test_radians_warn_at_the_callers_line_every_time():
    caught = warnings_from(lambda: [aq.paper_game(np.pi / 2) for _ in range(3)])
    assert [warning.filename for warning in caught] == [__file__] * 3


def test_radians_are_still_taken_as_degrees():
    with pytest.warns(UserWarning, match="taken as degrees.* for 90°"):
        game = aq.paper_game(np.pi / 2)
    assert game.theta == np.pi / 2


@pytest.mark.parametrize("theta", [1, np.int64(1), 1.6, 22.5])
def test_plain_degrees_do_not_warn(theta):
    assert warnings_from(lambda: aq.paper_game(theta)) == []


def test_the_apps_own_angles_do_not_warn():
    assert warnings_from(lambda: paper.paper_game(1.57)) == []


def test_the_command_line_gives_no_python_warning(cli):
    caught = warnings_from(lambda: cli("solve", "--theta", "1.57"))
    assert [warning for warning in caught if "radians" in str(warning.message)] == []


# Nothing shared can be changed

ARRAYS = ["states", "priors", "ensemble", "right", "alpha"]
FIXED = [*ARRAYS, "inputs", "answers", "hints", "dimension", "exclude", "theta"]
COPIES = {
    "itself": lambda thing: thing,
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
    "pickle": lambda thing: pickle.loads(pickle.dumps(thing)),
}


def can_be_written(array):
    """Whether this array, or any that it is a view of, can be made writeable."""
    while isinstance(array, np.ndarray):
        try:
            array.flags.writeable = True
        except ValueError:
            array = array.base
        else:
            return True
    return False


@pytest.mark.parametrize("way", COPIES)
@pytest.mark.parametrize("make", [aq.paper_game, numbered_game])
def test_the_rules_of_a_game_cannot_be_replaced(make, way):
    game = COPIES[way](make())
    for attribute in FIXED:
        with pytest.raises(AttributeError, match="new Game"):
            setattr(game, attribute, None)
        with pytest.raises(AttributeError, match="new Game"):
            delattr(game, attribute)


@pytest.mark.parametrize("way", COPIES)
def test_the_arrays_of_a_game_cannot_be_written(way):
    game = COPIES[way](aq.paper_game())
    assert [name for name in ARRAYS if can_be_written(getattr(game, name))] == []


@pytest.mark.parametrize("way", COPIES)
def test_effects_cannot_be_written(way):
    assert not can_be_written(COPIES[way](zero_one()).effects)


@pytest.mark.parametrize("way", COPIES)
def test_copies_play_the_same(way):
    copied = COPIES[way]
    assert aq.born(copied(GAME), copied(BASIS)) == aq.born(GAME, BASIS)


@pytest.mark.parametrize("table", ["likelihood", "born", "wins", "posterior", "best", "nu"])
def test_kept_tables_cannot_be_written(table):
    assert not can_be_written(getattr(probabilities(GAME, BASIS), table))


def test_reshaping_effects_in_place_reaches_nobody_else():
    effects = aq.solve(aq.paper_game()).standard.effects
    effects.shape = (16,)
    assert aq.solve(aq.paper_game()).standard.effects.shape == (4, 2, 2)


def test_a_measurement_takes_no_new_attributes():
    with pytest.raises(AttributeError):
        aq.solve(aq.paper_game()).standard.note = "mine"


def test_a_measurement_can_be_renamed_as_a_dataclass():
    assert dataclasses.replace(BASIS, name="z").name == "z"


def test_changing_a_result_changes_no_later_one():
    aq.born(GAME, BASIS)["0"].clear()
    BASIS.bloch_vectors[0][:] = 7
    assert aq.born(GAME, BASIS)["0"] == pytest.approx({0: 1 / 3, 1: 0})
    assert BASIS.bloch_vectors[0] == pytest.approx([0, 0, 1])


def test_later_changes_to_a_given_matrix_reach_nothing():
    matrix = RHO.copy()
    game = aq.Game([aq.Input("x", matrix)], exclude=0)
    measurement = aq.Measurement("ab", [matrix, OTHER_RHO])
    matrix[:] = 0
    assert aq.born(game, measurement) == {"x": pytest.approx({"a": 1, "b": 0})}


@pytest.mark.parametrize("make", [aq.paper_game, numbered_game])
def test_a_program_may_rename_its_game_and_attach_notes(make):
    game = make()
    game.name = "Mine"
    game.note = "week 3"
    assert (copy.deepcopy(game).name, copy.deepcopy(game).note) == ("Mine", "week 3")


def test_renaming_the_papers_game_reaches_no_later_one():
    aq.paper_game().name = "Mine"
    assert aq.paper_game().name == "Two bases"


def test_the_papers_game_serves_as_a_key():
    scores = {aq.paper_game(60, k): k for k in range(4)}
    assert scores[aq.paper_game(60, 2)] == 2


def test_the_tables_of_a_large_game_do_not_pile_up():
    rng = np.random.default_rng(1)
    game = aq.Game([aq.Input(x, random_state(rng, 2)) for x in range(12)], exclude=3)
    tables = []
    for _ in range(20):
        tables.append(weakref.ref(probabilities(game, random_measurement(rng, 2, 16))))
    assert sum(table() is not None for table in tables) == 3
