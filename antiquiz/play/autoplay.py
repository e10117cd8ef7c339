"""Many rounds at once, with ν or a program's strategy guessing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Array
from ..core.game import Game
from ..core.measurement import Kind, Measurement
from ..core.probabilities import probabilities
from ..devices.backends import Backend, Simulator
from ..devices.deck import (
    Deck,
    Request,
    Source,
    Stack,
    busiest_share,
    rounds_from,
    shots_for,
    why_no_shots,
)
from ..devices.dialog import JobDialog
from ..errors import OutOfShots, TooBig
from .round import AUTOPLAY_STREAM, GUESS_STREAM, deal

Tally = list[tuple[int, int]]
"""The rounds so far and the wins so far, at a series of growing counts."""

CHECKPOINTS = [round(10 ** (half_powers / 2)) for half_powers in range(2, 15)]
"""10, 32, 100, 316 and so on, up to ten million rounds."""
SPARE_SHOTS = 10
MAX_ROUNDS = 10_000_000


@dataclass(frozen=True)
class Run:
    """Rounds that were played. `ideal` is the exact chance to win them if there were no noise."""

    rounds: int
    wins: int
    ideal: float
    source: str
    """Where the shots came from."""
    seed: int

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from ..views.notebook import run_html

        return run_html(self)


def measure_rounds(
    backend: Backend, requests: Sequence[Request], rounds: int, dialog: JobDialog, option: str
) -> Deck:
    """A deck with the shots for this many rounds of each request. On hardware that is one job.

    If the job is too big, the error suggests a number of rounds, written after `option`.
    """
    share = busiest_share(requests)
    try:
        return backend.deck_for(requests, shots_for(rounds, share), dialog)
    except TooBig as error:
        if error.shots == 0:  # no number of rounds would fit
            raise
        fitting = rounds_from(error.shots, share)
        raise TooBig(f"{error} Try {option}{fitting}.", error.shots) from None


def play_rounds(
    deck: Deck,
    game: Game,
    measurement: Measurement,
    rounds: int,
    seed: int,
    guesses: Array | None = None,
) -> Run:
    """`guesses[z, s, y]` is a strategy's chance of guessing y. Without it, ν guesses."""
    stack = deck.find(game, measurement)
    if stack is None:
        raise OutOfShots(why_no_shots(deck.stacks, game, measurement))
    # Each kind has its own chance. Otherwise two that are compared would share their luck.
    stream = [seed, AUTOPLAY_STREAM, list(Kind).index(measurement.kind)]
    wins = autoplay(game, measurement, stack, rounds, stream, guesses)
    tables = probabilities(game, measurement)
    ideal = tables.with_hint if guesses is None else float((guesses * tables.wins).sum())
    return Run(rounds, wins, ideal, str(deck.source), seed)


def autoplay(
    game: Game,
    measurement: Measurement,
    stack: Stack,
    rounds: int,
    seed: Sequence[int],
    guesses: Array | None = None,
) -> int:
    """How many of these rounds are won. With one seed, every strategy meets the same rounds."""
    nu = probabilities(game, measurement).nu
    coin = np.random.default_rng([*seed, GUESS_STREAM])
    wins = 0
    for dealt in deal(game, stack, rounds, seed):
        right = game.right[dealt.input]
        if guesses is None:
            wins_by_hint = dealt.hints * right[nu[dealt.outcome]]
        else:
            chances_to_win = guesses[dealt.outcome] @ right
            wins_by_hint = coin.binomial(dealt.hints, chances_to_win.clip(0, 1))
        wins += int(wins_by_hint.sum())
    return wins


def race(
    simulator: Simulator, requests: Sequence[Request], rounds: int, seed: int
) -> tuple[Source, dict[Measurement, Tally]]:
    """Let ν play this many rounds with each measurement, and note its wins along the way."""
    shots = shots_for(rounds, busiest_share(requests)) + SPARE_SHOTS
    deck = simulator.fill(requests, shots)
    checkpoints = sorted({min(rounds, checkpoint) for checkpoint in CHECKPOINTS})
    tallies: dict[Measurement, Tally] = {}
    for place, (game, measurement) in enumerate(requests):
        tallies[measurement] = []
        played = 0
        wins = 0
        for checkpoint in checkpoints:
            stream = [seed, AUTOPLAY_STREAM, place, checkpoint]
            wins += autoplay(game, measurement, deck.stacks[place], checkpoint - played, stream)
            played = checkpoint
            tallies[measurement].append((played, wins))
    return deck.source, tallies
