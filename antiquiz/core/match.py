"""The rules of a round, and the score of a match."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from .deck import Source, Stack
from .errors import InputError
from .game import Game
from .measurement import Array, Measurement
from .odds import NEVER, Odds, odds
from .solution import Solution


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


def autoplay(game: Game, measurement: Measurement, stack: Stack, rounds: int, seed: Sequence[int]) -> int:
    """How many of these rounds ν wins."""
    nu = odds(game, measurement).nu
    return sum(int(d.hints @ game.right[d.input, nu[d.outcome]]) for d in deal(game, stack, rounds, seed))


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
    def won(self) -> bool:
        return bool(self.game.right[self.input, self.guess])

    @property
    def forbidden(self) -> bool:
        """Whether only noise can have given this outcome."""
        return bool(self.odds.likelihood[self.input, self.outcome] < NEVER)


@dataclass(frozen=True)
class Score:
    """`expected`, `lost_measuring` and `lost_guessing` are chances per round; they add up to `optimum`."""

    rounds: int
    wins: int
    nu_wins: int
    best_guesses: int
    expected: float
    lost_measuring: float
    lost_guessing: float
    optimum: float


@dataclass
class Match:
    seed: int
    rounds: list[Round] = field(default_factory=list)
    dealt: int = 0

    def measure(self, solution: Solution, measurement: Measurement, stack: Stack, source: Source) -> Round:
        """Start a round. The hint is drawn now, but it is for the player's eyes only after the outcome."""
        self.dealt += 1
        game = solution.game
        [(pile, x, z, hints)] = deal(game, stack, 1, [self.seed, 0, self.dealt])
        return Round(game, measurement, solution.upper_bound, source, pile, x, z, int(hints.argmax()))

    def guess(self, current: Round, answer: int) -> Round:
        if (name := current.game.answers[answer]) in current.game.hints[current.hint].excluded:
            raise InputError(f"{name} is ruled out. Guess an answer that is still in play.")
        self.rounds.append(replace(current, guess=answer))
        return self.rounds[-1]

    def score(self) -> Score | None:
        """Skill without luck: what the measurements allow, times the share of it that the guesses took."""
        if not (rounds := self.rounds):
            return None
        optimum = sum(r.optimum for r in rounds) / len(rounds)
        allowed = min(sum(r.odds.with_hint for r in rounds) / len(rounds), optimum)
        taken = float(sum(r.chances[r.guess] for r in rounds) / sum(r.chances[r.nu] for r in rounds))
        return Score(
            rounds=len(rounds),
            wins=sum(r.won for r in rounds),
            nu_wins=sum(bool(r.game.right[r.input, r.nu]) for r in rounds),
            best_guesses=sum(r.optimal for r in rounds),
            expected=allowed * taken,
            lost_measuring=optimum - allowed,
            lost_guessing=allowed * (1 - taken),
            optimum=optimum,
        )
