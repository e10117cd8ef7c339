"""What becomes of the files that a learner saves, and how to say so."""

import os
import sys
from pathlib import Path

from .shell import quoted


class Keeper:
    """On a computer they stay where they were written. A browser has a Keeper of its own."""

    current: "Keeper"
    to_go_on = "Run the same command"
    """How to come back to a quiz."""
    to_name_a_game = "Like games/mine.toml."

    def keep(self, path: Path) -> None:
        """Called when this file has been written."""

    def place(self, path: Path) -> str:
        """Where the learner finds it."""
        return str(path)

    def python(self) -> str:
        """Where and how to run a saved program. It needs our own Python, which has Qiskit."""
        return f"in that folder with: {quoted(sys.executable, windows=os.name == 'nt')}"


Keeper.current = Keeper()
