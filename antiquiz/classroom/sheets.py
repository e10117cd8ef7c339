"""Worksheets and the answer key, as HTML that needs no other file."""

import os
import re
import shlex
from collections.abc import Callable
from functools import cache
from html import escape
from pathlib import Path

from rich.text import Text

from ..core.paper import paper_game, paper_measurement
from ..course.answers import Pick
from ..course.question import PosedStep, emphasised
from ..course.visit import panels
from ..errors import InputError
from ..formats.files import write_text
from ..views.bloch import picture
from ..views.panels import Drawing, Panel, Table
from ..views.svg import diagram
from .assignment import GAME, Assignment
from .names import file_stem

STYLE = """
@page { margin: 14mm }
body { font: 10pt/1.35 system-ui, sans-serif; color: #111; background: #fff; max-width: 182mm; margin: 0 auto;
  overflow-wrap: anywhere }
@media screen { body { padding: 10mm } }
h1 { font-size: 18pt; margin: 0 0 2mm } h2 { font-size: 11.5pt; margin: 0 0 1mm } p { margin: 0 0 2mm }
section { break-inside: avoid; border-top: 1px solid #999; padding: 2mm 0 }
.beside { display: flex; gap: 6mm; align-items: center } .beside > div { flex: 1; align-self: start }
.words { white-space: pre-wrap } .answer { margin-top: 4mm } code { font-size: 9.5pt }
.answer span { display: inline-block; width: 35mm; border-bottom: 1px solid #111 }
svg { width: 46mm; flex: none; overflow: visible } small { color: #555 }
table { border-collapse: collapse; font-size: 9.5pt; overflow-wrap: normal }
caption { text-align: left; font-weight: bold }
th, td { text-align: left; vertical-align: top; padding: 0.6mm 3mm 0.6mm 0 } th { border-bottom: 1px solid #999 }
.key { width: 100%; table-layout: fixed } .key th:nth-child(1) { width: 6mm } .key th:nth-child(2) { width: 32mm }
.key th:nth-child(3) { width: 22mm }
"""


def _page(title: str, body: str) -> str:
    head = f'<meta charset="utf-8"><meta name="generator" content="antiquiz sheet 1"><title>{escape(title)}</title>'
    return f'<!doctype html>\n<html lang="en"><head>{head}<style>{STYLE}</style></head>\n<body>\n{body}\n</body></html>\n'


def _html(panel: Panel) -> str:
    if isinstance(panel, Drawing):
        return diagram(panel)
    if isinstance(panel, Table):
        head = "".join(f"<th>{escape(cell)}</th>" for cell in panel.header)
        rows = ("".join(f"<td>{escape(str(cell))}</td>" for cell in row) for row in panel.rows)
        return f"<table><caption>{escape(panel.title)}</caption>{''.join(f'<tr>{r}</tr>' for r in (head, *rows))}</table>"
    assert isinstance(panel, Text), (
        "the course's check allows only still pictures and tables in homework"
    )
    return "".join(f'<p class="words">{_prose(words)}</p>' for words in panel.plain.split("\n\n"))


def _prose(text: str) -> str:
    """With true minus signs, since a browser would break a line after the hyphen of -a."""
    return escape(re.sub(r"(?<!\w)-(?=\w)", "−", text))


@cache
def _example() -> str:
    return _html(picture(paper_game(70), paper_measurement(70, "anticipative")))


def _introduction(heading: str, instructions: str) -> str:
    return f'<h1>{heading}</h1><div class="beside"><div><p>{_prose(GAME)}</p></div>{_example()}</div><p>{instructions}</p>'


def worksheet(assignment: Assignment, name: str, questions: list[PosedStep]) -> str:
    quoted = f'"{name}"' if re.fullmatch(r"[^\"$`\\!%]+", name) else shlex.quote(name)
    command = f"antiquiz quiz {assignment.code} --name{'=' if name[0] == '-' else ' '}{quoted}"
    command += f" --out {assignment.name}-{file_stem(name)}.json"
    how = "Your numbers are your own. Enter your answers with this command, and hand in its file:"
    how += f"<br><code>{escape(command)}</code>"
    parts = [_introduction(f"<bdi>{escape(name)}</bdi> · {escape(assignment.code)}", how)]
    for number, posed in enumerate(questions, 1):
        assert posed.answer is not None
        blank = (
            f'<p class="answer">Answer <span></span> <small>{escape(posed.answer.form)}</small></p>'
        )
        words = f"<div><h2>{number}. {escape(posed.step.title)}</h2>{_html(posed.wording())}{blank}</div>"
        parts.append(
            f'<section class="beside">{words}{"".join(map(_html, panels(posed)))}</section>'
        )
    return _page(f"{assignment.code}: {name}", "\n".join(parts))


def _key_entry(name: str, questions: list[PosedStep]) -> str:
    rows = ["<tr><th></th><th>Numbers</th><th>Answer</th><th>Worked solution</th></tr>"]
    for number, posed in enumerate(questions, 1):
        question = posed.question
        assert question is not None
        drawn = ", ".join(
            f"{key} {v if isinstance(v, str) else f'{v:g}'}" for key, v in posed.parameters.items()
        )
        answer = (
            " or ".join(question.right) if isinstance(question.answer, Pick) else question.model
        )
        cells = (str(number), drawn, answer, emphasised(question.solution).plain)
        rows.append("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>")
    return f'<section><h2><bdi>{escape(name)}</bdi></h2><table class="key">{"".join(rows)}</table></section>'


def write_sheets(
    assignment: Assignment,
    students: list[str],
    folder: Path,
    overwrite: bool,
    report: Callable[[str], None],
) -> list[list[str]]:
    """Write a sheet for each student, and the key. Returns each student's answers."""
    titles = "; ".join(f"{number}. {step.title}" for number, step in enumerate(assignment.steps, 1))
    key, answers = (
        [_introduction(f"Answer key · {escape(assignment.code)}", f"Questions: {escape(titles)}.")],
        [],
    )
    pages: dict[str, str] = {}
    for place, name in enumerate(students, 1):
        report(f"Sheet {place:,} of {len(students):,}")
        questions, stem, copy = assignment.questions(name), f"sheet-{file_stem(name)}", 1
        while (file := f"{stem}{f'_{copy}' * (copy > 1)}.html") in pages:
            copy += 1
        pages[file] = worksheet(assignment, name, questions)
        key.append(_key_entry(name, questions))
        answers.append([posed.question.model for posed in questions if posed.question])
    pages["answer-key.html"] = _page(f"{assignment.code}: answer key", "\n".join(key))
    if not overwrite and (taken := [file for file in pages if os.path.lexists(folder / file)]):
        more = f" and {len(taken) - 1:,} more" * (len(taken) > 1)
        raise InputError(
            f"{folder} already holds {taken[0]}{more}. Nothing was written. Use another folder, or --overwrite."
        )
    for file, page in pages.items():
        write_text(folder / file, page)
    return answers
