"""Where the shots come from: the menu of backends, and a job on hardware.

A job's offer is a dialog, and the wait for it is a line on every screen.
"""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TypeVar

from ...devices.backends import Backend
from ...devices.dialog import Offer
from ...devices.ibm.errors import NoAccount
from ...devices.ibm.live import NotSent
from ...devices.manila import retirement_note
from ...devices.worker import HARDWARE, SNAPSHOTS, installed
from ...errors import AntiquizError
from ...play.session import Freedom, Session
from .dialogs import Entry, Menu, Typing
from .page import Page

T = TypeVar("T")

BACKENDS = {
    "simulator": "Simulator, with no noise",
    "manila": "Model of ibmq_manila, from the paper's calibration",
    "fake_manila": "Model of ibmq_manila, from IBM's later snapshot",
    "other": "Model of another IBM device…",
    "hardware": "Live IBM hardware (needs an account; asks before sending)",
    "deck": "The deck that you started with",
}
NEEDS = {"fake_manila": SNAPSHOTS, "other": SNAPSHOTS, "hardware": HARDWARE}
"""Without these modules, a backend is not offered."""


def choose_backend(page: Page, session: Session) -> None:
    session.require(Freedom.BACKEND)
    if page.app.job:
        raise AntiquizError("A job is under way. Wait for it, or cancel it with Ctrl+X.")
    names = [name for name in BACKENDS if installed(NEEDS.get(name, ()))]
    if "deck" not in session.kept_backends:
        names.remove("deck")

    def load(name: str) -> None:
        def switch(backend: Backend) -> None:
            session.switch_backend(backend)
            note = retirement_note(name)
            if note:
                page.notify(note, markup=False)

        page.wait_for("Loading the backend…", lambda: session.backend_named(name), switch)

    def ask_for_name() -> None:
        page.app.push_screen(Typing("Which of IBM's snapshots?", "Like fake_torino.", load))

    entries = {}
    for number, name in enumerate(names, 1):
        do = ask_for_name if name == "other" else partial(load, name)
        entries[str(number)] = Entry(BACKENDS[name], do)
    page.menu("Where shall the shots come from?", "A change starts a new match.", entries)


class Job:
    """Its `agree`, `status` and `note` are called from the thread that does the work."""

    def __init__(self, page: Page, session: Session) -> None:
        self.page = page
        self.app = page.app
        self.session = session

    def start(self, work: Callable[["Job"], T], done: Callable[[T], object]) -> None:
        if self.app.job:
            raise AntiquizError(
                "A job is under way already. Look around meanwhile, or cancel it with Ctrl+X."
            )

        def finish(result: T) -> None:
            done(result)
            self._end()

        self.app.job = self.session.backend.live
        self.app.background(lambda: work(self), finish, self._failed)

    def agree(self, offer: Offer) -> bool:
        answer: Future[str | None] = Future()
        entries = {"n": Entry("No, send nothing"), "y": Entry("Yes, send it")}
        menu = ("Send this job to IBM?", "\n".join(offer.lines), entries)
        self.app.later(lambda: self.app.push_screen(Menu(*menu), answer.set_result))
        return answer.result() == "y"

    def status(self, text: str) -> None:
        self.app.later(lambda: self._show(text))

    def note(self, text: str) -> None:
        self.app.later(lambda: self.app.note(text))

    def _show(self, status: str) -> None:
        self.app.job_status = status
        for screen in self.app.screen_stack[-2:]:
            if isinstance(screen, Page):
                screen.update()

    def _end(self) -> None:
        self.app.job = None
        self._show("")

    def _failed(self, error: AntiquizError) -> None:
        def play_on_manila() -> None:
            self.session.switch_backend(self.session.backend_named("manila"))

        if isinstance(error, NotSent):
            self.page.refusal = str(error)
        else:
            entries = {"o": Entry("OK")}
            if isinstance(error, NoAccount):
                entries["m"] = Entry("Play on the Manila model, a simulation", play_on_manila)
            self.app.clear_notifications()  # they would cover it, and are printed on leaving
            self.page.menu("No shots from IBM", str(error), entries)
        self._end()
