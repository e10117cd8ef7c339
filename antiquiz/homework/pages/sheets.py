"""Each student's sheet, to print or to fill in with a browser. It holds nothing about solutions."""

import json
import os
from collections.abc import Callable, Collection
from functools import cache
from html import escape
from pathlib import Path

from ...core.measurement import Kind
from ...core.paper import paper_game, paper_measurement
from ...course.answers import Numeric, Pick, StrategyTable
from ...course.draws import stable_hash
from ...course.question import PosedStep
from ...errors import DiskError, InputError
from ...files.reading import read_text
from ...files.records import as_record
from ...files.shell import quoted
from ...files.writing import SCRATCH_FILES, require_replaceable, write_text
from ...formulas.tokens import LONGEST
from ...plain.terminal import STATUS
from ...render.html import panel_html, prose
from ...render.wording import Wording
from ...views.bloch import picture
from ..assignment import Assignment, check_for
from ..handin import KIND, handin_content
from ..handins.typed import blank_table, is_blank_table
from ..names import file_stem, name_key
from .html import (
    WITH_START_PY,
    article,
    beside,
    file_names,
    once_per_question,
    page,
    question_html,
    read_page,
    web_file,
)
from .key import answer_key

ANSWER_KEY = "answer-key.html"
ALL_SHEETS = "all-sheets.html"
TYPED_ANSWERS = "typed-answers.csv"
UNFINISHED = "assign-is-unfinished.txt"
UNFINISHED_NOTE = (
    "antiquiz assign has not finished here, so some of these files are missing or old. "
    "Run it again."
)


def write_sheets(
    assignment: Assignment,
    students: list[str],
    folder: Path,
    overwrite: bool,
    warn: Callable[[str], None],
) -> list[list[str]]:
    """Write the answer key, the sheets and a table for answers on paper.

    The order is safe at whatever moment this is stopped.
    Returns each student's right answers. `warn` is told if a table with answers in it was kept.
    """
    sheet_names = file_names("sheet", students)
    names = [ANSWER_KEY, *sheet_names, ALL_SHEETS]
    keep_table = _may_hold_answers(folder / TYPED_ANSWERS)
    if not keep_table:
        names.append(TYPED_ANSWERS)
    unfinished = _left_unfinished(folder)
    if not overwrite:
        _require_absent(folder, [name for name in names if name not in unfinished])
        for name in unfinished - {TYPED_ANSWERS}:
            require_replaceable(
                folder / name, "our page", read_page, "Move it, or use --overwrite."
            )

    # Whatever can be wrong with a question shows here, before any file is touched.
    questions = {}
    sections = {}
    for number, student in enumerate(students, 1):
        STATUS.if_slow(f"Numbers for student {number:,} of {len(students):,}")
        questions[student] = assignment.questions(student)
        numbered = enumerate(questions[student], 1)
        sections[student] = [_section(place, posed, student) for place, posed in numbered]
    key = answer_key(assignment, questions)

    # The old sheets go before their key does, and the new key comes before its sheets.
    replaced = sorted({*names, *unfinished} - {ANSWER_KEY, TYPED_ANSWERS})
    write_text(folder / UNFINISHED, "\n".join([UNFINISHED_NOTE, *sorted({*names, *replaced})]))
    for name in replaced:
        _remove(folder / name)
    if unfinished:
        for half_written in folder.glob(SCRATCH_FILES):
            _remove(half_written)
    write_text(folder / ANSWER_KEY, key)
    if not keep_table:
        write_text(folder / TYPED_ANSWERS, blank_table(assignment, students), "utf-8-sig")
    for place, student in enumerate(students):
        STATUS.if_slow(f"Sheet {place + 1:,} of {len(students):,}")
        sheet = _worksheet(assignment, student, questions[student], sections[student])
        write_text(folder / sheet_names[place], sheet)
    write_text(folder / ALL_SHEETS, _all_sheets(assignment, sections))
    _remove(folder / UNFINISHED)

    if keep_table:
        warn(
            f"{folder / TYPED_ANSWERS} has been filled in, so it was kept as it is. "
            "For a blank table that fits the new sheets, move it away and run this again."
        )
    return [[posed.question.model for posed in own if posed.question] for own in questions.values()]


def _may_hold_answers(path: Path) -> bool:
    """False only if there is no such file, or it can be seen to be a blank table."""
    if not os.path.lexists(path):
        return False
    try:
        return not path.is_file() or not is_blank_table(read_text(path))
    except InputError:
        return True


def _left_unfinished(folder: Path) -> set[str]:
    """The files of a run that was stopped. The next run may replace or remove them unasked."""
    listed = require_replaceable(folder / UNFINISHED, "a note of ours", _read_note) or []
    ours = {path.name for path in folder.glob("sheet-*.html")}
    return set(listed) & {ANSWER_KEY, ALL_SHEETS, TYPED_ANSWERS, *ours}


def _read_note(path: Path) -> list[str]:
    note, *listed = read_text(path).split("\n")
    if note != UNFINISHED_NOTE:
        raise InputError("is not our note.")
    return listed


