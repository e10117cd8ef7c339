"""A sheet in Chromium, on local files: from typing, through a reload and a download, to `grade`."""

import json
import re
from datetime import UTC, datetime, timedelta
from itertools import product
from pathlib import Path

import pytest

from antiquiz.course.answers import WITHIN, Numeric
from antiquiz.homework.assignment import assignment, own_bank
from antiquiz.homework.handin import Quiz
from antiquiz.homework.pages.html import web_file
from antiquiz.homework.pages.sheets import _kind, write_sheets
from tests.helpers import SAMPLES

EVERY_KIND = SAMPLES / "homework-of-every-kind"
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "offline": True}
NAME = "Ådá </script> Alpha"
NUMBERS = """
0 1 7 007 58 100 101 721 1200 .5 0.5 0,5 ,5 1. 0.333 0,333 0.333... 1.001 1.0011 1.57 1.200 1,200
01,200 12.345 1,2345 1,234.5 1.234.567 100.1 100.11 0.0000004 0.12345678901234567 999999999 1/3
3/2 3/4 7/1 100/3 1001/10 1001/1000 1/0 0/5 1/03 1/2/3 0.333/2 794/1,000 1e3 1-2 2pi sqrt(2) ½ ٣
0x10 Infinity
"""
REFUSE_STORAGE = "Storage.prototype.setItem = () => { throw new DOMException('refused') }"


def address(file):
    return Path(file).resolve().as_uri()


def fits_a_phone(page):
    return page.evaluate("document.documentElement.scrollWidth") == 360


def save(page):
    with page.expect_download() as download:
        page.click("#save")
    path = Path("in", download.value.suggested_filename)
    download.value.save_as(path)
    return path


def printed_pages(page):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4")))


