"""How small a difference counts as none. These tolerances serve all of antiquiz.

Arithmetic with floats is good to about 1e-16, so no test for equality can be exact.
"""

# Probabilities

ROUNDING = 1e-12
"""What a long calculation may lose to rounding. Numbers this close are the same number."""
LAST_DIGIT = 1e-15
"""What a single operation, such as cos(π/2), may leave of a zero."""
NEVER = 1e-14
"""A probability below this is a zero with rounding error."""
TIE = 1e-9
"""Guesses, or scores, that differ by less than this are equally good."""

# States and measurements

THREE_DECIMALS = 5e-3
"""How far a state or a direction may be off because somebody typed it to three decimals."""
ON_CIRCLE = 2e-3
"""How far such a Bloch vector may stand out of the plane of a circle that holds it."""
POVM = 1e-8
"""How far a user's effects may be from positive, and their sum from the identity."""
SAME = 1e-7
"""Matrices this close are the same, and vectors with a smaller overlap are orthogonal."""
ZERO_EIGENVALUE = 1e-9
"""An eigenvalue of a state or an effect that is below this counts as zero."""

# The solver

GAP = 1e-7
"""The promise: every measurement returned scores within this of its upper bound."""
LAST_MU = 1e-13
"""The interior-point method stops here. A much smaller slack would have no digits left."""
VIOLATED = 1e-11
"""A rule joins the program if its operator exceeds Y by more than this."""
TIGHT = 5e-9
"""A slack below this counts as zero. A measurement loses at most this much for each dimension."""
NO_GAIN = 1e-10
"""Two outcomes are joined if telling them apart gains less than this."""
UNUSED = 1e-10
"""A direction is left out of the program if no state reaches further into it than this."""
NEGLIGIBLE = 1e-5
"""A part of an effect that is this much smaller than the largest is what is left of a zero."""
INDEPENDENT = 1e-4
"""Matrices count as linearly independent if no combination of them is shorter than this."""
HEADROOM = 1e-14
"""A certificate is raised by this much, so that rounding cannot leave it below a score."""
