"""Panels as HTML, for worksheets and notebooks. Whatever a panel says stays text."""

import re
from collections.abc import Iterable
from html import escape
from typing import NamedTuple

from rich.text import Text

from .panels import Drawing, Panel, Table
from .svg import diagram

# A hyphen that begins a word, as in -a, is a minus sign.
LEADING_HYPHEN = re.compile(r"(?<!\w)-(?=\w)")


class TableStyle(NamedTuple):
    """CSS for the parts of a table, where the page has no style sheet of ours."""

    table: str = ""
    caption: str = ""
    cell: str = ""


UNSTYLED = TableStyle()


def panel_html(panel: Panel) -> str:
    """A panel for a page whose style sheet lays it out."""
    if isinstance(panel, Drawing):
        return diagram(panel)
    if isinstance(panel, Table):
        return table_html(panel)
    assert isinstance(panel, Text), "the course's check allows no charts in homework"
    paragraphs = panel.plain.split("\n\n")
    return "".join(f'<p class="words">{prose(paragraph)}</p>' for paragraph in paragraphs)


def table_html(table: Table, style: TableStyle = UNSTYLED) -> str:
    caption = element("caption", escape(table.title), style.caption)
    rows = table_row("th", table.header, style.cell)
    for row in table.rows:
        rows += table_row("td", [str(cell) for cell in row], style.cell)
    return element("table", caption + rows, style.table)


def table_row(tag: str, cells: Iterable[str], style: str = "") -> str:
    tagged = "".join(element(tag, escape(cell), style) for cell in cells)
    return element("tr", tagged)


def prose(text: str) -> str:
    """Text as HTML, with true minus signs: a browser could break a line after the hyphen of -a."""
    return escape(LEADING_HYPHEN.sub("−", text))


def element(tag: str, content: str, style: str = "") -> str:
    """The content is HTML already, and the style is CSS."""
    if style:
        return f'<{tag} style="{style}">{content}</{tag}>'
    return f"<{tag}>{content}</{tag}>"
