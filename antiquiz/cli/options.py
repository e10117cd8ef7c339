"""From the options that commands share to a game, a seed and a backend."""

from argparse import Namespace
from pathlib import Path

from ..arrays import alike
from ..checks.inputs import MAX_ANSWERS
from ..core.game import Game
from ..core.paper import LARGEST_K, paper_game
from ..devices.backends import Backend, Simulator
from ..devices.deck import Deck
from ..devices.deckfile import read_deck
from ..devices.manila import retirement_note
from ..errors import InputError
from ..formats.gamefile import load_game
from ..formats.numbers.typed import parse_angle, parse_count, radians_note
from ..play.choice import choice_for
from ..play.dealing import new_seed
from ..play.session import Session
from .terminal import STATUS

DEFAULT_THETA = 90
DEFAULT_K = 1
LARGEST_SEED = 10**15
LAST_MANILA_QUBIT = 4
LAST_QUBIT = 9999
"""For any other device, whose size is known only once it has been loaded."""


def remarks(arguments: Namespace) -> list[str]:
    """What the user should know about how the options were taken."""
    notes = [radians_note(arguments.theta or ""), retirement_note(arguments.backend or "")]
    return [note for note in notes if note]


def session_of(arguments: Namespace) -> Session:
    seed = seed_of(arguments)
    backend = backend_of(arguments, seed)
    deck = backend.decks[0] if backend.decks else None
    game = game_of(arguments, deck)
    session = Session(choice_for(game, STATUS.if_slow), backend, seed)
    if deck and not any(alike(stack.states, game.states) for stack in deck.stacks):
        remedy = "Name the game or the --theta that it was made for."
        raise InputError(f"{session.why_no_shots} {remedy}")
    return session


def seed_of(arguments: Namespace) -> int:
    if arguments.seed is None:
        return new_seed()
    return parse_count(arguments.seed, "--seed", 0, LARGEST_SEED)


def game_of(arguments: Namespace, deck: Deck | None = None) -> Game:
    """The game that was named, or else the paper's."""
    if arguments.game is not None:
        return _named_game(arguments)
    theta = _theta(arguments, deck)
    k = DEFAULT_K
    if arguments.exclude is not None:
        k = parse_count(arguments.exclude, "k", 0, LARGEST_K)
    return paper_game(theta, k)


def _named_game(arguments: Namespace) -> Game:
    if arguments.theta is not None:
        raise InputError("--theta belongs to the paper's game. Leave out either it or the game.")
    if arguments.exclude is None:
        return load_game(arguments.game)
    k = parse_count(arguments.exclude, "k", 0, MAX_ANSWERS - 1)
    return load_game(arguments.game, exclude=k)


def _theta(arguments: Namespace, deck: Deck | None) -> float:
    """A deck of the paper's game brings its own θ, unless another is asked for."""
    if arguments.theta is not None:
        return parse_angle(arguments.theta)
    if deck and deck.stacks[-1].theta:
        return deck.stacks[-1].theta
    return DEFAULT_THETA


def backend_of(arguments: Namespace, seed: int) -> Backend:
    _require_one_source(arguments)
    qubit = _qubit(arguments)
    if arguments.hardware:
        from ..devices.ibm.live import LiveDevice  # imported here to save start-up time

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


def _qubit(arguments: Namespace) -> int | None:
    if arguments.qubit is None:
        return None
    last = LAST_QUBIT
    if arguments.backend and "manila" in arguments.backend:
        last = LAST_MANILA_QUBIT
    return parse_count(arguments.qubit, "--qubit", 0, last)
