"""How every view colours a measurement, and writes a hint, an angle or a Bloch vector."""

from collections.abc import Iterable

from ..core.game import Game
from ..core.measurement import Kind
from ..render.phrases import rounded

TONES: dict[str, str] = {Kind.STANDARD: "blue", Kind.ANTICIPATIVE: "yellow", Kind.OWN: "magenta"}


def hint_label(game: Game, s: int) -> str:
    """A hint that only rules answers out is named after them, so it needs a "not"."""
    name = game.hints[s].name
    if game.exclude:
        return f"not {name}"
    return name


def angle_text(degrees: float) -> str:
    """To a tenth of a degree, such as 30° or 26.6°."""
    return f"{rounded(degrees, 1):g}°"


def coordinates(vector: Iterable[float]) -> str:
    parts = [f"{rounded(value, 3):.3f}" for value in vector]
    return "(" + ", ".join(parts) + ")"
