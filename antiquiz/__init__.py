"""Exact probabilities for quantum guessing games in which a hint arrives after the measurement.

>>> import antiquiz as aq
>>> round(aq.solve(aq.paper_game(theta=90, k=1)).anticipative_k, 6)
0.596856

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import circuits, paper_game, run, run_experiment
    from .core.bloch import bloch
    from .core.game import Game, Hint
    from .core.inputs import Input
    from .core.measurement import Measurement
    from .core.probabilities import best_guesses, born, posterior, success
    from .errors import DeviceError, InputError
    from .files.gamefile import load_game
    from .solver.rules import auxiliary_ensemble
    from .solver.solution import Solution, solve

__version__ = "0.1.0"

__all__ = [
    "DeviceError",
    "Game",
    "Hint",
    "Input",
    "InputError",
    "Measurement",
    "Solution",
    "auxiliary_ensemble",
    "best_guesses",
    "bloch",
    "born",
    "circuits",
    "load_game",
    "paper_game",
    "posterior",
    "run",
    "run_experiment",
    "solve",
    "success",
]

_MODULES = (
    *("errors", "core.bloch", "core.game", "core.measurement", "core.probabilities"),
    *("solver.rules", "solver.solution", "files.gamefile", "api"),
)
"""Where the names above are looked for, the lightest module first."""


def __getattr__(name: str) -> Any:
    """Load a name on first use, since the command line imports this file too.

    The app's first frame needs neither the solver nor the devices, which take 0.3 times as long as
    a bare Textual app. And cli/__init__.py has to run before NumPy is loaded.
    """
    if name in __all__:
        for place in _MODULES:
            module = import_module(f".{place}", __name__)
            if hasattr(module, name):
                globals()[name] = getattr(module, name)  # the next use does not come here
                return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
