"""The site in Chromium, beside a bare Textual app in the same page. The host does not compress."""

import json
import os
import shutil
import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from antiquiz.web.archives import zipped
from antiquiz.web.build import build_site
from tests.benchmarks.app import ninety_fifth
from tests.benchmarks.measure import report
from tests.serving import CHROMIUM_OPTIONS, Quiet, served

# It takes the place of antiquiz/web/browser.py, and of all of antiquiz it uses only the driver.
BARE = b"""
import asyncio, sys, types
from textual.app import App
from textual.widgets import Static
sys.modules["antiquiz.tui.app"] = types.SimpleNamespace(Antiquiz=App)
from .driver import PageDriver

class Bare(App):
    def get_driver_class(self):
        return PageDriver
    def compose(self):
        yield Static("ready")
    def on_mount(self):
        self.call_after_refresh(lambda: self.web_page.send("opened"))
    def on_key(self, event):
        self.query_one(Static).update(str(event.time))

async def run(page):
    Bare.web_page = page
    size = asyncio.Queue()
    page.listen("size", lambda columns, rows: size.put_nowait((columns, rows)))
    page.send("measure")
    await Bare().run_async(size=await size.get())
"""
# Gives the milliseconds from the next key to the last change on the screen that it causes.
WATCH_REPAINT = """() => {
  window.repainted = new Promise((resolve) => addEventListener("keydown", (key) => {
    let silence;
    const observer = new MutationObserver(() => {
      const milliseconds = performance.now() - key.timeStamp;
      clearTimeout(silence);
      silence = setTimeout(() => { observer.disconnect(); resolve(milliseconds); }, 250);
    });
    observer.observe(document.querySelector(".xterm-rows"), { childList: true, subtree: true });
  }, { once: true, capture: true }));
}"""
LAPTOP = {"width": 1366, "height": 768}


class Counting(Quiet):
    sent = []

    def copyfile(self, source, destination):
        self.sent.append(os.fstat(source.fileno()).st_size)
        super().copyfile(source, destination)


def bare_copy(folder):
    bare = Path(shutil.copytree(folder, folder.with_name("bare")))
    (bare / "bare.zip").write_bytes(zipped({"antiquiz/web/browser.py": BARE}))
    site = json.loads((bare / "site.json").read_bytes())
    site["archives"].append({"file": "bare.zip", "bytes": 0})
    (bare / "site.json").write_text(json.dumps(site))
    return bare


def seconds_to_open(page, address, words):
    page.goto("about:blank")
    began = time.perf_counter()
    page.goto(address)
    page.wait_for_function(
        "words => document.querySelector('.app .xterm-rows')?.textContent.includes(words)",
        arg=words,
        timeout=120_000,
    )
    return time.perf_counter() - began


def megabytes_sent(page, address):
    Counting.sent.clear()
    seconds_to_open(page, address, "opening")
    return sum(Counting.sent) / 1e6


def slow_repaint(page, keys):
    page.wait_for_timeout(1500)
    times = []
    for key in keys:
        page.evaluate(WATCH_REPAINT)
        page.keyboard.press(key)
        times.append(page.evaluate("window.repainted"))
    return ninety_fifth(times)


def measure(page, ours, bare):
    first = megabytes_sent(page, ours)
    report("Transferred on a first visit", first, "MB", at_most=16, detail=f"{first:.1f} MB")
    report("Transferred on a second visit", megabytes_sent(page, ours), "MB", at_most=0.1)

    seconds_to_open(page, bare, "ready")  # fills the cache
    bare_repaint = f"bare Textual {slow_repaint(page, 'x' * 40):.0f} ms"
    our_times = []
    bare_times = []
    for _ in range(5):  # in turns, so that a busy moment slows both alike
        bare_times.append(seconds_to_open(page, bare, "ready"))
        our_times.append(seconds_to_open(page, ours, "opening"))
    seconds = statistics.median(our_times)
    ratio = seconds / statistics.median(bare_times)
    what = "First frame from the cache, against bare Textual"
    report(what, ratio, "×", at_most=1.5, detail=f"{seconds:.1f} s")

    def report_repaints(where, keys):
        what = f"Key to repaint {where}, 95th percentile"
        report(what, slow_repaint(page, keys), "ms", at_most=100, detail=bare_repaint)

    there_and_back = (["ArrowDown"] * 10 + ["ArrowUp"] * 10) * 2
    report_repaints("on the home screen", there_and_back)
    seconds_to_open(page, ours + "?puzzle=1", "help")
    report_repaints("turning an axis", (["ArrowRight"] * 10 + ["ArrowLeft"] * 10) * 2)


def run():
    chromium = shutil.which("chromium")
    with TemporaryDirectory() as host, sync_playwright() as playwright:
        folder = Path(host, "site")
        build_site(folder, None, None)
        browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_OPTIONS)
        with served(folder, Counting) as ours, served(bare_copy(folder)) as bare:
            measure(browser.new_page(viewport=LAPTOP), ours, bare)
        browser.close()
