"""The page in Chromium. Starting Python takes seconds, so each test tries several things."""

import re

import pytest

from tests.course.test_opening import what_a_careful_player_guesses
from tests.serving import Quiet, served
from tests.web.visitor import TABLET, Visitor

LARGE = (".wasm", ".mjs", ".zip", ".gz")
NO_SUSPENDING = "delete WebAssembly.Suspending; delete WebAssembly.promising;"
# Whether the page let the browser have a key, which a headless browser does not act on.
NOTE_THE_KEYS = "addEventListener('keydown', event => { window.lastKey = event }, true)"


class PoorHost(Quiet):
    """It calls every file but the page's own plain text, and lets no browser keep any."""

    asked = []

    def guess_type(self, path):
        return "text/plain" if path.endswith(LARGE) else super().guess_type(path)

    def end_headers(self):
        self.asked.append(self.path)
        self.send_header("Cache-Control", "no-store")
        super().end_headers()


def play(user, question):
    user.tap(question)
    user.place_of("  left  ")
    user.tap(f"  {what_a_careful_player_guesses(user.text)}  ")
    user.tap("100 such rounds  ")


def test_the_opening_by_taps_alone_through_a_reload_on_a_poor_host(browser, site_folder):
    tablet = browser.new_context(**TABLET)
    requests, errors = [], []
    tablet.on("request", lambda request: requests.append(request.url))
    tablet.on("weberror", errors.append)
    with served(site_folder, PoorHost) as site:
        user = Visitor(tablet, site)
        user.reads("Learn quantum measurement")
        user.tap("Start")
        assert user.page.get_attribute(".xterm textarea", "inputmode") == "none"
        play(user, "up or down?")
        play(user, "left or right?")
        user.tap("go on")
        user.sees("A referee")
        play(user, "up or down?")
        user.tap("go on")
        user.sees("Can you do better?")

        assert any(".wasm" in path for path in PoorHost.asked)
        PoorHost.asked.clear()
        user.page.reload()
        user.tap("lesson 0")
        user.sees("Can you do better?")
        assert [path for path in PoorHost.asked if path.endswith(LARGE)] == []

    play(user, "left or right?")
    user.sees("won 100 of 100")
    user.tap("go on")
    for choice in ("It asks what", "Still every"):
        user.tap(choice)
        user.tap("go on")

    # The dial is dragged from the circle's side to its top.
    (top_x, top), (bottom_x, bottom) = user.place_of("red A"), user.place_of("blue A")
    middle_x, middle, radius = (top_x + bottom_x) / 2, (top + bottom) / 2, (bottom - top) / 2
    user.drag((middle_x + 0.8 * radius, middle), (middle_x, middle - 0.8 * radius))
    user.sees("98.3%")
    user.page.tap("[data-key=Enter]")
    user.tap("go on")
    user.tap("2 No")
    user.page.tap("[data-key=Enter]")
    user.until(lambda: re.search("The opening +✓ done", user.text))

    assert site + "site.json" in requests
    assert [url for url in requests if not url.startswith((site, "blob:"))] == []
    assert errors == []


@pytest.mark.slow
def test_keys_pasting_resizing_slow_work_and_quitting(browser, site):
    laptop = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    user = Visitor(laptop, site + "?lesson=0")
    page = user.page
    user.sees("One question")

    page.evaluate(NOTE_THE_KEYS)
    for key in ("Control+r", "Control+Equal", "Control+f", "Control+c", "F5", "Alt+ArrowLeft"):
        page.keyboard.press(key)
        assert not page.evaluate("lastKey.defaultPrevented"), key
    page.keyboard.press("Control+s")
    assert page.evaluate("lastKey.defaultPrevented")

    for _ in range(5):
        page.keyboard.press("PageDown")
    user.sees("Turn the question")
    page.evaluate("navigator.clipboard.writeText('25/2')")
    page.keyboard.press("Control+v")
    user.sees("read as 12.5°")

    start, end = user.place_of("A question"), user.place_of("is a line")
    page.keyboard.down("Shift")
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end)
    page.mouse.up()
    page.keyboard.up("Shift")
    page.keyboard.press("Control+c")
    assert "or measurement" in page.evaluate("navigator.clipboard.readText()")

    for width, height in [(390, 700), (800, 320), (1600, 900)]:
        rows = len(user.lines)
        page.set_viewport_size({"width": width, "height": height})
        user.until(lambda rows=rows: len(user.lines) != rows and "esc back" in user.lines[-1])
        screen = page.locator(".xterm-screen").bounding_box()
        assert 0.95 * width < screen["width"] <= width
        assert len(user.lines) >= 24
        assert len(user.lines[-1]) >= 80

    page.keyboard.press("Escape")
    user.tap("make a game")
    user.place_of("referee")
    page.keyboard.press("z")
    user.sees("Making the puzzle…")
    user.until(lambda: "Making the puzzle…" not in user.text)

    page.keyboard.press("Alt+q")
    user.reads("You have left antiquiz.")
    page.click("text=Start again")
    user.sees("Lesson 0")


