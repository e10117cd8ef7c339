"""The list of measurements to pick from. It shows no scores: those come in the debrief."""

from rich.text import Text
from textual.binding import Binding
from textual.screen import Screen
from textual.widgets import Footer, Input, OptionList
from textual.widgets.option_list import Option

from ...core.measurement import Kind
from ...play.choice import Choice
from ...render.panels import FAINT
from ...render.phrases import printable
from ...views.notation import TONES
from ...views.round import describe

# The footer.

PALETTE_WIDTH = len("^p palette  ")


class KeyBar(Footer):
    """Textual's Footer is slow to rebuild, so this one waits until its keys have changed."""

    _shown: tuple[list[Binding], bool] | None = None

    def bindings_changed(self, screen: Screen[object]) -> None:
        if not screen.is_active or not self.app.app_focus:  # Textual calls again when it is
            return
        keys = [active.binding for active in screen.active_bindings.values() if active.binding.show]
        has_room = self._width_of(keys) + PALETTE_WIDTH <= self.app.size.width
        if (keys, has_room) != self._shown:
            self._shown = (keys, has_room)
            self.show_command_palette = has_room
            super().bindings_changed(screen)

    def _width_of(self, keys: list[Binding]) -> int:
        """Each action shows its first key, and each group of them has one description."""
        first_keys: dict[str, Binding] = {}
        for key in keys:
            first_keys.setdefault(key.action, key)
        names = [self.app.get_key_display(key) for key in first_keys.values()]
        labels = {(key.group or key).description for key in first_keys.values()}
        return sum(len(name) + 1 for name in names) + sum(len(label) + 2 for label in labels)


# A line to type an answer on.


class AnswerLine(Input):
    """No answer needs a question mark, so that key is left to open help."""

    def __init__(self, longest: int) -> None:
        super().__init__(max_length=longest, compact=True, select_on_focus=False)
        self.cursor_blink = False  # blinking would keep the processor awake

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character != "?" and super().check_consume_key(key, character)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Enter is left to the screen, which names it in the footer."""
        return action != "submit"

    def write(self, text: str) -> None:
        self.value = text
        self.cursor_position = len(text)


def live_reading(value: str, ambiguous: bool) -> Text:
    """What stands by a line while it is being typed. `value` is empty if it cannot be read."""
    if ambiguous:
        return Text("two readings: Enter shows them", "bold")
    if not value:
        return Text("not readable yet", FAINT)
    return Text.assemble(("read as ", FAINT), (printable(value), "bold"))


# The list of measurements to pick from. It shows no scores: those come in the debrief.

ARROWS = "arrows"


class Picker(OptionList, can_focus=False):
    """An option's id is a Kind, or ARROWS. The screen's keys move the mark."""

    def __init__(self) -> None:
        super().__init__(compact=True)
        self._shown: dict[str, Text] = {}

    def show(self, choice: Choice) -> None:
        picked = option_of(choice)
        lines = _lines(choice, picked)
        if list(lines) != list(self._shown):
            self.set_options(Option(line, id=name) for name, line in lines.items())
        else:
            for name, line in lines.items():
                if line != self._shown[name]:
                    self.replace_option_prompt(name, line)
        self._shown = lines
        self.highlighted = list(lines).index(picked)

    def neighbour(self, by: int) -> str:
        """The option this many places below the marked one."""
        names = list(self._shown)
        return names[((self.highlighted or 0) + by) % len(names)]


def option_of(choice: Choice) -> str:
    if choice.kind == Kind.OWN and choice.has_arrows:
        return ARROWS
    return choice.kind


def with_option(choice: Choice, option: str) -> Choice:
    if option == option_of(choice):
        return choice
    if option == ARROWS:
        return choice.toggle_arrows()
    if option == Kind.OWN and choice.has_arrows:
        return choice.along(choice.axes[0])
    return choice.pick(Kind(option))


def _lines(choice: Choice, picked: str) -> dict[str, Text]:
    entries = {}
    for kind in (Kind.STANDARD, Kind.ANTICIPATIVE):
        entries[kind.value] = (kind[0], kind.value, describe(choice, kind))
    if Kind.OWN in choice.kinds:
        entries[Kind.OWN.value] = ("o", "your own", "axes to turn")
        entries[ARROWS] = ("w", "your own", "three arrows")

    lines = {}
    for option, (key, name, detail) in entries.items():
        sign = "●" if option == picked else "○"
        tone = TONES.get(option, TONES[Kind.OWN])
        lines[option] = Text.assemble(
            f"{sign} ", (key, "bold"), (f"  {name:<14}", tone), (detail, FAINT)
        )
    return lines
