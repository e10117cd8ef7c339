"""The keys that change the measurement, θ and k. They are the same on every screen."""

from typing import Protocol

from rich.text import Text
from textual.binding import Binding

from ...core.measurement import Kind
from ...core.paper import PaperGame
from ...devices.backends import Simulator
from ...devices.deck import NOISELESS
from ...errors import InputError
from ...formulas.readings import SeveralReadings, read
from ...formulas.typed import ANGLE, radians_note
from ...play.choice import Choice
from ...play.session import Freedom, Session
from ...render.panels import BAD
from ...views.choice import choice_picture, own_table
from ...views.round import heading, system
from ..widgets import DrawingView, Framed
from .dialogs import Typing, live_reading
from .page import TURN, Page

PICK = Binding.Group("pick", compact=True)
THETA = Binding.Group("θ", compact=True)
TURNING = "Turn your axis or arrow, or drag it"
TURNING_FAST = "Turn it by 10°"
OWN_ACTIONS = ("turn", "second_axis", "three_arrows", "other_axis")
PAPER_ACTIONS = ("raise_theta", "lower_theta", "type_theta", "next_k")


class Chooser(Protocol):
    """A Session, or an attempt at a puzzle. It refuses what may not be changed now."""

    @property
    def choice(self) -> Choice: ...

    def choose(self, choice: Choice) -> None: ...


class MeasurementPage(Page):
    """A page on which a measurement of one's own can be built."""

    BINDINGS = [
        Binding("left", "turn(-1)", "turn", group=TURN, tooltip=TURNING),
        Binding("right", "turn(1)", "turn", group=TURN, tooltip=TURNING),
        Binding("shift+left", "turn(-10)", show=False, tooltip=TURNING_FAST),
        Binding("shift+right", "turn(10)", show=False, tooltip=TURNING_FAST),
        Binding("tab", "other_axis", "next", tooltip="Turn the next axis or arrow"),
        Binding("x", "second_axis", "2 axes", tooltip="Add or drop a second axis"),
        Binding("w", "three_arrows", "3 arrows", tooltip="Three arrows, or one axis again"),
    ]

    def __init__(self, chooser: Chooser) -> None:
        super().__init__()
        self.chooser = chooser

    @property
    def choice(self) -> Choice:
        return self.chooser.choice

    def prompt(self) -> str | Text:
        """Empty unless the arrows need mending."""
        if self.choice.objection:
            return "Turn an arrow until the three are a measurement."
        return ""

    def picture(self) -> Framed:
        return Framed(f"The {system(self.choice.game)}", choice_picture(self.choice))

    def own_angles(self) -> Framed:
        return Framed("Your measurement", own_table(self.choice))

    def no_measurement(self) -> Framed:
        """Why these three arrows cannot be measured."""
        return Framed("No measurement", Text(self.choice.objection, BAD))

    def in_footer(self) -> dict[str, bool]:
        shown = dict.fromkeys(OWN_ACTIONS, Kind.OWN in self.choice.kinds)
        shown["other_axis"] = self.choice.kind == Kind.OWN and len(self.choice.axes) > 1
        return shown

    def action_turn(self, degrees: int) -> None:
        self.chooser.choose(self.choice.turn(degrees))

    def action_other_axis(self) -> None:
        self.chooser.choose(self.choice.other_axis())

    def action_second_axis(self) -> None:
        self.chooser.choose(self.choice.toggle_second_axis())

    def action_three_arrows(self) -> None:
        self.chooser.choose(self.choice.toggle_arrows())

    def on_drawing_view_dragged(self, event: DrawingView.Dragged) -> None:
        """The picture may be on a page that takes no turning now."""
        if self.check_action("turn", ()):
            with self.acting():
                self.chooser.choose(self.choice.dragged(event.degrees, event.started))


class SessionPage(MeasurementPage):
    """A page that shows a Session. It adds the paper's measurements, θ and k."""

    BINDINGS = [
        Binding("s", "pick('standard')", "s", group=PICK, tooltip="Standard measurement"),
        Binding("a", "pick('anticipative')", "a", group=PICK, tooltip="Anticipative measurement"),
        Binding("o", "pick('own')", "o", group=PICK, tooltip="A measurement of your own"),
        Binding("plus,equals_sign", "raise_theta", "θ", group=THETA, tooltip="Raise θ"),
        Binding("minus", "lower_theta", "θ", group=THETA, tooltip="Lower θ"),
        Binding("t", "type_theta", show=False, tooltip="Type θ"),
        Binding("k", "next_k", "hint", tooltip="Change k, the number of answers ruled out"),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session

    @property
    def is_paper_game(self) -> bool:
        return isinstance(self.choice.game, PaperGame)

    def in_footer(self) -> dict[str, bool]:
        may_change = self.is_paper_game and self.session.freedom == Freedom.GAME
        return super().in_footer() | dict.fromkeys(PAPER_ACTIONS, may_change)

    def named(self, screen: str) -> str:
        """The screen's name with the game, for the title bar."""
        # In the paper's game θ says which game it is, and the bar has little room.
        return f"{screen} · {heading(self.choice.game, with_name=not self.is_paper_game)}"

    @property
    def source(self) -> str:
        backend = self.session.backend
        if isinstance(backend, Simulator) and backend.source.noiseless:
            return "simulator (Born rule)" if backend.source.without_aer else NOISELESS
        return str(backend)

    def action_pick(self, kind: str) -> None:
        self.session.choose(self.choice.pick(Kind(kind)))

    def action_raise_theta(self) -> None:
        self.session.choose(self.choice.next_theta())

    def action_lower_theta(self) -> None:
        self.session.choose(self.choice.previous_theta())

    def action_next_k(self) -> None:
        self.session.choose(self.choice.next_k())

    def action_type_theta(self) -> None:
        def set_theta(text: str) -> None:
            self.session.choose(self.choice.with_theta(_typed_angle(text)))
            self.refusal = radians_note(text)

        self.session.require(Freedom.GAME)
        self.choice.require_paper_game()
        asked = "θ, the angle between +a and +b"
        example = "Like 60 or 22.5 or pi/3."
        self.app.push_screen(Typing(asked, example, set_theta, _angle_preview))


def _typed_angle(text: str) -> float:
    """Somebody is at the keys, so two readings are asked about."""
    angle = read(text, ANGLE)
    if angle.question:
        raise SeveralReadings(angle.question)
    return angle.value


def _angle_preview(text: str) -> Text:
    try:
        return live_reading(ANGLE.shown(_typed_angle(text)))
    except InputError as error:
        return live_reading("", isinstance(error, SeveralReadings))
