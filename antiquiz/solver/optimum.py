"""The optimum over a list of rules that may be far too long to solve at once.

We want the smallest matrix Y with Y ⪰ Ē(φ) for every rule φ, and few rules matter to that. So
solve with a few, add those whose operators exceed that Y most, and repeat.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Array, dagger
from ..core.tolerances import TIE, TIGHT, VIOLATED
from .rules import BATCH, GROUP, Rules
from .sdp import Program, hermitian_basis, interior_point, span

Reporter = Callable[[str], None]

FEW = 64
"""This many rules are solved at once, without looking for the ones that matter."""
NEW_RULES = 24
"""About this many are added at a time. Fewer take more solves, and more make each one slow."""
MOST_TIED = 50_000
"""Ties are settled among this many rules at most."""


@dataclass(frozen=True, eq=False)
class Optimum:
    """`effects[i]` is played with the rule whose operator is `operators[i]`.

    `certificate` is Y, and `tight` lists every rule whose operator touches it.
    """

    effects: Array
    operators: Array
    certificate: Array
    tight: Array


def optimise(rules: Rules, progress: Reporter) -> Optimum:
    """The least tr Y with Y ⪰ Ē(φ) for every rule, and a measurement that scores it."""
    identity = np.eye(rules.parts.shape[1])
    basis = hermitian_basis(len(identity))
    chosen = _first_rules(rules)
    while True:
        progress(f"solving with {len(chosen)} of {len(rules):,} rules")
        operators = rules.operators(chosen)
        y, effects = interior_point(Program(operators, identity), basis)
        seen, excess = _scan(rules, y, chosen, progress)
        added = _most_violated(rules, seen, excess, chosen)
        if not len(added):
            break
        chosen = np.concatenate([chosen, added])
    # Raising Y by the last trace of a violation makes it a true bound.
    certificate = y + max(excess.max(initial=0), 0) * identity
    return Optimum(effects, operators, certificate, tight=seen[excess > -TIGHT])


def settle_ties(optimum: Optimum, rules: Rules, tie_breaker: Rules, progress: Reporter) -> Array:
    """Of the measurements that are optimal for `rules`, the one that does best with `tie_breaker`.

    A measurement is optimal just when each effect lies in the kernel of some Y - Ē(φ). So this
    is the same program again, for the other rules, with each effect confined to one such kernel.
    """
    kernels = _distinct_kernels(optimum, rules)
    basis = span(kernels)
    total = _reachable_total(optimum, kernels)
    # chosen[i] lists the tie-breaking rules that have an effect in kernel i. Each starts with one.
    chosen = [np.array([rule]) for rule in _best_on_average(tie_breaker, kernels)]

    # For a kernel that is a single direction, that rule is the best. A wider one may need more.
    is_padding = np.count_nonzero(kernels, axis=1) == 0  # [kernel, column]
    dimensions = (~is_padding).sum(axis=1)
    wide_kernels = {i: kernels[i][:, ~is_padding[i]] for i in np.flatnonzero(dimensions > 1)}
    rules_inside = {i: tie_breaker.within(kernel) for i, kernel in wide_kernels.items()}

    while True:
        progress(f"choosing among {len(kernels):,} tied outcomes")
        effects_by_kernel = [len(chosen_here) for chosen_here in chosen]
        subspaces = np.repeat(kernels, effects_by_kernel, axis=0)
        operators = tie_breaker.operators(np.concatenate(chosen))
        y, effects = interior_point(Program(operators, total, subspaces), basis)

        settled = True
        for i, kernel in wide_kernels.items():
            y_inside = dagger(kernel) @ y @ kernel
            seen, excess = _scan(rules_inside[i], y_inside, chosen[i], progress)
            added = _most_violated(rules_inside[i], seen, excess, chosen[i])
            if len(added):
                chosen[i] = np.concatenate([chosen[i], added])
                settled = False
        if settled:
            return effects


def _first_rules(rules: Rules) -> Array:
    if len(rules) <= FEW:
        return np.arange(len(rules))
    nothing = np.zeros_like(rules.parts[0])
    none = np.zeros(0, dtype=int)
    sample = _spread(np.arange(len(rules)), BATCH)
    return _most_violated(rules, sample, _excess(rules, sample, nothing), none)


def _scan(rules: Rules, y: Array, chosen: Array, progress: Reporter) -> tuple[Array, Array]:
    """Some rules, and by how much each exceeds Y.

    If none of the new ones is violated, they include every rule that comes near Y.
    """
    groups = Rules(rules.ceilings, rules.parts)
    near = _excess(groups, np.arange(len(groups)), y) > -TIGHT
    suspects = np.flatnonzero(np.repeat(near, GROUP)[: len(rules)])
    if len(suspects) > BATCH:
        sample = _spread(suspects, BATCH)
        excess = _excess(rules, sample, y)
        if len(_most_violated(rules, sample, excess, chosen)):
            return sample, excess
        progress(f"checking {len(suspects):,} of {len(rules):,} rules")
    return suspects, _excess(rules, suspects, y)


def _excess(rules: Rules, which: Array, y: Array) -> Array:
    """The largest eigenvalue of Ē(φ) - Y for each of these rules."""
    excess = np.empty(len(which))
    for start in range(0, len(which), BATCH):
        batch = slice(start, start + BATCH)
        excess[batch] = np.linalg.eigvalsh(rules.operators(which[batch]) - y)[:, -1]
    return excess


def _most_violated(rules: Rules, seen: Array, excess: Array, chosen: Array) -> Array:
    """New rules to add: a few for each first choice, so that they are not all alike."""
    new = (excess > VIOLATED) & ~np.isin(seen, chosen)
    worst_first = seen[new][np.argsort(-excess[new], kind="stable")]
    first_choices = rules.weights[worst_first].argmax(axis=1)
    added = [np.zeros(0, dtype=int)]
    favourites = np.unique(first_choices)
    for favourite in favourites:
        how_many = max(2, NEW_RULES // len(favourites))
        added.append(worst_first[first_choices == favourite][:how_many])
    return np.concatenate(added)


def _spread(places: Array, most: int) -> Array:
    """At most this many of the places, from all over. The same ones every time."""
    if len(places) <= most:
        return places
    return np.sort(np.random.default_rng(0).choice(places, most, replace=False))


def _kernels(slacks: Array) -> Array:
    """For each slack, its eigenvectors as columns, with zeros for those outside its kernel."""
    values, vectors = np.linalg.eigh(slacks)
    return np.asarray(vectors * (values < TIGHT)[:, None, :])


def _distinct_kernels(optimum: Optimum, rules: Rules) -> Array:
    """The kernels of the tight rules, each once, as [kernel, row, column]."""
    tied = rules.operators(_spread(optimum.tight, MOST_TIED))
    kernels = _kernels(optimum.certificate - np.concatenate([tied, optimum.operators]))
    kernels = kernels[kernels.any(axis=(1, 2))]
    kernels = kernels[:, :, kernels.any(axis=(0, 1))]
    projectors = (kernels @ dagger(kernels)).round(9) + 0.0  # adding zero turns -0.0 into 0.0
    firsts: dict[bytes, int] = {}
    for place, projector in enumerate(projectors):
        firsts.setdefault(projector.tobytes(), place)
    return np.asarray(kernels[list(firsts.values())])


def _reachable_total(optimum: Optimum, kernels: Array) -> Array:
    """What effects in these kernels can surely add up to: the identity, but for rounding.

    The kernels are known to ten digits or so, and the identity itself may be just out of reach.
    """
    own = _kernels(optimum.certificate - optimum.operators)
    projectors = own @ dagger(own)
    known = (projectors @ optimum.effects @ projectors).sum(axis=0)
    a_little_of_each = TIE * (kernels @ dagger(kernels)).mean(axis=0)
    return np.asarray(known + a_little_of_each)


def _best_on_average(rules: Rules, kernels: Array) -> Array:
    """For each kernel, the rule that scores most on its projector."""
    scores = np.tensordot(kernels @ dagger(kernels), rules.parts.conj(), axes=((1, 2), (1, 2))).real
    return np.array([(rules.weights @ own).argmax() for own in scores])
