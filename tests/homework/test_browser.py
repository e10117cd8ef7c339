"""A sheet in Chromium, on local files: from typing, through a reload and a download, to `grade`."""

import json
import re
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from antiquiz.homework.assignment import assignment, own_bank
from antiquiz.homework.handin import Quiz
from antiquiz.homework.pages.sheets import write_sheets
from tests.helpers import SAMPLES

EVERY_KIND = SAMPLES / "homework-of-every-kind"
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
]
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "offline": True}
NAME = "Ådá </script> Alpha"
REFUSE_STORAGE = "Storage.prototype.setItem = () => { throw new DOMException('refused') }"


@pytest.fixture
def browser():
    chromium = shutil.which("chromium")
    if chromium is None:
        pytest.skip("there is no chromium on the PATH")
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    with api.sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        yield launched
        launched.close()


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
    [key, _] = write_sheets(
        task, [NAME, "Ben Bravo"], Path("s"), False, lambda _: None, pytest.fail
    )
    sheet = address("s/sheet-ådá-script-alpha.html")
    phone = browser.new_context(**PHONE)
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
    page.goto(sheet)
    page.reload()
    assert page.inner_text("#count") == "4 of 5 answered. Still open: 5."
    cells[0].select_option(guesses[0])
    assert page.inner_text("#count") == "5 of 5 answered."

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
    write_sheets(
        short, ["Ada Alpha", "Ben Bravo"], Path("short"), False, lambda _: None, pytest.fail
    )
    page.emulate_media(media="print")
    page.goto(address("short/all-sheets.html"))
    assert printed_pages(page) == 2
