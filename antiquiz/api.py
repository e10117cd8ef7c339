"""The public functions that need a backend or guard a program's input: games, rounds and circuits.

These check what a program passes in. The work is done in play/, as it is for the commands.
"""

import copy
import math
import os
import sys
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from .core import paper
from .core.arrays import alike
from .core.game import Game
from .core.lookup import Strategy, guess_table
from .core.measurement import Kind, Measurement
from .core.probabilities import probabilities, success
from .core.tolerances import GAP
from .core.values import is_instance, is_whole, real, shown, whole_number
from .devices.backends import Backend, Simulator, is_simulator_name
from .devices.deck import Deck, Request
from .devices.deckfile import read_deck
from .devices.dialog import Offer
from .devices.ibm.live import LiveDevice
from .devices.manila import retirement_note
from .devices.plans import circuit_plans, require_playable
from .devices.worker import CIRCUITS, QISKIT, require_installed
from .errors import InputError, WrongType
from .files.folders import typed_path
from .play import autoplay, experiment
from .play.autoplay import MAX_ROUNDS, Run
from .play.choice import choice_for, decks_version_of
from .play.experiment import forecast_for
from .play.round import LARGEST_SEED, new_seed

LOOKS_LIKE_RADIANS = 1.6
"""Just above π/2, the largest θ."""
WEIGHT_DECIMALS = 14
"""So that a weight of 1/8 is 0.125, and not 0.12499999999999997."""


def paper_game(theta: float = 90, k: int = 1) -> Game:
    """States ±a and ±b, with a and b `theta` degrees apart, and `k` wrong answers ruled out.

    >>> paper_game(theta=60, k=2)
    Game('Two bases', 4 inputs, 4 answers, 6 hints, dimension 2)
    """
    degrees = real(theta, "θ, in degrees,")
    game = paper.paper_game(degrees, real(k, "k"))
    if degrees < LOOKS_LIKE_RADIANS and not is_whole(theta):
        doubt = f"θ = {degrees:g} is taken as degrees. It looks like radians"
        remedy = f"for {math.degrees(degrees):g}°, pass math.degrees(theta)"
        warnings.warn(f"{doubt}: {remedy}.", stacklevel=2)
    # The caller may rename this game or attach notes to it, and no later caller sees that.
    return copy.copy(game)


def run(
    game: Game,
    measurement: Measurement,
    rounds: int,
    *,
    backend: Any = "simulator",
    strategy: Strategy | None = None,
    seed: int | None = None,
) -> Run:
    """Play rounds on a backend, and count the wins.

    `backend` is "simulator", "manila" or "fake_NAME", a Qiskit backend, or the Path of a deck.
    Passing a device of your IBM account is your consent to one job on it.

    ν guesses, unless there is a `strategy(outcome, hint)` as in `success`. It is asked once for
    each outcome and hint. To guess at random, it returns {answer: probability}.

    >>> import antiquiz as aq
    >>> game = aq.paper_game()
    >>> played = aq.run(game, aq.solve(game).anticipative, 1_000_000, seed=1)
    >>> round(played.wins / played.rounds, 2), round(played.ideal, 4)
    (0.6, 0.5969)
    """
    # Everything is checked first, so that no mistake costs a job.
    probabilities(game, measurement)
    rounds = whole_number(rounds, "`rounds`", 1, MAX_ROUNDS)
    seed = _seed(seed)
    guesses = None
    if strategy is not None:
        guesses = guess_table(game, measurement, strategy)
    require_playable(game)
    source = _backend_from(backend, seed)
    requests = [(game, measurement)]
    if source.simulated:
        requests = _as_the_command_measures(game, measurement)

    deck = autoplay.measure_rounds(source, requests, rounds, _ProgramDialog(source), "rounds=")
    if guesses is None:
        measurement = _tied_optimum_in(deck, game, measurement)
    return autoplay.play_rounds(deck, game, measurement, rounds, seed, guesses)


def _as_the_command_measures(game: Game, measurement: Measurement) -> list[Request]:
    """`antiquiz run` simulates the solver's two measurements in one batch.

    For either of them we do the same, so that a seed gives the same shots here as there.
    """
    if measurement.kind != Kind.OWN:
        # A measurement can be borrowed from another game, and this one be past the solver's limits.
        with suppress(InputError):
            choice = _solved(game)
            if alike(choice.of_kind(measurement.kind).effects, measurement.effects):
                return choice.requests()
    return [(game, measurement)]


_solved = lru_cache(maxsize=16)(choice_for)
"""A program may call `run` in a loop, and solving even bb84 takes 30 ms."""


def _tied_optimum_in(deck: Deck, game: Game, measurement: Measurement) -> Measurement:
    """A deck from a file may hold another of several tied optima. ν wins as often with that."""
    if deck.find(game, measurement):
        return measurement
    held = decks_version_of(deck, game, measurement)
    if abs(success(game, held) - success(game, measurement)) < GAP:
        return held
    return measurement


class Row(dict[str, Any]):
    """One entry of the command's JSON. Both row["k"] and row.k work."""

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(f"There is no `{key}`. The keys are {', '.join(self)}.")
        return self[key]


