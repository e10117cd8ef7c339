"""Rounds to play, and exhibits from a simulator, which runs when they are first looked at."""

from functools import cache

import numpy as np
from rich.text import Text

from ...core.arrays import Array
from ...core.game import Game
from ...core.measurement import Kind, Measurement
from ...core.probabilities import success
from ...core.stats import Z95, standard_error
from ...core.tolerances import TIE
from ...devices.backends import Simulator
from ...devices.deck import NOISELESS
from ...devices.plans import circuit_plans, require_playable
from ...errors import InputError, require_range
from ...play import autoplay, experiment
from ...play.asking import Questions
from ...play.autoplay import Tally
from ...play.choice import Choice
from ...play.session import Freedom
from ...render.panels import FAINT, Chart, Panel, Series, Table
from ...render.phrases import counted, percent
from ...views.bloch import picture
from ...views.experiment import claims_table, experiment_title
from ...views.notation import TONES
from ...views.race import race_charts, race_verdict
from ..drawings import drawn_circuit
from ..exhibit import Dial, Exhibit, Rounds
from .functions import (
    Z_MEASUREMENT,
    NamedMeasurement,
    named_measurement,
    one_qubit,
    place_of,
    require_qubit,
    solved,
)
from .numbers import born, steps
from .registry import lesson_name

COUNTS = (*steps(1, 10, 1), 20, 50, 100, 1000)
"""How many qubits, or contests, a dial offers."""
BITS_SHOWN = 14
RACE_LENGTHS = (100, 1000, 10**4, 10**5, 10**6)
SHOT_COUNTS = (10, 100, 1000, 10**4, 10**5)
ROUNDS_PER_LOOK = 100
MOST_CARDS = 6


@lesson_name("rounds")
def rounds(game: Game, kind: str, count: float, backend: str = "simulator") -> Rounds:
    """Rounds to play with one kind of measurement. With "any" the learner picks it."""
    require_playable(game)
    Simulator(str(backend), seed=0)  # refuses a name that is no backend
    solution = solved(game)
    if kind == "any":
        choice = Choice(solution, Kind.STANDARD)
        freedom = Freedom.MEASUREMENT
    else:
        choice = Choice(solution, named_measurement(game, kind).kind)
        freedom = Freedom.BACKEND
    length = require_range("The rounds", int(count), 1, 100)
    return Rounds(choice, length, freedom, str(backend))


@lesson_name("asking")
def asking(
    game: Game, pairs: tuple[tuple[str, str], ...], goal: float | None = None, tip: str = ""
) -> Questions:
    """Rounds in which the learner asks about one of these pairs of opposite states."""
    require_qubit(game)
    require_range("The number of answers", len(game.answers), 2, MOST_CARDS)
    require_range("The number of questions", len(pairs), 1, MOST_CARDS - 2)
    measurements = []
    for first, second in pairs:
        effects = [game.states[place_of(name, game.inputs, "a state")] for name in (first, second)]
        measurements.append(Measurement((first, second), effects, f"{first} or {second}?"))
    best = max(success(game, each) for each in measurements)
    if goal is not None and round(best, 9) < goal:
        raise InputError(f"no question reaches the goal. The best wins {best:.4f}.")
    return Questions(game, tuple(measurements), goal, tip)


@lesson_name("shots", needs="seed")
def shots(seed: int, angle: float) -> Exhibit:
    """The 0s and 1s from qubits that are all in one state. The dial sets how many are measured."""
    game = one_qubit(angle)
    simulator = Simulator("simulator", seed)

    @cache
    def all_bits() -> list[int]:
        deck = simulator.fill([(game, Z_MEASUREMENT)], int(COUNTS[-1]))
        # A deck holds only how many shots gave 0 and 1, so they are put in a random order here.
        bits = np.repeat([0, 1], deck.stacks[0].counts[0])
        shuffled = np.random.default_rng(seed).permutation(bits)
        return [int(bit) for bit in shuffled]

    def view(count: float) -> list[Panel]:
        bits = all_bits()[: int(count)]
        row = " ".join(str(bit) for bit in bits[:BITS_SHOWN])
        if len(bits) > BITS_SHOWN:
            row += " …"
        qubits = counted(len(bits), "qubit")
        totals = f"{qubits}: {bits.count(0)} gave 0, {bits.count(1)} gave 1\n"
        caption = Text.assemble((row + "\n", "bold"), totals, (NOISELESS, FAINT))
        return [picture(game, Z_MEASUREMENT), caption]

    return Exhibit(view, Dial("the number of qubits", COUNTS, start=1), slow=True)


@lesson_name("device_shots", needs="seed")
def device_shots(seed: int, angle: float, backend: str) -> Exhibit:
    """What a device reports for one state, beside the Born rule. The dial adds longer runs."""
    request = (one_qubit(angle), Z_MEASUREMENT)
    simulator = Simulator(str(backend), seed)

    @cache
    def row(count: int) -> list[str]:
        # Each run has its own seed, so that it does not depend on which were looked at before.
        deck = simulator.with_seed(seed + count).fill([request], count)
        zeros, ones = deck.stacks[0].outcome_counts()[0]
        return [f"{count:,}", f"{ones:,}", f"{zeros:,}", percent(zeros / count, 2)]

    def view(most: float) -> list[Panel]:
        header = ["shots", "reported 1", "reported 0", "share of 0"]
        rows = [row(count) for count in SHOT_COUNTS if count <= most]
        rows.append(["without noise", "", "", percent(born(angle), 2)])
        return [Table(f"On {simulator}", header, rows)]

    return Exhibit(view, Dial("the shots", SHOT_COUNTS, start=SHOT_COUNTS[1]), slow=True)


