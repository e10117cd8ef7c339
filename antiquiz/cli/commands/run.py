"""`antiquiz run`"""

from argparse import Namespace

from ...core.probabilities import success
from ...devices.deck import Deck, busiest_share, rounds_from, shots_for
from ...devices.deckfile import write_deck
from ...devices.ibm.errors import TooBig
from ...errors import OutOfShots
from ...formats.numbers.typed import parse_count
from ...play.autoplay import autoplay
from ...play.session import FAST_FORWARD, Session
from ...views import charts
from ...views.round import heading
from ..jobs import TerminalDialog, waiting
from ..options import remarks, session_of, target
from ..terminal import STATUS, say, say_json, warn

MAX_ROUNDS = 10_000_000
LIVE_ROUNDS = 1000


def run(arguments: Namespace) -> None:
    asked = (
        None
        if arguments.rounds is None
        else parse_count(arguments.rounds, "--rounds", 1, MAX_ROUNDS)
    )
    session = session_of(arguments)
    save = target(arguments.save, "deck", arguments.deck, arguments.game)
    for remark in remarks(arguments):
        warn(remark)
    rounds = asked or (LIVE_ROUNDS if session.backend.live else FAST_FORWARD)
    deck = _deck(session, rounds)
    if save:
        write_deck(save, deck)
    game, stacks = session.choice.game, {}
    for _, measurement in session.choice.requests():
        if not (stack := deck.find(game, measurement)):
            raise OutOfShots(
                f"{session.backend.lack(game, measurement)} `run` needs both: make a deck with --save."
            )
        stacks[measurement] = stack
    if arguments.deck and not asked:
        rounds = max(min(rounds, *(stack.rounds_left(game) for stack in stacks.values())), 1)
    wins = {
        m: autoplay(game, m, stack, rounds, [session.seed, 2, i])
        for i, (m, stack) in enumerate(stacks.items())
    }
    if arguments.json:
        scores = {
            m.name: {"rounds": rounds, "wins": won, "ideal": success(game, m)}
            for m, won in wins.items()
        }
        return say_json(
            {
                "backend": deck.source.backend,
                "source": str(deck.source),
                "seed": session.seed,
                **scores,
            }
        )
    tallies = {measurement: [(rounds, won)] for measurement, won in wins.items()}
    say(f"{heading(game)} · seed {session.seed}", "", charts.race_table(game, deck.source, tallies))
    say("", charts.race_verdict(tallies))


def _deck(session: Session, rounds: int) -> Deck:
    requests = session.choice.requests()
    share, dialog = busiest_share(requests), TerminalDialog()
    if session.backend.simulated:
        dialog.status = STATUS.if_slow
    try:
        with waiting(session.backend):
            deck = session.backend.deck_for(requests, shots_for(rounds, share), dialog)
    except TooBig as error:
        raise TooBig(
            str(error) + f" Try --rounds {rounds_from(error.shots, share)}." * bool(error.shots),
            error.shots,
        ) from None
    session.backend.decks = [deck]
    return deck
