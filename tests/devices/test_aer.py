"""The fast route (exact distributions, then NumPy) against the Born rule and against Aer run shot by shot."""

import numpy as np
import pytest
from scipy.stats import chi2, chi2_contingency

import antiquiz as aq
from antiquiz.core.paper import MANILA
from antiquiz.core.probabilities import probabilities
from antiquiz.devices import manila
from antiquiz.devices.backends import Simulator
from antiquiz.devices.plans import circuit_plans, readouts
from antiquiz.devices.worker import QISKIT
from antiquiz.play import experiment
from antiquiz.play.match import Match
from tests.helpers import GAMES, random_game, random_measurement


def exact_likelihoods(game, measurement, backend="simulator", qubit=None):
    from antiquiz.devices.aer import distributions

    own, table = (
        circuit_plans(game, measurement),
        np.zeros((len(game.inputs), len(measurement.outcomes))),
    )
    for plan, row in zip(own, distributions(Simulator(backend, 0, qubit).source, own), strict=True):
        np.add.at(table[plan.input], list(plan.readout.readings), plan.weight * row)
    return table


def shot_by_shot(source, own, shots):
    """Counts from Aer's own sampler, with noise and readout error built the usual way."""
    from qiskit_aer import AerSimulator
    from qiskit_aer.noise import NoiseModel
    from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors
    from qiskit_ibm_runtime.fake_provider import FakeManilaV2

    from antiquiz.devices.aer import fitted
    from antiquiz.devices.calibration import calibration

    noise = NoiseModel()
    if source.backend == "fake_manila":
        noise = NoiseModel.from_backend_properties(FakeManilaV2().properties())
    elif source.backend == "manila":
        target = calibration("manila").target
        for name, qubits, error in basic_device_gate_errors(target=target):
            noise.add_quantum_error(error, name, qubits)
        for qubits, error in basic_device_readout_errors(target=target):
            noise.add_readout_error(error, qubits)
    run = (
        AerSimulator(noise_model=noise)
        .run(fitted(source, own), shots=shots, seed_simulator=5)
        .result()
    )
    counts = [run.get_counts(i).int_outcomes() for i in range(len(own))]
    return np.array(
        [
            [row.get(n, 0) for n in range(len(t.readout.unitary))]
            for row, t in zip(counts, own, strict=True)
        ]
    )


def agreement(first, second):
    """The p-value of a chi-squared test that each row of counts has the same distribution in both."""
    tables = [
        np.array([one, other])[:, one + other > 0] for one, other in zip(first, second, strict=True)
    ]
    tests = [chi2_contingency(table, correction=False) for table in tables]
    return chi2.sf(sum(test.statistic for test in tests), sum(test.dof for test in tests))


@pytest.mark.parametrize("backend", ["simulator", "manila", "fake_manila"])
@pytest.mark.parametrize(
    "game, kind", [("paper", "standard"), ("paper", "anticipative"), ("trine", "standard")]
)
def test_the_fast_route_samples_what_shot_by_shot_aer_samples(backend, game, kind):
    game = aq.paper_game(60) if game == "paper" else aq.load_game(game)
    measurement, simulator = getattr(aq.solve(game), kind), Simulator(backend, 1)
    slow = QISKIT.call(
        lambda: shot_by_shot(simulator.source, circuit_plans(game, measurement), 20_000)
    )
    assert agreement(simulator.fill([(game, measurement)], 20_000).stacks[0].counts, slow) > 0.001
    other = Simulator("fake_manila" if backend == "manila" else "manila", 1)
    assert agreement(other.fill([(game, measurement)], 20_000).stacks[0].counts, slow) < 1e-6


def test_played_rounds_agree_with_shot_by_shot_aer():
    found, simulator, match = (
        aq.solve(game := aq.paper_game(60)),
        Simulator("simulator", 2),
        Match(2),
    )
    own, played, slow = circuit_plans(game, found.anticipative), np.zeros((4, 4)), np.zeros((4, 4))
    for _ in range(8000):
        current = match.measure(
            found, found.anticipative, *simulator.shots(game, found.anticipative)
        )
        played[current.input, current.outcome] += 1
    for plan, row in zip(
        own, QISKIT.call(lambda: shot_by_shot(simulator.source, own, 1000)), strict=True
    ):
        slow[plan.input, list(plan.readout.readings)] += row
    assert agreement(played, slow) > 0.001


