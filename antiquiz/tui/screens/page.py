"""What every full screen has: a title, a line that says what to do next, and the footer."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from itertools import groupby
from typing import TypeVar

from rich.style import Style
from rich.text import Text
from textual import events, getters, on
from textual.app import ComposeResult
from textual.binding import ActiveBinding, Binding
from textual.containers import Vertical
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import OptionList

from ...errors import AntiquizError
from ...render.panels import BAD, FAINT
from ...render.phrases import printable
from ..app import Antiquiz
from ..widgets import Board, DrawingView, KeyBar, Scroll, TextView
from .dialogs import Entry, FollowsTheWindow, Menu

TURN = Binding.Group("turn", compact=True)

T = TypeVar("T")

WIDTHS = {"-too-narrow": 0, "-narrow": 80, "-wide": 110, "-widest": 160}
HEIGHTS = {"-too-short": 0, "-short": 24, "-tall": 32, "-tallest": 45}
"""From each of these sizes on, a page has that class for its styles, and shows more."""
SPHERE_STEP = 20


class Page(FollowsTheWindow, Screen[None], inherit_bindings=False):
    """A subclass declares BINDINGS, and fills the widgets of its `body` in `show`.

    A key with a tooltip is listed in help and in the palette. An action that the rules forbid
    raises an AntiquizError, whose message then stands in for the prompt.
    """

    app = getters.app(Antiquiz)

    HORIZONTAL_BREAKPOINTS = [(least, name) for name, least in WIDTHS.items()]
    VERTICAL_BREAKPOINTS = [(least, name) for name, least in HEIGHTS.items()]
    AUTO_FOCUS = ""
    BINDINGS = [
        Binding("up", "scroll_lines(-1)", show=False),
        Binding("down", "scroll_lines(1)", show=False),
        Binding("pageup", "scroll_pages(-1)", show=False),
        Binding("pagedown", "scroll_pages(1)", show=False),
        Binding("v,f2", "turn_sphere", "sphere", tooltip="Turn the sphere, or drag it"),
        Binding("q", "app.quit", show=False, tooltip="Quit"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.refusal = ""
        """Why the last key did nothing."""
        self.working = ""
        """What the page is waiting for."""
        self.catching_up = False
        """Whether `catch_up` is at work."""
        self._footer = KeyBar(id="keys")
        self._title = TextView(id="title")
        self._job = TextView(id="job")
        self._prompt = TextView(id="prompt")
        self._too_small = TextView(id="too-small")

    # For subclasses to supply

    def body(self) -> Iterable[Widget]:
        yield self.board

    def show(self) -> None:
        """Fill the widgets of the body."""
        raise NotImplementedError

    def heading(self) -> tuple[str, str]:
        """The left and the right end of the title bar."""
        raise NotImplementedError

    def prompt(self) -> str | Text:
        """What to do next."""
        return ""

    def allowed(self) -> dict[str, bool]:
        """For actions that work only at times, whether they do now."""
        return {}

    def in_footer(self) -> dict[str, bool]:
        """Lets a page show few keys at a time. Those that it leaves out work all the same."""
        return {}

    def picked(self, index: int) -> None:
        """Called when a line of the page's list is chosen, with Enter or a click."""

    # The page as a whole

    @cached_property
    def board(self) -> Board:
        return Board()

    @property
    def wide(self) -> bool:
        return self.app.size.width >= WIDTHS["-wide"]

    @property
    def tall(self) -> bool:
        return self.app.size.height >= HEIGHTS["-tall"]

    @property
    def tallest(self) -> bool:
        return self.app.size.height >= HEIGHTS["-tallest"]

    def compose(self) -> ComposeResult:
        self._fill()
        yield self._title
        yield Vertical(*self.body(), self._job, self._prompt, id="body")
        yield self._too_small
        yield self._footer

    def on_mount(self) -> None:
        self.bindings_updated_signal.subscribe(self, lambda _: self._show_keys())

    @on(events.ScreenResume)
    @on(events.Resize)
    @on(OptionList.OptionHighlighted)
    def update(self) -> None:
        """Show the present state. Widgets whose content is the same are not repainted."""
        if self.is_attached and self.is_current:
            self._fill()

    def _fill(self) -> None:
        self.show()
        self._show_title()
        self._show_prompt()
        self._job.show(self.app.job_status)
        self._job.display = bool(self.app.job_status)
        self._show_size()
        if self.is_mounted:
            self._show_keys()

    def _show_keys(self) -> None:
        """Each action shows its first key, and the keys of a group share their description.

        Textual's Footer makes new widgets whenever the keys change, which in a round is at every
        key. That key then takes 80 ms, and not 30.
        """
        in_footer = self.in_footer()
        first_keys: dict[str, Binding] = {}
        for active in self.active_bindings.values():
            action = active.binding.action
            if active.binding.show and in_footer.get(action.partition("(")[0], True):
                first_keys.setdefault(action, active.binding)
        groups = groupby(first_keys.values(), lambda key: key.group or key)
        line = Text("  ").join(self.key_entry(keys, group.description) for group, keys in groups)

        palette = self.key_entry([Binding(self.app.COMMAND_PALETTE_BINDING, "")], "palette")
        gap = self.app.size.width - 2 - line.cell_len - palette.cell_len
        self._footer.show(line + " " * gap + palette if gap >= 2 else line)

    def key_entry(self, keys: Iterable[Binding], description: str) -> Text:
        """Keys and what they do, to read or to click."""
        entry = Text()
        for key in keys:
            click = Style(meta={"key": key.key})
            entry.append(self.app.get_key_display(key) + " ", click + Style.parse("bold blue"))
        return entry.append(description, click)

    def _show_title(self) -> None:
        """The right end may name the source of the shots, so it is never cut off."""
        left, right = self.heading()
        name, dot, details = left.partition(" · ")
        title = Text.assemble((name, "bold"), dot, details)
        width = self.app.size.width - 2
        title.truncate(max(width, 1), overflow="ellipsis")
        gap = width - title.cell_len - Text(right).cell_len
        if right:
            title.append(" " * gap if gap >= 2 else "\n")
            title.append(right)
        self._title.show(title)

    def _show_prompt(self) -> None:
        prompt = self.working or self.prompt()
        if self.refusal:
            prompt = Text(printable(self.refusal), BAD)
        self._prompt.show(prompt)
        self._prompt.display = bool(prompt)

    def _show_size(self) -> None:
        width, height = self.app.size
        needed = f"antiquiz needs a window of {WIDTHS['-narrow']}×{HEIGHTS['-short']}."
        present = f"\nThis one is {width}×{height}.\n"
        remedy = "Enlarge it, or use --plain."
        self._too_small.show(Text.assemble((needed, "bold"), present, (remedy, FAINT)))

    @property
    def active_bindings(self) -> dict[str, ActiveBinding]:
        """Enter comes first, in the footer as in help."""
        return dict(sorted(super().active_bindings.items(), key=lambda entry: entry[0] != "enter"))

    # Actions

    def acted(self, refusal: str = "") -> None:
        """The app calls this after each action."""
        self.refusal = refusal
        self.update()

    @contextmanager
    def acting(self) -> Iterator[None]:
        """The same for a change that no key makes: a click, a drag, or the answer to a dialog."""
        try:
            yield
        except AntiquizError as error:
            self.acted(refusal=str(error))
        else:
            self.acted()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "turn_sphere":
            return any(view.shows_sphere for view in self.query(DrawingView))
        return self.allowed().get(action, True)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        with self.acting():
            self.picked(event.option_index)

    def menu(self, heading: str, words: str, entries: Mapping[str, Entry]) -> None:
        """Open a menu, and do what is chosen from it."""

        def chosen(key: str | None) -> None:
            if key:
                with self.acting():
                    entries[key].do()

        self.app.push_screen(Menu(heading, words, entries), chosen)

    def action_turn_sphere(self) -> None:
        for view in self.query(DrawingView):
            view.turn_sphere(SPHERE_STEP)

    def action_scroll_lines(self, lines: int) -> None:
        for scroll in self.query(Scroll):
            scroll.scroll_relative(y=lines, animate=False)

    def action_scroll_pages(self, pages: int) -> None:
        for scroll in self.query(Scroll):
            scroll.scroll_relative(y=pages * max(scroll.size.height - 1, 1), animate=False)

    # Slow work

    def wait_for(self, label: str, work: Callable[[], T], done: Callable[[T], object]) -> None:
        """Do slow work in the background, with `label` as the prompt. Keys wait for it."""
        if self.working:
            return

        def finish(result: T) -> None:
            self._stop_waiting()
            if self.is_attached:
                with self.acting():
                    done(result)

        def fail(error: AntiquizError) -> None:
            self._stop_waiting()
            self.acted(refusal=str(error))

        self.working = label
        self.app.keys.hold()
        self.app.background(work, finish, fail)

    def _stop_waiting(self) -> None:
        self.working = ""
        if self.is_attached:  # if the page was left, keys may be waiting for another one by now
            self.app.keys.release()

    def open_when_ready(
        self, label: str, work: Callable[[], T], page_for: Callable[[T], "Page"]
    ) -> None:
        self.wait_for(label, work, lambda result: self.app.push_screen(page_for(result)))

    def catch_up(self, work: Callable[[], T], done: Callable[[T | None, str], None]) -> None:
        """Slow work that keys do not wait for, so that a dial never lags behind the hand.

        `done` gets the result, or None and what went wrong. Work that comes meanwhile is dropped:
        the page is then shown again, and can ask for the newest.
        """

        def finish(result: T | None, problem: str = "") -> None:
            self.catching_up = False
            done(result, problem)
            self.update()

        if not self.catching_up:
            self.catching_up = True
            self.app.background(work, finish, lambda error: finish(None, str(error)))

    def progress(self, text: str) -> None:
        """For slow work to call from its thread."""
        if self.working:
            self.working = text
            self.app.later(self.update)
