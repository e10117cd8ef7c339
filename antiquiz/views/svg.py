"""Charts and drawings as SVG, for slides and paper."""

from collections.abc import Sequence
from html import escape

from ..formats.files import VERSION
from .panels import Chart, Drawing

INKS = {"blue": "#1463b8", "yellow": "#c25a00", "magenta": "#8e3bb8"}


def _ink(tone: str) -> str:
    return next(
        (ink for name, ink in INKS.items() if name in tone), "#777" if "dim" in tone else "#111"
    )


def _text(
    x: float, y: float, words: str, size: int, anchor: str = "middle", ink: str = "#111"
) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}" text-anchor="{anchor}" fill="{ink}">{escape(words)}</text>'


def _line(points: Sequence[tuple[float, float]], ink: str, width: float = 2) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{ink}" stroke-width="{width}"/>'


def _point(x: float, y: float, ink: str, hollow: bool = False) -> str:
    fill = "#fff" if hollow else ink
    return (
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4" fill="{fill}" stroke="{ink}" stroke-width="1.5"/>'
    )


def slide(charts: Sequence[Chart], title: str, caption: str) -> str:
    """Charts side by side, 16:9. Every other series has hollow points, so that it reads in grey too."""
    parts = [
        '<rect width="1280" height="720" fill="#fff"/>',
        _text(640, 48, title, 30),
        _text(640, 82, caption, 18),
    ]
    for place, chart in enumerate(charts):
        parts += _chart(chart, 70 + place * 1230 / len(charts), 1230 / len(charts) - 70)
    for place, series in enumerate(s for s in charts[0].series if s.label):
        x, ink = 190 + 170 * place, _ink(series.tone)
        parts += [
            _point(x, 684, ink, not place % 2),
            _text(x + 12, 691, series.label, 20, "start", ink),
        ]
    parts.append(_text(560, 691, "Lines: noiseless theory. Bars: one standard error.", 20, "start"))
    head = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1280 720" width="1280" height="720" '
    )
    return (
        head
        + f'font-family="sans-serif" data-antiquiz-version="{VERSION}">\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )


def _chart(chart: Chart, left: float, width: float) -> list[str]:
    (low, high), first, last, top, bottom = (
        chart.limits(),
        min(chart.ticks),
        max(chart.ticks),
        140,
        610,
    )

    def at(x: float, y: float) -> tuple[float, float]:
        return left + width * (x - first) / (last - first), bottom - (bottom - top) * (y - low) / (
            high - low
        )

    parts = [_text(left + width / 2, top - 14, chart.title, 22)]
    for level in chart.levels(7):
        parts.append(_line([at(first, level), at(last, level)], "#e4e4e4", 1))
        parts.append(_text(left - 8, at(first, level)[1] + 6, f"{level:g}", 18, "end"))
    parts.append(_line([at(first, high), at(first, low), at(last, low)], "#111", 1))
    parts += [
        _text(at(tick, low)[0], bottom + 26, label, 18) for tick, label in chart.ticks.items()
    ]
    for place, series in enumerate(chart.series):
        ink = _ink(series.tone)
        if not series.mark:
            parts.append(_line([at(x, y) for x, y, _ in series.points()], ink))
        for x, y, error in series.points() if series.mark else ():
            parts += [
                _point(*at(x, y), ink, not place % 2),
                _line([at(x, y - error), at(x, y + error)], ink, 1.5),
            ]
    return parts


def diagram(drawing: Drawing) -> str:
    """To go inside an HTML page."""
    parts = [
        _line([(90 * x, -90 * y) for x, y in line], _ink(tone), 1.5)
        for tone, line in drawing.strokes
    ]
    for mark in drawing.marks:
        x, y, ink = 90 * mark.x, -90 * mark.y, _ink(mark.tone)
        if mark.symbol:
            anchor = "start" if x > 5 else "end" if x < -5 else "middle"
            parts += [
                _point(x, y, ink, mark.symbol == "○"),
                _text(1.11 * x, 1.15 * y + 5, mark.label, 16, anchor),
            ]
        else:
            parts += [
                f'<circle cx="{x:.1f}" cy="{y:.1f}" r="12" fill="#fff"/>',
                _text(x, y + 5, mark.label, 16, ink=ink),
            ]
    return f'<svg viewBox="-145 -122 290 244" role="img" aria-label="{escape(drawing.words)}">{"".join(parts)}</svg>'
