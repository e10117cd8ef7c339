"""`antiquiz run`: let ν play many rounds with the standard and the anticipative measurement."""

from argparse import Namespace
from typing import Any

from ...core.game import Game
from ...core.measurement import Measurement
from ...devices.deck import Deck, Stack
from ...devices.deckfile import write_deck
from ...errors import OutOfShots
from ...plain.jobs import TerminalDialog, waiting
from ...plain.terminal import STATUS, say, say_json
from ...play.autoplay import MAX_ROUNDS, Run, measure_rounds, play_rounds
from ...play.session import FAST_FORWARD, Session
from ...views.race import race_table, race_verdict
from ...views.round import heading
from ..options import count_of, remark_on, session_of
from ..outputs import output_file, require_free

LIVE_ROUNDS = 1000


def run(arguments: Namespace) -> None:
    usual = LIVE_ROUNDS if arguments.hardware else FAST_FORWARD
    rounds = count_of(arguments.rounds, "--rounds", 1, MAX_ROUNDS, default=usual)
    session = session_of(arguments)
    game = session.choice.game
    deck_path = output_file(arguments.save, "deck", arguments.deck, arguments.game)
    remark_on(arguments)

    deck = _measure(session, rounds)
    if deck_path:
        require_free(deck_path, "deck")
        write_deck(deck_path, deck)
    stacks = _stacks(session, deck)
    if arguments.deck:
        rounds = _rounds_on_deck(game, list(stacks.values()), rounds, arguments.rounds is not None)

    runs = {}
    for measurement in stacks:
        runs[measurement] = play_rounds(deck, game, measurement, rounds, session.seed)

    if arguments.json:
        say_json(_record(deck, session.seed, runs))
        return
    tallies = {measurement: [(rounds, played.wins)] for measurement, played in runs.items()}
    say(f"{heading(game)} · seed {session.seed}")
    say("", race_table(game, deck.source, tallies))
    say("", race_verdict(tallies))


def _rounds_on_deck(game: Game, stacks: list[Stack], rounds: int, asked_for: bool) -> int:
    """Unless a number was asked for, as many as the deck is good for."""
    standard, anticipative = stacks
    available = min(standard.rounds_left(game), anticipative.rounds_left(game))
    if standard is anticipative:  # the two are one measurement, so each gets half of its shots
        available //= 2
        if asked_for and rounds > available:
            good_for = f"{available:,} rounds of each measurement, not {rounds:,}"
            raise OutOfShots(f"The deck is good for {good_for}.")
    if asked_for:
        return rounds
    # From a spent deck we still ask for one round, so that dealing says what is wrong.
    return min(rounds, max(available, 1))


def _measure(session: Session, rounds: int) -> Deck:
    """Get the shots for this many rounds with each measurement."""
    backend = session.backend
    dialog = TerminalDialog()
    if backend.simulated:
        dialog.status = STATUS.if_slow
    with waiting(backend):
        deck = measure_rounds(backend, session.choice.requests(), rounds, dialog, "--rounds ")
    backend.decks = [deck]
    return deck


def _stacks(session: Session, deck: Deck) -> dict[Measurement, Stack]:
    stacks = {}
    for game, measurement in session.choice.requests():
        stack = deck.find(game, measurement)
        if stack is None:
            problem = session.backend.why_no_shots_for(game, measurement)
            raise OutOfShots(f"{problem} `run` needs both: make a deck with --save.")
        stacks[measurement] = stack
    return stacks


def _record(deck: Deck, seed: int, runs: dict[Measurement, Run]) -> dict[str, Any]:
    record: dict[str, Any] = {
        "backend": deck.source.backend,
        "source": str(deck.source),
        "seed": seed,
    }
    for measurement, played in runs.items():
        scores = {"rounds": played.rounds, "wins": played.wins, "ideal": played.ideal}
        record[measurement.name] = scores
    return record