@pytest.mark.slow
def test_a_screen_reader_gets_plain_mode(browser, site):
    user = Visitor(browser.new_context(), site + "?lesson=0")
    user.page.click("#pitch >> text=plain text")
    user.reads("Ask the qubit.")
    user.page.get_by_label("Your answer").fill("1")
    user.page.keyboard.press("Enter")
    user.reads("The qubit answers")
    assert "The qubit answers" in user.page.get_by_role("log").inner_text()
    user.page.keyboard.type("quit\n")
    user.reads("Start again")


@pytest.mark.slow
def test_a_browser_that_cannot_suspend_gets_the_app_in_xterms_mode(browser, site):
    context = browser.new_context()
    context.add_init_script(NO_SUSPENDING)

    def in_the_worker_too(route):
        route.fulfill(response=(response := route.fetch()), body=NO_SUSPENDING + response.text())

    context.route("**/worker.js", in_the_worker_too)
    user = Visitor(context, site + "?lesson=0#plain")
    user.tap("up or down?")
    spoken = user.page.locator(".xterm-accessibility-tree")
    user.until(lambda: "The qubit answers" in spoken.text_content())
    assert user.page.workers[0].evaluate("'Suspending' in WebAssembly") is False

    # The worker is bound by the page's policy too. This address is the same server by another name.
    elsewhere = site.replace("127.0.0.1", "localhost")
    ask = "url => WorkerGlobalScope.prototype.fetch.call(self, url, {mode: 'no-cors'})"
    ask += ".then(() => 'sent', () => 'refused')"
    assert user.page.workers[0].evaluate(ask, site) == "sent"
    assert user.page.workers[0].evaluate(ask, elsewhere) == "refused"


@pytest.mark.parametrize(
    "file, answer, words",
    [
        ("site.json", {"status": 404}, "The download failed (site.json: error 404)"),
        ("*.wasm*", {"body": "<html>Log in to the Wi-Fi"}, "a web page came in its place"),
        ("*.wasm*", {"body": "damaged"}, "cannot run Python"),
        ("worker.js", {"status": 500}, "worker.js could not be loaded"),
        pytest.param(
            "antiquiz-*.zip",
            {"body": "damaged"},
            "stopped because of an error",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_a_failure_is_named_and_leaves_a_way_to_start_again(browser, site, file, answer, words):
    context = browser.new_context()
    context.route(f"**/{file}", lambda route: route.fulfill(**answer))
    user = Visitor(context, site)
    user.reads(words)
    assert user.page.is_visible("text=Start again")
    if file.endswith(".zip"):  # the damaged file was not kept
        context.unroute(f"**/{file}")
        user.page.click("text=Start again")
        user.sees("The opening")


def test_a_page_that_cannot_start_says_why(browser, site, site_folder):
    from_disk = browser.new_page()
    from_disk.goto((site_folder / "index.html").as_uri())
    from_disk.get_by_text("cannot run as a file from your disk").wait_for()
    without_scripts = browser.new_page(java_script_enabled=False)
    without_scripts.goto(site)
    without_scripts.get_by_text("It needs JavaScript").wait_for()
