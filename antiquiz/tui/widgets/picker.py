"""The list of measurements to pick from. It shows no scores: those come in the debrief."""

from rich.text import Text
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from ...core.measurement import Kind
from ...play.choice import Choice
from ...render.panels import FAINT
from ...views.notation import TONES
from ...views.round import describe

ARROWS = "arrows"


class Picker(OptionList, can_focus=False):
    """An option's id is a Kind, or ARROWS. The screen's keys move the mark."""

    def __init__(self) -> None:
        super().__init__(compact=True)
        self._shown: dict[str, Text] = {}

    def show(self, choice: Choice) -> None:
        picked = option_of(choice)
        lines = _lines(choice, picked)
        if lines != self._shown:
            self._shown = lines
            self.set_options(Option(line, id=name) for name, line in lines.items())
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
