"""A step's Markdown as lines for a terminal of any width. Nothing is ever cut off."""

import re
from dataclasses import replace

from rich.cells import cell_len, chop_cells
from rich.console import Console
from rich.text import Text

from .markdown import Block, Code, Indented, Items, Matrices, Paragraph, PipeTable, blocks, styled
from .matrices import Fitted, equation_lines, row_by_row
from .panels import FAINT, GUTTER, Table

CONSOLE = Console(legacy_windows=False)
"""Rich wants one for laying out. Nothing is printed on it."""
INDENT = "  "
# In Python: a string, or a comment.
STRING_OR_COMMENT = re.compile(
    r"""(?P<string>(?P<quote>"{3}|'{3}|"|')(?:\\.|[^\\])*?(?P=quote))|#[^\n]*""", re.DOTALL
)
# A cell such as -0.5, 58.3%, 7/12 or 30°, or an empty one.
FIGURE = re.compile(r"[-−+]?[\d.,/]*[%°]?")


class Wording(Fitted):
    """Markdown, and under it any numbered choices."""

    def __init__(self, markdown: str, choices: tuple[str, ...] = ()) -> None:
        self.markdown = markdown
        self.choices = choices
        super().__init__()

    def at_width(self, width: int, plain: bool = False) -> Text:
        """If `plain`, code stands exactly as it was written, so that it can be copied.

        A matrix then stays on one line, so that a screen reader can follow it.
        """
        lines = [line for block in blocks(self.markdown) for line in _lines(block, width, plain)]
        if self.choices:
            lines.append(Text())
        for number, choice in enumerate(self.choices, 1):
            marker = Text.assemble((f" {number} ", "bold"))
            lines += _hanging(marker, _wrapped(Text(choice), width - len(marker)))
        return Text("\n").join(lines)


def _lines(block: Block, width: int, plain: bool) -> list[Text]:
    inner_width = width - len(INDENT)
    match block:
        case Paragraph(words):
            return _wrapped(styled(words), width)
        case Indented(words):
            return _hanging(Text(INDENT), _wrapped(styled(words), inner_width))
        case Matrices(lines) if plain:
            return [Text((INDENT + line).rstrip()) for line in map(row_by_row, lines)]
        case Matrices(lines):
            rows = [row for line in lines for row in equation_lines(line, inner_width)]
            return [Text((INDENT + row).rstrip()) for row in rows]
        case Items():
            return _list(block, width, plain)
        case PipeTable():
            return _table(block, width)
        case Code(text) if plain:
            return [Text(line) for line in text.split("\n")]
        case Code():
            return _code(block, inner_width)
    return [Text()]


def _wrapped(text: Text, width: int) -> list[Text]:
    lines = list(text.wrap(CONSOLE, max(width, 2)))
    for line in lines:
        line.rstrip()
    return lines


def _hanging(marker: Text, lines: list[Text]) -> list[Text]:
    """The marker before the first line, and as many spaces before the others."""
    first, *others = lines or [Text()]
    return [marker + first, *(Text(" " * len(marker)) + line for line in others)]


def _list(block: Items, width: int, plain: bool) -> list[Text]:
    indent = max(len(item.marker) for item in block.items) + 1
    lines = []
    for item in block.items:
        marker = item.marker
        # A lone item may be the rest of a sum, whose - is a minus sign.
        if marker in ("-", "*") and len(block.items) > 1 and not plain:
            marker = "•"
        content = [line for part in item.blocks for line in _lines(part, width - indent, plain)]
        lines += _hanging(Text(f"{marker} ".rjust(indent)), content)
    return lines


def has_figures(written: PipeTable) -> bool:
    """Whether the columns after the first are aligned to the right."""
    cells = [styled(cell).plain for row in written.rows[1:] for cell in row[1:]]
    return written.to_the_right or all(FIGURE.fullmatch(cell) for cell in cells)


def _table(written: PipeTable, width: int) -> list[Text]:
    """A wide table wraps its cells if its words then fit. Otherwise it is split into blocks."""
    header, *rows = [[styled(cell) for cell in row] for row in written.rows]
    table = Table("", [name.plain for name in header], rows, figures=has_figures(written))
    narrowest = GUTTER * (len(header) - 1)
    for column in zip(header, *rows, strict=True):
        words = [word for cell in column for word in cell.plain.split()]
        narrowest += max((cell_len(word) for word in words), default=0)
    if narrowest <= width < table.width:
        table = replace(table, words=True)

    options = CONSOLE.options.update_width(max(width, 1))
    lines = []
    for segments in CONSOLE.render_lines(table, options, pad=False):
        line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
        line.rstrip()
        lines.append(line)
    return lines


def _code(code: Code, width: int) -> list[Text]:
    """Beside a rule. A line that is too long goes on after an arrow."""
    text = Text(code.text)
    if code.language in ("python", "py"):
        for found in STRING_OR_COMMENT.finditer(code.text):
            text.stylize("green" if found["string"] else "italic blue", *found.span())
    lines = []
    for line in text.split("\n", allow_blank=True):
        margin = "│ "
        for piece in line.divide(_breaks(line.plain, max(width, 2))):
            lines.append(Text.assemble((margin, FAINT), piece))
            margin = "↪ "
    return lines


def _breaks(line: str, width: int) -> list[int]:
    """Where to break a line of code: after a space or a bracket, if one is near."""
    breaks = [0]
    while cell_len(line[breaks[-1] :]) > width:
        fits = chop_cells(line[breaks[-1] :], width)[0]
        after_sign = max(fits.rfind(sign, len(fits) // 2) for sign in " ([") + 1
        breaks.append(breaks[-1] + (after_sign or len(fits)))
    return breaks[1:]
