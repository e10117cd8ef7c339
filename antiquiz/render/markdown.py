"""Reading a lesson's Markdown into blocks, which the terminal and the sheets then lay out.

It is less than CommonMark, since a physicist's 2*3*4, a_1, <b|, [x] and \\ must stay what they are.
"""

import re
import textwrap
from dataclasses import dataclass

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline, emphasis
from markdown_it.tree import SyntaxTreeNode
from rich.text import Text

from .fences import MATRIX, split_at_fences

# What a text is made of

# Unicode keeps these two for a program's own use, and a lesson is read without them.
NO_BLOCK = "\ufdd0"
"""Stands before a sign that must not start a list or a table."""
BAR = "\ufdd1"
"""Stands for a | that must not end a cell."""

# What may stand before the first word of a line: spaces, and the markers of lists.
LINE_START = r" *(?:(?:[-*]|\d+\.) +)*"
# Lists that CommonMark would see in + b and in 2) or in a line of dashes or stars.
NO_LIST = re.compile(rf"^{LINE_START}(?=\+|\d+\)|\d+\.$)|^(?=[-*: ]+$)", re.MULTILINE)
# The end of a line, unless a numbered line follows it.
LINE_BREAK = re.compile(r" *\n(?!\d+\. ) *")
BLANK_LINES = re.compile(r"\n\n+")
# The |---|--:| under a table's header.
TABLE_RULE = re.compile(r"^(?=.*\|)(?=.*-)[-|: ]+$", re.MULTILINE)
# A list's marker and a space, or a table's rule. Text without either is a paragraph.
LIST_OR_TABLE = re.compile(rf"^ *(?:[-*]|\d+\.) |{TABLE_RULE.pattern}", re.MULTILINE)
# A bar that touches other text, as in |0>, and does not begin or end its line.
TOUCHING_BAR = re.compile(r"(?<=\S)\|(?=.)|(?<=.)\|(?=\S)")
# After one of these, a single star multiplies.
FACTOR = re.compile(r"[\w)]")
STYLES = {"em": "italic", "strong": "bold", "code": "bold"}


@dataclass(frozen=True)
class Phrase:
    text: str
    tags: tuple[str, ...] = ()
    """Any of "em", "strong" and "code", from the outside in."""


Words = tuple[Phrase, ...]


@dataclass(frozen=True)
class Paragraph:
    words: Words


@dataclass(frozen=True)
class Indented:
    """It keeps its lines."""

    words: Words


@dataclass(frozen=True)
class Item:
    marker: str
    """Such as - or 2."""
    blocks: tuple["Block", ...]


@dataclass(frozen=True)
class Items:
    items: tuple[Item, ...]


@dataclass(frozen=True)
class PipeTable:
    """Its first row is the header."""

    rows: tuple[tuple[Words, ...], ...]
    to_the_right: bool
    """The author has aligned a column to the right."""


@dataclass(frozen=True)
class Code:
    text: str
    language: str


@dataclass(frozen=True)
class Matrices:
    lines: tuple[str, ...]


@dataclass(frozen=True)
class BlankLine:
    pass


Block = Paragraph | Indented | Items | PipeTable | Code | Matrices | BlankLine


def as_value(value: str, before: str, in_tables: bool) -> str:
    """A formula's value, fit to follow `before` on its line: it starts no list and ends no cell."""
    if in_tables:
        value = value.replace("|", BAR)
    if re.fullmatch(LINE_START, before) and not value[:1].isalpha():
        return NO_BLOCK + value
    return value


# Within a line


def emphasised(markdown: str) -> Text:
    """Markdown's *stress* in italics, and its **terms** and `keys` in bold. The rest stays text."""
    return styled(_words(markdown))


def styled(words: Words) -> Text:
    text = Text()
    for phrase in words:
        text.append(phrase.text, " ".join(STYLES[tag] for tag in phrase.tags))
    return text


def _words(markdown: str) -> Words:
    phrases = []
    tags: list[str] = []
    for token in PARSER.parseInline(markdown)[0].children or []:
        if token.nesting > 0:
            tags.append(token.tag)
        elif token.nesting < 0:
            tags.pop()
        elif token.type == "code_inline":
            phrases.append(Phrase(_as_written(token.content), (*tags, "code")))
        elif token.content:
            phrases.append(Phrase(_as_written(token.content), tuple(tags)))
    return tuple(phrases)


