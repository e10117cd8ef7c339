"""The best measurements of a game, with and without the hint in mind, and the proof that they are best."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .errors import AntiquizError
from .game import Game
from .measurement import Array, Measurement, pure_parts
from .odds import odds
from .paper import paper_measurement
from .rules import Rules, largest_eigenvalue, rules_after, rules_without_hint, useful_rules
from .sdp import Optimum, Report, face_span, optimise
from .tidy import Draft, drafts, finished, merged, thinned

GAP = 1e-7
"""Every measurement returned scores within this of its upper bound."""
MAX_HINTS_FIRST = 100


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The paper's four scenarios: anticipative_0 ≤ standard_0 ≤ standard_k ≤ anticipative_k.

    `certificate` is a matrix Y with Y ⪰ Ē(φ) for every rule φ, and `standard_certificate` the same for the
    game without its hint. If several measurements are best without the hint, `standard_ties` is true and
    `standard` is the one among them that does best with it.
    """

    game: Game
    standard: Measurement
    anticipative: Measurement
    certificate: Array
    standard_certificate: Array
    standard_ties: bool

    @property
    def standard_0(self) -> float:
        return odds(self.game, self.standard).without_hint

    @property
    def standard_k(self) -> float:
        return odds(self.game, self.standard).with_hint

    @property
    def anticipative_0(self) -> float:
        return odds(self.game, self.anticipative).without_hint

    @property
    def anticipative_k(self) -> float:
        return odds(self.game, self.anticipative).with_hint

    @property
    def upper_bound(self) -> float:
        """tr Y: no strategy does better. In the paper's game it is 2Λ."""
        return float(np.trace(self.certificate).real)

    @cached_property
    def hint_first(self) -> float | None:
        """The optimum if the hint came before measuring; None for over 100 hints. Worked out on first use."""
        return hint_first(self.game)

    def __repr__(self) -> str:
        keys = ("standard_0", "standard_k", "anticipative_0", "anticipative_k", "upper_bound")
        return f"Solution({', '.join(f'{key}={getattr(self, key):.6f}' for key in keys)})"


def _quiet(_: str) -> None:
    pass


def solve(game: Game, *, progress: Report = _quiet) -> Solution:
    """Solve a game. `progress` is called with a line of text now and then.

    The paper's game keeps the paper's measurements, so there "anticipative" means ±m, ±n even at k = 0.
    """
    if not isinstance(game, Game):
        raise TypeError('solve takes a Game, such as paper_game() or load_game("trine").')
    if game.theta is not None:
        plain = np.linalg.eigvalsh(game.ensemble).max()
        measurements = (paper_measurement(game.theta, kind) for kind in ("standard", "anticipative"))
        first, second = measurements
        return Solution(game, first, second, largest_eigenvalue(game) * np.eye(2), plain * np.eye(2), True)
    rules = useful_rules(game)
    anticipative, certificate = best_anticipative(game, rules, lambda text: progress(f"anticipative: {text}"))
    standard, plain, ties = _best_standard(game, rules, lambda text: progress(f"standard: {text}"))
    if odds(game, standard).with_hint > odds(game, anticipative).with_hint - 1e-10:
        anticipative = Measurement(standard.outcomes, standard.effects, "anticipative")
    return Solution(game, standard, anticipative, certificate, plain, ties)


def best_anticipative(game: Game, rules: Rules, report: Report = _quiet) -> tuple[Measurement, Array]:
    optimum = optimise(rules, report)
    _, measurement = _tidiest(game, optimum, "anticipative", lambda m: optimum.bound - odds(game, m).with_hint)
    return measurement, optimum.certificate


def _best_standard(game: Game, rules: Rules, report: Report) -> tuple[Measurement, Array, bool]:
    plain = optimise(rules_without_hint(game), report)

    def shortfall(measurement: Measurement) -> float:
        return plain.bound - odds(game, measurement).without_hint

    # The solver ends in the middle of the optimal set, so every optimal effect lies within one of its effects.
    draft, measurement = _tidiest(game, plain, "standard", shortfall)
    faces = _faces(merged(game, draft), draft.dust)
    ties = len(face_span(faces)) < sum(face.shape[1] ** 2 for face in faces)
    if ties or any(face.shape[1] > 1 for face in faces):
        among = optimise(rules, report, _faces(draft.effects(), draft.dust))
        rivals = [m for _, m in _versions(game, among, "standard", polish=False) if shortfall(m) < GAP / 2]
        top = max((odds(game, rival).with_hint for rival in rivals), default=0)
        if top > odds(game, measurement).with_hint + GAP / 10:
            measurement, ties = next(m for m in rivals if odds(game, m).with_hint > top - GAP / 10), True
    return measurement, plain.certificate, ties


def _faces(effects: Array, dust: float) -> list[Array]:
    columns = (np.array(pure_parts(effect, dust / 10)).T for effect in effects)
    return [face / np.linalg.norm(face, axis=0) for face in columns if face.size]


def _versions(game: Game, optimum: Optimum, name: str, polish: bool = True) -> Iterator[tuple[Draft, Measurement]]:
    most = max(game.dimension**2, min(len(game.answers), 8))
    for draft in drafts(game, optimum, polish):
        yield draft, finished(game, thinned(draft, most), name)


def _tidiest(
    game: Game, optimum: Optimum, name: str, shortfall: Callable[[Measurement], float]
) -> tuple[Draft, Measurement]:
    tried = []
    for version in _versions(game, optimum, name):
        if shortfall(version[1]) < GAP / 4:
            return version
        tried.append(version)
    closest = min(tried, key=lambda version: shortfall(version[1]))
    if not (gap := shortfall(closest[1])) < GAP:
        raise AntiquizError(
            f"The solver stopped {gap:.1e} short of proving the {name} measurement optimal. "
            "Merge states that are nearly equal, or drop priors that are nearly zero."
        )
    return closest


def hint_first(game: Game, progress: Report = _quiet) -> float | None:
    """Each hint leaves an ordinary discrimination problem of its own; add up their optima."""
    if len(game.hints) > MAX_HINTS_FIRST:
        return None
    total = 0.0
    for s in range(len(game.hints)):
        progress(f"hint first: hint {s + 1} of {len(game.hints)}")
        rules = rules_after(game, s)
        if (chance := float(game.priors @ game.alpha[:, s])) > 0:
            optimum = optimise(Rules(np.unique(rules.weights, axis=0) / chance, rules.parts), _quiet)
            total += chance * _attained(game, optimum)
    return min(total, 1.0)


def _attained(game: Game, optimum: Optimum) -> float:
    """The score of an actual measurement, which is sharper than the bound once it is polished."""
    scores = []
    for draft in drafts(game, optimum):
        scores.append(float(np.einsum("rij,zji->rz", optimum.operators, draft.effects()).real.max(axis=0).sum()))
        if scores[-1] > optimum.bound - GAP / 5:
            break
    return max(scores)
