"""Decks as JSON files.

A file holds its own states and measurements, so it still plays if the solver picks another optimum.
"""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..checks.values import label
from ..core.measurement import Measurement
from ..errors import InputError, located
from ..formats.files import read_record, write_record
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
        return deck_from_json(content)


# Writing


def deck_to_json(deck: Deck) -> dict[str, Any]:
    stacks = [_stack_to_json(stack) for stack in deck.stacks]
    return {"source": asdict(deck.source), "checksum": _checksum(deck), "stacks": stacks}


def _stack_to_json(stack: Stack) -> dict[str, Any]:
    return {
        "game": stack.title,
        "theta_deg": stack.theta,
        "states": complex_to_json(stack.states),
        "measurement": stack.measurement.name,
        "outcomes": stack.measurement.outcomes,
        "effects": complex_to_json(stack.measurement.effects),
        "inputs": stack.inputs.tolist(),
        "weights": stack.weights.tolist(),
        "readings": stack.readings.tolist(),
        "counts": stack.counts.tolist(),
    }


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
    digest = hashlib.sha256(json.dumps(covered).encode())
    return digest.hexdigest()[:16]


# Reading


def deck_from_json(content: dict[str, Any]) -> Deck:
    """A missing key, a wrong type and a failed check all mean the same to the user."""
    try:
        source = _source_from_json(content["source"])
        stacks = tuple(_stack_from_json(entry) for entry in content["stacks"])
        deck = Deck(source, stacks)
        _check_deck(deck, content["checksum"])
    except (ValueError, TypeError, LookupError, OverflowError):
        remedy = "Get a fresh copy of the deck."
        raise InputError(f"is damaged: its shots do not check out. {remedy}") from None
    return deck


def _source_from_json(entry: dict[str, Any]) -> Source:
    fields: dict[str, Any] = entry | {"qubits": tuple(entry["qubits"])}
    return Source(**fields)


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
