import numpy as np
import pytest

from antiquiz.core import experiment
from antiquiz.core.deck import Source, blank_deck


def sampled(rng, angles, shots, misread=0.0):
    """The experiment from the Born rule alone, with no circuits."""
    deck, trials = blank_deck(Source("simulator"), experiment.requests(angles))
    chances = [abs(trial.setting.unitary @ trial.ket) ** 2 for trial in trials]
    noisy = [(1 - misread) * p + misread * p[::-1] for p in chances]
    return experiment.analyse(deck.filled([rng.multinomial(shots, p / p.sum()) for p in noisy]))


def test_the_papers_size():
    result = sampled(np.random.default_rng(0), experiment.ANGLES, experiment.SHOTS)
    assert (result.circuits, result.shots, len(result.points)) == (400, 20_000, 150)
    assert [point.theta_deg for point in result.series(1, "standard")] == pytest.approx(np.arange(1, 26) * 3.6)
    assert [claim.verdict for claim in result.claims()] == ["holds"] * 5


def test_the_estimate_is_unbiased_even_with_few_shots_and_its_error_bar_is_its_spread():
    rng = np.random.default_rng(1)
    runs = [sampled(rng, 1, 20).points for _ in range(1000)]
    for points in zip(*runs, strict=True):
        measured, spread = np.array([p.measured for p in points]), np.sqrt(np.mean([p.stderr**2 for p in points]))
        assert measured.mean() == pytest.approx(points[0].ideal, abs=4 * spread / 1000**0.5 + 1e-12)
        assert measured.std() == pytest.approx(spread, rel=0.1)


def test_claims_can_fail_and_can_be_undecided():
    rng = np.random.default_rng(2)
    assert [claim.verdict for claim in sampled(rng, 5, 20_000, 0.05).claims()] == ["holds"] * 3 + ["fails"] * 2
    at_the_threshold = [sampled(rng, 1, 20_000, (1 - 3 / 10**0.5) / 2).claims()[3].verdict for _ in range(400)]
    assert at_the_threshold.count("undecided") == pytest.approx(0.954 * 400, abs=12)
