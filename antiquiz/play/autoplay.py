"""Many rounds at once, with ν guessing."""

from collections.abc import Sequence

from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import probabilities
from ..devices.backends import Simulator
from ..devices.deck import Request, Source, Stack, busiest_share, shots_for
from .dealing import AUTOPLAY_STREAM, deal

Tally = list[tuple[int, int]]
"""The rounds so far and the wins so far, at a series of growing counts."""

CHECKPOINTS = [round(10 ** (half_powers / 2)) for half_powers in range(2, 15)]
"""10, 32, 100, 316 and so on, up to ten million rounds."""
SPARE_SHOTS = 10


def autoplay(
    game: Game, measurement: Measurement, stack: Stack, rounds: int, seed: Sequence[int]
) -> int:
    """How many of these rounds ν wins."""
    nu = probabilities(game, measurement).nu
    wins = 0
    for dealt in deal(game, stack, rounds, seed):
        guesses = nu[dealt.outcome]  # one for each hint
        wins += int(dealt.hints @ game.right[dealt.input, guesses])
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
