"""How a backend talks to the user during a job. The app and the terminal each supply a dialog."""

from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True)
class Offer:
    """What the user is told about a job before they agree to it."""

    lines: tuple[str, ...]
    free: bool
    """Whether the job costs no money."""


class JobDialog(Protocol):
    def agree(self, offer: Offer) -> bool:
        """Show the offer, and ask whether to send the job."""

    def status(self, text: str) -> None:
        """Show a line that the next one replaces."""

    def note(self, text: str) -> None:
        """Show a line that stays."""
