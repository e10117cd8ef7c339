"""The app: its themes, its keys, and work that must not hold up the screen."""

import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, TypeVar

from rich.segment import Segment
from rich.style import Style
from rich.terminal_theme import TerminalTheme
from textual.app import App
from textual.binding import Binding
from textual.color import Color
from textual.filter import LineFilter
from textual.screen import Screen
from textual.theme import Theme

from ..errors import AntiquizError
from ..formats.errorlog import log_error

if TYPE_CHECKING:
    from ..devices.ibm.live import LiveDevice

T = TypeVar("T")

# Background, panel and text. Then what views call red, green, yellow (anticipative),
# blue (standard) and magenta (own).
PALETTES = {
    "dark": (
        "#14171f",
        "#262c3b",
        "#e4e7ee",
        "#ff7b7b",
        "#6fd59a",
        "#ffae4a",
        "#66b3ff",
        "#d9a0ff",
    ),
    "light": (
        "#fcfcfa",
        "#e4e8f0",
        "#14171f",
        "#c01c28",
        "#14733a",
        "#b04f00",
        "#135fb3",
        "#8632b0",
    ),
}


def _terminal_theme(name: str) -> TerminalTheme:
    ground, _, ink, *tones = (
        (int(c[1:3], 16), int(c[3:5], 16), int(c[5:], 16)) for c in PALETTES[name]
    )
    return TerminalTheme(ground, ink, [ground, *tones, tones[3], ink])


class Styled(LineFilter):
    """Gives a canvas's margins a style. Textual's filter for NO_COLOR fails without one."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(text, style or Style.null(), control) for text, style, control in segments]


STYLED = Styled()


class Antiquiz(App[None]):
    """`first` makes the screen to start on, and `home` the one that Esc leads to from there."""

    CSS_PATH = "app.tcss"
    TITLE = "antiquiz"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    VERTICAL_BREAKPOINTS = [(0, "-short"), (32, "-tall")]
    BINDINGS = [
        Binding("ctrl+c,ctrl+q", "quit", priority=True),
        Binding("ctrl+t", "switch_theme", priority=True),
        Binding("ctrl+x", "cancel_job", priority=True),
    ]

    def __init__(
        self,
        first: Callable[[], Screen[None]],
        home: Callable[[], Screen[None]] | None,
        help_screen: Callable[[], Screen[None]],
        theme: str = "dark",
        braille: bool = True,
    ) -> None:
        super().__init__()
        self._first, self._home, self.braille = first, home, braille
        self.help_screen = help_screen
        self.busy = 0
        self.job: LiveDevice | None = None
        self.job_status = ""
        self.news = ""
        """For the home screen to show until the next key."""
        self.notes: list[str] = []
        """Shown as they come, and again after the exit, when a path in them can be copied."""
        for name, (ground, panel, ink, *tones) in PALETTES.items():
            look = Theme(
                name,
                tones[3],
                foreground=ink,
                background=ground,
                surface=ground,
                panel=panel,
                dark=name == "dark",
            )
            self.register_theme(look)
        self.ansi_theme_dark, self.ansi_theme_light = map(_terminal_theme, PALETTES)
        self.theme = theme

    def on_mount(self) -> None:
        if not hasattr(
            sys.stdout, "encoding"
        ):  # Textual's stand-in has none, and Qiskit's drawer asks for it
            vars(sys.stdout)["encoding"] = "utf-8"
        self.push_screen(self._first())
        for note in self.notes:
            self.notify(note, markup=False, timeout=15)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*[STYLED] * self.no_color, *super().get_line_filters()]

    def note(self, text: str) -> None:
        self.notes.append(text)
        if self.is_running:
            self.notify(text, markup=False, timeout=15)

    def back(self) -> None:
        if len(self.screen_stack) > 2:
            self.pop_screen()
        elif self._home:
            self.switch_screen(self._home())
        else:
            self.exit()

    def action_switch_theme(self) -> None:
        self.theme = "light" if self.theme == "dark" else "dark"

    def action_cancel_job(self) -> None:
        if self.job:
            self.job.stop.set()

    def later(self, call: Callable[[], object]) -> None:
        """From any thread: run this on the app's own, unless the app has ended."""
        with suppress(RuntimeError):
            self.call_later(call)

    def background(
        self,
        work: Callable[[], T],
        done: Callable[[T], object],
        failed: Callable[[AntiquizError], object],
    ) -> None:
        """Textual's own workers would keep the process alive until a stuck network call ends."""

        def finish(outcome: Callable[[], object]) -> None:
            self.busy -= 1
            outcome()

        def run() -> None:
            try:
                result = work()
            except BaseException as error:  # a panic in Qiskit's Rust code is not an Exception
                problem = self._explained(error)
                self.later(lambda: finish(lambda: failed(problem)))
            else:
                self.later(lambda: finish(lambda: done(result)))

        self.busy += 1
        threading.Thread(target=run, daemon=True).start()

    def _explained(self, error: BaseException) -> AntiquizError:
        """What to show for a failure in the background. An unexpected one goes to the log."""
        if isinstance(error, AntiquizError):
            return error
        message = log_error(error)
        self.notes.append(message)
        first_line = message.partition("\n")[0]
        return AntiquizError(first_line)

    # Textual has no public way to replace its crash report, so we override two private methods.

    def _handle_exception(self, error: Exception) -> None:
        """Textual calls this when a screen fails, and then ends the app."""
        if not self.return_code:  # later errors only follow from the first
            self.notes.append(log_error(error))
        super()._handle_exception(error)

    def _fatal_error(self) -> None:
        """End without Textual's report. It prints local variables, and one could hold a key."""
        self.panic()
