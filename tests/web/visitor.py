"""Somebody at the page: reads the terminal's rows, and taps or clicks on words."""

import time

PATIENCE = 120
"""Seconds. Python starts slowly in a browser on a busy machine."""
TABLET = {"viewport": {"width": 1024, "height": 768}, "has_touch": True, "is_mobile": True}
ROWS = "rows => rows.map(row => row.textContent.replaceAll('\\xa0', ' '))"


class Visitor:
    def __init__(self, context, address):
        self.page = context.new_page()
        self.page.set_default_timeout(PATIENCE * 1000)
        self.page.goto(address)
        self.has_touch = self.page.evaluate("navigator.maxTouchPoints > 0")

    @property
    def lines(self):
        return self.page.eval_on_selector_all(".app .xterm-rows > div", ROWS)

    @property
    def text(self):
        return "\n".join(self.lines)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, self.page.inner_text("body")
            self.page.wait_for_timeout(100)

    def sees(self, words):
        self.until(lambda: words in self.text)

    def reads(self, words):
        """Wait for words of the page's own, outside the terminal."""
        reading = self.page.locator("#reading")
        self.until(lambda: reading.is_visible() and words in reading.inner_text())

    def place_of(self, words):
        """The middle of the lowest place of these words, in pixels, once it has stopped moving."""
        earlier = None
        while (cell := self._cell_of(words)) != earlier:
            earlier = cell
            self.page.wait_for_timeout(400)
        box = self.page.locator(".xterm-screen").bounding_box()
        return box["x"] + cell[0] * box["width"], box["y"] + cell[1] * box["height"]

    def _cell_of(self, words):
        self.sees(words)
        lines = self.lines
        row = max((row for row, line in enumerate(lines) if words in line), default=0)
        column = lines[row].rfind(words) + len(words) // 2
        return (column + 0.5) / max(map(len, lines)), (row + 0.5) / len(lines)

    def tap(self, words):
        place = self.place_of(words)
        before = self.text
        if self.has_touch:
            self.page.touchscreen.tap(*place)
        else:
            self.page.mouse.click(*place)
        self.until(lambda: self.text != before)

    def drag(self, start, end, steps=8):
        """With a finger. Playwright itself can only tap."""
        chromium = self.page.context.new_cdp_session(self.page)
        for step in range(steps + 1):
            x, y = (a + (b - a) * step / steps for a, b in zip(start, end, strict=True))
            kind = "touchMove" if step else "touchStart"
            touch = {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            chromium.send("Input.dispatchTouchEvent", touch)
            self.page.wait_for_timeout(50)
        chromium.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
