"""Python's files end with the tab. So the page stores the data folder, and downloads the rest.

keeping.js is the other half.
"""

import asyncio
import json
from base64 import b64decode, b64encode
from pathlib import Path

from ..errors import AntiquizError, located
from ..files.folders import data_folder
from ..files.gamefile import load_game
from ..files.keeper import Keeper
from ..files.records import Store
from ..tui.app import Antiquiz
from ..tui.screens.page import Page
from .backup import backup, load_backup
from .driver import WebPage


class PageKeeper(Keeper):
    to_go_on = "Open the same link in this browser"
    to_name_a_game = "One from this visit, like mine.toml. For another, use “Open a file” below."

    def __init__(self, page: WebPage) -> None:
        self._page = page
        self._restored = asyncio.Event()
        self.app: Antiquiz | None = None

    async def start(self) -> None:
        """Take over from the usual Keeper, and bring back what the page has stored."""
        Keeper.current = self
        self._page.listen("stored", self._restore)
        self._page.listen("save", lambda: self._download("antiquiz-progress.zip", backup()))
        self._page.listen("open", self._open)
        self._page.send("restore")
        await self._restored.wait()

    def tell(self, words: str) -> None:
        self._page.send("notice", words)

    # Out of Python

    def keep(self, path: Path) -> None:
        if path.is_relative_to(data_folder()):
            name = path.relative_to(data_folder()).as_posix()
            self._page.send("store", name, path.read_text("utf-8", "replace"))
        else:
            self._download(path.name, path.read_bytes())

    def place(self, path: Path) -> str:
        if path.is_relative_to(data_folder()):  # of those, only a hand-in is asked about
            return f"this browser. When you finish or quit, they are downloaded as {path.name}"
        return f"{path.name} in your downloads"

    def python(self) -> str:
        return "on a computer that has antiquiz installed, with: python"

    def hand_in(self, path: Path) -> None:
        """Called when a quiz has ended. A download for each answer would be too many."""
        if path.exists():
            self._download(path.name, path.read_bytes())
            self.tell(f"{path.name} is in your downloads. That is the file to hand in.")

    def _download(self, name: str, data: bytes) -> None:
        self._page.send("download", name, b64encode(data).decode())

    # Into Python

    def _restore(self, texts_by_name: str) -> None:
        """From an earlier visit or another tab. `Store` then merges, as between two programs."""
        for name, text in json.loads(texts_by_name).items():
            path = data_folder() / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")
        self._restored.set()
        self._show_changes()

    def _open(self, name: str, encoded: str) -> None:
        """A file that the learner has picked: a game, or saved progress."""
        try:
            if name.lower().endswith(".toml"):
                Path(name).write_bytes(b64decode(encoded))
                self._play(name)
                return
            with located(name):
                kinds = load_backup(b64decode(encoded), self.tell)
            self._show_changes()
            self.tell(f"Loaded, and added to what was here: {', '.join(kinds) or 'nothing new'}.")
        except AntiquizError as error:
            self.tell(str(error))

    def _play(self, name: str) -> None:
        # The first frame of the home screen needs none of these.
        from ..devices.backends import Simulator
        from ..play.choice import choice_for
        from ..play.round import new_seed
        from ..play.session import Session
        from ..tui.screens.play import PlayScreen
        from ..views.solution import named_by_meaning

        game = load_game(name)
        app = self.app
        if app is None:
            self.tell(f"{name} is ready. In a match in plain text, type: game {name}")
            return
        seed = new_seed()
        session = Session(named_by_meaning(choice_for(game)), Simulator("simulator", seed), seed)
        app.later(lambda: app.push_screen(PlayScreen(session)))
        self.tell(f"{name} is open, on the simulator. The lab takes it too: press o there, then f.")

    def _show_changes(self) -> None:
        Store.catch_up()
        for screen in self.app.screen_stack if self.app else []:
            if isinstance(screen, Page):
                screen.call_later(screen.update)
