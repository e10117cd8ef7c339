"""What a player has chosen: a game, and a measurement for it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from .deck import Request
from .errors import InputError
from .game import Game
from .measurement import UPRIGHT, Measurement, circle_of, on_axes
from .paper import KINDS, paper_game
from .solution import Solution, solve


@dataclass(frozen=True, eq=False)
class Choice:
    """`kind` is standard, anticipative or own. Own `axes` are in degrees; `turning` is the one keys move."""

    solution: Solution
    kind: str = "standard"
    axes: tuple[float, ...] = (0.0,)
    turning: int = 0

    @property
    def game(self) -> Game:
        return self.solution.game

    @property
    def kinds(self) -> tuple[str, ...]:
        return (*KINDS, "own") if self.game.dimension == 2 else KINDS

    @cached_property
    def own(self) -> Measurement:
        return on_axes(
            dict(zip("uv", self.axes, strict=False)), plane=circle_of(self.game.states) or UPRIGHT
        )

    def of_kind(self, kind: str) -> Measurement:
        measurement: Measurement = self.own if kind == "own" else getattr(self.solution, kind)
        return measurement

    @property
    def measurement(self) -> Measurement:
        return self.of_kind(self.kind)

    def requests(self) -> list[Request]:
        """What one job should measure so that it serves a whole match."""
        return [(self.game, self.of_kind(kind)) for kind in dict.fromkeys((*KINDS, self.kind))]

    def pick(self, kind: str) -> Self:
        if kind not in self.kinds:
            raise InputError("Axes of your own need a qubit. This game has a larger system.")
        return replace(self, kind=kind)

    def along(self, *axes: float) -> Self:
        if not 1 <= len(axes) <= 2:
            raise InputError("Give one or two axes.")
        wrapped = tuple(180 - (180 - axis) % 360 for axis in axes)
        return replace(self.pick("own"), axes=wrapped, turning=min(self.turning, len(axes) - 1))

    def turn(self, degrees: float) -> Self:
        return self.along(
            *(axis + degrees * (i == self.turning) for i, axis in enumerate(self.axes))
        )

    def second_axis(self) -> Self:
        """Add a second axis, or take it away."""
        if len(self.axes) == 2 and self.kind == "own":
            return self.along(self.axes[0])
        second = self.axes[1] if len(self.axes) == 2 else self.axes[0] - 90
        return replace(self.along(self.axes[0], second), turning=1)

    def other_axis(self) -> Self:
        return replace(self, turning=(self.turning + 1) % len(self.axes))

    def paper(self, theta: float | None = None, k: int | None = None) -> Self:
        """The same choice in the paper's game with another θ or k."""
        if self.game.theta is None or self.game.exclude is None:
            raise InputError(
                "θ and k can be changed in the paper's game only. Others take -k at the start."
            )
        game = paper_game(
            self.game.theta if theta is None else theta, self.game.exclude if k is None else k
        )
        return replace(self, solution=solve(game))