def _as_written(text: str) -> str:
    return text.replace(NO_BLOCK, "").replace(BAR, "|")


def _stars(state: StateInline, silent: bool) -> bool:
    """The parser's rule for emphasis, but not for underscores, nor for the stars in 2*3*4."""
    start = state.pos
    if state.src[start] != "*" or not emphasis.tokenize(state, silent):
        return False
    count = state.pos - start
    before = state.src[start - 1 : start].strip()
    after = state.src[state.pos : state.pos + 1].strip()
    multiplies = count == 1 and FACTOR.match(before)
    for star in state.delimiters[-count:]:
        star.open = bool(after) and not multiplies
        star.close = bool(before)
    return True


PARSER = MarkdownIt("zero").enable(["list", "table", "backticks", "emphasis"])
PARSER.inline.ruler.at("emphasis", _stars)


# Blocks


def blocks(markdown: str) -> tuple[Block, ...]:
    """There is a blank line between two blocks where the author has left one."""
    if not markdown:
        return ()
    found: list[Block] = []
    for part, fence in split_at_fences(markdown):
        if fence is None:
            found += _between_fences(part)
        elif fence.language == MATRIX:
            found.append(Matrices(tuple(fence.content.split("\n"))))
        else:
            found.append(Code(fence.content, fence.language))
    return tuple(found)


def _between_fences(markdown: str) -> list[Block]:
    found: list[Block] = []
    for index, part in enumerate(BLANK_LINES.split(f"\n{markdown}\n")):
        if index:
            found.append(BlankLine())
        part = part.strip("\n")
        if part.startswith("    "):  # even after a list, where CommonMark would join its lines
            found.append(Indented(_words(textwrap.dedent(part))))
        elif LIST_OR_TABLE.search(part):
            found += _parsed(part)
        elif part:
            found.append(_paragraph(part))
    return found


def _parsed(markdown: str) -> list[Block]:
    guarded = NO_LIST.sub(lambda start: start[0] + NO_BLOCK, _with_kets_kept(markdown))
    tree = SyntaxTreeNode(PARSER.parse(guarded))
    return [_block(node) for node in tree.children]


def _block(node: SyntaxTreeNode) -> Block:
    if node.type == "paragraph":
        return _paragraph(node.children[0].content)
    if node.type == "table":
        return _table(node)
    items = []
    for item in node.children:
        inside = tuple(_block(child) for child in item.children)
        items.append(Item(item.info + item.markup, inside))
    return Items(tuple(items))


def _paragraph(markdown: str) -> Paragraph:
    return Paragraph(_words(LINE_BREAK.sub(" ", markdown.strip())))


def _table(table: SyntaxTreeNode) -> PipeTable:
    rows = [row for part in table.children for row in part.children]
    cells = [tuple(_words(cell.children[0].content) for cell in row.children) for row in rows]
    to_the_right = any(cell.attrs.get("style") == "text-align:right" for cell in rows[0].children)
    return PipeTable(tuple(cells), to_the_right)


def _with_kets_kept(markdown: str) -> str:
    """The parser would cut a row at the bar of |0>, and drop the cells that are left over."""
    rule = TABLE_RULE.search(markdown)
    if not rule:
        return markdown
    columns = rule[0].strip("| ").count("|") + 1
    header = markdown.count("\n", 0, rule.start()) - 1
    lines = markdown.split("\n")
    for index in range(max(header, 0), len(lines)):
        lines[index] = _row(lines[index], columns)
    return "\n".join(lines)


def _row(line: str, columns: int) -> str:
    """If there are too many bars, those with a space on each side come first, as in a setting."""
    row = line.replace("\\|", BAR)
    if _cell_count(row) > columns:
        spaced = TOUCHING_BAR.sub(BAR, row.strip())
        if _cell_count(spaced) >= columns:
            row = spaced
    while _cell_count(row) > columns:  # the last cell takes the rest
        last = row.removesuffix("|").rindex("|")
        row = row[:last] + BAR + row[last + 1 :]
    return row


def _cell_count(row: str) -> int:
    return row.strip().removeprefix("|").removesuffix("|").count("|") + 1
