"""Fenced blocks in Markdown. They are found by their lines, so that an error can name one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError

# ```python. After backticks no other backtick may follow: that is `code` within a line.
OPENING = re.compile(r"(?P<indent> {0,3})(?P<marks>`{3,}(?!.*`)|~{3,}) *(?P<language>\S*)")
MATRIX = "matrix"


@dataclass(frozen=True)
class Fence:
    language: str
    content: str
    span: range
    """The indices of its lines, with the opening and the closing one."""


def fences(lines: Sequence[str], file: str = "line") -> list[Fence]:
    found: list[Fence] = []
    for start, line in enumerate(lines):
        opening = OPENING.match(line)
        if not opening or (found and start in found[-1].span):
            continue
        marks = opening["marks"]
        end = _closing(lines, start, marks)
        if end is None:
            remedy = f"End it with a line {marks}."
            raise InputError(f"{file}:{start + 1}: this fence is never closed. {remedy}")
        indent = re.compile(f"^ {{0,{len(opening['indent'])}}}")
        content = "\n".join(indent.sub("", inside) for inside in lines[start + 1 : end])
        found.append(Fence(opening["language"].lower(), content, range(start, end + 1)))
    return found


def _closing(lines: Sequence[str], start: int, marks: str) -> int | None:
    """The line that closes the fence. If another fence opens first, the author left it open."""
    for index in range(start + 1, len(lines)):
        again = OPENING.match(lines[index])
        if again and again["marks"].startswith(marks):
            return None if again["language"] else index
    return None


def split_at_fences(text: str) -> list[tuple[str, Fence | None]]:
    """The text in parts, each with the fence that it is, if any. Line breaks join them again."""
    lines = text.split("\n")
    parts: list[tuple[str, Fence | None]] = []
    done = 0
    for fence in fences(lines):
        if done < fence.span.start:
            parts.append(("\n".join(lines[done : fence.span.start]), None))
        parts.append(("\n".join(lines[fence.span.start : fence.span.stop]), fence))
        done = fence.span.stop
    if done < len(lines):
        parts.append(("\n".join(lines[done:]), None))
    return parts
