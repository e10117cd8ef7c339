"""Charts and drawings for where there are only lines of text."""

from collections.abc import Iterable

import numpy as np
from rich.text import Text

from .panels import TONES, Chart, Drawing, Panel, Series, Table


def in_words(panel: Panel) -> Table | Text:
    """What a screen reader can read: a drawing's description, or some of a chart's values."""
    if isinstance(panel, Drawing):
        return Text(panel.words)
    if not isinstance(panel, Chart):
        return panel
    names = {series.tone: series.label for series in panel.series if series.label}
    names |= {
        tone: f"{kind} {names[tone]}"
        for kind, tone in TONES.items()
        if kind not in names.get(tone, kind)
    }
    ticks = {tick: label for tick, label in panel.ticks.items() if label}
    lines = [series for series in panel.series if not series.mark and series.tone in names]
    measured = [series for series in panel.series if series.places]
    if not measured:
        rows = [[names[line.tone], *_heights(line, ticks)] for line in lines]
        return Table(panel.title, ["", *ticks.values()], rows)

    # Nothing was measured between the points, so take the point that is nearest to each tick.
    x = np.array(measured[0].x)
    chosen = sorted({int(np.abs(x - tick).argmin()) for tick in ticks})
    rows = [[f"{names[line.tone]}, theory", *_heights(line, x[chosen])] for line in lines]
    for series in measured:
        values = [f"{series.y[i]:.2f} ± {series.errors[i]:.2f}" for i in chosen]
        rows.append([names[series.tone], *values])
    return Table(panel.title, ["", *(measured[0].places[i] for i in chosen)], rows)


def _heights(line: Series, places: Iterable[float]) -> list[str]:
    return [f"{round(np.interp(x, line.x, line.y), 2) + 0.0:.2f}" for x in places]


def sketch(chart: Chart, width: int = 70, height: int = 14) -> Text:
    """A chart in ASCII, which any terminal or log can hold: dots for lines, letters for points."""
    (low, high), first, last = chart.limits(), min(chart.ticks), max(chart.ticks)
    cells = [[(" ", "")] * width for _ in range(height)]

    def column(x: float) -> int:
        return round((x - first) / (last - first) * (width - 1))

    def row(y: float) -> int:
        return round((high - y) / (high - low) * (height - 1))

    for series in chart.series:
        for x in () if series.mark else np.linspace(first, last, width):
            cells[row(float(np.interp(x, series.x, series.y)))][column(x)] = ".", series.tone
        for x, y, error in series.points() if series.mark else ():
            for line in range(row(y + error), row(y - error) + 1):
                if cells[line][column(x)][0] in " .":
                    cells[line][column(x)] = "|", series.tone
            taken = cells[row(y)][column(x)][0].isalpha()
            cells[row(y)][column(x)] = ("*", "") if taken else (series.mark, series.tone)
    labels = {row(level): f"{level:g}" for level in chart.levels(5)}
    lines = [Text.assemble((chart.title, "bold"), "   ", chart.legend(), "  * both  . theory")]
    lines += [Text.assemble(f"{labels.get(i, ''):>6} |", *line) for i, line in enumerate(cells)]
    axis = ""
    for tick, label in chart.ticks.items():
        axis = axis.ljust(8 + column(tick) - len(label) // 2) + label
    return Text("\n").join([*lines, Text(" " * 7 + "+" + "-" * width), Text(axis)])
