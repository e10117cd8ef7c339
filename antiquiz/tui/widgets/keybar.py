"""The footer."""

from textual.binding import Binding
from textual.screen import Screen
from textual.widgets import Footer

PALETTE_WIDTH = len("^p palette  ")


class KeyBar(Footer):
    """Textual's Footer is slow to rebuild, so this one waits until its keys have changed."""

    _shown: tuple[list[Binding], bool] | None = None

    def bindings_changed(self, screen: Screen[object]) -> None:
        if not screen.is_active or not self.app.app_focus:  # Textual calls again when it is
            return
        keys = [active.binding for active in screen.active_bindings.values() if active.binding.show]
        has_room = self._width_of(keys) + PALETTE_WIDTH <= self.app.size.width
        if (keys, has_room) != self._shown:
            self._shown = (keys, has_room)
            self.show_command_palette = has_room
            super().bindings_changed(screen)

    def _width_of(self, keys: list[Binding]) -> int:
        """Each action shows its first key, and each group of them has one description."""
        first_keys: dict[str, Binding] = {}
        for key in keys:
            first_keys.setdefault(key.action, key)
        names = [self.app.get_key_display(key) for key in first_keys.values()]
        labels = {(key.group or key).description for key in first_keys.values()}
        return sum(len(name) + 1 for name in names) + sum(len(label) + 2 for label in labels)
