"""A student's sheet, to print or to fill in with a browser. It holds nothing about solutions."""

import json
from functools import cache
from html import escape

from ...core.measurement import Kind
from ...core.paper import paper_game, paper_measurement
from ...course.answers import Numeric, Pick, StrategyTable
from ...course.draws import stable_hash
from ...course.question import PosedStep
from ...files.records import as_record
from ...files.shell import quoted
from ...formulas.tokens import LONGEST
from ...render.html import panel_html, prose
from ...render.wording import Wording
from ...views.bloch import picture
from ..assignment import Assignment, check_for
from ..handin import KIND, handin_content
from ..names import file_stem, name_key
from .html import (
    WITH_START_PY,
    article,
    beside,
    page,
    question_html,
    web_file,
)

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


def worksheet(
    assignment: Assignment, name: str, questions: list[PosedStep], sections: list[str]
) -> str:
    """`sections` holds the question_section of each question."""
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


def all_sheets(assignment: Assignment, students: list[str], sections: list[list[str]]) -> str:
    """Every student's sheet in one page, for the printer. `sections` has a list for each."""
    body = [
        '<p class="notice on-screen">This file is for printing: each student starts on a new page. '
        "Nothing that is typed here is kept. To answer in a browser, use a student's own sheet.</p>"
    ]
    introduction = _introduction(assignment)
    for name, own_sections in zip(students, sections, strict=True):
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


def question_words(number: int, posed: PosedStep) -> str:
    return question_html(number, posed, Wording(posed.text))


def question_section(number: int, posed: PosedStep, words: str, student: str) -> str:
    """The question_words, which students can share, above this student's fields."""
    answer = posed.answer
    assert answer is not None
    if isinstance(answer, Numeric):
        fields = _line(number, answer)
    elif isinstance(answer, Pick):
        fields = _choices(number, answer, student)
    else:
        fields = _cells(answer)
    reading = '<p class="reading on-screen" aria-live="polite"></p>'
    return f'<section>{words}<div class="answer">{fields}{reading}</div></section>'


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