def test_from_typing_to_marks(browser, cli):
    """This is one test, since each would have to start a browser of its own."""
    task = assignment("own", own=own_bank(EVERY_KIND))
    [key, _] = write_sheets(task, [NAME, "Ben Bravo"], Path("s"), False, pytest.fail)
    sheet = address("s/sheet-ådá-script-alpha.html")
    phone = browser.new_context(**PHONE, timezone_id="UTC")
    errors = []
    phone.on("weberror", errors.append)
    page = phone.new_page()
    page.goto(sheet)
    assert fits_a_phone(page)
    assert page.locator("#no-storage").is_hidden()

    page.get_by_label("Answer 1").fill(f" {key[0]}×1")
    page.get_by_label("Answer 2").press_sequentially("-150")
    page.get_by_label("An arrow of length <b>2").check()
    page.get_by_label("Answer 4").get_by_label("−b").check()
    cells = page.locator("select").all()
    guesses = key[4].split()
    for cell, guess in zip(cells[1:], guesses[1:], strict=True):
        cell.select_option(guess)

    # Another student's sheet shares the storage, but not the answers.
    page.goto(address("s/sheet-ben-bravo.html"))
    assert page.inner_text("#count") == "0 of 5 answered."
    assert page.locator("#whose").is_hidden()
    page.go_back()
    page.evaluate("scrollTo(0, 900)")
    assert page.locator("#whose").bounding_box()["y"] >= 0
    assert NAME in page.inner_text("#whose:visible")
    assert page.locator(".answer:visible, #save:visible").count() == 0
    page.reload()
    page.click("#mine")
    assert page.locator(".reading").nth(4).inner_text().startswith("Fill in every box.")
    assert page.inner_text("#count") == "4 of 5 answered. Still open: 5."
    cells[0].select_option(guesses[0])
    assert page.inner_text("#count") == "5 of 5 answered."
    formula, *readings = page.locator(".reading").all_inner_texts()
    assert "cannot work that out" in formula
    table = key[4].replace("-", "−")
    read_as = ["-150°", "An arrow of length <b>2", "−b", table]
    assert readings == [f"Read as: {words}" for words in read_as]

    handin = save(page)
    assert page.input_value("#text") == handin.read_text(encoding="ascii")
    quiz = Quiz(task, NAME, Path("by-quiz.json"))
    for place, typed in enumerate([f" {key[0]}×1", "-150", "2", "-b", key[4]]):
        quiz.answer(place, typed)
    from_browser = json.loads(handin.read_text())
    saved = datetime.fromisoformat(from_browser["saved"])
    assert from_browser["saved"] == saved.astimezone(UTC).isoformat(timespec="seconds")
    assert abs(datetime.now(UTC) - saved) < timedelta(minutes=5)
    assert from_browser == json.loads(quiz.path.read_text()) | {"saved": from_browser["saved"]}

    graded = cli("grade", "in", "--lessons", EVERY_KIND, "--feedback", "f", "--json").json
    [student] = graded["students"]
    assert (student["name"], student["score"], student["remark"]) == (NAME, 5, "")

    page.get_by_label("Answer 2").fill("30")
    assert "Save them again" in page.inner_text("#status")
    assert page.locator("#text").is_hidden()
    page.clock.set_fixed_time(datetime(2031, 2, 3, 4, 5, 6, tzinfo=UTC))
    second = save(page).name
    assert second == "own-ådá-script-alpha-2031-02-03-at-04.05.06.json"
    assert second in page.inner_text("#status")
    page.emulate_media(media="print")
    assert page.locator("button:visible").count() == 0
    assert page.locator(".in-print:visible").all_inner_texts() == [f"{key[0]}×1", "30"]
    page.emulate_media(media="screen")
    page.once("dialog", lambda dialog: dialog.accept())
    page.click("#clear")
    page.reload()
    assert page.inner_text("#count") == "0 of 5 answered."

    page.goto(address("f/feedback-ådá-script-alpha.html"))
    assert fits_a_phone(page)

    page.add_init_script(REFUSE_STORAGE)
    page.goto(sheet)
    assert "lost if you close or reload" in page.inner_text("#no-storage:visible")
    page.get_by_label("Answer 2").fill("30")
    assert json.loads(save(page).read_text())["questions"][1]["answer"] == "30"
    assert errors == []

    preview = browser.new_context(**PHONE, java_script_enabled=False).new_page()
    preview.goto(sheet)
    assert preview.locator("noscript p").is_visible()
    assert preview.locator("#save").is_hidden()

    # Two sheets of one question would fit on one page.
    short = assignment("week3", questions="1")
    write_sheets(short, ["Ada Alpha", "Ben Bravo"], Path("short"), False, pytest.fail)
    page.emulate_media(media="print")
    page.goto(address("short/all-sheets.html"))
    assert printed_pages(page) == 2


def test_a_sheet_never_reads_a_number_otherwise_than_grade(browser):
    numbers = NUMBERS.split()
    numbers += ["1 / 3", "1 1/2", "1 000", ""]
    signs = ["", "-", "−", "+", "--"]
    typed = ["".join(parts) for parts in product(signs, numbers, ["", "%", " %", "°", "%%"])]
    answers = [Numeric(kind, within, False) for kind, within in WITHIN.items()]
    answers += [Numeric("number", 0.5, False), Numeric("number", 5, False)]

    page = browser.new_page()
    page.add_script_tag(content=web_file("reading.js"))
    for answer in answers:
        script = "([typed, kind]) => typed.map((text) => numberReading(text, kind))"
        said = dict(zip(typed, page.evaluate(script, [typed, _kind(answer)]), strict=True))
        read = {text: words for text, words in said.items() if words.startswith("Read as")}
        assert {"7", "−0.5", "0,5", "0.333"} <= set(read)
        if answer.kind == "chance":
            assert {read[text] for text in ("58", "58 %")} == {"Read as: 0.58 = 58%"}
            assert read["1/3"] == "Read as: 0.333333 = 33.3333%"
        for text, words in read.items():
            shown = float(re.search(r"[-\d.]+", words)[0])
            readings = [reading.value for reading in answer.readings(text)]
            assert readings == [pytest.approx(shown, abs=1e-6)], (answer, text)