def _require_absent(folder: Path, names: Collection[str]) -> None:
    existing = [name for name in names if os.path.lexists(folder / name)]
    if existing:
        first, *others = existing
        files = f"{first} and {len(others):,} more" if others else first
        remedy = "Use another folder, or --overwrite."
        raise InputError(f"{folder} already holds {files}. Nothing was written. {remedy}")


def _remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        remedy = "Close it in Excel or wherever it is open, and run this again."
        raise DiskError(f"Cannot replace {path} ({error.strerror}). {remedy}") from error


# A sheet

EXAMPLE_THETA = 70
# A phone's keyboard for numbers may have no minus sign, so we ask for the one for text.
# The length is one more than can be read, so that an answer that was cut short earns nothing.
TEXT_FIELD = (
    'type="text" inputmode="text" autocomplete="off" autocorrect="off" autocapitalize="off" '
    f'spellcheck="false" maxlength="{LONGEST + 1}"'
)
IN_A_BROWSER = """<div class="on-screen">
<noscript><p class="notice">This viewer runs no script, as with a phone's preview of a file, so
<strong>nothing that you type here is kept or can be saved.</strong>
Open the file in a browser, or print it.</p></noscript>
<p class="notice" id="no-storage" role="alert" hidden>This browser refuses to store your answers:
<strong>they are lost if you close or reload the page.</strong> Save them before you leave.</p>
<div class="notice" id="whose" hidden>
<p>This is the sheet of <strong><bdi>{name}</bdi></strong>, and this browser holds answers to it.
If that is not you, close it and open your own sheet.</p>
<button type="button" id="mine">That is me: show my answers</button>
</div>
<p>Answer here, press Save at the end, and hand in the file. You can type
<kbd>0.125</kbd>, <kbd>1/8</kbd>, <kbd>12.5%</kbd>, <kbd>-40</kbd>, <kbd>sqrt(3)/2</kbd> or
<kbd>cos(30)^2</kbd>, with angles in degrees. Under a plain number you see how it will be read.
In a formula use brackets, and leave out words and separators of thousands.</p>
</div>"""
SAVING = """<section class="on-screen" id="saving">
<p id="count">Saving needs this page's script, which is not running. Open the file in a browser.</p>
<p id="buttons" hidden><button type="button" id="save" data-stem="{stem}">Save</button>
<button type="button" id="clear">Clear all</button></p>
<p id="status" role="status"></p>
<p><small>On a shared computer, hand the file in, delete it, and press Clear all.</small></p>
<div id="fallback" hidden>
<p>No download? Copy all of this into a plain text file named <code id="file"></code>,
and hand that in.</p>
<textarea id="text" rows="6" readonly autocomplete="off"
aria-label="The text of your hand-in"></textarea>
<p><button type="button" id="copy">Copy</button> <span id="copied" role="status"></span></p>
</div>
</section>"""


def _worksheet(
    assignment: Assignment, name: str, questions: list[PosedStep], sections: list[str]
) -> str:
    """`sections` holds the section of each question."""
    saving = SAVING.format(stem=escape(_handin_stem(assignment, name)))
    parts = [
        _introduction(assignment),
        IN_A_BROWSER.format(name=escape(name)),
        _commands(assignment, name),
        *sections,
        saving,
    ]
    blank = _blank_handin(assignment, name, questions)
    data = f'<script type="application/json" id="blank-hand-in">{blank}</script>'
    script = f"<script>\n{web_file('reading.js')}\n{web_file('sheet.js')}</script>"
    body = [article(assignment, name, parts), data, script]
    return page("sheet", f"{assignment.code}: {name}", body, ["sheet.css"])


def _all_sheets(assignment: Assignment, sections: dict[str, list[str]]) -> str:
    """Every student's sheet in one page, for the printer. `sections` has a list for each."""
    body = [
        '<p class="notice on-screen">This file is for printing: each student starts on a new page. '
        "Nothing that is typed here is kept. To answer in a browser, use a student's own sheet.</p>"
    ]
    introduction = _introduction(assignment)
    for name, own_sections in sections.items():
        parts = [introduction, _commands(assignment, name), *own_sections]
        body.append(article(assignment, name, parts))
    return page("sheet", f"{assignment.code}: all sheets", body, ["sheet.css"])


def _blank_handin(assignment: Assignment, name: str, questions: list[PosedStep]) -> str:
    content = handin_content(assignment, name, questions, [""] * len(questions))
    # Without a <, no name or word of a teacher's can end the element that holds this.
    return json.dumps(as_record(KIND, content)).replace("<", "\\u003c")


# Above the questions


def _introduction(assignment: Assignment) -> str:
    words = f"<p>{prose(assignment.introduction)}</p>"
    if not assignment.needs_the_game:
        return words
    return beside(words, _example_picture())


@cache
def _example_picture() -> str:
    game = paper_game(EXAMPLE_THETA)
    measurement = paper_measurement(EXAMPLE_THETA, Kind.ANTICIPATIVE)
    return panel_html(picture(game, measurement))


