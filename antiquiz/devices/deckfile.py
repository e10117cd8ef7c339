"""Decks as JSON files.

A file holds its own states and measurements, so it still plays if the solver picks another optimum.
It also holds its game, so that it can be played with no other file.
"""

import hashlib
import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arrays import Array, alike
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.paper import LARGEST_THETA, PaperGame, paper_game
from ..core.values import label
from ..errors import InputError, located
from ..files.gamefile import game_from_data, load_game, shipped_games
from ..files.gamewriter import game_to_data
from ..files.records import read_record, write_record
from .deck import Deck, Source, Stack

LARGEST_MEGABYTES = 20
"""The size of the largest deck file that is read, in megabytes."""
LARGEST_COUNT = 10**7
"""The most shots that antiquiz runs a circuit for. A larger count is damage."""


def write_deck(path: Path, deck: Deck) -> None:
    write_record(path, "deck", deck_to_json(deck), indent=None)


def read_deck(path: Path) -> Deck:
    with located(str(path)):
        content = read_record(path, "deck", LARGEST_MEGABYTES)
        deck = deck_from_json(content)
    if deck.game is None:
        return replace(deck, game=_recognised_game(deck.stacks[-1]))
    return deck


def _recognised_game(stack: Stack) -> Game | None:
    """For a file that does not hold its game: the paper's, or a shipped one with these states."""
    if stack.theta is not None and 0 < stack.theta <= LARGEST_THETA:
        return paper_game(stack.theta)
    for path in shipped_games().values():
        game = load_game(path)
        if game.name == stack.title and alike(game.states, stack.states):
            return game
    return None


# Writing


def deck_to_json(deck: Deck) -> dict[str, Any]:
    source = asdict(deck.source)
    if not deck.source.without_aer:  # release 0.1.0 would take this key for damage
        del source["without_aer"]
    content: dict[str, Any] = {"source": source, "checksum": _checksum(deck)}
    if isinstance(deck.game, PaperGame):
        content["game"] = {"theta_deg": deck.game.theta, "k": deck.game.k}
    elif deck.game:
        content["game"] = game_to_data(deck.game)
    content["stacks"] = [_stack_to_json(stack) for stack in deck.stacks]
    return content


def _stack_to_json(stack: Stack) -> dict[str, Any]:
    outcomes = [_storable(outcome, "") for outcome in stack.measurement.outcomes]
    if "" in outcomes or len(set(outcomes)) < len(outcomes):
        outcomes = [str(z) for z in range(len(outcomes))]
    return {
        "game": _storable(stack.title, "A game"),
        "theta_deg": stack.theta,
        "states": complex_to_json(stack.states),
        "measurement": _storable(stack.measurement.name, "own"),
        "outcomes": outcomes,
        "effects": complex_to_json(stack.measurement.effects),
        "inputs": stack.inputs.tolist(),
        "weights": stack.weights.tolist(),
        "readings": stack.readings.tolist(),
        "counts": stack.counts.tolist(),
    }


def _storable(name: object, otherwise: str) -> str:
    """A program may name things as it likes, but a file that cannot be read would lose shots."""
    try:
        return label(name)
    except InputError:
        return otherwise


def complex_to_json(matrices: Array) -> Any:
    """Complex matrices as nested lists, with each entry as [real part, imaginary part]."""
    parts = np.stack([matrices.real, matrices.imag], axis=-1)
    return (parts + 0.0).tolist()  # adding zero turns -0.0 into 0.0


def _checksum(deck: Deck) -> str:
    """A digest of the source and the shots. It catches accidents, not forgery."""
    shots = []
    for stack in deck.stacks:
        shots.append([stack.inputs.tolist(), stack.readings.tolist(), stack.counts.tolist()])
    source = deck.source
    covered = [source.backend, source.hardware, source.qubits, source.job, source.date, shots]
    if source.without_aer:
        covered.append("without Aer")
    digest = hashlib.sha256(json.dumps(covered).encode())
    return digest.hexdigest()[:16]


# Reading


def deck_from_json(content: dict[str, Any]) -> Deck:
    """A missing key, a wrong type and a failed check all mean the same to the user."""
    try:
        source = Source(**content["source"])
        source = replace(source, qubits=tuple(content["source"]["qubits"]))  # JSON has only lists
        stacks = tuple(_stack_from_json(entry) for entry in content["stacks"])
        deck = Deck(source, stacks, _game_from_json(content.get("game")))
        _check_deck(deck, content["checksum"])
    except (ValueError, TypeError, LookupError, OverflowError):
        remedy = "Get a fresh copy of the deck."
        raise InputError(f"is damaged: its shots do not check out. {remedy}") from None
    return deck


def _game_from_json(entry: Any) -> Game | None:
    if entry is None:
        return None
    if not isinstance(entry, dict):
        raise TypeError("The game is not a table.")
    if "theta_deg" in entry:
        return paper_game(entry["theta_deg"], entry["k"])
    return game_from_data(entry, "A game", exclude=None)


def _stack_from_json(entry: dict[str, Any]) -> Stack:
    outcomes = tuple(label(outcome) for outcome in entry["outcomes"])
    effects = _complex_from_json(entry["effects"])
    theta = None if entry["theta_deg"] is None else float(entry["theta_deg"])
    stack = Stack(
        title=label(entry["game"]),
        theta=theta,
        states=_complex_from_json(entry["states"]),
        measurement=Measurement(outcomes, effects, label(entry["measurement"])),
        inputs=np.array(entry["inputs"], dtype=int),
        weights=np.array(entry["weights"], dtype=float),
        readings=np.array(entry["readings"], dtype=int),
        counts=np.array(entry["counts"], dtype=int),
    )
    _check_stack(stack)
    return stack


def _complex_from_json(nested: Any) -> Array:
    """The inverse of `complex_to_json`: [a, b] · [1, i] = a + ib."""
    return np.asarray(np.array(nested, dtype=float) @ [1, 1j])


def _check_deck(deck: Deck, checksum: str) -> None:
    if not deck.stacks:
        raise ValueError("There are no stacks.")
    if checksum != _checksum(deck):
        raise ValueError("The source or the shots were changed.")
    if deck.game and not alike(deck.game.states, deck.stacks[-1].states):
        raise ValueError("The game has other states than were measured.")
    if not str(deck.source).isprintable():
        raise ValueError("The source has characters that would garble the screen.")


def _check_stack(stack: Stack) -> None:
    counts = stack.counts
    readings = stack.readings
    if counts.ndim != 2 or counts.shape != readings.shape or len(counts) != len(stack.inputs):
        raise ValueError("Each pile needs an input, a row of readings and a row of counts.")
    if counts.min() < 0 or counts.max() > LARGEST_COUNT:
        raise ValueError("A count is out of range.")
    if readings.min() < 0 or readings.max() >= len(stack.measurement.outcomes):
        raise ValueError("A reading is not one of the outcomes.")
    if set(stack.inputs) != set(range(len(stack.states))):
        raise ValueError("Each state needs a pile, and each pile a state.")
    weight_by_input = np.bincount(stack.inputs, stack.weights)
    if stack.weights.min() < 0 or not np.allclose(weight_by_input, 1):
        raise ValueError("The weights of an input's piles are not probabilities.")
