"""A chart's title and legend, and the patterns that tell its lines apart without colour."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...views.panels import FAINT, TONES, Chart, Series
from .grid import DOTTED, SOLID, shortened, width_of

Words = list[tuple[str, str]]
"""Pieces of text, with their tones."""

GAP = "  "
SHORTEST_WORD = 3


class Dash(NamedTuple):
    pattern: str
    sample: str
    """What stands for it in the legend."""


UNBROKEN = Dash(SOLID, "──")
DASHES = Dash("####  ", "╌╌")
DOTS = Dash(DOTTED, "··")
DASH_DOT = Dash("#######  #  ", "─·")
DASH_DOT_DOT = Dash("#######  #  #  ", "─··")
USUAL = {FAINT: DOTS, TONES["standard"]: DASHES}
"""These keep their pattern from chart to chart."""


def dashes(chart: Chart) -> dict[tuple[str, str], Dash]:
    """A pattern for each tone and label among the lines. Up to five are all different."""
    lines = dict.fromkeys((series.tone, series.label) for series in chart.series if not series.mark)
    chosen: dict[tuple[str, str], Dash] = {}
    for tone, label in sorted(lines, key=lambda line: line[0] not in USUAL):
        wishes = [USUAL.get(tone, UNBROKEN), DASH_DOT, DASHES, DOTS, DASH_DOT_DOT, UNBROKEN]
        unused = [dash for dash in wishes if dash not in chosen.values()]
        chosen[tone, label] = (unused or wishes)[0]
    return chosen


def heading(chart: Chart, width: int, most_rows: int) -> list[Words]:
    """The title and the legend, in rows. Words are shortened until they fit; numbers never are."""
    title: list[Words] = []
    if chart.title:
        title.append([(shortened(chart.title, width), "bold")])
    for legend in _legends(chart):
        apart = title + _wrapped(legend, width)
        rows = min(apart, _wrapped(title + legend, width), key=len)
        if len(rows) <= most_rows and all(_width(row) <= width for row in rows):
            return rows
    # The marks must stay explained, even if that takes rows from the plot.
    return [_cut(row, width) for row in rows]


def _legends(chart: Chart) -> Iterator[list[Words]]:
    """The entries in full, and then ever shorter."""
    labelled = [series for series in chart.series if series.label]
    patterns = dashes(chart)
    longest = max((len(series.label) for series in labelled), default=0)
    yield [_entry(series, series.label, patterns) for series in labelled]
    for letters in range(min(longest, 12), SHORTEST_WORD - 1, -1):
        yield [_entry(series, _abridged(series.label, letters), patterns) for series in labelled]
    yield [_entry(series, _one_word(series.label), patterns) for series in labelled]


def _abridged(label: str, letters: int) -> str:
    """With each longer word cut to this many letters."""
    return re.sub(rf"([^\W\d]{{{letters}}})[^\W\d]{{2,}}", r"\1…", label)


def _one_word(label: str) -> str:
    """The start of the first word, and any numbers."""
    words = _abridged(label, SHORTEST_WORD).split()
    kept = words[:1] + [word for word in words[1:] if re.search(r"\d", word)]
    if kept and kept != words and not kept[0].endswith("…"):
        kept[0] += "…"
    return " ".join(kept)


def _entry(series: Series, label: str, patterns: dict[tuple[str, str], Dash]) -> Words:
    """A series of marks also explains the line without a label that has its tone."""
    tone = series.tone
    if not series.mark:
        return [(f"{patterns[tone, series.label].sample} {label}", tone)]
    entry = []
    if (tone, "") in patterns:
        entry.append((f"{patterns[tone, ''].sample} ", tone))
    if label.startswith(series.mark):  # that letter serves as both
        rest = label.removeprefix(series.mark)
        return [*entry, (series.mark, f"bold underline {tone}"), (rest, tone)]
    return [*entry, (series.mark, f"bold {tone}"), (f" {label}", tone)]


def _wrapped(entries: list[Words], width: int) -> list[Words]:
    rows: list[Words] = []
    for entry in entries:
        if rows and _width(rows[-1]) + len(GAP) + _width(entry) <= width:
            rows[-1] += [(GAP, ""), *entry]
        else:
            rows.append(list(entry))
    return rows


def _cut(row: Words, width: int) -> Words:
    kept = []
    for text, tone in row:
        if width > 0:
            kept.append((shortened(text, width), tone))
        width -= width_of(text)
    return kept


def _width(words: Words) -> int:
    return sum(width_of(text) for text, _ in words)
