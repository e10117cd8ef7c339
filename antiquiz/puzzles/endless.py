"""Endless puzzles. A code picks a family of games, and draws from it until one is worth solving.

Classes share these codes, and stars are saved under them. So nothing that decides which game a
code gives may ever change: not a family, not the order of the picks, not a number in the filter.
All chance comes from SHA-256, and none from a random generator, which a library may change.
"""

import hashlib
import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from ..core.game import Game
from ..files.gamefile import game_from_data
from ..solver.optimum import optimise
from ..solver.rules import useful_rules
from .landscape import Landscape, axis_scores, highest
from .puzzle import Puzzle

Option = TypeVar("Option")

# A letter first, so that it is no number, and a digit somewhere, so that it is no mistyped word.
CODE = re.compile(r"(?=.*[0-9])[A-Z][A-Z0-9]{3,5}")
# The codes that we make have no vowels, and nothing that looks like another sign.
LETTERS = "CDFHJKMNPRTVWX"
DIGITS = "3479"

GameData = dict[str, Any]
"""The keys of a game file."""

NAMES = "abcde"
ANGLES = range(-170, 181, 10)
CLOSEST = 30
"""No two states are fewer degrees apart."""
DRAWS = 25
"""After this many dull games a family is picked again, so that no code takes long."""

# The filter. Shares are of the way from a random axis to the optimum.
LEAST_GAP = 0.01
"""How far the optimum must lie above a random axis."""
OBVIOUS_SHARE = 0.9
"""No obvious try may get further."""
AXIS_SHARE = 0.75
"""Where three arrows are needed, no axis may get further."""
AXIS_IS_OPTIMAL = 1e-7
"""The best axis counts as optimal within this."""
EDGE = 1.234e-7
"""Games made of round numbers can score exactly a round limit. Rounding would then decide, and
differently on different machines. This moves each limit to where no such score lies."""


# Codes, and the chance events that follow from one


class Dice:
    """The same seed gives the same picks, in the same order."""

    def __init__(self, seed: str) -> None:
        self._seed = seed
        self._throws = 0

    def pick(self, options: Sequence[Option]) -> Option:
        self._throws += 1
        digest = hashlib.sha256(f"{self._seed}/{self._throws}".encode()).digest()
        return options[int.from_bytes(digest) % len(options)]


def is_code(text: str) -> bool:
    return text.isascii() and CODE.fullmatch(text.upper()) is not None


def daily_code(day: date) -> str:
    return _code_from(Dice(f"daily/{day:%Y-%m-%d}"))


def fresh_code() -> str:
    return _code_from(Dice(os.urandom(8).hex()))


def _code_from(dice: Dice) -> str:
    places = (LETTERS, LETTERS, DIGITS, LETTERS, LETTERS, DIGITS)
    return "".join(dice.pick(signs) for signs in places)


# The families


def _states(dice: Dice, number: int, priors: tuple[int, ...]) -> list[dict[str, Any]]:
    free = list(ANGLES)
    angles = []
    for _ in range(number):
        taken = dice.pick(free)
        angles.append(taken)
        free = [angle for angle in free if CLOSEST <= (angle - taken) % 360 <= 360 - CLOSEST]
    inputs = []
    for name, angle in zip(NAMES, sorted(angles), strict=False):
        inputs.append({"name": name, "angle": angle, "prior": dice.pick(priors)})
    return inputs


def _no_hint(dice: Dice) -> GameData:
    inputs = _states(dice, dice.pick((2, 3, 3)), priors=(1, 2, 3))
    dice.pick(inputs)["length"] = dice.pick((0.5, 0.7, 1))
    return {"inputs": inputs, "exclude": 0}


def _one_ruled_out(dice: Dice) -> GameData:
    return {"inputs": _states(dice, dice.pick((3, 4)), priors=(1, 1, 2)), "exclude": 1}


