"""The standard and the anticipative measurement of a game, and the proof that they are best."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..core.arrays import Array, dagger
from ..core.game import Game, require_game
from ..core.inputs import Input
from ..core.measurement import Kind, Measurement
from ..core.paper import PaperGame, paper_measurement
from ..core.probabilities import probabilities
from ..core.tolerances import HEADROOM, NEGLIGIBLE, TIE, UNUSED
from ..errors import AntiquizError, WrongType
from .certificate import violation
from .optimum import Optimum, Reporter, optimise, settle_ties
from .outcomes import in_order_of, named, simplified
from .rules import largest_eigenvalue, rules_after, rules_without_hint, useful_rules
from .sdp import require_small, span

MAX_HINTS_FIRST = 100


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The paper's four scenarios, which Eq. (2) puts in order.

    anticipative_0 ≤ standard_0 ≤ standard_k ≤ anticipative_k

    The one exception is the paper's game at k = 0. Its ±m, ±n then lose, since no hint comes.

    `certificate` is a matrix Y with Y ⪰ Ē(φ) for every rule φ, and `standard_certificate` is the
    same for the game without its hint.

    If several measurements are best without the hint, `standard_ties` is true, and `standard` is
    one of them that does best with it. Of those that are best with the hint, `anticipative` is
    one that does best without it. So neither the gain nor the cost of anticipating is overstated.
    """

    game: Game
    standard: Measurement
    anticipative: Measurement
    certificate: Array
    standard_certificate: Array
    standard_ties: bool

    def measurement(self, kind: Kind) -> Measurement:
        return {Kind.STANDARD: self.standard, Kind.ANTICIPATIVE: self.anticipative}[kind]

    def with_measurement(self, measurement: Measurement) -> "Solution":
        """This solution, with an equally good measurement in place of the one of its kind."""
        if measurement.kind == Kind.STANDARD:
            return replace(self, standard=measurement)
        return replace(self, anticipative=measurement)

    @property
    def standard_0(self) -> float:
        """The standard measurement's chance to win if no hint comes, Eq. (7)."""
        return probabilities(self.game, self.standard).without_hint

    @property
    def standard_k(self) -> float:
        """The standard measurement's chance to win with the hint, Eq. (9)."""
        return probabilities(self.game, self.standard).with_hint

    @property
    def anticipative_0(self) -> float:
        """The anticipative measurement's chance to win if the hint fails to come, Eq. (8)."""
        return probabilities(self.game, self.anticipative).without_hint

    @property
    def anticipative_k(self) -> float:
        """The anticipative measurement's chance to win with the hint: the optimum, Eq. (6)."""
        return probabilities(self.game, self.anticipative).with_hint

    @property
    def upper_bound(self) -> float:
        """tr Y: no strategy does better. In the paper's game it is 2Λ."""
        return float(np.trace(self.certificate).real)

    @cached_property
    def hint_first(self) -> float | None:
        """The optimum if the hint came before measuring; None for over 100 hints."""
        return hint_first(self.game)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from ..views.notebook import solution_html

        return solution_html(self)

    def __repr__(self) -> str:
        keys = ("standard_0", "standard_k", "anticipative_0", "anticipative_k", "upper_bound")
        return f"Solution({', '.join(f'{key}={getattr(self, key):.6f}' for key in keys)})"


def _quiet(_: str) -> None:
    pass


def solve(game: Game, *, progress: Reporter = _quiet) -> Solution:
    """The measurements that maximise the chance to win, with the hint and without: Eqs. (6), (7).

    `progress` is called with a line of text now and then. The paper's game keeps the paper's
    measurements, so there "anticipative" means ±m and ±n even at k = 0.
    """
    require_game(game)
    if not callable(progress):
        raise WrongType(
            "`progress` must be a function that takes a line of text, like progress=print."
        )
    if isinstance(game, PaperGame):
        solution = _papers_game(game)
    else:
        solution = _any_game(game, progress)
    no_hint = np.ones((len(game.inputs), 1))
    _require_proof(game, no_hint, solution.standard_certificate, solution.standard_0)
    # At k = 0 the paper's ±m, ±n are not the best, so take whichever measurement is.
    best = max(solution.anticipative_k, solution.standard_k)
    _require_proof(game, game.alpha, solution.certificate, best)
    return solution


def _papers_game(game: PaperGame) -> Solution:
    """Here the certificate is Λ times the identity, as in the paper's Appendix A."""
    largest_without_hint = np.linalg.eigvalsh(game.ensemble).max()
    return Solution(
        game,
        standard=paper_measurement(game.theta, Kind.STANDARD),
        anticipative=paper_measurement(game.theta, Kind.ANTICIPATIVE),
        certificate=(largest_eigenvalue(game) + HEADROOM) * np.eye(2),
        standard_certificate=(largest_without_hint + HEADROOM) * np.eye(2),
        standard_ties=True,
    )


