"""Our least squares without negative numbers, against SciPy's."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import nnls

from antiquiz.solver.outcomes import nonnegative_solution


@pytest.mark.parametrize("rows, columns", [(4, 12), (9, 10), (16, 60), (12, 5)])
@pytest.mark.parametrize("reachable", [True, False])
def test_it_finds_the_weights_that_scipy_finds(rows, columns, reachable):
    rng = np.random.default_rng(rows)
    for _ in range(20):
        matrix = rng.normal(size=(rows, columns))
        target = matrix @ rng.random(columns) if reachable else rng.normal(size=rows)
        weights = nonnegative_solution(matrix, target)
        assert weights.min() >= 0
        assert np.count_nonzero(weights) <= rows
        assert weights == pytest.approx(nnls(matrix, target)[0], abs=1e-8)


def test_a_game_whose_outcomes_are_thinned_is_solved_without_scipy():
    program = (
        "import sys; sys.modules['scipy'] = None; import antiquiz as aq; "
        "print(len(aq.solve(aq.load_game('tetrahedron')).anticipative.outcomes))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "4"
