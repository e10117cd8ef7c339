"""Runs a command in a web page's worker: the page stands in for the terminal and the streams."""

import asyncio
import gc
import io
import json
import sys

from ..cli.commands import launch
from ..cli.main import main
from ..course.drawings import DRAWN_BEFOREHAND
from ..errors import AntiquizError
from ..files.folders import data_folder
from ..plain.terminal import warn
from .driver import AppInPage, Ready, WebPage
from .links import SITE, command_for


class Output(io.TextIOBase):
    """What is printed shows as the page's own text, which a screen reader can follow."""

    encoding = "utf-8"

    def __init__(self, page: WebPage) -> None:
        self._page = page

    def write(self, text: str) -> int:
        self._page.send("print", text)
        return len(text)


class Keyboard(io.TextIOBase):
    """The lines that are typed into the page in plain mode."""

    def __init__(self, page: WebPage) -> None:
        self._page = page
        self._lines: asyncio.Queue[str] = asyncio.Queue()
        page.listen("line", self._lines.put_nowait)

    def isatty(self) -> bool:
        return True

    def readline(self, size: int = -1) -> str:  # type: ignore[override]
        self._page.send("ask")
        return asyncio.run(self._lines.get())  # Pyodide suspends Python until the line comes


async def run(page: WebPage) -> None:
    """Run the command that the page's address means, and tell the page when it has ended."""
    gc.set_threshold(300_000)  # as in cli.main.start, for a quicker first frame
    sys.stdin = Keyboard(page)
    sys.stdout = sys.stderr = Output(page)
    AppInPage.web_page = page
    DRAWN_BEFOREHAND.update(json.loads((SITE / "circuits.json").read_bytes()))
    launch.app_class = lambda notes: AppInPage

    try:
        code = main(_command(page))
    except Ready as ready:
        code = await _show(ready.app, page)
    except AntiquizError as error:  # the link names nothing that this site has
        warn(str(error))
        code = error.exit_code
    except SystemExit as stop:  # after a usage error
        code = int(stop.code or 0)
    page.send("ended", code)


def _command(page: WebPage) -> list[str]:
    command = command_for(page.query)
    if not page.plain:
        return command
    if not command or command[0].startswith("-"):  # plain mode has no home screen
        command = ["learn", *command]
    return [command[0], "--plain", *command[1:]]


async def _show(app: AppInPage, page: WebPage) -> int:
    """Run the app to its end, and give its exit code."""
    size: asyncio.Queue[tuple[int, int]] = asyncio.Queue()
    page.listen("size", lambda columns, rows: size.put_nowait((columns, rows)))
    page.send("opening")
    await app.run_async(size=await size.get())

    for note in app.notes:
        warn(note)
    log = data_folder() / "errors.log"
    if app.return_code and log.exists():  # nobody could open it from outside the page
        warn(log.read_text(encoding="utf-8"))
    return app.return_code or 0
