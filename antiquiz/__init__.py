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

_MODULES = {
    "DeviceError": "errors",
    "Game": "core.game",
    "Hint": "core.game",
    "Input": "core.inputs",
    "InputError": "errors",
    "Measurement": "core.measurement",
    "Solution": "solver.solution",
    "auxiliary_ensemble": "solver.rules",
    "best_guesses": "core.probabilities",
    "bloch": "core.bloch",
    "born": "core.probabilities",
    "circuits": "api",
    "load_game": "files.gamefile",
    "paper_game": "api",
    "posterior": "core.probabilities",
    "run": "api",
    "run_experiment": "api",
    "solve": "solver.solution",
    "success": "core.probabilities",
}


def __getattr__(name: str) -> Any:
    """Load a name on first use. NumPy alone would make the app take half as long again to start."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = import_module(f".{_MODULES[name]}", __name__)
    found = getattr(module, name)
    globals()[name] = found  # the next use finds it without coming here
    return found


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