@dataclass(frozen=True)
class ExperimentRun:
    """What `antiquiz experiment --json` prints, as attributes."""

    backend: str
    source: str
    seed: int
    circuits: int
    shots: int
    points: list[Row] = field(repr=False)
    claims: list[Row]
    _analysis: experiment.Experiment = field(repr=False, compare=False)

    def _repr_html_(self) -> str:
        from .views.notebook import experiment_html

        return experiment_html(self._analysis)


def run_experiment(
    *,
    backend: Any = "simulator",
    angles: int = experiment.ANGLES,
    shots: int = experiment.SHOTS,
    seed: int | None = None,
) -> ExperimentRun:
    """Run the paper's experiment (section III C), and see which of its claims hold.

    Each of the `angles` takes 16 circuits, and each circuit `shots` shots. `backend` is as in
    `run`; a deck has its own angles and shots. A run that is too small to decide a claim gives a
    warning first.
    """
    angles = whole_number(angles, "`angles`, the number of angles,", 1, experiment.MOST_ANGLES)
    shots = whole_number(shots, "`shots`", 2, experiment.MOST_SHOTS)
    seed = _seed(seed)
    source = _backend_from(backend, seed)
    if source.decks and (angles, shots) != (experiment.ANGLES, experiment.SHOTS):
        raise InputError("A deck has its own angles and shots. Leave out `angles` and `shots`.")

    from .views.experiment import size_warning  # here, so that `paper_game` need not load Rich

    warning = size_warning(*forecast_for(source, angles, shots))
    if warning:
        warnings.warn(warning, stacklevel=2)
    deck = source.deck_for(experiment.requests(angles), shots, _ProgramDialog(source))
    analysis = experiment.analyse(deck)

    record = analysis.record(seed)
    record["points"] = [Row(point) for point in record["points"]]
    record["claims"] = [Row(claim) for claim in record["claims"]]
    return ExperimentRun(**record, _analysis=analysis)


def circuits(game: Game, measurement: Measurement) -> list[Any]:
    """The measured QuantumCircuits that carry out a measurement on a game's states.

    Each has in its `metadata`:

    - `input`: the name of the input that it prepares.
    - `weight`: its chance in a round. The weights add up to 1.
    - `outcomes`: for each of Qiskit's count keys, such as "01", the outcome that it means.
    """
    probabilities(game, measurement)  # refuses a pair that does not fit
    plans = circuit_plans(game, measurement)
    require_installed(CIRCUITS, "Building circuits")

    def build_all() -> list[Any]:
        from .devices.circuits import build

        return [build(plan) for plan in plans]

    built = QISKIT.call(build_all)
    for plan, circuit in zip(plans, built, strict=True):
        outcomes = {}
        for number, z in enumerate(plan.readout.readings):
            outcomes[f"{number:0{plan.width}b}"] = measurement.outcomes[z]
        weight = round(float(game.priors[plan.input] * plan.weight), WEIGHT_DECIMALS)
        circuit.metadata = {
            "input": game.inputs[plan.input],
            "weight": weight,
            "outcomes": outcomes,
        }
    return built


def _seed(seed: object) -> int:
    if seed is None:
        return new_seed()
    return whole_number(seed, "`seed`", 0, LARGEST_SEED)


# From what a program passes as `backend` to a source of shots.

BACKENDS = (
    'Use "simulator", "manila" or "fake_NAME"; the Path of a deck; or a Qiskit backend, such as '
    "AerSimulator(noise_model=…) or, for a real device, QiskitRuntimeService().least_busy()."
)


def _backend_from(backend: object, seed: int) -> Backend:
    if isinstance(backend, str):
        return _named(backend, seed)
    if isinstance(backend, os.PathLike):
        return Backend(read_deck(typed_path(backend)))
    if is_instance(backend, "qiskit_ibm_runtime", "IBMBackend"):
        return Backend(live=LiveDevice.of(backend))
    if is_instance(backend, "qiskit.providers", "BackendV2"):
        from .devices.callers import CallersBackend  # it imports Qiskit

        return CallersBackend(backend, seed)
    raise WrongType(f"{shown(backend)} is not a backend. {BACKENDS}")


def _named(name: str, seed: int) -> Simulator:
    if not is_simulator_name(name):
        raise InputError(f"{shown(name)} is not a backend. {BACKENDS}")
    note = retirement_note(name)
    if note:
        warnings.warn(note, stacklevel=4)  # the line that called `run` or `run_experiment`
    return Simulator(name, seed).checked()


class _ProgramDialog:
    """Tells a program's user, on standard error, how a job on hardware is getting on."""

    def __init__(self, backend: Backend) -> None:
        self._quiet = backend.live is None

    def agree(self, offer: Offer) -> bool:
        """Passing a device agreed to one job already. Nobody is there to agree to another."""
        return False

    def status(self, text: str) -> None:
        self.note(text)

    def note(self, text: str) -> None:
        if sys.stderr and not self._quiet:  # a program with no console has no sys.stderr
            sys.stderr.write(f"antiquiz: {text}\n")
            sys.stderr.flush()
