"""A hardware job from the command line."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..devices.backends import Backend
from ..devices.ibm.errors import NoAccount
from ..devices.ibm.live import RECORDED, Offer
from ..errors import InputError
from .terminal import STATUS, confirm, warn


class TerminalDialog:
    """The customer of a hardware job. With `--yes` and no terminal, later jobs of a free plan go ahead too."""

    def __init__(self, yes: bool = False) -> None:
        self.yes, self.note = yes, warn
        self.status: Callable[[str], None] = STATUS

    def agree(self, offer: Offer) -> bool:
        warn("\n".join(offer.lines))
        if sys.stdin.isatty():
            return confirm("Send this job to IBM?")
        if not (self.yes and offer.free):
            raise InputError(
                "Nothing was sent: there is no terminal to ask on. Add --yes to agree beforehand."
            )
        return True


@contextmanager
def waiting(backend: Backend) -> Iterator[None]:
    """Around a call that may order a job: say what to do without an account, and what Ctrl-C leaves behind."""
    try:
        yield
    except NoAccount as error:
        raise NoAccount(
            f"{error} Without an account, use --backend manila: a model of the paper's device."
        ) from None
    except KeyboardInterrupt:
        if backend.live and backend.live.waiting:
            cancelled = confirm("\nCancel the job at IBM too?") and backend.live.cancel()
            warn("The job is cancelled." if cancelled else RECORDED)
        raise
