"""In Chromium: nothing is lost, files come and go, and a link opens the teacher's material."""

import json
import re
import shutil
import zipfile

import pytest

from antiquiz.cli.main import main
from antiquiz.files.gamefile import load_game, shipped_games
from tests.serving import served
from tests.web.visitor import PATIENCE

expect = pytest.importorskip("playwright.sync_api").expect
SLOW = PATIENCE * 1000
LESSON = "# Optics\n" + "".join(f"## Step {name}\nWords of {name}.\n" for name in "ABCD")
QUESTION = "## Sum\n1 + 1?\n- number: 2\n- wrong: 3 | one-more | No.\n- solution: 2 | Count.\n"


@pytest.fixture(scope="module")
def own_site(build, tmp_path_factory):
    """With a teacher's lesson, a game of theirs, and a deck."""
    folder = tmp_path_factory.mktemp("teacher")
    (folder / "optics").mkdir()
    (folder / "optics" / "01-optics.md").write_text(LESSON + QUESTION)
    shutil.copy(shipped_games()["trine"], folder / "optics" / "mine.toml")
    assert main(["run", "--backend=manila", "--rounds=500", f"--save={folder}/deck.json"]) == 0
    site = build(folder / "host" / "one", folder / "optics", folder / "deck.json")
    shutil.copytree(site, site / "two")
    with served(site) as address:
        yield address


def sees(page, words, where="#terminal"):
    expect(page.locator(where)).to_contain_text(words, timeout=SLOW)


def visit(context, address, words):
    page = context.new_page()
    page.goto(address)
    expect(page.locator("#terminal")).to_be_visible(timeout=SLOW)
    sees(page, words)
    return page


def press(page, key, words):
    page.keyboard.press(key)
    sees(page, words)


def downloaded(page, action, folder):
    with page.expect_download(timeout=SLOW) as download:
        action()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


@pytest.mark.slow
def test_two_tabs_add_up_and_another_site_gets_it_only_from_a_file(browser, own_site, tmp_path):
    context = browser.new_context()
    first = visit(context, own_site + "?lesson=1", "Words of A")
    second = visit(context, own_site + "?lesson=1", "Words of A")
    press(first, "Enter", "Words of B")
    first.close()
    press(second, "PageDown", "Words of B")
    press(second, "Enter", "Words of C")
    second.reload()
    sees(second, "Words of C")
    saved = downloaded(second, second.locator("#save").click, tmp_path)
    assert len(json.loads(zipfile.ZipFile(saved).read("progress.json"))["done"]) == 2
    second.close()

    other = visit(context, own_site + "two/", re.compile(r"Start.*lesson\s1"))
    other.set_input_files("#chooser", saved)
    sees(other, re.compile(r"Continue.*lesson\s1"))


@pytest.mark.slow
def test_a_bad_link_a_deck_and_no_storage(browser, own_site):
    context = browser.new_context()
    context.add_init_script(
        "Object.defineProperty(window, 'localStorage', {get() { throw new Error('refused') }})"
    )
    page = visit(context, own_site + "?lesson=<b>[red]x", "The course")
    sees(page, 'There is no lesson "<b>[red]x"', "#notice")
    sees(page, "will not store", "#not-stored")
    press(page, "p", "deck from")
    press(page, "b", "The deck that you started with")
    expect(page.locator("#terminal")).not_to_contain_text("IBM")


@pytest.mark.slow
def test_homework_is_kept_and_arrives_as_a_file_that_is_marked(browser, site, tmp_path, cli):
    page = browser.new_page()
    page.goto(site + "?homework=week3@2")
    page.fill("#name", "Marie Curie")
    page.press("#name", "Enter")
    expect(page.locator("#terminal")).to_be_visible(timeout=SLOW)
    press(page, "Enter", "Question 1 of 8")
    page.keyboard.type("1/2")
    press(page, "Enter", "Question 2 of 8")
    page.reload()
    expect(page.locator("#name")).to_have_value("Marie Curie")
    assert "Marie" not in page.url
    page.press("#name", "Enter")
    expect(page.locator("#terminal")).to_be_visible(timeout=SLOW)
    press(page, "Enter", "Question 2 of 8")
    handin = downloaded(page, lambda: page.keyboard.press("Escape"), tmp_path)
    assert json.loads(handin.read_text())["questions"][0]["answer"] == "1/2"
    assert "Marie Curie" in cli("grade", handin).out


@pytest.mark.slow
def test_a_game_is_downloaded_and_opened(browser, site, tmp_path):
    page = visit(browser, site, "The course")
    press(page, "l", "make a game of your own")
    press(page, "s", "Save the game as")
    page.keyboard.type("lamps")
    saved = downloaded(page, lambda: page.keyboard.press("Enter"), tmp_path)
    assert load_game(saved).name == "lamps"
    sees(page, "in your downloads")
    page.set_input_files("#chooser", shipped_games()["trine"])
    sees(page, load_game("trine").name)
    sees(page, "Born rule")
