"""The rules of a round, and the score of a match."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

import numpy as np

from .deck import Source, Stack
from .errors import InputError
from .game import Game
from .measurement import Array, Measurement
from .odds import NEVER, TIE, Odds, odds
from .solution import Solution
from .stats import mean_interval


class OutOfShots(InputError):
    """A deck has no shots, or none left, for what is asked."""


class Dealt(NamedTuple):
    """Rounds that share a circuit and an outcome; `hints` counts how many got each hint."""

    pile: int
    input: int
    outcome: int
    hints: Array


def new_seed() -> int:
    return secrets.randbelow(10**9)


def deal(game: Game, stack: Stack, rounds: int, seed: Sequence[int]) -> list[Dealt]:
    """Pick inputs, take one unused shot for each from the stack, and only then draw the hints.

    Rounds that are alike are counted together, so ten million cost no more than a hundred. Inputs and
    hints have their own random stream: one seed gives a class the same ones whatever each player measures.
    """
    dealer, shuffler = (np.random.default_rng([*seed, stream]) for stream in (0, 1))
    demand = np.zeros(len(stack.inputs), dtype=int)
    for x, count in enumerate(dealer.multinomial(rounds, game.priors)):
        if count:
            weights = stack.weights[stack.inputs == x]
            demand[stack.inputs == x] = shuffler.multinomial(count, weights / weights.sum())
    if (demand > stack.counts.sum(axis=1)).any():
        left = stack.rounds_left(game)
        state = f"is good for {left:,} rounds, not {rounds:,}, of" if left else "is spent for"
        raise OutOfShots(f"The deck {state} the {stack.measurement.name} measurement.")
    dealt = []
    for pile in np.flatnonzero(demand):
        drawn = shuffler.multivariate_hypergeometric(stack.counts[pile], demand[pile])
        stack.counts[pile] -= drawn
        x = int(stack.inputs[pile])
        for reading in np.flatnonzero(drawn):
            hints = dealer.multinomial(drawn[reading], game.alpha[x])
            dealt.append(Dealt(int(pile), x, int(stack.readings[pile, reading]), hints))
    return dealt


def autoplay(
    game: Game, measurement: Measurement, stack: Stack, rounds: int, seed: Sequence[int]
) -> int:
    """How many of these rounds ν wins."""
    nu = odds(game, measurement).nu
    return sum(
        int(d.hints @ game.right[d.input, nu[d.outcome]]) for d in deal(game, stack, rounds, seed)
    )


@dataclass(frozen=True, eq=False)
class Round:
    """`input`, `outcome`, `hint` and `guess` are places in the lists of the game and the measurement."""

    game: Game
    measurement: Measurement
    optimum: float
    source: Source
    pile: int
    input: int
    outcome: int
    hint: int
    guess: int = -1

    @property
    def odds(self) -> Odds:
        return odds(self.game, self.measurement)

    @property
    def chances(self) -> Array:
        return np.asarray(self.odds.posterior[self.outcome, self.hint])

    @property
    def best(self) -> list[int]:
        return [int(y) for y in np.flatnonzero(self.odds.best[self.outcome, self.hint])]

    @property
    def optimal(self) -> bool:
        return self.guess in self.best

    @property
    def nu(self) -> int:
        """In a tie ν sides with the player, so a player who always guesses well never trails it."""
        return self.guess if self.optimal else self.best[0]

    @property
    def given_up(self) -> float:
        """How much less likely the guess was to be right than a best guess."""
        return float(self.chances[self.nu] - self.chances[self.guess])

    @property
    def won(self) -> bool:
        return bool(self.game.right[self.input, self.guess])

    @property
    def forbidden(self) -> bool:
        """Whether only noise can have given this outcome."""
        return bool(self.odds.likelihood[self.input, self.outcome] < NEVER)


@lru_cache(maxsize=128)
def most_given_up(game: Game, measurement: Measurement) -> float:
    """The widest gap in chance between two guesses in play, over all outcomes and hints."""
    chances = odds(game, measurement).posterior
    ruled_out = np.array([[name in hint.excluded for name in game.answers] for hint in game.hints])
    worst = np.where(ruled_out, np.inf, chances).min(axis=2)
    return float((chances.max(axis=2) - worst).max())


@dataclass(frozen=True)
class Score:
    """Counts of rounds, and chances per round in noiseless theory.

    `optimum` and `allowed`, which is what ν wins with the player's measurements, are exact.
    The guesses are known only in the cases that came up, so `lost_guessing` is a 95% interval.
    """

    rounds: int
    wins: int
    nu_wins: int
    best_guesses: int
    optimum: float
    allowed: float
    lost_guessing: tuple[float, float]

    @property
    def lost_measuring(self) -> float:
        return self.optimum - self.allowed

    @property
    def skill(self) -> tuple[float, float]:
        """A 95% interval for what this way of playing wins in the long run."""
        least, most = self.lost_guessing
        return self.allowed - most, self.allowed - least


@dataclass
class Match:
    seed: int
    rounds: list[Round] = field(default_factory=list)
    dealt: int = 0

    def measure(
        self, solution: Solution, measurement: Measurement, stack: Stack, source: Source
    ) -> Round:
        """Start a round. The hint is drawn now, but it is for the player's eyes only after the outcome."""
        self.dealt += 1
        game = solution.game
        [(pile, x, z, hints)] = deal(game, stack, 1, [self.seed, 0, self.dealt])
        return Round(
            game, measurement, solution.upper_bound, source, pile, x, z, int(hints.argmax())
        )

    def guess(self, current: Round, answer: int) -> Round:
        if (name := current.game.answers[answer]) in current.game.hints[current.hint].excluded:
            raise InputError(f"{name} is ruled out. Guess an answer that is still in play.")
        self.rounds.append(replace(current, guess=answer))
        return self.rounds[-1]

    def score(self) -> Score | None:
        rounds = self.rounds
        if not rounds:
            return None
        optimum = fmean(r.optimum for r in rounds)
        allowed = min(fmean(r.odds.with_hint for r in rounds), optimum)
        least, most = _lost_guessing(rounds)
        return Score(
            rounds=len(rounds),
            wins=sum(r.won for r in rounds),
            nu_wins=sum(bool(r.game.right[r.input, r.nu]) for r in rounds),
            best_guesses=sum(r.optimal for r in rounds),
            optimum=optimum,
            allowed=allowed,
            lost_guessing=(min(least, allowed), min(most, allowed)),
        )


def _lost_guessing(rounds: Sequence[Round]) -> tuple[float, float]:
    """A 95% interval for how far the player's guesses fall behind those of ν in the long run.

    That is the true mean of `given_up`, of which each round is one draw.
    """
    widest = max(most_given_up(r.game, r.measurement) for r in rounds)
    if widest <= TIE:  # every guess is a best guess
        return 0.0, 0.0
    share = fmean(r.given_up for r in rounds) / widest
    low, high = mean_interval(min(share, 1.0), len(rounds))
    return widest * low, widest * high
