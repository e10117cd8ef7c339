"""From the options that commands share to a game, a seed and a supply of shots."""

import os
import re
from argparse import Namespace
from pathlib import Path

from ..arrays import alike
from ..core.game import Game
from ..core.paper import paper_game
from ..devices.backends import Backend, Simulator
from ..devices.deck import Deck
from ..devices.deckfile import LARGEST, read_deck
from ..devices.manila import retirement_note
from ..errors import InputError, located
from ..formats.files import read_bytes, require_writable
from ..formats.gamefile import load_game
from ..formats.numbers.typed import parse_angle, parse_count, radians_note
from ..play.choice import choice_for
from ..play.dealing import new_seed
from ..play.session import Session
from .terminal import STATUS

MARKS = {
    "deck": b"antiquiz deck",
    "table": b"theta_deg",
    "figure": b"data-antiquiz",
    "gradebook": b"Out of",
}
"""How a file that an earlier run wrote is known."""


def remarks(arguments: Namespace) -> list[str]:
    """What the user should know about how the options were taken."""
    notes = [radians_note(arguments.theta or ""), retirement_note(arguments.backend or "")]
    return [note for note in notes if note]


def seed_of(arguments: Namespace) -> int:
    return (
        new_seed() if arguments.seed is None else parse_count(arguments.seed, "--seed", 0, 10**15)
    )


def game_of(arguments: Namespace, deck: Deck | None = None) -> Game:
    """A deck brings its own θ, unless another is asked for."""
    if arguments.game is not None:
        if arguments.theta is not None:
            raise InputError(
                "--theta belongs to the paper's game. Leave out either it or the game."
            )
        k = None if arguments.exclude is None else parse_count(arguments.exclude, "k", 0, 31)
        return load_game(arguments.game, exclude=k)
    theta = (
        parse_angle(arguments.theta)
        if arguments.theta is not None
        else (deck and deck.stacks[-1].theta) or 90
    )
    return paper_game(
        theta, 1 if arguments.exclude is None else parse_count(arguments.exclude, "k", 0, 3)
    )


def backend_of(arguments: Namespace, seed: int) -> Backend:
    chosen = [
        f"--{name}"
        for name in ("backend", "hardware", "deck")
        if getattr(arguments, name) is not None
    ]
    if len(chosen) > 1:
        raise InputError(f"{' and '.join(chosen)} each say where the shots come from. Keep one.")
    for name in ("device", "instance"):
        if getattr(arguments, name) is not None and not arguments.hardware:
            raise InputError(
                f"--{name} is for live rounds. Add --hardware, or use --backend for a model."
            )
    qubit = (
        None
        if arguments.qubit is None
        else parse_count(
            arguments.qubit, "--qubit", 0, 4 if "manila" in (arguments.backend or "") else 9999
        )
    )
    if arguments.hardware:
        from ..devices.ibm.live import LiveDevice

        return Backend(
            live=LiveDevice(arguments.device, arguments.instance, qubit, bool(arguments.yes))
        )
    if arguments.deck is None:
        return Simulator(
            "simulator" if arguments.backend is None else arguments.backend, seed, qubit
        ).checked()
    if qubit is not None:
        raise InputError("A deck was measured on its own qubit. Leave out --qubit.")
    return Backend(read_deck(Path(arguments.deck).expanduser()))


def session_of(arguments: Namespace) -> Session:
    backend = backend_of(arguments, seed := seed_of(arguments))
    game = game_of(arguments, deck := next(iter(backend.decks), None))
    session = Session(choice_for(game, STATUS.if_slow), backend, seed)
    if deck and not any(alike(stack.states, game.states) for stack in deck.stacks):
        raise InputError(
            f"{session.why_no_shots} Name the game or the --theta that it was made for."
        )
    return session


def target(name: str | None, kind: str, *others: str | Path | None) -> Path | None:
    """A file to write, checked before the work begins. It may replace one of its kind, but none of `others`."""
    if name is None:
        return None
    path = Path(name).expanduser()
    if any(other and os.path.realpath(other) == os.path.realpath(path) for other in others):
        raise InputError(
            f"{path} is one of this command's other files, and would be lost. Choose another name."
        )
    if path.suffix.lower() in (".png", ".jpg", ".pdf", ".xlsx", ".xls", ".ods"):
        raise InputError(
            f"A {kind} cannot be written as {path.suffix}. Give it the ending that the option names."
        )
    require_writable(path)
    if path.is_file() and path.stat().st_size:
        with located(str(path)):
            old = read_bytes(path, LARGEST).replace(b"\0", b"")
        if MARKS[kind] not in old:
            raise InputError(
                f"{path} is not a {kind} of ours, and would be lost. Choose another name, or delete it."
            )
        if kind == "deck" and not re.search(rb'"hardware":\s*false', old):
            raise InputError(
                f"{path} holds shots from hardware, which would be lost. Choose another name."
            )
    return path
