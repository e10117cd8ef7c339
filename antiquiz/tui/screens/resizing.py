"""Keeps a screen at the size of the window."""

from textual import events
from textual.message_pump import MessagePump


class FollowsTheWindow(MessagePump):
    """Every screen lists this before its Textual base, so that its handler runs first.

    Textual lays a screen out for the size that a Resize names, and then sends the screen that size
    once more. So if two sizes are waiting, the older one can win, or the two take turns for ever.
    """

    def on_resize(self, event: events.Resize) -> None:
        event.size = self.app.size
