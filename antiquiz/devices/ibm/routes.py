"""The two ways to the live path. A remedy must be worded for the one that the user took."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Route:
    next_try: str
    """What the user does to try again, as the subject of a sentence."""
    other_device: str
    other_instance: str

    @property
    def recorded(self) -> str:
        return f"The job is recorded: {self.next_try} collects it and sends nothing new."


COMMAND_LINE = Route(
    next_try="the next start with --hardware",
    other_device="pick another with --device",
    other_instance="name another with --instance",
)
"""Our commands and the app, which sign in by themselves."""

PYTHON = Route(
    next_try="the same call again",
    other_device="pass another device",
    other_instance="pass a device of another instance",
)
"""A program that passes a device from a service of its own."""
