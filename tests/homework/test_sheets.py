"""The files that `assign` writes, and the feedback that `grade` does."""

import json
import re
import shlex
import shutil
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

import pytest

from antiquiz.course.question import Mark
from antiquiz.errors import InputError
from antiquiz.homework.assignment import assignment, check_for, own_bank
from antiquiz.homework.grading import NO_ANSWER, UNREADABLE, Grades, Result
from antiquiz.homework.pages import sheets
from antiquiz.homework.pages.feedback import write_feedback
from antiquiz.homework.pages.html import wording_html
from antiquiz.homework.pages.key import right_answer, tolerance
from antiquiz.render.wording import Wording
from tests.helpers import SAMPLES

EVERY_KIND = SAMPLES / "homework-of-every-kind"
CLASS = ["Ada Alpha", "Ben Bravo"]
AWKWARD = "</script><b>\"Ada' & <!--"


@pytest.fixture(scope="module")
def own():
    return assignment("own", own=own_bank(EVERY_KIND))


def write(task, students=CLASS, overwrite=False, folder="s", warn=None):
    return sheets.write_sheets(task, students, Path(folder), overwrite, warn)


def text_of(file):
    return Path(file).read_text(encoding="utf-8")


def words_of(file):
    body = text_of(file).partition("<body>")[2]
    return " ".join(unescape(re.sub("<[^>]*>", " ", body)).split())


def tags_of(file):
    """Every tag of a page, which must not link to any other file."""
    tags = []

    class Parser(HTMLParser):
        def handle_starttag(self, tag, attributes):
            assert not {"src", "href"} & set(dict(attributes))
            tags.append(tag)

    Parser().feed(text_of(file))
    return tags


def lesson_with(old, new):
    shutil.copytree(EVERY_KIND, EVERY_KIND.name)
    [lesson] = Path(EVERY_KIND.name).iterdir()
    lesson.write_text(re.sub(old, new, text_of(lesson)), encoding="utf-8")
    return assignment("own", own=own_bank(lesson.parent))


# A sheet


@pytest.mark.parametrize("code", ["week3", "week3@2", "week3@2.L6-8"])
def test_the_first_code_is_the_command_and_each_assignment_has_its_file(code):
    task = assignment(code)
    write(task)
    sheet = text_of("s/sheet-ada-alpha.html")
    command = unescape(sheet.split("<code>")[1].split("</code>")[0])
    assert shlex.split(command) == [
        *("antiquiz", "quiz", code, "--name", "Ada Alpha"),
        *("--check", check_for(task, "Ada Alpha"), "--out", f"{code}-ada-alpha.json"),
    ]
    assert "py start.py" in sheet


def test_a_sheet_of_own_lessons_has_no_command_that_needs_their_folder(own):
    write(own)
    sheet = text_of("s/sheet-ada-alpha.html")
    assert "--lessons" not in sheet
    assert check_for(own, "Ada Alpha") in sheet
    assert "<svg" not in sheet
    assert str(SAMPLES) not in sheet
    assert "<pre>qc.ry(radians(-" in sheet


def test_names_and_a_teachers_words_stay_text(own):
    write(own, [AWKWARD])
    [sheet] = Path("s").glob("sheet-*")
    for file, scripts in ((sheet, 2), ("s/all-sheets.html", 0), ("s/answer-key.html", 0)):
        assert "b" not in tags_of(file)
        assert tags_of(file).count("script") == scripts
        assert AWKWARD in words_of(file)
    data = text_of(sheet).split('id="blank-hand-in">')[1].split("<")[0]
    assert json.loads(data)["name"] == AWKWARD


def test_a_sheet_does_not_depend_on_answers_or_solutions(own):
    changes = r'(?<=- tip:).*|(?<=- solution:).*|(?<=\| ).*(?= \|)|(?<=axis: `)30|(?<=`\[")\+b'
    other = lesson_with(changes, lambda found: {"30": "40", "+b": "+a"}.get(found[0], " other"))
    texts = []
    for task in (own, other):
        write(task, overwrite=True)
        text = text_of("s/sheet-ada-alpha.html") + text_of("s/all-sheets.html")
        text = text.replace(task.fingerprint, "")
        texts.append(re.sub(r"--check</kbd> is \S+", "", text))
    assert other.questions("Ada Alpha")[1].question.model == "40"
    assert texts[0] == texts[1]


