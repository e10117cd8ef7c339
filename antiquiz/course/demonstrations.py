"""Exhibits whose shots come from a simulator. Each runs once, when it is first looked at."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from rich.text import Text

from ..core.game import Game
from ..core.measurement import OPTIMAL_KINDS
from ..devices.backends import Simulator
from ..devices.deck import Source
from ..devices.plans import circuit_plans
from ..errors import require_range
from ..play import experiment
from ..play.autoplay import race as race_on
from ..play.choice import Choice
from ..views import charts
from ..views.bloch import picture
from ..views.panels import FAINT, Panel, Table, counted
from .exhibits import Z_MEASUREMENT, Dial, Exhibit, one_qubit
from .functions import Named, measurement, solved, steps


def shots(seed: int, angle: float) -> Exhibit:
    game, simulator = one_qubit(angle), Simulator("simulator", seed)
    counts = Dial("the number of qubits", (*steps(1, 10, 1), 20, 50, 100, 1000), 1)

    @cache
    def readings() -> list[int]:
        [stack] = simulator.fill([(game, Z_MEASUREMENT)], int(counts.values[-1])).stacks
        return [
            int(bit)
            for bit in np.random.default_rng(seed).permutation(np.repeat([0, 1], stack.counts[0]))
        ]

    def view(count: float) -> list[Panel]:
        seen = readings()[: int(count)]
        row = " ".join(map(str, seen[:14])) + " …" * (len(seen) > 14)
        tally = f"{counted(len(seen), 'qubit')}: {seen.count(0)} gave 0, {seen.count(1)} gave 1\n"
        return [
            picture(game, Z_MEASUREMENT),
            Text.assemble((row + "\n", "bold"), tally, (str(simulator), FAINT)),
        ]

    return Exhibit(view, counts, slow=True)


def _race(seed: int, game: Game, rounds: int) -> tuple[Source, charts.Tallies]:
    return race_on(Simulator("simulator", seed), Choice(solved(game)).requests(), rounds, seed)


def matches(seed: int, game: Game, rounds: float) -> Exhibit:
    require_range("The rounds", int(rounds), 1, 100_000)

    @cache
    def wins(match: int) -> list[int]:
        return [tally[-1][1] for tally in _race(seed + match, game, int(rounds))[1].values()]

    def view(count: float) -> list[Panel]:
        results = [wins(match) for match in range(1, int(count) + 1)]
        rows = [
            [kind, *(str(result[i]) for result in results)] for i, kind in enumerate(OPTIMAL_KINDS)
        ]
        rows.append(["ahead", *("s" if s > a else "a" if a > s else "=" for s, a in results)])
        title = f"Wins in {rounds:g} rounds on the {Source('simulator')}"
        return [Table(title, ["match", *map(str, range(1, len(results) + 1))], rows)]

    return Exhibit(view, Dial("the number of matches", steps(1, 15, 1), 1), slow=True)


def race(seed: int, game: Game) -> Exhibit:
    whole = cache(lambda: _race(seed, game, 10**6))

    def view(rounds: float) -> list[Panel]:
        source, tallies = whole()
        so_far = {
            chosen: [entry for entry in tally if entry[0] <= rounds]
            for chosen, tally in tallies.items()
        }
        caption = Text.assemble(
            f"{rounds:,.0f} rounds of each on the {source}.\n", charts.race_verdict(so_far)
        )
        return [*charts.race_charts(so_far), caption]

    return Exhibit(view, Dial("the rounds", (100, 1000, 10**4, 10**5, 10**6), 100), slow=True)


def circuit(seed: int, game: Game, named: Named, state: str, backend: str = "simulator") -> Exhibit:
    simulator = Simulator(backend, seed)
    plan = next(
        t for t in circuit_plans(game, measurement(game, named)) if game.inputs[t.input] == state
    )

    def view(_: float) -> list[Panel]:
        written, run = simulator.diagrams(plan, simulator.source)
        return [Text(written) if backend == "simulator" else Text(f"On {simulator}:\n{run}")]

    return Exhibit(view, slow=True)


def claims(seed: int, backend: str) -> Exhibit:
    simulator = Simulator(backend, seed)

    @cache
    def view(_: float) -> list[Panel]:
        result = experiment.analyse(simulator.fill(experiment.requests(), experiment.SHOTS))
        return [Text(charts.experiment_title(result), "bold"), charts.claims_table(result)]

    return Exhibit(view, slow=True)


def demonstrations(seed: int) -> dict[str, Callable[..., Exhibit]]:
    shows: tuple[Callable[..., Exhibit], ...] = (shots, matches, race, circuit, claims)
    return {show.__name__: partial(show, seed) for show in shows}
