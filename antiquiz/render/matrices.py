"""Matrices in a line of text. They are written [a, b; c, d], and shown in rows and columns."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike
from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text

from ..errors import InputError
from .phrases import rounded

Matrix = list[list[str]]
"""The entries, row by row."""
Box = list[str]
"""Lines of the same width."""

# Square brackets with a semicolon between them. An entry may have brackets of its own, as [X, Z].
MATRIX = re.compile(r"\[((?:[^\[\];]|\[[^\[\];]*\])*(?:;(?:[^\[\];]|\[[^\[\];]*\])*)+)\]")
# The comma of 1,000.
THOUSANDS = re.compile(r"(?<=\d),\d{3}(?!\d)")
REAL_NUMBER = re.compile(r"[-−+]?[\d,]+(\.\d+)?")
# Spaces, or what stands between them.
WORD_OR_GAP = re.compile(r" +|[^ ]+")
RELATIONS = ("=", "≈", "≠", "→", "≤", "≥", "<", ">")
"""A long equation is best broken before one of these."""
UNLIMITED = 10**6
"""A width that everything fits in."""


class Fitted(Text):
    """Text that is laid out anew for the width where it is shown. Any copy is ordinary Text."""

    def __init__(self) -> None:
        super().__init__()
        self.append_text(self.at_width(UNLIMITED))

    def at_width(self, width: int, plain: bool = False) -> Text:
        """`plain` is for plain mode."""
        raise NotImplementedError

    def __rich_console__(  # type: ignore[override]  # Text promises segments alone
        self, console: Console, options: ConsoleOptions
    ) -> RenderResult:
        yield self.at_width(options.max_width)


class Equations(Fitted):
    def __init__(self, lines: tuple[str, ...]) -> None:
        self.lines = lines
        super().__init__()

    def at_width(self, width: int, plain: bool = False) -> Text:
        if plain:
            return Text("\n".join(row_by_row(line) for line in self.lines))
        rows = [row for line in self.lines for row in equation_lines(line, width)]
        return Text("\n".join(rows))


# From numbers to text


def matrix_text(array: ArrayLike, decimals: int = 3) -> str:
    """A matrix on one line. A vector is a column.

    >>> matrix_text([[0.5, 0.5 - 0.2j], [-1e-9, 1j]])
    '[0.5, 0.5-0.2i; 0, i]'
    """
    try:
        entries = np.asarray(array, dtype=complex)
    except (TypeError, ValueError):
        raise InputError("a matrix holds numbers, and as many in each row.") from None
    if entries.ndim not in (1, 2) or not entries.size or not np.isfinite(entries).all():
        raise InputError("only a vector or a matrix of finite numbers can be written out.")
    rows = []
    for row in entries.reshape(len(entries), -1):
        rows.append(", ".join(complex_text(entry, decimals) for entry in row))
    return "[" + "; ".join(rows) + "]"


def complex_text(number: complex, decimals: int = 3) -> str:
    """Such as 0.5, -i or 0.5-0.2i."""
    real = _real_text(number.real, decimals)
    imaginary = _real_text(number.imag, decimals)
    if imaginary == "0":
        return real
    if imaginary in ("1", "-1"):
        imaginary = imaginary.removesuffix("1")
    if real == "0":
        return f"{imaginary}i"
    if imaginary.startswith("-"):
        return f"{real}{imaginary}i"
    return f"{real}+{imaginary}i"


def _real_text(number: float, decimals: int) -> str:
    digits = f"{rounded(float(number), int(decimals)):.{int(decimals)}f}"
    if "." in digits:
        return digits.rstrip("0").rstrip(".")
    return digits


# From text to rows and columns


def terms(line: str) -> list[str | Matrix]:
    """The matrices of a line, and the text between them.

    Brackets without a semicolon are text, so a row [1, 0] and a commutator [X, Z] stay as they are.
    """
    found: list[str | Matrix] = []
    for index, part in enumerate(MATRIX.split(line)):
        if index % 2:
            found.append(_matrix(part))
        elif part:
            found.append(part)
    return found


def _matrix(inside: str) -> Matrix:
    rows = [_entries(row, spaced="; " in inside) for row in inside.split(";")]
    if any(len(row) != len(rows[0]) or "" in row for row in rows):
        remedy = "Write a matrix as [a, b; c, d]."
        raise InputError(f"each row of [{inside}] needs the same number of entries. {remedy}")
    return rows


def _entries(row: str, spaced: bool) -> list[str]:
    """Cut at the commas, but not in f(x, y), nor in 1,000 where the author leaves spaces."""
    entries = [""]
    depth = 0
    for position, character in enumerate(row):
        if character in "([{":
            depth += 1
        elif character in ")]}":
            depth -= 1
        in_number = spaced and THOUSANDS.match(row, position)
        if character == "," and depth <= 0 and not in_number:
            entries.append("")
        else:
            entries[-1] += character
    return [entry.strip() for entry in entries]


def row_by_row(line: str) -> str:
    """The line with its matrices written out, and not drawn.

    >>> row_by_row("Z = [1,0;0,  -1]")
    'Z = [1, 0; 0, -1]'
    """
    written = ""
    for term in terms(line):
        if isinstance(term, str):
            written += term
        else:
            written += "[" + "; ".join(", ".join(row) for row in term) + "]"
    return written


def equation_lines(line: str, width: int) -> list[str]:
    rows: list[list[Box]] = [[]]
    for piece in _pieces(line, width):
        if rows[-1] and _width(rows[-1] + piece) > width:
            rows.append([])
        if len(rows) > 1 and not rows[-1] and _is_gap(piece[0]):
            piece = piece[1:]
        rows[-1] += piece
    return [text.rstrip() for row in rows for text in _side_by_side(row)]


def _pieces(line: str, width: int) -> Iterator[list[Box]]:
    """What stays together: all from one = to the next if that fits, or else a word or a matrix."""
    boxes: list[Box] = []
    for term in terms(line):
        if isinstance(term, str):
            boxes += [[word] for word in WORD_OR_GAP.findall(term)]
        else:
            boxes += _drawn(term, width)

    words: list[list[Box]] = []  # each with the gap before it; ½[a; b] is one word
    for box in boxes:
        if _is_gap(box) or not words:
            words.append([])
        words[-1].append(box)

    sides: list[list[list[Box]]] = []
    for word in words:
        after_wide_gap = word[0][0].startswith("  ")
        if word[-1][0] in RELATIONS or after_wide_gap or not sides:
            sides.append([])
        sides[-1].append(word)

    for side in sides:
        whole = [box for word in side for box in word]
        if _width(whole) <= width:
            yield whole
            continue
        for word in side:
            if _width(word) <= width:
                yield word
            else:
                yield from ([box] for box in word)


def _drawn(matrix: Matrix, width: int) -> list[Box]:
    """One box, unless the matrix alone is too wide. Then dots lead on to its other columns."""
    middle_rows = len(matrix) - 2
    left = ["⎡ ", *["⎢ "] * middle_rows, "⎣ "]
    right = [" ⎤", *[" ⎥"] * middle_rows, " ⎦"]
    gutter = ["  "] * len(matrix)
    first, *others = [_aligned(column) for column in zip(*matrix, strict=True)]

    parts = [[left, first]]
    for column in others:
        if _width([*parts[-1], gutter, column, right]) > width:
            parts[-1].append([" …"] * len(matrix))
            parts.append([["… "] * len(matrix), column])
        else:
            parts[-1] += [gutter, column]
    parts[-1].append(right)
    return [_side_by_side(part) for part in parts]


def _aligned(column: tuple[str, ...]) -> Box:
    """Real numbers have their decimal points in line. Anything else is centred."""
    if all(REAL_NUMBER.fullmatch(entry) for entry in column):
        wholes = [len(entry.partition(".")[0]) for entry in column]
        indents = [max(wholes) - whole for whole in wholes]
    else:
        widest = max(cell_len(entry) for entry in column)
        indents = [(widest - cell_len(entry) + 1) // 2 for entry in column]
    lines = [" " * indent + entry for indent, entry in zip(indents, column, strict=True)]
    width = max(cell_len(line) for line in lines)
    return [line + " " * (width - cell_len(line)) for line in lines]


def _side_by_side(boxes: list[Box]) -> Box:
    height = max((len(box) for box in boxes), default=1)
    lines = [""] * height
    for box in boxes:
        blank = " " * cell_len(box[0])
        above = (height - 1) // 2 - (len(box) - 1) // 2  # their middle rows are level
        below = height - len(box) - above
        for row, text in enumerate([blank] * above + box + [blank] * below):
            lines[row] += text
    return lines


def _width(boxes: list[Box]) -> int:
    return sum(cell_len(box[0]) for box in boxes)


def _is_gap(box: Box) -> bool:
    return box[0].isspace()
