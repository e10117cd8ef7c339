"""From the options that commands share to a game, a seed and a backend."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from ..core.arrays import alike
from ..core.game import Game
from ..core.inputs import MAX_ANSWERS
from ..core.paper import LARGEST_K, PaperGame, paper_game
from ..devices.backends import Backend, Simulator
from ..devices.deck import Deck
from ..devices.deckfile import read_deck
from ..devices.ibm.live import LiveDevice
from ..devices.manila import retirement_note
from ..errors import InputError, located
from ..files.gamefile import game_from_data, load_game
from ..files.gamewriter import game_to_data
from ..formulas.typed import parse_angle, parse_count, radians_note
from ..plain.terminal import STATUS, warn
from ..play.choice import choice_for
from ..play.round import LARGEST_SEED, new_seed
from ..play.session import Session

T = TypeVar("T")

LAST_MANILA_QUBIT = 4
LAST_QUBIT = 9999
"""For any other device, whose size is known only once it has been loaded."""


def count_of(text: str | None, what: str, low: int, high: int, default: T) -> int | T:
    """The whole number that an option gives, or the default if it was left out."""
    return default if text is None else parse_count(text, what, low, high)


def remark_on(arguments: Namespace, tell: Callable[[str], None] = warn) -> None:
    """Tell what the user should know about how the options were taken."""
    for note in (radians_note(arguments.theta or ""), retirement_note(arguments.backend or "")):
        if note:
            tell(note)


def session_of(arguments: Namespace) -> Session:
    seed = seed_of(arguments)
    backend = backend_of(arguments, seed)
    deck = backend.decks[0] if backend.decks else None
    game = game_of(arguments, deck)
    session = Session(choice_for(game, STATUS.if_slow), backend, seed)
    if deck and not any(alike(stack.states, game.states) for stack in deck.stacks):
        remedy = "Name the game or the --theta that it was made for."
        raise InputError(f"{session.why_no_shots} {remedy}")
    if deck and not session.has_shots:  # a program's job measures only one measurement
        session.choose(session.choice.playable_from(deck))
    return session


def seed_of(arguments: Namespace) -> int:
    return count_of(arguments.seed, "--seed", 0, LARGEST_SEED, default=new_seed())


def game_of(arguments: Namespace, deck: Deck | None = None) -> Game:
    """The game that was named, or else the deck's, or else the paper's. -k applies to any."""
    if arguments.game is not None:
        if arguments.theta is not None:
            raise InputError(
                "--theta belongs to the paper's game. Leave out either it or the game."
            )
        return load_game(arguments.game, exclude=_k(arguments))

    game = deck.game if deck and deck.game else paper_game()
    if arguments.theta is not None or isinstance(game, PaperGame):
        usual = game if isinstance(game, PaperGame) else paper_game()
        theta = usual.theta if arguments.theta is None else parse_angle(arguments.theta)
        return paper_game(theta, count_of(arguments.exclude, "k", 0, LARGEST_K, default=usual.k))
    k = _k(arguments)
    if k is None:
        return game
    with located(arguments.deck):
        return game_from_data(game_to_data(game), game.name, exclude=k)


def _k(arguments: Namespace) -> int | None:
    return count_of(arguments.exclude, "k", 0, MAX_ANSWERS - 1, default=None)


def backend_of(arguments: Namespace, seed: int) -> Backend:
    _require_one_source(arguments)
    last = LAST_MANILA_QUBIT if "manila" in (arguments.backend or "") else LAST_QUBIT
    qubit = count_of(arguments.qubit, "--qubit", 0, last, default=None)
    if arguments.hardware:
        device = LiveDevice(arguments.device, arguments.instance, qubit, bool(arguments.yes))
        return Backend(live=device)
    if arguments.deck is not None:
        if qubit is not None:
            raise InputError("A deck was measured on its own qubit. Leave out --qubit.")
        return Backend(read_deck(Path(arguments.deck).expanduser()))
    name = "simulator" if arguments.backend is None else arguments.backend
    return Simulator(name, seed, qubit).checked()


def _require_one_source(arguments: Namespace) -> None:
    sources = _given(arguments, "backend", "hardware", "deck")
    if len(sources) > 1:
        flags = " and ".join(sources)
        raise InputError(f"{flags} each say where the shots come from. Keep one.")
    for_hardware = _given(arguments, "device", "instance")
    if for_hardware and not arguments.hardware:
        remedy = "Add --hardware, or use --backend for a model."
        raise InputError(f"{for_hardware[0]} is for live rounds. {remedy}")


def _given(arguments: Namespace, *options: str) -> list[str]:
    return [f"--{name}" for name in options if getattr(arguments, name) is not None]
