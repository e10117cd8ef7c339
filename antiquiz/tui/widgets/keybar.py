"""The footer."""

from textual.binding import Binding
from textual.screen import Screen
from textual.widgets import Footer


class KeyBar(Footer):
    """Textual's Footer is slow to rebuild, so this one waits until its keys have changed."""

    _shown: list[Binding] | None = None

    def bindings_changed(self, screen: Screen[object]) -> None:
        if not screen.is_active or not self.app.app_focus:  # Textual calls again when it is
            return
        shown = [
            active.binding for active in screen.active_bindings.values() if active.binding.show
        ]
        if shown != self._shown:
            self._shown = shown
            super().bindings_changed(screen)
