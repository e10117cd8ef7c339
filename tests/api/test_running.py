"""Rounds, the experiment and circuits from Python."""

import json
import subprocess
import sys
from math import sqrt
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import binomtest

import antiquiz as aq
from antiquiz.files.gamefile import shipped_games
from tests.helpers import GAMES, random_game, random_measurement

GAME = aq.paper_game()
STANDARD = aq.solve(GAME).standard
ANTICIPATIVE = aq.solve(GAME).anticipative
R = sqrt(10)


def assert_rate(played, chance):
    assert binomtest(played.wins, played.rounds, chance).pvalue > 1e-4


def say_the_outcome(outcome, hint):
    return outcome


def blind(outcome, hint):
    return {answer: 1 / 3 for answer in GAME.answers if answer not in hint.excluded}


@pytest.mark.parametrize(
    "strategy, ideal", [(None, 7 / 12), (say_the_outcome, 1 / 2), (blind, 1 / 3)]
)
def test_a_strategy_wins_at_its_exact_rate(strategy, ideal):
    played = aq.run(GAME, STANDARD, 1e6, strategy=strategy, seed=1)
    assert (played.rounds, played.source) == (10**6, "simulator (Aer, no noise)")
    assert played.ideal == pytest.approx(ideal)
    assert_rate(played, ideal)


def test_a_million_rounds_of_a_strategy_on_the_manila_model():
    played = aq.run(GAME, STANDARD, 10**6, backend="manila", strategy=say_the_outcome, seed=1)
    assert played.source == "manila (simulated model, qubit 0)"
    assert played.ideal == pytest.approx(1 / 2)
    assert_rate(played, (1 - 0.023) / 2)


def test_a_strategy_that_is_nu_meets_the_same_rounds_and_is_asked_once_for_each_case():
    asked = []

    def nu(outcome, hint):
        asked.append((outcome, hint.name))
        return aq.best_guesses(GAME, ANTICIPATIVE, outcome, hint)[0]

    mine = aq.run(GAME, ANTICIPATIVE, 5000, strategy=nu, seed=2)
    assert mine.wins == aq.run(GAME, ANTICIPATIVE, 5000, seed=2).wins
    assert len(asked) == len(set(asked)) == 16


def test_without_a_seed_runs_differ_and_each_can_be_repeated():
    runs = [aq.run(GAME, STANDARD, 10**6) for _ in range(3)]
    assert len({played.wins for played in runs}) > 1
    assert aq.run(GAME, STANDARD, 10**6, seed=runs[0].seed) == runs[0]


@pytest.mark.parametrize(
    "name, backend", [(None, "simulator"), ("trine", "manila"), ("bb84", "simulator")]
)
def test_the_command_and_the_function_give_equal_results_for_equal_seeds(name, backend, cli):
    game = aq.load_game(name) if name else GAME
    named = [name] if name else []
    printed = cli("run", *named, "--backend", backend, "--rounds", 9999, "--seed", 5, "--json").json
    for kind in ("standard", "anticipative"):
        played = aq.run(game, getattr(aq.solve(game), kind), 9999, backend=backend, seed=5)
        assert printed[kind] == {
            "rounds": played.rounds,
            "wins": played.wins,
            "ideal": played.ideal,
        }


@pytest.mark.parametrize("seed, wins", [(1, 279), (2, 321), (3, 308)])
def test_a_seed_gives_the_wins_that_it_gave_in_the_first_release(seed, wins):
    assert aq.run(GAME, ANTICIPATIVE, 500, seed=seed).wins == wins


@pytest.mark.parametrize(
    "is_out",
    [
        lambda outcome, hint: outcome in hint,
        lambda outcome, hint: hint == outcome,
        lambda outcome, hint: str(outcome) in hint.excluded,
    ],
)
def test_a_strategy_can_ask_in_any_natural_way_whether_its_outcome_is_ruled_out(is_out):
    game = aq.Game([aq.Input(0, [1, 0]), aq.Input(1, [0, 1]), aq.Input(2, [1, 1])])
    basis = aq.Measurement([0, 1], np.eye(2))
    score = aq.success(game, basis, lambda z, hint: 2 if is_out(z, hint) else z)
    assert score == pytest.approx(5 / 6)


def test_a_strategy_may_return_tied_guesses():
    score = aq.success(GAME, STANDARD, lambda z, hint: aq.best_guesses(GAME, STANDARD, z, hint))
    assert score == pytest.approx(7 / 12)


