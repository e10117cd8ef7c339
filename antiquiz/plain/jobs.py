"""A hardware job from the command line."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..devices.backends import Backend
from ..devices.dialog import Offer
from ..devices.ibm.errors import NoAccount
from ..devices.ibm.live import RECORDED, LiveDevice
from ..errors import InputError
from .terminal import STATUS, confirm, warn


class TerminalDialog:
    """Asks whether to send a job, and shows how it is getting on.

    Where there is no terminal to ask on, `yes` agrees to any job on a free plan.
    """

    def __init__(self, yes: bool = False) -> None:
        self.yes = yes
        self.note = warn
        self.status: Callable[[str], None] = STATUS

    def agree(self, offer: Offer) -> bool:
        warn("\n".join(offer.lines))
        if sys.stdin.isatty():
            return confirm("Send this job to IBM?")
        if self.yes and offer.free:
            return True
        raise InputError(
            "Nothing was sent: there is no terminal to ask on. Add --yes to agree beforehand."
        )


@contextmanager
def waiting(backend: Backend) -> Iterator[None]:
    """Put this around a call that may order a job.

    It tells a user without an account what to do, and after Ctrl-C it offers to cancel the job.
    """
    try:
        yield
    except KeyboardInterrupt:
        if backend.live and backend.live.waiting:
            _offer_to_cancel(backend.live)
        raise
    except NoAccount as error:
        remedy = "Without an account, use --backend manila: a model of the paper's device."
        raise NoAccount(f"{error} {remedy}") from None


def _offer_to_cancel(device: LiveDevice) -> None:
    if confirm("\nCancel the job at IBM too?") and device.cancel():
        warn("The job is cancelled.")
    else:
        warn(RECORDED)
