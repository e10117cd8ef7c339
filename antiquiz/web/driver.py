"""The app's end of the terminal in a web page, where there are no threads and no signals."""

import asyncio
from collections.abc import Callable
from typing import Any, ClassVar, NoReturn, Protocol

from textual import events
from textual._xterm_parser import XTermParser
from textual.binding import Binding
from textual.driver import Driver
from textual.geometry import Size

from ..tui.app import Antiquiz

# A screen of its own, no cursor, and reports of the mouse and of pastes.
APPLICATION_MODE = "\x1b[?1049h\x1b[?25l\x1b[?1003h\x1b[?1006h\x1b[?2004h"
ESCAPE = "\x1b"
BROWSERS_KEYS = ("ctrl+c", "ctrl+n", "ctrl+p", "ctrl+q", "ctrl+r", "ctrl+t")
"""The browser keeps these for itself. terminal.js sends them when Alt is held instead."""
SECONDS_TO_PAINT = 0.05


class WebPage(Protocol):
    """The JavaScript side, from worker.js. A message has a kind, and any details."""

    query: str
    plain: bool

    def send(self, kind: str, *details: object) -> None: ...

    def listen(self, kind: str, listener: Callable[..., object]) -> None: ...


class PageDriver(Driver):
    """Passes what the app draws to xterm.js, and feeds keys, the mouse and the size back."""

    def __init__(self, app: "AppInPage", **options: Any) -> None:
        super().__init__(app, **options)
        self._page = app.web_page
        self._parser = XTermParser()

    def write(self, data: str) -> None:
        self._page.send("write", data)

    def start_application_mode(self) -> None:
        self._page.listen("input", self._read)
        self._page.listen("size", self._resize)
        self.write(APPLICATION_MODE)
        if self._size:
            self._resize(*self._size)
        self._page.send("measure")  # a notice may have taken some rows while the app started

    def disable_input(self) -> None:
        self._page.listen("input", lambda text: None)

    def stop_application_mode(self) -> None:
        """The page puts the terminal away, so there is nothing to restore."""

    def _read(self, text: str) -> None:
        if text == ESCAPE:  # sequences arrive whole, so this is not the start of one
            self.process_message(events.Key("escape", ESCAPE))
            return
        for message in self._parser.feed(text):
            self.process_message(message)

    def _resize(self, columns: int, rows: int) -> None:
        size = Size(columns, rows)
        self.process_message(events.Resize(size, size))


class Ready(BaseException):
    """Carries the app out of the command that made it, to where it can be awaited."""

    def __init__(self, app: "AppInPage") -> None:
        self.app = app


class AppInPage(Antiquiz):
    CSS_PATH = "../tui/app.tcss"
    web_page: ClassVar[WebPage]

    def run(self, **options: Any) -> NoReturn:
        """Not every browser lets a call wait until the app has ended."""
        raise Ready(self)

    def get_driver_class(self) -> type[Driver]:
        return PageDriver

    def _open_first_screen(self) -> None:
        super()._open_first_screen()
        self.call_after_refresh(lambda: self.web_page.send("opened"))

    def start_work(self, work: Callable[[], None]) -> None:
        """With no thread, the work holds up the app. So the screen first says that it is busy."""
        loop = asyncio.get_running_loop()
        self.call_after_refresh(lambda: loop.call_later(SECONDS_TO_PAINT, work))

    def get_key_display(self, binding: Binding) -> str:
        if binding.key in BROWSERS_KEYS:
            return binding.key.replace("ctrl", "alt")
        return super().get_key_display(binding)

    def on_resize(self) -> None:
        """A window that shrinks and at once grows back has lost cells, unknown to Textual."""
        self.refresh()

    async def on_event(self, event: events.Event) -> None:
        """A finger both drags and scrolls. While it holds a dial, the text must stay still."""
        scrolls = isinstance(event, events.MouseScrollUp | events.MouseScrollDown)
        if not (scrolls and self.mouse_captured):
            await super().on_event(event)