def _commands(assignment: Assignment, name: str) -> str:
    if assignment.bank.folder:  # the command needs that folder, which few students have
        return (
            "<p><small>If your teacher gave you the folder of these lessons, you can also answer "
            f"with antiquiz. Your <kbd>--check</kbd> is {check_for(assignment, name)}.</small></p>"
        )
    command = _quiz_command(assignment, name, windows=False)
    html = (
        "Your numbers are your own. If you have antiquiz, you can enter your answers with this "
        f"command, and hand in its file:<br><code>{escape(command)}</code>"
    )
    # We cannot know the student's system, but nearly every name is quoted alike on all of them.
    on_windows = _quiz_command(assignment, name, windows=True)
    needs_powershell = quoted(name, windows=True).startswith("'")
    if on_windows != command or needs_powershell:
        html += f"<br>On Windows, use PowerShell:<br><code>{escape(on_windows)}</code>"
    return f"<p>{html}<br><small>{WITH_START_PY}</small></p>"


def _quiz_command(assignment: Assignment, name: str, windows: bool) -> str:
    if name.startswith("-"):  # after a space it would be taken for an option
        name_option = f"--name={quoted(name, windows)}"
    else:
        name_option = f"--name {quoted(name, windows)}"
    check = check_for(assignment, name)
    options = f"{name_option} --check {check} --out {_handin_stem(assignment, name)}.json"
    return f"antiquiz quiz {assignment.code} {options}"


def _handin_stem(assignment: Assignment, name: str) -> str:
    return f"{assignment.code}-{file_stem(name)}"


# A question and its fields


@once_per_question
def _words(number: int, posed: PosedStep) -> str:
    return question_html(number, posed, Wording(posed.text))


def _section(number: int, posed: PosedStep, student: str) -> str:
    """The words, which students can share, above this student's fields."""
    answer = posed.answer
    assert answer is not None
    if isinstance(answer, Numeric):
        fields = _line(number, answer)
    elif isinstance(answer, Pick):
        fields = _choices(number, answer, student)
    else:
        fields = _cells(answer)
    reading = '<p class="reading on-screen" aria-live="polite"></p>'
    return f'<section>{_words(number, posed)}<div class="answer">{fields}{reading}</div></section>'


def _line(number: int, answer: Numeric) -> str:
    field = f'<input {TEXT_FIELD} data-kind="{_kind(answer)}" aria-label="Answer {number}">'
    field += '<span class="in-print"></span>'
    return f'<label class="line">Answer {field} <small>{escape(answer.form)}</small></label>'


def _kind(answer: Numeric) -> str:
    """What reading.js needs to know about the number that is wanted."""
    if answer.wanted.large:
        return "large"
    return "angle" if answer.kind == "axis" else answer.kind


def _shuffled(number: int, answer: Pick, student: str) -> list[str]:
    """Labels such as +a and -a keep their order, and so does a list with "none of the above"."""
    if not answer.phrases or any("the above" in option for option in answer.among):
        return list(answer.among)
    return sorted(answer.among, key=lambda text: stable_hash(name_key(student), str(number), text))


def _choices(number: int, answer: Pick, student: str) -> str:
    """An option keeps its number wherever it stands, since hand-ins hold that number."""
    labels = ""
    for option in _shuffled(number, answer, student):
        value = escape(answer.write(option))
        button = f'<input type="radio" name="q{number}" value="{value}" autocomplete="off">'
        to_type = f'<small class="on-paper">({value})</small>' if answer.phrases else ""
        labels += f"<label>{button}<span>{prose(option)}</span>{to_type}</label>"
    classes = "choices phrases" if answer.phrases else "choices"
    return f'<div class="{classes}" role="radiogroup" aria-label="Answer {number}">{labels}</div>'


def _cells(answer: StrategyTable) -> str:
    """A row of menus for each outcome. Unlike a table's rows, these can wrap on a phone."""
    options = '<option value=""></option>'
    for place, guess in enumerate(answer.game.answers, 1):
        # Spaces, commas and semicolons separate the cells, so a guess with one goes by its number.
        typed = str(place) if set(guess) & set(" ,;") else guess
        options += f'<option value="{escape(typed)}">{prose(guess)}</option>'
    menu = f'<select autocomplete="off">{options}</select>'

    cells = ""
    for hint in answer.game.hints:
        names_answers = hint.excluded and all(guess in hint.name for guess in hint.excluded)
        label = f"{hint.name} ruled out" if names_answers else f"hint {hint.name}"
        cells += f"<label><small>{prose(label)}</small>{menu}</label>"
    html = f"<p><small>In each box, one of {prose(', '.join(answer.game.answers))}</small></p>"
    for outcome in answer.outcomes:
        legend = f"<legend>Your guess after outcome {prose(outcome)}</legend>"
        html += f'<fieldset>{legend}<div class="cells">{cells}</div></fieldset>'
    return html