def test_each_choice_is_read_as_itself_even_among_numbers():
    numbers = '- pick: `"1"`\n- among: `["0.125", "1", "0.5"]`'
    task = lesson_with(r'(?s)- pick: `"An.*?mixture\.', numbers)
    write(task)
    values = re.findall('name="q3" value="(.*?)"', text_of("s/sheet-ada-alpha.html"))
    answer = task.questions("Ada Alpha")[2].answer
    assert [answer.read(value) for value in values] == ["0.125", "1", "0.5"]


def test_an_equation_is_kept_on_one_line_but_code_stays_as_typed():
    html = wording_html(Wording("At θ = 60°, type `x = 1`."))
    assert "θ&nbsp;=&nbsp;60°" in html
    assert "x = 1" in html


def test_options_come_in_each_students_own_order_and_keep_their_numbers(own):
    write(own, [f"Student {number}" for number in range(40)])
    among = own.questions("Student 0")[2].answer.among
    orders = set()
    for sheet in Path("s").glob("sheet-*"):
        options = re.findall(r'name="q3" value="(\d)".*?<span>(.*?)</span>', text_of(sheet))
        assert {int(number): unescape(text) for number, text in options} == dict(
            enumerate(among, 1)
        )
        orders.add(tuple(options))
    assert len(orders) == 6


# The key


def test_the_key_says_what_passes(own):
    write(own)
    key = words_of("s/answer-key.html")
    assert "30° ± 1°; the opposite, 210°, passes too" in key
    assert "(2) An arrow of length <b>2" in key
    assert "Which axis lies halfway between 10° and 50°?" in key
    assert re.findall("<thead>.*?<bdi>(.*?)<", text_of("s/answer-key.html")) == CLASS
    assert "+b or −b any of these passes" in key
    assert "after +a: +b, +a, +a, +a; after −b: −b, −b, −b, −a" in key


@pytest.mark.parametrize(
    "settings, right, phrases",
    [
        ("chance: `1/3`", "0.33333", ["± 0.001", "two decimals pass: 0.33"]),
        ("chance: `1/8`", "0.125", ["± 0.001", "two decimals pass: 0.12 or 0.13"]),
        ("chance: `1/4`", "0.25", ["± 0.001"]),
        (
            "chance: `1/3`\n- wrong: `0.327` | A | B",
            "0.33333",
            ["± 0.001", "two decimals are not enough"],
        ),
        ("chance: `1/3`\n- within: `0.002`", "0.33333", ["± 0.002"]),
        ("count: `27`", "27", ["exactly"]),
        ("count: `27`\n- within: `5`", "27", ["± 5"]),
        ("angle: `-40`", "-40°", ["± 1°", "whole turns do not matter"]),
    ],
)
def test_tolerances(settings, right, phrases):
    question = lesson_with("axis: `30`\n.*", settings).questions("Ada Alpha")[1].question
    assert right_answer(question) == right
    assert tolerance(question) == phrases


# The folder


@pytest.mark.parametrize(
    "filled",
    [
        lambda blank: blank.replace(",,", ",0.5,", 1).encode("utf-8"),
        lambda blank: blank.replace(",,", ",1,", 1).replace(",", ";").encode("utf-16"),
        lambda blank: blank.replace(",1\n", ",1,note\n").encode(),
        lambda _: b"my own notes",
        lambda _: b"PK\3\4\0\0\xff",
    ],
)
def test_typed_answers_are_never_replaced(own, filled):
    table = Path("s/typed-answers.csv")
    write(own)
    write(own, ["Cleo Cedar"], overwrite=True)
    assert "Cleo Cedar" in text_of(table)
    content = filled(text_of(table))
    table.write_bytes(content)
    warnings = []
    write(own, overwrite=True, warn=warnings.append)
    assert table.read_bytes() == content
    assert "was kept" in warnings[0]


def test_stopped_at_any_moment_sheets_have_their_key_and_a_second_run_finishes(own, monkeypatch):
    old = assignment("old", own=own.bank)
    write(old, folder="before")
    write(own, folder="after")
    finished = {path.name: path.read_bytes() for path in Path("after").iterdir()}
    steps_left = -1

    def stoppable(step):
        def run(*arguments):
            nonlocal steps_left
            steps_left -= 1
            if steps_left == 0:
                raise KeyboardInterrupt
            step(*arguments)

        return run

    monkeypatch.setattr(sheets, "write_text", stoppable(sheets.write_text))
    monkeypatch.setattr(sheets, "_remove", stoppable(sheets._remove))
    for steps in range(2, 11):  # the first step changes nothing until it is done, and ten are all
        folder = Path(shutil.copytree("before", f"stopped-{steps}"))
        steps_left = steps
        with pytest.raises(KeyboardInterrupt):
            write(own, overwrite=True, folder=folder)
        codes = {re.search(r"<title>(\w+)", text_of(page))[1] for page in folder.glob("*.html")}
        assert len(codes) == 1
        assert (folder / "answer-key.html").exists()
        assert (folder / "assign-is-unfinished.txt").exists()
        write(own, folder=folder)
        assert {path.name: path.read_bytes() for path in folder.iterdir()} == finished
    with pytest.raises(InputError, match="--overwrite"):
        write(own, folder=folder)


