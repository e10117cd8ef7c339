"""What a game, a measurement and their results look like in a notebook.

An output is part of someone else's page. So it has no script, id or style sheet, and its text and
tables take their colours from the page's theme. A picture brings its own white ground.
"""

from dataclasses import replace
from html import escape
from itertools import compress

import numpy as np

from ..core.bloch import bloch_vector
from ..core.game import Game
from ..core.inputs import Input
from ..core.measurement import OPTIMAL_KINDS, Measurement
from ..core.tolerances import NEVER
from ..play.autoplay import Run
from ..play.experiment import CLEAR, Experiment
from ..render.grid import shortened
from ..render.html import TableStyle, element, table_html
from ..render.panels import Cell, Drawing, Table
from ..render.phrases import counted, listed, printable
from ..render.svg import WHITE, diagram
from ..solver.solution import Solution
from .bloch import picture
from .experiment import claims_table, experiment_title, figure_svg
from .notation import coordinates
from .race import RATE_HEADER, rate_cells
from .round import heading
from .solution import DIGITS, findings
from .tables import MOST_HINTS_SHOWN, born_table, effects_table, guess_tables, scenario_table

MOST_ROWS = MOST_HINTS_SHOWN
MOST_COLUMNS = 16
"""Besides the first column, which names the rows."""
LONGEST_LINE = 120
"""Characters in a line of a cell. A row of an 8×8 matrix fits."""
MOST_MARKERS = 32
"""With more states and outcomes than this, their names would cover a drawing."""
LONGEST_LABEL = 12
"""Characters of a name in a drawing."""

# In pixels.
FIGURE_WIDTH = 900
DRAWING_WIDTH = 260
LETTER_WIDTH = 9

NO_MATHJAX = "tex2jax_ignore mathjax_ignore"
"""The classes that keep MathJax 2 and 3 from reading a name such as $x$ as a formula."""
PARAGRAPH = "margin:0.4em 0;max-width:52em;overflow-wrap:anywhere"
SIDE_BY_SIDE = "display:flex;flex-wrap:wrap;gap:0 2em;align-items:flex-start"
SCROLLING = "max-height:30em;overflow:auto"
PICTURE = f"display:block;max-width:100%;height:auto;margin:0.5em 0;background:{WHITE}"
SHADED_TABLE = "margin:0.5em 0;white-space:pre;font-family:monospace"
CAPTION = "caption-side:top;text-align:left;font-weight:bold;color:inherit;white-space:nowrap"


def game_html(game: Game) -> str:
    """The states, and the chance of each hint."""
    sizes = [
        counted(len(game.inputs), "input"),
        counted(len(game.answers), "answer"),
        counted(len(game.hints), "hint"),
    ]
    parts = [_title(heading(game))]
    if game.about:
        parts.append(_paragraph(game.about))
    parts.append(_paragraph(f"{listed(sizes)}, in dimension {game.dimension}."))

    panels = [_table(_inputs_table(game)), _table(_hints_table(game))]
    if game.dimension == 2:
        panels.insert(0, _picture(game))
    return _output(*parts, _side_by_side(panels))


def measurement_html(measurement: Measurement) -> str:
    """The effects, and for a qubit their directions."""
    panels = [_effects(measurement)]
    if measurement.bloch_vectors:
        panels.insert(0, _picture(_landmarks(), measurement))
    return _output(_title(f"Measurement: {measurement.name}"), _side_by_side(panels))


def solution_html(solution: Solution) -> str:
    """The four scores and both measurements. `hint_first` is left out, since it can be slow."""
    game = solution.game
    measurements = [_measurement_in(game, solution.measurement(kind)) for kind in OPTIMAL_KINDS]
    return _output(
        _title(heading(game)),
        _table(scenario_table(solution, DIGITS)),
        _paragraph(" ".join(findings(solution))),
        _side_by_side(measurements),
    )


def experiment_html(experiment: Experiment) -> str:
    """The paper's figure and its claims."""
    return _output(
        figure_svg(experiment, f"{PICTURE};width:{FIGURE_WIDTH}px"),
        _table(claims_table(experiment)),
        _paragraph(f"A claim holds, or fails, by {CLEAR} standard errors or more."),
        _paragraph(f"{experiment_title(experiment)}."),
    )


def run_html(run: Run) -> str:
    """The rate of wins with its 95% interval, beside the exact chance without noise."""
    table = Table("", RATE_HEADER, [rate_cells(run.rounds, run.wins, run.ideal)])
    origin = f"Played on {run.source}, with seed {run.seed}."
    return _output(_table(table), _paragraph(f"{origin} Ideal is the exact chance without noise."))


# Tables


def _inputs_table(game: Game) -> Table:
    header = ["input", "prior", "right answers"]
    note = ""
    if game.dimension == 2:
        header.append("Bloch vector")
    else:
        note = "The game's .states has the density matrices."
    rows = []
    for x, name in enumerate(game.inputs):
        right_answers = ", ".join(compress(game.answers, game.right[x]))
        row = [name, f"{game.priors[x]:.3g}", right_answers]
        if game.dimension == 2:
            row.append(coordinates(bloch_vector(game.states[x])))
        rows.append(row)
    return Table("What is sent", header, rows, note, words=True)


