"""A hardware job in the app: the offer is a dialog, and the wait a line on every screen."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from ...devices.dialog import Offer
from ...devices.ibm.errors import NoAccount
from ...devices.ibm.live import NotSent
from ...errors import AntiquizError
from ...play.session import Session
from .dialogs import Menu
from .page import Page

T = TypeVar("T")


class Job:
    """Its `agree`, `status` and `note` are called from the thread that does the work."""

    def __init__(self, page: Page, session: Session) -> None:
        self.page = page
        self.app = page.shell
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
        menu = (
            "Send this job to IBM?",
            "\n".join(offer.lines),
            {"n": "No, send nothing", "y": "Yes, send it"},
        )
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
        def chosen(key: str | None) -> None:
            if key == "m":
                self.session.switch_backend(self.session.backend_named("manila"))
                self.page.update()

        if isinstance(error, NotSent):
            self.page.refusal = str(error)
        else:
            options = {"o": "OK"}
            if isinstance(error, NoAccount):
                options["m"] = "Play on the Manila model, a simulation"
            self.app.clear_notifications()  # they would cover it, and are printed on leaving
            self.app.push_screen(Menu("No shots from IBM", str(error), options), chosen)
        self._end()
