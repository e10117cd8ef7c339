"""What sheets, the answer key and feedback share: HTML pages that need no other file."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from html import escape
from pathlib import Path

from ...course.answers import StrategyTable
from ...course.question import PosedStep
from ...course.visit import panels
from ...errors import InputError
from ...files.reading import read_text
from ...render.html import panel_html, prose
from ...render.markdown import emphasised
from ...render.wording import Wording
from ..assignment import Assignment
from ..names import file_stem

LARGEST_MEGABYTES = 20
OPENING = (
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
    '<meta name="generator" content="antiquiz '
)
"""It tells a page of ours from a teacher's own. The kind and the format's version follow."""
CLOSING = "\n</body></html>\n"
WITH_START_PY = (
    "With start.py, type <kbd>python3 start.py</kbd> (Windows: <kbd>py start.py</kbd>) "
    "in place of <kbd>antiquiz</kbd>."
)

# An equals sign between spaces, or else a piece of code, which must stay as it is.
EQUALS_OR_CODE = re.compile(r" = |(?P<code><(pre|code)>.*?</\2>)", re.DOTALL)

QuestionHtml = Callable[[int, PosedStep], str]
"""Makes HTML from a question and its number on the sheet."""


@cache
def web_file(name: str) -> str:
    """A style sheet or a script of ours, to be put into a page."""
    return (Path(__file__).parent / name).read_text(encoding="utf-8")


def read_page(path: Path, kind: str = "") -> str:
    """The text of a page that `page` made, from its first line to its last. "" is any kind."""
    text = read_text(path, LARGEST_MEGABYTES)
    if not text.startswith(OPENING + kind) or not text.endswith(CLOSING):
        raise InputError("is not our page.")
    return text


def page(kind: str, title: str, parts: Iterable[str], styles: Sequence[str] = ()) -> str:
    """The parts are HTML. `styles` names the style sheets that it needs besides page.css."""
    css = "\n".join(web_file(name) for name in ("page.css", *styles))
    head = (
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>\n{css}</style>"
    )
    body = "\n".join(parts)
    return f'{OPENING}{kind} 1">{head}</head>\n<body>\n{body}{CLOSING}'


def article(assignment: Assignment, name: str, parts: Iterable[str]) -> str:
    """One student's part of a page, under their name."""
    # <bdi> keeps a name that is written from right to left from reordering the text beside it.
    heading = f"<h1><bdi>{escape(name)}</bdi> · {escape(assignment.code)}</h1>"
    content = "\n".join(parts)
    return f"<article><header>{heading}</header><div>\n{content}\n</div></article>"


def beside(words: str, exhibit: str) -> str:
    """Two pieces of HTML side by side, or on a phone one above the other."""
    if not exhibit:
        return words
    return f'<div class="beside"><div>{words}</div><figure>{exhibit}</figure></div>'


def once_per_question(make: QuestionHtml) -> QuestionHtml:
    """Students who drew the same numbers have the very same question, and share its HTML.

    For 300 students this saves a quarter of the time of `assign` and of `grade --feedback`.
    """
    made: dict[tuple[int, int], tuple[str, PosedStep]] = {}

    def remembered(number: int, posed: PosedStep) -> str:
        key = (number, id(posed))
        if key not in made:
            made[key] = (make(number, posed), posed)  # while it is kept, no other gets its id
        return made[key][0]

    return remembered


def question_html(number: int, posed: PosedStep, wording: Wording) -> str:
    """The question's title and wording, with its picture or table."""
    shown = panels(posed)
    if isinstance(posed.answer, StrategyTable):
        shown.pop()  # the terminal's table to fill in
    title = f"<h2>{number}. {escape(posed.step.title)}</h2>"
    exhibit = "".join(panel_html(panel) for panel in shown)
    return beside(title + wording_html(wording), exhibit)


def wording_html(wording: Wording) -> str:
    """With no break of the line inside θ = 60°."""
    return EQUALS_OR_CODE.sub(lambda found: found["code"] or "&nbsp;=&nbsp;", panel_html(wording))


def plain_html(markdown: str) -> str:
    """A reply or a solution, without its emphasis."""
    return prose(emphasised(markdown).plain)


def file_names(prefix: str, students: Iterable[str]) -> list[str]:
    """Names that differ only in punctuation have the same stem, so later ones get a number.

    >>> file_names("sheet", ["Ada Alpha", "Ada-Alpha"])
    ['sheet-ada-alpha.html', 'sheet-ada-alpha_2.html']
    """
    seen: Counter[str] = Counter()
    names = []
    for student in students:
        stem = file_stem(student)
        seen[stem] += 1
        number = f"_{seen[stem]}" if seen[stem] > 1 else ""
        names.append(f"{prefix}-{stem}{number}.html")
    return names