def _two_left(dice: Dice) -> GameData:
    number = dice.pick((4, 5))
    return {"inputs": _states(dice, number, priors=(1, 1, 2)), "exclude": number - 2}


def _pairs(dice: Dice) -> GameData:
    inputs = _states(dice, 4, priors=(1, 1, 2))
    hints = []
    for pair in dice.pick((("ab", "cd"), ("ac", "bd"), ("ad", "bc"))):
        hints.append({"name": " or ".join(pair), "given": dict.fromkeys(pair, 1)})
    return {"inputs": inputs, "hints": hints}


def _two_bases(dice: Dice) -> list[dict[str, Any]]:
    first = dice.pick(range(10, 180, 10))
    second = first + dice.pick(range(60, 121, 10))
    inputs = []
    for letter, angle in (("a", first), ("b", second)):
        shared = {"prior": dice.pick((3, 4, 5)), "length": dice.pick((0.8, 1, 1))}
        inputs.append({"name": f"+{letter}", "angle": angle % 180, **shared})
        inputs.append({"name": f"-{letter}", "angle": angle % 180 - 180, **shared})
    return inputs


def _bases_ruled_out(dice: Dice) -> GameData:
    return {"inputs": _two_bases(dice), "exclude": dice.pick((1, 2))}


def _bases_announced(dice: Dice) -> GameData:
    inputs = _two_bases(dice)
    # Out of four rounds, how many bring no news.
    silent = dice.pick((0, 1, 2))
    hints = [
        {"name": "basis a", "given": dict.fromkeys(("+a", "-a"), 4 - silent)},
        {"name": "basis b", "given": dict.fromkeys(("+b", "-b"), 4 - silent)},
    ]
    if silent:
        hints.append({"name": "silence", "given": dict.fromkeys(("+a", "-a", "+b", "-b"), silent)})
    return {"inputs": inputs, "hints": hints}


def _lies_about_one(dice: Dice) -> GameData:
    inputs = _states(dice, 2, priors=(1, 2, 3))
    lies = dice.pick((2, 3, 4, 5, 6))
    return _with_witness(inputs, *dice.pick(((lies, 0), (0, lies))))


def _lies_about_both(dice: Dice) -> GameData:
    first = dice.pick(range(-170, 71, 10))
    second = first + dice.pick(range(30, 111, 10))
    inputs = [
        {"name": "a", "angle": first, "prior": dice.pick((4, 5))},
        {"name": "b", "angle": second, "prior": dice.pick((4, 5))},
    ]
    return _with_witness(inputs, dice.pick((1, 2, 3)), dice.pick((1, 2, 3)))


def _with_witness(inputs: list[dict[str, Any]], lies_on_a: int, lies_on_b: int) -> GameData:
    """Out of ten times that it is sent, each state is so often called by the other's name."""
    hints = [
        {"name": "says a", "given": {"a": 10 - lies_on_a, "b": lies_on_b}},
        {"name": "says b", "given": {"a": lies_on_a, "b": 10 - lies_on_b}},
    ]
    return {"inputs": inputs, "hints": hints}


def _not_sent(dice: Dice) -> GameData:
    inputs = _states(dice, 3, priors=(2, 3, 4))
    for entry in inputs:
        entry["answers"] = [f"not {name}" for name in "abc" if name != entry["name"]]
    dice.pick(inputs)["length"] = dice.pick((0.7, 1))
    return {"inputs": inputs, "exclude": 0}


@dataclass(frozen=True)
class Family:
    draw: Callable[[Dice], GameData]
    title: str
    story: str
    tip: str
    needs_arrows: bool = False