@pytest.mark.parametrize("seed", range(12))
def test_naimark_circuits_obey_the_born_rule(seed):
    rng = np.random.default_rng(seed)
    game = random_game(rng, 2 + seed % 3)
    measurement = random_measurement(rng, game.dimension, 3)
    born = np.einsum("xij,zji->xz", game.states, measurement.effects).real
    assert QISKIT.call(lambda: exact_likelihoods(game, measurement)) == pytest.approx(
        born, abs=1e-8
    )


@pytest.mark.parametrize("path", sorted(GAMES.glob("*.toml")), ids=lambda path: path.stem)
def test_the_solvers_measurements_run_as_circuits_on_every_kind_of_backend(path):
    measurement = aq.solve(game := aq.load_game(path)).anticipative
    born = probabilities(game, measurement).likelihood
    assert QISKIT.call(lambda: exact_likelihoods(game, measurement)) == pytest.approx(
        born, abs=1e-6
    )
    assert (
        1e-3
        < np.abs(QISKIT.call(lambda: exact_likelihoods(game, measurement, "manila")) - born).max()
        < 0.3
    )


def test_the_papers_circuits_are_a_coin_and_two_ry_gates():
    def gates():
        from antiquiz.devices.circuits import build

        return {
            tuple(step.name for step in build(plan).data)
            for plan in circuit_plans(game, measurement)
        }

    measurement = aq.solve(game := aq.paper_game(60)).anticipative
    assert [readout.weight for readout in readouts(measurement)] == pytest.approx([0.5, 0.5])
    assert QISKIT.call(gates) == {("ry", "ry", "measure")}


@pytest.mark.parametrize(
    "backend, expected", [("manila", (0.5718, 0.5845)), ("fake_manila", (0.5656, 0.5781))]
)
def test_the_scores_of_the_two_manilas(backend, expected):
    result = experiment.analyse(Simulator(backend, 3).fill(experiment.requests(1), 10**7))
    assert [point.measured for point in result.points if point.k == 1] == pytest.approx(
        expected, abs=2e-4
    )


@pytest.mark.parametrize("qubit", range(5))
def test_each_qubit_has_its_own_readout_error(qubit):
    game = aq.Game([aq.Input("up", [1, 0])], exclude=0)
    table = QISKIT.call(lambda: exact_likelihoods(game, aq.Measurement.along(0), "manila", qubit))
    assert table[0, 1] == pytest.approx(MANILA[qubit][-1])


@pytest.mark.parametrize("qubit", range(5))
def test_the_closed_form_of_the_manila_model_is_what_aer_finds(qubit):
    def on_aer():
        from antiquiz.devices.aer import distributions

        return distributions(source, own)

    source = Simulator("manila", 0, qubit).source
    own = [plan for request in experiment.requests() for plan in circuit_plans(*request)]
    assert (
        np.abs(
            np.array([manila.distribution(plan, qubit) for plan in own]) - QISKIT.call(on_aer)
        ).max()
        < 1e-11
    )


def test_the_experiments_shots_agree_with_shot_by_shot_aer():
    simulator, requests = Simulator("manila", 4), experiment.requests()
    own = [plan for request in requests for plan in circuit_plans(*request)]
    fast = np.concatenate([stack.counts for stack in simulator.fill(requests, 2000).stacks])
    assert agreement(fast, QISKIT.call(lambda: shot_by_shot(simulator.source, own, 2000))) > 0.001


def test_a_snapshot_keeps_its_unequal_readout_errors():
    game = aq.Game([aq.Input("up", [1, 0]), aq.Input("down", [0, 1])], exclude=0)
    table = QISKIT.call(lambda: exact_likelihoods(game, aq.Measurement.along(0), "fake_manila"))
    assert (table[0, 1], table[1, 0]) == pytest.approx((0.0158, 0.0548), abs=5e-4)


def test_a_seed_repeats_its_shots_but_a_batch_does_not_repeat_the_one_before():
    def two_batches():
        simulator = Simulator("manila", 9)
        return [
            simulator.fill(experiment.requests(1), 1000).stacks[0].counts.tolist() for _ in range(2)
        ]

    first = two_batches()
    assert first == two_batches() and first[0] != first[1]
