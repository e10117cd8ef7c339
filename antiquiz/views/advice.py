"""What a player should try after a match: to mend what cost them, or else something new."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from ..core.measurement import Kind
from ..core.paper import LARGEST_K, PaperGame
from ..core.probabilities import success
from ..play.choice import Choice
from ..play.match import MATCH_LENGTH
from ..play.round import Round
from .phrases import counted

WORTH_MENDING = 5e-5
"""A measurement that loses less than this shows as 0.00 points behind the best."""


class Advice(NamedTuple):
    words: str
    choice: Choice | None = None
    """What takes the advice up, if another measurement or k does."""


def advice(choice: Choice, rounds: Sequence[Round]) -> Advice:
    """`choice` is what the player has picked now, and the rounds are of its game."""
    lost_guessing = fmean(played.given_up for played in rounds)
    lost_measuring = fmean(played.lost_measuring for played in rounds)
    if lost_measuring < WORTH_MENDING:
        lost_measuring = 0
    if lost_guessing > lost_measuring:
        guessing = _guess_better(choice)
        if not lost_measuring:
            return guessing
        measuring = _measure_better(choice)
        return Advice(f"{guessing.words} {measuring.words}", measuring.choice)
    if lost_measuring:
        return _measure_better(choice)
    if len(rounds) < MATCH_LENGTH:
        left = counted(MATCH_LENGTH - len(rounds), "round")
        return Advice(f"Keep it up: {left} to go.")
    return _something_new(choice)


def _guess_better(choice: Choice) -> Advice:
    if isinstance(choice.game, PaperGame):
        return Advice("Guesses first: of the states left, take the one closest to the outcome.")
    return Advice("Guesses first: look up ν's table in the review, then play without it.")


def _measure_better(choice: Choice) -> Advice:
    solution = choice.solution
    good_enough = solution.upper_bound - WORTH_MENDING
    if not choice.objection and success(choice.game, choice.measurement) > good_enough:
        return Advice("Keep the measurement that you have now for a whole match.")
    if solution.standard_k > good_enough:
        words = "Try the standard measurement: there is next to nothing to gain over it."
        return Advice(words, choice.pick(Kind.STANDARD))
    words = "Try the anticipative measurement, which is made for the hint to come."
    return Advice(words, choice.pick(Kind.ANTICIPATIVE))


def _something_new(choice: Choice) -> Advice:
    game = choice.game
    if not isinstance(game, PaperGame):
        return Advice("You have the hang of this game. Try another, or the puzzles.")
    if game.k == 0:
        words = "Let a hint come, with k = 1: is your measurement still best? Or try the puzzles."
        return Advice(words, choice.with_k(1))
    if game.k == LARGEST_K:
        words = "This hint gives the answer away. Make it harder with k = 1, or try the puzzles."
        return Advice(words, choice.with_k(1))
    return Advice(
        "In this game the closest state left is always a best guess. "
        "It need not be so in others. Try another game, or the puzzles."
    )
