"""Decks as JSON files. A file describes its own states and measurements, so it outlives the solver's choices."""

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

LARGEST = 20
"""Megabytes."""


def write_deck(path: Path, deck: Deck) -> None:
    write_record(path, "deck", deck_record(deck), indent=None)


def read_deck(path: Path) -> Deck:
    with located(str(path)):
        return deck_from(read_record(path, "deck", LARGEST))


def pairs(matrices: Array) -> Any:
    """Complex matrices as nested lists of [re, im]."""
    return (np.stack([matrices.real, matrices.imag], axis=-1) + 0.0).tolist()


def deck_record(deck: Deck) -> dict[str, Any]:
    stacks = [
        {
            "game": stack.title,
            "theta_deg": stack.theta,
            "states": pairs(stack.states),
            "measurement": stack.measurement.name,
            "outcomes": stack.measurement.outcomes,
            "effects": pairs(stack.measurement.effects),
            **{
                key: getattr(stack, key).tolist()
                for key in ("inputs", "weights", "readings", "counts")
            },
        }
        for stack in deck.stacks
    ]
    return {"source": asdict(deck.source), "checksum": _checksum(deck), "stacks": stacks}


def deck_from(record: dict[str, Any]) -> Deck:
    try:
        source = Source(**record["source"] | {"qubits": tuple(record["source"]["qubits"])})
        deck = Deck(source, tuple(map(_stack, record["stacks"])))
        if (
            not deck.stacks
            or record["checksum"] != _checksum(deck)
            or not str(source).isprintable()
        ):
            raise ValueError
    except (ValueError, TypeError, LookupError, OverflowError):
        raise InputError(
            "is damaged: its shots do not check out. Get a fresh copy of the deck."
        ) from None
    return deck


def _stack(entry: dict[str, Any]) -> Stack:
    states, effects = (np.array(entry[key], dtype=float) @ [1, 1j] for key in ("states", "effects"))
    measurement = Measurement(
        tuple(map(label, entry["outcomes"])), effects, label(entry["measurement"])
    )
    inputs, readings, counts = (
        np.array(entry[key], dtype=int) for key in ("inputs", "readings", "counts")
    )
    weights = np.array(entry["weights"], dtype=float)
    if not (
        counts.ndim == 2
        and counts.shape == readings.shape
        and len(counts) == len(inputs)
        and 0 <= counts.min() <= counts.max() <= 10**7
        and 0 <= readings.min() <= readings.max() < len(effects)
        and set(inputs) == set(range(len(states)))
        and weights.min() >= 0
        and np.allclose(np.bincount(inputs, weights), 1)
    ):
        raise ValueError
    theta = None if entry["theta_deg"] is None else float(entry["theta_deg"])
    return Stack(
        label(entry["game"]), theta, states, measurement, inputs, weights, readings, counts
    )


def _checksum(deck: Deck) -> str:
    """Catches accidents, not forgery."""
    source = deck.source
    shots = [[s.inputs.tolist(), s.readings.tolist(), s.counts.tolist()] for s in deck.stacks]
    text = json.dumps(
        [source.backend, source.hardware, source.qubits, source.job, source.date, shots]
    )
    return hashlib.sha256(text.encode()).hexdigest()[:16]
