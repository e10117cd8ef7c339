"""Runs a command in a web page's worker: the page stands in for the terminal and the streams."""

import asyncio
import gc
import io
import json
import sys
from pathlib import Path

from ..cli.arguments import parse
from ..cli.commands import launch
from ..cli.main import run_command
from ..course.drawings import DRAWINGS
from ..errors import AntiquizError
from ..files.folders import data_folder
from ..plain.terminal import warn
from .driver import AppInPage, Ready, WebPage
from .keeping import PageKeeper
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
    DRAWINGS.update(json.loads((SITE / "circuits.json").read_bytes()))
    launch.app_class = lambda notes: AppInPage

    keeper = PageKeeper(page)
    await keeper.start()

    try:
        code = await _follow(page.query, page, keeper)
    except AntiquizError as error:
        keeper.tell(f"This link cannot be opened. {error}")
        code = await _follow("", page, keeper)
    page.send("ended", code)


async def _follow(query: str, page: WebPage, keeper: PageKeeper) -> int:
    """Run what a link means to its end, and give the exit code."""
    command = command_for(query)
    arguments = parse(command)
    code = 0
    try:
        if page.plain:  # it has no home screen
            name, *rest = command if arguments.command else ["learn", *command]
            code = run_command([name, "--plain", *rest])
        elif arguments.command:
            run_command(command)
        else:  # the command line would start a match if the site has a deck
            launch.open_home(arguments)
    except Ready as ready:
        keeper.app = ready.app
        code = await _show(ready.app, page)
        keeper.app = None
    if arguments.command == "quiz":
        keeper.hand_in(Path(arguments.out))
    return code


async def _show(app: AppInPage, page: WebPage) -> int:
    """Run the app to its end, and give its exit code."""
    size: asyncio.Queue[tuple[int, int]] = asyncio.Queue()
    page.listen("size", lambda columns, rows: size.put_nowait((columns, rows)))
    page.send("measure")
    await app.run_async(size=await size.get())

    for note in app.notes:
        warn(note)
    log = data_folder() / "errors.log"
    if app.return_code and log.exists():  # nobody could open it from outside the page
        warn(log.read_text(encoding="utf-8"))
    return app.return_code or 0
