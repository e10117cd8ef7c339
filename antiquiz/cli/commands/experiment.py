"""`antiquiz experiment`: run the paper's experiment, and test its claims."""

import csv
import io
from argparse import Namespace
from dataclasses import asdict

from ...devices.backends import Backend
from ...devices.deck import Deck
from ...devices.deckfile import write_deck
from ...errors import InputError, TooBig
from ...files.records import VERSION
from ...files.writing import write_text
from ...plain.jobs import TerminalDialog, waiting
from ...plain.terminal import say, say_json, warn
from ...play.experiment import (
    ANGLES,
    CLEAR,
    MOST_ANGLES,
    MOST_SHOTS,
    SHOTS,
    Experiment,
    analyse,
    forecast_for,
    requests,
)
from ...render.plain import sketch
from ...views.experiment import (
    FIGURE_NOTE,
    claims_table,
    experiment_title,
    figure,
    figure_svg,
    size_warning,
)
from ..options import backend_of, count_of, remark_on, seed_of
from ..outputs import TABLE_HEADINGS, output_file, require_free


def experiment(arguments: Namespace) -> None:
    if arguments.deck and (arguments.angles or arguments.shots):
        raise InputError("A deck has its own angles and shots. Leave out --angles and --shots.")
    angles = count_of(arguments.angles, "--angles", 1, MOST_ANGLES, default=ANGLES)
    shots = count_of(arguments.shots, "--shots", 2, MOST_SHOTS, default=SHOTS)
    seed = seed_of(arguments)
    backend = backend_of(arguments, seed)
    deck_path = output_file(arguments.save, "deck", arguments.deck)
    table_path = output_file(arguments.csv, "table", arguments.deck, deck_path)
    figure_path = output_file(arguments.svg, "figure", arguments.deck, deck_path, table_path)
    remark_on(arguments)
    warning = size_warning(*forecast_for(backend, angles, shots))
    if warning:
        warn(warning)

    deck = _measure(backend, angles, shots)
    if deck_path:
        require_free(deck_path, "deck")
        write_deck(deck_path, deck)
    result = analyse(deck)
    title = experiment_title(result)
    if table_path:
        require_free(table_path, "table")
        write_text(table_path, _csv(result))
    if figure_path:
        require_free(figure_path, "figure")
        write_text(figure_path, figure_svg(result))

    if arguments.json:
        say_json(result.record(seed))
        return
    if backend.simulated:
        title += f" · seed {seed}"
    say(title)
    _say_result(result, plain=bool(arguments.plain))


def _measure(backend: Backend, angles: int, shots: int) -> Deck:
    try:
        with waiting(backend):
            return backend.deck_for(requests(angles), shots, TerminalDialog())
    except TooBig as error:
        if error.shots < 2:  # no experiment is that small, so we have nothing to suggest
            raise
        remedy = f"Try --shots {error.shots}, or fewer --angles."
        raise TooBig(f"{error} {remedy}", error.shots) from None


def _say_result(result: Experiment, plain: bool) -> None:
    for chart in figure(result):
        if plain:
            say("", chart)
        else:
            say("", sketch(chart), FIGURE_NOTE)
    say("", claims_table(result))
    say(f"A claim holds, or fails, by {CLEAR} standard errors or more.")
    say("Every score for k = 2 is that for k = 1 plus 1/6, so the two make one claim.")


def _csv(result: Experiment) -> str:
    """Every row names its source, so that no copied part can be taken for hardware's."""
    origin = {
        "backend": result.source.backend,
        "source": f"shots from {result.source}",
        "version": VERSION,
    }
    rows = [asdict(point) | origin for point in result.points]
    text = io.StringIO()
    writer = csv.DictWriter(text, fieldnames=TABLE_HEADINGS)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
