"""A match: the rounds played so far, their score, and how much of it is luck."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

import numpy as np

from ..core.arrays import Array
from ..core.game import Game
from ..core.measurement import Measurement
from ..core.probabilities import not_excluded, probabilities
from ..core.stats import distribution_of_wins, mean_interval
from ..core.tolerances import TIE
from ..devices.deck import Source, Stack
from ..errors import InputError
from ..solver.solution import Solution
from .round import ROUND_STREAM, Round, deal

MATCH_LENGTH = 12
"""The rounds from one debrief to the next. The score goes on through them all."""


@dataclass(frozen=True)
class Score:
    """Counts of rounds, and chances per round in noiseless theory.

    `optimum` and `nu_chance`, what ν wins with the player's measurements, are exact.
    The guesses are known only in the cases that came up, so `lost_guessing` is a 95% interval.
    """

    rounds: int
    wins: int
    nu_wins: int
    best_guesses: int
    optimum: float
    nu_chance: float
    lost_guessing: tuple[float, float]

    @property
    def lost_measuring(self) -> float:
        return self.optimum - self.nu_chance

    @property
    def skill(self) -> tuple[float, float]:
        """A 95% interval for what this way of playing wins in the long run."""
        least, most = self.lost_guessing
        return self.nu_chance - most, self.nu_chance - least


@dataclass
class Match:
    seed: int
    rounds: list[Round] = field(default_factory=list)
    """Those that are finished."""
    dealt: int = 0

    def measure(
        self, solution: Solution, measurement: Measurement, stack: Stack, source: Source
    ) -> Round:
        """Start a round. Its hint is drawn now, but a Session shows it only after the outcome."""
        self.dealt += 1
        [dealt] = deal(solution.game, stack, 1, [self.seed, ROUND_STREAM, self.dealt])
        return Round(
            solution.game,
            measurement,
            optimum=solution.upper_bound,
            source=source,
            pile=dealt.pile,
            input=dealt.input,
            outcome=dealt.outcome,
            hint=int(dealt.hints.argmax()),
        )

    def guess(self, current: Round, answer: int) -> Round:
        if answer not in current.in_play:
            name = current.game.answers[answer]
            raise InputError(f"{name} is ruled out. Guess an answer that is still in play.")
        finished = replace(current, guess=answer)
        self.rounds.append(finished)
        return finished

    def rounds_of(self, game: Game) -> list[Round]:
        return [played for played in self.rounds if played.game == game]

    def latest_twelve(self, game: Game, going_on: bool) -> list[Round]:
        """A game's rounds since the last full twelve, or those twelve until play is `going_on`."""
        rounds = self.rounds_of(game)
        count = len(rounds) % MATCH_LENGTH
        if count == 0 and not going_on:
            return rounds[-MATCH_LENGTH:]
        return rounds[len(rounds) - count :]

    def score(self, game: Game | None = None) -> Score | None:
        """The score in one game, by default that of the last round. Each θ and k has its own."""
        if not self.rounds:
            return None
        game = game or self.rounds[-1].game
        rounds = self.rounds_of(game)
        if not rounds:
            return None
        optimum = rounds[-1].optimum
        nu_chance = min(fmean(played.nu_chance for played in rounds), optimum)
        least, most = _lost_guessing(game, rounds)
        return Score(
            rounds=len(rounds),
            wins=sum(played.won for played in rounds),
            nu_wins=sum(played.nu_won for played in rounds),
            best_guesses=sum(played.optimal for played in rounds),
            optimum=optimum,
            nu_chance=nu_chance,
            lost_guessing=(min(least, nu_chance), min(most, nu_chance)),
        )


def _lost_guessing(game: Game, rounds: Sequence[Round]) -> tuple[float, float]:
    """A 95% interval for how far the player's guesses fall behind those of ν in the long run.

    That is the true mean of `given_up`, of which each round is one draw.
    """
    measurements = {played.measurement for played in rounds}
    widest = max(most_given_up(game, measurement) for measurement in measurements)
    if widest <= TIE:  # every guess is a best guess
        return 0.0, 0.0
    share = fmean(played.given_up for played in rounds) / widest
    low, high = mean_interval(min(share, 1.0), len(rounds))
    return widest * low, widest * high


def most_given_up(game: Game, measurement: Measurement) -> float:
    """The widest gap in chance between two guesses in play, over all outcomes and hints."""
    chances = probabilities(game, measurement).posterior
    worst = np.where(not_excluded(game), chances, np.inf).min(axis=2)
    return float((chances.max(axis=2) - worst).max())


# How many rounds some guesses should win, given the outcomes and hints that they were made on.

TAIL = 0.025
"""The chance that is left out at either end of the usual wins."""


def expected_wins(rounds: Sequence[Round]) -> float:
    """Σ P(the guess is right | z, S), over the rounds."""
    return sum(played.chance_of_guess for played in rounds)


def chances_of_wins(rounds: Sequence[Round]) -> Array:
    """[w]: the chance of w wins."""
    return distribution_of_wins(played.chance_of_guess for played in rounds)


def usual_wins(rounds: Sequence[Round]) -> tuple[int, int]:
    """The fewest and the most wins of a range that holds at least 19 times in 20."""
    at_most = np.cumsum(chances_of_wins(rounds))
    fewest, most = np.searchsorted(at_most, [TAIL, 1 - TAIL])
    return int(fewest), int(most)
