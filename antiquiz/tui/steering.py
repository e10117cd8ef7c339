"""The keys that change the measurement, θ and k. They are the same on every screen."""

from collections.abc import Callable

from rich.text import Text

from ..core.measurement import Kind
from ..core.paper import PaperGame
from ..errors import InputError
from ..formats.numbers.readings import SeveralReadings, read
from ..formats.numbers.typed import ANGLE, radians_note
from ..play.choice import Choice
from ..play.session import Freedom, Session
from ..views.round import heading
from .dialogs import Typing, live_reading
from .page import ARROWS, Page, stops

CHANGES: dict[str, Callable[[Choice], Choice]] = {
    "s": lambda choice: choice.pick(Kind.STANDARD),
    "a": lambda choice: choice.pick(Kind.ANTICIPATIVE),
    "o": lambda choice: choice.pick(Kind.OWN),
    "x": Choice.toggle_second_axis,
    "tab": Choice.other_axis,
    "+": Choice.next_theta,
    "=": Choice.next_theta,
    "-": Choice.previous_theta,
    "k": Choice.next_k,
}


def _typed_angle(text: str) -> float:
    """Somebody is at the keys, so two readings are asked about."""
    angle = read(text, ANGLE)
    if angle.question:
        raise SeveralReadings(angle.question)
    return angle.value


def _angle_preview(text: str) -> Text:
    try:
        return live_reading(ANGLE.shown(_typed_angle(text)), False)
    except InputError as error:
        return live_reading("", isinstance(error, SeveralReadings))


def steer(page: Page, session: Session, key: str) -> bool:
    """Whether the key was one of these. The session refuses what may not be changed now."""
    if key in ARROWS:
        session.choose(session.choice.turn(stops(key)))
    elif key in CHANGES:
        session.choose(CHANGES[key](session.choice))
    elif key == "t":
        _ask_for_theta(page, session)
    else:
        return False
    return True


def _ask_for_theta(page: Page, session: Session) -> None:
    def set_theta(text: str) -> None:
        session.choose(session.choice.with_theta(_typed_angle(text)))
        page.message = radians_note(text)

    session.require(Freedom.GAME)
    session.choice.require_paper_game()
    asked = "θ, the angle between +a and +b"
    example = "Like 60 or 22.5 or pi/3."
    page.app.push_screen(Typing(asked, example, set_theta, _angle_preview))


def steering_keys(session: Session) -> list[tuple[str, str]]:
    choice = session.choice
    keys = []
    if Kind.OWN in choice.kinds:
        keys.append(("←→", "turn"))
        if choice.kind == Kind.OWN and len(choice.axes) == 2:
            keys += [("Tab", "other"), ("x", "one axis")]
        else:
            keys.append(("x", "two axes"))
    if session.freedom == Freedom.GAME and isinstance(choice.game, PaperGame):
        keys += [("+-", "θ"), ("t", "type θ"), ("k", "hint size")]
    return keys


def title(screen: str, session: Session) -> Text:
    """The game on one line, and the source of its shots on the next."""
    return Text.assemble(f"{screen} · {heading(session.choice.game)}\n", source_line(session))


def source_line(session: Session) -> Text:
    seed = f" · seed {session.seed}"
    return Text(f"Shots: {session.backend}{seed * session.backend.simulated}", "not bold")