NO_HINT = (
    "No hint",
    "Name the state. No hint will come, so the measurement has to do all the work.",
    "Stretch each arrow by its prior. Which states are worth guessing, and how do they differ?",
)
RULED_OUT_TIP = (
    "The hint may remove your first choice, so your second choice earns too. Point at a likely "
    "state, then lean towards its neighbour. Check that the other end is of use as well."
)
WITNESS = (
    "A witness",
    "After you measure, a witness names the state, and does not always tell the truth.",
    "An outcome can mean: guess a, guess b, or believe the witness. Which of these do you need?",
)
FAMILIES = (
    Family(_no_hint, *NO_HINT),
    Family(
        _one_ruled_out,
        "One ruled out",
        "Name the state. After you measure, the hint rules out one wrong answer.",
        RULED_OUT_TIP,
    ),
    Family(
        _two_left,
        "Two left",
        "Name the state. After you measure, the hint rules out all the wrong answers but one.",
        RULED_OUT_TIP,
    ),
    Family(
        _pairs,
        "Two pairs",
        "Name the state. After you measure, the hint tells you which pair it belongs to.",
        "Each pair would like the axis along its own difference, with the priors counted in.",
    ),
    Family(
        _bases_ruled_out,
        "Two bases",
        "Name the state. After you measure, the hint rules out some of the wrong answers.",
        RULED_OUT_TIP,
    ),
    Family(
        _bases_announced,
        "Which basis?",
        "Name the state. After you measure, you may be told its basis.",
        "Each basis pulls the axis towards itself: by its prior, by the length of its arrows, "
        "and by how often you would guess in it.",
    ),
    Family(_lies_about_one, *WITNESS),
    Family(_lies_about_both, *WITNESS, needs_arrows=True),
    Family(
        _not_sent,
        "Not sent",
        "Name a state that was NOT sent. No hint will come.",
        "An outcome speaks most against a state if it points straight away from it.",
        needs_arrows=True,
    ),
)


def endless_puzzle(code: str) -> Puzzle:
    code = code.upper()
    dice = Dice(f"puzzle/{code}")
    while True:
        family = dice.pick(FAMILIES)
        for _ in range(DRAWS):
            data = family.draw(dice)
            game = game_from_data(data, family.title, exclude=None)
            angles = sorted(entry["angle"] for entry in data["inputs"])
            if _is_worth_solving(game, angles, family.needs_arrows):
                return Puzzle(f"code {code}", code, family.title, family.story, family.tip, game)


# The filter


def _is_worth_solving(game: Game, angles: list[int], needs_arrows: bool) -> bool:
    """It uses scores only. Which of several tied measurements the solver picks has no say."""
    landscape = Landscape(game)
    if needs_arrows:
        best_axis = landscape.scores.max()
        return _stands_out(landscape, landscape.rough_arrows_score, best_axis, AXIS_SHARE)

    obvious = max(landscape.at(axis) for axis in _obvious_axes(landscape, angles))
    if not _stands_out(landscape, landscape.scores.max(), obvious, OBVIOUS_SHARE):
        return False
    # The solver is slow, so it is asked only about a game that passes everything else.
    if landscape.rough_arrows_score > landscape.scores.max() + EDGE:
        return False
    return _optimum(game) - landscape.highest_score < AXIS_IS_OPTIMAL


def _stands_out(landscape: Landscape, top: float, rival: float, share: float) -> bool:
    """Whether `top` lies well above a random axis, and `rival` gets at most this share of it."""
    gap = top - landscape.average
    if gap < LEAST_GAP + EDGE:
        return False
    return rival - landscape.average < share * gap - EDGE


def _obvious_axes(landscape: Landscape, angles: list[int]) -> list[int]:
    """Upright, level, on a state, between neighbours, and the best for one hint or for none."""
    axes = [0, 90, *angles]
    axes += [(first + second) // 2 for first, second in pairwise([*angles, angles[0]])]
    axes += [axis for _, axis in landscape.bets_on_one_hint()]
    if len(landscape.game.hints) > 1:
        whatever_the_hint = landscape.tables.wins.sum(axis=1, keepdims=True)
        axes += highest(axis_scores(whatever_the_hint))
    return axes


def _optimum(game: Game) -> float:
    certificate = optimise(useful_rules(game), lambda _: None).certificate
    return float(np.trace(certificate).real)
