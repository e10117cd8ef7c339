"""Charts and drawings as SVG, for slides and paper. In SVG, y runs downwards."""

import math
from collections.abc import Sequence
from html import escape

from ..files.records import VERSION
from .panels import FAINT, Chart, Drawing, Marker

BLACK = "#111"
WHITE = "#fff"
GRID_GREY = "#e4e4e4"
INKS = {"blue": "#1463b8", "yellow": "#c25a00", "magenta": "#8e3bb8", FAINT: "#777"}
"""For each word in a tone, a colour that can be read on white."""

# The layout of a slide, in pixels.
SLIDE_WIDTH = 1280
SLIDE_HEIGHT = 720
CHARTS_WIDTH = 1230
Y_LABELS_WIDTH = 70
CHART_TOP = 140
CHART_BOTTOM = 610
LEGEND_BASELINE = 691
MOST_LEVELS = 7

RADIUS = 90
"""Of the unit circle in a diagram."""

Pixel = tuple[float, float]


def slide(charts: Sequence[Chart], title: str, caption: str, note: str, style: str = "") -> str:
    """Charts side by side, on a 16:9 page. The note follows the legend.

    `style` is CSS, for a slide inside an HTML page.
    """
    size = f'width="{SLIDE_WIDTH}" height="{SLIDE_HEIGHT}"'
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {SLIDE_WIDTH} {SLIDE_HEIGHT}" '
        f'{size} font-family="sans-serif" data-antiquiz-version="{VERSION}"{_styled(style)}>'
    )
    parts = [
        opening,
        f'<rect {size} fill="{WHITE}"/>',
        _text(SLIDE_WIDTH / 2, 48, title, size=30),
        _text(SLIDE_WIDTH / 2, 82, caption, size=18),
    ]
    width = CHARTS_WIDTH / len(charts) - Y_LABELS_WIDTH
    for place, chart in enumerate(charts):
        left = Y_LABELS_WIDTH + place * CHARTS_WIDTH / len(charts)
        parts += _chart(chart, left, width)
    parts += _legend(charts[0], note)
    parts.append("</svg>\n")
    return "\n".join(parts)


def _chart(chart: Chart, left: float, width: float) -> list[str]:
    low, high = chart.extent()
    margin = max((high - low) / 20, 0.05)
    low -= margin
    high += margin
    first = min(chart.ticks)
    last = max(chart.ticks)

    def pixel(x: float, y: float) -> Pixel:
        across = width * (x - first) / (last - first)
        up = (CHART_BOTTOM - CHART_TOP) * (y - low) / (high - low)
        return left + across, CHART_BOTTOM - up

    parts = [_text(left + width / 2, CHART_TOP - 14, chart.title, size=22)]
    for level in _levels(low, high):
        _, level_y = pixel(first, level)
        parts.append(_line([pixel(first, level), pixel(last, level)], GRID_GREY, width=1))
        parts.append(_text(left - 8, level_y + 6, f"{level:g}", size=18, anchor="end"))

    axes = [pixel(first, high), pixel(first, low), pixel(last, low)]
    parts.append(_line(axes, BLACK, width=1))
    for tick, label in chart.ticks.items():
        tick_x, _ = pixel(tick, low)
        parts.append(_text(tick_x, CHART_BOTTOM + 26, label, size=18))

    for place, series in enumerate(chart.series):
        ink = _ink(series.tone)
        if series.mark:
            for x, y, error in series.points():
                error_bar = [pixel(x, y - error), pixel(x, y + error)]
                parts.append(_point(*pixel(x, y), ink, _is_hollow(place)))
                parts.append(_line(error_bar, ink, width=1.5))
        else:
            curve = [pixel(x, y) for x, y, _ in series.points()]
            parts.append(_line(curve, ink, width=2))
    return parts


def _levels(low: float, high: float) -> list[float]:
    """Round values to label the y axis with, in steps of 0.01, 0.02, 0.05, 0.1 or more."""
    steps = [digit * 10.0**power for power in range(-2, 9) for digit in (1, 2, 5)]
    for step in steps:
        multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
        if len(multiples) <= MOST_LEVELS:
            break
    return [round(multiple * step, 2) for multiple in multiples]


def _legend(chart: Chart, note: str) -> list[str]:
    parts = []
    labelled = [series for series in chart.series if series.label]
    for place, series in enumerate(labelled):
        x = 190 + 170 * place
        ink = _ink(series.tone)
        parts.append(_point(x, LEGEND_BASELINE - 7, ink, _is_hollow(place)))
        parts.append(_text(x + 12, LEGEND_BASELINE, series.label, size=20, anchor="start", ink=ink))
    parts.append(_text(560, LEGEND_BASELINE, note, size=20, anchor="start"))
    return parts


def _is_hollow(place: int) -> bool:
    """Every other series has hollow points, so that a print in grey can be read too."""
    return place % 2 == 0


def diagram(drawing: Drawing, style: str = "") -> str:
    """A drawing, to go inside an HTML page. `style` is CSS."""
    parts = []
    for stroke in drawing.strokes:
        pixels = [(RADIUS * x, -RADIUS * y) for x, y in stroke.points]
        parts.append(_line(pixels, _ink(stroke.tone), width=1.5, dotted=stroke.dotted))
    for marker in drawing.marks:
        parts += _marker(marker)
    shapes = "".join(parts)
    description = f'role="img" aria-label="{escape(drawing.words)}"'
    return f'<svg viewBox="-145 -122 290 244" {description}{_styled(style)}>{shapes}</svg>'


def _styled(style: str) -> str:
    if not style:
        return ""
    return f' style="{style}"'


def _marker(marker: Marker) -> list[str]:
    x = RADIUS * marker.x
    y = -RADIUS * marker.y
    ink = _ink(marker.tone)
    if not marker.symbol:
        # A white disc keeps the label clear of the line that it stands on.
        disc = f'<circle cx="{x:.1f}" cy="{y:.1f}" r="12" fill="{WHITE}"/>'
        return [disc, _text(x, y + 5, marker.label, size=16, ink=ink)]

    # The label starts a little further out than the point, and runs away from the centre.
    if x > 5:
        anchor = "start"
    elif x < -5:
        anchor = "end"
    else:
        anchor = "middle"
    point = _point(x, y, ink, hollow=marker.symbol == "○")
    label = _text(1.11 * x, 1.15 * y + 5, marker.label, size=16, anchor=anchor)
    return [point, label]


def _ink(tone: str) -> str:
    for word, ink in INKS.items():
        if word in tone:
            return ink
    return BLACK


def _text(
    x: float, y: float, words: str, size: int, anchor: str = "middle", ink: str = BLACK
) -> str:
    style = f'font-size="{size}" text-anchor="{anchor}" fill="{ink}"'
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(words)}</text>'


def _line(pixels: Sequence[Pixel], ink: str, width: float, dotted: bool = False) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in pixels)
    style = f'fill="none" stroke="{ink}" stroke-width="{width}"'
    if dotted:
        style += ' stroke-dasharray="1.5 4"'
    return f'<polyline points="{path}" {style}/>'


def _point(x: float, y: float, ink: str, hollow: bool) -> str:
    fill = WHITE if hollow else ink
    style = f'fill="{fill}" stroke="{ink}" stroke-width="1.5"'
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4" {style}/>'
