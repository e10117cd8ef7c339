"""The functions and exhibits that lessons use. Importing a file enters them in registry.py."""

from . import (  # noqa: F401
    circuits,
    derivation,
    dials,
    discs,
    frontier,
    functions,
    incompatibility,
    kets,
    opening,
    operators,
    parallel,
    simulations,
    stills,
    theorem,
)
