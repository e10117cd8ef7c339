"""The methods that public classes get from the layers above their own.

core/ knows nothing of files or of HTML. So `Game.save` is attached here, and so is `_repr_html_`,
which a notebook calls to show an object. This file is loaded before any public name is handed out.
"""

from collections.abc import Callable
from typing import Any

from ..core.game import Game
from ..core.measurement import Measurement
from ..formats.gamewriter import save_game
from ..play.autoplay import Run
from ..solver.solution import Solution


def _shown_by(function: str) -> Callable[[Any], str]:
    """A `_repr_html_` method that calls this function of views/notebook.py."""

    def as_html(shown: Any) -> str:
        from ..views import notebook  # imported here to save start-up time

        return str(getattr(notebook, function)(shown))

    return as_html


METHODS = [
    (Game, "save", save_game),
    (Game, "_repr_html_", _shown_by("game_html")),
    (Measurement, "_repr_html_", _shown_by("measurement_html")),
    (Solution, "_repr_html_", _shown_by("solution_html")),
    (Run, "_repr_html_", _shown_by("run_html")),
]

for public_class, name, method in METHODS:
    setattr(public_class, name, method)
