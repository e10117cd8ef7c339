"""The functions and exhibits that lessons use. Importing a file enters them in registry.py."""

from . import dials, discs, parallel, qubit_dials, simulations  # noqa: F401  (and so the rest)