def _hints_table(game: Game) -> Table:
    """α(S|x), with a row for each hint S."""
    hints = game.hints[:MOST_ROWS]
    rows = []
    for s, hint in enumerate(hints):
        chances = [f"{chance:.3g}" for chance in game.alpha[:, s]]
        rows.append([hint.name, *chances])
    note = ""
    if len(hints) < len(game.hints):
        note = f"The first {len(hints)} of {len(game.hints):,} hints."
    corner = "hint" if game.exclude is None else "ruled out"
    return Table("Chance of each hint, given the input", [corner, *game.inputs], rows, note)


def _effects(measurement: Measurement) -> str:
    """An effect of zero has no direction, so its outcome is named below the table."""
    weights = np.trace(measurement.effects, axis1=1, axis2=2).real
    occurs = weights > NEVER
    table = effects_table(_only(measurement, occurs.tolist()))
    table = replace(table, title="Effects")
    if not occurs.all():
        never = [str(outcome) for outcome in compress(measurement.outcomes, ~occurs)]
        names = _cell(", ".join(never))
        table = replace(table, note=f"These outcomes have an effect of zero: {names}.")
    return _table(table, monospaced=not measurement.bloch_vectors)


def _only(measurement: Measurement, kept: list[bool]) -> Measurement:
    if all(kept):
        return measurement
    outcomes = compress(measurement.outcomes, kept)
    return Measurement(outcomes, measurement.effects[kept], measurement.name)


def _table(table: Table, monospaced: bool = False) -> str:
    table = _cut(table)
    side = "right" if table.figures and not table.words else "left"
    table_style = "margin:0.5em 0;table-layout:auto;border-collapse:collapse"
    if monospaced:
        table_style += ";font-family:monospace"
    cell_style = f"text-align:{side};white-space:pre;max-width:none;padding:0.3em 0.6em"
    html = table_html(table, TableStyle(table_style, CAPTION, cell_style))
    html = element("div", html, SCROLLING)
    if table.note:
        html += _paragraph(table.note)
    return html


def _cut(table: Table) -> Table:
    """The table's first rows and columns as text, with a note of what is left out."""
    notes = [table.note]
    if len(table.rows) > MOST_ROWS:
        notes.append(f"The first {MOST_ROWS} of {len(table.rows):,} rows.")
    columns = len(table.header) - 1
    if columns > MOST_COLUMNS:
        notes.append(f"The first {MOST_COLUMNS} of {columns:,} columns.")

    header = [_cell(name) for name in table.header[: MOST_COLUMNS + 1]]
    rows = []
    for row in table.rows[:MOST_ROWS]:
        rows.append([_cell(cell) for cell in row[: MOST_COLUMNS + 1]])
    note = " ".join(notes).strip()
    return replace(table, title=_cell(table.title), header=header, rows=rows, note=note)


def _cell(value: Cell) -> str:
    """A program's outcomes reach here as it gave them, so the value may be a number or a tuple."""
    lines = [shortened(printable(line), LONGEST_LINE) for line in str(value).split("\n")]
    return "\n".join(lines)


# Pictures


def _measurement_in(game: Game, measurement: Measurement) -> str:
    """The measurement among the game's states. Its tables unfold at a click."""
    tables = [born_table(game, measurement, digits=4), *guess_tables(game, measurement)]
    summary = element("summary", "Effects, Born table and best guesses", "cursor:pointer")
    folded = summary + _effects(measurement) + "".join(_table(table) for table in tables)
    title = _title(f"The {measurement.name} measurement")
    return title + _picture(game, measurement) + element("details", folded)


def _landmarks() -> Game:
    """A measurement has no states of its own, so it is drawn among these."""
    kets = {"|0⟩": [1, 0], "|1⟩": [0, 1], "|+⟩": [1, 1], "|−⟩": [1, -1]}
    return Game([Input(name, ket) for name, ket in kets.items()])


def _picture(game: Game, measurement: Measurement | None = None) -> str:
    markers = len(game.inputs)
    if measurement is not None:
        markers += len(measurement.outcomes)
    if game.dimension == 2 and markers > MOST_MARKERS:
        return _paragraph("There are too many directions to draw.")

    panel = picture(game, measurement)
    if not isinstance(panel, Drawing):
        return element("div", escape(panel.plain), f"{SHADED_TABLE};{SCROLLING}")
    marks = []
    for marker in panel.marks:
        marks.append(replace(marker, label=shortened(printable(str(marker.label)), LONGEST_LABEL)))
    drawing = Drawing(panel.strokes, marks, printable(panel.words))

    # A diagram has room for three letters beside its circle. Longer names reach into the padding.
    longest = max(len(marker.label) for marker in marks if marker.symbol)
    padding = LETTER_WIDTH * max(longest - 3, 0)
    size = f"width:{DRAWING_WIDTH + 2 * padding}px;padding:0 {padding}px;box-sizing:border-box"
    return diagram(drawing, f"{PICTURE};{size};overflow:visible")


# Layout


def _output(*parts: str) -> str:
    return f'<div class="{NO_MATHJAX}">{"".join(parts)}</div>'


def _side_by_side(panels: list[str]) -> str:
    """As many panels in a row as the window has room for."""
    boxes = "".join(element("div", panel, "max-width:100%") for panel in panels)
    return element("div", boxes, SIDE_BY_SIDE)


def _title(text: str) -> str:
    return element("p", escape(printable(text)), f"{PARAGRAPH};font-weight:bold")


def _paragraph(text: str) -> str:
    return element("p", escape(printable(str(text))), PARAGRAPH)