@lesson_name("matches", needs="seed")
def matches(seed: int, game: Game, rounds: float) -> Exhibit:
    """The wins of both measurements in matches of this many rounds. The dial adds matches."""
    require_range("The rounds", int(rounds), 1, 100_000)

    @cache
    def column(match: int) -> list[str]:
        tallies = _play_both(seed + match, game, int(rounds))
        (_, standard), (_, anticipative) = [tally[-1] for tally in tallies.values()]
        return [str(standard), str(anticipative), _leader(standard, anticipative)]

    def view(count: float) -> list[Panel]:
        header = ["match"]
        rows = [[Kind.STANDARD.value], [Kind.ANTICIPATIVE.value], ["ahead"]]
        for match in range(1, int(count) + 1):
            header.append(str(match))
            for row, cell in zip(rows, column(match), strict=True):
                row.append(cell)
        return [Table(f"Wins in {rounds:g} rounds on the {NOISELESS}", header, rows)]

    return Exhibit(view, Dial("the number of matches", steps(1, 15, 1), start=1), slow=True)


@lesson_name("race", needs="seed")
def race(seed: int, game: Game) -> Exhibit:
    """Charts of both measurements' scores as the rounds add up. The dial sets how many count."""

    @cache
    def whole_race() -> dict[Measurement, Tally]:
        return _play_both(seed, game, RACE_LENGTHS[-1])

    def view(rounds: float) -> list[Panel]:
        so_far = {}
        for measurement, tally in whole_race().items():
            so_far[measurement] = [(played, wins) for played, wins in tally if played <= rounds]
        heading = f"{rounds:,.0f} rounds of each on the {NOISELESS}.\n"
        caption = Text.assemble(heading, race_verdict(so_far))
        return [*race_charts(so_far), caption]

    return Exhibit(view, Dial("the rounds", RACE_LENGTHS, start=RACE_LENGTHS[0]), slow=True)


@lesson_name("peeks", needs="seed")
def peeks(seed: int, game: Game, looks: float) -> Exhibit:
    """Contests of two equal players, tested at the end or at every look. The dial adds contests."""
    look_count = require_range("The looks", int(looks), 2, 100)
    chance = success(game, named_measurement(game, Kind.STANDARD.value))
    if not TIE < chance < 1 - TIE:
        raise InputError("`peeks` needs a game that is sometimes won and sometimes lost.")
    rounds = [ROUNDS_PER_LOOK * look for look in range(1, look_count + 1)]

    @cache
    def all_leads() -> Array:
        """[contest, look]: the size of the lead, in standard errors √(2p(1 − p)/N)."""
        shape = (2, int(COUNTS[-1]), look_count)
        new_wins = np.random.default_rng(seed).binomial(ROUNDS_PER_LOOK, chance, shape)
        first, second = new_wins.cumsum(axis=2) / rounds
        errors = [np.sqrt(2) * standard_error(chance, played) for played in rounds]
        return np.asarray(np.abs(first - second) / errors)

    def view(count: float) -> list[Panel]:
        leads = all_leads()[: int(count)]
        clear = leads > Z95
        at_the_end = clear[:, -1].sum()
        at_any_look = clear.any(axis=1).sum()
        caption = (
            f"A winner is named in {at_the_end} of {counted(len(leads), 'contest')} by one test "
            f"at the end,\nand in {at_any_look} by stopping at the first clear lead."
        )
        title = f"Simulated contest {len(leads):,}: the lead, in standard errors"
        return [_lead_chart(title, rounds, leads[-1].tolist()), Text(caption, "bold")]

    return Exhibit(view, Dial("the number of contests", COUNTS, start=1))


@lesson_name("circuit")
def circuit(game: Game, named: NamedMeasurement, state: str, backend: str = "simulator") -> Exhibit:
    """A circuit that prepares this state and measures it, as written or as a device runs it."""
    Simulator(backend, seed=0)  # refuses a name that is no backend
    plans = circuit_plans(game, named_measurement(game, named))
    x = place_of(state, game.inputs, "a state")
    plan = next(plan for plan in plans if plan.input == x)

    def view(_: float) -> list[Panel]:
        return [Text(drawn_circuit(plan, backend))]

    return Exhibit(view, slow=True)


@lesson_name("claims", needs="seed")
def claims(seed: int, backend: str) -> Exhibit:
    """The paper's experiment on a simulator, with the verdict on each of its claims."""
    simulator = Simulator(backend, seed)

    @cache
    def view(_: float) -> list[Panel]:
        deck = simulator.fill(experiment.requests(), experiment.SHOTS)
        result = experiment.analyse(deck)
        return [Text(experiment_title(result), "bold"), claims_table(result)]

    return Exhibit(view, slow=True)


def _play_both(seed: int, game: Game, rounds: int) -> dict[Measurement, Tally]:
    """ν plays this many rounds with the standard measurement, and then with the anticipative."""
    requests = Choice(solved(game)).requests()
    _, tallies = autoplay.race(Simulator("simulator", seed), requests, rounds, seed)
    return tallies


def _lead_chart(title: str, rounds: list[int], leads: list[float]) -> Chart:
    """A lead against the rounds, with the line above which it counts as clear."""
    ends = (rounds[0], rounds[-1])
    ticks = {float(played): f"{played:,} rounds" for played in ends}
    limit = Series("clear above", FAINT, ends, (Z95, Z95))
    return Chart(title, ticks, [limit, Series("lead", TONES[Kind.OWN], rounds, leads)])


def _leader(standard: int, anticipative: int) -> str:
    if standard > anticipative:
        return "s"
    if anticipative > standard:
        return "a"
    return "="
