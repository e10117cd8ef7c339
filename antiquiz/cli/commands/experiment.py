"""`antiquiz experiment`"""

import csv
import io
from argparse import Namespace
from dataclasses import asdict

from ...devices.deckfile import write_deck
from ...devices.ibm.errors import TooBig
from ...errors import InputError
from ...formats.files import VERSION, write_text
from ...formats.numbers.typed import parse_count
from ...play.experiment import ANGLES, CLEAR, MOST_SHOTS, SHOTS, Experiment, analyse, requests
from ...play.forecast import forecast_for
from ...views import charts
from ...views.forecast import size_warning
from ...views.plain import sketch
from ...views.svg import slide
from ..jobs import TerminalDialog, waiting
from ..options import backend_of, remarks, seed_of, target
from ..terminal import say, say_json, warn

CLAIM_KEYS = ("statement", "margin", "stderr", "sigmas", "verdict")


def experiment(arguments: Namespace) -> None:
    if arguments.deck and (arguments.angles or arguments.shots):
        raise InputError("A deck has its own angles and shots. Leave out --angles and --shots.")
    angles = (
        ANGLES if arguments.angles is None else parse_count(arguments.angles, "--angles", 1, 180)
    )
    shots = (
        SHOTS if arguments.shots is None else parse_count(arguments.shots, "--shots", 2, MOST_SHOTS)
    )
    backend = backend_of(arguments, seed := seed_of(arguments))
    save = target(arguments.save, "deck", arguments.deck)
    table = target(arguments.csv, "table", arguments.deck, save)
    figure = target(arguments.svg, "figure", arguments.deck, save, table)
    for remark in remarks(arguments):
        warn(remark)
    warning = size_warning(*forecast_for(backend, angles, shots))
    if warning:
        warn(warning)
    try:
        with waiting(backend):
            deck = backend.deck_for(requests(angles), shots, TerminalDialog())
    except TooBig as error:
        remedy = f" Try --shots {error.shots}, or fewer --angles." * (error.shots > 1)
        raise TooBig(f"{error}{remedy}", error.shots) from None
    if save:
        write_deck(save, deck)
    result = analyse(deck)
    title = charts.experiment_title(result)
    if table:
        write_text(table, _csv(result))
    if figure:
        write_text(
            figure, slide(charts.figure(result), "Standard and anticipative measurements", title)
        )
    if arguments.json:
        claims = [{key: getattr(claim, key) for key in CLAIM_KEYS} for claim in result.claims()]
        head = {"backend": deck.source.backend, "source": str(deck.source), "seed": seed}
        points = list(map(asdict, result.points))
        return say_json(
            head
            | {
                "circuits": result.circuits,
                "shots": result.shots,
                "points": points,
                "claims": claims,
            }
        )
    say(title + f" · seed {seed}" * backend.simulated)
    for chart in charts.figure(result):
        say("", chart if arguments.plain else sketch(chart))
    say(
        "",
        charts.claims_table(result),
        f"A claim holds, or fails, by {CLEAR} standard errors or more.",
    )
    say("Every score for k = 2 is that for k = 1 plus 1/6, so the two make one claim.")


def _csv(result: Experiment) -> str:
    about = {
        "backend": result.source.backend,
        "source": f"shots from {result.source}",
        "version": VERSION,
    }
    rows, out = [asdict(point) | about for point in result.points], io.StringIO()
    writer = csv.DictWriter(out, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return out.getvalue()
