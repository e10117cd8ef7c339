"""The app: the keys that work everywhere, the palette, and work that must not hold up a screen."""

import math
import sys
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Protocol, TypeVar, runtime_checkable

from rich.console import RenderableType
from textual import events
from textual.actions import ActionParseResult
from textual.app import App, SystemCommand
from textual.binding import Binding
from textual.dom import DOMNode
from textual.driver import Driver
from textual.screen import Screen
from textual.widgets import Input

from ..errors import AntiquizError
from ..files.errorlog import log_error
from .keys import QUIT_KEYS, KeyQueue, Typed, other_layout, shortcut_in_latin
from .screens.dialogs import HelpScreen
from .themes import DARK, LIGHT, terminal_theme

if TYPE_CHECKING:
    from ..devices.ibm.live import LiveDevice

T = TypeVar("T")

NOTE_SECONDS = 15
URGENT_KEYS = (*QUIT_KEYS, "ctrl+x")
"""These do not wait for their turn."""


@runtime_checkable
class Acting(Protocol):
    """A screen that is told after each action, and why if it was refused. Every Page is one."""

    def acted(self, refusal: str = "") -> None: ...


class Antiquiz(App[None], inherit_bindings=False):
    """`first` makes the screen to start on, and `home` the one that Esc leads to from there."""

    CSS_PATH = "app.tcss"
    TITLE = "antiquiz"
    ALLOW_SELECT = False
    BINDINGS = [
        Binding("question_mark,f1", "help", "help", priority=True, tooltip="Help and glossary"),
        Binding("escape", "leave", "back", tooltip="Go back"),
        Binding("ctrl+t", "switch_theme", show=False, priority=True, tooltip="Light or dark"),
        Binding("ctrl+n", "switch_animation", show=False, tooltip="Turn the animation off or on"),
        Binding("ctrl+x", "cancel_job", "cancel job", priority=True, tooltip="Cancel the IBM job"),
        Binding("ctrl+c,ctrl+q", "quit", show=False, priority=True, tooltip="Quit"),
    ]

    def __init__(
        self,
        first: Callable[[], Screen[None]],
        home: Callable[[], Screen[None]] | None,
        theme: str = "dark",
        braille: bool = True,
        animated: bool = True,
    ) -> None:
        super().__init__()
        self._first = first
        self._home = home
        self.braille = braille
        if not animated:
            self.animation_level = "none"
        self.keys = KeyQueue(self, self._deliver)
        self.busy = 0
        """How many pieces of work are running in the background."""
        self.job: LiveDevice | None = None
        self.job_status = ""
        self.notes: list[str] = []
        """Shown as they come, and again after the exit, when a path in them can be copied."""
        self._layout_noted_at = -math.inf

        self.register_theme(DARK)
        self.register_theme(LIGHT)
        # Plain assignment would parse the stylesheet once more, which takes 18 ms.
        self.set_reactive(App.ansi_theme_dark, terminal_theme(DARK))
        self.set_reactive(App.ansi_theme_light, terminal_theme(LIGHT))
        self.theme = theme

    def get_driver_class(self) -> type[Driver]:
        if sys.platform == "win32":
            return super().get_driver_class()
        from .terminal import Terminal  # Windows lacks what it imports

        return Terminal

    def get_theme_variable_defaults(self) -> dict[str, str]:
        return DARK.variables

    def on_mount(self) -> None:
        # Textual's stand-in for stdout has no encoding, and Qiskit's drawer asks for one.
        if not hasattr(sys.stdout, "encoding"):
            vars(sys.stdout)["encoding"] = "utf-8"
        # Pushed during this call, the screen would be drawn twice: 45 ms more to the first frame.
        self.call_later(self._open_first_screen)

    def _open_first_screen(self) -> None:
        self.push_screen(self._first())
        self.run_worker(self.keys.run())
        for note in self.notes:
            self.notify(note, markup=False, timeout=NOTE_SECONDS)

    def note(self, text: str) -> None:
        self.notes.append(text)
        if self.is_running:
            self.notify(text, markup=False, timeout=NOTE_SECONDS)

    # Keys and actions

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and not event.is_forwarded:
            event = shortcut_in_latin(event)
        if isinstance(event, Typed) and not event.is_forwarded:
            urgent = isinstance(event, events.Key) and event.key in URGENT_KEYS
            if not urgent:
                self.keys.put(event)
                return
        await super().on_event(event)

    async def _deliver(self, typed: Typed) -> None:
        if isinstance(typed, events.Key) and not isinstance(self.focused, Input):
            self._note_the_layout(typed)
        await super().on_event(typed)

    def _note_the_layout(self, key: events.Key) -> None:
        layout = other_layout(key)
        if layout and time.monotonic() - self._layout_noted_at > NOTE_SECONDS:
            self._layout_noted_at = time.monotonic()
            note = f"Your keyboard is set to {layout}. The letter keys need a Latin layout."
            self.notify(note, timeout=NOTE_SECONDS)

    async def run_action(
        self,
        action: "str | ActionParseResult",
        default_namespace: DOMNode | None = None,
        namespaces: Mapping[str, DOMNode] | None = None,
    ) -> bool:
        """Every key, button and command ends up here."""
        screen = self.screen
        if not isinstance(screen, Acting):
            return await super().run_action(action, default_namespace, namespaces)
        try:
            done = await super().run_action(action, default_namespace, namespaces)
        except AntiquizError as error:
            screen.acted(refusal=str(error))
            return True
        if done:
            screen.acted()
        return done

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "help":
            return isinstance(self.screen, Acting)
        if action == "cancel_job":
            return self.job is not None
        return True

    def explained_keys(self, screen: Screen[object]) -> dict[str, list[Binding]]:
        """The keys that work on this screen now, by what they do, for help and the palette."""
        keys: dict[str, list[Binding]] = {}
        for active in screen.active_bindings.values():
            if active.binding.tooltip:
                keys.setdefault(active.binding.tooltip, []).append(active.binding)
        return keys

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        """The palette offers each key that does one thing. Arrows and guesses do several."""
        for does, bindings in self.explained_keys(screen).items():
            actions = {binding.action for binding in bindings}
            first = bindings[0]
            if len(actions) == 1 and first.action != "command_palette":
                press = partial(self.simulate_key, first.key)
                yield SystemCommand(does, f"key: {self.get_key_display(first)}", press)

    def action_help(self) -> None:
        self.push_screen(HelpScreen(self.explained_keys(self.screen)))

    def action_leave(self) -> None:
        self.keys.release()
        if len(self.screen_stack) > 2:
            self.pop_screen()
        elif self._home:
            self.switch_screen(self._home())
        else:
            self.exit()

    def action_switch_theme(self) -> None:
        self.theme = "light" if self.theme == "dark" else "dark"

    def action_switch_animation(self) -> None:
        if self.animation_level == "none":
            self.animation_level = "full"
            self.notify("The animation is on.")
        else:
            self.animation_level = "none"
            self.notify("The animation is off.")

    def action_cancel_job(self) -> None:
        if self.job:
            self.job.stop.set()

    # Work in the background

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
        """Do the work, and then call `done` or `failed` from the app's own loop.

        Screens start threads in no other way. Textual's own workers would keep the process alive
        until a stuck network call ends.
        """

        def finish(report: Callable[[], object]) -> None:
            self.busy -= 1
            report()

        def run() -> None:
            try:
                report = partial(done, work())
            except BaseException as error:  # a panic in Qiskit's Rust code is not an Exception
                report = partial(failed, self._explained(error))
            self.later(partial(finish, report))

        self.busy += 1
        self.start_work(run)

    def start_work(self, work: Callable[[], None]) -> None:
        threading.Thread(target=work, daemon=True).start()

    def _explained(self, error: BaseException) -> AntiquizError:
        """What to show for a failure in the background. An unexpected one goes to the log."""
        if isinstance(error, AntiquizError):
            return error
        message = log_error(error)
        self.notes.append(message)
        first_line = message.partition("\n")[0]
        return AntiquizError(first_line)

    # The end

    def exit(
        self, result: None = None, return_code: int = 0, message: RenderableType | None = None
    ) -> None:
        """A key that quits must not hide the crash or the signal that came before it."""
        super().exit(result, self.return_code or return_code, message)

    def panic(self, *renderables: RenderableType) -> None:
        """Textual calls this when the reading of keys fails, and would then exit with 0."""
        self.exit(return_code=1)
        super().panic(*renderables)

    # Textual has no public way to replace its crash report, so we override two private methods.

    def _handle_exception(self, error: Exception) -> None:
        """Textual calls this when a screen fails, and then ends the app."""
        if not self.return_code:  # later errors only follow from the first
            self.notes.append(log_error(error))
        super()._handle_exception(error)

    def _fatal_error(self) -> None:
        """End without Textual's report. It prints local variables, and one could hold a key."""
        self.panic()
