"""Keys on their way to a screen: spelt one way, and one at a time.

Textual passes a key from widget to widget, and each widget has a queue of its own. So of two keys
that arrive together, as over a slow link, the second can overtake the first. Here each key waits
until the one before it has had its whole effect.
"""

import asyncio
import unicodedata
from collections.abc import Awaitable, Callable
from contextlib import suppress

from textual import events
from textual.app import App
from textual.message_pump import MessagePump
from textual.widgets import Input

Typed = events.Key | events.Paste

KEYPAD = {
    "decimal": events.Key("full_stop", "."),
    "separator": events.Key("comma", ","),
    "divide": events.Key("slash", "/"),
    "multiply": events.Key("asterisk", "*"),
    "subtract": events.Key("minus", "-"),
    "add": events.Key("plus", "+"),
    "equal": events.Key("equals_sign", "="),
    **{digit: events.Key(digit, digit) for digit in "0123456789"},
}
"""Terminals with the kitty protocol may send these keys by name, with no character."""
QUIT_KEYS = ("ctrl+c", "ctrl+q")
SAME_KEY = {
    **dict(zip("йцукенгшщзфывапролдячсмить", "qwertyuiopasdfghjklzxcvbnm", strict=True)),
    **dict(zip("ςερτυθιοπασδφγηξκλζχψωβνμ", "wertyuiopasdfghjklzxcvbnm", strict=True)),
}
"""The Latin letter on the key of each Russian and Greek one."""
PATIENCE = 2
"""Seconds to wait for a widget. One that is being removed may never answer."""


def shortcut_in_latin(key: events.Key) -> events.Key:
    """With the kitty protocol, Ctrl+C on a Greek layout arrives as Ctrl+ψ."""
    letter = key.key.removeprefix("ctrl+")
    if key.key.startswith("ctrl+") and letter in SAME_KEY:
        return events.Key(f"ctrl+{SAME_KEY[letter]}", None)
    return key


def other_layout(key: events.Key) -> str | None:
    """The name of the keyboard layout that this letter comes from, unless that is a Latin one."""
    letter = key.key.rpartition("+")[2]
    if len(letter) != 1 or not letter.isalpha():
        return None
    script = unicodedata.name(letter, "LATIN").split()[0].title()
    if script == "Latin" or letter < "\u0370":  # all before Greek is found on Latin layouts
        return None
    return "Russian or another Cyrillic layout" if script == "Cyrillic" else script


def respelt(key: events.Key, typing: bool) -> events.Key:
    """A keypad's key as the sign on it. Unless the user is `typing` text, P as p."""
    if key.key in KEYPAD and not key.is_printable:
        return KEYPAD[key.key].copy()
    letter = key.key.removeprefix("shift+")
    if not typing and len(letter) == 1 and letter.isalpha():
        return events.Key(letter.lower(), letter.lower())
    return key


class KeyQueue:
    """`deliver` hands a key to Textual."""

    def __init__(self, app: App[None], deliver: Callable[[Typed], Awaitable[None]]) -> None:
        self.app = app
        self.deliver = deliver
        self.unfinished = 0
        """How many keys have not yet had their effect."""
        self._waiting: asyncio.Queue[Typed] = asyncio.Queue()
        self._open = asyncio.Event()
        self._open.set()

    def put(self, typed: Typed) -> None:
        if _is_escape(typed):  # nobody should have to wait for slow work in order to leave it
            self.release()
        self.unfinished += 1
        self._waiting.put_nowait(typed)

    def hold(self) -> None:
        """Keep keys back while a screen waits for slow work. Esc still gets through."""
        self._open.clear()

    def release(self) -> None:
        self._open.set()

    async def run(self) -> None:
        await self._settle()
        while True:
            typed = await self._waiting.get()
            if not _is_escape(typed) and not self._open.is_set():
                await self._open.wait()
                await self._settle()
            if isinstance(typed, events.Key):
                typed = respelt(typed, typing=isinstance(self.app.focused, Input))
            self.app.call_later(self.deliver, typed)
            await _caught_up(self.app)
            await self._follow_from_the_focus()
            await self._settle()
            self.unfinished -= 1

    async def _follow_from_the_focus(self) -> None:
        """A key goes from the app to the widget in focus, and up through its parents again."""
        start = self.app.focused or self.app.screen
        for node in start.ancestors_with_self:
            await _caught_up(node)

    async def _settle(self) -> None:
        """Wait for what the key has set off: a message such as "submitted", or a new screen."""
        screen = None
        while screen is not self.app.screen:
            screen = self.app.screen
            await self._follow_from_the_focus()


def _is_escape(typed: Typed) -> bool:
    return isinstance(typed, events.Key) and typed.key == "escape"


async def _caught_up(node: MessagePump) -> None:
    """Wait until this widget has dealt with every message that it has now."""
    reached = asyncio.Event()
    if node.call_later(reached.set):
        with suppress(TimeoutError):
            await asyncio.wait_for(reached.wait(), PATIENCE)