def test_two_measurements_do_not_share_their_luck():
    """In BB84 the two are the same measurement."""
    found = aq.solve(aq.load_game("bb84"))
    first, second = (
        aq.run(found.game, m, 10**6, seed=1) for m in (found.standard, found.anticipative)
    )
    assert first.wins != second.wins


def test_the_experiment_is_that_of_the_command(cli):
    printed = cli("experiment", "--backend", "manila", "--seed", 3, "--json").json
    with pytest.warns(UserWarning, match="too small to decide"):
        result = aq.run_experiment(backend="manila", seed=3)
    assert {key: getattr(result, key) for key in printed} == printed
    assert result.points[0].theta_deg == 3.6
    assert json.loads(json.dumps(result.claims)) == printed["claims"]


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: aq.run(GAME, STANDARD, 0), "`rounds` must be a whole number from 1 to 10,000,000"),
        (lambda: aq.run(GAME, STANDARD, "many"), "`rounds` must be"),
        (lambda: aq.run(GAME, STANDARD, 10, seed=-1), "`seed` must be"),
        (lambda: aq.run(GAME, "standard", 10), "is not a Measurement"),
        (lambda: aq.run(GAME, STANDARD, 10, backend="ibm_torino"), "least_busy"),
        (lambda: aq.run(GAME, STANDARD, 10, backend=None), "is not a backend"),
        (lambda: aq.run(GAME, STANDARD, 10, backend=Path("no.json")), "cannot be read"),
        (lambda: aq.run(GAME, STANDARD, 10, strategy=lambda *_: "c"), "not one of"),
        (lambda: aq.run_experiment(angles=0), "the number of angles, must be"),
        (lambda: aq.run_experiment(shots=1.5), "`shots` must be"),
        (lambda: aq.circuits("trine", STANDARD), "is not a Game"),
        (
            lambda: aq.circuits(
                aq.Game([aq.Input(0, [1] * 5)], exclude=0), aq.Measurement("z", [np.eye(5)])
            ),
            "played up to dimension 4",
        ),
    ],
)
def test_misuse_names_the_cause(call, words):
    with pytest.raises(aq.InputError, match=words):
        call()


def test_the_retired_device_is_a_model_and_says_so():
    with pytest.warns(UserWarning, match="retired") as caught:
        played = aq.run(GAME, STANDARD, 10, backend="ibmq_manila")
    assert "simulated model" in played.source
    assert caught[0].filename == __file__


# Circuits


def playable_pairs():
    for name in (*shipped_games(), GAMES / "qutrit-mixed.toml"):
        game = aq.load_game(name)
        yield game, aq.solve(game).anticipative
    rng = np.random.default_rng(0)
    for dimension in (2, 3, 4):
        yield random_game(rng, dimension), random_measurement(rng, dimension, 3)
    yield GAME, aq.Measurement([7, 8], [np.eye(2), np.zeros((2, 2))])


def test_the_circuits_and_their_metadata_give_the_born_table_in_plain_qiskit():
    from qiskit.quantum_info import Statevector

    for game, measurement in playable_pairs():
        table = {name: dict.fromkeys(measurement.outcomes, 0.0) for name in game.inputs}
        for circuit in aq.circuits(game, measurement):
            assert circuit.count_ops()["measure"] == circuit.num_qubits
            about = circuit.metadata
            state = Statevector(circuit.remove_final_measurements(inplace=False))
            for key, chance in state.probabilities_dict().items():
                table[about["input"]][about["outcomes"][key]] += about["weight"] * chance
        for name, row in aq.born(game, measurement).items():
            assert table[name] == pytest.approx(row, abs=1e-7)


def test_the_keys_are_those_of_qiskits_counts():
    from qiskit_aer import AerSimulator

    game = aq.Game([aq.Input(x, np.eye(4)[x]) for x in range(4)])
    for circuit in aq.circuits(game, aq.Measurement("0123", np.eye(4))):
        [key] = AerSimulator().run(circuit, shots=5).result().get_counts()
        assert circuit.metadata["outcomes"][key] == circuit.metadata["input"]


@pytest.mark.skipif("os.name == 'nt'", reason="Windows takes any ~name for a user's folder")
def test_a_name_that_starts_with_a_tilde_but_names_no_user_is_a_file(cli):
    GAME.save("~draft.toml")
    assert aq.load_game("~draft.toml").answers == GAME.answers
    assert cli("run", "--save", "deck.json").code == 0
    deck = Path("deck.json").rename("~deck.json")
    assert aq.run(GAME, STANDARD, 10, backend=deck).rounds == 10


