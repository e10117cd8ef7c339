"""Seeded families of the games that people write: full of zeros, ones, repeats and symmetry.

Each family takes a random generator and returns the arguments of a Game.
"""

import numpy as np

from antiquiz import Game, Input, bloch
from tests.helpers import random_state


def random_unitary(rng, dimension):
    return np.linalg.qr(rng.normal(size=(dimension, dimension, 2)) @ [1, 1j])[0]


def fourier(dimension):
    places = np.arange(dimension)
    return np.exp(2j * np.pi * np.outer(places, places) / dimension)


def bases_announced(bases):
    inputs, hints = [], {}
    for b, basis in enumerate(bases):
        own = [Input(f"b{b}x{y}", ket, answers=[str(y)]) for y, ket in enumerate(basis)]
        hints[f"basis {b}"] = {entry.name: 1 for entry in own}
        inputs += own
    return {"inputs": inputs, "hints": hints}


def _with_exclusions(rng, states, priors=None):
    priors = np.ones(len(states)) if priors is None else priors
    inputs = [Input(f"s{x}", state, prior=float(priors[x])) for x, state in enumerate(states)]
    return {"inputs": inputs, "exclude": int(rng.integers(0, len(states)))}


def announced_bases(rng):
    dimension = int(rng.integers(2, 5))
    count = rng.integers(2, {2: 10, 3: 6, 4: 5}[dimension])
    return bases_announced([random_unitary(rng, dimension) for _ in range(count)])


def unbiased_bases(rng):
    dimension = int(rng.integers(2, 6))
    places = np.arange(dimension)
    twists = [np.exp(1j * np.pi * b * places * (places + dimension) / dimension) for b in range(3)]
    bases = [np.eye(dimension), *(fourier(dimension) * twist for twist in twists)]
    return bases_announced(bases[: rng.integers(2, 5)])


def zeros_and_ones(rng):
    """Each input always brings the same hint, or one of two."""
    dimension, count, hints = rng.integers(2, 4), rng.integers(4, 12), rng.integers(2, 7)
    table = {f"h{s}": {} for s in range(hints)}
    inputs = []
    for x in range(count):
        inputs.append(
            Input(f"s{x}", random_state(rng, dimension, 1), answers=[str(rng.integers(3))])
        )
        for s in rng.choice(hints, 1 + (rng.random() < 0.2)):
            table[f"h{s}"][f"s{x}"] = 1
    return {"inputs": inputs, "hints": table}


def repeated_states(rng):
    few = [random_state(rng, 2 + rng.integers(4), 1)]
    few += [random_state(rng, len(few[0]), rng.integers(1, 3)) for _ in range(2)]
    return _with_exclusions(rng, [few[rng.integers(3)] for _ in range(rng.integers(3, 6))])


def commuting_states(rng):
    dimension = rng.integers(2, 6)
    turn = random_unitary(rng, dimension) if rng.random() < 0.5 else np.eye(dimension)
    states = []
    for _ in range(rng.integers(3, 6)):
        weights = rng.integers(0, 3, dimension) + np.eye(dimension)[rng.integers(dimension)]
        states.append(turn @ np.diag(weights / weights.sum()) @ turn.conj().T)
    return _with_exclusions(rng, states)


def several_answers(rng):
    dimension = rng.integers(2, 5)
    inputs = []
    for x in range(rng.integers(3, 7)):
        right = [str(y) for y in rng.choice(list("wxyz"), rng.integers(1, 3), replace=False)]
        inputs.append(Input(f"s{x}", random_state(rng, dimension, 1), answers=right))
    return {"inputs": inputs, "answers": list("wxyz"), "exclude": int(rng.integers(0, 3))}


def round_angles(rng):
    """States on the Bloch circle at multiples of 30° or 45°, with small whole priors."""
    step = rng.choice([30, 45])
    angles = np.radians(step * rng.integers(0, 360 // step, rng.integers(3, 6)))
    priors = rng.integers(1, 4, len(angles)) if rng.random() < 0.5 else None
    return _with_exclusions(rng, [bloch(np.sin(a), 0, np.cos(a)) for a in angles], priors)


def small_whole_kets(rng):
    dimension = rng.integers(2, 6)
    kets = [rng.choice([0, 0, 1, 1, -1, 1j], dimension) for _ in range(rng.integers(3, 6))]
    return _with_exclusions(rng, [ket if ket.any() else np.ones(dimension) for ket in kets])


def nearly_equal_states(rng):
    dimension = rng.integers(2, 6)
    kets = rng.normal(size=(rng.integers(3, 6), dimension, 2)) @ [1, 1j]
    for x in range(1, rng.integers(2, len(kets) + 1)):
        kets[x] = kets[0] + 10.0 ** -rng.integers(1, 12) * kets[x]
    return _with_exclusions(rng, kets)


def skewed_priors(rng):
    dimension = rng.integers(2, 6)
    states = [random_state(rng, dimension) for _ in range(rng.integers(3, 6))]
    priors = [1, *(10.0 ** -rng.integers(0, 13) * (rng.random() > 0.1) for _ in states[1:])]
    return _with_exclusions(rng, states, priors)


FAMILIES = [
    announced_bases,
    unbiased_bases,
    zeros_and_ones,
    repeated_states,
    commuting_states,
    several_answers,
    round_angles,
    small_whole_kets,
    nearly_equal_states,
    skewed_priors,
]


def member(family, seed):
    return Game(**family(np.random.default_rng(seed)))


def shuffled(arguments, rng):
    """The same game, with its inputs, answers and hints listed in another order."""

    def mixed(items):
        items = list(items)
        return [items[place] for place in rng.permutation(len(items))]

    changed = dict(arguments, inputs=mixed(arguments["inputs"]))
    if "answers" in arguments:
        changed["answers"] = mixed(arguments["answers"])
    if "hints" in arguments:
        changed["hints"] = {
            name: dict(mixed(given.items())) for name, given in mixed(arguments["hints"].items())
        }
    return Game(**changed)


def disguised(game, rng):
    """The same game in another basis, with other names. No score can depend on either."""
    turn = random_unitary(rng, game.dimension)
    inputs = [f"i{x}" for x in rng.permutation(len(game.inputs))]
    answers = [f"y{y}" for y in rng.permutation(len(game.answers))]
    entries = [
        Input(
            name,
            turn @ game.states[x] @ turn.conj().T,
            prior=float(game.priors[x]),
            answers=[answers[y] for y in np.flatnonzero(game.right[x])],
        )
        for x, name in enumerate(inputs)
    ]
    if game.exclude is not None:
        return Game(entries, answers=answers, exclude=game.exclude)
    columns = rng.permutation(game.alpha.T)
    hints = {
        f"h{s}": dict(zip(inputs, column.tolist(), strict=True)) for s, column in enumerate(columns)
    }
    return Game(entries, answers=answers, hints=hints)
