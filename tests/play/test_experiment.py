from functools import cache

import numpy as np
import pytest

from antiquiz.devices.backends import Simulator
from antiquiz.devices.deck import Source, blank_deck
from antiquiz.play import experiment
from antiquiz.play.experiment import forecast as forecast_of
from antiquiz.play.experiment import forecast_for


@cache
def circuits(angles):
    deck, circuit_plans = blank_deck(Source("simulator"), experiment.requests(angles))
    return deck, [abs(plan.readout.unitary @ plan.ket) ** 2 for plan in circuit_plans]


def sampled(rng, angles, shots, misread=0.0):
    """The experiment from the Born rule alone, with no circuits run."""
    deck, chances = circuits(angles)
    noisy = [(1 - misread) * p + misread * p[::-1] for p in chances]
    return experiment.analyse(deck.filled([rng.multinomial(shots, p / p.sum()) for p in noisy]))


def test_the_papers_size():
    result = sampled(np.random.default_rng(0), experiment.ANGLES, experiment.SHOTS)
    assert (result.circuits, result.shots, len(result.points)) == (400, 20_000, 150)
    assert [point.theta_deg for point in result.series(1, "standard")] == pytest.approx(
        np.arange(1, 26) * 3.6
    )
    assert [claim.verdict for claim in result.claims()] == ["holds"] * 3


def test_the_estimate_is_unbiased_even_with_few_shots_and_its_error_bar_is_its_spread():
    rng = np.random.default_rng(1)
    runs = [sampled(rng, 1, 20).points for _ in range(1000)]
    for points in zip(*runs, strict=True):
        measured, spread = (
            np.array([p.measured for p in points]),
            np.sqrt(np.mean([p.stderr**2 for p in points])),
        )
        assert measured.mean() == pytest.approx(points[0].ideal, abs=4 * spread / 1000**0.5 + 1e-12)
        assert measured.std() == pytest.approx(spread, rel=0.1)


def test_claims_can_fail_and_can_be_undecided():
    rng = np.random.default_rng(2)
    assert [claim.verdict for claim in sampled(rng, 5, 20_000, 0.05).claims()] == [
        "holds",
        "holds",
        "fails",
    ]
    at_the_threshold = [
        sampled(rng, 1, 20_000, (1 - 3 / 10**0.5) / 2).claims()[2].verdict for _ in range(400)
    ]
    assert at_the_threshold.count("undecided") == pytest.approx(0.954 * 400, abs=12)


@pytest.mark.parametrize("kind", ["standard", "anticipative"])
def test_a_second_exclusion_adds_one_sixth_whatever_the_device_does(kind):
    rng = np.random.default_rng(3)
    deck, circuit_plans = blank_deck(Source("simulator"), experiment.requests(9))
    result = experiment.analyse(deck.filled([rng.integers(1, 1000, 2) for _ in circuit_plans]))
    for one, two in zip(result.series(1, kind), result.series(2, kind), strict=True):
        assert two.measured - one.measured == pytest.approx(1 / 6)
        assert two.ideal - one.ideal == pytest.approx(1 / 6)
        assert two.stderr == pytest.approx(one.stderr)


def test_a_handful_of_shots_decides_nothing():
    rng = np.random.default_rng(4)
    claims = [claim for _ in range(50) for claim in sampled(rng, 1, 5).claims()]
    assert any(claim.sigmas > 2 for claim in claims)
    assert {claim.verdict for claim in claims} == {"undecided"}


@pytest.mark.parametrize("shots, misread", [(150, 0.023), (4000, 0.035)])
def test_the_forecast_is_how_often_a_claim_stays_undecided(shots, misread):
    rng = np.random.default_rng(5)
    runs = [sampled(rng, 1, shots, misread).claims() for _ in range(300)]
    for place, forecast in enumerate(forecast_of(1, shots, misread)):
        undecided = np.mean([claims[place].verdict == "undecided" for claims in runs])
        assert undecided == pytest.approx(forecast.undecided, abs=0.08)


def test_the_size_that_the_forecast_names_decides_four_runs_in_five():
    rng = np.random.default_rng(6)
    shots = round(forecast_of(1, 1000, 0.023)[2].shots_needed)
    verdicts = [sampled(rng, 1, shots, 0.023).claims()[2].verdict for _ in range(400)]
    assert verdicts.count("holds") / 400 == pytest.approx(0.8, abs=0.06)


@pytest.mark.parametrize("backend", ["simulator", "manila", "fake_manila"])
def test_the_forecast_knows_the_noise_of_each_backend(backend):
    simulator = Simulator(backend, 1)
    forecasts, _ = forecast_for(simulator, 2, 10**9)
    claims = experiment.analyse(simulator.fill(experiment.requests(2), 10**9)).claims()
    for forecast, claim in zip(forecasts, claims, strict=True):
        assert forecast.claim.margin == pytest.approx(claim.margin, rel=0.03)
        assert forecast.claim.stderr == pytest.approx(claim.stderr, rel=0.03)
