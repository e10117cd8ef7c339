"""Shots drawn from exact distributions, against the Born rule and against Aer run shot by shot.

Qiskit may be imported only on its own thread, so the helpers that use it import it themselves.
"""

from functools import cache, wraps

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


def on_qiskit_thread(function):
    @wraps(function)
    def call(*arguments):
        return QISKIT.call(lambda: function(*arguments))

    return call


@on_qiskit_thread
def aer_distributions(source, plans):
    from antiquiz.devices.aer import distributions

    return distributions(source, plans)


@on_qiskit_thread
def gate_names(plan):
    from antiquiz.devices.circuits import build

    return tuple(instruction.name for instruction in build(plan).data)


def exact_likelihoods(game, measurement, backend="simulator", qubit=None):
    """[x, z]: P(z|x) as the circuits give it on this backend."""
    source = Simulator(backend, 0, qubit).source
    plans = circuit_plans(game, measurement)
    table = np.zeros((len(game.inputs), len(measurement.outcomes)))
    for plan, chances in zip(plans, aer_distributions(source, plans), strict=True):
        for z, chance in zip(plan.readout.readings, chances, strict=True):
            table[plan.input, z] += plan.weight * chance
    return table


@cache
def usual_noise_model(backend):
    """Gate and readout errors of the whole device, built by Aer."""
    from qiskit_aer.noise import NoiseModel
    from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors
    from qiskit_ibm_runtime.fake_provider import FakeManilaV2

    from antiquiz.devices.calibration import calibration

    if backend == "fake_manila":
        return NoiseModel.from_backend_properties(FakeManilaV2().properties())
    noise = NoiseModel()
    if backend == "manila":
        target = calibration("manila").target
        for name, qubits, error in basic_device_gate_errors(target=target):
            noise.add_quantum_error(error, name, qubits)
        for qubits, error in basic_device_readout_errors(target=target):
            noise.add_readout_error(error, qubits)
    return noise


@on_qiskit_thread
def shot_by_shot(source, plans, shots):
    """[circuit, number]: counts from Aer's own sampler."""
    from qiskit_aer import AerSimulator

    from antiquiz.devices.aer import circuits_as_run

    simulator = AerSimulator(noise_model=usual_noise_model(source.backend))
    result = simulator.run(circuits_as_run(source, plans), shots=shots, seed_simulator=5).result()
    rows = []
    for place, plan in enumerate(plans):
        counts = result.get_counts(place).int_outcomes()
        rows.append([counts.get(number, 0) for number in range(len(plan.readout.unitary))])
    return np.array(rows)


def agreement(first, second):
    """The p-value of a chi-squared test that each row of counts is distributed alike in both."""
    statistic = 0
    degrees_of_freedom = 0
    for one, other in zip(first, second, strict=True):
        seen = one + other > 0
        test = chi2_contingency([one[seen], other[seen]], correction=False)
        statistic += test.statistic
        degrees_of_freedom += test.dof
    return chi2.sf(statistic, degrees_of_freedom)


def drawn_counts(simulator, requests, shots):
    """[circuit, number]: counts as antiquiz draws them."""
    deck = simulator.fill(requests, shots)
    return np.concatenate([stack.counts for stack in deck.stacks])


def experiment_plans():
    plans = []
    for game, measurement in experiment.requests():
        plans += circuit_plans(game, measurement)
    return plans


@pytest.mark.parametrize("backend", ["simulator", "manila", "fake_manila"])
@pytest.mark.parametrize(
    "name, kind", [("paper", "standard"), ("paper", "anticipative"), ("trine", "standard")]
)
def test_drawn_shots_agree_with_shot_by_shot_aer(backend, name, kind):
    game = aq.paper_game(60) if name == "paper" else aq.load_game(name)
    measurement = getattr(aq.solve(game), kind)
    requests = [(game, measurement)]
    simulator = Simulator(backend, 1)
    sampled = shot_by_shot(simulator.source, circuit_plans(game, measurement), 20_000)
    assert agreement(drawn_counts(simulator, requests, 20_000), sampled) > 0.001

    # The comparison is sharp enough to tell one device from another.
    other = Simulator("fake_manila" if backend == "manila" else "manila", 1)
    assert agreement(drawn_counts(other, requests, 20_000), sampled) < 1e-6


def test_played_rounds_agree_with_shot_by_shot_aer():
    game = aq.paper_game(60)
    solution = aq.solve(game)
    measurement = solution.anticipative
    simulator = Simulator("simulator", 2)

    match = Match(2)
    played = np.zeros((4, 4))
    for _ in range(4200):
        stack, source = simulator.shots(game, measurement)
        current = match.measure(solution, measurement, stack, source)
        played[current.input, current.outcome] += 1

    plans = circuit_plans(game, measurement)
    sampled = np.zeros((4, 4))
    for plan, counts in zip(plans, shot_by_shot(simulator.source, plans, 20_000), strict=True):
        sampled[plan.input, list(plan.readout.readings)] += counts
    assert agreement(played, sampled) > 0.001


