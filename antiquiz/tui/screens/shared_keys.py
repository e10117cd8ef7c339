"""Keys that more than one kind of screen has."""

from textual.binding import Binding

TURN = Binding.Group("turn", compact=True)
MOVES = [
    Binding("pageup", "move(-1)", show=False, priority=True, tooltip="Back one step"),
    Binding("pagedown", "move(1)", "skip", priority=True, tooltip="Skip this step"),
]