def _any_game(original: Game, progress: Reporter) -> Solution:
    game = _sorted_by_name(original)
    support = _support(game)
    hinted = useful_rules(game).within(support)
    unhinted = rules_without_hint(game).within(support)

    def measurement(effects: Array, kind: Kind) -> Measurement:
        effects = simplified(game, support @ effects @ dagger(support))
        return in_order_of(original, named(game, effects, kind))

    without_hint = optimise(unhinted, progress)
    effects = settle_ties(without_hint, unhinted, hinted, progress)
    standard = measurement(effects, Kind.STANDARD)
    ties = _can_vary(np.concatenate([without_hint.effects, effects]))

    with_hint = optimise(hinted, progress)
    if probabilities(game, standard).with_hint > np.trace(with_hint.certificate).real - TIE:
        anticipative = Measurement(standard.outcomes, standard.effects, "anticipative")
    else:
        anticipative = measurement(
            settle_ties(with_hint, hinted, unhinted, progress), Kind.ANTICIPATIVE
        )

    progress("checking the certificates")
    certificate = _certificate(game, support, with_hint)
    standard_certificate = _certificate(game, support, without_hint)
    return Solution(original, standard, anticipative, certificate, standard_certificate, ties)


def _sorted_by_name(game: Game) -> Game:
    """The same game with everything in one fixed order, so that no result depends on a file's."""
    inputs = []
    for x in np.argsort(game.inputs):
        answers = [game.answers[y] for y in np.flatnonzero(game.right[x])]
        inputs.append(Input(game.inputs[x], game.states[x], prior=game.priors[x], answers=answers))
    if game.exclude is not None:
        return Game(inputs, exclude=game.exclude, answers=sorted(game.answers))
    hints = {}
    for s in np.argsort([hint.name for hint in game.hints]):
        hints[game.hints[s].name] = dict(zip(game.inputs, game.alpha[:, s], strict=True))
    return Game(inputs, hints=hints, answers=sorted(game.answers))


def _support(game: Game) -> Array:
    """Orthonormal columns that span the states. What a measurement does elsewhere cannot matter."""
    directions, sizes, _ = np.linalg.svd(np.hstack(list(game.ensemble)), full_matrices=False)
    if sizes.min() > UNUSED:
        return np.eye(game.dimension)
    return np.asarray(directions[:, sizes > UNUSED])


def _certificate(game: Game, support: Array, optimum: Optimum) -> Array:
    """Y on the whole space, raised to cover whatever the states have outside the support."""
    projector = support @ dagger(support)
    outside = game.ensemble - projector @ game.ensemble @ projector
    margin = np.linalg.norm(outside, axis=(1, 2)).sum() + HEADROOM
    return np.asarray(
        support @ optimum.certificate @ dagger(support) + margin * np.eye(game.dimension)
    )


def _can_vary(effects: Array) -> bool:
    """Whether weight can move among these effects without changing their sum.

    An effect of rank r can change in r² ways within its own subspace. If all effects together have
    more such ways than the dimension that these span, some combination of changes cancels out.
    """
    weights, vectors = np.linalg.eigh(effects)
    subspaces = []
    projectors: list[Array] = []
    ways = 0
    for in_use, eigenvectors in zip(weights > NEGLIGIBLE, vectors, strict=True):
        subspace = eigenvectors * in_use  # the other columns become zeros
        projector = subspace @ dagger(subspace)
        is_repeat = any(np.abs(projector - other).max() <= NEGLIGIBLE for other in projectors)
        if not is_repeat:
            subspaces.append(subspace)
            projectors.append(projector)
            ways += int(in_use.sum()) ** 2
    return ways > len(span(np.array(subspaces)))


def _require_proof(game: Game, alpha: Array, certificate: Array, score: float) -> None:
    gap = np.trace(certificate).real - score
    if gap < 0 or violation(game, alpha, certificate) > 0:
        raise AntiquizError(
            "The solver's certificate failed its own check, so there is no result. "
            "This is a fault in antiquiz, not in your game."
        )
    require_small(gap)


def hint_first(game: Game, progress: Reporter = _quiet) -> float | None:
    """The optimum if the hint came before measuring; None for over 100 hints.

    Each hint leaves an ordinary discrimination problem of its own, and their optima add up.
    """
    if len(game.hints) > MAX_HINTS_FIRST:
        return None
    game = _sorted_by_name(game)
    bound = 0.0
    for hint in range(len(game.hints)):
        progress(f"hint first: hint {hint + 1} of {len(game.hints)}")
        optimum = optimise(rules_after(game, hint), _quiet)
        bound += np.trace(optimum.certificate).real
    return min(float(bound), 1.0)