# The caller's own backends


def aer_with(readout=0.0, after_ry=0.0):
    from qiskit_aer import AerSimulator
    from qiskit_aer.noise import NoiseModel, ReadoutError, depolarizing_error

    noise = NoiseModel()
    noise.add_all_qubit_readout_error(
        ReadoutError([[1 - readout, readout], [readout, 1 - readout]])
    )
    noise.add_all_qubit_quantum_error(depolarizing_error(after_ry, 1), ["ry"])
    return AerSimulator(noise_model=noise)


@pytest.mark.parametrize("noise, shrink", [({"readout": 0.1}, 0.8), ({"after_ry": 0.2}, 0.8**2)])
def test_aer_with_the_callers_noise_model(noise, shrink):
    played = aq.run(GAME, ANTICIPATIVE, 100_000, backend=aer_with(**noise), seed=1)
    assert played.source == "aer_simulator (simulated, your Qiskit backend)"
    assert_rate(played, (4 + shrink * R) / 12)


def test_aer_with_nothing_but_a_coupling_map():
    from qiskit_aer import AerSimulator

    backend = AerSimulator(coupling_map=[[0, 1], [1, 2]])
    assert_rate(aq.run(GAME, STANDARD, 10_000, backend=backend, seed=1), 7 / 12)


def test_a_seed_repeats_a_run_on_the_callers_backend_and_leaves_it_as_it_was():
    backend = aer_with(0.1)
    wins = [aq.run(GAME, STANDARD, 10_000, backend=backend, seed=seed).wins for seed in (1, 1, 2)]
    assert wins[0] == wins[1] != wins[2]
    assert backend.options.seed_simulator is None


def test_a_fake_device_is_named_as_simulated_and_runs_a_game_with_a_helper_qubit():
    from qiskit_ibm_runtime.fake_provider import FakeManilaV2

    found = aq.solve(aq.load_game("trine"))
    played = aq.run(found.game, found.standard, 5000, backend=FakeManilaV2(), seed=1)
    assert played.source.startswith("fake_manila (simulated, your Qiskit backend, qubits ")
    assert 0.68 < played.wins / played.rounds < played.ideal


def test_the_experiment_on_the_callers_backend():
    result = aq.run_experiment(backend=aer_with(0.1), angles=1, shots=20_000, seed=1)
    assert [claim["verdict"] for claim in result.claims] == ["holds", "holds", "fails"]


def test_a_backend_of_an_unknown_provider_is_called_neither_simulated_nor_hardware():
    from qiskit.providers import BackendV2, Options

    aer = aer_with()

    class Elsewhere(BackendV2):
        target = aer.target
        max_circuits = None
        broken = False

        @classmethod
        def _default_options(cls):
            return Options(shots=1)

        def run(self, circuits, **options):
            if self.broken:
                raise RuntimeError("out of credits")
            return aer.run(circuits, **options)

    backend = Elsewhere(name="simulator")
    assert aq.run(GAME, STANDARD, 100, backend=backend).source == "simulator (your Qiskit backend)"
    backend.broken = True
    with pytest.raises(aq.DeviceError, match="out of credits"):
        aq.run(GAME, STANDARD, 100, backend=backend)


BESIDE_QISKIT = """
import multiprocessing, threading, warnings
import antiquiz as aq

game = aq.paper_game()
standard = aq.solve(game).standard
def wins(seed):
    return aq.run(game, standard, 1000, backend="manila", seed=seed).wins

if __name__ == "__main__":
    first = threading.Thread(target=wins, args=(1,))  # Qiskit is first needed in a thread that ends
    first.start()
    first.join()
    from qiskit_aer import AerSimulator
    filters = list(warnings.filters)
    counts = AerSimulator().run(aq.circuits(game, standard), shots=10).result().get_counts()
    again = wins(1)
    assert warnings.filters == filters
    with multiprocessing.Pool(1) as pool:
        in_a_child = pool.apply_async(wins, (1,)).get(60)
    print(len(counts), again == in_a_child)
"""


def test_a_script_can_use_qiskit_threads_and_processes_beside_us():
    Path("script.py").write_text(BESIDE_QISKIT, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "script.py"], capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "8 True\n", "")