def test_the_note_of_a_stopped_run_gives_leave_to_remove_only_its_sheets(own):
    Path("s").mkdir()
    for name in ("s/sheet-gone.html", "s/.antiquiz-0.tmp", "s/notes.txt", "outside.txt"):
        Path(name).touch()
    note = [sheets.UNFINISHED_NOTE, "sheet-gone.html", "notes.txt", "../outside.txt"]
    Path("s", sheets.UNFINISHED).write_text("\n".join(note))
    write(own)
    assert not Path("s/sheet-gone.html").exists()
    assert not Path("s/.antiquiz-0.tmp").exists()
    assert Path("s/notes.txt").exists()
    assert Path("outside.txt").exists()


# Feedback


def result(task, name, answers):
    questions = task.questions(name)
    marks = []
    for posed, typed in zip(questions, answers, strict=True):
        try:
            marks.append(posed.question.mark(typed))
        except InputError:
            marks.append(Mark(False, "", UNREADABLE if typed else NO_ANSWER))
    return Result(name, task, questions, answers, marks, "for the teacher only")


def feedback(task, *results):
    grades = Grades(task, list(results), ["Cleo Cedar"], ["cleo.pdf: is a scan"])
    return len(write_feedback(grades, Path("f"), {}))


def test_feedback_explains_each_answer_to_its_student_alone(own):
    ada = result(own, "Ada Alpha", ["<b>much", "120/2", "2", "", "+a +a +a +a -b -b -b -a"])
    ben = result(own, AWKWARD, ["0.5", "77.25", "3", "-b", "+b +a +a +a -b -b -b -a"])
    assert feedback(own, ada, ben) == 2
    words = words_of("f/feedback-ada-alpha.html")
    for expected in (
        "1 of 5 right.",
        "Your answer: <b>much It could not be read:",
        "Which axis lies halfway between 10° and 50°? ✗ Not right Your answer: 120/2 Read as:",
        "= 60° What this suggests: Adds the angles. Now halve that sum. Right answer: 30°",
        "Worked solution: Take the mean of the two. Revisit lesson 1, Every <b>kind</b>",
        "✓ Right Your answer: 2 Read as: An arrow of length <b>2",
        "✗ No answer",
        "Look again at outcome +a with +a ruled out.",
    ):
        assert expected in words
    for page in Path("f").iterdir():
        assert not {"b", "script"} & set(tags_of(page))
        assert not re.search("teacher only|antiquiz learn|Cleo|cleo|take a tip", text_of(page))
    assert "77.25" not in words


def test_feedback_shows_the_empty_cells_of_a_table_as_empty(own):
    feedback(own, result(own, "Ada Alpha", ["", "", "", "", "+b ? +a +a -b -b -b ?"]))
    words = words_of("f/feedback-ada-alpha.html")
    assert "+b (empty) +a +a -b -b -b (empty) A table counts only with a guess in every" in words


def test_feedback_replaces_its_own_pages_even_of_version_1_and_no_others(own):
    page = Path("f/feedback-ada-alpha.html")
    page.parent.mkdir()
    shutil.copy(SAMPLES / "saved" / "feedback.html", page)
    results = [result(own, name, [""] * 5) for name in ("../Ben", "Ada Alpha", "Ada-Alpha")]
    feedback(own, *results)
    assert 'content="antiquiz feedback 1"' in text_of(page)
    assert "0 of 5" in text_of(page)
    names = {"feedback-ben.html", page.name, "feedback-ada-alpha_2.html"}
    assert {path.name for path in Path("f").iterdir()} == names

    Path("f/feedback-ben.html").unlink()
    page.write_text("my own words")
    with pytest.raises(InputError, match="would be lost"):
        feedback(own, *results)
    assert text_of(page) == "my own words"
    assert not Path("f/feedback-ben.html").exists()
