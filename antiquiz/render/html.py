"""Panels as HTML, for worksheets and notebooks. Whatever a panel says stays text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from rich.text import Text

from .markdown import Block, Code, Indented, Items, Matrices, Paragraph, PipeTable, Words, blocks
from .matrices import Equations, Matrix, terms
from .panels import Drawing, Panel, Table
from .svg import diagram
from .wording import Wording, has_figures

# A hyphen that begins a word, as in -a, is a minus sign. An accent counts as part of a word.
LEADING_HYPHEN = re.compile(r"(?<![\w\u0300-\u036f])-(?=\w)")


@dataclass(frozen=True)
class TableStyle:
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
    if isinstance(panel, Wording):
        return _wording_html(panel)
    if isinstance(panel, Equations):
        return element("div", _block_html(Matrices(panel.lines)))
    assert isinstance(panel, Text), "the course's check allows no charts in homework"
    paragraphs = panel.plain.split("\n\n")
    return "".join(f'<p class="words">{prose(paragraph)}</p>' for paragraph in paragraphs)


def _wording_html(wording: Wording) -> str:
    html = "".join(_block_html(block) for block in blocks(wording.markdown))
    if wording.choices:
        choices = [element("li", prose(choice)) for choice in wording.choices]
        html += element("ol", "".join(choices))
    return html


def _block_html(block: Block) -> str:
    match block:
        case Paragraph(words):
            return f'<p class="words">{_words_html(words)}</p>'
        case Indented(words):
            # It may be a program, in which a true minus sign would be an error.
            return element("pre", _words_html(words, as_typed=True))
        case Items():
            return _list_html(block)
        case PipeTable():
            return _pipe_table_html(block)
        case Code(text):
            return element("pre", element("code", escape(text)))
        case Matrices(lines):
            return "".join(_equation_html(line) for line in lines)
    return ""


def _words_html(words: Words, as_typed: bool = False) -> str:
    html = ""
    for phrase in words:
        is_code = as_typed or "code" in phrase.tags
        piece = escape(phrase.text) if is_code else prose(phrase.text)
        for tag in reversed(phrase.tags):
            piece = element(tag, piece)
        html += piece
    return html


def _list_html(block: Items) -> str:
    numbered = block.items[0].marker.endswith(".")
    items = ""
    for item in block.items:
        content = "".join(_block_html(part) for part in item.blocks)
        if numbered:
            items += f'<li value="{int(item.marker[:-1])}">{content}</li>'
        else:
            items += element("li", content)
    if numbered:
        return element("ol", items)
    return f'<ul class="dashes">{items}</ul>' if len(block.items) == 1 else element("ul", items)


def _pipe_table_html(table: PipeTable) -> str:
    rows = ""
    for index, row in enumerate(table.rows):
        tag = "td" if index else "th"
        rows += element("tr", "".join(element(tag, _words_html(cell)) for cell in row))
    classes = "grid figures" if has_figures(table) else "grid"
    return f'<table class="{classes}">{rows}</table>'


def _equation_html(line: str) -> str:
    html = ""
    for term in terms(line):
        html += prose(term) if isinstance(term, str) else _matrix_html(term)
    return f'<div class="equation">{html}</div>'


def _matrix_html(matrix: Matrix) -> str:
    """The style sheet draws its brackets as borders, which print even where backgrounds do not."""
    rows = ""
    for row in matrix:
        cells = [element("td", escape(entry.replace("-", "−"))) for entry in row]
        rows += element("tr", "".join(cells))
    return f'<div class="matrix"><table>{rows}</table></div>'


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
