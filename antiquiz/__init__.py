"""Exact odds for quantum guessing games in which a hint arrives after the measurement.

>>> import antiquiz as aq
>>> round(aq.solve(aq.paper_game(theta=90, k=1)).anticipative_k, 6)
0.596856

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .core.errors import InputError
    from .core.game import Game, Hint, Input
    from .core.gamefile import load_game
    from .core.measurement import Measurement, bloch
    from .core.odds import best_guesses, born, posterior, success
    from .core.rules import auxiliary_ensemble
    from .core.scripting import paper_game
    from .core.solution import Solution, solve

__version__ = "0.1.0"

__all__ = [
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
    "load_game",
    "paper_game",
    "posterior",
    "solve",
    "success",
]

_MODULES = {
    "Game": "game",
    "Hint": "game",
    "Input": "game",
    "InputError": "errors",
    "Measurement": "measurement",
    "Solution": "solution",
    "auxiliary_ensemble": "rules",
    "best_guesses": "odds",
    "bloch": "measurement",
    "born": "odds",
    "load_game": "gamefile",
    "paper_game": "scripting",
    "posterior": "odds",
    "solve": "solution",
    "success": "odds",
}


def __getattr__(name: str) -> Any:
    """Load a name on first use. NumPy alone would make the app take half as long again to start."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = import_module(f".core.{_MODULES[name]}", __name__)
    found = getattr(module, name)
    globals()[name] = found  # the next use finds it without coming here
    return found


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