@pytest.mark.parametrize("seed", range(12))
def test_naimark_circuits_obey_the_born_rule(seed):
    rng = np.random.default_rng(seed)
    game = random_game(rng, 2 + seed % 3)
    measurement = random_measurement(rng, game.dimension, 3)
    born = np.einsum("xij,zji->xz", game.states, measurement.effects).real
    assert exact_likelihoods(game, measurement) == pytest.approx(born, abs=1e-8)


@pytest.mark.parametrize("path", sorted(GAMES.glob("*.toml")), ids=lambda path: path.stem)
def test_the_solvers_measurements_run_as_circuits_on_every_kind_of_backend(path):
    game = aq.load_game(path)
    measurement = aq.solve(game).anticipative
    born = probabilities(game, measurement).likelihood
    assert exact_likelihoods(game, measurement) == pytest.approx(born, abs=1e-6)
    noisy = exact_likelihoods(game, measurement, "manila")
    assert 1e-3 < np.abs(noisy - born).max() < 0.3


def test_the_papers_circuits_are_a_coin_and_two_ry_gates():
    game = aq.paper_game(60)
    measurement = aq.solve(game).anticipative
    assert [readout.weight for readout in readouts(measurement)] == pytest.approx([0.5, 0.5])
    circuits = {gate_names(plan) for plan in circuit_plans(game, measurement)}
    assert circuits == {("ry", "ry", "measure")}


@pytest.mark.parametrize(
    "backend, expected", [("manila", (0.5718, 0.5845)), ("fake_manila", (0.5656, 0.5781))]
)
def test_the_scores_of_the_two_manilas(backend, expected):
    deck = Simulator(backend, 3).fill(experiment.requests(1), 10**7)
    scores = [point.measured for point in experiment.analyse(deck).points if point.k == 1]
    assert scores == pytest.approx(expected, abs=2e-4)


@pytest.mark.parametrize("qubit", range(5))
def test_each_qubit_has_its_own_readout_error(qubit):
    game = aq.Game([aq.Input("up", [1, 0])], exclude=0)
    table = exact_likelihoods(game, aq.Measurement.along(0), "manila", qubit)
    *_, readout_error = MANILA[qubit]
    assert table[0, 1] == pytest.approx(readout_error)


@pytest.mark.parametrize("qubit", range(5))
def test_the_closed_form_of_the_manila_model_is_what_aer_finds(qubit):
    plans = experiment_plans()
    closed_form = np.array([manila.distribution(plan, qubit) for plan in plans])
    on_aer = aer_distributions(Simulator("manila", 0, qubit).source, plans)
    assert np.abs(closed_form - on_aer).max() < 1e-11


@pytest.mark.parametrize("seed", range(6))
def test_the_closed_form_holds_for_any_circuit_of_one_qubit(seed):
    rng = np.random.default_rng(seed)
    plans = circuit_plans(random_game(rng, 2), random_measurement(rng, 2, 2))
    for path in sorted(GAMES.glob("*.toml"))[seed::6]:  # these have half and quarter turns
        game = aq.load_game(path)
        plans += circuit_plans(game, aq.solve(game).standard)
    plans += circuit_plans(random_game(rng, 2), aq.Measurement.along(37 * seed))
    plans = [plan for plan in plans if plan.width == 1]
    qubit = seed % 5
    closed_form = np.array([manila.distribution(plan, qubit) for plan in plans])
    on_aer = aer_distributions(Simulator("manila", 0, qubit).source, plans)
    assert np.abs(closed_form - on_aer).max() < 1e-9


@pytest.mark.parametrize("seed", range(6))
def test_the_born_rule_is_what_aer_finds_without_noise(seed):
    rng = np.random.default_rng(seed)
    game = random_game(rng, 2 + seed % 3)
    plans = circuit_plans(game, random_measurement(rng, game.dimension, 3))
    on_aer = aer_distributions(Simulator("simulator", 0).source, plans)
    for plan, chances in zip(plans, on_aer, strict=True):
        assert plan.born_distribution() == pytest.approx(chances, abs=1e-11)


def test_the_experiments_shots_agree_with_shot_by_shot_aer():
    simulator = Simulator("manila", 4)
    drawn = drawn_counts(simulator, experiment.requests(), 2000)
    sampled = shot_by_shot(simulator.source, experiment_plans(), 2000)
    assert agreement(drawn, sampled) > 0.001


def test_a_snapshot_keeps_its_unequal_readout_errors():
    game = aq.Game([aq.Input("up", [1, 0]), aq.Input("down", [0, 1])], exclude=0)
    table = exact_likelihoods(game, aq.Measurement.along(0), "fake_manila")
    assert table[0, 1] == pytest.approx(0.0158, abs=5e-4)
    assert table[1, 0] == pytest.approx(0.0548, abs=5e-4)


def test_a_seed_repeats_its_shots_but_a_deck_does_not_repeat_the_one_before():
    def two_decks():
        simulator = Simulator("manila", 9)
        first = drawn_counts(simulator, experiment.requests(1), 1000)
        second = drawn_counts(simulator, experiment.requests(1), 1000)
        return first.tolist(), second.tolist()

    first, second = two_decks()
    assert two_decks() == (first, second)
    assert first != second
